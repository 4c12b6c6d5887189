"""The one way out: a result, as the bytes of a format."""

from collections.abc import Callable, Iterable, Iterator
from importlib import import_module

from capcode.errors import CapcodeError
from capcode.evaluation.result import Result
from capcode.reports.by_result import report_for
from capcode.reports.formats.style import Style

Renderer = Callable[[Result, Style], Iterable[str | bytes]]


def _renderer(name: str) -> Renderer:
    """Only the format that is asked for is loaded, since some are slow to import."""
    found: Renderer = import_module(f"capcode.reports.formats.{name}").render
    return found


def render(result: Result, name: str, style: Style) -> Iterator[bytes]:
    suited = report_for(result).formats
    if name not in suited:
        raise CapcodeError(f"{name} does not suit this report", f"Choose from {', '.join(suited)}.")
    for piece in _renderer(name)(result, style):
        yield piece if isinstance(piece, bytes) else piece.encode(errors="backslashreplace")
