"""What holds between the senders of a round, once their files are read."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from capcode.errors import Location, quoted
from capcode.evaluation.case import Case
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.cells import loose_keys
from capcode.files.reading import Input
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.opening.sources import Source, open_source
from capcode.inputs.records.keys import ALIKE
from capcode.inputs.records.store import Remark
from capcode.inputs.settings.decisions import Decision, read_decisions
from capcode.rounds.assembly.deciding import (
    NO_RECORD,
    applied_decisions,
    place_decisions,
    why_it_has_no_effect,
)
from capcode.rounds.plan import Plan, Sender
from capcode.rulebook.ruleset import RuleSet


@dataclass(frozen=True)
class Clash:
    kind: str
    id: str
    senders: Sequence[str]

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "id": self.id, "senders": list(self.senders)}


@dataclass(eq=False)
class Intake:
    plan: Plan
    senders: list[Sender]
    """A record's scope is its sender's place in this list."""
    decisions: list[Decision] = field(default_factory=list)
    clashes: list[Clash] = field(default_factory=list)
    unplaced: Mapping[Decision, str] = field(default_factory=dict)
    """Decisions that were put on no record, each with the reason."""
    active: list[Sender] = field(default_factory=list)
    """The senders who get a letter. A stray file that holds nothing like a record is no sender."""
    own_doubt: Unread | None = None
    """What every letter says if a table, register or decision of the operator's went unread."""

    def __post_init__(self) -> None:
        self.log = self.plan.source.log
        name_of = self.plan.folders.name_of
        self._owners = {name_of(p): s for s in self.senders for p in (*s.paths, *s.replaced)}
        if self.plan.entry.decisions:
            path = self.plan.folders.locate(self.plan.entry.decisions)
            self.decisions = read_decisions(open_source(path, self.log))
        for sender in self.senders:
            for path in sender.replaced:
                reason = f"replaced by the later submission {name_of(sender.paths[0])}"
                self.log.set_aside("file", Location(name_of(path)), reason)

    def owner(self, file: str) -> Sender | None:
        """Whose file it is, by the name that reports give it."""
        parts = file.split("/")
        found = (self._owners.get("/".join(parts[:end])) for end in range(len(parts), 0, -1))
        return next(filter(None, found), None)

    def overrule(self, source: Source) -> None:
        for key in ("rules", "tables"):
            if source.tree and key in source.tree:
                reason = f"its own {key} have no effect: the round's apply to every sender"
                self.log.set_aside("key", source.locate(key), reason, names=(key,))

    def tie_to(self, case: Case) -> None:
        """Mark the IDs that senders share and place the decisions, ahead of any verdict."""
        contested = set(self._mark_clashes(case))
        self.unplaced = place_decisions(self.decisions, case, self.senders, contested)

    def find_active_senders(self, case: Case) -> None:
        """Settle who is owed a letter, once the account has weighed every file."""
        heard = {scope for scopes in (case.scopes or {}).values() for scope in scopes}
        blocked = {self.owner(entry.location.file) for entry in self.log.blocking}
        own = {entry.file for entry in self.log.inputs if self.owner(entry.file) is None}
        self.own_doubt = self.log.doubt_for_senders(own, Location(self.plan.source.name))
        for scope, sender in enumerate(self.senders):
            if scope in heard or sender in blocked:
                self.active.append(sender)
            elif sender.replaced or any(map(_may_be_submission, sender.paths)):
                self.active.append(sender)
                self.log.weigh_empty_submission(
                    Location(self.plan.folders.name_of(sender.paths[0]))
                )

    def account_for_decisions(self, by_kind: Mapping[str, JudgedKind], rules: RuleSet) -> None:
        """Enter each decision that had no effect on the verdicts."""
        applied = applied_decisions(by_kind)
        for made in self.decisions:
            about = f"the decision on {made.rule} for {made.record}"
            if made.decided_on > self.plan.as_of:
                self.log.warn(f"{about} is dated after the round", made.location)
            if made not in applied:
                why = self.unplaced.get(made) or why_it_has_no_effect(made, rules)
                would_reject = made.decision == "reject" and why != NO_RECORD
                self.log.weigh_unused_decision(
                    f"{about} matches nothing: {why}", made.location, would_reject=would_reject
                )

    def by_sender(self, entries: Sequence[Any]) -> Mapping[Sender | None, list[Any]]:
        """Inputs, notices, or entries of the account."""
        found: dict[Sender | None, list[Input | Unread]] = defaultdict(list)
        for entry in entries:
            at = entry if isinstance(entry, Input) else entry.location
            found[self.owner(at.file) if at else None].append(entry)
        return found

    def _mark_clashes(self, case: Case) -> Iterator[tuple[str, int]]:
        for kind, declared in case.kinds.items():
            exclusive = kind == case.main if declared.exclusive is None else declared.exclusive
            if not exclusive or case.is_reference(kind):
                continue
            for name, rows in _by_id(case, kind):
                scopes = sorted({case.scope(kind, row) for row in rows})
                if len(scopes) > 1:
                    self.clashes.append(Clash(kind, name, [self.senders[s].name for s in scopes]))
                    for row in rows:
                        _mark(case, kind, row)
                        yield kind, row


def _may_be_submission(path: Path) -> bool:
    """A scan or a photograph may be one, though nothing in it can be read."""
    return path.is_dir() or path.suffix.lower() not in ("", ".txt", ".md", ".log")


def _by_id(case: Case, kind: str) -> Iterator[tuple[str, list[int]]]:
    values = case.field(kind, case.kinds[kind].key[0])
    named = [row for row, value in enumerate(values) if isinstance(value, str)]
    rows = defaultdict(list)
    for row, key in zip(named, loose_keys(str(values[row]) for row in named), strict=False):
        rows[key].append(row)
    return ((str(values[found[0]]), found) for found in rows.values() if len(found) > 1)


def _mark(case: Case, kind: str, row: int) -> None:
    """The message goes into a letter, so it has only this sender's own spelling."""
    key, members = case.kinds[kind].key[0], case.kinds[kind].group
    value = case.records[case.root(kind)].columns[key][case.first(kind, row)[1]]
    message = f"{quoted(str(value))} is used by another sender too. An ID belongs to one sender."
    places = [(members, member) for member in case.members(kind)[row]] if members else []
    for place in ((kind, row), *places):
        case.remarks.setdefault(place, []).append(Remark(ALIKE, "fail", message, key))
