"""A submission in any of its forms: YAML, JSON, CSV, a workbook, a dict or a DataFrame."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capcode.errors import CapcodeError, Location, some
from capcode.files.cells import filled, fold
from capcode.files.models import Model, Texts, Version, validate
from capcode.files.reading import SHEET_SUFFIXES, TREE_SUFFIXES, Log, read_file
from capcode.files.sheets import Sheet, frame_sheet, open_sheets
from capcode.files.trees import Map, line_of, read_tree
from capcode.inputs.blocks import Tabular, peek
from capcode.inputs.headers import Vocabulary
from capcode.inputs.records import Records
from capcode.rulebook.fields import Field

LIST_KEY = "units"


class Heading(Model):
    """What a YAML or JSON file may say beside its records."""

    format: Version = 1
    rules: str | None = None
    tables: Texts | None = None


@dataclass
class Source:
    """An input that has been opened, before any rules have said what its fields are."""

    name: str
    folder: Path
    log: Log
    tree: Any = None
    sheets: Sequence[Sheet] = ()

    @property
    def method(self) -> str | None:
        """Only a study has one."""
        return str(self.tree["method"]) if self.tree and "method" in self.tree else None

    def heading(self) -> Heading:
        tree = self.tree or {}
        said = Map((key, tree[key]) for key in Heading.model_fields if key in tree)
        said.line, said.lines = 1, {key: line_of(tree, (key,)) or 1 for key in said}
        return validate(Heading, said, self.name)

    def locate(self, *path: str | int) -> Location:
        return Location(self.name, line_of(self.tree, path))


def open_source(item: Any, log: Log) -> Source:
    if isinstance(item, str | os.PathLike):
        path = Path(item)
        file = read_file(path, log)
        if path.suffix.lower() not in TREE_SUFFIXES:
            return Source(file.name, path.parent, log, sheets=open_sheets(file))
        source = Source(file.name, path.parent, log, read_tree(file))
    elif hasattr(item, "iloc") and hasattr(item, "columns"):
        return Source("<DataFrame>", Path(), log, sheets=[frame_sheet(item, "<DataFrame>", log)])
    else:
        log.record("<data>", repr(item).encode())
        source = Source("<data>", Path(), log, item)
    if isinstance(source.tree, list | tuple):
        source.tree = {LIST_KEY: source.tree}
    if not isinstance(source.tree, Mapping):
        remedy = f"List the records under `{LIST_KEY}:`; `capcode template` writes an example."
        raise CapcodeError("this is not a submission or a study", remedy, Location(source.name))
    return source


def files_in(folder: Path) -> list[Path]:
    """The files under a folder that could be submissions. Excel's lock files are not."""
    suffixes = {*TREE_SUFFIXES, *SHEET_SUFFIXES} - {".txt"}
    found = [
        path
        for path in sorted(folder.rglob("*"))
        if path.suffix.lower() in suffixes
        and not path.name.endswith(".schema.json")
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    ]
    if not found:
        cause = "the folder holds no YAML, JSON, CSV or XLSX file"
        raise CapcodeError(cause, "Check the path.", Location(folder.as_posix()))
    return found


def read_records(
    source: Source, records: Records, nested: str | None = None, *, report_unknown: bool = True
) -> None:
    """Add the source's records. `nested` names a list in which a record may hold its parts."""
    before = records.size
    if source.tree is None:
        for table in _data_sheets(source, records.fields):
            records.read_sheet(table, report_unknown=report_unknown)
    else:
        vocabulary = Vocabulary(dict.fromkeys([LIST_KEY, *Heading.model_fields], Field()))
        for key in source.tree:
            if key not in vocabulary.fields and not str(key).startswith(("$", "x-")):
                source.log.warn(vocabulary.unknown(str(key), "key"), source.locate(key))
        records.read_maps(entries(source, LIST_KEY, nested), source.name, source.log)
    if records.size == before:
        cause, remedy = "there are no records", "Add a row for each unit under the header."
        raise CapcodeError(cause, remedy, Location(source.name))


def entries(source: Source, key: str, nested: str | None = None) -> list[Mapping[Any, Any]]:
    """The maps listed under `key`, with one for each nested part."""
    listed = _maps(source, source.tree.get(key), key, source.locate(key))
    found = []
    for entry in listed:
        if nested is None or nested not in entry:
            found.append(entry)
            continue
        location = Location(source.name, line_of(entry, (nested,)))
        for part in _maps(source, entry[nested], nested, location):
            merged = Map({name: entry[name] for name in entry if name != nested} | dict(part))
            merged.line = getattr(part, "line", len(found) + 1)
            lines = getattr(entry, "lines", {}) | getattr(part, "lines", {})
            merged.lines = {name: lines.get(name, merged.line) for name in merged}
            found.append(merged)
    return found


def _maps(source: Source, listed: Any, key: object, location: Location) -> list[Any]:
    remedy = f"Under `{key}:`, start each record with a dash and give it `name: value` lines."
    if not isinstance(listed, list | tuple) or not listed:
        raise CapcodeError(f"there are no records under `{key}:`", remedy, location)
    for index, entry in enumerate(listed):
        if not isinstance(entry, Mapping):
            place = Location(source.name, line_of(listed, (index,)))
            raise CapcodeError(f"entry {index + 1} of {key} is not a record", remedy, place)
    return list(listed)


def _data_sheets(source: Source, fields: Mapping[str, Field]) -> list[Tabular]:
    tables = [t for t in Tabular.find(source.sheets, Vocabulary(fields)) if _holds(t, fields)]
    if not tables:
        remedy = (
            f"Name the columns in a row above the data: {some(fields, 4)}. "
            "If the file is for another market, name its pack with --rules."
        )
        raise CapcodeError("no header row was found", remedy, Location(source.name, 1))
    for sheet in source.sheets:
        unused = all(table.sheet is not sheet for table in tables)
        if unused and fold(sheet.name) != "guide" and any(map(filled, peek(sheet).cells)):
            source.log.note("this sheet has no header row, and was not read", sheet.locate())
    return tables


def _holds(table: Tabular, fields: Collection[str]) -> bool:
    """A cover sheet may name one field; a table of records names more, or nothing else."""
    labels = filled(table.header.labels)
    return len(table.header.fields) >= min(2, len(fields)) or (
        len(labels) == 1 and table.sheet.name is None
    )
