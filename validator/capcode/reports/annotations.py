"""A result as a flat list of located remarks, for the formats that CI systems read."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from capcode.errors import Location
from capcode.evaluation.results import CheckResult
from capcode.evaluation.verdicts import Finding
from capcode.evaluation.waivers import Waiver
from capcode.reports.documents.check import troubled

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
    for kind, row in troubled(result):
        name = result.evaluation.case.id(kind, row)
        yield from ((name, f) for f in result.judgements[kind].problems(row) if not f.follows)


def annotations(result: Any) -> Iterator[Annotation]:
    if isinstance(result, CheckResult):
        for name, finding in check_findings(result):
            level: Level = "warning" if finding.outcome == "warn" else "error"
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
