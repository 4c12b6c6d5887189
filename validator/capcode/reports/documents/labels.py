"""The words for the names in two rule sets, for readers who never see the rule files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from capcode.evaluation.verdicts import INPUT_TITLES
from capcode.reports.documents.common import heading, kind_label
from capcode.rulebook.ruleset import RuleSet

_TOKEN = re.compile(r"'([^']*)'|\b[a-z][a-z0-9_]*(?:\.[a-z][a-z0-9_]*)?")
_PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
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
            if name in rules.modifications:
                return rules.modifications[name].entry.title
            if kind in rules.parameters:
                label = self._parameter(rules, kind)
                return f"{label} for {rules.words(part)}" if part else label
            if kind in rules.declared and not part:
                return _capitalised(kind_label(rules, kind))
            if kind in rules.declared and rules.column(kind, part):
                return self.column(kind, part)
        return INPUT_TITLES.get(name) or _OTHERS.get(name, name)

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

    def formula(self, kind: str, text: str) -> str:
        return _TOKEN.sub(lambda match: self._token(kind, match), text)

    def message(self, kind: str, text: str) -> str:
        return _PLACEHOLDER.sub(lambda match: f"[{self.formula(kind, match[1])}]", text)

    def _token(self, kind: str, match: re.Match[str]) -> str:
        if match[1] is not None:
            return f"'{self.sides[-1].words(match[1])}'"
        owner, _, name = match[0].rpartition(".")
        for rules in reversed(self.sides):
            if owner in rules.declared and rules.column(owner, name):
                return f"{self.column(owner, name)} of its {kind_label(rules, owner)}"
            # A name after a dot may belong to a member of any kind.
            for holder in rules.declared if owner else [kind]:
                if holder in rules.declared and rules.column(holder, name):
                    label = self.column(holder, name)
                    return f"{label} of {owner}" if owner else label
            if name in rules.parameters:
                return self._parameter(rules, name)
        return match[0].replace("_", " ")

    @staticmethod
    def _parameter(rules: RuleSet, name: str) -> str:
        entry = rules.parameters[name].entry
        bare = name.removesuffix(f"_{entry.unit.lower().replace('/', '_per_')}")
        return entry.label or _capitalised(bare.replace("_", " "))


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
