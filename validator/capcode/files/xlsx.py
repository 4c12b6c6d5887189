"""The cells of an .xlsx workbook, in its usual form or as Strict Open XML.

The parts are read directly. openpyxl opens no Strict workbook, and gives a cell's formula or its
value but not both, so it cannot tell a saved value from a placeholder.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from functools import cache
from xml.etree.ElementTree import Element, iterparse
from xml.parsers import expat

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.files.cells import Broken, Cell, column_index, to_cell
from capcode.files.grids import EPOCHS, Grid, error_cell
from capcode.files.number_formats import shown
from capcode.files.reading import File

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_REFERENCE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")
_YES = ("1", "true")
_UNSAVED = Broken("its formula has no saved value; open the workbook in Excel and save it")
# The formats that a workbook names by number alone, where they change what a cell means.
_BUILT_IN = {9: "0%", 10: "0%", 46: "[h]"} | dict.fromkeys(
    [*range(14, 23), *range(27, 37), 45, 47, *range(50, 59)], "yyyy-mm-dd"
)


def read_xlsx(file: File) -> list[Grid]:
    try:
        book = Book(file)
        return [book.grid(*sheet) for sheet in book.sheets]
    except (CapcodeError, MemoryError):
        raise
    except Exception as error:  # a damaged archive can raise almost anything
        cause = f"this is not a readable .xlsx workbook ({type(error).__name__})"
        raise CapcodeError(cause, "Open it in Excel and save it as .xlsx.", file.location) from None


class Book:
    def __init__(self, file: File) -> None:
        self.file = file
        self.archive = zipfile.ZipFile(io.BytesIO(file.data))
        unpacked = sum(entry.file_size for entry in self.archive.infolist())
        limits.WORKBOOK_BYTES.enforce(unpacked, file.location)
        self.main = dict(self._links("").values())["officeDocument"]
        links, root = self._links(self.main), self._tree(self.main)
        self.parts = dict(links.values())
        self.sheets: list[tuple[str, bool, str]] = []
        """Each one's name, whether it is hidden, and its part."""
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            hidden = sheet.get("state", "visible") != "visible"
            self.sheets.append((_decoded(sheet.attrib["name"]), hidden, links[link][1]))
        settings = {
            key: value
            for name in ("workbookPr", "calcPr")
            for element in root.iterfind(f"{{*}}{name}")
            for key, value in element.items()
        }
        self._epoch = EPOCHS[settings.get("date1904") in _YES]
        self._uncalculated = settings.get("fullCalcOnLoad") in _YES or any(
            settings.get(key, "1") not in _YES for key in ("calcOnSave", "calcCompleted")
        )
        self._styles = self._read_styles() or [("", False)]
        texts = self._elements(self.parts["sharedStrings"], "si") if self._has_texts() else ()
        self._texts = [_rich_text(entry) for _, entry in texts]

    def grid(self, name: str, hidden: bool, part: str) -> Grid:
        grid = Grid(name, hidden, Location(self.file.name, sheet=name))
        line = 0
        for tag, element in self._elements(part, "row", "col", "mergeCell"):
            unseen = element.get("hidden") in _YES or "0" in map(element.get, ("ht", "width"))
            if tag == "row":
                line = int(element.get("r", line + 1))
                self._read_row(grid, line, element)
                grid.looks.hidden_rows.update([line] * unseen)
            elif tag == "mergeCell":
                first, _, last = element.attrib["ref"].partition(":")
                (top, left), (bottom, right) = place_of(first), place_of(last or first)
                grid.merge(top, bottom, left, right)
            elif unseen:
                last_column = min(int(element.attrib["max"]), limits.COLUMNS.most)
                grid.looks.hidden_columns.update(
                    range(max(int(element.attrib["min"]) - 1, 0), last_column)
                )
        return grid

    def format_of(self, style: int) -> str:
        return self._styles[style if style < len(self._styles) else 0][0]

    def _read_row(self, grid: Grid, line: int, row: Element) -> None:
        if line < 1:
            raise ValueError(line)
        column = -1
        for element in row:
            reference = element.get("r")
            line, column = place_of(reference) if reference else (line, column + 1)
            if not len(element):
                continue
            style = int(element.get("s", 0))
            code, struck = self._styles[style if style < len(self._styles) else 0]
            parts = {_local(child.tag): child for child in element}
            cell, struck_text = self._cell(element.get("t", "n"), parts, code)
            if "f" in parts and self._uncalculated and cell != _UNSAVED:
                # A program that cannot calculate leaves 0 or nothing, and asks Excel to do it.
                if (parts["v"].text if "v" in parts else None) in (None, "0"):
                    cell = _UNSAVED
                else:
                    grid.looks.stale_rows.add(line)
            if cell != "":
                grid.put(line, column, cell)
                grid.looks.struck_rows.update([line] * (struck or struck_text))
        grid.count(column + 1)

    def _cell(self, kind: str, parts: dict[str, Element], code: str) -> tuple[Cell, bool]:
        """The value, and whether any of its text is struck through."""
        if "is" in parts:
            return _rich_text(parts["is"])
        text = parts["v"].text if "v" in parts else None
        if not text:  # a formula that gave empty text is saved as text
            return _UNSAVED if "f" in parts and not (kind == "str" and "v" in parts) else "", False
        match kind:
            case "s":
                return self._texts[int(text)]
            case "n":
                number = int(text) if text.isdigit() and len(text) < 99 else float(text)
                if number != number:
                    return error_cell("#NUM!"), False
                return shown(number, code, self._epoch), False
            case "b":
                return to_cell(text in _YES), False
            case "e":
                return error_cell(text), False
            case "d":
                with suppress(ValueError):  # otherwise it is a time of day, and reads as one
                    return to_cell(datetime.fromisoformat(text.removesuffix("Z"))), False
        return _decoded(text), False

    def _has_texts(self) -> bool:
        return self.parts.get("sharedStrings") in self.archive.namelist()

    def _read_styles(self) -> list[tuple[str, bool]]:
        """For each style, its number format and whether it strikes text through."""
        if "styles" not in self.parts:
            return []
        root = self._tree(self.parts["styles"])
        codes = _BUILT_IN | {
            int(entry.attrib["numFmtId"]): entry.get("formatCode", "")
            for entry in root.iterfind("{*}numFmts/{*}numFmt")
        }
        struck = {n for n, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _strikes(font)}
        return [
            (codes.get(int(style.get("numFmtId", 0)), ""), int(style.get("fontId", 0)) in struck)
            for style in root.iterfind("{*}cellXfs/{*}xf")
        ]

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """By ID, what a part refers to: the kind of thing, and where it is in the archive."""
        folder, name = posixpath.split(part)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
            )
            for link in self._tree(posixpath.join(folder, "_rels", f"{name}.rels"))
        }

    def _tree(self, part: str) -> Element:
        *_, (_, root) = iterparse(self._opened(part))
        return root

    def _elements(self, part: str, *tags: str) -> Iterator[tuple[str, Element]]:
        for _, element in iterparse(self._opened(part)):
            if (tag := _local(element.tag)) in tags:
                yield tag, element
                element.clear()

    def _opened(self, part: str) -> io.BytesIO:
        """No workbook has a DOCTYPE, and only through one can entities expand without bound."""

        def refuse(*_: object) -> None:
            raise ValueError(part)

        def stop(*_: object) -> None:
            raise StopIteration

        data, prologue = self.archive.read(part), expat.ParserCreate()
        prologue.StartDoctypeDeclHandler, prologue.StartElementHandler = refuse, stop
        with suppress(StopIteration):
            prologue.Parse(data, True)
        return io.BytesIO(data)


def place_of(reference: str) -> tuple[int, int]:
    """The line and column of a cell such as C4."""
    if (match := _REFERENCE.fullmatch(reference)) is None:
        raise ValueError(reference)
    return int(match[2]), column_index(match[1])


@cache
def _local(tag: str) -> str:
    return tag.rpartition("}")[2]


def _strikes(font: Element | None) -> bool:
    strike = None if font is None else font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _YES


def _rich_text(entry: Element) -> tuple[str, bool]:
    if len(entry) == 1 and _local(entry[0].tag) == "t":
        return _decoded(entry[0].text or ""), False
    runs = [entry, *entry.iterfind("{*}r")]
    text = "".join(run.findtext("{*}t") or "" for run in runs)
    return _decoded(text), any(_strikes(run.find("{*}rPr")) for run in runs)


def _decoded(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def escaped(text: str) -> str:
    """For writing: text that only looks like an escape must not be read as one."""
    return re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
