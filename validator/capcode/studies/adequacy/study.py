"""A study on the adequacy engine, as records: the study, its existing storage, and its cells."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.evaluation.case import Case
from capcode.evaluation.tables import TableInfo, Tables
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records
from capcode.language.values import display
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind, MethodFile
from capcode.rulebook.packs import Pack
from capcode.studies.adequacy.engine import AdequacyEngine, Behaviour, Existing
from capcode.studies.adequacy.fleets import query_outage_rate
from capcode.studies.adequacy.power_system import PowerSystem
from capcode.studies.files import (
    AdequacyStudy,
    ClassEntry,
    Workers,
    made,
    number,
    one_source,
    read_study,
    sources,
)

_MODEL_KEYS = (
    "portfolios", "draw_portfolios", "demand", "peak_mw", "net_of_wind", "scheduled_outages",
    "demand_uncertainty", "classes", "sizes_mw", "hours", "time_zone", "fill_gaps", "outliers",
)  # fmt: skip


def load(
    source: Source, pack: Pack, method: MethodFile, kinds: Mapping[str, Kind], workers: Workers
) -> Case:
    study = read_study(AdequacyStudy, source)
    loader = _Loader(source, study, method, kinds)
    storage = Records(kinds["storage"].fields)
    for listed in sources(source, study.existing_storage, "existing_storage"):
        read_records(listed, storage)
    storage.insist()
    storage.unique("id")
    case = Case(kinds, {}, source.log, study.method, tables=Tables(pack))
    facts: dict[str, Any] = {"modelled": study.initial_factors is None}
    if study.initial_factors is None:
        case.engine, cells, locations = loader.modelled(storage, workers)
    else:
        cells, locations = loader.given(case.tables or Tables(pack))
        change = Field(unit="MW", minimum="0")
        at = source.locate("surplus_change_mw")
        facts["surplus_change_mw"] = change.require(
            "surplus_change_mw", study.surplus_change_mw or "", at
        )
    facts["with_storage"] = any(
        cell["technology_class"] in loader.storage_classes for cell in cells
    )
    case.records = {
        "study": made(kinds["study"].fields, [facts], [source.locate()]),
        "storage": storage,
        "cell": made(kinds["cell"].fields, cells, locations),
    }
    return case


Cells = tuple[list[dict[str, Any]], list[Location]]


@dataclass
class _Loader:
    source: Source
    study: AdequacyStudy
    method: MethodFile
    kinds: Mapping[str, Kind]

    @property
    def storage_classes(self) -> list[str]:
        return self.method.options.get("storage_classes", [])

    def given(self, tables: Tables) -> Cells:
        for key in _MODEL_KEYS:
            if key in self.study.model_fields_set:
                cause = f"{key} is for the model, and initial_factors takes the model's place"
                raise CapcodeError(cause, "Remove one or the other.", self.source.locate(key))
        if "stated_factor" not in self.kinds["cell"].fields:
            cause = f"{self.study.method} takes no initial_factors"
            raise CapcodeError(cause, "Give portfolios and demand.", self.source.locate())
        for table in sources(self.source, self.study.initial_factors, "initial_factors"):
            tables.add(table, TableInfo(table.name, "supplied"))
        self.source.log.note(
            "the initial factors and the change in surplus are taken as given in the study"
        )
        cells, locations = [], []
        for curve in tables.curves.values():
            edges = curve.grid.sizes.edges
            for (band, hours), place in curve.sources.items():
                factor = curve.at(band, hours)
                cell = {"technology_class": curve.key, "stated_factor": factor, "hours": hours}
                cell["size_mw"] = edges[band] if band < len(edges) else None
                cells.append({name: value for name, value in cell.items() if value is not None})
                locations.append(place)
        return cells, locations

    def modelled(
        self, storage: Records, workers: Workers
    ) -> tuple[AdequacyEngine, list[dict[str, Any]], list[Location]]:
        source, study = self.source, self.study
        sizes, hours = self._axis("sizes_mw", "size_mw"), self._axis("hours", "hours")
        power = self._power_system()
        step_h = power.timeline.step_h
        if hours and hours[0] < step_h:
            cause = f"demand in steps of {step_h:g} h cannot value storage of {display(hours[0])} h"
            remedy = "Give demand at a finer step, or leave out the shorter durations."
            raise CapcodeError(cause, remedy, source.locate("hours"))
        rows = [storage.row(index) for index in range(storage.size)]
        classes = self._classes(power, rows, wants_storage=bool(hours))
        existing = {
            row["id"]: self._existing(row, classes, storage.locate(index))
            for index, row in enumerate(rows)
        }
        cells: list[dict[str, Any]] = []
        limits.STUDY_CELLS.enforce(len(sizes) * max(len(hours), 1), source.locate("sizes_mw"))
        for name in classes:
            by_duration = name in self.storage_classes
            extras = [{"hours": duration} for duration in hours] if by_duration else [{}]
            cells += [{"technology_class": name, "size_mw": s, **e} for s in sizes for e in extras]
        if not cells:
            remedy = "Give sizes_mw, and then hours for storage or classes for other units."
            raise CapcodeError("the study asks for no factors", remedy, source.locate())
        states = prod(len(entry.station(1).states()) for entry in existing.values())
        limits.STORAGE_STATES.enforce(states, source.locate("existing_storage"))
        limits.STUDY_CELLS.enforce(len(cells), source.locate("sizes_mw"))
        periods = states * len(power.scenarios) * power.demand_mw.size
        limits.STUDY_PERIODS.enforce(periods, source.locate())
        limits.STUDY_WORK.enforce(len(cells) * periods, source.locate())
        durations = [float(duration) for duration in hours]
        draw = study.draw_portfolios
        engine = AdequacyEngine(power, existing, classes, durations, draw, workers)
        return engine, cells, [source.locate("sizes_mw")] * len(cells)

    def _axis(self, key: str, name: str) -> list[Any]:
        texts = getattr(self.study, key) or self.method.options.get(key, [])
        field = self.kinds["cell"].fields[name]
        at = self.source.locate
        return sorted({field.require_number(key, text, at(key, i)) for i, text in enumerate(texts)})

    def _power_system(self) -> PowerSystem:
        source, study, draw = self.source, self.study, self.study.draw_portfolios
        if study.surplus_change_mw is not None:
            cause = "surplus_change_mw goes with initial_factors"
            raise CapcodeError(cause, "Give both, or neither.", source.locate("surplus_change_mw"))
        fleets = sources(source, study.portfolios, "portfolios")
        demand = sources(source, study.demand, "demand")
        if not demand or bool(fleets) == bool(draw):
            remedy = "Give demand, with either portfolios or draw_portfolios."
            raise CapcodeError("the study does not describe one system", remedy, source.locate())
        if draw:
            fleets = [one_source(source, draw.fleet, "draw_portfolios", "fleet")]
            number("count", draw.count, source.locate("draw_portfolios", "count"), minimum="1")
        limits.PORTFOLIOS.enforce(draw.count if draw else len(fleets), source.locate())
        return PowerSystem(
            fleets,
            demand,
            peak_mw=study.peak_mw,
            net_of_wind=study.net_of_wind,
            outages=sources(source, study.scheduled_outages, "scheduled_outages"),
            uncertainty=study.demand_uncertainty,
            for_factors=True,
            time_zone=study.time_zone,
            fill_gaps=study.fill_gaps,
            outliers=study.outliers,
            location=source.locate("peak_mw"),
        )

    def _classes(
        self, power: PowerSystem, existing: list[dict[str, Any]], *, wants_storage: bool
    ) -> dict[str, Behaviour]:
        """What the study says of each class, or else what its fleet and its storage imply."""
        field, log = self.kinds["cell"].fields["technology_class"], self.source.log
        said = {}
        for name, entry in self.study.classes.items():
            at = self.source.locate("classes", name)
            entry = entry or ClassEntry()
            rate = number(
                "forced_outage_rate", entry.forced_outage_rate, at, minimum="0", maximum="1"
            )
            query_outage_rate(name, rate or 0, self.source, at)
            efficiency = number("efficiency", entry.efficiency, at, minimum="0.1", maximum="1")
            said[str(field.require("classes", name, at))] = rate, efficiency
        if not wants_storage and (named := said.keys() & self.storage_classes):
            cause = f"{min(named)} is de-rated by duration, and the study gives no hours"
            raise CapcodeError(cause, "Add `hours: [1, 2, 4]`.", self.source.locate("classes"))
        classes = {}
        for name in dict.fromkeys([*said, *self.storage_classes]):
            rate, efficiency = said.get(name, (None, None))
            own = [row for row in existing if row["technology_class"] == name]
            if rate is None:
                rate, basis = self._implied_rate(name, power, own)
                if rate is not None and basis and (wants_storage or own):
                    log.note(f"{name} has a forced outage rate of {rate:.4f}, that of {basis}")
            if rate is not None:
                classes[name] = Behaviour(rate, efficiency or _weighted(own, "efficiency"))
            elif name in said:
                cause, at = f"{name} has no forced_outage_rate", self.source.locate("classes", name)
                raise CapcodeError(cause, "Give it one.", at)
            elif wants_storage:
                log.note(f"{name} has no forced_outage_rate under classes, so it gets no table")
        return classes

    def _implied_rate(
        self, name: str, power: PowerSystem, own: list[dict[str, Any]]
    ) -> tuple[float | None, str]:
        if name in self.method.options.get("always_available_classes", []):
            return 0.0, ""
        if name in self.method.options.get("fleet_rate_classes", []):
            units = [unit for fleet in power.fleets for unit in fleet.units]
            lost = sum(unit.mean_lost_mw for unit in units)
            return lost / sum(unit.capacity_mw for unit in units), "the fleet, weighted by capacity"
        return _weighted(own, "forced_outage_rate"), "its existing units"

    def _existing(
        self, row: dict[str, Any], classes: dict[str, Behaviour], at: Location
    ) -> Existing:
        usual = classes.get(row["technology_class"])
        if usual is None and "forced_outage_rate" not in row:
            remedy = "Give it one, or give its class one under classes."
            raise CapcodeError(f"{row['id']} has no forced_outage_rate", remedy, at)
        rate, efficiency = usual or (0.0, None)
        efficiency = float(row["efficiency"]) if "efficiency" in row else efficiency
        behaviour = Behaviour(float(row.get("forced_outage_rate", rate)), efficiency)
        return Existing(
            int(row.get("count", 1)), float(row["unit_mw"]), float(row["storage_mwh"]), behaviour
        )


def _weighted(rows: list[dict[str, Any]], name: str) -> float | None:
    pairs = [(row["unit_mw"] * row.get("count", 1), row[name]) for row in rows if name in row]
    return float(sum(mw * v for mw, v in pairs) / sum(mw for mw, _ in pairs)) if pairs else None
