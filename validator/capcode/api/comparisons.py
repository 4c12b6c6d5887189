"""`diff` and `explore`. A side that is not named has the rules that `check` would use."""

from dataclasses import replace
from datetime import date
from functools import partial
from typing import TypedDict, Unpack, overload

from capcode.api.arguments import (
    Columns,
    Inputs,
    PathLike,
    Progress,
    References,
    Skips,
    as_list,
)
from capcode.api.checks import checked
from capcode.api.request import Request
from capcode.api.rounds import checked_as_published
from capcode.api.running.garbage_collection import rare_collection
from capcode.api.running.job import Job, open_job
from capcode.api.running.loop import rules_for, run_without_files
from capcode.comparison.changes import Side, insist_on_one_subject
from capcode.comparison.diff import DiffResult
from capcode.comparison.effects import Halfway
from capcode.comparison.files_diff import FilesDiff
from capcode.comparison.redline import Redline
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.tables import Tables
from capcode.files.this_run import one_run
from capcode.proof.explore import CASES, Exploration


class Options(TypedDict, total=False):
    tables: Inputs | None
    from_tables: Inputs | None
    to_tables: Inputs | None
    as_of: date | str | None
    references: References | None
    from_references: References | None
    to_references: References | None
    columns: Columns | None
    skip: Skips
    config: PathLike | None
    progress: Progress | None


@overload
def diff(
    submission: None = None,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    from_files: Inputs,
    to_files: Inputs,
    **options: Unpack[Options],
) -> FilesDiff: ...


@overload
def diff(
    submission: None = None,
    from_rules: str | None = None,
    to_rules: str | None = None,
    **options: Unpack[Options],
) -> Redline: ...


@overload
def diff(
    submission: Inputs,
    from_rules: str | None = None,
    to_rules: str | None = None,
    **options: Unpack[Options],
) -> DiffResult: ...


@rare_collection()
@one_run(has_sides=True)
def diff(
    submission: Inputs | None = None,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    from_files: Inputs | None = None,
    to_files: Inputs | None = None,
    **options: Unpack[Options],
) -> DiffResult | Redline | FilesDiff:
    """What changes for each record of a submission or study; with none, a redline of the rules.

    With `from_files` and `to_files`, what changes between two submissions, rounds or archives.
    """
    if from_files is not None or to_files is not None:
        if from_files is None or to_files is None or submission is not None:
            remedy = "Give --from-files and --to-files, and no other files."
            raise CapcodeError("two sets of files are needed", remedy)
        earlier = side_requests(from_files, from_rules, to_rules, options)[0]
        later = side_requests(to_files, from_rules, to_rules, options)[1]
        alone = (replace(request, other_side=None) for request in (earlier, later))
        return FilesDiff(*map(checked_as_published, alone))
    requests = side_requests(submission, from_rules, to_rules, options)
    if submission is None:
        job = open_job(requests[0])
        before, after = run_without_files(job, *requests)
        return Redline(before, after, job.account.close())
    return DiffResult(*both_results(*requests), partial(check_halfway, *requests))


@rare_collection()
@one_run()
def explore(
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    seed: int = 0,
    cases: int = CASES,
    **options: Unpack[Options],
) -> Exploration:
    """Search for small records on which the two sides disagree. Finding none proves nothing."""
    requests = side_requests(None, from_rules, to_rules, options)
    job = open_job(requests[0])
    before, after = (_with_some_tables(job, side) for side in run_without_files(job, *requests))
    return Exploration(before, after, job.account.close(), seed, max(cases, 1))


def _with_some_tables(job: Job, side: Side) -> Side:
    pack = side.rules.pack
    published = [name for name, table in pack.entry.tables.items() if table.status == "published"]
    if side.tables.named or not published:
        return side
    tables = Tables.load(pack, published, job.account).with_references(side.tables.references)
    job.account.note(
        f"no tables are named, so the search keeps to what {', '.join(published)} covers"
    )
    return Side(side.rules, tables)


def side_requests(
    submission: Inputs | None, from_rules: str | None, to_rules: str | None, options: Options
) -> tuple[Request, Request]:
    """The checks that a comparison compares. A side's own data are laid over those of both."""
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        raise TypeError(f"unexpected keyword argument '{unknown[0]}'")
    shared = Request.of(
        submission,
        from_rules,
        options.get("tables"),
        references=options.get("references"),
        as_of=options.get("as_of"),
        columns=options.get("columns"),
        skip=options.get("skip", ()),
        config=options.get("config"),
        progress=options.get("progress"),
    )
    before = _with_own_data(shared, options.get("from_tables"), options.get("from_references"))
    after = _with_own_data(shared, options.get("to_tables"), options.get("to_references"))
    if to_rules is not None:
        after = replace(after, rules=to_rules)
    return replace(before, other_side=after), replace(after, other_side=before)


def _with_own_data(
    request: Request, tables: Inputs | None, references: References | None
) -> Request:
    if own := as_list(tables):
        request = replace(request, tables=[*request.tables, *own])
    if references:
        request = replace(request, references={**request.references, **references})
    return request


def both_results(from_request: Request, to_request: Request) -> tuple[CheckResult, CheckResult]:
    """Check the files once for each side. Nothing that one side works out is used for the other."""
    before = _one_side(from_request)
    same_data = (
        from_request.tables is to_request.tables
        and from_request.references is to_request.references
    )
    if same_data and from_request.rules == to_request.rules:
        return before, before
    if to_request.rules and not before.evaluation.case.method:
        insist_on_one_subject(before.rules, rules_for(replace(to_request, inputs=())))
    return before, _one_side(to_request)


def check_halfway(from_request: Request, to_request: Request, point: Halfway) -> CheckResult:
    references = dict(from_request.references)
    if point.later_reference and point.later_reference in to_request.references:
        references[point.later_reference] = to_request.references[point.later_reference]
    tables = (to_request if point.later_tables else from_request).tables
    # These rules may lack a field or reference data that either side has.
    wanted = {name: data for name, data in references.items() if name in point.rules.declared}
    return _one_side(replace(from_request, rules=point.rules, tables=tables, references=wanted))


def _one_side(request: Request) -> CheckResult:
    result = checked(open_job(request), request)
    if len(result.evaluations) > 1:
        cause = "the files are under different rules or tables, and a diff has one set a side"
        raise CapcodeError(cause, "Choose for all of them with --from and --tables.")
    return result
