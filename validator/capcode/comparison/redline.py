"""The text of two rule sets side by side, and what depends on each difference."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode.comparison.changes import Change, Side, cells_of, references_that_differ
from capcode.evaluation.result import FORMAT, Result, frame_of
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import display
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    import pandas

Texts = Mapping[str, str]


@dataclass(frozen=True)
class Edit:
    what: str
    """rule, parameter, field, tables or reference."""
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
        self.edits = [*self._rules(), *self._parameters(), *self._fields(), *self._tables()]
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
            for rule in side.rules.ordered
            if rule.slot != change.slot
            and change.reaches(side.rules.checked(rule).needs, side.rules)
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
                describe_rule(side[name]) if name in side else None for side in (old, new)
            )
            if before != after:
                yield self._edit(Change("rule", name, rule.slot), rule.title, before, after)

    def _parameters(self) -> Iterator[Edit]:
        old, new = self.before.rules.parameters, self.after.rules.parameters
        for name, parameter in {**old, **new}.items():
            before, after = (
                {"value": side[name].text(), "citation": side[name].citation}
                if name in side
                else None
                for side in (old, new)
            )
            if before != after:
                title = " ".join(parameter.entry.description.split())
                yield self._edit(Change("parameter", name), title, before, after)

    def _fields(self) -> Iterator[Edit]:
        old, new = (
            {
                f"{name}.{key}": {"type": str(field.formula_type)}
                for name, kind in side.rules.declared.items()
                for key, field in kind.fields.items()
            }
            for side in (self.before, self.after)
        )
        for name in {**old, **new}:
            if old.get(name) != new.get(name):
                yield Edit("field", name, "", old.get(name), new.get(name))

    def _references(self) -> Iterator[Edit]:
        for name in references_that_differ(self.before, self.after):
            old, new = (
                {
                    f"{'/'.join(map(display, key))} {field}": display(value)
                    for key, row in (found[name].content.items() if name in found else ())
                    for field, value in row.items()
                    if field not in found[name].key
                }
                | ({"file": found[name].name} if name in found else {})
                for found in (self.before.references, self.after.references)
            )
            before, after = _differing(old, new)
            yield self._edit(Change("reference", name), "Reference data", before, after)

    def _tables(self) -> Iterator[Edit]:
        old, new = (
            {
                f"{curve}, {band}" + ("" if hours is None else f", {display(hours)} h"): display(
                    factor
                )
                for (curve, band, hours), factor in cells_of(side.tables).items()
            }
            for side in (self.before, self.after)
        )
        if old != new:
            before, after = _differing(old, new)
            yield self._edit(Change("tables", "tables"), "Factors", before, after)


def _differing(old: Texts, new: Texts) -> tuple[Texts, Texts]:
    return (
        {key: text for key, text in old.items() if new.get(key) != text},
        {key: text for key, text in new.items() if old.get(key) != text},
    )


def describe_rule(rule: Rule) -> dict[str, str]:
    texts = {"citation": rule.citation, "basis": rule.basis}
    if rule.role != "check":
        takes = f"({', '.join(rule.entry.takes or {})})" if rule.role == "function" else ""
        texts[rule.role] = rule.name + takes
    elif rule.is_warning:
        texts["severity"] = str(rule.entry.severity)
    if rule.is_judgement:
        return texts | {"judgement": "settled only by a recorded decision"}
    texts |= {"unit": rule.entry.unit} if rule.entry.unit else {}
    return texts | {key: formula.text for key, formula in rule.formulas.items()}
