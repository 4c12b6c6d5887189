"""One pass over a source's sheets, which ends by handing all that was not read to the account."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, groupby
from pathlib import Path
from typing import NamedTuple

from capcode import limits
from capcode.errors import CapcodeError, Location, counted, quoted, some
from capcode.files.cells import Cell, column_letters, filled, is_figure
from capcode.files.sheets import SEPARATORS, Rows, Sheet
from capcode.inputs.accounting.account import Account
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.accounting.unknown_columns import Doubt, UnknownColumn
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.blocks import Batch, Block, Splitter, lines_of
from capcode.inputs.recognition.forms import form_among, turned
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.rows import is_sentence, says_not_meant
from capcode.inputs.recognition.totals import states_another_total
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Value

Lacking = Callable[[Block, str, Collection[int]], list[int]]
STRUCK, STALE, MAYBE_TOTAL = "struck-through", "stale-formula", "possible-total"
MERGED = "merged-amount"
_ROWS_OF_A_COVER = 100
_EVEN_OUT = "Give every row one cell for each column, even if it is empty."
_LOOKS = {
    STRUCK: (
        "this cell is struck through, so it may no longer be meant",
        "Delete the row or the value, or take the line off it.",
    ),
    STALE: (
        "the workbook asks to be calculated again, so this formula's value may be out of date",
        "Open the workbook in Excel, and save it.",
    ),
    MERGED: (
        "this amount is merged over several rows, so it may be their total or that of each",
        "Unmerge it, and give each row its own.",
    ),
}


class Query(NamedTuple):
    """A doubt about one row, which a person can answer."""

    code: str
    line: int
    column: int | None
    reason: str
    remedy: str


def _without_column(block: Block, name: str, lines: Collection[int]) -> list[int]:
    return [] if name in block.positions else list(lines)


@dataclass
class Scan:
    source: Source
    vocabularies: Sequence[Vocabulary]
    is_series: bool = False
    splitters: list[Splitter] = field(default_factory=list)
    misaligned: dict[Sheet, set[int]] = field(default_factory=dict)
    """The lines whose cells may not be as their writer meant. `settle` fills it in."""
    queries: dict[Block, list[Query]] = field(default_factory=dict)
    _forms: dict[Sheet, Sequence[Block]] = field(default_factory=dict)
    """The blocks of the form that a sheet holds, if it runs down the side."""

    def __post_init__(self) -> None:
        account = self.source.log
        path = account.as_sent(self.source.path or Path(self.source.name))
        for sheet in self.source.sheets():
            if sheet.name is not None and (
                choice := account.choices.skipping_sheet(path, sheet.name)
            ):
                account.skip(choice, sheet.locate())
            else:  # with no vocabulary no row is a header, so a hidden sheet stays loose
                known = () if sheet.hidden else self.vocabularies
                self.splitters.append(Splitter(sheet, known, self.is_series))

    def blocks(self) -> Iterator[tuple[Block, Iterator[Batch]]]:
        for splitter in chain(self.splitters, self._turn_forms()):
            for block, pairs in groupby(splitter.batches(), lambda pair: pair[0]):
                yield block, (batch for _, batch in pairs)

    def _turn_forms(self) -> Iterator[Splitter]:
        """Read forms that run down the side, if no sheet has turned out to have a header."""
        if self.has_header or not any(vocabulary.ids for vocabulary in self.vocabularies):
            return
        for splitter in list(self.splitters):
            sheet = splitter.sheet
            if form := form_among(splitter.loose, splitter.vocabularies):
                splitter.loose = [row for row in splitter.loose if row not in form]
                splitter.taken = True
                self.splitters.append(Splitter(turned(sheet, form), self.vocabularies))
                self._forms[sheet] = self.splitters[-1].blocks
                widest = max(len(row.cells) for row in form)
                uneven = [
                    r.line for r in form if len(filled(r.cells)) > 1 and len(r.cells) < widest
                ]
                if uneven and sheet.has_row_lengths:
                    bar_uneven_rows(self.source.log, sheet, uneven, "too few cells")
                yield self.splitters[-1]

    @property
    def has_header(self) -> bool:
        return any(splitter.blocks for splitter in self.splitters)

    def settle(
        self,
        values: Mapping[str, Sequence[Value]] | None = None,
        lacking: Lacking = _without_column,
        is_table: Callable[[Source], bool] = lambda source: False,
        *,
        has_verdicts: bool = False,
    ) -> list[tuple[Block, Doubt]]:
        """Enter what was not read, and return the doubts about unknown columns.

        `values` are those that were read, by field. Queries go to the account too, unless the
        records have verdicts of their own to carry them.
        """
        account = self.source.log
        blocks = [block for splitter in self.splitters for block in splitter.blocks]
        distinct = {tuple(block.header.matches): block.header for block in blocks}
        whole = RecordSigns(self.vocabularies, list(distinct.values())[:20], values or {})
        for splitter in self.splitters:
            sheet, loose = splitter.sheet, splitter.loose
            self._weigh_alignment(splitter, whole)
            self._weigh_units_in_notes(splitter)
            self._weigh_name(splitter)
            if len(blocks) == 1 and splitter.blocks:
                self._weigh_totals_in_notes(splitter, values or {})
            if splitter.blocks or splitter.taken or sheet.name is None:
                top = splitter.blocks[0].line if splitter.blocks else 2
                account.weigh_rows(sheet, loose, whole, top)
            elif loose and is_table(self._alone(splitter)):
                account.set_aside(
                    "sheet", sheet.locate(), "not read as records: it is a table of factors"
                )
            else:
                account.weigh_sheet(sheet, loose, whole)
                self._weigh_units_on_cover(splitter, blocks)
        doubts = []
        for block in blocks:
            unknowns = [
                UnknownColumn(block.label(at), block.sheet.locate(block.line, at), cells)
                for at, cells in sorted(block.spare.items())
            ]
            found = account.weigh_unknown_columns(
                "column",
                unknowns,
                replace(whole, headers=[block.header]),
                block.header.vocabulary,
                lambda name, lines, block=block: lacking(block, name, lines),  # type: ignore[misc]
            )
            doubts += [(block, doubt) for doubt in found]
            for column in block.spare:
                account.weigh_column_of_units(block, column)
            sheet, labels = block.sheet, map(block.label, block.positions.values())
            account.columns_read.update((sheet.file, sheet.name, label) for label in labels)
            _note_hidden(block)
            self.queries.setdefault(block, []).extend(_queries_of_looks(block))
            for query in () if has_verdicts else self.queries[block]:
                at = block.sheet.locate(query.line, query.column)
                account.query(query.code, query.reason, at, query.remedy)
        account.answer_for(self.source)
        return doubts

    def _weigh_alignment(self, splitter: Splitter, signs: RecordSigns) -> None:
        account, sheet = self.source.log, splitter.sheet
        misaligned = self.misaligned.setdefault(sheet, set())
        for block in splitter.blocks:
            for length, lines in block.lengths.uneven(block.totals):
                cells = f"{counted(length, 'cell')} in place of {len(block.header.labels)}"
                bar_uneven_rows(account, sheet, lines, cells)
                misaligned.update(lines)
            if beyond := [line for line in block.overflowing if line not in misaligned]:
                bar_uneven_rows(account, sheet, beyond, "a value beyond the header")
                misaligned.update(beyond)
        for line, row in sheet.multiline_rows.items():
            for column, cell in enumerate(row):
                if _holds_rows(cell, sheet.separator or SEPARATORS, signs):
                    reason = "this cell runs over several lines that look like rows"
                    remedy = "Look for a stray quotation mark at its start and its end."
                    account.bar("rows", sheet.locate(line, column), reason, remedy)
                    misaligned.add(line)

    def _weigh_units_in_notes(self, splitter: Splitter) -> None:
        """A title speaks for the block below it, and a note at the foot for the last block."""
        blocks = self._forms.get(splitter.sheet, splitter.blocks)
        tops = [block.line for block in blocks]
        for block in blocks if splitter.sheet.name else ():
            name = splitter.sheet.name or ""
            self.source.log.weigh_unit_in_note(block, [name], splitter.sheet.locate(), is_far=True)
        for note in splitter.loose if blocks else ():
            block = blocks[min(bisect_left(tops, note.line), len(tops) - 1)]
            self.source.log.weigh_unit_in_note(block, note.cells, splitter.sheet.locate(note.line))

    def _weigh_name(self, splitter: Splitter) -> None:
        sheet = splitter.sheet
        if splitter.blocks and sheet.name and says_not_meant(sheet.name):
            reason = "the name of this sheet says that it is not meant, and it was read"
            remedy = "Delete it, rename it, or set it aside with --skip."
            self.source.log.bar("sheet", sheet.locate(), reason, remedy)

    def _weigh_totals_in_notes(
        self, splitter: Splitter, values: Mapping[str, Sequence[Value]]
    ) -> None:
        for line, cells in splitter.loose:
            if states_another_total(cells, splitter.blocks[0].header.vocabulary, values):
                reason = "this row states a total, and no column adds up to it"
                remedy = "Look for a lost row, and correct the total or delete it."
                self.source.log.bar("rows", splitter.sheet.locate(line), reason, remedy)

    def _weigh_units_on_cover(self, splitter: Splitter, blocks: Sequence[Block]) -> None:
        """A sentence on a sheet with no records may speak for the whole workbook."""
        for line, cells in () if splitter.sheet.hidden else splitter.loose[:_ROWS_OF_A_COVER]:
            texts = labels_of(filled(cells))
            if len(texts) <= 2 and is_sentence(" ".join(texts)) and not any(map(is_figure, texts)):
                for block in blocks:
                    at = splitter.sheet.locate(line)
                    self.source.log.weigh_unit_in_note(block, texts, at, is_far=True)

    def refusal(self, cause: str, needs: str, more: str = "") -> CapcodeError:
        """Build the error for a source with no header, saying what it has and what it needs."""
        sheet, line, labels = self._likeliest_header()
        found = f"The columns found are {some(map(quoted, labels), 12)}. " if labels else ""
        hidden = [s.sheet.name for s in self.splitters if s.sheet.hidden and s.loose]
        remedy = f"{found}It needs {needs}. Rename them, keeping any unit, "
        remedy += "or name them with --column HEADER=FIELD."
        if hidden:
            remedy += f" Hidden sheets are not read: {some(hidden)}."
        remedy += more
        return CapcodeError(
            cause, remedy, sheet.locate(line) if sheet else Location(self.source.name)
        )

    def _likeliest_header(self) -> tuple[Sheet | None, int, list[str]]:
        options = (
            (splitter.sheet, row.line, labels_of(filled(row.cells)))
            for splitter in self.splitters
            for row in splitter.loose[:50]
        )
        nothing: tuple[Sheet | None, int, list[str]] = (None, 1, [])
        return max(options, key=lambda o: sum(not is_figure(t) for t in o[2]), default=nothing)

    def _alone(self, splitter: Splitter) -> Source:
        rows = Rows([row.line for row in splitter.loose], [row.cells for row in splitter.loose])
        sheet = replace(splitter.sheet, batches=iter([rows]), hidden=False)
        return replace(self.source, sheets=lambda: [sheet])


def bar_uneven_rows(account: Account, sheet: Sheet, lines: Sequence[int], cells: str) -> None:
    rows = f"row {lines[0]} has" if len(lines) == 1 else f"rows {some(lines, 10)} have"
    reason = f"{rows} {cells}, so values may stand in the wrong columns"
    account.bar("rows", sheet.locate(lines[0]), reason, _EVEN_OUT)


def _holds_rows(cell: Cell, separators: str, signs: RecordSigns) -> bool:
    """Return whether a cell has swallowed the rows between two stray quotation marks."""
    lines = str(cell).splitlines()
    narrowest = min((header.width for header in signs.headers), default=limits.COLUMNS.most)
    for mark in separators if len(lines) > 1 else ():
        rows = [line.split(mark) for line in lines]
        has_figure = any(is_figure(part) for row in rows for part in row)
        is_a_row_long = str(cell).count(mark) - str(cell).count(f"{mark} ") >= narrowest - 1
        if (has_figure and is_a_row_long) or any(map(signs.is_record, rows[1:])):
            return True
    return False


def _note_hidden(block: Block) -> None:
    """Note hidden rows and columns, which are read although a viewer may not expect it."""
    sheet, looks = block.sheet, block.sheet.looks
    if looks.hidden_rows and (lines := sorted(looks.hidden_rows.intersection(lines_of(block)))):
        said = f"hidden rows were read like any other: {some(lines, 20)}"
        sheet.log.note(said, sheet.locate(lines[0]))
    if columns := sorted(looks.hidden_columns.intersection(block.positions.values())):
        letters = some(map(column_letters, columns), 20)
        sheet.log.note(f"hidden columns were read like any other: {letters}", sheet.locate())


def _queries_of_looks(block: Block) -> Iterator[Query]:
    looks, vocabulary = block.sheet.looks, block.header.vocabulary
    read = set(block.positions.values())
    # A table has no IDs, and its sizes are often merged.
    fields = {at: vocabulary.fields[n] for n, at in block.positions.items() if vocabulary.ids}
    amounts = {at for at, declared in fields.items() if declared.adds_up and not declared.shared_by}
    for code, cells, columns in (
        (STRUCK, looks.struck, read),
        (STALE, looks.stale, read),
        (MERGED, looks.merged, amounts),
    ):
        for line in lines_of(block) if cells else ():
            if found := columns.intersection(cells.get(line, ())):
                yield Query(code, line, min(found), *_LOOKS[code])
