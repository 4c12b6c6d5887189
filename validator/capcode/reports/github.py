"""Workflow commands, which GitHub shows as annotations on a pull request."""

from collections.abc import Iterator
from typing import Any

from capcode.errors import Location
from capcode.reports.annotations import annotations
from capcode.reports.blocks import Notes
from capcode.reports.documents import document_of
from capcode.reports.escaping import log_safe, visible
from capcode.reports.style import Style

_LEVELS = {"error": "error", "warning": "warning", "note": "notice"}


def render(result: Any, style: Style) -> Iterator[str]:
    for entry in annotations(result):
        yield _command(entry.level, f"{entry.citation}: {entry.rule}", entry.text, entry.location)
    for notice in result.notices:
        yield _command(notice.level, "capcode", notice.message, notice.location)
    document = document_of(result)
    for block in (block for block in document.blocks if isinstance(block, Notes)):
        yield from (_command("note", "capcode", note, None) for note in block.items)
    for waiver, state in getattr(result, "waivers", {}).items():
        if state != "applied":
            yield _command(
                "warning",
                "capcode",
                f"The waiver of {waiver.rule} for {waiver.record} is {state}.",
                None,
            )
    yield log_safe(visible(document.tally)) + "\n"


def _command(level: str, title: str, message: str, location: Location | None) -> str:
    properties = {
        "file": location and location.file,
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
