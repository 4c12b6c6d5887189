"""The result of a round: a check, with each record's sender and the operator's decisions."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from capcode.errors import Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import JudgedKind, Verdict
from capcode.files.reading import Input
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.waivers import Waiver
from capcode.rounds.assembly.deciding import applied_decisions
from capcode.rounds.intake import Intake


@dataclass(frozen=True)
class SenderResult:
    """All that a sender may be told. A letter is written from this alone."""

    name: str
    files: Sequence[Input]
    unread: list[Unread]
    notices: Sequence[Notice]
    rows: list[tuple[JudgedKind, int]] = field(default_factory=list)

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
        return {"name": self.name, "verdict": self.verdict, "files": files, **counts}


class RoundResult(CheckResult):
    def __init__(
        self,
        intake: Intake,
        by_kind: Mapping[str, JudgedKind],
        account: ClosedAccount,
        waivers: Sequence[Waiver],
        day: date | None,
    ) -> None:
        super().__init__([by_kind], account, waivers, day)
        self.intake, self.title = intake, intake.plan.entry.round
        applied = applied_decisions(by_kind)
        self.decisions = {
            made: "applied" if made in applied else "unmatched" for made in intake.decisions
        }

    @cached_property
    def senders(self) -> list[SenderResult]:
        intake = self.intake
        notices = [*self.account.notices, *self.notes]
        owned = [intake.by_sender(entries) for entries in (self.inputs, self.unread, notices)]
        found = {s: SenderResult(s.name, *(part[s] for part in owned)) for s in intake.active}
        if intake.own_doubt:
            for part in found.values():
                part.unread.append(intake.own_doubt)
        for judged, row in self.rows():
            sender = intake.senders[self.evaluation.case.scope(judged.kind, row)]
            found[sender].rows.append((judged, row))
        return list(found.values())

    def sender_of(self, kind: str, row: int) -> str:
        return self.intake.senders[self.evaluation.case.scope(kind, row)].name

    def heading(self) -> dict[str, Any]:
        return super().heading() | {
            "round": self.title,
            "senders": [sender.to_dict() for sender in self.senders],
            "clashes": [clash.to_dict() for clash in self.intake.clashes],
            "decisions": [made.to_dict() | {"state": s} for made, s in self.decisions.items()],
        }

    def record_dict(self, judged: JudgedKind, row: int) -> dict[str, Any]:
        return super().record_dict(judged, row) | {"sender": self.sender_of(judged.kind, row)}
