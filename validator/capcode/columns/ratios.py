"""Exact arithmetic on columns of 64-bit numerators and denominators.

Nothing here can overflow unseen. Every product is tested against a bound before it is taken, and
the rows that would pass it are marked as lost, for the caller to work out in Python's fractions.
"""

from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

BOUND = 2**60
"""No product reaches this, which leaves room to add a few of them."""
_UNWIELDY = 2**31  # a denominator beyond this is worth reducing


class Ratios(NamedTuple):
    top: Ints
    bottom: Ints | int
    """It is above zero. Most columns have one for all their rows."""

    def take(self, rows: Any) -> "Ratios":
        bottom = self.bottom
        return Ratios(take(self.top, rows), bottom if isinstance(bottom, int) else bottom[rows])

    def in_lowest_terms(self) -> "Ratios":
        common = np.gcd(self.top, self.bottom)
        return Ratios(self.top // common, self.bottom // common)

    def over_one_denominator(self, bottoms: list[int]) -> "Ratios":
        """Use the least multiple of `bottoms`, which are the rows' own, if all rows then fit."""
        common = 1
        for bottom in bottoms:
            if (common := lcm(common, bottom)) > _UNWIELDY:
                return self
        if size(self.top) * common >= BOUND:
            return self
        return Ratios(self.top * (common // self.bottom), common)


def repeated(value: int, count: int) -> Ints:
    """Return an array of one value, which takes no memory."""
    return np.ndarray((count,), np.int64, np.int64(value).tobytes(), strides=(0,))


def is_repeated(array: NDArray[Any]) -> bool:
    return len(array) > 0 and array.strides == (0,)


def take(array: NDArray[Any], rows: Any) -> Any:
    if is_repeated(array) and not isinstance(rows, slice):
        return repeated(array[0], len(rows))
    return array[rows]


def size(values: Ints | int) -> int:
    if isinstance(values, int):
        return abs(values)
    if is_repeated(values):
        return abs(int(values[0]))
    return max(int(values.max(initial=0)), -int(values.min(initial=0)))


class Arithmetic:
    """One operation on some rows. The results in its `lost` rows mean nothing."""

    def __init__(self, count: int) -> None:
        self.lost: Mask = np.zeros(count, bool)

    def times(self, a: Any, b: Any) -> Any:
        if size(a) * size(b) < BOUND:
            return a if isinstance(b, int) and b == 1 else a * b
        # The floats only estimate the size, so half the bound leaves ample room for their error.
        large = np.abs(np.asarray(a, float) * np.asarray(b, float)) >= BOUND / 2
        large = np.broadcast_to(large, self.lost.shape)
        self.lost |= large
        return np.where(large, 1, a) * np.where(large, 1, b)

    def align(self, a: Ratios, b: Ratios) -> tuple[Ints, Ints, Any]:
        """Return both numerators over one denominator, and that denominator."""
        if isinstance(a.bottom, int) and isinstance(b.bottom, int):
            common = lcm(a.bottom, b.bottom)
            for_a, for_b = common // a.bottom, common // b.bottom
            return self.times(a.top, for_a), self.times(b.top, for_b), self.times(a.bottom, for_a)
        tops = self.times(a.top, b.bottom), self.times(b.top, a.bottom)
        return *tops, self.times(a.bottom, b.bottom)

    def add(self, a: Ratios, b: Ratios) -> Ratios:
        first, second, bottom = self.align(a, b)
        return _tidy(first + second, bottom)

    def subtract(self, a: Ratios, b: Ratios) -> Ratios:
        first, second, bottom = self.align(a, b)
        return _tidy(first - second, bottom)

    def multiply(self, a: Ratios, b: Ratios) -> Ratios:
        return _tidy(self.times(a.top, b.top), self.times(a.bottom, b.bottom))

    def divide(self, a: Ratios, b: Ratios) -> Ratios:
        self.lost |= b.top == 0
        top = self.times(a.top, b.bottom) * np.sign(b.top)
        divisor = max(size(b.top), 1) if is_repeated(b.top) else np.maximum(np.abs(b.top), 1)
        return _tidy(top, self.times(a.bottom, divisor))

    def least(self, first: Ratios, *others: Ratios) -> Ratios:
        for other in others:
            ours, theirs, bottom = self.align(first, other)
            first = _tidy(np.minimum(ours, theirs), bottom)
        return first

    def greatest(self, *values: Ratios) -> Ratios:
        return self.negate(self.least(*map(self.negate, values)))

    def clamp(self, value: Ratios, low: Ratios, high: Ratios) -> Ratios:
        return self.least(self.greatest(value, low), high)

    def negate(self, value: Ratios) -> Ratios:
        return Ratios(-value.top, value.bottom)

    def absolute(self, value: Ratios) -> Ratios:
        return Ratios(np.abs(value.top), value.bottom)

    def floor(self, value: Ratios) -> Ratios:
        return Ratios(value.top // value.bottom, 1)

    def ceil(self, value: Ratios) -> Ratios:
        return Ratios(-(-value.top // value.bottom), 1)

    def round(self, value: Ratios, places: int) -> Ratios:
        """Round to decimal places, with ties going away from zero."""
        scale = 10**places
        if isinstance(value.bottom, int) and scale % value.bottom == 0:
            return value
        twice = self.times(np.abs(value.top), 2 * scale)
        return Ratios((twice + value.bottom) // (2 * value.bottom) * np.sign(value.top), scale)


def _tidy(top: Ints, bottom: Any) -> Ratios:
    ratios = Ratios(top, bottom)
    return ratios.in_lowest_terms() if size(bottom) > _UNWIELDY else ratios
