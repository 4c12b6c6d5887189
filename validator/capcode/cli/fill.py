from pathlib import Path
from typing import Any

import click

from capcode.api.checks import check
from capcode.api.filling import Filled, fill
from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.output import put, say_findings
from capcode.cli.streams import say, show
from capcode.errors import counted
from capcode.reports.documents.check import rests_on


@click.command("fill", cls=Command)
@click.argument("file", type=options.FILE)
@click.option(
    "--output", "-o", required=True, type=options.FILE, metavar="FILE", help="The copy to write."
)
@options.rules
@options.tables
@options.references
@options.as_of
@options.reading
def command(file: str, output: str, **choices: Any) -> None:
    """Copy a submission, with the suggested value in each blank that a check needs."""
    path, ending = Path(output), Path(file).suffix
    if path.suffix.lower() != ending.lower():
        raise click.UsageError(f"The copy keeps the file's format. End --output in {ending}.")
    result = fill(file, **choices)
    put([result.data], path, replacing=())
    for entry in result.filled:
        show(_line(entry))
    for entry, reason in result.left:
        show(f"{_line(entry)} was not written: {reason}.")
    say(f"Wrote {path}, with {counted(len(result.filled), 'value')} filled in.")
    for warning in result.warnings:
        say(f"warning: {warning}.")
    checked = check(path, **choices)
    for notice in checked.notices:
        if notice.level == "warning":
            say(f"warning: {notice}")
    say_findings(checked.findings())
    if checked.verdict != "pass":
        say("The copy does not pass yet. Run `capcode check` on it to see why.")
        raise click.exceptions.Exit(1)
    say(f"The copy passes. {rests_on(checked)}".strip())


def _line(entry: Filled) -> str:
    said = f"{entry.location}: {entry.record}: {entry.field} = {entry.value} {entry.unit}"
    return said.rstrip()
