"""Demand for the adequacy model: whole days at one regular step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from capcode import limits
from capcode.errors import CapcodeError, Location, counted, some
from capcode.files.reading import Log
from capcode.inputs.series import MINUTES_A_DAY, TIME_FIELDS, Integers, Series, read_series
from capcode.inputs.sources import Source
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field
from capcode.rulebook.packs import convention
from capcode.studies.adequacy.screening import Treatment, clocks_go_back, screen
from capcode.studies.settlement import INDICATOR, PERIOD_MINUTES, slots_of

DEMAND = Field(unit="MW", aliases=["nd", "load", "system demand", "actual demand"])
_FIELDS = TIME_FIELDS | INDICATOR | {
    "hour": Field(),
    "demand_mw": DEMAND,
    "wind_mw": Field(unit="MW", aliases=["wind generation", "actual wind"]),
}  # fmt: skip
_STEPS = (5, 10, 15, 30, 60)
_OR_INTERPOLATE = "Or interpolate with --fill-gaps HOURS (in a study, `fill_gaps:`)."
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
    """Leap days that the files leave out, counted from the first day."""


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
    if len(read := minutes[(minutes >= 0) & ~np.isnan(columns["demand_mw"])]):
        ends = (minutes >= 0) & ((minutes < read.min()) | (minutes > read.max()))
        if ends.any():
            log.note(
                f"{counted(int(ends.sum()), 'row')} with no demand left out at the ends", location
            )
            minutes[ends] = -1
    rows = [(series, row) for series in found for row in range(len(series.lines))]
    grid = _Grid(
        minutes,
        dated,
        lambda index: rows[index][0].locate(rows[index][1]),
        log,
        location,
        treatment,
        offsets,
    )
    filled = {name: grid.fill(name, column) for name, column in columns.items()}
    for column in filled.values():
        limits.SYSTEM_MW.enforce(float(np.abs(column).max()), location)
    demand = filled["demand_mw"]
    if demand.max() <= 0:
        raise CapcodeError("demand is never above zero", "Check the column.", location)
    first = date.fromordinal(grid.start // MINUTES_A_DAY) if dated else None
    years = _years(demand.size * grid.step / MINUTES_A_DAY, log, location)
    return Demand(
        demand, filled.get("wind_mw"), grid.step / 60, first, years, location, grid.skipped
    )


def _offsets(series: Series, treatment: Treatment) -> Floats:
    """What takes each time from UTC to its local clock, since storage works by local days."""
    if "timestamp" not in series or "settlement_date" in series:
        return np.full(len(series.lines), np.nan)
    offsets, at = series.offsets("timestamp", treatment.zone), series.sheet.locate()
    if treatment.zone:
        series.sheet.log.note(f"days are those of {treatment.zone.key}", at)
    elif (offsets == 0).all():
        series.sheet.log.warn(
            "times are in UTC, and so are the days; give --time-zone for local ones", at
        )
    elif not np.isnan(offsets).all():
        series.sheet.log.note("days are those of the file's own clock", at)
    return offsets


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
        treatment: Treatment,
        offsets: Floats,
    ) -> None:
        self.treatment, self.offsets, self.skipped = treatment, offsets, list[int]()
        self.dated, self.locate, self.log, self.at = dated, locate, log, at
        distinct = np.unique(minutes[minutes >= 0])
        steps, counts = np.unique(np.diff(distinct), return_counts=True)
        self.step = step = int(steps[counts.argmax()]) if len(steps) else 0
        if step not in _STEPS:
            remedy = "Give demand every 15, 30 or 60 minutes."
            raise CapcodeError(f"the usual step between rows is {step} minutes", remedy, at)
        for other in (other for other in _STEPS if other != step and len(distinct) > 12):
            if (runs := sliding_window_view(np.diff(distinct) == other, 12).all(axis=1)).any():
                cause = f"the step changes: it is {other} minutes here, and {step} elsewhere"
                row = int((minutes == distinct[runs.argmax()]).argmax())
                raise CapcodeError(cause, "Give all the demand at one step.", locate(row))
        if (odd := (minutes >= 0) & (minutes % step != 0)).any():
            cause = f"this time is off the {step}-minute step of the other rows"
            raise CapcodeError(cause, "Give all the demand at one step.", locate(int(odd.argmax())))
        first, end = int(distinct[0]), int(distinct[-1]) + step
        whole_days = (end - first) % MINUTES_A_DAY == 0
        if first % MINUTES_A_DAY == step and whole_days and np.isnan(offsets).all():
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
            if len(both) > 2 or not self._clocks_go_back(place, values):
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
        if name == "demand_mw":
            row_of = np.zeros(size, np.int64)
            row_of[places] = rows
            screen(
                values,
                self.step,
                self.treatment.outliers,
                lambda p: (self.when(p), self.locate(row_of[p])),
                self.log,
            )
        days = values.reshape(-1, min(size, MINUTES_A_DAY // self.step))
        if name == "demand_mw" and self.dated:
            empty = np.flatnonzero(np.isnan(days).all(axis=1))
            self.skipped = [int(d) for d in empty if "-02-29" in self.when(int(d) * days.shape[1])]
            if self.skipped:
                self.log.note("29 February is not in the demand, and was left out", self.at)
        days[self.skipped] = 0
        return np.delete(self._bridge(name, values).reshape(days.shape), self.skipped, axis=0)

    def _clocks_go_back(self, place: int, values: Floats) -> bool:
        offsets = self.offsets[self.rows[self.places == place]]
        if not self.dated or not np.isnan(offsets).all():
            return len(set(offsets)) > 1 and self.dated

        def has(moment: datetime) -> bool:
            at = (moment - _moment(self.start)) // timedelta(minutes=self.step)
            return 0 <= at < len(values) and bool(values[at] > 0)

        named = self.treatment.zone
        zones = [named] if named else [ZoneInfo(name) for name in convention("clock_zones").split()]
        return clocks_go_back(_moment(self.start + int(place) * self.step), zones, has)

    def _lost_hour(self, gap: Integers) -> int:
        """Its periods, if the offsets show that clocks went forward in this gap."""
        around = self.offsets[self.rows[np.isin(self.places, [gap[0] - 1, gap[-1] + 1])]]
        return len(gap) * bool(len(around) and around.max() > around.min())

    def _bridge(self, name: str, values: Floats) -> Floats:
        """A few short gaps, such as the hour lost when clocks go forward, are interpolated."""
        missing = np.flatnonzero(np.isnan(values))
        if not len(missing):
            return values
        runs = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
        longest = max(runs, key=len)
        asked = self.treatment.fill_gaps_h
        too_long = len(longest) * self.step / 60 > (
            float(convention("longest_gap_h")) if asked is None else asked
        )
        too_many = len(missing) > max(
            float(convention("most_filled_share")) * len(values), self._lost_hour(longest)
        )
        if too_long or len(missing) == len(values) or (asked is None and too_many):
            cause = (
                f"{name} has {counted(len(runs), 'gap')}, "
                f"{counted(len(missing), 'period')} in all; "
                f"the longest runs from {self.when(longest[0])} to {self.when(longest[-1])}"
            )
            before = self.rows[self.places == longest[0] - 1]
            location = self.locate(int(before[0])) if len(before) else self.at
            raise CapcodeError(
                cause,
                "Fill the gaps: a missing peak would understate the risk. " + _OR_INTERPOLATE,
                location,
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
