"""A chart that colours a grid."""

from collections.abc import Sequence
from dataclasses import dataclass

from capcode.reports.documents.blocks import Chart


@dataclass
class HeatMap(Chart):
    """Each series is a verdict, and each point is ((column, row), value). NaN is no value."""

    x_ticks: Sequence[str]
    y_ticks: Sequence[str]
    scale: str
    texts: dict[tuple[int, int], str]
    diverging: bool = False
    categories: Sequence[str] = ()
    """For a figure that is not a number, what the values 0, 1, 2... stand for."""
    downwards: bool = False
