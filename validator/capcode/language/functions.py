"""The functions that formulas may call. The reference in the docs is generated from this table."""

import heapq
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fnmatch import translate
from functools import lru_cache
from typing import Any, NoReturn

from capcode import limits
from capcode.language import curves, dates
from capcode.language.types import (
    BOOLEAN,
    CURVE,
    DATE,
    DAY_COUNT,
    HOURS,
    LIST,
    MONTH_COUNT,
    MW,
    NOTHING,
    NUMBER,
    TEXT,
    Type,
)
from capcode.language.values import display, given, known, undefined
from capcode.numeric.exact import ZERO, Fraction, round_half_up


@dataclass(frozen=True)
class Function:
    usage: str
    meaning: str
    takes: Sequence[Type | None]
    """The arguments' types. None stands for a number in any unit, the same wherever it appears."""
    returns: Type | None
    run: Callable[..., Any] | None = None
    """The function's code, or None if the evaluator supplies it, as for `curve` and `supplied`."""
    optional: int = 0
    repeats: bool = False
    engine: str | None = None
    parameters: Sequence[str] = ()
    """The lists that a pack must declare as parameters, and that follow the arguments."""

    @property
    def name(self) -> str:
        return self.usage.partition("(")[0]


def _by_name(*functions: Function) -> dict[str, Function]:
    return {function.name: function for function in functions}


@lru_cache(maxsize=256)
def _matcher(pattern: str) -> Callable[[str], object]:
    return re.compile(translate(pattern)).match


def _like(text: Any, pattern: Any) -> bool:
    return _matcher(pattern)(text if type(text) is str else str(known(text))) is not None


def _unknown(reason: Any) -> NoReturn:
    raise undefined(known(reason))


def signature(usage: str, meaning: str, returns: Type, *takes: Type) -> Function:
    return Function(usage, meaning, takes, returns)


def register(engine: str, *functions: Function) -> None:
    """Offer an engine's functions to the rules of the studies that run on it."""
    FUNCTIONS.update({function.name: replace(function, engine=engine) for function in functions})


# fmt: off
FUNCTIONS = _by_name(
    Function("min(a, b, ...)", "The least, or the earliest.", (None, None), None, min,
             repeats=True),
    Function("max(a, b, ...)", "The greatest, or the latest.", (None, None), None, max,
             repeats=True),
    Function("clamp(x, low, high)", "`x`, held within `low` and `high`.", (None,) * 3, None,
             lambda x, low, high: min(max(x, low), high)),
    Function("abs(x)", "`x` without its sign.", (None,), None, abs),
    Function("round(x, places)", "Rounded to 0 to 12 places; ties go away from zero.",
             (None, NUMBER), None, round_half_up),
    Function("floor(x)", "The whole number at or below.", (None,), None,
             lambda x: Fraction(math.floor(x))),
    Function("ceil(x)", "The whole number at or above.", (None,), None,
             lambda x: Fraction(math.ceil(x))),
    Function("given(name)", "Whether a field is filled in, or a figure applies.", (), BOOLEAN,
             given),
    Function("like(text, pattern)", "Whether text fits a pattern of `*`, `?` and `[0-9]`.",
             (TEXT, TEXT), BOOLEAN, _like),
    Function("length(list)", "How many items a list has.", (LIST,), NUMBER,
             lambda items: Fraction(len(items))),
    Function("curve(key, ...)", "The factors that the tables hold for these keys. Leading keys "
             "that are left out come from the record's fields of the same name.", (), CURVE),
    Function("factor(curve, size, hours)",
             "The factor in the band of `size`, interpolated on `hours`. Both may be left out.",
             (CURVE, MW, HOURS), NUMBER, curves.factor, optional=2),
    Function("by_duration(curve)", "Whether the curve has columns of hours.", (CURVE,), BOOLEAN,
             curves.by_duration),
    Function("curve_class(curve)", "The class that the curve is for: its last key.", (CURVE,), TEXT,
             curves.curve_class),
    Function("last_column(curve)", "The longest duration in the curve.", (CURVE,), HOURS,
             curves.last_column),
    Function("column_below(curve, hours)", "The column at or below; 0 h counts as a column.",
             (CURVE, HOURS), HOURS, curves.column_below),
    Function("column_above(curve, hours)", "The column at or above, or else the last.",
             (CURVE, HOURS), HOURS, curves.column_above),
    Function("unknown(reason)", "No result: the record is incomplete, for this reason.", (TEXT,),
             NOTHING, _unknown),
    Function("supplied(kind)", "Whether reference data of this kind were given at all.", (),
             BOOLEAN),
    Function("date(text)", "A date, written as `date('2019-07-04')`.", (TEXT,), DATE,
             dates.from_text),
    Function("make_date(year, month, day)", "A date from its parts.", (NUMBER,) * 3, DATE,
             dates.make_date),
    Function("add_months(date, months)", "The same day of a later month, or that month's last day.",
             (DATE, MONTH_COUNT), DATE, dates.add_months),
    Function("add_days(date, days)", "A later date, or with days below zero an earlier one.",
             (DATE, DAY_COUNT), DATE, dates.add_days),
    Function("days_between(earlier, later)", "The days from the first date to the second.",
             (DATE, DATE), DAY_COUNT, dates.days_between),
    Function("year(date)", "Its year.", (DATE,), NUMBER, dates.year),
    Function("month(date)", "Its month, from 1 to 12.", (DATE,), NUMBER, dates.month),
    Function("day(date)", "Its day of the month.", (DATE,), NUMBER, dates.day_of_month),
    Function("weekday(date)", "Its day of the week, from 1 for Monday to 7 for Sunday.", (DATE,),
             NUMBER, dates.weekday),
    Function("add_working_days(date, days)", "The date that many working days later, or with days "
             "below zero earlier, by the parameters `weekend` and `holidays`.",
             (DATE, DAY_COUNT), DATE, dates.add_working_days, parameters=("weekend", "holidays")),
    Function("first_year(text)", "2029, from `'2029/30'`.", (TEXT,), NUMBER, dates.first_year),
    Function(
        "year_in(text)", "2029, from `'T-4 2029-30'`.", (TEXT,), NUMBER, dates.year_in
    ),
)
# fmt: on


