"""Rows of cells from a delimited file, a workbook or a DataFrame, behind one interface."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, NamedTuple

from capcode import limits
from capcode.columns.bulk import is_worth_it
from capcode.errors import CapcodeError, Location
from capcode.files.cells import Cell, column_letters, to_cell
from capcode.files.contents import form_of
from capcode.files.reading import File, Log
from capcode.files.workbooks.worksheets import Looks, Worksheet

BATCH = 2_000  # small enough to stay in the processor's cache
SEPARATORS = ",;\t|"
_BYTES_COUNTED = (1 << 17, 1 << 22)  # enough to tell whether a file has thousands of lines
_QUOTED = re.compile(r'"[^"]*"')


_RESAVE = "Save it as .xlsx or CSV."
# The readers of .xlsb and .ods give an error such as #DIV/0! as a blank, which could pass.
_NOT_READ = {
    "xlsb": ("this is a binary .xlsb workbook, which capcode does not read", _RESAVE),
    "ods": ("this is an OpenDocument .ods spreadsheet, which capcode does not read", _RESAVE),
    "archive": ("this is an archive, such as a .zip file", "Unpack it."),
    "word": ("this is a Word document", "Give the figures as .xlsx or CSV."),
    "pdf": ("this is a PDF", "Give the figures as .xlsx or CSV."),
    "markup": (
        "this is a web page or XML, whatever its name ends in, and not a workbook or CSV",
        "Open it in Excel, and save it as .xlsx or CSV.",
    ),
}


class Rows(NamedTuple):
    lines: Sequence[int]
    cells: Sequence[Sequence[Cell]]


@dataclass(eq=False)
class Sheet:
    file: str
    batches: Iterator[Rows]
    log: Log
    name: str | None = None
    hidden: bool = False
    looks: Looks = field(default_factory=Looks)
    separator: str = ""
    points_only: bool = False
    """Whether it is known, before reading, that no cell holds a comma."""
    multiline_rows: dict[int, Sequence[Cell]] = field(default_factory=dict)
    """The rows read so far in which a cell holds a line break, by line."""
    turned_at: int | None = None
    """The first line of a form that runs down the side, if this sheet is that form turned round."""

    def locate(self, line: int | None = None, column: int | None = None) -> Location:
        if self.turned_at and line:
            line, column = unturned(line, column, self.turned_at)
        cell = None if column is None else f"{column_letters(column)}{line}"
        return Location(self.file, line, cell, self.name)

    @property
    def has_row_lengths(self) -> bool:
        """Whether a row can lose a cell. In a workbook every cell has its own place."""
        return self.name is None and not self.turned_at

    def peek(self) -> Rows:
        """The first rows, left in place for the next reader."""
        first = next(self.batches, Rows([], []))
        self.batches = chain([first], self.batches)
        return first


def unturned(line: int, column: int | None, first_line: int) -> tuple[int, int]:
    """Return the line and column that a cell of a turned form has in its file."""
    return first_line if column is None else column + 1, line - 1


def open_sheets(file: File) -> list[Sheet]:
    form = form_of(file)
    if form in _NOT_READ:
        raise CapcodeError(*_NOT_READ[form], file.location)
    if form in ("xls", "xlsx") or file.name.lower().endswith((".xlsx", ".xlsm")):
        return [_sheet_of(worksheet, file) for worksheet in _worksheets(file, old=form == "xls")]
    encoding = file.encoding()
    text = io.TextIOWrapper(io.BytesIO(file.data), encoding, newline="")
    head = text.read(65_536).splitlines()
    text.seek(0)
    if not head:
        raise CapcodeError("the file is empty", "Check that it was saved.", file.location)
    declared = re.fullmatch(r'"?sep=([,;\t|])"?[,;\t]*', head[0], re.I)
    if declared:
        text.readline()
    separator = declared[1] if declared else _separator(head[:60])
    sheet = Sheet(file.name, iter(()), file.log, separator=separator)
    sheet.points_only = separator == "," and b'"' not in file.data
    if sheet.points_only and not declared and _can_be_cut_in_bulk(file.data, encoding):
        sheet.batches = _bulk_batches(file.data, encoding, sheet)
    else:
        sheet.batches = _batches(_reader(text, separator), sheet, 1 if declared else 0)
    return [sheet]


def frame_sheet(frame: Any, name: str, log: Log) -> Sheet:
    """A DataFrame, numbered as if it had been saved with its header on line 1."""
    if any(frame.index.names):
        frame = frame.reset_index()
    # Column by column, so that a float32 keeps its own shortest spelling.
    columns = [frame.iloc[:, index] for index in range(frame.shape[1])]
    values = [c.to_numpy() if c.dtype.kind == "f" else c.tolist() for c in columns]
    rows = [[to_cell(v) for v in row] for row in (frame.columns, *zip(*values, strict=True))]
    log.record(name, repr(rows).encode())
    return Sheet(name, _in_batches(range(1, len(rows) + 1), rows), log, separator=",")


def _worksheets(file: File, *, old: bool) -> list[Worksheet]:
    try:
        if old:
            from capcode.files.workbooks.xls import read_xls

            return read_xls(file)
        from capcode.files.workbooks.xlsx import read_xlsx

        return read_xlsx(file)
    except MemoryError:
        cause = "there is not enough memory to read this workbook"
        raise CapcodeError(cause, limits.WORKBOOK_CELLS.remedy, file.location) from None


def _sheet_of(worksheet: Worksheet, file: File) -> Sheet:
    # One empty row stands for each run of them.
    lines = sorted({*worksheet.rows, *(line - 1 for line in worksheet.rows if line > 1)})
    rows = [worksheet.rows.get(line, []) for line in lines]
    sheet = Sheet(
        file.name,
        _in_batches(lines, rows),
        file.log,
        worksheet.name,
        worksheet.hidden,
        worksheet.looks,
    )
    sheet.multiline_rows = {line: worksheet.rows[line] for line in sorted(worksheet.multiline_rows)}
    return sheet


def _in_batches(lines: Sequence[int], rows: Sequence[Sequence[Cell]]) -> Iterator[Rows]:
    for start in range(0, len(rows), BATCH):
        yield Rows(lines[start : start + BATCH], rows[start : start + BATCH])


def _separator(lines: list[str]) -> str:
    """The mark that most lines share. Decimal commas can outnumber the true separator."""
    bare = [_QUOTED.sub("", line) for line in lines if line.strip()]

    def score(mark: str) -> tuple[int, bool, int]:
        counts = [line.count(mark) for line in bare if mark in line]
        usual = max(set(counts), key=counts.count, default=0)
        return counts.count(usual), mark != ",", usual

    best = max(SEPARATORS, key=score)
    return best if score(best)[0] else ","


def _reader(text: Iterable[str], separator: str) -> Any:
    return csv.reader(text, delimiter=separator, skipinitialspace=True, strict=True)


def _can_be_cut_in_bulk(data: bytes, encoding: str) -> bool:
    """Whether the file is large, and each byte of a comma or a line feed is that character."""
    if encoding not in ("utf-8", "utf-8-sig", "cp1252") or b"\0" in data:
        return False
    has_lone_return = b"\r" in data and data.count(b"\r") != data.count(b"\r\n")
    return not has_lone_return and any(
        is_worth_it(data.count(b"\n", 0, size)) for size in _BYTES_COUNTED
    )


def _bulk_batches(data: bytes, encoding: str, sheet: Sheet) -> Iterator[Rows]:
    """Yield the same batches as `_batches`, with the regular ones left as bytes."""
    from capcode.columns.splitting import batches

    start = len(codecs.BOM_UTF8) if encoding == "utf-8-sig" else 0
    found = batches(data, start, encoding.removesuffix("-sig"), BATCH, csv.field_size_limit())
    for number, batch in enumerate(found):
        above = number * BATCH
        if isinstance(batch, str):
            yield from _batches(_reader(io.StringIO(batch, newline=""), ","), sheet, above)
        else:
            yield Rows(range(above + 1, above + len(batch) + 1), batch)


def _batches(reader: Any, sheet: Sheet, skipped: int) -> Iterator[Rows]:
    while True:
        first = reader.line_num + skipped + 1
        rows: list[list[str]] = []
        try:
            rows.extend(islice(reader, BATCH))
        except csv.Error as error:
            line = first + sum(map(_lines_in, rows))
            remedy = "Look for a quotation mark that is not closed, or has text after it."
            cause = f"the row that starts here cannot be split into cells ({error})"
            raise CapcodeError(cause, remedy, sheet.locate(line)) from None
        if not rows:
            return
        limits.COLUMNS.enforce(max(map(len, rows)), sheet.locate())
        lines: Sequence[int] = range(first, first + len(rows))
        if reader.line_num + skipped != lines[-1]:  # some cells hold line breaks
            lines = [first]
            for row in rows[:-1]:
                lines.append(lines[-1] + _lines_in(row))
            for line, row in zip(lines, rows, strict=True):
                if _lines_in(row) > 1:
                    sheet.multiline_rows[line] = row
        yield Rows(lines, rows)


def _lines_in(row: list[str]) -> int:
    return 1 + sum(len(re.findall(r"\r\n|\r|\n", cell)) for cell in row)
