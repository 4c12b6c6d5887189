"""A sweep: the outcome at each value, and where verdicts flip."""

from collections.abc import Iterator
from datetime import date

from capcode.errors import counted
from capcode.reports.documents.blocks import (
    Block,
    Cell,
    Chart,
    Document,
    Notes,
    Number,
    cell,
    mark,
    table,
)
from capcode.reports.documents.common import caveats, provenance, subtitle
from capcode.sweeps.engine import Sweep
from capcode.sweeps.flips import SweepResult
from capcode.sweeps.ranges import Swept
from capcode.sweeps.scaled_inputs import ClearedInput

_FOLLOWED = 6
_SIDES = (
    "Verdicts and figures are those of the side after, and groups count as records. “Flipped” "
    "counts the verdicts that differ from the side before, and “changed” the records that differ "
    "from it in any way."
)


def build(result: SweepResult) -> Document:
    ends = (result.before, result.after)
    flips: Iterator[list[Cell]] = (
        [flip.id, *map(mark, flip.verdicts), *map(cell, flip.between)] for flip in result.flips
    )
    assumed = [result.after.rules.rules[name] for name in result.after.assumed()]
    return Document(
        f"Sweep of {result.name}",
        " → ".join(dict.fromkeys(subtitle(end.evaluation) for end in ends)),
        tally=f"{counted(len(result.points), 'value')}: "
        f"{counted(len(result.flips), 'flip')} of a verdict from one value to the next",
        blocks=[
            *_outcomes(result),
            table(
                "Where verdicts flip", ["record", "was", "becomes", "last at", "first at"], flips
            ),
            Notes("How to read this", [_SIDES, *scaling_notes(result)]),
            caveats(result.tables, assumed),
        ],
        provenance=provenance(result.inputs, *(end.rules for end in ends)),
    )


def scaling_notes(result: Sweep) -> list[str]:
    label = result.before.rules.label
    return [
        f"{label(each.kind, each.name)} "
        + (
            "is left out, because the sweep states the same thing as"
            if isinstance(each, ClearedInput)
            else "moves too, keeping its submitted share of"
        )
        + f": {label(each.kind, each.of)}."
        for each in result.scaled_inputs
    ]


def _outcomes(result: SweepResult) -> Iterator[Block]:
    points, measure = result.points, result.measure
    moving = [
        (index, name, result.places(kind)[name])
        for index, (kind, _) in enumerate(result.rows)
        if measure and kind == measure.kind
        for name in [
            n for n in points[0].figures[index] if len({p.figures[index][n] for p in points}) > 1
        ][:1]
    ]
    totalled = measure is not None and len({point.total_mw for point in points}) > 1
    axis = f"{result.name} ({result.unit})" if result.unit else result.name
    columns = [axis, "pass", "fail", "incomplete", "flipped", "changed"]
    columns += [f"total {measure.name}", "left out"] if measure and totalled else []

    def cells(at: int) -> list[Cell]:
        point = points[at]
        row: list[Cell] = [
            cell(point.value),
            *map(Number, (*point.counts.values(), point.flipped, point.changed)),
        ]
        if measure and totalled:
            row += [
                cell(point.total_mw, measure.places),
                Number(point.left_out) if point.left_out else "",
            ]
        return row

    yield table("Outcome at each value", columns, map(cells, range(len(points))), whole=True)
    passing = {
        v: [(_on_axis(p.value), float(p.counts[v])) for p in points]
        for v in ("pass", "fail", "incomplete")
    }
    yield Chart(
        "Verdicts",
        "steps",
        {v: s for v, s in passing.items() if any(n for _, n in s)},
        axis,
        "Records",
    )
    if moving:
        shown = moving[:_FOLLOWED]
        labels = [f"{result.ids[index]} {name}" for index, name, _ in shown]
        rows = (
            [
                cell(p.value),
                *(cell(p.figures[i][n], places, none="unknown") for i, n, places in shown),
            ]
            for p in points
        )
        more = ""
        if shown != moving:
            more = f" (the first {len(shown)} of {len(moving):,}; CSV has all)"
        yield table(f"Figures that move{more}", [result.name, *labels], rows, whole=True)
        series = {
            result.ids[index]: [
                (_on_axis(p.value), float(v))
                for p in points
                if (v := p.figures[index][name]) is not None
            ]
            for index, name, _ in shown
            if name == shown[0][1]
        }
        yield Chart("Figures that move", "lines", dict(series), axis, shown[0][1])


def _on_axis(value: Swept) -> float | date:
    return value if isinstance(value, date) else float(value)
