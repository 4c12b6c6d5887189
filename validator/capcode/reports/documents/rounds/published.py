"""A round's results as they are published: grants, inputs and headline figures, with no working."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from capcode.evaluation.check_result import shown_value
from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap, or_none
from capcode.numeric.exact import ZERO, Fraction
from capcode.reports.documents.blocks import Cell, Number, Table, mark, table
from capcode.reports.documents.check import headline
from capcode.reports.documents.check_grid import Rows, Write
from capcode.reports.documents.common import figure_cell, heading, kind_label, words
from capcode.reports.documents.rounds import grants as granted
from capcode.reports.documents.rounds.report import decisions_table, grant_columns, grant_values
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
    blanks, no_grants = [write(None, 0)] * len(names), grant_values(result, None, write)
    yield ["id", "kind", "sender", "verdict", *names, "findings", *grant_columns(result)]
    for judged, row in result.rows():
        kind = judged.kind
        values = (
            write(
                or_none(shown_value(judged, n, row)),
                judged.types[n].places if n in judged.types else 0,
            )
            if n in own[judged]
            else write(None, 0)
            for n in names
        )
        named = [write(judged.id(row), 0), kind, write(result.sender_of(kind, row), 0)]
        found = [write(_reasons(judged, row), 0), *grant_values(result, (kind, row), write)]
        yield [*named, judged.verdicts[row], *values, *found]
    for name, sender, said in _withdrawn(result):
        named = [write(name, 0), result.evaluation.case.main, write(sender, 0), write(None, 0)]
        nothing = ["withdrawn", *(write(ZERO, 0) for _ in no_grants[1:])] if result.grants else []
        yield [*named, *blanks, write(said, 0), *nothing]
    for part in result.senders:
        for entry in part.blocking:
            named = ["", "unread", write(part.name, 0), "incomplete"]
            yield [*named, *blanks, write(entry.reason, 0), *no_grants]


def _withdrawn(result: RoundResult) -> Iterator[tuple[str, str, str]]:
    """Yield the ID, sender and decision of each record that was taken out of the check."""
    intake = result.intake
    for target in intake.standing.withdrawn:
        made = intake.standing.placement.standing[target][""]
        yield target.id, intake.senders[target.scope].name, str(made)


def sheets(result: RoundResult) -> Iterator[Table]:
    yield from (_sheet(result, judged) for judged in result.sections)
    for judged in result.sections:
        for by in result.rules.declared[judged.kind].totals_by:
            if result.grants is None:
                yield _totals(judged, by)
            elif judged.kind == result.grants.stage.kind:
                yield granted.totals_table(result.evaluation, result.grants, by)
    if result.open:
        rows = ([m.what, m.record or "", m.sender or "", m.message] for m in result.open)
        yield table("Open matters", ["What", "Record", "Sender", "Matter"], rows)
    if result.decisions:
        yield decisions_table(result)


def _sheet(result: RoundResult, judged: JudgedKind) -> Table:
    rules, kind, grants = result.rules, judged.kind, result.grants
    stage = grants.stage if grants and rules.root(kind) == grants.stage.kind else None
    first, *names = _columns(judged) or rules.declared[kind].key[:1]
    awarded = ["Determination", *granted.grant_headings(stage)] if stage else []
    columns = [heading(rules, kind, first), "Sender", *awarded, "Verdict" if stage else "Result"]
    rows = []
    for row, verdict in enumerate(judged.verdicts):
        cells: list[Cell] = [""] * len(awarded)
        if stage and (record := result.determined(kind, row)):
            found = granted.determination_mark(stage, record.determination)
            cells = [found, *granted.grant_cells(stage, record)]
        start = [_cell(judged, first, row), result.sender_of(kind, row), *cells, mark(verdict)]
        rows.append([*start, *(_cell(judged, name, row) for name in names), _reasons(judged, row)])
    if kind == judged.evaluation.case.main:
        cells = []
        if stage and grants:
            cells = [
                granted.determination_mark(stage, "withdrawn"),
                *granted.total_cells(grants, []),
            ]
        for name, sender, said in _withdrawn(result):
            rows.append([name, sender, *cells, *[""] * (len(names) + 1), said])
    headings = (heading(rules, kind, name) for name in names)
    return table(kind_label(rules, kind), [*columns, *headings, "Reasons"], rows)


def _cell(judged: JudgedKind, name: str, row: int) -> Any:
    value = shown_value(judged, name, row)
    if type(value) is Gap:
        return "" if value.absent else "unknown"
    return figure_cell(judged.evaluation.rules, judged.kind, name, value)


def _totals(judged: JudgedKind, by: str) -> Table:
    """Total the records that pass, for rules that have no stages and so grant nothing."""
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
