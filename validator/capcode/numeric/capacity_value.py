"""What one more unit adds to the surplus, averaged over portfolios."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from capcode.numeric.adequacy import Bins, Measure, Timeline
from capcode.numeric.outages import Floats, Supply
from capcode.numeric.storage import Dispatcher, Scenario

Portfolio = Sequence[Supply]


@dataclass(frozen=True, eq=False)
class System:
    """Portfolios and demand at a standard. It pickles, so any executor can run its methods."""

    portfolios: Sequence[Portfolio]
    scenarios: Sequence[Scenario]
    bins: Bins
    tally: Floats
    counts: Floats
    standard: float
    surpluses: Sequence[float]

    @classmethod
    def of(
        cls,
        portfolios: Sequence[Portfolio],
        scenarios: Sequence[Scenario],
        timeline: Timeline,
        standard: float,
        measure: Measure = "hours",
    ) -> "System":
        # The order within a day does not matter, and sorted days make each dispatch quicker.
        scenarios = [Scenario(np.sort(demand, axis=1), chance) for demand, chance in scenarios]
        bins = Bins.around(scenarios, timeline, measure)
        tally = bins.empty()
        for demand, chance in scenarios:
            bins.add(tally, demand, chance)
        counts = bins.counts(tally)
        surpluses = [bins.surplus(portfolio, counts, standard) for portfolio in portfolios]
        return cls(portfolios, scenarios, bins, tally, counts, standard, surpluses)

    @property
    def surplus(self) -> float:
        return fmean(self.surpluses)

    def unit_gain(self, size_mw: float, outage_rate: float) -> float:
        def surplus_with(portfolio: Portfolio) -> float:
            lole = self.bins.lole_curve(portfolio, self.counts)
            return self.bins.solve(
                lambda added: (1 - outage_rate) * lole(added - size_mw) + outage_rate * lole(added),
                self.standard,
                size_mw + max(supply.capacity_mw for supply in portfolio),
            )

        return fmean(map(surplus_with, self.portfolios)) - self.surplus

    def storage_gains(
        self, size_mw: float, hours: Sequence[float], outage_rate: float, efficiency: float
    ) -> list[float]:
        """For each duration. An outage is a chance of the old demand, not a smaller unit."""
        tallies = [outage_rate * self.tally for _ in hours]
        for demand, chance in self.scenarios:
            dispatcher = Dispatcher(demand, size_mw, efficiency, self.bins.timeline.step_h)
            for tally, duration in zip(tallies, hours, strict=True):
                after = dispatcher.dispatch(size_mw * duration)
                self.bins.add(tally, after, chance * (1 - outage_rate))
        surpluses = (
            fmean(self.bins.surplus(p, counts, self.standard) for p in self.portfolios)
            for counts in map(self.bins.counts, tallies)
        )
        return [surplus - self.surplus for surplus in surpluses]


def draw_portfolios(
    units: int, count: int, seed: int, adequate: Callable[[Sequence[int]], bool]
) -> list[list[int]]:
    """Units are taken in random order until they are adequate. The whole fleet must be."""
    generator = random.Random(seed)
    portfolios = []
    for _ in range(count):
        # Only random() is promised to give the same numbers in every Python.
        order = sorted(range(units), key=lambda _: generator.random())
        short, enough = 0, units
        while enough - short > 1:
            middle = (short + enough) // 2
            short, enough = (short, middle) if adequate(order[:middle]) else (middle, enough)
        portfolios.append(sorted(order[:enough]))
    return portfolios
