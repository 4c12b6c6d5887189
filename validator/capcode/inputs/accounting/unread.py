"""An entry in the account: something that was given, and set aside."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from capcode.errors import Location, Notice

What = Literal["file", "sheet", "rows", "column", "key"]
Level = Literal["warning", "note"] | None
HELD_BACK = "the round is final"
"""The start of the reason by which open matters bar a final round."""


@dataclass(frozen=True)
class Unread:
    what: What
    location: Location
    reason: str
    blocks: bool = False
    """Whether it may hold records or a rule's input, so that the run cannot pass."""
    remedy: str = ""
    names: tuple[str, ...] = ()
    """The columns or keys."""
    level: Level = "note"
    """The level of its notice, if it does not block. A title or the like has no notice."""

    @property
    def message(self) -> str:
        stop = "" if self.reason.endswith("?") else "."
        return f"{self.reason}{stop} {self.remedy}" if self.remedy else self.reason

    @property
    def notice(self) -> Notice:
        return Notice(
            self.message, self.location, "warning" if self.blocks else self.level or "note"
        )

    def to_dict(self) -> dict[str, Any]:
        said = {"what": self.what, "location": self.location.to_dict(), "reason": self.reason}
        return said | {"blocks": self.blocks, "remedy": self.remedy, "names": list(self.names)}


def with_unread(notices: Iterable[Notice], unread: Iterable[Unread]) -> list[Notice]:
    found = (entry.notice for entry in unread if entry.blocks or entry.level)
    return list(dict.fromkeys([*notices, *found]))
