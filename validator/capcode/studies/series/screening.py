"""Finds false readings in demand and wind, and the hours at which clocks really go back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from capcode.errors import CapcodeError, Location, counted
from capcode.files.reading import Log
from capcode.numeric.outages import Floats
from capcode.rulebook.packs import convention

Outliers = Literal["refuse", "keep", "fill"]
Marks = NDArray[np.bool_]
CHOOSE = "choose --outliers fill or --outliers keep (in a study, `outliers:`)"
FATES = {
    "fill": "Taken as gaps, as asked",
    "keep": "Kept, as asked",
    "refuse": "Kept, being far below the peak",
}


@dataclass(frozen=True)
class Treatment:
    """What the user has chosen to do about a series' faults."""

    zone: ZoneInfo | None = None
    fill_gaps_h: float | None = None
    outliers: Outliers = "refuse"
    for_factors: bool = False
    """Whether factors will rest on the series, which then needs whole years of local days."""


Describe = Callable[[int], tuple[str, Location]]
"""The time of a reading, and its row."""


def screen_demand(
    values: Floats, step: int, choice: Outliers, describe: Describe, log: Log
) -> None:
    """Turns into gaps the readings that are not to be believed."""
    _drop_zeros("demand", values, values <= 0, choice, describe, log)
    odd = _spikes(values, step) | _apart(values, step)
    _settle("demand", values, odd, choice, describe, log)


def screen_wind(values: Floats, step: int, choice: Outliers, describe: Describe, log: Log) -> None:
    """Wind may leap, and may be zero for a while."""
    run = np.ones(int(convention("calm_h")) * 60 // step)
    if len(values) > len(run):
        calm = np.convolve(np.convolve(values == 0, run, "valid") == len(run), run) > 0
        _drop_zeros("wind", values, calm, choice, describe, log)
    below = -values > np.nanmax(values, initial=0) * float(convention("wind_draw_share"))
    _settle("wind", values, _apart(values, step) | below, choice, describe, log)


def screen_peaks(values: Floats, step: int, choice: Outliers, describe: Describe, log: Log) -> None:
    """Screen demand that only ranks days, where a spike sets no scale."""
    _drop_zeros("demand", values, values <= 0, choice, describe, log)
    _settle("demand", values, _apart(values, step), choice, describe, log)


def _drop_zeros(
    name: str, values: Floats, zeros: Marks, choice: Outliers, describe: Describe, log: Log
) -> None:
    if 0 < (count := int(zeros.sum())) < (~np.isnan(values)).sum():
        when, at = describe(int(zeros.argmax()))
        fate = "kept, as asked" if choice == "keep" else "taken as gaps"
        log.warn(f"{name}: {counted(count, 'reading')} of zero or less {fate}, from {when}", at)
        values[zeros] = values[zeros] if choice == "keep" else np.nan


def _spikes(values: Floats, step: int) -> Marks:
    odd, half = np.zeros(len(values), bool), int(convention("spike_window_h")) * 60 // step
    if len(present := np.flatnonzero(~np.isnan(values))) > 2 * half:
        read, ratio = values[present], float(convention("spike_ratio"))
        usual = np.median(sliding_window_view(np.pad(read, half, "reflect"), 2 * half + 1), axis=1)
        day = 24 * 60 // step  # what comes at that time every day is a pattern
        padded = np.pad(values, day, constant_values=np.nan)
        daily = np.fmin(padded[present], padded[present + 2 * day])
        odd[present] = (usual > 0) & (read > ratio * usual) & (read > ratio * daily)
    return odd


def _apart(values: Floats, step: int) -> Marks:
    """Measured levels shade into each other."""
    levels = np.unique(values[values > 0])
    upper = (
        levels[len(levels) // 2 :]
        if len(levels) >= int(convention("measured_levels"))
        else levels[:0]
    )
    beyond = upper[1:][upper[1:] > float(convention("apart_ratio")) * upper[:-1]]
    odd: Marks = values >= beyond.min(initial=np.inf)
    day = 24 * 60 // step
    on_most_days = len(np.unique(np.flatnonzero(odd) // day)) > len(values) / day / 2
    return odd & (not on_most_days)


def _settle(
    name: str, values: Floats, odd: Marks, choice: Outliers, describe: Describe, log: Log
) -> None:
    if not odd.any():
        return
    first = [(values[place], *describe(int(place))) for place in np.flatnonzero(odd)[:5]]
    named = ", ".join(f"{value:g} MW at {when} (line {at.line})" for value, when, at in first)
    count = int(odd.sum())
    said = f"{name} has {counted(count, 'reading')} far from the rest: {named}"
    if count > 5:
        said += f" and {count - 5:,} more"
    peak = np.nanmax(values[~odd], initial=0)
    matters = np.abs(values[odd]).max() >= float(convention("spike_matters_share")) * peak
    if choice == "refuse" and (matters or name == "wind"):
        raise CapcodeError(said, f"Mend them, or {CHOOSE}.", first[0][2])
    log.warn(f"{said}. {FATES[choice]}", first[0][2])
    values[odd] = np.nan if choice == "fill" else values[odd]


def clocks_go_back(
    moment: datetime, zones: Sequence[ZoneInfo], has: Callable[[datetime], bool]
) -> bool:
    """Say whether the clocks go back then, in a zone whose lost spring hour the file lacks too.

    A time may end its hour.
    """

    def shift(time: datetime, zone: ZoneInfo) -> timedelta:
        first, second = (time.replace(tzinfo=zone, fold=fold).utcoffset() for fold in (0, 1))
        return (first or timedelta()) - (second or timedelta())

    for zone in zones:
        for late in (timedelta(), timedelta(hours=1)):
            if shift(moment - late, zone) > timedelta():
                hours = (datetime(moment.year, 1, 1) + timedelta(hours=n) for n in range(366 * 24))
                lost = (hour + late for hour in hours if shift(hour, zone) < timedelta())
                if len(zones) == 1 or not any(map(has, lost)):
                    return True
    return False
