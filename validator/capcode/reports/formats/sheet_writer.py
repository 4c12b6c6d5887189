"""A report's workbook, in which figures are numbers and text stays text."""

import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from functools import cache
from itertools import chain, islice
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from capcode.errors import CapcodeError
from capcode.files.writing.escaping import visible
from capcode.numeric.exact import Fraction
from capcode.reports.documents.blocks import TONES, Mark, Number

_COLOURS = {"good": "#1B6B3A", "bad": "#B3261E", "warn": "#8A5A00", "plain": "#000000"}
_MOST_ROWS = 1_048_576
_PAGE_WIDTH = 170  # characters that print legibly across a page
_HEADER = {
    "bold": True,
    "font_color": "#FFFFFF",
    "bg_color": "#1F3A56",
    "text_wrap": True,
    "valign": "top",
}


class Book:
    def __init__(self) -> None:
        self._stream = io.BytesIO()
        self._book = Workbook(self._stream, {"in_memory": True})
        # No clock time, so that the same input gives the same bytes.
        self._book.set_properties({"author": "capcode", "created": datetime(1980, 1, 1)})
        self._looks: dict[tuple[Any, ...], Any] = {}
        self._names: set[str] = set()

    def saved(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()

    def summary(self, title: str, rows: Iterable[Sequence[str | Mark]]) -> None:
        """Write the summary sheet. Each row is a label and its texts."""
        sheet = self._add("Summary")
        sheet.hide_gridlines(2)
        for column, width in enumerate((14, 90, 82)):
            sheet.set_column(column, column, width)
        self._text(sheet, 0, 0, title, self._look(bold=True, font_size=15))
        for line, (label, *texts) in enumerate(rows, 2):
            sheet.set_row(line, 15 * (1 + len(str(texts[0])) // 85))  # nothing fits it for us
            self._text(sheet, line, 0, str(label), self._look(bold=True, valign="top"))
            for column, text in enumerate(texts, 1):
                if isinstance(text, Mark):
                    sheet.write_string(line, column, *self._cell(text)[1:])
                else:
                    self._text(sheet, line, column, text, self._look(valign="top", text_wrap=True))

    def table(self, title: str, rows: Iterable[Sequence[Any]]) -> None:
        """The first row is the header."""
        sheet, remaining = self._add(title), iter(rows)
        header, *sample = islice(remaining, 200)
        depth, across = 1, 0
        for column, head in enumerate(header):
            longest = max((len(str(row[column] or "")) for row in sample), default=0)
            least = max(len(head) // 3, *map(len, head.split() or [""])) + 5
            sheet.set_column(column, column, width := min(max(longest + 2, least), 100))
            across += width
            depth = max(depth, -(-len(head) * 5 // (4 * (width - 3))))
            self._text(sheet, 0, column, head, self._look(**_HEADER))
        sheet.set_row(0, 15 * depth + 2)
        sheet.freeze_panes(1, 1)
        sheet.repeat_rows(0)
        sheet.repeat_columns(0)
        sheet.fit_to_pages(1 + across // _PAGE_WIDTH, 0)
        line = 0
        recent: dict[int, tuple[Any, ...]] = {}  # each holds its value, to keep its id
        for line, row in enumerate(chain(sample, remaining), 1):
            if line >= _MOST_ROWS:
                raise CapcodeError("the report has more rows than Excel holds", "Use --format csv.")
            for column, value in enumerate(row):
                if value is not None and (type(value) is not str or value):
                    cell = recent.get(id(value)) or recent.setdefault(
                        id(value), (*self._cell(value), value)
                    )
                    cell[0](sheet, line, column, cell[1], cell[2])
            if not line % 1_000:
                recent.clear()
        if header:
            sheet.autofilter(0, 0, line, len(header) - 1)

    def _add(self, title: str) -> Any:
        name = re.sub(r"[\\/*?:\[\]']", " ", visible(title)).strip() or "Sheet"
        name = name if len(name) <= 28 else f"{name[:8]}…{name[-19:]}"
        options = (f"{name} {n}" if n > 1 else name for n in range(1, 100))
        name = next(option for option in options if option.casefold() not in self._names)
        self._names.add(name.casefold())
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def _look(self, **look: Any) -> Any:
        if (key := tuple(look.items())) not in self._looks:
            self._looks[key] = self._book.add_format(look)
        return self._looks[key]

    def _text(self, sheet: Any, line: int, column: int, text: str, look: Any = None) -> None:
        sheet.write_string(line, column, _plain(text), look)

    def _cell(self, value: Any) -> tuple[Any, Any, Any]:
        """The method of a sheet that writes it, and that method's value and format."""
        if type(value) is Number:
            code = _number_format(value)
            return Worksheet.write_number, float(value.value), code and self._look(num_format=code)
        if isinstance(value, Mark) or (isinstance(value, str) and value in TONES):
            tone = value.tone if isinstance(value, Mark) else TONES[value]
            look = self._look(bold=True, font_color=_COLOURS[tone])
            return Worksheet.write_string, _plain(str(value)), look
        if isinstance(value, bool):
            return Worksheet.write_boolean, value, None
        if isinstance(value, int | float):
            return Worksheet.write_number, value, None
        if isinstance(value, date) and value.year > 1900:
            return Worksheet.write_datetime, value, self._look(num_format="yyyy-mm-dd")
        return Worksheet.write_string, _plain(value), None


class Lines(str):
    """Text of capcode's own, whose line breaks are kept."""


def _plain(value: object) -> str:
    lines = value.split("\n") if isinstance(value, Lines) else [str(value)]
    text = "\n".join(map(visible, lines))[:32_767]
    if text.startswith("<r>") and text.endswith("</r>"):
        return f"{text} "  # without the space, XlsxWriter takes it as markup
    return text


@cache
def _decimals(places: int) -> str:
    return f"0.{'0' * places}".rstrip(".")


def _number_format(number: Number) -> str | None:
    """A fixed format would show 0.899996 as 0.900, so it is used only where it hides nothing."""
    decimals = _decimals(number.places)
    if number.shown is not None:  # already rounded so as to keep to its side of any threshold
        return f"{decimals}%" if number.percent else f"#,##{decimals}"
    if not isinstance(number.value, Fraction):
        return None
    if number.places and 10**number.places % number.value.denominator == 0:
        return decimals
    return "0.000000000000" if number.value.denominator > 10**9 else None
