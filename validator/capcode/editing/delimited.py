"""Writing cells into a CSV file, keeping its separator, quoting and line ends."""

import re
from collections.abc import Sequence

from capcode.editing.columns import SheetCells
from capcode.editing.edits import Edit, by_hand
from capcode.editing.spelling import spelt
from capcode.editing.text import Splice, TextFile
from capcode.errors import Location
from capcode.files.reading import File
from capcode.files.sheets import open_sheets
from capcode.inputs.records.store import Origin

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


class DelimitedWriter:
    warnings: Sequence[str] = ()

    def __init__(self, file: File, misaligned_lines: set[int]) -> None:
        self._text, self._cells = TextFile(file), SheetCells(open_sheets(file)[0])
        self._separator = self._cells.sheet.separator
        self._misaligned_lines = misaligned_lines
        self._values: dict[int, dict[int, str]] = {}
        """The new text of each cell, by line and column."""
        self._widths: dict[int, int] = {}
        """The length to which each row is padded, by line."""
        self._new_columns: dict[int | None, dict[str, int]] = {}
        """The columns that are added, by the line of their header."""

    def put(self, edit: Edit) -> Location:
        text = spelt(edit, self._cells.habits(edit))
        column = edit.origin.columns.get(edit.field)
        if column is None:
            column = self._new_column(edit)
        elif column >= max(len(self._cells.rows[edit.line]), self._widths.get(edit.line, 0)):
            self._pad(edit.origin, len(self._cells.rows[edit.origin.header_line or 1]))
        self._values.setdefault(edit.line, {})[column] = text
        return self._cells.sheet.locate(edit.line, column)

    def written(self) -> bytes:
        starts = [match.start() for match in _LINE.finditer(self._text.text)]
        lines = sorted({*self._values, *self._widths})
        file = self._text.spliced([self._row(line, starts[line - 1]) for line in lines])
        edited = {(line, column) for line, cells in self._values.items() for column in cells}
        self._cells.insist_same(SheetCells(open_sheets(file)[0]), edited)
        return file.data

    def _new_column(self, edit: Edit) -> int:
        origin = edit.origin
        added = self._new_columns.setdefault(origin.header_line, {})
        if edit.field not in added:
            headers = self._cells.header_lines(origin)
            rows = (self._cells.rows.get(line or 0, ()) for line in (*headers, *origin.lines))
            column = max(map(len, rows)) + len(added)
            self._pad(origin, column + 1)
            added[edit.field] = column
            for line in headers:
                self._values.setdefault(line, {})[column] = edit.field
        return added[edit.field]

    def _pad(self, origin: Origin, width: int) -> None:
        """Every row gains the cells that one needs, so that the table is a rectangle."""
        lines = [line or 0 for line in origin.lines]
        if doubtful := self._misaligned_lines.intersection(lines):
            cause = (
                f"row {min(doubtful)} has the wrong number of cells, and padding would hide that"
            )
            raise by_hand(cause, self._cells.sheet.locate(min(doubtful)))
        self._widths |= dict.fromkeys(lines, width)

    def _row(self, line: int, start: int) -> Splice:
        text, separator = self._text.text, self._separator
        cell = re.compile(rf' *"(?:[^"]|"")*"|[^{re.escape(separator)}\r\n]*')
        cells, end = list[str](), start - 1
        while (not cells or text[end : end + 1] == separator) and (
            found := cell.match(text, end + 1)
        ):
            cells.append(found[0])
            end = found.end()
        quotes_all = all(old.endswith('"') for old in cells if old)
        values = self._values.get(line, {})
        cells += [""] * (max(self._widths.get(line, 0), max(values, default=0) + 1) - len(cells))
        for column, value in values.items():
            if quotes_all or cells[column].endswith('"') or set(value) & {separator, *'"\r\n'}:
                value = '"' + value.replace('"', '""') + '"'
            cells[column] = value
        return start, end, separator.join(cells)
