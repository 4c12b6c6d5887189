"""Whole commands on the sem pack: growth with the number of units."""

import random
import tempfile
from pathlib import Path

from measure import command_cost, show

CLASSES = ("gas_turbine", "steam_turbine", "other_storage", "pumped_hydro_storage", "dsu", "wind")
HEADER = (
    "unit_id,participant_id,technology_class,initial_capacity_existing_mw,initial_capacity_total_mw,"
    "max_on_time_existing_h,max_on_time_total_h,nominated_existing_mw,nominated_new_mw,"
    "alternative_qualification,reservoir_id,reservoir_mwh,cmu_id"
)


def write_units(path, count):
    """A third are in CMUs, a sixth on reservoirs, and about one in ten fails."""
    chance = random.Random(0)
    with path.open("w") as file:
        print(HEADER, file=file)
        for number in range(count):
            kind, total = chance.choice(CLASSES), chance.randint(100, 4000) / 10
            existing, hours = (
                chance.choice([0, total, round(total / 2, 1)]),
                chance.randint(25, 800) / 100,
            )
            storage = f"{hours},{hours}" if kind in ("other_storage", "dsu") else ","
            nominated = f"{round(existing * 0.05, 3)},{round((total - existing) * 0.02, 3)}"
            operators = "yes" if chance.random() < 0.85 else "no"
            reservoir = f"R{number // 24},2000" if kind == "pumped_hydro_storage" else ","
            cmu = f"C{number // 12}" if chance.random() < 1 / 3 else ""
            start = f"GU_{number},PT_{number % 50},{kind},{existing},{total}"
            print(start, storage, nominated, operators, reservoir, cmu, sep=",", file=file)
    return str(path)


def main(folder):
    tables, report = ("--tables", "invented"), ("--output", str(folder / "report.csv"))
    costs = {}
    for name, count, *more in (
        ("check", 100_000),
        ("check", 1_000_000),
        ("diff", 100_000, "--to", "sem+storage-round-nearest"),
    ):
        command = (
            "capcode",
            name,
            write_units(folder / "units.csv", count),
            *more,
            *tables,
            *report,
        )
        costs[f"`{name}`, {count:,} units"] = command_cost(*command)
    rows = ([name, f"{cost.seconds:.2f}", f"{cost.megabytes:,.0f}"] for name, cost in costs.items())
    show(["Command", "Seconds", "Peak memory (MB)"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
