"""What the rest of capcode knows of columns: when they are used, and how to scan one quickly."""

import os
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, MutableSequence, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import compress, count
from typing import Any

FEWEST_ROWS = 2_000
"""With fewer rows than this, loading numpy costs more than it saves."""

Test = Callable[[Any], bool]


def is_worth_it(rows: int) -> bool:
    return rows >= FEWEST_ROWS and not os.environ.get("CAPCODE_BY_ROWS") and _has_numpy()


@cache
def _has_numpy() -> bool:
    return find_spec("numpy") is not None  # the engine in a browser has none


class Bulk(Sequence[Any]):
    """A column held in arrays. It acts as a list of its values, though one at a time is slow."""

    @abstractmethod
    def samples(self) -> list[Any]: ...

    @abstractmethod
    def rows_where(self, test: Test) -> list[int]: ...

    @abstractmethod
    def mapped(self, function: Callable[[Any], Any]) -> list[Any]: ...

    @abstractmethod
    def rows_unlike(self, other: Any, differs: Callable[[Any, Any], bool]) -> list[int]: ...

    @abstractmethod
    def take(self, rows: slice) -> "Bulk": ...

    @abstractmethod
    def followed_by(self, other: Any) -> "Bulk": ...


class BulkCells(Sequence[str]):
    """Cells of one column of a large CSV file, which are still in the file's bytes."""

    @abstractmethod
    def start_with_digits(self) -> bool: ...

    @abstractmethod
    def spellings(self) -> Sequence[str]:
        """Return every text that the cells have, with fewer repeats if that is quick."""


class BulkLines(Sequence[list[str]]):
    """Lines of a large CSV file, all with the same number of cells."""

    @abstractmethod
    def columns(self) -> Sequence[BulkCells]: ...


class Packed(MutableSequence[Any]):
    """A column of records that stays in arrays until one of its values is changed."""

    def __init__(self, values: Bulk) -> None:
        self.values: Bulk | list[Any] = values

    def __len__(self) -> int:
        return len(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __getitem__(self, at: Any) -> Any:
        return self.values[at]

    def __setitem__(self, at: Any, value: Any) -> None:
        self._unpacked()[at] = value

    def __delitem__(self, at: Any) -> None:
        del self._unpacked()[at]

    def insert(self, index: int, value: Any) -> None:
        self._unpacked().insert(index, value)

    def extend(self, values: Iterable[Any]) -> None:
        if isinstance(self.values, Bulk) and (more := bulk_of(values)):
            self.values = self.values.followed_by(more)
        else:
            self._unpacked().extend(values)

    def _unpacked(self) -> list[Any]:
        if isinstance(self.values, Bulk):
            self.values = list(self.values)
        return self.values


def bulk_of(values: Iterable[Any]) -> Bulk | None:
    inner = values.values if isinstance(values, Packed) else values
    return inner if isinstance(inner, Bulk) else None


def samples(values: Sequence[Any]) -> Sequence[Any]:
    """Return the values, though perhaps without repeats and with one number to stand for all."""
    return bulk.samples() if (bulk := bulk_of(values)) else values


def rows_where(values: Sequence[Any], test: Test) -> list[int]:
    """List the rows whose value passes a test, which must treat all numbers alike."""
    if bulk := bulk_of(values):
        return bulk.rows_where(test)
    return [row for row, value in enumerate(values) if test(value)]


def rows_unlike(
    one: Sequence[Any], other: Sequence[Any], differs: Callable[[Any, Any], bool]
) -> Iterable[int]:
    """List the rows whose two values differ by a test, for which no number differs from itself."""
    if (first := bulk_of(one)) and (second := bulk_of(other)):
        return first.rows_unlike(second, differs)
    return compress(count(), map(differs, one, other))


def mapped(values: Sequence[Any], function: Callable[[Any], Any]) -> list[Any]:
    return bulk.mapped(function) if (bulk := bulk_of(values)) else list(map(function, values))
