"""Decisions: the operator accepts a failed check, rules on a judgement, or closes a matter."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from capcode.errors import CapcodeError, Location
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.submissions import read_settings
from capcode.rulebook.fields import Field

EVERY_RECORD = "*"
_TEXT = Field(type="text", required=True)
_CHOICES = {"accept": ["accepted"], "reject": ["rejected"], "withdraw": ["withdrawn"]}
_FIELDS = {
    "record": _TEXT,
    "rule": Field(type="text"),
    "decision": Field(type="text", required=True, choices=_CHOICES),
    "reason": _TEXT,
    "decided_by": _TEXT,
    "decided_on": Field(type="date", required=True),
    "sender": Field(type="text"),
    "submission": Field(type="text"),
}
_MADE = {"accept": "Accepted", "reject": "Rejected", "withdraw": "Withdrawal recorded"}


@dataclass(frozen=True)
class Decision:
    record: str
    rule: str
    """A check, a judgement or a kind of open matter. It is empty for the whole record."""
    decision: Literal["accept", "reject", "withdraw"]
    reason: str
    decided_by: str
    decided_on: date
    sender: str | None = None
    submission: str | None = None
    """The folder whose submission an acceptance was made on."""
    location: Location = field(default=Location(""), compare=False)

    def __str__(self) -> str:
        stop = "" if self.reason.endswith((".", "?", "!")) else "."
        made = f"{_MADE[self.decision]} by {self.decided_by} on {self.decided_on}"
        return f"{made}: {self.reason}{stop}"

    @property
    def subject(self) -> str:
        whose = f" of {self.sender}" if self.sender else ""
        record = "every record" if self.record == EVERY_RECORD else self.record
        return f"{self.rule} for {record}{whose}" if self.rule else f"{record}{whose}"

    def repeats(self, first: "Decision") -> CapcodeError:
        point = (
            f"{self.rule} is decided for {self.record}"
            if self.rule
            else f"{self.record} is decided"
        )
        cause = f"{point} at {first.location} too, on the same day"
        remedy = "Keep the decision that stands, or give it a later date."
        return CapcodeError(cause, remedy, self.location)

    def to_dict(self) -> dict[str, Any]:
        said = {name: getattr(self, name) for name in _FIELDS}
        return said | {"decided_on": self.decided_on.isoformat()}


def read_decisions(source: Source) -> list[Decision]:
    """Read decisions. One bad row spoils them all, since it may be the one that rejects a unit."""
    records = read_settings(source, _FIELDS, "decisions")
    found: dict[object, Decision] = {}
    for row in range(records.size):
        made = Decision(**{"rule": "", **records.row(row)}, location=records.locate(row))
        if made.decision == "withdraw" and made.rule:
            cause = "a withdrawal is of a whole record, and names no rule"
            raise CapcodeError(cause, "Leave the rule blank.", records.locate(row, "rule"))
        first = found.setdefault((made.record, made.rule, made.sender, made.decided_on), made)
        if first is not made:
            raise made.repeats(first)
    return list(found.values())
