"""Fleets and demand, checked against each other and made ready for the numeric engine."""

from collections.abc import Sequence
from datetime import date
from typing import get_args

import numpy as np

from capcode.errors import CapcodeError, Location, suggest
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.opening.sources import Source
from capcode.numeric.adequacy import Measure, Timeline, Unreachable, assess, forecast_errors
from capcode.numeric.capacity_value import Portfolio, System
from capcode.numeric.outages import Supply, grid_for
from capcode.numeric.storage import Scenario
from capcode.rulebook.packs import convention
from capcode.studies.adequacy.demand import read_demand
from capcode.studies.adequacy.fleets import Fleet, read_fleet, read_outages
from capcode.studies.adequacy.result import AdequacyResult
from capcode.studies.files import number
from capcode.studies.series.layout_file import zone_named
from capcode.studies.series.screening import Outliers, Treatment

# A fleet outside these multiples of peak demand is taken to be in another unit.
_PLAUSIBLE = (0.1, 50)


class PowerSystem:
    def __init__(
        self,
        fleets: Sequence[Source],
        demand: Sequence[Source],
        *,
        peak_mw: object = None,
        net_of_wind: bool = False,
        outages: Sequence[Source] = (),
        uncertainty: object = None,
        location: Location | None = None,
        time_zone: str | None = None,
        fill_gaps: object = None,
        outliers: Outliers = "refuse",
        for_factors: bool = False,
    ) -> None:
        self.fleets = [read_fleet(source) for source in fleets]
        if outliers not in get_args(Outliers):
            raise CapcodeError(f"outliers cannot be {outliers}", "Choose refuse, keep or fill.")
        hours = number("fill_gaps", fill_gaps, location, unit="h", minimum="0")
        zone = zone_named(time_zone) if time_zone else None
        treatment = Treatment(zone, hours, outliers, for_factors)
        read = read_demand(demand, convention("settlement_time_zone"), treatment, wind=net_of_wind)
        self.location = read.location
        self.first_day: date | None = read.first_day
        peak = number("peak_mw", peak_mw, location, unit="MW", minimum="0.001", maximum="1000000")
        self.peak_mw = peak or float(read.demand_mw.max())
        gross = read.demand_mw * (self.peak_mw / read.demand_mw.max()) if peak else read.demand_mw
        wind = 0.0 if read.wind_mw is None else read.wind_mw
        deviation = number("demand uncertainty", uncertainty, location, minimum="0", maximum="0.3")
        errors = forecast_errors(gross, deviation or 0.0)
        if deviation:
            weights = ", ".join(f"{chance:.4f}" for _, chance in errors)
            demand[0].log.note(
                f"demand is taken at seven levels, {deviation:.1%} apart, weighted {weights}"
            )
        self.scenarios = [Scenario(level - wind, chance) for level, chance in errors]
        self.demand_mw = gross - wind
        away: list[set[str]] = [set() for _ in range(len(gross) + len(read.skipped))]
        ids = dict.fromkeys(name for fleet in self.fleets for name in fleet.ids)
        for source in outages:
            for outage in read_outages(source, read.first_day, len(away)):
                if outage.unit_id not in ids:
                    cause = f"{outage.unit_id} is in no fleet"
                    raise CapcodeError(cause, suggest(outage.unit_id, ids), outage.location)
                for day in outage.days:
                    away[day].add(outage.unit_id)
        skipped = set(read.skipped)
        away = [units for day, units in enumerate(away) if day not in skipped]
        spells: dict[frozenset[str], int] = {}
        numbers = [spells.setdefault(frozenset(units), len(spells)) for units in away]
        self._away = list(spells)
        self.timeline = Timeline(read.step_h, read.years, np.array(numbers, np.intp))
        for fleet in self.fleets:
            self._check_scale(fleet)
            per_mw, exact = grid_for(fleet.units)
            if not exact:
                message = f"unit sizes are finer than the {1 / per_mw:g} MW grid, and were shared"
                demand[0].log.note(f"{message} between its points", fleet.location)

    def portfolio(self, fleet: Fleet, chosen: Sequence[int] | None = None) -> Portfolio:
        units = range(len(fleet.ids)) if chosen is None else chosen
        return [
            Supply.of([fleet.units[unit] for unit in units if fleet.ids[unit] not in away])
            for away in self._away
        ]

    def at_standard(
        self,
        portfolios: Sequence[Portfolio],
        scenarios: Sequence[Scenario],
        standard: float,
        measure: Measure = "hours",
    ) -> System:
        try:
            return System.of(portfolios, scenarios, self.timeline, standard, measure)
        except Unreachable:
            cause = f"the demand is too short to lose load for {standard:g} {measure} a year"
            remedy = "Give a whole year of demand, or a lower standard."
            raise CapcodeError(cause, remedy, self.location) from None

    def _check_scale(self, fleet: Fleet) -> None:
        total = sum(unit.capacity_mw for unit in fleet.units)
        if not _PLAUSIBLE[0] <= total / self.peak_mw <= _PLAUSIBLE[1]:
            cause = f"the fleet is {total:,.0f} MW, and peak demand is {self.peak_mw:,.0f} MW"
            larger = "fleet" if total > self.peak_mw else "demand"
            remedy = f"If the {larger} is in kW, give it in MW. To scale demand, give a peak in MW."
            raise CapcodeError(cause, remedy, fleet.location)


def assess_adequacy(
    system: PowerSystem, standard_h: object, account: ClosedAccount
) -> AdequacyResult:
    wanted = convention("lole_standard_h") if standard_h is None else standard_h
    standard = number("the standard", wanted, None, unit="h", minimum="0.000001") or 0.0
    (fleet,) = system.fleets
    portfolio = system.portfolio(fleet)
    return AdequacyResult(
        *assess(portfolio, system.scenarios, system.timeline),
        surplus_mw=system.at_standard([portfolio], system.scenarios, standard).surplus,
        standard_h=standard,
        capacity_mw=sum(unit.capacity_mw for unit in fleet.units),
        peak_mw=system.peak_mw,
        years=system.timeline.years,
        step_h=system.timeline.step_h,
        account=account,
        days=system.demand_mw.size * system.timeline.step_h / 24,
    )
