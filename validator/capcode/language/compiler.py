"""Checked terms to a Python function that evaluates them for many records.

No text from a rule file enters the generated source: names become numbered variables, values are
passed in, and operators come from the checker's own table.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, Protocol

from capcode import limits
from capcode.language.functions import AGGREGATES, FUNCTIONS
from capcode.language.tree import Column, Rows, Term
from capcode.language.values import Gap, Unknown, converted, given
from capcode.numeric.exact import Fraction

Watch = Callable[[Term, Any], Any]
"""A watch is told the value of each term as it is worked out, and hands the value back."""


class Environment(Protocol):
    def column(self, column: Column) -> Sequence[Any]: ...

    def parameter(self, name: str) -> Any: ...

    def rows(self, rows: Rows) -> Callable[[int], Iterable[int]]: ...

    def function(self, name: str) -> Callable[..., Any]: ...


_Need = tuple[Literal["value", "column", "parameter", "rows", "function"], Any]

_SOURCE = "lambda watch, otherwise, {names}: lambda i: {body} if {when} else otherwise"
DIVISION = Gap("undefined", "a formula divides by zero")
_GLOBALS: dict[str, Any] = {"__builtins__": {}, "Gap": Gap, "type": type}
_MOST = 1 << limits.RESULT_BITS.most
_LEAST = -_MOST


@dataclass(frozen=True)
class Program:
    function: Callable[..., Callable[[int], Any]]
    """Given what it needs, it returns the formula as a function of a row."""
    needs: tuple[_Need, ...]
    can_grow: bool

    def columns(self) -> list[Column]:
        return [detail for what, detail in self.needs if what == "column"]

    def bind(self, environment: Environment) -> Callable[..., list[Any]]:
        """A function of `(rows, watch, otherwise)` that gives a value or a gap for each row."""
        supplied = [
            detail if what == "value" else getattr(environment, what)(detail)
            for what, detail in self.needs
        ]
        return lambda rows, watch=None, otherwise=None: self._results(
            self.function(watch, otherwise, *supplied), rows, otherwise
        )

    def _results(
        self, formula: Callable[[int], Any], rows: Iterable[int], otherwise: Any
    ) -> list[Any]:
        results, can_grow = [], self.can_grow
        for row in rows:
            try:
                value = formula(row)
                if type(value) is Gap and value is not otherwise:
                    value = value.onward
                elif can_grow and type(value) is Fraction and is_too_long(value):
                    raise OverflowError
            except Unknown as stop:
                value = stop.args[0]
            except ZeroDivisionError:
                value = DIVISION
            results.append(value)
        return results


def is_too_long(value: Fraction) -> bool:
    """Whether a compiled formula may refuse this result."""
    top, bottom = value.as_integer_ratio()
    return bottom >= _MOST or not _LEAST < top < _MOST


def compile_terms(
    body: Term,
    when: Term | None = None,
    *,
    watched: bool = False,
    arguments: Mapping[str, object] | None = None,
) -> Program:
    """Traces come from the same source as results, with `watch` wrapped round each term."""
    writer = _Writer()
    condition = writer.write(when, {}, watched) if when else "True"
    passed = {name: writer.value(value) for name, value in (arguments or {}).items()}
    expression = writer.write(body, passed, watched)
    grows = body.type.base == "number" and _can_grow(body)
    names = ", ".join(f"n{index}" for index in range(len(writer.needs)))
    source = _SOURCE.format(names=names, when=condition, body=expression)
    return Program(_load(source), tuple(writer.needs), grows)


def _can_grow(body: Term) -> bool:
    return any(
        term.op in ("operator", "convert") and term.type.base == "number" for term in body.walk()
    )


@lru_cache(maxsize=2048)
def _load(source: str) -> Callable[..., Callable[[int], Any]]:
    function: Callable[..., Any] = eval(compile(source, "<formula>", "eval"), dict(_GLOBALS))
    return function


class _Writer:
    def __init__(self) -> None:
        self.needs: list[_Need] = []
        self._shared: dict[_Need, str] = {}
        self._locals = 0

    def value(self, value: object) -> str:
        self.needs.append(("value", value))
        return f"n{len(self.needs) - 1}"

    def _need(self, need: _Need) -> str:
        if need not in self._shared:
            self.needs.append(need)
            self._shared[need] = f"n{len(self.needs) - 1}"
        return self._shared[need]

    def write(self, term: Term, arguments: Mapping[str, str], watched: bool) -> str:
        code = self._plain(term, arguments, watched)
        return f"watch({self.value(term)}, {code})" if watched else code

    def _plain(self, term: Term, arguments: Mapping[str, str], watched: bool) -> str:
        if term.op == "aggregate":
            return self._aggregate(term, arguments, watched)
        inner = term.args[:-1] if term.op == "apply" else term.args
        parts = [self.write(argument, arguments, watched) for argument in inner]
        match term.op:
            case "constant":
                return self.value(term.detail)
            case "column" | "member":
                row = "i" if term.op == "column" else "j"
                return f"{self._need(('column', term.detail))}[{row}]"
            case "parameter":
                return self._need(("parameter", term.detail)) + "".join(f"[{p}]" for p in parts)
            case "argument":
                return arguments[term.detail]
            case "operator":
                pairs = zip(term.detail, parts[1:], strict=True)
                return f"({parts[0]}{''.join(f' {symbol} {part}' for symbol, part in pairs)})"
            case "convert":
                return f"{self.value(converted)}({parts[0]}, {self.value(term.detail)})"
            case "prefix":
                return f"({term.detail} {parts[0]})"
            case "if":
                return f"({parts[1]} if {parts[0]} else {parts[2]})"
            case "call" if term.detail == "given":  # spelt out, since a call costs more
                unknown = f"not g.absent and {self.value(given)}(g)"
                return f"(type(g := {parts[0]}) is not Gap or ({unknown}))"
            case "call" if term.detail in ("min", "max") and len(parts) == 2:
                first, second = self._names(2)
                sign = "<=" if term.detail == "min" else ">="
                test = f"({first} := {parts[0]}) {sign} ({second} := {parts[1]})"
                return f"({first} if {test} else {second})"
            case "call":
                run = FUNCTIONS[term.detail].run
                name = self.value(run) if run else self._need(("function", term.detail))
                return f"{name}({', '.join(parts)})"
            case _:
                return self._apply(term, parts, watched)

    def _names(self, count: int) -> list[str]:
        self._locals += count
        return [f"a{number}" for number in range(self._locals - count, self._locals)]

    def _apply(self, term: Term, parts: list[str], watched: bool) -> str:
        """A function's body is written in place, with each argument worked out once."""
        names = self._names(len(parts))
        body = self.write(term.args[-1], dict(zip(term.detail.takes, names, strict=True)), watched)
        bindings = "".join(f"{name} := {part}, " for name, part in zip(names, parts, strict=True))
        return f"({bindings}{body},)[-1]"

    def _aggregate(self, term: Term, arguments: Mapping[str, str], watched: bool) -> str:
        name, rows = term.detail
        item, condition = (self.write(part, arguments, False) for part in term.args[:2])
        more = "".join(f", {self.write(part, arguments, watched)}" for part in term.args[2:])
        if watched:
            item = f"watch({self.value(term.args[0])}, (j, {item}))[1]"
        source = self._need(("rows", rows))
        run = self.value(AGGREGATES[name].run)
        return f"{run}([{item} for j in {source}(i) if {condition}]{more})"
