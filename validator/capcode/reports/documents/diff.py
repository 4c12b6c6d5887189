"""A diff: verdicts that flip, winners and losers, and totals."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from capcode.comparison.diff import DiffResult
from capcode.comparison.measures import Measure
from capcode.comparison.record_changes import FigureChange, RecordChange
from capcode.comparison.totals import Total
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
    Notes,
    Number,
    Table,
    cell,
    mark,
    table,
)
from capcode.reports.documents.common import (
    amount_cell,
    caveats,
    heading,
    kind_noun,
    provenance,
    record_name,
    subtitle,
    words,
)
from capcode.reports.documents.labels import Labels
from capcode.reports.documents.rounds import changes
from capcode.rulebook.ruleset import RuleSet

_BARS = 20


class Naming(NamedTuple):
    """How to write the name of a rule or parameter. A diff keeps its id, and a paper uses words."""

    title: Callable[[str], str] = str
    cause: Callable[[str], str] = str
    finding: Callable[[str, str], str] = lambda kind, message: message


BY_ID = Naming()


def build(result: DiffResult) -> Document:
    return Document(
        "Comparison of rule sets",
        " → ".join(subtitle(end.evaluation) for end in result.ends),
        tally="; ".join([tally(result), *changes.tally(result.round)]),
        blocks=[
            *changes.blocks(result.round),
            flipped_verdicts(result),
            *standings(result),
            other_findings(result),
            figures_table(result),
            *totals_tables(result),
            *effects_tables(result),
            diff_caveats(result),
        ],
        provenance=provenance(result.inputs, *result.rule_sets),
    )


def diff_caveats(result: DiffResult) -> Notes:
    return caveats(result.tables, [rule for end in result.ends for rule in end.assumed_rules()])


def flipped_verdicts(result: DiffResult, naming: Naming = BY_ID) -> Cards:
    flips = [at for at in result.changed if len({*result.verdicts(*at)}) > 1]
    flips.sort(key=lambda at: result.verdicts(*at)[1] == "pass")
    found = (change_card(result, result.record(*at), naming) for at in flips)
    return Cards("Verdicts that flip", found, len(flips))


def other_findings(result: DiffResult, naming: Naming = BY_ID) -> Cards:
    steady = [at for at in result.changed if len({*result.verdicts(*at)}) == 1]
    noted = [at for at in steady if result.checks_differ(*at)]
    found = (change_card(result, result.record(*at), naming) for at in noted)
    return Cards("Other findings that change", found, len(noted))


def tally(result: DiffResult) -> str:
    labels = Labels(result.rule_sets)
    sizes = {
        kind: counted(len(pairing), kind_noun(labels.having(kind), kind))
        for kind, pairing in result.pairings.items()
        if len(pairing)
    }
    if not result.changed:
        said = f"No difference in {', '.join(sizes.values()) or '0 records'}"
        if result.round and result.round.differs:
            return said.replace("No difference in", "The same figures and verdicts for")
        if result.totals_move:
            return f"{said.replace('No difference', 'No record differs')}, but the totals do"
        unread = any(end.account.blocking for end in result.ends)
        return f"{said}, of what was read" if unread else said
    sentences = []
    for kind, size in sizes.items():
        changed = [at for at in result.changed if at[0] == kind]
        measured = result.measure is not None and result.measure.kind == kind
        flips = Counter(result.verdicts(*at) for at in changed)
        parts = [f"{n:,} {was} to {now}" for (was, now), n in sorted(flips.items()) if was != now]
        if measured or (changed and result.measure is None):
            found = Counter[str](result.standing(*at) for at in changed)
            parts += [counted(found[word], word) for word in ("winner", "loser")]
            if unsure := found["incomplete"]:
                parts.append(f"{unsure:,} incomplete on one side")
        if changed or measured:
            count = f"{len(changed):,} of {size} changed"
            sentences.append(f"{count}: {', '.join(parts)}" if parts else count)
    return "; ".join(sentences)


def side_cell(
    figure: FigureChange, side: int, named: tuple[RuleSet, str, str] | None = None
) -> Cell:
    """`named` is the figure's rules, kind and name, which say how to show it."""
    states = {"missing_input": "incomplete", "not_applicable": "n/a", "undefined": "n/a"}
    value = (figure.before, figure.after)[side]
    none = states.get(figure.states[side], "")
    shown = amount_cell(*named, value, none=none) if named and value is not None else None
    if shown is None or (isinstance(shown, Number) and shown.shown is None):
        return cell(value, figure.places[side], none=none)
    return shown


def _side_cells(sides: Sequence[RuleSet], kind: str, name: str, figure: FigureChange) -> list[Cell]:
    return [side_cell(figure, side, (rules, kind, name)) for side, rules in enumerate(sides)]


