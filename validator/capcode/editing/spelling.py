"""A value as text, written the way its column writes the others."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from capcode.editing.edits import Edit
from capcode.files.cells import Cell, Unreadable, tidy
from capcode.files.dates import order_shown_by
from capcode.files.numbers import read_number
from capcode.language.values import Gap
from capcode.numeric.exact import Fraction, decimal_text
from capcode.rulebook.fields import PLAIN, Style

_AROUND_DIGITS = re.compile(r"([^0-9.,+-]*)-?[0-9][0-9.,' ]*?( ?[^0-9.,: ].*)?")
_CLOCK = re.compile(r"[0-9]+:[0-9]{2}")
_DATE_FORMS = (
    "%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%Y", "%Y/%m/%d", "%d-%b-%Y", "%d %b %Y",
    "%d %B %Y", "%d/%m/%y", "%m/%d/%y", "%d-%b-%y",
)  # fmt: skip
_ANSWERS = (("yes", "no"), ("y", "n"), ("true", "false"), ("1", "0"))
_LOOKED_AT = 500  # different cells of a column


@dataclass(frozen=True)
class Habits:
    """What a column shows about how it writes its values."""

    own: Cell = ""
    """The cell that is to be replaced."""
    others: Sequence[Cell] = ()
    style: Style = PLAIN
    decimal: str = "."
    drop_down: Sequence[str] = ()

    def examples(self, edit: Edit) -> list[str]:
        """The cells that hold a value of the field, with the one to be replaced first."""
        cells = list(dict.fromkeys([self.own, *self.others]))[:_LOOKED_AT]
        read = edit.declared.read_or_gap
        return [tidy(str(c)) for c in cells if not isinstance(read("", c, self.style), Gap)]


def spelt(edit: Edit, habits: Habits) -> str:
    """The first of the column's own spellings that is read as the value, or else the text given."""
    value, style = edit.value, habits.style
    if isinstance(value, Gap):
        return edit.text
    candidates: Iterator[str] = iter(())
    if isinstance(value, bool):
        candidates = _answers(value, habits.examples(edit))
    elif isinstance(value, Fraction):
        candidates = _numbers(value, edit, habits)
    elif isinstance(value, date):
        candidates = _dates(value, edit, habits)
        style = replace(style, order=order_shown_by(habits.others))
    elif isinstance(value, str) and edit.declared.choices:
        candidates = _choices(value, edit, habits)
    options = (*habits.drop_down, *candidates)
    return next((text for text in options if edit.is_met_by(text, style)), edit.text)


def digits_of(value: Fraction) -> str | None:
    """Return the value's decimal digits, or None if they never end."""
    text = decimal_text(value)
    return text if Fraction(text) == value else None


def _numbers(value: Fraction, edit: Edit, habits: Habits) -> Iterator[str]:
    unit, example = edit.declared.unit, next(iter(habits.examples(edit)), "")
    if _CLOCK.fullmatch(example) and value >= 0 and (value * 60).denominator == 1:
        hours, minutes = divmod(int(value * 60), 60)
        yield f"{hours}:{minutes:02}"
    surroundings = [("", ""), ("", f" {unit}" if unit else "")]
    if parts := _AROUND_DIGITS.fullmatch(example):
        surroundings.insert(0, (parts[1], parts[2] or ""))
    for before, after in surroundings:
        try:
            size = read_number(f"{before}1{after}", unit, implied=habits.style.unit)
        except Unreadable:
            continue
        if digits := digits_of(value / size):
            digits = digits.replace(".", habits.decimal)
            yield f"{before}{digits}{after}"
            if habits.decimal in digits:  # 1,250 could be read two ways, and 1,2500 cannot
                yield f"{before}{digits}0{after}"


def _dates(value: date, edit: Edit, habits: Habits) -> Iterator[str]:
    for example in habits.examples(edit):
        day = edit.declared.read(example, habits.style)
        for form in _DATE_FORMS:
            if isinstance(day, date) and day.strftime(form) == example:
                yield value.strftime(form)
    yield value.isoformat()


def _answers(value: bool, examples: Sequence[str]) -> Iterator[str]:
    for example in examples:
        for pair in _ANSWERS:
            if example.lower() in pair:
                word = pair[0] if value else pair[1]
                yield (
                    word.upper()
                    if example.isupper()
                    else word.title()
                    if example.istitle()
                    else word
                )


def _choices(value: str, edit: Edit, habits: Habits) -> Iterator[str]:
    examples = habits.examples(edit)
    yield from examples
    if any(example not in edit.declared.choices for example in examples):  # it uses words
        in_words = [alias for alias in edit.declared.choices.get(value, ()) if " " in alias]
        if "_" not in value:
            yield from in_words
        yield value.replace("_", " ").title()
