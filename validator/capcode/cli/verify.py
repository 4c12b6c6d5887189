import click

command = click.Command("verify")
