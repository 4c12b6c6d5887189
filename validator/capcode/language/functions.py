"""The functions that formulas may call. The reference in the docs is generated from this table."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Any

from capcode import limits
from capcode.language import curves
from capcode.language.types import BOOLEAN, CURVE, DAYS, HOURS, LIST, MW, NUMBER, TEXT, Type
from capcode.language.values import given, known, undefined
from capcode.numeric.exact import ZERO, Fraction, round_half_up


@dataclass(frozen=True)
class Function:
    usage: str
    meaning: str
    takes: Sequence[Type | None]
    """None stands for a number in any unit, the same wherever it appears."""
    returns: Type | None
    run: Callable[..., Any] | None = None
    """None where the evaluator supplies it: `curve`, and the functions of an engine."""
    optional: int = 0
    repeats: bool = False
    engine: str | None = None

    @property
    def name(self) -> str:
        return self.usage.partition("(")[0]


def _by_name(*functions: Function) -> dict[str, Function]:
    return {function.name: function for function in functions}


def _like(text: Any, pattern: Any) -> bool:
    return fnmatchcase(str(known(text)), str(known(pattern)))


def _engine(engine: str, usage: str, meaning: str, returns: Type, *takes: Type) -> Function:
    return Function(usage, meaning, takes, returns, engine=engine)


_WINDOW = (TEXT, TEXT, LIST, NUMBER, NUMBER)

# fmt: off
FUNCTIONS = _by_name(
    Function("min(a, b, ...)", "The least.", (None, None), None, min, repeats=True),
    Function("max(a, b, ...)", "The greatest.", (None, None), None, max, repeats=True),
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
    Function("curve(key, ...)", "The factors that the tables hold for these keys.", (), CURVE),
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
    _engine("adequacy", "surplus_without(storage_ids, standard_h, efficiency)",
            "Surplus at a LOLE standard, with these existing storage units removed.",
            MW, LIST, HOURS, NUMBER),
    _engine("adequacy", "unit_gain(class, size, standard_h, efficiency)",
            "Surplus gained by adding a unit with no energy limit.", MW, TEXT, MW, HOURS, NUMBER),
    _engine("adequacy", "storage_gain(class, size, hours, standard_h, efficiency)",
            "Surplus gained by adding a storage unit.", MW, TEXT, MW, HOURS, HOURS, NUMBER),
    _engine("adequacy", "storage_gain_by_days(class, size, hours, standard_days, efficiency)",
            "The same, at a standard in days a year.", MW, TEXT, MW, HOURS, DAYS, NUMBER),
    _engine("availability", "days_uncovered(series, season, months)",
            "Days of these months for which `demand` or `prices` has no complete day.",
            NUMBER, TEXT, TEXT, LIST),
    _engine("availability", "top_days(series, season, months, share, window_months, weekdays)",
            "Days in the window whose peak is in the top `share` of the peaks of `months`.",
            LIST, TEXT, TEXT, LIST, NUMBER, LIST, LIST),
    _engine("availability", "listed_days(season)", "The days that the study lists.", LIST, TEXT),
    _engine("availability", "periods_read(unit, quantity, season, months)",
            "Periods with a reading of `output_mw` or `mel_mw`.", NUMBER, TEXT, TEXT, TEXT, LIST),
    _engine("availability", "days_in(season, months)", "Days in these months.",
            NUMBER, TEXT, LIST),
    _engine("availability", "periods_in(season, months)",
            "Settlement periods in these months.", NUMBER, TEXT, LIST),
    _engine("availability", "unit_percentile(unit, quantity, season, months, share)",
            "A percentile of the unit's readings.", MW, TEXT, TEXT, TEXT, LIST, NUMBER),
    _engine("availability", "unit_mean(unit, quantity, days, first, last)",
            "The mean reading in these periods of these days.", MW, *_WINDOW),
    _engine("availability", "days_read(unit, quantity, days, first, last)",
            "Days with any reading in these periods.", NUMBER, *_WINDOW),
    _engine("availability", "days_running(unit, quantity, days, first, last)",
            "Days with a reading above zero in these periods.", NUMBER, *_WINDOW),
    _engine("availability", "days_idle(unit, quantity, days, first, last)",
            "Days on which all these periods were read and none is above zero.", NUMBER, *_WINDOW),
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


def _mean(values: list[Fraction]) -> Fraction:
    return _sum(values) / len(values)


# fmt: off
AGGREGATES = _by_name(
    Function("sum(x for ...)", "The total; 0 if there are none.", (None,), None, _sum),
    Function("mean(x for ...)", "The average.", (None,), None, _of_some(_mean)),
    Function("min(x for ...)", "The least.", (), None, _of_some(min)),
    Function("max(x for ...)", "The greatest.", (), None, _of_some(max)),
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
