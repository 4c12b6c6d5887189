"""Tables of factors: reading the long form, and checking any table before it is used."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from capcode.errors import CapcodeError, some
from capcode.files.cells import fold_key
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.from_sheets import SheetRecords
from capcode.inputs.records.from_trees import Listed, read_tree_records
from capcode.inputs.records.store import Records
from capcode.inputs.tables.printed import FACTOR, Entry, read_printed
from capcode.language.curves import Curve
from capcode.language.values import display
from capcode.numeric.curves import FactorGrid
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from capcode.rulebook.models import LIST_KEY

Key = tuple[str | None, ...]
"""A curve's key has a value for each of the pack's key columns. None stands for any value."""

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
    try:
        for entry in read_entries(source, keys, extras):
            grouped[tuple(part and fold_key(part) for part in entry.key)].append(entry)
        return {key: _curve(found, name) for key, found in grouped.items()}
    except CapcodeError as error:
        raise source.log.with_unread_columns(error) from None


def is_table(source: Source, keys: Mapping[str, Field], extras: Sequence[str]) -> bool:
    """Whether the whole of it can be read as one."""
    trial = Account(choices=source.log.choices)
    try:
        return (
            bool(keys and read_table(replace(source, log=trial), keys, "", extras))
            and not trial.blocking
        )
    except CapcodeError:
        return False


def read_entries(source: Source, keys: Mapping[str, Field], extras: Sequence[str]) -> list[Entry]:
    *_, last = keys
    fields = {**keys, last: keys[last].model_copy(update={"required": True}), **LONG_FORM}
    records = Records(fields | dict.fromkeys(extras, Field(type="text")))
    vocabulary = source.log.vocabulary(
        records.fields, needed=[[last], ["factor"]], used=fields, figures=["size_up_to_mw", "hours"]
    )
    printed: list[Entry] = []
    if source.tree is not None:
        read_tree_records(source, [Listed(["factors", LIST_KEY], records, vocabulary)])
    else:
        read = SheetRecords(source, {vocabulary: records})
        for splitter in read.scan.splitters:
            if not splitter.sheet.hidden:
                found, splitter.loose = read_printed(splitter.sheet, splitter.loose, keys)
                printed += found
                splitter.taken = bool(found)
        if not printed and not records.size:
            needs = f"the columns {', '.join(fields)}, or sizes down the side as in an auction pack"
            raise read.scan.refusal("no table of factors was found", needs)
        read.settle()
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
    bands: list[Fraction | None] = [*sizes]
    if any(point.size is None for point in cells):
        bands.append(None)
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
    return Curve(label, found[0].key[-1] or "", table, FactorGrid(sizes, hours, factors), sources)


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
