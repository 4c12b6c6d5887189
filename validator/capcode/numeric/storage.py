"""Storage as a load modifier: each day it shaves the peak and fills the valley, to a level."""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from capcode.numeric.outages import Floats


class Station(NamedTuple):
    """Identical units on one store."""

    units: int
    unit_mw: float
    storage_mwh: float
    outage_rate: float
    efficiency: float

    def states(self) -> list[tuple[float, float]]:
        """The MW available in each outage state, and its probability."""
        rate, units = self.outage_rate, self.units
        chances = [comb(units, k) * (1 - rate) ** k * rate ** (units - k) for k in range(units + 1)]
        return [(k * self.unit_mw, chance) for k, chance in enumerate(chances) if chance > 0]


class Scenario(NamedTuple):
    demand_mw: Floats
    """Days by periods."""
    chance: float


class Dispatcher:
    """A dispatcher for one power rating on one demand. One sorting serves every duration.

    The energy that could be filled up to a level is piecewise linear in the level, with corners at
    each period's demand and one rating above it. What could be shaved down to a level is the same
    function, shifted and turned over. So both levels are read exactly from one running sum.
    """

    def __init__(self, demand_mw: Floats, power_mw: float, efficiency: float, step_h: float):
        days, periods = demand_mw.shape
        self._demand, self._power = demand_mw, power_mw
        self._efficiency, self._step_h = efficiency, step_h
        self._lowest, self._highest = demand_mw - power_mw, demand_mw + power_mw
        self._all = periods * power_mw  # energy here is in MW-periods
        corners = np.concatenate([demand_mw, self._highest], axis=1)
        rising = np.argsort(corners, axis=1, kind="stable").ravel() < periods
        corners.sort(axis=1, kind="stable")
        # Days are laid end to end, a step apart, so that one interpolation serves them all.
        self._levels = corners.ravel()
        steps = np.zeros(len(self._levels))
        steps[1:] = np.cumsum(2 * rising[:-1] - 1) * np.diff(self._levels)
        steps[:: 2 * periods] = 1
        self._filled = np.cumsum(steps)
        self._starts = self._filled[:: 2 * periods]
        self._most = np.full(days, np.inf)  # found only for the days that reach it

    def dispatch(self, energy_mwh: float) -> Floats:
        """Demand after the unit has delivered up to this energy each day, and recharged."""
        wanted = min(energy_mwh / self._step_h, self._all * self._efficiency)
        energy = np.minimum(self._most, wanted)
        peak, valley = self._levels_for(energy, self._starts)
        if len(crossed := np.flatnonzero((valley > peak) & np.isinf(self._most))):
            self._most[crossed] = self._meeting(energy[crossed], self._starts[crossed])
            peak, valley = self._levels_for(np.minimum(self._most, wanted), self._starts)
        after: Floats = np.maximum(self._demand, valley[:, None])
        np.minimum(after, peak[:, None], out=after)
        np.maximum(after, self._lowest, out=after)
        np.minimum(after, self._highest, out=after)
        return after

    def _levels_for(self, energy: Floats, starts: Floats) -> tuple[Floats, Floats]:
        peak = np.interp(starts + (self._all - energy), self._filled, self._levels) - self._power
        return peak, np.interp(starts + energy / self._efficiency, self._filled, self._levels)

    def _meeting(self, too_much: Floats, starts: Floats) -> Floats:
        """The most that a day can cycle: with more, its valley would rise above its peak."""
        low, step = np.zeros(len(too_much)), too_much
        for _ in range(40):
            step = step / 2
            peak, valley = self._levels_for(low + step, starts)
            low += np.where(valley <= peak, step, 0.0)
        return low


def with_stations(
    scenarios: Sequence[Scenario], stations: Sequence[Station], step_h: float
) -> list[Scenario]:
    """Demand in every outage state of the stations. Each shaves what the longer ones leave."""
    found = list(scenarios)
    for station in sorted(stations, key=lambda s: (-s.storage_mwh / (s.units * s.unit_mw), s)):
        found = [
            Scenario(_after(demand, power, station, step_h), chance * state_chance)
            for demand, chance in found
            for power, state_chance in station.states()
        ]
    return found


def _after(demand: Floats, power_mw: float, station: Station, step_h: float) -> Floats:
    if not power_mw:
        return demand
    return Dispatcher(demand, power_mw, station.efficiency, step_h).dispatch(station.storage_mwh)
