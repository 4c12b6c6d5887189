"""Tables as an auction pack prints them: sizes down the side, hours or classes across."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

from capcode.errors import CapcodeError, Location, quoted, some
from capcode.files.cells import Cell, Unreadable, filled, is_blank, is_figure, tidy
from capcode.files.numbers import Marks, read_number
from capcode.files.sheets import Sheet
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.rows import Row
from capcode.inputs.recognition.vocabulary import units_among_words
from capcode.language.units import scale
from capcode.language.values import display
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.fields import Field, Style

FACTOR = Field(
    minimum="0", maximum="1", required=True, aliases=["de-rating factor", "drf", "discount factor"]
)

_N = r"([0-9]+(?:[.,][0-9]+)?)"
_NAME = r"(?:[a-z]+ ?)?"
_BANDS = (
    ("range", re.compile(rf"{_N} ?(?:->|→|-|–|—|to) ?{_N}")),
    ("between", re.compile(rf"{_N} ?(?:<=?|≤) ?{_NAME}(?:<=|≤) ?{_N}")),
    ("open", re.compile(rf"{_NAME}(?:>=?|≥|over|above) ?{_N}")),
    ("open", re.compile(rf"{_N} ?(?:\+|< ?[a-z]+|(?:or|and) (?:greater|more|above|over))")),
    ("top", re.compile(rf"(?:{_NAME}(?:<=|≤)|up to)? ?{_N}")),
)
_HOURS = re.compile(
    rf"(?:>=|≥)? ?{_N} ?(h|hrs?|hours?|min|mins|minutes)? ?(?:\+|(?:or|and) [a-z]+)?"
)

# As the unit of all the columns, and not within one column's own "30 minutes".
_LOWER_BOUND = re.compile(r"(?i)(?<!\()\b(min|minimum|from|lower|above|over|least)\b|[>≥]")
_IN_MINUTES = re.compile(r"(?i)(?<![0-9] )\bmin(ute)?s\b|\(min\)")


class Entry(NamedTuple):
    key: tuple[str | None, ...]
    size: Fraction | None
    hours: Fraction | None
    factor: Fraction
    location: Location


class _Band(NamedTuple):
    bottom: Fraction | None
    top: Fraction | None


def _band(cell: Cell) -> _Band | None:
    text = tidy(str(cell)[:60].lower().replace("mw", ""))
    for form, pattern in _BANDS:
        if match := pattern.fullmatch(text):
            ends = [Fraction(end.replace(",", ".")) for end in match.groups()]
            return _Band(None if form == "top" else ends[0], None if form == "open" else ends[-1])
    return None


def _hours(label: str, implied: str) -> Fraction | None:
    match = _HOURS.fullmatch(label[:60].lower())
    return match and read_number(match[1].replace(",", "."), "h", implied=match[2] or implied)


def read_printed(
    sheet: Sheet, rows: Sequence[Row], keys: Mapping[str, Field]
) -> tuple[list[Entry], list[Row]]:
    """Every table among the rows, and the rows that are in none. Each table may have a title."""
    written = rows
    if not sheet.name and all(len(row) == 1 for _, row in rows):
        rows = [Row(line, _split_on_spaces(str(row[0]))) for line, row in rows]
    marks = Marks.shown_by((cell for _, cells in rows for cell in cells), sheet.separator)
    found: list[Entry] = []
    taken: set[int] = set()
    above: list[tuple[int, Sequence[Cell]]] = []
    block: _Block | None = None
    for line, row in rows:
        side = next(index for index, cell in enumerate(row) if not is_blank(cell))
        band = _band(row[side]) if len(filled(row)) > 1 else None
        if block and not above and side == block.side and (band or len(filled(row)) > 2):
            found += block.read(line, row, band)
            taken.add(line)
        elif band and above and not _is_row_of_hours(row, above[-1][1], [*keys.values()][-1]):
            if (block := _Block.under(above, side, row, sheet, keys, marks)) is not None:
                found += block.read(line, row, band)
                titles = (at for at, cells in above[-3:] if not any(map(is_figure, cells)))
                taken.update([line, above[-1][0]], titles)
            above = []
        else:
            above.append((line, row))
    return found, [row for row in written if row.line not in taken]


def _is_row_of_hours(row: Sequence[Cell], above: Sequence[Cell], classes: Field) -> bool:
    """The row of hours under "Unit Size | Hours of Storage" looks like a row of data."""
    labels, cells = labels_of(filled(above)), labels_of(filled(row))
    heads = labels[-(len(cells) - 1) :]
    if len(heads) == len(cells) - 1 and all(_classes_in(head, classes) for head in heads):
        return False
    if any(_hours(label, "") is not None for label in labels[1:] or labels):
        return False
    return all(_hours(cell, "") is not None for cell in cells)


def _split_on_spaces(line: str) -> list[Cell]:
    """Text pasted from a PDF has only spaces between its cells."""
    text = tidy(re.sub(r"(?i) or (greater|more)", "+", line))
    words = re.sub(r"(?i)(?<=[0-9]) (?=hours?\b|h\b|%)", "", text).split()
    for taken in range(min(6, len(words) - 1), 0, -1):
        if _band(" ".join(words[:taken])):
            return [" ".join(words[:taken]), *words[taken:]]
    first = len(words)
    while first and _hours(words[first - 1], "") is not None:
        first -= 1
    return [" ".join(words[:first]), *words[first:]] if len(words) - first > 1 else [line]


@dataclass
class _Block:
    sheet: Sheet
    side: int
    columns: dict[int, tuple[tuple[str | None, ...], Fraction | None]]
    style: Style
    reached: Fraction | None = ZERO
    """The top of the last band; None once the open band has been read."""

    @classmethod
    def under(
        cls,
        above: Sequence[tuple[int, Sequence[Cell]]],
        side: int,
        first_row: Sequence[Cell],
        sheet: Sheet,
        keys: Mapping[str, Field],
        marks: Marks,
    ) -> "_Block | None":
        line, labels = above[-1][0], labels_of(above[-1][1])
        titles = [" ".join(labels_of(filled(row))) for _, row in reversed(above)]
        if len(filled(labels)) == len(filled(first_row)) - 1 and _hours(labels[0], "") is not None:
            labels = [""] * (side + 1) + labels  # pasted without the corner cell
        upper = labels_of(above[-2][1]) if len(above) > 1 else []
        labels += [""] * (len(first_row) - len(labels))
        labels = [label or "".join(upper[at : at + 1]) for at, label in enumerate(labels)]
        *others, field = keys.values()
        anything = (None,) * len(others)
        implied = "min" if _IN_MINUTES.search(" ".join(titles[:2])) else ""
        _refuse_other_sizes([*labels[: side + 1], *upper[: side + 1]], sheet.locate(line, side))
        if is_figure(first_row[side]) and _LOWER_BOUND.search(" ".join(labels[: side + 1])):
            cause = (
                "these sizes seem to be the bottoms of their bands, and would be read as the tops"
            )
            remedy = "Give the top of each band, or the whole band as in 11 -> 20."
            raise CapcodeError(cause, remedy, sheet.locate(line, side))
        across = {at: label for at, label in enumerate(labels) if at > side and label}
        hours = {at: _hours(label, implied) for at, label in across.items()}
        style = Style(marks, unit="%" if any("(%)" in title for title in titles[:2]) else "")
        columns: dict[int, tuple[tuple[str | None, ...], Fraction | None]] = {}
        if any(found is not None for found in hours.values()):
            names = [*titles, sheet.name or "", PurePath(sheet.file).stem]
            key = (*anything, _class_named(names, field, sheet.locate(line)))
            for at, found in hours.items():
                if found is None:
                    cause = f"{quoted(across[at])} is not a number of hours"
                    raise CapcodeError(cause, "Write it as 1.5.", sheet.locate(line, at))
                columns[at] = (key, found)
        elif any(_classes_in(label, field) for label in across.values()):
            for at, label in across.items():
                columns[at] = (
                    (*anything, _class_named([label], field, sheet.locate(line, at))),
                    None,
                )
        return cls(sheet, side, columns, style) if columns else None

    def read(self, line: int, row: Sequence[Cell], band: _Band | None) -> list[Entry]:
        location = self.sheet.locate(line, self.side)
        if band is None:
            cause = f"{quoted(str(row[self.side]))} is not a size band"
            raise CapcodeError(cause, 'Write it as "11 -> 20", or give its top: 20.', location)
        self._follow(band, location)
        for at, cell in enumerate(row):
            if at > self.side and at not in self.columns and not is_blank(cell):
                remedy = "Line the row up with the header."
                raise CapcodeError("this value has no heading", remedy, self.sheet.locate(line, at))
        entries = []
        for at, (key, hours) in self.columns.items():
            location = self.sheet.locate(line, at)
            try:
                factor = FACTOR.read(row[at] if at < len(row) else "", self.style)
            except Unreadable as error:
                raise error.as_error("factor", location) from None
            if not isinstance(factor, Fraction):
                remedy = "Fill it in, or delete its column."
                raise CapcodeError("the factor is blank", remedy, location)
            entries.append(Entry(key, band.top, hours, factor, location))
        return entries

    def _follow(self, band: _Band, location: Location) -> None:
        if self.reached is None or (band.top is not None and band.top <= self.reached):
            raise CapcodeError("the size bands are out of order", "List them rising.", location)
        if band.bottom is not None and not self.reached <= band.bottom <= self.reached + 1:
            cause = (
                f"this band starts at {display(band.bottom)} MW, and those above it reach "
                f"{display(self.reached)} MW"
            )
            raise CapcodeError(cause, "Add the missing rows, or mend the band.", location)
        self.reached = band.top


def _refuse_other_sizes(labels: Sequence[str], location: Location) -> None:
    for label in labels:
        if any(scale(said, "MW") not in (None, 1) for said in units_among_words(label)):
            cause = f"{quoted(label)} gives the sizes in another unit than MW"
            raise CapcodeError(cause, "Give the size bands in MW.", location)


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def _classes_in(text: str, field: Field) -> set[str]:
    """The classes that a text names. "Pumped hydro storage" does not also name "hydro"."""
    words = f" {_words(text)} "
    spellings = [
        (_words(spelling), name)
        for name, more in field.choices.items()
        for spelling in (name, *more)
    ]
    found = set()
    for spelling, name in sorted(spellings, key=lambda pair: -len(pair[0])):
        for form in (f" {spelling} ", f" {spelling}s "):
            if form in words:
                words = words.replace(form, " ")
                found.add(name)
    return found


def _class_named(texts: Sequence[str], field: Field, location: Location) -> str:
    if len(field.choices) == 1:
        return next(iter(field.choices))
    for text in texts:
        if len(found := _classes_in(text, field)) == 1:
            return found.pop()
    cause = "it is not clear which class these factors are for"
    for text in texts:
        if named := sorted(_classes_in(text, field)):
            remedy = (
                f"Add a row above it that names only the class whose curve this is, such as "
                f"{named[-1]}, or give the sheet or file that name."
            )
            raise CapcodeError(
                f"{cause}: {quoted(text)} names {' and '.join(named)}", remedy, location
            )
    remedy = f"Name one class in its title, sheet name or file name: {some(field.choices, 12)}."
    raise CapcodeError(cause, remedy, location)
