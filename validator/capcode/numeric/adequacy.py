"""Loss of load, and the surplus at a standard."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, erf, floor, sqrt
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcode.numeric.outages import Floats, Supply
from capcode.numeric.storage import Scenario

Measure = Literal["hours", "days"]
_USUAL_BINS = 16_000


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
    """Steps of a MW or less from `low`, over every demand that will be counted into them.

    Risk lies on the straight line through its values at whole MW. Each demand is shared between
    the steps either side of it, so a sum over the steps gives exactly the sum over the periods.
    """

    per_mw: int
    low: int
    width: int
    timeline: Timeline
    measure: Measure

    @classmethod
    def around(cls, scenarios: Sequence[Scenario], timeline: Timeline, measure: Measure) -> "Bins":
        # Storage only narrows the range of demand.
        low = floor(min(demand.min() for demand, _ in scenarios)) - 1
        span = floor(max(demand.max() for demand, _ in scenarios)) + 3 - low
        per_mw = min(max(_USUAL_BINS // (span * (int(timeline.spells.max()) + 1)), 1), 16)
        return cls(per_mw, low * per_mw, span * per_mw, timeline, measure)

    def empty(self) -> Floats:
        """A tally: in each bin, the weight of its demands, and their weighted sum."""
        return np.zeros((2, (int(self.timeline.spells.max()) + 1) * self.width))

    def add(self, tally: Floats, demand_mw: Floats, chance: float) -> None:
        peaks = demand_mw.max(axis=1, keepdims=True) if self.measure == "days" else demand_mw
        places = peaks * self.per_mw
        places += (self.timeline.spells * self.width - self.low)[:, None]
        whole = places.ravel().astype(np.intp)
        tally[0] += chance * np.bincount(whole, minlength=tally.shape[1])
        tally[1] += chance * np.bincount(whole, places.ravel(), minlength=tally.shape[1])

    def counts(self, tally: Floats) -> Floats:
        """Hours, or daily peaks, a year at each step, by spell."""
        above = tally[1] - tally[0] * np.arange(tally.shape[1])
        counts: Floats = tally[0] - above
        counts[1:] += above[:-1]
        weight = self.timeline.step_h if self.measure == "hours" else 1.0
        return counts.reshape(-1, self.width) * (weight / self.timeline.years)

    def lole_curve(self, supplies: Sequence[Supply], counts: Floats) -> Callable[[float], float]:
        """LOLE as a function of the MW added to every period's demand."""
        lines = [supply.risk_line(self.per_mw) for supply in supplies]

        def at_step(added: int) -> float:
            total, start = 0.0, self.low + added
            for line, row in zip(lines, counts, strict=True):
                first = min(max(-start, 0), self.width)
                risk = line[start + first : max(start + self.width, 0)]
                last = first + len(risk)
                # Not a BLAS dot product, whose threads cost more than they save here.
                total += float(np.einsum("i,i", row[first:last], risk) + row[last:].sum())
            return total

        def lole(added_mw: float) -> float:
            whole, part = divmod(round(added_mw * self.per_mw, 6), 1)
            below = at_step(int(whole))
            return below + part * (at_step(int(whole) + 1) - below) if part else below

        return lole

    def solve(self, lole: Callable[[float], float], standard: float, supply_mw: float) -> float:
        """The most that can be added to demand before LOLE passes the standard."""
        low, high = -self.low - self.width, ceil(supply_mw + 2) * self.per_mw - self.low
        at_low, at_high = 0.0, lole(high / self.per_mw)
        if at_high <= standard:
            raise Unreachable
        while high - low > 1:
            middle = (low + high) // 2
            if (value := lole(middle / self.per_mw)) > standard:
                high, at_high = middle, value
            else:
                low, at_low = middle, value
        return (low + (standard - at_low) / (at_high - at_low)) / self.per_mw

    def surplus(self, supplies: Sequence[Supply], counts: Floats, standard: float) -> float:
        most = max(supply.capacity_mw for supply in supplies)
        return self.solve(self.lole_curve(supplies, counts), standard, most)
