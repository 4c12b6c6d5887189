"""The Excel format: a summary, findings with their source cells, and figures as numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain
from typing import Any

from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.inputs.accounting.unread import Unread
from capcode.language.values import exact_text
from capcode.numeric.exact import Fraction
from capcode.reports.by_result import document_of, grid_of
from capcode.reports.documents.acceptances import as_waiver
from capcode.reports.documents.annotations import check_findings
from capcode.reports.documents.blocks import Document, Mark, Notes, Number, Table
from capcode.reports.documents.common import heading
from capcode.reports.formats.sheet_writer import Book, Lines
from capcode.reports.formats.style import Style
from capcode.studies.results import DerateResult
from capcode.version import __version__


def render(result: Result, style: Style) -> Iterator[bytes]:
    document, book = document_of(result), Book()
    book.summary(document.title, _summary(document, result.account.blocking))
    checked = result.checked if isinstance(result, DerateResult) else result
    if isinstance(checked, CheckResult):
        book.table("Findings", _findings(checked))
    rows = grid_of(result, _value, inputs=style.inputs)
    book.table("Figures", chain([_labelled(result, next(rows))], rows))
    for block in document.blocks:
        if isinstance(block, Table) and block.count and not block.records:
            book.table(block.title, chain([block.columns], block.items))
    yield book.saved()


def _labelled(result: Result, header: Sequence[str]) -> list[str]:
    """A check's figures by label. Other flat tables keep the names by which they are read back."""
    if not isinstance(result, CheckResult):
        return list(header)
    fields = {head: name for name, head in result.input_columns().items() if head in header}
    labels: dict[str, str] = {}
    for judged in result.sections:
        rules, kind = judged.evaluation.rules, judged.kind
        own = {head: name for head, name in fields.items() if name in rules.fields(kind)}
        for head, name in ({name: name for name in judged.types} | own).items():
            labels.setdefault(head, heading(rules, kind, name))
    uses = Counter(labels.values())
    labels |= {head: f"{label} [{head}]" for head, label in labels.items() if uses[label] > 1}
    return [labels.get(head, head) for head in header]


def _value(value: Any, places: int) -> Any:
    if isinstance(value, Fraction):
        return Number(value, places)
    return value if value is None or isinstance(value, bool | date) else exact_text(value)


def _summary(document: Document, unread: Sequence[Unread]) -> Iterator[Sequence[str | Mark]]:
    if document.verdict:
        yield "Verdict", document.verdict
    yield from (("Result", document.tally), ("Under", document.subtitle))
    yield from (("Not read", str(entry.notice)) for entry in unread)
    yield from (
        (b.title, note) for b in document.blocks if isinstance(b, Notes) for note in b.items
    )
    yield from (("Notice", notice) for notice in document.notices)
    yield from ((role, name, f"SHA-256 {digest}") for role, name, digest in document.provenance)
    yield "Made by", f"capcode {__version__}"
    if document.last_line:
        yield "Pass", document.last_line


def _findings(result: CheckResult) -> Iterator[Sequence[Any]]:
    yield [
        "record",
        "outcome",
        "message",
        "citation",
        "basis",
        "rule",
        "file",
        "sheet",
        "line",
        "cell",
        "waiver",
        "to accept it",
    ]
    for name, finding in check_findings(result):
        at, waiver = finding.location, finding.waiver
        place = [at.file, at.sheet, at.line, at.cell] if at else [None] * 4
        yield [
            name,
            finding.outcome,
            finding.message,
            finding.citation,
            finding.basis,
            finding.rule,
            *place,
            waiver and str(waiver),
            finding.acceptance and Lines(as_waiver(finding.acceptance)),
        ]
