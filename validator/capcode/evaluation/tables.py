"""The tables of factors and the reference data that a run uses."""

import os
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from capcode.errors import CapcodeError, some, suggest
from capcode.files.cells import fold_key
from capcode.files.paths.confinement import permitted
from capcode.files.reading import read_rule_file
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source, open_source
from capcode.inputs.records.references import Reference, shipped_reference
from capcode.inputs.tables.factors import Key, read_table
from capcode.language.curves import Curve
from capcode.language.values import Gap, Unknown, known
from capcode.rulebook.packs import Pack
from capcode.rulebook.ruleset import Needs, RuleSet


@dataclass(frozen=True)
class TableInfo:
    name: str
    status: str
    """published, illustrative or invented for a bundled table, derived for a study, or supplied."""
    title: str = ""

    @property
    def is_unreal(self) -> bool:
        return self.status in ("illustrative", "invented")

    def to_dict(self) -> dict[str, str]:
        return {"name": self.name, "status": self.status, "title": self.title}


class Study(Protocol):
    """A study that stands for a table. Its factors depend on the rules."""

    method: str

    def needs(self, rules: RuleSet) -> Needs: ...

    def curves(self, rules: RuleSet) -> Mapping[Key, Curve]: ...


class Tables:
    """A later table replaces an earlier one's curves, class by class."""

    def __init__(self, pack: Pack) -> None:
        self.pack = pack
        self.named: list[TableInfo] = []
        self.curves: dict[Key, Curve] = {}
        self.layers: list[Mapping[Key, Curve]] = []
        """The curves of each named table, before later ones replace any."""
        self.studies: dict[int, Study] = {}
        """The studies among the named tables, by position."""
        self.references: Mapping[str, Reference] = {}
        """The reference data that were supplied. They take the place of any that the rules ship."""
        self._found: dict[tuple[str, ...], Curve | Gap] = {}
        self._cached = cache(self._curve)  # formulas call it for every record

    @classmethod
    def load(
        cls,
        pack: Pack,
        items: Sequence[Any],
        log: Account,
        folder: Path = Path(),
        study_of: Callable[[Source], tuple[Study, Mapping[Key, Curve]]] | None = None,
    ) -> "Tables":
        tables = cls(pack)
        for item in items:
            if isinstance(item, str) and (entry := pack.entry.tables.get(item)):
                file = read_rule_file(pack.path(entry.file), log, f"{pack.label}/{entry.file}")
                source = Source.of_sheets(file, pack.folder, log)
                tables.add(source, TableInfo(item, entry.status, entry.title))
                continue
            if isinstance(item, str | os.PathLike):
                permitted(folder / item)
                if not (folder / item).suffix and not os.path.exists(folder / item):
                    remedy = f"{suggest(str(item), pack.entry.tables)} Or give a file's path."
                    raise CapcodeError(f"pack {pack.id} has no table {item}", remedy)
                item = folder / item
            source = open_source(item, log)
            if source.method and study_of:
                study, curves = study_of(source)
                tables.studies[len(tables.named)] = study
                title = pack.methods[study.method].title
                tables._lay(curves, TableInfo(source.name, "derived", title), log)
            else:
                tables.add(source, TableInfo(source.name, "supplied"))
        return tables

    def under(self, rules: RuleSet) -> "Tables":
        """Return these tables with each study's factors derived under these rules."""
        derived = {at: study.curves(rules) for at, study in self.studies.items()}
        if all(curves is self.layers[at] for at, curves in derived.items()):
            return self
        fresh = Tables(self.pack)
        fresh.studies, fresh.references = self.studies, self.references
        for at, info in enumerate(self.named):
            fresh._lay(derived.get(at, self.layers[at]), info)
        return fresh

    def with_references(self, references: Mapping[str, Reference]) -> "Tables":
        if references == self.references:
            return self
        changed = copy(self)
        changed.references = references
        return changed

    def consulted(self, rules: RuleSet) -> dict[str, Reference]:
        shipped = {
            name: shipped_reference(name, rules.declared[name], file)
            for name, file in rules.files.items()
            if name not in self.references
        }
        return shipped | {name: r for name, r in self.references.items() if name in rules.declared}

    def add(self, source: Source, info: TableInfo) -> None:
        entry = self.pack.entry
        if not entry.table_keys:
            raise CapcodeError(f"pack {entry.id} uses no tables", f"Leave out {info.name}.")
        curves = read_table(source, entry.table_keys, info.name, entry.table_extras)
        self._lay(curves, info, source.log)

    def _lay(
        self, curves: Mapping[Key, Curve], info: TableInfo, log: Account | None = None
    ) -> None:
        covered = [key for key in self.curves if key in curves or _general(key) in curves]
        replaced = [self.curves.pop(key) for key in covered]
        if replaced and log:
            earlier = some(dict.fromkeys(curve.table for curve in replaced))
            labels = some(curve.label for curve in replaced)
            log.note(f"{info.name} replaces the curves of {earlier} for {labels}")
        self.curves |= curves
        self.layers.append(curves)
        self.named.append(info)

    def curve(self, first: Any, *others: str) -> Curve:
        """A leading key that is blank stands for a table that names none."""
        return self._cached(
            "" if others and type(first) is Gap and first.absent else first, *others
        )

    def _curve(self, *parts: str) -> Curve:
        if (found := self._found.get(parts)) is None:
            found = self._found[parts] = self._find(parts)
        if isinstance(found, Gap):
            raise Unknown(found)
        return found

    def _find(self, parts: tuple[str, ...]) -> Curve | Gap:
        key = tuple(fold_key(str(known(part))) for part in parts)
        if not self.named:
            bundled = [f"{name} ({t.status})" for name, t in self.pack.entry.tables.items()]
            remedy = "Name them with --tables FILE, or with `tables:` in a YAML or JSON file."
            remedy += f" Bundled, by name: {some(bundled)}." if bundled else ""
            raise CapcodeError("the rules need tables of factors, and none are named", remedy)
        if curve := self.curves.get(key) or self.curves.get(_general(key)):
            return curve
        alike = [curve for (*_, last), curve in self.curves.items() if last == key[-1]]
        if not key[0] and len(alike) == 1:
            return alike[0]
        names = some(info.name for info in self.named)
        if not key[0] and alike:
            leading = next(iter(self.pack.entry.table_keys))
            return Gap("missing", f"{leading} is not given, and the tables name several", leading)
        return Gap(
            "undefined",
            f"the tables ({names}) have no factor for {', '.join(filter(None, parts[::-1]))}",
        )

    def used(self) -> list[TableInfo]:
        """The tables in which some record was looked up."""
        names = {curve.table for curve in self._found.values() if isinstance(curve, Curve)}
        return [info for info in self.named if info.name in names]


def _general(key: Key) -> Key:
    return (*[None] * (len(key) - 1), *key[-1:])
