"""What a cell can hold, whatever kind of file it came from."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any, TypeAlias

from capcode.errors import CapcodeError, Location


@dataclass(frozen=True, slots=True)
class Stored:
    """A number that its source held as a number, so that its point is not in doubt."""

    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell with no usable value, such as #DIV/0!."""

    problem: str
    rest: str = ""
    """The text without its struck or raised parts, which is enough for a header or a note."""

    def __str__(self) -> str:
        return self.rest


Cell: TypeAlias = str | Stored | Broken


class Unreadable(Exception):
    """One value cannot be read. The message is the cause, a semicolon, and the remedy."""

    def as_error(self, name: str | None, location: Location | None) -> CapcodeError:
        cause, _, remedy = str(self).rpartition("; ")
        remedy = remedy[0].upper() + remedy[1:]
        if remedy[-1] not in ".?":
            remedy += "."
        return CapcodeError(f"{name}: {cause}" if name else cause, remedy, location)


_INVISIBLE = re.compile("[\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad]")
_FIGURE = re.compile(
    r"[-+(−]?[$£€]?\.?[0-9][0-9.,:' \u00a0\u202f]*(e[-+]?[0-9]+)?\)?[a-z%/]{0,7}", re.I
)
_YEARS = re.compile(r"(?m)^((?:19|20)[0-9]{2})[-/–](?:19|20)?([0-9]{2})$")
_NOT_WORD = re.compile(r"[^\w%]+|_")
_NOT_KEY = re.compile(r"[^\w.+]+|_")


def tidy(text: str) -> str:
    """Trimmed, with one plain space for each run of white space, and nothing invisible."""
    return " ".join((text if text.isascii() else _INVISIBLE.sub("", text)).split())


def fold(text: object) -> str:
    """A name without its case, spacing and punctuation."""
    return _NOT_WORD.sub("", str(text).casefold())


def fold_key(text: str) -> str:
    """Fold text as `fold` does, but keep 1.5h, 15h and 1.5h+ different."""
    return _NOT_KEY.sub("", text.casefold())


def loose_keys(texts: Iterable[str]) -> list[str]:
    """What IDs share if they differ only in case, spacing, or how a span of years is written.

    Dashes count: the GB register has both WILL-C and WILL_C.
    """
    joined = unicodedata.normalize("NFKC", "\n".join(texts)).casefold().replace(" ", "")
    spans = any(mark in joined for mark in "-/–")
    return (_YEARS.sub(r"\1/\2", joined) if spans else joined).split("\n")


def stay_apart(texts: Sequence[Any]) -> bool:
    """Whether these are all texts that plainly keep their differences in `loose_keys`."""
    try:
        joined = "\n".join(texts)
    except TypeError:
        return False
    is_one_case = joined.upper() == joined or joined.lower() == joined
    has_span = any(mark in joined for mark in "-/") and _YEARS.search(joined)
    return joined.isascii() and is_one_case and " " not in joined and not has_span


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not (cell.strip() if cell.isascii() else tidy(cell))


def is_figure(cell: Cell) -> bool:
    """Whether it looks like a number, with or without a unit."""
    return isinstance(cell, Stored) or bool(_FIGURE.fullmatch(str(cell)[:80].strip()))


def filled(row: Iterable[Cell]) -> list[Cell]:
    return [cell for cell in row if cell and not is_blank(cell)]


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1


def to_cell(value: object) -> Cell:
    """A Python value, from a workbook, a dict or a DataFrame."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__name__ in ("bool", "bool_"):
        return "true" if value else "false"
    if isinstance(value, Integral):
        too_long = int(value).bit_length() > 1000
        return Broken("it has too many digits; check the value") if too_long else Stored(str(value))
    if isinstance(value, Rational | Decimal):
        return Stored(str(value))
    if isinstance(value, Real):
        # Excel shows 15 digits: what it stores as 25.549999999999997 is 25.55.
        number = float(str(value))
        return "" if math.isnan(number) else Stored(f"{number:.15g}")
    return _moment(value)


def _moment(value: object) -> Cell:
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, date):
        return value.isoformat()
    return Broken("it holds several values; give one")
