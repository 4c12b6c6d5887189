"""`sweep`: what happens across a range of inputs or parameters."""

from collections.abc import Sequence
from typing import Unpack, overload

from capcode.api.arguments import Inputs
from capcode.api.comparisons import Options, both_results, side_requests
from capcode.api.running.garbage_collection import rare_collection
from capcode.errors import CapcodeError
from capcode.files.this_run import one_run
from capcode.sweeps.flips import SweepResult
from capcode.sweeps.maps import SweepMap

_ONE_SIDED = ("from_tables", "to_tables", "from_references", "to_references")


@overload
def sweep(
    submission: Inputs,
    over: str,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    record: str | None = None,
    show: None = None,
    rules: str | None = None,
    hold: bool | None = None,
    **options: Unpack[Options],
) -> SweepResult: ...


@overload
def sweep(
    submission: Inputs,
    over: list[str] | tuple[str, ...],
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    record: str | None = None,
    show: str | Sequence[str] | None = None,
    rules: str | None = None,
    hold: bool | None = None,
    **options: Unpack[Options],
) -> SweepMap: ...


@overload
def sweep(
    submission: Inputs,
    over: str,
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    record: str | None = None,
    show: str | Sequence[str],
    rules: str | None = None,
    hold: bool | None = None,
    **options: Unpack[Options],
) -> SweepMap: ...


@rare_collection()
@one_run(has_sides=True)
def sweep(
    submission: Inputs,
    over: str | Sequence[str],
    from_rules: str | None = None,
    to_rules: str | None = None,
    *,
    record: str | None = None,
    show: str | Sequence[str] | None = None,
    rules: str | None = None,
    hold: bool | None = None,
    **options: Unpack[Options],
) -> SweepResult | SweepMap:
    """Try each value of one or two parameters or fields, each written `NAME=FROM:TO:STEP`.

    A list of ranges, or `show`, gives a map of figures. One string alone gives where verdicts flip.
    With `hold`, every other input stays as submitted. Without it, a record is scaled whole, so that
    its nomination moves with its size. By default a map scales, and a list of flips holds.
    """
    if rules is not None and (from_rules is not None or to_rules is not None):
        cause = "a sweep is under one rule set, or between two"
        raise CapcodeError(cause, "Give --rules, or else --from and --to.")
    before, after = both_results(*side_requests(submission, rules or from_rules, to_rules, options))
    if isinstance(over, str) and show is None:
        return SweepResult(before, after, over, record, hold=hold is not False)
    compared = to_rules is not None or any(options.get(key) for key in _ONE_SIDED)
    return SweepMap(
        before,
        after,
        _listed(over),
        _listed(show or ()),
        record,
        compared=compared,
        hold=bool(hold),
    )


def _listed(texts: str | Sequence[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else [*map(str, texts)]
