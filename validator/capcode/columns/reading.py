"""A column of cells as a column of numbers."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from capcode.columns.bulk import Packed
from capcode.columns.operations import OPERATORS
from capcode.columns.ratios import Arithmetic, Ratios
from capcode.columns.splitting import Cells
from capcode.columns.vectors import Vector, joined
from capcode.numeric.exact import Fraction

_PLACES_SHARED = 6


class PlainNumbers(NamedTuple):
    """What a field makes of a cell that is a plain number."""

    scale: Fraction
    low: Fraction | None
    high: Fraction | None
    whole: bool


def read_numbers(
    above: list[Any],
    parts: Sequence[Sequence[Any]],
    plain: PlainNumbers,
    read: Callable[[Sequence[Any]], list[Any]],
) -> Packed:
    """Join the values `above` to those of the cells in `parts`.

    `read` is the usual reader, and it gets every cell that is not a plain number in range.
    """
    runs: list[Sequence[Any]] = []
    for part in parts:
        last = runs[-1] if runs else None
        if isinstance(last, Cells) and isinstance(part, Cells) and (both := last.up_to(part)):
            runs[-1] = both
        else:
            runs.append(part)
    vectors = [
        _read_cells(run, plain, read) if isinstance(run, Cells) else Vector.of(read(run))
        for run in runs
    ]
    return Packed(joined([Vector.of(above), *vectors]))


def _read_cells(
    cells: Cells, plain: PlainNumbers, read: Callable[[Sequence[Any]], list[Any]]
) -> Vector:
    count, (digits, places, is_plain) = len(cells), cells.decimals()
    most, arithmetic = int(places.max()), Arithmetic(count)
    powers = 10 ** np.arange(most + 1)
    if most <= _PLACES_SHARED:
        numbers = Ratios(arithmetic.times(digits, powers.take(most - places)), 10**most)
    else:  # a few long decimals must not make all the numbers too large to multiply
        numbers = Ratios(digits, powers.take(places))
    if plain.scale != 1:
        scale = Vector.constant(plain.scale, count)
        numbers = _by_columns("*", arithmetic, Vector.of_numbers(numbers), scale).numbers
    values, accepted = Vector.of_numbers(numbers), is_plain.copy()
    for symbol, end in ((">=", plain.low), ("<=", plain.high)):
        if end is not None:
            within = _by_columns(symbol, arithmetic, values, Vector.constant(end, count))
            accepted &= within.where(bool)
    if plain.whole:
        accepted &= numbers.top % numbers.bottom == 0
    is_empty = cells.is_empty()
    empty, others = (
        np.flatnonzero(is_empty),
        np.flatnonzero((~accepted | arithmetic.lost) & ~is_empty),
    )
    parts = [
        (slice(None), values),
        (empty, Vector.constant(read([""])[0], len(empty))),
        (others, Vector.of(read(cells.chosen(others)))),
    ]
    return Vector.merged(count, parts)


def _by_columns(symbol: str, arithmetic: Arithmetic, a: Vector, b: Vector) -> Vector:
    form: Any = OPERATORS[symbol].by_columns
    found: Vector = form(arithmetic, a, b)
    return found
