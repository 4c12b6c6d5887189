"""`diff`, `sweep` and `explore`. A side that is not named has the rules that `check` would use."""

from datetime import date
from typing import Any, TypedDict, Unpack, overload

from capcode.api.collector import rare_collection
from capcode.api.job import Job, PathLike, Progress, as_list
from capcode.comparison.attribution import share_unchanged
from capcode.comparison.changes import Side
from capcode.comparison.diff import DiffResult
from capcode.comparison.explore import CASES, Exploration
from capcode.comparison.redline import Redline
from capcode.comparison.sweep import SweepResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.results import CheckResult
from capcode.evaluation.tables import Tables


class Options(TypedDict, total=False):
    tables: Any
    from_tables: Any
    to_tables: Any
    as_of: date | str | None
    config: PathLike | None
    progress: Progress | None


@overload
def diff(
    submission: None = None,
    from_rules: str | None = None,
    to_rules: str | None = None,
    **options: Unpack[Options],
) -> Redline: ...


@overload
def diff(
    submission: Any,
    from_rules: str | None = None,
    to_rules: str | None = None,
    **options: Unpack[Options],
) -> DiffResult: ...


@rare_collection()
def diff(
    submission: Any = None,
    from_rules: str | None = None,
    to_rules: str | None = None,
    **options: Unpack[Options],
) -> DiffResult | Redline:
    """What changes for each record of a submission or study; with none, a redline of the rules."""
    job, before, after = _sides(submission, from_rules, to_rules, options)
    if submission is None:
        return Redline(before, after, job.log)
    return DiffResult(*_results(job, before, after, options))


@rare_collection()
def sweep(
    submission: Any,
    over: str,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    record: str | None = None,
    **options: Unpack[Options],
) -> SweepResult:
    """The outcome at each value of a parameter or field. `over` is `NAME=FROM:TO:STEP`."""
    job, before, after = _sides(submission, from_rules, to_rules, options)
    return SweepResult(*_results(job, before, after, options), over, record)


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
    job, *sides = _sides(None, from_rules, to_rules, options)
    for index, side in enumerate(sides):
        pack = side.rules.pack
        published = [
            name for name, table in pack.entry.tables.items() if table.status == "published"
        ]
        if published and not side.tables.named:
            sides[index] = Side(side.rules, Tables.load(pack, published, job.log))
            message = (
                f"no tables are named, so the search keeps to what {', '.join(published)} covers"
            )
            if all(notice.message != message for notice in job.log.notices):
                job.log.note(message)
    before, after = sides
    return Exploration(
        before, after, job.kinds(before.rules, after.rules), job.log, seed, max(cases, 1)
    )


def _sides(
    submission: Any, from_rules: str | None, to_rules: str | None, options: Options
) -> tuple[Job, Side, Side]:
    for name in options.keys() - Options.__optional_keys__:
        raise TypeError(f"unexpected keyword argument '{name}'")
    shared, old, new = (as_list(options.get(key)) for key in ("tables", "from_tables", "to_tables"))
    job = Job(submission, [*shared, *old, *new], options.get("config"))
    as_of = options.get("as_of")
    before = job.rules(from_rules, as_of)
    after = before if to_rules is None else job.rules(to_rules, as_of)
    first = job.tables(before.pack, [*shared, *old])
    same = not old and not new and before.pack is after.pack
    second = first if same else job.tables(after.pack, [*shared, *new])
    return job, Side(before, first), Side(after, second)


def _results(
    job: Job, before: Side, after: Side, options: Options
) -> tuple[CheckResult, CheckResult]:
    case = job.case(before.rules, after.rules, progress=options.get("progress"))
    old, new = (Evaluation(side.rules, case, side.tables) for side in (before, after))
    result = CheckResult(old)
    share_unchanged(old, new)
    return result, CheckResult(new)
