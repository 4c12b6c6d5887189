"""No engine: the workload in plain Python on the same fractions, with no check of the file."""

import csv
from functools import cache

from capcode.numeric.curves import FactorGrid
from capcode.numeric.exact import Fraction, round_half_up
from engines.common import bands


def prepare():
    table = bands()
    columns = [Fraction(hours) for hours, _ in next(iter(table.values()))]
    factors = [[Fraction(factor) for _, factor in points] for points in table.values()]
    grid = FactorGrid([Fraction(size) for size in table], columns, factors)
    zero, one, half, most, last = map(Fraction, ("0", "1", "0.5", "0.9", "12"))

    def passes(existing, total, hours, nominated, commissioned):
        band = grid.sizes.at_or_above(total)
        derating = round_half_up(grid.interpolate(band, min(hours, last)), 3)
        derated = round_half_up(derating * total, 3)
        return (
            zero <= existing <= total
            and total > zero
            and hours > zero
            and derating <= one
            and half * derated <= nominated <= derated
            and commissioned - existing >= most * (total - existing)
        )

    def run(path):
        with path.open() as file:
            _, *rows = csv.reader(file)
        number = cache(Fraction)
        return [passes(*map(number, row[1:])) for row in rows]

    return run
