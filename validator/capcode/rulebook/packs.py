"""Finding a pack and reading its files. A pack can read nothing outside its own folder."""

import os
import pickle
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TypeVar, cast

from pydantic import BaseModel

from capcode.errors import CapcodeError, Location, suggest
from capcode.files.models import validate
from capcode.files.paths.confinement import permitted
from capcode.files.reading import BUNDLED, Input, Log, read_rule_file
from capcode.files.trees import read_tree
from capcode.rulebook.models import Kind, MethodFile, ModificationFile, PackFile, RuleFile
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Place, Rule, build_rule

Namer = Callable[[Path], str]
M = TypeVar("M", bound=BaseModel)
PARSED: dict[bytes, bytes] = {}
"""The pickled trees of the rule files that a site was built with, by their content.

A browser has only the slow YAML parser. Nothing that a user gives is ever entered here.
"""


@dataclass(frozen=True)
class Modification:
    entry: ModificationFile
    place: Place
    source: Input
    folders: tuple[Path, ...]
    """The folders in which the files that it names are looked for, and must stay."""


@dataclass(frozen=True)
class Shipped:
    """A file of reference data that comes with the rules."""

    source: Input
    data: bytes
    origin: str

    @classmethod
    def find(cls, relative: str, folders: Sequence[Path], top: str, place: Place) -> "Shipped":
        """`top` is what reports call the first of the folders."""
        folder = next((f for f in folders if os.path.isfile(f / relative)), folders[0])
        path = folder / relative
        if "\0" in relative or not path.resolve().is_relative_to(folders[0].resolve()):
            cause = f"{relative} is outside the folder of these rules"
            raise CapcodeError(cause, "Copy the file into it.", place.at("file"))
        label = Path(top, os.path.relpath(path, folders[0])).as_posix()
        file = read_rule_file(path, log := Log(), label)
        return cls(log.inputs[0], file.data, place.origin)


@dataclass(frozen=True, eq=False)
class Pack:
    folder: Path
    label: str
    """How its files are named in reports: a bundled pack's place on disk is of no interest."""
    entry: PackFile
    place: Place
    methods: Mapping[str, MethodFile]
    kinds: Mapping[str, Kind]
    kind_places: Mapping[str, Place]
    parameters: Mapping[str, Parameter]
    rules: tuple[Rule, ...]
    sources: tuple[Input, ...]

    @property
    def id(self) -> str:
        return self.entry.id

    def path(self, relative: str) -> Path:
        return _inside(self.folder, relative, self.label)

    def modification_names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob("modifications/*.yaml"))

    def modification(
        self, name: str, folder: Path = Path(), name_of: Namer = Path.as_posix
    ) -> Modification:
        """A bundled modification by its name, or a file by its path from `folder`."""
        if name.lower().endswith((".yaml", ".yml")):
            permitted(path := folder / name)
            label, folders = name_of(path), [path.parent]
            if path.resolve().parent == (self.folder / "modifications").resolve():
                folders.insert(0, self.folder)
        elif name in self.modification_names():
            path = self.path(f"modifications/{name}.yaml")
            label = f"{self.label}/modifications/{name}.yaml"
            folders = [self.folder, path.parent]
        else:
            remedy = f"{suggest(name, self.modification_names())} A file's name ends in .yaml."
            raise CapcodeError(f"pack {self.id} has no modification {name}", remedy)
        log = Log()
        entry, tree = _read(ModificationFile, path, label, log)
        place = Place(label, tree, self.entry.documents | entry.documents, entry.id)
        return Modification(entry, place, log.inputs[0], tuple(folders))


def bundled_packs() -> list[str]:
    return sorted(path.parent.name for path in BUNDLED.glob("*/pack.yaml"))


@cache
def pack_title(name: str) -> str:
    """Return a bundled pack's title without loading its rules."""
    return _read(PackFile, BUNDLED / name / "pack.yaml", f"rules/{name}/pack.yaml", Log())[0].title


def convention(name: str) -> str:
    """A default that belongs to no one pack, from rules/index.yaml."""
    return str(read_tree(read_rule_file(BUNDLED / "index.yaml", Log(), "rules/index.yaml"))[name])


