"""The adequacy model, as the functions that a study's rules call."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from capcode.errors import CapcodeError, Notice, counted
from capcode.language.values import known, undefined
from capcode.numeric.adequacy import Measure
from capcode.numeric.capacity_value import Portfolio, System, draw_portfolios
from capcode.numeric.exact import Fraction, from_float, round_half_up
from capcode.numeric.outages import Floats
from capcode.numeric.storage import Dispatcher, Scenario, Station, with_stations
from capcode.studies.adequacy.power_system import PowerSystem
from capcode.studies.files import Draw, Workers


class Behaviour(NamedTuple):
    outage_rate: float
    efficiency: float | None
    """The round-trip efficiency, or None if the rules' default applies."""


class Existing(NamedTuple):
    units: int
    unit_mw: float
    storage_mwh: float
    behaviour: Behaviour

    def station(self, efficiency: float) -> Station:
        rate, own = self.behaviour
        return Station(self.units, self.unit_mw, self.storage_mwh, rate, own or efficiency)


class _Setting(NamedTuple):
    standard: float
    measure: Measure
    efficiency: float


@dataclass
class AdequacyEngine:
    power: PowerSystem
    existing: Mapping[str, Existing]
    classes: Mapping[str, Behaviour]
    hours: Sequence[float]
    draw: Draw | None
    workers: Workers
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._systems: dict[tuple[_Setting, frozenset[str]], System] = {}
        self._gains: dict[tuple[_Setting, Behaviour, float], dict[float, float]] = defaultdict(dict)
        self._wanted: dict[tuple[_Setting, Behaviour, float], set[float]] = defaultdict(set)

    def function(self, name: str) -> Callable[..., Any]:
        run = getattr(self, name)
        return lambda *arguments: run(*map(known, arguments))

    def surplus_without(
        self, ids: Sequence[str], standard: Fraction, default: Fraction
    ) -> Fraction:
        system = self._system(_setting(standard, "hours", default), frozenset(ids))
        return round_half_up(from_float(system.surplus), 3)

    def unit_gain(
        self, name: str, size: Fraction, standard: Fraction, default: Fraction
    ) -> Fraction:
        system = self._system(_setting(standard, "hours", default))
        return from_float(system.unit_gain(_size(size), self._class(name).outage_rate))

    def storage_gain(
        self, name: str, size: Fraction, hours: Fraction, standard: Fraction, default: Fraction
    ) -> Fraction:
        return self._storage_gain(_setting(standard, "hours", default), name, size, hours)

    def storage_gain_by_days(
        self, name: str, size: Fraction, hours: Fraction, standard: Fraction, default: Fraction
    ) -> Fraction:
        return self._storage_gain(_setting(standard, "days", default), name, size, hours)

    def catch_up(self) -> bool:
        """Work out what was asked for, in one task a size, since its durations share most
        of the work.
        """
        tasks = [(key, sorted(hours)) for key, hours in self._wanted.items()]
        self._wanted.clear()
        calls = [
            (self._system(setting), size, hours, rate, own or setting.efficiency)
            for (setting, (rate, own), size), hours in tasks
        ]
        spread = self.workers.executor.map if self.workers.executor and len(calls) > 1 else map
        results = spread(System.storage_gains, *zip(*calls, strict=True)) if calls else ()
        for done, ((key, hours), gains) in enumerate(zip(tasks, results, strict=True), 1):
            self._gains[key].update(zip(hours, gains, strict=True))
            if self.workers.progress and len(tasks) > 1:
                self.workers.progress("Adding storage units", done, len(tasks))
        return bool(tasks)

    def peak_day(self, name: str, size: float, hours: float) -> tuple[int, dict[str, Floats]]:
        """The day of highest demand, before and after storage, with every unit available."""
        default = next(iter(self._systems))[0].efficiency
        day = int(self.power.demand_mw.max(axis=1).argmax())
        step, demand = self.power.timeline.step_h, self.power.demand_mw[day : day + 1]
        curves = {"Demand": demand[0]}
        if stations := [e.station(default)._replace(outage_rate=0) for e in self.existing.values()]:
            ((demand, _),) = with_stations([Scenario(demand, 1.0)], stations, step)
            curves["After existing storage"] = demand[0]
        dispatcher = Dispatcher(demand, size, self._class(name).efficiency or default, step)
        curves[f"After a new {size:g} MW, {hours:g} h unit"] = dispatcher.dispatch(size * hours)[0]
        return day, curves

    def _class(self, name: str) -> Behaviour:
        if name not in self.classes:
            raise undefined(f"the study gives no forced_outage_rate for {name}")
        return self.classes[name]

    def _storage_gain(
        self, setting: _Setting, name: str, size: Fraction, hours: Fraction
    ) -> Fraction:
        key = (setting, self._class(name), _size(size))
        # A longer store can always be run as a shorter one, so it never earns less.
        durations = {float(hours), *(shorter for shorter in self.hours if shorter < hours)}
        if missing := durations - self._gains[key].keys():
            self._wanted[key] |= missing
            raise undefined("the model has not run yet")
        return from_float(max(0.0, *(self._gains[key][duration] for duration in durations)))

    def _system(self, setting: _Setting, without: frozenset[str] = frozenset()) -> System:
        if (setting, without) not in self._systems:
            power = self.power
            kept = [
                e.station(setting.efficiency) for n, e in self.existing.items() if n not in without
            ]
            scenarios = with_stations(power.scenarios, kept, power.timeline.step_h)
            if without:
                portfolios = self._system(setting).portfolios
            else:
                portfolios = self._portfolios(setting, scenarios)
            system = power.at_standard(portfolios, scenarios, setting.standard, setting.measure)
            self._systems[setting, without] = system
        return self._systems[setting, without]

    def _portfolios(self, setting: _Setting, scenarios: Sequence[Scenario]) -> list[Portfolio]:
        power = self.power
        whole = [power.portfolio(fleet) for fleet in power.fleets]
        if self.draw is None:
            return whole
        (fleet,) = power.fleets
        system = power.at_standard(whole, scenarios, setting.standard, setting.measure)
        if system.surplus < 0:
            cause = f"the whole fleet is {-system.surplus:,.0f} MW short of the standard"
            remedy = (
                "Portfolios are drawn from a fleet with units to spare: add some, or lower peak_mw."
            )
            raise CapcodeError(cause, remedy, fleet.location)

        def adequate(chosen: Sequence[int]) -> bool:
            lole = system.bins.lole_curve(power.portfolio(fleet, chosen), system.counts)
            return lole(0) <= setting.standard

        drawn = draw_portfolios(len(fleet.ids), self.draw.count, self.draw.seed, adequate)
        sizes = [sum(fleet.units[unit].capacity_mw for unit in chosen) for chosen in drawn]
        message = (
            f"{counted(len(drawn), 'portfolio')} of {min(sizes):,.0f} to {max(sizes):,.0f} MW "
            f"drawn with seed {self.draw.seed}, for {setting.standard:g} {setting.measure} a year"
        )
        self.notices.append(Notice(message))
        return [power.portfolio(fleet, chosen) for chosen in drawn]


def _setting(standard: Fraction, measure: Measure, efficiency: Fraction) -> _Setting:
    if not (standard > 0 and 0 < efficiency <= 1):
        raise undefined("the model needs a standard above 0, and an efficiency above 0 and up to 1")
    return _Setting(float(standard), measure, float(efficiency))


def _size(size: Fraction) -> float:
    if not 0 < size < 10**6:
        raise undefined("the model needs a unit of more than 0 MW and less than a million")
    return float(size)
