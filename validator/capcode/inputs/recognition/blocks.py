"""Cutting a sheet into blocks, each a header and its rows.

Every row that is not blank ends up in a block or in `loose`, and every cell of a block in a field
or in `spare`. Nothing is dropped here: the account weighs what is left over.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

from capcode import limits
from capcode.columns.bulk import BulkCells, BulkLines
from capcode.errors import CapcodeError, nearest, quoted
from capcode.files.cells import Cell, column_letters, filled, is_blank, is_figure
from capcode.files.sheets import Rows, Sheet
from capcode.inputs.recognition.headers import Header, header_at, labels_of
from capcode.inputs.recognition.row_lengths import RowLengths
from capcode.inputs.recognition.vocabulary import Vocabulary

TOTAL = re.compile(r"(grand |sub-? ?)?totals?( \(?mwh?\)?)?:?|sum:?|average:?", re.I)
_TOTAL_WORDS = ("total", "sum", "average")
_NOTE = re.compile(
    r"[`=_-]{3,}|(notes?|sources?|nb|n\.b\.)([: ].*)?|[*#†]+( .*)?|[*#†]\w.* .*", re.I
)
_NUMBERS = re.compile(r"(?:-?[0-9][^\n]*+\n)*+")
_CODE = re.compile(r"[A-Za-z][\w-]*[0-9][\w-]*")
_SEARCHED = 5_000  # rows that may stand above the first header
_MOST_CELLS_IN_A_NOTE = 3
_FIRST_ROWS = 100  # these stand for a column where looking at all would be slow
_TOP_ROWS = 10  # most headers are among these


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]


@dataclass(frozen=True)
class Batch:
    lines: Sequence[int]
    columns: Sequence[Sequence[Cell]]
    """The cells of each column of the header."""


@dataclass(eq=False)
class Block:
    sheet: Sheet
    header: Header
    line: int
    lines: list[Sequence[int]] = field(default_factory=list)
    spare: dict[int, dict[int, Cell]] = field(default_factory=dict)
    """The cells of the columns that hold no field, by column and line."""
    overflowing: dict[int, int] = field(default_factory=dict)
    """The first surplus column of each row of text that has a value too many, by line."""
    percent_columns: set[int] = field(default_factory=set)
    """The columns whose first values carry their own % sign."""

    def __post_init__(self) -> None:
        self.lengths = RowLengths(self.header.width)
        """The lengths of a CSV file's rows. In a workbook every cell has its own place."""

    @cached_property
    def positions(self) -> dict[str, int]:
        """The column of each field."""
        positions: dict[str, int] = {}
        for index, match in enumerate(self.header.matches):
            if match and (other := positions.setdefault(match.field, index)) != index:
                columns = f"{column_letters(other)} and {column_letters(index)}"
                remedy = "Delete or rename one of them."
                if (label := self.header.labels[index]) != self.header.labels[other]:
                    remedy = f"Delete one, or set it aside: --column {quoted(f'{label}=')}."
                location = self.sheet.locate(self.line, index)
                raise CapcodeError(f"columns {columns} both hold {match.field}", remedy, location)
        return positions

    def unit(self, position: int) -> str:
        match = self.header.matches[position]
        return match.unit if match else ""

    def label(self, position: int) -> str:
        return self.header.labels[position] if position < len(self.header.labels) else ""


