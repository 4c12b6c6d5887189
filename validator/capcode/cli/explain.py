from typing import Any

import click

from capcode.api.explanations import explain
from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.output import Output
from capcode.cli.streams import progress
from capcode.reports.formats import PROSE


@click.command("explain", cls=Command)
@click.argument("file", type=options.FILE)
@click.argument("record", metavar="RECORD_ID")
@click.argument("target", metavar="[FIGURE|RULE]", required=False)
@options.rules
@options.tables
@options.references
@options.as_of
@click.option(
    "--headroom",
    metavar="FIELD",
    help="Find the nearest value of this input at which a check changes.",
)
@click.option("--trace", is_flag=True, help="Show every formula, condition and function call.")
@click.option("--line", type=int, help="Which record is meant, where its ID repeats.")
@options.reading
@options.report(PROSE)
def command(file: str, output: Output, **choices: Any) -> None:
    """Show the worked calculation for one record of a submission or study."""
    with progress() as report:
        result = explain(file, progress=report, **choices)
    output.write(result)
    if result.account.blocking:
        raise click.exceptions.Exit(1)
