"""Columns and keys that hold no field, and whether one could be a field that is blank."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from capcode.errors import Location, quoted, some
from capcode.files.cells import Cell, is_figure
from capcode.inputs.recognition.rows import has_digit, is_date, reads_as, says_not_meant
from capcode.inputs.recognition.vocabulary import Vocabulary, unit_in
from capcode.language.units import CURRENCIES, is_unit, scale
from capcode.rulebook.fields import Field

_MONEY = re.compile(
    rf"(?i)[€£$]|(?<![a-z])(?:{'|'.join(CURRENCIES)}|euros?|costs?|prices?|capex|opex)(?![a-z])"
)
_OTHER_UNIT = re.compile(r"(?i)[(\[_ ](?:kv|km|ha|m2|m²|hz|°c)[)\]]?$|\b(?:lat|long)itude\b")
_PHONE_NUMBER = re.compile(r"(?:\+|0)[0-9][0-9 ]{6,}")
_YEAR = re.compile(r"(?:19|20)[0-9]{2}")
_AROUND_A_FIGURE = re.compile(r"(?i)^(?:[~≈<>≤≥]|c\.) ?| ?(?:[*†?¹²³]+|\(\D*\)|tbc)$")
# "Phase 2" is a label, so a capital leads a figure only in these words, or if a unit follows.
_LEADING_WORDS = re.compile(
    r"^(?:(?:[a-z.]+ ){1,2}|(?:About|Approx\.?|Around|At \w+|Max\.?|Min\.?|Only|Up to) )(?=[0-9])"
    r"|^(?:[A-Za-z.:]+ ){1,2}(?=[0-9.,]+ ?(?:[kMG]Wh?|h|hours)$)"
)
_SETTINGS = ("rules", "tables")  # in YAML, one indent too many puts them inside a record
_REVISED = re.compile(r"(?i)[ _(]*(?:revised|corrected|updated|amended)[ _)]*")
_INCLUDED = re.compile(r"(?i)included?\??")
_YES_OR_NO = Field(type="boolean")
_SHORTEST_SURE_MISSPELLING = 6  # a misspelt name this long is no accident, whatever is under it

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
    fields: Sequence[str]
    """The fields that it could be. It is empty if nothing narrows them down."""
    rows: Sequence[int]
    withdraws: bool = False
    """Whether the column says that these rows are not meant."""

    def explained(self, what: str, *, assignable: bool) -> tuple[str, str]:
        """Return the cause and the remedy. `assignable` says if --column can name the column."""
        label, field = self.unknown.label, self.fields[0] if len(self.fields) == 1 else "FIELD"
        if self.withdraws:
            said = quoted(str(self.unknown.cells[self.rows[0]]))
            return (
                f"a record that has {said} under {quoted(label)} was read",
                "Delete the record, or the mark.",
            )
        if not label:
            return "a column with no header holds values, and was not read", "Head it."
        meant = f"did you mean {field}?"
        if len(self.fields) != 1:
            meant = f"its values could be those of a blank field: {some(self.fields, 8)}"
        if not self.fields:
            home = "the top of the file" if label in _SETTINGS else "another kind of record"
            meant = f"it belongs to {home}"
        assign = f", or give --column {quoted(f'{label}={field}')}" if assignable else ""
        unit = unit_in(label, "")
        keeping = "" if not unit or field.endswith(f"_{unit}") else ", keeping its unit"
        mend = f"Rename it{keeping}{assign}" if self.fields else "Move it there"
        remedy = f"{mend}. --column {quoted(f'{label}=')} sets it aside."
        return f"unknown {what} {quoted(label)} was not read; {meant}", remedy


def doubt_about(
    unknown: UnknownColumn, vocabulary: Vocabulary, others: Sequence[Vocabulary], lacking: Lacking
) -> Doubt | None:
    """`others` are the vocabularies of the file's other kinds of record."""
    label, rows, cells = unknown.label, list(unknown.cells), set(unknown.cells.values())
    if not rows or (len(cells) == len(rows) and _counts_rows(unknown)):
        return None
    if ended := {cell for cell in cells if _leaves_out(label, cell)}:
        marked = [row for row, cell in unknown.cells.items() if cell in ended]
        return Doubt(unknown, [], marked, withdraws=True)
    if label in _SETTINGS:
        return Doubt(unknown, [], rows)
    is_group = len(cells) < len(rows) and all(map(has_digit, cells))
    if not label:
        is_group = is_group and not any(" " in str(cell) for cell in cells)
        has_value = any(is_figure(c) or is_date(c) or reads_as(_YES_OR_NO, c) for c in cells)
        return Doubt(unknown, [], rows) if is_group or has_value else None
    for other in others:
        if not other.published and (match := other.match(label)) and match.field in other.used:
            return Doubt(unknown, [], rows)
    if (revised := _REVISED.sub("", label)) != label and (match := vocabulary.match(revised)):
        return Doubt(unknown, [match.field], rows)  # even where the field has a value
    for name, is_misspelling in vocabulary.near(label):
        suits = any(reads_as(vocabulary.fields[name], cell) for cell in cells)
        is_sure = is_misspelling and (suits or len(label) >= _SHORTEST_SURE_MISSPELLING)
        if (is_sure or (suits and name in vocabulary.used)) and (without := lacking(name, rows)):
            return Doubt(unknown, [name], without)
    if is_group and len(cells) > 1 and vocabulary.figures:  # it may tell two tables apart
        keys = [n for n in vocabulary.free_text if n in vocabulary.used and lacking(n, rows)]
        return Doubt(unknown, keys or list(vocabulary.figures), rows)
    # Under a header with a unit, any digit is part of a figure. An error cell shows no text.
    is_amount = has_digit if unit_in(label, "") else _is_figure_with_remark
    if not (amounts := {cell for cell in cells if is_amount(cell) or not str(cell)}):
        return None
    figures = [row for row, cell in unknown.cells.items() if cell in amounts]
    fields = (
        n for n, f in vocabulary.fields.items() if n in vocabulary.used and _takes(f, unknown)
    )
    blanks = {name: without for name in fields if (without := lacking(name, figures))}
    return Doubt(unknown, list(blanks), sorted(set().union(*blanks.values()))) if blanks else None