@dataclass
class Splitter:
    sheet: Sheet
    vocabularies: Sequence[Vocabulary]
    sampled: bool = False
    """Whether to keep only the start of a named spare column: a series has millions of rows."""
    loose: list[Row] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    taken: bool = False
    """Whether another reader has taken some of the loose rows."""
    _held: list[Row] = field(default_factory=list)
    """Rows with no figures: records if more data follows, titles if a header does."""
    _starts: tuple[int, Header] | None = None
    _searched: int = 0
    _apart: bool = False
    """Whether a blank row has come since the last record."""

    def assume(self, line: int, header: Header) -> None:
        """Take the rows after this line as standing under this header."""
        self._starts = line, header

    def batches(self) -> Iterator[tuple[Block, Batch]]:
        waiting: list[Row] = []
        for rows in _with_a_short_start(self.sheet.batches):
            if self.blocks and not (self._held or waiting) and (batch := self._plain(rows)):
                yield self._entered(batch)
                continue
            listed = [*waiting, *map(Row, rows.lines, rows.cells)]
            # The last row waits for the next batch, unless it cannot be the top of a header.
            waiting = [] if any(map(is_figure, listed[-1].cells)) else [listed.pop()]
            yield from self._sift(listed, waiting)
        yield from self._sift(waiting, [])
        if self._held:
            last = self.blocks[-1].lines[-1][-1] if self.blocks[-1].lines else self.blocks[-1].line
            apart = self._held[0].line > last + 1
            notes = [row for row in self._held if self._is_note(row.cells, apart=apart)]
            self._loosen(notes)
            yield from self._finished([row for row in self._held if row not in notes])
        self.loose.sort(key=lambda row: row.line)

    def _plain(self, rows: Rows) -> Batch | None:
        """Take all the rows at once, if a column of numbers and the first column show them
        as data.
        """
        block = self.blocks[-1]
        columns = _columns_of(rows.cells)
        if not columns or len(columns) != block.header.width:
            return None
        declared = block.header.vocabulary.fields
        numeric = (columns[at] for n, at in block.positions.items() if declared[n].type != "text")
        if not any(map(_start_with_digits, numeric)):
            return None
        first = columns[0]
        spellings = first.spellings() if isinstance(first, BulkCells) else map(str, set(first))
        joined = "\n".join(firsts := list(spellings)).lower()
        if (
            not all(map(str.strip, firsts))
            or not joined.isascii()
            or any(word in joined for word in _TOTAL_WORDS)
        ):
            return None
        if self.sheet.name is None:
            block.lengths.add_whole_rows(rows.lines, columns[-1])
        return Batch(rows.lines, columns)

    def _sift(self, rows: list[Row], after: list[Row]) -> Iterator[tuple[Block, Batch]]:
        """Sort rows one by one into records, headers and loose rows.

        `after` holds the next row, if it is waiting. It is emptied if that row ends a header.
        """
        kept: list[Row] = []
        taken = -1
        for index, (row, below) in enumerate(zip(rows, [*rows[1:], *after, None], strict=False)):
            if self._starts and row.line > self._starts[0]:
                self.blocks.append(Block(self.sheet, self._starts[1], max(self._starts[0], 1)))
                self._starts = None
            plain = self.blocks and not (self._held or self._apart) and index != taken
            if plain and self._is_plain(row.cells):
                kept.append(row)
                continue
            if index == taken or not any(row.cells) or not (cells := filled(row.cells)):
                self._apart |= index != taken
                continue
            if self._starts:
                self._loosen([row] if row.line < self._starts[0] else [])
            elif (
                self._apart
                and self.blocks
                and self._is_remark(row.cells, cells)
                and not self._header(row, below)
            ):
                self._loosen([row])
            elif self.blocks and self._has_figure(row.cells):
                if self._is_total(cells):
                    self._loosen([row])
                else:
                    kept += [*self._held, row]
                    self._held, self._apart = [], False
            elif found := self._header(row, below):
                yield from self._finished(kept)
                kept = []
                yield from self._open(found[0], below if below and found[1] == 2 else row)
                taken = index + found[1] - 1
                if taken == len(rows):
                    after.clear()
            elif self.blocks and self._may_be_record(row.cells, cells):
                self._held.append(row)
            else:
                self._loosen([row])
            if len(self._held) > _SEARCHED:
                kept += self._held[:-10]
                del self._held[:-10]
        yield from self._finished(kept)

    def _header(self, row: Row, below: Row | None) -> tuple[Header, int] | None:
        if not self.vocabularies:
            return None
        if self.blocks:
            names = sum(any(v.match(str(c)) for v in self.vocabularies) for c in row.cells if c)
            if not names and len(filled(row.cells)) < 2:
                return None
            if not names and not (below and self._names_a_field(below.cells)):
                return None
        elif (searched := self._searched) > _SEARCHED:
            return None
        else:
            self._searched = searched + 1
        if found := header_at(row.cells, below.cells if below else (), self.vocabularies):
            return found
        # A delimited file of one column can be nothing but a list.
        alone = Header.of(labels_of(row.cells), self.vocabularies[0])
        bare = self.sheet.name is None and not self.blocks and not self.loose
        fits = len(filled(row.cells)) == 1 and alone.fields and alone.vocabulary.heads(alone.fields)
        return (
            (alone, 1)
            if bare and fits and len(below.cells if below else "") <= len(row[1])
            else None
        )

    def _names_a_field(self, cells: Sequence[Cell]) -> bool:
        return not any(map(is_figure, cells)) and any(
            vocabulary.match(str(cell)) for vocabulary in self.vocabularies for cell in cells
        )

    def _open(self, header: Header, row: Row) -> Iterator[tuple[Block, Batch]]:
        titles = [held for held in self._held if self._is_title(held.cells)]
        self._loosen(titles)
        yield from self._finished([held for held in self._held if held not in titles])
        self._held, self._apart = [], False
        last = self.blocks[-1].header if self.blocks else None
        if not last or last.labels[: last.width] != header.labels[: header.width]:
            self.blocks.append(Block(self.sheet, header, row.line))

    def _is_plain(self, cells: Sequence[Cell]) -> bool:
        """A quick way to the same answer for most rows."""
        first = str(cells[0]).strip() if cells else ""
        if not first[:1].isalnum() or TOTAL.fullmatch(first):
            return False
        header = self.blocks[-1].header
        if _CODE.fullmatch(first) and header.matches[0] and not header.vocabulary.match(first):
            return len(cells) == 1 or not self._names_a_field(cells)
        for at in self.blocks[-1].positions.values():
            if at < len(cells) and str(cells[at])[:1].isdigit() and is_figure(cells[at]):
                return True
        return False

    def _has_figure(self, cells: Sequence[Cell]) -> bool:
        positions = self.blocks[-1].positions.values()
        return any(at < len(cells) and cells[at] and is_figure(cells[at]) for at in positions)

    def _may_be_record(self, row: Sequence[Cell], cells: list[Cell]) -> bool:
        positions = self.blocks[-1].positions.values()
        if all(at >= len(row) or is_blank(row[at]) for at in positions) or self._is_total(cells):
            return False
        if self.blocks[-1].header.width == 1 or len(cells) > _MOST_CELLS_IN_A_NOTE:
            return True
        return not _NOTE.fullmatch(labels_of(cells)[0])

    def _is_remark(self, row: Sequence[Cell], cells: list[Cell]) -> bool:
        """A signature or a numbered note: other words where a class belongs, and no figure."""
        block, worded = self.blocks[-1], False
        for name, at in block.positions.items():
            declared, text = (
                block.header.vocabulary.fields[name],
                str(row[at]) if at < len(row) else "",
            )
            if declared.choices and not declared.open and not is_blank(text):
                worded = not nearest(text, declared.spellings)
            elif (
                is_figure(text)
                if declared.type == "number"
                else re.fullmatch(r"\S*[A-Za-z]\S*[0-9]\S*", text)
            ):
                return False
        return worded and len(cells) > 1

    def _is_total(self, cells: list[Cell]) -> bool:
        named = TOTAL.fullmatch(str(cells[0])[:30].strip())
        return bool(named) and all(is_figure(cell) or not str(cell) for cell in cells[1:])

    def _is_title(self, row: Sequence[Cell]) -> bool:
        text, *others = labels_of(filled(row))
        return not others and (" " in text or not any(map(str.isdigit, text)))

    def _is_note(self, row: Sequence[Cell], *, apart: bool) -> bool:
        text, *others = labels_of(filled(row))
        if self.blocks[-1].header.width == 1 or len(others) > 1:
            return False
        if others:
            return text.endswith(":")
        return ": " in text or text.count(" ") >= (1 if apart else 3)

    def _loosen(self, rows: list[Row]) -> None:
        self.loose += rows
        limits.ROWS.enforce(len(self.loose), self.sheet.locate())

    def _finished(self, rows: list[Row]) -> Iterator[tuple[Block, Batch]]:
        if not rows:
            return
        block = self.blocks[-1]
        width = block.header.width
        for line, cells in rows:
            beyond = [at for at in range(width, len(cells)) if not is_blank(cells[at])]
            if self.sheet.name is not None:
                for at in beyond:
                    block.spare.setdefault(at, {})[line] = cells[at]
                continue
            block.lengths.add_row(line, cells)
            if len(cells) > width and (signs := beyond or _cut_numbers(block, cells)):
                block.overflowing[line] = signs[0]
        even = [row if len(row) == width else [*row, *[""] * width][:width] for _, row in rows]
        yield self._entered(Batch([row.line for row in rows], [*zip(*even, strict=True)]))

    def _entered(self, batch: Batch) -> tuple[Block, Batch]:
        block = self.blocks[-1]
        is_start = not block.lines or batch.lines[-1] <= _FIRST_ROWS
        block.lines.append(batch.lines)
        for at, cells in enumerate(batch.columns):
            if is_start and "%" in "".join(map(str, cells)):
                block.percent_columns.add(at)
            if block.header.matches[at] is None:
                spare = block.spare.setdefault(at, {})
                if (is_start or not (self.sampled and spare)) and any(cells):
                    pairs = zip(batch.lines, cells, strict=True)
                    spare.update(pair for pair in pairs if pair[1] and not is_blank(pair[1]))
        return block, batch


