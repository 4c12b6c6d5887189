"""Records from the blocks of a sheet."""

from bisect import bisect_left
from collections.abc import (
    Callable,
    Collection,
    Iterable,
    Iterator,
    Mapping,
    MutableSequence,
    Sequence,
)
from itertools import chain
from typing import cast

from capcode import limits
from capcode.columns.bulk import BulkCells
from capcode.errors import quoted
from capcode.files.cells import column_letters, is_figure
from capcode.inputs.accounting.unknown_columns import Doubt
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.blocks import Batch, Block, Splitter
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.totals import Totals, are_all_codes, standing_out
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.inputs.records.columns import Columns
from capcode.inputs.records.scans import MAYBE_TOTAL, Query, Scan
from capcode.inputs.records.store import Origin, Records, Remark
from capcode.language.values import Gap, Value

UNREAD = "unread-input"


class SheetRecords:
    """Reads a source's blocks into the records that each one's header is for."""

    def __init__(self, source: Source, targets: Mapping[Vocabulary, Records]) -> None:
        self.scan, self._targets = Scan(source, list(targets)), targets
        self._rows: dict[Block, tuple[int, Sequence[int]]] = {}
        self._starts = [records.size for records in targets.values()]
        for block, batches in self.scan.blocks():
            self._read(block, batches, targets[block.header.vocabulary])

    def settle(
        self,
        is_table: Callable[[Source], bool] = lambda source: False,
        *,
        has_verdicts: bool = False,
    ) -> None:
        values: dict[str, list[Value]] = {}
        if any(map(_leaves_something, self.scan.splitters)):
            for records, start in zip(self._targets.values(), self._starts, strict=True):
                for name, column in records.columns.items():
                    values.setdefault(name, []).extend(column[start:])
        for block, doubt in self.scan.settle(
            values, self._lacking, is_table, has_verdicts=has_verdicts
        ):
            rows = self._by_line(block)
            mark_doubt(
                self._targets[block.header.vocabulary], doubt, map(rows.__getitem__, doubt.rows)
            )
        for block in self._rows:
            self._mark_rows(block)

    def _mark_rows(self, block: Block) -> None:
        """Hand each doubt about a row to its record."""
        misaligned, queries = self.scan.misaligned[block.sheet], self.scan.queries[block]
        records = self._targets[block.header.vocabulary]
        rows = self._by_line(block) if misaligned or queries else {}
        for line in misaligned.intersection(rows):
            records.misaligned.add(rows[line])
            if line not in block.overflowing:  # such a row has failed already
                message = "Its row may not have been cut into the cells that were meant."
                records.remark(rows[line], Remark(UNREAD, "missing_input", message))
        names = {at: name for name, at in block.positions.items()}
        for code, line, column, reason, remedy in queries:
            if line in rows:
                message = f"{reason[0].upper()}{reason[1:]}. {remedy}"
                name = None if column is None else names[column]
                records.remark(rows[line], Remark(code, "query", message, name, acceptable=True))

    def _by_line(self, block: Block) -> dict[int, int]:
        start, lines = self._rows[block]
        return {line: row for row, line in enumerate(lines, start)}

    def _lacking(self, block: Block, name: str, lines: Collection[int]) -> list[int]:
        if name not in block.positions:
            return list(lines)
        column, rows = self._targets[block.header.vocabulary].columns[name], self._by_line(block)
        return [line for line in lines if type(column[rows[line]]) is Gap]

    def _take_out_totals(
        self,
        block: Block,
        lines: Sequence[int],
        values: Mapping[str, MutableSequence[Value]],
        labels: Mapping[int, Sequence[str]],
    ) -> Sequence[int]:
        """Take the totals out of the values, query what may be one, and return the lines left."""
        account, totals = self.scan.source.log, []
        for row, reading in Totals(block.header.vocabulary, values).among(labels):
            line, name = lines[row], quoted(labels[row][0]) if labels[row] else "this row"
            at = block.sheet.locate(line)
            if reading == "either":
                reason = f"{name} may be a total of other rows, and was read as a record"
                remedy = "If it is a total, delete it."
                query = Query(MAYBE_TOTAL, line, None, reason, remedy)
                self.scan.queries.setdefault(block, []).append(query)
                continue
            totals.append(row)
            if reading == "total":
                account.set_aside("rows", at, f"{name} was taken as a total, and not read")
            else:
                reason = f"{name} looks like a total, and is not the sum of the rows above it"
                account.bar("rows", at, reason, "Look for a lost row, and correct it or delete it.")
        lines = list(lines) if totals else lines
        for row in reversed(totals):
            line = cast(list[int], lines).pop(row)
            block.totals.add(line)
            block.overflowing.pop(line, None)
            for column in values.values():
                del column[row]
            for cells in block.spare.values():
                cells.pop(line, None)
        return lines

    def _read(self, block: Block, batches: Iterable[Batch], records: Records) -> None:
        sheet, positions = block.sheet, block.positions
        units = {name: block.unit(position) for name, position in positions.items()}
        columns = Columns(records.fields, units, sheet.separator, points_only=sheet.points_only)
        parts, count, labels = list[Sequence[int]](), 0, dict[int, list[str]]()
        for batch in batches:
            labels.update(_possible_totals(block, batch, count))
            parts.append(batch.lines)
            count += len(batch.lines)
            limits.ROWS.enforce(count, sheet.locate())
            for name, position in positions.items():
                columns.extend(name, batch.columns[position])
        start, values, lines = records.size, columns.values(), _joined(parts, count)
        if labels:
            lines = self._take_out_totals(block, lines, values, labels)
        self._rows[block] = start, lines
        headers = {name: block.label(position) for name, position in positions.items()}
        origin = Origin(
            sheet.file,
            lines,
            sheet.name,
            positions,
            headers=headers,
            header_line=block.line,
            turned_at=sheet.turned_at,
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


def _joined(parts: Sequence[Sequence[int]], count: int) -> Sequence[int]:
    """Join rising line numbers. If none is skipped, a range holds them in no memory."""
    if parts and len(whole := range(parts[0][0], parts[-1][-1] + 1)) == count:
        return whole
    return list(chain.from_iterable(parts))


def _leaves_something(splitter: Splitter) -> bool:
    spare = any(block.spare for block in splitter.blocks)
    return bool(spare or splitter.loose or splitter.sheet.multiline_rows)


def _possible_totals(block: Block, batch: Batch, start: int) -> Iterator[tuple[int, list[str]]]:
    """Yield the number and the words of each row whose ID is not a plain code."""
    columns = (block.positions[n] for n in block.header.vocabulary.ids if n in block.positions)
    if (column := next(columns, None)) is None:
        return
    ids = batch.columns[column]
    if not are_all_codes(ids.spellings() if isinstance(ids, BulkCells) else list(map(str, ids))):
        fields = block.header.vocabulary.fields
        texts = {at for name, at in block.positions.items() if fields[name].type == "text"}
        names, others = list(map(str, ids)), [list(batch.columns[at]) for at in texts - {column}]
        # A total's label stands in place of its ID, or in one of the first columns.
        firsts = [list(cells) for cells in batch.columns[: max(column, 2)]]
        for row in standing_out(names, others):
            words = labels_of([names[row], *(cells[row] for cells in firsts)])
            yield start + row, [text for text in words if text and not is_figure(text)]


def mark_doubt(records: Records, doubt: Doubt, rows: Iterable[int]) -> None:
    label = quoted(doubt.unknown.label) if doubt.unknown.label else "a column with no header"
    name = doubt.fields[0] if len(doubt.fields) == 1 else ""
    meant = f"It may be {name}" if name else "A rule may need it"
    if doubt.withdraws:
        meant = "It says that the record is not meant"
    remark = Remark(UNREAD, "missing_input", f"Its value under {label} was not read. {meant}.")
    for row in rows:
        records.remark(row, remark)
        if name in records.columns and type(records.columns[name][row]) is Gap:
            # Unknown rather than blank, so that no group's figure is worked out without it.
            records.columns[name][row] = Gap("missing", remark.message)
