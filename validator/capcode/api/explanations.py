"""`explain`."""

from datetime import date

from capcode.api.arguments import Columns, Inputs, PathLike, Progress, References, Skips
from capcode.api.request import Request
from capcode.api.running.garbage_collection import rare_collection
from capcode.api.running.job import open_job
from capcode.api.running.loop import run
from capcode.errors import CapcodeError
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import judge
from capcode.explanation.steps import Explanation, find_record
from capcode.files.this_run import one_run
from capcode.rounds.conclusion import grants_of
from capcode.rounds.intake import Intake


@rare_collection()
@one_run()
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
    request = Request.of(
        submission,
        rules,
        tables,
        references=references,
        as_of=as_of,
        columns=columns,
        skip=skip,
        config=config,
        progress=progress,
    )
    job = open_job(request)
    evaluations = run(job, request)
    chosen = evaluations[0]
    if len(evaluations) > 1:
        chosen = next((each for each in evaluations if _has(each, record)), chosen)
    grants = None
    if job.intake:
        _refuse_withdrawn(job.intake, chosen, record)
        grants = grants_of(job.intake, judge(chosen))
    judged, row = find_record(chosen, record, target, line)
    account = job.account.close()
    return Explanation(judged, row, account, target, headroom=headroom, trace=trace, grants=grants)


def _refuse_withdrawn(intake: Intake, evaluation: Evaluation, record: str) -> None:
    for target in intake.standing.withdrawn:
        if target.id == record and not _has(evaluation, record):
            made = intake.standing.placement.standing[target][""]
            cause = f"{record} is withdrawn, so it is not checked and is granted nothing"
            raise CapcodeError(cause, str(made), made.location)


def _has(evaluation: Evaluation, record: str) -> bool:
    case = evaluation.case
    return any(case.id(k, row) == record for k in case.reported() for row in range(case.size(k)))
