"""Rational numbers: rounding them, and showing them without misleading."""

from fractions import Fraction
from functools import lru_cache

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
    top, bottom = value.as_integer_ratio()
    multiplier, shown = _scaling(bottom, places)
    if not multiplier:
        return _approximate(value, max(9, places))
    digits = str(top * multiplier)
    if top > 0 and len(digits) > shown > 0:  # the usual case, without a further call
        return f"{digits[:-shown]}.{digits[-shown:]}"
    return _digits(top * multiplier, shown)


@lru_cache(maxsize=4096)
def _scaling(bottom: int, places: int) -> tuple[int, int]:
    """What makes a whole number of its digits, and how many are decimals; 0 if they never end."""
    if (needed := _places_needed(bottom)) is None:
        return 0, 0
    return 10 ** max(needed, places) // bottom, max(needed, places)


def short_text(value: Fraction, places: int = 0) -> str:
    """Write a number for reading. A long tail is cut, never rounded up, and ends in an ellipsis."""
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
