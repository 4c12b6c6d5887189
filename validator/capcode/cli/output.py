"""Writing a report: whole or not at all, and never over an input."""

import codecs
import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from capcode.cli.streams import say, takes_colour
from capcode.errors import CapcodeError, Location
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.files.writing.drafts import drafts_beside
from capcode.reports.documents.common import other_notices
from capcode.reports.formats import SHORTENED, SUFFIXES
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render


@dataclass(frozen=True)
class Output:
    format: str | None
    path: Path | None
    everything: bool = False
    inputs: bool = False

    def write(self, result: Result, *, whole: bool = False) -> None:
        name = self.format or SUFFIXES.get(self.path.suffix.lower() if self.path else "", "text")
        terminal = self.path is None and sys.stdout.isatty()
        if terminal and name == "xlsx":
            raise CapcodeError("a workbook cannot be shown here", "Add --output FILE.xlsx.")
        if self.inputs and not (name in ("csv", "xlsx") and isinstance(result, CheckResult)):
            remedy = "Use it with --format csv or xlsx on a check of submissions, or leave it out."
            raise CapcodeError(f"--inputs does not suit this {name} report", remedy)
        if self.everything and name not in SHORTENED:
            say(f"warning: --all has no effect, because a {name} report is never shortened")
        style = Style(
            inputs=self.inputs,
            everything=self.everything or whole,
            colour=terminal and takes_colour(),
            width=min(shutil.get_terminal_size().columns, 120) if terminal else 100,
            notices=self.path is not None,
        )
        put(render(result, name, style), self.path, result.files_read(), for_excel=name == "csv")
        notices = other_notices(result)
        if name != "text" or self.path is not None:  # or else the report has just shown them
            notices += [entry.notice for entry in result.unread]
            if isinstance(result, CheckResult):
                notices += result.notes
        for notice in notices:
            say(f"{notice.level}: {notice}")
        if name == "csv":
            _say_what_csv_leaves_out(result)
        if self.path is not None:
            verdict = result.sole_verdict()
            say(
                f"Wrote {self.path}; the verdict is {verdict}."
                if verdict
                else f"Wrote {self.path}."
            )


def _say_what_csv_leaves_out(result: Result) -> None:
    for table in result.tables:
        if table.status in ("illustrative", "invented"):
            say(f"note: table {table.name} is {table.status}, and not for use in a real auction")
    if isinstance(result, CheckResult):
        for waiver, state in result.waivers.items():
            say(f"note: the waiver of {waiver.rule} for {waiver.record} is {state}")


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
