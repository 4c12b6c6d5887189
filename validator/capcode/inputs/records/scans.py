"""One pass over a source's sheets, which ends by handing all that was not read to the account."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path

from capcode.errors import CapcodeError, Location, quoted, some
from capcode.files.cells import column_letters, filled, is_figure
from capcode.files.sheets import Rows, Sheet
from capcode.inputs.accounting.misaligned import (
    Misalignment,
    swallowed_rows,
    uncut_rows,
    uneven_rows,
)
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.accounting.unknown_columns import Doubt, UnknownColumn
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.blocks import Batch, Block, Splitter, lines_of
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Value

Lacking = Callable[[Block, str, Collection[int]], list[int]]


def _without_column(block: Block, name: str, lines: Collection[int]) -> list[int]:
    return [] if name in block.positions else list(lines)


@dataclass
class Scan:
    source: Source
    vocabularies: Sequence[Vocabulary]
    sampled: bool = False
    splitters: list[Splitter] = field(default_factory=list)
    misaligned: dict[Sheet, list[Misalignment]] = field(default_factory=dict)
    """The rows whose cells may not be as their writer meant. `settle` fills it in."""

    def __post_init__(self) -> None:
        account = self.source.log
        path = account.as_sent(self.source.path or Path(self.source.name))
        for sheet in self.source.sheets():
            if sheet.name is not None and account.choices.skips_sheet(path, sheet.name):
                account.skip(sheet.locate())
            else:  # with no vocabulary no row is a header, so a hidden sheet stays loose
                known = () if sheet.hidden else self.vocabularies
                self.splitters.append(Splitter(sheet, known, self.sampled))

    def blocks(self) -> Iterator[tuple[Block, Iterator[Batch]]]:
        for splitter in self.splitters:
            for block, pairs in groupby(splitter.batches(), lambda pair: pair[0]):
                yield block, (batch for _, batch in pairs)

    @property
    def has_header(self) -> bool:
        return any(splitter.blocks for splitter in self.splitters)

    def settle(
        self,
        values: Mapping[str, Sequence[Value]] | None = None,
        lacking: Lacking = _without_column,
        is_table: Callable[[Source], bool] = lambda source: False,
    ) -> list[tuple[Block, Doubt]]:
        """`values` are those that were read, by field."""
        account = self.source.log
        blocks = [block for splitter in self.splitters for block in splitter.blocks]
        distinct = {tuple(block.header.matches): block.header for block in blocks}
        whole = RecordSigns(self.vocabularies, list(distinct.values())[:20], values or {})
        for splitter in self.splitters:
            sheet, loose = splitter.sheet, splitter.loose
            self._weigh_alignment(splitter, whole)
            self._weigh_units_in_notes(splitter)
            if splitter.blocks or splitter.taken or sheet.name is None:
                top = splitter.blocks[0].line if splitter.blocks else 2
                account.weigh_rows(sheet, loose, whole, top)
            elif loose and is_table(self._alone(splitter)):
                account.set_aside(
                    "sheet", sheet.locate(), "not read as records: it is a table of factors"
                )
            else:
                account.weigh_sheet(sheet, loose, whole)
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
            _note_looks(block)
        account.answer_for(self.source)
        return doubts

    def _weigh_alignment(self, splitter: Splitter, signs: RecordSigns) -> None:
        sheet = splitter.sheet
        uneven = (found for block in splitter.blocks for found in uneven_rows(block))
        for found in (*swallowed_rows(sheet, signs), *uneven, *uncut_rows(splitter, signs)):
            self.source.log.weigh_misalignment(sheet, found)
            if found.doubtful:
                self.misaligned.setdefault(sheet, []).append(found)

    def _weigh_units_in_notes(self, splitter: Splitter) -> None:
        """A title speaks for the block below it, and a note at the foot for the last block."""
        tops = [block.line for block in splitter.blocks]
        if tops:
            for note in splitter.loose:
                block = splitter.blocks[min(bisect_left(tops, note.line), len(tops) - 1)]
                self.source.log.weigh_unit_in_note(block, note)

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


def _note_looks(block: Block) -> None:
    """Note hidden and struck-through rows, which are read although a viewer may not expect it."""
    sheet, looks = block.sheet, block.sheet.looks
    for marked, say, words in (
        (looks.hidden_rows, sheet.log.note, "hidden rows were read like any other"),
        (looks.struck_rows, sheet.log.warn, "struck-through rows were read like any other"),
        (looks.stale_rows, sheet.log.warn, _STALE),
    ):
        if lines := [line for line in lines_of(block) if line in marked] if marked else []:
            say(f"{words}: {some(lines, 20)}", sheet.locate(lines[0]))
    if columns := sorted(looks.hidden_columns.intersection(block.positions.values())):
        letters = some(map(column_letters, columns), 20)
        sheet.log.note(f"hidden columns were read like any other: {letters}", sheet.locate())


_STALE = "the workbook asks to be calculated again, so saved values may be out of date in rows"
