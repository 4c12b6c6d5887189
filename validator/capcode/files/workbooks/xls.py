"""The cells of an .xls workbook, the form that Excel used until 2003."""

import io
from collections.abc import Iterator
from itertools import compress, count, pairwise
from typing import Any

import xlrd

from capcode.errors import CapcodeError
from capcode.files.cells import Cell, to_cell
from capcode.files.reading import File
from capcode.files.workbooks.number_formats import shown
from capcode.files.workbooks.worksheets import (
    EPOCHS,
    Run,
    WorkbookSize,
    Worksheet,
    error_cell,
    rich_cell,
)

_SUPERSCRIPT = 1


def read_xls(file: File) -> list[Worksheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=file.data,
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,  # a sheet at a time, so that a limit stops the reading early
            logfile=io.StringIO(),
        )
        size, worksheets = WorkbookSize(file.location), []
        for index in range(book.nsheets):
            worksheets.append(_worksheet(book, book.sheet_by_index(index), size))
            book.unload_sheet(index)
        return worksheets
    except (CapcodeError, MemoryError):
        raise
    except Exception:  # xlrd raises whatever a damaged file happens to cause
        cause = "this is a workbook with a password, or an old .xls file that cannot be read"
        raise CapcodeError(cause, "Save it as .xlsx with no password.", file.location) from None


def _worksheet(book: Any, sheet: Any, size: WorkbookSize) -> Worksheet:
    size.add_rows(sheet.nrows)
    worksheet = Worksheet(sheet.name, bool(sheet.visibility), size, height=sheet.nrows)
    widths = list(map(sheet.row_len, range(sheet.nrows)))
    size.add_cells(sum(widths))
    for line in compress(count(1), widths):
        for column, source in enumerate(sheet.row(line - 1)):
            if source.value != "":
                style = book.xf_list[source.xf_index]
                cell = _cell(book, source, style)
                is_struck = book.font_list[style.font_index].struck_out
                if fonts := sheet.rich_text_runlist_map.get((line - 1, column)):
                    starts = [(0, style.font_index), *fonts]
                    cell, is_struck = rich_cell(list(_runs(book, source.value, starts)))
                worksheet.put(line, column, cell)
                if is_struck:
                    worksheet.looks.struck.setdefault(line, set()).add(column)
    worksheet.looks.hidden_rows.update(n + 1 for n, row in sheet.rowinfo_map.items() if row.hidden)
    worksheet.looks.hidden_columns.update(
        n for n, column in sheet.colinfo_map.items() if column.hidden
    )
    for top, bottom, left, right in sheet.merged_cells:
        worksheet.merge(top + 1, bottom, left, right - 1)
    return worksheet


def _runs(book: Any, text: str, starts: list[tuple[int, int]]) -> Iterator[Run]:
    """`starts` has the offset at which each run starts, with the number of its font."""
    for (start, number), (end, _) in pairwise([*starts, (len(text), 0)]):
        font = book.font_list[number]
        yield Run(text[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT)


def _cell(book: Any, source: Any, style: Any) -> Cell:
    if source.ctype == xlrd.XL_CELL_ERROR:
        return error_cell(xlrd.error_text_from_code.get(source.value, "an error"))
    if source.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        code = book.format_map[style.format_key].format_str or ""
        return shown(source.value, code, EPOCHS[bool(book.datemode)])
    return to_cell(bool(source.value) if source.ctype == xlrd.XL_CELL_BOOLEAN else source.value)