def default_pack(method: str | None = None, location: Location | None = None) -> str:
    """The pack to use when none is named: the one that has a study's method, if there is one."""
    if method is None:
        return convention("pack")
    owners = {p.parent.name: p.parents[2].name for p in BUNDLED.glob("*/studies/*/method.yaml")}
    if method not in owners:
        raise CapcodeError(f"unknown method {method}", suggest(method, sorted(owners)), location)
    return owners[method]


def open_pack(name: str, folder: Path = Path(), name_of: Namer = Path.as_posix) -> Pack:
    if name in bundled_packs():
        return _bundled(name)
    permitted(folder / name)
    if not os.path.isfile(folder / name / "pack.yaml"):
        remedy = f"{suggest(name, bundled_packs())} A pack of your own is a folder with pack.yaml."
        raise CapcodeError(f"unknown pack {name}", remedy)
    return _load(folder / name, name_of(folder / name))


@cache
def _bundled(name: str) -> Pack:
    return _load(BUNDLED / name, f"rules/{name}")


def _inside(folder: Path, relative: str, label: str) -> Path:
    path = folder / relative
    if "\0" in relative or not path.resolve().is_relative_to(folder.resolve()):
        cause = f"{relative} is outside the pack's folder"
        raise CapcodeError(cause, "Copy the file into the pack.", Location(f"{label}/pack.yaml"))
    return path


_MOST_FILES_KEPT = 256
_VALIDATED: dict[tuple[type, str, bytes], tuple[object, object]] = {}
"""A program may check many submissions under one pack, whose files are then parsed only once."""


def _read(model: type[M], path: Path, label: str, log: Log) -> tuple[M, object]:
    file = read_rule_file(path, log, label)
    key = model, label, file.data
    if (found := _VALIDATED.get(key)) is None:
        parsed = PARSED.get(file.data)
        tree = read_tree(file) if parsed is None else pickle.loads(parsed)
        found = validate(model, tree, label), tree
        if len(_VALIDATED) >= _MOST_FILES_KEPT:
            _VALIDATED.clear()
        if not log.notices:  # a notice would not be given again
            _VALIDATED[key] = found
    return cast(M, found[0]), found[1]


def _load(folder: Path, label: str) -> Pack:
    log = Log()

    def read(model: type[M], relative: str) -> tuple[M, object]:
        return _read(model, _inside(folder, relative, label), f"{label}/{relative}", log)

    entry, tree = read(PackFile, "pack.yaml")
    place = Place(f"{label}/pack.yaml", tree, entry.documents)
    declaring: list[tuple[PackFile | MethodFile, Place]] = [(entry, place)]
    methods: dict[str, MethodFile] = {}
    rules: list[Rule] = []
    files = (path.relative_to(folder) for path in folder.rglob("*.y*ml"))
    for file in sorted(files, key=lambda file: (len(file.parts), file.parts)):
        relative = file.as_posix()
        if file.parts[0] in ("pack.yaml", "modifications", "tables") or relative[0] == ".":
            continue
        if file.name == "method.yaml":
            methods[file.parent.name], tree = read(MethodFile, relative)
            here = Place(f"{label}/{relative}", tree, entry.documents)
            declaring.append((methods[file.parent.name], here))
        else:
            listed, tree = read(RuleFile, relative)
            here = Place(f"{label}/{relative}", tree, entry.documents)
            rules += [build_rule(rule, here.under(i)) for i, rule in enumerate(listed.root)]
    kinds: dict[str, Kind] = {}
    places: dict[str, Place] = {}
    parameters: dict[str, Parameter] = {}
    for declared, here in declaring:
        if twice := kinds.keys() & declared.records or parameters.keys() & declared.parameters:
            raise CapcodeError(
                f"{min(twice)} is declared twice in the pack", "Rename one.", here.at()
            )
        kinds |= declared.records
        places |= {name: here.under("records", name) for name in declared.records}
        for name, parameter in declared.parameters.items():
            parameters[name] = Parameter.declare(name, parameter, here.under("parameters", name))
    sources = tuple(log.inputs)
    return Pack(folder, label, entry, place, methods, kinds, places, parameters, (*rules,), sources)
