"""Replies that replace only the records that they hold."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from capcode.evaluation.case import Case
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import Submission
from capcode.language.values import Gap, Value
from capcode.rounds.assembly.history import case_of, snapshot
from capcode.rounds.intake import Intake
from capcode.rounds.standing import Amended, Target


def apply_amendments(intake: Intake, sent: Submission) -> set[Target]:
    """Take out each row that a later amendment restates, and return the records that so change."""
    amended = {scope for scope, sender in enumerate(intake.senders) if sender.base < sender.latest}
    if not amended:
        return set()
    case, restated = case_of(sent), defaultdict[str, set[int]](set)
    folders: dict[Target, dict[int, int]] = defaultdict(dict)
    for kind, scopes in sent.scopes.items():
        for row, scope in enumerate(scopes):
            if scope in amended:
                file = case.locate(kind, row).file
                folders[Target.at(case, kind, row)][row] = intake.folder_of(file)
    for target, by_row in folders.items():
        latest = max(by_row.values())
        if latest > intake.senders[target.scope].base:
            _note_what_is_no_correction(intake, case, target, by_row)
        for row in (row for row, folder in by_row.items() if folder < latest):
            restated[target.kind].add(row)
            at, reason = case.locate(target.kind, row), f"{target.id} is restated by a later reply"
            intake.log.set_aside("rows", at, reason)
    before = snapshot(case, amended)
    for kind, rows in restated.items():
        take_out(sent, kind, rows)
    after = snapshot(case_of(sent), amended)
    return {target for target in after if set(after[target]) != set(before.get(target, ()))}


def _note_what_is_no_correction(
    intake: Intake, case: Case, target: Target, folder_by_row: Mapping[int, int]
) -> None:
    """A mistyped ID would count a plant twice, and a missing column would take a value away."""
    *earlier, last = sorted(folder_by_row, key=folder_by_row.__getitem__)
    at = case.locate(target.kind, last)
    if not earlier:
        intake.standing.amended[target] = Amended(at, None)
        return
    columns = case.records[target.kind].columns.items()
    blanked = [
        name
        for name, column in columns
        if _is_blank(column[last]) and not all(_is_blank(column[row]) for row in earlier)
    ]
    if blanked:
        intake.standing.amended[target] = Amended(at, blanked)


def _is_blank(value: Value) -> bool:
    return type(value) is Gap and value.absent


def take_out(sent: Submission, kind: str, rows: Collection[int]) -> None:
    kept = [row for row in range(sent.records[kind].size) if row not in rows]
    fewer = Records(sent.records[kind].fields)
    fewer.take(sent.records[kind], kept)
    sent.records[kind] = fewer
    sent.scopes[kind] = [sent.scopes[kind][row] for row in kept]
