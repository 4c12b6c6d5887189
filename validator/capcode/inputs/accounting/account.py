"""The account of what was read: the one place that decides what bars a pass.

Readers drop nothing. They hand over each file, sheet, row, column and key that they did not use,
and the account weighs it. An input that no reader answered for bars a pass by default. The account
is closed once, before a result is made, and takes no entry after that.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path, PurePath
from typing import Any, Literal, Protocol

from capcode.errors import CapcodeError, Location, Notice, counted, quoted, some, whole_quoted
from capcode.files.cells import Cell, filled, fold
from capcode.files.paths.clutter import is_clutter
from capcode.files.paths.round_folders import RoundFolders
from capcode.files.reading import SHEET_SUFFIXES, TREE_SUFFIXES, Log
from capcode.files.sheets import Sheet
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.accounting.file_signs import sign_in_file
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.accounting.units_in_notes import unit_against_header, unit_in_spare_column
from capcode.inputs.accounting.unknown_columns import (
    Doubt,
    Lacking,
    UnknownColumn,
    doubt_about,
)
from capcode.inputs.accounting.unread import HELD_BACK, Level, Unread, What
from capcode.inputs.recognition.blocks import Block
from capcode.inputs.recognition.choices import Choice, Choices, unused_option
from capcode.inputs.recognition.headers import labels_of
from capcode.inputs.recognition.rows import Row
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.fields import Field

_REMARKS = re.compile(r"(?i)\b(note|comment|remark)s?\b")
_INPUT_SUFFIXES = (*SHEET_SUFFIXES, *TREE_SUFFIXES)
_ROWS_LISTED = 3  # a longer run of titles or notes is entered as one
_RECENT = 1_000  # entries among which a repeat is looked for


class Answer(Protocol):
    """A waiver, as the account needs it."""

    @property
    def rule(self) -> str: ...

    @property
    def record(self) -> str: ...


@dataclass
class Account(Log):
    choices: Choices = field(default_factory=Choices)
    unread: list[Unread] = field(default_factory=list)
    vocabularies: list[Vocabulary] = field(default_factory=list)
    folders: RoundFolders | None = None
    """The folders of a round, or None if the input is not a round."""
    skipped: list[tuple[Location, Path | None]] = field(default_factory=list)
    """What `--skip` set aside, with its path unless it is a sheet."""
    waivers: Sequence[Answer] = ()
    """Those that have not expired."""
    waived: list[Answer] = field(default_factory=list)
    columns_read: set[tuple[str, str | None, str]] = field(default_factory=set)
    """The file, sheet and header of each column that some reader has used."""
    _owed: dict[object, Location] = field(default_factory=dict)
    _unopened: dict[Path, CapcodeError | None] = field(default_factory=dict)

    _closed: bool = False

    @property
    def blocking(self) -> list[Unread]:
        """The entries so far that bar a pass."""
        return [entry for entry in self.unread if entry.blocks]

    def as_sent(self, path: Path) -> Path:
        """The path under the names that its sender gave it, which an archive may have changed."""
        return self.folders.as_sent(path) if self.folders else path

    def pass_over_lock(self, path: Path) -> None:
        # A round's results and archive must not depend on what happened to be open.
        if self.folders is None:
            reason = "not read: it only marks a document as open"
            self.set_aside("file", Location(self.name_of(path)), reason, level=None)

    def notice(self, notice: Notice) -> None:
        self._insist_open()
        super().notice(notice)

    def query(self, code: str, message: str, location: Location, remedy: str = "") -> None:
        """Bar a pass, unless a waiver of this code names the file."""
        name = PurePath(location.file).name
        for waiver in self.waivers:
            if waiver.rule == code and waiver.record in ("*", name, location.file):
                self.waived.append(waiver)
                self.note(f"{message}. {waiver}", location)
                return
        answer = f'If it is right as it stands, waive the rule "{code}" for the record "{name}".'
        self.bar("file", location, message, f"{remedy} {answer}".strip())

    def vocabulary(self, fields: Mapping[str, Field], **roles: Any) -> Vocabulary:
        self.vocabularies.append(Vocabulary(fields, self.choices, **roles))
        return self.vocabularies[-1]

    def owe(self, source: object, location: Location) -> None:
        self._owed[source] = location

    def answer_for(self, source: object) -> None:
        self._owed.pop(source, None)

    def set_aside(
        self,
        what: What,
        location: Location,
        reason: str,
        *,
        names: tuple[str, ...] = (),
        level: Level = "note",
    ) -> None:
        """Enter something that is known not to be input, or that the user has set aside."""
        self._enter(Unread(what, location, reason, names=names, level=level))

    def skip(self, choice: Choice, location: Location, path: Path | None = None) -> None:
        self.skipped.append((location, path))
        by = "`skip` in the project's defaults" if choice.default and not self.folders else "--skip"
        self.set_aside("file" if path else "sheet", location, f"set aside by {by}")

    def may_hold_records(self, path: Path) -> bool:
        """Say whether a file or folder that was skipped shows any sign of holding records."""
        files = path.rglob("*") if path.is_dir() else [path]
        return any(
            (file.suffix.lower() in _INPUT_SUFFIXES or sign_in_file(file, self.vocabularies))
            for file in files
            if file.is_file() and not is_clutter(file)
        )

    def weigh_link(self, location: Location) -> None:
        reason = "not read: it is a link that leads out of the sender's folder"
        self.bar("file", location, reason, "Put the file itself there.")

    def weigh_open_matters(self, count: int, round_file: Location) -> None:
        reason = f"{HELD_BACK}, and has {counted(count, 'open matter')}"
        self.bar("file", round_file, reason, "Settle each, or close it with a decision.")

    def excuse(self, is_withdrawn: Callable[[str], bool]) -> None:
        """Lift the bar from the files of senders that have withdrawn all that they sent."""
        self._insist_open()
        for place, entry in enumerate(self.unread):
            if entry.blocks and is_withdrawn(entry.location.file):
                reason = "not read, and not needed, since the application is withdrawn"
                self.unread[place] = Unread(entry.what, entry.location, reason)

    def refuse_part(self, what: What, error: CapcodeError) -> None:
        """Enter something that was meant as input, and may not be taken as it."""
        self.bar(what, error.location or Location(""), f"not read: {error.cause}", error.remedy)

    def leave_file(self, path: Path, error: CapcodeError | None = None) -> None:
        """Enter a file that was not read. It is weighed once it is known what was looked for."""
        self._unopened[path] = error

    def weigh_unreadable_folder(self, location: Location, error: OSError) -> None:
        reason = f"this folder cannot be read ({error.strerror})"
        self.bar("file", location, reason, "Check its rights.")

    def weigh_sheet(self, sheet: Sheet, rows: Sequence[Row], signs: RecordSigns) -> None:
        """Enter a sheet of which no row was read."""
        if not rows:
            return
        state = "is hidden" if sheet.hidden else "has no header row that names the fields"
        reason = f"this sheet {state}, and was not read"
        if (sign := signs.first_in(rows, apart=True)) is None:
            level: Level = None if signs.is_guide(rows) else "note"
            self.set_aside("sheet", sheet.locate(), reason, level=level)
            return
        mend = "Unhide it" if sheet.hidden else "Give it a header, naming its columns with --column"
        name = f"{sheet.locate().file}:{sheet.name}" if self.folders else sheet.name or ""
        remedy = f"{mend}, or set it aside with --skip {whole_quoted(name)}."
        reason = f"{reason}, but its row {sign.line} {sign.says}"
        self.bar("sheet", sheet.locate(sign.line), reason, remedy)

    def take_sheet(self, sheet: Sheet) -> None:
        """A sheet of records is not unread because the same workbook was first read as a table."""
        self._insist_open()
        place = sheet.locate()
        self.unread[:] = [
            entry
            for entry in self.unread
            if (entry.what, entry.location.file, entry.location.sheet)
            != ("sheet", place.file, place.sheet)
        ]

    def weigh_rows(self, sheet: Sheet, rows: Sequence[Row], signs: RecordSigns, top: int) -> None:
        """Enter the rows that stand outside a sheet's blocks. `top` is its first header's line."""
        for _, run in groupby(enumerate(rows), lambda pair: pair[1].line - pair[0]):
            together = [row for _, row in run]
            if sign := signs.first_in(together, apart=False):
                count = counted(len(together), "row")
                reason = (
                    f"{count} outside any block of records not read; row {sign.line} {sign.says}"
                )
                remedy = "Move it under a header, or delete it."
                self.bar("rows", sheet.locate(sign.line), reason, remedy)
            elif about := [
                r for r in together if r.line > top and signs.starts_with_an_id(r.cells)
            ]:
                reason = (
                    "this note starts with an ID, so it may change that record, and was not read"
                )
                remedy = "Put what it says into the record's own cells, or into a column of notes."
                self.bar("rows", sheet.locate(about[0].line), reason, remedy)
            elif about := [row for row in together if signs.withdraws_records(row.cells)]:
                reason = "this text says that some records are not meant, and they were read"
                remedy = "Delete the records, or the text."
                self.bar("rows", sheet.locate(about[0].line), reason, remedy)
            elif len(together) > _ROWS_LISTED:
                self._list_row(
                    sheet, together[0], top, f", with the {len(together) - 1:,} rows after it"
                )
            else:
                for row in together:
                    self._list_row(sheet, row, top)

    def weigh_unit_in_note(
        self, block: Block, note: Sequence[Cell], location: Location, *, is_far: bool = False
    ) -> None:
        if found := unit_against_header(block, note, is_far=is_far):
            text, label = map(quoted, found)
            reason = f"{text} names a unit that column {label} was not read in"
            remedy = "Put the unit in the header of each column, and take it out of that text."
            self.bar("rows", location, reason, remedy)

    def weigh_column_of_units(self, block: Block, column: int) -> None:
        if block.header.vocabulary.is_set_aside(block.label(column)):
            return
        if found := unit_in_spare_column(block, column):
            line, unit, label = found
            reason = f"{quoted(unit)} names a unit that column {quoted(label)} was not read in"
            remedy = "Put the unit in the header of each column, and take it out of this column."
            self.bar("column", block.sheet.locate(line, column), reason, remedy)

    def weigh_unknown_columns(
        self,
        what: Literal["column", "key"],
        unknowns: Sequence[UnknownColumn],
        signs: RecordSigns,
        vocabulary: Vocabulary,
        lacking: Lacking,
    ) -> list[Doubt]:
        """Enter the columns or keys that hold no field, and return those that may be meant to."""
        chosen, extras, others = [], [], []
        for unknown in unknowns:
            if vocabulary.is_set_aside(unknown.label):
                chosen.append(unknown)
            elif fold(unknown.label) in vocabulary.extras:
                extras.append(unknown)
            else:
                others.append(unknown)
        self._list_columns(what, chosen, what, "set aside by --column", "note")
        self._list_columns(what, extras, what, "not needed by the rules", None)
        if what == "column" and (line := _line_of_another_record(others, signs)):
            reason = f"in row {line}, the columns that were not read look like another record"
            remedy = 'Move it under the header, or set the columns aside: --column "HEADER=".'
            self.bar("rows", replace(others[0].location, line=line, cell=None), reason, remedy)
        other_kinds = [known for known in signs.vocabularies if known is not vocabulary]
        doubts, harmless = [], []
        for unknown in others:
            if doubt := doubt_about(unknown, vocabulary, other_kinds, lacking):
                doubts.append(doubt)
                reason, remedy = doubt.explained(what, assignable=bool(signs.vocabularies))
                self.bar(what, unknown.location, reason, remedy, (unknown.label,))
            elif unknown.label or unknown.cells:
                harmless.append(unknown)
        self._list_harmless(what, harmless, vocabulary)
        return doubts

    def weigh_tree(
        self, label: str, location: Location, rows: Sequence[Row], signs: RecordSigns
    ) -> bool:
        """Enter an unknown key if what stands under it may be input, and say whether it may."""
        if sign := signs.first_in(rows, apart=True):
            reason = (
                f"unknown key {quoted(label)} was not read, but its line {sign.line} {sign.says}"
            )
            remedy = (
                f"Move that among the records, or set it aside: --column {quoted(f'{label}=')}."
            )
            self.bar("key", location, reason, remedy, (label,))
        return sign is not None

    def weigh_swallowing_key(self, label: str, location: Location) -> None:
        reason = f"the text under {quoted(label)} holds the keys of a record, which were not read"
        remedy = "Look for a stray quotation mark or too deep an indent, or reword it."
        self.bar("key", location, reason, remedy)

    def weigh_other_units_readings(
        self, reason: str, location: Location, *, near_miss: bool
    ) -> None:
        """Readings of a unit outside the study bar a pass if its ID is close to one inside."""
        self._enter(Unread("rows", location, reason, blocks=near_miss, level="warning"))

    def weigh_unchecked_file(self, file: str) -> None:
        reason = "it was read, but no check applied to any of its records"
        self.bar("file", Location(file), reason, "See that it has the columns that the rules need.")

    def weigh_empty_submission(self, location: Location) -> None:
        self.bar("file", location, "no records were found in what was sent", "Send it again.")

    def weigh_unused_decision(self, reason: str, location: Location, *, would_reject: bool) -> None:
        """A rejection or withdrawal that matches nothing bars a pass."""
        if would_reject:
            self.bar("rows", location, reason, "Mend or delete it.")
        else:
            self.warn(reason, location)

    def doubt_for_senders(self, own_files: Collection[str], round_file: Location) -> Unread | None:
        """Return what bars every sender's pass if an operator's file was not read in full."""
        if not any(entry.location.file in own_files for entry in self.blocking):
            return None
        reason = "one of the operator's own files was not read in full, so these results may change"
        return Unread("file", round_file, reason, blocks=True)

    def insist_on_everything(self) -> None:
        """Refuse what would bar a pass, for a run that has no verdict to withhold."""
        if self.blocking:
            first = self.blocking[0]
            raise CapcodeError(first.reason, first.remedy or "Mend the file.", first.location)

    def finish_reading(self, read_otherwise: Iterable[Path] = ()) -> None:
        """Weigh what is left over. `read_otherwise` names the files taken as rules or settings."""
        known = {path.resolve() for path in read_otherwise}
        for path, error in self._unopened.items():
            if path.resolve() not in known:
                self._weigh_file(path, error)
        for location in self._owed.values():
            self.bar("file", location, "this was given, and nothing read it", "")
        self._unopened, self._owed = {}, {}
        self._take_back_columns_read()
        fields = dict.fromkeys(name for known in self.vocabularies for name in known.fields)
        self.choices.insist_understood(fields)
        for path in self.choices.unused_layouts():
            self.warn("this layout fits none of the files", Location(self.name_of(path)))
        for option, text in self.choices.unused_options():
            self.warn(unused_option(option, text))

    def close(self) -> ClosedAccount:
        self._insist_open()
        if self._unopened or self._owed:
            raise RuntimeError("the account is closed before its reading is finished")
        self._closed = True
        return ClosedAccount(list(self.inputs), list(self.notices), list(self.unread), self.waived)

    def with_unread_columns(self, error: CapcodeError) -> CapcodeError:
        """The same error, with the unknown columns of its file, which may be its cause."""
        file = error.location.file if error.location else None
        unknown = (entry for entry in self.unread if entry.location.file == file and entry.level)
        names = [n for entry in unknown for n in entry.names if n and not self.choices.column(n)]
        if not names:
            return error
        remedy = (
            f"These columns were not read: {some(map(quoted, names), 12)}. If one of them holds "
            f"what is missing, say so with --column HEADER=FIELD. Otherwise: {error.remedy}"
        )
        return CapcodeError(error.cause, remedy, error.location)

    def _take_back_columns_read(self) -> None:
        """One file may serve two readers, each of which has left the other's columns."""
        for entry in [e for e in self.unread if e.what == "column" and not e.blocks]:
            at = entry.location
            left = [n for n in entry.names if (at.file, at.sheet, n) not in self.columns_read]
            if len(left) < len(entry.names):
                self.unread.remove(entry)
                columns = [UnknownColumn(name, replace(at, cell=None), {}) for name in left]
                self._list_columns("column", columns, "column", "not read", entry.level)

    def _insist_open(self) -> None:
        if self._closed:
            raise RuntimeError("the account is closed")

    def _enter(self, entry: Unread) -> None:
        self._insist_open()
        if entry not in self.unread[-_RECENT:]:
            self.unread.append(entry)

    def bar(
        self, what: What, location: Location, reason: str, remedy: str, names: tuple[str, ...] = ()
    ) -> None:
        self._enter(Unread(what, location, reason, blocks=True, remedy=remedy, names=names))

    def _weigh_file(self, path: Path, error: CapcodeError | None) -> None:
        location = Location(self.name_of(path))
        # In a round, a bare name would set aside every sender's file of that name.
        name = location.file if self.folders else path.name
        skip = f"Or set it aside with --skip {whole_quoted(name)}."
        named_as_input = path.suffix.lower() in _INPUT_SUFFIXES
        if error and named_as_input and not is_clutter(path):
            if error.location and error.location.file == location.file:
                location = error.location
            self.bar("file", location, f"not read: {error.cause}", f"{error.remedy} {skip}")
        elif sign := sign_in_file(path, self.vocabularies):
            remedy = f"Give it as .xlsx, CSV, YAML or JSON, in a file that is not hidden. {skip}"
            because = f" ({error.cause})" if error else ""
            self.bar("file", location, f"not read, but {sign}{because}", remedy)
        else:
            self.set_aside(
                "file", location, "not read: nothing in it looks like a record", level=None
            )

    def _list_row(self, sheet: Sheet, row: Row, top: int, with_others: str = "") -> None:
        text = labels_of(filled(row.cells))[0]
        role = "title" if row.line < top else "note"
        reason = f"{quoted(text)} was taken as a {role}{with_others}, and not read"
        self.set_aside(
            "rows", sheet.locate(row.line), reason, level=None if role == "title" else "note"
        )

    def _list_harmless(
        self, what: What, harmless: Sequence[UnknownColumn], vocabulary: Vocabulary
    ) -> None:
        fate = "not read"
        if len(harmless) == 1 and (near := vocabulary.near(harmless[0].label)) and near[0].slip:
            fate += f"; did you mean {near[0].field}?"
        level: Level = "note"
        if vocabulary.published:
            level = None
        elif any(unknown.label and not _REMARKS.search(unknown.label) for unknown in harmless):
            level = "warning"
        self._list_columns(what, harmless, f"unknown {what}", fate, level)

    def _list_columns(
        self, what: What, columns: Sequence[UnknownColumn], noun: str, fate: str, level: Level
    ) -> None:
        """However many columns share a fate, they take one entry."""
        if not columns:
            return
        names = tuple(column.label for column in columns)
        listed = some((quoted(name) if name else "one with no header" for name in names), 6)
        if len(names) > 1:
            reason = f"{counted(len(names), noun)} were {fate}: {listed}"
        elif names[0]:
            reason = f"{noun} {listed} was {fate}"
        else:
            reason = f"a {what} with no header was {fate}"
        self.set_aside(what, columns[0].location, reason, names=names, level=level)


def _line_of_another_record(unknowns: Sequence[UnknownColumn], signs: RecordSigns) -> int | None:
    """Find a record that stands beside the data, under headers of its own or under none."""
    rows: dict[int, list[Cell]] = {}
    for unknown in unknowns if len(unknowns) > 1 else ():
        for line, cell in unknown.cells.items():
            rows.setdefault(line, []).append(cell)
    return next((line for line in sorted(rows) if signs.is_new_record(rows[line])), None)
