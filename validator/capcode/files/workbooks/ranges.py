"""Cells and ranges as a workbook writes them, such as C4 and A1:F9."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from capcode.files.cells import column_index, column_letters

LAST_LINE, LAST_COLUMN = 1_048_576, 16_383
_CELL = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})")

Position = tuple[int, int]
"""A cell's line, counted from 1, and its column, counted from 0."""


class Range(NamedTuple):
    """A rectangle of cells. All four of its edges are within it."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def parse(cls, text: str) -> "Range":
        first, _, last = text.partition(":")
        return cls(*position_of(first), *position_of(last or first))

    def holds(self, line: int, column: int) -> bool:
        return self.top <= line <= self.bottom and self.left <= column <= self.right

    @property
    def size(self) -> int:
        return max(self.bottom - self.top + 1, 0) * max(self.right - self.left + 1, 0)

    def positions(self) -> Iterator[Position]:
        for line in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield line, column

    def __str__(self) -> str:
        return f"{cell_name(self.top, self.left)}:{cell_name(self.bottom, self.right)}"


def position_of(reference: str) -> Position:
    if (match := _CELL.fullmatch(reference)) is None:
        raise ValueError(reference)
    return int(match[2]), column_index(match[1])


def cell_name(line: int, column: int) -> str:
    return f"{column_letters(column)}{line}"
