"""A submission whose yearly totals of generation and demand come from half-hourly metering."""

from collections.abc import Mapping
from datetime import date
from math import fsum

import numpy as np

from capcode.errors import CapcodeError, counted
from capcode.evaluation.case import Case
from capcode.files.dates import MONTHS
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.keys import mark_keys
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records
from capcode.language.values import Gap, Value
from capcode.numeric.exact import Fraction, from_float, round_half_up
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind, MethodFile
from capcode.rulebook.packs import Pack, convention
from capcode.studies.files import MeteringStudy, Workers, read_study, sources
from capcode.studies.series.settlement import (
    PERIOD_MINUTES,
    Readings,
    day_start,
    describe,
    read_meters,
)

_QUANTITIES = {"generation": ["export"], "demand": ["import"], "output": ["net", "quantity"]}
_SIGNS = {"generation": 1, "demand": -1}


def load(
    source: Source, pack: Pack, method: MethodFile, kinds: Mapping[str, Kind], workers: Workers
) -> Case:
    study = read_study(MeteringStudy, source)
    name, kind = next(iter(kinds.items()))
    records = Records(kind.fields)
    for listed in sources(source, study.units, "units"):
        read_records(listed, records)
    mark_keys(records, name, kinds, None)
    rows = [records.row(row) for row in range(records.size)]
    ids = list(dict.fromkeys(row[kind.key[0]] for row in rows if kind.key[0] in row))
    files, zone = sources(source, study.metering, "metering"), convention("settlement_time_zone")
    meters = read_meters(files, _QUANTITIES, ids, zone, workers.progress)
    month = Field(type="text", choices={month: [] for month in MONTHS})
    starts = study.year_starts or method.options["year_starts"][0]
    first_month = (
        MONTHS.index(str(month.require("year_starts", starts, source.locate("year_starts")))) + 1
    )
    for index, row in enumerate(rows):
        for quantity in _SIGNS:
            field = method.options[quantity][0]
            if field in row:
                cause = f"{field} is stated, and would also come from the metering"
                raise CapcodeError(cause, "Remove one or the other.", records.locate(index, field))
            readings = meters.get(quantity) or meters.get("output")
            total: Value = Gap("missing", f"the metering has no readings for {field}")
            if readings and (unit := row.get(kind.key[0])) and readings.days(ids.index(unit)):
                year = _year(
                    readings.days(ids.index(unit)), row.get(method.options["year"][0]), first_month
                )
                sign = None if quantity in meters else _SIGNS[quantity]
                total, absent = _total(readings, ids.index(unit), year, sign, study.absent_is_zero)
                if absent:
                    message = f"{unit}: {counted(absent, 'period')} with no reading taken as zero"
                    source.log.note(message, records.locate(index))
            records.columns[field][index] = total
        if row.get(kind.key[0]) in ids:
            for field in method.options.get("peak", ()):
                read = np.concatenate(
                    [m.values[ids.index(row[kind.key[0]])] for m in meters.values()] or [[]]
                )
                if not np.isnan(read).all():
                    records.columns[field][index] = from_float(float(np.nanmax(np.abs(read))))
    return Case(kinds, {name: records}, source.log, study.method)


def _year(days: list[int], named: str | None, first_month: int) -> range:
    """Metering that spans exactly a year is that year. Otherwise the year is the one named."""
    first = date.fromordinal(days[0])
    year = int(named[:4]) if named and named[:4].isdigit() and "1900" < named[:4] < "2200" else None
    if days[-1] - days[0] + 1 in (365, 366) and year in (None, first.year):
        return range(days[0], days[-1] + 1)
    if year is None:
        year = first.year - (first.month < first_month)
        if days[-1] >= date(year + 1, first_month, 1).toordinal():
            return range(0)
    return range(date(year, first_month, 1).toordinal(), date(year + 1, first_month, 1).toordinal())


def _total(
    readings: Readings, unit: int, year: range, sign: int | None, absent_is_zero: bool
) -> tuple[Value, int]:
    """Total the MWh, and count the periods taken as zero.

    `sign` picks one side of a net reading.
    """
    if not year:
        return Gap("missing", "the metering runs into two years, and no year is named"), 0
    start, end = day_start(year.start, readings.zone), day_start(year.stop, readings.zone)
    absent = int(np.isnan(readings.between(unit, start, end)).sum())
    values = readings.between(unit, start, end, absent=0.0 if absent_is_zero else np.nan)
    if (gaps := np.isnan(values)).any() or absent == len(values):
        reason = (
            f"the metering lacks {counted(int(gaps.sum()) or absent, 'period')} of the year from "
            f"{date.fromordinal(year.start)}, the first being "
            f"{describe(start + int(gaps.argmax()), readings.zone)}"
        )
        return Gap("missing", reason), 0
    if sign is None and values.min() < 0 < values.max():
        return Gap("missing", "generation or demand is metered with both signs; name it net_mwh"), 0
    power = np.abs(values) if sign is None else np.maximum(sign * values, 0)
    return round_half_up(from_float(fsum(power)) * Fraction(PERIOD_MINUTES, 60), 6), absent
