"""The one table from a result's type to its document, its grid and its formats."""

from functools import partial

from capcode.api.rule_tests import RuleTests
from capcode.authoring.sources.book import Book
from capcode.authoring.sources.pins import Pinning
from capcode.comparison.diff import DiffResult
from capcode.comparison.files_diff import FilesDiff
from capcode.comparison.redline import Redline
from capcode.explanation.steps import Explanation
from capcode.proof.explore import Exploration
from capcode.proof.paper import Paper
from capcode.proof.reaches import Reaches
from capcode.proof.results import Proof
from capcode.reports.documents import (
    adequacy,
    book,
    catalogue,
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
from capcode.reports.documents.rounds import report, verification
from capcode.reports.formats import ALL, LOCATED, PROSE, TABULAR
from capcode.reports.report import CHECK, Report
from capcode.rounds.archives.verification import Verification
from capcode.rounds.results import RoundResult
from capcode.studies.adequacy.result import AdequacyResult
from capcode.studies.results import DerateResult
from capcode.sweeps.flips import SweepResult
from capcode.sweeps.maps import SweepMap

REPORTS = (
    CHECK,
    Report(RoundResult, report.build, ALL, report.grid, partial(report.grid, inputs=True)),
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
