"""How a notebook shows a result.

Reports are a layer above the results, so the package's `__init__` hands the function down.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from capcode.evaluation.result import Result

_view: Callable[["Result"], str] | None = None


def use_view(view: Callable[["Result"], str]) -> None:
    global _view
    _view = view


def html_of(result: "Result") -> str | None:
    return _view(result) if _view else None
