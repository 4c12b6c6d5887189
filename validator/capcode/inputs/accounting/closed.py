"""The account once it is closed, which every result carries."""

from collections.abc import Sequence
from dataclasses import dataclass

from capcode.errors import Notice
from capcode.files.reading import Input
from capcode.inputs.accounting.unread import Unread


@dataclass(frozen=True)
class ClosedAccount:
    inputs: Sequence[Input] = ()
    """The files that were read."""
    notices: Sequence[Notice] = ()
    """What was noticed in reading them."""
    unread: Sequence[Unread] = ()
    """What was given, and set aside."""
    waived: Sequence[object] = ()
    """The waivers that answered a reader's query."""

    @property
    def blocking(self) -> list[Unread]:
        """The entries that bar a pass."""
        return [entry for entry in self.unread if entry.blocks]

    def joined_with(self, other: "ClosedAccount") -> "ClosedAccount":
        """The account of two runs together, with nothing said twice."""
        return ClosedAccount(
            list(dict.fromkeys([*self.inputs, *other.inputs])),
            list(dict.fromkeys([*self.notices, *other.notices])),
            list(dict.fromkeys([*self.unread, *other.unread])),
            [*self.waived, *other.waived],
        )


NOTHING_READ = ClosedAccount()
