"""An archive, run again."""

from collections.abc import Iterator

from capcode.errors import counted
from capcode.reports.documents.blocks import Card, Document, Line, Mark, Notes, cards
from capcode.rounds.archives.verification import Verification
from capcode.version import __version__


def build(result: Verification) -> Document:
    verdict = Mark("reproduced", "good") if result.reproduced else Mark("differs", "bad")
    tally = f"{counted(result.files, 'file')}, {counted(result.records, 'record')}"
    if result.published:
        tally += f", {counted(result.published, 'published file')}"
    found = (
        Card(Mark("differs", "bad"), what, lines=[Line(f"Archived: {old}"), Line(f"Now: {new}")])
        for what, old, new in result.differences
    )
    return Document(
        f"Verification of {result.round}",
        f"archived by capcode {result.made_by}, and run again by capcode {__version__}",
        verdict,
        f"{tally}: {counted(len(result.differences), 'difference')}",
        [cards("Differences", found), Notes("", list(_facts(result)), prose=True)],
        provenance=[("Archive", entry.file, entry.sha256) for entry in result.inputs],
    )


def _facts(result: Verification) -> Iterator[str]:
    if result.differences and result.made_by != __version__:
        yield (
            f"The archive was made by capcode {result.made_by}. A later release may have corrected "
            "a result that it gave; that version itself can still verify it."
        )
    if result.bundled_rules:
        yield f"Its rules, {result.rules}, rest on the pack that is bundled with this release."
    elif result.rules:
        yield (
            f"Its rules are called {result.rules}, and are not the bundled ones of this release. "
            "Their pack is its own, has been changed, or is that of another release."
        )
    yield f"The archive's SHA-256 is {result.sha256}."
