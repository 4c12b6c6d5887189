"""`derate` and `adequacy`."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from datetime import date
from pathlib import Path

from capcode.api.arguments import (
    Columns,
    Input,
    Inputs,
    PathLike,
    Progress,
    Record,
    Skips,
    as_list,
)
from capcode.api.request import Request
from capcode.api.running.garbage_collection import rare_collection
from capcode.api.running.job import open_job
from capcode.api.running.loop import run
from capcode.errors import CapcodeError, Location
from capcode.files.this_run import one_run
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.opening.sources import Source, open_source
from capcode.studies.adequacy.power_system import PowerSystem, assess_adequacy
from capcode.studies.adequacy.result import AdequacyResult
from capcode.studies.results import DerateResult
from capcode.studies.series.screening import Outliers


@rare_collection()
@one_run()
def derate(
    study: PathLike | Record,
    rules: str | None = None,
    *,
    as_of: date | str | None = None,
    columns: Columns | None = None,
    skip: Skips = (),
    config: PathLike | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> DerateResult:
    """Compute a table of factors from a study: a path, or a dict of the same keys.

    Any `concurrent.futures.Executor` can share out the storage calculations.
    """
    request = Request.of(
        study,
        rules,
        as_of=as_of,
        columns=columns,
        skip=skip,
        config=config,
        executor=executor,
        progress=progress,
    )
    job = open_job(request)
    sources = job.files.sources
    if job.files.failures and not sources:
        raise job.files.failures[0]
    if job.method is None:
        remedy = "A study is a YAML or JSON file with a `method:`. Give a submission to `check`."
        location = Location(sources[0].name) if sources else None
        raise CapcodeError("this is not a study", remedy, location)
    [evaluation] = run(job, request)
    return DerateResult(evaluation, job.account.close())


@rare_collection()
@one_run()
def adequacy(
    units: Input,
    demand: Inputs,
    *,
    peak_mw: float | str | None = None,
    standard_h: float | str | None = None,
    net_of_wind: bool = False,
    scheduled_outages: Inputs | None = None,
    demand_uncertainty: float | str | None = None,
    where: Mapping[str, str | Sequence[str]] | None = None,
    layouts: Sequence[PathLike] = (),
    time_zone: str | None = None,
    fill_gaps: float | str | None = None,
    outliers: Outliers = "refuse",
    columns: Columns | None = None,
    skip: Skips = (),
    config: PathLike | None = None,
) -> AdequacyResult:
    """Loss of load for a fleet against demand, each a path or a DataFrame."""
    log = open_job(Request.of(columns=columns, skip=skip, config=config)).account
    log.choices.layouts += map(Path, as_list(layouts))
    log.choices.keep_rows(where or {})

    def opened(items: Inputs | None) -> list[Source]:
        return [source for item in as_list(items) for source in sources_of(item, log)]

    fleet = open_source(units, log)
    system = PowerSystem(
        [fleet],
        opened(demand),
        peak_mw=peak_mw,
        net_of_wind=net_of_wind,
        outages=opened(scheduled_outages),
        uncertainty=demand_uncertainty,
        time_zone=time_zone,
        fill_gaps=fill_gaps,
        outliers=outliers,
    )
    log.finish_reading()
    return assess_adequacy(system, standard_h, log.close())
