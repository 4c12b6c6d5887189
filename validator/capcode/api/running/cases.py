"""Reading a group of files as a case: the records of every kind that the rules declare."""

from collections.abc import Sequence

from capcode.api.request import Request
from capcode.api.running.file_groups import FileGroup
from capcode.api.running.job import Job
from capcode.comparison.changes import merged_kinds, read_differently
from capcode.errors import CapcodeError, Location, suggest
from capcode.evaluation.case import Case
from capcode.inputs.opening.other_files import other_kind_of_file
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.submissions import Submission
from capcode.inputs.tables.factors import is_table
from capcode.rulebook.models import Kind
from capcode.rulebook.ruleset import RuleSet


def read_case(
    job: Job, group: FileGroup, rule_sets: Sequence[RuleSet], request: Request
) -> Case | None:
    """The group's records, or None if none of its files has any."""
    kinds = kinds_to_read(job, group, rule_sets)
    if group.method:  # only studies need numpy
        from capcode.studies.files import Workers
        from capcode.studies.loading import load_study

        workers = Workers(request.executor, request.progress)
        return load_study(group.sources[0], rule_sets[-1].pack, kinds, workers)
    pack = rule_sets[-1].pack.entry
    advice = f" These are the fields of pack {pack.id}; the file may be for other rules."
    used = {name: {f for rules in rule_sets for f in rules.fields_read(name)} for name in kinds}

    def holds_table(source: Source) -> bool:
        return is_table(source, pack.table_keys, pack.table_extras)

    submission = Submission(kinds, job.account, used, holds_table, advice)
    for number, source in enumerate(group.sources):
        try:
            submission.read(source, number if source.scope is None else source.scope)
        except CapcodeError as error:
            if what := other_kind_of_file(source, holds_table):
                job.account.answer_for(source)
                job.account.set_aside(
                    "file", Location(source.name), f"not a submission: it is {what}"
                )
            else:
                job.files.give_up(source, error)
    if not submission.size:
        return None
    submission.finish(apart=job.separately)
    scopes = submission.scopes if job.separately else None
    return Case(kinds, submission.records, job.account, scopes=scopes).share_values()


def kinds_to_read(job: Job, group: FileGroup, rule_sets: Sequence[RuleSet]) -> dict[str, Kind]:
    """The kinds of record, with every field that either side declares."""
    method, first, last = group.method, rule_sets[0], rule_sets[-1]
    for rules in rule_sets:
        if method and method not in rules.pack.methods:
            cause = f"pack {rules.pack.id} has no method {method}"
            remedy = suggest(method, rules.pack.methods)
            raise CapcodeError(cause, remedy, group.sources[0].locate("method"))
    old, new = ({n: rules.declared[n] for n in rules.subject(method)} for rules in (first, last))
    shapes = [{n: (k.group, k.key, k.reference) for n, k in kinds.items()} for kinds in (old, new)]
    clash = any(shapes[0][name] != shapes[1][name] for name in old.keys() & new)
    if clash or next(iter(old)) != next(iter(new)):
        cause = f"{first.id} and {last.id} describe different kinds of record"
        raise CapcodeError(cause, "Compare versions and modifications of one pack.")
    for name, keys in read_differently(old, new).items():
        said = f"the two sides declare {name} differently ({', '.join(keys)})"
        if {"type", "unit"}.intersection(keys):
            raise CapcodeError(said, "Check the files under each, or give it another name.")
        job.account.warn(f"{said}; it is read for both as {last.id} declares it")
    return merged_kinds(old, new)
