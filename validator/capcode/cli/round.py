import click

command = click.Command("round")
