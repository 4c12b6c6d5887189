"""Typed records, held by column, each value traceable to its line or cell."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Mapping, MutableSequence, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal, NamedTuple, cast

from capcode import limits
from capcode.columns.bulk import Packed, rows_where
from capcode.errors import CapcodeError, Location
from capcode.files.cells import (
    Unreadable,
    column_letters,
    loose_keys,
)
from capcode.files.sheets import unturned
from capcode.language.values import Gap, Value, display
from capcode.rulebook.fields import Field, blank


@dataclass(frozen=True)
class Origin:
    """The source of a run of records."""

    file: str
    lines: Sequence[int | None]
    sheet: str | None = None
    columns: Mapping[str, int] = field(default_factory=dict)
    field_lines: Sequence[Mapping[str, int]] = ()
    headers: Mapping[str, str] = field(default_factory=dict)
    """What the file calls each field."""
    header_line: int | None = None
    maps: Sequence[int] = ()
    """The number of each record's map among all the maps of a YAML or JSON file."""
    turned_at: int | None = None
    """The first line of a form whose records are columns. Its lines and columns are swapped."""

    def part(self, rows: Sequence[int]) -> "Origin":
        """Return the origin of only these of its records."""
        return replace(
            self,
            lines=[self.lines[row] for row in rows],
            field_lines=[self.field_lines[row] for row in rows] if self.field_lines else (),
            maps=[self.maps[row] for row in rows] if self.maps else (),
        )

    def locate(self, row: int, name: str | None) -> Location:
        line = self.lines[row]
        if self.turned_at and line:
            line, column = unturned(line, self.columns.get(name or ""), self.turned_at)
            return Location(self.file, line, f"{column_letters(column)}{line}", self.sheet)
        if name and name in self.columns:
            cell = f"{column_letters(self.columns[name])}{line}"
            return Location(self.file, line, cell, self.sheet)
        if name and self.field_lines:
            line = self.field_lines[row].get(name, line)
        return Location(self.file, line, None, self.sheet)


class Remark(NamedTuple):
    """A finding about how a record was written, which no rule needs to make."""

    rule: str
    outcome: Literal["fail", "query", "missing_input"]
    message: str
    field: str | None = None
    acceptable: bool = False
    """Whether a decision or a waiver may accept it."""
    guarded: str = ""
    """The message for a reader who may not see the operator's data, if this one quotes them."""


