"""The one table from a result's type to its document, its grid and its formats."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from capcode.api.rule_tests import RuleTests
from capcode.authoring.sources.book import Book
from capcode.authoring.sources.pins import Pinning
from capcode.comparison.diff import DiffResult
from capcode.comparison.files_diff import FilesDiff
from capcode.comparison.redline import Redline
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.explanation.steps import Explanation
from capcode.proof.explore import Exploration
from capcode.proof.paper import Paper
from capcode.proof.results import Proof, Reaches
from capcode.reports.documents import (
    adequacy,
    book,
    catalogue,
    check,
    derate,
    diff,
    explanation,
    exploration,
    files_diff,
    grids,
    paper,
    pins,
    proof,
    redline,
    rule_tests,
    sweep,
    sweep_map,
)
from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.common import other_notices
from capcode.reports.documents.grids import Rows, Write
from capcode.reports.documents.rounds import report, verification
from capcode.reports.formats import ALL, LOCATED, PROSE, TABULAR
from capcode.rounds.archives.verification import Verification
from capcode.rounds.results import RoundResult
from capcode.studies.adequacy.result import AdequacyResult
from capcode.studies.results import DerateResult
from capcode.sweeps.flips import SweepResult
from capcode.sweeps.maps import SweepMap

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Report(Generic[R]):
    of: type[R]
    document: Callable[[R], Document]
    formats: Sequence[str]
    grid: Callable[[R, Write], Rows] | None = None
    """Builds the result's figures as one flat table. Only a result with the CSV format has one."""


REPORTS = (
    Report(CheckResult, check.build, ALL, grids.check_grid),
    Report(RoundResult, report.build, ALL, report.grid),
    Report(Explanation, explanation.build, PROSE),
    Report(Verification, verification.build, PROSE),
    Report(DiffResult, diff.build, LOCATED, grids.diff_grid),
    Report(Paper, paper.build, LOCATED, paper.grid),
    Report(Redline, redline.build, TABULAR, grids.redline_grid),
    Report(FilesDiff, files_diff.build, TABULAR, files_diff.grid),
    Report(SweepResult, sweep.build, TABULAR, grids.sweep_grid),
    Report(SweepMap, sweep_map.build, TABULAR, sweep_map.grid),
    Report(Exploration, exploration.build, TABULAR, grids.exploration_grid),
    Report(Proof, proof.build_claim, PROSE),
    Report(Reaches, proof.build_reaches, TABULAR, proof.grid),
    Report(DerateResult, derate.build, TABULAR, grids.derate_grid),
    Report(AdequacyResult, adequacy.build, TABULAR, grids.adequacy_grid),
    Report(RuleTests, rule_tests.build, PROSE),
    Report(Book, book.build, PROSE),
    Report(Pinning, pins.build, PROSE),
    Report(catalogue.Listing, catalogue.build, PROSE),
)


def report_for(result: R) -> Report[R]:
    # Each row's functions take that row's type, which no annotation of the whole table can say.
    rows: Sequence[Report[Any]] = REPORTS
    return next(row for row in rows if type(result) is row.of)


def document_of(result: Result) -> Document:
    """The result's document, with its notices and its account of what was not read."""
    document = report_for(result).document(result)
    document.notices = [f"{notice.level}: {notice}" for notice in other_notices(result)]
    add_account(document, result.unread)
    return document


def grid_of(result: Result, write: Write, *, inputs: bool = False) -> Rows:
    """The header, and then the rows. With `inputs`, a check's has the fields that were read."""
    if inputs and isinstance(result, RoundResult):
        return report.grid(result, write, inputs=True)
    if inputs and isinstance(result, CheckResult):
        return grids.check_grid(result, write, inputs=True)
    grid = report_for(result).grid
    assert grid is not None  # the formats that ask for one are listed only beside one
    return grid(result, write)
