"""Types of formulas. Numbers carry a unit, so that MW cannot be added to hours."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal, TypeAlias

Base = Literal["number", "text", "boolean", "date", "list", "curve"]
Unit: TypeAlias = tuple[tuple[str, int], ...]

_ENERGY: Unit = (("MW", 1), ("h", 1))


def parse_unit(name: str) -> Unit:
    if name == "MWh":
        return _ENERGY
    return ((name, 1),) if name else ()


def multiply(left: Unit, right: Unit, power: int) -> Unit:
    powers = Counter(dict(left))
    powers.update({symbol: exponent * power for symbol, exponent in right})
    return tuple(sorted((symbol, exponent) for symbol, exponent in powers.items() if exponent))


@dataclass(frozen=True)
class Type:
    base: Base
    unit: Unit | None = ()
    """None for a number written in a formula, which takes the unit of whatever it meets."""
    choices: frozenset[str] | None = None
    places: int = 0
    """Decimal places to show, so that a factor rounded to three reads 0.730."""

    @property
    def unit_name(self) -> str:
        if self.unit == _ENERGY:
            return "MWh"
        parts = (name if power == 1 else f"{name}^{power}" for name, power in self.unit or ())
        return " ".join(parts)

    def __str__(self) -> str:
        if self.base == "number":
            return f"a number in {self.unit_name}" if self.unit else "a plain number"
        return {"text": "text", "boolean": "true or false"}.get(self.base, f"a {self.base}")

    def merged(self, other: "Type") -> "Type | None":
        """The type of a value that may be either, or None where the two do not mix."""
        if self.base != other.base:
            return None
        if None not in (self.unit, other.unit) and self.unit != other.unit:
            return None
        choices = self.choices | other.choices if self.choices and other.choices else None
        unit = other.unit if self.unit is None else self.unit
        return Type(self.base, unit, choices, max(self.places, other.places))


NUMBER = Type("number")
LITERAL = Type("number", None)
MW = Type("number", parse_unit("MW"))
HOURS = Type("number", parse_unit("h"))
DAYS = Type("number", parse_unit("days"))
TEXT = Type("text")
BOOLEAN = Type("boolean")
DATE = Type("date")
LIST = Type("list")
CURVE = Type("curve")

_NAMED = {"number": NUMBER, "text": TEXT, "boolean": BOOLEAN, "date": DATE, "curve": CURVE}


def named_type(name: str) -> Type:
    """The type of a function's argument: `text`, `curve` and so on, or else a unit."""
    return _NAMED.get(name) or Type("number", parse_unit(name))
