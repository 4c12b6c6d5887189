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
    """One power rating on one demand. The sorting is done once, and serves every duration.

    The energy shaved above a level, and the energy filled below it, are piecewise linear in the
    level, with corners at each period's demand and at the rating either side of it. So levels are
    read exactly from running sums, with no search.
    """

    def __init__(self, demand_mw: Floats, power_mw: float, efficiency: float, step_h: float):
        days, periods = demand_mw.shape
        self._demand, self._efficiency, self._step_h = demand_mw, efficiency, step_h
        self._lowest, self._highest = demand_mw - power_mw, demand_mw + power_mw
        self._all = periods * power_mw  # energy here is in MW-periods
        corners = np.concatenate([self._lowest, demand_mw, self._highest], axis=1)
        order = np.argsort(corners, axis=1, kind="stable")
        corners.sort(axis=1, kind="stable")
        widths = np.diff(corners, axis=1)
        # Days are laid end to end, far enough apart that one interpolation serves them all.
        self._offsets = np.arange(days) * (self._all + 1.0)

        def running_sum(slope_changes: tuple[int, int, int]) -> Floats:
            slopes = np.repeat(np.array(slope_changes, np.int16), periods)[order[:, :-1]]
            sums = np.empty_like(corners)
            sums[:, 0] = self._offsets
            np.multiply(np.cumsum(slopes, axis=1, dtype=np.int16), widths, out=sums[:, 1:])
            return np.cumsum(sums, axis=1, out=sums).ravel()

        self._levels = corners.ravel()
        self._unshaved, self._filled = running_sum((1, -1, 0)), running_sum((0, 1, -1))
        # The most that a day can cycle: there the two levels meet.
        meeting = self._all + (1 + efficiency) * self._offsets
        balance = self._unshaved + efficiency * self._filled
        self._most = self._all + self._offsets - np.interp(meeting, balance, self._unshaved)

    def dispatch(self, energy_mwh: float) -> Floats:
        """Demand after the unit has delivered up to this energy each day, and recharged."""
        energy = np.clip(self._most, 0, energy_mwh / self._step_h)
        peak = np.interp(self._all - energy + self._offsets, self._unshaved, self._levels)
        valley = np.interp(energy / self._efficiency + self._offsets, self._filled, self._levels)
        after: Floats = np.maximum(self._demand, valley[:, None])
        np.minimum(after, peak[:, None], out=after)
        np.maximum(after, self._lowest, out=after)
        np.minimum(after, self._highest, out=after)
        return after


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
