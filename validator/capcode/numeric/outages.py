"""The distribution of a fleet's available capacity, by exact convolution."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

NOISE_MW = 1e-9
_MOST_POINTS = 4_000_000
_MOST_WORK = 1_000_000_000


class Unit(NamedTuple):
    capacity_mw: float
    outages: tuple[tuple[float, float], ...]
    """The MW lost in each outage state, and the state's probability."""

    @property
    def mean_lost_mw(self) -> float:
        return sum(lost * chance for lost, chance in self.outages)


def grid_for(units: Sequence[Unit]) -> tuple[int, bool]:
    """Grid points per MW, and whether every capacity falls on one of them."""
    sizes = [mw for unit in units for mw in (unit.capacity_mw, *(o[0] for o in unit.outages))]
    total = sum(unit.capacity_mw for unit in units)
    chosen = 1
    for per_mw in (1, 2, 4, 10, 20, 100, 1000):
        points = total * per_mw
        if per_mw > 1 and (points > _MOST_POINTS or points * len(units) > _MOST_WORK):
            break
        chosen = per_mw
        if all(abs(mw * per_mw - round(mw * per_mw)) < 1e-6 for mw in sizes):
            return per_mw, True
    return chosen, False


@dataclass(frozen=True, eq=False)
class Supply:
    per_mw: int
    below: Floats
    """`below[k]` is the probability that less than k grid points' worth is available."""
    _lines: dict[int, Floats] = field(default_factory=dict, init=False)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_lines": {}}  # cheaper to rebuild than to send

    @classmethod
    def of(cls, units: Sequence[Unit]) -> "Supply":
        per_mw, _ = grid_for(units)
        lost = np.ones(1)  # by grid points lost
        full = 0
        for unit in sorted(units):  # small units first keeps the arrays short
            size = int(np.ceil(unit.capacity_mw * per_mw - 1e-6))
            full += size
            spare = size - unit.capacity_mw * per_mw
            grown = np.zeros(len(lost) + size)
            running = 1 - sum(chance for _, chance in unit.outages)
            for mw, chance in ((0.0, running), *unit.outages):
                # Off the grid, a state is shared between its neighbours, which keeps the mean.
                whole, part = divmod(round(mw * per_mw + spare, 6), 1)
                for shift, share in ((int(whole), 1 - part), (int(whole) + 1, part)):
                    if share and chance:
                        grown[shift : shift + len(lost)] += lost * (chance * share)
            lost = grown
        below = np.zeros(full + 2)
        np.cumsum(lost[::-1], out=below[1:])
        return cls(per_mw, below)

    def _points(self, demand_mw: Floats) -> NDArray[np.intp]:
        points = np.ceil((demand_mw - NOISE_MW) * self.per_mw)
        return np.clip(points, 0, len(self.below) - 1).astype(np.intp)

    def shortfall_chance(self, demand_mw: Floats) -> Floats:
        """P(available < demand). Demand that is exactly met is no loss."""
        return self.below[self._points(demand_mw)]

    def shortfall_mw(self, demand_mw: Floats) -> Floats:
        """The expected value of max(0, demand - available)."""
        points = self._points(demand_mw)
        area = np.cumsum(self.below) / self.per_mw
        result: Floats = area[points] - self.below[points] * (points / self.per_mw - demand_mw)
        return result

    @property
    def capacity_mw(self) -> float:
        return (len(self.below) - 2) / self.per_mw

    def risk_line(self, per_mw: int) -> Floats:
        """The line through (k MW, P(available < k MW)), read at this many points a MW."""
        if per_mw not in self._lines:
            at_whole = np.append(self.below[:: self.per_mw], 1.0)
            points = np.arange((len(at_whole) - 1) * per_mw + 1) / per_mw
            self._lines[per_mw] = np.interp(points, np.arange(len(at_whole)), at_whole)
        return self._lines[per_mw]
