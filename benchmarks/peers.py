"""The common workload on capcode and four peers, each from the same CSV file to verdicts."""

import random
import sys
import tempfile
from fractions import Fraction
from functools import partial
from importlib import import_module
from itertools import pairwise
from pathlib import Path

from engines.common import NUMBERS, bands
from measure import command_cost, cpu_seconds, show

UNITS = 20_000
ROUNDS = 5
ENGINES = {
    "capcode": "with_capcode",
    "zen-engine": "with_zen",
    "rule-engine": "with_rule_engine",
    "cel-expr-python": "with_cel",
    "openfisca-core": "with_openfisca",
    "plain Python": "with_none",
}
TABLE = {
    Fraction(top): [tuple(map(Fraction, p)) for p in points] for top, points in bands().items()
}


def round3(value):
    return Fraction(int(value * 1000 + Fraction(1, 2)), 1000)


def true_derated(total, hours):
    points, held = TABLE[min(top for top in TABLE if total <= top)], min(hours, 12)
    (h0, f0), (h1, f1) = next(pair for pair in pairwise(points) if held <= pair[1][0])
    return round3(round3(f0 + (f1 - f0) * (held - h0) / (h1 - h0)) * total)


def units(count):
    """Each unit with its true verdict. Most stand exactly on a boundary, or a kW beyond it."""
    chance, kw = random.Random(0), Fraction(1, 1000)
    for _ in range(count):
        total, hours = (
            Fraction(chance.randint(10, 1000), 10),
            Fraction(chance.randint(5, 1300), 100),
        )
        existing = Fraction(chance.choice([0, chance.randrange(int(total * 10))]), 10)
        derated = true_derated(total, hours)
        nominated = derated + chance.choice([0, 0, 0, kw, -kw])
        needed = existing + Fraction(9, 10) * (total - existing)
        commissioned = chance.choice([needed, needed, needed - kw, total])
        passes = derated / 2 <= nominated <= derated and commissioned >= needed
        yield (existing, total, hours, nominated, commissioned), passes


def write(path, listed):
    rows = (
        f"U{n},{','.join(f'{float(v):.10g}' for v in values)}"
        for n, (values, _) in enumerate(listed)
    )
    path.write_text("\n".join([f"unit_id,{','.join(NUMBERS)}", *rows]) + "\n")
    return path


def main(folder):
    listed = list(units(UNITS))
    many, one = write(folder / "many.csv", listed), write(folder / "one.csv", listed[:1])
    measured = {}
    runs = {name: import_module(f"engines.{module}").prepare() for name, module in ENGINES.items()}
    # Turn about, so that a busy spell on the machine does not fall on one engine.
    rounds = [
        {name: cpu_seconds(partial(run, many), repeats=2) for name, run in runs.items()}
        for _ in range(ROUNDS)
    ]
    for name, module in ENGINES.items():
        seconds, verdicts = min(timings[name] for timings in rounds)
        wrong = sum(got != passes for got, (_, passes) in zip(verdicts, listed, strict=True))
        first = f"import engines.{module} as e, pathlib; e.prepare()(pathlib.Path({str(one)!r}))"
        measured[name] = (
            UNITS / seconds,
            command_cost(sys.executable, "-c", first, repeats=5),
            wrong,
        )
    ours = measured["capcode"][0]
    show(
        [
            "Engine",
            "Units per CPU second",
            "capcode's rate over it",
            "Start-up (ms)",
            f"Wrong verdicts of {UNITS:,}",
        ],
        (
            [
                name,
                f"{rate:,.0f}",
                f"{ours / rate:.2f}",
                f"{start.seconds * 1000:.0f}",
                f"{wrong:,}",
            ]
            for name, (rate, start, wrong) in measured.items()
        ),
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
