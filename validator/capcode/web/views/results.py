"""A check's results, and one record's."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, islice
from typing import Any

from capcode.api.mending import suggestions
from capcode.errors import CapcodeError, Location, quoted
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import JudgedKind
from capcode.explanation.steps import Explanation
from capcode.inputs.recognition.choices import unused_option
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Gap, Value, exact_text
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Document, Mark, Table, mark
from capcode.reports.documents.check import (
    figure_cells,
    headline,
    judged_with,
    lead,
    record_card,
    verdict_mark,
)
from capcode.reports.documents.common import heading, kind_label
from capcode.rulebook.ruleset import RuleSet
from capcode.web.choices import Choices, ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session
from capcode.web.uploads import SAMPLES
from capcode.web.wording import Wording

PAGE, _FINDINGS = 50, 20
_ORDER = ("fail", "incomplete", "pass")


def check(session: Session, request: ViewRequest) -> Reply:
    choices, files = request.choices, session.files(request.choices)
    if not files:
        return welcome(session, choices)
    result = session.checked(choices)
    wording, needing = Wording(result.rule_sets), result.troubled()
    document = wording.document(document_of(result))
    is_shown_apart = {"Findings", "Not read or not checked"}
    rest = [
        block
        for block in document.blocks
        if block.title not in is_shown_apart and not (isinstance(block, Table) and block.records)
    ]
    unknown = (
        name
        for entry in result.unread
        if entry.what == "column" or (entry.what == "key" and "unknown" in entry.reason)
        for name in entry.names
    )
    return fragment(
        "check.html",
        document=document,
        rest=replace(document, blocks=rest),
        unread=[
            (entry, wording.text(entry.message), _skippable(entry.what, entry.location))
            for entry in result.account.blocking[:_FINDINGS]
        ],
        read=[file for part in result.evaluations for file in part.case.files()],
        unknown=dict.fromkeys(islice(filter(None, unknown), 12), "") | choices.columns,
        fields={
            name: result.rules.label(kind, name)
            for kind in result.by_kind
            if result.rules.declared[kind].submitted
            for name in result.rules.fields(kind)
        },
        findings=[
            (session.target(choices, j, row), record_card(j, row), findings_of(wording, j, row))
            for j, row in needing[:_FINDINGS]
        ],
        needing=len(needing),
        command=choices.command("check", files, *choices.rules_option()),
        **standing(session, choices),
        **_listing(session, request),
    )


def welcome(session: Session, choices: Choices) -> Reply:
    offers_samples = not (session.auction.is_set or session.uploads.names())
    return fragment(
        "welcome.html",
        samples=SAMPLES if offers_samples else {},
        auction=session.auction,
        pack=session.rules(choices).pack,
    )


def _skippable(what: str, at: Location) -> str | None:
    if what == "sheet":
        return f"{at.file}:{at.sheet}"
    return at.file if what == "file" else None


def standing(session: Session, choices: Choices, file: str | None = None) -> dict[str, Any]:
    """Gather what must stand beside any verdict: warnings about the input and about edits to it."""
    result, wording = session.checked(choices), session.wording(choices)
    steps = [step for step in session.uploads.steps if file in (None, step.file)]
    edits = (f"{step.file}: {said}." for step in steps for said in step.warnings)
    notices = (n for n in result.account.notices if n.level == "warning")
    own = (n for n in notices if file in (None, n.location and n.location.file))
    warned = [*_own_readings(result, choices), *_copies(result)]
    warned += [*dict.fromkeys(edits), *map(str, islice(own, 5))]
    return {
        "warned": list(map(wording.text, warned)),
        "strays": not session.auction.is_kept_by(choices),
        "unsaved": session.uploads.unsaved(),
    }


def _own_readings(result: CheckResult, choices: Choices) -> Iterator[str]:
    """What the user has said of a file on this page does not travel with the file."""
    said = {notice.message for notice in result.account.notices}
    fields = {n: f for kind in result.by_kind for n, f in result.rules.fields(kind).items()}
    for head, name in choices.columns.items():
        if name and unused_option("column", head) not in said:
            change = "Delete the column"
            if name in fields:
                change = f'Head the column "{Vocabulary(fields).better_header(head, name)}"'
            yield (
                f"The operator’s check will not know what you have said of {quoted(head)}. "
                f"{change} before you send the file."
            )
    for part in choices.skip:
        yield f"The operator’s check will not set {quoted(part)} aside. Do not send that part."


def _copies(result: CheckResult) -> Iterator[str]:
    """A browser saves a second download under a new name, so a mended file comes as another."""
    case, files = result.evaluation.case, defaultdict(set)
    if len(case.files()) > 1:
        for row in range(case.size(case.main)):
            files[case.locate(case.main, row).file].add(case.id(case.main, row))
    for (one, ours), (other, theirs) in islice(combinations(files.items(), 2), 100):
        if 2 * len(ours & theirs) > min(len(ours), len(theirs)):
            yield f"{one} and {other} have the same IDs. If one is an older copy, remove it."


def findings_of(wording: Wording, judged: JudgedKind, row: int) -> list[dict[str, Any]]:
    problems = judged.problems_to_show(row)
    problems.sort(key=lambda finding: finding.gravity)
    rules = judged.evaluation.rules.rules
    return [
        {
            "text": wording.text(finding.message, judged.kind),
            "lead": lead(finding),
            "citation": finding.citation,
            "is_assumed": finding.basis == "assumed",
            "rule": finding.rule if finding.rule in rules else None,
            "place": finding.location,
        }
        for finding in problems
    ]


def records(session: Session, request: ViewRequest) -> Reply:
    return fragment("records.html", **_listing(session, request))


def record(session: Session, request: ViewRequest) -> Reply:
    choices, result = request.choices, session.checked(request.choices)
    judged, row = session.find(choices, request.target)
    rules, kind, at = judged.evaluation.rules, judged.kind, judged.locate(row)
    wording, name = Wording([rules]), judged.id(row)
    try:
        explained = Explanation(judged, row, result.account, headroom=request.headroom or None)
        room = [f"{each.rule.title} ({each.rule.citation}): {each}" for each in explained.headroom]
    except CapcodeError as error:  # the record must stay in view, so that it can be mended
        explained = Explanation(judged, row, result.account)
        room = [f"It cannot be found, because {error.cause}."]
    document = wording.document(document_of(explained))
    names, files = headline(judged), session.files(choices)
    figures = zip(names, figure_cells(judged, names, row), strict=True)
    more = [name, "--line", str(at.line)]
    if request.headroom:
        more += ["--headroom", request.headroom]
    return fragment(
        "record.html",
        document=replace(document, tally=f"{kind_label(rules, kind)} {name}"),
        whole=mark(result.verdict),
        target=session.target(choices, judged, row),
        findings=findings_of(wording, judged, row),
        groups=judged_with(rules, explained.unmet_groups),
        figures=[(heading(rules, kind, n), cell) for n, cell in figures if cell != ""],
        working=Document("", blocks=[b for b in document.blocks if b.title == "Calculation"]),
        room=list(map(wording.text, room)),
        inputs=list(_inputs(judged, row, explained, request.field)),
        request=request,
        at=at,
        command=choices.command(
            "explain", files if len(files) == 1 else ["."], *more, *choices.rules_option()
        ),
        **standing(session, choices, at.file),
    )


def _inputs(
    judged: JudgedKind, row: int, explained: Explanation, edited: str
) -> Iterator[dict[str, Any]]:
    evaluation, kind = judged.evaluation, judged.kind
    rules, at = evaluation.rules, judged.locate(row)
    if not rules.declared[kind].submitted:
        return
    offered = suggestions(evaluation, kind, row)
    for name in rules.fields(kind):
        entry = entry_of(rules, kind, name, evaluation.values(kind, name)[row])
        cell = evaluation.case.locate(kind, row, name)
        flagged = cell != at and any(finding.location == cell for finding in explained.findings)
        yield entry | {
            "offer": exact_text(offered[name]) if name in offered else "",
            "main": bool(entry["text"]) or name in offered or flagged or name == edited,
        }


def entry_of(rules: RuleSet, kind: str, name: str, value: Value) -> dict[str, Any]:
    """Describe the box in which a field is typed."""
    declared = rules.fields(kind)[name]
    choices = {choice: rules.words(choice) for choice in declared.choices}
    if declared.type == "boolean":
        choices = {"yes": "yes", "no": "no"}
    return {
        "name": name,
        "label": heading(rules, kind, name),
        "declared": declared,
        "choices": choices,
        "text": text_of(value),
        "is_unreadable": isinstance(value, Gap) and not value.absent,
    }


def text_of(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if isinstance(value, Gap) else exact_text(value)


def mark_of(result: CheckResult, judged: JudgedKind, row: int) -> Mark:
    if judged.verdicts[row] == "pass" and judged.idle([row]):
        return mark("nothing to check")
    return verdict_mark(judged.verdicts[row], result.unmet_groups[judged].get(row, ()))


def _listing(session: Session, request: ViewRequest) -> dict[str, Any]:
    choices, result = request.choices, session.checked(request.choices)
    wanted, start = request.search.strip().casefold(), max(request.start, 0)
    tables: list[dict[str, Any]] = []
    for judged in result.sections:
        rules, kind, names = judged.evaluation.rules, judged.kind, headline(judged)
        rows = [
            row
            for verdict in _ORDER
            for row, own in enumerate(judged.verdicts)
            if own == verdict
            and (not wanted or wanted == own or wanted in judged.id(row).casefold())
        ]
        shown = [
            (
                session.target(choices, judged, row),
                mark_of(result, judged, row),
                figure_cells(judged, names, row),
            )
            for row in rows[start : start + PAGE]
        ]
        columns = [heading(rules, kind, name) for name in names]
        label = kind_label(rules, kind)
        tables.append({"label": label, "columns": columns, "rows": shown, "count": len(rows)})
    more = any(each["count"] > start + PAGE for each in tables)
    return {"tables": tables, "search": request.search, "start": start, "step": PAGE, "more": more}
