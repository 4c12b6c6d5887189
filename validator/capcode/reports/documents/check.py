"""A check: what needs attention first, then the main figures."""

from collections import Counter
from collections.abc import Iterator, Sequence

from capcode.columns.bulk import samples
from capcode.errors import counted, some
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Outcome
from capcode.evaluation.members import UnmetGroup
from capcode.evaluation.verdicts import Finding, JudgedKind
from capcode.language.values import Gap
from capcode.reports.documents.acceptances import acceptance_lines
from capcode.reports.documents.blocks import (
    Card,
    Cards,
    Cell,
    Document,
    Line,
    Mark,
    Notes,
    Number,
    Table,
    mark,
    table,
)
from capcode.reports.documents.common import (
    caveats,
    figure_cell,
    heading,
    kind_noun,
    kind_title,
    provenance,
    record_name,
    subtitle,
)
from capcode.rulebook.ruleset import RuleSet

_LEADS = {"query": "Query: ", "warn": "Warning: "}
_STATES = {"fail": "fails", "incomplete": "is incomplete"}


def build(result: CheckResult) -> Document:
    document = Document(
        "Compliance check",
        _subtitle(result),
        mark(result.verdict),
        tally(result),
        provenance=provenance(result.inputs, *result.rule_sets, compared=False),
        last_line=rests_on(result),
    )
    assumed = result.assumed_rules()
    document.blocks += [findings(result), waivers_table(result), *figure_tables(result)]
    document.blocks.append(Notes("Notes", [str(note) for note in result.notes]))
    document.blocks += [_by_rule(result), caveats(result.tables, assumed)]
    return document


def rests_on(result: CheckResult) -> str:
    """Say what a pass rests on, beyond a bundled pack and the factors that were supplied."""
    named = result.rests_on() if result.verdict == "pass" else []
    return f"This pass rests on: {some(named, 20, '; ')}." if named else ""


def _subtitle(result: CheckResult) -> str:
    parts = [subtitle(part) for part in result.evaluations]
    if len(parts) > 1:
        parts = [
            f"{subtitle(part)} for {some(part.case.files(), 3)}" for part in result.evaluations
        ]
    said = "; ".join(parts)
    return f"{said}, as of {result.day}" if result.day else said


def tally(result: CheckResult) -> str:
    """Groups apart from their members, so that one fault is not counted as two."""
    grouped = [j for j in result.sections if j.evaluation.rules.declared[j.kind].group]
    own = [j for j in result.sections if j not in grouped]
    parts = [_tally(sections) for sections in (own, grouped) if any(j.verdicts for j in sections)]
    if waived := sum(state == "applied" for state in result.waivers.values()):
        parts.append(f"{waived:,} waived")
    blocking = len(result.account.blocking)
    if (doubts := sum(notice.level == "warning" for notice in result.notices) - blocking) > 0:
        parts.append(f"{counted(doubts, 'warning')} about the input")
    return "; ".join(parts) or "No records"


def _tally(sections: Sequence[JudgedKind]) -> str:
    sizes, verdicts = Counter[str](), Counter[str]()
    for judged in sections:
        sizes[kind_noun(judged.evaluation.rules, judged.kind)] += len(judged.verdicts)
        verdicts.update(judged.verdicts)
    idle = sum(len(judged.unchecked()) for judged in sections)
    extras = {
        "incomplete": verdicts["incomplete"],
        "with queries": sum(len(judged.queried) for judged in sections),
        "with nothing to check": idle,
        "with warnings": sum(len(judged.warned) for judged in sections),
    }
    parts = [f"{verdicts['pass'] - idle:,} passed", f"{verdicts['fail']:,} failed"]
    parts += [f"{number:,} {words}" for words, number in extras.items() if number]
    kinds = (counted(size, noun) for noun, size in sizes.items() if size)
    return f"{', '.join(kinds)}: {', '.join(parts)}"


def findings(result: CheckResult) -> Cards:
    rows, in_round = result.troubled(), result.facts is not None
    return Cards("Findings", (record_card(*at, in_round=in_round) for at in rows), len(rows))


