"""The rule book: a rule set in the order of the code, beside any text that is given."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, TypeVar

from capcode.authoring.sources.citing import Citing, citing, clauses_of, documents_of
from capcode.authoring.sources.pins import State, states_of
from capcode.authoring.sources.texts import NO_TEXTS, Texts
from capcode.errors import CapcodeError
from capcode.evaluation.result import Result, made_by
from capcode.rulebook.clauses import Clause, order_of
from capcode.rulebook.packs import Modification
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import assemble, required_by, with_modification

Cited = TypeVar("Cited", Rule, Parameter)


@dataclass(frozen=True)
class Amendment(Generic[Cited]):
    """What one modification does to one rule or parameter."""

    before: Cited | None
    after: Cited | None

    @property
    def action(self) -> str:
        return "adds" if self.before is None else "removes" if self.after is None else "changes"

    @property
    def subject(self) -> Cited:
        return next(end for end in (self.after, self.before) if end)


@dataclass(frozen=True)
class Effect:
    modification: Modification
    applied: bool
    """Whether the book's own rules have it."""
    sides: tuple[RuleSet, RuleSet]

    @cached_property
    def amendments(self) -> list[Amendment[Rule] | Amendment[Parameter]]:
        old, new = self.sides
        name = self.modification.entry.id
        found: list[Amendment[Rule] | Amendment[Parameter]] = []
        for key in {**old.rules, **new.rules}:
            if key not in new.rules or new.rules[key].place.origin == name:
                found.append(Amendment(old.rules.get(key), new.rules.get(key)))
        for key, parameter in new.parameters.items():
            if parameter.origin == name:
                found.append(Amendment(old.parameters.get(key), parameter))
        return found


@dataclass(frozen=True)
class Entry:
    clause: Clause
    citing: Citing
    text: str | None
    state: State | None
    """How the text stands to its pin, or None if no text of this document was given."""


class Book(Result):
    def __init__(
        self, rules: RuleSet, texts: Texts = NO_TEXTS, *, with_modifications: bool = True
    ) -> None:
        self.rules, self.texts, self.account = rules, texts, texts.account
        self.effects = list(_effects(rules)) if with_modifications else []
        self.documents = documents_of([rules, *(effect.sides[1] for effect in self.effects)])
        cited = citing(rules)
        states = {each.clause: each.state for each in states_of(rules.pack, cited, texts)}
        self._partly_found = {c.document for c in cited if c.name and texts.words(c) is None}
        self.entries = [
            Entry(clause, cited[clause], texts.words(clause), states.get(clause))
            for clause in sorted(cited, key=self._place)
        ]
        self.uncovered = list(texts.uncovered(list(cited)))

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.rules]

    def _place(self, clause: Clause) -> tuple[object, ...]:
        """Follow the text if it has every cited clause, and otherwise the clauses' numbers."""
        is_whole = clause.document not in self._partly_found
        found = self.texts.by_document.get(clause.document, {}) if is_whole else {}
        in_text = (0, found[clause.name].line) if clause.name in found else (1, 0)
        return list(self.documents).index(clause.document), in_text, order_of(clause.name)

    def amendments_of(self, clause: Clause) -> Iterator[tuple[Effect, Amendment[Any]]]:
        """Yield what each modification does to whatever cites this clause, before it or after."""
        yield from self._amendments.get(clause, ())

    @cached_property
    def _amendments(self) -> Mapping[Clause, list[tuple[Effect, Amendment[Any]]]]:
        found: dict[Clause, list[tuple[Effect, Amendment[Any]]]] = {}
        for effect in self.effects:
            for amendment in effect.amendments:
                ends = (end for end in (amendment.before, amendment.after) if end)
                for clause in {each for end in ends for each in clauses_of(end, self.documents)}:
                    found.setdefault(clause, []).append((effect, amendment))
        return found

    def to_dict(self) -> dict[str, Any]:
        rules = self.rules
        return {
            **made_by(),
            "rules": rules.to_dict(),
            **self.account_dict("inputs", "notices"),
            "documents": {
                name: document.model_dump(include={"short", "title", "status"})
                for name, document in self.documents.items()
            },
            "assumed": [rule.id for rule in rules.rules.values() if rule.basis == "assumed"],
            "clauses": [self._entry_dict(entry) for entry in self.entries],
            "uncovered": [
                {"document": clause.document, "clause": clause.name} for clause, _ in self.uncovered
            ],
        }

    def _entry_dict(self, entry: Entry) -> dict[str, Any]:
        changes = [
            {"modification": effect.modification.entry.id, "applied": effect.applied}
            | {"action": amendment.action, "name": name_of(amendment.subject)}
            for effect, amendment in self.amendments_of(entry.clause)
        ]
        return {
            "document": entry.clause.document,
            "clause": entry.clause.name or None,
            "rules": list(entry.citing.rules),
            "parameters": list(entry.citing.parameters),
            "tables": list(entry.citing.tables),
            "text": entry.text,
            "state": entry.state,
            "modifications": changes,
        }


def name_of(cited: Rule | Parameter) -> str:
    return cited.id if isinstance(cited, Rule) else cited.name


def _effects(rules: RuleSet) -> Iterator[Effect]:
    """Take each applied modification in its turn, and each other one of the pack by itself."""
    applied = list(rules.modifications.items())

    def under(modifications: Sequence[tuple[str, Modification]]) -> RuleSet:
        return assemble(rules.pack, rules.version, dict(modifications), {})

    for place, (_, modification) in enumerate(applied):
        yield Effect(modification, True, (under(applied[:place]), under(applied[: place + 1])))
    base = under([])
    for name in rules.pack.modification_names():
        if name in rules.modifications:
            continue
        try:
            after = with_modification(base, name)
        except CapcodeError:  # it may be written for another version
            continue
        needed = required_by(after.modifications[name], dict(after.modifications))
        before = under([pair for pair in after.modifications.items() if pair[0] in needed])
        yield Effect(after.modifications[name], False, (before, after))
