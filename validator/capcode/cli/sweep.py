import click

command = click.Command("sweep")
