"""A value as a workbook's cell holds it, in the cell's own type and the unit that it shows."""

import re
from collections.abc import Iterator
from datetime import date, datetime, time
from typing import NamedTuple
from xml.sax.saxutils import escape

from capcode.editing.edits import Edit
from capcode.editing.spelling import Habits, digits_of, spelt
from capcode.editing.workbook.markup import Tag
from capcode.editing.workbook.styles import GENERAL, SHORT_DATE
from capcode.files.cells import Stored, Unreadable
from capcode.files.numbers import read_number
from capcode.files.workbooks.number_formats import shown
from capcode.files.workbooks.xlsx import escaped
from capcode.language.values import Gap
from capcode.numeric.exact import Fraction

_TEXT_TYPES = ("s", "str", "inlineStr")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


class Content(NamedTuple):
    type: str
    """The cell's type in the XML: `n` for a number, `b` for true or false, `inlineStr` for text."""
    text: str
    number_format: int | None = None
    """A format in place of the cell's own, where that would show another value."""

    def put_in(self, cell: Tag, style: int) -> Tag:
        cell = cell.set(s=style, t=None, cm=None, vm=None)
        if not self.text:
            return cell.holding("")
        if self.type != "inlineStr":
            value = cell.sibling("v").holding(self.text)
            return cell.set(t=None if self.type == "n" else self.type).holding(value)
        text = _CONTROL.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(escaped(self.text)))
        run = cell.sibling("t").set(**{"xml:space": "preserve"}).holding(text)
        return cell.set(t=self.type).holding(cell.sibling("is").holding(run))


def content_for(edit: Edit, habits: Habits, cell: Tag, code: str, epoch: datetime) -> Content:
    """`code` is the cell's number format."""
    value, text = edit.value, spelt(edit, habits)
    holds_a_value = not isinstance(edit.declared.read_or_gap("", habits.own, habits.style), Gap)
    if isinstance(value, Gap) or code == "@" or (cell.get("t") in _TEXT_TYPES and holds_a_value):
        return Content("inlineStr", text)
    if isinstance(value, bool) and text.lower() in ("true", "false"):
        return Content("b", str(int(value)))
    for number in _numbers(edit, habits, text, code, epoch):
        shown_as = {None: code, GENERAL: "", SHORT_DATE: "yyyy-mm-dd"}[number.number_format]
        if edit.is_met_by(shown(float(number.text), shown_as, epoch), habits.style):
            return number
    return Content("inlineStr", text)


def _numbers(
    edit: Edit, habits: Habits, text: str, code: str, epoch: datetime
) -> Iterator[Content]:
    """The numbers that might stand for the value, with those in the cell's own format first."""
    value = edit.value
    if isinstance(value, date):
        days = str((datetime.combine(value, time()) - epoch).days)
        yield Content("n", days)
        yield Content("n", days, SHORT_DATE)
    elif isinstance(value, Fraction):
        for own_code, number_format in ((code, None), ("", GENERAL)):
            if size := _size_of_one(edit, habits, own_code, epoch):
                number = value / size
                yield Content("n", digits_of(number) or repr(float(number)), number_format)
    elif (
        text.isascii()
        and text.isdigit()
        and any(isinstance(c, Stored) for c in (habits.own, *habits.others))
    ):
        yield Content("n", text)  # an ID or an answer, in a column that holds them as numbers


def _size_of_one(edit: Edit, habits: Habits, code: str, epoch: datetime) -> Fraction | None:
    """What 1 means in a cell of this format, such as 0.001 for `0 "kW"` in a column of MW."""
    half = shown(0.5, code, epoch)  # a whole day would be shown as a date, and not as hours
    try:
        return 2 * read_number(half, edit.declared.unit, implied=habits.style.unit)
    except Unreadable:
        return None
