"""Changes to the files. Each names the record, and the version of the file that it was made on.

Each returns the request for the view that follows it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from capcode.api.filling import filled_copy
from capcode.api.mending import Entry, corrected, suggestions
from capcode.editing.edits import HoldsFormula
from capcode.errors import CapcodeError, counted
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import JudgedKind
from capcode.files.cells import Unreadable
from capcode.files.numbers import Marks
from capcode.rulebook.fields import Style
from capcode.web.application import NAME, Application, pasted_rows
from capcode.web.choices import ViewRequest
from capcode.web.session import Session
from capcode.web.uploads import Change
from capcode.web.views.grid import TYPED, application_of, wrong_values
from capcode.web.views.results import PAGE, text_of

_LOOK_AGAIN = "Look at the grid, and try again."


class _FileEdit(NamedTuple):
    evaluation: Evaluation
    file: str
    entries: list[Entry]


def begin(session: Session, request: ViewRequest) -> ViewRequest:
    if session.files(request.choices):
        raise CapcodeError("there is a submission here already", "Remove it, or edit it.")
    session.uploads.add(NAME, Application.new(session.rules(request.choices)).written())
    return request


def put(session: Session, request: ViewRequest) -> ViewRequest:
    target = request.target
    if target.section == TYPED:
        application = _application(session, request, at_a_row=True)
        _insist_on_fields(session, request, [request.field])
        application.put(target.kind, target.row, request.field, request.text)
        return _save(session, request, application)
    judged, row = _record(session, request)
    entry = Entry(judged.kind, row, request.field, request.text)
    _write(session, request, [_FileEdit(judged.evaluation, target.file, [entry])])
    session.look()
    sections = session.checked(request.choices).sections
    if target.section < len(sections) and row < len(sections[target.section].verdicts):
        target = session.target(request.choices, sections[target.section], row)  # its ID may be new
    return request.model_copy(update={"target": target})


def paste(session: Session, request: ViewRequest) -> ViewRequest:
    target, rules = request.target, session.rules(request.choices)
    _insist_on_fields(session, request, request.names)
    rows = pasted_rows(rules, target.kind, request.text, request.names)
    if target.section == TYPED:
        application = _application(session, request, at_a_row=target.row >= 0)
        application.paste(target.kind, target.row if target.row >= 0 else None, rows)
        return _save(session, request, application)
    judged, first = _record(session, request)
    if (beyond := first + len(rows) - len(judged.verdicts)) > 0:
        cause = f"nothing was pasted, because {counted(beyond, 'row')} would be left over"
        raise CapcodeError(cause, "Add rows to your own file in Excel, and drop it here again.")
    entries = [
        Entry(judged.kind, row, name, text)
        for row, values in enumerate(rows, first)
        for name, text in values.items()
    ]
    _write(session, request, [_FileEdit(judged.evaluation, target.file, entries)])
    return request


def add(session: Session, request: ViewRequest) -> ViewRequest:
    application, kind = _application(session, request), request.target.kind
    application.add(kind)
    last_page = (len(application.rows[kind]) - 1) // PAGE * PAGE
    return _save(session, request, application).model_copy(update={"start": last_page})


def remove(session: Session, request: ViewRequest) -> ViewRequest:
    application = _application(session, request, at_a_row=True)
    application.remove(request.target.kind, request.target.row)
    return _save(session, request, application)


def fill(session: Session, request: ViewRequest) -> ViewRequest:
    """Fill every blank for which a value can be suggested, as `capcode fill` does."""
    _insist_on_versions(session, request)
    count, left, parts = 0, list[str](), session.checked(request.choices).evaluations
    for file in [file for part in parts for file in part.case.files()]:
        result = session.checked(request.choices)
        evaluation = next(part for part in result.evaluations if file in part.case.files())
        session.forget_check()  # filling changes the records that it holds
        filled = filled_copy(evaluation, next(read for read in result.inputs if read.file == file))
        changes = [
            Change(record=each.record, what=_label(evaluation, each.field), after=each.value)
            for each in filled.filled
        ]
        left += [f"{each.location} was left blank: {why}" for each, why in filled.left]
        session.uploads.edit(file, filled.data, changes, [*filled.warnings, *left])
        session.look()
        count += len(changes)
    if not count:
        remedy = "A value is suggested only for a blank, once the other inputs are there."
        raise CapcodeError(left[0] if left else "there was nothing to fill in", remedy)
    return request


def _label(evaluation: Evaluation, field: str) -> str:
    kinds = (kind for kind, found in evaluation.case.records.items() if field in found.fields)
    return evaluation.rules.label(next(kinds), field)


def correct(session: Session, request: ViewRequest) -> ViewRequest:
    """Put the suggested value in place of each that fails."""
    _insist_on_versions(session, request)
    by_file: dict[str, _FileEdit] = {}
    for judged, row, name in wrong_values(session.checked(request.choices)):
        value, file = (
            suggestions(judged.evaluation, judged.kind, row)[name],
            judged.locate(row).file,
        )
        edit = by_file.setdefault(file, _FileEdit(judged.evaluation, file, []))
        edit.entries.append(Entry(judged.kind, row, name, text_of(value)))
    _write(session, request, list(by_file.values()))
    return request


def undo(session: Session, request: ViewRequest) -> ViewRequest:
    _insist_on_versions(session, request)
    if not session.uploads.steps:
        raise CapcodeError("there is nothing to undo", _LOOK_AGAIN)
    session.uploads.undo()
    return request.model_copy(update={"then": "grid"})


def _insist_on_versions(session: Session, request: ViewRequest) -> None:
    """An action on all the files names the version of them all."""
    if request.target.version != session.whole_version():
        cause = "nothing was changed, because the files are no longer as this page showed them"
        raise CapcodeError(cause, "They may have changed in another tab. Look, and try again.")


def _insist_on_fields(session: Session, request: ViewRequest, names: Sequence[str]) -> None:
    rules, kind = session.rules(request.choices), request.target.kind
    if kind not in rules.declared or not rules.fields(kind).keys() >= {*names}:
        raise CapcodeError("these rules have no such column", _LOOK_AGAIN)


def _record(session: Session, request: ViewRequest) -> tuple[JudgedKind, int]:
    session.insist_unchanged(request.target)
    judged, row = session.find(request.choices, request.target)
    if session.target(request.choices, judged, row) != request.target:
        raise CapcodeError("nothing was changed, because that record has moved", _LOOK_AGAIN)
    return judged, row


def _application(session: Session, request: ViewRequest, *, at_a_row: bool = False) -> Application:
    target = request.target
    session.insist_unchanged(target)
    application = application_of(session, request.choices)
    is_its_file = [target.file] == session.files(request.choices)
    if application is None or not is_its_file or target.kind not in application.rows:
        raise CapcodeError("this is not an application that was made here", _LOOK_AGAIN)
    is_there = 0 <= target.row < len(application.rows[target.kind])
    if at_a_row and not (is_there and application.id(target.kind, target.row) == target.record):
        raise CapcodeError("nothing was changed, because that row has moved", _LOOK_AGAIN)
    return application


def _save(session: Session, request: ViewRequest, application: Application) -> ViewRequest:
    if named := application.rows_like_headers():
        cause = f"nothing was changed, because the row of {named[0]} would look like a header"
        raise CapcodeError(cause, "Type values in the cells, and not the names of columns.")
    if application.changes:
        session.uploads.edit(request.target.file, application.written(), application.changes)
    return request


def _insist_readable(evaluation: Evaluation, entries: Sequence[Entry]) -> None:
    """A slip of the hand must not replace a good value in the user's own file."""
    for kind, _, name, text in entries:
        field = evaluation.rules.fields(kind).get(name)
        if field and field.type in ("number", "date"):
            try:
                field.read(text, Style(Marks(in_cents=field.is_money)))
            except Unreadable as error:
                label = evaluation.rules.label(kind, name)
                raise error.as_error(f"nothing was changed in {label}", None) from None


def _write(session: Session, request: ViewRequest, edits: Sequence[_FileEdit]) -> None:
    """Change all the files, or none."""
    made, formulas = [], []
    for evaluation, file, entries in edits:
        _insist_readable(evaluation, entries)
        try:
            made.append(corrected(evaluation, file, entries, over_formulas=request.over_formula))
        except HoldsFormula as refusal:
            formulas.append(refusal)
    if formulas:
        raise HoldsFormula.of_all(formulas)
    for (evaluation, file, entries), edited in zip(edits, made, strict=True):
        changes = [
            Change(
                record=evaluation.case.id(kind, row),
                what=evaluation.rules.label(kind, name),
                before=text_of(evaluation.values(kind, name)[row]),
                after=text.strip(),
            )
            for kind, row, name, text in entries
        ]
        session.uploads.edit(file, edited.data, changes, edited.warnings)
