"""One sheet of a workbook, as Excel shows it."""

from dataclasses import dataclass, field
from datetime import datetime

from capcode import limits
from capcode.errors import Location
from capcode.files.cells import Broken, Cell

# Day 0 of the two ways in which a workbook may count dates.
EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}


@dataclass
class Looks:
    """What a reader of the sheet might take as not meant. Rows count from 1, columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    stale_rows: set[int] = field(default_factory=set)
    """Those with a formula whose saved value the workbook itself says may be out of date."""


@dataclass
class Grid:
    name: str
    hidden: bool
    location: Location
    rows: list[list[Cell]] = field(default_factory=list)
    looks: Looks = field(default_factory=Looks)
    _filled: int = 0

    def put(self, line: int, column: int, cell: Cell) -> None:
        if line > len(self.rows):
            limits.ROWS.enforce(line, self.location)
            self.rows += ([] for _ in range(line - len(self.rows)))
        row = self.rows[line - 1]
        if column >= len(row):
            limits.COLUMNS.enforce(column + 1, self.location)
            self.count(column + 1 - len(row))
            row += [""] * (column + 1 - len(row))
        row[column] = cell

    def count(self, cells: int) -> None:
        self._filled += cells
        limits.WORKBOOK_CELLS.enforce(self._filled, self.location)

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        """A merged value stands for every row that it covers, and hides what lies under it."""
        covered = self.rows[top - 1 : bottom]
        if not covered or left >= len(covered[0]) or right < left:
            return
        self.count(len(covered) * min(right - left + 1, limits.COLUMNS.most))
        value = covered[0][left]
        for line, row in enumerate(covered, top):
            row[left + 1 : right + 1] = [""] * len(row[left + 1 : right + 1])
            self.put(line, left, value)


def error_cell(code: str) -> Broken:
    return Broken(f"the cell shows {code}; mend its formula or type the value")
