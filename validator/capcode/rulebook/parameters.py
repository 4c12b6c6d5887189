"""Parameters: the numbers and lists that a version, a modification or a SPEC may set."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from capcode.errors import CapcodeError, Location, suggest
from capcode.language.types import Type
from capcode.language.values import Known, display
from capcode.rulebook.models import ParameterEntry
from capcode.rulebook.rules import Place


class ByChoice(dict[str, Known]):
    def __init__(self, values: Mapping[str, Known], default: Known) -> None:
        super().__init__(values)
        self.default = default

    def __missing__(self, choice: str) -> Known:
        return self.default


@dataclass(frozen=True, eq=False)
class Parameter:
    name: str
    entry: ParameterEntry
    citation: str
    location: Location
    value: Known
    values: Mapping[str, Known]
    origin: str = ""
    """What last set it."""

    @classmethod
    def declare(cls, name: str, entry: ParameterEntry, place: Place) -> "Parameter":
        value = _read(name, entry, entry.value, place.at("value"))
        values = {
            choice: _read(name, entry, text, place.at("values", choice))
            for choice, text in entry.values.items()
        }
        return cls(name, entry, place.citation(entry.cite), place.at(), value, values, place.origin)

    @property
    def type(self) -> Type:
        single = self.entry.formula_type
        return replace(single, base="list") if isinstance(self.value, tuple) else single

    @property
    def effect(self) -> tuple[object, ...]:
        """Everything about it that can change a figure or an outcome."""
        exceptions = {c: value for c, value in self.values.items() if value != self.value}
        return self.value, exceptions, self.entry.type, self.entry.unit, self.entry.by

    def bound(self) -> Any:
        """The value as a compiled formula uses it."""
        return ByChoice(self.values, self.value) if self.entry.by else self.value

    def text(self) -> str:
        unit = f" {self.entry.unit}".rstrip()
        others = (f"{choice} {display(value)}{unit}" for choice, value in self.values.items())
        return "; ".join([display(self.value) + unit, *others])


def set_parameter(
    parameters: Mapping[str, Parameter],
    setting: str,
    text: str | list[str],
    origin: str,
    location: Location | None,
) -> Parameter:
    """`setting` is a parameter's name, or `name.choice` for one of its choices."""
    name, _, choice = setting.partition(".")
    if name not in parameters:
        raise CapcodeError(f"unknown parameter {name}", suggest(name, parameters), location)
    old = parameters[name]
    value = _read(name, old.entry, text, location)
    if not choice:
        return replace(old, value=value, origin=origin)
    if not old.entry.by:
        raise CapcodeError(f"{name} does not vary by a choice", f"Write {name}=...", location)
    return replace(old, values={**old.values, choice: value}, origin=origin)


def _read(name: str, entry: ParameterEntry, text: str | list[str], at: Location | None) -> Known:
    if isinstance(entry.value, list):
        if entry.type not in ("text", "date"):
            cause = f"{name} is a list, so it holds text or dates"
            raise CapcodeError(cause, "Add `type: text`.", at)
        items = text if isinstance(text, list) else filter(None, text.split(","))
        return tuple(str(entry.require(name, item, at)) for item in items)
    if isinstance(text, list):
        raise CapcodeError(f"{name} takes one value, not a list", "Give one value.", at)
    return entry.require(name, text, at)
