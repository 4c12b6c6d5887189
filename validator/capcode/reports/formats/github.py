"""Workflow commands, which GitHub shows as annotations on a pull request."""

from collections.abc import Iterator

from capcode.errors import Location, Notice
from capcode.evaluation.result import Result
from capcode.files.writing.escaping import log_safe, visible
from capcode.reports.by_result import document_of
from capcode.reports.documents.annotations import annotations, from_root, other_remarks
from capcode.reports.formats.style import Style

_LEVELS = {"error": "error", "warning": "warning", "note": "notice"}
_KEPT = 10


def render(result: Result, style: Style) -> Iterator[str]:
    document = document_of(result)
    entries: dict[str, list[tuple[str, str, Location | None]]] = {level: [] for level in _LEVELS}
    for entry in annotations(result):
        entries[entry.level].append((f"{entry.citation}: {entry.rule}", entry.text, entry.location))
    for notice in other_remarks(result, document):
        entries[notice.level].append(("capcode", notice.message, notice.location))
    for level, found in entries.items():
        shown = len(found) if len(found) <= _KEPT else _KEPT - 1
        yield from (_command(level, *entry) for entry in found[:shown])
        if rest := found[shown:]:
            message = (
                f"{len(rest):,} more are left out here, since GitHub keeps only {_KEPT} "
                f"{_LEVELS[level]}s a step. They are all in this step's log."
            )
            yield _command(level, "capcode", message, None)
        for _, text, location in rest:
            yield log_safe(visible(f"{level}: {Notice(text, location)}")) + "\n"
    verdict = f"{document.verdict.text.upper()}  " if document.verdict else ""
    yield log_safe(visible(verdict + document.tally)) + "\n"
    if document.last_line:
        yield log_safe(visible(document.last_line)) + "\n"


def _command(level: str, title: str, message: str, location: Location | None) -> str:
    properties = {
        "file": location and from_root(location.file),
        "line": location and location.line,
        "title": title,
    }
    said = ",".join(
        f"{name}={_escape(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for name, value in properties.items()
        if value
    )
    return f"::{_LEVELS[level]} {said}::{_escape(message)}\n"


def _escape(text: str) -> str:
    return visible(text).replace("%", "%25")
