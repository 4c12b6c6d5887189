"""A value that is not yet known: the evaluator's cases, each as a condition."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import product
from typing import Any

from capcode.language.types import Type
from capcode.language.values import UNLIMITED, Gap, Unknown
from capcode.numeric.exact import ZERO, Fraction
from capcode.proof.encoding.logic import Expr, Logic, Sort


@dataclass(frozen=True)
class Symbol:
    value: Expr
    """A date is its ordinal. Text, a list or a curve is the number that `Symbols` gives it."""
    stops: Expr = False
    """Working it out has no result."""
    blank: Expr = False
    unknown: Expr = False
    """Whether it is a gap that is not a blank. Like a blank, that stops only what uses it."""
    unlimited: Expr = False
    options: tuple[Any, ...] | None = None
    """All the values that text, a list or a curve can have, if they are known."""


def sort_of(type_: Type) -> Sort:
    return "Bool" if type_.base == "boolean" else "Real"


class Symbols(Logic):
    def __init__(self) -> None:
        super().__init__()
        self.codes: dict[Any, Fraction] = {}
        self.guessed: set[str] = set()
        """What has no translation, and so is allowed any result."""

    def code(self, thing: Any) -> Fraction:
        return self.codes.setdefault(thing, Fraction(len(self.codes) + 1))

    def of(self, value: Any, type_: Type) -> Symbol:
        if type(value) is Gap:
            return replace(self.nothing(type_), blank=value.absent, unknown=not value.absent)
        if value is UNLIMITED:
            return Symbol(ZERO, unlimited=True)
        if isinstance(value, date):
            return Symbol(Fraction(value.toordinal()))
        if isinstance(value, bool | Fraction | int):
            return Symbol(value if isinstance(value, bool) else Fraction(value))
        return Symbol(self.code(value), options=(value,))

    def nothing(self, type_: Type, *, stops: bool = False) -> Symbol:
        return Symbol(False if type_.base == "boolean" else ZERO, stops, options=())

    def fails(self, *used: Symbol) -> Expr:
        """Whether using these has no result."""
        return self.either(*(part for s in used for part in (s.stops, s.blank, s.unknown)))

    def fails_as_number(self, *used: Symbol) -> Expr:
        return self.either(self.fails(*used), *(symbol.unlimited for symbol in used))

    def holds(self, test: Symbol) -> Expr:
        return self.every(self.no(self.fails(test)), test.value)

    def stopping(self, symbol: Symbol, *stops: Expr) -> Symbol:
        return replace(symbol, stops=self.either(symbol.stops, *stops))

    def settled(self, symbol: Symbol) -> Symbol:
        """Return the symbol as a figure holds it: unknown if anything stopped it or was
        blank in it.
        """
        return replace(symbol, stops=False, blank=False, unknown=self.fails(symbol))

    def choose(self, type_: Type, test: Expr, then: Symbol, otherwise: Symbol) -> Symbol:
        if isinstance(test, bool):
            return then if test else otherwise
        sort, ends = sort_of(type_), [then.value, otherwise.value]
        if sort == "Bool":  # a term that never has a value is written as a number
            ends = [False if isinstance(end, Fraction) else end for end in ends]
        flags = (
            self.pick("Bool", test, *(getattr(s, flag) for s in (then, otherwise)))
            for flag in _FLAGS
        )
        options = None
        if then.options is not None and otherwise.options is not None:
            options = tuple(dict.fromkeys([*then.options, *otherwise.options]))
        stops, blank, unknown, unlimited = flags
        return Symbol(self.pick(sort, test, *ends), stops, blank, unknown, unlimited, options)

    def first(self, type_: Type, cases: Iterable[tuple[Expr, Symbol]], otherwise: Symbol) -> Symbol:
        for test, symbol in reversed(list(cases)):
            otherwise = self.choose(type_, test, symbol, otherwise)
        return otherwise

    def cases(self, symbol: Symbol) -> list[tuple[Expr, Any]]:
        found = ((self.compare("=", symbol.value, self.code(o)), o) for o in symbol.options or ())
        return [case for case in found if case[0] is not False]

    def lifted(self, name: str, type_: Type, run: Callable[..., Any], *parts: Symbol) -> Symbol:
        """A function of text, lists or curves, run on each thing that they can be."""
        if any(part.options is None for part in parts):
            return self.stopping(
                self.guess(name, type_, *(p.value for p in parts)), self.fails(*parts)
            )
        result = self.tabulated(type_, run, [self.cases(part) for part in parts])
        return self.stopping(result, self.fails(*parts))

    def tabulated(
        self, type_: Type, run: Callable[..., Any], cases: Sequence[Sequence[tuple[Expr, Any]]]
    ) -> Symbol:
        found = []
        for combination in product(*cases):
            try:
                result = run(*(thing for _, thing in combination))
            except Unknown:
                continue
            test = self.every(*(test for test, _ in combination))
            found.append((test, result if isinstance(result, Symbol) else self.of(result, type_)))
        return self.first(type_, found, self.nothing(type_, stops=True))

    def guess(self, name: str, type_: Type, *key: object, anything: bool = False) -> Symbol:
        """Make a symbol with any value or none, so that nothing false follows.

        `anything` allows gaps.
        """
        self.guessed.add(name)
        stops, *more = (self.free("Bool", flag, name, *key) for flag in _FLAGS)
        blank, unknown, unlimited = more if anything else (False, False, False)
        return Symbol(self.free(sort_of(type_), name, *key), stops, blank, unknown, unlimited)

    def less(self, left: Symbol, right: Symbol) -> Expr:
        finite = self.either(right.unlimited, self.compare("<", left.value, right.value))
        return self.every(self.no(left.unlimited), finite)

    def equal(self, left: Symbol, right: Symbol) -> Expr:
        if any(symbol.options == () for symbol in (left, right)):  # it has no value, nor sort
            return False
        finite = self.every(self.no(right.unlimited), self.compare("=", left.value, right.value))
        return self.pick("Bool", left.unlimited, right.unlimited, finite)


_FLAGS = ("stops", "blank", "unknown", "unlimited")
