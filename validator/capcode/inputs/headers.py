"""Finding the header of a sheet, and which field each column holds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from capcode.errors import nearest, quoted
from capcode.files.cells import Cell, filled, fold, tidy
from capcode.files.numbers import UNITS
from capcode.numeric.exact import ONE
from capcode.rulebook.fields import Field

HEADER_ROWS = 50
_UNIT_AT_END = re.compile(r"(.+?)[\s_(\[,]+(?:in )?([a-z]+|%)[)\]\s*]*|(.+?)(%)", re.I)


class Match(NamedTuple):
    field: str
    unit: str = ""
    """A unit that the header gives, where it is not the field's own."""


class Vocabulary:
    """The names by which a set of fields is recognised."""

    def __init__(self, fields: Mapping[str, Field]) -> None:
        self.fields = fields
        # "Output" alone may be MW or MWh, so a spelling can stand for several fields.
        self._names: dict[str, list[str]] = {}
        for name, field in fields.items():
            stem = name.removesuffix(f"_{field.unit.lower()}")
            for spelling in {fold(stem), *map(fold, field.aliases)}:
                self._names.setdefault(spelling, []).append(name)
        self._names.update({fold(name): [name] for name in fields})
        self._seen: dict[str, Match | None] = {}

    def match(self, header: str) -> Match | None:
        if header not in self._seen:
            self._seen[header] = self._match(tidy(header[:300]))
        return self._seen[header]

    def _match(self, header: str) -> Match | None:
        if len(names := self._names.get(fold(header), [])) == 1:
            return Match(names[0])
        parts = _UNIT_AT_END.fullmatch(header)
        if parts is None:
            return None
        stem, spelling = parts[1] or parts[3], (parts[2] or parts[4]).lower()
        for name in self._names.get(fold(stem), []) if spelling in UNITS else ():
            field, (unit, size) = self.fields[name], UNITS[spelling]
            if field.type == "number" and field.unit == unit:
                return Match(name, "" if size == 1 else spelling)
        return None

    def unknown(self, header: str, what: str) -> str:
        match = nearest(fold(header), self._names, 0.75)
        hint = f"; did you mean {' or '.join(self._names[match])}?" if match else ""
        return f"unknown {what} {quoted(header)} was not read{hint}"


@dataclass(frozen=True)
class Header:
    row: int
    """The index of its last row."""
    labels: Sequence[str]
    matches: Sequence[Match | None]

    @property
    def fields(self) -> set[str]:
        return {match.field for match in self.matches if match}


def labels_of(row: Sequence[Cell]) -> list[str]:
    return [tidy(str(cell)[:300]) for cell in row]


def find_header(rows: Sequence[Sequence[Cell]], vocabulary: Vocabulary) -> Header | None:
    """The row, or pair of rows, that names most fields. Titles may stand above it."""
    best: Header | None = None
    for index, row in enumerate(rows[:HEADER_ROWS]):
        labels = labels_of(row)
        single = Header(index, labels, [vocabulary.match(label) for label in labels])
        options = [single]
        if index and filled(row) and not any(re.match(r"-?[0-9]", label) for label in labels):
            options.append(_stacked(index, labels_of(rows[index - 1]), labels, vocabulary))
        for option in options:
            if len(option.fields) > len(best.fields if best else ()) or (
                best and option is not single and _completes(option, best, labels)
            ):
                best = option
    return best


def _completes(stacked: Header, best: Header, labels: list[str]) -> bool:
    """A second row of units, or one that repeats merged names, belongs to the header."""
    if best.row != stacked.row - 1 or not stacked.fields >= best.fields:
        return False
    pairs = zip(labels, best.labels, strict=False)
    return all(label == above or fold(label) in ("", *UNITS) for label, above in pairs)


def _stacked(index: int, upper: list[str], lower: list[str], vocabulary: Vocabulary) -> Header:
    width = max(len(upper), len(lower))
    upper, lower = (row + [""] * (width - len(row)) for row in (upper, lower))
    labels, matches, spanning = [], [], ""
    for above, below in zip(upper, lower, strict=True):
        spanning = above or spanning
        tries = [f"{spanning} {below}", below]
        if below == above or not fold(below) or _repeats_unit(above, below, vocabulary):
            tries = [above]
        if below and (parts := _UNIT_AT_END.fullmatch(spanning)) and fold(parts[2]) in UNITS:
            tries.insert(0, f"{parts[1]} {below} {parts[2]}")  # "Capacity (MW)" over "Total"
        label = next((text for text in tries if vocabulary.match(text)), tries[-1])
        labels.append(label)
        matches.append(vocabulary.match(label))
    return Header(index, labels, matches)


def _repeats_unit(above: str, below: str, vocabulary: Vocabulary) -> bool:
    match = vocabulary.match(above)
    if match is None or match.unit:
        return False
    return UNITS.get(fold(below)) == (vocabulary.fields[match.field].unit, ONE)
