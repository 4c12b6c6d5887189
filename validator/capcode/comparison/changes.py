"""The smallest differences between two sides, and rule sets that take only some of them."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from capcode.comparison.resolved import declarations
from capcode.errors import CapcodeError
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.inputs.records.references import Reference
from capcode.inputs.tables.factors import Key
from capcode.language.curves import Curve
from capcode.numeric.exact import Fraction
from capcode.rulebook.models import Kind
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import Needs, RuleSet

# A key that is not listed here is taken to bear on results.
_ONLY_WORDING = {
    "field": {"description", "section", "in_place_of", "search", "suggest", "suggest_least"},
    "kind": {"label", "description", "headline"},
    "pack": {"id", "title", "summary"},
}


@dataclass(frozen=True)
class Side:
    rules: RuleSet
    tables: Tables

    @classmethod
    def of(cls, evaluation: Evaluation) -> "Side":
        return cls(evaluation.rules, evaluation.tables)

    @property
    def references(self) -> dict[str, Reference]:
        return self.tables.consulted(self.rules)

    def needs(self, rule: Rule) -> Needs:
        """What a rule depends on, including whatever a study derives its tables from."""
        own = self.rules.checked(rule).needs
        if not (own.tables and self.tables.studies):
            return own
        return Needs.joined([own, *self._study_needs])

    @cached_property
    def _study_needs(self) -> list[Needs]:
        return [study.needs(self.rules) for study in self.tables.studies.values()]


@dataclass(frozen=True)
class Change:
    what: Literal["rule", "parameter", "tables", "reference", "field", "kind", "pack"]
    name: str
    slot: tuple[str, str, str] | None = None
    one_sided: bool = False
    """Whether only one side has it."""

    @property
    def is_declaration(self) -> bool:
        return self.what in ("field", "kind", "pack")

    def reaches(self, rule: Rule, side: Side) -> bool:
        rules, needs = side.rules, side.needs(rule)
        if self.slot:
            return self.slot in rules.slots and rules.slots[self.slot].id in needs.rules
        if self.what == "parameter":
            return self.name in needs.parameters
        if self.what == "reference":
            return self.name in map(rules.root, needs.kinds & rules.declared.keys())
        if self.what == "field":
            kind, _, name = self.name.partition(".")
            return any(rules.root(owner) == kind and n == name for owner, n in needs.fields)
        if self.what == "kind":
            return self.name in {rule.kind, *needs.kinds, *(owner for owner, _ in needs.fields)}
        return needs.tables

    def rules_reached(self, side: Side) -> list[Rule]:
        return [rule for rule in side.rules.ordered if self.reaches(rule, side)]


def changes_between(old: Side, new: Side) -> list[Change]:
    """List every difference that can alter a result."""
    return [*changes_of_rules(old, new), *_changes_of_declarations(old.rules, new.rules)]


def changes_of_rules(old: Side, new: Side) -> list[Change]:
    """List the differences in rules, parameters, tables and reference data."""
    found = []
    for slot in {**old.rules.slots, **new.rules.slots}:
        rules = [side.rules.slots[slot] for side in (old, new) if slot in side.rules.slots]
        if len(rules) == 1 or rules[0].effect != rules[1].effect:
            found.append(Change("rule", min(r.id for r in rules), slot, len(rules) == 1))
    for name in {**old.rules.parameters, **new.rules.parameters}:
        ends = [side.rules.parameters[name] for side in (old, new) if name in side.rules.parameters]
        if len(ends) == 1 or ends[0].effect != ends[1].effect:
            found.append(Change("parameter", name, None, len(ends) == 1))
    if tables_differ(old.tables, new.tables):
        found.append(Change("tables", "tables"))
    return found + [Change("reference", name) for name in references_that_differ(old, new)]


def changes_to_unused_studies(before: Evaluation, after: Evaluation) -> list[str]:
    """Name the changes that reach only a study, where no study is part of the run."""
    sides, found = (Side.of(before), Side.of(after)), []
    if after.case.method or after.tables.studies:
        return []
    for change in changes_of_rules(*sides):
        methods = [s.rules.method_of(rule.kind) for s in sides for rule in change.rules_reached(s)]
        if methods and all(methods):
            found.append(change.name)
    return found


def _changes_of_declarations(old: RuleSet, new: RuleSet) -> Iterator[Change]:
    before, after = declarations(old), declarations(new)
    for what, name in {**before, **after}:
        was, now = before.get((what, name)), after.get((what, name))
        if was is None or now is None:
            yield Change(what, name, one_sided=True)
            continue
        keys = {key.partition(".")[0] for key, _ in was.items() ^ now.items()}
        if keys - _ONLY_WORDING[what]:
            yield Change(what, name)


def references_that_differ(old: Side, new: Side) -> list[str]:
    before, after = old.references, new.references
    return [
        name
        for name in {**before, **after}
        if name not in before.keys() & after
        or (before[name] is not after[name] and before[name].content != after[name].content)
    ]


def tables_differ(old: Tables, new: Tables) -> bool:
    """Say whether the sides were given different tables.

    Factors that one study derives differently are an effect of some other change. A side with no
    tables has no use for any, or it could not have been run.
    """
    if not (old.named and new.named) or old.curves is new.curves:
        return False
    if old.studies and old.named == new.named:
        given = (at for at in range(len(old.layers)) if at not in old.studies)
        return any(cells_of(old.layers[at]) != cells_of(new.layers[at]) for at in given)
    return cells_of(old.curves) != cells_of(new.curves)


def cells_of(curves: Mapping[Key, Curve]) -> dict[tuple[str, str, Fraction | None], Fraction]:
    """Return each factor, by curve, band and hours."""
    return {
        (curve.label, curve.band_label(band), hours): curve.at(band, hours)
        for curve in curves.values()
        for band, hours in curve.sources
    }


def hybrid(base: Side, other: Side, taken: Collection[Change]) -> Side:
    """`base`, with these changes from `other`, and whatever else they may need from it."""
    slots = {s: r for s, r in other.rules.slots.items() if r.role != "check"} | dict(
        base.rules.slots
    )
    parameters = {**other.rules.parameters, **base.rules.parameters}
    tables = base.tables if base.tables.named else other.tables
    references = {n: r for n, r in other.references.items() if n not in base.rules.references()}
    references |= base.references
    for change in taken:
        if change.slot:
            slots[change.slot] = other.rules.slots[change.slot]
        elif change.what == "parameter":
            parameters[change.name] = other.rules.parameters[change.name]
        elif change.what == "reference":
            references.pop(change.name, None)
            references |= {n: r for n, r in other.references.items() if n == change.name}
        else:
            tables = other.tables
    declared = merged_kinds(other.rules.declared, base.rules.declared)
    rules = {rule.id: rule for rule in slots.values()}
    mixed = replace(base.rules, rules=rules, parameters=parameters, declared=declared, files={})
    return Side(mixed, tables.with_references(references))


def merged_kinds(old: Mapping[str, Kind], new: Mapping[str, Kind]) -> dict[str, Kind]:
    """Return the kinds of either side, with the fields and links of both."""
    merged = {**old, **new}
    for name in old.keys() & new:
        links = list(dict.fromkeys([*old[name].links, *new[name].links]))
        fields = old[name].fields | new[name].fields
        if (fields, links) != (new[name].fields, new[name].links):
            merged[name] = new[name].model_copy(update={"fields": fields, "links": links})
    return merged


def insist_on_one_subject(old: RuleSet, new: RuleSet) -> None:
    if old.subject(None)[0] != new.subject(None)[0]:
        cause = f"{old.id} and {new.id} describe different kinds of record"
        raise CapcodeError(cause, "Compare versions and modifications of one pack.")
