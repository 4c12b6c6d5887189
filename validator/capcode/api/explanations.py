"""`explain`."""

from datetime import date
from typing import Any

from capcode.api.collector import rare_collection
from capcode.api.job import Job, PathLike, Progress
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.explanation import Explanation


@rare_collection()
def explain(
    submission: Any,
    record: str,
    target: str | None = None,
    rules: str | None = None,
    tables: Any = None,
    *,
    as_of: date | str | None = None,
    line: int | None = None,
    headroom: str | None = None,
    config: PathLike | None = None,
    progress: Progress | None = None,
) -> Explanation:
    """Work through one record of a submission or study, or only its figure or rule `target`.

    `headroom` names a field, and asks for the nearest value of it at which a check changes.
    """
    job = Job(submission, tables, config)
    chosen = job.rules(rules, as_of)
    factors = job.tables(chosen.pack, tables)
    evaluation = Evaluation(chosen, job.case(chosen, progress=progress), factors)
    return Explanation(evaluation, record, target, line=line, headroom=headroom)
