"""A record that may be anything within its fields' ranges, and how to read it off a solution."""

import math
from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from capcode.files.cells import fold_key
from capcode.files.dates import YEARS
from capcode.language.values import UNLIMITED, Known
from capcode.numeric.exact import Fraction
from capcode.proof.encoding.logic import Expr
from capcode.proof.encoding.symbols import Symbol, Symbols, sort_of
from capcode.rulebook.fields import Field, blank

Fields = Mapping[str, Known | None]
"""A record's values by field. None stands for a blank."""
_DAYS = tuple(Fraction(d.toordinal()) for d in (date(YEARS[0], 1, 1), date(YEARS[-1], 12, 31)))
Solution = Callable[[Expr], Any]


class AnyRecord:
    def __init__(self, symbols: Symbols, declared: Mapping[str, Field], fixed: Fields) -> None:
        self.symbols, self.declared, self.fixed = symbols, declared, fixed
        self.read: dict[str, Symbol] = {}
        """The fields that some formula reached."""
        self._folded: dict[Expr, str] = {}

    def field(self, name: str) -> Symbol:
        if name not in self.read:
            self.read[name] = self._declare(name, self.declared[name])
        return self.read[name]

    def folded(self, symbol: Symbol) -> Expr:
        """Open text as a table's key has it, without case or punctuation."""
        return self._folded.setdefault(
            symbol.value, self.symbols.free("Real", "fold", symbol.value)
        )

    def close(self) -> None:
        """Make open text that equals a constant fold as the constant does.

        Call it once all text is known.
        """
        s = self.symbols
        words = [(word, code) for word, code in s.codes.items() if isinstance(word, str)]
        for name, symbol in self.read.items():
            field = self.declared[name]
            if field.type == "text" and name not in self.fixed:
                for word, code in words:
                    # A word for blank, or a choice's other name, is never the value that is read.
                    if not symbol.options and not _reads_as_itself(field, word):
                        s.require(s.no(s.compare("=", symbol.value, code)))
        for value, folded in self._folded.items():
            for word, code in words:
                alike = s.compare("=", folded, s.code(fold_key(word)))
                s.require(s.either(s.no(s.compare("=", value, code)), alike))

    def example(self, solution: Solution) -> dict[str, Known | None]:
        words = {code: word for word, code in self.symbols.codes.items() if isinstance(word, str)}
        found = dict(self.fixed)
        for name, symbol in self.read.items():
            field, value = self.declared[name], solution(symbol.value)
            if name in found:
                continue
            if solution(symbol.blank) or solution(symbol.unlimited):
                found[name] = None if solution(symbol.blank) else UNLIMITED
            elif field.type == "text":
                folded = solution(self._folded.get(symbol.value, symbol.value))
                year = solution(self.symbols.peek("Real", "first_year", symbol.value) or False)
                made = (
                    f"{math.floor(year)}"
                    if year and 1000 <= year < 9999
                    else f"TEXT_{abs(math.floor(value))}"
                )
                found[name] = words.get(value) or words.get(folded) or made
            elif field.type == "boolean":
                found[name] = bool(value)
            else:
                found[name] = date.fromordinal(math.floor(value)) if field.type == "date" else value
        return found

    def _declare(self, name: str, field: Field) -> Symbol:
        s, type_ = self.symbols, field.formula_type
        if name in self.fixed:
            known = self.fixed[name]
            return s.of(blank(name) if known is None else known, type_)
        value = s.free(sort_of(type_), "field", name)
        low, high = _DAYS if field.type == "date" else field.bounds
        if field.type in ("number", "date"):
            s.require(low is None or s.compare("<=", low, value))
            s.require(high is None or s.compare("<=", value, high))
        if field.whole or field.type == "date":
            s.whole(value)
        options = tuple(field.choices) if type_.choices else None
        if options:
            s.require(s.either(*(s.compare("=", value, s.code(option)) for option in options)))
        return Symbol(
            value,
            blank=not field.required and s.free("Bool", "blank", name),
            unlimited=field.unlimited and s.free("Bool", "unlimited", name),
            options=options,
        )


def is_within(field: Field, value: Known | None) -> bool:
    if not isinstance(value, Fraction):
        return value is not None or not field.required
    low, high = field.bounds
    whole = value.denominator == 1 or not field.whole
    return whole and (low is None or low <= value) and (high is None or value <= high)


def _reads_as_itself(field: Field, word: str) -> bool:
    value = field.read_or_gap("", word)
    return word in field.choices or (isinstance(value, str) and value == word)
