"""A map: each figure as a grid and a heat map, for the records in which most happens."""

from collections.abc import Callable, Iterator, Sequence
from math import nan
from typing import Any, NamedTuple

from capcode.errors import counted
from capcode.language.values import display
from capcode.numeric.exact import Fraction
from capcode.reports.documents.blocks import TONES, Block, Cell, Document, Mark, Notes, cell, table
from capcode.reports.documents.common import caveats, provenance, subtitle
from capcode.reports.documents.heat_map import HeatMap
from capcode.reports.documents.sweep import scaling_notes
from capcode.sweeps.engine import Axis
from capcode.sweeps.maps import MapPoint, Shown, SweepMap

_MAPS = 6
_ACROSS = 10
_FAILURES_NAMED = 3
_SIGNS = {"fail": "*", "incomplete": "?"}


class _Spot(NamedTuple):
    verdict: str
    value: Any
    shown: Cell


def build(result: SweepMap) -> Document:
    ends = (result.before, result.after)
    assumed = [result.after.rules.rules[name] for name in result.after.assumed()]
    blocks = [block for figure in result.shown for block in _figure(result, figure)]
    return Document(
        f"Sweep of {' and '.join(axis.label for axis in result.axes)}",
        " → ".join(dict.fromkeys(subtitle(end.evaluation) for end in ends)),
        tally=_tally(result),
        blocks=[
            *blocks,
            Notes("How to read this", list(_notes(result))),
            caveats(result.tables, assumed),
        ],
        provenance=provenance(result.inputs, *(end.rules for end in ends)),
    )


def grid(result: SweepMap, write: Callable[[Any, int], Any]) -> Iterator[Sequence[Any]]:
    yield result.columns()
    for entry in result.entries():
        yield [write(*each) for each in entry.values()]


def _tally(result: SweepMap) -> str:
    size = f"{counted(len(result.points), 'point')} for {counted(len(result.rows), 'record')}"
    verdicts = ", ".join(f"{n:,} {verdict}" for verdict, n in result.counts.items() if n)
    if not result.compared:
        return f"{size}: {verdicts}"
    bitten = sum(
        any(point.bites(i, f) for f in result.shown for i in result.indexes(f))
        for point in result.points
    )
    return f"{size}: the sides differ at {counted(bitten, 'point')}. After the change: {verdicts}"


def _notes(result: SweepMap) -> Iterator[str]:
    side = " after the change" if result.compared else ""
    if result.counts["fail"] or result.counts["incomplete"]:
        yield f"* marks a point that fails{side}, and ? one that is incomplete."
    for (name, title), times in result.failures.most_common(_FAILURES_NAMED):
        first = result.first_failures[name]
        yield f'The check "{title}" fails {counted(times, "time")}{side}. The first time: {first}'
    if result.compared:
        yield "A change is the figure after, less the figure before."
        for axis in result.axes:
            if not axis.kind:
                yield f"{axis.label} is set only on the side after."
    yield from scaling_notes(result)
    yield "Every other input is as submitted."


def _figure(result: SweepMap, figure: Shown) -> Iterator[Block]:
    def interest(index: int) -> tuple[bool, bool]:
        bites = any(point.bites(index, figure) for point in result.points)
        return bites, result.moves(index, figure)

    indexes, first = result.indexes(figure), result.axes[0]
    most = _MAPS if len(result.axes) == 2 else _ACROSS
    chosen = sorted(indexes, key=interest, reverse=True)[:most]
    change = result.compared and figure.subtracts
    title = f"Change in {_heading(figure)}" if change else _heading(figure)
    ticks = [display(value) for value in first.values]
    if len(result.axes) == 1:
        spots = [[_spot(result, p, i, figure) for i in chosen] for p in result.points]
        ids = [result.ids[index] for index in chosen]
        heat = _heat(title, title, spots, (_heading(first), ticks), ("", ids), change)
        heat.downwards = True
        yield from (heat, _table(title, _heading(first), ticks, ids, spots))
    else:
        second = result.axes[1]
        others, width = [display(value) for value in second.values], len(second.values)
        for index in chosen:
            flat = [_spot(result, point, index, figure) for point in result.points]
            spots = [flat[at : at + width] for at in range(0, len(flat), width)]
            named = f"{result.ids[index]}: {title}"
            x, y = (_heading(first), ticks), (_heading(second), others)
            yield _heat(named, title, spots, x, y, change)
            if width > max(_ACROSS, len(ticks)):  # a long table reads better than a wide one
                x, y, spots = y, x, [list(column) for column in zip(*spots, strict=True)]
            yield _table(f"{named}, with {y[0]} across", x[0], x[1], y[1], spots)
    if len(chosen) < len(indexes):
        said = (
            f"{figure.label} is shown for {len(chosen)} of {len(indexes):,} records, first those "
            "in which it changes. Choose one with --record, or use --format csv for all."
        )
        yield Notes("Other records", [said])


def _heading(named: Axis | Shown) -> str:
    return f"{named.label} ({named.unit})" if named.unit else named.label


def _spot(result: SweepMap, point: MapPoint, index: int, figure: Shown) -> _Spot:
    old, new = (end[index].figures[figure.name] for end in (point.before, point.after))
    verdict, value = point.after[index].verdict, new
    shown = cell(new, figure.places, none="–")
    if result.compared and (change := point.change(index, figure)) is not None:
        value, shown = change, cell(change, figure.places, signed=True)
    elif old != new:
        shown = f"{cell(old, figure.places, none='–')} → {shown}"
        value = None if figure.subtracts else shown
    return _Spot(verdict, value, shown)


def _table(
    title: str, corner: str, down: Sequence[str], across: Sequence[str], spots: list[list[_Spot]]
) -> Block:
    def marked(spot: _Spot) -> Cell:
        sign = _SIGNS.get(spot.verdict)
        return Mark(f"{spot.shown}{sign}", TONES[spot.verdict]) if sign else spot.shown

    rows: Iterator[list[Cell]] = (
        [tick, *map(marked, row)] for tick, row in zip(down, spots, strict=True)
    )
    return table(title, [corner, *across], rows, whole=True)


def _heat(
    title: str,
    scale: str,
    spots: list[list[_Spot]],
    x: tuple[str, Sequence[str]],
    y: tuple[str, Sequence[str]],
    change: bool,
) -> HeatMap:
    placed = {(i, j): spot for i, column in enumerate(spots) for j, spot in enumerate(column)}
    known = [spot for spot in placed.values() if spot.value is not None]
    numeric = all(isinstance(spot.value, Fraction) for spot in known)
    categories = [] if numeric else list(dict.fromkeys(str(spot.shown) for spot in known))

    def level(spot: _Spot) -> float:
        if spot.value is None:
            return nan
        return float(spot.value if numeric else categories.index(str(spot.shown)))

    series: dict[str, Sequence[tuple[Any, float]]] = {
        verdict: [(at, level(spot)) for at, spot in placed.items() if spot.verdict == verdict]
        for verdict in ("pass", *_SIGNS)
    }
    texts = {at: str(spot.shown) for at, spot in placed.items()}
    return HeatMap(title, "heat", series, x[0], y[0], x[1], y[1], scale, texts, change, categories)
