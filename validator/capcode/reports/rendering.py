"""The one way out: a result, as the bytes of a format."""

from collections.abc import Callable, Iterable, Iterator

from capcode.errors import CapcodeError
from capcode.evaluation.result import Result
from capcode.reports.by_result import report_for
from capcode.reports.formats import csv, github, json, junit, markdown, sarif, text
from capcode.reports.formats.style import Style

Renderer = Callable[[Result, Style], Iterable[str | bytes]]


def _html(result: Result, style: Style) -> Iterable[str]:
    from capcode.reports.formats import html  # Jinja2 is slow to import

    return html.render(result, style)


def _xlsx(result: Result, style: Style) -> Iterable[bytes]:
    from capcode.reports.formats import xlsx  # and so is XlsxWriter

    return xlsx.render(result, style)


_RENDERERS: dict[str, Renderer] = {
    "text": text.render,
    "json": json.render,
    "markdown": markdown.render,
    "html": _html,
    "csv": csv.render,
    "xlsx": _xlsx,
    "sarif": sarif.render,
    "github": github.render,
    "junit": junit.render,
}


def render(result: Result, name: str, style: Style) -> Iterator[bytes]:
    suited = report_for(result).formats
    if name not in suited:
        raise CapcodeError(f"{name} does not suit this report", f"Choose from {', '.join(suited)}.")
    for piece in _RENDERERS[name](result, style):
        yield piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
