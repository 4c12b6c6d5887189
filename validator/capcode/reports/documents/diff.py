"""A diff: verdicts that flip, winners and losers, and totals."""

from collections.abc import Iterator, Sequence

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
from capcode.reports.documents.common import caveats, provenance, subtitle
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
    if not counts["changed"]:
        return f"No difference in {counted(counts['records'], 'record')}"
    parts = [f"{number:,} {flip.replace('_', ' ')}" for flip, number in counts["flips"].items()]
    parts += [counted(counts["winners"], "winner"), counted(counts["losers"], "loser")]
    parts += [f"{counts['incomplete']:,} incomplete on one side"] if counts["incomplete"] else []
    records = counted(counts["records"], "record")
    return f"{counts['changed']:,} of {records} changed: {', '.join(parts)}"


def side_cell(figure: FigureChange, side: int) -> Cell:
    words = {"missing_input": "incomplete", "not_applicable": "n/a", "undefined": "n/a"}
    value = (figure.before, figure.after)[side]
    return cell(value, figure.places[side], none=words.get(figure.states[side], ""))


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
    return Card(label, record.id, str(record.location), change_lines(result.after.rules, record))


def change_lines(rules: RuleSet, record: RecordChange) -> list[Line]:
    lines = [
        Line(
            f"{name}: {side_cell(figure, 0)} → {side_cell(figure, 1)}",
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

    def cells(row: int) -> list[Cell]:
        record = result.record(measure.kind, row)
        ends = [cell(side[row], measure.places, none="unknown") for side in (old, new)]
        verdict = " → ".join(dict.fromkeys(record.verdicts))
        change = cell(moves[row], measure.places, signed=True)
        return [
            record.id,
            mark(record.standing),
            *ends,
            change,
            verdict,
            ", ".join(record.moved_by(measure.name)),
        ]

    columns = [measure.kind, "standing", "from", "to", "change", "verdict", "caused by"]
    yield Table(f"Winners and losers, by {measure.name}", columns, map(cells, rows), len(rows))
    largest = sorted(
        (row for row in rows[:_BARS] if moves[row]), key=lambda row: moves[row] or ZERO
    )
    bars = [(result.case.id(measure.kind, row), float(moves[row] or 0)) for row in largest]
    label = f"Change in {measure.name}"
    if not bars and measure.unit == "MW":  # only verdicts moved, so show what is at stake
        flipped = [row for row in rows if len({*result.verdicts(measure.kind, row)}) > 1][:_BARS]
        signs = {"winner": 1, "loser": -1}
        stakes = [(signs.get(standings[row], 0) * float(new[row] or 0), row) for row in flipped]
        bars = [(result.case.id(measure.kind, row), mw) for mw, row in sorted(stakes) if mw]
        label = f"{measure.name} that starts (+) or stops (−) passing"
    if bars:
        yield Chart("Largest gains and losses", "bars", {"": bars}, label, "")


def _figures(result: DiffResult) -> Table:
    rows = (
        [
            record.id,
            name,
            side_cell(figure, 0),
            side_cell(figure, 1),
            cell(figure.change, max(figure.places), signed=True),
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
    places = result.measure.places
    for by, groups in result.totals.items():
        if (by == "all" and len(result.totals) > 1) or list(groups) == ["blank"]:
            continue
        rows = [
            [
                name,
                *(Number(mw, places) for mw in total.mw),
                Number(total.mw[1] - total.mw[0], places, True),
                *(Number(mw, places) for mw in total.passing_mw),
                Number(total.passing_mw[1] - total.passing_mw[0], places, True),
                Number(total.left_out) if total.left_out else "",
            ]
            for name, total in (result.totals["all"] | groups).items()
        ]
        columns = [
            by,
            "from",
            "to",
            "change",
            "passing from",
            "passing to",
            "passing change",
            "left out",
        ]
        yield table(f"Total {result.measure.name}" + f" by {by}" * (by != "all"), columns, rows)


def _effects(result: DiffResult) -> Iterator[Table]:
    if result.measure is None or not result.effects:
        return
    measure, names = result.measure, [effect.name for effect in result.effects]
    rows = [
        [
            e.name,
            cell(result.effect_total(e), measure.places, signed=True),
            "" if e.flips is None else Number(e.flips),
        ]
        for e in result.effects
    ]
    columns = ["change", f"total {measure.name}", "verdicts flipped"]
    yield table("Each change alone, and the remainder", columns, rows, whole=True)
    moved = [
        row
        for row in range(result.case.size(measure.kind))
        if any(e.deltas[row] for e in result.effects)
    ]
    each = (
        [
            result.case.id(measure.kind, row),
            *(
                cell(e.deltas[row], measure.places, signed=True, none=display(None))
                for e in result.effects
            ),
        ]
        for row in moved
    )
    yield Table(f"Each change alone, on {measure.name}", [measure.kind, *names], each, len(moved))
