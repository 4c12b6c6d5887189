"""An auction's rules and tables, with which a page opens."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from capcode.api.request import Request
from capcode.api.running.job import open_job
from capcode.api.running.loop import run_without_files
from capcode.errors import CapcodeError, Location
from capcode.files.contents import form_of
from capcode.files.models import Model
from capcode.files.reading import BUNDLED, File, Log
from capcode.files.this_run import read_once
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import open_source
from capcode.inputs.tables.factors import LONG_FORM, read_entries
from capcode.language.values import exact_text
from capcode.reports.formats import csv
from capcode.rulebook.packs import Pack
from capcode.rulebook.ruleset import RuleSet
from capcode.web.choices import Choices, Rules
from capcode.web.uploads import AUCTION

_FILE = f"{AUCTION}/auction.json"


class Auction(Model):
    title: str = ""
    choices: Choices = Choices()

    @classmethod
    def read(cls, uploads: Path) -> "Auction":
        path = uploads / _FILE
        return cls.model_validate_json(path.read_bytes()) if path.exists() else cls()

    @classmethod
    def among(cls, files: Mapping[str, bytes]) -> "Auction":
        return cls.model_validate_json(files[_FILE]) if files else cls()

    @property
    def is_set(self) -> bool:
        return bool(self.choices.pack)

    def is_kept_by(self, choices: Choices) -> bool:
        own = self.choices
        return not self.is_set or (own.spec, own.tables) == (choices.spec, choices.tables)


def auction_files(
    spec: str | None, tables: Sequence[str], title: str = "", *, public: bool = False
) -> dict[str, bytes]:
    """Gather the files that the rules and tables need, by their names among the uploads.

    A `public` page gets only the modifications and tables that are named, and of each table only
    the factors that were read.
    """
    if not (spec or tables or title):
        return {}
    request = Request.of(None, spec, list(tables))
    job = open_job(request)
    [side] = run_without_files(job, request)
    if blocking := job.account.close().blocking:
        raise CapcodeError(blocking[0].reason, blocking[0].remedy, blocking[0].location)
    if side.tables.studies:
        remedy = "Write its table with `capcode derate`, and name that."
        raise CapcodeError("a page cannot open with a study as its tables", remedy)
    rules, files = side.rules, dict[str, bytes]()
    names = []
    for name in tables:
        if name not in rules.pack.entry.tables:
            path = Path(name)
            name = f"{AUCTION}/{path.with_suffix('.csv').name if public else path.name}"
            if name in files or name == _FILE:
                raise CapcodeError("two files have this name", "Rename one.", Location(str(path)))
            files[name] = _factors_of(path, rules.pack) if public else read_once(path)
        names.append(name)
    chosen = Rules(
        version=rules.version,
        modifications=[_take_modification(rules, name, files) for name in rules.modifications],
        parameters=dict(rules.settings),
    )
    pack = _take_pack(rules, tables if public else None, files)
    choices = Choices(pack=pack, rules=chosen, tables=names)
    if public and (
        books := [n for n, data in files.items() if form_of(File(n, data, Log())) != "other"]
    ):
        cause = f"{books[0].rpartition('/')[2]} would be published whole, with all that it hides"
        raise CapcodeError(cause, "Save the data that the rules ship as CSV.")
    auction = Auction(title=title or rules.pack.entry.title, choices=choices)
    return files | {_FILE: auction.model_dump_json().encode()}


def _factors_of(path: Path, pack: Pack) -> bytes:
    """Write the factors that a table holds, and nothing else of it, in the long form."""
    keys = pack.entry.table_keys
    entries = read_entries(open_source(path, Account()), keys, pack.entry.table_extras)
    values = ([*entry.key, entry.size, entry.hours, entry.factor] for entry in entries)
    rows = (["" if value is None else exact_text(value) for value in row] for row in values)
    return "".join(csv.lines(iter([[*keys, *LONG_FORM], *rows]))).encode()


def _take_pack(rules: RuleSet, only_tables: Sequence[str] | None, files: dict[str, bytes]) -> str:
    """Take a whole pack or, given the tables that are named, only what the rules and they need."""
    pack = rules.pack
    if pack.folder.parent == BUNDLED:
        return pack.id
    paths = [source.path for source in pack.sources if source.path]
    declared = [pack.kinds, *(version.records for version in pack.entry.versions.values())]
    paths += (pack.path(kind.file) for kinds in declared for kind in kinds.values() if kind.file)
    for name in pack.modification_names():
        if only_tables is None or name in rules.modifications:
            with suppress(CapcodeError):  # a broken one is only left out
                paths += _files_of(pack, name)
    contents = {path: read_once(path) for path in paths}
    for name, table in pack.entry.tables.items():
        path = pack.path(table.file)
        if only_tables is None or (name in only_tables and path.suffix.lower() != ".csv"):
            contents[path] = read_once(path)
        elif name in only_tables:
            contents[path] = _factors_of(path, pack)
    for path, data in contents.items():
        files[f"{AUCTION}/pack/{Path(os.path.relpath(path, pack.folder)).as_posix()}"] = data
    return f"./{AUCTION}/pack"


def _take_modification(rules: RuleSet, name: str, files: dict[str, bytes]) -> str:
    path = rules.modifications[name].source.path
    assert path is not None
    if path.resolve().parent == (rules.pack.folder / "modifications").resolve():
        return path.stem
    for each in _files_of(rules.pack, str(path)):
        inside = Path(os.path.relpath(each, path.parent)).as_posix()
        files[f"{AUCTION}/{name}/{inside}"] = read_once(each)
    return f"./{AUCTION}/{name}/{path.name}"


def _files_of(pack: Pack, name: str) -> list[Path]:
    """List a modification's own file, and the data that it ships."""
    modification = pack.modification(name)
    shipped = (kind.file for kind in modification.entry.records.values() if kind.file)
    paths = [folder / file for file in shipped for folder in modification.folders]
    top = modification.folders[0].resolve()
    found = (path for path in paths if path.is_file() and path.resolve().is_relative_to(top))
    return [*filter(None, [modification.source.path]), *found]
