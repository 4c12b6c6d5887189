"""The smallest differences between two sides, and rule sets that take only some of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from capcode.evaluation.tables import Tables
from capcode.inputs.records.references import Reference
from capcode.numeric.exact import Fraction
from capcode.rulebook.models import Kind
from capcode.rulebook.ruleset import Needs, RuleSet

_READ_BY = ("type", "unit", "bounds", "choices", "open", "whole", "unlimited", "blank_words")


@dataclass(frozen=True)
class Side:
    rules: RuleSet
    tables: Tables

    @property
    def references(self) -> dict[str, Reference]:
        return self.tables.consulted(self.rules)


@dataclass(frozen=True)
class Change:
    what: Literal["rule", "parameter", "tables", "reference"]
    name: str
    slot: tuple[str, str, str] | None = None

    def reaches(self, needs: Needs, rules: RuleSet) -> bool:
        if self.slot:
            return self.slot in rules.slots and rules.slots[self.slot].id in needs.rules
        if self.what == "reference":
            return self.name in map(rules.root, needs.kinds & rules.declared.keys())
        return needs.tables if self.what == "tables" else self.name in needs.parameters


def changes_between(old: Side, new: Side) -> list[Change]:
    """What only one side defines is no change in itself: something else must come to use it."""
    found = [
        Change("rule", min(rule.id, other.id), slot)
        for slot, rule in old.rules.slots.items()
        if (other := new.rules.slots.get(slot)) and other.effect != rule.effect
    ]
    found += [
        Change("parameter", name)
        for name, parameter in old.rules.parameters.items()
        if name in new.rules.parameters and new.rules.parameters[name].effect != parameter.effect
    ]
    if tables_differ(old.tables, new.tables):
        found.append(Change("tables", "tables"))
    return found + [Change("reference", name) for name in references_that_differ(old, new)]


def references_that_differ(old: Side, new: Side) -> list[str]:
    before, after = old.references, new.references
    return [
        name
        for name in {**before, **after}
        if name not in before.keys() & after
        or (before[name] is not after[name] and before[name].content != after[name].content)
    ]


def tables_differ(old: Tables, new: Tables) -> bool:
    """A side with no tables has no use for any, or it could not have been run."""
    return (
        bool(old.named and new.named)
        and old.curves is not new.curves
        and cells_of(old) != cells_of(new)
    )


def cells_of(tables: Tables) -> dict[tuple[str, str, Fraction | None], Fraction]:
    """Return each factor, by curve, band and hours."""
    return {
        (curve.label, curve.band_label(band), hours): curve.at(band, hours)
        for curve in tables.curves.values()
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


def read_differently(old: Mapping[str, Kind], new: Mapping[str, Kind]) -> dict[str, list[str]]:
    """List, by field, what the sides declare differently that bears on how cells are read."""
    found = {}
    for kind in old:
        if kind in new:
            for name, was in old[kind].fields.items():
                now = new[kind].fields.get(name, was)
                if keys := [key for key in _READ_BY if getattr(was, key) != getattr(now, key)]:
                    found[name] = keys
    return found
