"""Columns and keys that hold no field, and signs that one was meant to."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from capcode.errors import Location, quoted
from capcode.files.cells import Broken, Cell, is_figure
from capcode.inputs.accounting.cell_signs import is_date, reads_as
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.recognition.vocabulary import Vocabulary, unit_in
from capcode.rulebook.fields import Field

# A misspelt name this long is no accident, whatever its column holds.
SHORTEST_SURE_MISSPELLING = 6
_LONGEST_ROW_NUMBER = 8
_YES_OR_NO = Field(type="boolean")

Lacking = Callable[[str, Collection[int]], list[int]]
"""Picks, from some rows, those that have no value for a field."""


class UnknownColumn(NamedTuple):
    """A column or key that holds no field."""

    label: str
    location: Location
    cells: Mapping[int, Cell]
    """The cells that are filled in, by row."""


class Doubt(NamedTuple):
    """Rows whose value for a field may stand in an unknown column."""

    unknown: UnknownColumn
    field: str
    rows: Sequence[int]
    elsewhere: bool = False
    """Whether the field is one of another kind of record."""

    def explained(self, what: str, *, assignable: bool) -> tuple[str, str]:
        """Return the cause and the remedy. `assignable` says if --column can name the column."""
        label = self.unknown.label
        set_aside = f"--column {quoted(f'{label}=')}"
        if self.elsewhere:
            reason = f"{what} {quoted(label)} was not read: it belongs to another kind of record"
            return reason, f"Move it there, or set it aside with {set_aside}."
        if not label:
            return "a column with no header holds values, and was not read", "Head it."
        reason = f"unknown {what} {quoted(label)} was not read; did you mean {self.field}?"
        assign = f", or give --column {quoted(f'{label}={self.field}')}" if assignable else ""
        unit = unit_in(label, "")
        keeping = "" if not unit or self.field.endswith(f"_{unit}") else ", keeping its unit"
        return reason, f"Rename it{keeping}{assign}. {set_aside} sets it aside."


def doubt_about(
    unknown: UnknownColumn, vocabulary: Vocabulary, signs: RecordSigns, lacking: Lacking
) -> Doubt | None:
    rows = list(unknown.cells)
    if not rows:
        return None
    if not unknown.label:
        return Doubt(unknown, "", rows) if _holds_values(unknown) or _ties_rows(unknown) else None
    if name := _field_of_another_kind(unknown.label, vocabulary, signs):
        return Doubt(unknown, name, rows, elsewhere=True)
    present = {name for header in signs.headers for name in header.fields}
    for name, is_misspelling in vocabulary.near(unknown.label):
        suits = any(reads_as(vocabulary.fields[name], cell) for cell in set(unknown.cells.values()))
        if is_misspelling:
            suspect = suits or len(unknown.label) >= SHORTEST_SURE_MISSPELLING
        else:
            suspect = suits and name in vocabulary.used and name not in present
        if suspect and (without := lacking(name, rows)):
            return Doubt(unknown, name, without)
    for name in vocabulary.figures:
        if name not in present and any(map(is_figure, unknown.cells.values())):
            return Doubt(unknown, name, rows)
    return None


def record_among(unknowns: Sequence[UnknownColumn], signs: RecordSigns) -> Location | None:
    """Find a record that stands beside the data, under headers of its own or under none."""
    if len(unknowns) < 2:
        return None
    rows: dict[int, list[Cell]] = {}
    for index, unknown in enumerate(unknowns):
        for line, cell in unknown.cells.items():
            row = rows.setdefault(line, [])
            row += [*[""] * (index - len(row)), cell]
    for line, cells in sorted(rows.items()):
        if len(cells) > 1 and signs.is_another_record(cells):
            return replace(unknowns[0].location, line=line, cell=None)
    return None


def _field_of_another_kind(label: str, own: Vocabulary, signs: RecordSigns) -> str | None:
    """A unit's column may stand by mistake among those of its offers."""
    for other in signs.vocabularies:
        if other is not own and not other.published:
            match = other.match(label)
            if match and match.field in other.used:
                return match.field
    return None


def _holds_values(unknown: UnknownColumn) -> bool:
    """Whether it has figures, dates or answers, other than a count of the rows."""
    if _counts_rows(unknown):
        return False
    return any(
        isinstance(cell, Broken) or is_figure(cell) or is_date(cell) or reads_as(_YES_OR_NO, cell)
        for cell in set(unknown.cells.values())
    )


def _counts_rows(unknown: UnknownColumn) -> bool:
    """Whether it is column A, and counts up by one from no more than its first line."""
    texts = [str(cell).strip().rstrip(".") for cell in unknown.cells.values()]
    if str(unknown.location.cell).rstrip("0123456789") != "A":
        return False
    if not texts[0].isdecimal() or len(texts[0]) > _LONGEST_ROW_NUMBER:
        return False
    first = int(texts[0])
    return first <= min(unknown.cells) and texts == [str(first + n) for n in range(len(texts))]


def _ties_rows(unknown: UnknownColumn) -> bool:
    """Whether it holds codes that repeat, as the ID of a group would."""
    texts = [str(cell) for cell in unknown.cells.values()]
    are_codes = all(" " not in text and any(map(str.isdigit, text)) for text in texts)
    return are_codes and len(set(unknown.cells.values())) < len(texts)
