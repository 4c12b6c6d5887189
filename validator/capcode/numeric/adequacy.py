"""Loss of load, and the surplus at a standard."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from math import ceil, erf, floor, log, sqrt
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcode.numeric.outages import Floats, Supply
from capcode.numeric.storage import Scenario

Measure = Literal["hours", "days"]
_USUAL_BINS = 12_000
_BATCH = 48_000


class Unreachable(ValueError):
    """No amount of demand brings the loss of load up to the standard."""


@dataclass(frozen=True, eq=False)
class Timeline:
    step_h: float
    years: float
    spells: NDArray[np.intp]
    """The portfolio's supply that holds on each day. The supplies differ by scheduled outages."""


class Days(NamedTuple):
    """The days of every scenario together. Once weighted, their order does not matter."""

    demand_mw: Floats
    chances: Floats
    spells: NDArray[np.intp]

    @classmethod
    def of(cls, scenarios: Sequence[Scenario], timeline: Timeline) -> "Days":
        demand = np.concatenate([scenario.demand_mw for scenario in scenarios])
        demand.sort(axis=1)  # nor does the order within a day, and sorted days dispatch faster
        chances = np.repeat([scenario.chance for scenario in scenarios], len(timeline.spells))
        return cls(demand, chances, np.tile(timeline.spells, len(scenarios)))

    def batches(self, rows: NDArray[np.intp]) -> Iterator["Days"]:
        """Yield these days in batches that fit the processor's cache."""
        for chosen in np.array_split(rows, len(rows) * self.demand_mw.shape[1] // _BATCH + 1):
            yield Days(self.demand_mw[chosen], self.chances[chosen], self.spells[chosen])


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
    """Work out each figure for one year, from the exact step function."""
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

    def split(self, parts: int) -> "Bins":
        return replace(
            self, per_mw=self.per_mw * parts, low=self.low * parts, width=self.width * parts
        )

    def empty(self) -> Floats:
        """A tally: in each bin, the weight of its demands, and their weighted sum."""
        return np.zeros((2, (int(self.timeline.spells.max()) + 1) * self.width))

    def adder(self, days: Days) -> Callable[[Floats, Floats], None]:
        """A function that adds the demand of these days, before or after storage, to a tally."""
        periods = days.demand_mw.shape[1] if self.measure == "hours" else 1
        chances = np.repeat(days.chances, periods)
        starts = np.repeat((days.spells * self.width - self.low).astype(float), periods)

        def add(tally: Floats, demand_mw: Floats) -> None:
            places = (demand_mw.max(axis=1) if periods == 1 else demand_mw.ravel()) * self.per_mw
            places += starts
            whole = places.astype(np.intp)
            places *= chances
            tally[0] += np.bincount(whole, chances, tally.shape[1])
            tally[1] += np.bincount(whole, places, tally.shape[1])

        return add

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

    def solve(
        self, lole: Callable[[float], float], standard: float, least_mw: float, most_mw: float
    ) -> float:
        """The most that can be added to demand before LOLE passes the standard."""
        low, high = floor(least_mw - 1) * self.per_mw, ceil(most_mw + 1) * self.per_mw
        at_low, at_high = lole(low / self.per_mw), lole(high / self.per_mw)
        if at_high <= standard:
            raise Unreachable
        if at_low > standard:  # storage that loses much energy can do harm
            return self.solve(lole, standard, self.floor_mw, least_mw)
        for attempt in count():
            if high - low <= 1:
                break
            # LOLE grows about exponentially, so guess on that; then halve, which always ends.
            share = (
                log(standard / at_low) / log(at_high / at_low)
                if at_low > 1e-9 and attempt < 8
                else 0.5
            )
            middle = min(max(low + round(share * (high - low)), low + 1), high - 1)
            if (value := lole(middle / self.per_mw)) > standard:
                high, at_high = middle, value
            else:
                low, at_low = middle, value
        return (low + (standard - at_low) / (at_high - at_low)) / self.per_mw

    @property
    def floor_mw(self) -> float:
        """An addition at which no demand is left."""
        return -(self.low + self.width) / self.per_mw

    def surplus(self, supplies: Sequence[Supply], counts: Floats, standard: float) -> float:
        most = max(supply.capacity_mw for supply in supplies) + 1 - self.low / self.per_mw
        return self.solve(self.lole_curve(supplies, counts), standard, self.floor_mw, most)
