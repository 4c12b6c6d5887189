"""Publishers' layouts. A sheet in one is put into capcode's own column names, cell for cell."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from fnmatch import fnmatchcase
from functools import cache
from itertools import islice, pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

from capcode.errors import CapcodeError, Location, counted, quoted, some
from capcode.files.cells import Cell, fold, tidy, to_cell
from capcode.files.models import Model, Version, validate
from capcode.files.reading import BUNDLED, Log, read_rule_file
from capcode.files.sheets import Rows, Sheet
from capcode.files.trees import read_tree
from capcode.inputs.sources import Source

Line = tuple[int, Sequence[Cell]]


class Layout(Model):
    format: Version = 1
    title: str
    columns: dict[str, str]
    """The field that each header holds. A file must have them all; `*` stands for any text."""
    optional: dict[str, str] = {}
    also: list[str] = []
    without: list[str] = []
    header: list[str] = []
    """Names for the columns of a file that has no header."""
    must: dict[str, str] = {}
    """What these columns say on every row."""
    area: str | None = None
    time_zone: str | None = None
    timestamp_format: str | None = None
    caution: str = ""


def read_layout(path: Path, log: Log) -> Layout:
    file = read_rule_file(path, log, path.as_posix())
    layout = validate(Layout, read_tree(file), file.name)
    if layout.time_zone:
        zone_named(layout.time_zone, file.location)
    return layout


def zone_named(name: str, at: Location | None = None) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise CapcodeError(
            f"unknown time zone {quoted(name)}", "Write one such as Europe/Dublin.", at
        ) from None


@cache
def _bundled() -> list[Layout]:
    return [read_layout(path, Log()) for path in sorted(BUNDLED.glob("layouts/*.yaml"))]


def laid_out(source: Source) -> Source:
    """The same source, with `--where` and any layout applied to its sheets."""
    opened, listed = source.sheets, _records(source.tree)
    if source.tree is not None:
        if not listed or not any(
            _fits(layout, list(listed[0]), None) for layout in _layouts(source)
        ):
            return source
        names = list(dict.fromkeys(key for record in listed for key in record))
        cells: list[Sequence[Cell]] = [
            names,
            *([to_cell(record.get(name)) for name in names] for record in listed),
        ]
        lines = [0, *(getattr(record, "line", 1) for record in listed)]

        def opened() -> Sequence[Sheet]:
            return [Sheet(source.name, iter([Rows(lines, cells)]), source.log, separator=",")]

    source.tree, source.sheets = None, lambda: [_sheet(source, sheet) for sheet in opened()]
    return source


def _records(tree: object) -> list[Mapping[str, object]]:
    found = (tree.get("data") or tree.get("units")) if isinstance(tree, Mapping) else None
    return found if isinstance(found, list) and all(isinstance(r, Mapping) for r in found) else []


def _layouts(source: Source) -> list[Layout]:
    return [*(read_layout(path, source.log) for path in source.log.choices.layouts), *_bundled()]


def _place(labels: Sequence[str], name: str) -> int | None:
    pattern = name.casefold().replace("[", "[[]")
    return next(
        (at for at, label in enumerate(labels) if fnmatchcase(label.casefold(), pattern)), None
    )


def _fits(layout: Layout, labels: Sequence[str], first: Sequence[Cell] | None) -> bool:
    needed = [*layout.columns, *layout.also, *layout.must]
    if any(_place(labels, n) is None for n in needed) or any(
        _place(labels, n) is not None for n in layout.without
    ):
        return False
    return first is None or all(
        _text(first, _place(labels, n)) == said for n, said in layout.must.items()
    )


def _text(cells: Sequence[Cell], at: int | None) -> str:
    return tidy(str(cells[at])) if at is not None and at < len(cells) else ""


def _sheet(source: Source, sheet: Sheet) -> Sheet:
    top = [(line, cells) for line, cells in zip(*sheet.peek(), strict=True) if any(cells)][:21]
    where, layouts = source.log.choices.where, _layouts(source)
    for (line, cells), (_, below) in pairwise(top) if not sheet.hidden else ():
        labels = [tidy(str(cell)) for cell in cells]
        for layout in layouts:
            if layout.header and line == top[0][0] and len(cells) == len(layout.header):
                if _fits(layout, layout.header, cells):
                    return _rewritten(source, sheet, line - 1, layout.header, layout)
            elif not layout.header and _fits(layout, labels, below):
                return _rewritten(source, sheet, line, labels, layout)
        if any(fold(label) in where for label in labels):
            return _rewritten(source, sheet, line, labels, None)
    return sheet


def _rewritten(
    source: Source, sheet: Sheet, top: int, labels: Sequence[str], layout: Layout | None
) -> Sheet:
    below = (
        (n, c) for rows in sheet.batches for n, c in zip(*rows, strict=True) if n > top and any(c)
    )
    lines, header = _chosen(source, sheet, labels, below), list(labels)
    if layout:
        named = {
            _place(labels, name): field
            for name, field in (layout.columns | layout.optional).items()
        }
        header = [named.get(at, "") for at in range(len(labels))]
        source.log.note(f"recognised as {layout.title}", sheet.locate())
        if layout.caution:
            source.log.warn(layout.caution, sheet.locate())
        if spare := [
            label for label, field in zip(labels, header, strict=True) if label and not field
        ]:
            reason = f"this layout's other columns are not needed: {some(map(quoted, spare), 6)}"
            source.log.set_aside("column", sheet.locate(), reason, names=tuple(spare), level=None)
        lines = _translated(sheet, labels, header, layout, lines)

    def batches() -> Iterator[Rows]:
        head: list[Line] = [(top, header)]
        while batch := [*head, *islice(lines, 2_000)]:
            yield Rows([line for line, _ in batch], [cells for _, cells in batch])
            head = []

    return replace(sheet, batches=batches())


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
            seen[at][_text(cells, at)] = None
        if all(_text(cells, at) in values for at, values in tests.items()):
            yield line, cells
        else:
            left += 1
    for at, values in tests.items():
        choices.where_used.add(fold(labels[at]))
        for value in (value for value in values if value not in seen[at]):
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
    area = _place(labels, layout.area) if layout.area else None
    must = {_place(labels, name): said for name, said in layout.must.items()}
    stamp = header.index("timestamp") if "timestamp" in header else None
    areas: dict[str, None] = {}
    stamps: set[datetime] = set()
    for line, cells in lines:
        areas[_text(cells, area)] = None
        for at, said in must.items():
            if _text(cells, at) != said:
                cause = f"this row is {quoted(_text(cells, at))}, and the first is {said}"
                raise CapcodeError(
                    cause, "Give each quantity a file of its own.", sheet.locate(line, at)
                )
        if len(areas) > 1:
            areas |= dict.fromkeys(_text(rest, area) for _, rest in lines)
            remedy = f"Give --where {layout.area}=NAME (in a study, `where:`): {some(areas, 40)}."
            raise CapcodeError("the file has several areas", remedy, sheet.locate(line, area))
        row = [cell if at >= len(header) or header[at] else "" for at, cell in enumerate(cells)]
        if stamp is not None and layout.timestamp_format:
            if (
                moment := _moment(_text(cells, stamp), layout, stamps, sheet.locate(line, stamp))
            ) is None:
                if any(_text(row, at) for at in range(len(row)) if at != stamp):
                    raise CapcodeError(
                        "the clocks skip this time", "Delete the row.", sheet.locate(line)
                    )
                continue
            row[stamp] = moment
        yield line, row


def _moment(text: str, layout: Layout, seen: set[datetime], at: Location) -> str | None:
    """With any offset. Of an interval, the start. None if the clocks skip it."""
    try:
        moment = datetime.strptime(re.split(r" - | \(", text)[0], layout.timestamp_format or "")
    except ValueError:
        remedy = "Download the file again, and do not save it from Excel."
        raise CapcodeError(
            f"{quoted(text)} is not a time as this layout writes it", remedy, at
        ) from None
    if layout.time_zone is None:
        return moment.isoformat()
    zone = ZoneInfo(layout.time_zone)
    local = moment.replace(tzinfo=zone, fold=int(moment in seen))
    seen.add(moment)
    return (
        local.isoformat()
        if local.astimezone(UTC).astimezone(zone).replace(tzinfo=None) == moment
        else None
    )
