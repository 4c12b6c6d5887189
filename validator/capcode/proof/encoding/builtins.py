"""The built-in functions and aggregates. One that is not named here is allowed any result."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from itertools import pairwise
from typing import cast

from capcode.language.curves import Curve
from capcode.language.functions import FUNCTIONS
from capcode.language.tree import Term
from capcode.language.types import NUMBER, Type
from capcode.numeric.curves import FactorGrid
from capcode.numeric.exact import ONE, ZERO, Fraction
from capcode.proof.encoding import calendar
from capcode.proof.encoding.logic import Expr, text
from capcode.proof.encoding.symbols import Symbol, Symbols

_OF_DATES: tuple[str, ...] = (
    "make_date",
    "add_months",
    "add_days",
    "days_between",
    "year",
    "month",
)
_OF_DATES += ("day", "weekday", "add_working_days")
_OF_THINGS = (
    "like",
    "length",
    "by_duration",
    "curve_class",
    "last_column",
    "date",
    "first_year",
    "year_in",
)


def call(s: Symbols, term: Term, parts: list[Symbol]) -> Symbol:
    name, type_, first = term.detail, term.type, parts[0]
    stops = s.either(*(part.stops for part in parts))
    match name:
        case "given":
            return Symbol(s.no(first.blank), s.either(stops, first.unknown))
        case "unknown":
            return s.nothing(type_, stops=True)
        case "min" | "max":
            return s.stopping(reduce(partial(_extreme, s, name), parts), s.fails(*parts))
        case "clamp":
            held = _extreme(s, "min", _extreme(s, "max", first, parts[1]), parts[2])
            return s.stopping(held, s.fails(*parts))
        case "abs" | "round" | "floor" | "ceil":
            return Symbol(_of_number(s, term, first.value), s.fails_as_number(first))
        case "factor" | "column_below" | "column_above" if first.options is not None:
            read = _factor if name == "factor" else partial(_column, below=name == "column_below")
            found = s.tabulated(type_, lambda curve: read(s, curve, *parts[1:]), [s.cases(first)])
            return s.stopping(found, stops, s.fails(first))
    if name in _OF_DATES:
        return calendar.translate(s, name, parts)
    if name in _OF_THINGS and (run := FUNCTIONS[name].run):
        return s.lifted(name, type_, run, *parts)
    return s.stopping(s.guess(name, type_, *parts, anything=True), stops)


def _extreme(s: Symbols, name: str, a: Symbol, b: Symbol) -> Symbol:
    return s.choose(NUMBER, s.less(b, a) if name == "min" else s.less(a, b), b, a)


def _of_number(s: Symbols, term: Term, value: Expr) -> Expr:
    if term.detail == "abs":
        return s.pick("Real", s.compare("<", value, ZERO), s.multiply(-ONE, value), value)
    if term.detail == "ceil":
        return s.multiply(-ONE, s.round(s.multiply(-ONE, value), None))
    return s.round(value, term.args[1].detail if term.detail == "round" else None)


def _factor(
    s: Symbols, curve: Curve, size: Symbol | None = None, hours: Symbol | None = None
) -> Symbol:
    grid, stops = curve.grid, list[Expr]()
    sizes, columns = grid.sizes.edges, grid.hours.edges
    if (sizes and size is None) or (grid.by_duration and hours is None):
        return s.nothing(NUMBER, stops=True)
    x: Expr = size.value if size and sizes else ZERO
    y: Expr = hours.value if hours and grid.by_duration else ZERO
    if size and sizes:
        closed = len(grid.factors) == len(sizes)
        stops += [s.fails_as_number(size), closed and s.compare("<", sizes[-1], x)]
    if hours and grid.by_duration:
        stops += [s.fails_as_number(hours), s.compare("<", y, ZERO), s.compare("<", columns[-1], y)]
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        band = min(grid.sizes.at_or_above(x) if sizes else 0, len(grid.factors) - 1)
        found = grid.interpolate(band, y) if grid.by_duration else grid.factors[band][0]
        return Symbol(found or ZERO, s.either(*stops))
    table = s.function((sizes, columns, *grid.factors), partial(_table, grid))
    return Symbol(s.apply("Real", table, x, y), s.either(*stops))


def _table(grid: FactorGrid) -> str:
    columns = grid.hours.edges

    def row(factors: Sequence[Fraction]) -> str:
        lines = []
        for (h0, f0), (h1, f1) in pairwise(zip(columns, factors, strict=False)):
            slope = (f1 - f0) / (h1 - h0)
            lines.append(f"(+ {text(f0 - slope * h0)} (* {text(slope)} y))")
        return _search("y", columns[1:], lines) if lines else text(factors[0])

    return _search("x", grid.sizes.edges, [row(factors) for factors in grid.factors])


def _search(name: str, tops: Sequence[Fraction], results: Sequence[str]) -> str:
    """The result for the first top that is not exceeded, by halving."""
    if len(results) == 1:
        return results[0]
    half = len(results) // 2
    low, high = _search(name, tops, results[:half]), _search(name, tops[half:], results[half:])
    return f"(ite (<= {name} {text(tops[half - 1])}) {low} {high})"


def _column(s: Symbols, curve: Curve, hours: Symbol, *, below: bool) -> Symbol:
    if not (columns := curve.grid.hours.edges):
        return s.nothing(NUMBER, stops=True)
    found: Expr = columns[-1]
    for left, right in reversed(list(pairwise(columns))):
        test = s.less(hours, Symbol(right)) if below else s.no(s.less(Symbol(left), hours))
        found = s.pick("Real", test, left, found)
    return Symbol(found, s.either(s.fails(hours), below and s.less(hours, Symbol(ZERO))))


def aggregate(
    s: Symbols, name: str, type_: Type, items: list[tuple[Expr, Symbol]], key: object
) -> Symbol:
    """Translate an aggregate. Each item comes with the condition that it is in the list."""
    items = [item for item in items if item[0] is not False]
    stops = s.either(*(s.every(there, item.stops) for there, item in items))
    gaps = [s.every(there, s.either(item.blank, item.unknown)) for there, item in items]
    some = s.either(*(there for there, _ in items))

    def total(amount: Callable[[Symbol], Expr]) -> Expr:
        amounts = [s.pick("Real", there, amount(item), ZERO) for there, item in items]
        return reduce(s.add, amounts) if amounts else ZERO

    if name == "count":
        return Symbol(total(lambda _: ONE), stops)
    if name in ("sum", "mean"):
        spoilt = s.either(*(s.every(there, s.fails_as_number(item)) for there, item in items))
        value = total(lambda item: item.value)
        if name == "mean" and len(items) > 1:
            value = s.divide(value, total(lambda _: ONE))
        return Symbol(value, s.either(spoilt, name == "mean" and s.no(some)))
    if len(items) > 1 and (name in ("distinct", "listed") or s.either(*gaps) is not False):
        return s.guess(name, type_, key, anything=True)
    stops = s.either(stops, *(() if name in ("min", "max") else gaps))
    if name in ("all", "any"):
        met = [s.every(t, item.value if name == "any" else s.no(item.value)) for t, item in items]
        return Symbol(s.either(*met) if name == "any" else s.no(s.either(*met)), stops)
    if name == "distinct":
        return Symbol(total(lambda _: ONE), stops)
    if name == "listed":
        one = [(t, s.lifted(name, type_, lambda word: (word,), item)) for t, item in items]
        return s.first(type_, one, s.of((), type_))
    found = s.first(type_, items, s.nothing(type_, stops=True))
    for there, item in items[1:]:
        if name == "only":
            stops = s.either(stops, s.every(there, s.no(s.equal(item, found))))
        else:
            better = s.less(item, found) if name == "min" else s.less(found, item)
            found = s.choose(type_, s.every(there, better), item, found)
    return (
        s.stopping(found, stops)
        if name in ("min", "max", "only")
        else s.guess(name, type_, key, anything=True)
    )


def largest(s: Symbols, type_: Type, items: list[tuple[Expr, Symbol]], place: Symbol) -> Symbol:
    """An item is at place n if fewer than n are above it, and at least n are not below it."""

    def count(tests: Iterable[Expr]) -> Expr:
        return reduce(s.add, (s.pick("Real", test, ONE, ZERO) for test in tests), cast(Expr, ZERO))

    found = []
    for there, item in items:
        above = count(s.every(kept, s.less(item, other)) for kept, other in items)
        not_below = count(s.every(kept, s.no(s.less(other, item))) for kept, other in items)
        fits = s.every(s.compare("<", above, place.value), s.compare("<=", place.value, not_below))
        found.append((s.every(there, fits), item))
    spoilt = (s.every(there, s.fails(item)) for there, item in items)
    is_whole = s.compare("=", s.round(place.value, None), place.value)
    result = s.first(type_, found, s.nothing(type_, stops=True))
    return s.stopping(result, *spoilt, s.fails_as_number(place), s.no(is_whole))
