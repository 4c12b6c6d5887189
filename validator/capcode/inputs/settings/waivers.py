"""Waivers: a named, dated decision to accept one finding on one record."""

from dataclasses import dataclass
from datetime import date
from typing import Literal


@dataclass(frozen=True)
class Waiver:
    rule: str
    record: str
    reason: str
    expires: date
    """The last day on which it holds."""

    def to_dict(self) -> dict[str, str]:
        return vars(self) | {"expires": self.expires.isoformat()}


WaiverState = Literal["applied", "expired", "unused"]
