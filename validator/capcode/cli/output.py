"""Sending a report to a file or the terminal, with what its format has no room for."""

import shutil
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capcode.cli.streams import say, takes_colour, write_out
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.evaluation.verdicts import Finding
from capcode.files.writing.outputs import write_output
from capcode.reports.documents.check import rests_on
from capcode.reports.documents.common import other_notices
from capcode.reports.formats import SHORTENED, SUFFIXES
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render

_LEVELS = {"query": "query", "warn": "warning"}


@dataclass(frozen=True)
class Output:
    format: str | None
    path: Path | None
    everything: bool = False
    inputs: bool = False
    force: bool = False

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
        put(render(result, name, style), self.path, force=self.force, for_excel=name == "csv")
        notices = other_notices(result)
        is_shown = name == "text" and self.path is None
        if not is_shown:
            notices += [entry.notice for entry in result.unread]
            if isinstance(result, CheckResult):
                notices += result.notes
        for notice in notices:
            say(f"{notice.level}: {notice}")
        if name == "csv":
            _say_what_csv_leaves_out(result)
        if self.path is not None or name == "csv":
            say_findings(result.findings_behind())
        if self.path is not None:
            verdict = result.sole_verdict()
            say(
                f"Wrote {self.path}; the verdict is {verdict}."
                if verdict
                else f"Wrote {self.path}."
            )
        if (self.path or name == "csv") and isinstance(result, CheckResult) and rests_on(result):
            say(rests_on(result))


def _say_what_csv_leaves_out(result: Result) -> None:
    for table in result.tables:
        if table.is_unreal:
            say(f"note: table {table.name} is {table.status}, and not for use in a real auction")
    if isinstance(result, CheckResult):
        for waiver, state in result.waivers.items():
            say(f"note: the waiver of {waiver.subject} is {state}")


def say_findings(findings: Iterable[tuple[str, Finding]]) -> None:
    """Show the queries and warnings behind figures that are handed on without them."""
    for record, finding in findings:
        if level := _LEVELS.get(finding.outcome):
            said = f"{finding.message} ({finding.citation}; {finding.rule})"
            say(f"{level}: {finding.location}: {record}: {said}")


def put(pieces: Iterable[bytes], path: Path | None, **choices: Any) -> None:
    """Write to a file with the choices of `write_output` or, with no path, to standard output."""
    if path is None:
        write_out(pieces)
    else:
        write_output(path, pieces, **choices)
