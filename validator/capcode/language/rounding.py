"""Shares and money as people read them: rounded, but never onto or across a threshold."""

from collections.abc import Collection

from capcode.language.types import Type
from capcode.language.units import CURRENCIES
from capcode.numeric.exact import Fraction

PERCENT_PLACES = 1
MONEY_PLACES = 2


def is_money(type_: Type) -> bool:
    """A sum, as against a price or tariff, whose further places count."""
    return type_.unit_name in CURRENCIES


def rounded(
    value: Fraction, places: int, thresholds: Collection[Fraction] = ()
) -> tuple[Fraction, int]:
    """Round to `places`, or to as many more as keep the value on its side of each threshold."""
    for shown in range(places, places + 60):
        whole = int(abs(value) * 10**shown + Fraction(1, 2))
        near = Fraction(whole if value >= 0 else -whole, 10**shown)
        # A value that is itself a threshold may have no last digit, as with a third.
        level = shown >= places + 3
        if all(
            (near < edge, near > edge) == (value < edge, value > edge) or (level and value == edge)
            for edge in thresholds
        ):
            break
    return near, shown
