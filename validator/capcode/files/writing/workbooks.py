"""Writing workbooks in which text stays text."""

import io
import zipfile
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.writer.excel import ExcelWriter

from capcode.files.workbooks.xlsx import escaped
from capcode.files.writing.escaping import visible

_EPOCH = (1980, 1, 1, 0, 0, 0)


def bold(color: str = "000000", size: int = 11) -> Font:
    return Font(name="Calibri", size=size, bold=True, color=color)


HEADER = {"font": bold(color="FFFFFF"), "fill": PatternFill("solid", fgColor="1F3A56")}


def saved(book: Workbook) -> bytes:
    """Save a workbook with no clock time in it, so that the same input gives the same bytes."""
    book.properties.creator = "capcode"
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    first, second = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(first, "w")).save()
    with zipfile.ZipFile(first) as source, zipfile.ZipFile(second, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name, _EPOCH), source.read(name), zipfile.ZIP_DEFLATED)
    return second.getvalue()


def text_cell(sheet: Any, text: str, **look: Any) -> Any:
    """Marked as text, so that nothing a user wrote becomes a formula or an error value."""
    cell = WriteOnlyCell(sheet, escaped(visible(text))[:32_767])
    cell.data_type = "s"
    for name, value in look.items():
        setattr(cell, name, value)
    return cell
