"""A worked calculation, step by step."""

from collections.abc import Iterator

from capcode.errors import some
from capcode.explanation.steps import Explanation
from capcode.explanation.trace import Step
from capcode.reports.documents.blocks import Card, Document, Line, Mark, Notes, cards, mark
from capcode.reports.documents.check import finding_lines
from capcode.reports.documents.common import caveats, provenance, subtitle


def build(result: Explanation) -> Document:
    lines = [
        line for f in result.findings if not f.follows for line in finding_lines(f, result.verdict)
    ]
    verdict = Card(mark(result.verdict), result.id, str(result.location), lines)
    assumed = [step.rule for step in _all(result.steps) if step.rule.basis == "assumed"]
    return Document(
        f"Worked calculation for {result.kind.replace('_', ' ')} {result.id}",
        subtitle(result.evaluation),
        mark(result.verdict),
        blocks=[
            cards("Calculation", step_cards(result.steps, result.id), whole=True),
            Notes(
                "Rules that do not apply",
                [some(result.not_applicable, 100)] if result.not_applicable else [],
            ),
            cards("Verdict", [verdict]),
            Notes("Headroom", [f"{h.rule.id} ({h.rule.citation}): {h}" for h in result.headroom]),
            caveats(result.tables, assumed),
        ],
        provenance=provenance(result.inputs, result.rules),
    )


def step_cards(steps: list[Step], record: str) -> Iterator[Card]:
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
    yield Line(f"{about} · {rule.citation} ({rule.basis})", "quiet", depth)
    if step.working:
        yield Line(step.formula, "code", depth)
        if step.working != step.formula and not step.result.removeprefix("the ").startswith(
            step.working.strip("'<>")
        ):
            yield Line(f"= {step.working}", "code", depth)
    for detail in (d for d in step.details if d.topic not in ("rounding", "table")):
        yield Line(detail.text, "text", depth + 1, detail.source)
    for call in step.calls:
        again = (call.record, call.name) in shown
        shown.add((call.record, call.name))
        yield Line(f"{call.name} = {call.result}" + ", as above" * again, "text", depth + 1)
        yield from () if again else _lines(call, depth + 2, shown)
    for detail in (d for d in step.details if d.topic in ("rounding", "table")):
        lead = "Rounding " if detail.topic == "rounding" else "Table: "
        yield Line(lead + detail.text, "text", depth + 1, detail.source)


def _all(steps: list[Step]) -> Iterator[Step]:
    for step in steps:
        yield step
        yield from _all(step.calls)
