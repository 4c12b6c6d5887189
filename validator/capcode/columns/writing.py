"""A column of figures as text."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from capcode.columns.bulk import Bulk
from capcode.columns.ratios import Ints, Mask, Ratios
from capcode.columns.vectors import Vector, distinct, spread
from capcode.numeric.exact import Fraction, decimal_text


def texts(column: Bulk, places: int, write: Callable[[Any], str]) -> list[str]:
    """Write the numbers as `decimal_text` does, and the other values with `write`."""
    vector = Vector.of(column)
    firsts, sorts = distinct(vector.keys())
    values = vector.take(firsts)
    is_number = values.is_number()
    numbers, others = np.flatnonzero(is_number), np.flatnonzero(~is_number)
    found = np.empty(len(values), object)
    found[numbers] = _decimals(values.numbers.take(numbers), places)
    found[others] = [write(value) for value in values.take(others).values()]
    return spread(found.tolist(), sorts)


def _decimals(numbers: Ratios, places: int) -> list[str]:
    """Many numbers share their decimals, and those alone decide how they are written."""
    wholes, rests = np.divmod(np.abs(numbers.top), numbers.bottom)
    tails = Vector.of_numbers(Ratios(rests, numbers.bottom))
    firsts, sorts = distinct(tails.keys())
    bottoms = np.broadcast_to(numbers.bottom, rests.shape)[firsts].tolist()
    written = [_tail(t, b, places) for t, b in zip(rests[firsts].tolist(), bottoms, strict=True)]
    return list(map(operator.add, _heads(numbers.top < 0, wholes), spread(written, sorts)))


def _heads(negative: Mask, wholes: Ints) -> list[str]:
    """Write what stands before the decimal point."""
    firsts, sorts = distinct([negative, wholes])
    parts = zip(negative[firsts].tolist(), wholes[firsts].tolist(), strict=True)
    return spread([f"-{whole}" if minus else str(whole) for minus, whole in parts], sorts)


@lru_cache(maxsize=1 << 15)
def _tail(top: int, bottom: int, places: int) -> str:
    return decimal_text(Fraction(top, bottom), places).removeprefix("0")
