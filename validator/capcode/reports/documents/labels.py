"""The words for the names in two rule sets, for readers who never see the rule files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from capcode.evaluation.verdicts import INPUT_TITLES
from capcode.reports.documents.common import heading, kind_label
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

_NAME = re.compile(r"(?<![\w'\"/])[a-z][a-z0-9]*(?:_[a-z0-9]+)+\b")
_MONEY = re.compile(r"([€£$])([0-9]{4,})")
# These are the remedies that end the engine's own findings.
_REMEDY = re.compile(r"[.;] (Mend that first|[Ff]ill (it )?in|Keep one|Add it, or mend)\b.*")
_OTHERS = {"tables": "The tables of factors", "pack": "The pack", "interaction": "Interaction"}


@dataclass(frozen=True)
class Labels:
    sides: Sequence[RuleSet]
    """The earlier side, and then the later, whose words are preferred."""

    def having(self, kind: str, name: str | None = None) -> RuleSet:
        """Return the later side that has this kind, and this field or figure of it."""
        for rules in reversed(self.sides):
            if kind in rules.declared and (name is None or rules.column(kind, name)):
                return rules
        return self.sides[-1]

    def of(self, name: str) -> str:
        """Name a rule, parameter, modification, kind or `kind.field` in words."""
        setting, equals, value = name.partition("=")
        if equals:
            return f"{self.of(setting)} set to {value}"
        kind, _, part = name.partition(".")
        for rules in reversed(self.sides):
            if name in rules.rules:
                return rules.rules[name].title
            if name in rules.modifications and name not in rules.declared:
                return rules.modifications[name].entry.title
            if kind in rules.parameters:
                label = self._parameter(rules, kind)
                return f"{label} for {rules.words(part)}" if part else label
            if kind in rules.declared and not part:
                return _capitalised(kind_label(rules, kind))
            if kind in rules.declared and rules.column(kind, part):
                return self.column(kind, part)
        return INPUT_TITLES.get(name) or _OTHERS.get(name, name)

    def kind(self, name: str) -> str:
        return _capitalised(kind_label(self.having(name), name))

    def cause(self, name: str) -> str:
        """Name a change in words. A rule is marked as one, since a figure may have its title."""
        is_rule = any(name in rules.rules for rules in self.sides)
        return f"the rule “{self.of(name)}”" if is_rule else self.of(name)

    def column(self, kind: str, name: str) -> str:
        """Return the label of a field or figure, without its unit."""
        rules = self.having(kind, name)
        type_, label = rules.column(kind, name), rules.label(kind, name)
        if label != name or type_ is None:
            return label
        return heading(rules, kind, name).removesuffix(f" ({type_.unit_name})")

    def term(self, kind: str, name: str) -> str:
        """Return the label of a field, figure or parameter that a rule of this kind names."""
        for rules in reversed(self.sides):
            if kind in rules.declared and rules.column(kind, name):
                return self.column(kind, name)
            if name in rules.parameters:
                return self._parameter(rules, name)
        return name.removesuffix("_mw").replace("_", " ")

    def function(self, kind: str, name: str) -> Rule | None:
        """Return the rule that defines this function, if a rule does."""
        found = (rules.slots.get(("function", kind, name)) for rules in reversed(self.sides))
        return next(filter(None, found), None)

    def choice(self, text: str) -> str:
        return self.sides[-1].words(text) if re.fullmatch("[a-z0-9_]+", text) else text

    def finding(self, kind: str, message: str) -> str:
        """Reword a finding for a reader who has no file to mend."""
        return self.relabelled(kind, _REMEDY.sub(".", message))

    def relabelled(self, kind: str, message: str) -> str:
        """Put labels in place of the names in a message, and write its money as money."""

        def label(match: re.Match[str]) -> str:
            owners = (owner for rules in self.sides for owner in (kind, *rules.declared))
            for owner in owners:
                rules = self.having(owner, match[0])
                if owner in rules.declared and rules.column(owner, match[0]):
                    return self.column(owner, match[0])
            return match[0]

        said = _NAME.sub(label, message)
        return _MONEY.sub(lambda match: f"{match[1]}{int(match[2]):,}", said)

    @staticmethod
    def _parameter(rules: RuleSet, name: str) -> str:
        entry = rules.parameters[name].entry
        bare = name.removesuffix(f"_{entry.unit.lower().replace('/', '_per_')}")
        return entry.label or _capitalised(bare.replace("_", " "))


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
