from typing import Any

import click

from capcode.api import comparisons, sweeps
from capcode.api.proofs import paper, reaches
from capcode.cli import options
from capcode.cli.base import Command, warn_of_unused
from capcode.cli.examples import save_examples
from capcode.cli.output import Output
from capcode.cli.streams import progress
from capcode.comparison.diff import DiffResult
from capcode.comparison.files_diff import FilesDiff
from capcode.comparison.redline import Redline
from capcode.proof.explore import CASES, Exploration
from capcode.proof.paper import Paper
from capcode.proof.reaches import Reaches
from capcode.proof.results import SECONDS
from capcode.reports.formats import LOCATED
from capcode.sweeps.flips import SweepResult

_DIFFERENCES = ("to_rules", "from_tables", "to_tables", "from_references", "to_references")


@click.command("diff", cls=Command)
@click.argument("files", nargs=-1, type=options.FILE)
@options.spec(
    "--from", "from_rules", help="The rules before. By default, those that check would use."
)
@options.spec("--to", "to_rules", help="The rules after. By default, the same as --from.")
@click.option(
    "--from-files",
    multiple=True,
    type=options.FILE,
    metavar="PATH",
    help="The files, folder or round before.",
)
@click.option(
    "--to-files",
    multiple=True,
    type=options.FILE,
    metavar="PATH",
    help="The files, folder or round after.",
)
@options.data_of_each_side
@options.as_of
@click.option(
    "--sweep", metavar="NAME=FROM:TO:STEP", help="Try each value of a parameter or an input field."
)
@click.option("--record", metavar="ID", help="With --sweep: follow only this record.")
@options.hold(by_default=True)
@click.option(
    "--explore", is_flag=True, help="With no files: search for units on which the sides disagree."
)
@click.option(
    "--prove",
    is_flag=True,
    help="Prove what can rise and fall, by class. With FILES, write the whole paper.",
)
@click.option(
    "--timeout",
    "seconds",
    default=SECONDS,
    type=click.FloatRange(0, min_open=True),
    show_default=True,
    metavar="SECONDS",
    help="With --prove: the time allowed for each question.",
)
@click.option("--seed", default=0, show_default=True, help="With --explore.")
@click.option(
    "--cases",
    default=CASES,
    type=click.IntRange(1),
    show_default=True,
    help="With --explore: how many to try.",
)
@click.option(
    "--save",
    type=options.FILE,
    metavar="FILE",
    help="With --explore or --prove: save the examples as a submission.",
)
@click.option("--exit-code", is_flag=True, help="Exit with 1 if there is a difference.")
@options.reading
@options.report(LOCATED)
def command(
    files: tuple[str, ...],
    from_files: tuple[str, ...],
    to_files: tuple[str, ...],
    sweep: str | None,
    record: str | None,
    hold: bool,
    explore: bool,
    prove: bool,
    seconds: float,
    seed: int,
    cases: int,
    save: str | None,
    exit_code: bool,
    output: Output,
    **sides: Any,
) -> None:
    """Show what a change of rules or tables does to FILES; with none, redline the rules."""
    apart = bool(from_files or to_files)
    for wrong, message in (
        (apart and (sweep or explore), "--from-files goes with neither --sweep nor --explore."),
        (
            explore and (files or sweep),
            "--explore makes its own units: leave out files and --sweep.",
        ),
        (sweep and not files, "--sweep needs a submission or a study."),
        (record and not sweep, "--record goes with --sweep."),
        (save and not (explore or prove), "--save goes with --explore or --prove."),
        (
            prove and (sweep or explore or apart),
            "--prove goes with none of --sweep, --explore and --from-files.",
        ),
        (
            not (sweep or apart or any(sides[key] for key in _DIFFERENCES)),
            "Say what to compare with: --to SPEC, --to-tables FILE or --to-with KIND=FILE.",
        ),
    ):
        if wrong:
            raise click.UsageError(message)
    if not explore:
        warn_of_unused("seed", "cases", because="without --explore")
    if not prove:
        warn_of_unused("seconds", because="without --prove")
    if not sweep:
        warn_of_unused("hold", because="without --sweep")
    result: DiffResult | Redline | FilesDiff | SweepResult | Exploration | Reaches
    with progress() as report:
        if apart:
            sides |= {"from_files": from_files or None, "to_files": to_files or None}
        if prove and files:
            result = paper(files, seconds=seconds, progress=report, **sides)
        elif prove:
            result = reaches(seconds=seconds, **sides)
        elif explore:
            result = comparisons.explore(seed=seed, cases=cases, **sides)
        elif sweep:
            result = sweeps.sweep(files, sweep, record=record, hold=hold, progress=report, **sides)
        else:
            result = comparisons.diff(files or None, progress=report, **sides)
    output.write(result)
    if isinstance(result, Exploration | Reaches):
        save_examples(result, options.destination(save), force=output.force)
    elif isinstance(result, Paper):
        save_examples(result.proof, options.destination(save), force=output.force)
    if result.account.blocking or (exit_code and result.differs):
        raise click.exceptions.Exit(1)
