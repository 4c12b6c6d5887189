"""Demand for the adequacy model: whole days at one regular step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np

from capcode import limits
from capcode.errors import CapcodeError, Location, counted, some
from capcode.files.reading import Log
from capcode.inputs.series import MINUTES_A_DAY, TIME_FIELDS, Integers, Series, read_series
from capcode.inputs.sources import Source
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field
from capcode.studies.settlement import INDICATOR, PERIOD_MINUTES, slots_of

DEMAND = Field(unit="MW", aliases=["nd", "load", "system demand", "actual demand"])
_FIELDS = TIME_FIELDS | INDICATOR | {
    "hour": Field(),
    "demand_mw": DEMAND,
    "wind_mw": Field(unit="MW", aliases=["wind generation", "actual wind"]),
}  # fmt: skip
_STEPS = (5, 10, 15, 30, 60)
_LONGEST_FILL_MINUTES = 60
_MOST_FILLED = 0.005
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


def read_demand(sources: Sequence[Source], zone: str, *, wind: bool = False) -> Demand:
    if not sources:
        raise CapcodeError("there is no demand", "Name a file of it, and do not skip it.")
    found = [
        s for source in sources for s in read_series(source, _FIELDS, ["demand_mw"], guess=True)
    ]
    log, location = sources[0].log, Location(sources[0].name)
    times = [_times(series, zone) for series in found]
    dated = all(is_dated for _, is_dated in times)
    if not dated and len(found) > 1:
        remedy = "Give each a timestamp column, or join them into one file."
        raise CapcodeError(
            "several demand files have no dates to put them in order", remedy, location
        )
    minutes = np.concatenate([minutes for minutes, _ in times])
    rows = [(series, row) for series in found for row in range(len(series.lines))]
    grid = _Grid(minutes, dated, lambda index: rows[index][0].locate(rows[index][1]), log, location)
    columns = {}
    for name in ("demand_mw", "wind_mw")[: 1 + wind]:
        for series in (series for series in found if name not in series):
            remedy = "Add the column, or do not ask for demand net of wind."
            raise CapcodeError(f"there is no {name} column", remedy, series.sheet.locate(1))
        values = np.concatenate([series.arrays[name] for series in found])
        limits.SYSTEM_MW.enforce(float(np.nanmax(np.abs(values), initial=0)), location)
        columns[name] = grid.fill(name, values)
    demand = columns["demand_mw"]
    if demand.max() <= 0:
        raise CapcodeError("demand is never above zero", "Check the column.", location)
    first = date.fromordinal(grid.start // MINUTES_A_DAY) if dated else None
    years = _years(demand.size * grid.step / MINUTES_A_DAY, log, location)
    return Demand(demand, columns.get("wind_mw"), grid.step / 60, first, years, location)


def _times(series: Series, zone: str) -> tuple[Integers, bool]:
    """Each row's minute, or -1 if it is to be left out, and whether the minutes are dates."""
    if "settlement_date" in series and "settlement_period" in series:
        return np.maximum(slots_of(series, zone) * PERIOD_MINUTES, -1), True
    if "settlement_date" in series and "timestamp" in series:
        remedy = "Join them into one timestamp column, such as 2019-04-23 17:30."
        raise CapcodeError("date and time are in two columns", remedy, series.sheet.locate(1))
    for name in ("timestamp", "settlement_date"):
        if name in series:
            return series.minutes(name), True
    if "hour" in series:
        hours = series.filled_in("hour")
        limits.SERIES_ROWS.enforce(float(hours.max() - hours.min()), series.sheet.locate())
        return np.rint((hours - hours.min()) * 60).astype(np.int64), False
    count = len(series.lines)
    steps = [step for step in _STEPS if 364 <= count * step / MINUTES_A_DAY <= 366]
    if not steps:
        remedy = "Add a timestamp column, or an hour column that counts 1, 2, 3."
        raise CapcodeError("the demand has no times", remedy, series.sheet.locate(1))
    series.sheet.log.note(
        f"with no times, read as one year in steps of {steps[0]} minutes", series.sheet.locate()
    )
    return np.arange(count) * steps[0], False


