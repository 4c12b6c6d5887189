"""Which changes really moved a figure or an outcome, record by record.

A change is a cause if making it alone moves the result, or if undoing it alone does. The test is
the same from either side, so swapping the sides names the same causes.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

from capcode.comparison.changes import (
    Change,
    Side,
    changes_between,
    changes_of_rules,
    hybrid,
    merged_kinds,
)
from capcode.comparison.sides import Comparison
from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.language.values import Gap, Value
from capcode.rulebook.fields import blank

Slot = tuple[str, str, str]
Taken = tuple[Change, ...]


def differs(one: Any, other: Any) -> bool:
    if type(one) is Gap or type(other) is Gap:
        return type(one) is not type(other) or one.absent != other.absent
    return bool(one != other)


def results_of(evaluation: Evaluation, slot: Slot) -> Sequence[Any] | None:
    if (rule := evaluation.rules.slots.get(slot)) is None:
        return None
    return evaluation.outcomes(rule) if rule.role == "check" else evaluation.result(rule)


def _share_unchanged(done: Evaluation, fresh: Evaluation) -> None:
    """Hand over the results that no difference between two rule sets on one case can reach."""
    side = Side.of(done)
    changes = changes_of_rules(side, Side.of(fresh))
    for name, results in done.results.items():
        rule = done.rules.rules[name]
        if side.needs(rule).tables and done.tables.curves is not fresh.tables.curves:
            continue
        if not any(change.reaches(rule, side) for change in changes):
            fresh.results[fresh.rules.slots[rule.slot].id] = results


class Attribution:
    def __init__(self, compared: Comparison) -> None:
        self._compared = compared
        self._ends = [end.evaluation for end in compared.ends]
        self._sides = [Side.of(end) for end in self._ends]
        self._trials: dict[tuple[Taken, int], Evaluation] = {}
        self._suspects: dict[Slot, list[Change]] = {}
        self._columns: dict[tuple[Taken, int, Slot], Sequence[Any] | None] = {}

    @cached_property
    def _changes(self) -> list[Change]:
        """What only one side defines is no cause in itself: something else must come to use it."""
        return [change for change in changes_between(*self._sides) if not change.one_sided]

    def causes(self, slot: Slot, row: int) -> list[str]:
        defined = [end.rules.slots[slot] for end in self._ends if slot in end.rules.slots]
        if len(defined) == 1:
            return [defined[0].id]
        rows = self._compared.rows_of(slot[1], row)
        if rows[0] is None or rows[1] is None:
            return self.declared_causes(slot[1], row)
        if slot not in self._suspects:
            ends = list(zip(defined, self._sides, strict=True))
            reaching = (c for c in self._changes if any(c.reaches(*end) for end in ends))
            self._suspects[slot] = list(reaching)
        suspects = self._suspects[slot]
        if len(suspects) > 1:  # where no change acts alone, they act together
            suspects = self._acting(suspects, slot, (rows[0], rows[1])) or suspects
        return sorted(c.name for c in suspects) or self.declared_causes(slot[1], row)

    def declared_causes(self, kind: str, row: int) -> list[str]:
        """Name the changed declarations that may explain how a record was read or grouped."""
        declared = [change for change in self._changes if change.is_declaration]
        fields = [c for c in declared if c.what == "field" and self._reads_otherwise(c, kind, row)]
        own = [c for c in declared if c.what == "kind" and c.name == kind]
        return sorted(c.name for c in fields or own or declared or self._changes)

    def _reads_otherwise(self, change: Change, kind: str, row: int) -> bool:
        owner, _, name = change.name.partition(".")
        if owner != kind:
            return False
        troubles, values = [], []
        for end, at in zip(self._ends, self._compared.rows_of(kind, row), strict=True):
            field = end.rules.fields(kind).get(name) if at is not None else None
            value = end.values(kind, name)[at or 0] if field else None
            lacking = type(value) is Gap and bool(field and field.required)
            troubles.append(lacking or (type(value) is Gap and not value.absent))
            values.append(value)
        declared_on_both = not any(value is None for value in values)
        return troubles[0] != troubles[1] or (declared_on_both and differs(*values))

    def _acting(self, suspects: list[Change], slot: Slot, rows: tuple[int, int]) -> list[Change]:
        of_rules = tuple(change for change in suspects if not change.is_declaration)
        acting = []
        for change in of_rules:
            tried = (self._differs((change,), side, side, slot, rows) for side in (0, 1))
            if any(tried):
                acting.append(change)
        declared = [change for change in suspects if change.is_declaration]
        # A declaration cannot be tried alone. It acts if all the rest leave something unexplained.
        if declared and any(self._differs(of_rules, side, 1 - side, slot, rows) for side in (0, 1)):
            acting += declared
        return acting

    def _differs(
        self, taken: Taken, side: int, other: int, slot: Slot, rows: tuple[int, int]
    ) -> bool:
        """Say whether `side`, with these changes made, gives another result than `other` has."""
        if (taken, side, slot) not in self._columns:
            try:
                self._columns[taken, side, slot] = results_of(self._trial(taken, side), slot)
            except CapcodeError:  # half of a modification may not make sense by itself
                self._columns[taken, side, slot] = None
        tried, actual = self._columns[taken, side, slot], results_of(self._ends[other], slot)
        return tried is None or actual is None or differs(tried[rows[side]], actual[rows[other]])

    def _trial(self, taken: Taken, side: int) -> Evaluation:
        if (taken, side) not in self._trials:
            mixed = hybrid(self._sides[side], self._sides[1 - side], taken)
            trial = Evaluation(mixed.rules, self._widened_cases[side], mixed.tables)
            for name, found in trial.case.references.items():
                if found.records.fields.keys() != trial.case.kinds[name].fields.keys():
                    raise CapcodeError(f"the sides declare {name} differently", "")
            _share_unchanged(self._ends[side], trial)
            self._trials[taken, side] = trial
        return self._trials[taken, side]

    @cached_property
    def _widened_cases(self) -> tuple[Case, Case]:
        old, new = (end.case for end in self._ends)
        return _widened(old, new), _widened(new, old)


def _widened(case: Case, other: Case) -> Case:
    """Give a case the kinds and fields that only the other side reads, for its rules to use."""
    kinds = merged_kinds(other.kinds, case.kinds)
    if kinds == case.kinds:
        return case
    records = {**other.records, **case.records}
    for kind in case.records.keys() & other.records.keys():
        own, theirs = copy(case.records[kind]), other.records[kind]
        blanks: dict[str, list[Value]] = {name: [blank(name)] * own.size for name in theirs.columns}
        own.columns = (theirs.columns if theirs.size == own.size else blanks) | own.columns
        records[kind] = own
    scopes = None if case.scopes is None else {**(other.scopes or {}), **case.scopes}
    return replace(case, kinds=kinds, records=records, scopes=scopes)
