"""The cells that a formula reads. Where that cannot be told, it may read any."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import FORMULAE

from capcode.editing.workbook.tables import Table
from capcode.files.cells import column_index
from capcode.files.workbooks.ranges import LAST_COLUMN, LAST_LINE, Range
from capcode.files.workbooks.xlsx import Book

_ON_A_SHEET = re.compile(r"(?:'((?:[^']|'')+)'|([^'!\[\]]+))!(.+)", re.S)
_IN_ANOTHER_WORKBOOK = re.compile(r"'?\[[1-9][0-9]*\]")
_CELLS = re.compile(r"\$?[A-Z]{1,3}\$?[0-9]+(:\$?[A-Z]{1,3}\$?[0-9]+)?")
_WHOLE_COLUMNS = re.compile(r"\$?([A-Z]{1,3}):\$?([A-Z]{1,3})")
_WHOLE_ROWS = re.compile(r"\$?([0-9]+):\$?([0-9]+)")
_IN_A_TABLE = re.compile(r"([^\[\]]+)(\[.*\])", re.S)
_TABLE_PART = re.compile(r"\[((?:[^\[\]']|'.)*)\]", re.S)
_FIXED = re.compile(r"(.*!)?(\$[A-Z]+(\$[0-9]+)?|\$[0-9]+)(:(\$[A-Z]+(\$[0-9]+)?|\$[0-9]+))?")
# These work out for themselves which cells to read.
_ROAMING = ("INDIRECT", "OFFSET", "CELL", "EVALUATE", "GETPIVOTDATA")
# These stretch a short range to the size of their first.
_STRETCHING = ("SUMIF", "AVERAGEIF", "LOOKUP")
_DEEPEST_NAME = 20


class Area(NamedTuple):
    sheet: str
    cells: Range


class MayReadAnything(Exception):
    pass


class References:
    def __init__(self, book: Book, tables: Sequence[Table]) -> None:
        self._sheets = {sheet.name.casefold(): sheet.name for sheet in book.sheets}
        self._tables = {table.name.casefold(): table for table in tables}
        self._names: dict[str, list[str]] = {}
        for name in book.root.iterfind("{*}definedNames/*"):
            self._names.setdefault(name.attrib["name"].casefold(), []).append(name.text or "")

    def read_by(self, formula: str, sheet: str, line: int, depth: int = 0) -> list[Area]:
        """The cells that a formula on this line reads. `depth` counts the names it stands in."""
        try:
            tokens = Tokenizer(f"={formula}").items
        except (TokenizerError, IndexError):
            raise MayReadAnything from None
        areas, stretches = [], False
        for token in tokens:
            if token.type == Token.FUNC and token.subtype == Token.OPEN:
                function = token.value.upper().removesuffix("(")
                if function in _ROAMING or not (function in FORMULAE or _is_newer(function)):
                    raise MayReadAnything  # a macro's function, or a range that ends in one
                stretches |= function in _STRETCHING
            elif token.type == Token.OPERAND and token.subtype == Token.RANGE:
                areas += self._operand(token.value, sheet, line, depth)
        return _stretched(areas) if stretches else areas

    def _operand(self, text: str, sheet: str, line: int, depth: int) -> list[Area]:
        if _IN_ANOTHER_WORKBOOK.match(text) or text.startswith("_xlpm."):  # a name within LET
            return []
        if placed := _ON_A_SHEET.fullmatch(text):
            named = (placed[1] or placed[2]).replace("''", "'").casefold()
            if named not in self._sheets:
                raise MayReadAnything
            sheet, text = self._sheets[named], placed[3]
        if cells := _range(text):
            if depth and not _FIXED.fullmatch(text):  # it moves with the cell that uses the name
                raise MayReadAnything
            return [Area(sheet, cells)]
        if text.casefold() in self._names and depth < _DEEPEST_NAME:
            meanings = self._names[text.casefold()]
            return [
                area for said in meanings for area in self.read_by(said, sheet, line, depth + 1)
            ]
        parts = _IN_A_TABLE.fullmatch(text)
        if table := self._tables.get((parts[1] if parts else text).casefold()):
            return [Area(table.sheet, _within(table, parts[2] if parts else "", line))]
        raise MayReadAnything


def _is_newer(function: str) -> bool:
    return function.startswith("_XLFN.") and ":" not in function


def _range(text: str) -> Range | None:
    if _CELLS.fullmatch(text):
        top, left, bottom, right = Range.parse(text)
    elif ends := _WHOLE_COLUMNS.fullmatch(text):
        top, left, bottom, right = 1, column_index(ends[1]), LAST_LINE, column_index(ends[2])
    elif ends := _WHOLE_ROWS.fullmatch(text):
        top, left, bottom, right = int(ends[1]), 0, int(ends[2]), LAST_COLUMN
    else:
        return None
    return Range(min(top, bottom), min(left, right), max(top, bottom), max(left, right))


def _within(table: Table, selector: str, line: int) -> Range:
    """The part of a table that `[[#This Row],[Size]]` or the like picks."""
    if re.search(r"\]:[^\[]", selector):  # a range from one selector to another
        raise MayReadAnything
    parts = [re.sub("'(.)", r"\1", part).casefold() for part in _TABLE_PART.findall(selector)]
    cells, headers = table.cells, [name.casefold() for name in table.columns]
    if "#this row" in parts:
        cells = cells._replace(top=line, bottom=line)
    named = [part for part in parts if part in headers or not part.startswith("#")]
    if not named or any(part not in headers for part in named):
        return cells
    columns = [cells.left + headers.index(part) for part in named]
    return cells._replace(left=min(columns), right=max(columns))


def _stretched(areas: list[Area]) -> list[Area]:
    """Stretch each range to the size of the largest."""
    height = max((area.cells.bottom - area.cells.top for area in areas), default=0)
    width = max((area.cells.right - area.cells.left for area in areas), default=0)
    return [
        Area(sheet, cells._replace(bottom=cells.top + height, right=cells.left + width))
        for sheet, cells in areas
    ]
