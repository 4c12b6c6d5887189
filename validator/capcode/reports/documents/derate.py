"""A study: its findings, its steps, and its tables as an auction pack would print them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from capcode.errors import counted
from capcode.language.values import display
from capcode.reports.documents.blocks import Cell, Chart, Document, Table, cell, mark, table
from capcode.reports.documents.check import figure_cells, findings, headline, waivers_table
from capcode.reports.documents.common import (
    caveats,
    heading,
    kind_noun,
    kind_title,
    provenance,
    record_name,
    words,
)
from capcode.studies.results import DerateResult, Row

if TYPE_CHECKING:
    from capcode.studies.adequacy.engine import AdequacyEngine

_CURVES = 6
_FACTOR = "De-rating factor"


def build(result: DerateResult) -> Document:
    checked = result.checked
    summary, tally = checked.summary(), counted(len(result.factors), "factor")
    for key, what in (("queried", "queries"), ("warned", "warnings")):
        if summary[key]:
            tally += f", {counted(summary[key], 'record')} with {what}"
    document = Document(
        result.title,
        f"rules {result.rules.id}, method {result.method}",
        None if result.verdict == "pass" else mark(result.verdict),
        tally,
        provenance=provenance(result.inputs, result.rules),
    )
    assumed = [result.rules.rules[name] for name in checked.assumed()]
    document.blocks += [
        *charts(result),
        findings(checked),
        waivers_table(checked),
        *_workings(result),
    ]
    by_duration = [row for row in result.initial_factors if row["hours"] is not None]
    document.blocks += _grids(result, "Initial factors", by_duration, "factor")
    for name in result.output.beside:
        document.blocks += _grids(
            result, heading(result.rules, result.output.kind, name), result.factors, name
        )
    document.blocks += _grids(result, "Factors", result.factors, "factor")
    document.blocks.append(caveats((), assumed))
    return document


def _workings(result: DerateResult) -> Iterator[Table]:
    checked, case = result.checked, result.evaluation.case
    for kind, judged in checked.by_kind.items():
        names = headline(judged) if case.kinds[kind].headline else []
        if case.kinds[kind].single:
            rules = [result.rules.figure(kind, name) for name in names]
            cells = figure_cells(judged, names, 0)
            rows = [
                [heading(result.rules, kind, n), c, r.citation if r else ""]
                for n, c, r in zip(names, cells, rules, strict=True)
            ]
            yield table("Steps", ["figure", "value", "citation"], rows, whole=True)
        elif names and kind != result.output.kind:
            rows = [
                [record_name(result.evaluation, kind, row), *figure_cells(judged, names, row)]
                for row in range(case.size(kind))
            ]
            yield table(
                kind_title(result.rules, kind),
                [kind_noun(result.rules, kind), *(heading(result.rules, kind, n) for n in names)],
                (row for row in rows if any(row[2:] or row[1:])),
            )


def _class(result: DerateResult, value: Any) -> str:
    output = result.output
    return words(result.rules, output.kind, output.columns.get("technology_class", ""), value)


def _by_class(result: DerateResult, rows: Sequence[Row]) -> dict[str, list[Any]]:
    classes: dict[str, list[Any]] = {}
    for row in rows:
        classes.setdefault(_class(result, row["technology_class"]), []).append(row)
    return classes


def _size(size: Any) -> str:
    return "unbounded" if size is None else f"up to {display(size)}"


def _grids(result: DerateResult, title: str, rows: Sequence[Row], column: str) -> Iterator[Table]:
    places = result.places(column)
    flat = [row for row in rows if row["hours"] is None]
    grids = {
        f"{title}, {name}": ("hours", own)
        for name, own in _by_class(result, [r for r in rows if r["hours"] is not None]).items()
    }
    if any(row["size_up_to_mw"] is not None for row in flat):
        grids[title] = ("technology_class", flat)
    elif flat:
        listed = (
            [_class(result, row["technology_class"]), cell(row[column], places)] for row in flat
        )
        yield table(title, ["technology class", "factor"], listed, whole=True)
    for name, (across, own) in grids.items():
        heads = list(dict.fromkeys(row[across] for row in own))
        found = {(row["size_up_to_mw"], row[across]): row[column] for row in own}
        sizes = list(dict.fromkeys(size for size, _ in found))
        body: list[list[Cell]] = [
            [
                _size(size),
                *(cell(found.get((size, head)), places) for head in heads),
            ]
            for size in sizes
        ]
        labels = [
            f"{display(head)} h" if across == "hours" else _class(result, head) for head in heads
        ]
        yield table(name, ["size (MW)", *labels], body, whole=True)


def charts(result: DerateResult) -> Iterator[Chart]:
    by_size: dict[str, Any] = {}
    single: list[tuple[str, float]] = []
    storage = None
    for name, rows in _by_class(result, result.factors).items():
        if rows[0]["hours"] is not None:
            storage = str(rows[0]["technology_class"])
            yield _by_duration(name, rows)
        elif rows[0]["size_up_to_mw"] is not None:
            banded = (row for row in rows if row["size_up_to_mw"] is not None)
            by_size[name] = [(float(row["size_up_to_mw"]), float(row["factor"])) for row in banded]
        else:
            single.append((name, float(rows[0]["factor"])))
    if by_size:
        yield Chart("Factors by size", "lines", by_size, "Size (MW)", _FACTOR)
    if single:
        yield Chart("Factors by class", "bars", {"": single}, _FACTOR, "")
    engine = result.evaluation.case.engine
    from capcode.studies.adequacy.engine import AdequacyEngine  # only a study may load numpy

    if storage and isinstance(engine, AdequacyEngine):
        yield _peak_day(result, engine, storage)


def _by_duration(name: str, rows: list[Any]) -> Chart:
    by_size: dict[str, Any] = {}
    for row in rows:
        points = by_size.setdefault(f"{_size(row['size_up_to_mw'])} MW", [])
        points.append((float(row["hours"]), float(row["factor"])))
    every = -(-len(by_size) // _CURVES)
    series = dict(list(by_size.items())[::every])
    return Chart(f"Factors by duration, {name}", "lines", series, "Hours of storage", _FACTOR)


def _peak_day(result: DerateResult, engine: "AdequacyEngine", name: str) -> Chart:
    sizes: Any = result.evaluation.values(result.output.kind, "size_mw")
    day, curves = engine.peak_day(name, float(max(sizes)), engine.hours[len(engine.hours) // 2])
    step, first = engine.power.timeline.step_h, engine.power.first_day
    when = str(first.fromordinal(first.toordinal() + day)) if first else f"day {day + 1}"
    series: dict[str, Any] = {
        label: [(index * step, float(mw)) for index, mw in enumerate(demand)]
        for label, demand in curves.items()
    }
    return Chart(f"The peak day, {when}", "steps", series, "Hour of the day", "MW")
