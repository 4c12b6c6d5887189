"""The one way to change a value in a user's file. It reads back all that it writes."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from capcode.editing.delimited import DelimitedWriter
from capcode.editing.edits import Edit, Writer, by_hand
from capcode.editing.reading_back import insist_on_records
from capcode.editing.trees import TreeWriter
from capcode.editing.workbook.writer import WorkbookWriter
from capcode.errors import CapcodeError, Location
from capcode.evaluation.case import Case
from capcode.files.contents import form_of
from capcode.files.reading import TREE_SUFFIXES, File, Input, Log, file_bytes
from capcode.files.sheets import unturned
from capcode.inputs.recognition.vocabulary import Vocabulary


@dataclass(frozen=True)
class Edited:
    data: bytes
    warnings: Sequence[str]


def open_for_editing(path: Path, name: str) -> File:
    file = File(name, file_bytes(path, Location(name)), Log())
    if (form := form_of(file)) not in ("xlsx", "other"):
        cause = f"capcode cannot write into this format ({form})"
        raise CapcodeError(cause, "Save it as .xlsx, CSV, YAML or JSON.", file.location)
    return file


class Editor:
    """Gathers the changes to one file that was read as a submission."""

    def __init__(self, case: Case, read: Input, comment: str) -> None:
        """`comment` marks each change in a YAML file."""
        assert read.path is not None
        self._file, self._path, self._case = open_for_editing(read.path, read.file), read.path, case
        if hashlib.sha256(self._file.data).hexdigest() != read.sha256:
            cause = "the file has changed since it was checked"
            raise CapcodeError(cause, "Check it again.", self._file.location)
        self._vocabularies = {
            kind: Vocabulary(records.fields, case.log.choices)
            for kind, records in case.records.items()
        }
        self._edits: list[tuple[str, Edit]] = []
        self._writer = self._open_writer(comment)

    def put(
        self, kind: str, row: int, field: str, text: str, *, over_formula: bool = False
    ) -> Location:
        """Take one change, and say where it goes. A refusal leaves the others as they are."""
        records = self._case.records[kind]
        row = records.lent.get((row, field), row)
        if row in records.misaligned:
            cause = "this row may not have been read as it was meant"
            raise CapcodeError(cause, "Mend it in the file first.", records.locate(row))
        origin, index = records.origin_of(row)
        value = records.fields[field].read_or_gap(field, text)
        edit = Edit(origin, index, self._vocabularies[kind], field, text, value, over_formula)
        location = self._writer.put(_unturned(edit) if origin.turned_at else edit)
        self._edits.append((kind, edit))
        return location

    def finish(self) -> Edited:
        """The changed file, if it reads back with the new values and all the old ones."""
        if not self._edits:
            return Edited(self._file.data, ())
        new = File(self._file.name, self._writer.written(), Log())
        insist_on_records(self._case, self._path, self._file, new, self._edits)
        return Edited(new.data, self._writer.warnings)

    def _open_writer(self, comment: str) -> Writer:
        file = self._file
        if form_of(file) == "xlsx":
            return WorkbookWriter(file)
        if file.name.lower().endswith(TREE_SUFFIXES):
            return TreeWriter(file, comment)
        positions = (r.locate(row) for r in self._case.records.values() for row in r.misaligned)
        return DelimitedWriter(file, {at.line or 0 for at in positions if at.file == file.name})


def _unturned(edit: Edit) -> Edit:
    """Address an edit of a form that runs down the side to its cell, as if that were a table."""
    origin, name = edit.origin, edit.field
    if name not in origin.columns:
        raise by_hand(f"the form has no row for {name}", origin.locate(edit.index, None))
    line, column = unturned(edit.line, origin.columns[name], 0)
    cell = replace(origin, lines=[line], columns={name: column}, header_line=line, turned_at=None)
    return replace(edit, origin=cell, index=0)
