"""Signs that a row was not cut into the cells that its writer meant.

A pass depends on these tests, so each errs towards doubt. docs/reading.md states them for users.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from capcode.errors import counted, some
from capcode.files.cells import Cell, is_blank, is_figure
from capcode.files.contents import loose_cells
from capcode.files.sheets import SEPARATORS, Sheet
from capcode.inputs.accounting.cell_signs import reads_as
from capcode.inputs.accounting.file_signs import without_table_signs
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.recognition.blocks import Block, Splitter
from capcode.inputs.recognition.headers import Header
from capcode.inputs.recognition.row_lengths import RowLengths

_FEWEST_CELLS_OF_A_RECORD = 3
# A row that lacks more cells than this was ended early on purpose.
MOST_CELLS_LOST_BY_MISTAKE = 2
_LINE_BREAK = re.compile(r"\r\n|\r|\n")
_EVEN_OUT = "Give every row one cell for each column, even if it is empty."


class Misalignment(NamedTuple):
    lines: Sequence[int]
    column: int | None
    reason: str
    remedy: str
    doubtful: bool
    """Whether values may be lost or in the wrong column, which bars a pass."""


def uneven_rows(block: Block) -> Iterator[Misalignment]:
    """The rows of a CSV block that are shorter or longer than its header and its other rows."""
    lengths = block.lengths
    whole = [length for length in lengths.lines if length >= lengths.width]
    usual = len(block.header.labels)
    if whole and usual not in whole:  # the header or the rows end in a spare separator
        usual = max(whole, key=lengths.count)
    harmless: list[int] = []
    for length in sorted(lengths.lines.keys() - {usual}):
        doubtful: list[int] = []
        trimmed = _is_trimmed(lengths, length)
        for line in chain.from_iterable(lengths.lines[length]):
            if line in block.overflowing:
                continue
            if length > usual:  # its extra cell would have pushed an empty last one out
                moved = usual in lengths.last_column_blank
            elif length >= lengths.width:  # its last cell may be the others' spare separator
                moved = length in lengths.last_column_blank
            else:
                moved = _may_have_lost_a_cell(block, length, line, trimmed=trimmed)
            (doubtful if moved else harmless).append(line)
        if doubtful:
            reason = (
                f"{_rows_have(doubtful)} {counted(length, 'cell')} in place of {usual}, "
                "so values may stand in the wrong columns"
            )
            yield Misalignment(doubtful, None, reason, _EVEN_OUT, doubtful=True)
    if harmless:
        harmless.sort()
        reason = (
            f"{_rows_have(harmless)} fewer or more cells than the header; "
            "the cells that differ were taken to be empty ones at the end"
        )
        yield Misalignment(harmless, None, reason, _EVEN_OUT, doubtful=False)
    if block.overflowing:
        lines = list(block.overflowing)
        reason = f"{_rows_have(lines)} a value beyond the header, so cells may have shifted"
        remedy = "Give the column a header, or put quotes round text that holds the separator."
        yield Misalignment(lines, block.overflowing[lines[0]], reason, remedy, doubtful=True)


def short_published_rows(lines: Sequence[int]) -> Misalignment:
    reason = f"{_rows_have(lines)} too few cells, so values may stand in the wrong columns"
    return Misalignment(lines, None, reason, _EVEN_OUT, doubtful=True)


def _rows_have(lines: Sequence[int]) -> str:
    return f"row {lines[0]} has" if len(lines) == 1 else f"rows {some(lines, 10)} have"


def _is_trimmed(lengths: RowLengths, length: int) -> bool:
    """Whether the file's habit of leaving off empty last cells explains rows of this length."""
    if lengths.last_column_blank:
        return False
    if length == lengths.width - 1 and lengths.last_column_filled:
        return False  # one lost cell explains such a row just as well
    short, everything = len(lengths.last_cells), sum(map(lengths.count, lengths.lines))
    return short > 1 and 2 * short >= everything


