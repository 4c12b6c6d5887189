"""A result as a flat list of located remarks, for the formats that CI systems read."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Literal

from capcode.comparison.diff import DiffResult
from capcode.comparison.record_changes import CheckChange, RecordChange
from capcode.errors import Location, Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import UNMET
from capcode.evaluation.result import Result
from capcode.evaluation.verdicts import INPUT_CITATION, Finding
from capcode.inputs.records.from_sheets import UNREAD
from capcode.inputs.settings.decisions import Waiver
from capcode.reports.documents.blocks import Document, Notes
from capcode.reports.documents.check import lead
from capcode.reports.documents.common import other_notices

Level = Literal["error", "warning", "note"]
_LEVELS: dict[str, Level] = {**dict.fromkeys(UNMET, "error"), "warn": "warning"}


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
        return f"{self.record}{f' ({cell})' if cell else ''}: {self.message} [{self.citation}]"


def check_findings(result: CheckResult) -> Iterator[tuple[str, Finding]]:
    """Yield a check's findings, and anything unread that bars a pass."""
    yield from _unread_findings(result)
    yield from result.findings()


def _unread_findings(result: Result) -> Iterator[tuple[str, Finding]]:
    for entry in result.account.blocking:
        said = (INPUT_CITATION, "derived", entry.message, entry.location)
        yield " ".join([entry.what, *entry.names]), Finding(UNREAD, "missing_input", *said)


def annotations(result: Result) -> Iterator[Annotation]:
    if isinstance(result, CheckResult):
        for name, finding in check_findings(result):
            yield _of_finding(name, finding)
        return
    for name, finding in _unread_findings(result):
        yield _of_finding(name, finding)
    if isinstance(result, DiffResult):
        for kind, row in result.changed:
            record = result.record(kind, row)
            yield from (_of_change(record, check) for check in record.checks)


def _of_finding(record: str, finding: Finding) -> Annotation:
    level = _LEVELS[finding.outcome]
    if finding.waiver:  # GitHub ignores a suppression
        level = "note"
    citation = finding.citation
    if finding.basis == "assumed":
        citation += ", assumed"
    message = (lead(finding) if finding.outcome == "query" else "") + finding.message
    return Annotation(
        level, finding.rule, citation, record, message, finding.location, finding.waiver
    )


def _of_change(record: RecordChange, check: CheckChange) -> Annotation:
    was, now = check.outcomes
    level = _LEVELS.get(now, "note")
    message = f"Goes from {was} to {now}, because of {', '.join(check.caused_by)}."
    if level != "note":
        message += f" {check.message}"
    return Annotation(level, check.rule, check.citation, record.id, message, record.location)


def other_remarks(result: Result, document: Document) -> list[Notice]:
    """What is not a finding: notices, what was set aside harmlessly, caveats and idle waivers."""
    found = [*other_notices(result), *(e.notice for e in result.unread if not e.blocks)]
    cautions = (b for b in document.blocks if isinstance(b, Notes) and b.caution)
    found += [Notice(note) for block in cautions for note in block.items]
    if isinstance(result, CheckResult):
        found += result.notes
        for waiver, state in result.waivers.items():
            if state != "applied":
                why = f": {result.lapses[waiver].why}" if waiver in result.lapses else ""
                said = f"The waiver of {waiver.subject} is {state}{why}."
                found.append(Notice(said, level="warning"))
    if document.last_line:
        found.append(Notice(document.last_line))
    return found


@cache
def _root(working: Path) -> Path:
    return next((f for f in (working, *working.parents) if (f / ".git").exists()), working)


def from_root(file: str) -> str:
    """A path as a code host knows it: from the top of the repository, if it is inside."""
    path, root = Path(os.path.abspath(file)), _root(Path.cwd())  # noqa: PTH100
    inside = not file.startswith("<") and path.is_relative_to(root)
    return path.relative_to(root).as_posix() if inside else file
