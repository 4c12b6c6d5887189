"""A claim: a formula over one record, under one rule set or two."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from itertools import chain
from typing import Any

from capcode.comparison.changes import Side, merged_kinds, read_differently
from capcode.errors import CapcodeError, Location
from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import judge
from capcode.inputs.records.store import Origin, Records
from capcode.language.checker import Checker
from capcode.language.compiler import compile_terms
from capcode.language.syntax import Formula
from capcode.language.tree import Term
from capcode.language.types import BOOLEAN
from capcode.language.values import Known
from capcode.numeric.exact import Fraction
from capcode.proof.encoding.logic import Expr
from capcode.proof.encoding.records import AnyRecord, Fields
from capcode.proof.encoding.symbols import Symbol
from capcode.proof.encoding.translation import Translation
from capcode.rulebook.fields import Field, blank

PASSES = "passes"
_SIDES = ("before", "after")


@dataclass(frozen=True)
class Statement:
    """A test, in which each `before(x)` and `after(x)` stands as an argument."""

    text: str
    test: Term
    parts: Mapping[str, tuple[int, Term]]


@dataclass
class _ClaimChecker(Checker):
    sides: Sequence[Side] = ()
    parts: dict[str, tuple[int, Term]] = field(default_factory=dict)
    sided: bool = False
    """Whether it is already known which rule set is meant."""

    def _call(self, node: ast.Call, name: str) -> Term:
        match node.args:
            case [inner] if name in _SIDES:
                if len(self.sides) < 2 or self.sided or self.loop:
                    remedy = (
                        "Give --from and --to, and put neither inside the other or an aggregate."
                    )
                    raise self._error(node, f"{name} has no meaning here", remedy)
                at = _SIDES.index(name)
                term = replace(self, scope=self.sides[at].rules, sided=True)._term(inner)
                self.parts[key := f"part {len(self.parts)}"] = at, term
                return self._make(node, "argument", term.type, key)
            case [ast.Call(func=ast.Name(id="before" | "after")) as inner] if name == "given":
                return self._make(node, "call", BOOLEAN, name, self._term(inner))
        if self.scope.function(self.kind, name) or name in ("curve", "supplied"):
            self._insist_on_a_side(node)
        return super()._call(node, name)

    def _name(self, node: ast.expr, name: str) -> Term:
        term = super()._name(node, name)
        if term.op != "constant" and name not in self.sides[-1].rules.fields(self.kind):
            self._insist_on_a_side(node)
        return term

    def _dispatch(self, node: ast.expr) -> Term:
        if isinstance(node, ast.Attribute | ast.Subscript):
            self._insist_on_a_side(node)
        return super()._dispatch(node)

    def _insist_on_a_side(self, node: ast.expr) -> None:
        if len(self.sides) == 2 and not self.sided:
            said = self.formula.text[slice(*self.formula.span(node))]
            cause = f"{said} may differ between the two rule sets"
            raise self._error(node, cause, f"Write before({said}) or after({said}).")


class Subject:
    """The rule sets that claims are about."""

    def __init__(self, *sides: Side) -> None:
        ends = [
            {n: s.rules.declared[n] for n in s.rules.subject(None)} for s in (sides[0], sides[-1])
        ]
        if differences := read_differently(*ends):
            name, keys = next(iter(differences.items()))
            cause = f"the two sides declare {name} differently ({', '.join(keys)})"
            raise CapcodeError(
                cause, "A proof needs one range for it; state the change as a check."
            )
        self.kinds = merged_kinds(*ends)
        self.sides = [Side(side.rules.with_kinds(self.kinds), side.tables) for side in sides]
        self.kind = next(iter(self.kinds))
        own = [end[self.kind].fields for end in ends]
        self.fields = {
            name: field
            if all(name in fields and fields[name].required for fields in own)
            else field.model_copy(update={"required": False})
            for name, field in self.kinds[self.kind].fields.items()
        }
        """Required only where both sides require them."""

    def named(self, example: Fields) -> Fields:
        """Give the example a value in each field that a record cannot do without."""
        needed = {name: _any_value(f) for name, f in self.fields.items() if f.required}
        return needed | {name: value for name, value in example.items() if value is not None}

    @cached_property
    def spellings(self) -> dict[str, list[str]]:
        """What the rules' examples put in each field of open text that a function is given."""
        found: dict[str, list[str]] = {}
        for rules in (side.rules for side in self.sides):
            for rule in rules.ordered:
                if rule.kind == self.kind:
                    calls = (t for t in rules.terms(rule) if t.op == "call" and t.detail != "given")
                    read = {a.detail.name for call in calls for a in call.args if a.op == "column"}
                    given = (example.given.items() for example, _ in rule.examples())
                    for name, value in chain.from_iterable(given):
                        declared = self.fields.get(name)
                        if name in read and declared and declared.type == "text" and value:
                            found.setdefault(name, []).append(str(value))
        return {name: texts for name, texts in found.items() if not self.fields[name].choices}

    def statement(self, text: str, location: Location) -> Statement:
        if not text.strip():
            raise CapcodeError("the formula is empty", "Write one, such as `passes`.", location)
        formula = Formula.of(text, location)
        checker = _ClaimChecker(
            self.sides[-1].rules, self.kind, formula, {PASSES: BOOLEAN}, sides=self.sides
        )
        return Statement(formula.text, checker.check(BOOLEAN), checker.parts)

    def evaluations(self, example: Fields) -> list[Evaluation]:
        records = Records(self.fields)
        columns: dict[str, Any] = {n: [blank(n) if v is None else v] for n, v in example.items()}
        records.add(Origin("the example", [None]), columns)
        case = Case(self.kinds, {self.kind: records})
        return [Evaluation(side.rules, case, side.tables) for side in self.sides]

    def truths(self, statements: Sequence[Statement], example: Fields) -> list[bool | None]:
        """Ask the evaluator whether each statement holds.

        None means that it cannot be worked out.
        """
        ends, verdicts = self.evaluations(example), dict[int, bool]()

        def value(at: int, term: Term, arguments: dict[str, object]) -> Any:
            if term.op == "column":  # a blank must stay one, for `given`
                return ends[at].column(term.detail)[0]
            if _asks_verdict(term):
                arguments[PASSES] = (
                    verdicts[at] if at in verdicts else verdicts.setdefault(at, passes(ends[at]))
                )
            return compile_terms(term, arguments=arguments).bind(ends[at])([0])[0]

        found = (
            value(len(ends) - 1, s.test, {k: value(*p, {}) for k, p in s.parts.items()})
            for s in statements
        )
        return [truth if isinstance(truth, bool) else None for truth in found]

    def translated(self, statements: Sequence[Statement], record: AnyRecord) -> list[Symbol]:
        ends, verdicts = [Translation(side, record) for side in self.sides], dict[int, Expr]()

        def value(at: int, term: Term, arguments: dict[str, Symbol]) -> Symbol:
            if _asks_verdict(term):
                verdicts[at] = verdicts[at] if at in verdicts else ends[at].passes()
                arguments[PASSES] = Symbol(verdicts[at])
            found = ends[at].term(term, arguments)
            return found if term.op == "column" else record.symbols.settled(found)

        return [
            value(len(ends) - 1, s.test, {k: value(*p, {}) for k, p in s.parts.items()})
            for s in statements
        ]


def passes(evaluation: Evaluation) -> bool:
    return all(judged.verdicts == ["pass"] for judged in judge(evaluation).values())


def _asks_verdict(term: Term) -> bool:
    return any(part.op == "argument" and part.detail == PASSES for part in term.walk())


def _any_value(declared: Field) -> Known:
    low, high = declared.bounds
    usual: dict[str, Known] = {"text": "EXAMPLE", "boolean": False, "date": date(2020, 1, 1)}
    number = next((end for end in (low, high) if end is not None), Fraction(1))
    return next(iter(declared.choices), usual.get(declared.type, number))
