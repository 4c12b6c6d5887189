"""Writing cells into a workbook's XML. Every other cell and part keeps its bytes."""

import io
import re
import zipfile
from collections.abc import Callable, Sequence
from copy import copy
from xml.sax.saxutils import escape

from capcode.errors import Location
from capcode.files.cells import Stored, Unreadable, column_letters
from capcode.files.edits import Edit, by_hand
from capcode.files.grids import EPOCHS
from capcode.files.number_formats import shown
from capcode.files.numbers import read_number
from capcode.files.reading import File, Log
from capcode.files.xlsx import Book, escaped, place_of, read_xlsx

_YELLOW = "FFFFF2A8"
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


def _element(tag: str) -> re.Pattern[str]:
    """Its groups are the prefix, the attributes and the content."""
    return re.compile(rf"<((?:\w+:)?){tag}(\s[^>]*?)?(?:/>|>(.*?)</\1{tag}>)", re.S)


def _get(attributes: str | None, name: str, default: str = "") -> str:
    found = re.search(rf"\s{name}=[\"']([^\"']*)", attributes or "")
    return found[1] if found else default


def _set(attributes: str | None, **values: object) -> str:
    """None takes an attribute away."""
    kept = re.sub(rf"\s(?:{'|'.join(values)})=[\"'][^\"']*[\"']", "", attributes or "").rstrip()
    return kept + "".join(f' {name}="{v}"' for name, v in values.items() if v is not None)


class _Styles:
    """Gives each style a twin with a yellow fill."""

    def __init__(self, xml: str, format_of: Callable[[int], str]) -> None:
        self.xml, self._format_of = xml, format_of
        self._twins: dict[tuple[int, bool], int] = {}
        self._fill: int | None = None

    def marked(self, style: int, edit: Edit) -> int:
        plain = edit.is_number and not _shows_truly(edit, self._format_of(style))
        fills, formats = (_element(tag).search(self.xml) for tag in ("fills", "cellXfs"))
        if not (fills and formats):
            raise ValueError("styles")
        if (style, plain) not in self._twins:
            p, known = fills[1], list(_element("xf").finditer(formats[3] or ""))
            if self._fill is None:
                colour = f'<{p}patternFill patternType="solid"><{p}fgColor rgb="{_YELLOW}"/>'
                self._fill = self._add("fills", "fill", "", f"{colour}</{p}patternFill>")
            old = known[style if style < len(known) else 0]
            attributes = _set(old[2], fillId=self._fill, applyFill=1)
            attributes = _set(attributes, numFmtId=0) if plain else attributes
            self._twins[style, plain] = self._add("cellXfs", "xf", attributes, old[3] or "")
        return self._twins[style, plain]

    def _add(self, holder: str, tag: str, attributes: str, content: str) -> int:
        old = next(_element(holder).finditer(self.xml))
        p, count = old[1], len(_element(tag).findall(old[3] or ""))
        inner = f"{old[3] or ''}<{p}{tag}{attributes}>{content}</{p}{tag}>"
        new = f"<{p}{holder}{_set(old[2], count=count + 1)}>{inner}</{p}{holder}>"
        self.xml = self.xml[: old.start()] + new + self.xml[old.end() :]
        return count


def _shows_truly(edit: Edit, code: str) -> bool:
    """A format may add another unit, scale the number, or make a date of it."""
    cell = shown(float(edit.text), code, EPOCHS[False])
    try:
        return isinstance(cell, Stored) and read_number(cell, edit.unit) == read_number(edit.text)
    except Unreadable:
        return False


