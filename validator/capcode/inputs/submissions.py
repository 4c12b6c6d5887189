"""The records of a source, whatever its form."""

from collections.abc import Callable, Collection, Sequence

from capcode.errors import CapcodeError, Location, some
from capcode.inputs.account import Account
from capcode.inputs.records import Records
from capcode.inputs.sheet_records import SheetRecords
from capcode.inputs.sources import LIST_KEY, Source
from capcode.inputs.tree_records import read_list, settle_tree
from capcode.inputs.vocabulary import Vocabulary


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
    nested: str | None = None,
    *,
    is_table: Callable[[Source], bool] = lambda source: False,
    advice: str = "",
) -> None:
    """Add the source's records, and account for the rest of it."""
    before = records.size
    vocabulary = vocabulary or vocabulary_for(records, source.log)
    if source.tree is not None:
        settle_tree(source, [LIST_KEY], read_list(source, LIST_KEY, records, vocabulary, nested))
        return
    read = SheetRecords(source, {vocabulary: records})
    if not read.scan.has_header:
        fields = records.fields
        first = [name for name in fields if fields[name].required]
        others = [name for name in fields if name not in first and name in vocabulary.used]
        needs = (
            some(first, 8)
            + ", and others such as " * bool(first and others)
            + ", ".join(others[:4])
        )
        raise read.scan.refusal("no header row was found", needs, advice)
    if records.size == before:
        cause, remedy = "there are no records", "Add a row for each unit under the header."
        raise CapcodeError(cause, remedy, Location(source.name))
    read.settle(is_table)
