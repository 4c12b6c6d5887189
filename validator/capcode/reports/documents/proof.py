"""A claim, with what it covers; or all that a modification can do."""

from collections.abc import Iterator
from itertools import groupby

from capcode.evaluation.evaluator import Evaluation
from capcode.explanation.steps import worked
from capcode.language.values import Gap
from capcode.proof.claims import PASSES, passes
from capcode.proof.encoding.records import Fields
from capcode.proof.results import Proof, Proving, Reach, Reaches
from capcode.reports.documents.blocks import (
    Card,
    Cell,
    Document,
    Line,
    Mark,
    Notes,
    Tone,
    cards,
    table,
)
from capcode.reports.documents.common import caveats, heading, provenance, words
from capcode.reports.documents.explanation import calculation_cards, step_cards
from capcode.reports.documents.grids import Rows, Write

_NO_CHANGE = "Neither the verdict nor these measures can change; other figures were not asked about"
_TONES: dict[str, Tone] = {
    "proved": "good", "refuted": "bad", "unknown": "warn",
    "can only rise": "good", "can only fall": "bad", "can do either": "warn",
}  # fmt: skip


def build_claim(result: Proof) -> Document:
    document = _opening("Proof", result)
    _claim(document, result)
    return _with_coverage(document, result)


def build_reaches(result: Reaches) -> Document:
    document = _opening("What the change can do", result)
    _reaches(document, result)
    return _with_coverage(document, result)


def _opening(title: str, result: Proving) -> Document:
    sides = [side.rules for side in result.subject.sides]
    subtitle = "rules " + " → ".join(rules.id for rules in sides)
    return Document(title, subtitle, provenance=provenance(result.inputs, *sides))


def _with_coverage(document: Document, result: Proving) -> Document:
    document.blocks += [Notes("Covers", [result.covers]), caveats(result.tables)]
    return document


def _mark(outcome: str) -> Mark:
    return Mark(outcome, _TONES.get(outcome, "plain"))


def _claim(document: Document, result: Proof) -> None:
    document.verdict = _mark(result.outcome)
    document.tally = result.claim.text + (f": {result.reason}" if result.reason else "")
    if result.example is None:
        return
    rules, kind = result.after.rules, result.subject.kind
    rows = ([heading(rules, kind, n), words(rules, kind, n, v)] for n, v in result.example.items())
    document.blocks.append(table("An example that breaks it", ["input", "value"], rows, whole=True))
    ends = result.subject.evaluations(result.example)
    terms = [
        t
        for part in (result.claim.test, *(p for _, p in result.claim.parts.values()))
        for t in part.walk()
    ]
    for title, evaluation in zip(
        ["Before", "After"] if len(ends) == 2 else ["Worked"], ends, strict=True
    ):
        if any(term.op == "argument" and term.detail == PASSES for term in terms):
            found = calculation_cards(evaluation, kind, 0)
        else:
            named = (
                evaluation.rules.figure(kind, t.detail.name)
                for t in terms
                if t.op == "column" and not t.detail.via
            )
            steps = worked(evaluation, list(dict.fromkeys(rule for rule in named if rule)), 0)
            for step in steps:
                step.leads = any(t.op == "column" and t.detail.name == step.name for t in terms)
            found = list(step_cards(steps, evaluation.case.id(kind, 0)))
        document.blocks.append(cards(f"{title}, under {evaluation.rules.id}", found, whole=True))


def _reaches(document: Document, result: Reaches) -> None:
    rules, kind = result.after.rules, result.subject.kind
    titles = {
        r.measure: "Verdict" if r.measure == "verdict" else rules.label(kind, r.measure)
        for r in result.reaches
    }
    by_class: dict[str, list[Cell]] = {}
    for reach in result.reaches:
        name = rules.words(reach.choice) if reach.choice else "blank" if result.by else "all"
        by_class.setdefault(name, [name]).append(_mark(reach.outcome))
    first = rules.label(kind, result.by) if result.by else "records"
    document.blocks.append(
        table("Proved, by class", [first, *titles.values()], by_class.values(), whole=True)
    )
    for measure, found in groupby(result.reaches, lambda reach: reach.measure):
        document.blocks.append(
            cards(f"Examples: {titles[measure]}", (c for r in found for c in _examples(result, r)))
        )
    unknown = sum(reach.outcome == "unknown" for reach in result.reaches)
    document.tally = "Some records can change" if result.examples else _NO_CHANGE
    if unknown:
        document.tally = f"{unknown} of {len(result.reaches)} questions are not settled"
    document.tally += ". A verdict rises when a record comes to pass."


def _examples(result: Reaches, reach: Reach) -> Iterator[Card]:
    for way, example in reach.examples():
        ends = [_shown(end, reach.measure) for end in result.subject.evaluations(example)]
        label = Mark(way, "good" if way == "rises" else "bad")
        yield Card(label, " → ".join(ends), lines=[Line(_inputs(result, example), depth=1)])


def _shown(evaluation: Evaluation, measure: str) -> str:
    if measure == "verdict":
        return "passes" if passes(evaluation) else "does not pass"
    kind = evaluation.case.main
    value = evaluation.values(kind, measure)[0]
    if type(value) is Gap:
        return "does not apply" if value.absent else "unknown"
    return words(evaluation.rules, kind, measure, value)


def _inputs(result: Reaches, example: Fields) -> str:
    rules, kind = result.after.rules, result.subject.kind
    shown = ((n, v) for n, v in example.items() if v != "EXAMPLE")
    return "; ".join(f"{heading(rules, kind, n)}: {words(rules, kind, n, v)}" for n, v in shown)


def grid(result: Reaches, write: Write) -> Rows:
    yield ["measure", "class", "outcome"]
    yield from ([write(value, 0) for value in row.values()] for row in result.rows())
