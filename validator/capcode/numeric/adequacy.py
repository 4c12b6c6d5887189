"""Loss of load, and the surplus at a standard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import erf, floor, sqrt
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcode.numeric.outages import Floats, Supply
from capcode.numeric.storage import Scenario

Measure = Literal["hours", "days"]


class Unreachable(ValueError):
    """No amount of demand brings the loss of load up to the standard."""


@dataclass(frozen=True, eq=False)
class Timeline:
    step_h: float
    years: float
    spells: NDArray[np.intp]
    """For each day, which of a portfolio's supplies holds. They differ by scheduled outages."""


class Risk(NamedTuple):
    lole_h: float
    lole_days: float
    eens_mwh: float


def forecast_errors(demand_mw: Floats, deviation: float) -> list[Scenario]:
    """A normal error in the level of demand, in seven steps of one standard deviation."""
    if not deviation:
        return [Scenario(demand_mw, 1.0)]
    edges = [0.0, *((1 + erf((step + 0.5) / sqrt(2))) / 2 for step in range(-3, 3)), 1.0]
    return [
        Scenario(demand_mw * (1 + (index - 3) * deviation), edges[index + 1] - edges[index])
        for index in range(7)
    ]


def assess(supplies: Sequence[Supply], scenarios: Sequence[Scenario], timeline: Timeline) -> Risk:
    """Each figure for one year, from the exact step function."""
    totals = np.zeros(3)
    for demand, chance in scenarios:
        for spell, supply in enumerate(supplies):
            days = demand[timeline.spells == spell]
            short = supply.shortfall_chance(days)
            hours = short.sum() * timeline.step_h
            energy = supply.shortfall_mw(days).sum() * timeline.step_h
            totals += chance * np.array([hours, short.max(axis=1).sum(), energy])
    return Risk(*(totals / timeline.years).tolist())


@dataclass(frozen=True)
class Bins:
    """Whole MW from `low`, wide enough for every demand that will be counted into them."""

    low: int
    width: int
    timeline: Timeline
    measure: Measure

    @classmethod
    def around(cls, scenarios: Sequence[Scenario], timeline: Timeline, measure: Measure) -> "Bins":
        # Storage only narrows the range of demand.
        low = floor(min(demand.min() for demand, _ in scenarios)) - 1
        high = floor(max(demand.max() for demand, _ in scenarios)) + 3
        return cls(low, high - low, timeline, measure)

    def count(self, scenarios: Sequence[Scenario]) -> Floats:
        """Hours, or daily peaks, a year at each MW, by spell.

        Each is shared between the MW below and above it, so that summing against the risk at
        whole MW gives the straight line through those points.
        """
        spells = self.timeline.spells
        shape = (int(spells.max()) + 1, self.width)
        starts = (spells * self.width - self.low)[:, None]
        counts, sums = np.zeros(shape[0] * shape[1]), np.zeros(shape[0] * shape[1])
        for demand, chance in scenarios:
            peaks = demand.max(axis=1, keepdims=True) if self.measure == "days" else demand
            places = (peaks + starts).ravel()
            whole = places.astype(np.intp)
            counts += chance * np.bincount(whole, minlength=len(counts))
            sums += chance * np.bincount(whole, places, minlength=len(counts))
        above = sums - counts * np.arange(len(counts))
        counts -= above
        counts[1:] += above[:-1]
        weight = self.timeline.step_h if self.measure == "hours" else 1.0
        return counts.reshape(shape) * (weight / self.timeline.years)

    def lole_curve(self, supplies: Sequence[Supply], counts: Floats) -> Callable[[float], float]:
        """LOLE as a function of a constant added to demand."""

        def at_whole(added: int) -> float:
            total, start = 0.0, self.low + added
            for supply, row in zip(supplies, counts, strict=True):
                first = min(max(-start, 0), self.width)
                risk = supply.by_mw[start + first : max(start + self.width, 0)]
                last = first + len(risk)
                # Not a BLAS dot product, whose threads cost more than they save here.
                total += float(np.einsum("i,i", row[first:last], risk) + row[last:].sum())
            return total

        def lole(added: float) -> float:
            whole = floor(added)
            part = added - whole
            below = at_whole(whole)
            return below + part * (at_whole(whole + 1) - below) if part else below

        return lole

    def surplus(self, supplies: Sequence[Supply], counts: Floats, standard: float) -> float:
        return solve(self.lole_curve(supplies, counts), standard, self.bracket(supplies))

    def bracket(self, supplies: Sequence[Supply]) -> tuple[int, int]:
        """Additions to demand at which load is never lost, and always lost."""
        return -self.low - self.width, max(len(s.by_mw) for s in supplies) - self.low


def solve(lole: Callable[[float], float], standard: float, bracket: tuple[int, int]) -> float:
    """The most that can be added to demand before LOLE passes the standard."""
    low, high = bracket
    at_low, at_high = lole(low), lole(high)
    if at_high <= standard:
        raise Unreachable
    while high - low > 1:
        middle = (low + high) // 2
        if (value := lole(middle)) > standard:
            high, at_high = middle, value
        else:
            low, at_low = middle, value
    return low + (standard - at_low) / (at_high - at_low)
