"""Arithmetic on dates."""

import calendar
import re
from datetime import date, timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from capcode.errors import quoted
from capcode.language.values import display, known, undefined
from capcode.numeric.exact import Fraction

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MOST_WORKING_DAYS = 3_000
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


def year_in(text: Any) -> Fraction:
    if (found := re.search(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])", known(text))) is None:
        raise undefined(f"{quoted(text)} has no year in it")
    return Fraction(found[0])


def _whole(number: Any) -> int:
    top, bottom = number.as_integer_ratio()
    if bottom != 1:
        raise undefined(f"a date needs whole numbers, and is given {display(number)}")
    return int(top)


def day_of_month(day: Any) -> Fraction:
    return Fraction(known(day).day)


def weekday(day: Any) -> Fraction:
    return Fraction(known(day).isoweekday())


class Calendar(NamedTuple):
    weekend: frozenset[int]
    """The days of the week that are not worked, with 1 for Monday."""
    holidays: frozenset[date]
    first: date
    last: date
    """The holidays are known from the start of the first listed year to the end of the last."""


@lru_cache(maxsize=16)
def calendar_of(weekend: tuple[str, ...], holidays: tuple[str, ...]) -> Calendar:
    for name in weekend:
        if name.casefold() not in WEEKDAYS:
            raise undefined(f"the weekend has {quoted(name)}, which is not a day of the week")
    off = frozenset(WEEKDAYS.index(name.casefold()) + 1 for name in weekend)
    if len(off) == len(WEEKDAYS):
        raise undefined("the weekend leaves no day to work on")
    if not (days := frozenset(map(from_text, holidays))):
        return Calendar(off, days, date.min, date.max)
    return Calendar(off, days, date(min(days).year, 1, 1), date(max(days).year, 12, 31))


def add_working_days(day: Any, days: Any, weekend: Any, holidays: Any) -> date:
    """Count from the day after, or for a count below zero from the day before."""
    known_days, left = calendar_of(weekend, holidays), _whole(days)
    if abs(left) > MOST_WORKING_DAYS:
        raise undefined(f"{display(days)} working days are more than {MOST_WORKING_DAYS:,}")
    found: date = known(day)
    step = 1 if left > 0 else -1
    while left:
        found = add_days(found, Fraction(step))
        if not known_days.first <= found <= known_days.last:
            raise undefined(f"the rules list no holidays for {found.year}")
        if found.isoweekday() not in known_days.weekend and found not in known_days.holidays:
            left -= step
    return found
