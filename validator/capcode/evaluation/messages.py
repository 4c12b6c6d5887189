"""Filling in a rule's message for people to read."""

import re
from collections.abc import Sequence
from typing import Any

from capcode.errors import CapcodeError
from capcode.language.rounding import MONEY_PLACES, PERCENT_PLACES, is_money, rounded
from capcode.language.tree import Term
from capcode.language.units import conversion, parse_unit
from capcode.language.values import display
from capcode.numeric.exact import Fraction, decimal_text
from capcode.rulebook.rules import BAND, Rule
from capcode.rulebook.ruleset import RuleSet

_UNIT = re.compile(r" ([A-Za-z]+(?:/[A-Za-z]+)*)")


def fill(rules: RuleSet, check: Rule, parts: Sequence[str | Term], values: Sequence[Any]) -> str:
    """Text and terms alternate in `parts`, and `values` has one for each term."""
    texts = [part for part in parts if isinstance(part, str)]
    terms = [part for part in parts if not isinstance(part, str)]
    said, last = [texts[0]], None
    for index, (term, value) in enumerate(zip(terms, values, strict=True)):
        percent = texts[index + 1].startswith("%")
        value = _in_unit_written(term, value, texts[index + 1])
        if isinstance(value, Fraction) and (percent or is_money(term.type)):
            edges = [other for other in values if isinstance(other, Fraction) and other != value]
            edges += [edge * (100 if percent else 1) for edge in _thresholds(rules, check)]
            least = MONEY_PLACES
            if percent:
                least = 0 if value.denominator == 1 else PERCENT_PLACES
            text = decimal_text(*rounded(value, least, edges))
        elif (
            isinstance(value, str) and _is_choice(rules, term, value) and not _names_a_field(value)
        ):
            text = rules.words(value)
        else:
            text = display(value, term.type.places)
        if texts[index] != BAND:
            said.append(text)
        elif text != last and not (
            type(value) is type(values[index - 1]) is Fraction and value == values[index - 1]
        ):
            said.append(f" to {text}")
        said.append(texts[index + 1].replace(BAND, ""))
        last = text
    return "".join(said)


def _thresholds(rules: RuleSet, check: Rule) -> set[Fraction]:
    """The numbers that decide a check, or any figure or function that it rests on."""
    names = (check.id, *rules.checked(check).needs.rules)
    return {number for name in names for number in rules.thresholds[name]}


def _in_unit_written(term: Term, value: Any, after: str) -> Any:
    """A message names its units in words, so it stays true if a field's unit is changed."""
    if term.op not in ("column", "parameter") or not isinstance(value, Fraction):
        return value
    written = _UNIT.match(after)
    if not (written and term.type.unit) or written[1] == term.type.unit_name:
        return value
    try:
        factor = conversion(term.type.unit, parse_unit(written[1]))
    except CapcodeError:  # it is an ordinary word
        return value
    return value if factor is None else value * factor


def _is_choice(rules: RuleSet, term: Term, value: str) -> bool:
    columns = (part.detail for part in term.walk() if part.op in ("column", "member"))
    return value in (term.type.choices or ()) or any(
        rules.is_choice(column.via or column.kind, column.name, value) for column in columns
    )


def _names_a_field(text: str) -> bool:
    """A column's name is what the user must type, so it keeps its underscores."""
    return " " in text or text.rpartition("_")[2] in ("mw", "mwh")
