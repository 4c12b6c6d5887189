"""`check`."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from capcode.api.collector import rare_collection
from capcode.api.job import Job, PathLike, Progress
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.results import CheckResult
from capcode.evaluation.waivers import Waiver


@rare_collection()
def check(
    submission: Any,
    rules: str | None = None,
    tables: Any = None,
    *,
    as_of: date | str | None = None,
    separately: bool = False,
    waivers: Sequence[Waiver] = (),
    config: PathLike | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """Check a submission: a path, a folder, a dict, records, a DataFrame, or a list of them.

    Several files are one submission, so an ID may not repeat across them, unless `separately`.
    """
    job = Job(submission, tables, config)
    chosen = job.rules(rules, as_of)
    factors = job.tables(chosen.pack, tables)
    case = job.case(chosen, separately=separately, progress=progress)
    return CheckResult(Evaluation(chosen, case, factors), [*job.project.waivers, *waivers])
