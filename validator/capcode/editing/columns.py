"""The column that a field has in a sheet, or the one that it is to be given."""

import re
from collections.abc import Mapping, Sequence

from capcode.editing.edits import Edit, would_change
from capcode.editing.spelling import Habits
from capcode.files.cells import Cell, is_blank, tidy
from capcode.files.dates import order_shown_by
from capcode.files.numbers import Marks
from capcode.files.sheets import Sheet
from capcode.files.workbooks.ranges import Position
from capcode.inputs.records.store import Origin
from capcode.rulebook.fields import Style

_WITH_A_POINT = re.compile(r" *-?[0-9]+\.[0-9]+ *")


class SheetCells:
    """All the cells of one sheet, as they were read."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.rows: Mapping[int, Sequence[Cell]] = {
            line: row for batch in sheet.batches for line, row in zip(*batch, strict=True)
        }
        self._columns: dict[tuple[int | None, str], tuple[list[Cell], Style, str]] = {}

    def cell(self, line: int, column: int) -> Cell:
        row = self.rows.get(line, ())
        return row[column] if column < len(row) else ""

    def habits(self, edit: Edit) -> Habits:
        key = edit.origin.header_line, edit.field
        if key not in self._columns:
            self._columns[key] = self._study_column(edit)
        cells, style, decimal = self._columns[key]
        if not cells:
            return Habits(style=style, decimal=decimal)
        others = cells[: edit.index] + cells[edit.index + 1 :]
        return Habits(cells[edit.index], others, style, decimal)

    def header_lines(self, origin: Origin) -> list[int]:
        """The lines on which a new column must be named: a header may have two, and may repeat."""
        first = origin.header_line or 1
        tops = [first]
        for name, column in origin.columns.items():
            if tidy(str(self.cell(first, column))) != origin.headers[name]:
                tops = [first - 1, first]
        header = [self.rows.get(line) for line in tops]
        for line in range(first + 1, origin.lines[-1] or 0):
            repeat = range(line, line + len(header))
            if [self.rows.get(at) for at in repeat] == header:
                tops += repeat
        return tops

    def insist_same(
        self, other: "SheetCells", but: set[Position], or_now: Cell | None = None
    ) -> None:
        """Refuse `other` if it differs outside these places, other than by becoming `or_now`."""
        for line in self.rows.keys() | other.rows.keys():
            old, new = self.rows.get(line, ()), other.rows.get(line, ())
            if old == new:
                continue
            for column in range(max(len(old), len(new))):
                now = other.cell(line, column)
                if now not in (self.cell(line, column), or_now) and (line, column) not in but:
                    raise would_change(self.sheet.locate(line, column))

    def _study_column(self, edit: Edit) -> tuple[list[Cell], Style, str]:
        origin, fields = edit.origin, edit.vocabulary.fields

        def cells_of_type(wanted: str) -> list[Cell]:
            columns = [at for name, at in origin.columns.items() if fields[name].type == wanted]
            return [self.cell(line or 0, at) for line in origin.lines for at in columns]

        marks = Marks.shown_by(cells_of_type("number"), self.sheet.separator)
        decimal = marks.decimal or "."
        if self.sheet.separator == ";" and not marks.decimal:
            cells = (str(cell) for row in self.rows.values() for cell in row if not is_blank(cell))
            decimal = "." if any(map(_WITH_A_POINT.fullmatch, cells)) else ","
        match = edit.vocabulary.match(origin.headers.get(edit.field, ""))
        style = Style(marks, order_shown_by(cells_of_type("date")), match.unit if match else "")
        column = origin.columns.get(edit.field)
        own = [] if column is None else [self.cell(line or 0, column) for line in origin.lines]
        return own, style, decimal
