"""Look-up in a table of factors, banded by size and interpolated on duration."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import lcm

from capcode.numeric.exact import ZERO, Fraction


class Axis:
    """Sorted edges, searched as integers: comparing fractions costs several times as much."""

    def __init__(self, edges: Sequence[Fraction]) -> None:
        self.edges = tuple(edges)
        self._scale = lcm(*(edge.denominator for edge in edges))
        self._scaled = [int(edge * self._scale) for edge in edges]

    def at_or_above(self, value: Fraction) -> int:
        """The index of the first edge that is not below `value`; past the end if there is none."""
        top, bottom = value.as_integer_ratio()
        return bisect_left(self._scaled, -(-top * self._scale // bottom))

    def at_or_below(self, value: Fraction) -> int:
        """The index of the last edge that is not above `value`; -1 if there is none."""
        top, bottom = value.as_integer_ratio()
        return bisect_right(self._scaled, top * self._scale // bottom) - 1


class Grid:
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
        edges, row = self.hours.edges, self.factors[band]
        left = self.hours.at_or_below(hours)
        if left < 0:
            return None
        if edges[left] == hours:
            return row[left]
        if left + 1 == len(edges):
            return None
        share = (hours - edges[left]) / (edges[left + 1] - edges[left])
        return row[left] + (row[left + 1] - row[left]) * share
