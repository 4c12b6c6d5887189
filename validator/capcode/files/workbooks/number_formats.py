"""A workbook's number, with whatever its format adds to its meaning: a unit, a %, a date."""

import operator
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import lru_cache

from capcode.files.cells import Broken, Cell, Stored, to_cell

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].?|\[[^\]]*\]?|general|e[+-]|am/pm|a/p|.', re.I | re.S)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?[0-9]+(?:\.[0-9]+)?)\]")
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_TESTS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_DIGITS = ("0", "#", "?", "general", "@")
_MEANINGFUL = re.compile(r"[^\W\d_]|[%€£$]")
_NOT_A_DATE = Broken("it is shown as a date or time, and is too large for one; check the cell")


@dataclass(frozen=True)
class _Section:
    """What a format does with the numbers of one sign, or those that meet one condition."""

    condition: tuple[str, float] | None = None
    moment: bool = False
    elapsed: bool = False
    percent: bool = False
    thousands: int = 0
    """The number of commas after the last digit. Each divides what is shown by a thousand."""
    width: int = 0
    before: str = ""
    after: str = ""


def shown(number: int | float, code: str, epoch: datetime) -> Cell:
    value = to_cell(number)
    if code in ("", "General") or not isinstance(value, Stored):
        return value
    section = _section_for(number, _sections(code))
    if section.moment:
        return _moment(number, section, epoch)
    if section.thousands and number:
        seen = f"{number / 1000**section.thousands:.15g}"
        return Broken(
            f"the cell holds {value} and its format shows it as {seen}; "
            "type the value that is meant, and give the cell a plain format"
        )
    text = f"{number * 100:.15g}%" if section.percent else value.text
    if text.isdigit():
        text = text.zfill(section.width)  # an ID shown with leading zeros
    if text[0] == "-" and section.before:
        return Stored(f"-{section.before}{text[1:]}{section.after}".strip())
    return Stored(f"{section.before}{text}{section.after}".strip())


def _section_for(number: float, sections: tuple[_Section, ...]) -> _Section:
    if any(section.condition for section in sections):
        for section in sections:
            if section.condition is None or _TESTS[section.condition[0]](
                number, section.condition[1]
            ):
                return section
        return _Section()
    index = 0 if number > 0 else 1 if number < 0 else 2
    return sections[index if index < len(sections) else 0]


@lru_cache(maxsize=512)
def _sections(code: str) -> tuple[_Section, ...]:
    parts: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            parts.append([])
        elif token[0] not in "_*":  # padding shows nothing, whatever character it measures
            parts[-1].append(token)
    return tuple(map(_section, parts[:3]))


def _section(tokens: list[str]) -> _Section:
    bare = [token.lower() for token in tokens]
    tests = [match for token in bare if (match := _CONDITION.fullmatch(token))]
    condition = (tests[0][1], float(tests[0][2])) if tests else None
    digits_at = [index for index, token in enumerate(bare) if token in _DIGITS]
    elapsed = any(map(_ELAPSED.fullmatch, bare))
    clock = next((index for index, token in enumerate(bare) if token in "ymdhs"), None)
    if elapsed or (clock is not None and (not digits_at or clock < digits_at[0])):
        return _Section(condition, moment=True, elapsed=elapsed)
    if not digits_at:
        return _Section(condition)
    rest = "".join(bare[digits_at[-1] + 1 :]).lstrip(".")
    digits = "".join(bare[digits_at[0] : digits_at[-1] + 1])
    return _Section(
        condition,
        percent="%" in bare,
        thousands=len(rest) - len(rest.lstrip(",")) + len(re.findall(r",(?=,*\.)", digits)),
        width=0 if digits.strip("0") else len(digits),
        before=_literal(tokens[: digits_at[0]]),
        after=_literal(tokens[digits_at[-1] + 1 :]),
    )


def _literal(tokens: list[str]) -> str:
    """Words beside the digits. Brackets, dashes and the like change no meaning."""
    text = "".join(
        token.strip('"') if token[0] == '"' else _symbol(token) if token[0] == "[" else token[-1]
        for token in tokens
        if token not in ("%", ",", ".")
    )
    return re.sub(r"^[ (-]*(?=[€£$])", "", text).strip("()-") if _MEANINGFUL.search(text) else ""


def _symbol(bracket: str) -> str:
    """The € of [$€-1809]. Other brackets are colours and conditions."""
    return bracket[2:-1].partition("-")[0] if bracket.startswith("[$") else ""


def _moment(number: float, section: _Section, epoch: datetime) -> Cell:
    try:
        span = timedelta(seconds=round(number * 86_400))
        return to_cell(span if section.elapsed or number < 1 else epoch + span)
    except OverflowError:
        return _NOT_A_DATE
