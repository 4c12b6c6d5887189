"""The cells of an .xlsx workbook, as Excel shows them."""

import io
import re
import warnings
import zipfile
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.files.cells import Broken, Cell, Stored, to_cell
from capcode.files.reading import File

_LITERAL = re.compile(r'"[^"]*"|\\.')
_MERGED = re.compile(
    rb'<(?:\w+:)?mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):([A-Z]{1,3})([0-9]{1,7})"'
)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_UNSAVED = Broken("its formula has no saved value; open the workbook in Excel and save it")


def read_workbook(file: File) -> list[tuple[str, list[list[Cell]]]]:
    import openpyxl

    def load(*, values: bool) -> Any:
        data = io.BytesIO(file.data)
        return openpyxl.load_workbook(data, read_only=True, data_only=values, keep_links=False)

    try:
        archive = zipfile.ZipFile(io.BytesIO(file.data))
        limits.WORKBOOK_BYTES.enforce(sum(e.file_size for e in archive.infolist()), file.location)
        sheets = []
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it does not keep
            for sheet in load(values=True).worksheets:
                location = Location(file.name, sheet=sheet.title)
                if sheet.sheet_state != "visible":
                    file.log.note("this sheet is hidden, and was not read", location)
                    continue
                xml = archive.read(sheet._worksheet_path)
                formulas = load(values=False)[sheet.title] if _FORMULA.search(xml) else None
                rows = _rows(sheet, formulas, location)
                _fill_merged(rows, xml, location)
                sheets.append((sheet.title, rows))
    except CapcodeError:
        raise
    except Exception as error:  # openpyxl raises whatever a damaged file happens to cause
        cause = f"this is not a readable .xlsx workbook ({type(error).__name__})"
        raise CapcodeError(cause, "Open it in Excel and save it as .xlsx.", file.location) from None
    return sheets


def _rows(sheet: Any, formulas: Any, location: Location) -> list[list[Cell]]:
    sheet.reset_dimensions()  # the stated size is often wrong, either way
    written = None
    if formulas is not None:
        formulas.reset_dimensions()
        written = formulas.iter_rows()
    rows: list[list[Cell]] = []
    seen = 0
    for whole in sheet.iter_rows():
        seen += len(whole)
        limits.ROWS.enforce(len(rows), location)
        limits.WORKBOOK_CELLS.enforce(seen, location)
        # A format far to the right makes a row thousands of empty cells wide.
        row, beyond = whole[: limits.COLUMNS.most], whole[limits.COLUMNS.most :]
        if any(cell.value is not None for cell in beyond):
            raise limits.COLUMNS.error(location)
        cells = [_cell(cell) for cell in row]
        for index, source in enumerate(next(written)[: len(row)] if written else ()):
            # A formula that gave empty text is saved as text; one never calculated is not.
            unsaved = row[index].value is None and row[index].data_type == "n"
            if source.data_type == "f" and unsaved:
                cells[index] = _UNSAVED
        while cells and cells[-1] == "":
            cells.pop()
        rows.append(cells)
    return rows


def _cell(cell: Any) -> Cell:
    if cell.value is None:
        return ""
    if cell.data_type == "e":
        return Broken(f"the cell shows {cell.value}; mend its formula or type the value")
    value = to_cell(cell.value)
    if not isinstance(value, Stored):
        return value
    style = cell.number_format or ""
    if "%" in _LITERAL.sub("", style):
        return Stored(f"{cell.value * 100:.15g}%")
    if value.text.isdigit() and style and not style.strip("0"):
        return Stored(value.text.zfill(len(style)))  # an ID shown with leading zeros
    return value


def _fill_merged(rows: list[list[Cell]], xml: bytes, location: Location) -> None:
    """A value merged down a column stands for every row that it covers."""
    from openpyxl.utils import column_index_from_string

    filled = 0
    for left, top, right, bottom in _MERGED.findall(xml):
        column = column_index_from_string(left.decode()) - 1
        covered = rows[int(top) - 1 : int(bottom)]
        if left != right or not covered or column >= len(covered[0]):
            continue
        filled += len(covered)
        limits.ROWS.enforce(filled, location)
        for row in covered[1:]:
            row.extend([""] * (column + 1 - len(row)))
            row[column] = covered[0][column]
