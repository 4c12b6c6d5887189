"""Publishers' layouts. A sheet in one is put into capcode's own column names, cell for cell."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice, pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

from capcode.errors import CapcodeError, Location, counted, quoted, some
from capcode.files.cells import Cell, Unreadable, fold, tidy, to_cell
from capcode.files.dates import Order, order_shown_by, read_moment
from capcode.files.sheets import Rows, Sheet
from capcode.files.trees import Map
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.vocabulary import split_unit, unit_in
from capcode.inputs.records.scans import bar_uneven_rows
from capcode.language.units import is_unit, scale
from capcode.studies.series.layout_file import (
    Layout,
    bundled_layouts,
    column_matching,
    columns_matching,
    fits,
    read_layout,
    text_at,
)

Line = tuple[int, Sequence[Cell]]


def laid_out(source: Source) -> Source:
    """The same source, with `--where` and any layout applied to its sheets."""
    opened, listed = source.sheets, _records(source.tree)
    if source.tree is not None:
        if not listed or not any(
            fits(layout, list(listed[0]), None) for layout, _ in _layouts(source)
        ):
            return source
        names = list(dict.fromkeys(key for record in listed for key in record))
        cells: list[Sequence[Cell]] = [
            names,
            *([to_cell(record.get(name)) for name in names] for record in listed),
        ]
        lines = [0, *(record.line if isinstance(record, Map) else 1 for record in listed)]

        def opened() -> Sequence[Sheet]:
            return [Sheet(source.name, iter([Rows(lines, cells)]), source.log, separator=",")]

    source.tree, source.sheets = None, lambda: [_sheet(source, sheet) for sheet in opened()]
    return source


def _records(tree: object) -> list[Mapping[str, object]]:
    found = (tree.get("data") or tree.get("units")) if isinstance(tree, Mapping) else None
    return found if isinstance(found, list) and all(isinstance(r, Mapping) for r in found) else []


def _layouts(source: Source) -> list[tuple[Layout, Path | None]]:
    """The user's own come first, with their paths."""
    own = [(read_layout(path, source.log), path) for path in source.log.choices.layouts]
    return [*own, *((layout, None) for layout in bundled_layouts())]


def _sheet(source: Source, sheet: Sheet) -> Sheet:
    top = [(line, cells) for line, cells in zip(*sheet.peek(), strict=True) if any(cells)][:21]
    where, layouts = source.log.choices.where, _layouts(source)
    if not sheet.hidden:
        for (line, cells), (_, below) in pairwise(top):
            labels = [tidy(str(cell)) for cell in cells]
            for layout, path in layouts:
                bare = layout.header and line == top[0][0] and len(cells) == len(layout.header)
                if (
                    fits(layout, layout.header, cells)
                    if bare
                    else (not layout.header and fits(layout, labels, below))
                ):
                    source.log.choices.layouts_used.update([path] if path else [])
                    return _rewritten(
                        source, sheet, line - bool(bare), layout.header or labels, layout
                    )
            if any(fold(label) in where for label in labels):
                return _rewritten(source, sheet, line, labels, None)
    return sheet


def _rewritten(
    source: Source, sheet: Sheet, top: int, labels: Sequence[str], layout: Layout | None
) -> Sheet:
    above = [(n, cells) for n, cells in zip(*sheet.peek(), strict=True) if n < top]
    below = (
        (n, c) for rows in sheet.batches for n, c in zip(*rows, strict=True) if n > top and any(c)
    )
    lines, header = _chosen(source, sheet, labels, below), list(labels)
    if layout:
        header = _header(source, sheet, top, labels, layout)
        source.log.note(f"recognised as {layout.title}", sheet.locate())
        if layout.caution and not any(fold(label) in source.log.choices.where for label in labels):
            source.log.query("whole-file", layout.caution, sheet.locate())
        if spare := [
            label for label, field in zip(labels, header, strict=True) if label and not field
        ]:
            reason = f"this layout's other columns are not needed: {some(map(quoted, spare), 6)}"
            source.log.set_aside("column", sheet.locate(), reason, names=tuple(spare), level=None)
        lines = _of_full_length(source, sheet, labels, lines)
        lines = _in_one_area(source, sheet, labels, header, layout, lines)
        lines = _translated(sheet, labels, header, layout, lines)

    def batches() -> Iterator[Rows]:
        head: list[Line] = [*above, (top, header)]
        while batch := [*head, *islice(lines, 2_000)]:
            yield Rows([line for line, _ in batch], [cells for _, cells in batch])
            head = []

    return replace(sheet, batches=batches())


def _header(
    source: Source, sheet: Sheet, line: int, labels: Sequence[str], layout: Layout
) -> list[str]:
    """A column that --column names keeps its header, and so overrules the layout."""
    chosen = [source.log.choices.column(label) for label in labels]
    header = [label if choice else "" for label, choice in zip(labels, chosen, strict=True)]
    taken = {choice.field for choice in chosen if choice}
    for name, field in (layout.columns | layout.optional).items():
        found = [
            at for at in columns_matching(labels, name) if not chosen[at] and field not in taken
        ]
        if len(found) > 1:
            cause = f"{some(quoted(labels[at]) for at in found)} could each be {field}"
            remedy = f"Say which, as in --column {quoted(f'{labels[found[0]]}={field}')}."
            raise CapcodeError(cause, remedy, sheet.locate(line, found[1]))
        for at in found:
            header[at] = _with_unit(field, labels[at])
    return header


def _with_unit(field: str, label: str) -> str:
    """A layout's `*` matches any unit, so the one that the header gives goes with the field."""
    own = split_unit(field)[1]
    said = unit_in(label, own) if is_unit(own) else ""
    return f"{field} ({said})" if said and scale(said, own) != 1 else field


