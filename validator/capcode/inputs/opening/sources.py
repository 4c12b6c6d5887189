"""An input in any of its forms: YAML, JSON, CSV, a workbook, a dict or a DataFrame."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from capcode.errors import CapcodeError, Location
from capcode.files.models import Model, Texts, Version, validate
from capcode.files.reading import TREE_SUFFIXES, File, read_file
from capcode.files.sheets import Sheet, frame_sheet, open_sheets
from capcode.files.this_run import let_go
from capcode.files.trees import Map, line_of, read_tree
from capcode.inputs.accounting.account import Account
from capcode.rulebook.models import LIST_KEY


class Heading(Model):
    """What a YAML or JSON file may say beside its records."""

    format: Version = 1
    rules: str | None = None
    tables: Texts | None = None


@dataclass(eq=False)
class Source:
    """An input that has been opened, before any rules have said what its fields are."""

    name: str
    folder: Path
    log: Account
    tree: Any = None
    sheets: Callable[[], Sequence[Sheet]] = tuple
    """Opens them afresh: their rows can be read only once."""
    path: Path | None = None
    scope: int | None = None
    """The scope that all the files of one sender share."""

    @classmethod
    def of_sheets(
        cls, file: File, folder: Path, log: Account, path: Path | None = None
    ) -> "Source":
        return cls(file.name, folder, log, sheets=lambda: open_sheets(file), path=path)

    @property
    def method(self) -> str | None:
        """The method that the source names, or None if it is not a study."""
        return str(self.tree["method"]) if self.tree and "method" in self.tree else None

    def close(self) -> None:
        """Let go of the file's bytes, which may be many. It then has no sheets."""
        self.sheets = tuple
        if self.path:
            let_go(self.path)

    def heading(self) -> Heading:
        tree = self.tree or {}
        said = Map((key, tree[key]) for key in Heading.model_fields if key in tree)
        said.line, said.lines = 1, {key: line_of(tree, (key,)) or 1 for key in said}
        return validate(Heading, said, self.name)

    def locate(self, *path: str | int) -> Location:
        return Location(self.name, line_of(self.tree, path))


def open_source(item: Any, log: Account) -> Source:
    """Open a source. The account holds it as owed until a reader answers for it."""
    source = _open(item, log)
    log.owe(source, Location(source.name))
    return source


def _open(item: Any, log: Account) -> Source:
    if isinstance(item, str | os.PathLike):
        path = Path(item)
        file = read_file(path, log)
        if path.suffix.lower() not in TREE_SUFFIXES:
            return Source.of_sheets(file, path.parent, log, path)
        source = Source(file.name, path.parent, log, read_tree(file), path=path)
    elif hasattr(item, "iloc") and hasattr(item, "columns"):
        name = "<DataFrame>"
        return Source(name, Path(), log, sheets=lambda: [frame_sheet(item, name, log)])
    else:
        log.record("<data>", repr(item).encode())
        source = Source("<data>", Path(), log, item)
    if isinstance(source.tree, list | tuple):
        source.tree = {LIST_KEY: source.tree}
    if not isinstance(source.tree, Mapping):
        remedy = f"List the records under `{LIST_KEY}:`; `capcode template` writes an example."
        raise CapcodeError("this is not a submission or a study", remedy, Location(source.name))
    return source
