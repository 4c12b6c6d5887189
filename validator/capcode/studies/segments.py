"""Limits that are published as timed segments, weighted by time into half hours."""

import numpy as np

from capcode.errors import CapcodeError
from capcode.inputs.series import Integers, Series
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field

FIELDS = {"ends": Field(type="date"), "end_level": Field(unit="MW"), "sequence": Field()}


def by_period(
    series: Series, column: str, units: Integers, minutes: int
) -> tuple[Integers, Floats]:
    """Each row's slot, and on one row of each slot its mean. A later notification overrides."""
    starts, ends = series.minutes("timestamp"), series.minutes("ends")
    slots = starts // minutes
    if (wrong := (ends < starts) | (ends > (slots + 1) * minutes)).any():
        cause = "this segment does not lie within one settlement period"
        raise CapcodeError(cause, "Split it at the half hour.", series.locate(wrong.argmax()))
    first, last = series.filled_in(column), series.filled_in("end_level")
    levels: dict[tuple[int, int], tuple[int, Floats]] = {}
    for row in np.argsort(series.filled_in("sequence"), kind="stable"):
        _, level = levels.setdefault((units[row], slots[row]), (int(row), np.full(minutes, np.nan)))
        start, length = starts[row] % minutes, ends[row] - starts[row]
        along = (np.arange(length) + 0.5) / max(length, 1)
        level[start : start + length] = first[row] + (last[row] - first[row]) * along
    means = np.full(len(slots), np.nan)
    for place, level in levels.values():
        means[place] = level.mean()  # a period that is only partly covered stays a gap
    return slots, means
