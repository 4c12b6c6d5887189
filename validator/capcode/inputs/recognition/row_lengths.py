"""The lengths of the rows of a CSV file. A cell too few or too many moves the values after it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from capcode.files.cells import Cell, is_blank


@dataclass
class RowLengths:
    """What the rows under one header show about how their writer ends a row."""

    width: int
    """The number of columns, up to the last that has a header."""
    lines: dict[int, list[Sequence[int]]] = field(default_factory=lambda: defaultdict(list))
    """The runs of lines that have each length."""
    last_cells: dict[int, Cell] = field(default_factory=dict)
    """The last cell of each row that is shorter than the header, by line."""
    last_column_filled: set[int] = field(default_factory=set)
    """The lengths of the rows that have a value in the header's last column."""
    last_column_blank: set[int] = field(default_factory=set)
    """The lengths of the rows that have an empty cell there."""

    def add_whole_rows(self, lines: Sequence[int], last_column: Sequence[Cell]) -> None:
        self.lines[self.width].append(lines)
        empty = last_column.count("")
        if empty < len(lines):
            self.last_column_filled.add(self.width)
        if empty:
            self.last_column_blank.add(self.width)

    def add_row(self, line: int, cells: Sequence[Cell]) -> None:
        runs = self.lines[len(cells)]
        if runs and isinstance(runs[-1], range) and runs[-1].stop == line:
            runs[-1] = range(runs[-1].start, line + 1)
        else:
            runs.append(range(line, line + 1))
        if len(cells) < self.width:
            self.last_cells[line] = cells[-1]
        elif is_blank(cells[self.width - 1]):
            self.last_column_blank.add(len(cells))
        else:
            self.last_column_filled.add(len(cells))

    def count(self, length: int) -> int:
        return sum(map(len, self.lines[length]))
