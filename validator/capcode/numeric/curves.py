"""Look-up in a table of factors, banded by size and interpolated on duration."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from math import lcm

from capcode.numeric.exact import ZERO, Fraction


class Axis:
    """Sorted edges, searched as integers: comparing fractions costs several times as much."""

    def __init__(self, edges: Sequence[Fraction]) -> None:
        self.edges = tuple(edges)
        self.scale = lcm(*(edge.denominator for edge in edges))
        self.scaled = [int(edge * self.scale) for edge in edges]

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
        edges = self.hours.edges
        return [
            [_line(row[0], ZERO)]
            + [
                _line(f0 - slope * h0, slope)
                for (h0, f0), (h1, f1) in pairwise(zip(edges, row, strict=True))
                for slope in [(f1 - f0) / (h1 - h0)]
            ]
            for row in self.factors
        ]


def _line(at_zero: Fraction, slope: Fraction) -> tuple[int, int, int]:
    scale = lcm(at_zero.denominator, slope.denominator)
    return int(at_zero * scale), int(slope * scale), scale
