"""The functions of dates, on ordinals."""

from datetime import date
from functools import partial, reduce

from capcode.language import dates
from capcode.language.types import DATE
from capcode.numeric.exact import ONE, ZERO, Fraction
from capcode.proof.encoding.logic import Expr
from capcode.proof.encoding.symbols import Symbol, Symbols

FIRST, LAST = Fraction(date.min.toordinal()), Fraction(date.max.toordinal())
_PARTS = ("year", "month", "day")
_WEEK = 7
_BEFORE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)


def translate(s: Symbols, name: str, parts: list[Symbol]) -> Symbol:
    values, fails = [part.value for part in parts], s.fails_as_number(*parts)
    if name == "days_between":
        return Symbol(s.subtract(values[1], values[0]), fails)
    if name in _PARTS:
        return Symbol(_parts(s, values[0])[_PARTS.index(name)], fails)
    if name == "weekday":
        return Symbol(_weekday(s, values[0]), fails)
    if name == "add_working_days":
        counted = partial(_working_days, s, values[0], values[1])
        return s.stopping(s.tabulated(DATE, counted, [s.cases(part) for part in parts[2:]]), fails)
    if name == "add_days":
        day = s.add(*values)
        sound = s.every(_is_whole(s, values[1]), _within(s, FIRST, day, LAST))
        return Symbol(day, s.either(fails, s.no(sound)))
    if name == "add_months":
        year, month, day = _parts(s, values[0])
        count = s.add(s.add(s.multiply(year, Fraction(12)), s.subtract(month, ONE)), values[1])
        year = _quotient(s, count, 12)
        month = s.add(s.subtract(count, s.multiply(year, Fraction(12))), ONE)
        last = _length(s, year, month)
        day = s.pick("Real", s.compare("<", last, day), last, day)
        sound = s.every(_is_whole(s, values[1]), _within(s, ONE, year, Fraction(date.max.year)))
    else:
        year, month, day = values
        sound = s.every(*(_is_whole(s, value) for value in values), _exists(s, year, month, day))
    return Symbol(_ordinal(s, year, month, day), s.either(fails, s.no(sound)))


def _weekday(s: Symbols, ordinal: Expr) -> Expr:
    """Day 1 of the calendar was a Monday."""
    weeks = _quotient(s, s.subtract(ordinal, ONE), _WEEK)
    return s.subtract(ordinal, s.multiply(weeks, Fraction(_WEEK)))


def _working_days(
    s: Symbols, start: Expr, count: Expr, weekend: tuple[str, ...], holidays: tuple[str, ...]
) -> Symbol:
    """Find the working day that has `count` more working days up to it than `start` has."""
    known = dates.calendar_of(weekend, holidays)
    lost = [Fraction(d.toordinal()) for d in known.holidays if d.isoweekday() not in known.weekend]

    def up_to(ordinal: Expr) -> Expr:
        worked = (day for day in range(1, _WEEK + 1) if day not in known.weekend)
        counts = [_quotient(s, s.subtract(ordinal, Fraction(day)), _WEEK) for day in worked]
        counts += (
            s.pick("Real", s.compare("<=", day, ordinal), -ONE, ZERO) for day in sorted(lost)
        )
        return reduce(s.add, counts)

    found = s.free("Real", "working day", start, count, weekend, holidays)
    s.whole(found)
    forwards, eve = s.compare("<", ZERO, count), s.subtract(found, ONE)
    later = s.subtract(up_to(found), up_to(start))
    earlier = s.subtract(up_to(eve), up_to(s.subtract(start, ONE)))
    is_worked = s.compare("<", up_to(eve), up_to(found))
    fits = s.every(is_worked, s.compare("=", s.pick("Real", forwards, later, earlier), count))
    is_sound = s.every(_is_whole(s, count), _is_whole(s, start))
    s.require(s.either(s.no(is_sound), fits))
    first, last = (Fraction(day.toordinal()) for day in (known.first, known.last))
    next_day = s.add(start, s.pick("Real", forwards, ONE, -ONE))
    is_covered = s.every(_within(s, first, next_day, last), _within(s, first, found, last))
    most, none = Fraction(dates.MOST_WORKING_DAYS), s.compare("=", count, ZERO)
    works = s.every(is_sound, _within(s, -most, count, most), s.either(none, is_covered))
    return Symbol(s.pick("Real", none, start, found), s.no(works))


def _within(s: Symbols, low: Expr, value: Expr, high: Expr) -> Expr:
    return s.every(s.compare("<=", low, value), s.compare("<=", value, high))


def _is_whole(s: Symbols, value: Expr) -> Expr:
    return s.compare("=", s.round(value, None), value)


def _quotient(s: Symbols, value: Expr, by: int) -> Expr:
    return s.round(s.multiply(value, Fraction(1, by)), None)


def _days_before_year(s: Symbols, year: Expr) -> Expr:
    past = s.subtract(year, ONE)
    leaps = s.add(
        s.subtract(_quotient(s, past, 4), _quotient(s, past, 100)), _quotient(s, past, 400)
    )
    return s.add(s.multiply(past, Fraction(365)), leaps)


def _days_before_month(s: Symbols, year: Expr, month: Expr) -> Expr:
    days: Expr = ZERO
    for number, before in enumerate(_BEFORE, 1):
        days = s.pick("Real", s.compare("<", month, Fraction(number)), days, Fraction(before))
    length = s.subtract(_days_before_year(s, s.add(year, ONE)), _days_before_year(s, year))
    leap = s.subtract(length, Fraction(365))
    return s.add(days, s.pick("Real", s.compare("<", month, Fraction(3)), ZERO, leap))


def _length(s: Symbols, year: Expr, month: Expr) -> Expr:
    return s.subtract(
        _days_before_month(s, year, s.add(month, ONE)), _days_before_month(s, year, month)
    )


def _ordinal(s: Symbols, year: Expr, month: Expr, day: Expr) -> Expr:
    return s.add(s.add(_days_before_year(s, year), _days_before_month(s, year, month)), day)


def _exists(s: Symbols, year: Expr, month: Expr, day: Expr) -> Expr:
    return s.every(
        _within(s, ONE, year, Fraction(date.max.year)),
        _within(s, ONE, month, Fraction(12)),
        _within(s, ONE, day, _length(s, year, month)),
    )


def _parts(s: Symbols, ordinal: Expr) -> tuple[Expr, Expr, Expr]:
    if isinstance(ordinal, Fraction):
        day = date.fromordinal(int(min(max(ordinal, FIRST), LAST)))
        return Fraction(day.year), Fraction(day.month), Fraction(day.day)
    year, month, number = (s.free("Real", part, ordinal) for part in ("year", "month", "day"))
    for part in (year, month, number):
        s.whole(part)
    # On a branch that is not taken, the ordinal may be no date at all.
    is_date = s.every(_is_whole(s, ordinal), _within(s, FIRST, ordinal, LAST))
    fits = s.every(
        _exists(s, year, month, number), s.compare("=", _ordinal(s, year, month, number), ordinal)
    )
    s.require(s.either(s.no(is_date), fits))
    return year, month, number
