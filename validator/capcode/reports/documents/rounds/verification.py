"""An archive, run again."""

from capcode.errors import counted
from capcode.reports.documents.blocks import Card, Document, Line, Mark, cards
from capcode.rounds.archives.verification import Verification
from capcode.version import __version__


def build(result: Verification) -> Document:
    verdict = Mark("reproduced", "good") if result.reproduced else Mark("differs", "bad")
    tally = f"{counted(result.files, 'file')}, {counted(result.records, 'record')}"
    found = (
        Card(Mark("differs", "bad"), what, lines=[Line(f"Archived: {old}"), Line(f"Now: {new}")])
        for what, old, new in result.differences
    )
    return Document(
        f"Verification of {result.round}",
        f"archived by capcode {result.made_by}, and run again by capcode {__version__}",
        verdict,
        f"{tally}: {counted(len(result.differences), 'difference')}",
        [cards("Differences", found)],
        provenance=[("Archive", entry.file, entry.sha256) for entry in result.inputs],
    )
