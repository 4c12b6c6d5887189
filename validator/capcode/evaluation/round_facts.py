"""What a round adds to a check: its grants, its decisions and its open matters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from capcode.errors import Location
from capcode.evaluation.grants import Grants
from capcode.inputs.settings.decisions import Decision, DecisionState

What = Literal[
    "not-applied", "dropped", "judgement", "decision", "stage", "participants", "similar-id",
    "late", "unread", "undetermined", "amended", "clash", "query",
]  # fmt: skip


@dataclass(frozen=True)
class Matter:
    """Something that the operator must still look at."""

    what: What
    record: str | None
    sender: str | None
    message: str
    location: Location | None = field(default=None, compare=False)
    touches: frozenset[str] | None = field(default=None, compare=False)
    """The senders whose letters it may change. None means any of them."""

    def to_dict(self) -> dict[str, Any]:
        said = {"what": self.what, "record": self.record, "sender": self.sender}
        return said | {
            "message": self.message,
            "location": self.location and self.location.to_dict(),
        }


@dataclass(frozen=True)
class RoundFacts:
    grants: Grants | None
    """None means that the rules have no stages, and so grant nothing."""
    decisions: Mapping[Decision, DecisionState]
    open: Sequence[Matter]
    closed: Sequence[tuple[Matter, Decision]]
