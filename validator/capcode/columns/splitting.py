"""Cutting a large CSV file with no quotes into cells, and reading its plain numbers, in arrays."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcode import limits
from capcode.columns.bulk import BulkCells, BulkLines
from capcode.columns.ratios import Ints, Mask

_NEWLINE, _RETURN, _SPACE, _COMMA, _MINUS, _POINT, _ZERO = b"\n\r ,-.0"
_BYTES_AT_ONCE = 1 << 20
_PADDING = bytes(8)  # so that eight bytes can be read from any cell
MOST_DIGITS = 15
"""A longer number is left to the usual reader. With so few, a double holds the digits exactly."""
_POWERS = np.array([float(10**places) for places in range(MOST_DIGITS + 1)])
_FIRST_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)
_LONGEST_IN_WORDS = 64
_FEW = 100  # so few cells are decoded sooner one by one


class Decimals(NamedTuple):
    """Cells read as numbers such as -12.5. Only the rows in `is_plain` were written so."""

    digits: Ints
    """Each number without its point."""
    places: NDArray[np.uint8]
    is_plain: Mask


class _Column:
    """One column of a stretch of lines, which is read when it is first asked for."""

    def __init__(self, data: NDArray[np.uint8], starts: Ints, lengths: Ints, encoding: str) -> None:
        self._data, self._starts, self.lengths, self._encoding = data, starts, lengths, encoding

    def texts(self, rows: Any) -> list[str]:
        starts, data = self._starts[rows], self._data.data
        if len(starts) <= _FEW or self._words is None:
            pairs = zip(starts.tolist(), self.lengths[rows].tolist(), strict=True)
            return [str(data[at : at + size], self._encoding) for at, size in pairs]
        words = [word[rows] for word in self._words]
        padded = np.column_stack([*words, np.full(len(words[0]), _NEWLINE, "<u8")])
        return str(padded.tobytes().translate(None, b"\0"), self._encoding).split("\n")[:-1]

    @cached_property
    def _words(self) -> list[NDArray[np.uint64]] | None:
        """The cells in pieces of eight bytes, padded with zeros; or None if some cell is long."""
        longest = int(self.lengths.max())
        if longest > _LONGEST_IN_WORDS:
            return None
        from_each_byte = np.ndarray((len(self._data) - 7,), "<u8", self._data, strides=(1,))
        starts, left, words = self._starts, self.lengths, list[Any]()
        for _ in range(0, max(longest, 1), 8):
            if words:
                starts, left = starts + np.minimum(left, 8), np.maximum(left - 8, 0)
            word = from_each_byte[starts]
            word &= _FIRST_BYTES.take(left, mode="clip")
            words.append(word)
        return words

    @cached_property
    def runs(self) -> tuple[Ints, list[str]]:
        """The first row and the text of each run of equal cells. A run may be split."""
        changes = np.ones(len(self.lengths), bool)
        if self._words is not None:
            changes[1:] = np.any([word[1:] != word[:-1] for word in self._words], axis=0)
        firsts = np.flatnonzero(changes)
        return firsts, self.texts(firsts)

    @cached_property
    def start_with_digits(self) -> Mask:
        first, second = self._data.take(self._starts), self._data[1:].take(self._starts)
        found: Mask = np.where(first == _MINUS, second, first) - np.uint8(_ZERO) < 10
        return found

    @cached_property
    def floats(self) -> tuple[NDArray[np.float64], Mask]:
        (digits, places, is_plain), is_empty = self.decimals, self.lengths == 0
        # Both parts are exact, so their quotient is the double nearest to the decimal.
        floats = digits / _POWERS.take(places)
        floats[is_empty] = np.nan
        return floats, is_plain | is_empty

    @cached_property
    def decimals(self) -> Decimals:
        """Go through all the cells together, a character at a time.

        A cell is plain if its digits, its point and its sign add up to its length. One that is
        longer than the characters looked at therefore never is.
        """
        starts, lengths = self._starts, self.lengths
        digits, points, places = (np.zeros(len(starts), np.uint8) for _ in range(3))
        short = np.minimum(lengths, MOST_DIGITS + 3).astype(np.uint8)
        longest = min(int(short.max()), MOST_DIGITS + 2)
        number: Any = np.zeros(len(starts), np.int32 if longest <= 9 else np.int64)
        for offset in range(longest):
            character = self._data[offset:].take(starts, mode="clip") * (short > offset)
            digit = character - np.uint8(_ZERO)  # what is below "0" wraps round, far above 9
            is_digit = (digit < 10).view(np.uint8)
            number *= is_digit * np.uint8(9) + np.uint8(1)  # by 10 for a digit, and otherwise by 1
            number += digit * is_digit
            digits += is_digit
            places += is_digit * (points > 0)
            points += character == _POINT
        negative = self._data.take(starts) == _MINUS
        is_plain = (digits + points + negative == short) & (digits <= MOST_DIGITS)
        is_plain &= (points <= 1) & (places >= points) & (digits > places)
        sign = is_plain * (np.int8(1) - np.int8(2) * negative)
        return Decimals((number * sign).astype(np.int64), places * is_plain, is_plain)


class Cells(BulkCells):
    """Some rows of one column. They become text only if they are asked for as text."""

    def __init__(self, column: _Column, rows: slice) -> None:
        self._column, self._rows = column, rows
        self._texts: list[str] | None = None

    def decimals(self) -> Decimals:
        digits, places, is_plain = self._column.decimals
        return Decimals(digits[self._rows], places[self._rows], is_plain[self._rows])

    def floats(self) -> NDArray[np.float64] | None:
        """Read the cells as `float` does, with NaN for an empty one, if all of them are plain."""
        floats, is_read = self._column.floats
        return floats[self._rows] if is_read[self._rows].all() else None

    def up_to(self, following: "Cells") -> "Cells | None":
        """Return these cells and the following ones as one, if they adjoin in the same array."""
        adjoin = following._column is self._column and following._rows.start == self._rows.stop
        return (
            Cells(self._column, slice(self._rows.start, following._rows.stop)) if adjoin else None
        )

    def start_with_digits(self) -> bool:
        """Whether every cell starts with a digit, or with a minus sign and a digit."""
        return bool(self._column.start_with_digits[self._rows].all())

    def is_empty(self) -> Mask:
        empty: Mask = self._column.lengths[self._rows] == 0
        return empty

    def count(self, value: Any) -> int:
        return int(self.is_empty().sum()) if value == "" else self.texts().count(value)

    def chosen(self, places: Ints) -> list[str]:
        return self._column.texts(places + self._rows.start)

    def runs(self) -> tuple[list[str], Ints]:
        """Return the text and the length of each run of equal cells. A run may be split."""
        (firsts, texts), rows = self._column.runs, self._rows
        after_start, end = firsts.searchsorted([rows.start + 1, rows.stop])
        edges = np.concatenate([[rows.start], firsts[after_start:end], [rows.stop]])
        return texts[after_start - 1 : end], edges[1:] - edges[:-1]

    def spellings(self) -> Sequence[str]:
        texts, _ = self.runs()
        if len(texts) == len(self):
            self._texts = texts
        return texts

    def texts(self) -> list[str]:
        if self._texts is None:
            self._texts = self._column.texts(self._rows)
        return self._texts

    def __len__(self) -> int:
        return int(self._rows.stop - self._rows.start)

    def __iter__(self) -> Iterator[str]:
        return iter(self.texts())

    def __getitem__(self, at: Any) -> Any:
        return self.texts()[at]


class Lines(BulkLines):
    """Some lines that all have the same number of cells."""

    def __init__(self, columns: Sequence[_Column], rows: slice) -> None:
        self._columns, self._rows = columns, rows

    def columns(self) -> list[Cells]:
        return [Cells(column, self._rows) for column in self._columns]

    def __len__(self) -> int:
        return int(self._rows.stop - self._rows.start)

    def __iter__(self) -> Iterator[list[str]]:
        return map(list, zip(*self.columns(), strict=True))

    def __getitem__(self, at: Any) -> Any:
        rows = range(self._rows.start, self._rows.stop)[at]
        if isinstance(rows, int):
            return next(iter(Lines(self._columns, slice(rows, rows + 1))))
        if rows.step != 1 or not rows:
            return list(self)[at]
        return Lines(self._columns, slice(rows.start, rows.stop))


def batches(
    data: bytes, start: int, encoding: str, size: int, longest: int
) -> Iterator[Lines | str]:
    """Yield the lines from `start`, `size` at a time. Lines that are not regular come as text.

    The data must have no quotes, no zero bytes, and no carriage return but before a line feed.
    A line is regular if it has as many commas as most, no cell that starts with a space, and at
    most `longest` bytes.
    """
    step = _BYTES_AT_ONCE
    while start < len(data):
        is_last = start + step >= len(data)
        ending = b"\n" if is_last and not data.endswith(b"\n") else b""
        piece = b"".join([memoryview(data)[start : start + step], ending, _PADDING])
        stretch = np.frombuffer(piece, np.uint8)
        is_mark = stretch == _COMMA
        is_mark |= stretch == _NEWLINE
        marks = np.flatnonzero(is_mark)
        lasts = np.flatnonzero(stretch.take(marks) == _NEWLINE)
        if not is_last:
            lasts = lasts[: len(lasts) // size * size]
        if len(lasts):
            lines = _Stretch(piece, marks[: lasts[-1] + 1], lasts, encoding, longest)
            yield from (lines.batch(first, size) for first in range(0, len(lasts), size))
            start += int(marks[lasts[-1]]) + 1
        else:
            step *= 2


class _Stretch:
    """Whole lines of a file. `marks` are the places of the commas and line feeds in `piece`, and
    `lasts` says which of those end a line.
    """

    def __init__(self, piece: bytes, marks: Any, lasts: Ints, encoding: str, longest: int) -> None:
        data, self._piece, self._encoding = np.frombuffer(piece, np.uint8), piece, encoding
        self._ends = marks.take(lasts)
        self._starts = np.concatenate([[0], self._ends[:-1] + 1])
        widths = np.diff(lasts, prepend=-1)
        width = int(np.bincount(widths).argmax())
        self._regular = (widths == width) & (self._ends - self._starts <= longest) & (width > 1)
        if b" " in piece:
            cells = np.concatenate([[0], marks[:-1] + 1])
            self._regular[np.searchsorted(self._ends, cells[data[cells] == _SPACE])] = False
        self._kept = np.flatnonzero(self._regular)
        self._columns: list[_Column] = []
        if len(self._kept) and width <= limits.COLUMNS.most:
            starts = self._starts.take(self._kept)
            if len(self._kept) < len(lasts):
                marks = marks[np.repeat(self._regular, widths)]
            for column in range(width):
                ends = marks[column::width].copy()
                lengths = (ends - starts).astype(np.int32)
                if column == width - 1:
                    lengths -= data.take(ends - 1) == _RETURN
                self._columns.append(_Column(data, starts, lengths, encoding))
                ends += 1
                starts = ends

    def batch(self, first: int, size: int) -> Lines | str:
        end = min(first + size, len(self._ends))
        if self._columns and self._regular[first:end].all():
            place = int(np.searchsorted(self._kept, first))
            return Lines(self._columns, slice(place, place + end - first))
        return self._piece[self._starts[first] : self._ends[end - 1] + 1].decode(self._encoding)
