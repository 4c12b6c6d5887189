"""Random records, made from the values that a pack lists under each field's `search`."""

import random
from collections.abc import Sequence
from typing import Any

from capcode.comparison.changes import Side, merged_kinds
from capcode.explanation.variations import edges
from capcode.files.cells import Stored, fold_key
from capcode.language.values import Value
from capcode.numeric.exact import Fraction, decimal_text, round_half_up
from capcode.proof.examples import invented
from capcode.rulebook.fields import Field, blank

_PLAIN_CHANCE = 0.6
Columns = dict[str, list[Value]]


class Guesses:
    def __init__(self, before: Side, after: Side, seed: int) -> None:
        self.before, self.after, self._random = before, after, random.Random(seed)
        kinds = merged_kinds(*(side.rules.subject_kinds(None) for side in (before, after)))
        self._main, self._kind = next(iter(kinds.items()))
        self.searched = {name: field for name, field in self._kind.fields.items() if field.search}

    def _pick(self, options: Sequence[Any]) -> Any:
        return options[int(self._random.random() * len(options))]

    def make(self, count: int) -> tuple[Columns, list[frozenset[str]]]:
        """The records, and for each the fields in which it departs from the plain case."""
        columns = self.names(range(1, count + 1))
        departures: list[set[str]] = [set() for _ in range(count)]
        followed = [self._pick((self.before, self.after)) for _ in departures]
        for name, field in sorted(
            self.searched.items(), key=lambda item: bool(item[1].search and item[1].search.of)
        ):
            options, free = self._options(name, field)
            base = field.search.of if field.search else None
            bases = {
                id(side): invented(side, columns).values(self._main, base)
                for side in (self.before, self.after)
                if base and side.rules.column(self._main, base)
            }
            column: list[Value] = []
            for row, side in enumerate(followed):
                plain = not free and self._random.random() < _PLAIN_CHANCE
                value = options[0] if plain else self._pick(options)
                if not free and value != options[0]:
                    departures[row].add(name)
                if base and value is not None:
                    whole = bases[id(side)][row] if id(side) in bases else None
                    value = round_half_up(whole * value, 3) if isinstance(whole, Fraction) else None
                column.append(blank(name) if value is None else value)
            columns[name] = column
        return columns, [frozenset(names) for names in departures]

    def names(self, numbers: Sequence[int]) -> Columns:
        named = {self._kind.key[0], *(n for n, f in self._kind.fields.items() if f.required)}
        wanted = [name for name in self._kind.fields if name in named and name not in self.searched]
        return {name: [f"EXAMPLE_{number}" for number in numbers] for name in wanted}

    def _options(self, name: str, field: Field) -> tuple[list[Any], bool]:
        """The values to try, and whether none of them is plainer than the others."""
        assert field.search
        if not field.search.values:
            known = {key[-1] for side in (self.before, self.after) for key in side.tables.curves}
            return [c for c in field.choices for _ in range(4 if fold_key(c) in known else 1)] or [
                None
            ], True
        reader = Field() if field.search.of else field
        options = [t and reader.require(name, Stored(t), None) for t in field.search.values]
        if field.search.edges:
            sides = (self.before, self.after)
            marks = sorted(
                {m for s in sides for m in edges(s.rules, s.tables, field.unit) if m > 0}
            )
            options = options * max(1, len(marks) // len(options)) + marks
        return options, field.search.edges


def awkwardness(columns: Columns, row: int) -> float:
    """Short, small numbers are easier to follow."""
    values = (column[row] for column in columns.values())
    return sum(len(decimal_text(value)) for value in values if isinstance(value, Fraction))
