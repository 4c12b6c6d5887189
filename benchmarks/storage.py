"""The numeric engine: a table of storage factors, its growth with years, and two peers."""

import os
import sys
import time
import warnings
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))

import numpy as np  # noqa: E402

import plain_model  # noqa: E402
from capcode.numeric.adequacy import Timeline  # noqa: E402
from capcode.numeric.capacity_value import System  # noqa: E402
from capcode.numeric.outages import Supply, Unit  # noqa: E402
from capcode.numeric.storage import Scenario, Station, with_stations  # noqa: E402
from measure import command_cost, cpu_seconds, show  # noqa: E402

SIZES = range(10, 510, 10)
HOURS = [n / 2 for n in range(1, 13)]
STATION = Station(units=4, unit_mw=73, storage_mwh=1500, outage_rate=0.06, efficiency=0.75)


def island():
    """The invented sample system, doubled to about the size of the SEM."""
    folder = ROOT / "samples/sem/study"
    fleet = np.loadtxt(folder / "island-fleet.csv", delimiter=",", skiprows=2, usecols=(1, 2))
    demand = np.loadtxt(folder / "island-demand.csv", delimiter=",", skiprows=2, usecols=1)
    return [(int(size), rate) for size, rate in fleet] * 2, demand.reshape(-1, 48) * 2.3


def supply_of(fleet):
    return Supply.of([Unit(size, ((size, rate),)) for size, rate in fleet])


def table(fleet, demand, years):
    demand = np.concatenate([demand * (1 + 0.003 * year) for year in range(years)])
    timeline = Timeline(0.5, years, np.zeros(len(demand), np.intp))
    scenarios = with_stations([Scenario(demand, 1.0)], [STATION], 0.5)
    system = System.of([[supply_of(fleet)]], scenarios, timeline, 8)
    return np.array(
        [np.divide(system.storage_gains(size, HOURS, 0.06, 0.75), size) for size in SIZES]
    )


def factor_table():
    fleet, demand = island()
    one, factors = cpu_seconds(lambda: table(fleet, demand, 1))
    ten, _ = cpu_seconds(lambda: table(fleet, demand, 10), repeats=2)
    memory = command_cost(
        sys.executable, "-c", "import storage as s; s.table(*s.island(), 10)"
    ).megabytes
    start = time.process_time()
    risk, mixture = plain_model.risk_by_mw(fleet), plain_model.with_station(demand, *STATION, 0.5)
    plain = [
        [plain_model.storage_factor(risk, mixture, s, h, 0.06, 0.75, 0.5, 8) for h in HOURS]
        for s in SIZES
    ]
    slow = time.process_time() - start
    return [
        ["600 cells, one half-hourly year", f"{one:.2f} CPU s"],
        ["The same by the plain implementation", f"{slow:.0f} CPU s"],
        ["Largest difference between the two", f"{np.abs(factors - plain).max():.5f}"],
        ["600 cells, ten years", f"{ten:.1f} CPU s ({ten / one:.1f} times), {memory:.0f} MB"],
    ]


def rts_79():
    from gen_adequacy import SingleNodeSystem, ieee_rts

    published = ieee_rts()
    generators, load = published.gen_list, np.array(published.load_profile)
    fleet = [
        (g.unit_capacity, 1 - g.unit_availability) for g in generators for _ in range(g.unit_count)
    ]
    ours, lole = cpu_seconds(lambda: supply_of(fleet).shortfall_chance(load).sum(), repeats=50)
    theirs, other = cpu_seconds(lambda: SingleNodeSystem(generators, load).lole(), repeats=50)
    rows = [
        ["RTS-79 LOLE, capcode", f"{lole:.5f} h in {ours * 1000:.2f} ms"],
        [
            "RTS-79 LOLE, gen-adequacy",
            f"{other:.5f} h in {theirs * 1000:.2f} ms ({theirs / ours:.0f} times)",
        ],
    ]
    return rows + capacity_value(fleet, load)


def capacity_value(fleet, load):
    """Of a 100 MW, 4 h unit, at the system's own LOLE."""
    import xarray as xr
    from assetra import contribution, metrics, simulation, system, units

    def ours():
        supply, days = supply_of(fleet), load.reshape(-1, 24)
        timeline = Timeline(1, 1, np.zeros(len(days), np.intp))
        model = System.of(
            [[supply]], [Scenario(days, 1.0)], timeline, supply.shortfall_chance(load).sum()
        )
        return model.storage_gains(100, [4], 0, 0.85)[0]

    def theirs():
        np.random.seed(0)
        warnings.simplefilter("ignore")
        hours = xr.date_range("2019-01-01", periods=len(load), freq="h")

        def hourly(values):
            return xr.DataArray(np.broadcast_to(values, len(load)).copy(), coords={"time": hours})

        built, added = system.EnergySystemBuilder(), system.EnergySystemBuilder()
        built.add_unit(units.DemandUnit(0, hourly(load)))
        for number, (size, rate) in enumerate(fleet, 1):
            built.add_unit(units.StochasticUnit(number, size, hourly(float(size)), hourly(rate)))
        added.add_unit(units.StorageUnit(0, 100, 100, 100, 400, 0.85))
        trials = simulation.ProbabilisticSimulation(hours[0], hours[-1], trial_size=1000)
        elcc = contribution.EffectiveLoadCarryingCapability(
            built.build(), trials, metrics.LossOfLoadHours
        )
        return elcc.evaluate(added.build())

    measured = {
        "capcode": cpu_seconds(ours),
        "assetra, 1,000 trials": cpu_seconds(theirs, repeats=1),
    }
    return [
        [f"One storage capacity value, {name}", f"{mw:.0f} MW in {s:.3f} CPU s"]
        for name, (s, mw) in measured.items()
    ]


if __name__ == "__main__":
    show(["Measure", "Result"], rts_79() + factor_table())
