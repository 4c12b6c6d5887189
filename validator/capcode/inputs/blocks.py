"""The data under a sheet's header, in columns, without the notes and totals round it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from capcode.errors import CapcodeError, quoted
from capcode.files.cells import Cell, column_letters, filled, is_blank
from capcode.files.sheets import Rows, Sheet
from capcode.inputs.headers import Header, Vocabulary, find_header, labels_of

_TOTAL = re.compile(r"(grand |sub-? ?)?totals?( \(?mwh?\)?)?:?|sum:?|average:?", re.I)
_TOTAL_WORDS = ("total", "sum", "average")
_NOTE = re.compile(
    r"[`=_-]{3,}|(notes?|sources?|nb|n\.b\.)([: ].*)?|[*#†]+( .*)?|[*#†]\w.* .*", re.I
)
_FIGURE = re.compile(r"[-+(]?[0-9][0-9.,' e]*\)? ?[a-z%]{0,5}", re.I)


@dataclass(frozen=True)
class Batch:
    lines: Sequence[int]
    columns: Sequence[Sequence[Cell]]
    """One for each column of the header."""
    overlong: dict[int, int]
    """For rows with a cell beyond the header, that cell's column."""


@dataclass
class Tabular:
    sheet: Sheet
    header: Header
    first: Rows
    vocabulary: Vocabulary

    @classmethod
    def find(cls, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> list["Tabular"]:
        """The sheets that have a header. One with no header is put back as it was."""
        found = []
        for sheet in sheets:
            first = peek(sheet)
            if header := find_header(first.cells, vocabulary):
                found.append(cls(sheet, header, first, vocabulary))
        return found

    @property
    def header_line(self) -> int:
        return self.first.lines[max(self.header.row, 0)]

    def positions(self) -> dict[str, int]:
        """Each field's column."""
        positions: dict[str, int] = {}
        for index, match in enumerate(self.header.matches):
            if match and positions.setdefault(match.field, index) != index:
                other = column_letters(positions[match.field])
                cause = f"columns {other} and {column_letters(index)} both hold {match.field}"
                location = self.sheet.locate(self.header_line, index)
                raise CapcodeError(cause, "Delete or rename one of them.", location)
        return positions

    def unit(self, position: int) -> str:
        match = self.header.matches[position]
        return match.unit if match else ""

    def batches(self) -> Iterator[Batch]:
        start = self.header.row + 1
        next(self.sheet.batches)
        below = Rows(self.first.lines[start:], self.first.cells[start:])
        labels = list(self.header.labels)
        while labels and not labels[-1]:
            labels.pop()
        sieve = _Sieve(self.sheet, labels)
        for rows in chain([below], self.sheet.batches):
            if (batch := sieve.sift(rows)).lines:
                yield batch
        for line, row in sieve.held:
            sieve.skip(line, row, "a note")


def peek(sheet: Sheet) -> Rows:
    first = next(sheet.batches, Rows([], []))
    sheet.batches = chain([first], sheet.batches)
    return first


class _Sieve:
    """Drops blank rows, totals, repeated headers and closing notes, and says what it dropped."""

    def __init__(self, sheet: Sheet, labels: list[str]) -> None:
        self.sheet = sheet
        self.labels = labels
        self.held: list[tuple[int, Sequence[Cell]]] = []  # notes, unless more data follows
        self._after_gap = False

    def skip(self, line: int, row: Sequence[Cell], what: str) -> None:
        text = quoted(labels_of(filled(row))[0])
        self.sheet.log.note(f"{text} was taken as {what}, and not read", self.sheet.locate(line))

    def sift(self, rows: Rows) -> Batch:
        width = len(self.labels)
        if not self.held and set(map(len, rows.cells)) == {width}:
            columns = list(zip(*rows.cells, strict=True))
            # Whatever is not data shows in its first cell, or else ends the sheet.
            if self._all_start_data(set(columns[0])) and self._is_data(rows.cells[-1]):
                self._after_gap = False
                return Batch(rows.lines, columns, {})
        kept: list[tuple[int, Sequence[Cell]]] = []
        for line, row in zip(rows.lines, rows.cells, strict=True):
            if self._is_data(row):
                kept += [*self.held, (line, row)]
                self.held, self._after_gap = [], False
            elif not filled(row):
                self._after_gap = True
            elif self._is_note(row):
                self.held.append((line, row))
            else:
                self.skip(line, row, "a header" if self._is_header(row) else "a total")
        overlong = {
            index: next(at for at in range(width, len(row)) if not is_blank(row[at]))
            for index, (_, row) in enumerate(kept)
            if len(row) > width and filled(row[width:])
        }
        even = [row if len(row) == width else [*row, *[""] * width][:width] for _, row in kept]
        return Batch([line for line, _ in kept], list(zip(*even, strict=True)), overlong)

    def _all_start_data(self, firsts: set[Cell]) -> bool:
        texts = list(map(str.strip, map(str, firsts)))
        joined = "\n".join(texts).lower()
        if "" in texts or self.labels[0] in texts or any(word in joined for word in _TOTAL_WORDS):
            return False
        return joined.isascii() or not any(map(is_blank, texts))

    def _is_data(self, row: Sequence[Cell]) -> bool:
        first = next((str(cell)[:300].strip() for cell in row if cell and not is_blank(cell)), None)
        if first is None:
            return False
        if _TOTAL.fullmatch(first):
            return not all(_FIGURE.fullmatch(text or "0") for text in labels_of(filled(row))[1:])
        if first in self.labels and self._is_header(row):
            return False
        return not ((" " in first or _NOTE.fullmatch(first)) and self._is_note(row))

    def _is_header(self, row: Sequence[Cell]) -> bool:
        return labels_of(filled(row)) == [label for label in self.labels if label]

    def _is_note(self, row: Sequence[Cell]) -> bool:
        if sum(map(bool, row)) > 3 or len(self.labels) == 1:
            return False
        texts = labels_of(filled(row))
        if any(_FIGURE.fullmatch(text) for text in texts) or _TOTAL.fullmatch(texts[0]):
            return False
        if _NOTE.fullmatch(texts[0]) or (len(texts) == 1 and ": " in texts[0]):
            return True
        return len(texts) == 1 and texts[0].count(" ") >= (1 if self._after_gap else 3)
