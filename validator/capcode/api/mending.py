"""Correcting one value of a submission, in its own file."""

from pathlib import Path

from capcode.editing.editor import Edited, Editor
from capcode.errors import CapcodeError, suggest
from capcode.evaluation.evaluator import Evaluation
from capcode.language.values import Gap, Known


def corrected(
    evaluation: Evaluation, kind: str, row: int, field: str, text: str
) -> tuple[Path, Edited]:
    """The record's file, and what it would hold with that value. Empty text clears the field.

    A value that a group shares changes on all of its rows.
    """
    case = evaluation.case
    records = case.records.get(kind)
    if records is None or field not in records.fields:
        raise CapcodeError(
            f"a {kind} has no field {field}", suggest(field, records.fields if records else ())
        )
    name = records.locate(row, field).file
    read = next((entry for entry in case.log.inputs if entry.file == name), None)
    if read is None or read.path is None or case.method:
        raise CapcodeError("this record is not in a submitted file", "Change its source.")
    editor = Editor(case, read, "changed in capcode")
    for other in case.sharing(kind, field, row):
        if records.locate(other, field).file == name:
            editor.put(kind, other, field, text.strip())
    return read.path, editor.finish()


def suggestions(evaluation: Evaluation, kind: str, row: int) -> dict[str, Known]:
    """Suggest a value that would do for each field that a check finds blank or wrong."""
    rules, found = evaluation.rules, {}
    unmet = [
        c for c in rules.checks(kind) if evaluation.outcomes(c)[row] in ("fail", "missing_input")
    ]
    read = {
        term.detail.name for check in unmet for term in rules.terms(check) if term.op == "column"
    }
    for name, field in rules.fields(kind).items():
        if field.suggest and name in read:
            own, value = (evaluation.values(kind, column)[row] for column in (name, field.suggest))
            if not isinstance(value, Gap) and (isinstance(own, Gap) or own != value):
                found[name] = value
    return found
