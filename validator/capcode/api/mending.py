"""Correcting one value of a submission, in its own file."""

from pathlib import Path

from capcode.errors import CapcodeError, Location, suggest
from capcode.evaluation.evaluator import Evaluation
from capcode.files.editing import edited
from capcode.files.reading import file_bytes
from capcode.inputs.placing import Placer
from capcode.language.values import Gap, Known


def corrected(
    evaluation: Evaluation, kind: str, row: int, field: str, text: str
) -> tuple[Path, bytes]:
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
    path = next((entry.path for entry in case.log.inputs if entry.file == name), None)
    if path is None or case.method:
        raise CapcodeError("this record is not in a submitted file", "Change its source.")
    data = file_bytes(path, Location(name))
    placer = Placer(data, name, case.log.choices, "changed in capcode")
    rows = [r for r in case.sharing(kind, field, row) if records.locate(r, field).file == name]
    edits = [placer.edit(records, r, field, text.strip()) for r in rows]
    return path, edited(data, name, edits)


def suggestions(evaluation: Evaluation, kind: str, row: int) -> dict[str, Known]:
    """For each field that a check of the record finds blank or wrong, a value that would do."""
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
