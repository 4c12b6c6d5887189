"""The CSV format, for a spreadsheet or a script. It has every figure, exactly."""

import csv
import io
from collections.abc import Iterator
from itertools import islice
from typing import Any

from capcode.evaluation.result import Result
from capcode.files.writing.escaping import spreadsheet_text
from capcode.language.values import exact_text
from capcode.numeric.exact import Fraction, decimal_text
from capcode.reports.by_result import grid_of
from capcode.reports.documents.grids import Rows
from capcode.reports.formats.style import Style


def render(result: Result, style: Style) -> Iterator[str]:
    return lines(grid_of(result, write, inputs=style.inputs))


def lines(rows: Rows) -> Iterator[str]:
    while batch := list(islice(rows, 1000)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(batch)
        yield text.getvalue()


def write(value: Any, places: int) -> str:
    if type(value) is Fraction:
        return decimal_text(value, places)
    if type(value) is str:
        return spreadsheet_text(value)
    if value is None or type(value) is bool:
        return "" if value is None else "true" if value else "false"
    return spreadsheet_text(exact_text(value))
