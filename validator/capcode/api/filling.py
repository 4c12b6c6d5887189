"""`fill`."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from capcode.api.arguments import Columns, Inputs, PathLike, References, Skips
from capcode.api.request import Request
from capcode.api.running.job import open_job
from capcode.api.running.loop import run
from capcode.editing.editor import Editor, open_for_editing
from capcode.errors import CapcodeError, Location
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import judge
from capcode.files.cells import Unreadable
from capcode.files.reading import Input
from capcode.files.this_run import one_run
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
    warnings: Sequence[str] = ()
    """What else has changed in the copy, such as formulas that must be calculated again."""


@one_run()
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
    open_for_editing(path, name)  # a wrong format is refused before the work of checking it
    request = Request.of(
        path,
        rules,
        tables,
        references=references,
        as_of=as_of,
        columns=columns,
        skip=skip,
        config=config,
    )
    job = open_job(request)
    if job.method or job.intake:
        cause = "this is a study" if job.method else "this is a round"
        raise CapcodeError(cause, "Name a submission.", Location(name))
    [first] = run(job, request)
    return filled_copy(first, next(entry for entry in first.case.log.inputs if entry.path == path))


def filled_copy(first: Evaluation, read: Input) -> FillResult:
    """Fill one of the files of an evaluation, whose records then hold the new values too."""
    case = first.case
    editor = Editor(case, read, "filled by capcode")
    filled: list[Filled] = []
    left: list[tuple[Filled, str]] = []
    tried: set[tuple[str, int, str]] = set()
    # One value may let another be worked out: new capacity follows from existing.
    while suggested := _untried(now := Evaluation(first.rules, case, first.tables), tried):
        tried.update(suggested)
        queries = _open_queries(now)
        for (kind, row, field), text in suggested.items():
            records = case.records[kind]
            declared = records.fields[field]
            if records.locate(row, field).file != read.file:
                continue
            entry = Filled(
                case.id(kind, row), field, text, declared.unit, records.locate(row, field)
            )
            if query := queries.get((kind, row)):
                left.append((entry, f"it rests on an open query. {query.rstrip('.')}"))
                continue
            try:
                filled.append(replace(entry, location=editor.put(kind, row, field, text)))
            except CapcodeError as error:
                left.append((entry, f"{error.cause}. Enter it by hand"))
            else:
                records.columns[field][row] = declared.read_or_gap(field, text)
    filled.sort(key=lambda entry: (entry.location.sheet or "", entry.location.line))
    edited = editor.finish()
    return FillResult(edited.data, filled, left, edited.warnings)


def _open_queries(evaluation: Evaluation) -> dict[tuple[str, int], str]:
    """Return a query on each record that has one, since an answer could change its figures."""
    return {
        (kind, row): next(f.message for f in judged.problems(row) if f.outcome == "query")
        for kind, judged in judge(evaluation).items()
        for row in judged.queried
    }


def _untried(
    evaluation: Evaluation, tried: set[tuple[str, int, str]]
) -> dict[tuple[str, int, str], str]:
    return {place: text for place, text in _suggestions(evaluation) if place not in tried}


def _suggestions(evaluation: Evaluation) -> Iterator[tuple[tuple[str, int, str], str]]:
    """The blanks that hold up a check of their record, and have a value to suggest."""
    case = evaluation.case
    for kind, records in case.records.items():
        if not case.is_reference(kind):
            for check in evaluation.rules.checks(kind):
                gaps = evaluation.result(check)
                for row, outcome in enumerate(evaluation.outcomes(check)):
                    name = (gaps[row].field if isinstance(gaps[row], Gap) else None) or ""
                    field = records.fields.get(name)
                    if outcome != "missing_input" or not (field and field.suggest):
                        continue
                    own, value = (
                        records.columns[name][row],
                        evaluation.values(kind, field.suggest)[row],
                    )
                    if not (type(own) is Gap and own.absent) or type(value) is Gap:
                        continue
                    text = decimal_text(value) if type(value) is Fraction else display(value)
                    try:
                        field.read(text)
                    except Unreadable:  # the field would not accept it
                        continue
                    yield (kind, row, name), text
