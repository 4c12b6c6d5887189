"""Writing a report: whole or not at all, and never over an input."""

import codecs
import shutil
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capcode.cli.streams import say, takes_colour
from capcode.errors import CapcodeError, Location
from capcode.evaluation.check_result import CheckResult
from capcode.files.writing.drafts import drafts_beside
from capcode.reports.documents.common import other_notices
from capcode.reports.formats import SUFFIXES, render
from capcode.reports.formats.style import Style


@dataclass(frozen=True)
class Output:
    format: str | None
    path: Path | None
    everything: bool = False
    inputs: bool = False

    def write(self, result: Any) -> None:
        name = self.format or SUFFIXES.get(self.path.suffix.lower() if self.path else "", "text")
        terminal = self.path is None and sys.stdout.isatty()
        if terminal and name == "xlsx":
            raise CapcodeError("a workbook cannot be shown here", "Add --output FILE.xlsx.")
        if self.inputs and (name not in ("csv", "xlsx") or not hasattr(result, "input_columns")):
            remedy = "Use it with --format csv or xlsx on a check of submissions, or leave it out."
            raise CapcodeError(f"--inputs does not suit this {name} report", remedy)
        style = Style(
            inputs=self.inputs,
            everything=self.everything,
            colour=terminal and takes_colour(),
            width=min(shutil.get_terminal_size().columns, 120) if terminal else 100,
            notices=self.path is not None,
        )
        put(render(result, name, style), self.path, files_read(result), for_excel=name == "csv")
        shown = name == "text" and self.path is None  # then the report itself lists what was unread
        unread = [] if shown else [entry.notice for entry in getattr(result, "unread", ())]
        notes = result.notes if isinstance(result, CheckResult) and not shown else []
        for notice in (*other_notices(result), *unread, *notes):
            say(f"{notice.level}: {notice}")
        if self.path is not None or name not in ("text", "github"):
            _summarise(result, name, self.path)


def _summarise(result: Any, name: str, path: Path | None) -> None:
    """What a person at the terminal would otherwise not see."""
    for table in getattr(result, "tables", ()) if name == "csv" else ():
        if table.status in ("illustrative", "invented"):
            say(f"note: table {table.name} is {table.status}, and not for use in a real auction")
    if name == "csv":
        for waiver, state in getattr(result, "waivers", {}).items():
            say(f"note: the waiver of {waiver.rule} for {waiver.record} is {state}")
    if path is not None:
        verdict = getattr(result, "verdict", None)
        say(f"Wrote {path}" + (f"; the verdict is {verdict}." if verdict else "."))


def is_blocked(result: Any) -> bool:
    return any(entry.blocks for entry in result.unread)


def files_read(result: Any) -> Iterator[Path]:
    sides: tuple[Any, ...] = (
        result,
        getattr(result, "before", None),
        getattr(result, "after", None),
    )
    used = [*getattr(result, "rule_sets", ()), *(s.rules for s in sides if hasattr(s, "rules"))]
    sources = (source for rules in used for source in rules.sources)
    return (entry.path for entry in (*getattr(result, "inputs", ()), *sources) if entry.path)


def put(
    pieces: Iterable[bytes],
    path: Path | None,
    inputs: Iterable[Path] = (),
    *,
    for_excel: bool = False,
) -> None:
    if path is None:
        sys.stdout.buffer.writelines(pieces)
        sys.stdout.buffer.flush()
        return
    try:
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            cause = "this file is an input, and would be overwritten"
            raise CapcodeError(cause, "Choose another name for the output.", Location(str(path)))
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            with path.open("wb") as stream:
                stream.writelines(pieces)
        else:
            _replace(path.resolve(), pieces, for_excel=for_excel)
    except BrokenPipeError:
        raise
    except OSError as error:
        remedy = (
            "Check that the folder exists, the disk has room, and the file is not open in Excel."
        )
        cause = f"the file cannot be written ({error.strerror})"
        raise CapcodeError(cause, remedy, Location(str(path))) from None


def _replace(path: Path, pieces: Iterable[bytes], *, for_excel: bool) -> None:
    with drafts_beside(path) as folder:
        draft = folder / path.name
        plain = True
        with draft.open("wb") as stream:
            for piece in pieces:
                plain = plain and piece.isascii()
                stream.write(piece)
        if for_excel and not plain:  # without the mark, Excel reads UTF-8 as the local code page
            draft.write_bytes(codecs.BOM_UTF8 + draft.read_bytes())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)


def refuse_existing(path: Path | None) -> None:
    """A form or a scaffold is for filling in, so one that exists may hold someone's work."""
    if path is not None and path.is_file():
        raise CapcodeError("this file already exists", "Choose another name.", Location(str(path)))


def save_examples(result: Any, path: Path | None) -> None:
    if path is not None and result.examples:
        from capcode.reports.formats.saved_examples import saved_examples

        for_excel = path.suffix.lower() == ".csv"
        put(saved_examples(result, path), path, files_read(result), for_excel=for_excel)
        say(f"Wrote {path}.")
