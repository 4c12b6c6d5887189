"""A declared field, and reading a cell as one."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, WithJsonSchema, field_validator

from capcode.errors import CapcodeError, Location, quoted, suggest
from capcode.files.cells import Broken, Cell, Stored, Unreadable, fold_key, tidy
from capcode.files.dates import Order, read_moment
from capcode.files.models import Model, Scalar, Texts
from capcode.files.numbers import POINT, Marks, read_number
from capcode.language.types import Type
from capcode.language.units import currencies, parse_unit, scale
from capcode.language.values import UNLIMITED, Gap, Known, Value, display
from capcode.numeric.exact import Fraction

_NOTHING = frozenset({"-", "–", "—", "n/a", "null", "nan"})
_UNLIMITED = frozenset({"unlimited", "no limit", "inf", ".inf", "infinity", "∞"})
_TRUTH = dict.fromkeys(("yes", "y", "true", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "0"), False
)
_PLAIN_NUMBERS = re.compile(r"(?:-?[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+\n)*+")
_PLAIN_IDS = re.compile(r"(?:(?:[A-Za-z][A-Za-z_-]*+[0-9][A-Za-z0-9_-]*+|[0-9]++)\n)*+")
_SCIENTIFIC = re.compile(r"[0-9][.,][0-9]+e\+?[0-9]+|[0-9]e\+[0-9]+", re.I)


def _with_aliases(choices: Any) -> Any:
    if isinstance(choices, list) and all(isinstance(choice, str) for choice in choices):
        return {choice: [] for choice in choices}
    return choices


Choices = Annotated[
    dict[str, Texts], BeforeValidator(_with_aliases), WithJsonSchema({"type": ["array", "object"]})
]


@dataclass(frozen=True)
class Style:
    """How the column that a cell stands in writes its values."""

    marks: Marks = POINT
    order: Order = "unknown"
    unit: str = ""


PLAIN = Style()


class Search(Model):
    """The values that `diff --explore` tries. The first is the plain case."""

    values: list[Scalar | None]
    of: str | None = None
    """A field or figure that the values are shares of."""
    edges: bool = False
    """Whether to try the tables' edges and the parameters that have the same unit."""


