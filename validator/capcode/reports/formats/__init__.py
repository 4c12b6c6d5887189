"""The formats, and which results each suits. Each is a module with `render(result, style)`."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

from capcode.errors import CapcodeError
from capcode.reports.formats.style import Style

SUFFIXES = {
    ".json": "json", ".md": "markdown", ".html": "html", ".htm": "html", ".csv": "csv",
    ".xlsx": "xlsx", ".sarif": "sarif", ".xml": "junit",
}  # fmt: skip

PROSE = ("text", "json", "markdown", "html")
TABULAR = (*PROSE, "csv", "xlsx")
LOCATED = (*TABULAR, "sarif", "github")
ALL = (*LOCATED, "junit")
_SUITS = {
    "CheckResult": ALL,
    "RoundResult": ALL,
    "DiffResult": LOCATED,
    **dict.fromkeys(("Explanation", "RuleTests", "Listing", "Verification", "Proof"), PROSE),
}


def render(result: Any, name: str, style: Style) -> Iterator[bytes]:
    suits = _SUITS.get(type(result).__name__, TABULAR)
    if name not in suits:
        raise CapcodeError(f"{name} does not suit this report", f"Choose from {', '.join(suits)}.")
    for piece in import_module(f"{__name__}.{name}").render(result, style):
        yield piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
