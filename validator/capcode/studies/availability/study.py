"""A study on the availability engine, as records: sites, winters, and each class in each winter."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import Any

import numpy as np

from capcode.errors import CapcodeError, Location, counted, some, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.tables import Tables
from capcode.files.cells import to_cell
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records, vocabulary_for
from capcode.language.values import Gap
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind, MethodFile
from capcode.rulebook.packs import Pack, convention
from capcode.studies.adequacy.demand import DEMAND
from capcode.studies.availability.engine import AvailabilityEngine, season_of
from capcode.studies.files import AvailabilityStudy, Workers, made, read_study, sources
from capcode.studies.series.reading import TIME_FIELDS, read_series
from capcode.studies.series.screening import screen_peaks
from capcode.studies.series.settlement import (
    INDICATOR,
    PERIOD_MINUTES,
    Part,
    Readings,
    describe,
    gather,
    read_meters,
    slots_of,
)

_LEFT_OUT = "units-left-out"
_QUANTITIES = {"output": ["quantity", "metered output"], "mel": ["maximum export limit"]}
_SERIES = {
    "demand": ("demand_mw", DEMAND),
    "prices": (
        "price",
        Field(aliases=["system price", "System Buy Price(£/MWh)", "system buy price"]),
    ),
}


def load(
    source: Source, pack: Pack, method: MethodFile, kinds: Mapping[str, Kind], workers: Workers
) -> Case:
    study = read_study(AvailabilityStudy, source)
    zone, log = convention("settlement_time_zone"), source.log
    sites, locations = _sites(source, study, kinds["site"].fields)
    ids = [site["unit_id"] for site in sites]
    output = sources(source, study.output, "output")
    largest, ratio = (float(convention(name)) for name in ("largest_unit_mw", "capacity_ratio"))
    # Beside a stated capacity, only the size of a limit counts, and not that of an output.
    most_mw = {
        "mel": [ratio * float(site.get("capacity_mw", 0)) or largest for site in sites],
        "output": [largest] * len(sites),
    }
    meters = read_meters(output, _QUANTITIES, ids, zone, workers.progress, most_mw, study.outliers)
    series = {key: r for key in _SERIES if (r := _series(source, study, key, zone))}
    day = Field(type="date")
    listed: list[Any] = sorted(
        {
            day.require("days", to_cell(d), source.locate("days", i))
            for i, d in enumerate(study.days)
        },
        key=str,
    )
    if not listed and not series:
        remedy = "Give demand, from which days are selected, or list them under days."
        raise CapcodeError("the study has no days to look at", remedy, source.locate())
    for index, site in enumerate(sites):
        site["metered"] = any(not np.isnan(m.values[index]).all() for m in meters.values())
    metered = _seasons(meters.values())
    seasons = sorted(metered | _seasons(series.values()) | set(map(season_of, listed)))
    # A unit that never ran has no readings, and can still count if its capacity is stated.
    units = [
        (s, at)
        for s, at in zip(sites, locations, strict=True)
        if s["metered"] or "capacity_mw" in s
    ]
    technologies = kinds["technology"].fields["technology"].choices
    classes = kinds["class_winter"].fields["technology_class"].choices
    facts = {"days_listed": bool(listed), "absent_is_zero": study.absent_is_zero}
    rows: dict[str, Sequence[tuple[Mapping[str, Any], Location | None]]] = {
        "study": [(facts | {f"has_{key}": key in series for key in _SERIES}, None)],
        "winter": [({"season": season, "metered": season in metered}, None) for season in seasons],
        "site": list(zip(sites, locations, strict=True)),
        "technology": [({"technology": name}, None) for name in technologies],
        "unit_winter": [(s | {"season": w}, at) for s, at in units for w in sorted(metered)],
        "class_winter": [
            ({"technology_class": name, "season": w}, None)
            for name in classes
            for w in sorted(metered)
        ],
    }
    records = {
        kind: made(
            kinds[kind].fields, [r for r, _ in pairs], [at or source.locate() for _, at in pairs]
        )
        for kind, pairs in rows.items()
    }
    engine = AvailabilityEngine(zone, series, meters, ids, listed, study.absent_is_zero)
    return Case(kinds, records, log, study.method, engine, Tables(pack))


def _seasons(found: Iterable[Readings]) -> set[str]:
    return {season_of(date.fromordinal(day)) for readings in found for day in readings.days()}


def _series(source: Source, study: AvailabilityStudy, key: str, zone: str) -> Readings | None:
    name, field = _SERIES[key]
    parts = []
    for file in sources(source, getattr(study, key), key):
        for series in read_series(file, TIME_FIELDS | INDICATOR | {name: field}, [name]):
            slots = slots_of(series, zone)
            parts.append(Part(series, np.zeros_like(slots), slots, series.arrays[name]))
    readings = gather(parts, [key], zone)
    if readings and key == "demand":  # a false peak would pick the wrong days
        first = readings.first_slot

        def row_of(place: int) -> tuple[str, Location]:
            part = next(part for part in parts if first + place in part.slots)
            row = np.argmax(part.slots == first + place)
            return describe(first + place, zone), part.series.locate(row)

        screen_peaks(readings.values[0], PERIOD_MINUTES, study.outliers, row_of, source.log)
    return readings


def _sites(
    source: Source, study: AvailabilityStudy, fields: Mapping[str, Field]
) -> tuple[list[dict[str, Any]], list[Location]]:
    """A published register has rows with no ID, and IDs that repeat."""
    records = Records(fields)
    for listed in sources(source, study.units, "units"):
        read_records(
            listed,
            records,
            vocabulary_for(records, source.log, ["unit_id"], used=(), published=True),
        )
    for row, faults in list(records.faults.items()):
        for fault in faults:
            if fault.field == "unit_id":
                at = records.locate(row, "unit_id")
                source.log.query(_LEFT_OUT, f"left out: {fault.reason}", at)
                del records.faults[row]
    records.insist()
    ids = records.columns["unit_id"]
    if nameless := [row for row, name in enumerate(ids) if type(name) is Gap and name.absent]:
        message = f"{counted(len(nameless), 'row')} left out for having no unit ID"
        source.log.query(_LEFT_OUT, message, records.locate(nameless[0], "unit_id"))
    rows: dict[str, list[int]] = {}
    for row, name in enumerate(ids):
        if isinstance(name, str):
            rows.setdefault(name, []).append(row)
    sites = _settle_repeats(records, rows, source.log)
    _mark(source, study, fields, sites)
    return list(sites.values()), [records.locate(rows[name][0]) for name in sites]


def _mark(
    source: Source,
    study: AvailabilityStudy,
    fields: Mapping[str, Field],
    sites: Mapping[str, dict[str, Any]],
) -> None:
    """Set the yes-or-no fields for which a published register has no column."""
    # Whether a unit is metered is read from the meter data.
    flags = [n for n, field in fields.items() if field.type == "boolean" and n != "metered"]
    for flag, names in study.units_with.items():
        at = source.locate("units_with", flag)
        if flag not in flags:
            cause = f"{flag} is not a yes-or-no field of a unit"
            raise CapcodeError(cause, suggest(flag, flags), at)
        for name in names:
            if name not in sites:
                raise CapcodeError(f"{name} is not among the units", suggest(name, sites), at)
            if sites[name].get(flag) is False:
                cause = f"{name} is listed with {flag}, but its own row says no"
                raise CapcodeError(cause, "Correct the row, or take it off this list.", at)
            sites[name][flag] = True


def _settle_repeats(
    records: Records, rows: Mapping[str, list[int]], log: Account
) -> dict[str, dict[str, Any]]:
    """Settle repeated units. One meter cannot be shared out between rows for different plant."""
    sites, same, different = {}, [], []
    for name, (first, *later) in rows.items():
        site = records.row(first)
        if any(records.row(row) != site for row in later):
            different.append(name)
            continue
        sites[name] = site
        if later:
            same.append(name)
    if same:
        message = f"{counted(len(same), 'unit')} listed again alike, and counted once: {some(same)}"
        log.note(message, records.locate(rows[same[0]][1]))
    if different:
        message = f"{counted(len(different), 'unit')} left out for repeats that disagree: "
        log.query(_LEFT_OUT, message + some(different), records.locate(rows[different[0]][1]))
    return sites
