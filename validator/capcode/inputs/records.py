"""Typed records, held by column, each value traceable to its line or cell."""

from bisect import bisect_right
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.cells import Broken, Cell, Unreadable, column_letters, filled, to_cell
from capcode.files.reading import Log
from capcode.files.trees import Map
from capcode.inputs.blocks import Tabular
from capcode.inputs.columns import Columns
from capcode.inputs.headers import Vocabulary
from capcode.language.values import Gap, Value
from capcode.rulebook.fields import Field, blank


@dataclass(frozen=True)
class Origin:
    """Where a run of records came from."""

    file: str
    lines: Sequence[int | None]
    sheet: str | None = None
    columns: Mapping[str, int] = field(default_factory=dict)
    field_lines: Sequence[Mapping[str, int]] = ()

    def locate(self, row: int, name: str | None) -> Location:
        line = self.lines[row]
        if name and name in self.columns:
            cell = f"{column_letters(self.columns[name])}{line}"
            return Location(self.file, line, cell, self.sheet)
        if name and self.field_lines:
            line = self.field_lines[row].get(name, line)
        return Location(self.file, line, None, self.sheet)


class Records:
    def __init__(self, fields: Mapping[str, Field]) -> None:
        self.fields = fields
        self.columns: dict[str, list[Value]] = {name: [] for name in fields}
        self.faults: dict[int, list[Gap]] = {}
        """The values in each row that could not be read."""
        self.size = 0
        self._starts: list[int] = []
        self._origins: list[Origin] = []

    def add(
        self, origin: Origin, columns: Mapping[str, Sequence[Value]], faulty: Collection[str] = ()
    ) -> None:
        """`faulty` names the columns that may hold a value that could not be read."""
        count = len(origin.lines)
        limits.ROWS.enforce(self.size + count, Location(origin.file))
        for name, column in self.columns.items():
            column.extend(columns[name] if name in columns else [blank(name)] * count)
            for row, value in enumerate(columns[name] if name in faulty else (), self.size):
                if type(value) is Gap and value.cause == "unreadable":
                    self.faults.setdefault(row, []).append(value)
        self._starts.append(self.size)
        self._origins.append(origin)
        self.size += count

    def locate(self, row: int, name: str | None = None) -> Location:
        index = bisect_right(self._starts, row) - 1
        return self._origins[index].locate(row - self._starts[index], name)

    def row(self, row: int) -> dict[str, Any]:
        """The values that are there."""
        values = ((name, column[row]) for name, column in self.columns.items())
        return {name: value for name, value in values if type(value) is not Gap}

    def insist(self) -> None:
        """For inputs in which one bad value spoils the whole: tables and fleets."""
        for row, (fault, *_) in sorted(self.faults.items()):
            raise Unreadable(fault.reason).as_error(None, self.locate(row, fault.field))
        for name in (name for name, declared in self.fields.items() if declared.required):
            for row, value in enumerate(self.columns[name]):
                if type(value) is Gap:
                    raise CapcodeError(value.reason, "Fill it in.", self.locate(row, name))

    def unique(self, name: str) -> dict[str, int]:
        """The row of each value of a required field that must not repeat."""
        rows: dict[str, int] = {}
        for row, value in enumerate(self.columns[name]):
            if (first := rows.setdefault(str(value), row)) != row:
                cause = f"{value} is listed twice; it is also at {self.locate(first)}"
                raise CapcodeError(cause, "Give each its own ID.", self.locate(row, name))
        return rows

    def read_sheet(self, table: Tabular, *, report_unknown: bool = True) -> None:
        sheet, positions = table.sheet, table.positions()
        units = {name: table.unit(position) for name, position in positions.items()}
        columns = Columns(self.fields, units, sheet.separator, points_only=sheet.points_only)
        unread = {i for i, match in enumerate(table.header.matches) if report_unknown and not match}
        lines: list[int] = []
        overlong: dict[int, int] = {}
        for batch in table.batches():
            overlong |= {len(lines) + row: column for row, column in batch.overlong.items()}
            lines += batch.lines
            limits.ROWS.enforce(len(lines), sheet.locate())
            for name, position in positions.items():
                columns.extend(name, batch.columns[position])
            for index in sorted(unread):
                label = table.header.labels[index]
                if label or (index < len(batch.columns) and filled(batch.columns[index])):
                    unread.remove(index)
                    message = table.vocabulary.unknown(label, "column")
                    sheet.log.warn(message, sheet.locate(table.header_line, index))
        start = self.size
        self.add(Origin(sheet.file, lines, sheet.name, positions), columns.values(), columns.faulty)
        for row, column in overlong.items():
            reason = (
                f"the row has a value in column {column_letters(column)}, beyond the header, so "
                "its cells may have shifted; give the column a header, or put quotes round text "
                "that holds the separator"
            )
            self.faults.setdefault(start + row, []).append(Gap("unreadable", reason))

    def read_maps(self, maps: Sequence[Mapping[Any, Any]], file: str, log: Log) -> None:
        """Records from YAML, JSON or Python dicts."""
        vocabulary = Vocabulary(self.fields)
        cells: dict[str, list[Cell]] = {}
        field_lines: list[dict[str, int]] = []
        reported = set()
        for row, entry in enumerate(maps):
            field_lines.append({})
            for key, value in entry.items():
                line = entry.lines[key] if isinstance(entry, Map) else row + 1
                if (match := vocabulary.match(str(key))) is None:
                    _refuse_split_number(str(key), value, Location(file, line))
                    if key not in reported:
                        log.warn(vocabulary.unknown(str(key), "key"), Location(file, line))
                    reported.add(key)
                    continue
                cell = to_cell(value)
                if match.field in field_lines[row]:
                    cell = Broken("it is given twice, under two names; keep one")
                elif match.unit and str(cell)[-1:].isdigit():
                    cell = f"{cell} {match.unit}"
                if match.field not in cells:
                    cells[match.field] = [""] * len(maps)
                cells[match.field][row] = cell
                field_lines[row][match.field] = line
        lines = [getattr(entry, "line", row + 1) for row, entry in enumerate(maps)]
        columns = Columns(self.fields, {}, None, points_only=False)
        for name, column in cells.items():
            columns.extend(name, column)
        self.add(Origin(file, lines, field_lines=field_lines), columns.values(), columns.faulty)


def _refuse_split_number(key: str, value: object, location: Location) -> None:
    """In {size: 1,250} YAML sees the value 1 and a key 250."""
    if value is None and key[:1].isdigit():
        cause = f"a comma has cut {quoted(key)} off the number before it"
        raise CapcodeError(cause, "Write numbers with no comma, as in 1250.5.", location)