def _leaves_out(label: str, cell: Cell) -> bool:
    """Return whether a cell says that its row is not meant, alone or in answer to its header."""
    if (found := says_not_meant(str(cell).strip())) and found.start() == 0:
        return True
    if says_not_meant(label) or _INCLUDED.fullmatch(label):
        return _YES_OR_NO.read_or_gap(label, cell) is bool(says_not_meant(label))
    return False


def _is_figure_with_remark(cell: Cell) -> bool:
    text = _LEADING_WORDS.sub("", _AROUND_A_FIGURE.sub("", str(cell)[:80]))
    number, unit = (*text.split(), "", "")[:2]
    has_unit = is_unit(unit.rstrip(",.;").lower()) or is_unit(number.lstrip("0123456789.,").lower())
    return is_figure(cell) or is_figure(text) or (is_figure(number) and has_unit)


def _takes(field: Field, unknown: UnknownColumn) -> bool:
    """Return whether a field has the dimension that a column gives, or the column gives none."""
    first = str(next(iter(unknown.cells.values())))
    is_a_year = "year" in unknown.label.casefold().split() and _YEAR.fullmatch(first)
    is_no_amount = is_a_year or _PHONE_NUMBER.fullmatch(first) or _OTHER_UNIT.search(unknown.label)
    if field.type != "number" or is_no_amount:
        return False
    unit = unit_in(unknown.label, field.unit) or ("%" if first.endswith("%") else "")
    if _MONEY.search(f"{unknown.label} {first}"):
        return field.is_money
    return not unit or any(scale(each, field.unit) is not None for each in unit.split(" or "))


def _counts_rows(unknown: UnknownColumn) -> bool:
    """Return whether a column numbers its rows. One or two numbers do so only in column A."""
    texts = {str(cell).strip().rstrip(".") for cell in unknown.cells.values()}
    is_first = str(unknown.location.cell).rstrip("0123456789") == "A"
    if unit_in(unknown.label, "") or not (is_first or len(texts) > 2):
        return False
    starts = range(min(unknown.cells) + 1) if is_first else (0, 1)
    return any(
        texts == {str(n) for n in range(first, first + len(unknown.cells))}
        for first in starts
        if str(first) in texts
    )
