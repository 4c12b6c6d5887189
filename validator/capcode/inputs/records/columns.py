"""Columns of cells to columns of values, in the way of writing that the whole file shows."""

from collections.abc import Iterator, Mapping, MutableSequence, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import Any

from capcode.columns.bulk import BulkCells
from capcode.files.cells import Cell, is_figure
from capcode.files.dates import order_shown_by
from capcode.files.numbers import POINT, Marks, has_fine_money
from capcode.language.units import scale
from capcode.language.values import Gap, Value
from capcode.numeric.exact import ONE
from capcode.rulebook.fields import PLAIN, Field, Style, blank

_REMEMBERED = 1_000  # a column with more spellings than this may hardly repeat any


class Columns:
    """`separator` is None for YAML, JSON and dicts, where a point is always decimal."""

    def __init__(
        self,
        fields: Mapping[str, Field],
        units: Mapping[str, str],
        separator: str | None,
        *,
        points_only: bool,
    ) -> None:
        self._fields, self._units, self._separator = fields, units, separator
        self._points_only = points_only
        self.faulty: set[str] = set()
        """The columns that may hold a value that cannot be read."""
        self._read: dict[str, list[Value]] = {}
        self._waiting: dict[str, list[Cell]] = {}
        self._in_bulk: dict[str, list[Sequence[Cell]]] = {}
        self._known: dict[str, dict[Cell, Value]] = {name: {"": blank(name)} for name in fields}

    def extend(self, name: str, cells: Sequence[Cell]) -> None:
        """Cells that no later row can throw light on are read at once, while they are in cache."""
        kind = self._fields[name].type
        if name in self._in_bulk or (isinstance(cells, BulkCells) and self._is_for_bulk(name)):
            self._in_bulk.setdefault(name, []).append(cells)
        elif kind == "date" or (kind == "number" and self._needs_other_cells(name)):
            self._waiting.setdefault(name, []).extend(cells)
        else:
            self._read.setdefault(name, []).extend(self._convert(name, list(cells), PLAIN))

    def values(self) -> dict[str, MutableSequence[Value]]:
        def waiting(kind: str) -> Iterator[Cell]:
            return chain(
                *(c for name, c in self._waiting.items() if self._fields[name].type == kind)
            )

        in_doubt = self._separator is not None and not self._points_only
        marks = Marks.shown_by(waiting("number"), self._separator or "") if in_doubt else POINT
        order = order_shown_by(set(waiting("date")))
        for name, cells in self._waiting.items():
            in_cents = self._fields[name].is_money and not has_fine_money(set(cells))
            style = Style(replace(marks, in_cents=in_cents), order, self._units.get(name, ""))
            self._read[name] = self._convert(name, cells, style)
        return {**self._read, **{name: self._read_in_bulk(name) for name in self._in_bulk}}

    def _needs_other_cells(self, name: str) -> bool:
        return bool(self._units.get(name)) or not self._points_only or self._fields[name].is_money

    def _is_for_bulk(self, name: str) -> bool:
        """Whether a cell that is a plain number means that number, whatever the others hold."""
        field, unit = self._fields[name], self._units.get(name)
        if field.type != "number" or field.is_money or any(map(is_figure, field.blank_words)):
            return False
        return not unit or (unit != "%" and scale(unit, field.unit) is not None)

    def _read_in_bulk(self, name: str) -> MutableSequence[Value]:
        from capcode.columns.reading import PlainNumbers, read_numbers

        field, unit = self._fields[name], self._units.get(name, "")
        factor = (scale(unit, field.unit) if unit else None) or ONE
        plain = PlainNumbers(factor, *field.bounds, field.whole)
        read = partial(self._convert, name, style=Style(unit=unit))
        return read_numbers(self._read.get(name, []), self._in_bulk[name], plain, read)

    def _convert(self, name: str, cells: Sequence[Cell], style: Style) -> list[Value]:
        """Read a column's cells. Each spelling is read once, and plain ones are read in bulk."""
        field, known = self._fields[name], self._known[name]
        plain = style.marks.decimal == "." and not (style.unit or style.marks.in_cents)
        sample = cells[:200]
        varied = len(set(sample).difference(known)) > 0.6 * len(sample)
        is_long = len(known) > _REMEMBERED or len(cells) > _REMEMBERED
        if plain and varied and is_long and (whole := field.read_plain(cells)):
            return whole
        fresh = list(set(cells).difference(known))
        read = field.read_plain(fresh) if plain else None
        if read is None and fresh:
            read = [field.read_or_gap(name, cell, style) for cell in fresh]
            self.faulty.add(name)
        known.update(zip(fresh, read or (), strict=True))
        if style.unit == "%":
            known |= _doubtful_percentages(name, known)
        return list(map(known.__getitem__, cells))


def _doubtful_percentages(name: str, values: Mapping[Cell, Any]) -> dict[Cell, Value]:
    """Find the doubtful cells: under a header that says %, 0.73 may be a fraction already."""
    bare = {c: v for c, v in values.items() if type(v) is not Gap and v and "%" not in str(c)}
    if any(value * 100 > 1 for value in bare.values()):
        return {}
    remedy = "put % after each value, or take it out of the header"
    return {
        cell: Gap("unreadable", f"{name}: {cell} could be {cell}% or a fraction; {remedy}", name)
        for cell in bare
    }
