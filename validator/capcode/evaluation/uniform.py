"""Most rules meet only blanks in most files. Such a rule is worked out for one record, not all."""

from collections.abc import Callable, Iterable, Sequence
from itertools import repeat
from operator import is_
from typing import Any

from capcode.language.compiler import Environment
from capcode.language.tree import Column, Rows

WORTH_TRYING = 200
"""The fewest records for which the shortcut is tried."""


def is_uniform(values: Sequence[Any]) -> bool:
    """Whether they are all the very same object."""
    return values[0] is values[-1] and all(map(is_, values, repeat(values[0])))


class Varies(Exception):
    """The formula reached something that differs between records."""


class Uniform:
    """An environment that has only what is the same for every record."""

    def __init__(self, inner: Environment, known: dict[Column, bool]) -> None:
        self._inner, self._known = inner, known
        self.parameter, self.function = inner.parameter, inner.function

    def column(self, column: Column) -> Any:
        return _Column(self, column)

    def rows(self, rows: Rows) -> Callable[[int], Iterable[int]]:
        def refuse(row: int) -> Iterable[int]:
            raise Varies

        return refuse

    def value(self, column: Column) -> Any:
        values = self._inner.column(column)
        if column not in self._known:
            self._known[column] = is_uniform(values)
        if not self._known[column]:
            raise Varies
        return values[0]


class _Column:
    def __init__(self, source: Uniform, column: Column) -> None:
        self._source, self._column = source, column

    def __getitem__(self, row: int) -> Any:
        return self._source.value(self._column)
