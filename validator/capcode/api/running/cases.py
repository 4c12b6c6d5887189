"""Reading a group of files as a case: the records of every kind that the rules declare."""

from capcode.api.request import Request
from capcode.api.running.file_groups import FileGroup
from capcode.api.running.job import Job
from capcode.api.running.studies import study_case
from capcode.errors import CapcodeError, Location
from capcode.evaluation.case import Case
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.other_files import other_kind_of_file
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.submissions import Submission
from capcode.inputs.tables.factors import is_table
from capcode.rulebook.ruleset import RuleSet


def read_case(job: Job, group: FileGroup, rules: RuleSet, request: Request) -> Case | None:
    """The group's records, or None if none of its files has any."""
    if group.method:
        return study_case(group.sources[0], rules, request)
    submission = read_submission(job, group, rules)
    if not submission.size:
        return None
    submission.finish(apart=job.separately)
    scopes = submission.scopes if job.separately else None
    return Case(submission.kinds, submission.records, job.account, scopes=scopes).share_values()


def new_submission(rules: RuleSet, account: Account) -> Submission:
    kinds, pack = rules.subject_kinds(None), rules.pack.entry
    advice = f" These are the fields of pack {pack.id}; the file may be for other rules."
    used = {name: rules.fields_read(name) for name in kinds}

    def holds_table(source: Source) -> bool:
        return is_table(source, pack.table_keys, pack.table_extras)

    return Submission(kinds, account, used, holds_table, advice)


def read_submission(job: Job, group: FileGroup, rules: RuleSet) -> Submission:
    submission = new_submission(rules, job.account)
    for number, source in enumerate(group.sources):
        try:
            submission.read(source, number if source.scope is None else source.scope)
        except CapcodeError as error:
            if what := other_kind_of_file(source, submission.is_table):
                job.account.answer_for(source)
                job.account.set_aside(
                    "file", Location(source.name), f"not a submission: it is {what}"
                )
            else:
                job.files.give_up(source, error)
    return submission