def _in_one_area(
    source: Source,
    sheet: Sheet,
    labels: Sequence[str],
    header: Sequence[str],
    layout: Layout,
    lines: Iterator[Line],
) -> Iterator[Line]:
    choices, headed = source.log.choices, layout.area in layout.columns
    found = columns_matching(labels, layout.area) if layout.area else []
    at = next((at for at in found if bool(header[at]) == headed), None)
    first = None
    for line, cells in lines:
        area = labels[at] if headed and at is not None else text_at(cells, at)
        if first is None and at is not None:
            first, choices.area = area, choices.area or (area, sheet.file)
            source.log.note(f"its area is {area}", sheet.locate())
            if fold(area) != fold(choices.area[0]):
                cause = f"this file is for {area}, and {choices.area[1]} for {choices.area[0]}"
                remedy = "Give files of one area."
                if not headed:
                    remedy += f" If they are one, add --column {labels[at]}=."
                raise CapcodeError(cause, remedy, sheet.locate(line, at))
        if area != (first or ""):
            areas = dict.fromkeys([first or "", area, *(text_at(rest, at) for _, rest in lines)])
            option = f"--where {layout.area}=NAME (in a study, `where:`)"
            remedy = f"Pick one with {option}: {some(areas, 40)}."
            cause = "the file has several areas, and they are never added up"
            raise CapcodeError(cause, remedy, sheet.locate(line, at))
        yield line, cells


def _of_full_length(
    source: Source, sheet: Sheet, labels: Sequence[str], lines: Iterator[Line]
) -> Iterator[Line]:
    """A publisher writes every cell, so a short row has lost one. A footer has only one."""
    width = max(at + 1 for at, label in enumerate(labels) if label)
    short = []
    for line, cells in lines:
        if sheet.name is None and 1 < len(cells) < width:
            short.append(line)
        yield line, cells
    if short:
        bar_uneven_rows(source.log, sheet, short, "too few cells")


def _chosen(
    source: Source, sheet: Sheet, labels: Sequence[str], lines: Iterator[Line]
) -> Iterator[Line]:
    choices = source.log.choices
    tests = {
        at: choices.where[fold(label)]
        for at, label in enumerate(labels)
        if fold(label) in choices.where
    }
    seen: dict[int, dict[str, None]] = {at: {} for at in tests}
    left = 0
    for line, cells in lines:
        for at in tests:
            seen[at][text_at(cells, at)] = None
        if all(text_at(cells, at) in values for at, values in tests.items()):
            yield line, cells
        else:
            left += 1
    for at, values in tests.items():
        choices.where_used.add(fold(labels[at]))
        for value in values:
            if value not in seen[at]:
                cause = f"no row has {labels[at]} {quoted(value)}"
                raise CapcodeError(cause, f"Choose from {some(seen[at], 40)}.", sheet.locate())
    if tests:
        said = " and ".join(
            f"{labels[at]} is {' or '.join(values)}" for at, values in tests.items()
        )
        source.log.set_aside(
            "rows", sheet.locate(), f"{counted(left, 'row')} left out, to keep those where {said}"
        )


def _translated(
    sheet: Sheet,
    labels: Sequence[str],
    header: Sequence[str],
    layout: Layout,
    lines: Iterator[Line],
) -> Iterator[Line]:
    must = {column_matching(labels, name): said for name, said in layout.must.items()}
    stamp = header.index("timestamp") if "timestamp" in header else None
    stamps: set[datetime] = set()
    for line, cells in lines:
        for at, said in must.items():
            if text_at(cells, at) != said:
                cause = f"this row is {quoted(text_at(cells, at))}, and the first is {said}"
                raise CapcodeError(
                    cause, "Give each quantity a file of its own.", sheet.locate(line, at)
                )
        row = [cell if at >= len(header) or header[at] else "" for at, cell in enumerate(cells)]
        if stamp is not None and layout.timestamp_format:
            if (
                moment := _moment(text_at(cells, stamp), layout, stamps, sheet.locate(line, stamp))
            ) is None:
                if any(text_at(row, at) for at in range(len(row)) if at != stamp):
                    raise CapcodeError(
                        "the clocks skip this time", "Delete the row.", sheet.locate(line)
                    )
                continue
            row[stamp] = moment
        yield line, row


def _moment(text: str, layout: Layout, seen: set[datetime], at: Location) -> str | None:
    """Read a moment with any offset, or an interval's start. None means that the clocks skip it."""
    start, form = re.split(r" - | \(", text)[0], layout.timestamp_format or ""
    try:
        moment = datetime.strptime(start, form)
    except (ValueError, re.error):
        moment = _resaved_moment(start, form, at)
    if layout.time_zone is None or moment.tzinfo:
        return moment.isoformat()
    zone = ZoneInfo(layout.time_zone)
    local = moment.replace(tzinfo=zone, fold=int(moment in seen))
    seen.add(moment)
    return (
        local.isoformat()
        if local.astimezone(UTC).astimezone(zone).replace(tzinfo=None) == moment
        else None
    )


def _resaved_moment(text: str, form: str, at: Location) -> datetime:
    """Excel respells a CSV file's times, and keeps the order of their day and month."""
    order: Order = "unknown"
    if form.startswith(("%d", "%m")):
        order = "day first" if form.startswith("%d") else "month first"
    if order == "unknown" or order_shown_by([text]) in (order, "unknown"):
        with suppress(Unreadable):
            return read_moment(text, order, offset=True)
    cause = f"{quoted(text)} is not a time as the layout has it, {form}"
    raise CapcodeError(cause, "Download the file again, or write it as 2019-04-23 17:30.", at)
