import click

command = click.Command("fill")
