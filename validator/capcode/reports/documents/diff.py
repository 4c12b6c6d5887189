"""A diff: verdicts that flip, winners and losers, and totals."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from capcode.comparison.diff import DiffResult
from capcode.comparison.record_changes import FigureChange, RecordChange
from capcode.errors import counted
from capcode.language.values import display
from capcode.numeric.exact import ZERO
from capcode.reports.documents.blocks import (
    TONES,
    Block,
    Card,
    Cards,
    Cell,
    Chart,
    Document,
    Line,
    Mark,
    Number,
    Table,
    cell,
    mark,
    table,
)
from capcode.reports.documents.common import (
    caveats,
    figure_cell,
    heading,
    kind_noun,
    provenance,
    record_name,
    subtitle,
    words,
)
from capcode.rulebook.ruleset import RuleSet

_BARS = 20


def build(result: DiffResult) -> Document:
    ends = (result.before, result.after)
    flips = [at for at in result.changed if len({*result.verdicts(*at)}) > 1]
    flips.sort(key=lambda at: result.verdicts(*at)[1] == "pass")
    others = [at for at in result.changed if len({*result.verdicts(*at)}) == 1]
    noted = [at for at in others if result.checks_differ(*at)]
    assumed = [end.rules.rules[name] for end in ends for name in end.assumed()]
    return Document(
        "Comparison of rule sets",
        " → ".join(subtitle(end.evaluation) for end in ends),
        tally=tally(result),
        blocks=[
            Cards(
                "Verdicts that flip",
                (change_card(result, result.record(*at)) for at in flips),
                len(flips),
            ),
            *_standings(result),
            Cards(
                "Other findings that change",
                (change_card(result, result.record(*at)) for at in noted),
                len(noted),
            ),
            _figures(result),
            *_totals(result),
            *_effects(result),
            caveats(result.tables, assumed),
        ],
        provenance=provenance(result.inputs, *(end.rules for end in ends)),
    )


def tally(result: DiffResult) -> str:
    counts = result.counts
    sizes = {
        kind: counted(len(judged.verdicts), kind_noun(result.after.rules, kind))
        for kind, judged in result.after.by_kind.items()
        if judged.verdicts
    }
    if not counts["changed"]:
        return f"No difference in {', '.join(sizes.values()) or '0 records'}"
    said = []
    for kind, size in sizes.items():
        changed = [at for at in result.changed if at[0] == kind]
        measured = result.measure is not None and result.measure.kind == kind
        flips = Counter(result.verdicts(*at) for at in changed)
        parts = [f"{n:,} {was} to {now}" for (was, now), n in sorted(flips.items()) if was != now]
        if measured or (changed and result.measure is None):
            standings = Counter[str](result.standing(*at) for at in changed)
            parts += [counted(standings[word], word) for word in ("winner", "loser")]
            if unsure := standings["incomplete"]:
                parts.append(f"{unsure:,} incomplete on one side")
        if changed or measured:
            count = f"{len(changed):,} of {size} changed"
            said.append(f"{count}: {', '.join(parts)}" if parts else count)
    return "; ".join(said)


def side_cell(
    figure: FigureChange, side: int, named: tuple[RuleSet, str, str] | None = None
) -> Cell:
    """`named` is the figure's rules, kind and name, which say how to show it."""
    states = {"missing_input": "incomplete", "not_applicable": "n/a", "undefined": "n/a"}
    value = (figure.before, figure.after)[side]
    none = states.get(figure.states[side], "")
    shown = figure_cell(*named, value, none=none) if named else None
    if shown is None or (isinstance(shown, Number) and shown.shown is None):
        return cell(value, figure.places[side], none=none)
    return shown


def _side_cells(sides: Sequence[RuleSet], kind: str, name: str, figure: FigureChange) -> list[Cell]:
    return [side_cell(figure, side, (rules, kind, name)) for side, rules in enumerate(sides)]


def main_figures(rules: RuleSet, record: RecordChange) -> dict[str, FigureChange]:
    shared = [name for name, figure in record.figures.items() if "undefined" not in figure.states]
    return {name: record.figures[name] for name in _main(rules, record.kind, shared)}


def _main(rules: RuleSet, kind: str, moved: list[str]) -> list[str]:
    """The pack's main figures among those that moved; failing that, the first few."""
    declared = rules.declared[kind]
    return [name for name in moved if name in declared.headline + declared.measures] or moved[:3]


def change_card(result: DiffResult, record: RecordChange) -> Card:
    was, now = record.verdicts
    label = Mark(f"{was} → {now}", TONES[now]) if was != now else mark(now)
    return Card(
        label,
        record.id,
        str(record.location),
        change_lines(result.after.rules, record, result.before.rules),
    )


def change_lines(rules: RuleSet, record: RecordChange, before: RuleSet | None = None) -> list[Line]:
    sides = (before or rules, rules)
    lines = [
        Line(
            f"{heading(rules, record.kind, name)}: "
            + " → ".join(map(str, _side_cells(sides, record.kind, name, figure))),
            source=_because(figure.caused_by),
        )
        for name, figure in main_figures(rules, record).items()
    ]
    for check in record.checks:
        old, new = (outcome.replace("_", " ") for outcome in check.outcomes)
        lines.append(
            Line(
                f"{check.rule} ({check.citation}): {old} → {new}", source=_because(check.caused_by)
            )
        )
        lead = "Before: " if check.outcomes[1] in ("pass", "not_applicable") else ""
        lines.append(Line(lead + check.message, "quiet", 1))
    return lines


