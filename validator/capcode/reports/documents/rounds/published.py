"""A round's results as they are published: inputs and headline figures, with no working."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap, or_none
from capcode.numeric.exact import ZERO, Fraction
from capcode.reports.documents.blocks import Number, Table, mark, table
from capcode.reports.documents.check import headline
from capcode.reports.documents.common import figure_cell, heading, kind_label, words
from capcode.reports.documents.grids import Rows, Write
from capcode.rounds.results import RoundResult


def _columns(judged: JudgedKind) -> list[str]:
    """The inputs that someone gave, then the headline figures and the measures."""
    evaluation, kind = judged.evaluation, judged.kind
    declared = evaluation.rules.declared[kind]
    names = [*evaluation.rules.fields(kind), *headline(judged), *declared.measures]
    known = (name for name in dict.fromkeys(names) if evaluation.rules.column(kind, name))
    return [n for n in known if any(type(v) is not Gap for v in evaluation.values(kind, n))]


def _reasons(judged: JudgedKind, row: int) -> str:
    found = (f for f in judged.findings(row) if (f.location or f.decision) and not f.follows)
    return " | ".join(f"{finding.message} ({finding.citation})" for finding in found)


def flat(result: RoundResult, write: Write) -> Rows:
    """Every kind in one table, under the names that programs use."""
    own = {judged: _columns(judged) for judged in result.sections}
    names = list(dict.fromkeys(name for found in own.values() for name in found))
    yield ["id", "kind", "sender", "verdict", *names, "findings"]
    for judged, row in result.rows():
        kind, evaluation = judged.kind, judged.evaluation
        values = (
            write(
                or_none(evaluation.values(kind, n)[row]),
                judged.types[n].places if n in judged.types else 0,
            )
            if n in own[judged]
            else write(None, 0)
            for n in names
        )
        named = [write(judged.id(row), 0), kind, write(result.sender_of(kind, row), 0)]
        yield [*named, judged.verdicts[row], *values, write(_reasons(judged, row), 0)]
    for sender in result.senders:
        for entry in sender.blocking:
            blanks = [write(None, 0)] * len(names)
            yield [
                "",
                "unread",
                write(sender.name, 0),
                "incomplete",
                *blanks,
                write(entry.reason, 0),
            ]


def sheets(result: RoundResult) -> Iterator[Table]:
    for judged in result.sections:
        rules, kind, names = result.rules, judged.kind, _columns(judged)
        columns = [*(heading(rules, kind, name) for name in names), "Reasons"]
        columns[1:1] = ["Sender", "Result"]
        rows = []
        for row, verdict in enumerate(judged.verdicts):
            cells = [_cell(judged, name, row) for name in names]
            cells[1:1] = [result.sender_of(kind, row), mark(verdict)]
            rows.append([*cells, _reasons(judged, row)])
        yield table(kind_label(rules, kind), columns, rows)
    for judged in result.sections:
        yield from (_totals(judged, by) for by in result.rules.declared[judged.kind].totals_by)


def _cell(judged: JudgedKind, name: str, row: int) -> Any:
    value = judged.evaluation.values(judged.kind, name)[row]
    if type(value) is Gap:
        return "" if value.absent else "unknown"
    return figure_cell(judged.evaluation.rules, judged.kind, name, value)


def _totals(judged: JudgedKind, by: str) -> Table:
    """Total the records that pass, since a failing record's figure is not qualified capacity."""
    evaluation, kind, rules = judged.evaluation, judged.kind, judged.evaluation.rules
    declared = rules.declared[kind]
    names = [n for n in _columns(judged) if n in judged.types and judged.types[n].unit_name == "MW"]
    counts = evaluation.values(kind, declared.totals_if) if declared.totals_if else None
    groups: dict[str, list[int]] = defaultdict(list)
    for row, value in enumerate(evaluation.values(kind, by)):
        if counts is None or counts[row] is not False:
            groups["Not stated" if type(value) is Gap else words(rules, kind, by, value)].append(
                row
            )

    def line(name: str, rows: Sequence[int]) -> list[Any]:
        passed = [row for row in rows if judged.verdicts[row] == "pass"]
        columns = ([evaluation.values(kind, n)[row] for row in passed] for n in names)
        sums = (sum((v for v in column if isinstance(v, Fraction)), ZERO) for column in columns)
        totals = (
            Number(total, judged.types[n].places) for n, total in zip(names, sums, strict=True)
        )
        return [name, Number(len(rows)), Number(len(passed)), *totals]

    lines = [line(name, groups[name]) for name in sorted(groups)]
    lines.append(line("All", [row for rows in groups.values() for row in rows]))
    label = rules.label(kind, by)
    columns = [label, "Submitted", "Passed", *(f"{heading(rules, kind, n)}, passed" for n in names)]
    return table(f"By {label}", columns, lines)
