"""A claim, with what it covers; or all that a modification can do."""

from collections.abc import Callable, Iterator

from capcode.errors import counted
from capcode.evaluation.evaluator import Evaluation
from capcode.explanation.steps import worked
from capcode.language.values import Gap
from capcode.proof.claims import PASSES, verdict_of
from capcode.proof.coverage import Unreached, Why
from capcode.proof.encoding.records import Fields
from capcode.proof.reaches import Reach, Reaches
from capcode.proof.results import Proof, Proving
from capcode.reports.documents.blocks import (
    Card,
    Cards,
    Cell,
    Document,
    Line,
    Mark,
    Notes,
    Table,
    Tone,
    cards,
    table,
)
from capcode.reports.documents.check_grid import Rows, Write
from capcode.reports.documents.common import (
    amount_cell,
    caveats,
    heading,
    kind_label,
    kind_noun,
    provenance,
    words,
)
from capcode.reports.documents.explanation import calculation_cards, step_cards
from capcode.reports.documents.labels import Labels

_NO_CHANGE = "Neither the verdict nor these measures can change; other figures were not asked about"
HOW_IT_MOVES = (
    "A verdict rises from fail to incomplete to pass. "
    "A measure that does not apply counts as nothing, and one that is unknown is not compared."
)
_REASONS: dict[Why, str] = {
    "study": "These changes act on a study that was not given as the tables ({})",
    "reference": "These changes act through reference data that were not given ({})",
    "records": "These changes also act on, or through, other records ({})",
    "declaration": "These changes alter what is read, or how records are tied together",
    "overridden": "These changes have no effect here, since other data were given in their place",
    "round": "These changes act on whom a round expects or determines, so compare two rounds",
    "figures": "These changes may move figures that were not asked about",
}
_PROVISOS = {
    "alone": "submitted alone",
    "unsupplied": "no more reference data are given",
    "readable": "its values can be read",
}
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
    document.blocks = [reach_table(result), *example_cards(result)]
    document.tally = f"{reach_headline(result)}. {HOW_IT_MOVES}"
    return _with_coverage(document, result)


def _opening(title: str, result: Proving) -> Document:
    sides = [side.rules for side in result.subject.sides]
    subtitle = "rules " + " → ".join(rules.id for rules in sides)
    return Document(title, subtitle, provenance=provenance(result.inputs, *sides))


def _with_coverage(document: Document, result: Proving) -> Document:
    document.blocks += [
        Notes("Not reached", gap_sentences(result)),
        Notes("Covers", [result.covers]),
        caveats(result.tables),
    ]
    return document


def gap_sentences(result: Proving, name_of: Callable[[str], str] = str) -> list[str]:
    """Say which changes the proof did not reach, with one sentence for each reason."""
    sentences = []
    for why, reason in _REASONS.items():
        gaps = [gap for gap in result.gaps if gap.why == why]
        if gaps:
            names = dict.fromkeys(name_of(gap.change.name) for gap in gaps)
            where = dict.fromkeys(_place(result, gap, name) for gap in gaps for name in gap.where)
            if why == "reference" and any(side.references for side in result.subject.sides):
                reason = "These changes act through reference data that a side lacks ({})"
            sentences.append(f"{reason.format(', '.join(where))}: {'; '.join(names)}.")
    return sentences


def _place(result: Proving, gap: Unreached, name: str) -> str:
    if gap.why == "study":
        packs = (side.rules.pack for side in result.subject.sides)
        return next(pack.methods[name].title for pack in packs if name in pack.methods)
    rules = Labels(result.rule_sets).having(name)
    nested = rules.declared[result.subject.kind].nested
    return nested if rules.declared[name].hidden and nested else kind_label(rules, name)


def unreached_clause(result: Proving) -> str:
    return f"the proof did not wholly reach {counted(len(result.unreached), 'change')}"


def proved_mark(result: Proof) -> Mark:
    if result.outcome == "proved" and result.gaps:
        return Mark("proved in part", "warn")
    return _mark(result.outcome)


def _mark(outcome: str) -> Mark:
    return Mark(outcome, _TONES.get(outcome, "plain"))


def _claim(document: Document, result: Proof) -> None:
    document.verdict = proved_mark(result)
    document.tally = result.claim.text + (f": {result.reason}" if result.reason else "")
    if result.gaps and result.outcome == "proved":
        document.tally += f"; {unreached_clause(result)}"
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


def _titles(result: Reaches) -> dict[str, str]:
    labels, kind = Labels(result.rule_sets), result.subject.kind
    return {
        r.measure: "Verdict" if r.measure == "verdict" else labels.column(kind, r.measure)
        for r in result.reaches
    }


