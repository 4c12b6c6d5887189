"""A rule as the engine holds it: its formulas located, its citation spelt out."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from capcode import limits
from capcode.errors import CapcodeError, Location, suggest
from capcode.files.trees import line_of
from capcode.language.syntax import Formula
from capcode.rulebook.models import Basis, Cite, Document, Example, Replacement

Role = Literal["figure", "function", "check"]

_OF_CASES = ("cases", "ordered")
_OF_SEVERITY = ("severity", "warn_when", "warn_message")
_OF_GRANTS = ("withholds", "stage")
_KEYS: Mapping[Role, tuple[tuple[str, ...], tuple[str, ...]]] = {  # needed, and allowed too
    "figure": (("figure", "formula"), ("when", "unit", "label", "percent", "stage", *_OF_CASES)),
    "function": (("function", "formula"), ("takes", *_OF_CASES)),
    "check": (
        ("require", "message"),
        ("when", "field", "unless_held", "judgement", *_OF_SEVERITY, *_OF_GRANTS),
    ),
}
_FORMULAS = ("formula", "require", "when", "warn_when", "message", "warn_message")
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
_BAND = re.compile(r"\{\s*(\w+)\s+to\s+(\w+)\s*\}")
BAND = "\0to\0"
"""Stands between the two ends of `{low to high}` in a split message."""


@dataclass(frozen=True)
class Place:
    """An entry's position in a pack's file, and the documents that the file may cite."""

    file: str
    tree: Any
    documents: Mapping[str, Document]
    origin: str = ""
    """The modification or version that brings it in; empty for the pack itself."""
    path: tuple[str | int, ...] = ()

    def under(self, *path: str | int) -> "Place":
        return Place(self.file, self.tree, self.documents, self.origin, (*self.path, *path))

    def at(self, *path: str | int) -> Location:
        return Location(self.file, line_of(self.tree, (*self.path, *path)))

    def citation(self, cite: Cite) -> str:
        if cite.document not in self.documents:
            remedy = f"{suggest(cite.document, self.documents)} Or declare it under `documents:`."
            raise CapcodeError(f"unknown document {cite.document}", remedy, self.at("cite"))
        return f"{self.documents[cite.document].short} {cite.clause or ''}".strip()


@dataclass(frozen=True, eq=False)
class Rule:
    id: str
    title: str
    cite: Cite
    citation: str
    basis: Basis
    summary: str
    kind: str
    role: Role
    name: str
    """The figure or function that it defines; for a check, its id."""
    formulas: Mapping[str, Formula]
    """The formulas by key: `formula` or `require`, `when`, `warn_when`, and the messages."""
    entry: Replacement
    place: Place

    @property
    def formula(self) -> Formula:
        return self.formulas["require" if self.role == "check" else "formula"]

    @property
    def label(self) -> str:
        return self.entry.label or self.title

    @property
    def is_judgement(self) -> bool:
        return bool(self.entry.judgement)

    @property
    def is_warning(self) -> bool:
        return self.entry.severity in ("warning", "note")

    @property
    def is_query(self) -> bool:
        return self.entry.severity == "query"

    @property
    def awaits_decision(self) -> bool:
        """Whether a person may settle it either way, as a judgement or a query."""
        return self.is_judgement or self.is_query

    @property
    def is_note(self) -> bool:
        return self.entry.severity == "note"

    @property
    def bears_on_verdict(self) -> bool:
        """A figure that only a stage's grants need may be unknown in a record that passes."""
        return self.role == "check" or self.entry.stage is None

    @property
    def cites(self) -> list[Cite]:
        """Its own citation, and those of its cases."""
        return [self.cite, *(case.cite for case in self.entry.cases or () if case.cite)]

    @property
    def slot(self) -> tuple[str, str, str]:
        """What it defines. Two rule sets are compared slot by slot."""
        return self.role, self.kind, self.name

    @property
    def effect(self) -> tuple[object, ...]:
        """Everything about it that can change a figure or an outcome."""
        texts = {key: f.text for key, f in self.formulas.items() if "message" not in key}
        return (
            texts,
            self.is_warning,
            self.is_query,
            self.is_note,
            self.entry.unless_held and self.entry.field,
            self.is_judgement,
            self.entry.unit,
            self.entry.withholds,
            self.entry.stage,
            list((self.entry.takes or {}).items()),
        )

    def examples(self) -> list[tuple[Example, Location]]:
        return [(e, self.place.at("examples", i)) for i, e in enumerate(self.entry.examples)]


