"""Rules parsed once and given Decimals, which are its own numbers."""

from decimal import Decimal

from rule_engine import Rule

from engines.common import CHECKS, NUMBERS, nested_look_up, read


def prepare():
    derating = Rule(f"(({nested_look_up()}) * 1000 + 0.5) // 1 / 1000")
    derated = Rule("(derating * total * 1000 + 0.5) // 1 / 1000")
    checks = [Rule(check) for check in CHECKS]

    def passes(row):
        unit = {name: Decimal(row[name]) for name in NUMBERS}
        unit["derating"] = derating.evaluate(unit)
        unit["derated"] = derated.evaluate(unit)
        return all([check.matches(unit) for check in checks])  # noqa: C419  (all eight are made)

    return lambda path: [passes(row) for row in read(path)]
