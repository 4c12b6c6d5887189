"""A claim: a formula over one record, under one rule set or two."""

import ast
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cache, cached_property, lru_cache
from itertools import chain
from typing import Any

from capcode.comparison.changes import (
    Side,
    insist_on_one_subject,
    merged_kinds,
    references_that_differ,
    tables_differ,
)
from capcode.errors import CapcodeError, Location
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.numbers import read_number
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
from capcode.proof.examples import invented
from capcode.rulebook.fields import Field, blank
from capcode.rulebook.ruleset import RuleSet

PASSES = "passes"
FAILS = "verdict_is_fail"
_VERDICTS = {PASSES: "pass", FAILS: "fail"}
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
        insist_on_one_subject(sides[0].rules, sides[-1].rules)
        self.sides = [sides[0], *(_sharing_data(side, sides[0]) for side in sides[1:])]
        ends = [side.rules.subject_kinds(None) for side in (sides[0], sides[-1])]
        self.kinds = merged_kinds(*ends)
        self.kind = next(iter(self.kinds))
        self._evaluations = lru_cache(maxsize=256)(
            self._evaluate
        )  # an example serves many questions
        old, new = (end[self.kind].fields for end in ends)
        self.fields: dict[str, Field] = {}
        """The fields of either side, each with only the values that both sides accept."""
        self.clashes: list[str] = []
        """The fields that have no such value, and so leave every question unknown."""
        for name, declared in (old | new).items():
            common = _accepted_by_both(old.get(name), new.get(name))
            self.fields[name] = common or declared
            if common is None:
                self.clashes.append(name)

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

    def statement(self, text: str, location: Location, *, bounded: bool = True) -> Statement:
        """`bounded` holds a user's own text to the limit on a formula's length."""
        if not text.strip():
            raise CapcodeError("the formula is empty", "Write one, such as `passes`.", location)
        formula = Formula.of(text, location) if bounded else Formula(text, location)
        checker = _ClaimChecker(
            self.sides[-1].rules,
            self.kind,
            formula,
            dict.fromkeys(_VERDICTS, BOOLEAN),
            sides=self.sides,
        )
        return Statement(formula.text, checker.check(BOOLEAN), checker.parts)

    def claim(self, text: str, location: Location) -> Statement:
        """Read a claim. A figure that it compares must apply on both sides or on neither.

        Otherwise a record for which the figure stops applying would simply go uncounted.
        """
        stated = self.statement(text, location)
        named: list[set[str]] = [set(), set()]
        for at, part in stated.parts.values():
            named[at] |= _figures_in(part, self.sides[at].rules)
        compared = named[0] & named[1]
        for term in _all_terms(stated):
            if term.op == "call" and term.detail == "given":
                asked = term.args[0]
                if asked.op == "argument" and asked.detail in stated.parts:
                    asked = stated.parts[asked.detail][1]
                compared -= _figures_in(asked, self.sides[-1].rules)
        if not compared:
            return stated
        alike = [f"given(before({name})) == given(after({name}))" for name in sorted(compared)]
        whole = self.statement(" and ".join([*alike, f"(\n{stated.text}\n)"]), location)
        return replace(whole, text=stated.text)

    def other_kinds_in(self, statement: Statement) -> list[str]:
        """List the other submitted kinds that the figures and sums of a statement rest on."""
        found: set[str] = set()
        for at, root in [(-1, statement.test), *statement.parts.values()]:
            rules = self.sides[at].rules
            for term in root.walk():
                if term.op == "aggregate":
                    found.add(term.detail[1].kind)
                elif term.op == "argument" and term.detail in (PASSES, FAILS):
                    found |= {name for name, k in self.kinds.items() if k.part_of == self.kind}
                elif term.op == "column":
                    owner = term.detail.via or term.detail.kind
                    if figure := rules.figure(owner, term.detail.name):
                        found |= {owner, *rules.checked(figure).needs.kinds}
        others = (name for name, kind in self.kinds.items() if kind.submitted)
        return [name for name in others if name in found and name != self.kind]

    def evaluations(self, example: Fields) -> list[Evaluation]:
        return self._evaluations(tuple(example.items()))

    def _evaluate(self, example: tuple[tuple[str, Any], ...]) -> list[Evaluation]:
        columns: dict[str, Any] = {n: [blank(n) if v is None else v] for n, v in example}
        return [invented(side, columns) for side in self.sides]

    def truths(self, statements: Sequence[Statement], example: Fields) -> list[bool | None]:
        """Ask the evaluator whether each statement holds.

        None means that it cannot be worked out.
        """
        ends = self.evaluations(example)
        verdict = cache(lambda at: verdict_of(ends[at]))

        def value(at: int, term: Term, arguments: dict[str, object]) -> Any:
            if term.op == "column":  # a blank must stay one, for `given`
                return ends[at].column(term.detail)[0]
            for name in _verdicts_asked(term):
                arguments[name] = verdict(at) == _VERDICTS[name]
            return compile_terms(term, arguments=arguments).bind(ends[at])([0])[0]

        found = (
            value(len(ends) - 1, s.test, {k: value(*p, {}) for k, p in s.parts.items()})
            for s in statements
        )
        return [truth if isinstance(truth, bool) else None for truth in found]

    def translated(self, statements: Sequence[Statement], record: AnyRecord) -> list[Symbol]:
        ends = [Translation(side, record) for side in self.sides]

        @cache
        def verdict(at: int, name: str) -> Expr:
            return ends[at].passes() if name == PASSES else ends[at].fails()

        def value(at: int, term: Term, arguments: dict[str, Symbol]) -> Symbol:
            for name in _verdicts_asked(term):
                arguments[name] = Symbol(verdict(at, name))
            found = ends[at].term(term, arguments)
            return found if term.op == "column" else record.symbols.settled(found)

        return [
            value(len(ends) - 1, s.test, {k: value(*p, {}) for k, p in s.parts.items()})
            for s in statements
        ]


