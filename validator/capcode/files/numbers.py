"""Numbers as people write them: decimal commas, thousands separators, units and clock times."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from capcode import limits
from capcode.errors import quoted
from capcode.files.cells import Cell, Stored, Unreadable, tidy
from capcode.language.units import CURRENCIES, as_written, currencies, is_unit, parse_unit, scale
from capcode.numeric.exact import ONE, Fraction

_PLAIN = re.compile(r"-?[0-9]{1,20}(\.[0-9]{1,20})?")
_PARTS = re.compile(r"([-+]?) ?([0-9.,][0-9.,' ]*?)(?:e([-+]?[0-9]+))? ?((?:[a-z%€£$/].*)?)")
_MONEY_FIRST = re.compile(
    rf"([-+]?) ?([€£$]|{'|'.join(CURRENCIES).lower()}) ?(-?[0-9.,][0-9.,' ]*)(.*)"
)
_CLOCK = re.compile(r"([0-9]{1,5})(?::| ?h ?)([0-5][0-9])(?::([0-5][0-9])| ?min)?")
_RATIO = re.compile(r"-?[0-9]{1,60}/[1-9][0-9]{0,59}")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_FINE = re.compile(r"(?<![0-9.,])[0-9]+[.,][0-9]{3,}(?![0-9.,])")
_ONE_MARK = re.compile(r"[0-9]*([.,])[0-9]*")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_PLAIN_FORMS = str.maketrans("−–’０１２３４５６７８９．，", "--'0123456789.,")


@dataclass(frozen=True)
class Marks:
    """What a file shows about 1,250 and 1.250, which could each be read two ways."""

    decimal: str = "."
    """The mark that is decimal in such a number; empty if neither is known to be."""
    thousands: str = ""
    in_cents: bool = False
    """Whether sums of money stop at two places, so that 250.000 may well be thousands."""

    @classmethod
    def shown_by(cls, cells: Iterable[Cell], separator: str) -> "Marks":
        texts = [cell for cell in cells if type(cell) is str]
        if separator != ";" and "," not in "".join(texts):
            return cls()
        decimals, groups, doubtful = set[str](), set[str](), set[str]()
        for cell in set(texts):
            parts = _PARTS.fullmatch(_money_last(tidy(cell).lower()))
            if not parts or (parts[4] and not is_unit(parts[4])):
                continue
            if _EITHER.fullmatch(parts[2]):
                doubtful.add(parts[2][-4])
            elif single := _ONE_MARK.fullmatch(parts[2]):
                decimals.add(single[1])
            elif grouped := _GROUPED.fullmatch(parts[2]):
                groups.add(grouped[2])
                decimals.update(grouped[3] or "")
        if separator == ";" and not decimals and doubtful == {","}:
            return cls(",", "." if "." in groups else "")  # semicolons show that the comma is taken
        if decimals == {","}:
            return cls(",", "." if "." in groups or separator == ";" else "")
        if "," in decimals or (separator == ";" and not decimals):
            return cls("." if separator == "," else "")
        # Where semicolons part the cells, the writer's own decimal mark is likely to be a comma.
        settled = "," in groups or ("." in decimals and separator != ";")
        return cls(".", "," if settled else "")


POINT = Marks()


def has_fine_money(cells: Iterable[Cell]) -> bool:
    """Return whether a column of money plainly has more than two places, as a tariff does."""
    found = (parts for cell in cells if (parts := _FINE.search(str(cell))))
    return any(not _EITHER.fullmatch(parts[0]) for parts in found)


def read_number(cell: Cell, unit: str = "", marks: Marks = POINT, implied: str = "") -> Fraction:
    """The number in `unit`. `implied` is the unit that its column's header gives."""
    text = str(cell)
    if isinstance(cell, Stored):
        marks = POINT
    if marks.decimal == "." and not (implied or marks.in_cents) and _PLAIN.fullmatch(text):
        return Fraction(text)
    if len(text) > 2 * limits.DIGITS.most:
        raise Unreadable(f"{quoted(text)} is {limits.DIGITS.error().cause}; check the cell")
    cleaned = tidy(text).lower().translate(_PLAIN_FORMS)
    if unit == "h" and (clock := _CLOCK.fullmatch(cleaned)):
        hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return Fraction(hours * 3600 + minutes * 60 + seconds, 3600)
    if isinstance(cell, Stored) and _RATIO.fullmatch(text):
        return Fraction(text) * _scale(text, implied, unit)
    if cleaned.startswith("(") and cleaned.endswith(")"):
        cleaned = f"-{cleaned[1:-1]}"  # as accountants write a negative
    if not (parts := _PARTS.fullmatch(_money_last(cleaned))):
        raise _not_a_number(text)
    sign, digits, exponent, spelling = parts.groups()
    in_cents = marks.in_cents
    if money := currencies(as_written(spelling) or ()):
        marks = marks if isinstance(cell, Stored) else _for_money(marks, money[0], digits)
        if not unit and isinstance(cell, Stored):
            spelling = ""  # a currency format, on a field that declares no currency
        elif implied and len(as_written(spelling) or ()) == 1:
            _scale(text, spelling, unit)  # the symbol must agree, and the header says per what
            spelling = ""
    digits = _with_point(digits, Marks("", marks.thousands) if in_cents else marks, text)
    for limit, amount in ((limits.DIGITS, len(digits)), (limits.EXPONENT, abs(int(exponent or 0)))):
        if amount > limit.most:
            raise Unreadable(f"{quoted(text)} is {limit.error().cause}; check the cell")
    return Fraction(f"{sign}{digits}e{exponent or 0}") * _scale(text, spelling or implied, unit)


