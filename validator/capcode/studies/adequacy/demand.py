"""Demand for the adequacy model: whole days at one regular step."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from capcode import limits
from capcode.errors import CapcodeError, Location, counted
from capcode.files.reading import Log
from capcode.inputs.opening.sources import Source
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field
from capcode.studies.adequacy.resampling import STEPS, RegularSteps
from capcode.studies.series.reading import MINUTES_A_DAY, TIME_FIELDS, Integers, Series, read_series
from capcode.studies.series.screening import Treatment
from capcode.studies.series.settlement import INDICATOR, PERIOD_MINUTES, slots_of

DEMAND = Field(
    unit="MW", aliases=["nd", "load", "system demand", "actual demand"], blank_words=["n/e"]
)
_FIELDS = TIME_FIELDS | INDICATOR | {
    "hour": Field(unit="h", aliases=["hour ending", "hour beginning"]),
    "demand_mw": DEMAND,
    "wind_mw": Field(unit="MW", aliases=["wind generation", "actual wind"]),
}  # fmt: skip
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True, eq=False)
class Demand:
    demand_mw: Floats
    """Days by periods."""
    wind_mw: Floats | None
    step_h: float
    first_day: date | None
    years: float
    location: Location
    skipped: Sequence[int] = ()
    """Leap days and whole years that the files leave out, counted from the first day."""


def read_demand(
    sources: Sequence[Source], zone: str, treatment: Treatment, *, wind: bool = False
) -> Demand:
    if not sources:
        raise CapcodeError("there is no demand", "Name a file of it, and do not skip it.")
    values = ["demand_mw", "wind_mw"]
    found = [s for source in sources for s in read_series(source, _FIELDS, values, guess=True)]
    log, location = sources[0].log, Location(sources[0].name)
    if not any("demand_mw" in series for series in found):
        remedy = "Give a file of demand, with this one beside it for --net-of-wind."
        raise CapcodeError("this file holds wind, and no demand", remedy, location)
    for series in [series for series in found if "demand_mw" not in series and not wind]:
        found.remove(series)
        series.leave_out("wind, which is used only with --net-of-wind", series.sheet.locate())
    if wind and not any("wind_mw" in series for series in found):
        remedy = "Add the column, or do not ask for demand net of wind."
        raise CapcodeError("there is no wind_mw column", remedy, found[0].sheet.locate(1))
    times = [_times(series, zone) for series in found]
    dated = all(is_dated for _, is_dated in times)
    if not dated and len(found) > 1:
        remedy = "Give each a timestamp column, or join them into one file."
        raise CapcodeError(
            "several demand files have no dates to put them in order", remedy, location
        )
    offsets = np.concatenate([_offsets(series, treatment) for series in found])
    minutes = np.concatenate([minutes for minutes, _ in times]) + np.nan_to_num(offsets).astype(
        np.int64
    )
    columns = {
        name: np.concatenate([s.arrays.get(name, np.full(len(s.lines), np.nan)) for s in found])
        for name in values[: 1 + wind]
    }
    rows = [(series, row) for series in found for row in range(len(series.lines))]
    if len(read := minutes[(minutes >= 0) & ~np.isnan(columns["demand_mw"])]):
        ends = (minutes >= 0) & ((minutes < read.min()) | (minutes > read.max()))
        for series, count in Counter(rows[index][0] for index in np.flatnonzero(ends)).items():
            message = f"{counted(count, 'row')} with no demand left out at the ends"
            log.note(message, Location(series.sheet.file))
        minutes[ends] = -1
        _drop_rows_between_steps(minutes, read, log, location)
    regular = RegularSteps(
        minutes,
        dated,
        lambda index: rows[index][0].locate(rows[index][1]),
        log,
        location,
        treatment,
        offsets,
    )
    filled = {name: regular.fill(name, column) for name, column in columns.items()}
    for column in filled.values():
        limits.SYSTEM_MW.enforce(float(np.abs(column).max()), location)
    demand = filled["demand_mw"]
    if demand.max() <= 0:
        raise CapcodeError("demand is never above zero", "Check the column.", location)
    first = date.fromordinal(regular.start // MINUTES_A_DAY) if dated else None
    years = _years(demand.size * regular.step / MINUTES_A_DAY, treatment, log, location)
    return Demand(
        demand, filled.get("wind_mw"), regular.step / 60, first, years, location, regular.skipped
    )


def _drop_rows_between_steps(minutes: Integers, read: Integers, log: Log, at: Location) -> None:
    """Leave out the blank rows of a file whose rows are closer together than its readings."""
    step = int(np.gcd.reduce(read - read.min()))
    between = (minutes >= 0) & ((minutes - read.min()) % max(step, 1) != 0)
    if step in STEPS and between.any():
        rows = counted(int(between.sum()), "blank row")
        log.note(f"demand is given every {step} minutes, so {rows} in between were left out", at)
        minutes[between] = -1


def _offsets(series: Series, treatment: Treatment) -> Floats:
    """What takes each time from UTC to its local clock, since storage works by local days."""
    log, at = series.sheet.log, series.sheet.locate()
    if "timestamp" not in series or "settlement_date" in series:
        if treatment.zone:
            log.warn("the time zone has no effect: this file has no clock times", at)
        return np.full(len(series.lines), np.nan)
    offsets = series.offsets("timestamp", treatment.zone)
    if treatment.zone and np.isnan(offsets).all():
        log.warn(
            f"times have no offset, so were taken to be those of {treatment.zone.key} already", at
        )
    elif treatment.zone:
        log.note(f"days are those of {treatment.zone.key}", at)
    elif (offsets == 0).all() and treatment.for_factors:
        remedy = "Give the study the system's `time_zone:`, even if that is UTC."
        log.query("local-days", "times are in UTC, and storage works by local days", at, remedy)
    elif (offsets == 0).all():
        log.warn("times are in UTC, and so are the days; give --time-zone for local ones", at)
    elif not np.isnan(offsets).all():
        log.note("days are those of the file's own clock", at)
    return offsets


def _times(series: Series, zone: str) -> tuple[Integers, bool]:
    """Return each row's minute, or -1 to leave it out, and whether the minutes are dates."""
    if "settlement_date" in series and "settlement_period" in series:
        return np.maximum(slots_of(series, zone).astype(np.int64) * PERIOD_MINUTES, -1), True
    if "settlement_date" in series and "timestamp" in series:
        remedy = "Join them into one timestamp column, such as 2019-04-23 17:30."
        raise CapcodeError("date and time are in two columns", remedy, series.sheet.locate(1))
    if "settlement_date" in series and "hour" in series:
        return _by_date_and_hour(series), True
    for name in ("timestamp", "settlement_date"):
        if name in series:
            return series.minutes(name), True
    if "hour" in series:
        hours = series.filled_in("hour")
        limits.SERIES_ROWS.enforce(float(hours.max() - hours.min()), series.sheet.locate())
        return np.rint((hours - hours.min()) * 60).astype(np.int64), False
    count = len(series.lines)
    steps = [step for step in STEPS if 364 <= count * step / MINUTES_A_DAY <= 366]
    if not steps:
        remedy = "Add a timestamp column, or an hour column that counts 1, 2, 3."
        raise CapcodeError("the demand has no times", remedy, series.sheet.locate(1))
    series.sheet.log.note(
        f"with no times, read as one year in steps of {steps[0]} minutes", series.sheet.locate()
    )
    return np.arange(count) * steps[0], False


