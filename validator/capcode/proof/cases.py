"""Gaps and overlaps among the cases of a rule, found with no claim written.

The rule is looked at on a record of its own kind, with its arguments as further fields. Whatever
it reads from other records, tables or a study's model may take any value, so none is missed.
"""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, Literal

from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, Location
from capcode.evaluation.tables import Tables
from capcode.language.checker import Checker
from capcode.language.functions import FUNCTIONS
from capcode.language.syntax import Formula, Span
from capcode.language.tree import Term
from capcode.language.types import BOOLEAN, Type, named_type
from capcode.language.values import Known, json_value
from capcode.proof.claims import Subject
from capcode.proof.search import Search
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

_KIND, _KEY = "tried_record", "tried_record_id"
_SCALARS = ("number", "text", "boolean", "date")


@dataclass(frozen=True)
class CaseFinding:
    rule: Rule
    what: Literal["gap", "overlap"]
    cases: tuple[int, ...]
    """The numbers, from 1, of the two cases that overlap."""
    example: Mapping[str, Known] | None
    """The values that show it, by the name or formula of each. None means it was not settled."""
    is_certain: bool = True
    """It is false if the example takes a value that comes from elsewhere to be anything at all."""

    @property
    def fails(self) -> bool:
        return self.what == "gap" or not self.rule.entry.ordered

    @property
    def location(self) -> Location:
        cases = self.rule.formula.cases
        return cases[self.cases[-1] - 1].location if self.cases else self.rule.formula.location

    def to_dict(self) -> dict[str, Any]:
        values = (self.example or {}).items()
        return {
            "rule": self.rule.id,
            "citation": self.rule.citation,
            "location": self.location.to_dict(),
            "what": self.what,
            "cases": list(self.cases),
            "settled": self.example is not None,
            "example": None if self.example is None else {n: json_value(v) for n, v in values},
            "certain": self.is_certain,
            "fails": self.fails,
        }


def gaps_and_overlaps(rules: RuleSet, rule: Rule, seconds: float) -> Iterator[CaseFinding]:
    formula = rule.formula

    def text(span: Span) -> str:
        return f"({formula.text[slice(*span)]})"

    applies = [f"({rule.formulas['when'].text})"] if "when" in rule.formulas else []
    tested = [(text(case.test), text(case.result)) for case in formula.cases if case.test]
    questions: dict[tuple[int, ...], list[str]] = {}
    if len(tested) == len(formula.cases):
        questions[()] = [f"not {test}" for test, _ in tested]
    for (one, first), (other, second) in combinations(enumerate(tested, 1), 2):
        results = [first[1], second[1]]
        known = [result for result in results if _term(rules, rule, result).type.base != "nothing"]
        if known:  # a case with no result differs from any that has one
            questions[one, other] = [first[0], second[0]]
        if len(known) == 2:
            questions[one, other].append(_differ(rules, rule, *results))
    for cases, tests in questions.items():
        question = _Question(rules, rule, " and ".join([*applies, *tests]))
        if (found := question.answer(seconds)) != "none":
            example = None if isinstance(found, str) else found
            yield CaseFinding(
                rule, "overlap" if cases else "gap", cases, example, question.is_exact
            )


def _differ(rules: RuleSet, rule: Rule, first: str, second: str) -> str:
    try:
        _term(rules, rule, f"{first} != {second}")
    except CapcodeError:  # two curves, or two texts that can never be equal
        return "false" if first == second else "true"
    return f"{first} != {second}"


def _term(rules: RuleSet, rule: Rule, text: str, wanted: Type | None = None) -> Term:
    takes = {name: named_type(type_) for name, type_ in (rule.entry.takes or {}).items()}
    return Checker(rules, rule.kind, Formula(text, rule.formula.location), takes).check(wanted)


