"""What the senders' replaced submissions held."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from copy import deepcopy

from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.submitted import SubmittedFiles
from capcode.inputs.records.submissions import Submission
from capcode.language.values import Gap
from capcode.rounds.assembly.operators_values import apply_fixed
from capcode.rounds.intake import Intake
from capcode.rounds.standing import Absent, Target

NewSubmission = Callable[[Account], Submission]
Snapshot = dict[Target, list[str]]
"""Each record's values, as text. A group has those of its members."""


class History:
    def __init__(self, intake: Intake, new_submission: NewSubmission, now: Submission) -> None:
        """`now` holds the latest submissions, before the operator's rows are laid over them."""
        self.changed: set[Target] = set()
        """The records that differ between their sender's submissions."""
        self.dropped: dict[Target, Absent] = {}
        self.arrived: dict[Target, int] = {}
        """The place, in the round's list, of the first folder that had each record."""
        resubmitted = {scope for scope, sender in enumerate(intake.senders) if sender.earlier}
        latest = snapshot(case_of(now), resubmitted) if resubmitted else {}
        split_up = {t._replace(id=t.id.partition("/")[0]) for t in latest}  # now in tranches
        self.memberships: set[tuple[Target, Target]] = set()
        """Each record and a group that a replaced row put it in."""
        for folder, case in _earlier_cases(intake, new_submission):
            earlier = snapshot(case, resubmitted)
            self.memberships |= memberships(case)
            self.arrived = dict.fromkeys(earlier, folder) | self.arrived
            self.changed |= {t for t in earlier.keys() & latest if earlier[t] != latest[t]}
            for row in range(case.size(case.main)):
                target = Target.at(case, case.main, row)
                if target not in latest and target not in split_up:
                    self.dropped[target] = absent(case, row)


def case_of(submission: Submission) -> Case:
    return Case(submission.kinds, submission.records, submission.account, scopes=submission.scopes)


def arrivals(intake: Intake, case: Case) -> dict[Target, int]:
    """Find the first folder in force that has each record. A group arrives with its last member."""
    found: dict[Target, int] = {}
    for kind in case.records.keys() & case.reported():
        for row in range(case.size(kind)):
            target, folder = (
                Target.at(case, kind, row),
                intake.folder_of(case.locate(kind, row).file),
            )
            found[target] = min(folder, found.get(target, folder))
    for kind in case.reported():
        if (root := case.root(kind)) != kind:
            for row in range(case.size(kind)):
                members = (Target.at(case, root, each) for each in case.rows_within(kind, row))
                found[Target.at(case, kind, row)] = max(found.get(each, 0) for each in members)
    return found


def memberships(case: Case) -> set[tuple[Target, Target]]:
    groups = (kind for kind in case.reported() if case.kinds[kind].group)
    return {
        (Target.at(case, case.root(kind), member), Target.at(case, kind, row))
        for kind in groups
        for row in range(case.size(kind))
        for member in case.rows_within(kind, row)
    }


def absent(case: Case, row: int) -> Absent:
    columns = case.records[case.main].columns
    values = {name: column[row] for name, column in columns.items()}
    return Absent(values, case.locate(case.main, row))


def _earlier_cases(intake: Intake, new_submission: NewSubmission) -> Iterator[tuple[int, Case]]:
    """Read each replaced submission as far as it can be. Nothing is said of what cannot."""
    log = intake.log
    for scope, sender in enumerate(intake.senders):
        for folder, paths in sender.earlier.items():
            account = Account(
                name_of=log.name_of, choices=deepcopy(log.choices), folders=log.folders
            )
            submission = new_submission(account)
            for source in SubmittedFiles(account).open_for_sender(paths, scope):
                with suppress(CapcodeError):
                    submission.read(source, scope)
            apply_fixed(intake, submission.records)
            yield folder, case_of(submission)


def snapshot(case: Case, scopes: set[int]) -> Snapshot:
    found: Snapshot = defaultdict(list)
    for kind in case.reported():
        for row in range(case.size(kind)):
            if case.scope(kind, row) in scopes:
                columns = case.records[case.root(kind)].columns.values()
                for member in case.rows_within(kind, row):
                    values = (column[member] for column in columns)
                    said = ["" if type(v) is Gap and v.absent else repr(v) for v in values]
                    found[Target.at(case, kind, row)].append(repr(said))
    return {target: sorted(rows) for target, rows in found.items()}
