"""The records of a source, whatever its form."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from capcode.errors import CapcodeError, Location, some
from capcode.files.cells import fold
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.inputs.records.from_sheets import SheetRecords
from capcode.inputs.records.from_trees import Listed, read_tree_records
from capcode.inputs.records.keys import mark_keys
from capcode.inputs.records.store import Records
from capcode.rulebook.fields import Field
from capcode.rulebook.models import LIST_KEY, Kind, list_key

IsTable = Callable[[Source], bool]


def vocabulary_for(
    records: Records,
    account: Account,
    ids: Sequence[str] = (),
    used: Collection[str] | None = None,
    grouping: Collection[str] = (),
    *,
    published: bool = False,
) -> Vocabulary:
    """A header of records names one of them, or gives some figure of one."""
    fields = records.fields
    named = [*ids, *(name for name, f in fields.items() if f.required and f.type == "text")]
    numbers = [name for name, field in fields.items() if field.type == "number"]
    return account.vocabulary(
        fields,
        ids=list(dict.fromkeys(named)),
        needed=[[*named, *numbers] or fields],
        used=fields if used is None else used,
        grouping=grouping,
        published=published,
    )


def read_records(
    source: Source,
    records: Records,
    vocabulary: Vocabulary | None = None,
    keys: Sequence[str] = (LIST_KEY,),
    *,
    or_none: bool = False,
) -> None:
    """Add the source's records, all of one kind, and account for the rest of it."""
    listed = Listed(keys, records, vocabulary or vocabulary_for(records, source.log))
    if source.tree is not None:
        read_tree_records(source, [listed], or_none=or_none)
    else:
        _read_sheets(source, [listed], or_none=or_none).settle()


def read_settings(source: Source, fields: Mapping[str, Field], key: str) -> Records:
    """Read an operator's list, whose first field names a row. A bad value is an error."""
    records = Records(fields)
    vocabulary = vocabulary_for(records, source.log, list(fields)[:1])
    read_records(source, records, vocabulary, [key, LIST_KEY], or_none=True)
    records.insist()
    return records


def _read_sheets(
    source: Source,
    wanted: Sequence[Listed],
    reference_records: Mapping[Vocabulary, Records] = {},
    advice: str = "",
    *,
    or_none: bool = False,
) -> SheetRecords:
    before = sum(listed.records.size for listed in wanted)
    read = SheetRecords(source, {w.vocabulary: w.records for w in wanted} | dict(reference_records))
    if not read.scan.has_header:
        needs = "; or ".join(_needs(listed.vocabulary) for listed in wanted)
        raise read.scan.refusal("no header row was found", needs, advice)
    found = sum(listed.records.size for listed in wanted) - before
    if not (found or or_none or any(records.size for records in reference_records.values())):
        cause, remedy = "there are no records", "Add a row for each unit under the header."
        raise CapcodeError(cause, remedy, Location(source.name))
    return read


def _needs(vocabulary: Vocabulary) -> str:
    fields = vocabulary.fields
    first = [name for name in fields if fields[name].required or name in vocabulary.ids]
    others = [name for name in fields if name not in first and name in vocabulary.used]
    examples = ", ".join(others[:4])
    if first and others:
        return f"{some(first, 8)}, and others such as {examples}"
    return some(first, 8) or examples


@dataclass
class Submission:
    """The submitted records of every kind, gathered from any number of sources."""

    kinds: Mapping[str, Kind]
    account: Account
    used: Mapping[str, Collection[str]]
    """The fields that the rules read, by kind."""
    is_table: IsTable
    advice: str = ""
    records: dict[str, Records] = field(default_factory=dict)
    scopes: dict[str, list[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._lists: dict[str, Listed] = {}
        for name, kind in self.kinds.items():
            if kind.submitted:
                self.records[name], self.scopes[name] = Records(kind.fields), []
                self._lists[name] = self._listed(name, kind)
        for name, listed in self._lists.items():
            for link in self.kinds[name].links:
                if (parent := self._lists.get(link)) and parent.nested not in listed.keys:
                    listed.parents.append((parent, self.kinds[link].key))
        # A header that fits reference data better than any submitted kind is not taken for one.
        submitted = {name for records in self.records.values() for name in records.fields}
        self._reference_vocabularies = {
            name: self.account.vocabulary(
                kind.fields, needed=[*([key] for key in kind.key), own], published=True
            )
            for name, kind in self.kinds.items()
            if kind.reference and (own := kind.fields.keys() - submitted)
        }

    @property
    def size(self) -> int:
        return sum(records.size for records in self.records.values())

    def read(self, source: Source, scope: int) -> None:
        """Either all of its records are added, or none and an error is raised."""
        for name, records in self.records.items():
            if self.scopes[name][-1:] != [scope]:
                records.counted_from = records.size
        try:
            self._read(source)
        except CapcodeError:
            for name, records in self.records.items():
                records.truncate(len(self.scopes[name]))
            raise
        for name, scopes in self.scopes.items():
            scopes += [scope] * (self.records[name].size - len(scopes))

    def finish(self, *, apart: bool) -> None:
        for name, records in self.records.items():
            mark_keys(records, name, self.kinds, self.scopes[name] if apart else None)

    def _listed(self, name: str, kind: Kind) -> Listed:
        main = not self._lists
        tied = (other for n, other in self.kinds.items() if other.group == name or n in kind.links)
        grouping = {key for other in tied for key in other.key}
        used = {*self.used[name], *grouping, *kind.key}
        vocabulary = vocabulary_for(self.records[name], self.account, kind.key[:1], used, grouping)
        vocabulary.extras = set(map(fold, kind.extras))
        own_key = list_key(name, kind, main=main)
        keys = dict.fromkeys([own_key, LIST_KEY] if main else [own_key])
        return Listed(list(keys), self.records[name], vocabulary, kind.nested)

    def _read(self, source: Source) -> None:
        lists, before = list(self._lists.values()), self.size
        references = [name for name, kind in self.kinds.items() if kind.reference]
        claimed: dict[str, Location] = {}
        if source.tree is not None:
            names = {key: name for name in references for key in (name, f"{name}s")}
            keys = [key for key in source.tree if key in names or (key == "with" and references)]
            keys = [key for key in keys if not lists[0].vocabulary.is_set_aside(key)]
            claimed = {names.get(key, "KIND"): source.locate(key) for key in keys}
            read_tree_records(source, lists, keys)
        else:
            caught = {v: Records(v.fields) for v in self._reference_vocabularies.values()}
            read = _read_sheets(source, lists, caught, self.advice)
            for splitter in read.scan.splitters:
                if splitter.blocks and splitter.sheet.name is not None:
                    self.account.take_sheet(splitter.sheet)
            read.settle(self.is_table, has_verdicts=True)
            claimed = {
                n: caught[v].locate(0)
                for n, v in self._reference_vocabularies.items()
                if caught[v].size
            }
        for name, location in claimed.items():
            error = CapcodeError(
                "this is reference data, which a submission cannot supply",
                f"Take it out. Whoever runs the check gives it with --with {name}=FILE.",
                location,
            )
            if self.size == before:
                raise error
            self.account.refuse_part("key" if source.tree else "rows", error)
