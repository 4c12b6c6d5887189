"""The cells of an .xlsx workbook, in its usual form or as Strict Open XML.

The parts are read directly. openpyxl opens no Strict workbook, and gives a cell's formula or its
value but not both, so it cannot tell a saved value from a placeholder.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import NamedTuple
from xml.etree.ElementTree import Element

from capcode import limits
from capcode.errors import CapcodeError
from capcode.files.cells import Broken, Cell, Stored, to_cell
from capcode.files.reading import File
from capcode.files.workbooks.number_formats import shown
from capcode.files.workbooks.package import Package, local_name
from capcode.files.workbooks.ranges import Position, Range, position_of
from capcode.files.workbooks.worksheets import (
    EPOCHS,
    Run,
    WorkbookSize,
    Worksheet,
    error_cell,
    rich_cell,
)

YES = ("1", "true")
UNSAVED = Broken("its formula has no saved value; open the workbook in Excel and save it")
# An edit leaves this beside its request to calculate. Any program that saves the file drops it.
SAVED_VALUES_HOLD = "<!-- capcode: the formulas that still have a saved value are up to date -->"
_CONDITIONAL = Broken(
    "a conditional format may show it in another unit; give the cell that format itself, or none"
)
_SAME_MEANING = (Stored("0.5"), Stored("50%"))
_SHEET_TAGS = ("row", "col", "mergeCell", "conditionalFormatting")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
# The formats that a workbook names by number alone, where they change what a cell means.
_BUILT_IN = {9: "0%", 10: "0%", 46: "[h]", 49: "@"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)], "yyyy-mm-dd"
)


class SheetEntry(NamedTuple):
    name: str
    hidden: bool
    part: str


def read_xlsx(file: File) -> list[Worksheet]:
    try:
        book = Book(file)
        return [book.worksheet(sheet) for sheet in book.sheets]
    except (CapcodeError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can raise almost anything
        cause = f"this is not a readable .xlsx workbook ({type(error).__name__})"
        raise CapcodeError(cause, "Open it in Excel and save it as .xlsx.", file.location) from None


class Book:
    def __init__(self, file: File) -> None:
        self.package = package = Package(file)
        self.main = dict(package.links("").values())["officeDocument"]
        links, self.root = package.links(self.main), package.tree(self.main)
        self.parts = dict(links.values())
        """The workbook's shared parts, such as its styles, by their kind."""
        self.sheets: list[SheetEntry] = []
        for sheet in self.root.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            hidden = sheet.get("state", "visible") != "visible"
            self.sheets.append(SheetEntry(decoded(sheet.attrib["name"]), hidden, links[link].part))
        # Many sheets may share one part, which is then unpacked for each of them.
        unpacked = sum(package.entries[sheet.part].file_size for sheet in self.sheets)
        limits.WORKBOOK_BYTES.enforce(unpacked, file.location)
        settings = {
            key: value
            for name in ("workbookPr", "calcPr")
            for element in self.root.iterfind(f"{{*}}{name}")
            for key, value in element.items()
        }
        self.epoch = EPOCHS[settings.get("date1904") in YES]
        asks = settings.get("fullCalcOnLoad") in YES or any(
            settings.get(key, "1") not in YES for key in ("calcOnSave", "calcCompleted")
        )
        self.uncalculated = asks and SAVED_VALUES_HOLD.encode() not in package.read(self.main)
        """Whether the workbook itself casts doubt on the saved values of its formulas."""
        self._size = WorkbookSize(file.location)
        self._meaningful_formats: set[int] = set()
        """The conditional styles that add a unit to a number, or scale it."""
        self._styles = self._read_styles() or [("", False)]
        self._texts = []
        if self.parts.get("sharedStrings") in package.entries:
            entries = package.elements(self.parts["sharedStrings"], "si")
            self._texts = [_rich_text(entry) for _, entry in entries]

    def worksheet(self, sheet: SheetEntry) -> Worksheet:
        worksheet = Worksheet(sheet.name, sheet.hidden, self._size)
        arrays: set[Position] = set()
        line = 0
        for tag, element in self.package.elements(sheet.part, *_SHEET_TAGS):
            if tag == "row":
                line = int(element.get("r") or line + 1)
                self._read_row(worksheet, line, element, arrays)
                if is_hidden(element):
                    worksheet.looks.hidden_rows.add(line)
            elif tag == "mergeCell":
                merged = Range.parse(element.attrib["ref"])
                worksheet.merge(merged.top, merged.bottom, merged.left, merged.right)
            elif tag == "conditionalFormatting":
                self._doubt_formats(worksheet, element)
            elif is_hidden(element):
                first = max(int(element.attrib["min"]) - 1, 0)
                end = min(int(element.attrib["max"]), limits.COLUMNS.most)
                worksheet.looks.hidden_columns.update(range(first, end))
        return worksheet

    def _doubt_formats(self, worksheet: Worksheet, rules: Element) -> None:
        """A conditional format may add a unit to a number, and its test is not worked out."""
        numbers = [int(rule.get("dxfId") or -1) for rule in rules]
        if not self._meaningful_formats.intersection(numbers):
            return
        for cells in map(Range.parse, rules.get("sqref", "").split()):
            self._size.add_cells(len(worksheet.rows))
            for line, row in worksheet.rows.items():
                for column, cell in enumerate(row):
                    if isinstance(cell, Stored) and cells.holds(line, column):
                        row[column] = _CONDITIONAL

    def format_of(self, style: int) -> str:
        return self._styles[style if style < len(self._styles) else 0][0]

    def _read_row(
        self, worksheet: Worksheet, row_line: int, row: Element, arrays: set[Position]
    ) -> None:
        """`arrays` has the cells that an array formula fills, and gains those of this row's."""
        column = -1
        for line, column, element in cells_of(row, row_line):
            if not len(element):
                continue
            style = style_of(element)
            code, struck = self._styles[style if style < len(self._styles) else 0]
            parts = {local_name(child.tag): child for child in element}
            if "f" in parts and (filled := array_range(parts["f"])):
                self._open_array(worksheet, filled, arrays)
            cell, struck_text = self._cell(element.get("t", "n"), parts, code)
            calculated = "f" in parts or (line, column) in arrays
            if calculated and self.uncalculated and cell != UNSAVED:
                # A program that cannot calculate leaves 0 or nothing, and asks Excel to do it.
                if (parts["v"].text if "v" in parts else None) in (None, "0"):
                    cell = UNSAVED
                else:
                    worksheet.looks.stale.setdefault(line, set()).add(column)
            if cell != "" or (line, column) in arrays:
                worksheet.put(line, column, cell)
                if struck or struck_text:
                    worksheet.looks.struck.setdefault(line, set()).add(column)
        self._size.add_cells(column + 1)

    def _open_array(self, worksheet: Worksheet, filled: Range, arrays: set[Position]) -> None:
        """Mark an array's cells as unknown until their values are read.

        Only the first has the formula.
        """
        limits.WORKBOOK_ROWS.enforce(len(arrays) + filled.size, self._size.location)
        for position in filled.positions():
            arrays.add(position)
            worksheet.put(*position, UNSAVED)

    def _cell(self, kind: str, parts: dict[str, Element], code: str) -> tuple[Cell, bool]:
        """The value, and whether all of its text is struck through."""
        if "is" in parts:
            return _rich_text(parts["is"])
        text = parts["v"].text if "v" in parts else None
        if not text:  # a formula that gave empty text is saved as text
            return UNSAVED if "f" in parts and not (kind == "str" and "v" in parts) else "", False
        match kind:
            case "s":
                return self._texts[int(text)]
            case "n":
                number = int(text) if text.isdigit() and len(text) < 99 else float(text)
                if number != number:
                    return error_cell("#NUM!"), False
                return shown(number, code, self.epoch), False
            case "b":
                return to_cell(text in YES), False
            case "e":
                return error_cell(text), False
            case "d":
                with suppress(ValueError):  # otherwise it is a time of day, and reads as one
                    return to_cell(datetime.fromisoformat(text.removesuffix("Z"))), False
        return decoded(text), False

    def _read_styles(self) -> list[tuple[str, bool]]:
        """Read each style's number format, and whether it strikes text through."""
        if self.parts.get("styles") not in self.package.entries:
            return []
        root = self.package.tree(self.parts["styles"])
        codes = _BUILT_IN | {
            int(entry.attrib["numFmtId"]): entry.get("formatCode", "")
            for entry in root.iterfind("{*}numFmts/{*}numFmt")
        }
        for number, style in enumerate(root.iterfind("{*}dxfs/{*}dxf")):
            for entry in style.iterfind("{*}numFmt"):
                if shown(0.5, entry.get("formatCode", ""), self.epoch) not in _SAME_MEANING:
                    self._meaningful_formats.add(number)
        struck = {n for n, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _strikes(font)}
        return [
            (codes.get(style_of(style, "numFmtId"), ""), style_of(style, "fontId") in struck)
            for style in root.iterfind("{*}cellXfs/{*}xf")
        ]


