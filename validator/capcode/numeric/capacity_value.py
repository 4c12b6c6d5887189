"""What one more unit adds to the surplus, averaged over portfolios."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from capcode.numeric.adequacy import Bins, Days, Measure, Timeline
from capcode.numeric.outages import Floats, Supply
from capcode.numeric.storage import Dispatcher, Scenario

Portfolio = Sequence[Supply]
Lole = Callable[[float], float]
# Of the standard, for each MW of the unit. LOLE doubles in some 100 MW, so a factor moves by less
# than 0.0003 even if the days left out were at their peak throughout.
_NEGLIGIBLE = 2e-6
# A gain is read between two steps of demand, so a small unit needs small steps.
_STEPS_IN_A_UNIT = 160
_MOST_STEPS_A_MW = 40
_MOST_BINS = 4_000_000  # over all portfolios, each of which keeps its risk at every step
_DURATIONS_AT_ONCE = 16


@dataclass(frozen=True, eq=False)
class System:
    """Portfolios and demand at a standard. It pickles, so any executor can run its methods."""

    portfolios: Sequence[Portfolio]
    days: Days
    bins: Bins
    counts: Floats
    standard: float
    surpluses: Sequence[float]
    _finer: dict[int, "System"] = field(default_factory=dict, init=False)

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_finer": {}}  # cheaper to rebuild than to send

    @classmethod
    def of(
        cls,
        portfolios: Sequence[Portfolio],
        scenarios: Sequence[Scenario],
        timeline: Timeline,
        standard: float,
        measure: Measure = "hours",
    ) -> "System":
        days, bins = Days.of(scenarios, timeline), Bins.around(scenarios, timeline, measure)
        return cls._counted(portfolios, days, bins, standard)

    @classmethod
    def _counted(
        cls, portfolios: Sequence[Portfolio], days: Days, bins: Bins, standard: float
    ) -> "System":
        tally = bins.empty()
        for batch in days.batches(np.arange(len(days.chances))):
            bins.adder(batch)(tally, batch.demand_mw)
        counts = bins.counts(tally)
        surpluses = [bins.surplus(portfolio, counts, standard) for portfolio in portfolios]
        return cls(portfolios, days, bins, counts, standard, surpluses)

    @property
    def surplus(self) -> float:
        return fmean(self._resolving(1).surpluses)

    def unit_gain(self, size_mw: float, outage_rate: float) -> float:
        def with_unit(lole: Lole) -> Lole:
            return lambda more: (1 - outage_rate) * lole(more - size_mw) + outage_rate * lole(more)

        fine = self._resolving(size_mw)
        return fine._gain(size_mw, map(with_unit, fine._curves(fine.counts)))

    def storage_gains(
        self, size_mw: float, hours: Sequence[float], outage_rate: float, efficiency: float
    ) -> list[float]:
        """Work out the gain for each duration.

        An outage is a chance of the old demand, not a smaller unit.
        """
        fine, gains = self._resolving(size_mw), []
        for first in range(0, len(hours), _DURATIONS_AT_ONCE):
            some = hours[first : first + _DURATIONS_AT_ONCE]
            gains += fine._storage_gains(size_mw, some, outage_rate, efficiency)
        return gains

    def _resolving(self, size_mw: float) -> "System":
        """Return this system in steps that are small beside the unit, as far as memory allows."""
        splits, room = 1, _MOST_BINS // (self.counts.size * len(self.portfolios))
        wanted = min(_STEPS_IN_A_UNIT / size_mw, _MOST_STEPS_A_MW) / self.bins.per_mw
        while splits < wanted and 2 * splits <= room:
            splits *= 2
        if splits > 1 and splits not in self._finer:
            bins = self.bins.split(splits)
            self._finer[splits] = self._counted(self.portfolios, self.days, bins, self.standard)
        return self._finer.get(splits, self)

    def _storage_gains(
        self, size_mw: float, hours: Sequence[float], outage_rate: float, efficiency: float
    ) -> list[float]:
        tallies = [self.bins.empty() for _ in hours]
        for batch in self.days.batches(self._days_that_matter(size_mw)):
            dispatcher = Dispatcher(batch.demand_mw, size_mw, efficiency, self.bins.timeline.step_h)
            add = self.bins.adder(batch)
            for tally, duration in zip(tallies, hours, strict=True):
                add(tally, dispatcher.dispatch(size_mw * duration))
        out = outage_rate * self.counts
        mixtures = (self.bins.counts(tally) * (1 - outage_rate) + out for tally in tallies)
        return [self._gain(size_mw, self._curves(counts)) for counts in mixtures]

    def _curves(self, counts: Floats) -> Iterator[Lole]:
        return (self.bins.lole_curve(portfolio, counts) for portfolio in self.portfolios)

    def _gain(self, size_mw: float, curves: Iterable[Lole]) -> float:
        return fmean(
            self.bins.solve(lole, self.standard, surplus, surplus + size_mw) - surplus
            for lole, surplus in zip(curves, self.surpluses, strict=True)
        )

    def _days_that_matter(self, size_mw: float) -> NDArray[np.intp]:
        """Pick every day except those whose risk, added together, is negligible."""
        days, timeline = self.days, self.bins.timeline
        risk = np.zeros(len(days.chances))
        for portfolio, surplus in zip(self.portfolios, self.surpluses, strict=True):
            for spell, supply in enumerate(portfolio):
                own = days.spells == spell
                highest = days.demand_mw[own, -1] + surplus + size_mw + 3
                risk[own] = np.maximum(risk[own], supply.shortfall_chance(highest))
        length = days.demand_mw.shape[1] * timeline.step_h if self.bins.measure == "hours" else 1
        bounds = risk * days.chances * length / timeline.years
        order = np.argsort(bounds, kind="stable")
        return order[np.cumsum(bounds[order]) > _NEGLIGIBLE * size_mw * self.standard]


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
