"""`fill`."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from capcode.api.arguments import Columns, Inputs, PathLike, References, Skips, as_day
from capcode.api.checks import evaluate
from capcode.api.job import Job
from capcode.errors import CapcodeError, Location
from capcode.evaluation.evaluator import Evaluation
from capcode.files.cells import Unreadable, column_letters
from capcode.files.editing import edited
from capcode.files.edits import Edit
from capcode.files.reading import file_bytes
from capcode.inputs.placing import Placer
from capcode.language.values import Gap, display
from capcode.numeric.exact import Fraction, decimal_text


@dataclass(frozen=True)
class Filled:
    record: str
    field: str
    value: str
    unit: str
    location: Location
    """The cell, or the record's line in the original file."""


@dataclass(frozen=True)
class FillResult:
    data: bytes
    """The filled copy."""
    filled: Sequence[Filled]
    left: Sequence[tuple[Filled, str]]
    """Values that were worked out and could not be written, each with the reason."""


def fill(
    submission: PathLike,
    rules: str | None = None,
    tables: Inputs | None = None,
    *,
    as_of: date | str | None = None,
    references: References | None = None,
    columns: Columns | None = None,
    skip: Skips = (),
    config: PathLike | None = None,
) -> FillResult:
    """A copy of a file, with the suggested value in each blank that a check needs.

    Nothing is written to disk: save the result's `data`.
    """
    if not isinstance(submission, str | os.PathLike):
        raise CapcodeError("only a file can be filled", "Give its path.")
    path = Path(submission)
    name = path.as_posix()
    data = edited(file_bytes(path, Location(name)), name, [])
    job = Job(path, config, columns, skip)
    if job.method:
        raise CapcodeError("this is a study", "Name a submission.", Location(name))
    first, *_ = evaluate(job, rules, tables, references, as_day(as_of))
    case, placer = first.case, Placer(data, name, job.log.choices, "filled by capcode")
    done: list[tuple[Edit, Filled]] = []
    left: list[tuple[Filled, str]] = []
    tried: set[tuple[str, int, str]] = set()
    while True:
        evaluation = Evaluation(first.rules, case, first.tables)
        found = {at: text for at, text in _suggestions(evaluation) if at not in tried}
        if not found:
            break
        tried.update(found)
        fresh = {}
        for (kind, row, field), text in found.items():
            edit = placer.edit(case.records[kind], row, field, text)
            cell = None if edit.column is None else f"{column_letters(edit.column)}{edit.line}"
            unit = case.records[kind].fields[field].unit
            where = Location(name, edit.line, cell, edit.sheet)
            fresh[kind, row, field] = edit, Filled(case.id(kind, row), field, text, unit, where)
        doubtful = _refusal(data, name, [edit for edit, _ in fresh.values()])
        for (kind, row, field), (edit, entry) in fresh.items():
            if doubtful and (reason := _refusal(data, name, [edit])):
                left.append((entry, reason))
                continue
            done.append((edit, entry))
            records = case.records[kind]
            records.columns[field][row] = records.fields[field].read_or_gap(field, entry.value)
    done.sort(key=lambda pair: (pair[0].sheet or "", pair[0].line, pair[0].position))
    return FillResult(edited(data, name, [e for e, _ in done]), [f for _, f in done], left)


def _refusal(data: bytes, name: str, edits: Sequence[Edit]) -> str | None:
    try:
        edited(data, name, edits)
    except CapcodeError as error:
        return error.cause
    return None


def _suggestions(evaluation: Evaluation) -> Iterator[tuple[tuple[str, int, str], str]]:
    """The blanks that hold up a check of their record, and have a value to suggest."""
    case = evaluation.case
    for kind, records in case.records.items():
        for check in () if case.is_reference(kind) else evaluation.rules.checks(kind):
            gaps = evaluation.result(check)
            for row, outcome in enumerate(evaluation.outcomes(check)):
                name = getattr(gaps[row], "field", None) or ""
                field = records.fields.get(name)
                if outcome != "missing_input" or not (field and field.suggest):
                    continue
                own, value = records.columns[name][row], evaluation.values(kind, field.suggest)[row]
                if not (type(own) is Gap and own.absent) or type(value) is Gap:
                    continue
                text = decimal_text(value) if type(value) is Fraction else display(value)
                try:
                    field.read(text)
                except Unreadable:  # the field would not accept it
                    continue
                yield (kind, row, name), text
