"""A result as a flat list of located remarks, for the formats that CI systems read."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal

from capcode.errors import Location, Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import INPUT_CITATION, Finding
from capcode.inputs.records.from_sheets import UNREAD
from capcode.inputs.settings.waivers import Waiver
from capcode.reports.documents.blocks import Document, Notes
from capcode.reports.documents.check import troubled
from capcode.reports.documents.common import other_notices

Level = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Annotation:
    level: Level
    rule: str
    citation: str
    record: str
    message: str
    location: Location | None
    waiver: Waiver | None = None

    @property
    def text(self) -> str:
        at = self.location
        cell = " ".join(filter(None, (at.sheet, at.cell))) if at else ""
        waived = f" Waived until {self.waiver.expires}: {self.waiver.reason}" if self.waiver else ""
        return (
            f"{self.record}{f' ({cell})' if cell else ''}: {self.message} [{self.citation}]{waived}"
        )


def check_findings(result: CheckResult) -> Iterator[tuple[str, Finding]]:
    """With what was not read, where that bars a pass."""
    yield from _unread_findings(result)
    for judgement, row in troubled(result):
        yield from ((judgement.id(row), f) for f in judgement.problems(row) if not f.follows)


def _unread_findings(result: Any) -> Iterator[tuple[str, Finding]]:
    for entry in (entry for entry in result.unread if entry.blocks):
        said = (INPUT_CITATION, "derived", entry.message, entry.location)
        yield " ".join([entry.what, *entry.names]), Finding(UNREAD, "missing_input", *said)


def annotations(result: Any) -> Iterator[Annotation]:
    if isinstance(result, CheckResult):
        for name, finding in check_findings(result):
            level: Level = "warning" if finding.outcome == "warn" else "error"
            level = "note" if finding.waiver else level  # GitHub ignores a suppression
            citation = finding.citation + ", assumed" * (finding.basis == "assumed")
            yield Annotation(
                level,
                finding.rule,
                citation,
                name,
                finding.message,
                finding.location,
                finding.waiver,
            )
        return
    for name, finding in _unread_findings(result):
        yield Annotation("error", UNREAD, finding.citation, name, finding.message, finding.location)
    for record in (result.record(*at) for at in result.changed):
        for check in record.checks:
            was, now = check.outcomes
            level = (
                "error"
                if now in ("fail", "missing_input")
                else "warning"
                if now == "warn"
                else "note"
            )
            message = f"Goes from {was} to {now}, because of {', '.join(check.caused_by)}. "
            message += check.message if level != "note" else ""
            yield Annotation(
                level, check.rule, check.citation, record.id, message.strip(), record.location
            )


def other_remarks(result: Any, document: Document) -> list[Notice]:
    """What is not a finding: notices, what was set aside harmlessly, caveats and idle waivers."""
    found = [*other_notices(result), *(e.notice for e in result.unread if not e.blocks)]
    if isinstance(result, CheckResult):
        found += result.notes
    cautions = (b for b in document.blocks if isinstance(b, Notes) and b.caution)
    found += [Notice(note) for block in cautions for note in block.items]
    for waiver, state in getattr(result, "waivers", {}).items():
        said = f"The waiver of {waiver.rule} for {waiver.record} is {state} as of {result.day}."
        found += [Notice(said, level="warning")] * (state != "applied")
    return found


@cache
def _root(working: Path) -> Path:
    return next((f for f in (working, *working.parents) if (f / ".git").exists()), working)


def from_root(file: str) -> str:
    """A path as a code host knows it: from the top of the repository, if it is inside."""
    path, root = Path(os.path.abspath(file)), _root(Path.cwd())  # noqa: PTH100
    inside = not file.startswith("<") and path.is_relative_to(root)
    return path.relative_to(root).as_posix() if inside else file
