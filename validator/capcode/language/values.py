"""The values of formulas, including the two that are not ordinary: a gap and `unlimited`."""

from datetime import date
from typing import Any, Literal, NoReturn, TypeAlias

from capcode.numeric.exact import Fraction, decimal_text, short_text

GapCause = Literal["blank", "not_applicable", "missing", "unreadable", "undefined"]


class Unknown(Exception):
    """A formula used a value that is not there."""

    gap = property(lambda self: self.args[0])


class Gap:
    """Stands where a value is absent, and says why.

    Every use of one raises `Unknown`, so compiled formulas need no checks of their own and a gap
    can never act as zero or as false. Test for one with `type(value) is Gap`.
    """

    __slots__ = ("absent", "cause", "field", "onward", "reason")

    def __init__(self, cause: GapCause, reason: str, field: str | None = None) -> None:
        self.cause = cause
        self.reason = reason
        self.field = field
        self.absent = cause in ("blank", "not_applicable")
        # What a figure becomes when it needed this value: unknown, rather than left out.
        self.onward: Gap = Gap("missing", reason, field) if self.absent else self

    def _refuse(self, *_: object) -> NoReturn:
        raise Unknown(self.onward)

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse
    __truediv__ = __rtruediv__ = __neg__ = __abs__ = __floor__ = __ceil__ = _refuse
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse
    grid = property(_refuse)  # where a curve was expected
    __bool__ = __hash__ = __iter__ = __len__ = __contains__ = as_integer_ratio = _refuse

    def __repr__(self) -> str:
        return f"Gap({self.cause}: {self.reason})"


def undefined(reason: str) -> Unknown:
    return Unknown(Gap("undefined", reason))


class Unlimited:
    """Greater than every number. It can be compared, but not calculated with."""

    def _refuse(self, *_: object) -> NoReturn:
        raise undefined("a formula does arithmetic on a value that is unlimited")

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refuse
    __truediv__ = __rtruediv__ = __neg__ = __abs__ = __floor__ = __ceil__ = _refuse
    as_integer_ratio = _refuse

    def __gt__(self, other: object) -> bool:
        return known(other) is not self

    def __ge__(self, other: object) -> bool:
        return known(other) is not None

    def __lt__(self, other: object) -> bool:
        return not self >= other

    def __le__(self, other: object) -> bool:
        return not self > other

    def __repr__(self) -> str:
        return "unlimited"


UNLIMITED = Unlimited()

Known: TypeAlias = Fraction | str | bool | date | tuple[str, ...] | Unlimited
Value: TypeAlias = Known | Gap


def known(value: Any) -> Any:
    if type(value) is Gap:
        raise Unknown(value.onward)
    return value


def given(value: object) -> bool:
    """Whether a value is there. One that is unreadable or unknown is neither there nor absent."""
    if type(value) is not Gap:
        return True
    if value.absent:
        return False
    raise Unknown(value)


def converted(value: Any, factor: Fraction) -> Any:
    return value * factor if type(value) is Fraction else value


def or_none(value: Value) -> Known | None:
    return None if isinstance(value, Gap) else value


def exact_text(value: Known, places: int = 0) -> str:
    """A value as machine-readable reports give it."""
    if isinstance(value, Fraction):
        return decimal_text(value, places)
    if isinstance(value, bool):
        return "true" if value else "false"
    return ", ".join(value) if isinstance(value, tuple) else str(value)


def json_value(value: Known | None, places: int = 0) -> str | bool | list[str] | None:
    if value is None or isinstance(value, bool):
        return value
    return list(value) if isinstance(value, tuple) else exact_text(value, places)


def display(value: Value | None, places: int = 0) -> str:
    """A value as a person reads it."""
    if isinstance(value, Fraction):
        return short_text(value, places)
    if isinstance(value, Gap):
        return value.cause.replace("_", " ") if value.absent else "unknown"
    if isinstance(value, tuple):
        return ", ".join(value) or "none"
    return "unknown" if value is None else exact_text(value)