class Records:
    def __init__(self, fields: Mapping[str, Field]) -> None:
        self.fields = fields
        self.columns: dict[str, MutableSequence[Value]] = {name: [] for name in fields}
        self.faults: dict[int, list[Gap]] = {}
        """The values in each row that could not be read."""
        self.remarks: dict[int, list[Remark]] = {}
        self.lent: dict[tuple[int, str], int] = {}
        """The row that each shared blank took its value from, by row and field."""
        self.given_at: dict[tuple[int, str], Location] = {}
        """Where a round's operator gave a value that the sender left blank, by row and field."""
        self.misaligned: set[int] = set()
        """The rows whose cells may have shifted, or may hold other rows."""
        self.size = 0
        self.counted_from = 0
        """The first row that counts towards the limit, which holds for each sender alone."""
        self._starts: list[int] = []
        self._origins: list[Origin] = []

    def add(
        self, origin: Origin, columns: Mapping[str, Sequence[Value]], faulty: Collection[str] = ()
    ) -> None:
        """`faulty` names the columns that may hold a value that could not be read."""
        count = len(origin.lines)
        limits.ROWS.enforce(self.size - self.counted_from + count, Location(origin.file))
        for name, column in self.columns.items():
            values = columns[name] if name in columns else [blank(name)] * count
            if isinstance(values, Packed) and not column:
                self.columns[name] = values
            else:
                column.extend(values)
            if name in faulty:
                for row in rows_where(values, _is_unreadable):
                    self.faults.setdefault(self.size + row, []).append(cast(Gap, values[row]))
        self._starts.append(self.size)
        self._origins.append(origin)
        self.size += count

    def take(self, other: "Records", rows: Sequence[int]) -> None:
        """Add these rows of other records of the same kind, with all that is known of them."""
        places = {row: place for place, row in enumerate(rows, self.size)}
        for _, run in groupby(rows, lambda row: id(other.origin_of(row)[0])):
            together = list(run)
            origin = other.origin_of(together[0])[0]
            self._starts.append(places[together[0]])
            self._origins.append(origin.part([other.origin_of(row)[1] for row in together]))
        for name, column in self.columns.items():
            column.extend(other.columns[name][row] for row in rows)
        self.size += len(rows)
        self.faults |= {places[r]: list(found) for r, found in other.faults.items() if r in places}
        self.remarks |= {places[r]: list(said) for r, said in other.remarks.items() if r in places}
        self.misaligned |= {places[row] for row in other.misaligned if row in places}
        self.given_at |= {
            (places[r], n): at for (r, n), at in other.given_at.items() if r in places
        }
        self.lent |= {
            (places[row], name): places[lender]
            for (row, name), lender in other.lent.items()
            if row in places and lender in places
        }

    def remark(self, row: int, remark: Remark) -> None:
        self.remarks.setdefault(row, []).append(remark)

    def runs(self) -> list[tuple[int, Origin]]:
        """List the origin of each run of records, with the run's first row."""
        return [pair for pair in zip(self._starts, self._origins, strict=True) if pair[1].lines]

    def truncate(self, size: int) -> None:
        """Take back the records of a file that turned out to be unusable."""
        for column in self.columns.values():
            del column[size:]
        self.faults = {row: found for row, found in self.faults.items() if row < size}
        self.remarks = {row: found for row, found in self.remarks.items() if row < size}
        self.misaligned = {row for row in self.misaligned if row < size}
        kept = bisect_left(self._starts, size)
        del self._starts[kept:], self._origins[kept:]
        self.size = size

    def origin_of(self, row: int) -> tuple[Origin, int]:
        """Return a record's origin, and its place among the records from there."""
        run = bisect_right(self._starts, row) - 1
        return self._origins[run], row - self._starts[run]

    def locate(self, row: int, name: str | None = None) -> Location:
        row = self.lent.get((row, name or ""), row)
        if self.given_at and (at := self.given_at.get((row, name or ""))):
            return at
        origin, index = self.origin_of(row)
        return origin.locate(index, name)

    def lines(self) -> Iterator[tuple[str, int | None]]:
        """Yield each record's file and line."""
        return ((origin.file, line) for origin in self._origins for line in origin.lines)

    def header(self, row: int, name: str) -> str | None:
        """What the row's file calls a field, if it has a column for it."""
        return self.origin_of(row)[0].headers.get(name)

    def row(self, row: int) -> dict[str, Any]:
        """The values that are there."""
        values = ((name, column[row]) for name, column in self.columns.items())
        return {name: value for name, value in values if type(value) is not Gap}

    def insist(self) -> None:
        """Raise an error for any bad value, since in a table or a fleet one spoils the whole."""
        if self.faults:
            row = min(self.faults)
            fault = self.faults[row][0]
            raise Unreadable(fault.reason).as_error(None, self.locate(row, fault.field))
        required = [name for name, declared in self.fields.items() if declared.required]
        for name in required:
            for row, value in enumerate(self.columns[name]):
                if type(value) is Gap:
                    raise CapcodeError(value.reason, "Fill it in.", self.locate(row, name))

    def unique(self, *names: str) -> dict[str, int]:
        """The row of each value of a key that must not repeat."""
        columns = [[display(value) for value in self.columns[name]] for name in names]
        firsts: dict[tuple[str, ...], int] = {}
        shown = ["/".join(parts) for parts in zip(*columns, strict=True)]
        for row, key in zip(
            range(self.size), zip(*map(loose_keys, columns), strict=True), strict=False
        ):
            if (first := firsts.setdefault(key, row)) != row:
                cause = f"{shown[row]} is listed twice; it is also at {self.locate(first)}"
                raise CapcodeError(cause, "Give each its own ID.", self.locate(row, names[0]))
        return {name: row for row, name in enumerate(shown)}


def _is_unreadable(value: Value) -> bool:
    return type(value) is Gap and value.cause == "unreadable"