def _money_last(text: str) -> str:
    """€5/MW as 5 €/MW."""
    parts = _MONEY_FIRST.fullmatch(text)
    return f"{parts[1]}{parts[3].strip()} {parts[2]} {parts[4]}".strip() if parts else text


def _for_money(marks: Marks, currency: str, digits: str) -> Marks:
    """€120,000 has no three places of cents. In euro, €120.000 may well be thousands too."""
    if marks.decimal != ".":
        return Marks("", marks.thousands)
    return Marks("" if currency == "EUR" and _EITHER.fullmatch(digits) else ".", ",")


def _not_a_number(text: str) -> Unreadable:
    return Unreadable(f"{quoted(text)} is not a number; write it in digits, such as 12.5")


def _with_point(digits: str, marks: Marks, text: str) -> str:
    if digits.isdigit():
        return digits
    if _EITHER.fullmatch(digits):
        whole, mark, rest = digits[:-4], digits[-4], digits[-3:]
        if mark not in (marks.decimal, marks.thousands):
            # The advice keeps any sign and unit, without which it would be another quantity.
            before, _, after = tidy(text).partition(digits)
            large, small = whole + rest, f"{whole}{marks.decimal or mark}{rest}0"
            raise Unreadable(
                f"{quoted(text)} could be {whole}{rest} or {whole}.{rest}; "
                f"write {before}{large}{after} or {before}{small}{after}, "
                "in which the extra 0 leaves no doubt"
            )
        return f"{whole}.{rest}" if mark == marks.decimal else whole + rest
    if _ONE_MARK.fullmatch(digits) and len(digits) > 1:
        return digits.replace(",", ".")
    if grouped := _GROUPED.fullmatch(digits):
        return f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or 0}"
    raise _not_a_number(text)


def _scale(text: str, spelling: str, unit: str) -> Fraction:
    if not spelling:
        return ONE
    if (size := scale(spelling, unit)) is not None:
        return size
    theirs, ours = currencies(as_written(spelling) or ()), currencies(parse_unit(unit))
    if theirs and ours and theirs != ours:
        raise Unreadable(
            f"{quoted(text)} is in {theirs[0]}, which is never converted to {ours[0]}; "
            f"give it in {unit}"
        )
    if not is_unit(spelling):
        raise _not_a_number(text)
    wanted = f"it in {unit}" if unit else "a plain number"
    raise Unreadable(f"{quoted(text)} is in the wrong unit; give {wanted}")
