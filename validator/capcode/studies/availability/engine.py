"""Statistics of demand, prices and meter data, as the functions that a study's rules call."""

import calendar
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

import numpy as np

from capcode.errors import Notice
from capcode.files.dates import MONTHS, WEEKDAYS
from capcode.language.values import known, undefined
from capcode.numeric import availability
from capcode.numeric.exact import Fraction
from capcode.numeric.outages import Floats
from capcode.studies.series.settlement import Readings, day_start

_SEASON_STARTS = 7  # July, so that a season holds one whole northern winter
Names = tuple[str, ...]


def season_of(day: date) -> str:
    year = day.year - (day.month < _SEASON_STARTS)
    return f"{year}/{(year + 1) % 100:02}"


@cache
def _months(season: str, months: Names) -> list[range]:
    """The days, as ordinals, of each month."""
    if not (season[:4].isdigit() and "1900" <= season[:4] < "2201" and {*months} <= {*MONTHS}):
        raise undefined("a season is written as 2021/22, and months by their full names")
    found = []
    for month in sorted({MONTHS.index(name) + 1 for name in months}):
        year = int(season[:4]) + (month < _SEASON_STARTS)
        first = date(year, month, 1).toordinal()
        found.append(range(first, first + calendar.monthrange(year, month)[1]))
    return sorted(found, key=lambda days: days.start)


@dataclass(eq=False)
class AvailabilityEngine:
    zone: str
    series: Mapping[str, Readings]
    meters: Mapping[str, Readings]
    ids: Sequence[str]
    listed: Sequence[date]
    absent_is_zero: bool
    notices: Sequence[Notice] = ()

    def __post_init__(self) -> None:
        self._units = {name: index for index, name in enumerate(self.ids)}
        self._functions: dict[str, Callable[..., Any]] = {}

    def function(self, name: str) -> Callable[..., Any]:
        run = self._functions.setdefault(name, cache(getattr(self, name)))
        return lambda *arguments: run(*map(known, arguments))

    def catch_up(self) -> bool:
        return False

    def days_in(self, season: str, months: Names) -> Fraction:
        return Fraction(sum(map(len, _months(season, months))))

    def periods_in(self, season: str, months: Names) -> Fraction:
        return Fraction(sum(end - start for start, end in map(self._span, _months(season, months))))

    def days_uncovered(self, series: str, season: str, months: Names) -> Fraction:
        return Fraction(int(np.isnan(self._peaks(series, season, months)[1]).sum()))

    def top_days(
        self,
        series: str,
        season: str,
        months: Names,
        share: Fraction,
        window: Names,
        weekdays: Names,
    ) -> Names:
        days, peaks = self._peaks(series, season, months)
        top = availability.in_top_share(peaks, _share(share))
        return tuple(
            day.isoformat()
            for day, chosen in zip(days, top, strict=True)
            if chosen and MONTHS[day.month - 1] in window and WEEKDAYS[day.weekday()] in weekdays
        )

    def listed_days(self, season: str) -> Names:
        return tuple(day.isoformat() for day in self.listed if season_of(day) == season)

    def periods_read(self, unit: str, quantity: str, season: str, months: Names) -> Fraction:
        readings = self._season(unit, quantity, season, months, np.nan)
        return Fraction(int((~np.isnan(readings)).sum()))

    def unit_percentile(
        self, unit: str, quantity: str, season: str, months: Names, share: Fraction
    ) -> Fraction:
        readings = self._season(unit, quantity, season, months, self._absent)
        return _or_undefined(availability.percentile(readings, _share(share)), unit, quantity)

    def unit_mean(self, unit: str, quantity: str, *window: Any) -> Fraction:
        return _or_undefined(
            availability.mean(self._window(unit, quantity, *window)), unit, quantity
        )

    def days_read(self, *window: Any) -> Fraction:
        return Fraction(availability.days_read(self._window(*window)))

    def periods_unread(self, *window: Any) -> Fraction:
        return Fraction(int(np.isnan(self._window(*window)).sum()))

    def days_running(self, *window: Any) -> Fraction:
        return Fraction(availability.days_running(self._window(*window)))

    def days_idle(self, *window: Any) -> Fraction:
        return Fraction(availability.days_idle(self._window(*window)))

    @property
    def _absent(self) -> float:
        return 0.0 if self.absent_is_zero else np.nan

    def _span(self, days: range) -> tuple[int, int]:
        return day_start(days.start, self.zone), day_start(days.stop, self.zone)

    def _peaks(self, series: str, season: str, months: Names) -> tuple[list[date], Floats]:
        """A day with any gap has no peak."""
        days = [day for month in _months(season, months) for day in month]
        readings = self.series.get(series)
        spans = (self._span(range(day, day + 1)) for day in days)
        peaks = [readings.between(0, *span).max() if readings else np.nan for span in spans]
        return [date.fromordinal(day) for day in days], np.array(peaks)

    def _read(self, unit: str, quantity: str, start: int, end: int, absent: float) -> Floats:
        readings = self.meters.get(quantity.removesuffix("_mw"))
        if readings is None or unit not in self._units:
            return np.full(end - start, np.nan)
        return readings.between(self._units[unit], start, end, absent=absent)

    def _season(
        self, unit: str, quantity: str, season: str, months: Names, absent: float
    ) -> Floats:
        spans = map(self._span, _months(season, months))
        return np.concatenate(
            [np.empty(0), *(self._read(unit, quantity, *s, absent) for s in spans)]
        )

    def _window(
        self, unit: str, quantity: str, days: Names, first: Fraction, last: Fraction
    ) -> Floats:
        if not 1 <= first <= last <= 50:
            raise undefined("a window runs from one settlement period to the same or a later one")
        window = np.full((len(days), int(last) - int(first) + 1), np.nan)
        for row, text in zip(window, days, strict=True):
            try:
                day = date.fromisoformat(text).toordinal()
            except ValueError:
                raise undefined("days are written as 2021-12-01") from None
            start, end = self._span(range(day, day + 1))
            found = self._read(unit, quantity, start, end, self._absent)[int(first) - 1 : int(last)]
            row[: len(found)] = found
        return window


def _share(share: Fraction) -> Fraction:
    if not 0 <= share <= 1:
        raise undefined("a share runs from 0 to 1")
    return share


def _or_undefined(value: Fraction | None, unit: str, quantity: str) -> Fraction:
    if value is None:
        raise undefined(f"{unit} has no readings of {quantity}")
    return value
