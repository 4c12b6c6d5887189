"""One sheet of a workbook, as Excel shows it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from capcode import limits
from capcode.errors import Location, quoted
from capcode.files.cells import Broken, Cell

# Day 0 of the two ways in which a workbook may count dates.
EPOCHS = {False: datetime(1899, 12, 30), True: datetime(1904, 1, 1)}


@dataclass
class Looks:
    """What a reader of the sheet might take as not meant. Rows count from 1, columns from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    struck: dict[int, set[int]] = field(default_factory=dict)
    """The columns of the cells that are struck through, by line."""
    hidden_columns: set[int] = field(default_factory=set)
    stale: dict[int, set[int]] = field(default_factory=dict)
    """The same, for formulas whose saved values the workbook itself says may be out of date."""
    merged: dict[int, set[int]] = field(default_factory=dict)
    """The same, for values that are merged over several rows."""


@dataclass
class WorkbookSize:
    """The rows and cells of all of a workbook's sheets so far, which the limits count together."""

    location: Location
    rows: int = 0
    cells: int = 0

    def add_rows(self, count: int) -> None:
        self.rows += count
        limits.WORKBOOK_ROWS.enforce(self.rows, self.location)

    def add_cells(self, count: int) -> None:
        self.cells += count
        limits.WORKBOOK_CELLS.enforce(self.cells, self.location)


@dataclass
class Worksheet:
    name: str
    hidden: bool
    size: WorkbookSize
    rows: dict[int, list[Cell]] = field(default_factory=dict)
    """The rows that hold something, by line."""
    height: int = 0
    looks: Looks = field(default_factory=Looks)
    multiline_rows: set[int] = field(default_factory=set)
    """The lines on which some cell holds a line break."""

    def put(self, line: int, column: int, cell: Cell) -> None:
        if line > self.height:
            self.size.add_rows(line - self.height)
            self.height = line
        row = self.rows.setdefault(line, [])
        if column >= len(row):
            if column >= limits.COLUMNS.most:
                raise limits.COLUMNS.error(Location(self.size.location.file, sheet=self.name))
            self.size.add_cells(column + 1 - len(row))
            row += [""] * (column + 1 - len(row))
        row[column] = cell
        if type(cell) is str and "\n" in cell:
            self.multiline_rows.add(line)

    def cell(self, line: int, column: int) -> Cell:
        row = self.rows.get(line, ())
        return row[column] if column < len(row) else ""

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        """A merged value stands for every row that it covers, and hides what lies under it."""
        if left >= len(self.rows.get(top, ())) or right < left:
            return
        lines = range(top, min(bottom, self.height) + 1)
        self.size.add_cells(len(lines) * min(right - left + 1, limits.COLUMNS.most))
        value = self.cell(top, left)
        for line in lines:
            self.put(line, left, value)
            if len(lines) > 1 and str(value) not in ("", "0"):
                self.looks.merged.setdefault(line, set()).add(left)
            row = self.rows[line]
            row[left + 1 : right + 1] = [""] * len(row[left + 1 : right + 1])


def error_cell(code: str) -> Broken:
    return Broken(f"the cell shows {code}; mend its formula or type the value")


class Run(NamedTuple):
    """A stretch of a cell's text that has one font."""

    text: str
    is_struck: bool
    is_raised: bool


def rich_cell(runs: Sequence[Run]) -> tuple[Cell, bool]:
    """Return a cell of several fonts, and whether the whole of it is struck through.

    Joined up, 40 with a footnote would be 401, and a struck 390 beside 200 would be 390200.
    """
    text, seen = "".join(run.text for run in runs), [run for run in runs if run.text.strip()]
    if len({(run.is_struck, run.is_raised) for run in seen}) <= 1:
        return text, bool(seen) and seen[0].is_struck
    rest = "".join(run.text for run in runs if not (run.is_struck or run.is_raised))
    problem = (
        f"part of {quoted(text)} is struck through or raised; leave only the value in the cell"
    )
    return Broken(problem, rest), False
