"""`derate` and `adequacy`."""

from concurrent.futures import Executor
from datetime import date
from typing import Any

from capcode.api.collector import rare_collection
from capcode.api.job import Job, Progress, as_list
from capcode.errors import CapcodeError, Location
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.files.reading import Log
from capcode.inputs.submissions import Source, open_source
from capcode.studies.power_system import AdequacyResult, PowerSystem, assess_adequacy
from capcode.studies.results import DerateResult


@rare_collection()
def derate(
    study: Any,
    rules: str | None = None,
    *,
    as_of: date | str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> DerateResult:
    """Compute a table of factors from a study: a path, or a dict of the same keys.

    Any `concurrent.futures.Executor` can share out the storage calculations.
    """
    job = Job(study)
    if job.method is None:
        remedy = "A study is a YAML or JSON file with a `method:`. Give a submission to `check`."
        location = Location(job.sources[0].name) if job.sources else None
        raise CapcodeError("this is not a study", remedy, location)
    chosen = job.rules(rules, as_of)
    case = job.case(chosen, executor=executor, progress=progress)
    return DerateResult(Evaluation(chosen, case, Tables(chosen.pack)))


@rare_collection()
def adequacy(
    units: Any,
    demand: Any,
    *,
    peak_mw: float | str | None = None,
    standard_h: float | str | None = None,
    net_of_wind: bool = False,
    scheduled_outages: Any = None,
    demand_uncertainty: float | str | None = None,
) -> AdequacyResult:
    """Loss of load for a fleet against demand, each a path or a DataFrame."""
    log = Log()

    def opened(items: Any) -> list[Source]:
        return [open_source(item, log) for item in as_list(items)]

    fleet = open_source(units, log)
    system = PowerSystem(
        [fleet],
        opened(demand),
        peak_mw=peak_mw,
        net_of_wind=net_of_wind,
        outages=opened(scheduled_outages),
        uncertainty=demand_uncertainty,
    )
    return assess_adequacy(system, standard_h, fleet)
