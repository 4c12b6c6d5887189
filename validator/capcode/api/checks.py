"""`check`."""

from collections.abc import Sequence
from datetime import date

from capcode.api.arguments import Columns, Inputs, PathLike, Progress, References, Skips
from capcode.api.request import Request
from capcode.api.running.garbage_collection import rare_collection
from capcode.api.running.job import Job, open_job
from capcode.api.running.loop import run
from capcode.errors import nearest
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import INPUT_TITLES, judge, unchecked_files
from capcode.files.this_run import one_run
from capcode.inputs.settings.decisions import Waiver


@rare_collection()
@one_run()
def check(
    submission: Inputs,
    rules: str | None = None,
    tables: Inputs | None = None,
    *,
    as_of: date | str | None = None,
    separately: bool = False,
    references: References | None = None,
    waivers: Sequence[Waiver] = (),
    columns: Columns | None = None,
    skip: Skips = (),
    config: PathLike | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """Check a round or a submission: a path, a folder, a dict, records, a DataFrame, or a list.

    Several files are one submission, so an ID may not repeat across them, unless `separately`.
    """
    request = Request.of(
        submission,
        rules,
        tables,
        references=references,
        as_of=as_of,
        separately=separately,
        waivers=waivers,
        columns=columns,
        skip=skip,
        config=config,
        progress=progress,
    )
    return checked(open_job(request), request)


def checked(job: Job, request: Request) -> CheckResult:
    evaluations = run(job, request)
    judged = [judge(evaluation) for evaluation in evaluations]
    _note_unknown_rules(job, evaluations)
    for by_kind in judged:
        for file in unchecked_files(by_kind):
            job.account.weigh_unchecked_file(file)
    if job.intake:  # the modules of a round are loaded only for one, since they are many
        from capcode.rounds.conclusion import conclude
        from capcode.rounds.results import RoundResult

        facts = conclude(job.intake, judged[0])
        return RoundResult(job.intake, judged[0], facts, job.account.close())
    return CheckResult(judged, job.account.close())


def _note_unknown_rules(job: Job, evaluations: Sequence[Evaluation]) -> None:
    known = {*INPUT_TITLES, *(name for each in evaluations for name in each.rules.rules)}
    for waiver in job.waivers:
        if waiver.rule not in known and waiver not in job.account.waived:
            match = nearest(waiver.rule, sorted(known))
            hint = f"; did you mean {match}?" if match else ""
            job.account.note(f"a waiver names the unknown rule {waiver.rule}{hint}")