def _columns_of(rows: Sequence[Sequence[Cell]]) -> Sequence[Sequence[Cell]]:
    """Turn rows into columns, or into none if their lengths differ."""
    if isinstance(rows, BulkLines):
        return rows.columns()
    return list(zip(*rows, strict=True)) if len(set(map(len, rows))) == 1 else []


def _start_with_digits(cells: Sequence[Cell]) -> bool:
    if isinstance(cells, BulkCells):
        return cells.start_with_digits()
    return bool(_NUMBERS.fullmatch("\n".join(map(str, cells)) + "\n"))


def _cut_numbers(block: Block, cells: Sequence[Cell]) -> list[int]:
    """Find cut numbers: in a row with a cell too many, the 55 of 25,55 may be among the notes."""
    if len(cells) <= len(block.header.labels) or block.sheet.separator != ",":
        return []
    pairs = enumerate(zip(block.header.matches[1:], cells[1:], cells, strict=False), 1)
    return [
        at for at, (match, cell, left) in pairs if not match and f"{left}{cell}".isdigit() and cell
    ]


def lines_of(block: Block) -> Iterator[int]:
    return chain.from_iterable(block.lines)


def _with_a_short_start(batches: Iterable[Rows]) -> Iterator[Rows]:
    """The batch that holds the header is read row by row, so it had better be small."""
    for number, rows in enumerate(batches):
        if number == 0 and len(rows.lines) > 2 * _FIRST_ROWS:
            for start, end in pairwise((0, _TOP_ROWS, _FIRST_ROWS, len(rows.lines))):
                yield Rows(rows.lines[start:end], rows.cells[start:end])
        else:
            yield rows
