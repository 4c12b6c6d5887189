"""A check's figures in full, as one flat table: all of a CSV report, a sheet of a workbook."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, repeat
from typing import Any

from capcode.columns.bulk import bulk_of
from capcode.evaluation.check_result import CheckResult, input_values
from capcode.evaluation.verdicts import Finding, JudgedKind
from capcode.files.writing.escaping import spreadsheet_text
from capcode.inputs.records.from_sheets import UNREAD
from capcode.language.values import Gap, exact_text
from capcode.numeric.exact import Fraction, decimal_text
from capcode.reports.documents.check import judged_with, lead

Write = Callable[[Any, int], Any]
"""Turns a value, or None, and the places that it is shown to into a cell of the format."""
Rows = Iterator[Sequence[Any]]
_AT_ONCE = 50_000


def as_text(value: Any, places: int) -> str:
    """Write a cell of a CSV file."""
    if type(value) is Fraction:
        return decimal_text(value, places)
    if type(value) is str:
        return spreadsheet_text(value)
    if value is None or type(value) is bool:
        return "" if value is None else "true" if value else "false"
    return spreadsheet_text(exact_text(value))


def check_grid(result: CheckResult, write: Write, *, inputs: bool = False) -> Rows:
    fields = result.input_columns() if inputs else {}
    names = list(dict.fromkeys(name for j in result.sections for name in j.types))
    yield ["id", "kind", "verdict", "file", "line", *fields.values(), *names, "findings"]
    # So that no one who sees only this table takes it for a pass.
    for entry in result.account.blocking:
        at, blanks = entry.location, [write(None, 0)] * (len(fields) + len(names))
        said = write(f"{UNREAD}: {entry.message}", 0)
        yield [write(str(at), 0), "unread", "incomplete", write(at.file, 0), at.line, *blanks, said]
    for judged in result.sections:
        kind, troubled, types = judged.kind, set(judged.troubled()), judged.types
        unmet = result.unmet_groups[judged]
        case, size = judged.evaluation.case, len(judged.verdicts)
        located = ((at.file, at.line) for at in map(judged.locate, range(size)))
        places = case.records[kind].lines() if kind in case.records else located
        for start in range(0, size, _AT_ONCE):
            rows = range(start, min(start + _AT_ONCE, size))
            written, blank = _Written(write), [write(None, 0)] * len(rows)
            files, lines = zip(*islice(places, len(rows)), strict=True)
            given = [written.column(input_values(judged, name, rows)) for name in fields]
            figures = [
                written.part(judged.evaluation.values(kind, n), rows, types[n].places)
                if n in types
                else blank
                for n in names
            ]
            said = [_findings(judged, row) if row in troubled else "" for row in rows]
            for row in filter(unmet.__contains__, rows):
                sentences = judged_with(judged.evaluation.rules, unmet[row])
                said[row - start] = " | ".join(filter(None, [said[row - start], *sentences]))
            yield from zip(
                [write(name, 0) for name in case.ids(kind, rows)],
                repeat(kind),
                judged.verdicts[start : rows.stop],
                written.column(files),
                [str(line or "") for line in lines] if write is as_text else lines,
                *given,
                *figures,
                written.column(said),
            )


def _findings(judged: JudgedKind, row: int) -> str:
    return " | ".join(_said(f) for f in judged.problems(row) if not f.follows)


def _said(finding: Finding) -> str:
    return f"{finding.rule} ({finding.citation}): {lead(finding)}{finding.message}"


class _Written:
    """Figures are mostly handed on from one another, so each object is written once."""

    def __init__(self, write: Write) -> None:
        self._write = write
        self._cells: dict[int, dict[int, Any]] = {}
        self._held: list[Sequence[Any]] = []  # so that no id is used again

    def part(self, values: Sequence[Any], rows: range, places: int) -> list[Any]:
        if not (bulk := bulk_of(values)):
            return self.column(values[rows.start : rows.stop], places)
        part = bulk.take(slice(rows.start, rows.stop))

        def write(value: Any) -> Any:
            return self._write(None if type(value) is Gap else value, places)

        if self._write is as_text:
            from capcode.columns.writing import texts

            return texts(part, places, write)
        return part.mapped(write)

    def column(self, values: Sequence[Any], places: int = 0) -> list[Any]:
        write, cells = self._write, self._cells.setdefault(places, {})
        self._held.append(values)
        return [
            cells[key]
            if (key := id(value)) in cells
            else cells.setdefault(key, write(None if type(value) is Gap else value, places))
            for value in values
        ]