def _because(causes: Sequence[str]) -> str:
    return f"caused by {', '.join(causes)}"


def _standings(result: DiffResult) -> Iterator[Block]:
    if (measure := result.measure) is None:
        return
    old, new = (measure.values(end.evaluation) for end in (result.before, result.after))
    standings = {row: result.standing(k, row) for k, row in result.changed if k == measure.kind}
    moves = {
        row: None if (a := old[row]) is None or (b := new[row]) is None else b - a
        for row, standing in standings.items()
        if standing != "neither"
    }
    rows = sorted(moves, key=lambda row: -abs(moves[row] or ZERO))

    rules = result.after.rules
    title = heading(rules, measure.kind, measure.name)

    def cells(row: int) -> list[Cell]:
        record = result.record(measure.kind, row)
        ends = [
            figure_cell(end.rules, measure.kind, measure.name, side[row], none="unknown")
            for end, side in ((result.before, old), (result.after, new))
        ]
        verdict = " → ".join(dict.fromkeys(record.verdicts))
        change = figure_cell(rules, measure.kind, measure.name, moves[row], signed=True)
        return [
            record_name(result.after.evaluation, measure.kind, row),
            mark(record.standing),
            *ends,
            change,
            verdict,
            ", ".join(record.moved_by(measure.name)),
        ]

    columns = [
        kind_noun(rules, measure.kind),
        "standing",
        "from",
        "to",
        "change",
        "verdict",
        "caused by",
    ]
    yield Table(f"Winners and losers, by {title}", columns, map(cells, rows), len(rows))
    largest = sorted(
        (row for row in rows[:_BARS] if moves[row]), key=lambda row: moves[row] or ZERO
    )
    bars = [
        (record_name(result.after.evaluation, measure.kind, row), float(moves[row] or 0))
        for row in largest
    ]
    label = f"Change in {title}"
    if not bars and measure.unit == "MW":  # only verdicts moved, so show what is at stake
        flipped = [row for row in rows if len({*result.verdicts(measure.kind, row)}) > 1][:_BARS]
        signs = {"winner": 1, "loser": -1}
        stakes = [(signs.get(standings[row], 0) * float(new[row] or 0), row) for row in flipped]
        bars = [
            (record_name(result.after.evaluation, measure.kind, row), mw)
            for mw, row in sorted(stakes)
            if mw
        ]
        label = f"{title} that starts (+) or stops (−) passing"
    if bars:
        yield Chart("Largest gains and losses", "bars", {"": bars}, label, "")


def _figures(result: DiffResult) -> Table:
    sides = (result.before.rules, result.after.rules)
    rows = (
        [
            record.id,
            heading(sides[1], record.kind, name),
            *_side_cells(sides, record.kind, name, figure),
            figure_cell(sides[1], record.kind, name, figure.change, signed=True),
            ", ".join(figure.caused_by),
        ]
        for record in (result.record(*at) for at in result.changed)
        for name, figure in main_figures(result.after.rules, record).items()
    )
    count = sum(
        len(_main(result.after.rules, at[0], result.moved_figures(*at))) for at in result.changed
    )
    columns = ["record", "figure", "from", "to", "change", "caused by"]
    return Table("Figures before and after", columns, rows, count)


def _totals(result: DiffResult) -> Iterator[Table]:
    if result.measure is None or not result.changed:
        return
    rules, kind = result.after.rules, result.measure.kind
    amount = partial(figure_cell, rules, kind, result.measure.name)
    for by, groups in result.totals.items():
        if (by == "all" and len(result.totals) > 1) or list(groups) == ["blank"]:
            continue
        rows = [
            [
                words(rules, kind, by, name) if by != "all" else name,
                *(amount(mw) for mw in total.mw),
                amount(total.mw[1] - total.mw[0], signed=True),
                *(amount(mw) for mw in total.passing_mw),
                amount(total.passing_mw[1] - total.passing_mw[0], signed=True),
                Number(total.left_out) if total.left_out else "",
            ]
            for name, total in (result.totals["all"] | groups).items()
        ]
        across = by if by == "all" else heading(rules, kind, by)
        columns = [
            across,
            "from",
            "to",
            "change",
            "passing from",
            "passing to",
            "passing change",
            "left out",
        ]
        title = f"{heading(rules, kind, result.measure.name)}, totalled"
        yield table(title if by == "all" else f"{title} by {across}", columns, rows)


def _effects(result: DiffResult) -> Iterator[Table]:
    if result.measure is None or not result.effects:
        return
    measure, names = result.measure, [effect.name for effect in result.effects]
    rules = result.after.rules
    title = heading(rules, measure.kind, measure.name)
    change = partial(figure_cell, rules, measure.kind, measure.name, signed=True)
    rows = [
        [
            e.name,
            change(result.effect_total(e)),
            "" if e.flips is None else Number(e.flips),
        ]
        for e in result.effects
    ]
    columns = ["change", f"{title}, totalled", "verdicts flipped"]
    yield table("Each change alone, and the remainder", columns, rows, whole=True)
    moved = [
        row
        for row in range(result.case.size(measure.kind))
        if any(e.deltas[row] for e in result.effects)
    ]
    each = (
        [
            record_name(result.after.evaluation, measure.kind, row),
            *(change(e.deltas[row], none=display(None)) for e in result.effects),
        ]
        for row in moved
    )
    yield Table(
        f"Each change alone, on {title}", [kind_noun(rules, measure.kind), *names], each, len(moved)
    )
