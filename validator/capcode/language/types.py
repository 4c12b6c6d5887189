"""Types of formulas. Numbers carry a unit, so that MW cannot be added to hours."""

from dataclasses import dataclass
from typing import Literal

from capcode.language.units import Unit, conversion, parse_unit, unit_name
from capcode.numeric.exact import ONE, Fraction

Base = Literal["number", "text", "boolean", "date", "list", "curve", "nothing"]


@dataclass(frozen=True)
class Type:
    base: Base
    unit: Unit | None = ()
    """The unit, or None for a number written in a formula, which takes any unit that it meets."""
    choices: frozenset[str] | None = None
    places: int = 0
    """Decimal places to show, so that a factor rounded to three reads 0.730."""

    or_plain: bool = False
    """Whether it may also stand for a number with no unit, as a count of days may."""

    @property
    def unit_name(self) -> str:
        return unit_name(self.unit or ())

    def __str__(self) -> str:
        if self.base == "number":
            return f"a number in {self.unit_name}" if self.unit else "a plain number"
        return {"text": "text", "boolean": "true or false"}.get(self.base, f"a {self.base}")

    def factor_to(self, other: "Type") -> Fraction | None:
        """What turns a value of this type into one of the other; None where they do not mix."""
        if "nothing" in (self.base, other.base):
            return ONE
        if self.base != other.base:
            return None
        if self.unit is None or other.unit is None:
            return ONE
        plain = (self.or_plain and not other.unit) or (other.or_plain and not self.unit)
        return ONE if plain else conversion(self.unit, other.unit)

    def merged(self, other: "Type") -> "Type | None":
        """The type of a value that may be either, in the unit of this one."""
        if (factor := other.factor_to(self)) is None:
            return None
        if "nothing" in (self.base, other.base):
            return other if self.base == "nothing" else self
        choices = self.choices | other.choices if self.choices and other.choices else None
        lead = other if self.unit is None else self
        places = max(self.places, other.places if factor == 1 else 0)
        return Type(self.base, lead.unit, choices, places, lead.or_plain)


NUMBER = Type("number")
LITERAL = Type("number", None)
MW = Type("number", parse_unit("MW"))
HOURS = Type("number", parse_unit("h"))
DAYS = Type("number", parse_unit("days"))
DAY_COUNT = Type("number", parse_unit("days"), or_plain=True)
MONTH_COUNT = Type("number", parse_unit("months"), or_plain=True)
TEXT = Type("text")
BOOLEAN = Type("boolean")
DATE = Type("date")
LIST = Type("list")
CURVE = Type("curve")
NOTHING = Type("nothing", None)
"""The type of a term that never has a value, and so may stand for any."""

_NAMED = {"number": NUMBER, "text": TEXT, "boolean": BOOLEAN, "date": DATE, "curve": CURVE}


def named_type(name: str) -> Type:
    """The type of a function's argument: `text`, `curve` and so on, or else a unit."""
    return _NAMED.get(name) or Type("number", parse_unit(name))
