"""A chart that colours a grid."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from capcode.reports.documents.blocks import Chart


@dataclass
class HeatMap(Chart):
    """A map whose series are verdicts and whose points are ((column, row), value).

    NaN is no value.
    """

    x_ticks: Sequence[str]
    y_ticks: Sequence[str]
    scale: str
    texts: dict[tuple[int, int], str]
    diverging: bool = False
    categories: Sequence[str] = ()
    """The meanings of the values 0, 1, 2 and so on, for a figure that is not a number."""
    downwards: bool = False
    notes: dict[tuple[int, int], str] = field(default_factory=dict)
    """A second line for each cell, which only a table has room for."""
