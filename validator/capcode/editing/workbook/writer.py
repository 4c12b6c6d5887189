"""The edits to one workbook: where each goes, and what else must change with it."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace

from capcode.editing.columns import SheetCells
from capcode.editing.edits import Edit, HoldsFormula, by_hand, would_change
from capcode.editing.workbook.formulas import Formula, dependents, formulas_of
from capcode.editing.workbook.markup import Tag, find, rewrite
from capcode.editing.workbook.references import MayReadAnything, References
from capcode.editing.workbook.sheet import SheetXml
from capcode.editing.workbook.styles import GENERAL, Styles
from capcode.editing.workbook.tables import Table, tables_of
from capcode.editing.workbook.values import Content, content_for
from capcode.errors import CapcodeError, Location, counted, quoted, some
from capcode.files.cells import column_letters, filled
from capcode.files.reading import File
from capcode.files.sheets import open_sheets
from capcode.files.workbooks.ranges import Position, cell_name
from capcode.files.workbooks.xlsx import SAVED_VALUES_HOLD, UNSAVED, Book
from capcode.language.values import Gap

_CHAIN = "xl/calcchain.xml"
_NAMES_THE_CHAIN = re.compile(r"<(\w+:)?(Override|Relationship)\b[^<>]*calcChain\.xml[^<>]*/>")
_SIGNATURE = "the workbook was signed, and its signature no longer holds; sign it again"
# What may follow the settings for calculation in a workbook's main part, whose order is fixed.
_AFTER_CALCULATION = re.compile(
    r"<(\w+:)?(oleSize|customWorkbookViews|pivotCaches|smartTagPr|smartTagTypes|webPublishing"
    r"|fileRecoveryPr|webPublishObjects|extLst)\b|</(\w+:)?workbook>"
)


class WorkbookWriter:
    def __init__(self, file: File) -> None:
        self._file = file
        self._cells = {sheet.name or "": SheetCells(sheet) for sheet in open_sheets(file)}
        self.warnings: list[str] = []
        self._sheets: dict[str, SheetXml] = {}
        self._has_lost_formulas = False
        self._edited: dict[str, set[Position]] = {}
        self._new_columns: dict[tuple[str, int | None], dict[str, int]] = {}
        """The columns that are added, by the sheet and line of their header."""
        with self._plain_refusal():
            self._book = book = Book(file)
            self._styles = Styles(book.package.read(book.parts["styles"]).decode())
            self._tables, self._formulas = tables_of(book), formulas_of(book)
            self._references = References(book, self._tables)
        self._calculated = {
            (f.sheet, position): f for f in self._formulas for position in f.cells.positions()
        }

    def put(self, edit: Edit) -> Location:
        name, line = edit.origin.sheet or "", edit.line
        with self._plain_refusal():
            sheet, column = self._sheet(name), edit.origin.columns.get(edit.field)
            if column is None:
                column = self._new_column(edit)
            replaced = self._replaceable_formula(edit, name, line, column)
            if replaced is None:
                self._insist_free(name, line, column)
            location, cell = self._cells[name].sheet.locate(line, column), sheet.cell(line, column)
            habits = replace(
                self._cells[name].habits(edit), drop_down=self._drop_down(name, line, column)
            )
            code = self._book.format_of(int(cell.get("s", "0")))
            if edit.field in edit.origin.columns:
                content = content_for(edit, habits, cell, code, self._book.epoch)
            else:  # a new column looks like its neighbour, but for that one's unit
                cell = cell.set(s=self._style_to_the_left(edit, line))
                content = content_for(edit, habits, cell, "", self._book.epoch)
                content = content._replace(number_format=content.number_format or GENERAL)
            self._write(name, line, column, cell, content)
            if replaced:
                self._formulas.remove(replaced)
                del self._calculated[name, (line, column)]
                self._has_lost_formulas = True
                self.warnings.append(
                    f"the formula ={replaced.text} in {location.cell} was replaced"
                )
            if sheet.reveal(column):
                self.warnings.append(
                    f"column {column_letters(column)} of {name} was hidden, and is now shown"
                )
        listed = any(edit.is_met_by(entry, habits.style) for entry in habits.drop_down)
        if habits.drop_down and not (listed or isinstance(edit.value, Gap)):
            self.warnings.append(
                f"{quoted(edit.text)} is not in the drop-down list of {location.cell}"
            )
        return location

    def written(self) -> bytes:
        with self._plain_refusal():
            stale = dependents(self._formulas, self._edited, self._references)
            self._drop_saved_values(stale)
            file = File(self._file.name, self._packed(ask_to_calculate=bool(stale)), self._file.log)
            for sheet in open_sheets(file):
                name = sheet.name or ""
                self._cells[name].insist_same(
                    SheetCells(sheet), self._edited.get(name, set()), UNSAVED
                )
            if formulas_of(Book(file)) != self._formulas:
                raise would_change(file.location)
        if stale:
            cells = some(f"{f.sheet}!{cell_name(f.cells.top, f.cells.left)}" for f in stale)
            self.warnings.append(
                f"the saved value was dropped from {counted(len(stale), 'formula')} that may use a "
                f"changed cell ({cells}). Open the workbook in Excel, save it, and check it again"
            )
        if any(part.startswith("_xmlsignatures/") for part in self._book.package.entries):
            self.warnings.append(_SIGNATURE)
        return file.data

    @contextmanager
    def _plain_refusal(self) -> Iterator[None]:
        try:
            yield
        except (KeyError, ValueError, IndexError, SyntaxError):
            cause = "capcode cannot write into this workbook's layout"
            raise by_hand(cause, self._file.location) from None

    def _sheet(self, name: str) -> SheetXml:
        if name not in self._sheets:
            self._sheets[name] = SheetXml(self._book.package.read(self._part(name)).decode())
        return self._sheets[name]

    def _part(self, name: str) -> str:
        return next(sheet.part for sheet in self._book.sheets if sheet.name == name)

    def _replaceable_formula(self, edit: Edit, name: str, line: int, column: int) -> Formula | None:
        formula = self._calculated.get((name, (line, column)))
        if formula is None or formula.cells.size > 1:
            return None
        location = self._cells[name].sheet.locate(line, column)
        remedy = f"In Excel, change the formula ={formula.text} or the cells that it uses."
        tag = find("f", self._sheet(name).cell(line, column).content)
        if tag is None or tag.get("ref", ""):  # the cells below it take their formula from it
            raise CapcodeError("the cell holds a formula that other cells share", remedy, location)
        if not edit.over_formula:
            raise HoldsFormula("the cell holds a formula", remedy, location)
        return formula

    def _insist_free(self, name: str, line: int, column: int) -> None:
        location = self._cells[name].sheet.locate(line, column)
        if formula := self._calculated.get((name, (line, column))):
            if formula.cells.size > 1:
                raise by_hand(f"the cell is part of the array formula in {formula.cells}", location)
            raise by_hand("the cell holds a formula", location)
        if any(cells.holds(line, column) for cells in self._sheet(name).merged):
            raise by_hand("the cell is merged with others", location)

    def _write(self, name: str, line: int, column: int, cell: Tag, content: Content) -> None:
        style = self._styles.marked(int(cell.get("s", "0")), content.number_format)
        self._sheet(name).put(line, column, content.put_in(cell, style))
        self._edited.setdefault(name, set()).add((line, column))

    def _style_to_the_left(self, edit: Edit, line: int) -> str:
        sheet = self._sheet(edit.origin.sheet or "")
        return sheet.cell(line, max(edit.origin.columns.values())).get("s", "0")

    def _new_column(self, edit: Edit) -> int:
        origin, name = edit.origin, edit.origin.sheet or ""
        added = self._new_columns.setdefault((name, origin.header_line), {})
        if edit.field in added:
            return added[edit.field]
        sheet, headers = self._sheet(name), self._cells[name].header_lines(origin)
        lines = [*headers, *(line or 0 for line in origin.lines)]
        tables = [table for table in self._tables if _holds_records(table, edit)]
        if tables:
            column = tables[0].cells.right + 1
            for table in tables:
                self._insist_on_room(table, column, headers)
        else:
            column = 1 + max(self._last_used_column(name, line) for line in lines)
        for line in (*headers, edit.line):
            self._insist_free(name, line, column)
        for table in tables:
            table.add_column(edit.field)
        for line in headers:
            cell = sheet.cell(line, column).set(s=self._style_to_the_left(edit, line))
            self._write(name, line, column, cell, Content("inlineStr", edit.field))
            sheet.take_in(line, column)
        added[edit.field] = column
        return column

    def _last_used_column(self, name: str, line: int) -> int:
        used = (column for column, cell in self._sheet(name).cells(line).items() if cell.content)
        return max(used, default=0)

    def _insist_on_room(self, table: Table, column: int, headers: list[int]) -> None:
        """A column outside its table would stay behind when the table is sorted."""
        sheet, lines = self._sheet(table.sheet), range(table.cells.top, table.cells.bottom + 1)
        taken = any(
            column in sheet.cells(line) and sheet.cell(line, column).content for line in lines
        )
        if (
            taken
            or table.is_query
            or table.cells.right + 1 != column
            or table.cells.top not in headers
        ):
            location = self._cells[table.sheet].sheet.locate(table.cells.top, column)
            raise by_hand(f"the table {table.name} cannot take another column here", location)

    def _drop_down(self, name: str, line: int, column: int) -> list[str]:
        for positions, formula in self._sheet(name).drop_downs:
            if not any(cells.holds(line, column) for cells in positions):
                continue
            if formula.startswith('"'):
                return [entry.strip() for entry in formula[1:-1].replace('""', '"').split(",")]
            try:
                areas = self._references.read_by(formula, name, line)
            except MayReadAnything:
                return []
            return [
                str(cell)
                for area in areas
                for at, row in self._cells[area.sheet].rows.items()
                if area.cells.top <= at <= area.cells.bottom
                for cell in filled(row[area.cells.left : area.cells.right + 1])
            ]
        return []

    def _drop_saved_values(self, stale: list[Formula]) -> None:
        for formula in stale:
            sheet = self._sheet(formula.sheet)
            for line, column in formula.cells.positions():
                if cell := sheet.cells(line).get(column):
                    kept = find("f", cell.content) or ""
                    sheet.put(line, column, cell.set(t=None, vm=None).holding(kept))

    def _packed(self, *, ask_to_calculate: bool) -> bytes:
        book = self._book
        parts = {self._part(name): sheet.text() for name, sheet in self._sheets.items()}
        parts |= {table.part: table.xml for table in self._tables if table.grown}
        parts[book.parts["styles"]] = self._styles.xml
        if ask_to_calculate and not book.uncalculated:
            parts[book.main] = _asking_to_calculate(book.package.read(book.main).decode())
        entries = dict(book.package.entries)
        # Excel calls a workbook damaged if this list names a cell with no formula.
        if self._has_lost_formulas and _CHAIN in entries:
            del entries[_CHAIN]
            for part in (name for name in entries if name.endswith((".rels", "types].xml"))):
                parts[part] = _NAMES_THE_CHAIN.sub("", book.package.read(part).decode())
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for part, entry in entries.items():
                archive.writestr(copy(entry), parts.get(part) or book.package.read(part))
        return packed.getvalue()


def _holds_records(table: Table, edit: Edit) -> bool:
    origin, cells = edit.origin, table.cells
    if table.sheet != origin.sheet or not any(
        cells.left <= at <= cells.right for at in origin.columns.values()
    ):
        return False
    return cells.top <= (origin.lines[-1] or 0) and (origin.lines[0] or 0) <= cells.bottom


def _asking_to_calculate(xml: str) -> str:
    if SAVED_VALUES_HOLD in xml:
        return xml
    if find("calcPr", xml):
        return rewrite("calcPr", xml, lambda tag: f"{tag.set(fullCalcOnLoad=1)}{SAVED_VALUES_HOLD}")
    sheets, at = find("sheets", xml), next(_AFTER_CALCULATION.finditer(xml)).start()
    assert sheets is not None  # the workbook has been read
    return (
        f"{xml[:at]}{sheets.sibling('calcPr').set(fullCalcOnLoad=1)}{SAVED_VALUES_HOLD}{xml[at:]}"
    )
