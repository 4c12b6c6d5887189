"""The account of what was read: the one place that decides whether what was not matters.

Readers drop nothing. They hand over each file, sheet, row, column and key that they did not use,
and an input that no reader answered for blocks a pass by default.
"""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import Any, Literal

from capcode.errors import CapcodeError, Location, Notice, counted, quoted, some, suggest
from capcode.files.cells import filled, fold, tidy
from capcode.files.paths.clutter import CLUTTER, is_clutter
from capcode.files.paths.round_folders import Places
from capcode.files.reading import SHEET_SUFFIXES, TREE_SUFFIXES, Log
from capcode.files.sheets import Sheet
from capcode.inputs.accounting.misaligned import Misalignment
from capcode.inputs.accounting.record_signs import Likeness, sign_in_file
from capcode.inputs.accounting.units_in_notes import unit_against_header
from capcode.inputs.accounting.unknown_columns import Doubt, Stray, doubt_about, record_among
from capcode.inputs.accounting.unread import Unread, What, with_unread
from capcode.inputs.recognition.blocks import TOTAL, Block, Row
from capcode.inputs.recognition.choices import Choices
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.fields import Field

_PROSE = ("readme", "licen", "notice", "changelog")
_REMARKS = re.compile(r"(?i)\b(note|comment|remark)s?\b")


def is_furniture(path: Path) -> bool:
    """Whether it is what any folder may hold, and so was sent by no one."""
    name = path.name.lower()
    prose = name.startswith(_PROSE) and path.suffix.lower() in ("", ".md", ".rst", ".txt")
    return (
        name in (*CLUTTER, "__macosx") or name.startswith((".", "~$")) or (prose and path.is_file())
    )


