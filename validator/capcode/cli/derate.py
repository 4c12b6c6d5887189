import signal
import sys
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from capcode.api.studies import derate
from capcode.cli import options
from capcode.cli.base import Command, warn_of_unused
from capcode.cli.output import Output, put
from capcode.cli.streams import progress
from capcode.errors import CapcodeError
from capcode.reports.formats import TABULAR
from capcode.studies.adequacy.engine import AdequacyEngine

_MOST_PROCESSES_ON_WINDOWS = 61


@click.command("derate", cls=Command)
@click.argument("study", type=options.FILE)
@options.rules
@options.as_of
@click.option(
    "--plot",
    type=options.FILE,
    metavar="FILE",
    help="Draw the curves and a peak day: .png, .svg or .pdf.",
)
@click.option(
    "--jobs", type=click.IntRange(1, 256), default=1, help="Processes that share the work."
)
@options.reading
@options.report(TABULAR)
def command(study: str, plot: str | None, jobs: int, output: Output, **choices: Any) -> None:
    """Compute de-rating factors from a study. --format csv gives a table for check --tables."""
    kind = Path(plot or "").suffix.lower().lstrip(".")
    if plot and kind not in ("png", "svg", "pdf"):
        raise click.UsageError("--plot takes a .png, .svg or .pdf file.")
    with progress() as report, _workers(jobs) as executor:
        result = derate(study, executor=executor, progress=report, **choices)
    if not isinstance(result.evaluation.case.engine, AdequacyEngine):
        warn_of_unused("jobs", because="on a study that does not run the adequacy model")
    output.write(result)
    if plot:
        from capcode.reports.documents.derate import charts
        from capcode.reports.formats.charts import image

        if not (drawn := list(charts(result))):
            raise CapcodeError("the study gives no factors to plot", "See its warnings.")
        put([image(drawn, kind)], Path(plot), force=output.force)
    if result.verdict != "pass":
        raise click.exceptions.Exit(1)


@contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    if sys.platform == "win32":
        jobs = min(jobs, _MOST_PROCESSES_ON_WINDOWS)
    # Ctrl-C reaches every process; only this one should answer it.
    pool = ProcessPoolExecutor(
        jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN)
    )
    try:
        pool.submit(int).result()  # fork now: once the progress bar has a thread, it is unsafe
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)
