"""`explain`."""

from datetime import date

from capcode.api.arguments import Columns, Inputs, PathLike, Progress, References, Skips, as_day
from capcode.api.checks import evaluate
from capcode.api.running.collector import rare_collection
from capcode.api.running.job import Job
from capcode.evaluation.evaluator import Evaluation
from capcode.explanation.steps import Explanation


@rare_collection()
def explain(
    submission: Inputs,
    record: str,
    target: str | None = None,
    rules: str | None = None,
    tables: Inputs | None = None,
    *,
    as_of: date | str | None = None,
    line: int | None = None,
    headroom: str | None = None,
    trace: bool = False,
    references: References | None = None,
    columns: Columns | None = None,
    skip: Skips = (),
    config: PathLike | None = None,
    progress: Progress | None = None,
) -> Explanation:
    """Work through one record of a submission or study, or only its figure or rule `target`.

    `headroom` names a field, and asks for the nearest value of it at which a check changes.
    With `trace`, reports give every formula and condition in place of the short calculation.
    """
    job = Job(submission, config, columns, skip)
    apart = job.project.separately
    found = evaluate(
        job, rules, tables, references, as_day(as_of), separately=apart, progress=progress
    )
    evaluation = next((part for part in found if len(found) > 1 and _has(part, record)), found[0])
    return Explanation(evaluation, record, target, line=line, headroom=headroom, trace=trace)


def _has(evaluation: Evaluation, record: str) -> bool:
    case = evaluation.case
    return any(case.id(k, row) == record for k in case.reported() for row in range(case.size(k)))
