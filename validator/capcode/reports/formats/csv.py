"""The CSV format, for a spreadsheet or a script. It has every figure, exactly."""

import csv
import io
from collections.abc import Iterator
from itertools import islice

from capcode.evaluation.result import Result
from capcode.reports.by_result import grid_of
from capcode.reports.documents.check_grid import Rows, as_text
from capcode.reports.formats.style import Style


def render(result: Result, style: Style) -> Iterator[str]:
    return lines(grid_of(result, as_text, inputs=style.inputs))


def lines(rows: Rows) -> Iterator[str]:
    while batch := list(islice(rows, 1000)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(batch)
        yield text.getvalue()
