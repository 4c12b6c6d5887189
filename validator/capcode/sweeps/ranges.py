"""FROM:TO:STEP, as the numbers or dates that a sweep tries."""

import re
from datetime import date
from itertools import count, islice, takewhile
from typing import TypeAlias, cast

from capcode import limits
from capcode.errors import CapcodeError
from capcode.files.cells import Stored
from capcode.language.dates import add_days, add_months
from capcode.language.values import Unknown, display
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field

Swept: TypeAlias = Fraction | date

_SPAN = re.compile(r"\s*([0-9]{1,4}) ?(|d|days?|w|weeks?|m|months?|y|years?)\s*", re.I)
_STEPS = {
    "": (add_days, 1),
    "d": (add_days, 1),
    "w": (add_days, 7),
    "m": (add_months, 1),
    "y": (add_months, 12),
}


def values_from(name: str, field: Field, start: str, stop: str, step: str) -> list[Swept]:
    return [*(_dates if field.type == "date" else _numbers)(name, field, start, stop, step)]


def _dates(name: str, field: Field, start: str, stop: str, step: str) -> list[date]:
    """List the dates, counting each from the first so that the 31st comes back after February."""
    first, last = (
        cast(date, field.require(f"the sweep of {name}", end, None)) for end in (start, stop)
    )
    span = _SPAN.fullmatch(step)
    if span is None or not int(span[1]) or last < first:
        cause = f"a step of {step} does not lead from {first} to {last}"
        raise CapcodeError(cause, "Write NAME=FROM:TO:STEP, with a STEP such as 30d, 3m or 1y.")
    add, size = _STEPS[span[2][:1].lower()]
    days = (add(first, Fraction(n * size * int(span[1]))) for n in count())
    try:
        found = list(islice(takewhile(last.__ge__, days), limits.SWEEP_POINTS.most + 1))
    except Unknown:  # the second is beyond the calendar
        found = [first]
    limits.SWEEP_POINTS.enforce(len(found))
    return found


def _numbers(name: str, field: Field, *texts: str) -> list[Fraction]:
    plain = Field(unit=field.unit)
    start, stop, step = (plain.require_number(f"the sweep of {name}", text, None) for text in texts)
    if not step or (stop - start) * step < 0:
        cause = f"a step of {display(step)} does not lead from {display(start)} to {display(stop)}"
        raise CapcodeError(cause, "Write NAME=FROM:TO:STEP, with FROM below TO and a STEP above 0.")
    count = (stop - start) // step + 1
    limits.SWEEP_POINTS.enforce(count)
    return [field.require_number(name, Stored(str(start + n * step)), None) for n in range(count)]
