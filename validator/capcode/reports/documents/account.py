"""What was given and not read. Every report has it, and leads with whatever bars a pass."""

from collections.abc import Sequence

from capcode.errors import counted
from capcode.inputs.accounting.unread import HELD_BACK, Unread
from capcode.reports.documents.blocks import Card, Document, Line, Mark, Notes, cards, mark


def add_account(document: Document, unread: Sequence[Unread]) -> None:
    blocking = [entry for entry in unread if entry.blocks]
    others = [entry for entry in unread if not entry.blocks]
    document.blocks.append(Notes("Set aside", [str(entry.notice) for entry in others]))
    if not blocking:
        return
    document.blocks.insert(0, cards("Not read or not checked", map(_blocking, blocking)))
    parts = sum(not entry.reason.startswith(HELD_BACK) for entry in blocking)
    counts = [f"{counted(parts, 'part')} of the input not read or not checked"] if parts else []
    if parts < len(blocking):
        counts.append(f"{HELD_BACK}, and is held back by its open matters")
    count = "; ".join(counts)
    document.tally = f"{document.tally.rstrip('.')}; {count}" if document.tally else count
    if document.verdict is None or document.verdict.text == "pass":
        document.verdict = mark("incomplete")


def _blocking(entry: Unread) -> Card:
    reason = entry.reason[0].upper() + entry.reason[1:]
    if not reason.endswith("?"):
        reason += "."
    lines = [Line(reason)]
    if entry.remedy:
        lines.append(Line(entry.remedy, "quiet"))
    return Card(Mark(entry.what, "warn"), str(entry.location), lines=lines)
