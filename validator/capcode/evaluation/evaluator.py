"""The one evaluator. It works a rule at a time over all records, and only when asked."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal

from capcode import limits
from capcode.evaluation.case import NOWHERE, Case
from capcode.evaluation.tables import Tables
from capcode.language.checker import Checker
from capcode.language.compiler import Program, Watch, compile_terms
from capcode.language.tree import Column, Rows
from capcode.language.values import Gap, Unknown, Value, display, undefined
from capcode.rulebook.rules import Rule, split_message
from capcode.rulebook.ruleset import RuleSet

Outcome = Literal["pass", "fail", "warn", "not_applicable", "missing_input"]
Pins = Mapping[tuple[str, str], Mapping[int, Value]]
"""Figures to take as given, by kind, name and row."""


class Evaluation:
    """Also the `Environment` that compiled formulas run in."""

    def __init__(self, rules: RuleSet, case: Case, tables: Tables, pins: Pins | None = None):
        self.rules = rules
        self.case = case
        self.tables = case.tables or tables
        self.results: dict[str, list[Any]] = {}
        """By rule id. A check's results are True, False, a gap, or None if it does not apply."""
        self._pins = pins or {}
        self._columns: dict[Column, Sequence[Value]] = {}
        self._outcomes: dict[str, list[Outcome]] = {}
        self._bound: dict[int, tuple[Program, Callable[..., list[Any]]]] = {}
        self._messages: dict[tuple[str, str], list[str | tuple[Program, int]]] = {}
        self._visits = 0

    def values(self, kind: str, name: str) -> Sequence[Value]:
        """A field or figure, for every record of its kind."""
        return self.column(Column(kind, name))

    def result(self, rule: Rule) -> list[Any]:
        if rule.id not in self.results:
            size = self.case.size(rule.kind)
            pinned = self._pins.get((rule.kind, rule.name), {})
            rows = [row for row in range(size) if row not in pinned] if pinned else range(size)
            found = self.run(rule, self.rules.checked(rule).program, rows) if rows else []
            for row in sorted(pinned):
                found.insert(row, pinned[row])
            self.results[rule.id] = found
        return self.results[rule.id]

    def outcomes(self, check: Rule) -> list[Outcome]:
        if check.id not in self._outcomes:
            failed: Outcome = "warn" if check.is_warning else "fail"
            unknown: Outcome = "warn" if check.is_warning else "missing_input"
            named: dict[Any, Outcome] = {True: "pass", False: failed, None: "not_applicable"}
            results = self.result(check)
            try:
                outcomes = list(map(named.__getitem__, results))
            except Unknown:
                outcomes = [unknown if type(v) is Gap else named[v] for v in results]
            if (lenient := self.rules.checked(check).warn_when) and "fail" in outcomes:
                rows = [row for row, outcome in enumerate(outcomes) if outcome == "fail"]
                excused = self.run(check, compile_terms(lenient), rows)
                for row in (row for row, v in zip(rows, excused, strict=True) if v is True):
                    outcomes[row] = "warn"
            self._outcomes[check.id] = outcomes
        return self._outcomes[check.id]

    def message(self, check: Rule, row: int) -> str:
        """The message of a check that is not met."""
        lenient = self.outcomes(check)[row] == "warn" and "warn_message" in check.formulas
        key = "warn_message" if lenient else "message"
        if (check.id, key) not in self._messages:
            parts = split_message(check.formulas[key])
            terms = (
                p if isinstance(p, str) else Checker(self.rules, check.kind, p).check()
                for p in parts
            )
            self._messages[check.id, key] = [
                t if isinstance(t, str) else (compile_terms(t), t.type.places) for t in terms
            ]
        return "".join(
            part if isinstance(part, str) else display(self.run(check, part[0], [row])[0], part[1])
            for part in self._messages[check.id, key]
        )

    def run(
        self, rule: Rule, program: Program, rows: Sequence[int], watch: Watch | None = None
    ) -> list[Any]:
        bound = self._bound[id(program)][1] if id(program) in self._bound else program.bind(self)
        if len(rows) == 1 < self.case.size(rule.kind):  # a message or a trace: more will follow
            self._bound[id(program)] = program, bound
        inapplicable = Gap("not_applicable", f"{rule.name} does not apply to this record")
        try:
            while True:
                self._visits = 0
                results = bound(rows, watch, None if rule.role == "check" else inapplicable)
                if not (self.case.engine and self.case.engine.catch_up()):
                    return results
        except OverflowError:
            raise limits.RESULT_BITS.error(rule.formula.location) from None
        except _TooManyVisits:
            raise limits.VISITS.error(rule.formula.location) from None

    # Environment

    def column(self, column: Column) -> Sequence[Value]:
        if column not in self._columns:
            self._columns[column] = self._gather(*column)
        return self._columns[column]

    def parameter(self, name: str) -> Any:
        return self.rules.parameters[name].bound()

    def function(self, name: str) -> Callable[..., Any]:
        if name == "curve":
            return self.tables.curve
        return self.case.engine.function(name) if self.case.engine else _no_engine

    def rows(self, rows: Rows) -> Callable[[int], Iterable[int]]:
        case, how = self.case, rows.how
        members: Sequence[Sequence[int]]
        members = [range(case.size(rows.kind))] if how == "every" else case.members(rows.group)
        owners = case.owners(rows.kind, rows.group) if how in ("peers", "others") else None

        def visit(row: int) -> Iterable[int]:
            owner = 0 if how == "every" else row if owners is None else owners[row]
            if owner == NOWHERE:
                raise Unknown(self._ownerless(rows.kind, rows.group, row).onward)
            self._visits += len(members[owner])
            pairs = len(members[owner]) ** 2 if owners else 0  # known before any are visited
            if max(self._visits, pairs) > limits.VISITS.most:
                raise _TooManyVisits
            return [j for j in members[owner] if j != row] if how == "others" else members[owner]

        return visit

    def _gather(self, kind: str, name: str, via: str | None) -> Sequence[Value]:
        if via is None:
            figure = self.rules.figure(kind, name)
            return self.result(figure) if figure else self.case.field(kind, name)
        theirs = self.values(via, name)
        return [
            self._ownerless(kind, via, row) if owner == NOWHERE else theirs[owner]
            for row, owner in enumerate(self.case.owners(kind, via))
        ]

    def _ownerless(self, kind: str, parent: str, row: int) -> Gap:
        key = self.values(kind, self.case.kinds[parent].key[0])[row]
        return key if type(key) is Gap else Gap("blank", f"it belongs to no {parent}")


def _no_engine(*_: Any) -> Any:
    raise undefined("the rule needs the model, and the study gives results in its place")


class _TooManyVisits(Exception):
    pass
