"""False readings in demand, and the hours at which clocks really go back."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal
from zoneinfo import ZoneInfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from capcode.errors import CapcodeError, Location, counted, some
from capcode.files.reading import Log
from capcode.numeric.outages import Floats
from capcode.rulebook.packs import convention

Outliers = Literal["refuse", "keep", "fill"]
_AROUND_MINUTES = 180


@dataclass(frozen=True)
class Treatment:
    """What the user has chosen to do about a series' faults."""

    zone: ZoneInfo | None = None
    fill_gaps_h: float | None = None
    outliers: Outliers = "refuse"


def screen(
    values: Floats,
    step: int,
    choice: Outliers,
    describe: Callable[[int], tuple[str, Location]],
    log: Log,
) -> None:
    """Turns into gaps the readings that are not to be believed."""
    if len(zeros := np.flatnonzero(values <= 0)) and len(zeros) < (~np.isnan(values)).sum():
        when, at = describe(zeros[0])
        fate = "kept, as asked" if choice == "keep" else "taken as gaps"
        log.warn(f"{counted(len(zeros), 'reading')} of zero or less {fate}, from {when}", at)
        values[zeros] = values[zeros] if choice == "keep" else np.nan
    present, half = np.flatnonzero(~np.isnan(values)), _AROUND_MINUTES // step
    if len(present) <= 2 * half:
        return
    read = values[present]
    usual = np.median(sliding_window_view(np.pad(read, half, "reflect"), 2 * half + 1), axis=1)
    odd = (usual > 0) & (read > float(convention("spike_ratio")) * usual)
    day = 24 * 60 // step  # what comes at that time every day is a pattern
    padded = np.pad(values, day, constant_values=np.nan)
    odd &= read > float(convention("spike_ratio")) * np.fmin(
        padded[present], padded[present + 2 * day]
    )
    if not odd.any():
        return
    named = some(
        (
            f"{values[p]:g} MW at {describe(p)[0]} (line {describe(p)[1].line})"
            for p in present[odd][:6]
        ),
        5,
    )
    said = f"{counted(int(odd.sum()), 'reading')} far above the hours around: {named}"
    at = describe(present[odd][0])[1]
    if (
        choice == "refuse"
        and read[odd].max() >= float(convention("spike_matters_share")) * read[~odd].max()
    ):
        remedy = (
            "Mend them, or choose --outliers fill or --outliers keep (in a study, `outliers:`)."
        )
        raise CapcodeError(f"demand has {said}", remedy, at)
    fates = {
        "fill": "Taken as gaps, as asked",
        "keep": "Kept, as asked",
        "refuse": "Kept, being far below the peak",
    }
    log.warn(f"{said}. {fates[choice]}", at)
    values[present[odd]] = np.nan if choice == "fill" else read[odd]


def clocks_go_back(
    moment: datetime, zones: Sequence[ZoneInfo], has: Callable[[datetime], bool]
) -> bool:
    """In a zone whose lost hour, in spring, the file lacks too. A time may end its hour."""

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
