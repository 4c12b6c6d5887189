"""The run loop: choose the rules for each group of a job's files, and read the group under them.

Every command uses it. A comparison runs it once for each side.
"""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from capcode.api.request import Request
from capcode.api.running.cases import new_submission, read_case, read_submission
from capcode.api.running.choosing import choose_rules, choose_side
from capcode.api.running.file_groups import FileGroup, group_files
from capcode.api.running.job import Job, open_job
from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, Location
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import judge
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    from capcode.rounds.intake import Intake

_ENTRIES_QUOTED = 5


def run(job: Job, request: Request) -> list[Evaluation]:
    """Return an evaluation for each group of files that has records.

    The account is left open, with every file weighed, for the command to close.
    """
    groups = group_files(job, request)
    if job.intake:
        return [_evaluate_round(job, job.intake, groups[0], request)]
    found = []
    for group in groups:
        try:
            if evaluation := _evaluate(job, group, request):
                if len(groups) > 1:
                    # Evaluation is lazy. Forcing it here lets an error stop only this group.
                    judge(evaluation)
                found.append(evaluation)
        except CapcodeError as error:
            if len(groups) == 1:
                raise
            for source in group.sources:
                job.files.give_up(source, error)
    if not found:
        _refuse_empty(job)
    _finish_reading(job, (evaluation.rules for evaluation in found))
    return found


def run_without_files(job: Job, *requests: Request) -> list[Side]:
    """The rules, tables and reference data of each request, for a command that reads no records."""
    sides = [choose_side(job, FileGroup(), request) for request in requests]
    _finish_reading(job, (side.rules for side in sides))
    return sides


def rules_for(request: Request) -> RuleSet:
    """The rules that a check would use, for a command that needs nothing else."""
    return choose_rules(open_job(request), FileGroup(), request.rules)


def _evaluate(job: Job, group: FileGroup, request: Request) -> Evaluation | None:
    side = choose_side(job, group, request)
    case = read_case(job, group, side.rules, request)
    if case is None:
        return None
    return Evaluation(side.rules, job.with_waivers(case), side.tables)


def _evaluate_round(job: Job, intake: "Intake", group: FileGroup, request: Request) -> Evaluation:
    """Where a decision goes depends on what was not read, so the reading is finished first."""
    from capcode.rounds.assembly.steps import Assembly

    side = choose_side(job, group, request)
    sent = read_submission(job, group, side.rules)
    assembly = Assembly(intake, side.rules, side.tables, sent, partial(new_submission, side.rules))
    if assembly.is_empty:
        _refuse_empty(job)
    _finish_reading(job, [side.rules])
    return Evaluation(side.rules, job.with_waivers(assembly.case()), side.tables)


def _finish_reading(job: Job, rule_sets: Iterable[RuleSet]) -> None:
    read = [*job.settings, *(source for rules in rule_sets for source in rules.sources)]
    job.account.finish_reading(entry.path for entry in read if entry.path)


def _refuse_empty(job: Job) -> NoReturn:
    if job.files.failures:
        raise min(job.files.failures, key=_is_about_plain_text)
    _finish_reading(job, ())
    location = Location(job.named[0].as_posix()) if job.named else None
    aside = "\n".join(str(entry.notice) for entry in job.account.unread[:_ENTRIES_QUOTED])
    remedy = "Name a YAML, JSON or CSV file or a workbook, or a folder that has one."
    raise CapcodeError("there is nothing to check", remedy, location, aside)


def _is_about_plain_text(error: CapcodeError) -> bool:
    """A README that is no submission says less than a workbook that is damaged."""
    return error.location is not None and error.location.file.endswith(".txt")