def verdict_of(evaluation: Evaluation) -> str:
    """Return the verdict of the one record, which is what a check or a diff shows for it."""
    return JudgedKind(evaluation, evaluation.case.main).verdicts[0]


def _verdicts_asked(term: Term) -> set[str]:
    return {t.detail for t in term.walk() if t.op == "argument" and t.detail in _VERDICTS}


def _all_terms(statement: Statement) -> list[Term]:
    roots = [statement.test, *(part for _, part in statement.parts.values())]
    return [term for root in roots for term in root.walk()]


def _figures_in(term: Term, rules: RuleSet) -> set[str]:
    """Name the figures in a term, as a formula would write them."""
    columns = (part.detail for part in term.walk() if part.op == "column")
    figures = (column for column in columns if rules.figure(column.via or column.kind, column.name))
    return {f"{column.via}.{column.name}" if column.via else column.name for column in figures}


def _sharing_data(side: Side, other: Side) -> Side:
    """Use the other side's objects for equal data, so that the solver sees that they are equal."""
    tables = side.tables
    if tables.named == other.tables.named and not tables_differ(other.tables, tables):
        tables = other.tables.under(side.rules)
    differing, theirs = references_that_differ(other, side), other.tables.references
    references = {
        name: found if name in differing else theirs.get(name, found)
        for name, found in side.tables.references.items()
    }
    return Side(side.rules, tables.with_references(references))


def _accepted_by_both(old: Field | None, new: Field | None) -> Field | None:
    """Declare the values that both sides accept, or return None if there are none."""
    ends = [declared for declared in (old, new) if declared]
    # In another unit, one number would stand for two different records.
    if ends[0].type != ends[-1].type or ends[0].formula_type.factor_to(ends[-1].formula_type) != 1:
        return None
    common = ends[-1].model_dump() | {
        "required": len(ends) == 2 and all(end.required for end in ends),
        "whole": any(end.whole for end in ends),
        "unlimited": all(end.unlimited for end in ends),
        "minimum": max(filter(None, (e.minimum for e in ends)), key=read_number, default=None),
        "maximum": min(filter(None, (e.maximum for e in ends)), key=read_number, default=None),
    }
    if closed := [end.choices for end in ends if end.choices and not end.open]:
        common["choices"] = {c: more for c, more in closed[-1].items() if c in closed[0]}
        common["open"] = False
        if not common["choices"]:
            return None
    declared = Field.model_validate(common)
    low, high = declared.bounds
    return None if low is not None and high is not None and low > high else declared


def _any_value(declared: Field) -> Known:
    low, high = declared.bounds
    usual: dict[str, Known] = {"text": "EXAMPLE", "boolean": False, "date": date(2020, 1, 1)}
    number = next((end for end in (low, high) if end is not None), Fraction(1))
    return next(iter(declared.choices), usual.get(declared.type, number))