class _Grid:
    """Puts rows in order on a regular step, and says what it had to do."""

    def __init__(
        self,
        minutes: Integers,
        dated: bool,
        locate: Callable[[int], Location],
        log: Log,
        at: Location,
    ) -> None:
        self.dated, self.locate, self.log, self.at = dated, locate, log, at
        distinct = np.unique(minutes[minutes >= 0])
        steps, counts = np.unique(np.diff(distinct), return_counts=True)
        self.step = step = int(steps[counts.argmax()]) if len(steps) else 0
        if step not in _STEPS:
            remedy = "Give demand every 15, 30 or 60 minutes."
            raise CapcodeError(f"the usual step between rows is {step} minutes", remedy, at)
        if (odd := (minutes >= 0) & (minutes % step != 0)).any():
            cause = f"this time is off the {step}-minute step of the other rows"
            raise CapcodeError(cause, "Give all the demand at one step.", locate(int(odd.argmax())))
        first, end = int(distinct[0]), int(distinct[-1]) + step
        if first % MINUTES_A_DAY == step and (end - first) % MINUTES_A_DAY == 0:
            minutes, first, end = minutes - step, first - step, end - step  # times end the period
        self.start, self.end = first, end
        if end - first >= MINUTES_A_DAY:
            self.start, self.end = first + -first % MINUTES_A_DAY, end - end % MINUTES_A_DAY
        if self.start >= self.end:
            raise CapcodeError("the demand has no whole day", "Start it at midnight.", at)
        if dropped := (self.start - first + end - self.end) // step:
            log.warn(f"{counted(dropped, 'period')} left out at the ends, as parts of days", at)
        limits.SERIES_ROWS.enforce((self.end - self.start) // step, at)
        self.rows = np.flatnonzero((minutes >= self.start) & (minutes < self.end))
        self.places = (minutes[self.rows] - self.start) // step

    def when(self, place: int) -> str:
        minute = self.start + int(place) * self.step
        return f"{_moment(minute):%Y-%m-%d %H:%M}" if self.dated else f"hour {minute / 60 + 1:g}"

    def fill(self, name: str, column: Floats) -> Floats:
        known = ~np.isnan(column[self.rows])
        rows, places = self.rows[known], self.places[known]
        size = (self.end - self.start) // self.step
        values = np.full(size, np.nan)
        values[places] = column[rows]
        differs = np.abs(values[places] - column[rows]) > 1e-9
        clashes = np.unique(places[differs])
        for place in clashes:
            both = np.unique(column[rows[places == place]])
            if len(both) > 2 or not self._clocks_go_back(place):
                cause = f"{name} at {self.when(place)} is given as both {both[0]:g} and {both[1]:g}"
                raise CapcodeError(cause, "Keep one.", self.locate(rows[places == place][-1]))
            values[place] = both.mean()
        if len(clashes):
            times = some(map(self.when, clashes), 3)
            self.log.note(
                f"{name}: the hour repeated when clocks go back was averaged: {times}", self.at
            )
        if repeats := len(places) - len(np.unique(places)) - len(clashes):
            self.log.note(f"{name}: {counted(repeats, 'identical repeat')} counted once", self.at)
        return self._bridge(name, values).reshape(-1, min(size, MINUTES_A_DAY // self.step))

    def _clocks_go_back(self, place: int) -> bool:
        if not self.dated:
            return False
        moment = _moment(self.start + int(place) * self.step)
        return moment.weekday() == 6 and moment.month in (10, 11) and moment.hour in (1, 2)

    def _bridge(self, name: str, values: Floats) -> Floats:
        """A few short gaps, such as the hour lost when clocks go forward, are interpolated."""
        missing = np.flatnonzero(np.isnan(values))
        if not len(missing):
            return values
        runs = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
        longest = max(runs, key=len)
        if len(longest) * self.step > _LONGEST_FILL_MINUTES or len(missing) > _MOST_FILLED * len(
            values
        ):
            cause = (
                f"{name} has {counted(len(runs), 'gap')}, "
                f"{counted(len(missing), 'period')} in all; "
                f"the longest runs from {self.when(longest[0])} to {self.when(longest[-1])}"
            )
            before = self.rows[self.places == longest[0] - 1]
            location = self.locate(int(before[0])) if len(before) else self.at
            raise CapcodeError(
                cause, "Fill the gaps: a missing peak would understate the risk.", location
            )
        present = np.flatnonzero(~np.isnan(values))
        values[missing] = np.interp(missing, present, values[present])
        starts = some(self.when(run[0]) for run in runs)
        filled = f"{counted(len(missing), 'period')} in {counted(len(runs), 'short gap')}"
        self.log.warn(f"{name}: {filled} interpolated, from {starts}", self.at)
        return values


def _moment(minute: int) -> datetime:
    return datetime.fromordinal(minute // MINUTES_A_DAY) + timedelta(minutes=minute % MINUTES_A_DAY)


def _years(days: float, log: Log, location: Location) -> float:
    years = days / _DAYS_A_YEAR
    if round(years) and abs(years / round(years) - 1) < 0.01:
        return round(years)
    taken = "a year in which no other day has any risk" if years < 1 else f"{years:.2f} years"
    log.warn(
        f"the demand covers {days:g} days, not whole years, and was taken as {taken}", location
    )
    return max(years, 1)
