"""Readings put on one regular step, over whole days."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from functools import cached_property
from itertools import compress
from zoneinfo import ZoneInfo

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from capcode import limits
from capcode.errors import CapcodeError, Location, counted, some
from capcode.files.reading import Log
from capcode.numeric.outages import Floats
from capcode.rulebook.packs import convention
from capcode.studies.series.reading import MINUTES_A_DAY, Integers
from capcode.studies.series.screening import (
    Marks,
    Treatment,
    clocks_go_back,
    screen_demand,
    screen_wind,
)

STEPS = (5, 10, 15, 30, 60)
_KEEP_ONE = (
    "Keep one. If the file has several areas, pick one with --where; if clocks go back here, "
    "give --time-zone."
)
_OR_INTERPOLATE = "Or interpolate with --fill-gaps HOURS (in a study, `fill_gaps:`)."


class RegularSteps:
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
        if step not in STEPS:
            remedy = "Give demand every 5, 10, 15, 30 or 60 minutes."
            raise CapcodeError(f"the usual step between rows is {step} minutes", remedy, at)
        for other in STEPS:
            if other == step or len(distinct) <= 12:
                continue
            runs = sliding_window_view(np.diff(distinct) == other, 12).all(axis=1)
            if runs.any():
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
        dropped = Counter[Location]()
        for minute, span in ((first, self.start - first), (end - step, end - self.end)):
            dropped[Location(locate(int((minutes == minute).argmax())).file)] += span // step
        for file, count in (+dropped).items():
            log.warn(f"{counted(count, 'period')} left out at the ends, as parts of days", file)
        limits.SERIES_ROWS.enforce((self.end - self.start) // step, at)
        self.rows = np.flatnonzero((minutes >= self.start) & (minutes < self.end))
        self.periods = (minutes[self.rows] - self.start) // step

    def when(self, period: int) -> str:
        minute = self.start + int(period) * self.step
        return f"{_moment(minute):%Y-%m-%d %H:%M}" if self.dated else f"hour {minute / 60 + 1:g}"

    def _file_of(self, period: int) -> Location:
        """The file that has this period, or else the last period before it."""
        rows, periods = self._in_order
        before = max(int(np.searchsorted(periods, period, "right")) - 1, 0)
        return Location(self.locate(int(rows[before])).file)

    @cached_property
    def _in_order(self) -> tuple[Integers, Integers]:
        order = np.argsort(self.periods, kind="stable")
        return self.rows[order], self.periods[order]

    def _by_file(self, runs: Iterable[Integers]) -> dict[Location, list[Integers]]:
        """Runs of periods, under the file that each starts in, so that a notice names that file."""
        found: dict[Location, list[Integers]] = {}
        for run in runs:
            found.setdefault(self._file_of(run[0]), []).append(run)
        return found

    def fill(self, name: str, column: Floats) -> Floats:
        known = ~np.isnan(column[self.rows])
        rows, periods = self.rows[known], self.periods[known]
        size = (self.end - self.start) // self.step
        values = np.full(size, np.nan)
        values[periods] = column[rows]
        differs = np.abs(values[periods] - column[rows]) > 1e-9
        clashes = np.unique(periods[differs])
        for period in clashes:
            both = np.unique(column[rows[periods == period]])
            if len(both) > 2 or not self._clocks_go_back(period, values):
                cause = (
                    f"{name} at {self.when(period)} is given as both {both[0]:g} and {both[1]:g}"
                )
                raise CapcodeError(cause, _KEEP_ONE, self.locate(rows[periods == period][-1]))
            values[period] = both.mean()
        for file, runs in self._by_file(clashes[:, None]).items():
            times = some((self.when(run[0]) for run in runs), 3)
            self.log.note(
                f"{name}: the hour repeated when clocks go back was averaged: {times}", file
            )
        copies = np.bincount(periods, minlength=size) - 1
        copies[clashes] -= 1
        for file, runs in self._by_file(np.flatnonzero(copies > 0)[:, None]).items():
            repeats = counted(int(copies[np.concatenate(runs)].sum()), "identical repeat")
            self.log.note(f"{name}: {repeats} counted once", file)
        row_of, given = np.zeros(size, np.int64), ~np.isnan(values)
        row_of[periods] = rows
        days = values.reshape(-1, min(size, MINUTES_A_DAY // self.step))
        if name == "demand_mw" and self.dated:
            self._skip(np.flatnonzero(np.isnan(days).all(axis=1)), days.shape[1])
        (screen_demand if name == "demand_mw" else screen_wind)(
            values,
            self.step,
            self.treatment.outliers,
            lambda p: (self.when(p), self.locate(row_of[p])),
            self.log,
        )
        days[self.skipped] = 0
        self._bridge(name, values, given, row_of)
        return np.delete(days, self.skipped, axis=0)

    def _skip(self, empty: Integers, periods: int) -> None:
        if len(empty):
            for run in np.split(empty, np.flatnonzero(np.diff(empty) > 1) + 1):
                first, last = (self.when(int(day) * periods)[:10] for day in (run[0], run[-1]))
                file = self._file_of(int(run[0]) * periods)
                if len(run) >= int(convention("missing_year_days")):
                    self.log.note(
                        f"there is no demand from {first} to {last}, which was left out", file
                    )
                elif first == last and first.endswith("-02-29"):
                    self.log.note("29 February is not in the demand, and was left out", file)
                else:
                    continue
                self.skipped += map(int, run)

    def _clocks_go_back(self, period: int, values: Floats) -> bool:
        offsets = self.offsets[self.rows[self.periods == period]]
        if not self.dated or not np.isnan(offsets).all():
            return len(set(offsets)) > 1 and self.dated

        def has(moment: datetime) -> bool:
            at = (moment - _moment(self.start)) // timedelta(minutes=self.step)
            return 0 <= at < len(values) and bool(values[at] > 0)

        named = self.treatment.zone
        zones = [named] if named else [ZoneInfo(name) for name in convention("clock_zones").split()]
        return clocks_go_back(_moment(self.start + int(period) * self.step), zones, has)

    def _is_lost_hour(self, gap: Integers) -> bool:
        """Whether the offsets show that clocks went forward over this gap."""
        around = self.offsets[self.rows[np.isin(self.periods, [gap[0] - 1, gap[-1] + 1])]]
        return bool(len(around) and around.max() - around.min() == len(gap) * self.step)

    def _bridge(self, name: str, values: Floats, given: Marks, row_of: Integers) -> None:
        """Interpolates the gaps that may be. `given` marks what had a reading before screening."""
        missing = np.flatnonzero(np.isnan(values))
        if not len(missing):
            return
        runs = np.split(missing, np.flatnonzero(np.diff(missing) > 1) + 1)
        zoned = not np.isnan(self.offsets).all()
        lost = [zoned and len(run) * self.step == 60 and self._is_lost_hour(run) for run in runs]
        if gaps := [run for run, is_lost in zip(runs, lost, strict=True) if not is_lost]:
            self._allow(name, gaps, given, row_of)
            self._say_filled(name, gaps, values)
        for file in self._by_file(compress(runs, lost)):
            self.log.note(f"{name}: the hour lost when clocks go forward was interpolated", file)
        present = np.flatnonzero(~np.isnan(values))
        values[missing] = np.interp(missing, present, values[present])

    def _allow(self, name: str, gaps: Sequence[Integers], given: Marks, row_of: Integers) -> None:
        longest, count, asked = max(gaps, key=len), sum(map(len, gaps)), self.treatment.fill_gaps_h
        most_h = float(convention("longest_gap_h")) if asked is None else asked
        too_many = asked is None and count > float(convention("most_filled_share")) * len(given)
        if len(longest) * self.step / 60 > most_h or too_many or count == len(given):
            cause = (
                f"{name} has {counted(len(gaps), 'gap')}, {counted(count, 'period')} in all; "
                f"the longest runs from {self.when(longest[0])} to {self.when(longest[-1])}"
            )
            remedy = "Fill the gaps: a missing peak would misstate the risk. " + _OR_INTERPOLATE
            if given[longest[0]] and self.treatment.outliers == "refuse":
                remedy += " Its zeros count as missing, unless you choose --outliers keep."
            near = [
                period for period in (longest[0], longest[0] - 1) if period >= 0 and given[period]
            ]
            location = self.locate(row_of[near[0]]) if near else self._file_of(longest[0])
            raise CapcodeError(cause, remedy, location)

    def _say_filled(self, name: str, gaps: Sequence[Integers], values: Floats) -> None:
        """Report the gaps that are filled. One near the peak is queried, unless that was asked."""
        is_asked = self.treatment.fill_gaps_h is not None
        high = float(convention("spike_matters_share")) * np.nanmax(values)
        for file, own in self._by_file(gaps).items():
            starts = some(self.when(gap[0]) for gap in own)
            periods = counted(sum(map(len, own)), "period")
            filled = f"{periods} in {counted(len(own), 'gap' if is_asked else 'short gap')}"
            said = f"{name}: {filled} interpolated, from {starts}"
            beside = (values[max(gap[0] - 1, 0) : gap[-1] + 2] for gap in own)
            if name == "demand_mw" and not is_asked and any((b >= high).any() for b in beside):
                remedy = f"Fill the gaps, since one of them may hide a peak. {_OR_INTERPOLATE}"
                self.log.query("gap-near-peak", said, file, remedy)
            else:
                self.log.warn(said, file)


def _moment(minute: int) -> datetime:
    return datetime.fromordinal(minute // MINUTES_A_DAY) + timedelta(minutes=minute % MINUTES_A_DAY)
