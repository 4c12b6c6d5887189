from typing import Any

import click

from capcode.api import sweeps
from capcode.cli import options
from capcode.cli.base import Command, warn_of_unused
from capcode.cli.output import Output
from capcode.cli.streams import progress
from capcode.reports.formats import TABULAR


@click.command("sweep", cls=Command)
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@click.option(
    "--over",
    multiple=True,
    required=True,
    metavar="NAME=FROM:TO:STEP",
    help="An input or a parameter, and its range. Give one or two.",
)
@click.option(
    "--show",
    multiple=True,
    metavar="FIGURE",
    help="By default, the first main figure that moves. May be repeated.",
)
@click.option("--record", metavar="ID", help="Follow only this record.")
@options.hold(by_default=False)
@options.rules
@options.spec(
    "--from", "from_rules", help="The rules before. By default, those that check would use."
)
@options.spec("--to", "to_rules", help="The rules after. The map then shows the change.")
@options.data_of_each_side
@options.as_of
@options.reading
@options.report(TABULAR)
def command(files: tuple[str, ...], over: tuple[str, ...], output: Output, **others: Any) -> None:
    """Map a figure over one or two inputs or parameters, or where a modification changes it."""
    with progress() as report:
        result = sweeps.sweep(files, over, progress=report, **others)
    if not any(axis.kind for axis in result.axes):
        warn_of_unused("hold", because="when only parameters are swept")
    output.write(result)
    if result.account.blocking:
        raise click.exceptions.Exit(1)
