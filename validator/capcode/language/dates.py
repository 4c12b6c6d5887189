"""Arithmetic on dates."""

import calendar
import re
from datetime import date, timedelta
from typing import Any

from capcode.errors import quoted
from capcode.language.values import display, known, undefined
from capcode.numeric.exact import Fraction

_SPAN = re.compile(r"([0-9]{4})(?: ?[-/–] ?([0-9]{2}|[0-9]{4}))?")


def from_text(text: Any) -> date:
    if parts := re.fullmatch(r"([0-9]{4})-([0-9]{2})-([0-9]{2})", known(text)):
        return make_date(*map(Fraction, parts.groups()))
    raise undefined(f"{quoted(text)} is not a date written as 2019-07-04")


def make_date(year: Any, month: Any, day: Any) -> date:
    parts = _whole(year), _whole(month), _whole(day)
    try:
        return date(*parts)
    except (ValueError, OverflowError):
        raise undefined("there is no such date as {}-{:02}-{:02}".format(*parts)) from None


def add_months(day: Any, months: Any) -> date:
    year, month = divmod(known(day).year * 12 + day.month - 1 + _whole(months), 12)
    if not date.min.year <= year <= date.max.year:
        raise undefined(f"{display(months)} months from {day} is beyond the calendar")
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def add_days(day: Any, days: Any) -> date:
    try:
        later: date = known(day) + timedelta(_whole(days))
    except OverflowError:
        raise undefined(f"{display(days)} days from {day} is beyond the calendar") from None
    return later


def days_between(first: Any, second: Any) -> Fraction:
    return Fraction((known(second) - known(first)).days)


def year(day: Any) -> Fraction:
    return Fraction(known(day).year)


def month(day: Any) -> Fraction:
    return Fraction(known(day).month)


def first_year(span: Any) -> Fraction:
    parts = _SPAN.fullmatch(known(span))
    if parts is None or not str(int(parts[1]) + 1).endswith(parts[2] or ""):
        raise undefined(f"{quoted(span)} is not a year written as 2029/30")
    return Fraction(parts[1])


def _whole(number: Any) -> int:
    top, bottom = number.as_integer_ratio()
    if bottom != 1:
        raise undefined(f"a date needs whole numbers, and is given {display(number)}")
    return int(top)