@dataclass
class Account(Log):
    choices: Choices = field(default_factory=Choices)
    unread: list[Unread] = field(default_factory=list)
    vocabularies: list[Vocabulary] = field(default_factory=list)
    places: Places | None = None
    """The folders of a round, or None if the input is not a round."""
    _owed: dict[object, Location] = field(default_factory=dict)
    _unopened: dict[Path, CapcodeError | None] = field(default_factory=dict)

    @property
    def blocked(self) -> bool:
        return any(entry.blocks for entry in self.unread)

    def as_sent(self, path: Path) -> Path:
        """The path under the names that its sender gave it, which an archive may have changed."""
        return self.places.as_sent(path) if self.places else path

    def pass_over_lock(self, path: Path) -> None:
        # A round's results and archive must not depend on what happened to be open.
        if self.places is None:
            reason = "not read: it only marks a document as open"
            self.set_aside("file", Location(self.name_of(path)), reason, level=None)

    def all_notices(self) -> list[Notice]:
        return with_unread(self.notices, self.unread)

    def vocabulary(self, fields: Mapping[str, Field], **roles: Any) -> Vocabulary:
        self.vocabularies.append(Vocabulary(fields, self.choices, **roles))
        return self.vocabularies[-1]

    def owe(self, source: object, location: Location) -> None:
        self._owed[source] = location

    def answer_for(self, source: object) -> None:
        self._owed.pop(source, None)

    def set_aside(self, what: What, location: Location, reason: str, **more: Any) -> None:
        """For what is known not to be input, and for what the user has set aside."""
        if (entry := Unread(what, location, reason, **more)) not in self.unread[-1_000:]:
            self.unread.append(entry)

    def refuse_part(self, what: What, error: CapcodeError) -> None:
        """For what was meant as input, and may not be taken as it."""
        location, reason = error.location or Location(""), f"not read: {error.cause}"
        self.set_aside(what, location, reason, blocks=True, remedy=error.remedy)

    def leave_file(self, path: Path, error: CapcodeError | None = None) -> None:
        """It is weighed at the close, when it is known what was being looked for."""
        self._unopened[path] = error

    def weigh_sheet(self, sheet: Sheet, rows: Sequence[Row], likeness: Likeness) -> None:
        if not rows:
            return
        state = "is hidden" if sheet.hidden else "has no header row that names the fields"
        reason, location = f"this sheet {state}, and was not read", sheet.locate()
        if (sign := likeness.sign_in(rows, apart=True)) is None:
            self.set_aside(
                "sheet", location, reason, level=None if likeness.is_glossary(rows) else "note"
            )
            return
        mend = "Unhide it" if sheet.hidden else "Give it a header, naming its columns with --column"
        remedy = f"{mend}, or set it aside with --skip {quoted(sheet.name or '')}."
        reason = f"{reason}, but its row {sign[0]} {sign[1]}"
        self.set_aside("sheet", sheet.locate(sign[0]), reason, blocks=True, remedy=remedy)

    def weigh_rows(self, sheet: Sheet, rows: Sequence[Row], likeness: Likeness, top: int) -> None:
        """Those of a sheet that was read. `top` is the line of its first header."""
        for _, run in groupby(enumerate(rows), lambda pair: pair[1].line - pair[0]):
            together = [row for _, row in run]
            if sign := likeness.sign_in(together, apart=False):
                count = counted(len(together), "row")
                reason = f"{count} outside any block of records not read; row {sign[0]} {sign[1]}"
                remedy = "Move it under a header, or delete it."
                self.set_aside("rows", sheet.locate(sign[0]), reason, blocks=True, remedy=remedy)
                continue
            for row in together if len(together) <= 3 else together[:1]:
                text = tidy(str(filled(row.cells)[0])[:300])
                role = "total" if TOTAL.fullmatch(text) else "title" if row.line < top else "note"
                more = f", with the {len(together) - 1:,} rows after it" * (len(together) > 3)
                reason = f"{quoted(text)} was taken as a {role}{more}, and not read"
                self.set_aside(
                    "rows",
                    sheet.locate(row.line),
                    reason,
                    level=None if role == "title" else "note",
                )

    def weigh_misalignment(self, sheet: Sheet, found: Misalignment) -> None:
        location = sheet.locate(found.lines[0], found.column)
        self.set_aside(
            "rows",
            location,
            found.reason,
            blocks=found.doubtful,
            remedy=found.remedy,
            level="warning",
        )

    def weigh_unit_in_note(self, block: Block, note: Row) -> None:
        if found := unit_against_header(block, note):
            text, label = map(quoted, found)
            reason = f"{text} names a unit that column {label} was not read in"
            remedy = "Put the unit in the header of each column, and take it out of that row."
            self.set_aside(
                "rows", block.sheet.locate(note.line), reason, blocks=True, remedy=remedy
            )

    def weigh_strays(
        self,
        what: Literal["column", "key"],
        strays: Sequence[Stray],
        likeness: Likeness,
        vocabulary: Vocabulary,
        lacking: Callable[[str, Collection[int]], list[int]],
    ) -> list[Doubt]:
        """`lacking` picks, from some rows, those that have no value for a field."""
        chosen = [stray for stray in strays if vocabulary.is_set_aside(stray.label)]
        self._list(what, chosen, "set aside by --column")
        others = [stray for stray in strays if not vocabulary.is_set_aside(stray.label)]
        extras = [stray for stray in others if fold(stray.label) in vocabulary.extras]
        self._list(what, extras, "not needed by the rules", level=None)
        others = [stray for stray in others if fold(stray.label) not in vocabulary.extras]
        doubts, harmless = [], []
        if what == "column" and (beside := record_among(others, likeness)):
            at = replace(beside[1].location, line=beside[0], cell=None)
            reason = f"in row {beside[0]}, the columns that were not read look like another record"
            remedy = 'Move it under the header, or set the columns aside: --column "HEADER=".'
            self.set_aside("rows", at, reason, blocks=True, remedy=remedy)
        for stray in others:
            if doubt := doubt_about(stray, vocabulary, likeness, lacking):
                doubts.append(doubt)
                self._block(what, doubt, assignable=bool(likeness.vocabularies))
            elif stray.label or stray.cells:
                harmless.append(stray)
        hint = ""
        if len(harmless) == 1 and (near := vocabulary.near(harmless[0].label)) and near[0].slip:
            hint = f"; did you mean {near[0].field}?"
        odd = any(stray.label and not _REMARKS.search(stray.label) for stray in harmless)
        level = None if vocabulary.published else "warning" if odd else "note"
        self._list(what, harmless, f"not read{hint}", unknown=True, level=level)
        return doubts

    def weigh_tree(
        self, label: str, location: Location, rows: Sequence[Row], like: Likeness
    ) -> bool:
        """An unknown key, with all that stands under it. True if that may be input."""
        if sign := like.sign_in(rows, apart=True):
            reason = f"unknown key {quoted(label)} was not read, but its line {sign[0]} {sign[1]}"
            remedy = (
                f"Move that among the records, or set it aside: --column {quoted(f'{label}=')}."
            )
            self.set_aside("key", location, reason, blocks=True, remedy=remedy, names=(label,))
        return sign is not None

    def weigh_swallowing_key(self, label: str, location: Location) -> None:
        reason = f"the text under {quoted(label)} holds the keys of a record, which were not read"
        remedy = "Look for a stray quotation mark at its start and its end, or reword it."
        self.set_aside("key", location, reason, blocks=True, remedy=remedy)

    def close(self, read_otherwise: Iterable[Path] = ()) -> None:
        """Once everything is read. `read_otherwise` names the files taken as rules or tables."""
        known = {path.resolve() for path in read_otherwise}
        for path, error in self._unopened.items():
            if path.resolve() not in known:
                self._weigh_file(path, error)
        for location in self._owed.values():
            self.set_aside("file", location, "this was given, and nothing read it", blocks=True)
        self._unopened, self._owed = {}, {}
        for choice in self.choices.columns.values():
            if not choice.understood and (choice.used or not choice.default):
                names = dict.fromkeys(name for v in self.vocabularies for name in v.fields)
                cause = f"--column names the unknown field {choice.field}"
                raise CapcodeError(cause, suggest(choice.field, names))
        for header in self.choices.where.keys() - self.choices.where_used:
            raise CapcodeError(
                f"--where names {header}, and no file has that column", "Check its name."
            )
        for path in (
            path for path in self.choices.layouts if path not in self.choices.layouts_used
        ):
            self.warn("this layout fits none of the files", Location(self.name_of(path)))
        for option, made in (
            ("column", self.choices.columns.values()),
            ("skip", self.choices.skips),
        ):
            for choice in (choice for choice in made if not choice.used and not choice.default):
                self.warn(f"--{option} {quoted(choice.text)} matches nothing in the input")

    def refuse(self, error: CapcodeError) -> CapcodeError:
        """The same error, with the unknown columns of its file, which may be its cause."""
        file = error.location.file if error.location else None
        names = [
            n
            for e in self.unread
            if e.location.file == file and e.notice.level == "warning"
            for n in e.names
            if n
        ]
        if not names:
            return error
        remedy = (
            f"These columns were not read: {some(map(quoted, names), 12)}. If one of them holds "
            f"what is missing, say so with --column HEADER=FIELD. Otherwise: {error.remedy}"
        )
        return CapcodeError(error.cause, remedy, error.location)

    def _weigh_file(self, path: Path, error: CapcodeError | None) -> None:
        location, name = Location(self.name_of(path)), path.name.lower()
        remedy = f"Or set it aside with --skip {quoted(self.as_sent(path).name)}."
        clutter = is_clutter(path)
        prose = name.startswith(_PROSE) and path.suffix.lower() in ("", ".md", ".rst", ".txt")
        if error and not clutter and path.suffix.lower() in (*SHEET_SUFFIXES, *TREE_SUFFIXES):
            reason, remedy = f"not read: {error.cause}", f"{error.remedy} {remedy}"
            place = (
                error.location if error.location and error.location.file == location.file else None
            )
            self.set_aside("file", place or location, reason, blocks=True, remedy=remedy)
        elif sign := sign_in_file(path, self.vocabularies, prose=prose, harmless_if_opaque=clutter):
            remedy = f"Give it as .xlsx, CSV, YAML or JSON, in a file that is not hidden. {remedy}"
            reason = f"not read, but {sign}" + (f" ({error.cause})" if error else "")
            self.set_aside("file", location, reason, blocks=True, remedy=remedy)
        else:
            self.set_aside(
                "file", location, "not read: nothing in it looks like a record", level=None
            )

    def _block(self, what: What, doubt: Doubt, *, assignable: bool) -> None:
        label = doubt.stray.label
        reason, remedy = "a column with no header holds values, and was not read", "Head it."
        if label:
            reason = f"unknown {what} {quoted(label)} was not read; did you mean {doubt.field}?"
            assign = f", or give --column {quoted(f'{label}={doubt.field}')}" * assignable
            remedy = f"Rename it{assign}. --column {quoted(f'{label}=')} sets it aside."
        if doubt.elsewhere:
            reason = f"{what} {quoted(label)} was not read: it belongs to another kind of record"
            remedy = f"Move it there, or set it aside with --column {quoted(f'{label}=')}."
        self.set_aside(
            what, doubt.stray.location, reason, blocks=True, remedy=remedy, names=(label,)
        )

    def _list(
        self, what: What, strays: Sequence[Stray], fate: str, *, unknown: bool = False, **more: Any
    ) -> None:
        """However many there are, they take one line."""
        if not strays:
            return
        names = tuple(stray.label for stray in strays)
        listed = some((quoted(name) if name else "one with no header" for name in names), 6)
        kind = f"unknown {what}" if unknown else what
        reason = f"{counted(len(names), kind)} were {fate}: {listed}"
        if len(names) == 1:
            reason = (
                f"{kind} {listed} was {fate}" if names[0] else f"a {what} with no header was {fate}"
            )
        self.set_aside(what, strays[0].location, reason, names=names, **more)
