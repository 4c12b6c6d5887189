"""Reading an edited file as `check` would, to see that only the edited values have changed.

A writer compares cells. That is not enough, since one cell can decide how others are read: 2.5
settles what 1,500 means, and 13/04/2027 what 03/04/2027 does.
"""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from capcode.editing.edits import Edit, by_hand, same_value, would_change
from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.files.cells import Unreadable
from capcode.files.reading import TREE_SUFFIXES, File
from capcode.files.trees import read_tree
from capcode.files.workbooks.xlsx import UNSAVED
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Origin, Records
from capcode.inputs.records.submissions import Submission
from capcode.language.values import Gap, Value, display
from capcode.rulebook.models import LIST_KEY

Address = tuple[str | None, int]
"""What an edit leaves as it is: a record's sheet and line, or in YAML and JSON its map's number."""


def insist_on_records(
    case: Case, path: Path, old: File, new: File, edits: Sequence[tuple[str, Edit]]
) -> None:
    before = _read(case, path, old)
    try:
        after = _read(case, path, new)
    except CapcodeError as error:
        cause = f"nothing was written, because the file could not then be read: {error.cause}"
        raise by_hand(cause, error.location or old.location) from None
    wanted = {(kind, _address(edit.origin, edit.index), edit.field): edit for kind, edit in edits}
    for kind, records in before.items():
        rows_after = dict(_addressed(after[kind]))
        for address, row in _addressed(records):
            if address not in rows_after:
                cause = "nothing was written, because this row would no longer be read as a record"
                raise by_hand(cause, records.locate(row))
            for name, column in records.columns.items():
                was, now = column[row], after[kind].columns[name][rows_after[address]]
                if edit := wanted.get((kind, address, name)):
                    _insist_on_value(edit, now)
                elif not (
                    same_value(was, now) or _is_unsaved(now) or _follows(records, row, name, edits)
                ):
                    raise would_change(records.locate(row, name))


def _read(case: Case, path: Path, file: File) -> Mapping[str, Records]:
    account = Account(choices=case.log.choices)
    source = Source.of_sheets(File(file.name, file.data, account), path.parent, account, path)
    if file.name.lower().endswith(TREE_SUFFIXES):
        tree = read_tree(file)
        source.tree = tree if isinstance(tree, dict) else {LIST_KEY: tree}
    nothing_used = dict.fromkeys(case.kinds, ())
    submission = Submission(case.kinds, account, nothing_used, is_table=lambda source: False)
    submission.read(source, 0)
    return submission.records


def _address(origin: Origin, index: int) -> Address:
    return origin.sheet, origin.maps[index] if origin.maps else origin.lines[index] or 0


def _addressed(records: Records) -> Iterator[tuple[Address, int]]:
    for start, origin in records.runs():
        for index in range(len(origin.lines)):
            yield _address(origin, index), start + index


def _insist_on_value(edit: Edit, now: Value) -> None:
    if same_value(now, edit.value):
        return
    location = edit.origin.locate(edit.index, edit.field)
    if isinstance(edit.value, Gap) and not edit.value.absent:
        raise Unreadable(edit.value.reason).as_error(None, location)
    read = now.reason if isinstance(now, Gap) else display(now)
    cause = f"nothing was written, because the value would be read back as another ({read})"
    raise by_hand(cause, location)


def _is_unsaved(value: Value) -> bool:
    return isinstance(value, Gap) and value.reason.endswith(UNSAVED.problem)


def _follows(records: Records, row: int, name: str, edits: Sequence[tuple[str, Edit]]) -> bool:
    """Say whether a record takes this key from an edited record that it is listed within."""
    origin, index = records.origin_of(row)
    return bool(origin.maps) and any(
        edit.field == name
        and edit.vocabulary.fields is not records.fields
        and edit.origin.maps[edit.index] < origin.maps[index]
        for _, edit in edits
    )
