"""The shape of a study file for each engine, and opening what it names."""

import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import WithJsonSchema

from capcode.errors import CapcodeError, Location
from capcode.files.cells import to_cell
from capcode.files.models import Model, Scalar, Texts, Version, validate
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.opening.sources import Source, open_source
from capcode.inputs.records.store import Origin, Records
from capcode.language.values import Value
from capcode.rulebook.fields import Field, blank
from capcode.studies.series.reading import Progress
from capcode.studies.series.screening import Outliers

Data = Annotated[Any, WithJsonSchema({"type": ["string", "array"]})]
"""A path, a list of paths, or a list of records; from Python, also a DataFrame."""


class Study(Model):
    format: Version = 1
    method: str
    title: str = ""
    rules: str | None = None
    layouts: Texts = []
    where: dict[str, Texts] = {}


class ClassEntry(Model):
    forced_outage_rate: Scalar | None = None
    efficiency: Scalar | None = None


class Draw(Model):
    fleet: Data
    count: int
    seed: int = 0


class AdequacyStudy(Study):
    existing_storage: Data = None
    initial_factors: Data = None
    surplus_change_mw: Scalar | None = None
    portfolios: Data = None
    draw_portfolios: Draw | None = None
    demand: Data = None
    peak_mw: Scalar | None = None
    net_of_wind: bool = False
    scheduled_outages: Data = None
    demand_uncertainty: Scalar | None = None
    time_zone: str | None = None
    fill_gaps: Scalar | None = None
    outliers: Outliers = "refuse"
    classes: dict[str, ClassEntry | None] = {}
    sizes_mw: Texts = []
    hours: Texts = []


class AvailabilityStudy(Study):
    units: Data
    output: Data = None
    demand: Data = None
    prices: Data = None
    days: list[Annotated[Any, WithJsonSchema({"type": "string"})]] = []
    units_with: dict[str, Texts] = {}
    absent_is_zero: bool = False
    outliers: Outliers = "refuse"


class MeteringStudy(Study):
    units: Data
    metering: Data
    year_starts: str | None = None
    absent_is_zero: bool = False


@dataclass(frozen=True)
class Workers:
    executor: Executor | None = None
    progress: Progress | None = None


S = TypeVar("S", bound=Study)


def read_study(model: type[S], source: Source) -> S:
    study = validate(model, source.tree, source.name)
    source.log.choices.layouts += (source.folder / name for name in study.layouts)
    source.log.choices.keep_rows(study.where)
    return study


def sources(study: Source, data: Any, *path: str) -> list[Source]:
    """What a key of the study names. Paths are taken from the study's folder."""
    if data is None:
        return []
    listed = isinstance(data, list | tuple)
    if listed and data and all(isinstance(item, Mapping) for item in data):
        return [Source(study.name, study.folder, study.log, {"units": data})]
    found = []
    for item in data if listed else [data]:
        if isinstance(item, str | os.PathLike):
            found += sources_of(study.folder / item, study.log)
        elif hasattr(item, "iloc"):
            found.append(open_source(item, study.log))
        else:
            remedy = "Give a file's path, a list of paths, or a list of records."
            raise CapcodeError(f"{path[-1]} has the wrong shape", remedy, study.locate(*path))
    return found


def one_source(study: Source, data: Any, *path: str) -> Source:
    if len(found := sources(study, data, *path)) != 1:
        raise CapcodeError(f"{path[-1]} must name one file", "Name one.", study.locate(*path))
    return found[0]


def number(name: str, value: object, location: Location | None, **declared: Any) -> float | None:
    """A setting, read as any other value is, so that `7 GW` and `2%` work."""
    if value is None:
        return None
    return float(Field(**declared).require_number(name, to_cell(value), location))


def made(
    fields: Mapping[str, Field], rows: Sequence[Mapping[str, Value]], places: Sequence[Location]
) -> Records:
    """Records that a study implies rather than lists. Values for undeclared fields are dropped."""
    records = Records(fields)
    for row, place in zip(rows, places, strict=True):
        columns = {name: [row.get(name, blank(name))] for name in fields}
        records.add(Origin(place.file, [place.line], place.sheet), columns)
    return records
