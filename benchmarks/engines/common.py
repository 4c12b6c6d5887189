"""The workload, which every engine is given as text: see workload/rules.yaml."""

import csv
from itertools import pairwise
from pathlib import Path

PACK = Path(__file__).parents[1] / "workload"
NUMBERS = ("existing", "total", "hours", "nominated", "commissioned")

# In a syntax that ZEN, rule-engine and CEL all read.
CHECKS = (
    "existing >= 0.0",
    "existing <= total",
    "total > 0.0",
    "hours > 0.0",
    "derating <= 1.0",
    "nominated <= derated",
    "nominated >= 0.5 * derated",
    "commissioned - existing >= 0.9 * (total - existing)",
)


def bands():
    """For the top of each size band, its (hours, factor) points from the origin, as text."""
    found = {}
    with (PACK / "tables/factors.csv").open() as file:
        for row in csv.DictReader(file):
            found.setdefault(row["size_up_to_mw"], [("0", "0")]).append(
                (row["hours"], row["factor"])
            )
    return found


def nested_look_up():
    """The unrounded factor as one conditional expression that halves the table at each step."""

    def halved(name, cases):
        if len(cases) == 1:
            return cases[0][1]
        half = len(cases) // 2
        lower, upper = halved(name, cases[:half]), halved(name, cases[half:])
        return f"({name} <= {float(cases[half - 1][0])} ? {lower} : {upper})"

    def along(points):
        lines = [
            (h1, f"{f0} + ({f1} - {f0}) * (hours - {h0}) / ({h1} - {h0})")
            for (h0, f0), (h1, f1) in pairwise(tuple(map(float, point)) for point in points)
        ]
        return halved("hours", [*lines, (None, points[-1][1])])

    return halved("total", [(size, along(points)) for size, points in bands().items()])


def read(path):
    with path.open() as file:
        return list(csv.DictReader(file))
