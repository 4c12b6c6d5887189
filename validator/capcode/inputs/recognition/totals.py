"""Telling a total from a record: it sums the rows above it, and is unlike them.

Each way in which a row is unlike the others is a sign, and so is a word such as "Total". One sign
leaves a doubt, and it takes two to settle it. docs/reading.md states this for users.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, takewhile
from typing import Any, Literal

from capcode.files.cells import Cell, filled, is_figure
from capcode.inputs.recognition.rows import has_digit
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Gap, Value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.fields import Field

Reading = Literal["total", "either", "wrong total"]

_WORDS = (
    r"(?:grand |sub-? ?)?(?:totals?|sum)|average|mean|all \w+s"
    r"|(?:zwischen|gesamt)?summe|(?:ins)?gesamt|iomlán|cyfanswm|totaal|totale|somme|suma|razem"
)
_HAS_WORD = re.compile(rf"(?i)\b(?:{_WORDS})\b")
_IS_WORD = re.compile(rf"(?i)(?:{_WORDS})(?: \(?mwh?\)?)?:?")
_STARTS_WITH_WORD = re.compile(rf"(?i)(?:{_WORDS})\b")
_IN_MW = re.compile(r"(?i)[0-9][0-9.,]* ?MW\b")
_MW = Field(unit="MW")
_CODES = re.compile(r"(?:[^\s0-9]*+[0-9]\S*+\n)*+")
_ABBREVIATION = re.compile(r"[A-Z]{1,4}|[A-Z]+[_-][A-Z_-]+")
_ROUNDING = Fraction(1, 1000)  # a file may be saved with its figures as they are shown
_LONG_RUN = 4  # no real record is likely to equal the sum of all of this many
_RUNS_TRIED = 50


def are_all_codes(ids: Sequence[str]) -> bool:
    """Return whether each ID is one word with a digit in it, which no total is."""
    return bool(_CODES.fullmatch("\n".join(ids) + "\n"))


def states_another_total(
    note: Sequence[Cell], vocabulary: Vocabulary, values: Mapping[str, Sequence[Value]]
) -> bool:
    """Return whether a title or note gives a total in MW that is the sum of no column."""
    if not (cells := filled(note)) or not _STARTS_WITH_WORD.match(label := str(cells[0])[:200]):
        return False
    is_in_mw = _IS_WORD.fullmatch(label.strip()) or re.search(r"(?i)\bMW\b", label)
    texts = _IN_MW.findall(" | ".join(str(cell)[:200] for cell in cells))
    texts += filter(is_figure, cells[1:]) if is_in_mw else ()
    stated = [mw for text in texts if (mw := _amount(_MW.read_or_gap("total", text)))]
    amounts = (values.get(name, ()) for name, field in vocabulary.fields.items() if field.adds_up)
    sums = [sum(map(_amount, column), ZERO) for column in amounts]
    in_mw_or_kw = (_is_about(mw, total * n) for mw in stated for total in sums for n in (1, 1000))
    return bool(stated) and any(sums) and not any(in_mw_or_kw)


def standing_out(ids: Sequence[str], texts: Sequence[Sequence[Cell]]) -> Iterator[int]:
    """Yield the few rows that are worth a closer look, going by their IDs and their other text."""
    shapes = [(), *(_shape(name) if name else None for name in ids), ()]
    blanks = {
        row for cells in texts for row in range(1, len(ids)) if cells[row - 1] and not cells[row]
    }
    for row, name in enumerate(ids):
        is_like_both = name and shapes[row] == shapes[row + 1] == shapes[row + 2]
        is_odd = not is_like_both or row in blanks or _HAS_WORD.search(name)
        if is_odd and not are_all_codes([name]):
            yield row


class Totals:
    def __init__(self, vocabulary: Vocabulary, values: Mapping[str, Sequence[Value]]) -> None:
        fields = vocabulary.fields
        self._ids = next(values[name] for name in vocabulary.ids if name in values)
        self._classes = [c for name, c in values.items() if fields[name].choices]
        texts = (
            c for name, c in values.items() if fields[name].type == "text" and c is not self._ids
        )
        self._texts = list(texts)
        self._amounts = [c for name, c in values.items() if fields[name].adds_up]
        self._records: list[int] = []
        self._starts = [0]
        """The places among the records at which the block, and each run after a total, starts."""
        self._sums: list[list[Fraction]] = [[ZERO] for _ in self._amounts]

    def among(self, labels: Mapping[int, Sequence[str]]) -> Iterator[tuple[int, Reading]]:
        """Yield the rows that are or may be totals. `labels` has the words of each suspect."""
        for row in range(len(self._ids) if self._amounts else 0):
            reading = self._reading(row, labels[row]) if row in labels else None
            if reading:
                yield row, reading
            if reading in ("total", "wrong total"):
                self._starts.append(len(self._records))
            else:
                self._records.append(row)

    def _reading(self, row: int, labels: Sequence[str]) -> Reading | None:
        is_word = any(_IS_WORD.fullmatch(label) for label in labels)
        has_word = any(_HAS_WORD.search(label) for label in labels)
        has_class = any(type(column[row]) is str for column in self._classes)
        is_suspect = is_word or (has_word and not has_class) or self._sums_rows_below(row)
        if not self._records:
            return "either" if is_suspect else None
        last = self._records[-1]
        is_unlike = is_word or _shape(self._ids[row]) != _shape(self._ids[last])
        leaves_blank = any(type(c[row]) is Gap and type(c[last]) is str for c in self._texts)
        if not (is_unlike or leaves_blank or has_word):
            return "either" if is_suspect else None
        signs = is_unlike + leaves_blank + has_word
        strength, is_partly_right = self._strength(row, any_run=signs > 1)
        if strength is None:
            if (is_word or (is_partly_right and signs > 1)) and leaves_blank and not has_class:
                return "wrong total"
            return "either" if is_suspect or (is_partly_right and signs > 1) else None
        # A complete row, or one with an abbreviation for its ID, may be a record by coincidence.
        name = self._ids[row]
        is_complete = bool(self._texts) and type(name) is str and not leaves_blank
        is_abbreviation = type(name) is str and bool(_ABBREVIATION.fullmatch(name))
        may_be_record = not has_word and (is_complete or is_abbreviation)
        if signs + strength - has_class >= 2 and not may_be_record:
            return "total"
        return "either" if signs + strength >= 1 or is_suspect else None

    def _strength(self, row: int, *, any_run: bool) -> tuple[int | None, bool]:
        """Return what it adds to the signs that the row sums some run above it, if it does.

        A repeat of one row and an average each take one away. It also returns whether some run
        agrees in some columns.
        """
        end, found, is_partly_right = len(self._records), [], False
        for sums, column in zip(self._sums, self._amounts, strict=True):
            fresh = (_amount(column[each]) for each in self._records[len(sums) - 1 :])
            sums += accumulate(fresh, initial=sums.pop())
        starts = {0, *self._starts[-_RUNS_TRIED:], *range(max(end - _RUNS_TRIED, 0), end * any_run)}
        stated = [(s, c[row]) for s, c in zip(self._sums, self._amounts, strict=True)]
        for start in starts - {end}:
            pairs = [(s[end] - s[start], v) for s, v in stated if type(v) is Fraction]
            pairs = [
                (total, value) for total, value in pairs if value
            ]  # fill may have outdated a 0
            agree = [_is_about(value, total) for total, value in pairs]
            if pairs and all(agree) and end - start > 1:
                is_whole = start == 0 and end >= _LONG_RUN and row == len(self._ids) - 1
                found.append(int(is_whole))
            elif pairs and all(_is_about(v * (end - start), total) for total, v in pairs):
                found.append(-1)
            is_partly_right |= any(agree)
        is_unknown = any(type(value) is Gap and not value.absent for _, value in stated)
        if is_unknown and not any(_amount(value) for _, value in stated):
            found.append(-1)  # its formulas may not have been calculated
        return max(found, default=None), is_partly_right

    def _sums_rows_below(self, row: int) -> bool:
        """Return whether a row sums the whole run of unlike rows that follows it."""
        own = _shape(self._ids[row])
        rest = range(row + 1, len(self._ids))
        below = list(takewhile(lambda other: _shape(self._ids[other]) != own, rest))
        stated = [column for column in self._amounts if _amount(column[row])]
        sums = ((column[row], sum(_amount(column[each]) for each in below)) for column in stated)
        return len(below) > 1 and bool(stated) and all(value == total for value, total in sums)


def _shape(name: Any) -> tuple[bool, bool] | None:
    """Return what the IDs of one list share: whether they have digits and, if so, spaces."""
    if type(name) is not str:
        return None
    return (True, " " in name) if has_digit(name) else (False, False)


def _amount(value: Value) -> Fraction:
    return value if type(value) is Fraction else ZERO


def _is_about(value: Fraction, total: Fraction) -> bool:
    return abs(value - total) <= abs(total) * _ROUNDING
