"""Decisions: whoever runs a check accepts a finding, rules on a judgement, or closes a matter.

A round lists them in a file. A project's waivers are decisions too, each of them an acceptance.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from capcode.errors import CapcodeError, Location, quoted
from capcode.files.cells import to_cell
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.submissions import read_settings
from capcode.rulebook.fields import Field

EVERY_RECORD = "*"
DecisionState = Literal["applied", "superseded", "expired", "lapsed", "unmatched"]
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
    "expires": Field(type="date"),
    "values": Field(type="text"),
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
    expires: date | None = None
    """The last day on which an acceptance holds."""
    values: tuple[tuple[str, str], ...] = ()
    """The fields and figures, each with its value, for which alone an acceptance holds."""
    location: Location = field(default=Location(""), compare=False)

    def __str__(self) -> str:
        stop = "" if self.reason.endswith((".", "?", "!")) else "."
        until = f" until {self.expires}" if self.expires else ""
        return f"{self.made}{until}: {self.reason}{stop}"

    @property
    def made(self) -> str:
        return f"{_MADE[self.decision]} by {self.decided_by} on {self.decided_on}"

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
        return said | {
            "decided_on": self.decided_on.isoformat(),
            "expires": self.expires and self.expires.isoformat(),
            "values": dict(self.values),
        }


class Waiver(Decision):
    """An acceptance that stands in a project's defaults, and so has no author or date."""

    made = "Waived"

    def __init__(
        self,
        rule: str,
        record: str,
        reason: str,
        expires: date | None = None,
        values: Mapping[str, object] | None = None,
    ) -> None:
        stated = tuple((name, str(to_cell(value))) for name, value in (values or {}).items())
        super().__init__(record, rule, "accept", reason, "", date.min, None, None, expires, stated)

    def to_dict(self) -> dict[str, Any]:
        said = super().to_dict()
        return {key: said[key] for key in ("rule", "record", "reason", "expires", "values")}


def read_decisions(source: Source) -> list[Decision]:
    """Read decisions. One bad row spoils them all, since it may be the one that rejects a unit."""
    records = read_settings(source, _FIELDS, "decisions")
    found: dict[object, Decision] = {}
    for row in range(records.size):
        said: dict[str, Any] = {"rule": "", **records.row(row)}
        said["values"] = _read_values(said.get("values", ""), records.locate(row, "values"))
        made = Decision(**said, location=records.locate(row))
        if (made.expires or made.values) and not (made.rule and made.decision == "accept"):
            raise not_an_acceptance(made)
        if made.decision == "withdraw" and made.rule:
            cause = "a withdrawal is of a whole record, and names no rule"
            raise CapcodeError(cause, "Leave the rule blank.", records.locate(row, "rule"))
        first = found.setdefault((made.record, made.rule, made.sender, made.decided_on), made)
        if first is not made:
            raise made.repeats(first)
    return list(found.values())


def not_an_acceptance(made: Decision) -> CapcodeError:
    cause = "only the acceptance of a check can expire or state values"
    return CapcodeError(cause, "Leave `expires` and `values` blank on this row.", made.location)


def values_text(values: Mapping[str, str]) -> str:
    """Write values as the column `values` of a file of decisions takes them."""
    return "; ".join(f"{name}={text}" for name, text in values.items())


def _read_values(text: str, location: Location) -> tuple[tuple[str, str], ...]:
    parts = [part.partition("=") for part in re.split(r";(?=\s*[\w.]+\s*=|$)", text) if part]
    if not all(name.strip() and equals for name, equals, _ in parts):
        remedy = "Write them as in `commissioned_mw=90; awarded_mw=85`."
        raise CapcodeError(f"{quoted(text)} does not give names with values", remedy, location)
    return tuple((name.strip(), value.strip()) for name, _, value in parts)
