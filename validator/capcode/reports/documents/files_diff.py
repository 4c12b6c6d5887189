"""Two sets of files: each changed record with its inputs and their effect."""

from capcode.comparison.files_diff import FileChange, FilesDiff
from capcode.reports.documents.blocks import Card, Cell, Document, Line, cards, mark, table
from capcode.reports.documents.check_grid import Rows, Write
from capcode.reports.documents.common import (
    caveats,
    figure_cell,
    heading,
    kind_label,
    kind_noun,
    provenance,
    subtitle,
    words,
)
from capcode.reports.documents.rounds import changes
from capcode.rulebook.ruleset import RuleSet


def build(result: FilesDiff) -> Document:
    rules, main = result.after.rules, result.after.evaluation.case.main
    sides = dict.fromkeys(subtitle(side.evaluation) for side in (result.before, result.after))
    counts = ", ".join(f"{count:,} {word}" for word, count in result.counts.items())
    document = Document(
        "Comparison of submissions",
        " → ".join(sides),
        tally="; ".join([f"{kind_label(rules, main)}s: {counts}", *changes.tally(result.round)]),
        blocks=list(changes.blocks(result.round)),
        provenance=provenance(result.inputs, result.before.rules, rules),
    )
    changed = (_card(rules, r, main) for r in result.records if r.change == "changed")
    document.blocks.append(cards("Changed", changed))
    for side, change in ((1, "added"), (0, "withdrawn")):
        under = (result.before, result.after)[side].rules
        for kind in dict.fromkeys(r.kind for r in result.records if r.change == change):
            found = [r for r in result.records if (r.change, r.kind) == (change, kind)]
            names = [n for n in under.declared[kind].headline if any(n in r.figures for r in found)]
            rows: list[list[Cell]] = [
                [
                    record.id,
                    mark(record.verdicts[side] or ""),
                    *(
                        figure_cell(under, kind, n, record.figures[n][side])
                        if n in record.figures
                        else ""
                        for n in names
                    ),
                ]
                for record in found
            ]
            columns = [kind_noun(under, kind), "verdict", *(heading(under, kind, n) for n in names)]
            document.blocks.append(table(f"{change.title()}, by {columns[0]}", columns, rows))
    document.blocks.append(caveats(result.tables))
    return document


def _card(rules: RuleSet, record: FileChange, main: str) -> Card:
    kind, (was, now) = record.kind, record.verdicts
    shown = {*rules.declared[kind].headline, *rules.declared[kind].measures}
    moves = {**record.inputs, **{n: m for n, m in record.figures.items() if n in shown}}
    lines = [
        Line(
            f"{heading(rules, kind, name)}: "
            + " → ".join(
                words(rules, kind, name, v) if v is not None else "blank" for v in moved[:2]
            ),
            depth=int(name not in record.inputs),
        )
        for name, moved in moves.items()
    ]
    for check in record.checks:
        rule = rules.rules.get(check["rule"])
        ends = dict.fromkeys(str(check[end] or "pass").replace("_", " ") for end in ("from", "to"))
        title = rule.title if rule else check["message"]
        lines.append(Line(f"{title} ({check['citation']}): {' → '.join(ends)}", depth=1))
        if "decision" in check and rule:
            lines.append(
                Line(
                    check["message"] if check["decision"]["to"] else "It is no longer decided.",
                    "quiet",
                    2,
                )
            )
    label = mark(now or "")
    label = label if was == now else type(label)(f"{was} → {now}", label.tone)
    title = record.id if kind == main else f"{record.id} ({kind_noun(rules, kind)})"
    return Card(label, title, str(record.location), lines)


def grid(result: FilesDiff, write: Write) -> Rows:
    columns = ["id", "kind", "change", "from_verdict", "to_verdict", "type", "name", "from", "to"]
    yield columns
    yield from ([write(row[column], 0) for column in columns] for row in result.rows())
