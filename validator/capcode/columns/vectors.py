"""A column of values of any type, in arrays."""

from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from operator import is_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from capcode.columns.bulk import Bulk, Test, bulk_of
from capcode.columns.ratios import BOUND, Ints, Mask, Ratios, is_repeated, repeated, take
from capcode.numeric.exact import Fraction

NUMBER = -1
"""The code of a row whose value is in the arrays of numbers."""
_TRUTHS = (False, True)
_SHARE_READ_SINGLY = 4  # once one row in so many has been asked for alone, all are unpacked


class Vector(Bulk):
    """Each row has a number, or else a code: the place of its value in `palette`.

    The palette holds text, truths, dates, curves, gaps, `unlimited`, and numbers that are too long
    for 64 bits. These are the very objects that evaluation by rows works with.
    """

    def __init__(self, codes: NDArray[Any], palette: Sequence[Any], numbers: Ratios | None = None):
        self.codes, self.palette = codes, palette
        self.numbers = numbers or Ratios(repeated(0, len(codes)), 1)
        self._unpacked: list[Any] | None = None
        self._reads_left = len(codes) // _SHARE_READ_SINGLY

    @staticmethod
    def of(values: Sequence[Any]) -> "Vector":
        if isinstance(bulk := bulk_of(values), Vector):
            return bulk
        if values and values[0] is values[-1] and all(map(is_, values, repeat(values[0]))):
            return Vector.constant(values[0], len(values))
        firsts, places = distinct([np.fromiter(map(id, values), np.int64, len(values))])
        return Vector.listing([values[row] for row in firsts.tolist()]).take(places)

    @staticmethod
    def listing(values: Sequence[Any]) -> "Vector":
        """Make a vector without looking for values that repeat."""
        if Fraction not in set(map(type, values)):
            return Vector(np.arange(len(values), dtype=np.int32), values)
        palette, rows = list[Any](), []
        for value in values:
            if _fits(value):
                rows.append((NUMBER, *value.as_integer_ratio()))
            else:
                rows.append((len(palette), 0, 1))
                palette.append(value)
        codes, tops, bottoms = np.array(rows, np.int64).T
        numbers = Ratios(tops, bottoms).over_one_denominator(np.unique(bottoms).tolist())
        return Vector(codes.astype(np.int32), palette, numbers)

    @staticmethod
    def constant(value: Any, count: int) -> "Vector":
        if _fits(value):
            return Vector.of_numbers(Ratios(repeated(value.numerator, count), value.denominator))
        return Vector(repeated(0, count), [value])

    @staticmethod
    def of_numbers(numbers: Ratios) -> "Vector":
        return Vector(repeated(NUMBER, len(numbers.top)), (), numbers)

    @staticmethod
    def of_truths(truths: Mask) -> "Vector":
        return Vector(truths.view(np.int8), _TRUTHS)

    @staticmethod
    def merged(count: int, parts: Sequence[tuple[Any, "Vector"]]) -> "Vector":
        """Put each part at its rows. A later part replaces an earlier one where they meet."""
        parts = [(rows, part) for rows, part in parts if len(part)]
        if not parts or len(parts[-1][1]) == count:
            return parts[-1][1] if parts else Vector.constant(None, count)
        codes, palette = np.full(count, NUMBER, np.int32), list[Any]()
        for rows, part in parts:
            moved = part.codes.astype(np.int32) + len(palette)
            codes[rows] = np.where(part.codes == NUMBER, NUMBER, moved)
            palette += part.palette
        numeric = [(rows, part.numbers) for rows, part in parts if part.is_number().any()]
        merged = Vector(codes, palette, _merged_numbers(count, numeric) if numeric else None)
        return merged._without_unused() if len(palette) > count else merged

    def take(self, rows: Any) -> "Vector":
        return Vector(take(self.codes, rows), self.palette, self.numbers.take(rows))

    def followed_by(self, other: "Vector") -> "Vector":
        return joined([self, other])

    def is_number(self) -> Mask:
        return self.where(lambda value: False, numbers=True)

    def where(self, test: Test, *, numbers: bool = False) -> Mask:
        """Mark the rows whose value in the palette passes a test. The others get `numbers`."""
        if is_repeated(self.codes):
            code = self.codes[0]
            return np.full(len(self), numbers if code == NUMBER else test(self.palette[code]))
        marks: Mask = np.array([*map(test, self.palette), numbers], bool)[self.codes]
        return marks

    def keys(self) -> list[Ints]:
        """Return arrays such that two rows which agree in all of them have the same value."""
        top, bottom = self.numbers
        return [self.codes, top] if isinstance(bottom, int) else [self.codes, top, bottom]

    def values(self) -> list[Any]:
        """List the values one by one, making each number afresh."""
        (top, bottom), palette = self.numbers, self.palette
        bottoms = repeat(bottom) if isinstance(bottom, int) else bottom.tolist()
        rows = zip(self.codes.tolist(), top.tolist(), bottoms, strict=False)
        return [Fraction(t, b) if code == NUMBER else palette[code] for code, t, b in rows]

    def mapped(self, function: Callable[[Any], Any]) -> list[Any]:
        firsts, places = distinct(self.keys())
        return spread([function(value) for value in self.take(firsts).values()], places)

    def samples(self) -> list[Any]:
        return self.take(distinct([self.codes])[0]).values()

    def rows_where(self, test: Test) -> list[int]:
        return np.flatnonzero(self.where(test, numbers=test(Fraction(0)))).tolist()

    def rows_unlike(self, other: "Vector", differs: Callable[[Any, Any], bool]) -> list[int]:
        (top, bottom), (their_top, their_bottom) = self.numbers, other.numbers
        same = self.is_number() & other.is_number() & (top == their_top) & (bottom == their_bottom)
        rows = np.flatnonzero(~same)
        ours, theirs = self.take(rows), other.take(rows)
        firsts, places = distinct([*ours.keys(), *theirs.keys()])
        found = list(map(differs, ours.take(firsts).values(), theirs.take(firsts).values()))
        unlike: list[int] = rows[np.array(found, bool)[places]].tolist()
        return unlike

    def __len__(self) -> int:
        return len(self.codes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._unpacked or self.mapped(lambda value: value))

    def __getitem__(self, at: Any) -> Any:
        if self._unpacked is not None:
            return self._unpacked[at]
        if isinstance(at, slice):
            return list(self.take(at))
        self._reads_left -= 1
        if self._reads_left < 0:
            self._unpacked = list(self)
        if (code := self.codes.item(at)) != NUMBER:
            return self.palette[code]
        top, bottom = self.numbers
        return Fraction(top.item(at), bottom if isinstance(bottom, int) else bottom.item(at))

    def _without_unused(self) -> "Vector":
        used, places = np.unique(np.append(self.codes, NUMBER), return_inverse=True)
        palette = [self.palette[code] for code in used[1:].tolist()]
        return Vector(places[:-1] - 1, palette, self.numbers)


