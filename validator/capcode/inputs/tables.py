"""Tables of factors: reading the long form, and checking any table before it is used."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from capcode.errors import CapcodeError, Location, some
from capcode.files.cells import fold_key
from capcode.inputs.blocks import Tabular
from capcode.inputs.headers import Vocabulary
from capcode.inputs.printed_tables import FACTOR, Entry, read_printed
from capcode.inputs.records import Records
from capcode.inputs.submissions import Source, entries
from capcode.language.curves import Curve
from capcode.language.values import display
from capcode.numeric.curves import Grid
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field

Key = tuple[str | None, ...]
"""One value for each of the pack's key columns. None stands for any value."""

LONG_FORM = {
    "size_up_to_mw": Field(unit="MW", minimum="0", aliases=["size"]),
    "hours": Field(unit="h", minimum="0", aliases=["duration", "hours of storage"]),
    "factor": FACTOR,
}


class _Point(NamedTuple):
    size: Fraction | None
    hours: Fraction | None

    def __str__(self) -> str:
        size = "the open band" if self.size is None else f"up to {display(self.size)} MW"
        return size if self.hours is None else f"{size}, {display(self.hours)} h"


def read_table(
    source: Source, keys: Mapping[str, Field], name: str, extras: Sequence[str] = ()
) -> dict[Key, Curve]:
    """`extras` names columns that a published file carries and no rule needs."""
    grouped: dict[Key, list[Entry]] = defaultdict(list)
    for entry in _entries(source, keys, extras):
        grouped[tuple(part and fold_key(part) for part in entry.key)].append(entry)
    if not grouped:
        remedy = (
            f"Give it the columns {','.join([*keys, *LONG_FORM])}, or lay it out as an auction "
            "pack does, with sizes down the side."
        )
        raise CapcodeError("no table of factors was found", remedy, Location(source.name))
    return {key: _curve(found, name) for key, found in grouped.items()}


def _entries(source: Source, keys: Mapping[str, Field], extras: Sequence[str]) -> list[Entry]:
    *_, last = keys
    fields = {**keys, last: keys[last].model_copy(update={"required": True}), **LONG_FORM}
    fields |= dict.fromkeys(extras, Field(type="text"))
    records = Records(fields)
    printed: list[Entry] = []
    if source.tree is not None:
        key = "factors" if "factors" in source.tree else "units"
        records.read_maps(entries(source, key), source.name, source.log)
    for sheet in source.sheets:
        found = Tabular.find([sheet], Vocabulary(fields))
        if found and {last, "factor"} <= found[0].header.fields:
            records.read_sheet(found[0])
        elif more := read_printed(sheet, keys):
            printed += more
        elif sheet.name is not None:
            sheet.log.note("this sheet has no table, and was not read", sheet.locate())
    records.insist()
    rows = ((records.row(row), records.locate(row, "factor")) for row in range(records.size))
    return printed + [
        Entry(
            tuple(map(row.get, keys)), row.get("size_up_to_mw"), row.get("hours"), row["factor"], at
        )
        for row, at in rows
    ]


def _curve(found: Sequence[Entry], table: str) -> Curve:
    label = ", ".join(part for part in reversed(found[0].key) if part)
    cells: dict[_Point, Entry] = {}
    for entry in found:
        point = _Point(entry.size, entry.hours)
        if (first := cells.setdefault(point, entry)) is not entry:
            cause = f"{label} ({point}) is given twice; it is also at {first.location}"
            raise CapcodeError(cause, "Keep one of them.", entry.location)
        if (entry.hours is None) != (found[0].hours is None):
            remedy = "Give hours on every row of a class, or on none."
            raise CapcodeError(f"{label} has rows with and without hours", remedy, entry.location)
    sizes = sorted({point.size for point in cells if point.size is not None})
    hours = sorted({point.hours for point in cells if point.hours is not None})
    bands: list[Fraction | None] = [*sizes, *[None] * any(point.size is None for point in cells)]
    columns: Sequence[Fraction | None] = hours or [None]
    rows = []
    for size in bands:
        points = [_Point(size, column) for column in columns]
        row = [cells[point] for point in points if point in cells]
        if gaps := [point for point in points if point not in cells]:
            cause = f"{label} has no factor for {some((f'({gap})' for gap in gaps), 3)}"
            raise CapcodeError(cause, "Give every size a factor in every column.", row[0].location)
        _check_order(label, row)
        rows.append(row)
    sources = {(band, cell.hours): cell.location for band, row in enumerate(rows) for cell in row}
    factors = [[cell.factor for cell in row] for row in rows]
    return Curve(label, table, Grid(sizes, hours, factors), sources)


def _check_order(label: str, row: Sequence[Entry]) -> None:
    for shorter, longer in pairwise(row):
        if longer.factor < shorter.factor:
            cause = (
                f"the {label} factor falls from {display(shorter.factor)} at "
                f"{display(shorter.hours)} h to {display(longer.factor)} at "
                f"{display(longer.hours)} h"
            )
            remedy = "More hours never earn less: look for swapped or mistyped cells."
            raise CapcodeError(cause, remedy, longer.location)
