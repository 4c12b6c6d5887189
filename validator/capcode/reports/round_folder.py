"""`round`: one run, and all that the operator sends out from it."""

import codecs
import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from capcode.api.arguments import PathLike
from capcode.api.rounds import run_round
from capcode.api.running.garbage_collection import rare_collection
from capcode.errors import CapcodeError, Location
from capcode.files.paths.portable_names import portable_paths
from capcode.files.writing.drafts import write_folder
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Mark, Notes
from capcode.reports.documents.rounds import published
from capcode.reports.documents.rounds.letter import Letter, letters
from capcode.reports.formats import csv
from capcode.reports.formats.sheet_writer import Book
from capcode.reports.formats.style import Style
from capcode.reports.formats.templating import page
from capcode.reports.rendering import render
from capcode.rounds.archives.archive import archive_of
from capcode.rounds.results import RoundResult
from capcode.version import __version__


@rare_collection()
def round(file: PathLike, output: PathLike | None = None) -> RoundResult:
    """Run a round. With `output`, write its results, report, letters and archive to that folder."""
    result = run_round(file)
    if output is not None:
        folder, plan = Path(output), result.intake.plan
        inboxes = map(plan.folders.locate, plan.entry.submissions)
        if any(folder.resolve().is_relative_to(inbox.resolve()) for inbox in inboxes):
            cause = "this is within a folder of submissions, and would be taken for a sender's"
            raise CapcodeError(cause, "Choose another place.", Location(str(output)))
        write_folder(_files(result), folder, _earlier_files(folder))
    return result


def _earlier_files(folder: Path) -> set[str]:
    """List the files that an earlier run wrote, going by its report."""
    try:
        senders = json.loads((folder / "report.json").read_bytes())["senders"]
        names = _letter_files([sender["name"] for sender in senders])
        sent = {*names.values(), *(f"letters/{name}.html" for name in names)}
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    return sent | {"results.xlsx", "results.csv", "report.html", "report.json", "archive.zip"}


def _letter_files(senders: list[str]) -> dict[str, str]:
    """Name each sender's letter so that every system can create the file."""
    portable = portable_paths(f"letters/{sender}.html" for sender in senders)
    return {sender: portable[f"letters/{sender}.html"] for sender in senders}


def _files(result: RoundResult) -> dict[str, Iterable[bytes]]:
    report = b"".join(render(result, "json", Style()))
    table = "".join(csv.lines(published.flat(result, csv.write))).encode()
    names = _letter_files([sender.name for sender in result.senders])
    pages = {names[letter.to]: [_page(letter)] for letter in letters(result)}
    return {
        "results.xlsx": _workbook(result),
        "results.csv": [b"" if table.isascii() else codecs.BOM_UTF8, table],
        "report.html": render(result, "html", Style(everything=True)),
        "report.json": [report],
        **pages,
        "archive.zip": [archive_of(result, report)],
    }


def _page(letter: Letter) -> bytes:
    text = page("letter.html", everything=True, letter=letter, document=letter.document)
    return text.encode(errors="backslashreplace")


def _workbook(result: RoundResult) -> Iterator[bytes]:
    book, document = Book(), document_of(result)
    rows: list[tuple[str, str | Mark]] = [("Date", str(result.day)), ("Result", document.tally)]
    rows += [("Rules", result.rules.id), ("Made by", f"capcode {__version__}")]
    rows += [("Not read", s.name) for s in result.senders if s.blocking]
    cautions = (block for block in document.blocks if isinstance(block, Notes) and block.caution)
    rows += [(block.title, note.replace("`", "")) for block in cautions for note in block.items]
    book.summary(result.title, rows)
    for sheet in published.sheets(result):
        book.table(sheet.title, chain([sheet.columns], sheet.items))
    yield book.saved()
