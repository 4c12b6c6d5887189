"""Columns and keys that hold no field, and signs that one was meant to."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from capcode.errors import Location
from capcode.files.cells import Broken, Cell, is_figure
from capcode.inputs.accounting.record_signs import Likeness, is_date, reads_as
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.fields import Field

_YES_OR_NO = Field(type="boolean")


class Stray(NamedTuple):
    """A column or key that holds no field."""

    label: str
    location: Location
    cells: Mapping[int, Cell]
    """What is filled in, by row."""


class Doubt(NamedTuple):
    """Rows whose value for a field may stand in a stray."""

    stray: Stray
    field: str
    rows: Sequence[int]
    elsewhere: bool = False
    """Whether the field is one of another kind of record."""


def _holds_values(stray: Stray) -> bool:
    """Figures, dates or answers, other than a count of the rows."""
    cells = list(stray.cells.values())
    texts = [str(cell).strip().rstrip(".") for cell in cells]
    first = str(stray.location.cell).rstrip("0123456789") == "A"
    starts = [int(texts[0])] if texts[0].isdecimal() and len(texts[0]) < 9 else []
    starts = [n for n in starts if n <= min(stray.cells)]
    if first and texts in ([*map(str, range(n, n + len(texts)))] for n in starts):
        return False
    return any(
        isinstance(cell, Broken) or is_figure(cell) or is_date(cell) or reads_as(_YES_OR_NO, cell)
        for cell in set(cells)
    )


def doubt_about(
    stray: Stray,
    vocabulary: Vocabulary,
    likeness: Likeness,
    lacking: Callable[[str, Collection[int]], list[int]],
) -> Doubt | None:
    if not stray.cells:
        return None
    if not stray.label:
        tied = len(set(stray.cells.values())) < len(stray.cells) and all(
            " " not in str(cell) and any(map(str.isdigit, str(cell)))
            for cell in stray.cells.values()
        )
        return Doubt(stray, "", list(stray.cells)) if _holds_values(stray) or tied else None
    for other in likeness.vocabularies:  # a unit's column among those of its offers
        match = (
            other.match(stray.label) if other is not vocabulary and not other.published else None
        )
        if match and match.field in other.used:
            return Doubt(stray, match.field, list(stray.cells), elsewhere=True)
    present = {name for header in likeness.headers for name in header.fields}
    for name, slip in vocabulary.near(stray.label):
        declared = vocabulary.fields[name]
        plausible = any(reads_as(declared, cell) for cell in set(stray.cells.values()))
        if slip:
            suspect = plausible or len(stray.label) > 5
        else:
            suspect = plausible and name in vocabulary.used and name not in present
        if suspect and (rows := lacking(name, stray.cells)):
            return Doubt(stray, name, rows)
    for name in vocabulary.figures:
        if name not in present and any(map(is_figure, stray.cells.values())):
            return Doubt(stray, name, list(stray.cells))
    return None


def record_among(strays: Sequence[Stray], likeness: Likeness) -> tuple[int, Stray] | None:
    """Records may stand beside the data, under headers of their own or under none."""
    rows: dict[int, list[Cell]] = {}
    for index, stray in enumerate(strays if len(strays) > 1 else ()):
        for line, cell in stray.cells.items():
            row = rows.setdefault(line, [])
            row += [*[""] * (index - len(row)), cell]
    for line, cells in sorted(rows.items()):
        if len(cells) > 1 and likeness.is_record(cells, named=True):
            return line, next(stray for stray in strays if line in stray.cells)
    return None
