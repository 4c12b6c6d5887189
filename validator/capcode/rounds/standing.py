"""What stands in a round once the operator's data and decisions are laid over what was sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from capcode.errors import Location
from capcode.evaluation.case import Case
from capcode.inputs.settings.decisions import Decision
from capcode.language.values import Value
from capcode.rulebook.stages import Stage

Claim = Literal["false", "unknown", "stated", "owned"]
"""How far the operator's records bear out that a record is its sender's, from least to most.

`stated` means that the record names the right participant, but no list of senders vouches for it.
"""


class Target(NamedTuple):
    """A record, named so that it can be found again after rows have been added or taken out."""

    scope: int
    kind: str
    id: str

    @classmethod
    def at(cls, case: Case, kind: str, row: int) -> "Target":
        return cls(case.scope(kind, row), kind, case.id(kind, row))


class Absent(NamedTuple):
    """A record that the round knows of, and does not check."""

    values: Mapping[str, Value]
    location: Location


class Amended(NamedTuple):
    location: Location
    blanked: Sequence[str] | None
    """The fields that it leaves blank, and the row before it gave. None if it replaces no row."""


@dataclass(frozen=True)
class Clash:
    kind: str
    id: str
    senders: Sequence[str]

    def to_dict(self) -> dict[str, Any]:
        return {"kind": self.kind, "id": self.id, "senders": list(self.senders)}


class Unplaced(NamedTuple):
    why: str
    scopes: frozenset[int] | None = None
    """The senders that it may have been meant for. None means any of them."""


@dataclass
class Placement:
    """Where each decision on a record went. A decision that closes a matter is not here."""

    standing: dict[Target, dict[str, Decision]] = field(default_factory=dict)
    """The decision that stands on each point: by record, and then by rule."""
    also_in_force: dict[Target, list[Decision]] = field(default_factory=dict)
    """The decisions on a whole record that nothing has replaced, though a graver one stands."""
    superseded: dict[Target, list[Decision]] = field(default_factory=dict)
    lapsed: dict[Target, list[Decision]] = field(default_factory=dict)
    unplaced: dict[Decision, Unplaced] = field(default_factory=dict)
    in_doubt: dict[Decision, frozenset[int]] = field(default_factory=dict)
    """The decisions that name no sender, each with the others whose unread files it may be for."""
    whole_withdrawals: dict[int, Decision] = field(default_factory=dict)
    """The withdrawals of all that a sender sent, read or not, by scope."""

    def on_whole(self, target: Target) -> str | None:
        """Say whether the whole record is accepted, rejected or withdrawn, if it is decided."""
        made = self.standing.get(target, {}).get("")
        return made.decision if made else None


@dataclass
class Standing:
    stage: Stage | None = None
    placement: Placement = field(default_factory=Placement)
    claims: dict[Target, Claim] = field(default_factory=dict)
    stated: dict[int, list[str]] = field(default_factory=dict)
    """The participants that each sender's records name, by scope."""
    from_held: dict[Target, set[str]] = field(default_factory=dict)
    """The fields of each record whose values are from the operator's own row."""
    entered: list[Target] = field(default_factory=list)
    withdrawn: dict[Target, Absent] = field(default_factory=dict)
    """The withdrawn records that were taken out of the check."""
    dropped: dict[Target, Absent] = field(default_factory=dict)
    """The records that a resubmission left out, and that are not withdrawn."""
    amended: dict[Target, Amended] = field(default_factory=dict)
    """The records of amendments that do more than correct values."""
    left_groups: list[tuple[Target, Target]] = field(default_factory=list)
    """Each record, and a group that a later submission took it out of."""
    silent: dict[Target, Absent] = field(default_factory=dict)
    """The operator's own rows that the stage concerns, and that nobody sent or decided."""
    clashes: list[Clash] = field(default_factory=list)
    active: list[int] = field(default_factory=list)
    """The scopes of the senders who get a letter."""