def too_large(value: Fraction) -> bool:
    top, bottom = value.as_integer_ratio()
    return top.bit_length() + bottom.bit_length() > limits.RESULT_BITS.most


def _sum(values: list[Fraction]) -> Fraction:
    total = ZERO
    for start in range(0, len(values), 32):
        total = sum(values[start : start + 32], total)
        if too_large(total):  # unlike denominators multiply
            raise OverflowError
    return total


def _of_some(run: Callable[[list[Any]], Any]) -> Callable[[list[Any]], Any]:
    def guarded(values: list[Any]) -> Any:
        if not values:
            raise undefined("no record supplies a value that the formula needs")
        return run(values)

    return guarded


def _only(values: list[Any]) -> Any:
    if len(set(values)) > 1:
        raise undefined("records that must agree on a value give different ones")
    return values[0]


def _largest(values: list[Any], place: Any) -> Any:
    top, bottom = place.as_integer_ratio()
    if bottom != 1 or top < 1:
        raise undefined(f"largest needs a whole place of 1 or more, and is given {display(place)}")
    if len(values) < top:
        raise undefined(f"largest needs {top:,} values, and there are {len(values):,}")
    return known(heapq.nlargest(top, values)[-1])


def _mean(values: list[Fraction]) -> Fraction:
    return _sum(values) / len(values)


# fmt: off
AGGREGATES = _by_name(
    Function("sum(x for ...)", "The total; 0 if there are none.", (None,), None, _sum),
    Function("mean(x for ...)", "The average.", (None,), None, _of_some(_mean)),
    Function("min(x for ...)", "The least.", (), None, _of_some(min)),
    Function("max(x for ...)", "The greatest.", (), None, _of_some(max)),
    Function("largest(x for ..., n)", "The n-th largest; equal values each take a place. Unknown "
             "if there are fewer.", (), None, _largest),
    Function("only(x for ...)", "The value that all share; unknown if they differ.", (), None,
             _of_some(_only)),
    Function("count(x for ...)", "How many there are. `count(members)` is short for it.", (),
             NUMBER, lambda values: Fraction(len(values))),
    Function("distinct(x for ...)", "How many different values there are.", (), NUMBER,
             lambda values: Fraction(len(set(values)))),
    Function("all(test for ...)", "Whether it holds for every one.", (BOOLEAN,), BOOLEAN, all),
    Function("any(test for ...)", "Whether it holds for at least one.", (BOOLEAN,), BOOLEAN, any),
    Function("listed(text for ...)", "The different values, as a sorted list.", (TEXT,), LIST,
             lambda values: tuple(sorted(set(values)))),
)
# fmt: on
