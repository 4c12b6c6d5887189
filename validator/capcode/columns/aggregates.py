"""Aggregates by columns: each record is paired with the records that it visits."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np

from capcode.columns.ratios import Arithmetic, Ints, Ratios, size
from capcode.columns.vectors import Vector, distinct


class Groups:
    """The members of every group, and the group that each record asks about."""

    def __init__(self, members: Sequence[Sequence[int]], owners: Sequence[int] | None) -> None:
        self.sizes = np.fromiter(map(len, members), np.int64, len(members))
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._members = np.fromiter(chain.from_iterable(members), np.int64)
        self.owners = np.arange(len(members)) if owners is None else np.array(owners, np.int64)

    def pairs(self, owners: Ints) -> tuple[Ints, Ints]:
        """Return a place in `owners` and a member's row, for each member of each of them."""
        sizes = self.sizes[owners]
        places = np.repeat(np.arange(len(owners)), sizes)
        within = np.arange(len(places)) - (np.cumsum(sizes) - sizes)[places]
        return places, self._members[self._starts[owners][places] + within]


def aggregate(name: str, arithmetic: Arithmetic, items: Vector, places: Ints) -> Vector:
    """Aggregate the items of each place, which stand together, or else mark the place as lost."""
    count = len(arithmetic.lost)
    sizes = np.bincount(places, minlength=count)
    if name == "count":
        return Vector.of_numbers(Ratios(sizes, 1))
    if name in ("all", "any"):
        arithmetic.lost[places[items.where(lambda value: type(value) is not bool)]] = True
        true = np.bincount(places[items.where(lambda value: value is True)], minlength=count)
        return Vector.of_truths(true == sizes if name == "all" else true > 0)
    if name == "distinct":
        arithmetic.lost[places[items.where(lambda value: type(value) is not str)]] = True
        firsts, _ = distinct([places, *_equal_when_equal(items)])
        return Vector.of_numbers(Ratios(np.bincount(places[firsts], minlength=count), 1))
    top, bottom = items.numbers
    if name not in ("sum", "mean", "min", "max", "only") or not isinstance(bottom, int):
        arithmetic.lost[:] = True
        return Vector.constant(None, count)
    arithmetic.lost[places[~items.is_number()]] = True
    if name != "sum":
        arithmetic.lost |= sizes == 0
    if name in ("sum", "mean"):
        arithmetic.times(sizes, size(top))  # marks the sums that could overflow
        total = Ratios(_reduced(np.add, top, sizes), bottom)
        mean = arithmetic.divide(total, Ratios(sizes, 1)) if name == "mean" else None
        return Vector.of_numbers(mean or total)
    low, high = _reduced(np.minimum, top, sizes), _reduced(np.maximum, top, sizes)
    if name == "only":
        arithmetic.lost |= low != high
    return Vector.of_numbers(Ratios(high if name == "max" else low, bottom))


def _reduced(function: Any, values: Ints, sizes: Ints) -> Ints:
    found, filled = np.zeros(len(sizes), np.int64), sizes > 0
    found[filled] = function.reduceat(values, (np.cumsum(sizes) - sizes)[filled])
    return found


def _equal_when_equal(items: Vector) -> list[Any]:
    """Return keys that agree for two rows of text or numbers if, and only if, the values do."""
    seen: dict[str, int] = {}
    texts = [seen.setdefault(v, len(seen)) if type(v) is str else -1 for v in items.palette]
    numbers, is_number = items.numbers.in_lowest_terms(), items.is_number()
    return [np.array([*texts, -1])[items.codes], *(part * is_number for part in numbers)]
