"""Records from the blocks of a sheet."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable, Mapping, MutableSequence, Sequence
from contextlib import suppress
from itertools import accumulate, chain
from typing import Any

from capcode import limits
from capcode.errors import quoted
from capcode.files.cells import column_letters, fold
from capcode.inputs.accounting.misaligned import Misalignment
from capcode.inputs.accounting.unknown_columns import Doubt
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.blocks import Batch, Block, Splitter
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.inputs.records.columns import Columns
from capcode.inputs.records.scans import Scan
from capcode.inputs.records.store import Origin, Records, Remark
from capcode.language.values import Gap, Value
from capcode.numeric.exact import Fraction

UNREAD = "unread-input"
_SUMMED = re.compile(r"(?im)\b(sub-?)?totals?\b|^all \w+s$")
_YEARS = range(1950, 2101)


class SheetRecords:
    """Reads a source's blocks into the records that each one's header is for."""

    def __init__(self, source: Source, targets: Mapping[Vocabulary, Records]) -> None:
        self.scan, self._targets = Scan(source, list(targets)), targets
        self._rows: dict[Block, tuple[int, Sequence[int]]] = {}
        self._starts = [records.size for records in targets.values()]
        for block, batches in self.scan.blocks():
            self._read(block, batches, targets[block.header.vocabulary])

    def settle(self, is_table: Callable[[Source], bool] = lambda source: False) -> None:
        values: dict[str, list[Value]] = {}
        if any(map(_leaves_something, self.scan.splitters)):
            for records, start in zip(self._targets.values(), self._starts, strict=True):
                for name, column in records.columns.items():
                    values.setdefault(name, []).extend(column[start:])
        for block, doubt in self.scan.settle(values, self._lacking, is_table):
            rows = self._by_line(block)
            mark_doubt(
                self._targets[block.header.vocabulary], doubt, map(rows.__getitem__, doubt.rows)
            )
        for block in self._rows:
            for found in self.scan.misaligned.get(block.sheet, ()):
                self._mark_misaligned(block, found)

    def _mark_misaligned(self, block: Block, found: Misalignment) -> None:
        records, (start, lines) = self._targets[block.header.vocabulary], self._rows[block]
        for line in found.lines:
            index = bisect_left(lines, line)
            if line in lines[index : index + 1]:
                records.misaligned.add(start + index)
                if line not in block.overflowing:  # such a row has failed already
                    message = f"Its row may not have been read as it was meant. {found.remedy}"
                    remark = Remark(UNREAD, "missing_input", message)
                    records.remarks.setdefault(start + index, []).append(remark)

    def _by_line(self, block: Block) -> dict[int, int]:
        start, lines = self._rows[block]
        return {line: row for row, line in enumerate(lines, start)}

    def _lacking(self, block: Block, name: str, lines: Collection[int]) -> list[int]:
        column, rows = self._targets[block.header.vocabulary].columns[name], self._by_line(block)
        return [line for line in lines if type(column[rows[line]]) is Gap]

    def _take_out_totals(
        self, block: Block, lines: Sequence[int], values: Mapping[str, MutableSequence[Value]]
    ) -> Sequence[int]:
        """A row called "Fleet total" is one only if its figures are the sums of those above it.

        This returns the lines that are left.
        """
        vocabulary = block.header.vocabulary
        names = values.get(vocabulary.ids[0], []) if vocabulary.ids else []
        if not _SUMMED.search("\n".join(_with_spaces(names))):
            return lines
        lines = list(lines)
        for row in [
            n for n, name in enumerate(names) if type(name) is str and _SUMMED.search(name)
        ][:100][::-1]:
            amounts = [
                c
                for name, c in values.items()
                if vocabulary.fields[name].unit and type(c[row]) is Fraction
            ]
            classed = any(
                vocabulary.fields[n].choices and type(c[row]) is str for n, c in values.items()
            )
            if amounts and not classed and all(_is_sum(column, names, row) for column in amounts):
                line = lines.pop(row)
                reason = f"{quoted(str(names[row]))} adds up, so was taken as a total"
                self.scan.source.log.set_aside(
                    "rows", block.sheet.locate(line), reason, level="warning"
                )
                for column in values.values():
                    del column[row]
                for cells in block.spare.values():
                    cells.pop(line, None)
        return lines

    def _read(self, block: Block, batches: Iterable[Batch], records: Records) -> None:
        sheet, positions = block.sheet, block.positions
        units = {name: block.unit(position) for name, position in positions.items()}
        columns = Columns(records.fields, units, sheet.separator, points_only=sheet.points_only)
        parts, count = list[Sequence[int]](), 0
        for batch in batches:
            parts.append(batch.lines)
            count += len(batch.lines)
            limits.ROWS.enforce(count, sheet.locate())
            for name, position in positions.items():
                columns.extend(name, batch.columns[position])
        start, values, lines = records.size, columns.values(), _joined(parts, count)
        if not block.overflowing:
            lines = self._take_out_totals(block, lines, values)
        self._rows[block] = start, lines
        headers = {name: block.label(position) for name, position in positions.items()}
        origin = Origin(
            sheet.file, lines, sheet.name, positions, headers=headers, header_line=block.line
        )
        records.add(origin, values, columns.faulty)
        for line, column in block.overflowing.items():
            row = bisect_left(lines, line)
            reason = (
                f"the row has a value in column {column_letters(column)}, beyond the header or "
                "the fields, so its cells may have shifted; give the column a header, or put "
                "quotes round text that holds the separator"
            )
            records.faults.setdefault(start + row, []).append(Gap("unreadable", reason))
        _query_years(block, values)


def _joined(parts: Sequence[Sequence[int]], count: int) -> Sequence[int]:
    """Join rising line numbers. If none is skipped, a range holds them in no memory."""
    if parts and len(whole := range(parts[0][0], parts[-1][-1] + 1)) == count:
        return whole
    return list(chain.from_iterable(parts))


def _leaves_something(splitter: Splitter) -> bool:
    spare = any(block.spare for block in splitter.blocks)
    return bool(spare or splitter.loose or splitter.sheet.multiline_rows)


def _with_spaces(names: Sequence[Any]) -> list[str]:
    with suppress(TypeError):  # some name is blank
        if " " not in "".join(names):
            return []
    return [name for name in names if type(name) is str and " " in name]


def _is_sum(column: Sequence[Value], names: Sequence[Value], row: int) -> bool:
    pairs = zip(column[:row], names, strict=False)
    above = [v for v, name in pairs if type(v) is Fraction and not _SUMMED.search(str(name))]
    sums = list(accumulate(reversed(above)))
    return column[row] in (sums[1:] or sums)


def mark_doubt(records: Records, doubt: Doubt, rows: Iterable[int]) -> None:
    label = quoted(doubt.unknown.label) if doubt.unknown.label else "a column with no header"
    meant = f"It may be {doubt.field}" if doubt.field else "A rule may need it"
    remark = Remark(UNREAD, "missing_input", f"Its value under {label} was not read. {meant}.")
    for row in rows:
        records.remarks.setdefault(row, []).append(remark)
        if doubt.field in records.columns and type(records.columns[doubt.field][row]) is Gap:
            # Unknown rather than blank, so that no group's figure is worked out without it.
            records.columns[doubt.field][row] = Gap("missing", remark.message)


def _query_years(block: Block, values: Mapping[str, Sequence[Value]]) -> None:
    """Query years in a column, since under a bare "Commissioned" 2021 is unlikely to be MW."""
    fields = block.header.vocabulary.fields
    for name, position in block.positions.items():
        label = block.label(position)
        dates = [
            n for n, f in fields.items() if f.type == "date" and fold(n).startswith(fold(label))
        ]
        if dates and fields[name].type == "number":
            numbers = [value for value in values[name] if type(value) is Fraction]
            if years := [n for n in numbers if n.denominator == 1 and int(n) in _YEARS]:
                message = (
                    f"column {quoted(label)} was read as {name}, but {years[0]} looks like a "
                    f"year; head it {name} or {dates[0]}"
                )
                block.sheet.log.warn(message, block.sheet.locate(block.line, position))
