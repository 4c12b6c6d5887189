"""The third-highest of a year of quarter-hourly readings, beside their sum."""

import random
import tempfile
from pathlib import Path

import capcode
from measure import cpu_seconds, show

UNITS, READINGS = 20, 35_040
PACK = """\
id: meters
title: Meters
documents: {code: {short: Code, title: An invented code, status: invented}}
versions: {one: {from: 2020-01-01}}
records:
  unit: {key: [unit_id], fields: {unit_id: {type: text}}}
  reading:
    reference: true
    key: [unit_id, period]
    links: [unit]
    fields: {unit_id: {type: text}, period: {whole: true}, output_mw: {unit: MW}}
"""
RULE = """\
- {{id: x, title: X, cite: {{document: code}}, basis: source, summary: X, for: unit, figure: x_mw,
   formula: "{}"}}
"""
FORMULAS = {
    "sum": "sum(r.output_mw for r in linked(reading))",
    "largest": "largest(r.output_mw for r in linked(reading), 3)",
}


def main(folder):
    draw, units = random.Random(1), [{"unit_id": f"U{number}"} for number in range(UNITS)]
    lines = (
        f"{unit['unit_id']},{period},{draw.randrange(500_000) / 1000}\n"
        for unit in units
        for period in range(READINGS)
    )
    readings = folder / "readings.csv"
    readings.write_text("unit_id,period,output_mw\n" + "".join(lines))
    costs = {}
    for name, formula in FORMULAS.items():
        (pack := folder / name).mkdir()
        (pack / "pack.yaml").write_text(PACK)
        (pack / "rules.yaml").write_text(RULE.format(formula))
        costs[name], result = cpu_seconds(
            lambda pack=pack: capcode.check(units, str(pack), references={"reading": readings})
        )
        assert result["U0"].figures["x_mw"] > 0
    rows = ([name, f"{cost:.2f}", f"{cost / costs['sum']:.2f}"] for name, cost in costs.items())
    show(["Formula", "CPU seconds", "Times the sum"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
