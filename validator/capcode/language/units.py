"""Units: parsed, cancelled and converted exactly. A currency never converts by itself."""

import re
from collections import Counter
from functools import lru_cache
from math import prod
from typing import TypeAlias

from capcode import limits
from capcode.numeric.exact import ONE, Fraction

Unit: TypeAlias = tuple[tuple[str, int], ...]
"""Symbols and their powers. Energy is a power times hours, so that MW times h is MWh."""

_MEASURES: dict[str, tuple[Unit, Fraction]] = {
    symbol: (dimension, Fraction(str(size)))
    for dimension, sizes in (
        ((("MW", 1),), {"W": "1e-6", "kW kilowatt kilowatts": "1e-3"}),
        ((("MW", 1),), {"MW megawatt megawatts": 1, "GW gigawatt gigawatts": 1000}),
        ((("h", 1),), {"min mins minute minutes": "1/60", "h hr hrs hour hours": 1}),
        ((("h", 1),), {"day days": 24, "week weeks": 168}),
        ((("months", 1),), {"month months": 1, "yr year years": 12}),
        ((("MW", 1), ("h", 1)), {"MJ": "1/3600", "GJ": "10/36", "TJ": "10000/36"}),
        ((("kg", 1),), {"g": "1e-3", "kg": 1, "t tonne tonnes": 1000}),
    )
    for symbols, size in sizes.items()
    for symbol in symbols.split()
}
_ENERGIES = {f"{power}h": power for power in ("W", "kW", "MW", "GW")}
SYMBOLS = {"€": "EUR", "£": "GBP", "$": "USD"}
CURRENCIES = frozenset("EUR GBP USD AUD CAD NZD CHF DKK NOK SEK PLN CZK JPY".split())  # noqa: SIM905
_ANY_CASE = {symbol.casefold(): symbol for symbol in (*_MEASURES, *_ENERGIES, *CURRENCIES)}
_ANY_CASE |= {"euro": "EUR", "euros": "EUR"}
_PERCENT = ("%", "percent")
_TOKEN = re.compile(r"/|[^\s/*·×^()]+(?:\^-?[0-9]{1,2})?|[()]")


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """A word that is not known, such as `starts`, is a unit of its own."""
    powers, sign, outer = Counter[str](), 1, 1
    for token in _TOKEN.findall(re.sub(r"(?i)[ _]per[ _]", "/", text)):
        symbol, _, power = token.partition("^")
        if token == "/":
            sign = -outer
        elif token in "()":
            outer = sign if token == "(" else 1
        elif symbol != "1":
            parts = (
                [_ENERGIES[symbol], "h"] if symbol in _ENERGIES else [SYMBOLS.get(symbol, symbol)]
            )
            powers.update(dict.fromkeys(parts, sign * int(power or 1)))
    return _tidy(powers)


@lru_cache(maxsize=256)
def unit_name(unit: Unit) -> str:
    def side(sign: int) -> list[str]:
        powers = {symbol: power * sign for symbol, power in unit if power * sign > 0}
        energy = next((e for e, power in _ENERGIES.items() if powers.get(power) == 1), None)
        if energy and powers.get("h") == 1:
            powers = {
                energy if s == _ENERGIES[energy] else s: n for s, n in powers.items() if s != "h"
            }
        return [symbol if power == 1 else f"{symbol}^{power}" for symbol, power in powers.items()]

    return "/".join([" ".join(side(1)) or "1", *side(-1)]) if unit else ""


@lru_cache(maxsize=4096)
def conversion(source: Unit, target: Unit) -> Fraction | None:
    """What to multiply by; None if they measure different things."""
    if _dimension(source) != _dimension(target):
        return None
    return _size(source) / _size(target)


def multiply(left: Unit, right: Unit, sign: int) -> tuple[Unit, Fraction]:
    """The unit of a product or quotient, and the factor that lets kW cancel against MW."""
    plain = Counter(dict(left))
    plain.update({symbol: power * sign for symbol, power in right})
    first, second = _in_hours(left, right), _in_hours(right, left)
    kin = {_dimension(((symbol, 1),)): symbol for symbol, _ in first}
    powers = Counter(dict(first))
    for symbol, power in second:
        own = symbol in dict(first)
        powers[symbol if own else kin.get(_dimension(((symbol, 1),)), symbol)] += power * sign
    unit = _tidy(powers)
    return unit, _size(_tidy(plain)) / _size(unit)


def currencies(unit: Unit) -> list[str]:
    return [symbol for symbol, _ in unit if symbol in CURRENCIES]


@lru_cache(maxsize=4096)
def as_written(text: str, declared: str = "") -> Unit | None:
    """A unit in a cell or header, in any case. It may use the words of the field's own."""
    known = _ANY_CASE | {symbol.casefold(): symbol for symbol, _ in parse_unit(declared)}
    known |= SYMBOLS | {"per": "per"}
    words = re.findall(r"[^\s/*·×^()_]+", re.sub(r"\^-?[0-9]", "", text)) if len(text) < 40 else []
    if not words or any(word.casefold() not in known for word in words):
        return None
    spelt = re.sub(r"[^\s/*·×^()_]+", lambda word: known.get(word[0].casefold(), word[0]), text)
    return parse_unit(spelt) if any(word.casefold() != "per" for word in words) else None


def is_unit(text: str) -> bool:
    return text.casefold() in _PERCENT or as_written(text) is not None


def scale(spelling: str, declared: str) -> Fraction | None:
    """Return the factor from a written unit to a field's.

    A currency alone stands for a price in that currency.
    """
    if spelling.casefold() == declared.casefold():
        return ONE
    if spelling.casefold() in _PERCENT:
        return None if declared else Fraction(1, 100)
    written, wanted = as_written(spelling, declared), parse_unit(declared)
    if written is None:
        return None
    if len(written) == 1 and currencies(written) and written[0] in wanted:
        return ONE
    return conversion(written, wanted)


def _tidy(powers: Counter[str]) -> Unit:
    limits.UNIT_POWER.enforce(max(map(abs, powers.values()), default=0))
    return tuple((symbol, power) for symbol, power in powers.items() if power)


def _dimension(unit: Unit) -> frozenset[tuple[str, int]]:
    powers = Counter[str]()
    for symbol, power in unit:
        for base, times in _MEASURES[symbol][0] if symbol in _MEASURES else ((symbol, 1),):
            powers[base] += power * times
    return frozenset((base, power) for base, power in powers.items() if power)


def _size(unit: Unit) -> Fraction:
    sizes = (_MEASURES[symbol][1] ** power for symbol, power in unit if symbol in _MEASURES)
    return prod(sizes, start=ONE)


def _in_hours(unit: Unit, other: Unit) -> Unit:
    """Joules become MWh beside a power or a time, so that they can cancel."""
    if not {"MW", "h"} & {base for pair in other for base, _ in _dimension((pair,))}:
        return unit
    powers = Counter[str]()
    for symbol, power in unit:
        joules = len(_dimension(((symbol, 1),))) > 1
        powers.update(dict.fromkeys(("MW", "h") if joules else (symbol,), power))
    return _tidy(powers)
