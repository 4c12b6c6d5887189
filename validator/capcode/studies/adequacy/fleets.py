"""Generating units and their scheduled outages, for the adequacy model."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records
from capcode.numeric.outages import Unit
from capcode.rulebook.fields import Field
from capcode.rulebook.packs import convention
from capcode.studies.series.layouts import laid_out

_ID = Field(type="text", required=True, aliases=["id", "unit", "name"])
RATE = Field(minimum="0", maximum="1")
_PARTIAL = ("", "_2")
_UNIT_FIELDS = {
    "unit_id": _ID,
    "capacity_mw": Field(unit="MW", minimum="0", required=True, aliases=["size"]),
    "forced_outage_rate": Field(
        minimum="0", maximum="1", required=True, aliases=["for", "outage rate"]
    ),
    "count": Field(minimum="0", whole=True, aliases=["number of units", "no of units", "quantity"]),
    "technology_class": Field(type="text", aliases=["technology"]),
    **{f"partial_outage{n}_mw": Field(unit="MW", minimum="0") for n in _PARTIAL},
    **{f"partial_outage{n}_rate": RATE for n in _PARTIAL},
}


@dataclass(frozen=True)
class Fleet:
    ids: Sequence[str]
    units: Sequence[Unit]
    location: Location


@dataclass(frozen=True)
class Outage:
    unit_id: str
    days: range
    """Counted from 0, the first day of the demand."""
    location: Location


def read_all(source: Source, fields: dict[str, Field]) -> Records:
    records = Records(fields)
    read_records(source, records)
    records.insist()
    return records


def read_fleet(source: Source) -> Fleet:
    records = read_all(laid_out(source), _UNIT_FIELDS)
    location = Location(source.name)
    rows = records.unique("unit_id")
    counts = [int(records.row(index).get("count", 1)) for index in rows.values()]
    limits.FLEET_UNITS.enforce(sum(counts), location)
    ids, units = [], []
    for (name, index), count in zip(rows.items(), counts, strict=True):
        ids += [name] if count == 1 else [f"{name}/{number + 1}" for number in range(count)]
        units += [unit := _unit(records, index)] * count
        if unit.capacity_mw > float(convention("largest_fleet_unit_mw")):
            said = f"{name} has {unit.capacity_mw:g} MW, which is more than any generating unit"
            at = records.locate(index, "capacity_mw")
            source.log.query("unit-too-large", said, at, "Check that it is in MW, and not in kW.")
        at = records.locate(index, "forced_outage_rate")
        query_outage_rate(name, records.row(index)["forced_outage_rate"], source, at)
    limits.SYSTEM_MW.enforce(sum(unit.capacity_mw for unit in units), location)
    return Fleet(ids, units, location)


def query_outage_rate(name: str, rate: float, source: Source, at: Location) -> None:
    if rate > float(convention("highest_outage_rate")):
        said = f"{name} is out for {float(rate):.0%} of the time"
        source.log.query(
            "outage-rate-too-high", said, at, "Check that this is not its availability."
        )


def _unit(records: Records, index: int) -> Unit:
    row = records.row(index)
    states = [(row["capacity_mw"], row["forced_outage_rate"])]
    for n in _PARTIAL:
        size, rate = f"partial_outage{n}_mw", f"partial_outage{n}_rate"
        if (size in row) != (rate in row):
            location = records.locate(index, size if size in row else rate)
            raise CapcodeError(f"{size} and {rate} go together", "Give both.", location)
        if size in row and row[size] > row["capacity_mw"]:
            cause, remedy = f"{size} is more than the unit's capacity", "Give the MW that are lost."
            raise CapcodeError(cause, remedy, records.locate(index, size))
        states += [(row[size], row[rate])] if size in row else []
    if sum(rate for _, rate in states) > 1:
        cause = "the unit's outage rates add up to more than 1"
        raise CapcodeError(cause, "Each is the share of time in that state.", records.locate(index))
    return Unit(float(row["capacity_mw"]), tuple((float(mw), float(rate)) for mw, rate in states))


def read_outages(source: Source, first_day: date | None, days: int) -> list[Outage]:
    """Whole days, both ends included: dates, or day numbers if the demand has no dates."""
    day = Field(type="date") if first_day else Field(minimum="1", whole=True)
    day = day.model_copy(update={"required": True})
    records = read_all(source, {"unit_id": _ID, "first_day": day, "last_day": day})
    outages = []
    for index in range(records.size):
        row = records.row(index)
        first, last = (
            (row[end] - first_day).days if first_day else int(row[end]) - 1
            for end in ("first_day", "last_day")
        )
        location = records.locate(index, "first_day")
        if last < first:
            raise CapcodeError("the outage ends before it starts", "Swap the days.", location)
        if last < 0 or first >= days:
            said = "this outage is outside the days of the demand"
            source.log.query("outage-outside-demand", said, location, "Check its dates.")
        outages.append(Outage(row["unit_id"], range(max(first, 0), min(last + 1, days)), location))
    return outages
