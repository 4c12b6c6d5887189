"""Writing values into a file, and leaving the rest of it as it was."""

import codecs
import re
from collections.abc import Sequence
from dataclasses import replace

from capcode.errors import CapcodeError
from capcode.files.contents import form_of
from capcode.files.edits import Edit, by_hand
from capcode.files.numbers import Marks
from capcode.files.reading import TREE_SUFFIXES, File, Log
from capcode.files.sheets import open_sheets
from capcode.files.tree_editing import edited_tree
from capcode.files.xlsx_editing import edited_workbook

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


def edited(data: bytes, name: str, edits: Sequence[Edit]) -> bytes:
    """The file with the edits made. The ending of `name` tells YAML and JSON from CSV."""
    file = File(name, data, Log())
    if (form := form_of(file)) not in ("xlsx", "other"):
        cause = f"capcode cannot write into this format ({form})"
        raise CapcodeError(cause, "Save it as .xlsx, CSV, YAML or JSON.", file.location)
    if not edits:
        return data
    headers = {
        (e.sheet, e.header_line, e.column): replace(
            e, text=e.field, line=e.header_line, numeric=False
        )
        for e in edits
        if e.header_line
    }
    edits = [*headers.values(), *edits]
    if form == "xlsx":
        return edited_workbook(file, edits)
    mark = next((mark for mark in _MARKS if data.startswith(mark)), b"")
    encoding = _MARKS.get(mark) or file.encoding()
    write = edited_tree if name.lower().endswith(TREE_SUFFIXES) else _edited_rows
    try:
        return mark + write(file, data[len(mark) :].decode(encoding), edits).encode(encoding)
    except UnicodeEncodeError:
        cause = f"a value has a character that {encoding} cannot hold"
        raise CapcodeError(cause, "Save the file as UTF-8.", file.location) from None


def _edited_rows(file: File, text: str, edits: Sequence[Edit]) -> str:
    (sheet,) = open_sheets(file)
    separator = sheet.separator
    rows = {n: row for batch in sheet.batches for n, row in zip(*batch, strict=True)}
    everything = [cell for row in rows.values() for cell in row]
    known = Marks.shown_by(everything, separator).decimal
    commas, points = (
        any(re.fullmatch(rf" *-?[0-9]+[{mark}][0-9]+ *", str(c)) for c in everything)
        for mark in ",."
    )
    decimal = known if commas and points else "," if commas and known else "."
    if separator == ";" and not points:
        decimal = ","
    cell = re.compile(rf' *"(?:[^"]|"")*"|[^{re.escape(separator)}\r\n]*')
    starts = [match.start() for match in _LINE.finditer(text)]
    by_line: dict[int, dict[int, Edit]] = {}
    for edit in edits:
        if edit.line not in rows or edit.column is None:
            raise by_hand("there is no such cell", sheet.locate(edit.line))
        by_line.setdefault(edit.line, {})[edit.column] = edit
    # Every row under a new header gains a cell, so that the table stays a rectangle.
    widths: dict[int, int] = {}
    for top, column in {(e.header_line, e.column or 0) for e in edits if e.header_line}:
        line = top
        while line == top or (line <= len(starts) and len(rows.get(line, rows[top])) > 1):
            if len(rows.get(line, ())) == len(rows[top]):
                widths[line] = max(widths.get(line, 0), column + 1)
            line += 1
    pieces, done = [], 0
    for line in sorted({*by_line, *widths}):
        cells, at = [], starts[line - 1]
        pieces.append(text[done:at])
        while match := cell.match(text, at):
            cells.append(match[0])
            done, at = match.end(), match.end() + 1
            if text[done:at] != separator:
                break
        quoting = all(c.endswith('"') for c in cells if c)
        changes = by_line.get(line, {})
        cells += [""] * (max(widths.get(line, 0), max(changes, default=0) + 1) - len(cells))
        for column, edit in changes.items():
            value = edit.text
            if edit.numeric:
                # 1,250 could be read two ways, and 1,2500 cannot.
                if decimal != known:
                    value = re.sub(r"^([1-9][0-9]{0,2}\.[0-9]{3})\b", r"\g<1>0", value)
                value = value.replace(".", decimal or ".")
            if quoting or cells[column].endswith('"') or set(value) & {separator, *'"\r\n'}:
                value = '"' + value.replace('"', '""') + '"'
            cells[column] = value
        pieces.append(separator.join(cells))
    return "".join(pieces) + text[done:]
