"""What the rules with `severity: note` have to say. A note bears on no verdict."""

from collections.abc import Collection, Iterator

from capcode.columns.bulk import rows_where
from capcode.errors import Location, Notice, some
from capcode.evaluation.evaluator import Evaluation
from capcode.rulebook.rules import Rule

_SPELT_OUT = 20  # for each rule and file; the other records are only named


def notes_of(evaluation: Evaluation, without: Collection[Rule] = ()) -> Iterator[Notice]:
    case = evaluation.case
    for kind in case.reported():
        for rule in evaluation.rules.notes(kind):
            if rule in without:
                continue
            by_file: dict[str, list[int]] = {}
            for row in rows_where(evaluation.result(rule), lambda met: met is False):
                by_file.setdefault(case.locate(kind, row).file, []).append(row)
            for file, rows in by_file.items():
                yield from _notices(evaluation, rule, file, rows)


def _notices(evaluation: Evaluation, rule: Rule, file: str, rows: list[int]) -> Iterator[Notice]:
    case = evaluation.case
    for row in rows[:_SPELT_OUT]:
        message = f"{case.id(rule.kind, row)}: {evaluation.message(rule, row)} ({rule.citation})"
        yield Notice(message, case.locate(rule.kind, row, rule.entry.field))
    if others := rows[_SPELT_OUT:]:
        names = some((case.id(rule.kind, row) for row in others), 10 * _SPELT_OUT)
        yield Notice(f"{rule.title}, also for {names} ({rule.citation})", Location(file))
