"""The operators and functions that have a column form.

A column form sees only numbers and curves, and may give up on any row. Those rows, and rows with
a gap or `unlimited`, get the function that evaluation by rows uses, so it alone words every reason.
"""

import operator
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from capcode.columns.ratios import Arithmetic, Mask, Ratios, repeated
from capcode.columns.vectors import Vector, distinct
from capcode.language.curves import Curve
from capcode.language.functions import FUNCTIONS
from capcode.language.values import converted
from capcode.numeric.curves import Axis, FactorGrid

ColumnForm = Callable[..., Vector]


class Operation(NamedTuple):
    by_rows: Callable[..., Any]
    by_columns: ColumnForm | None = None
    """It takes an `Arithmetic` and a vector for each argument."""
    stops_at_gaps: bool = False
    """Whether a gap in any argument decides the result, whatever numbers stand beside it."""


def _numbers(arithmetic: Arithmetic, vector: Vector) -> Ratios:
    if vector.palette:
        arithmetic.lost |= ~vector.is_number()
    return vector.numbers


def _on_numbers(by_rows: Any, form: Callable[..., Ratios]) -> Operation:
    def by_columns(arithmetic: Arithmetic, *vectors: Vector) -> Vector:
        return Vector.of_numbers(form(arithmetic, *(_numbers(arithmetic, v) for v in vectors)))

    return Operation(by_rows, by_columns, stops_at_gaps=True)


def _comparison(compare: Callable[[Any, Any], Any]) -> Operation:
    def by_columns(arithmetic: Arithmetic, a: Vector, b: Vector) -> Vector:
        first, second, _ = arithmetic.align(_numbers(arithmetic, a), _numbers(arithmetic, b))
        return Vector.of_truths(compare(first, second))

    return Operation(compare, by_columns, stops_at_gaps=True)


def _round(arithmetic: Arithmetic, value: Vector, places: Vector) -> Vector:
    return Vector.of_numbers(arithmetic.round(_numbers(arithmetic, value), places[0]))


def _factor(arithmetic: Arithmetic, curves: Vector, *arguments: Vector) -> Vector:
    firsts, places = distinct([curves.codes])
    parts = []
    for place, curve in enumerate(curves.take(firsts).values()):
        rows = np.flatnonzero(places == place)
        part = Arithmetic(len(rows))
        if isinstance(curve, Curve) and len(arguments) >= _arguments_needed(curve.grid):
            found = _look_up(part, curve.grid, *(argument.take(rows) for argument in arguments))
        else:
            part.lost[:], found = True, Vector.constant(None, len(rows))
        arithmetic.lost[rows] = part.lost
        parts.append((rows, found))
    return Vector.merged(len(curves), parts)


def _arguments_needed(grid: FactorGrid) -> int:
    return 2 if grid.by_duration else 1 if grid.sizes.edges else 0


def _look_up(arithmetic: Arithmetic, grid: FactorGrid, *arguments: Vector) -> Vector:
    bands = repeated(0, len(arithmetic.lost))
    if grid.sizes.edges:
        sizes = _numbers(arithmetic, arguments[0])
        bands = _at_or_above(arithmetic, grid.sizes, sizes, len(grid.factors))
    if not grid.by_duration:
        return Vector.listing([row[0] for row in grid.factors]).take(bands)
    hours, width = _numbers(arithmetic, arguments[1]), len(grid.hours.edges)
    arithmetic.lost |= hours.top < 0
    cells = bands * width + _at_or_above(arithmetic, grid.hours, hours, width)
    lines = _whole_numbers(arithmetic, [n for row in grid.lines for line in row for n in line])
    at_zero, slope, scale = (numbers[cells] for numbers in lines.reshape(-1, 3).T)
    top = arithmetic.times(at_zero, hours.bottom) + arithmetic.times(slope, hours.top)
    return Vector.of_numbers(Ratios(top, arithmetic.times(scale, hours.bottom)))


def _at_or_above(arithmetic: Arithmetic, axis: Axis, values: Ratios, places: int) -> Any:
    """Find the first edge that is not below each value, giving up beyond the last of `places`."""
    *edges, scale = _whole_numbers(arithmetic, [*axis.scaled, axis.scale]).tolist()
    scaled = Ratios(arithmetic.times(values.top, scale), values.bottom)
    found = np.array(edges).searchsorted(arithmetic.ceil(scaled).top)
    beyond: Mask = found >= places
    arithmetic.lost |= beyond
    return np.where(beyond, 0, found)


def _whole_numbers(arithmetic: Arithmetic, numbers: list[int]) -> Any:
    if max(map(abs, numbers)) < 2**62:
        return np.array(numbers, np.int64)
    arithmetic.lost[:] = True
    return np.ones(len(numbers), np.int64)


OPERATORS = {
    "+": _on_numbers(operator.add, Arithmetic.add),
    "-": _on_numbers(operator.sub, Arithmetic.subtract),
    "*": _on_numbers(operator.mul, Arithmetic.multiply),
    "/": _on_numbers(operator.truediv, Arithmetic.divide),
    "<": _comparison(operator.lt),
    "<=": _comparison(operator.le),
    ">": _comparison(operator.gt),
    ">=": _comparison(operator.ge),
    "==": _comparison(operator.eq),
    "!=": _comparison(operator.ne),
    "in": Operation(lambda text, words: text in words),
    "not in": Operation(lambda text, words: text not in words),
}
NEGATE = _on_numbers(operator.neg, Arithmetic.negate)
CONVERT = _on_numbers(converted, Arithmetic.multiply)
# The compiler spells these out for two arguments, which decides whose gap is given.
OF_TWO = {
    "min": _on_numbers(lambda a, b: a if a <= b else b, Arithmetic.least),
    "max": _on_numbers(lambda a, b: a if a >= b else b, Arithmetic.greatest),
}
_BUILT_IN: dict[str, Any] = {name: function.run for name, function in FUNCTIONS.items()}
CALLS = {
    "min": _on_numbers(_BUILT_IN["min"], Arithmetic.least),
    "max": _on_numbers(_BUILT_IN["max"], Arithmetic.greatest),
    "clamp": _on_numbers(_BUILT_IN["clamp"], Arithmetic.clamp),
    "abs": _on_numbers(_BUILT_IN["abs"], Arithmetic.absolute),
    "floor": _on_numbers(_BUILT_IN["floor"], Arithmetic.floor),
    "ceil": _on_numbers(_BUILT_IN["ceil"], Arithmetic.ceil),
    "round": Operation(_BUILT_IN["round"], _round),
    "factor": Operation(_BUILT_IN["factor"], _factor),
}
