"""`diff` and `explore`. A side that is not named has the rules that `check` would use."""

from datetime import date
from typing import Any, TypedDict, Unpack, overload

from capcode.api.arguments import (
    Columns,
    Inputs,
    PathLike,
    Progress,
    References,
    Skips,
    as_day,
    as_list,
)
from capcode.api.checks import result_of
from capcode.api.running.collector import rare_collection
from capcode.api.running.file_groups import Part
from capcode.api.running.job import Job
from capcode.comparison.attribution import share_unchanged
from capcode.comparison.changes import Side
from capcode.comparison.diff import DiffResult
from capcode.comparison.files_diff import FilesDiff
from capcode.comparison.redline import Redline
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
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

    With `from_files` and `to_files`, what changes between two submissions or rounds.
    """
    if from_files is not None or to_files is not None:
        if from_files is None or to_files is None or submission is not None:
            remedy = "Give --from-files and --to-files, and no other files."
            raise CapcodeError("two sets of files are needed", remedy)
        earlier = _checked(from_files, from_rules, options, "from")
        return FilesDiff(earlier, _checked(to_files, to_rules or from_rules, options, "to"))
    if submission is None:
        part, before, after = without_files(from_rules, to_rules, options)
        return Redline(before, after, part.log)
    return DiffResult(*both_results(submission, from_rules, to_rules, options))


@rare_collection()
def explore(
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    seed: int = 0,
    cases: int = CASES,
    **options: Unpack[Options],
) -> Exploration:
    """Search for small records on which the two sides disagree. Finding none proves nothing."""
    part, *sides = without_files(from_rules, to_rules, options)
    for index, side in enumerate(sides):
        pack = side.rules.pack
        published = [
            name for name, table in pack.entry.tables.items() if table.status == "published"
        ]
        if published and not side.tables.named:
            sides[index] = Side(
                side.rules,
                Tables.load(pack, published, part.log).with_references(side.tables.references),
            )
            message = (
                f"no tables are named, so the search keeps to what {', '.join(published)} covers"
            )
            if all(notice.message != message for notice in part.log.notices):
                part.log.note(message)
    before, after = sides
    return Exploration(
        before, after, part.kinds(before.rules, after.rules), part.log, seed, max(cases, 1)
    )


def _checked(files: Inputs, rules: str | None, options: Options, side: str) -> CheckResult:
    own: Any = options.get(f"{side}_references")
    tables = [*as_list(options.get("tables")), *as_list(options.get(f"{side}_tables"))]
    references = {**(options.get("references") or {}), **(own or {})}
    return result_of(_job(files, options), rules, tables, references, options.get("as_of"))


def _job(submission: Inputs | None, options: Options) -> Job:
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument '{name}'")
    return Job(submission, options.get("config"), options.get("columns"), options.get("skip", ()))


def _sides(
    part: Part, from_rules: str | None, to_rules: str | None, options: Options
) -> tuple[Side, Side]:
    shared, old, new = (as_list(options.get(key)) for key in ("tables", "from_tables", "to_tables"))
    as_of = as_day(options.get("as_of"))
    before = part.rules(from_rules, as_of)
    after = before if to_rules is None else part.rules(to_rules, as_of)
    first = part.tables(before.pack, [*shared, *old])
    same = not old and not new and before.pack is after.pack
    second = first if same else part.tables(after.pack, [*shared, *new])
    both = {**(options.get("references") or {})}
    earlier, later = options.get("from_references") or {}, options.get("to_references") or {}
    first = part.supplied(first, {**both, **earlier}, before, after)
    if earlier or later:
        second = part.supplied(second, {**both, **later}, before, after)
    else:
        second = second.with_references(first.references)
    return Side(before, first), Side(after, second)


def without_files(
    from_rules: str | None, to_rules: str | None, options: Options
) -> tuple[Part, Side, Side]:
    job = _job(None, options)
    (part,) = job.parts(rules=from_rules, tables=None)
    sides = _sides(part, from_rules, to_rules, options)
    job.finish(side.rules for side in sides)
    return part, *sides


def both_results(
    submission: Inputs, from_rules: str | None, to_rules: str | None, options: Options
) -> tuple[CheckResult, CheckResult]:
    job = _job(submission, options)
    options = options | {"as_of": job.day(options.get("as_of"))}
    shared, old, new = (as_list(options.get(key)) for key in ("tables", "from_tables", "to_tables"))
    job.leave_out([*old, *new])
    job.leave_out_references(
        options.get("references"), options.get("from_references"), options.get("to_references")
    )
    found = []
    apart, progress = job.project.separately, options.get("progress")
    for part in job.parts(rules=from_rules, tables=shared or (old and new), separately=apart):
        sides = _sides(part, from_rules, to_rules, options)
        part.note_overridden(tables=shared)
        if case := job.case(part, *(s.rules for s in sides), separately=apart, progress=progress):
            found.append(
                [Evaluation(side.rules.with_kinds(case.kinds), case, side.tables) for side in sides]
            )
    if len(found) > 1:
        cause = "the files are under different rules or tables, and a diff has one set a side"
        raise CapcodeError(cause, "Choose for all of them with --from and --tables.")
    job.close([ends[0].case for ends in found], [end.rules for ends in found for end in ends])
    before, after = found[0]
    result = CheckResult(before)
    share_unchanged(before, after)
    return result, CheckResult(after)
