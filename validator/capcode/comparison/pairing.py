"""Which record on one side of a comparison is which on the other.

Each side reads and groups the files its own way, so a record may exist on one side only.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from capcode.evaluation.check_result import CheckResult

T = TypeVar("T")
ABSENT = "absent"
"""The verdict of a record on a side that does not have it."""


@dataclass(frozen=True)
class Pairing:
    """The pairs of one kind: the later side's rows in order, then those of the earlier alone."""

    rows: tuple[Sequence[int | None], Sequence[int | None]]
    """The row that each pair has on each side."""

    @classmethod
    def of(cls, before: CheckResult, after: CheckResult, kind: str) -> "Pairing":
        old, new = _ids(before, kind), _ids(after, kind)
        if old == new:
            return cls((range(len(old)), range(len(new))))
        if old and new and not after.evaluation.case.kinds[kind].group:
            # The sides may read an ID differently, but a record stays on its line.
            old, new = _places(before, kind), _places(after, kind)
        waiting: dict[str, deque[int]] = defaultdict(deque)
        for row, name in enumerate(old):
            waiting[name].append(row)
        partners = [waiting[name].popleft() if waiting[name] else None for name in new]
        left = sorted(row for rows in waiting.values() for row in rows)
        return cls(([*partners, *left], [*range(len(new)), *(None for _ in left)]))

    def __len__(self) -> int:
        return len(self.rows[0])

    @property
    def is_one_to_one(self) -> bool:
        return isinstance(self.rows[0], range)

    def aligned(self, side: int, column: Sequence[T], missing: T) -> Sequence[T]:
        """Put one side's column in the order of the pairs."""
        if self.is_one_to_one:
            return column
        return [missing if row is None else column[row] for row in self.rows[side]]


def verdicts_of(result: CheckResult, kind: str) -> Sequence[str]:
    return result.by_kind[kind].verdicts if kind in result.by_kind else []


def _ids(result: CheckResult, kind: str) -> list[str]:
    size = len(verdicts_of(result, kind))
    return result.evaluation.case.ids(kind, range(size)) if size else []


def _places(result: CheckResult, kind: str) -> list[str]:
    judged = result.by_kind[kind]
    return [str(judged.locate(row)) for row in range(len(judged.verdicts))]
