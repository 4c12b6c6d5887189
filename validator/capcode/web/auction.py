"""An auction's rules and tables, with which a page opens."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from capcode.api.request import Request
from capcode.api.running.job import open_job
from capcode.api.running.loop import run_without_files
from capcode.errors import CapcodeError, Location
from capcode.files.models import Model
from capcode.files.reading import BUNDLED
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


def auction_files(spec: str | None, tables: Sequence[str], title: str = "") -> dict[str, bytes]:
    """Gather the files that the rules and tables need, by their names among the uploads.

    Only what the rules name is taken, so nothing that merely stands beside them is published.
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
            path, name = Path(name), f"{AUCTION}/{Path(name).name}"
            if name in files or name == _FILE:
                raise CapcodeError("two files have this name", "Rename one.", Location(str(path)))
            files[name] = path.read_bytes()
        names.append(name)
    chosen = Rules(
        version=rules.version,
        modifications=[_take_modification(rules, name, files) for name in rules.modifications],
        parameters=dict(rules.settings),
    )
    choices = Choices(pack=_take_pack(rules.pack, files), rules=chosen, tables=names)
    auction = Auction(title=title or rules.pack.entry.title, choices=choices)
    return files | {_FILE: auction.model_dump_json().encode()}


def _take_pack(pack: Pack, files: dict[str, bytes]) -> str:
    if pack.folder.parent == BUNDLED:
        return pack.id
    paths = [source.path for source in pack.sources if source.path]
    paths += (pack.path(table.file) for table in pack.entry.tables.values())
    declared = [pack.kinds, *(version.records for version in pack.entry.versions.values())]
    paths += (pack.path(kind.file) for kinds in declared for kind in kinds.values() if kind.file)
    for name in pack.modification_names():
        with suppress(CapcodeError):  # a broken one is only left out
            paths += _files_of(pack, name)
    for path in paths:
        inside = Path(os.path.relpath(path, pack.folder)).as_posix()
        files[f"{AUCTION}/pack/{inside}"] = path.read_bytes()
    return f"./{AUCTION}/pack"


def _take_modification(rules: RuleSet, name: str, files: dict[str, bytes]) -> str:
    path = rules.modifications[name].source.path
    assert path is not None
    if path.resolve().parent == (rules.pack.folder / "modifications").resolve():
        return path.stem
    for each in _files_of(rules.pack, str(path)):
        inside = Path(os.path.relpath(each, path.parent)).as_posix()
        files[f"{AUCTION}/{name}/{inside}"] = each.read_bytes()
    return f"./{AUCTION}/{name}/{path.name}"


def _files_of(pack: Pack, name: str) -> list[Path]:
    """List a modification's own file, and the data that it ships."""
    modification = pack.modification(name)
    shipped = (kind.file for kind in modification.entry.records.values() if kind.file)
    paths = [folder / file for file in shipped for folder in modification.folders]
    top = modification.folders[0].resolve()
    found = (path for path in paths if path.is_file() and path.resolve().is_relative_to(top))
    return [*filter(None, [modification.source.path]), *found]
