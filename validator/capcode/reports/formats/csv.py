"""The CSV format, for a spreadsheet or a script. It has every figure, exactly."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

from capcode.evaluation.result import Result
from capcode.reports.by_result import grid_of
from capcode.reports.documents.check_grid import Rows, as_text
from capcode.reports.formats.style import Style


def render(result: Result, style: Style) -> Iterator[str]:
    return lines(grid_of(result, as_text, inputs=style.inputs))


def lines(rows: Rows) -> Iterator[str]:
    while batch := list(islice(rows, 1000)):
        yield "".join(map(_line, batch))


def _line(row: Sequence[Any]) -> str:
    """Most rows need no quotes, and joining those is four times as fast as the csv module."""
    with suppress(TypeError):  # a cell is not text
        joined = ",".join(row)
        is_plain = '"' not in joined and "\n" not in joined and "\r" not in joined
        if is_plain and joined and joined.count(",") == len(row) - 1:
            return joined + "\n"
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(row)
    return text.getvalue()
