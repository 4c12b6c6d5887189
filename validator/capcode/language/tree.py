"""A checked formula: every name resolved and every term typed. Only this is ever compiled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Protocol

from capcode.language.syntax import Formula, Span
from capcode.language.types import Type


class Column(NamedTuple):
    """A field or figure of a kind of record, or, with `via`, of the record that it belongs to."""

    kind: str
    name: str
    via: str | None = None


class Rows(NamedTuple):
    """The records that an aggregate runs over."""

    how: Literal["members", "peers", "others", "every", "linked"]
    kind: str
    group: str = ""
    """The group; for `linked` and `every`, the kind whose rule it is."""


@dataclass(frozen=True)
class Definition:
    """A function that a rule defines."""

    rule: str
    takes: Mapping[str, Type]
    formula: Formula


Op = Literal[
    "constant",  # detail: the value
    "column",  # detail: Column, of the record in hand
    "member",  # detail: Column, of the record that an aggregate has reached
    "parameter",  # detail: its name; one argument if it is looked up by a choice
    "argument",  # detail: its name
    "operator",  # detail: the symbols that stand between the arguments
    "convert",  # detail: the factor from its argument's unit to its own
    "prefix",  # detail: the symbol
    "if",  # arguments: test, then, otherwise
    "call",  # detail: the built-in function's name
    "aggregate",  # detail: (name, Rows); arguments: item, condition, and any place
    "apply",  # detail: Definition; arguments: its arguments, then its body
]


@dataclass(frozen=True, eq=False)
class Term:
    op: Op
    type: Type
    span: Span
    detail: Any = None
    args: tuple["Term", ...] = ()

    def walk(self) -> Iterator["Term"]:
        waiting = [self]
        while waiting:
            term = waiting.pop()
            yield term
            waiting.extend(reversed(term.args))


def in_unit_of(term: Term, wanted: Type) -> Term:
    factor = term.type.factor_to(wanted)
    if factor is None or factor == 1:
        return term
    return Term("convert", Type("number", wanted.unit), term.span, factor, (term,))


class Scope(Protocol):
    """The names that a rule set offers to formulas. None means that there is no such name."""

    def column(self, kind: str, name: str) -> Type | None: ...

    def parameter(self, name: str) -> tuple[Type, Type | None] | None:
        """Return a parameter's type and, if it varies by a choice, the type of that choice."""

    def function(self, kind: str, name: str) -> Definition | None: ...

    def names(self, kind: str) -> list[str]: ...

    def kinds(self, kind: str) -> list[str]:
        """The kinds of record that are evaluated together with this one."""

    def parents(self, kind: str) -> list[str]: ...

    def children(self, kind: str) -> list[str]:
        """The kinds that link to this one."""

    def references(self) -> list[str]: ...

    def member_kind(self, kind: str) -> str | None: ...

    def table_keys(self) -> dict[str, Type]: ...

    def engine(self, kind: str) -> str | None: ...
