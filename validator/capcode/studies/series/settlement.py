"""Half-hourly readings by settlement day and period, on days of 46, 48 or 50 periods."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from capcode import limits
from capcode.errors import CapcodeError, Location, counted, some
from capcode.files.cells import Unreadable, fold, loose_keys, tidy
from capcode.inputs.opening.sources import Source
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field
from capcode.rulebook.packs import convention
from capcode.studies.series import segments
from capcode.studies.series.reading import (
    MINUTES_A_DAY,
    TIME_FIELDS,
    Integers,
    Progress,
    Series,
    read_series,
)
from capcode.studies.series.screening import FATES, Outliers

PERIOD_MINUTES = 30
_UNIT_IDS = {
    "unit_id": Field(
        type="text",
        aliases=["unit", "station_id", "BM Unit ID", "BM Unit", "MPAN", "Export MPAN / MSID"],
    ),
    "other_id": Field(type="text", aliases=["NGC BM Unit ID", "National Grid BM Unit ID"]),
}
INDICATOR = {"forecast_actual_indicator": Field(type="text")}


@cache
def day_start(day: int, zone: str) -> int:
    """The slot, a half hour counted in UTC, with which a day (an ordinal) starts."""
    offset = ZoneInfo(zone).utcoffset(datetime.fromordinal(day))
    return (
        day * MINUTES_A_DAY - int(offset.total_seconds() if offset else 0) // 60
    ) // PERIOD_MINUTES


def day_of(slot: int, zone: str) -> int:
    day = slot * PERIOD_MINUTES // MINUTES_A_DAY
    return max(near for near in (day - 1, day, day + 1) if day_start(near, zone) <= slot)


def describe(slot: int, zone: str) -> str:
    day = day_of(slot, zone)
    return f"{date.fromordinal(day)} period {slot - day_start(day, zone) + 1}"


def slots_of(series: Series, zone: str) -> Integers:
    """Return each row's slot, or -1 for a forecast or a period that its day does not have."""
    if "settlement_date" in series and "settlement_period" in series:
        days = (series.minutes_by_code("settlement_date") // MINUTES_A_DAY).tolist()
        codes, periods = series.arrays["settlement_date"], series.filled_in("settlement_period")
        starts = np.array([day_start(day, zone) for day in days], np.int32)
        counts = np.array([day_start(day + 1, zone) for day in days], np.int32) - starts
        with np.errstate(invalid="ignore"):  # a huge period differs from what it is cast to
            whole = periods.astype(np.int32)
        wrong = (whole < 1) | (whole > counts.astype(np.int8)[codes]) | (whole != periods)
        slots: Integers = (starts - 1)[codes]
        slots += whole
        what = "a period that the day does not have"
    elif "timestamp" in series:
        slots, rest = np.divmod(series.minutes("timestamp"), PERIOD_MINUTES)
        wrong, what = rest != 0, "a time that does not start a half hour"
        if wrong.sum() > max(1, len(wrong) * float(convention("off_step_share"))):
            remedy = "Give one reading for each half hour, at its start."
            where = series.locate(wrong.argmax(), "timestamp")
            raise CapcodeError("the readings are not half-hourly", remedy, where)
    else:
        remedy = "Give settlement_date and settlement_period, or a timestamp in UTC."
        raise CapcodeError("the readings have no times", remedy, series.sheet.locate(1))
    if wrong.any():
        message = f"{counted(int(wrong.sum()), 'row')} left out for {what}"
        series.leave_out(message, series.locate(wrong.argmax()))
    slots[wrong] = -1
    for name in INDICATOR.keys() & series.positions:
        marked = [
            c for c, cell in enumerate(series.spellings[name]) if fold(cell) in ("f", "forecast")
        ]
        if (forecast := np.isin(series.arrays[name], marked)).any():
            message = f"{counted(int(forecast.sum()), 'forecast row')} left out"
            series.leave_out(message, series.locate(forecast.argmax(), name))
            slots[forecast] = -1
    return slots


def units_of(series: Series, ids: Sequence[str]) -> Integers:
    """Return each row's place in `ids`, or -1 for a unit that is not among them."""
    units = np.full(len(series.lines), -1, np.int32)
    if "unit_id" not in series:
        if len(ids) != 1:
            cause, remedy = "the readings do not say whose they are", "Add a unit_id column."
            raise CapcodeError(cause, remedy, series.sheet.locate(1))
        return units + 1
    slots = {name: place for place, name in enumerate(ids)}
    for column in ("other_id", "unit_id"):
        if column in series:
            known = [
                slots.get(_id(series, column, c), -1) for c in range(len(series.spellings[column]))
            ]
            matched = np.array(known, np.int32)[series.arrays[column]]
            np.copyto(units, matched, where=matched >= 0)
    if (unmatched := units < 0).any():
        codes = np.unique(series.arrays["unit_id"][unmatched])
        spelt = [str(series.spellings["unit_id"][code]) for code in codes]
        names = some(name or "(blank)" for name in spelt)
        rows = counted(int(unmatched.sum()), "row")
        message = f"{rows} left out for {counted(len(codes), 'unit')} not in the study: {names}"
        alike = set(loose_keys(ids)).intersection(loose_keys(map(tidy, spelt)))
        if alike:
            message += "; one differs from a unit of the study only in case or spacing"
        location = series.locate(unmatched.argmax(), "unit_id")
        series.account.weigh_other_units_readings(message, location, near_miss=bool(alike))
    return units


def _id(series: Series, column: str, code: int) -> str:
    try:
        return str(_UNIT_IDS[column].read(series.spellings[column][code]) or "")
    except Unreadable as error:
        rows = counted(int((series.arrays[column] == code).sum()), "row")
        series.leave_out(f"{rows} left out: {error}", series.first_with(column, code))
        return ""


@dataclass(frozen=True, eq=False)
class Readings:
    """Units by slots. NaN is a gap."""

    zone: str
    first_slot: int
    values: Floats
    disputed: Mapping[int, Sequence[int]]
    """The slots whose repeats disagree, by unit. They are gaps that are never taken as zero."""

    def between(self, unit: int, start: int, end: int, *, absent: float = np.nan) -> Floats:
        found = np.full(end - start, np.nan)
        low, high = max(start, self.first_slot), min(end, self.first_slot + self.values.shape[1])
        if low < high:
            inside = slice(low - self.first_slot, high - self.first_slot)
            found[low - start : high - start] = self.values[unit, inside]
        if not np.isnan(absent):
            found[np.isnan(found)] = absent
            found[[s - start for s in self.disputed.get(unit, ()) if start <= s < end]] = np.nan
        return found

    def days(self, unit: int | None = None) -> list[int]:
        """The days, as ordinals, on which the unit, or any unit, has a reading."""
        values = self.values if unit is None else self.values[unit : unit + 1]
        slots = np.flatnonzero(~np.isnan(values).all(axis=0)) + self.first_slot
        first = day_of(self.first_slot, self.zone)
        last = day_of(self.first_slot + self.values.shape[1], self.zone)
        starts = [day_start(day, self.zone) for day in range(first, last + 1)]
        return [first + int(i) - 1 for i in np.unique(np.searchsorted(starts, slots, "right"))]


@dataclass(frozen=True, eq=False)
class Part:
    series: Series
    units: Integers
    slots: Integers
    values: Floats


def gather(parts: Sequence[Part], ids: Sequence[str], zone: str) -> Readings | None:
    """Readings from any number of files, in any order. Repeats that disagree become gaps."""
    kept = [(p.units >= 0) & (p.slots >= 0) & ~np.isnan(p.values) for p in parts]

    def joined(of: Callable[[Part], NDArray[Any]]) -> NDArray[Any]:
        if len(parts) == 1 and kept[0].all():
            return of(parts[0])
        return np.concatenate([of(part)[rows] for part, rows in zip(parts, kept, strict=True)])

    def locate(index: int) -> Location:
        rows = [np.flatnonzero(each) for each in kept]
        ends = np.cumsum([len(each) for each in rows])
        at = int(np.searchsorted(ends, index, "right"))
        return parts[at].series.locate(rows[at][index - ends[at]])

    if not any(rows.any() for rows in kept):
        return None
    slots, values = joined(lambda part: part.slots), joined(lambda part: part.values)
    first, width = int(slots.min()), int(slots.max() - slots.min()) + 1
    if len(ids) * width > limits.METER_SLOTS.most:
        raise limits.METER_SLOTS.error(locate(int(slots.argmin())))
    places = joined(lambda part: part.units) * width
    places += slots - first
    table = np.full(len(ids) * width, np.nan)
    table[places] = values
    disputed: dict[int, list[int]] = {}
    if np.count_nonzero(~np.isnan(table)) < len(places):  # some reading is given twice
        log = parts[0].series.sheet.log
        differs = np.abs(table[places] - values) > 1e-9
        clashes = np.unique(places[differs])
        table[clashes] = np.nan
        for unit, slot in (divmod(int(place), width) for place in clashes):
            disputed.setdefault(unit, []).append(slot + first)
        if disputed:
            named = (
                f"{ids[u]} {describe(s, zone)}".strip() for u in disputed for s in disputed[u][:3]
            )
            message = f"{counted(len(clashes), 'period')} left out for repeats that disagree: "
            log.warn(message + some(named, 3), locate(int(differs.argmax())))
        if agreed := int((~np.isnan(table[places])).sum()) - int((~np.isnan(table)).sum()):
            said = f"{counted(agreed, 'identical repeat')} counted once"
            log.note(said, parts[0].series.sheet.locate())
    return Readings(zone, first, table.reshape(len(ids), width), disputed)


def read_meters(
    sources: Sequence[Source],
    quantities: Mapping[str, Sequence[str]],
    ids: Sequence[str],
    zone: str,
    progress: Progress | None,
    most_mw: Mapping[str, Sequence[float]] | None = None,
    outliers: Outliers = "refuse",
) -> dict[str, Readings]:
    """Read each quantity in MW. Under any alias it may be given as MW, or as MWh in the half hour.

    `most_mw` is what each unit can believably give of each quantity.
    """
    readings = {
        f"{name}_{unit.lower()}": Field(unit=unit, aliases=list(aliases))
        for name, aliases in quantities.items()
        for unit in ("MW", "MWh")
    }
    fields = TIME_FIELDS | _UNIT_IDS | INDICATOR | readings | segments.FIELDS
    found = []
    for source in sources:
        found += read_series(source, fields, [*readings], progress)
        source.close()
    parts: dict[str, list[Part]] = {quantity: [] for quantity in quantities}
    for series in found:
        units = units_of(series, ids)
        for quantity, most in (most_mw or {}).items():
            hours = {f"{quantity}_mw": 1, f"{quantity}_mwh": PERIOD_MINUTES / 60}
            hours |= {"end_level": 1} if f"{quantity}_mw" in series else {}
            for column in hours:
                if column in series:
                    _screen(series, column, units, np.array(most) * hours[column], outliers)
        if segments.FIELDS.keys() <= series.positions.keys() and "timestamp" in series:
            (column,) = (name for name in readings if name in series)
            slots, series.arrays[column] = segments.by_period(series, column, units, PERIOD_MINUTES)
        else:
            slots = slots_of(series, zone)
        for quantity in quantities:
            for column, scale in ((f"{quantity}_mw", 1), (f"{quantity}_mwh", 60 / PERIOD_MINUTES)):
                if column in series:
                    values = series.arrays[column]
                    mw = values if scale == 1 else values * scale
                    parts[quantity].append(Part(series, units, slots, mw))
    gathered = {quantity: gather(listed, ids, zone) for quantity, listed in parts.items()}
    return {quantity: readings for quantity, readings in gathered.items() if readings}


def _screen(series: Series, column: str, units: Integers, most: Floats, choice: Outliers) -> None:
    """`most` is each unit's limit. A row of no unit in the study has none."""
    values, least = series.arrays[column], most.min(initial=np.inf)
    large = np.flatnonzero((values > least) | (values < -least))
    rows = large[np.abs(values[large]) > np.append(most, np.inf)[units[large]]]
    if not len(rows):
        return
    named = some((f"{values[row]:g} at line {series.lines[row]}" for row in rows), 5)
    said = f"{counted(len(rows), 'reading')} beyond what the unit can give: {named}"
    if choice == "refuse":
        remedy = (
            "If it stands for a missing reading, leave the cell blank. Otherwise mend the unit's "
            "capacity, or give the study `outliers: keep` or `outliers: fill`."
        )
        raise CapcodeError(said, remedy, series.locate(rows[0], column))
    series.sheet.log.warn(f"{said}. {FATES[choice]}", series.locate(rows[0], column))
    if choice == "fill":
        values[rows] = np.nan