def _by_date_and_hour(series: Series) -> Integers:
    days = series.minutes("settlement_date")
    if (days % MINUTES_A_DAY).any():  # the dates have their own times
        return days
    clock = np.rint(series.filled_in("hour") * 60).astype(np.int64)
    first = int(clock.min())
    if (outside := (clock < 0) | (clock > MINUTES_A_DAY) | (clock >= first + MINUTES_A_DAY)).any():
        remedy = "Number a day's hours from 0 to 23 or from 1 to 24, or give a timestamp column."
        location = series.locate(outside.argmax(), "hour")
        raise CapcodeError("this hour is not within its day", remedy, location)
    if clock.max() < MINUTES_A_DAY:
        return days + clock
    series.sheet.log.note("each hour was taken as the end of its period", series.sheet.locate())
    return days + clock - first


def _years(days: float, treatment: Treatment, log: Log, location: Location) -> float:
    years = days / _DAYS_A_YEAR
    if round(years) and abs(years / round(years) - 1) < 0.01:
        return round(years)
    span = "1 day" if days == 1 else f"{days:g} days"
    taken = "a year in which no other day has any risk" if years < 1 else f"{years:.2f} years"
    said = f"the demand covers {span}, not whole years, and was taken as {taken}"
    if treatment.for_factors:
        log.query("whole-years", said, location, "Give whole years of demand.")
    else:
        log.warn(said, location)
    return max(years, 1)
