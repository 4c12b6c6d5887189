"""A measure's total on each side of a diff."""

from dataclasses import dataclass, field
from typing import Any

from capcode.comparison.measures import Measure
from capcode.comparison.pairing import verdicts_of
from capcode.comparison.sides import Comparison
from capcode.evaluation.check_result import CheckResult
from capcode.language.values import Value, display, json_value
from capcode.numeric.exact import ZERO, Fraction


@dataclass
class Total:
    """A total, in pairs of before and after, in the measure's own unit."""

    records: int = 0
    left_out: int = 0
    mw: list[Fraction] = field(default_factory=lambda: [ZERO, ZERO])
    """The sum over all records. One that is unknown on either side is in neither sum."""
    passing_mw: list[Fraction] = field(default_factory=lambda: [ZERO, ZERO])
    """The sum over the records that pass on that side."""

    @property
    def moves(self) -> bool:
        return self.mw[0] != self.mw[1] or self.passing_mw[0] != self.passing_mw[1]

    def to_dict(self, places: int) -> dict[str, Any]:
        def pair(ends: list[Fraction]) -> dict[str, Any]:
            values = {"from": ends[0], "to": ends[1], "change": ends[1] - ends[0]}
            return {key: json_value(value, places) for key, value in values.items()}

        counts = {"records": self.records, "left_out": self.left_out}
        return counts | {"mw": pair(self.mw), "passing_mw": pair(self.passing_mw)}


Totals = dict[str, dict[str, Total]]
"""The totals under `all`, and under each field that the pack totals by."""


def totals_of(compared: Comparison, measure: Measure) -> Totals:
    kinds = (end.rules.declared.get(measure.kind) for end in reversed(compared.ends))
    fields = dict.fromkeys(name for kind in kinds if kind for name in kind.totals_by)
    return {by or "all": _totals_by(compared, measure, by) for by in (None, *fields)}


def _totals_by(compared: Comparison, measure: Measure, by: str | None) -> dict[str, Total]:
    ends, kind = compared.ends, measure.kind
    amounts = [measure.amounts(end.evaluation) for end in ends]
    counted = [set(measure.counted_rows(end.evaluation)) for end in ends]
    verdicts = [verdicts_of(end, kind) for end in ends]
    headings = [_headings(end, kind, by) for end in ends]
    found: dict[str, Total] = {}
    for pair in zip(*compared.pairings[kind].rows, strict=True):
        rows = {side: row for side, row in enumerate(pair) if row in counted[side]}
        unknown = any(amounts[side][row] is None for side, row in rows.items())
        known = {side: name for side, row in rows.items() if (name := headings[side][row])}
        names = {side: known.get(side) or known.get(1 - side, "blank") for side in rows}
        for name in set(names.values()):
            total = found.get(name) or found.setdefault(name, Total())
            total.records += 1
            total.left_out += unknown
        for side, row in rows.items():
            total, amount = found[names[side]], amounts[side][row] or ZERO
            if not unknown:
                total.mw[side] += amount
            if verdicts[side][row] == "pass":
                total.passing_mw[side] += amount
    return dict(sorted(found.items()))


def _headings(result: CheckResult, kind: str, by: str | None) -> list[str | None]:
    """List the line of the totals that each record goes in, or None if this side cannot say."""
    size = len(verdicts_of(result, kind))
    if by is None or not size:
        return ["all"] * size
    if result.rules.column(kind, by) is None:
        return [None] * size
    return list(map(_heading, result.evaluation.values(kind, by)))


def _heading(value: Value) -> str:
    """Quote a user's text that would pass for one of the table's own lines."""
    is_taken = isinstance(value, str) and value in ("all", "blank", "unknown", "not applicable")
    return f'"{value}"' if is_taken else display(value)
