"""The records of a submission or study, and how they belong to one another."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from itertools import repeat
from typing import Any, Protocol, cast

from capcode.columns.bulk import samples
from capcode.errors import Location, Notice
from capcode.evaluation.tables import Tables
from capcode.inputs.accounting.account import Account
from capcode.inputs.records.references import Reference
from capcode.inputs.records.store import Records, Remark
from capcode.inputs.settings.decisions import Decision, Waiver
from capcode.language.values import Gap, Value, display
from capcode.rulebook.models import Kind

NOWHERE = -1
Key = tuple[Any, ...]
Pins = Mapping[tuple[str, str], Mapping[int, Value]]
"""Figures to take as given, by kind, name and row."""


class Engine(Protocol):
    """The numeric model behind a study."""

    @property
    def notices(self) -> Sequence[Notice]:
        """What the model has had to say about its own work so far."""

    def function(self, name: str) -> Callable[..., Any]: ...

    def catch_up(self) -> bool:
        """Work out, all at once, what formulas asked for and did not get. False if nothing."""


@dataclass(eq=False)
class Case:
    kinds: Mapping[str, Kind]
    records: Mapping[str, Records]
    """A kind that is left out has none."""
    log: Account = field(default_factory=Account)
    method: str | None = None
    engine: Engine | None = None
    tables: Tables | None = None
    """Tables that a study brings with it."""
    scopes: Mapping[str, Sequence[int]] | None = None
    """The scope of each submitted row. Rows in different scopes never share a group or a link."""
    references: Mapping[str, Reference] = field(default_factory=dict)
    remarks: dict[tuple[str, int], list[Remark]] = field(default_factory=dict)
    """The faults between the senders of a round, by kind and row."""
    decisions: dict[tuple[str, int], list[Decision]] = field(default_factory=dict)
    """The operator's decisions that stand, by kind and row."""
    waivers: Sequence[Waiver] = ()
    day: date | None = None
    """The day by which acceptances expire."""
    held: Mapping[tuple[str, int], Collection[str]] = field(default_factory=dict)
    """The fields whose values are the operator's own, by kind and row."""
    pins: Pins = field(default_factory=dict)
    counted_as: Mapping[tuple[str, int], Collection[str]] = field(default_factory=dict)
    """For each withdrawn or rejected record, the fields and figures that its stage has set."""
    _owners: dict[tuple[str, str], list[int]] = field(default_factory=dict, init=False)
    _members: dict[tuple[str, str], list[list[int]]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        self.records = {
            name: self._records_of(name) or Records(kind.fields)
            for name, kind in self.kinds.items()
            if not kind.group
        }

    def consulting(self, references: Mapping[str, Reference]) -> "Case":
        return self if references == self.references else replace(self, references=references)

    @property
    def main(self) -> str:
        return next(iter(self.kinds))

    def root(self, kind: str) -> str:
        group = self.kinds[kind].group
        return self.root(group) if group else kind

    def is_reference(self, kind: str) -> bool:
        return self.kinds[self.root(kind)].reference

    def reported(self) -> list[str]:
        shown = (name for name, kind in self.kinds.items() if not kind.hidden)
        found = [name for name in shown if not self.is_reference(name) and self.size(name)]
        return found or [self.main]  # every record of a round may have been withdrawn

    def size(self, kind: str) -> int:
        return len(self.members(kind)) if self.kinds[kind].group else self.records[kind].size

    def field(self, kind: str, name: str) -> Sequence[Value]:
        if (member_kind := self.kinds[kind].group) is None:
            return self.records[kind].columns[name]
        column = self.field(member_kind, name)
        return [column[rows[0]] for rows in self.members(kind)]

    def members(self, parent: str, kind: str | None = None) -> list[list[int]]:
        """List the rows of `kind` that belong to each record, which by default are a
        group's members.
        """
        kind = kind or self.kinds[parent].group or ""
        if (parent, kind) not in self._members:
            owners = self.owners(kind, parent)
            grouped = self.kinds[parent].group == kind
            size = max(owners, default=NOWHERE) + 1 if grouped else self.size(parent)
            members: list[list[int]] = [[] for _ in range(size)]
            for row, owner in enumerate(owners):
                if owner != NOWHERE:
                    members[owner].append(row)
            self._members[parent, kind] = members
        return self._members[parent, kind]

    def rows_within(self, kind: str, row: int) -> list[int]:
        """Return the rows, as they were read, of a group's members or of the record itself."""
        rows = [row]
        while (member_kind := self.kinds[kind].group) is not None:
            rows = [member for each in rows for member in self.members(kind)[each]]
            kind = member_kind
        return rows

    def owners(self, kind: str, parent: str) -> Sequence[int]:
        """Return the row of the `parent` that each record belongs to, or NOWHERE."""
        if (kind, parent) not in self._owners:
            self._owners[kind, parent] = self._find_owners(kind, parent)
        return self._owners[kind, parent]

    def sharing(self, kind: str, name: str, row: int) -> Sequence[int]:
        """The rows that have one value for a field with this one."""
        group = self.kinds[kind].fields[name].shared_by
        owner = self.owners(kind, group)[row] if group else NOWHERE
        return [row] if owner == NOWHERE else self.members(group or "")[owner]

    def share_values(self) -> "Case":
        """Fill the blanks of shared fields from the rows that state them, where those agree."""
        for records in self.records.values():
            for name, declared in records.fields.items():
                if declared.shared_by:
                    self._share(records, name, declared.shared_by)
        return self

    def _share(self, records: Records, name: str, group: str) -> None:
        column = records.columns[name]
        types = set(map(type, samples(column)))
        if Gap not in types or len(types) == 1:
            return
        for rows in self.members(group):
            stated = [row for row in rows if type(column[row]) is not Gap]
            if len(stated) == len(rows) or len({column[row] for row in stated}) != 1:
                continue
            for row in rows:
                value = column[row]
                if type(value) is Gap and value.absent:
                    column[row] = column[stated[0]]
                    records.lent[row, name] = stated[0]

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
        if not parts:  # a row of a register of CMUs has no component, and goes by its CMU
            required = (
                n for n, f in self.records[read].fields.items() if f.required and f.type == "text"
            )
            parts = [
                v for n in required if isinstance(v := self.records[read].columns[n][first], str)
            ]
        return "/".join(parts) or f"(line {self.locate(kind, row).line})"

    def ids(self, kind: str, rows: range) -> list[str]:
        """Return the IDs of these rows, in bulk where each record goes by its first key alone."""
        declared = self.kinds[kind]
        if declared.key and not declared.group:
            first, *rest = (self.field(kind, name)[rows.start : rows.stop] for name in declared.key)
            if set(map(type, first)) == {str} and all(set(map(type, c)) == {Gap} for c in rest):
                return cast(list[str], first)
        return [self.id(kind, row) for row in rows]

    def files(self, without: Collection[int] = ()) -> list[str]:
        """List the files that the submitted records were read from, leaving out these scopes."""
        found = (
            origin.file
            for kind, records in self.records.items()
            for row, origin in records.runs()
            if not self.is_reference(kind) and self.scope(kind, row) not in without
        )
        return list(dict.fromkeys(found))

    def scope(self, kind: str, row: int) -> int:
        kind, row = self.first(kind, row)
        return self.scopes[kind][row] if self.scopes and kind in self.scopes else 0

    def keys(self, kind: str, names: Sequence[str], *, scoped: bool = True) -> list[Key]:
        """A blank is None, and the last part is the scope."""
        columns = [[None if type(v) is Gap else v for v in self.field(kind, n)] for n in names]
        scopes: Iterable[int] = repeat(0)
        if scoped and self.scopes is not None:
            scopes = self.scopes.get(kind) or map(self.scope, repeat(kind), range(self.size(kind)))
        return list(zip(*columns, scopes, strict=False))

    def _records_of(self, kind: str) -> Records | None:
        if self.kinds[kind].reference:
            return self.references[kind].records if kind in self.references else None
        return self.records.get(kind)

    def _find_owners(self, kind: str, parent: str) -> list[int]:
        """A record whose first key is blank belongs to nothing."""
        declared = self.kinds[parent]
        if declared.single:
            return [0] * self.size(kind)
        if not set(map(type, self.field(kind, declared.key[0]))) - {Gap}:
            return [NOWHERE] * self.size(kind)
        scoped = not (self.is_reference(kind) or self.is_reference(parent))
        keys = self.keys(kind, declared.key, scoped=scoped)
        rows: dict[Key, int] = {}
        if declared.group == kind:
            return [NOWHERE if k[0] is None else rows.setdefault(k, len(rows)) for k in keys]
        for row, key in enumerate(self.keys(parent, declared.key, scoped=scoped)):
            rows.setdefault(key, row)
        return [NOWHERE if key[0] is None else rows.get(key, NOWHERE) for key in keys]
