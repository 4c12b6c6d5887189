"""Reference data: records that the rules consult, and that get no verdict themselves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from capcode.errors import CapcodeError
from capcode.files.cells import fold
from capcode.files.reading import TREE_SUFFIXES, File
from capcode.files.trees import read_tree
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.store import Records
from capcode.inputs.records.submissions import read_records, vocabulary_for
from capcode.language.values import Gap, Known
from capcode.rulebook.models import LIST_KEY, Kind
from capcode.rulebook.packs import Shipped

Key = tuple[Known | None, ...]


@dataclass(frozen=True, eq=False)
class Reference:
    kind: str
    name: str
    """The names of the files that the data were read from."""
    status: str
    """`supplied` by whoever runs the check, or `shipped` with the rules."""
    records: Records
    key: Sequence[str]

    @cached_property
    def content(self) -> dict[Key, dict[str, Known]]:
        rows = map(self.records.row, range(self.records.size))
        return {tuple(map(row.get, self.key)): row for row in rows}

    def to_dict(self) -> dict[str, str]:
        return {"kind": self.kind, "name": self.name, "status": self.status}


def read_reference(name: str, kind: Kind, sources: Sequence[Source], status: str) -> Reference:
    """Read reference data.

    One bad value or repeated key spoils them all, since any record might have needed that row.
    """
    records = Records(kind.fields)
    for source in sources:
        vocabulary = vocabulary_for(records, source.log, kind.key[:1], published=True)
        vocabulary.extras = set(map(fold, kind.extras))
        vocabulary.needed = [[kind.key[0]]]
        read_records(source, records, vocabulary, [name, f"{name}s", LIST_KEY], or_none=True)
    try:
        records.insist()
        for row, value in enumerate(records.columns[kind.key[0]]):
            if type(value) is Gap:
                raise CapcodeError(value.reason, "Fill it in.", records.locate(row, kind.key[0]))
        records.unique(*kind.key)
    except CapcodeError as error:
        raise sources[0].log.with_unread_columns(error) from None
    return Reference(name, ", ".join(source.name for source in sources), status, records, kind.key)


_READ: dict[tuple[str, str, str, int], tuple[Kind, Reference]] = {}


def shipped_reference(name: str, kind: Kind, shipped: Shipped) -> Reference:
    """Read once, however many evaluations use it."""
    key = (name, shipped.source.file, shipped.source.sha256, id(kind))
    if key not in _READ:
        account = Account()
        file = File(shipped.source.file, shipped.data, account)
        source = Source.of_sheets(file, Path(), account)
        if file.name.lower().endswith(TREE_SUFFIXES):
            tree = read_tree(file)
            source.tree = tree if isinstance(tree, dict) else {LIST_KEY: tree}
        found = read_reference(name, kind, [source], "shipped")
        account.insist_on_everything()
        if len(_READ) > 64:
            _READ.clear()
        _READ[key] = kind, found  # holding the kind keeps its id from being used again
    return _READ[key][1]
