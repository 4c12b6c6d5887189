"""Whose each record is, by the operator's list of senders, its own rows and its registers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping

from capcode.errors import CapcodeError, quoted, some
from capcode.evaluation.case import Case
from capcode.evaluation.verdicts import OWN_RECORD
from capcode.files.cells import loose_keys
from capcode.inputs.records.keys import ALIKE
from capcode.inputs.records.references import Reference
from capcode.inputs.records.store import Records, Remark
from capcode.inputs.records.submissions import Submission
from capcode.inputs.settings.senders import PARTICIPANT
from capcode.language.values import Gap, Value
from capcode.rounds.intake import Intake
from capcode.rounds.plan import Sender
from capcode.rounds.standing import Claim, Clash, Target
from capcode.rulebook.ruleset import RuleSet

ANOTHERS = "The operator's records give this ID to another participant. Check the ID."


def loose(text: object) -> str:
    return loose_keys([str(text)])[0]


def participant_of(records: Records, row: int) -> str | None:
    value = records.columns[PARTICIPANT][row] if PARTICIPANT in records.fields else None
    return value if isinstance(value, str) else None


class Ownership:
    def __init__(
        self,
        intake: Intake,
        rules: RuleSet,
        sent: Submission,
        held: Records,
        references: Mapping[str, Reference],
    ) -> None:
        self._intake = intake
        main = rules.subject(None)[0]
        self._key = rules.declared[main].key[0]
        if intake.listed is not None and PARTICIPANT not in rules.fields(main):
            cause = f"a {main} of {rules.id} has no field {PARTICIPANT} to hold senders to"
            raise CapcodeError(cause, "Remove `senders:`.", intake.plan.source.locate("senders"))
        self._named: dict[str, list[str]] = defaultdict(list)
        """The participants that the operator's rows give each ID, the weightiest row's first."""
        about_ids = (r for name, r in references.items() if self._key in rules.matched_by(name))
        for records in (held, *(reference.records for reference in about_ids)):
            for row, name in enumerate(records.columns[self._key]):
                if participant := participant_of(records, row):
                    self._named[loose(name)].append(participant)
        self.stated: dict[int, list[str]] = defaultdict(list)
        for row, scope in enumerate(sent.scopes[main]):
            participant = participant_of(sent.records[main], row)
            if participant and participant not in self.stated[scope]:
                self.stated[scope].append(participant)

    def registered_to(self, name: Value) -> str | None:
        return next(iter(self._named.get(loose(name), ())), None)

    def scope_for(self, participant: str) -> int:
        """Find the sender whose letter a participant's record joins, or add one for it."""
        intake, key = self._intake, loose(participant)
        if intake.listed is None:
            scopes = [s for s, stated in self.stated.items() if key in map(loose, stated)]
            if len(scopes) == 1:
                return scopes[0]
            name = participant
        else:
            names = [s.sender for s in intake.listed.values() if key in map(loose, s.participants)]
            sent = [name for name in names if intake.scope_named(name) is not None]
            name = next(iter([*sent, *names]), participant)
        name = re.sub(r"[/\\]", "-", name)  # it will name a letter's file
        if (scope := intake.scope_named(name)) is None:
            intake.senders.append(Sender(name))
        return len(intake.senders) - 1 if scope is None else scope

    def claim(self, records: Records, row: int, scope: int) -> Claim:
        named = [loose(p) for p in self._named.get(loose(records.columns[self._key][row]), ())]
        stated = participant_of(records, row)
        vouched = self._own_participants(scope)
        own = {loose(p) for p in (filter(None, [stated]) if vouched is None else vouched)}
        if not named or (vouched is None and not own):
            return "unknown"
        if named[0] not in own:
            return "false"
        if not own.issuperset(named):
            return "unknown"
        return "stated" if vouched is None else "owned"

    def mark_false_claim(self, records: Records, row: int) -> None:
        records.remark(row, Remark(OWN_RECORD, "fail", ANOTHERS, self._key))

    def hold_to_sender(self, records: Records, row: int, scope: int) -> None:
        """See that a record's participant is its sender's, and fill a blank with the only one."""
        if (own := self._own_participants(scope)) is None:
            return
        stated = records.columns[PARTICIPANT][row]
        if type(stated) is not Gap:
            if loose(stated) not in map(loose, own):
                message = f"{quoted(str(stated))} is not a participant that its sender sends for."
                records.remark(row, Remark(OWN_RECORD, "fail", message, PARTICIPANT))
        elif len(own) == 1 and stated.absent:
            records.columns[PARTICIPANT][row] = own[0]
        elif stated.absent:
            choice = f" Give one of {some(own)}." if own else ""
            message = f"It names no participant, and its sender does not have just one.{choice}"
            records.remark(row, Remark(OWN_RECORD, "missing_input", message, PARTICIPANT))

    def _own_participants(self, scope: int) -> list[str] | None:
        """List the participants that the operator's list gives a sender, if there is a list."""
        if self._intake.listed is None:
            return None
        sender = self._intake.senders[scope]
        if listing := self._intake.listing(sender):
            return listing.participants
        return [] if sender.submissions else [sender.name]  # the operator entered its records


def mark_clashes(intake: Intake, case: Case) -> Iterator[Clash]:
    """Fail each ID that two senders use. With a list of senders, a false claim fails alone."""
    claims = intake.standing.claims if intake.listed is not None else {}

    def is_false(kind: str, row: int) -> bool:
        root = case.root(kind)
        targets = (Target.at(case, root, member) for member in case.rows_within(kind, row))
        return all(claims.get(target) == "false" for target in targets)

    for kind in exclusive_kinds(case):
        for rows in _rows_by_id(case, kind):
            rivals = [row for row in rows if not is_false(kind, row)]
            if len(scopes := sorted({case.scope(kind, row) for row in rivals})) > 1:
                name = str(case.field(kind, case.kinds[kind].key[0])[rivals[0]])
                yield Clash(kind, name, [intake.senders[scope].name for scope in scopes])
                for row in rivals:
                    _mark(case, kind, row)


def exclusive_kinds(case: Case) -> list[str]:
    return [
        kind
        for kind, declared in case.kinds.items()
        if (kind == case.main if declared.exclusive is None else declared.exclusive)
        if not case.is_reference(kind)
    ]


def _rows_by_id(case: Case, kind: str) -> Iterator[list[int]]:
    values = case.field(kind, case.kinds[kind].key[0])
    named = [row for row, value in enumerate(values) if isinstance(value, str)]
    rows = defaultdict(list)
    for row, key in zip(named, loose_keys(str(values[row]) for row in named), strict=False):
        rows[key].append(row)
    return (found for found in rows.values() if len(found) > 1)


def _mark(case: Case, kind: str, row: int) -> None:
    """The message goes into a letter, so it has only this sender's own spelling."""
    key, members = case.kinds[kind].key[0], case.kinds[kind].group
    value = case.records[case.root(kind)].columns[key][case.first(kind, row)[1]]
    message = f"{quoted(str(value))} is used by another sender too. An ID belongs to one sender."
    places = [(members, member) for member in case.members(kind)[row]] if members else []
    for place in ((kind, row), *places):
        case.remarks.setdefault(place, []).append(Remark(ALIKE, "fail", message, key))
