"""Forms that run down the side, with a row for each field and a column for each record."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from capcode import limits
from capcode.files.cells import Cell, filled, is_figure
from capcode.files.sheets import Rows, Sheet
from capcode.files.workbooks.worksheets import Looks
from capcode.inputs.recognition.headers import Header, labels_of, qualifies
from capcode.inputs.recognition.rows import Row
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.units import is_unit

_LABEL_COLUMNS = 3  # the labels may stand after a margin and a column of numbers


def form_among(rows: Sequence[Row], vocabularies: Sequence[Vocabulary]) -> Sequence[Row]:
    """Return the rows of a form, from its first label to its last value, or none."""
    if not rows or rows[-1].line > limits.COLUMNS.most:
        return []
    for column in range(_LABEL_COLUMNS):
        labels = labels_of([row.cells[column] if column < len(row.cells) else "" for row in rows])
        for header in (Header.of(labels, vocabulary) for vocabulary in vocabularies):
            if not qualifies(header):
                continue
            first = next(at for at, match in enumerate(header.matches) if match)
            valued = [at for at, row in enumerate(rows) if any(row.cells[column + 1 :])]
            form = rows[first : max(valued, default=0) + 1]
            if any(is_figure(cell) for row in form for cell in row.cells[column + 1 :]):
                return form
    return []


def turned(sheet: Sheet, form: Sequence[Row]) -> Sheet:
    """Return a sheet whose rows are the form's columns."""
    by_line = dict(form)
    down: list[Sequence[Cell]] = [by_line.get(line, ()) for line in range(1, form[-1].line + 1)]
    rows = list(enumerate(zip_longest(*down, fillvalue=""), 1))
    # A column of units belongs to the labels, wherever it stands.
    labels = next(at for at, (_, cells) in enumerate(rows) if _has_words(cells))
    rows[labels + 1 :] = sorted(rows[labels + 1 :], key=lambda row: not _has_only_units(row[1]))
    looks = Looks(
        hidden_rows={column + 1 for column in sheet.looks.hidden_columns},
        struck=_swapped(sheet.looks.struck),
        stale=_swapped(sheet.looks.stale),
    )
    batches = iter([Rows([line for line, _ in rows], [cells for _, cells in rows])])
    return replace(sheet, batches=batches, looks=looks, multiline_rows={}, turned_at=form[0].line)


def _has_words(cells: Sequence[Cell]) -> bool:
    return not all(map(is_figure, filled(cells)))


def _has_only_units(cells: Sequence[Cell]) -> bool:
    texts = [text for text in labels_of(cells) if text.strip("-–—")]
    return bool(texts) and all(is_unit(text.strip("()[]")) for text in texts)


def _swapped(cells: dict[int, set[int]]) -> dict[int, set[int]]:
    swapped: dict[int, set[int]] = {}
    for line, columns in cells.items():
        for column in columns:
            swapped.setdefault(column + 1, set()).add(line - 1)
    return swapped