def main_figures(rules: RuleSet, record: RecordChange) -> dict[str, FigureChange]:
    """The figures to show. One that only one side has is among them only if it is a measure."""
    declared = rules.declared[record.kind]
    moved = [
        name
        for name, figure in record.figures.items()
        if "undefined" not in figure.states or name in declared.measures
    ]
    return {name: record.figures[name] for name in _main(rules, record.kind, moved)}


def _main(rules: RuleSet, kind: str, moved: list[str]) -> list[str]:
    """The pack's main figures among those that moved; failing that, the first few."""
    declared = rules.declared[kind]
    return [name for name in moved if name in declared.headline + declared.measures] or moved[:3]


def change_card(result: DiffResult, record: RecordChange, naming: Naming = BY_ID) -> Card:
    was, now = record.verdicts
    label = Mark(f"{was} → {now}", TONES.get(now, "plain")) if was != now else mark(now)
    lines = change_lines(result.after.rules, record, result.before.rules, naming)
    return Card(label, record.id, str(record.location), lines)


def change_lines(
    rules: RuleSet, record: RecordChange, before: RuleSet | None = None, naming: Naming = BY_ID
) -> list[Line]:
    labels, kind = Labels((before or rules, rules)), record.kind
    lines = [
        Line(
            f"{heading(labels.having(kind, name), kind, name)}: "
            + " → ".join(map(str, _side_cells(labels.sides, kind, name, figure))),
            source=f"caused by {_listed(figure.caused_by, naming)}",
        )
        for name, figure in main_figures(labels.having(kind), record).items()
    ]
    for check in record.checks:
        old, new = (outcome.replace("_", " ") for outcome in check.outcomes)
        said = f"{naming.title(check.rule)} ({check.citation}): {old} → {new}"
        lines.append(Line(said, source=f"caused by {_listed(check.caused_by, naming)}"))
        lead = "Before: " if check.outcomes[1] in ("pass", "not_applicable") else ""
        lines.append(Line(lead + naming.finding(kind, check.message), "quiet", 1))
    return lines


def _listed(causes: Sequence[str], naming: Naming) -> str:
    return ", ".join(dict.fromkeys(map(naming.cause, causes)))


def _name(result: DiffResult, kind: str, row: int) -> str:
    end, at = result.place(kind, row)
    return record_name(end.evaluation, kind, at)


def standings(result: DiffResult, naming: Naming = BY_ID) -> Iterator[Block]:
    """List each winner and loser under the first measure that moves for it."""
    if (main := result.measure) is None:
        return
    by_measure: dict[Measure, list[int]] = {main: []}
    for kind, row in result.changed:
        if kind == main.kind and result.standing(kind, row) != "neither":
            by_measure.setdefault(result.deciding_measure(kind, row) or main, []).append(row)
    for measure, rows in by_measure.items():
        yield from _standings_by(result, measure, rows, naming)


def _standings_by(
    result: DiffResult, measure: Measure, rows: Sequence[int], naming: Naming
) -> Iterator[Block]:
    """Yield a table of these records by one measure, largest change first, and its chart."""
    kind, rules = measure.kind, Labels(result.rule_sets).having(measure.kind, measure.name)
    moves = {}
    for row in rows:
        old, new = result.amounts(measure, row)
        moves[row] = None if old is None or new is None else new - old
    rows = sorted(rows, key=lambda row: -abs(moves[row] or ZERO))
    title = heading(rules, kind, measure.name)
    values = [
        result.pairings[kind].aligned(side, measure.values(end.evaluation), None)
        for side, end in enumerate(result.ends)
    ]

    def cells(row: int) -> list[Cell]:
        record = result.record(kind, row)
        ends = []
        for side, amount in zip(values, result.amounts(measure, row), strict=True):
            none = "unknown" if amount is None else "n/a"
            ends.append(amount_cell(rules, kind, measure.name, side[row], none=none))
        return [
            _name(result, kind, row),
            mark(record.standing),
            *ends,
            amount_cell(rules, kind, measure.name, moves[row], signed=True),
            " → ".join(dict.fromkeys(record.verdicts)),
            _listed(record.moved_by(measure.name), naming),
        ]

    columns = [kind_noun(rules, kind), "standing", "from", "to", "change", "verdict", "caused by"]
    yield Table(f"Winners and losers, by {title}", columns, map(cells, rows), len(rows))
    sizes = {row: move for row in rows[:_BARS] if (move := moves[row])}
    label = f"Change in {title}"
    if (figure := rules.figure(kind, measure.name)) and figure.entry.percent:
        sizes = {row: 100 * move for row, move in sizes.items()}
        label += ", in percentage points"
    if not sizes and measure.unit == "MW":  # only verdicts moved, so show what is at stake
        flipped = [row for row in rows if len({*result.verdicts(kind, row)}) > 1][:_BARS]
        signs = {"winner": 1, "loser": -1}
        for row in flipped:
            old, new = result.amounts(measure, row)
            if stake := signs.get(result.standing(kind, row), 0) * (new or old or ZERO):
                sizes[row] = stake
        label = f"{title} that starts (+) or stops (−) passing"
    if sizes:
        ordered = sorted(sizes, key=sizes.__getitem__)
        bars = [(_name(result, kind, row), float(sizes[row])) for row in ordered]
        yield Chart("Largest gains and losses", "bars", {"": bars}, label, "")


