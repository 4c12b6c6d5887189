"""Which changes really moved a figure or an outcome, record by record.

A change is a cause if making it alone moves the result, or if undoing it alone does. The test is
the same from either side, so swapping the sides names the same causes.
"""

from collections.abc import Sequence
from typing import Any

from capcode.comparison.changes import Change, Side, changes_between, hybrid
from capcode.errors import CapcodeError
from capcode.evaluation.evaluator import Evaluation
from capcode.language.values import Gap

Slot = tuple[str, str, str]


def differs(one: Any, other: Any) -> bool:
    if type(one) is Gap or type(other) is Gap:
        return type(one) is not type(other) or one.absent != other.absent
    return bool(one != other)


def results_of(evaluation: Evaluation, slot: Slot) -> Sequence[Any] | None:
    if (rule := evaluation.rules.slots.get(slot)) is None:
        return None
    return evaluation.outcomes(rule) if rule.role == "check" else evaluation.result(rule)


def share_unchanged(done: Evaluation, fresh: Evaluation) -> None:
    """Hand over the results that no difference between the two can reach."""
    changes = changes_between(Side(done.rules, done.tables), Side(fresh.rules, fresh.tables))
    for name, results in done.results.items():
        rule = done.rules.rules[name]
        needs = done.rules.checked(rule).needs
        twins = (fresh.rules.slots.get(done.rules.rules[needed].slot) for needed in needs.rules)
        own_tables = (
            needs.tables and done.tables.curves is not fresh.tables.curves
        )  # each notes its own use
        if all(twins) and not own_tables and not any(c.reaches(needs, done.rules) for c in changes):
            fresh.results[fresh.rules.slots[rule.slot].id] = results


class Attribution:
    def __init__(self, before: Evaluation, after: Evaluation) -> None:
        self._ends = (before, after)
        self._sides = [Side(end.rules, end.tables) for end in self._ends]
        self.changes = changes_between(*self._sides)
        self._trials: dict[tuple[Change, int], Evaluation] = {}
        self._suspects: dict[Slot, list[Change]] = {}
        self._columns: dict[tuple[Change, int, Slot], Sequence[Any] | None] = {}

    def causes(self, slot: Slot, row: int) -> list[str]:
        defined = [end.rules.slots[slot] for end in self._ends if slot in end.rules.slots]
        if len(defined) == 1:
            return [defined[0].id]
        if slot not in self._suspects:
            self._suspects[slot] = [
                change
                for change in self.changes
                if any(
                    change.reaches(end.rules.checked(rule).needs, end.rules)
                    for end, rule in zip(self._ends, defined, strict=True)
                )
            ]
        suspects = self._suspects[slot]
        if len(suspects) > 1:  # where no change acts alone, they act together
            suspects = [change for change in suspects if self._moves(change, slot, row)] or suspects
        return sorted(change.name for change in suspects)

    def _moves(self, change: Change, slot: Slot, row: int) -> bool:
        for side, end in enumerate(self._ends):
            if (change, side, slot) not in self._columns:
                try:
                    self._columns[change, side, slot] = results_of(self._trial(change, side), slot)
                except CapcodeError:  # half of a modification may not make sense by itself
                    self._columns[change, side, slot] = None
            tried, actual = self._columns[change, side, slot], results_of(end, slot)
            if tried is None or actual is None or differs(tried[row], actual[row]):
                return True
        return False

    def _trial(self, change: Change, side: int) -> Evaluation:
        if (change, side) not in self._trials:
            end = self._ends[side]
            mixed = hybrid(self._sides[side], self._sides[1 - side], [change])
            trial = self._trials[change, side] = Evaluation(mixed.rules, end.case, mixed.tables)
            share_unchanged(end, trial)
        return self._trials[change, side]
