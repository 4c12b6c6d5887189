"""The result of a round: a check, with each record's sender and the operator's decisions."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import Any

from capcode.errors import Notice, nearest
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import Judgement, Verdict
from capcode.files.reading import Input
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.decisions import Decision
from capcode.inputs.settings.waivers import Waiver
from capcode.rounds.deciding import NO_RECORD
from capcode.rounds.intake import Intake


@dataclass(frozen=True)
class SenderResult:
    """All that a sender may be told. A letter is written from this alone."""

    name: str
    files: Sequence[Input]
    unread: list[Unread]
    notices: Sequence[Notice]
    places: list[tuple[Judgement, int]] = field(default_factory=list)

    @property
    def verdict(self) -> Verdict:
        found = {judgement.verdicts[row] for judgement, row in self.places}
        unsure = "incomplete" in found or any(entry.blocks for entry in self.unread)
        return "fail" if "fail" in found else "incomplete" if unsure else "pass"

    @property
    def counts(self) -> Counter[str]:
        """Of its units, and not their groups."""
        return Counter(
            j.verdicts[row] for j, row in self.places if j.kind == j.evaluation.case.main
        )

    def to_dict(self) -> dict[str, Any]:
        counts = {verdict: self.counts[verdict] for verdict in ("pass", "fail", "incomplete")}
        files = [entry.file for entry in self.files]
        return {"name": self.name, "verdict": self.verdict, "files": files, **counts}


class RoundResult(CheckResult):
    def __init__(
        self,
        intake: Intake,
        evaluation: Evaluation,
        waivers: Sequence[Waiver] = (),
        as_of: date | None = None,
    ) -> None:
        super().__init__(evaluation, waivers, as_of)
        self.intake, self.title = intake, intake.plan.entry.round
        applied = {made for j in self.sections for made in j.decided.values()}
        self.decisions = {
            made: "applied" if made in applied else "unmatched" for made in intake.decisions
        }
        log = evaluation.case.log
        for made in intake.decisions:
            about = f"the decision on {made.rule} for {made.record}"
            if made.decided_on > intake.plan.as_of:
                log.warn(f"{about} is dated after the round", made.location)
            if made in applied:
                continue
            said = f"{about} matches nothing: {(why := self._why(made))}"
            if made.decision == "reject" and why != NO_RECORD:  # or that record would pass
                log.set_aside("rows", made.location, said, blocks=True, remedy="Mend or delete it.")
            else:
                log.warn(said, made.location)

    @cached_property
    def senders(self) -> list[SenderResult]:
        intake = self.intake
        notices = [*self.evaluation.case.log.notices, *self.notes]
        owned = [intake.by_sender(entries) for entries in (self.inputs, self.unread, notices)]
        found = {s: SenderResult(s.name, *(part[s] for part in owned)) for s in intake.active}
        if intake.own_doubt:
            for part in found.values():
                part.unread.append(intake.own_doubt)
        for judgement, row in self.places():
            sender = intake.senders[self.evaluation.case.scope(judgement.kind, row)]
            found[sender].places.append((judgement, row))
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

    def record_dict(self, judgement: Judgement, row: int) -> dict[str, Any]:
        return super().record_dict(judgement, row) | {"sender": self.sender_of(judgement.kind, row)}

    def _why(self, made: Decision) -> str:
        rule = self.rules.rules.get(made.rule)
        if made in self.intake.unplaced:
            return self.intake.unplaced[made]
        if rule is None or rule.role != "check":
            match = nearest(made.rule, [r.id for r in self.rules.ordered if r.role == "check"])
            return "no check has that name" + (f"; did you mean {match}?" if match else "")
        if rule.is_judgement:
            return "that judgement does not apply to the record"
        if made.decision == "reject":
            return "only a judgement can be rejected on"
        return "the record does not fail that check"
