"""The result of a round: a check, with each record's sender and grants, and what is still open."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from capcode.errors import Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.grants import Determined
from capcode.evaluation.notes import notes_of
from capcode.evaluation.round_facts import Matter, RoundFacts
from capcode.evaluation.verdicts import JudgedKind, Verdict
from capcode.files.reading import Input
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.senders import sender_key
from capcode.numeric.exact import Fraction
from capcode.rounds.discretion import Discretion
from capcode.rounds.intake import Intake


@dataclass(frozen=True)
class SenderResult:
    """One sender's part of the result."""

    name: str
    files: Sequence[Input]
    unread: list[Unread]
    notices: Sequence[Notice]
    scope: int
    draft: bool
    """Whether an open matter may change its letter."""
    rows: list[tuple[JudgedKind, int]] = field(default_factory=list)
    determined: list[Determined] = field(default_factory=list)
    """Its records of the main kind that the stage determines, with those that are withdrawn."""

    @property
    def blocking(self) -> list[Unread]:
        return [entry for entry in self.unread if entry.blocks]

    @property
    def verdict(self) -> Verdict:
        found = {judged.verdicts[row] for judged, row in self.rows}
        unsure = "incomplete" in found or self.blocking
        return "fail" if "fail" in found else "incomplete" if unsure else "pass"

    @property
    def counts(self) -> Counter[str]:
        """The number of the sender's units with each verdict. Groups are not counted."""
        return Counter(j.verdicts[row] for j, row in self.rows if j.kind == j.evaluation.case.main)

    def to_dict(self) -> dict[str, Any]:
        counts = {verdict: self.counts[verdict] for verdict in ("pass", "fail", "incomplete")}
        files = [entry.file for entry in self.files]
        said = {"name": self.name, "verdict": self.verdict, "files": files}
        return said | counts | {"draft": self.draft}


class RoundResult(CheckResult):
    facts: RoundFacts

    def __init__(
        self,
        intake: Intake,
        by_kind: Mapping[str, JudgedKind],
        facts: RoundFacts,
        account: ClosedAccount,
    ) -> None:
        super().__init__([by_kind], account)
        self.intake, self.title = intake, intake.plan.entry.round
        self.facts, self.grants, self.decisions = facts, facts.grants, facts.decisions
        self.discretion = Discretion(self.evaluation, intake.standing)

    @property
    def stage(self) -> str | None:
        return self.grants.stage.name if self.grants else None

    @property
    def granted(self) -> dict[str, Fraction]:
        """The total of each grant, over the units for which it is known."""
        return self.grants.totals() if self.grants else {}

    @property
    def open(self) -> Sequence[Matter]:
        return self.facts.open

    @property
    def is_held_back(self) -> bool:
        """A final round is not written while a matter is open."""
        return self.intake.plan.entry.final and bool(self.open)

    @cached_property
    def senders(self) -> list[SenderResult]:
        intake, case = self.intake, self.evaluation.case
        notes = notes_of(self.evaluation, without=self.discretion.private_notes())
        files, unread = intake.by_sender(self.inputs), intake.by_sender(self.unread)
        notices = intake.by_sender([*self.account.notices, *notes])
        found = {}
        for scope in intake.standing.active:
            sender = intake.senders[scope]
            own = [*unread[sender], *filter(None, [intake.own_doubt])]
            draft = any(_touches(matter, sender.name) for matter in self.open)
            found[sender.name] = SenderResult(
                sender.name, files[sender], own, notices[sender], scope, draft
            )
        for judged, row in self.rows():
            found[intake.senders[case.scope(judged.kind, row)].name].rows.append((judged, row))
        if self.grants:
            for record in self.grants.records:
                found[record.sender].determined.append(record)
        return sorted(found.values(), key=lambda sender: sender_key(sender.name))

    def sender_of(self, kind: str, row: int) -> str:
        return self.intake.senders[self.evaluation.case.scope(kind, row)].name

    def determined(self, kind: str, row: int) -> Determined | None:
        return self.grants.by_place.get((kind, row)) if self.grants else None

    def heading(self) -> dict[str, Any]:
        records = self.grants.records if self.grants else []
        return super().heading() | {
            "round": self.title,
            "stage": self.stage,
            "final": self.intake.plan.entry.final,
            "granted": self._totals(records),
            "undetermined": sum(record.determination == "undetermined" for record in records),
            "open": [matter.to_dict() for matter in self.open],
            "closed": [m.to_dict() | {"decision": d.to_dict()} for m, d in self.facts.closed],
            "senders": [
                s.to_dict() | {"granted": self._totals(s.determined)} for s in self.senders
            ],
            "clashes": [clash.to_dict() for clash in self.intake.standing.clashes],
            "decisions": [made.to_dict() | {"state": s} for made, s in self.decisions.items()],
        }

    def _totals(self, records: Sequence[Determined]) -> dict[str, Any]:
        return self.grants.json_of(self.grants.totals(records)) if self.grants else {}

    def record_dict(self, judged: JudgedKind, row: int) -> dict[str, Any]:
        said = super().record_dict(judged, row) | {"sender": self.sender_of(judged.kind, row)}
        if self.grants:
            said |= self.grants.record_dict(self.determined(judged.kind, row))
        return said

    def record_dicts(self) -> Iterator[dict[str, Any]]:
        """A record that was withdrawn is not checked, so it comes last and has no verdict."""
        yield from super().record_dicts()
        standing = self.intake.standing
        for target, was in standing.withdrawn.items():
            yield {
                "id": target.id,
                "kind": target.kind,
                "verdict": None,
                "location": was.location.to_dict(),
                "figures": {},
                "checks": [],
                "sender": self.intake.senders[target.scope].name,
                "determination": "withdrawn",
                "grants": self._totals([]),
                "decision": standing.placement.standing[target][""].to_dict(),
            }


def _touches(matter: Matter, sender: str) -> bool:
    return matter.touches is None or sender_key(sender) in map(sender_key, matter.touches)
