"""The inputs of one run, and the rules and tables that go with them.

An argument wins over a file's own `rules:` and `tables:`, and those over the project's defaults.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

from capcode.api.project import read_project
from capcode.errors import CapcodeError, Location, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.tables import Tables
from capcode.files.reading import TREE_SUFFIXES, Log
from capcode.inputs.records import Records
from capcode.inputs.submissions import Source, files_in, open_source, read_records
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Kind
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules

if TYPE_CHECKING:
    from concurrent.futures import Executor

PathLike = str | os.PathLike[str]
Progress = Callable[[str, int, int | None], None]


def as_list(value: Any) -> list[Any]:
    """One input or several. A list of records is one."""
    if not isinstance(value, list | tuple):
        return [] if value is None else [value]
    records = all(isinstance(item, Mapping) and "units" not in item for item in value)
    return [value] if value and records else list(value)


class Job:
    def __init__(self, inputs: Any, tables: Any = None, config: PathLike | None = None) -> None:
        self.log = Log()
        self.sources: list[Source] = []
        settings = Log()
        self.project = read_project(None if config is None else Path(config), settings)
        named = [Path(item) for item in as_list(tables) if isinstance(item, str | os.PathLike)]
        self._not_inputs = {path.resolve() for path in named}
        self._not_inputs |= {(self.project.folder / t).resolve() for t in self.project.tables or ()}
        self._seen: set[Path] = set()
        for item in as_list(inputs):
            self._open(item)
        self.log.inputs += settings.inputs
        self.method = next((source.method for source in self.sources if source.method), None)
        if self.method and len(self.sources) > 1:
            study = next(source for source in self.sources if source.method)
            cause = "this is a study, and cannot be run together with other files"
            raise CapcodeError(cause, "Name it alone.", study.locate("method"))

    def rules(self, spec: str | None, as_of: date | str | None = None) -> RuleSet:
        day: Any = as_of and Field(type="date").require("--as-of", str(as_of), None)
        if spec is not None:
            return load_rules(spec, day)
        if said := self._agreed("rules"):
            source, own = said
            try:
                return load_rules(own, day, source.folder)
            except CapcodeError as error:
                raise error.at(source.locate("rules")) from None
        if self.method:
            return load_rules(default_pack(self.method, self.sources[0].locate("method")), day)
        return load_rules(self.project.rules or default_pack(), day, self.project.folder)

    def tables(self, pack: Pack, named: Any) -> Tables:
        if (method := pack.methods.get(self.method or "")) and method.records:
            if as_list(named):
                raise CapcodeError("a study makes tables and takes none", "Leave out the tables.")
            return Tables(pack)
        if items := as_list(named):
            return Tables.load(pack, items, self.log)
        if said := self._agreed("tables"):
            source, own = said
            try:
                return Tables.load(pack, own, self.log, source.folder)
            except CapcodeError as error:
                raise error.at(source.locate("tables")) from None
        defaults = self.project.tables if pack.entry.table_keys else None
        return Tables.load(pack, defaults or [], self.log, self.project.folder)

    def kinds(self, *sides: RuleSet) -> dict[str, Kind]:
        """The kinds of record, with every field that either side declares."""
        for side in sides:
            if self.method and self.method not in side.pack.methods:
                cause = f"pack {side.pack.id} has no method {self.method}"
                remedy = suggest(self.method, side.pack.methods)
                raise CapcodeError(cause, remedy, self.sources[0].locate("method"))
        shapes = [
            [(n, s.declared[n].group, s.declared[n].key) for n in s.subject(self.method)]
            for s in sides
        ]
        if shapes[0] != shapes[-1]:
            cause = f"{sides[0].id} and {sides[-1].id} describe different kinds of record"
            raise CapcodeError(cause, "Compare versions and modifications of one pack.")
        pairs = {
            name: (sides[0].declared[name], sides[-1].declared[name]) for name, *_ in shapes[0]
        }
        return {
            name: new.model_copy(update={"fields": old.fields | new.fields})
            for name, (old, new) in pairs.items()
        }

    def case(
        self,
        *sides: RuleSet,
        separately: bool = False,
        executor: "Executor | None" = None,
        progress: Progress | None = None,
    ) -> Case:
        if not self.sources:
            raise CapcodeError("there is nothing to check", "Name a file or a folder.")
        kinds = self.kinds(*sides)
        if self.method:  # only studies need numpy
            from capcode.studies.files import Workers
            from capcode.studies.loading import load_study

            return load_study(self.sources[0], sides[-1].pack, kinds, Workers(executor, progress))
        name, kind = next(iter(kinds.items()))
        records, scopes = Records(kind.fields), list[int]()
        for number, source in enumerate(self.sources):
            read_records(source, records, kind.nested)
            scopes += [number] * (records.size - len(scopes))
        return Case(kinds, {name: records}, self.log, scopes=scopes if separately else None)

    def _open(self, item: Any) -> None:
        if not isinstance(item, str | os.PathLike):
            self.sources.append(open_source(item, self.log))
        elif not os.path.isdir(item):
            self._open_file(Path(item))
        else:
            found, start = files_in(Path(item)), len(self.sources)
            # YAML and JSON first: a file that they name as tables is not a submission.
            for path in sorted(found, key=lambda path: path.suffix.lower() not in TREE_SUFFIXES):
                if path.resolve() not in self._not_inputs:
                    self._open_file(path)
            self.sources[start:] = sorted(self.sources[start:], key=lambda source: source.name)

    def _open_file(self, path: Path) -> None:
        source = open_source(path, self.log)
        if path.resolve() not in self._seen:
            self._seen.add(path.resolve())
            self.sources.append(source)
            tables = None if source.method else source.heading().tables
            self._not_inputs |= {
                (source.folder / name).resolve() for name in tables or () if "\0" not in name
            }

    def _agreed(self, key: str) -> tuple[Source, Any] | None:
        """What the files say under `key`. One report has one rule set, so they must agree."""
        said = [(s, value) for s in self.sources if (value := getattr(s.heading(), key))]
        for source, value in said[1:]:
            if _meaning(source, value) != _meaning(*said[0]):
                cause = f"this file's {key} are not those of {said[0][0].name}"
                remedy = f"Check the files one at a time, or choose for all with --{key}."
                raise CapcodeError(cause, remedy, source.locate(key))
        if said and len(said) < len(self.sources):
            message = f"the {key} named here apply to the files that name none"
            self.log.note(message, Location(said[0][0].name))
        return said[0] if said else None


def _meaning(source: Source, value: str | Sequence[str]) -> list[str]:
    """The same path means different files in different folders."""
    parts = value.split("+") if isinstance(value, str) else value
    paths = [(part, source.folder / part) for part in parts]
    return [os.path.realpath(path) if os.path.exists(path) else part for part, path in paths]
