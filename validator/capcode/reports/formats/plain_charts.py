"""A heat map as the cells of a table, for where matplotlib is not to be had.

Other charts are then left out, since the tables beside them have the same figures.
"""

from collections.abc import Iterator
from math import isnan
from typing import NamedTuple

from capcode.reports.documents.heat_map import HeatMap

_BLUE, _RED, _BLANK = 205, 8, "#e4e7ea"
_PALEST, _DARKEST = 97, 68  # percent of lightness, on all of which dark text can be read


class Shaded(NamedTuple):
    text: str
    colour: str
    note: str


def heat_rows(chart: HeatMap) -> Iterator[tuple[str, list[Shaded]]]:
    spots = {at: (level, name) for name, points in chart.series.items() for at, level in points}
    known = [level for level, _ in spots.values() if not isnan(level)]
    low = 0 if chart.diverging else min(known, default=0)
    span = max((abs(level - low) for level in known), default=0) or 1

    def shaded(at: tuple[int, int]) -> Shaded:
        level, verdict = spots[at]
        colour = _BLANK
        if not isnan(level):
            lightness = _PALEST - (_PALEST - _DARKEST) * abs(level - low) / span
            colour = f"hsl({_RED if level < low else _BLUE} 70% {lightness:.0f}%)"
        notes = (chart.notes.get(at), None if verdict == "pass" else verdict)
        return Shaded(chart.texts[at], colour, ", ".join(filter(None, notes)))

    for y, tick in enumerate(chart.y_ticks):
        yield tick, [shaded((x, y)) for x in range(len(chart.x_ticks))]
