"""Cutting a sheet into blocks, each a header and its rows.

Every row that is not blank ends up in a block or in `loose`, and every cell of a block in a field
or in `spare`. Nothing is dropped here: the account weighs what is left over.
"""

import re
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain, pairwise, takewhile

from capcode import limits
from capcode.columns.bulk import BulkCells, BulkLines
from capcode.errors import CapcodeError, quoted
from capcode.files.cells import Cell, column_letters, filled, is_blank, is_figure
from capcode.files.sheets import Rows, Sheet
from capcode.inputs.recognition.headers import DEEPEST, Header, header_at, labels_of
from capcode.inputs.recognition.row_lengths import RowLengths
from capcode.inputs.recognition.rows import Row, has_digit, is_note, is_summary, time_columns
from capcode.inputs.recognition.vocabulary import Vocabulary

_NUMBERS = re.compile(r"(?:-?[0-9][^\n]*+\n)*+")
_CODE = re.compile(r"[\w-]*[0-9][\w-]*")
_SEARCHED = 5_000  # rows that may stand above the first header
_FIRST_ROWS = 100  # these stand for a column where looking at all would be slow
_TOP_ROWS = 10  # most headers are among these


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
    totals: set[int] = field(default_factory=set)
    """The lines that have turned out to be totals."""
    percent_columns: set[int] = field(default_factory=set)
    """The columns whose first values carry their own % sign."""

    def __post_init__(self) -> None:
        self.lengths = RowLengths(self.header)
        """The lengths of a CSV file's rows. In a workbook every cell has its own place."""

    @cached_property
    def positions(self) -> dict[str, int]:
        """The column of each field."""
        positions: dict[str, int] = {}
        for index, match in enumerate(self.header.matches):
            if match and (other := positions.setdefault(match.field, index)) != index:
                columns = f"columns {column_letters(other)} and {column_letters(index)}"
                if self.sheet.turned_at:
                    columns = f"rows {other + 1} and {index + 1}"
                remedy = "Delete or rename one of them."
                if (label := self.header.labels[index]) != self.header.labels[other]:
                    remedy = f"Delete one, or set it aside: --column {quoted(f'{label}=')}."
                location = self.sheet.locate(self.line, index)
                raise CapcodeError(f"{columns} both hold {match.field}", remedy, location)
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
    is_series: bool = False
    """A series has millions of rows, so only the start of a named spare column is kept."""
    loose: list[Row] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)
    taken: bool = False
    """Whether another reader has taken some of the loose rows."""
    _held: list[Row] = field(default_factory=list)
    """Lone names, which are titles if a header follows them, and otherwise records."""
    _starts: tuple[int, Header] | None = None
    _searched: int = 0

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
            # The last rows wait for the next batch, unless they cannot be the top of a header.
            wordy = takewhile(lambda row: not any(map(is_figure, row.cells)), listed[:-DEEPEST:-1])
            waiting = yield from self._sift(listed, len(listed) - len(list(wordy)))
        yield from self._sift(waiting, len(waiting))
        yield from self._finished(self._held)

    def _plain(self, rows: Rows) -> Batch | None:
        """Take all the rows at once, if a column of figures shows them to be records."""
        block = self.blocks[-1]
        columns = _columns_of(rows.cells)
        if not columns or len(columns) != block.header.width:
            return None
        declared = block.header.vocabulary.fields
        numeric = (columns[at] for n, at in block.positions.items() if declared[n].type != "text")
        if not any(map(_start_with_digits, numeric)):
            return None
        times = time_columns(block.header)[:1] if self.is_series else []
        if not all(_have_digits(columns[at]) for at in times):
            return None
        if self.sheet.has_row_lengths:
            block.lengths.add_whole_rows(rows.lines, columns[-1])
        return Batch(rows.lines, columns)

    def _sift(self, rows: list[Row], end: int) -> Generator[tuple[Block, Batch], None, list[Row]]:
        """Sort the rows before `end` into records, headers and loose rows, and return the rest."""
        kept: list[Row] = []
        index = 0
        while index < end:
            row, index = rows[index], index + 1
            if self._starts and row.line > self._starts[0]:
                self.blocks.append(Block(self.sheet, self._starts[1], max(self._starts[0], 1)))
                self._starts = None
            if self.blocks and not self._held and self._is_plain(row.cells):
                kept.append(row)
                continue
            if not any(row.cells) or not (cells := filled(row.cells)):
                continue
            if self._starts:
                self._loosen([row] if row.line < self._starts[0] else [])
            elif found := self._header(rows[index - 1 : index - 1 + DEEPEST]):
                yield from self._finished(kept)
                kept, index = [], index + found[1] - 1
                self._open(found[0], rows[index - 1].line)
            elif not self.blocks or self._is_loose(row.cells):
                self._loosen([row])
            elif len(cells) == 1 and self._may_be_title(cells[0]):
                self._held.append(row)
            else:
                kept += [*self._held, row]
                self._held = []
        yield from self._finished(kept)
        return rows[index:]

    def _is_plain(self, cells: Sequence[Cell]) -> bool:
        """Return whether a row's ID is a code, which no header or note has. Most rows' are."""
        block = self.blocks[-1]
        at = block.positions.get(next(iter(block.header.vocabulary.ids), ""), len(cells))
        return at < len(cells) and bool(_CODE.fullmatch(str(cells[at])))

    def _header(self, rows: Sequence[Row]) -> tuple[Header, int] | None:
        """Return the header that starts with the first row, and how many rows it takes."""
        top, *below = (row.cells for row in rows)
        if not self.vocabularies:
            return None
        if self.blocks:
            if self._has_figure(top) or not any(map(self._names_a_field, (top, *below[:1]))):
                return None
        elif (searched := self._searched) > _SEARCHED:
            return None
        else:
            self._searched = searched + 1
        if found := header_at([top, *below], self.vocabularies):
            return None if found[1] > 1 and self._runs_down_the_side(below) else found
        # A delimited file of one column can be nothing but a list.
        alone = Header.of(labels_of(top), self.vocabularies[0])
        bare = self.sheet.name is None and not self.blocks and not self.loose
        fits = len(filled(top)) == 1 and alone.fields and alone.vocabulary.heads(alone.fields)
        return (alone, 1) if bare and fits and len(below[0] if below else "") <= len(top) else None

    def _runs_down_the_side(self, rows: Sequence[Sequence[Cell]]) -> bool:
        """Return whether each row starts with the name of another field, as a form's rows do."""
        firsts = [str(cells[0]) for cells in map(filled, rows) if len(cells) > 1]
        named = (
            {match.field for match in map(v.match, firsts) if match} for v in self.vocabularies
        )
        return any(len(fields) > 1 for fields in named)

    def _names_a_field(self, cells: Sequence[Cell]) -> bool:
        return any(known.match(str(cell)) for known in self.vocabularies for cell in cells if cell)

    def _open(self, header: Header, line: int) -> None:
        self._loosen(self._held)
        self._held = []
        last = self.blocks[-1].header if self.blocks else None
        if not last or last.labels[: last.width] != header.labels[: header.width]:
            self.blocks.append(Block(self.sheet, header, line))

    def _has_figure(self, cells: Sequence[Cell]) -> bool:
        positions = self.blocks[-1].positions.values()
        return any(at < len(cells) and cells[at] and is_figure(cells[at]) for at in positions)

    def _is_loose(self, cells: Sequence[Cell]) -> bool:
        block = self.blocks[-1]
        if all(at >= len(cells) or is_blank(cells[at]) for at in block.positions.values()):
            return True
        return is_note(block.header, cells) or (self.is_series and is_summary(block.header, cells))

    def _may_be_title(self, cell: Cell) -> bool:
        is_name = isinstance(cell, str) and (" " in cell.strip() or not has_digit(cell))
        return is_name and len(self._held) < DEEPEST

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
            if not self.sheet.has_row_lengths:
                for at in beyond:
                    block.spare.setdefault(at, {})[line] = cells[at]
                continue
            block.lengths.add_row(line, cells)
            if beyond:
                block.overflowing[line] = beyond[0]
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
                if (is_start or not (self.is_series and spare)) and any(cells):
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


def _have_digits(cells: Sequence[Cell]) -> bool:
    spellings = cells.spellings() if isinstance(cells, BulkCells) else cells
    return _start_with_digits(cells) or all(map(has_digit, spellings))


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