class _Question:
    """Whether any record meets a test, asked of a rule set that has only what the test needs."""

    def __init__(self, rules: RuleSet, rule: Rule, test: str) -> None:
        self.rules, self.rule = rules, rule
        self.fields: dict[str, Field] = {}
        self.kept: dict[str, Rule] = {}
        self.names: dict[str, str] = {}
        """What each field that stands in for something else is called in an example."""
        self.is_exact = True
        """Whether every field is one of the record's own, or an argument of the rule."""
        root, self.test = _term(rules, rule, test, BOOLEAN), test
        outside = sorted(self._outside_parts(root), key=lambda term: term.span, reverse=True)
        for term in outside:
            start, end = term.span
            self.test = (
                f"{self.test[:start]}{self._stand_in(test[start:end], term.type)}{self.test[end:]}"
            )

    def answer(self, seconds: float) -> dict[str, Known] | Literal["none", "unknown"]:
        fields = {_KEY: Field(type="text")} | self.fields
        alone = replace(
            self.rules,
            declared={_KIND: Kind.model_validate({"key": [_KEY], "fields": fields})},
            rules={name: replace(rule, kind=_KIND) for name, rule in self.kept.items()},
            files={},
        )
        subject = Subject(Side(alone, Tables(alone.pack)))
        statement = subject.statement(self.test, self.rule.formula.location, bounded=False)
        found = Search(subject, [(statement, True)], time.monotonic() + seconds).run()
        if isinstance(found, str):
            return found
        given = ((name, value) for name, value in found.items() if name != _KEY)
        return {self.names.get(name, name): value for name, value in given if value is not None}

    def _outside_parts(self, term: Term) -> Iterator[Term]:
        """Yield the parts of the test that are to be fields, and take in what the rest needs."""
        if term.op == "argument" or self._must_stand_in(term):
            self.is_exact &= term.op == "argument"
            yield term
            return
        self._take_in(term)
        for part in term.args[:-1] if term.op == "apply" else term.args:
            yield from self._outside_parts(part)

    def _must_stand_in(self, term: Term) -> bool:
        if term.op == "apply":
            return any(map(self._is_outside, term.args[-1].walk())) or self._has_odd_part(term)
        return self._is_outside(term) or self._has_odd_part(term)

    def _has_odd_part(self, term: Term) -> bool:
        """A list or a curve cannot be a field, so the whole term that uses one stands in."""
        odd = (part for part in term.args if part.type.base not in _SCALARS)
        return any(t.op == "argument" or self._is_outside(t) for part in odd for t in part.walk())

    def _is_outside(self, term: Term) -> bool:
        if term.op == "call":
            return term.detail in ("curve", "supplied") or bool(FUNCTIONS[term.detail].engine)
        if term.op == "column":
            return bool(term.detail.via) or term.type.base not in _SCALARS
        return term.op in ("aggregate", "member")

    def _take_in(self, term: Term) -> None:
        if term.op == "apply":
            self._keep(self.rules.rules[term.detail.rule])
        elif term.op == "column":
            name = term.detail.name
            figure = self.rules.figure(self.rule.kind, name)
            if figure is None:
                declared = self.rules.fields(self.rule.kind)[name]
                self.fields[name] = declared.model_copy(update={"shared_by": None})
            elif any(map(self._is_outside, self.rules.terms(figure))):
                self.fields[name], self.is_exact = _field_of(term.type), False
            else:
                self._keep(figure)

    def _keep(self, rule: Rule) -> None:
        if rule.id not in self.kept:
            self.kept[rule.id] = rule
            for term in self.rules.terms(rule):
                self._take_in(term)

    def _stand_in(self, text: str, type_: Type) -> str:
        known = (name for name, said in self.names.items() if said == text)
        name = next(known, f"stand_in_{len(self.names)}")
        self.names[name], self.fields[name] = text, _field_of(type_)
        return name


def _field_of(type_: Type) -> Field:
    choices = sorted(type_.choices or ())
    return Field.model_validate({"type": type_.base, "unit": type_.unit_name, "choices": choices})