def edited_workbook(file: File, edits: Sequence[Edit]) -> bytes:
    read_xlsx(file)  # for its limits and its messages
    book = Book(file)
    sheets, parts = {name: part for name, _, part in book.sheets}, {}
    try:
        styles = _Styles(book.archive.read(book.parts["styles"]).decode(), book.format_of)
        for name in dict.fromkeys(edit.sheet or "" for edit in edits):
            xml = book.archive.read(sheets[name]).decode()
            own = [edit for edit in edits if edit.sheet == name]
            parts[sheets[name]] = _sheet(xml, own, styles, file.name)
    except (KeyError, ValueError, IndexError):
        raise by_hand("capcode cannot write into this workbook's layout", file.location) from None
    parts[book.parts["styles"]] = styles.xml
    written = io.BytesIO()
    with zipfile.ZipFile(written, "w") as archive:
        for entry in book.archive.infolist():
            archive.writestr(copy(entry), parts.get(entry.filename) or book.archive.read(entry))
    return written.getvalue()


def has_formulas(data: bytes) -> bool:
    """Of a file that was just edited, in any format."""
    if not data.startswith(b"PK\x03\x04"):
        return False
    book = Book(File("", data, Log()))
    return any(re.search(rb"<(\w+:)?f[ >]", book.archive.read(part)) for *_, part in book.sheets)


def _sheet(xml: str, edits: Sequence[Edit], styles: _Styles, file: str) -> str:
    waiting: dict[int, dict[int, Edit]] = {}
    merged = [_get(m[2], "ref").split(":") for m in _element("mergeCell").finditer(xml)]
    spans = [(place_of(ends[0]), place_of(ends[-1])) for ends in merged]
    for edit in edits:
        if (column := edit.column) is None:
            raise ValueError(edit.field)
        if any(a[0] <= edit.line <= b[0] and a[1] <= column <= b[1] for a, b in spans):
            raise by_hand("the cell is merged with others", _locate(file, edit))
        waiting.setdefault(edit.line, {})[column] = edit
    line = 0

    def row(match: re.Match[str]) -> str:
        nonlocal line
        p, line = match[1], int(_get(match[2], "r", str(line + 1)))
        if line not in waiting:
            return match[0]
        cells, old, column = {}, {}, -1
        for cell in _element("c").finditer(match[3] or ""):
            reference = _get(cell[2], "r")
            column = place_of(reference)[1] if reference else column + 1
            placed = f'<{p}c r="{column_letters(column)}{line}"'
            cells[column] = cell[0] if reference else cell[0].replace(f"<{p}c", placed, 1)
            old[column] = cell
        for column, edit in waiting.pop(line).items():
            if column in old and _element("f").search(old[column][0]):
                raise by_hand("the cell holds a formula", _locate(file, edit))
            style = styles.marked(int(_get(old[column][2], "s", "0")) if column in old else 0, edit)
            start = f'<{p}c r="{column_letters(column)}{line}" s="{style}"'
            cells[column] = f"{start}{_content(edit, p)}</{p}c>"
        inner = "".join(cells[column] for column in sorted(cells))
        return f"<{p}row{_set(match[2], spans=None)}>{inner}</{p}row>"

    def widen(match: re.Match[str]) -> str:
        first, _, last = _get(match[2], "ref", "A1").partition(":")
        bottom, right = place_of(last or first)
        right = max(right, *(edit.column or 0 for edit in edits))
        return f'<{match[1]}dimension ref="{first}:{column_letters(right)}{bottom}"/>'

    xml = _element("row").sub(row, xml)
    if waiting:
        raise ValueError(min(waiting))
    return _element("dimension").sub(widen, xml, 1)


def _content(edit: Edit, p: str) -> str:
    if not edit.text:
        return ">"
    if edit.is_number:
        return f"><{p}v>{edit.text}</{p}v>"
    text = _CONTROL.sub(lambda m: f"_x{ord(m[0]):04X}_", escape(escaped(edit.text)))
    return f' t="inlineStr"><{p}is><{p}t xml:space="preserve">{text}</{p}t></{p}is>'


def _locate(file: str, edit: Edit) -> Location:
    return Location(file, edit.line, f"{column_letters(edit.column or 0)}{edit.line}", edit.sheet)