def figures_table(result: DiffResult, naming: Naming = BY_ID) -> Table:
    labels = Labels(result.rule_sets)

    def rows_of(record: RecordChange) -> Iterator[list[Cell]]:
        for name, figure in main_figures(labels.having(record.kind), record).items():
            rules = labels.having(record.kind, name)
            yield [
                record.id,
                heading(rules, record.kind, name),
                *_side_cells(labels.sides, record.kind, name, figure),
                amount_cell(rules, record.kind, name, figure.change, signed=True),
                _listed(figure.caused_by, naming),
            ]

    rows = (row for at in result.changed for row in rows_of(result.record(*at)))
    count = sum(
        len(_main(labels.having(kind), kind, result.moved_figures(kind, row)))
        for kind, row in result.changed
    )
    columns = ["record", "figure", "from", "to", "change", "caused by"]
    return Table("Figures before and after", columns, rows, count)


def totals_tables(result: DiffResult) -> Iterator[Table]:
    if not (result.changed or result.totals_move):
        return
    for measure, totals in result.all_totals.items():
        grouped = [by for by, groups in totals.items() if by != "all" and list(groups) != ["blank"]]
        lines = (total for groups in totals.values() for total in groups.values())
        if measure != result.measure and not any(total.moves for total in lines):
            grouped = []  # one line is enough to show that it stands still
        for by in grouped or ["all"]:
            yield _totals_table(result, measure, by)


def _totals_table(result: DiffResult, measure: Measure, by: str) -> Table:
    labels, kind = Labels(result.rule_sets), measure.kind
    rules, totals = labels.having(kind, measure.name), result.all_totals[measure]
    amount = partial(amount_cell, rules, kind, measure.name)

    def compared(total: Total) -> list[Cell]:
        if total.left_out == total.records:
            return ["–"] * 3
        return [*map(amount, total.mw), amount(total.mw[1] - total.mw[0], signed=True)]

    rows = [
        [
            name if by == "all" else words(labels.having(kind, by), kind, by, name),
            *compared(total),
            *(amount(mw) for mw in total.passing_mw),
            amount(total.passing_mw[1] - total.passing_mw[0], signed=True),
            Number(total.left_out) if total.left_out else "",
        ]
        for name, total in (totals["all"] | totals[by]).items()
    ]
    across = "records" if by == "all" else heading(labels.having(kind, by), kind, by)
    passing = ["passing from", "passing to", "passing change"]
    title = f"{heading(rules, kind, measure.name)}, totalled"
    if by != "all":
        title += f" by {across}"
    if kind != result.case.main:
        title += f", over {kind_noun(rules, kind)} records"
    columns = [across, "from", "to", "change", *passing]
    if not totals["all"] or not totals["all"]["all"].left_out:
        return table(title, columns, (row[:-1] for row in rows))
    # What is unknown on one side cannot be in a sum that compares the two.
    columns[1:4] = ["from, where both known", "to, where both known", "change"]
    return table(title, [*columns, "left out"], rows)


def effects_tables(result: DiffResult, naming: Naming = BY_ID) -> Iterator[Table]:
    if result.measure is None or not result.effects:
        return
    kind, measure = result.measure.kind, result.measure.name
    rules = Labels(result.rule_sets).having(kind, measure)
    title = heading(rules, kind, measure)
    change = partial(amount_cell, rules, kind, measure, signed=True)
    rows = [
        [
            naming.title(e.name),
            change(result.effect_total(e)),
            "" if e.flips is None else Number(e.flips),
        ]
        for e in result.effects
    ]
    columns = ["change", f"{title}, totalled", f"{kind_noun(rules, kind)} verdicts flipped"]
    yield table("Each change alone, and the remainder", columns, rows, whole=True)
    pairs = range(len(result.pairings[kind]))
    moved = [row for row in pairs if any(effect.deltas[row] for effect in result.effects)]
    each = (
        [
            _name(result, kind, row),
            *(change(e.deltas[row], none=display(None)) for e in result.effects),
        ]
        for row in moved
    )
    columns = [kind_noun(rules, kind), *(naming.title(effect.name) for effect in result.effects)]
    yield Table(f"Each change alone, on {title}", columns, each, len(moved))
