"""The records of a submission or study, and how they belong to one another."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any, Protocol

from capcode.errors import Location
from capcode.evaluation.tables import Tables
from capcode.inputs.account import Account
from capcode.inputs.records import Records
from capcode.language.values import Gap, Value, display
from capcode.rulebook.models import Kind

NOWHERE = -1


class Engine(Protocol):
    """The numeric model behind a study."""

    def function(self, name: str) -> Callable[..., Any]: ...

    def catch_up(self) -> bool:
        """Work out, all at once, what formulas asked for and did not get. False if nothing."""


@dataclass(eq=False)
class Case:
    kinds: Mapping[str, Kind]
    records: Mapping[str, Records]
    log: Account = field(default_factory=Account)
    method: str | None = None
    engine: Engine | None = None
    tables: Tables | None = None
    """Tables that a study brings with it."""
    scopes: Sequence[int] | None = None
    """For each row of a submission; rows in different scopes never share a group."""
    _groups: dict[str, tuple[list[int], list[list[int]]]] = field(default_factory=dict, init=False)

    @property
    def main(self) -> str:
        return next(iter(self.kinds))

    def reported(self) -> list[str]:
        return [name for name, kind in self.kinds.items() if not kind.hidden and self.size(name)]

    def size(self, kind: str) -> int:
        return len(self.members(kind)) if self.kinds[kind].group else self.records[kind].size

    def field(self, kind: str, name: str) -> Sequence[Value]:
        if (member_kind := self.kinds[kind].group) is None:
            return self.records[kind].columns[name]
        column = self.field(member_kind, name)
        return [column[rows[0]] for rows in self.members(kind)]

    def members(self, group: str) -> list[list[int]]:
        return self._group(group)[1]

    def owners(self, kind: str, parent: str) -> Sequence[int]:
        """For each record, the row of the `parent` that it belongs to, or NOWHERE."""
        declared = self.kinds[parent]
        if declared.group:
            return self._group(parent)[0]
        if declared.single:
            return [0] * self.size(kind)
        rows = {key: row for row, key in enumerate(self._keys(parent, declared.key))}
        return [rows.get(key, NOWHERE) for key in self._keys(kind, declared.key)]

    def first(self, kind: str, row: int) -> tuple[str, int]:
        """The record as it was read; for a group, its first member."""
        while (member_kind := self.kinds[kind].group) is not None:
            kind, row = member_kind, self.members(kind)[row][0]
        return kind, row

    def locate(self, kind: str, row: int, name: str | None = None) -> Location:
        kind, row = self.first(kind, row)
        return self.records[kind].locate(row, name)

    def id(self, kind: str, row: int) -> str:
        if self.kinds[kind].single:
            return kind
        read, first = self.first(kind, row)
        values = [self.records[read].columns[name][first] for name in self.kinds[kind].key]
        parts = [display(value) for value in values if type(value) is not Gap]
        return "/".join(parts) or f"(line {self.locate(kind, row).line})"

    def _keys(self, kind: str, names: Sequence[str]) -> list[tuple[Any, ...]]:
        columns = [[None if type(v) is Gap else v for v in self.field(kind, n)] for n in names]
        scoped = self.scopes is not None
        scopes = map(self.scope, repeat(kind), range(self.size(kind))) if scoped else repeat(0)
        return list(zip(*columns, scopes, strict=False))

    def files(self, without: Collection[int] = ()) -> list[str]:
        """Those that the records were read from, but for those in these scopes."""
        runs = self.records[self.main].runs() if self.main in self.records else ()
        kept = (origin for row, origin in runs if self.scope(self.main, row) not in without)
        return list(dict.fromkeys(origin.file for origin in kept))

    def scope(self, kind: str, row: int) -> int:
        return self.scopes[self.first(kind, row)[1]] if self.scopes else 0

    def _group(self, group: str) -> tuple[list[int], list[list[int]]]:
        """A record whose first key is blank is in no group."""
        if group not in self._groups:
            declared = self.kinds[group]
            numbers: dict[tuple[Any, ...], int] = {}
            owners = [
                NOWHERE if key[0] is None else numbers.setdefault(key, len(numbers))
                for key in self._keys(declared.group or "", declared.key)
            ]
            members: list[list[int]] = [[] for _ in numbers]
            for row, owner in enumerate(owners):
                if owner != NOWHERE:
                    members[owner].append(row)
            self._groups[group] = owners, members
        return self._groups[group]
