"""The inputs of one run, sorted into parts that each have one set of rules and tables."""

import os
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from capcode.api.arguments import Columns, PathLike, References, Skips, as_day, as_list
from capcode.api.running.file_groups import Part
from capcode.errors import CapcodeError, Location, quoted
from capcode.evaluation.case import Case
from capcode.files.cells import loose_keys
from capcode.files.paths.round_folders import Places
from capcode.files.reading import SHEET_SUFFIXES, TREE_SUFFIXES
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.folders import files_found, files_of, is_pattern
from capcode.inputs.opening.sources import Source, open_source
from capcode.inputs.settings.project import Project, read_project
from capcode.rounds.intake import Intake
from capcode.rounds.plan import Plan, is_round
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import split_spec

_TRIED = (*SHEET_SUFFIXES, *TREE_SUFFIXES, ".txt")


def open_account(
    config: PathLike | None, columns: Columns | None, skip: Skips
) -> tuple[Account, Project]:
    account = Account()
    project = read_project(None if config is None else Path(config), account)
    account.choices.add(project.columns, project.skip, project.folder)
    account.choices.add(columns or {}, as_list(skip))
    return account, project


class Job:
    def __init__(
        self,
        inputs: object = None,
        config: PathLike | None = None,
        columns: Columns | None = None,
        skip: Skips = (),
        *,
        places: Places | None = None,
        pack: Path | None = None,
    ) -> None:
        """`places` and `pack` are for a round that is run from its archive."""
        self.log, self.project = open_account(config, columns, skip)
        self._settings, self.log.inputs = self.log.inputs, []
        self.sources: list[Source] = []
        self.failures: list[CapcodeError] = []
        """Why each file that could not be used could not."""
        self._seen: set[str] = set()
        self._items = as_list(inputs)
        for item in self._items:
            self._open(item)
        self.intake: Intake | None = None
        """Where the input is a round."""
        if len(self._items) == len(self.sources) == 1 and self._names_a_round():
            path, self._settings, self.sources, self._seen = Path(self._items[0]), [], [], set()
            self.log, _ = open_account(None, columns, skip)
            self.intake = self._open_round(path, places or Places(path.parent), pack)
        self.log.inputs += self._settings
        for study in [source for source in self.sources if source.method]:
            if len(self.sources) > 1 or self.intake:
                cause = "this is a study, and cannot be run together with other files"
                error = CapcodeError(cause, "Name it alone.", study.locate("method"))
                if study.path is None or any(study.path == Path(i) for i in self._paths()):
                    raise error
                self.sources.remove(study)
                self.give_up(study, error)
        self.method = next((source.method for source in self.sources if source.method), None)

    def rules(self, spec: str | None, as_of: date | None = None) -> RuleSet:
        """For a command that takes no files."""
        return Part(self.log, self.project, [], self.give_up).rules(spec, as_of)

    def parts(self, *, rules: object, tables: object, separately: bool = False) -> list[Part]:
        """`rules` and `tables` are the arguments, which hold for every file if they are given."""
        if self.intake:
            return [Part(self.log, self.project, self.sources, self.give_up)]
        own = (s.folder / name for s in self.sources for name in s.heading().tables or ())
        self.leave_out([self.project.folder / name for name in self.project.tables or ()])
        self.leave_out(as_list(tables) or list(own))
        keys = [key for key, given in (("rules", rules), ("tables", as_list(tables))) if not given]
        speakers: list[dict[str, Source]] = [{} for _ in self.sources]
        for key in keys:
            said = [source for source in self.sources if getattr(source.heading(), key)]
            borrowed = None if separately else self._agreed(key, said)
            for source, speaker in zip(self.sources, speakers, strict=True):
                if chosen := source if source in said else borrowed:
                    speaker[key] = chosen
        parts: dict[object, Part] = {}
        for source, speaker in zip(self.sources, speakers, strict=True):
            meaning = tuple(self._meaning(key, speaker.get(key)) for key in keys)
            part = parts.setdefault(
                meaning, Part(self.log, self.project, [], self.give_up, speaker)
            )
            part.sources.append(source)
        return list(parts.values()) or [Part(self.log, self.project, [], self.give_up)]

    def give_up(self, source: Source, error: CapcodeError) -> None:
        """One file that cannot be used does not stop the others."""
        if source.path is None:
            raise error
        self.log.answer_for(source)
        self.log.leave_file(source.path, error)
        self.failures.append(error)

    def close(self, cases: Sequence[Case], used: Iterable[RuleSet], *, apart: bool = False) -> None:
        """Settle the account. `cases` are those that have records."""
        if not cases and self.failures:
            # A README that is no submission says less than a workbook that is damaged.
            raise min(
                self.failures, key=lambda e: str(e.location and e.location.file).endswith(".txt")
            )
        if not cases:
            self.finish(used)
            where = Location(Path(self._paths()[0]).as_posix()) if self._paths() else None
            aside = "".join(f"{entry.notice}\n" for entry in self.log.unread[:5])
            remedy = "Name a YAML, JSON or CSV file or a workbook, or a folder that has one."
            raise CapcodeError("there is nothing to check", remedy, where, aside.rstrip())
        self.finish(used)
        if self.intake:
            for case in cases:
                self.intake.close(case)
        elif not apart:
            _refuse_shared_keys(cases)

    def finish(self, used: Iterable[RuleSet]) -> None:
        read = [*self._settings, *(source for rules in used for source in rules.sources)]
        self.log.close(entry.path for entry in read if entry.path)

    def day(self, as_of: date | str | None) -> date | None:
        return as_day(as_of) or (self.intake.plan.as_of if self.intake else None)

    def case(self, part: Part, *sides: RuleSet, **options: Any) -> Case | None:
        found = part.case(*sides, **options)
        if found and self.intake:
            self.intake.settle(found)
        return found

    def _names_a_round(self) -> bool:
        source = self.sources[0]
        return is_round(source) and any(source.path == Path(item) for item in self._paths())

    def _open_round(self, path: Path, places: Places, pack: Path | None) -> Intake:
        self.log.name_of, self.log.places = places.name_of, places
        source = open_source(places.root / path.name, self.log)
        self.log.answer_for(source)
        plan = Plan(source, places, pack)
        self.project = project = plan.project()
        self.log.choices.add(project.columns, project.skip, project.folder)
        named = [*(project.tables or ()), *(f for fs in project.references.values() for f in fs)]
        own = {source.path or path, *map(Path, named)}
        own |= {places.locate(plan.entry.decisions)} if plan.entry.decisions else set()
        strays: list[Path] = []
        intake = Intake(plan, plan.senders(strays, own))
        for stray in (file for top in strays for file in files_found(top, self.log, ())):
            self.log.leave_file(stray)
        for scope, sender in enumerate(intake.senders):
            self._seen = set()  # one sender's file may be a link to another's
            for file in (f for top in sender.paths for f in files_found(top, self.log, _TRIED)):
                if source_ := self._open_file(file):
                    source_.scope = scope
                    intake.overrule(source_)
        return intake

    def _paths(self) -> list[PathLike]:
        return [item for item in self._items if isinstance(item, str | os.PathLike)]

    def _open(self, item: Any) -> None:
        if not isinstance(item, str | os.PathLike):
            self.sources.append(open_source(item, self.log))
            return
        for path in files_of(item, self.log, _TRIED):
            if "\0" in str(path) or not (is_pattern(os.fspath(item)) or os.path.lexists(item)):
                open_source(path, self.log)  # a name that is wrong is a fault in the command
            self._open_file(path)

    def _open_file(self, path: Path) -> Source | None:
        if (real := os.path.realpath(path)) in self._seen:
            return None
        self._seen.add(real)
        source = Source(self.log.name_of(path), path.parent, self.log, path=path)
        try:
            source = open_source(path, self.log)
            source.heading()
        except CapcodeError as error:
            self.give_up(source, error)
            return None
        self.sources.append(source)
        return source

    def leave_out_references(self, *named: References | None) -> None:
        files = [
            self.project.folder / f for names in self.project.references.values() for f in names
        ]
        given = (
            item for each in named for items in (each or {}).values() for item in as_list(items)
        )
        self.leave_out([*files, *given], "reference data")

    def leave_out(self, tables: list[Any], what: str = "a table") -> None:
        """A table may stand in the folder of the submissions that use it."""
        named = (os.fspath(item) for item in tables if isinstance(item, str | os.PathLike))
        paths = {os.path.realpath(name) for name in named if "\0" not in name}
        found = [s for s in self.sources if s.path and os.path.realpath(s.path) in paths]
        for source in found if len(found) < len(self.sources) else ():
            self.sources.remove(source)
            self.log.answer_for(source)
            reason = f"not checked as a submission: it is named as {what}"
            self.log.set_aside("file", Location(source.name), reason)

    def _agreed(self, key: str, said: list[Source]) -> Source | None:
        """Files checked together must agree. Those that say nothing follow the project, or them."""
        for source in said[1:]:
            if self._meaning(key, source) != self._meaning(key, said[0]):
                cause = f"this file's {key} are not those of {said[0].name}"
                remedy = f"Give the files the same {key}, or check each by itself."
                raise CapcodeError(cause, remedy, source.locate(key))
        if not said or getattr(self.project, key):
            return None
        if len(said) < len(self.sources):
            message = f"the {key} named here apply to the files that name none"
            self.log.note(message, Location(said[0].name))
        return said[0]

    def _meaning(self, key: str, source: Source | None) -> tuple[str, ...]:
        """The same path means different files in different folders."""
        value = getattr(source.heading() if source else self.project, key) or ()
        folder = source.folder if source else self.project.folder
        parts = split_spec(value, folder) if isinstance(value, str) else value
        paths = [(part, folder / part) for part in parts]
        return tuple(os.path.realpath(p) if os.path.exists(p) else part for part, p in paths)


def _refuse_shared_keys(cases: Sequence[Case]) -> None:
    """Parts are checked apart, which is sound only while no record or group is in two."""
    seen: dict[tuple[str, str], tuple[Case, str, int]] = {}
    for case in cases if len(cases) > 1 else ():
        for kind, declared in case.kinds.items():
            if case.is_reference(kind):
                continue
            values = case.field(kind, declared.key[0])
            rows = [row for row, value in enumerate(values) if isinstance(value, str)]
            for row, key in zip(rows, loose_keys(str(values[row]) for row in rows), strict=False):
                other, its_kind, its_row = seen.setdefault(
                    (declared.key[0], key), (case, kind, row)
                )
                if other is not case:
                    cause = (
                        f"{declared.key[0]} {quoted(str(values[row]))} is also at "
                        f"{other.locate(its_kind, its_row)}, which is under other rules or tables"
                    )
                    remedy = (
                        "Give the two files the same rules and tables, or check each by itself."
                    )
                    raise CapcodeError(cause, remedy, case.locate(kind, row))