def cells_of(row: Element, line: int) -> Iterator[tuple[int, int, Element]]:
    """A row's cells with their lines and columns. A cell that gives none follows the last."""
    if line < 1:
        raise ValueError(line)
    column = -1
    for element in row:
        reference = element.get("r")
        line, column = position_of(reference) if reference else (line, column + 1)
        yield line, column, element


def style_of(element: Element, key: str = "s") -> int:
    return int(element.get(key) or 0)


def is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get("hidden") in YES or "0" in map(row_or_column.get, ("ht", "width"))


def array_range(formula: Element) -> Range | None:
    """The cells that an array formula or a data table fills; None for an ordinary formula."""
    if formula.get("t") in ("array", "dataTable") and (reference := formula.get("ref")):
        return Range.parse(reference)
    return None


def _strikes(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in YES


def _is_raised(font: Element | None) -> bool:
    alignment = None if font is None else font.find("{*}vertAlign")
    return alignment is not None and alignment.get("val") == "superscript"


def _rich_text(entry: Element) -> tuple[Cell, bool]:
    if len(entry) == 1 and local_name(entry[0].tag) == "t":
        return decoded(entry[0].text or ""), False
    parts = ((run.findtext("{*}t"), run.find("{*}rPr")) for run in (entry, *entry.iterfind("{*}r")))
    return rich_cell([Run(decoded(text or ""), _strikes(f), _is_raised(f)) for text, f in parts])


def decoded(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def escaped(text: str) -> str:
    """Escape text for writing, so that what only looks like an escape is not read as one."""
    return re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