def joined(parts: Sequence[Vector]) -> Vector:
    placed, start = [], 0
    for part in parts:
        placed.append((slice(start, start + len(part)), part))
        start += len(part)
    return Vector.merged(start, placed)


def spread(values: Sequence[Any], places: Ints) -> list[Any]:
    """Return `values[place]` for each place."""
    if len(values) == 1:
        return [values[0]] * len(places)
    found: list[Any] = np.fromiter(values, object, len(values))[places].tolist()
    return found


def distinct(keys: Sequence[NDArray[Any]]) -> tuple[Ints, Ints]:
    """Find the rows that differ in some key.

    It returns one row of each sort, and for every row the place of its sort among those.
    """
    count = len(keys[0])
    places, sorts = repeated(0, count), min(count, 1)
    for key in keys:
        if count and not is_repeated(key):
            own, more = _numbered(key)
            if more > 1:
                places, sorts = _numbered(places * more + own) if sorts > 1 else (own, more)
    firsts = np.zeros(sorts, np.int64)
    if sorts > 1:
        firsts[places] = np.arange(count)
    return firsts, places


def _numbered(key: NDArray[Any]) -> tuple[Ints, int]:
    """Number the different values of a key from 0, and count them."""
    low, high = int(key.min()), int(key.max())
    if low == high:
        return repeated(0, len(key)), 1
    if high - low > 8 * len(key):
        values, places = np.unique(key, return_inverse=True)
        return places, len(values)
    offsets = key.astype(np.int64) - low  # in a short range, no sorting is needed
    is_used = np.zeros(high - low + 1, bool)
    is_used[offsets] = True
    numbers = np.cumsum(is_used) - 1
    return numbers[offsets], int(numbers[-1]) + 1


def _fits(value: Any) -> bool:
    return type(value) is Fraction and max(abs(value.numerator), value.denominator) < BOUND


def _merged_numbers(count: int, parts: Sequence[tuple[Any, Ratios]]) -> Ratios:
    top = np.zeros(count, np.int64)
    for rows, part in parts:
        top[rows] = part.top
    single = [part.bottom for _, part in parts if isinstance(part.bottom, int)]
    if len(single) == len(parts) and len(set(single)) == 1:
        return Ratios(top, single[0])
    bottom = np.ones(count, np.int64)
    for rows, part in parts:
        bottom[rows] = part.bottom
    merged = Ratios(top, bottom)
    return merged.over_one_denominator(single) if len(single) == len(parts) else merged