def _reach_mark(result: Reaches, reach: Reach) -> Mark:
    """A cell may be quoted alone, so it says for itself how far it holds."""
    if result.lacks_factors(reach):
        return Mark("no factors for this class", "warn")
    limits = result.limits_of(reach.measure)
    if reach.outcome == "not applicable" and "unsettled" not in limits:
        return Mark("never known on both sides", "plain")
    if not limits or reach.outcome in ("can do either", "unknown"):
        return _mark(reach.outcome)
    if "unsettled" in limits:
        shown = reach.outcome.replace("only ", "") if any(reach.examples()) else ""
        return Mark(f"{shown}; more is not proved" if shown else "not proved", "warn")
    provisos = " and ".join(_PROVISOS[limit] for limit in limits if limit != "known")
    said = f"{reach.outcome}, if {provisos}" if provisos else f"{reach.outcome} where known"
    return Mark(said, _TONES.get(reach.outcome, "plain"))


def reach_table(result: Reaches) -> Table:
    by_class: dict[str, list[Cell]] = {}
    for reach in result.reaches:
        name = "not stated" if result.by else "all"
        if reach.choice:
            name = result.after.rules.words(reach.choice)
        by_class.setdefault(name, []).append(_reach_mark(result, reach))
    alike: dict[tuple[Cell, ...], list[str]] = {}
    for name, marks in by_class.items():
        alike.setdefault(tuple(marks), []).append(name)
    rows = [[", ".join(names), *marks] for marks, names in alike.items()]
    if len(by_class) > len(rows) == 1:
        rows[0][0] = "every one"
    first = "records"
    if result.by:
        first = Labels(result.rule_sets).column(result.subject.kind, result.by)
    title = f"Proved of each {kind_noun(result.after.rules, result.subject.kind)} itself, by class"
    if result.gaps:
        title += ", leaving out what the proof did not reach"
    return table(title, [first, *_titles(result).values()], rows, whole=True)


def example_cards(result: Reaches, *, only_the_plainest: bool = False) -> Iterator[Cards]:
    """Yield the examples of each measure: for every class, or only one in each direction."""

    def oddness(example: Fields) -> tuple[bool, int]:
        verdicts = map(verdict_of, result.subject.evaluations(example))
        return "pass" not in verdicts, len(_inputs(result, example))

    for measure, title in _titles(result).items():
        found = [each for r in result.reaches if r.measure == measure for each in r.examples()]
        if only_the_plainest:
            by_way: dict[str, Fields] = {}
            for way, example in sorted(found, key=lambda each: oddness(each[1])):
                by_way.setdefault(way, example)
            found = list(by_way.items())
        yield cards(f"Examples: {title}", (_example(result, measure, *each) for each in found))


def reach_headline(result: Reaches) -> str:
    """Sum up the proof. It says that nothing can change only if every change was reached."""
    parts = ["some records can change"] if result.examples else []
    if unknown := sum(not result.is_settled(reach) for reach in result.reaches):
        parts.append(f"{unknown} of {len(result.reaches)} questions are not settled")
    if result.gaps:
        parts.append(unreached_clause(result))
    said = ", and ".join(parts) or _NO_CHANGE
    return said[0].upper() + said[1:]


def _example(result: Reaches, measure: str, way: str, example: Fields) -> Card:
    ends = [_shown(end, measure) for end in result.subject.evaluations(example)]
    label = Mark(way, "good" if way == "rises" else "bad")
    inputs = _inputs(result, example) or "Every field that may be blank is blank."
    lines = [Line(inputs, depth=1)]
    verdicts = [verdict_of(end) for end in result.subject.evaluations(example)]
    if measure != "verdict" and "pass" not in verdicts:
        lines.append(Line("This record passes on neither side.", "quiet", 1))
    return Card(label, " → ".join(ends), lines=lines)


def _shown(evaluation: Evaluation, measure: str) -> str:
    if measure == "verdict":
        return verdict_of(evaluation)
    kind = evaluation.case.main
    value = evaluation.values(kind, measure)[0]
    if type(value) is Gap:
        return "does not apply" if value.absent else "unknown"
    return str(amount_cell(evaluation.rules, kind, measure, value))


def _inputs(result: Reaches, example: Fields) -> str:
    labels, kind, parts = Labels(result.rule_sets), result.subject.kind, []
    for name, value in example.items():
        if value != "EXAMPLE" or not result.subject.fields[name].required:
            rules = labels.having(kind, name)
            parts.append(f"{heading(rules, kind, name)}: {words(rules, kind, name, value)}")
    return "; ".join(parts)


def grid(result: Reaches, write: Write) -> Rows:
    yield ["measure", "class", "outcome", "reads_as"]
    for reach in result.reaches:
        said = (reach.measure, reach.choice, reach.outcome, _reach_mark(result, reach).text)
        yield [write(value, 0) for value in said]
    yield from ([write(name, 0), write(None, 0), *["not reached"] * 2] for name in result.unreached)
