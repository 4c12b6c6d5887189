"""The nearest value of an input at which a check's outcome changes.

Factors step at band edges, so outcomes are not monotone and bisection could miss the nearest
change. Instead every value is evaluated, outwards from the present one, in steps that widen.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from capcode.errors import CapcodeError, suggest
from capcode.evaluation.evaluator import Evaluation, Outcome
from capcode.explanation.variations import copies, edges, number_field, related
from capcode.language.values import display, json_value
from capcode.numeric.exact import ONE, Fraction, round_half_up
from capcode.rulebook.rules import Rule

STEPS = tuple(Fraction(1, scale) for scale in (1000, 100, 10))
POINTS_PER_STEP = 10_000
_ROWS_AT_ONCE = 20_000
_MOST_RELATED = 50


@dataclass(frozen=True)
class Headroom:
    rule: Rule
    field: str
    unit: str
    current: Fraction
    outcome: Outcome
    below: Fraction | None
    above: Fraction | None
    """The nearest values, on each side, at which a failed check passes or a passed one does not."""
    searched: tuple[Fraction, Fraction]

    @property
    def nearest(self) -> Fraction | None:
        found = [value for value in (self.below, self.above) if value is not None]
        return min(found, key=lambda value: abs(value - self.current), default=None)

    def __str__(self) -> str:
        def amount(value: Fraction) -> str:
            return f"{display(value)} {self.unit}".rstrip()

        met = self.outcome == "pass"
        now = f"{'Passes' if met else 'Not met'} at {self.field} = {amount(self.current)}."
        if (nearest := self.nearest) is None:
            low, high = self.searched
            return f"{now} No change was found from {display(low)} to {amount(high)}."
        way = "more" if nearest > self.current else "less"
        change = "stops passing" if met else "passes"
        text = f"{now} It first {change} at {amount(nearest)}"
        text += f" ({amount(abs(nearest - self.current))} {way})"
        other = self.below if way == "more" else self.above
        return f"{text}." if other is None else f"{text}, and the other way at {amount(other)}."

    def to_dict(self) -> dict[str, Any]:
        return {
            "rule": self.rule.id,
            "field": self.field,
            "outcome": self.outcome,
            **{k: json_value(getattr(self, k)) for k in ("current", "nearest", "below", "above")},
            "searched": [json_value(end) for end in self.searched],
            "message": str(self),
        }


def find_headroom(
    evaluation: Evaluation, row: int, name: str, checks: Sequence[Rule]
) -> list[Headroom]:
    case, rules = evaluation.case, evaluation.rules
    if case.engine or not checks or case.kinds[kind := checks[0].kind].group:
        cause = "headroom is for a row of a submission that has checks"
        raise CapcodeError(cause, "For a group or a study, use `capcode diff --sweep`.")
    field = number_field(case, kind, name)
    current = evaluation.values(kind, name)[row]
    if not isinstance(current, Fraction):
        cause = f"{name} is {display(current)}, so there is no value to start from"
        raise CapcodeError(cause, "Give it a number.", case.locate(kind, row, name))
    decided = [c for c in checks if isinstance(evaluation.result(c)[row], bool)]
    moved = [c for c in decided if (kind, name) in rules.checked(c).needs.fields]
    if not moved:
        read = {field for c in decided for _, field in rules.checked(c).needs.fields}
        numbers = [n for n, f in case.kinds[kind].fields.items() if f.type == "number"]
        cause = f"no check that could be made on this record depends on {name}"
        raise CapcodeError(cause, suggest("", [n for n in numbers if n in read]))
    search = _Search(evaluation, row, name, current, moved)
    (below, low), (above, high) = search.along(-1), search.along(1)
    return [
        Headroom(
            check,
            name,
            field.unit,
            current,
            evaluation.outcomes(check)[row],
            below.get(check),
            above.get(check),
            (low, high),
        )
        for check in moved
    ]


class _Search:
    def __init__(
        self, evaluation: Evaluation, row: int, name: str, current: Fraction, checks: list[Rule]
    ) -> None:
        self.evaluation, self.row, self.name, self.current = evaluation, row, name, current
        self.checks, self.kind = checks, checks[0].kind
        case, rules = evaluation.case, evaluation.rules
        self.field = case.kinds[self.kind].fields[name]
        wider = [Fraction(10**power) for power in range(len(str(int(abs(current)))) - 3)]
        self.steps = sorted({*((ONE,) if self.field.whole else STEPS), *wider[-4:]})
        needs = [rules.checked(check).needs for check in checks]
        reached, whole = ({k for n in needs for k in getattr(n, key)} for key in ("kinds", "whole"))
        self.rows = related(case, self.kind, row, reached, whole)
        self.tied = sum(map(len, self.rows.values()))
        if self.tied > _MOST_RELATED:
            cause = f"this record is tied to {self.tied:,} others, too many to search"
            raise CapcodeError(cause, "Use `capcode diff --sweep` with --record.")
        # An equality is met at one value only, which is usually among the record's own figures.
        own = (evaluation.result(figure)[row] for figure in rules.figures(self.kind))
        marks = edges(rules, evaluation.tables, self.field.unit)
        marks |= {round_half_up(value, 3) for value in own if isinstance(value, Fraction)}
        self.marks = {m + n * self.steps[0] for m in marks for n in (-1, 0, 1)}

    def along(self, sign: int) -> tuple[dict[Rule, Fraction], Fraction]:
        """Find each check's first change in one direction, and say how far the search went."""
        found: dict[Rule, Fraction] = {}
        points = [self.current, *self._points(sign)]
        size = _ROWS_AT_ONCE // self.tied
        for start in range(0, len(points) - 1, size):
            batch = points[start : start + size + 1]
            open_checks = [check for check in self.checks if check not in found]
            for check, index in self._changes(batch[1:], open_checks):
                found[check] = self._narrow(check, batch[index], batch[index + 1], sign)
            if len(found) == len(self.checks):
                break
        return found, points[-1]

    def _points(self, sign: int) -> list[Fraction]:
        points = {mark for mark in self.marks if not self.field.whole or mark.denominator == 1}
        for step in self.steps:
            base = self.current // step
            points.update((base + sign * n) * step for n in range(POINTS_PER_STEP + 1))
        low, high = self.field.bounds
        return sorted(
            (
                point
                for point in points
                if (point > self.current if sign > 0 else point < self.current)
                and (low is None or point >= low)
                and (high is None or point <= high)
            ),
            reverse=sign < 0,
        )

    def _narrow(self, check: Rule, unchanged: Fraction, changed: Fraction, sign: int) -> Fraction:
        """Narrow a change that wide steps found to the first fine step at which it shows."""
        while (gap := abs(changed - unchanged)) > self.steps[0]:
            step = self.steps[0]
            while gap / step > POINTS_PER_STEP:
                step *= 10
            points = [changed - sign * n * step for n in range(-(-gap // step) - 1, -1, -1)]
            index = next(self._changes(points, [check]))[1]
            unchanged, changed = points[index - 1] if index else unchanged, points[index]
        return changed

    def _changes(self, points: list[Fraction], checks: list[Rule]) -> Iterator[tuple[Rule, int]]:
        original = self.evaluation
        case = copies(original.case, self.rows, self.kind, self.name, points)
        trial = Evaluation(original.rules, case, original.tables)
        for check in checks:
            wanted = not original.result(check)[self.row]
            for index, value in enumerate(trial.result(check)[:: len(self.rows[self.kind])]):
                if value is wanted:
                    yield check, index
                    break
