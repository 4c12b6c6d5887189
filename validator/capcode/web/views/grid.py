"""The records as a grid of boxes, with what has been changed in them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from capcode.api.mending import suggestions
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Cell, Mark
from capcode.reports.documents.check import figure_cells
from capcode.reports.documents.common import heading, kind_noun
from capcode.rulebook.fields import blank
from capcode.rulebook.ruleset import RuleSet
from capcode.web.application import NAMES, Application
from capcode.web.choices import Choices, Target, ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session
from capcode.web.views import results

TYPED = -1
"""The section of a target that is a row as it was typed, and not a record as it was read."""
_CHANGES_SHOWN = 200
_NOT_CHECKED = Mark("not checked", "warn")


class _Row(NamedTuple):
    edit: Target
    """What its boxes change."""
    record: Target | None
    """What it is checked as, unless it was not read."""
    mark: Mark
    texts: Mapping[str, str]
    unreadable: Sequence[str] = ()
    findings: Sequence[Mapping[str, Any]] = ()
    figure: Cell = ""
    """Its first measure."""


def application_of(session: Session, choices: Choices) -> Application | None:
    files = session.files(choices)
    if len(files) != 1 or not NAMES.fullmatch(files[0]):
        return None
    return Application.read(session.rules(choices), session.uploads.read(files[0]))


def grid(session: Session, request: ViewRequest) -> Reply:
    choices, files = request.choices, session.files(request.choices)
    if not files:
        return results.welcome(session, choices)
    rules, application = session.rules(choices), application_of(session, choices)
    result, problem = None, None
    try:
        result = session.checked(choices)
    except CapcodeError as error:  # an application can be typed before it can be checked
        if application is None:
            raise
        problem = error
    start, blocks = max(request.start, 0), list[dict[str, Any]]()
    shown = range(start, start + results.PAGE)
    for kind, count, rows in _kinds(session, choices, application, result, shown):
        names = _columns(rules, kind, rows, request.part)
        columns = [results.entry_of(rules, kind, name, blank(name)) for name in names]
        noun, measures = kind_noun(rules, kind), rules.declared[kind].measures
        figure = heading(rules, kind, measures[0]) if measures else ""
        blocks.append(
            {
                "kind": kind,
                "noun": noun,
                "figure": figure,
                "columns": columns,
                "rows": rows,
                "count": count,
            }
        )
    steps, wording = session.uploads.steps, session.wording(choices)
    changes = [change for step in reversed(steps) for change in step.changes]
    return fragment(
        "grid.html",
        document=wording.document(document_of(result)) if result else None,
        problem=problem,
        said=wording.text,
        blocks=blocks,
        parts=_parts(rules),
        part=request.part,
        start=start,
        step=results.PAGE,
        more=any(block["count"] > start + results.PAGE for block in blocks),
        whole=Target(file=files[0], version=session.version(files[0])) if application else None,
        everything=Target(version=session.whole_version()),
        files=[name for name in session.uploads.names() if name.partition("/")[0] in files],
        suggested=_suggested(rules),
        wrong=len(list(wrong_values(result))) if result else 0,
        changes=changes[:_CHANGES_SHOWN],
        change_count=len(changes),
        can_undo=bool(steps),
        undone_in=steps[-1].file if steps and len(files) > 1 else "",
        command=choices.command("check", files, *choices.rules_option()),
        **(results.standing(session, choices) if result else _unchecked(session, choices)),
    )


def _unchecked(session: Session, choices: Choices) -> dict[str, Any]:
    strays = not session.auction.is_kept_by(choices)
    return {"warned": [], "strays": strays, "unsaved": session.uploads.unsaved()}


def _kinds(
    session: Session,
    choices: Choices,
    application: Application | None,
    result: CheckResult | None,
    shown: range,
) -> Iterator[tuple[str, int, list[_Row]]]:
    sections = [j for j in result.sections if j.kind in j.evaluation.case.records] if result else []
    if application is None:
        for judged in sections:
            rows = range(len(judged.verdicts))[shown.start : shown.stop]
            yield (
                judged.kind,
                len(judged.verdicts),
                [_read(session, choices, judged, r) for r in rows],
            )
        return
    [file] = session.files(choices)
    by_line = {j.locate(row).line: (j, row) for j in sections for row in range(len(j.verdicts))}
    for kind, typed in application.rows.items():
        found = []
        for row in range(len(typed))[shown.start : shown.stop]:
            name, version = application.id(kind, row), session.version(file)
            edit = Target(
                file=file, version=version, kind=kind, row=row, record=name, section=TYPED
            )
            entry = _Row(edit, None, _NOT_CHECKED, typed[row])
            if place := by_line.get(application.line_of(kind, row)):
                entry = _read(session, choices, *place)._replace(edit=edit, texts=typed[row])
            found.append(entry)
        yield kind, len(typed), found


def _read(session: Session, choices: Choices, judged: JudgedKind, row: int) -> _Row:
    evaluation, kind, result = judged.evaluation, judged.kind, session.checked(choices)
    rules, texts, unreadable = evaluation.rules, {}, []
    for name, column in evaluation.case.records[kind].columns.items():
        value = column[row]
        if type(value) is not Gap:
            texts[name] = results.text_of(value)
            if isinstance(value, str) and rules.is_choice(kind, name, value):
                texts[name] = rules.words(value)
        elif not value.absent:
            unreadable.append(name)
    findings = []
    if judged.verdicts[row] != "pass" or row in judged.warned:
        findings = results.findings_of(session.wording(choices), judged, row)
    target = session.target(choices, judged, row)
    [figure] = figure_cells(judged, rules.declared[kind].measures[:1], row) or [""]
    mark = results.mark_of(result, judged, row)
    return _Row(target, target, mark, texts, unreadable, findings, figure)


def _parts(rules: RuleSet) -> list[str]:
    fields = (field for kind in rules.subject(None) for field in rules.fields(kind).values())
    return list(dict.fromkeys(field.section for field in fields if field.section))


def _columns(rules: RuleSet, kind: str, rows: Sequence[_Row], part: str) -> list[str]:
    """Show the fields of one section, and any other that has a value."""
    fields = rules.fields(kind)
    used = {name for row in rows for name in (*row.texts, *row.unreadable)}
    if not part and not any(not f.section and f.type == "number" for f in fields.values()):
        part = next(iter(_parts(rules)), "")
    return [name for name, field in fields.items() if field.section in ("", part) or name in used]


def _suggested(rules: RuleSet) -> list[str]:
    fields = ((kind, *pair) for kind in rules.subject(None) for pair in rules.fields(kind).items())
    return [rules.label(kind, name) for kind, name, field in fields if field.suggest]


def wrong_values(result: CheckResult) -> Iterator[tuple[JudgedKind, int, str]]:
    """Yield each value that fails a check, and for which another can be suggested."""
    for judged in result.sections:
        if records := judged.evaluation.case.records.get(judged.kind):
            for row in (r for r, verdict in enumerate(judged.verdicts) if verdict == "fail"):
                for name in suggestions(judged.evaluation, judged.kind, row):
                    value = records.columns[name][row]
                    if not (type(value) is Gap and value.absent):
                        yield judged, row, name
