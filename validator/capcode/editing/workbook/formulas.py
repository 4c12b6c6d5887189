"""A workbook's formulas, and those whose saved values an edit may have made wrong."""

import re
from bisect import bisect_left, insort
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError

from capcode.editing.workbook.references import Area, MayReadAnything, References
from capcode.files.workbooks.ranges import Position, Range, cell_name
from capcode.files.workbooks.xlsx import Book, SheetEntry, array_range, cells_of

_HAS_FORMULA = re.compile(rb"<(\w+:)?f[\s>/]")
_MOST_PASSES = 20  # a longer chain of formulas that runs up the sheet is not followed


class Formula(NamedTuple):
    sheet: str
    cells: Range
    """The formula's own cell, or all the cells of its array."""
    text: str
    """The formula's text, which is empty where it is not known, as for a data table."""


def formulas_of(book: Book) -> list[Formula]:
    found: list[Formula] = []
    for sheet in book.sheets:
        if _HAS_FORMULA.search(book.package.read(sheet.part)):
            found += _formulas_on(book, sheet)
    return found


def _formulas_on(book: Book, sheet: SheetEntry) -> Iterator[Formula]:
    shared: dict[str | None, Translator] = {}
    row_line = 0
    for _, row in book.package.elements(sheet.part, "row"):
        row_line = int(row.get("r") or row_line + 1)
        for line, column, cell in cells_of(row, row_line):
            if (formula := cell.find("{*}f")) is None:
                continue
            text, name = formula.text or "", cell_name(line, column)
            if formula.get("t") == "shared":  # only the first of a run has the text
                with suppress(TokenizerError, TranslatorError, KeyError, IndexError):
                    if text:
                        shared[formula.get("si")] = Translator(f"={text}", name)
                    else:
                        text = shared[formula.get("si")].translate_formula(name)[1:]
            yield Formula(
                sheet.name, array_range(formula) or Range(line, column, line, column), text
            )


class _ChangedCells:
    def __init__(self) -> None:
        self._lines: dict[str, dict[int, list[int]]] = {}
        """The lines that hold a formula, in order, by sheet and column."""

    def add(self, sheet: str, positions: Iterable[Position]) -> None:
        for line, column in positions:
            insort(self._lines.setdefault(sheet, {}).setdefault(column, []), line)

    def touch(self, area: Area) -> bool:
        cells = area.cells
        for column, lines in self._lines.get(area.sheet, {}).items():
            if cells.left <= column <= cells.right:
                first = bisect_left(lines, cells.top)
                if first < len(lines) and lines[first] <= cells.bottom:
                    return True
        return False


def dependents(
    formulas: Sequence[Formula], edited: dict[str, set[Position]], references: References
) -> list[Formula]:
    """The formulas that may depend on an edited cell, directly or through other formulas."""
    changed = _ChangedCells()
    for sheet, positions in edited.items():
        changed.add(sheet, positions)
    stale: list[Formula] = []
    waiting = [(formula, _areas(formula, references)) for formula in formulas]
    for _ in range(_MOST_PASSES):
        untouched = []
        for formula, areas in waiting:
            if areas is None or any(map(changed.touch, areas)):
                stale.append(formula)
                changed.add(formula.sheet, formula.cells.positions())
            else:
                untouched.append((formula, areas))
        if len(untouched) == len(waiting):
            return stale
        waiting = list(untouched)
    return list(formulas)


def _areas(formula: Formula, references: References) -> list[Area] | None:
    """The cells that it reads, or None if it may read any."""
    try:
        if formula.text:
            return references.read_by(formula.text, formula.sheet, formula.cells.top)
    except (MayReadAnything, ValueError):
        pass
    return None
