"""A value to write into a user's file, and what a writer of one format must do with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from capcode.errors import CapcodeError, Location
from capcode.files.cells import Cell
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.inputs.records.store import Origin
from capcode.language.values import Gap, Value
from capcode.rulebook.fields import Field, Style


@dataclass(frozen=True)
class Edit:
    origin: Origin
    index: int
    """The record's place among those of its origin."""
    vocabulary: Vocabulary
    field: str
    text: str
    """The value as it was typed or worked out. A bare number is in the field's own unit."""
    value: Value
    """What the text means: a gap if it is blank, or cannot be read."""
    over_formula: bool = False
    """Whether the user has asked that it replace any formula in its cell."""

    @property
    def declared(self) -> Field:
        return self.vocabulary.fields[self.field]

    @property
    def line(self) -> int:
        return self.origin.lines[self.index] or 0

    def is_met_by(self, cell: Cell, style: Style) -> bool:
        """Whether this cell, in a column of this style, would be read as the value."""
        return same_value(self.declared.read_or_gap(self.field, cell, style), self.value)


class Writer(Protocol):
    def put(self, edit: Edit) -> Location:
        """Take an edit and say where it goes, or refuse it and stay as before."""

    def written(self) -> bytes:
        """The file with all the edits, once it is seen that no other cell has changed."""

    @property
    def warnings(self) -> Sequence[str]:
        """What else the user should know about the file that was written."""


class HoldsFormula(CapcodeError):
    """The cell has a formula, which an edit replaces only if it is asked to."""

    cells: Sequence[Location] = ()
    """Every cell that the refusal is about, if there are several."""

    @staticmethod
    def of_all(refusals: Sequence["HoldsFormula"]) -> "HoldsFormula":
        """Name every cell, since agreeing to replace the formulas replaces them all."""
        if len(refusals) == 1:
            return refusals[0]
        cells = [cell for each in refusals for cell in (each.location, *each.cells) if cell]
        joined = HoldsFormula(
            f"nothing was changed, because {len(cells):,} of the cells hold formulas",
            "In Excel, change the formulas or the cells that they use.",
            excerpt="\n".join(map(str, cells)),
        )
        joined.cells = cells
        return joined


def same_value(one: Value, other: Value) -> bool:
    if isinstance(one, Gap) and isinstance(other, Gap):
        return one.absent == other.absent
    return type(one) is type(other) and one == other


def by_hand(cause: str, location: Location) -> CapcodeError:
    return CapcodeError(cause, "Enter the value by hand.", location)


def would_change(location: Location) -> CapcodeError:
    return by_hand("nothing was written, because this would have changed too", location)
