"""A value to write into a user's file, and where."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from capcode.errors import CapcodeError, Location

_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")


@dataclass(frozen=True)
class Edit:
    field: str
    text: str
    """A number has a decimal point, whatever the file uses. Empty text clears the field."""
    line: int
    """The record's row, or the line on which it starts."""
    numeric: bool = False
    sheet: str | None = None
    column: int | None = None
    header_line: int | None = None
    """Where to write the field's name, if the column is a new one."""
    position: tuple[int, int] = (0, 1)
    """In YAML and JSON: which of the records that start on the line, and of how many."""
    field_of: Callable[[str], str | None] = str
    """In YAML and JSON: the field that a key stands for."""
    note: str = "edited in capcode"
    unit: str = ""
    """Of a bare number in that place."""

    @property
    def is_number(self) -> bool:
        return self.numeric and bool(_NUMBER.fullmatch(self.text))


def by_hand(cause: str, location: Location) -> CapcodeError:
    return CapcodeError(cause, "Enter the value by hand.", location)
