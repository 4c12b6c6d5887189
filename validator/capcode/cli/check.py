from pathlib import Path
from typing import Any

import click

from capcode.api.checks import check
from capcode.cli import options
from capcode.cli.base import Command, warn_of_unused
from capcode.cli.output import Output
from capcode.cli.streams import progress, say
from capcode.files.reading import Log
from capcode.inputs.settings.project import read_project
from capcode.reports.formats import ALL


@click.command("check", cls=Command)
@click.argument("files", nargs=-1, required=True, type=options.FILE)
@options.rules
@options.tables
@options.references
@options.as_of
@click.option("--strict/--no-strict", default=None, help="Exit with 1 on a warning too.")
@click.option(
    "--separately",
    is_flag=True,
    help="Check each file by itself, under its own rules: IDs may repeat between them.",
)
@options.reading
@options.report(ALL)
def command(
    files: tuple[str, ...], strict: bool | None, config: Path | None, output: Output, **choices: Any
) -> None:
    """Check submissions: YAML, JSON, CSV or Excel files, or folders or patterns of them."""
    with progress() as report:
        result = check(files, config=config, progress=report, **choices)
    if result.facts is not None:
        warn_of_unused("separately", because="on a round, whose senders are always apart")
        if config:
            warn_of_unused("config", because="on a round's results, which follow its own file")
    output.write(result)
    if strict is None:
        strict = read_project(config, Log()).strict
    if result.verdict != "pass":
        raise click.exceptions.Exit(1)
    if strict and result.warned:
        say("The run fails all the same: it has warnings, and `strict` is set.")
        raise click.exceptions.Exit(1)
