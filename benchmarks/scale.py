"""Whole commands on the sem pack: growth with the number of units."""

import random
import tempfile
from itertools import pairwise
from pathlib import Path

from measure import command_cost, in_turns, show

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
    options = "--tables", "invented", "--output", str(folder / "report.csv")
    counts = 10_000, 100_000, 1_000_000
    files = [write_units(folder / f"{count}.csv", count) for count in counts]
    costs = in_turns([("capcode", "check", file, *options) for file in files], turns=3)
    rows = [
        [f"`check`, {count:,} units", *_figures(cost)]
        for count, cost in zip(counts, costs, strict=True)
    ]
    for row, (smaller, larger) in zip(rows[1:], pairwise(costs), strict=True):
        row += [f"{more / less:.1f}" for less, more in zip(smaller, larger, strict=True)]
    rows[0] += ["", ""]
    (folder / "report.csv").unlink()  # a diff does not replace a report of another kind
    diff = command_cost("capcode", "diff", files[1], "--to", "sem+storage-round-nearest", *options)
    rows.append([f"`diff`, {counts[1]:,} units", *_figures(diff), "", ""])
    show(["Command", "Seconds", "Peak MB", "Growth in time", "Growth in memory"], rows)


def _figures(cost):
    return [f"{cost.seconds:.1f}", f"{cost.megabytes:,.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