class Field(Model):
    type: Literal["number", "text", "boolean", "date"] = "number"
    label: str = ""
    """What people call it. A header may use it too."""
    description: str = ""
    section: str = ""
    """The part of the template that it stands in. Fields with none come first."""
    unit: str = ""
    aliases: Texts = []
    required: bool = False
    choices: Choices = {}
    open: bool = False
    """Whether text other than the choices is allowed too."""
    minimum: Scalar | None = None
    maximum: Scalar | None = None
    whole: bool = False
    unlimited: bool = False
    blank_words: Texts = []
    yes_words: Texts = []
    no_words: Texts = []
    suggest: str | None = None
    """The figure that gives a value which would be accepted."""
    suggest_least: str | None = None
    """The figure that gives the bottom of a suggested band."""
    shared_by: str | None = None
    """A group. Stated on one of its rows, the value holds for all of them."""
    in_place_of: str | None = None
    """A field that says the same thing in another way. A sweep of one clears the other."""
    search: Search | None = None

    @field_validator("unit")
    @classmethod
    def _is_unit(cls, text: str) -> str:
        try:
            parse_unit(text)
        except CapcodeError as error:
            raise ValueError(f"It is {error.cause}") from None
        return text

    @field_validator("minimum", "maximum")
    @classmethod
    def _is_number(cls, text: str | None) -> str | None:
        try:
            return text if text is None or read_number(text) is not None else None
        except Unreadable as error:
            raise ValueError(str(error)) from None

    @cached_property
    def bounds(self) -> tuple[Fraction | None, Fraction | None]:
        low, high = (
            None if end is None else read_number(end) for end in (self.minimum, self.maximum)
        )
        return low, high

    @cached_property
    def formula_type(self) -> Type:
        closed = frozenset(self.choices) if self.choices and not self.open else None
        return Type(self.type, parse_unit(self.unit), closed)

    @cached_property
    def adds_up(self) -> bool:
        """Whether its values have a total, which hours, rates and prices do not."""
        return (
            bool(self.unit)
            and "/" not in self.unit
            and not any(scale(self.unit, t) for t in ("h", "yr"))
        )

    @cached_property
    def is_money(self) -> bool:
        return bool(currencies(parse_unit(self.unit)))

    @cached_property
    def spellings(self) -> dict[str, str]:
        pairs = self.choices.items()
        return {fold_key(spelling): name for name, more in pairs for spelling in (name, *more)}

    @cached_property
    def _blanks(self) -> Collection[str]:
        words = {word.casefold() for word in self.blank_words} | {""}
        return words if self.required and self.type == "text" else words | _NOTHING

    @cached_property
    def _answers(self) -> dict[str, bool]:
        own = ((self.yes_words, True), (self.no_words, False))
        return _TRUTH | {word.casefold(): answer for words, answer in own for word in words}

    def read(self, cell: Cell, style: Style = PLAIN) -> Known | None:
        """The cell's value, or None if it is blank."""
        if isinstance(cell, Broken):
            raise Unreadable(cell.problem)
        text = tidy(str(cell))
        word = text.casefold()
        if word in self._blanks:
            return None
        if self.type == "number":
            if self.unlimited and word in _UNLIMITED:
                return UNLIMITED
            number = cell if isinstance(cell, Stored) else text
            return self._within(read_number(number, self.unit, style.marks, style.unit))
        if self.type == "date":
            return read_moment(text, style.order, offset=True).date()
        if self.type == "text":
            return self._text(text)
        if word not in self._answers:
            raise Unreadable(f"{quoted(text)} is neither yes nor no; write one of them")
        return self._answers[word]

    def read_plain(self, cells: Sequence[Any]) -> list[Value] | None:
        """A whole column at once, if every cell is a plain number in range, or a plain ID."""
        if self.type not in ("number", "text") or self.choices or self.whole or not cells:
            return None
        try:
            joined = "\n".join(cells) + "\n"
        except TypeError:
            return None
        pattern = _PLAIN_NUMBERS if self.type == "number" else _PLAIN_IDS
        if joined.count("\n") != len(cells) or not pattern.fullmatch(joined):
            return None
        if any(f"\n{word.casefold()}\n" in f"\n{joined.casefold()}" for word in self.blank_words):
            return None
        if self.type == "text":
            return list(cells)
        numbers = list(map(Fraction, cells))
        low, high = self.bounds
        outside = (low is not None and min(numbers) < low) or (
            high is not None and max(numbers) > high
        )
        return None if outside else list(numbers)

    def read_or_gap(self, name: str, cell: Cell, style: Style = PLAIN) -> Value:
        """Read a cell as `read` does, but give a gap if it is blank or cannot be read."""
        try:
            value = self.read(cell, style)
        except Unreadable as error:
            return Gap("unreadable", f"{name}: {error}", name)
        return blank(name) if value is None else value

    def number_or_gap(self, name: str, number: Fraction) -> Value:
        """Hold a number that was worked out to the range, as if it had been read."""
        try:
            return self._within(number)
        except Unreadable as error:
            return Gap("unreadable", f"{name}: {error}", name)

    def require(self, name: str, cell: Cell, location: Location | None) -> Known:
        """Read a cell as `read` does, but raise an error if it is blank or cannot be read."""
        try:
            value = self.read(cell)
        except Unreadable as error:
            raise error.as_error(name, location) from None
        if value is None:
            raise CapcodeError(f"{name} has no value", "Give it one.", location)
        return value

    def require_number(self, name: str, cell: Cell, location: Location | None) -> Fraction:
        if not isinstance(value := self.require(name, cell, location), Fraction):
            raise CapcodeError(f"{name} is {display(value)}", "Give a number.", location)
        return value

    def _within(self, number: Fraction) -> Fraction:
        low, high = self.bounds
        if (low is not None and number < low) or (high is not None and number > high):
            span = f"from {self.minimum} to {self.maximum}"
            if low is None or high is None:
                span = f"of {self.minimum} or more" if high is None else f"up to {self.maximum}"
            hint = ""
            if high == 1 and 1 < number <= 100 and not self.unit:
                hint = f" (for {display(number)}%, write {display(number / 100)})"
            raise Unreadable(f"{display(number)} is out of range; give a value {span}{hint}")
        if self.whole and number.denominator != 1:
            raise Unreadable(f"{display(number)} has a fraction; give a whole number")
        return number

    def _text(self, text: str) -> str:
        if self.choices and (choice := self.spellings.get(fold_key(text))):
            return choice
        if self.choices and not self.open:
            hint = suggest(text, self.choices)
            raise Unreadable(f"{quoted(text)} is not a known choice; {hint[0].lower()}{hint[1:]}")
        if _SCIENTIFIC.fullmatch(text):
            raise Unreadable(
                f"{quoted(text)} is an ID that a spreadsheet turned into a number, losing digits; "
                "format the column as text and enter it again"
            )
        return text


def blank(name: str) -> Gap:
    return Gap("blank", f"{name} is not given", name)
