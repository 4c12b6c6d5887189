"""Dates and times in their usual spellings."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from typing import Literal

from capcode.errors import quoted
from capcode.files.cells import Cell, Unreadable, tidy

Order = Literal["day first", "month first", "unknown"]

MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)  # fmt: skip
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")

_ISO = re.compile(r"[0-9]{4}-?[0-9]{2}-?[0-9]{2}([T ].*)?")
_TIME = re.compile(r"(.+?),?[ T]([0-9]{1,2}):([0-9]{2})(?::([0-9]{2})(?:\.0*)?)? ?([ap]m)?", re.I)
_NUMERIC = re.compile(r"([0-9]{1,2})([/.-])([0-9]{1,2})\2([0-9]{4}|[0-9]{2})(?![0-9])")
_YEAR_FIRST = re.compile(r"([0-9]{4})[/.-]([0-9]{1,2})[/.-]([0-9]{1,2})")
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9})\.?"
YEARS = range(1900, 2201)
_EITHER_CENTURY = range(40, 60)  # plant from those years still runs, and awards reach them
_REPEATED_HOUR = re.compile(r"(?<=:[0-9]{2}) ?(\(?DST\)?|\*)$", re.I)
_YEAR = r",?[ /-](?P<year>[0-9]{4}|[0-9]{2})"
_NAMED = [
    re.compile(rf"(?:[a-z]+,? )?{start}{_YEAR}", re.I)
    for start in (rf"{_DAY}[ /-]{_MONTH}", rf"{_MONTH}[ /-]{_DAY}")
]


def order_shown_by(cells: Iterable[Cell]) -> Order:
    """03/04/2019 is settled by a date beside it, such as 13/04/2019, that reads only one way."""
    found: set[Order] = set()
    for cell in cells:
        if isinstance(cell, str) and (match := _NUMERIC.match(cell.strip())):
            if int(match[1]) > 12:
                found.add("day first")
            if int(match[3]) > 12:
                found.add("month first")
    return found.pop() if len(found) == 1 else "unknown"


def has_day_and_month_in_figures(text: str) -> bool:
    return bool(_NUMERIC.match(tidy(text)))


def read_moment(cell: Cell, order: Order = "unknown", *, offset: bool = False) -> datetime:
    """A date and time of day. One with an offset is given in UTC, unless it is to be kept."""
    text = _REPEATED_HOUR.sub("", tidy(str(cell)))
    try:
        moment = _read(text, order)
        if moment.tzinfo and not offset:
            moment = moment.astimezone(UTC).replace(tzinfo=None)
        if moment.year not in YEARS:
            raise ValueError
        return moment
    except (ValueError, OverflowError):
        raise Unreadable(f"{quoted(text)} is not a date; write it as 2019-04-23") from None


def _read(text: str, order: Order) -> datetime:
    if _ISO.fullmatch(text):
        try:
            return datetime.fromisoformat(text)
        except ValueError:
            pass  # it may still be 24:00, or a 12-hour time
    clock = timedelta()
    if timed := _TIME.fullmatch(text):
        text, hour, minute, second = timed[1], int(timed[2]), int(timed[3]), int(timed[4] or 0)
        if timed[5]:
            hour = hour % 12 + (12 if timed[5].lower() == "pm" else 0)
        clock = timedelta(hours=hour, minutes=minute, seconds=second)
        if max(minute, second) > 59 or clock > timedelta(days=1):
            raise ValueError
    year, month, day = _parts(text, order)
    if year in _EITHER_CENTURY:
        raise Unreadable(f"{quoted(text)} could be in 19{year} or 20{year}; write the year in full")
    century = 0 if year > 99 else 2000 if year < _EITHER_CENTURY.start else 1900
    return datetime(century + year, month, day) + clock


def _parts(text: str, order: Order) -> tuple[int, int, int]:
    if match := _YEAR_FIRST.fullmatch(text):
        return int(match[1]), int(match[2]), int(match[3])
    if match := _NUMERIC.fullmatch(text):
        first, second, year = int(match[1]), int(match[3]), int(match[4])
        if first > 12 or first == second or match[2] == "." or order == "day first":
            return year, second, first
        if second > 12 or order == "month first":
            return year, first, second
        if not first or not second:
            raise ValueError
        raise Unreadable(
            f"{quoted(text)} could be {first} {MONTHS[second - 1].title()} or {second} "
            f"{MONTHS[first - 1].title()}; write it year first, as in 2019-04-23"
        )
    for match in filter(None, (pattern.fullmatch(text) for pattern in _NAMED)):
        for number, name in enumerate(MONTHS, 1):
            if name.startswith(match["month"].lower()):
                return int(match["year"]), number, int(match["day"])
    raise ValueError