def record_card(judged: JudgedKind, row: int, *, in_round: bool = False) -> Card:
    case, kind = judged.evaluation.case, judged.kind
    problems = judged.problems_to_show(row)
    problems.sort(key=lambda finding: finding.gravity)
    verdict = judged.verdicts[row]
    excused = "accepted" if all(f.decision for f in problems) else "warning"
    label = Mark("waived" if all(f.waiver for f in problems) else excused, "warn")
    noun = kind_noun(judged.evaluation.rules, kind)
    title = record_name(judged.evaluation, kind, row) + ("" if kind == case.main else f" ({noun})")
    lines = [
        line
        for finding in problems
        for line in (
            *finding_lines(finding, verdict),
            *acceptance_lines(judged, row, finding, in_round=in_round),
        )
    ]
    return Card(label if verdict == "pass" else mark(verdict), title, lines=lines)


def lead(finding: Finding) -> str:
    """Return the word that marks a query or a warning, unless the finding is accepted."""
    return "" if finding.decision else _LEADS.get(finding.outcome, "")


def finding_lines(finding: Finding, verdict: str) -> Iterator[Line]:
    yield Line((lead(finding) if verdict != "pass" else "") + finding.message)
    basis = " (assumed rule)" if finding.basis == "assumed" else ""
    yield Line(f"{finding.citation}{basis} · {finding.rule}", "quiet", 1, str(finding.location))


def _by_rule(result: CheckResult) -> Table:
    outcomes: tuple[Outcome, ...] = ("pass", "fail", "query", "warn", "missing_input")
    rows: list[list[Cell]] = [
        [check.title, check.citation, check.basis, *(Number(n) if n else "" for n in counts)]
        for judged in result.sections
        for check, found in zip(judged.checks, judged.outcomes, strict=True)
        if any(counts := [found.count(outcome) for outcome in outcomes])
    ]
    return table(
        "Checks applied",
        ["check", "citation", "basis", *(o.replace("_", " ") for o in outcomes)],
        rows,
        whole=True,
    )


def waivers_table(result: CheckResult) -> Table:
    rows: Iterator[list[Cell]] = (
        [Mark(state, "warn"), waiver.record, waiver.rule, str(waiver.expires or ""), waiver.reason]
        for waiver, state in result.waivers.items()
    )
    return table("Waivers", ["state", "record", "rule", "expires", "reason"], rows, whole=True)


def headline(judged: JudgedKind) -> list[str]:
    """The pack's main figures, without those that no record has."""
    evaluation, kind = judged.evaluation, judged.kind
    return [
        name
        for name in evaluation.rules.declared[kind].headline or judged.types
        if evaluation.rules.column(kind, name)
        and any(type(v) is not Gap or not v.absent for v in samples(evaluation.values(kind, name)))
    ]


def figure_cells(judged: JudgedKind, names: Sequence[str], row: int) -> list[Cell]:
    evaluation, kind = judged.evaluation, judged.kind
    cells: list[Cell] = []
    for name in names:
        value = evaluation.values(kind, name)[row]
        if type(value) is Gap:
            cells.append("" if value.absent else "unknown")
        elif isinstance(value, tuple):
            cells.append(some(value, 40))
        else:
            cells.append(figure_cell(evaluation.rules, kind, name, value))
    return cells


def verdict_mark(verdict: str, groups: Sequence[UnmetGroup]) -> Mark:
    """A member's own pass must not be taken for its group's."""
    if not groups:
        return mark(verdict)
    return Mark(f"pass, but {groups[0].id} {_STATES[groups[0].verdict]}", "warn")


def judged_with(rules: RuleSet, groups: Sequence[UnmetGroup]) -> list[str]:
    return [
        f"It is also judged with its {kind_noun(rules, group.kind)}, {group.id}, "
        f"which {_STATES[group.verdict]}."
        for group in groups
    ]


def _figure_table(result: CheckResult, judged: JudgedKind, suffix: str) -> Table:
    unmet = result.unmet_groups[judged]
    names, idle, kind = headline(judged), set(judged.unchecked()), judged.kind
    rules = judged.evaluation.rules
    rows = [row for row in range(len(judged.verdicts)) if row not in idle]
    cells = (
        [
            record_name(judged.evaluation, kind, row),
            verdict_mark(judged.verdicts[row], unmet.get(row, ())),
            *figure_cells(judged, names, row),
        ]
        for row in rows
    )
    return Table(
        kind_title(rules, kind) + suffix,
        [kind_noun(rules, kind), "verdict", *(heading(rules, kind, name) for name in names)],
        cells,
        len(rows),
        records=True,
    )


def figure_tables(result: CheckResult) -> Iterator[Table]:
    for judged in result.sections:
        files = some(judged.evaluation.case.files(), 2)
        yield _figure_table(result, judged, f", {files}" if len(result.evaluations) > 1 else "")
