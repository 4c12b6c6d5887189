"""Long time series as arrays. Cells mean what they mean in any other file."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, tzinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

from capcode import limits
from capcode.columns.splitting import Cells
from capcode.errors import CapcodeError, Location
from capcode.files.cells import Cell, Unreadable, column_letters, filled
from capcode.files.dates import order_shown_by, read_moment
from capcode.files.numbers import Marks, read_number
from capcode.files.sheets import Sheet
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.blocks import Batch, Block
from capcode.inputs.recognition.headers import Header, labels_of
from capcode.inputs.recognition.vocabulary import Match, Vocabulary
from capcode.inputs.records.scans import Scan
from capcode.language.units import scale
from capcode.numeric.exact import Fraction
from capcode.numeric.outages import Floats
from capcode.rulebook.fields import Field, Style
from capcode.studies.series.layouts import laid_out

Progress = Callable[[str, int, int | None], None]
"""A callback that is told what is being done, how much is done, and the total if it is known."""

Integers = NDArray[np.signedinteger[Any]]
MINUTES_A_DAY = 1440

TIME_FIELDS = {
    "timestamp": Field(type="date", aliases=["datetime", "date time", "start time", "time"]),
    "settlement_date": Field(type="date", aliases=["date"]),
    "settlement_period": Field(aliases=["sp", "period"]),
}
_LIKE_A_TIME = re.compile(r"[0-9]:[0-9]{2}|[0-9]{1,4}[-/.]\w{1,9}[-/.][0-9]{2}")
_IN_UTC = re.compile(r"(?i)(?<![a-z])(utc|gmt)(?![a-z]| ?[+-])")
_OTHER_QUANTITY = re.compile(r"(?i)wind|solar|gen|forecast|price|co2")


class _Codes(dict[Cell, int]):
    def __missing__(self, cell: Cell) -> int:
        self[cell] = code = len(self)
        return code


@dataclass(eq=False)
class Series:
    """One sheet's columns: numbers as floats, with NaN for a blank; others as codes."""

    sheet: Sheet
    account: Account
    positions: Mapping[str, int]
    lines: NDArray[np.int32]
    arrays: dict[str, NDArray[Any]]
    spellings: dict[str, list[Cell]] = field(default_factory=dict)
    headers: Mapping[str, str] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.positions

    def locate(self, row: int | np.integer[Any], name: str | None = None) -> Location:
        return self.sheet.locate(int(self.lines[row]), self.positions.get(name or ""))

    def leave_out(self, reason: str, location: Location) -> None:
        self.account.set_aside("rows", location, reason, level="warning")

    def first_with(self, name: str, code: int) -> Location:
        return self.locate(np.argmax(self.arrays[name] == code), name)

    def minutes(self, name: str) -> Integers:
        """Dates and times as minutes, counted so that day `d` starts at `d.toordinal() * 1440`."""
        minutes: Integers = self.minutes_by_code(name)[self.arrays[name]]
        return minutes

    def minutes_by_code(self, name: str) -> Integers:
        order = order_shown_by(self.spellings[name])
        found = []
        for code, cell in enumerate(self.spellings[name]):
            try:
                found.append(_minutes(read_moment(cell, order)))
            except Unreadable as error:
                raise error.as_error(name, self.first_with(name, code)) from None
        return np.array(found, np.int64)

    def offsets(self, name: str, zone: tzinfo | None) -> Floats:
        """Minutes from UTC to each row's local time, in any `zone`. NaN if it has no offset."""
        order, found = order_shown_by(self.spellings[name]), []
        headed = UTC if _IN_UTC.search(self.headers.get(name, "")) else None
        for cell in self.spellings[name]:
            moment = read_moment(cell, order, offset=True)
            moment = moment.replace(tzinfo=moment.tzinfo or headed)
            offset = (moment.astimezone(zone) if zone and moment.tzinfo else moment).utcoffset()
            found.append(np.nan if offset is None else offset.total_seconds() // 60)
        offsets: Floats = np.array(found)[self.arrays[name]]
        return offsets

    def filled_in(self, name: str) -> Floats:
        if (blank := np.isnan(self.arrays[name])).any():
            raise CapcodeError(f"{name} is blank", "Fill it in.", self.locate(blank.argmax(), name))
        return self.arrays[name]


def _minutes(moment: datetime) -> int:
    clock = moment.hour * 60 + moment.minute + round(moment.second / 60)
    return moment.toordinal() * MINUTES_A_DAY + clock


def read_series(
    source: Source,
    fields: Mapping[str, Field],
    values: Sequence[str],
    progress: Progress | None = None,
    *,
    guess: bool = False,
) -> list[Series]:
    """`values` are the fields of which a sheet must have one.

    With `guess`, a file with no header, or with one column beside its times, is taken to hold
    the first of them.
    """
    vocabulary = source.log.vocabulary(fields, needed=[values], published=True)
    scan = Scan(laid_out(source), [vocabulary], is_series=True)
    samples = {id(splitter.sheet): splitter.sheet.peek().cells[-1:] for splitter in scan.splitters}
    if guess:
        for splitter in scan.splitters:
            if not splitter.sheet.hidden and (
                guessed := _guess(splitter.sheet, vocabulary, values[0])
            ):
                splitter.assume(*guessed)
    found = [_read(block, batches, source.log, progress) for block, batches in scan.blocks()]
    if not scan.has_header:
        needs = f"times, and one of {', '.join(values)}"
        raise scan.refusal("no column of readings was found", needs)
    if not found:
        raise CapcodeError(
            "there are no readings", "Add rows under the header.", Location(source.name)
        )
    for series in found:
        if not TIME_FIELDS.keys() & series.positions:
            for at, cell in (pair for row in samples[id(series.sheet)] for pair in enumerate(row)):
                if at not in series.positions.values() and _LIKE_A_TIME.search(str(cell)):
                    cause = (
                        f"column {column_letters(at)} looks like times, and its header is not known"
                    )
                    remedy = "Call it timestamp, or give --column HEADER=timestamp."
                    raise CapcodeError(cause, remedy, series.sheet.locate(int(series.lines[0]), at))
    scan.settle()
    return found


def _guess(sheet: Sheet, names: Vocabulary, value: str) -> tuple[int, Header] | None:
    """A header for a sheet that does not name its readings, and the line that they come after."""
    first = sheet.peek()
    rows = list(zip(first.lines[:50], first.cells, strict=False))
    headers = [(line, Header.of(labels_of(row), names)) for line, row in rows]
    # A row such as "01-Jan-2019 00:00,SYSTEM_DEMAND,3692" names a field, and is data.
    headers = [(n, h) for n, h in headers if not any(_looks_like(t, value) for t in h.labels)]
    line, header = max(headers, key=lambda pair: len(pair[1].fields), default=(0, None))
    if header and header.fields:
        if header.fields & set(names.needed[0]) - {value}:
            return None
        if value in header.fields:
            return (line, header) if len(header.fields) == 1 else None
        others = [
            at
            for at, label in enumerate(header.labels)
            if label and not header.matches[at] and not names.is_set_aside(label)
        ]
        if len(others) != 1 or _OTHER_QUANTITY.search(header.labels[others[0]]):
            return None
        label = header.labels[others[0]]
        match = names.as_field(label, value)
        if match.unit and scale(match.unit, names.fields[value].unit) is None:
            return None
        matches = list(header.matches)
        matches[others[0]] = match
        sheet.log.note(f"column {label} was read as {value}", sheet.locate(line))
        return line, Header(header.labels, matches, names)
    for index, (line, row) in enumerate(rows[:20]):
        kinds = [_looks_like(cell, value) for cell in row]
        if "timestamp" in kinds and any(_OTHER_QUANTITY.search(str(cell)) for cell in row):
            return None
        if kinds.count(value) == 1 and ("timestamp" in kinds or len(filled(row)) == 1):
            if index and len(filled(rows[index - 1][1])) == len(filled(row)):
                return None  # it has a header, and the header does not say what the column is
            labels = [
                kind or (f"column {column_letters(at)}" if text else "")
                for at, (kind, text) in enumerate(zip(kinds, labels_of(row), strict=True))
            ]
            sheet.log.note(f"with no header, the numbers were read as {value}", sheet.locate())
            return line - 1, Header(labels, [Match(k) if k else None for k in kinds], names)
    return None


def _looks_like(cell: Cell, value: str) -> str:
    for kind, read in ((value, read_number), ("timestamp", lambda c: read_moment(c, "day first"))):
        try:
            read(cell)
            return kind
        except Unreadable:
            continue
    return ""


def _read(
    block: Block, batches: Iterable[Batch], account: Account, progress: Progress | None
) -> Series:
    sheet, positions, fields = block.sheet, block.positions, block.header.vocabulary.fields
    numeric = [name for name in positions if fields[name].type == "number"]
    # Where any row may settle what 1,250 means, numbers too wait as codes until all are read.
    coded = [name for name in positions if name not in numeric or not sheet.points_only]
    codes = {name: _Codes() for name in coded}
    # Bytes grow in place, where a list of arrays would need twice the memory to be joined.
    parts = {name: bytearray() for name in positions}
    lines, rows = bytearray(), 0
    for batch in batches:
        if block.overflowing:
            line, column = next(iter(block.overflowing.items()))
            remedy = "Give the column a header, or put quotes round text that holds the separator."
            location = sheet.locate(line, column)
            raise CapcodeError("the row has a value beyond the header", remedy, location)
        for name, position in positions.items():
            cells = batch.columns[position]
            if name in codes:
                parts[name] += _coded(cells, codes[name]).data
                continue
            try:
                parts[name] += _numbers(cells, fields[name], Style(unit=block.unit(position))).data
            except _BadCell as bad:
                location = sheet.locate(batch.lines[bad.index], position)
                raise bad.error.as_error(name, location) from None
        lines += _as_array(batch.lines).data
        rows += len(batch.lines)
        limits.SERIES_ROWS.enforce(rows, sheet.locate())
        if progress:
            progress(f"Reading {sheet.file}", rows, None)
    arrays = {n: np.frombuffer(parts[n], np.int32 if n in codes else float) for n in positions}
    spellings = {name: list(cells) for name, cells in codes.items()}
    headers = {name: block.label(position) for name, position in positions.items()}
    numbered = np.frombuffer(lines, np.int32)
    series = Series(sheet, account, positions, numbered, arrays, spellings, headers)
    _decode_numbers(series, block, [name for name in numeric if name in codes])
    return series


def _coded(cells: Sequence[Cell], codes: _Codes) -> NDArray[np.int32]:
    """Units and days come in long runs, and in a large file each run is looked up once."""
    texts, lengths = cells.runs() if isinstance(cells, Cells) else (cells, 1)
    return np.fromiter(map(codes.__getitem__, texts), np.int32, len(texts)).repeat(lengths)


def _as_array(lines: Sequence[int]) -> NDArray[np.int32]:
    if isinstance(lines, range):
        return np.arange(lines.start, lines.stop, dtype=np.int32)
    return np.array(lines, np.int32)


def _decode_numbers(series: Series, block: Block, names: Sequence[str]) -> None:
    cells = (cell for name in names for cell in series.spellings[name])
    marks = Marks.shown_by(cells, series.sheet.separator)
    for name in names:
        style = Style(marks, unit=block.unit(series.positions[name]))
        try:
            numbers = _numbers(series.spellings[name], block.header.vocabulary.fields[name], style)
        except _BadCell as bad:
            raise bad.error.as_error(name, series.first_with(name, bad.index)) from None
        series.arrays[name] = numbers[series.arrays[name]]
        del series.spellings[name]


@dataclass
class _BadCell(Exception):
    index: int
    error: Unreadable


_NOT_PLAIN = re.compile(r"[^0-9.\n-]")


def _numbers(cells: Sequence[Any], field: Field, style: Style) -> Floats:
    if style.marks.decimal == "." and not style.unit:
        if isinstance(cells, Cells) and (floats := cells.floats()) is not None:
            return floats
        try:
            if not _NOT_PLAIN.search("\n".join(cells)):
                texts = [cell or "nan" for cell in cells] if "" in cells else cells
                plain = np.fromiter(map(float, texts), float, len(cells))
                if not (np.abs(plain) > 10.0**limits.DIGITS.most).any():
                    return plain
        except (TypeError, ValueError):
            pass  # the careful reading below says what is wrong
    read: dict[Cell, float] = {}
    for cell in dict.fromkeys(cells):
        try:
            value = field.read(cell, style)
        except Unreadable as error:
            raise _BadCell(cells.index(cell), error) from None
        read[cell] = float(value) if isinstance(value, Fraction) else np.nan
    return np.fromiter(map(read.__getitem__, cells), float, len(cells))
