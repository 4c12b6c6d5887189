"""What is known of how to report one type of result."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.reports.documents import (
    check,
)
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.check_grid import Rows, Write, check_grid
from capcode.reports.formats import ALL

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Report(Generic[R]):
    of: type[R]
    document: Callable[[R], Document]
    formats: Sequence[str]
    grid: Callable[[R, Write], Rows] | None = None
    """Builds the result's figures as one flat table. Only a result with the CSV format has one."""
    grid_with_inputs: Callable[[R, Write], Rows] | None = None
    """Builds the same table with the fields that were read, for a check or a round."""


CHECK = Report(CheckResult, check.build, ALL, check_grid, partial(check_grid, inputs=True))
