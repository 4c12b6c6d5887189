"""The text of two rule sets side by side, and what depends on each difference."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode.comparison.changes import Change, Side, cells_of, references_that_differ, tables_differ
from capcode.comparison.resolved import Texts, declarations, whole_parameter, whole_rule
from capcode.evaluation.result import FORMAT, Result, frame_of
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.records.references import Reference
from capcode.language.values import display
from capcode.numeric.exact import Fraction
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Edit:
    what: str
    """One of rule, parameter, field, kind, pack, tables and reference."""
    name: str
    title: str
    before: Texts | None
    after: Texts | None
    figures: Sequence[str] = ()
    checks: Sequence[str] = ()
    """The checks that depend on what was edited."""

    @property
    def action(self) -> str:
        return "added" if self.before is None else "removed" if self.after is None else "changed"

    def pairs(self) -> Iterator[tuple[str, str | None, str | None]]:
        before, after = self.before or {}, self.after or {}
        for key in {**before, **after}:
            if before.get(key) != after.get(key):
                yield key, before.get(key), after.get(key)

    def to_dict(self) -> dict[str, Any]:
        return {
            "type": self.what,
            "name": self.name,
            "change": self.action,
            "from": self.before,
            "to": self.after,
            "affects": {"figures": list(self.figures), "checks": list(self.checks)},
        }


class Redline(Result):
    def __init__(self, before: Side, after: Side, account: ClosedAccount) -> None:
        self.before, self.after = before, after
        self.account = account
        self.edits = [*self._rules(), *self._parameters(), *self._declarations(), *self._tables()]
        self.edits += self._references()

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.before.rules, self.after.rules]

    @property
    def differs(self) -> bool:
        return bool(self.edits)

    def to_dict(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "from": self.before.rules.to_dict(),
            "to": self.after.rules.to_dict(),
            **self.account_dict("unread"),
            "summary": {"changes": len(self.edits)},
            "changes": [edit.to_dict() for edit in self.edits],
            "records": [],
        }

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(
            {
                "type": e.what,
                "name": e.name,
                "change": e.action,
                "part": key,
                "from": old,
                "to": new,
            }
            for e in self.edits
            for key, old, new in e.pairs()
        )

    def _edit(self, change: Change, title: str, before: Texts | None, after: Texts | None) -> Edit:
        reached = {
            rule.slot: rule
            for side in (self.after, self.before)
            for rule in change.rules_reached(side)
            if rule.slot != change.slot
        }
        kinds = [*self.after.rules.declared, *self.before.rules.declared]
        main = kinds[0]
        figures = [
            rule.name if rule.kind == main else f"{rule.kind}.{rule.name}"
            for rule in sorted(reached.values(), key=lambda rule: kinds.index(rule.kind))
            if rule.role == "figure"
        ]
        checks = [rule.id for rule in reached.values() if rule.role == "check"]
        return Edit(change.what, change.name, title, before, after, figures, checks)

    def _rules(self) -> Iterator[Edit]:
        old, new = self.before.rules.rules, self.after.rules.rules
        for name, rule in {**old, **new}.items():
            before, after = (
                whole_rule(side[name]) if name in side else None for side in (old, new)
            )
            if before != after:
                yield self._edit(Change("rule", name, rule.slot), rule.title, before, after)

    def _parameters(self) -> Iterator[Edit]:
        old, new = self.before.rules.parameters, self.after.rules.parameters
        for name, parameter in {**old, **new}.items():
            before, after = (
                whole_parameter(side[name]) if name in side else None for side in (old, new)
            )
            if before != after:
                title = " ".join(parameter.entry.description.split())
                yield self._edit(Change("parameter", name), title, before, after)

    def _declarations(self) -> Iterator[Edit]:
        old, new = declarations(self.before.rules), declarations(self.after.rules)
        for what, name in {**old, **new}:
            before, after = old.get((what, name)), new.get((what, name))
            if before == after:
                continue
            if what == "field":
                yield self._edit(Change(what, name), "", before, after)
            else:
                yield Edit(what, name, "", before, after)

    def _references(self) -> Iterator[Edit]:
        for name in references_that_differ(self.before, self.after):
            old, new = (_rows_of(side.references.get(name)) for side in (self.before, self.after))
            before, after = _differing(old, new)
            ends = (before if old else None, after if new else None)
            yield self._edit(Change("reference", name), "Reference data", *ends)

    def _tables(self) -> Iterator[Edit]:
        old, new = (cells_of(side.tables.curves) for side in (self.before, self.after))
        if old != new:
            before, after = _differing(_factors_of(old), _factors_of(new))
            given = tables_differ(self.before.tables, self.after.tables)
            title = (
                "Factors" if given or not (old and new) else "Factors, as the study derives them"
            )
            yield self._edit(Change("tables", "tables"), title, before, after)


def _rows_of(reference: Reference | None) -> Texts:
    if reference is None:
        return {}
    texts = {
        f"{'/'.join(map(display, key))} {field}": display(value)
        for key, row in reference.content.items()
        for field, value in row.items()
        if field not in reference.key
    }
    return texts | {"file": reference.name}


def _factors_of(cells: Mapping[tuple[str, str, Fraction | None], Fraction]) -> Texts:
    texts = {}
    for (curve, band, hours), factor in cells.items():
        where = f"{curve}, {band}" if hours is None else f"{curve}, {band}, {display(hours)} h"
        texts[where] = display(factor)
    return texts


def _differing(old: Texts, new: Texts) -> tuple[Texts, Texts]:
    return (
        {key: text for key, text in old.items() if new.get(key) != text},
        {key: text for key, text in new.items() if old.get(key) != text},
    )
