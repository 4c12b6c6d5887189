"""`round` and `verify`: writing a round's folder, and holding it to its archive."""

import codecs
import json
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from capcode.api.arguments import PathLike
from capcode.api.request import Request
from capcode.api.rounds import opened_archive, run_round
from capcode.api.running.garbage_collection import rare_collection
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.paths.portable_names import portable_paths
from capcode.files.reading import Input
from capcode.files.this_run import one_run, read_once
from capcode.files.writing.outputs import is_anothers_workbook, write_output
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Mark, Notes
from capcode.reports.documents.check_grid import Rows, as_text
from capcode.reports.documents.rounds import hand_over, published, summary
from capcode.reports.documents.rounds.letter import letters
from capcode.reports.formats import csv
from capcode.reports.formats.letters import letter_page
from capcode.reports.formats.sheet_writer import Book
from capcode.reports.formats.style import Style
from capcode.reports.formats.templating import page
from capcode.reports.rendering import render
from capcode.rounds.archives.archive import (
    ARCHIVE,
    RESULT,
    archive_of,
    digest,
    is_as_listed,
    published_by,
)
from capcode.rounds.archives.verification import (
    Difference,
    Verification,
    file_differences,
    folder_differences,
    is_bundled,
    result_differences,
)
from capcode.rounds.results import RoundResult
from capcode.version import __version__

_FILES = {"results.xlsx", "results.csv", "report.html", "qualified.csv", "summary.html"}


@rare_collection()
@one_run()
def round(file: PathLike, output: PathLike | None = None, *, force: bool = False) -> RoundResult:
    """Run a round. With `output`, write its results, report, letters and archive to that folder.

    A final round is not written while a matter is open, and the result's `is_held_back` says so.
    An earlier run's file that was edited since is replaced only with `force`.
    """
    result = run_round(Request([file]))
    if output is not None and not result.is_held_back:
        folder, plan = Path(output), result.intake.plan
        inboxes = map(plan.folders.locate, plan.entry.submissions)
        if any(folder.resolve().is_relative_to(inbox.resolve()) for inbox in inboxes):
            cause = "this is within a folder of submissions, and would be taken for a sender's"
            raise CapcodeError(cause, "Choose another place.", Location(str(output)))
        earlier = _earlier_files(folder, result)
        if not force:
            _raise_if_edited(folder, earlier)
        files = _reproducible_files(result) | {
            "results.xlsx": b"".join(_workbook(result)),
            "report.html": b"".join(render(result, "html", Style(everything=True))),
            RESULT: b"".join(render(result, "json", Style())),
        }
        files[ARCHIVE] = archive_of(result, files)
        write_output(folder, files, replacing=earlier)
    return result


@rare_collection()
@one_run()
def verify(archive: PathLike) -> Verification:
    """Run an archived round again, on its own rules and files and no others.

    Given the folder that `round` wrote, it also holds every file there to the archive.
    """
    folder = Path(archive) if Path(archive).is_dir() else None
    path = folder / ARCHIVE if folder else Path(archive)
    with opened_archive(path) as opened:
        manifest, result = opened.manifest, None
        differences = list(file_differences(manifest.files, opened.digests))
        try:
            result = run_round(opened.request)
        except CapcodeError as error:
            said = str(error).replace(f"{opened.folder}/", "")
            if not differences:
                raise CapcodeError(
                    "its round cannot be run", said, Location(path.as_posix())
                ) from None
            differences.append(Difference("the round", "ran", f"cannot be run: {said}"))
        again = result.to_dict() if result else {"records": []}
        if result:
            differences += result_differences(opened.report, again)
        if folder:
            # Another release lays its files out in its own way.
            fresh = (
                _reproducible_files(result) if result and manifest.capcode == __version__ else {}
            )
            differences += folder_differences(folder, manifest, fresh)
        bundled = result is not None and is_bundled(result.rules.pack)
    read = Input(path.as_posix(), digest(read_once(path)), path)
    return Verification(
        str(opened.report.get("round")),
        manifest.capcode,
        len(opened.digests),
        len(again["records"]),
        differences,
        ClosedAccount([read]),
        read.sha256,
        result.rules.id if result else "",
        bundled,
        len(manifest.published) if folder else 0,
    )


def _earlier_files(folder: Path, result: RoundResult) -> set[str]:
    """List the files that an earlier run of this round wrote, going by its report."""
    try:
        report = json.loads((folder / RESULT).read_bytes())
        names = _letter_files([sender["name"] for sender in report["senders"]])
        title, stage = report["round"], report.get("stage") or result.stage
    except (OSError, ValueError, KeyError, TypeError):
        return set()
    if (title, stage) != (result.title, result.stage):
        cause = f"this holds the results of another round, {quoted(str(title))}"
        raise CapcodeError(cause, "Give each round a folder of its own.", Location(str(folder)))
    sent = {*names.values(), *(f"letters/{name}.html" for name in names)}
    return sent | _FILES | {RESULT, ARCHIVE}


def _raise_if_edited(folder: Path, earlier: set[str]) -> None:
    """Refuse to replace a file of an earlier run that no longer agrees with that run's archive."""
    listed = published_by(folder / ARCHIVE)
    for name in sorted(earlier - {ARCHIVE}):
        path = folder / name
        if path.is_file() and (
            not is_as_listed(name, path.read_bytes(), listed.get(name))
            or is_anothers_workbook(path)
        ):
            cause = "this file differs from the round's archive, and its changes would be lost"
            raise CapcodeError(
                cause, "Move it out of the folder, or replace it with --force.", Location(str(path))
            )


def _letter_files(senders: list[str]) -> dict[str, str]:
    """Name each sender's letter so that every system can create the file."""
    portable = portable_paths(f"letters/{sender}.html" for sender in senders)
    return {sender: portable[f"letters/{sender}.html"] for sender in senders}


def _reproducible_files(result: RoundResult) -> dict[str, bytes]:
    """Write the files whose bytes depend on neither a library's build nor where the rules are."""
    names = _letter_files([sender.name for sender in result.senders])
    files = {names[letter.sender]: letter_page(letter) for letter in letters(result)}
    files["results.csv"] = _csv(published.flat(result, as_text))
    if grants := result.grants:
        files["qualified.csv"] = _csv(hand_over.grid(result, grants, as_text))
        text = page("summary.html", everything=True, document=summary.build(result, grants))
        files["summary.html"] = text.encode(errors="backslashreplace")
    return files


def _csv(rows: Rows) -> bytes:
    data = "".join(csv.lines(rows)).encode()
    return data if data.isascii() else codecs.BOM_UTF8 + data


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
