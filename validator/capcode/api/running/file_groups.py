"""Files that share their rules and tables, and reading them as a case.

An argument wins over a file's own `rules:` and `tables:`, and those over the project's defaults.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING

from capcode.api.arguments import Progress, References, as_list
from capcode.comparison.changes import merged_kinds, read_differently
from capcode.errors import CapcodeError, Location, quoted, some, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.tables import Tables
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.opening.other_files import other_kind_of_file
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.references import read_reference
from capcode.inputs.records.submissions import Submission
from capcode.inputs.settings.project import Project
from capcode.inputs.tables.factors import is_table
from capcode.rulebook.models import Kind
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(eq=False)
class Part:
    log: Account
    project: Project
    sources: list[Source]
    give_up: Callable[[Source, CapcodeError], None]
    speakers: Mapping[str, Source] = field(default_factory=dict)
    """The file whose `rules:` hold for the part, and the one whose `tables:` do."""

    @property
    def method(self) -> str | None:
        return self.sources[0].method if self.sources else None

    def rules(self, spec: str | None, as_of: date | None = None) -> RuleSet:
        if spec is not None:
            return load_rules(spec, as_of)
        if source := self.speakers.get("rules"):
            try:
                return load_rules(source.heading().rules or "", as_of, source.folder)
            except CapcodeError as error:
                raise error.at(source.locate("rules")) from None
        if self.method:
            return load_rules(default_pack(self.method, self.sources[0].locate("method")), as_of)
        return load_rules(
            self.project.rules or default_pack(), as_of, self.project.folder, self.log.name_of
        )

    def tables(self, pack: Pack, named: object) -> Tables:
        if (method := pack.methods.get(self.method or "")) and method.records:
            if as_list(named):
                raise CapcodeError("a study makes tables and takes none", "Leave out the tables.")
            return Tables(pack)
        if items := as_list(named):
            return Tables.load(pack, items, self.log)
        if source := self.speakers.get("tables"):
            try:
                return Tables.load(pack, source.heading().tables or [], self.log, source.folder)
            except CapcodeError as error:
                raise error.at(source.locate("tables")) from None
        defaults = self.project.tables if pack.entry.table_keys else None
        return Tables.load(pack, defaults or [], self.log, self.project.folder)

    def supplied(self, tables: Tables, named: References | None, *sides: RuleSet) -> Tables:
        """The tables, with the reference data of the arguments, or else of the project."""
        kinds = {n: kind for side in sides for n, kind in side.declared.items() if kind.reference}
        for name in (name for name in named or {} if name not in kinds):
            cause = f"{sides[-1].id} has no reference data called {name}"
            raise CapcodeError(cause, suggest(name, kinds))
        folder = self.project.folder
        defaults = {n: [folder / f for f in files] for n, files in self.project.references.items()}
        found = {}
        for name, items in {**defaults, **(named or {})}.items():
            if name in kinds:
                listed = (
                    [items] if isinstance(items, list | tuple) and not items else as_list(items)
                )
                sources = [source for item in listed for source in sources_of(item, self.log)]
                if sources:
                    found[name] = read_reference(name, kinds[name], sources, "supplied")
            else:
                self.log.note(f"the project's reference data {name} are not used by {sides[-1].id}")
        return tables.with_references(found)

    def note_overridden(self, **arguments: object) -> None:
        for key, given in arguments.items():
            for source in self.sources if (names := as_list(given)) else ():
                own = as_list(getattr(source.heading(), key))
                if own and own != [name for name in names if isinstance(name, str)]:
                    reason = f"its own {key}, {quoted(some(own))}, gave way to those of the run"
                    self.log.set_aside("key", source.locate(key), reason, names=(key,))

    def kinds(self, *sides: RuleSet) -> dict[str, Kind]:
        """The kinds of record, with every field that either side declares."""
        for side in sides:
            if self.method and self.method not in side.pack.methods:
                cause = f"pack {side.pack.id} has no method {self.method}"
                remedy = suggest(self.method, side.pack.methods)
                raise CapcodeError(cause, remedy, self.sources[0].locate("method"))
        old, new = (
            {n: s.declared[n] for n in s.subject(self.method)} for s in (sides[0], sides[-1])
        )
        shapes = [
            {n: (k.group, k.key, k.reference) for n, k in kinds.items()} for kinds in (old, new)
        ]
        clash = any(shapes[0][name] != shapes[1][name] for name in old.keys() & new)
        if clash or next(iter(old)) != next(iter(new)):
            cause = f"{sides[0].id} and {sides[-1].id} describe different kinds of record"
            raise CapcodeError(cause, "Compare versions and modifications of one pack.")
        for name, keys in read_differently(old, new).items():
            said = f"the two sides declare {name} differently ({', '.join(keys)})"
            if {"type", "unit"}.intersection(keys):
                raise CapcodeError(said, "Check the files under each, or give it another name.")
            self.log.warn(f"{said}; it is read for both as {sides[-1].id} declares it")
        return merged_kinds(old, new)

    def case(
        self,
        *sides: RuleSet,
        separately: bool = False,
        executor: "Executor | None" = None,
        progress: Progress | None = None,
    ) -> Case | None:
        """None if no file of the part has records."""
        kinds = self.kinds(*sides)
        if self.method:  # only studies need numpy
            from capcode.studies.files import Workers
            from capcode.studies.loading import load_study

            return load_study(self.sources[0], sides[-1].pack, kinds, Workers(executor, progress))
        pack = sides[-1].pack.entry
        advice = f" These are the fields of pack {pack.id}; the file may be for other rules."
        used = {name: {f for side in sides for f in side.fields_read(name)} for name in kinds}

        def holds_table(source: Source) -> bool:
            return is_table(source, pack.table_keys, pack.table_extras)

        read = Submission(kinds, self.log, used, holds_table, advice)
        for number, source in enumerate(self.sources):
            try:
                read.read(source, number if source.scope is None else source.scope)
            except CapcodeError as error:
                self._pass_over(source, error, other_kind_of_file(source, holds_table))
        if not read.size:
            return None
        read.finish(apart=separately)
        return Case(
            kinds, read.records, self.log, scopes=read.scopes if separately else None
        ).share_values()

    def _pass_over(self, source: Source, error: CapcodeError, what: str | None) -> None:
        if what is None:
            self.give_up(source, error)
        else:
            self.log.answer_for(source)
            self.log.set_aside("file", Location(source.name), f"not a submission: it is {what}")
