"""Limits that are published as timed segments, weighted by time into half hours."""

import numpy as np

from capcode.errors import CapcodeError, counted
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field
from capcode.studies.series.reading import Integers, Series

FIELDS = {"ends": Field(type="date"), "end_level": Field(unit="MW"), "sequence": Field()}


def by_period(
    series: Series, column: str, units: Integers, minutes: int
) -> tuple[Integers, Floats]:
    """Return each row's slot, and each slot's mean on one of its rows.

    A later notification overrides.
    """
    starts, ends = series.minutes("timestamp"), series.minutes("ends")
    slots = starts // minutes
    if (wrong := (ends < starts) | (ends > (slots + 1) * minutes)).any():
        cause = "this segment does not lie within one settlement period"
        raise CapcodeError(cause, "Split it at the half hour.", series.locate(wrong.argmax()))
    first, last = series.arrays[column], series.arrays["end_level"]
    sequence = series.filled_in("sequence")
    periods: dict[tuple[int, int], tuple[int, Floats, Floats]] = {}
    disputed = []
    for row in np.argsort(sequence, kind="stable"):
        empty = np.full((2, minutes), np.nan)
        _, level, since = periods.setdefault(
            (units[row], slots[row]), (int(row), empty[0], empty[1])
        )
        start, length = starts[row] % minutes, ends[row] - starts[row]
        span, along = slice(start, start + length), (np.arange(length) + 0.5) / max(length, 1)
        said = first[row] + (last[row] - first[row]) * along
        differs = (since[span] == sequence[row]) & ~np.isclose(level[span], said)
        level[span], since[span] = np.where(differs, np.nan, said), sequence[row]
        if differs.any() and units[row] >= 0:
            disputed.append(row)
    if disputed:
        message = f"{counted(len(disputed), 'segment')} left out for repeats that disagree"
        series.sheet.log.warn(message, series.locate(disputed[0]))
    means = np.full(len(slots), np.nan)
    for place, level, _ in periods.values():
        means[place] = level.mean()  # a period that is only partly covered stays a gap
    return slots, means