def build_rule(
    entry: Replacement, place: Place, cite: Cite | None = None, replacing: Rule | None = None
) -> Rule:
    """`cite` stands in where the entry has no citation of its own."""
    written = {key for key in entry.model_fields_set if getattr(entry, key) is not None}
    formulas = {
        key: Formula.of(getattr(entry, key), place.at(key)) for key in _FORMULAS if key in written
    }
    if entry.cases:
        formulas["formula"] = _formula_of_cases(entry, place)
    if replacing:
        cite = cite or replacing.cite
        own = {
            key: getattr(entry, key)
            for key in {*entry.model_fields_set, "cite", "examples", "assumes"}
        }
        if "formula" in formulas:  # a formula replaces cases, and cases replace a formula
            own |= {"formula": entry.formula, "cases": entry.cases, "ordered": entry.ordered}
        entry = replacing.entry.model_copy(update=own)
        kept = {
            key: formula
            for key, formula in replacing.formulas.items()
            if getattr(entry, key) is not None or formula.cases
        }
        formulas = kept | formulas
    if (cite := entry.cite or cite) is None:
        remedy = "Add `cite: {document: ..., clause: ...}`."
        raise CapcodeError(f"rule {entry.id} has no citation", remedy, place.at())
    role = _role(entry, place.at)
    if entry.judgement:  # no formula decides it
        formulas["require"] = Formula("true", place.at("judgement"))
    summary = f"{entry.summary} Assumed: {entry.assumes}" if entry.assumes else entry.summary
    return Rule(
        id=entry.id,
        title=entry.title or entry.id,
        cite=cite,
        citation=place.citation(cite),
        basis=entry.basis,
        summary=" ".join(summary.split()),
        kind=entry.kind or "",
        role=role,
        name=entry.figure or entry.function or entry.id,
        formulas=formulas,
        entry=entry,
        place=place,
    )


def _formula_of_cases(entry: Replacement, place: Place) -> Formula:
    if entry.formula is not None:
        raise CapcodeError("a rule has a formula and cases", "Keep one.", place.at("cases"))
    parts = []
    for number, case in enumerate(entry.cases or ()):
        here = place.under("cases", number)
        keys = (case.test is not None, case.then is not None, case.otherwise is not None)
        is_last = number == len(entry.cases or ()) - 1
        if keys != (True, True, False) and not (
            is_last and number and keys == (False, False, True)
        ):
            remedy = "Write `{if: TEST, then: RESULT}`. Only the last may be `{otherwise: RESULT}`."
            raise CapcodeError("this case has the wrong keys", remedy, here.at())
        test = None if case.test is None else Formula.of(case.test, here.at("if"))
        result = Formula.of(case.then or case.otherwise or "", here.at())
        parts.append((test, result, here.citation(case.cite) if case.cite else ""))
    limits.CASES.enforce(len(parts), place.at("cases"))
    return Formula.of_cases(parts, place.at("cases"))


def _role(entry: Replacement, at: Callable[..., Location]) -> Role:
    role: Role = "figure" if entry.figure else "function" if entry.function else "check"
    needed, allowed = _KEYS[role]
    remedy = "A figure has `figure` and `formula`; a check has `require` and `message`."
    if entry.judgement and role == "check":
        for key in ("require", "warn_when"):
            if getattr(entry, key) is not None:
                cause = f"a judgement has no `{key}`: only a recorded decision settles it"
                raise CapcodeError(cause, "Remove one or the other.", at(key))
        allowed, needed = (*allowed, *needed), ()
    for key in needed:
        if getattr(entry, key) is None and not (key == "formula" and entry.cases):
            raise CapcodeError(f"rule {entry.id} has no `{key}`", remedy, at())
    for key in (key for keys in _KEYS.values() for key in (*keys[0], *keys[1])):
        if key not in (*needed, *allowed) and getattr(entry, key) is not None:
            raise CapcodeError(f"`{key}` does not belong in a {role}", remedy, at(key))
    if entry.ordered is not None and not entry.cases:
        raise CapcodeError(
            "`ordered` is about cases, and there are none", "Remove it.", at("ordered")
        )
    return role


def split_message(message: Formula) -> list[str | Formula]:
    """A message's text and its {formulas}, in order."""
    parts = _PLACEHOLDER.split(_BAND.sub(lambda m: f"{{{m[1]}}}{BAND}{{{m[2]}}}", message.text))
    return [
        Formula.of(part, message.location) if index % 2 else part
        for index, part in enumerate(parts)
    ]
