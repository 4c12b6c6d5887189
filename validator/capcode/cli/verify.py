import click

from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.output import Output
from capcode.reports.formats import PROSE
from capcode.reports.round_folder import verify


@click.command("verify", cls=Command)
@click.argument("archive", metavar="FOLDER|ARCHIVE.zip", type=options.FILE)
@options.report(PROSE)
def command(archive: str, output: Output) -> None:
    """Run an archived round again. Exits with 0 if it is reproduced, and 1 if anything differs."""
    result = verify(archive)
    output.write(result)
    if not result.reproduced:
        raise click.exceptions.Exit(1)
