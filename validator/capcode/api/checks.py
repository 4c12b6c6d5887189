"""`check`."""

from collections.abc import Sequence
from datetime import date

from capcode.api.arguments import Columns, Inputs, PathLike, Progress, References, Skips
from capcode.api.running.collector import rare_collection
from capcode.api.running.job import Job
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.inputs.settings.waivers import Waiver
from capcode.rounds.results import RoundResult


@rare_collection()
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
    job = Job(submission, config, columns, skip)
    return result_of(
        job, rules, tables, references, as_of, waivers, separately=separately, progress=progress
    )


def result_of(
    job: Job,
    rules: str | None = None,
    tables: Inputs | None = None,
    references: References | None = None,
    as_of: date | str | None = None,
    waivers: Sequence[Waiver] = (),
    *,
    separately: bool = False,
    progress: Progress | None = None,
) -> CheckResult:
    day, apart = job.day(as_of), separately or job.project.separately
    first, *others = evaluate(
        job, rules, tables, references, day, separately=apart, progress=progress
    )
    if job.intake:
        return RoundResult(job.intake, first, waivers, day)
    return CheckResult(first, [*job.project.waivers, *waivers], day, others)


def evaluate(
    job: Job,
    rules: str | None,
    tables: Inputs | None,
    references: References | None,
    as_of: date | None,
    *,
    separately: bool = False,
    progress: Progress | None = None,
) -> list[Evaluation]:
    """One for each set of rules and tables that the job's files are under."""
    found = []
    job.leave_out_references(references)
    parts = job.parts(rules=rules, tables=tables, separately=separately)
    for part in parts:
        try:
            chosen = part.rules(rules, job.day(as_of))
            factors = part.supplied(part.tables(chosen.pack, tables), references, chosen)
            part.note_overridden(rules=rules, tables=tables)
            if case := job.case(part, chosen, separately=separately, progress=progress):
                evaluation = Evaluation(chosen, case, factors)
                if len(parts) > 1:  # so that rules which cannot run stop only their own files
                    CheckResult(evaluation)
                found.append(evaluation)
        except CapcodeError as error:
            if len(parts) == 1:
                raise
            for source in part.sources:
                job.give_up(source, error)
    job.close([e.case for e in found], [e.rules for e in found], apart=separately)
    return found
