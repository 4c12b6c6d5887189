"""For Excel: a summary, findings with their source cells, and figures as numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import chain, islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter

from capcode.errors import CapcodeError
from capcode.evaluation.results import CheckResult
from capcode.files.escaping import visible
from capcode.files.xlsx_writing import HEADER, bold, saved, text_cell
from capcode.inputs.unread import Unread
from capcode.language.values import exact_text
from capcode.numeric.exact import Fraction
from capcode.reports.documents import document_of
from capcode.reports.documents.annotations import check_findings
from capcode.reports.documents.blocks import TONES, Document, Mark, Notes, Number, Table
from capcode.reports.documents.common import heading
from capcode.reports.documents.grids import grid
from capcode.reports.formats.style import Style

_TONES = {"good": "1B6B3A", "bad": "B3261E", "warn": "8A5A00", "plain": "000000"}
_MOST_ROWS = 1_048_576


def render(result: Any, style: Style) -> Iterator[bytes]:
    document, book = document_of(result), Workbook(write_only=True)
    _summary(book, document, [e for e in getattr(result, "unread", ()) if e.blocks])
    checked = getattr(result, "checked", result)
    if isinstance(checked, CheckResult):
        _sheet(book, "Findings", _findings(checked))
    rows = grid(result, _value, inputs=style.inputs)
    _sheet(book, "Figures", chain([_labelled(result, next(rows))], rows))
    for block in document.blocks:
        if isinstance(block, Table) and block.count and not block.records:
            _sheet(book, block.title, chain([block.columns], block.items))
    yield saved(book)


def _labelled(result: Any, header: Sequence[str]) -> list[str]:
    """A check's figures by label. Other flat tables keep the names by which they are read back."""
    if not isinstance(result, CheckResult):
        return list(header)
    fields = {head: name for name, head in result.input_columns().items() if head in header}
    labels: dict[str, str] = {}
    for judgement in result.sections:
        rules, kind = judgement.evaluation.rules, judgement.kind
        own = {head: name for head, name in fields.items() if name in rules.fields(kind)}
        for head, name in ({name: name for name in judgement.types} | own).items():
            labels.setdefault(head, heading(rules, kind, name))
    uses = Counter(labels.values())
    labels |= {head: f"{label} [{head}]" for head, label in labels.items() if uses[label] > 1}
    return [labels.get(head, head) for head in header]


def _value(value: Any, places: int) -> Any:
    if isinstance(value, Fraction):
        return Number(value, places)
    return value if value is None or isinstance(value, bool | date) else exact_text(value)


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, Number):
        cell = WriteOnlyCell(sheet, float(value.value))
        # A fixed format would show 0.899996 as 0.900, so it is used only where it hides nothing.
        if value.shown is not None:
            cell.number_format = f"0.{'0' * value.places}" + "%" * value.percent
        elif value.places and (value.value * 10**value.places) % 1 == 0:
            cell.number_format = f"0.{'0' * value.places}"
        elif isinstance(value.value, Fraction) and value.value.denominator > 10**9:
            cell.number_format = "0.000000000000"
        return cell
    if isinstance(value, date):
        cell = WriteOnlyCell(sheet, str(value))
        cell.value = value if value.year > 1900 else cell.value
        cell.number_format = "yyyy-mm-dd"
        return cell
    if isinstance(value, Mark) or (isinstance(value, str) and value in TONES):
        tone = value.tone if isinstance(value, Mark) else TONES[value]
        return text_cell(sheet, str(value), font=bold(color=_TONES[tone]))
    return (text_cell(sheet, value) if value else None) if isinstance(value, str) else value


def _sheet(book: Workbook, title: str, rows: Iterable[Sequence[Any]]) -> None:
    name = re.sub(r"[\\/*?:\[\]']", " ", visible(title))
    sheet = book.create_sheet(name if len(name) <= 30 else f"{name[:8]}…{name[-21:]}")
    remaining = iter(rows)
    header, *sample = islice(remaining, 200)
    for index, head in enumerate(header):
        longest = max((len(str(row[index] or "")) for row in sample), default=0)
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(
            max(longest + 2, len(head) + 5), 100
        )
    sheet.freeze_panes = "B2"
    sheet.append([text_cell(sheet, head, **HEADER) for head in header])
    count = 1
    for count, row in enumerate(chain(sample, remaining), 2):
        if count > _MOST_ROWS:
            raise CapcodeError("the report has more rows than Excel holds", "Use --format csv.")
        sheet.append([_cell(sheet, value) for value in row])
    if header:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{count}"


def _summary(book: Workbook, document: Document, unread: Sequence[Unread]) -> None:
    sheet = book.create_sheet("Summary")
    sheet.sheet_view.showGridLines = False
    for letter, width in (("A", 14), ("B", 90), ("C", 82)):
        sheet.column_dimensions[letter].width = width
    sheet.append([text_cell(sheet, document.title, font=bold(size=15))])
    sheet.append([])
    top = Alignment(vertical="top", wrap_text=True)
    if document.verdict:
        sheet.append([text_cell(sheet, "Verdict", font=bold()), _cell(sheet, document.verdict)])
    rows: list[tuple[str, ...]] = [("Result", document.tally), ("Under", document.subtitle)]
    rows += [("Not read", str(entry.notice)) for entry in unread]
    rows += [(b.title, note) for b in document.blocks if isinstance(b, Notes) for note in b.items]
    rows += [("Notice", notice) for notice in document.notices]
    rows += [(role, name, f"SHA-256 {digest}") for role, name, digest in document.provenance]
    for number, (label, *texts) in enumerate(rows, 4 if document.verdict else 3):
        sheet.row_dimensions[number].height = 15 * (
            1 + len(texts[0]) // 85
        )  # nothing fits it for us
        head = text_cell(sheet, label, font=bold(), alignment=top)
        sheet.append([head, *(text_cell(sheet, text, alignment=top) for text in texts)])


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
    ]
    for name, finding in check_findings(result):
        at, waiver = finding.location, finding.waiver
        place = [at.file, at.sheet, at.line, at.cell] if at else [None] * 4
        excuse = waiver and f"until {waiver.expires}: {waiver.reason}"
        yield [
            name,
            finding.outcome,
            finding.message,
            finding.citation,
            finding.basis,
            finding.rule,
            *place,
            excuse,
        ]