def _may_have_lost_a_cell(block: Block, length: int, line: int, *, trimmed: bool) -> bool:
    lacking, last = range(length, block.header.width), block.lengths.last_cells[line]
    if len(lacking) > MOST_CELLS_LOST_BY_MISTAKE:
        return False
    if is_blank(last):  # so its writer does not leave off empty cells
        return True
    return not trimmed and any(_could_stand_in(block, column, last) for column in lacking)


def _could_stand_in(block: Block, column: int, cell: Cell) -> bool:
    match, vocabulary = block.header.matches[column], block.header.vocabulary
    if match is None:
        others = block.spare.get(column, {}).values()
        return any(is_figure(other) == is_figure(cell) for other in others)
    if match.field in vocabulary.free_text:
        return not is_figure(cell)
    return reads_as(vocabulary.fields[match.field], cell)


def swallowed_rows(sheet: Sheet, signs: RecordSigns) -> Iterator[Misalignment]:
    """Cells of several lines that hold other rows, as happens between two stray quotes."""
    for line, row in sheet.multiline_rows.items():
        for column, cell in enumerate(row):
            marks = [mark for mark in sheet.separator or SEPARATORS if mark in str(cell)]
            if any(_holds_rows(row, column, mark, signs) for mark in marks):
                reason = (
                    "this cell runs over several lines that look like rows, which were not read"
                )
                remedy = "Look for a stray quotation mark at its start and its end."
                yield Misalignment([line], column, reason, remedy, doubtful=True)


def _is_uncut_record(text: str, signs: RecordSigns) -> bool:
    if is_figure(text):
        return False
    for mark in SEPARATORS:
        cells = text.split(mark)
        starts_with_an_id = len(cells) > 1 and " " not in cells[0].strip()
        if starts_with_an_id and any(_mostly_suits(h, cells, least=2) for h in signs.headers):
            return True
    cells = loose_cells(text)
    return len(cells) >= _FEWEST_CELLS_OF_A_RECORD and signs.is_record(cells)


def uncut_rows(splitter: Splitter, signs: RecordSigns) -> Iterator[Misalignment]:
    """Rows that were taken for notes, and are records with another separator."""
    signs = replace(signs, vocabularies=without_table_signs(signs.vocabularies))
    for line, row in splitter.loose:
        for text in row:
            if isinstance(text, str) and _is_uncut_record(text, signs):
                reason = "this row was not read, and looks like a record with another separator"
                remedy = "Write it like the other rows, or delete it."
                yield Misalignment([line], None, reason, remedy, doubtful=True)
                break


def _holds_rows(row: Sequence[Cell], column: int, separator: str, signs: RecordSigns) -> bool:
    def is_row(cells: Sequence[Cell]) -> bool:
        fits = any(_mostly_suits(header, cells) for header in signs.headers)
        return fits or signs.is_record(cells)

    first, *later = (text.split(separator) for text in _LINE_BREAK.split(str(row[column])))
    if not later:
        return False
    if any(len(cells) > 1 and is_row(cells) for cells in later):
        return True
    # With the quotes early in their rows, most of the last row stands after the cell.
    return is_row([*row[:column], *first]) and is_row([*later[-1], *row[column + 1 :]])


def _mostly_suits(header: Header, cells: Sequence[Cell], least: int = 1) -> bool:
    """Whether most of the cells under numbers, dates and choices are such values."""
    vocabulary = header.vocabulary
    typed = {
        at: vocabulary.fields[match.field]
        for at, match in enumerate(header.matches)
        if match and match.field not in vocabulary.free_text
    }
    if not typed:
        return len(cells) == header.width
    given = [at for at in typed if at < len(cells) and not is_blank(cells[at])]
    suiting = sum(reads_as(typed[at], cells[at]) for at in given)
    return 2 * suiting > len(given) and suiting >= min(least, len(typed))
