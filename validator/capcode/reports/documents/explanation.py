"""A worked calculation, step by step."""

from collections.abc import Iterator

from capcode.errors import some
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import JudgedKind
from capcode.explanation.calculation import calculation
from capcode.explanation.steps import Explanation, applies, reading_order, worked
from capcode.explanation.trace import Step
from capcode.language.values import Gap
from capcode.reports.documents.blocks import Card, Document, Line, Mark, Notes, cards, mark
from capcode.reports.documents.check import finding_lines, judged_with, verdict_mark
from capcode.reports.documents.common import caveats, heading, provenance, subtitle, words
from capcode.reports.documents.rounds.grants import determination_mark, grant_cell, grant_heading


def build(result: Explanation) -> Document:
    lines = [
        line for f in result.findings if not f.follows for line in finding_lines(f, result.verdict)
    ]
    # A figure that could be worked out needs no account of the record's checks.
    last = result.steps[-1] if result.target and not result.trace else None
    if last and not last.outcome and not isinstance(last.value, Gap) and lines:
        lines = [Line("Leave out the figure to see why.", "quiet")]
    shown = (_trace_cards if result.trace else step_cards)(result.steps, result.id)
    idle = result.not_applicable if result.trace else []
    lines += map(Line, judged_with(result.rules, result.unmet_groups))
    own = verdict_mark(result.verdict, result.unmet_groups)
    verdict = Card(own, result.id, str(result.location), lines)
    assumed = [step.rule for step in _all(result.steps) if step.rule.basis == "assumed"]
    return Document(
        f"Worked calculation for {result.kind.replace('_', ' ')} {result.id}",
        subtitle(result.evaluation),
        own,
        blocks=[
            cards("Calculation", shown, whole=True),
            Notes(
                "Rules that do not apply",
                [some(idle, 100)] if idle else [],
            ),
            cards("Verdict", [verdict]),
            cards("Grant", _grant_cards(result)),
            Notes("Headroom", [f"{h.rule.id} ({h.rule.citation}): {h}" for h in result.headroom]),
            caveats(result.tables, assumed),
        ],
        provenance=provenance(result.inputs, result.rules),
    )


def _grant_cards(result: Explanation) -> Iterator[Card]:
    if result.grants is None:
        return
    stage, record = result.grants.stage, result.determined
    if record is None:
        why = "does not concern it" if stage.concerns else "grants by its latest row"
        yield Card(Mark("none", "plain"), result.id, lines=[Line(f"The stage {stage.name} {why}.")])
        return
    lines = []
    for name, grant in record.grants.items():
        lines.append(Line(f"{grant_heading(stage, name)}: {grant_cell(stage, name, grant.value)}"))
        if record.kind != stage.kind:
            rows = result.evaluation.case.rows_within(record.kind, record.row or 0)
            members = filter(None, (result.grants.by_place.get((stage.kind, row)) for row in rows))
            parts = (f"{grant_cell(stage, name, m.grants[name].value)} for {m.id}" for m in members)
            lines.append(Line(f"It is the sum of {some(parts, 50)}.", "quiet", 1))
            continue
        figure = stage.entry.grants[name]
        value = words(
            result.rules,
            record.kind,
            figure,
            result.evaluation.values(record.kind, figure)[record.row or 0],
        )
        source = f"{heading(result.rules, record.kind, figure)} is {value}"
        said = (
            f"{source}, but {grant.why}." if grant.why else f"{source}, and no check withholds it."
        )
        lines.append(Line(said, "quiet", 1))
    yield Card(determination_mark(stage, record.determination), result.id, stage.name, lines)


def calculation_cards(evaluation: Evaluation, kind: str, row: int) -> list[Card]:
    """The short calculation of a whole record."""
    order = reading_order(JudgedKind(evaluation, kind))
    steps = worked(evaluation, [rule for rule in order if applies(evaluation, rule, row)], row)
    return list(step_cards(steps, evaluation.case.id(kind, row)))


def step_cards(steps: list[Step], record: str) -> Iterator[Card]:
    number = 0
    for entry in calculation(steps, record):
        number += not entry.outcome
        label = mark(entry.outcome) if entry.outcome else Mark(f"{number}.", "plain")
        lines = [
            Line(line.text, line.style, 0, "" if line.source == entry.clause else line.source)
            for line in entry.lines
        ]
        yield Card(label, entry.title, entry.clause, lines)


def _trace_cards(steps: list[Step], record: str) -> Iterator[Card]:
    shown: set[tuple[str, str]] = set()  # a call is worked through only the first time
    for number, step in enumerate(steps, 1):
        owner = "" if step.record == record else f"{step.rule.kind} {step.record}: "
        lines = list(_lines(step, 0, shown))
        if step.outcome:
            yield Card(mark(step.outcome), owner + step.rule.title, lines=lines)
        else:
            title = f"{owner}{step.name} = {step.result}"
            yield Card(Mark(f"{number}.", "plain"), title, lines=lines)


def _lines(step: Step, depth: int, shown: set[tuple[str, str]]) -> Iterator[Line]:
    rule = step.rule
    about = rule.id if step.outcome else rule.title
    yield Line(f"{about} · {step.citation} ({rule.basis})", "quiet", depth)
    if step.working:
        yield Line(step.formula, "code", depth)
        if step.working != step.formula and not step.result.removeprefix("the ").startswith(
            step.working.strip("'<>")
        ):
            yield Line(f"= {step.working}", "code", depth)
    for detail in step.details:
        if detail.topic not in ("rounding", "table"):
            yield Line(detail.text, "text", depth + 1, detail.source)
    for call in step.calls:
        again = (call.record, call.name) in shown
        shown.add((call.record, call.name))
        if again:
            yield Line(f"{call.name} = {call.result}, as above", "text", depth + 1)
        else:
            yield Line(f"{call.name} = {call.result}", "text", depth + 1)
            yield from _lines(call, depth + 2, shown)
    for detail in step.details:
        if detail.topic in ("rounding", "table"):
            lead = "Rounding " if detail.topic == "rounding" else "Table: "
            yield Line(lead + detail.text, "text", depth + 1, detail.source)


def _all(steps: list[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        yield from _all(step.calls)
