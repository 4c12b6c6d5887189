"""Look-up in a table of factors, banded by size and interpolated on duration."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import gcd, lcm

from capcode.numeric.exact import ZERO, Fraction


class Axis:
    """Numbers over one denominator, since comparing fractions costs several times as much.

    They must be sorted if they are to be searched.
    """

    def __init__(self, edges: Sequence[Fraction]) -> None:
        self.edges = tuple(edges)
        self.scale = lcm(*(edge.denominator for edge in edges))
        self.scaled = [edge.numerator * (self.scale // edge.denominator) for edge in edges]

    def at_or_above(self, value: Fraction) -> int:
        """The index of the first edge that is not below `value`; past the end if there is none."""
        top, bottom = value.as_integer_ratio()
        return bisect_left(self.scaled, -(-top * self.scale // bottom))

    def at_or_below(self, value: Fraction) -> int:
        """The index of the last edge that is not above `value`; -1 if there is none."""
        top, bottom = value.as_integer_ratio()
        return bisect_right(self.scaled, top * self.scale // bottom) - 1


class FactorGrid:
    """Factors by size band (previous < size <= edge) and, if there are any, by column of hours.

    A last row beyond the last edge is the open top band. Columns start at 0 hours, where the
    factor is 0 unless the table says otherwise.
    """

    def __init__(
        self,
        sizes: Sequence[Fraction],
        hours: Sequence[Fraction],
        factors: Sequence[Sequence[Fraction]],
    ) -> None:
        origin = [ZERO] if hours and hours[0] > 0 else []
        self.sizes = Axis(sizes)
        self.hours = Axis([*origin, *hours])
        self.factors = [(*origin, *row) for row in factors]
        self.by_duration = bool(hours)

    def interpolate(self, band: int, hours: Fraction) -> Fraction | None:
        """The factor on the line between two columns; None outside the columns."""
        top, bottom = hours.as_integer_ratio()
        axis = self.hours
        right = bisect_left(axis.scaled, -(-top * axis.scale // bottom))
        if top < 0 or right == len(axis.scaled):
            return None
        at_zero, slope, scale = self.lines[band][right]
        return Fraction(at_zero * bottom + slope * top, scale * bottom)

    @cached_property
    def lines(self) -> list[list[tuple[int, int, int]]]:
        """Work out, in whole numbers, the line that leads up to each band and column."""
        return [_lines(self.hours, Axis(row)) for row in self.factors]


def _lines(hours: Axis, factors: Axis) -> list[tuple[int, int, int]]:
    """Each line is its value at 0 hours and its slope, and the denominator of both."""
    lines = [_reduced(factors.scaled[0], 0, factors.scale)]
    for (h0, f0), (h1, f1) in pairwise(zip(hours.scaled, factors.scaled, strict=True)):
        at_zero, slope = f0 * h1 - f1 * h0, (f1 - f0) * hours.scale
        lines.append(_reduced(at_zero, slope, (h1 - h0) * factors.scale))
    return lines


def _reduced(at_zero: int, slope: int, scale: int) -> tuple[int, int, int]:
    common = gcd(at_zero, slope, scale)
    return at_zero // common, slope // common, scale // common
