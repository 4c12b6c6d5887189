"""Rational numbers: rounding them, and showing them without misleading."""

from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction
else:
    from quicktions import Fraction

__all__ = ["ONE", "ZERO", "Fraction", "decimal_text", "from_float", "round_half_up", "short_text"]

ZERO = Fraction(0)
ONE = Fraction(1)
_POWERS: list[int] = [10**places for places in range(13)]


def round_half_up(value: Fraction, places: int) -> Fraction:
    """Round to decimal places. Ties go away from zero, as in Excel's ROUND."""
    top, bottom = value.as_integer_ratio()
    scale = _POWERS[places] if places < 13 else 10**places
    if not scale % bottom:
        return value
    if top < 0:
        return Fraction(-((bottom - 2 * top * scale) // (2 * bottom)), scale)
    return Fraction((2 * top * scale + bottom) // (2 * bottom), scale)


def from_float(value: float) -> Fraction:
    """A model's result as a rational number, without the noise in its last bits."""
    return Fraction(round(value * 10**9), 10**9)


def decimal_text(value: Fraction, places: int = 0) -> str:
    """Every digit of a terminating number, padded to `places`; otherwise at least 9 places."""
    return _decimal_text(value.as_integer_ratio(), places)


@lru_cache(maxsize=1 << 15)  # a row of a report says the same number several times
def _decimal_text(ratio: tuple[int, int], places: int) -> str:
    top, bottom = ratio
    if 10**places % bottom:
        needed = _places_needed(bottom)
        if needed is None:
            return _approximate(Fraction(top, bottom), max(9, places))
        places = needed
    return _digits(top * 10**places // bottom, places)


def short_text(value: Fraction, places: int = 0) -> str:
    """For reading: a long tail is cut, never rounded up, and marked with an ellipsis."""
    needed = _places_needed(value.denominator)
    if needed is not None and needed <= 9:
        return decimal_text(value, places)
    shown = 6
    while int(value * 10**shown) % 1000 == 0:  # 0.9000001 must not read as 0.900000
        shown += 1
    return _digits(int(value * 10**shown), shown) + "…"


def _approximate(value: Fraction, places: int) -> str:
    # 0.89999999996 must not read as 0.900000000, so go on until the last digit tells.
    while (scaled := int(round_half_up(value, places) * 10**places)) % 10 == 0:
        places += 1
    return _digits(scaled, places)


@lru_cache(maxsize=1024)
def _places_needed(denominator: int) -> int | None:
    twos = (denominator & -denominator).bit_length() - 1
    rest, fives = denominator >> twos, 0
    while rest % 5 == 0:
        rest //= 5
        fives += 1
    return max(twos, fives) if rest == 1 else None


def _digits(scaled: int, places: int) -> str:
    if not places:
        return str(scaled)
    digits = str(abs(scaled)).rjust(places + 1, "0")
    return f"{'-' if scaled < 0 else ''}{digits[:-places]}.{digits[-places:]}"
