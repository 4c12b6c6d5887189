"""Correcting values of a submission, in its own file."""

from collections.abc import Iterable
from typing import NamedTuple

from capcode.editing.editor import Edited, Editor
from capcode.editing.edits import HoldsFormula
from capcode.errors import CapcodeError, suggest
from capcode.evaluation.evaluator import UNMET, Evaluation
from capcode.language.values import Gap, Known


class Entry(NamedTuple):
    kind: str
    row: int
    field: str
    text: str


def corrected(
    evaluation: Evaluation, file: str, entries: Iterable[Entry], *, over_formulas: bool = False
) -> Edited:
    """Return what a file would hold with these values. Empty text clears a field.

    A value that a group shares changes on all of its rows.
    """
    case = evaluation.case
    read = next((entry for entry in case.log.inputs if entry.file == file), None)
    if read is None or read.path is None or case.method:
        raise CapcodeError("this record is not in a submitted file", "Change its source.")
    editor = Editor(case, read, "changed in capcode")
    formulas = []
    for kind, row, field, text in entries:
        records = case.records.get(kind)
        if records is None or field not in records.fields:
            known = records.fields if records else ()
            raise CapcodeError(f"a {kind} has no field {field}", suggest(field, known))
        if (at := records.locate(row, field)).file != file:
            raise CapcodeError(f"this value is not in {file}", "Change one file at a time.", at)
        for other in case.sharing(kind, field, row):
            if records.locate(other, field).file == file:
                try:
                    editor.put(kind, other, field, text.strip(), over_formula=over_formulas)
                except HoldsFormula as refusal:
                    formulas.append(refusal)
    if formulas:
        raise HoldsFormula.of_all(formulas)
    return editor.finish()


def suggestions(evaluation: Evaluation, kind: str, row: int) -> dict[str, Known]:
    """Suggest a value that would do for each field that a check finds blank or wrong."""
    rules, found = evaluation.rules, {}
    unmet = [c for c in rules.checks(kind) if evaluation.outcomes(c)[row] in UNMET]
    read = {
        term.detail.name for check in unmet for term in rules.terms(check) if term.op == "column"
    }
    for name, field in rules.fields(kind).items():
        if field.suggest and name in read:
            own, value = (evaluation.values(kind, column)[row] for column in (name, field.suggest))
            if not isinstance(value, Gap) and (isinstance(own, Gap) or own != value):
                found[name] = value
    return found
