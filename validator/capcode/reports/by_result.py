"""A result's document and grid, by its row in the table of reports."""

from collections.abc import Sequence
from typing import Any

from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.check_grid import Rows, Write
from capcode.reports.documents.common import other_notices
from capcode.reports.report import CHECK, R, Report


def report_for(result: R) -> Report[R]:
    # Each row's functions take that row's type, which no annotation of the whole table can say.
    rows: Sequence[Report[Any]] = [CHECK]
    if type(result) is not CheckResult:  # the whole table loads every command, which is slow
        from capcode.reports.table import REPORTS

        rows = REPORTS
    return next(row for row in rows if type(result) is row.of)


def document_of(result: Result) -> Document:
    """The result's document, with its notices and its account of what was not read."""
    document = report_for(result).document(result)
    document.notices = [f"{notice.level}: {notice}" for notice in other_notices(result)]
    add_account(document, result.unread)
    return document


def grid_of(result: Result, write: Write, *, inputs: bool = False) -> Rows:
    """The header, and then the rows. With `inputs`, a check's has the fields that were read."""
    report = report_for(result)
    grid = report.grid_with_inputs if inputs else report.grid
    assert grid is not None  # the formats that ask for one are listed only beside one
    return grid(result, write)
