"""The operator's list of who may send a submission, and for which participants."""

from dataclasses import dataclass, field
from datetime import date
from unicodedata import normalize

from capcode.errors import CapcodeError
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.submissions import read_settings
from capcode.rulebook.fields import Field

PARTICIPANT = "participant_id"
"""The field that says whose a record is, in any pack."""
_FIELDS = {
    "sender": Field(type="text", required=True),
    PARTICIPANT: Field(type="text", required=True, aliases=["Participant"]),
    "name": Field(type="text"),
    "address": Field(type="text"),
    "received_on": Field(type="date", aliases=["Received"]),
}


@dataclass
class Listed:
    sender: str
    participants: list[str] = field(default_factory=list)
    name: str = ""
    """What a letter calls it, if that is not the name of its files."""
    address: str = ""
    received_on: date | None = None
    """The latest date on any of its rows."""


def sender_key(name: str) -> str:
    return normalize("NFC", name).casefold()


def read_senders(source: Source) -> dict[str, Listed]:
    """Read the list, by each sender's key. A sender has a row for each of its participants."""
    records = read_settings(source, _FIELDS, "senders")
    found: dict[str, Listed] = {}
    for row in range(records.size):
        said = records.row(row)
        listed = found.setdefault(sender_key(said["sender"]), Listed(said["sender"]))
        if said[PARTICIPANT] not in listed.participants:
            listed.participants.append(said[PARTICIPANT])
        for key in ("name", "address"):
            earlier, stated = getattr(listed, key), said.get(key)
            if earlier and stated and earlier != stated:
                cause = f"{listed.sender} has another {key} on an earlier row"
                raise CapcodeError(cause, "It gets one letter: keep one.", records.locate(row, key))
            setattr(listed, key, earlier or stated or "")
        listed.received_on = max(
            filter(None, (listed.received_on, said.get("received_on"))), default=None
        )
    return found
