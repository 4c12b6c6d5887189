"""Filling in a rule's message for people to read."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from capcode.errors import CapcodeError
from capcode.language.rounding import MONEY_PLACES, PERCENT_PLACES, is_money, rounded
from capcode.language.tree import Term
from capcode.language.units import conversion, parse_unit
from capcode.language.values import display
from capcode.numeric.exact import Fraction, decimal_text
from capcode.rulebook.rules import BAND, Rule
from capcode.rulebook.ruleset import RuleSet

_UNIT = re.compile(r" ([A-Za-z]+(?:/[A-Za-z]+)*)")


class _Slot(NamedTuple):
    term: Term
    factor: Fraction | None
    """What turns its value into the unit that follows it in the message, if that differs."""
    is_percent: bool
    is_money: bool


class Message:
    """A rule's message, which is studied once and may then be filled in for many records."""

    def __init__(self, rules: RuleSet, check: Rule, parts: Sequence[str | Term]) -> None:
        """Text and terms alternate in `parts`."""
        self._rules, self._check = rules, check
        self._texts = [part for part in parts if isinstance(part, str)]
        self.terms = [part for part in parts if not isinstance(part, str)]
        self._slots = [
            _Slot(term, _factor_to_written(term, after), after.startswith("%"), is_money(term.type))
            for term, after in zip(self.terms, self._texts[1:], strict=True)
        ]

    def filled(self, values: Sequence[Any]) -> str:
        """`values` has one value for each term."""
        said, last = [self._texts[0]], None
        for index, (slot, value) in enumerate(zip(self._slots, values, strict=True)):
            if slot.factor is not None and type(value) is Fraction:
                value = value * slot.factor
            text = self._written(slot, value, values)
            if self._texts[index] != BAND:
                said.append(text)
            elif text != last and not (
                type(value) is type(values[index - 1]) is Fraction and value == values[index - 1]
            ):
                said.append(f" to {text}")
            said.append(self._texts[index + 1].replace(BAND, ""))
            last = text
        return "".join(said)

    def _written(self, slot: _Slot, value: Any, values: Sequence[Any]) -> str:
        rules, scale = self._rules, 100 if slot.is_percent else 1
        if (slot.is_percent or slot.is_money) and isinstance(value, Fraction):
            edges = [other for other in values if isinstance(other, Fraction) and other != value]
            edges += [edge * scale for edge in _thresholds(rules, self._check)]
            least = MONEY_PLACES
            if slot.is_percent:
                least = 0 if value.denominator == 1 else PERCENT_PLACES
            return decimal_text(*rounded(value, least, edges))
        if type(value) is str and _is_choice(rules, slot.term, value) and not _names_a_field(value):
            return rules.words(value)
        return display(value, slot.term.type.places)


def _thresholds(rules: RuleSet, check: Rule) -> set[Fraction]:
    """The numbers that decide a check, or any figure or function that it rests on."""
    names = (check.id, *rules.checked(check).needs.rules)
    return {number for name in names for number in rules.thresholds[name]}


def _factor_to_written(term: Term, after: str) -> Fraction | None:
    """A message names its units in words, so it stays true if a field's unit is changed."""
    written = _UNIT.match(after)
    if term.op not in ("column", "parameter") or not (written and term.type.unit):
        return None
    if written[1] == term.type.unit_name:
        return None
    try:
        return conversion(term.type.unit, parse_unit(written[1]))
    except CapcodeError:  # it is an ordinary word
        return None


def _is_choice(rules: RuleSet, term: Term, value: str) -> bool:
    columns = (part.detail for part in term.walk() if part.op in ("column", "member"))
    return value in (term.type.choices or ()) or any(
        rules.is_choice(column.via or column.kind, column.name, value) for column in columns
    )


def _names_a_field(text: str) -> bool:
    """A column's name is what the user must type, so it keeps its underscores."""
    return " " in text or text.rpartition("_")[2] in ("mw", "mwh")
