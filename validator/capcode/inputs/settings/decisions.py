"""Decisions: the operator accepts a failed check, or rules on a judgement."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from capcode.errors import CapcodeError, Location
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records, vocabulary_for
from capcode.rulebook.fields import Field

_TEXT = Field(type="text", required=True)
_FIELDS = {
    "record": _TEXT,
    "rule": _TEXT,
    "decision": Field(
        type="text", required=True, choices={"accept": ["accepted"], "reject": ["rejected"]}
    ),
    "reason": _TEXT,
    "decided_by": _TEXT,
    "decided_on": Field(type="date", required=True),
    "sender": Field(type="text"),
}


@dataclass(frozen=True)
class Decision:
    record: str
    rule: str
    decision: Literal["accept", "reject"]
    reason: str
    decided_by: str
    decided_on: date
    sender: str | None = None
    """The record's sender, which is needed only where two senders use that ID."""
    location: Location = field(default=Location(""), compare=False)

    def __str__(self) -> str:
        stop = "" if self.reason.endswith((".", "?", "!")) else "."
        made = f"{self.decision.title()}ed by {self.decided_by} on {self.decided_on}"
        return f"{made}: {self.reason}{stop}"

    def repeats(self, first: "Decision") -> CapcodeError:
        cause = f"{self.rule} is decided for {self.record} at {first.location} too"
        return CapcodeError(cause, "Keep the decision that stands.", self.location)

    def to_dict(self) -> dict[str, Any]:
        said = {name: getattr(self, name) for name in _FIELDS}
        return said | {"decided_on": self.decided_on.isoformat()}


def read_decisions(source: Source) -> list[Decision]:
    """Read decisions. One bad row spoils them all, since it may be the one that rejects a unit."""
    records = Records(_FIELDS)
    vocabulary = vocabulary_for(records, source.log, ["record"])
    read_records(source, records, vocabulary, ["decisions", "units"], or_none=True)
    records.insist()
    found: dict[tuple[str, str, str | None], Decision] = {}
    for row in range(records.size):
        made = Decision(**records.row(row), location=records.locate(row))
        first = found.setdefault((made.record, made.rule, made.sender), made)
        if first is not made:
            raise made.repeats(first)
    return list(found.values())
