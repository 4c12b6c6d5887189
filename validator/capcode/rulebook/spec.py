"""SPEC, such as `sem@2019-05+mod-06-19+dectol=0.1`, to a checked rule set."""

import hashlib
import os
import re
from collections.abc import Hashable
from dataclasses import replace
from datetime import date
from functools import lru_cache
from pathlib import Path

from capcode.errors import CapcodeError, suggest
from capcode.files.reading import BUNDLED, Input
from capcode.rulebook.overlays import Draft
from capcode.rulebook.packs import Modification, Namer, Pack, bundled_packs, open_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.soundness import check_soundness

_VERSIONED = re.compile(r"(.+)@([^/\\]*)")


def load_rules(
    spec: str, as_of: date | None = None, folder: Path = Path(), name_of: Namer = Path.as_posix
) -> RuleSet:
    """Paths in the SPEC are taken from `folder`. Reports call the files by `name_of`."""
    first, *rest = split_spec(spec, folder)
    own = any(part.lower().endswith((".yaml", ".yml")) for part in rest)
    if first.partition("@")[0] in bundled_packs() and not own and not _names_a_file(first, folder):
        return _bundled_rules(spec, as_of)
    return _load(spec, as_of, folder, name_of)


@lru_cache(maxsize=32)
def _bundled_rules(spec: str, as_of: date | None) -> RuleSet:
    """Load bundled rules, which name no file of the user's and so cannot change during a run."""
    return _load(spec, as_of, BUNDLED, Path.as_posix)


def _load(spec: str, as_of: date | None, folder: Path, name_of: Namer) -> RuleSet:
    first, *rest = split_spec(spec, folder)
    if not first or "" in rest or "\0" in spec:
        remedy = "Write PACK[@VERSION], then any +MODIFICATION and +PARAMETER=VALUE."
        raise CapcodeError(f"the rules '{spec}' cannot be read", remedy)
    versioned = None if _names_a_file(first, folder) == first else _VERSIONED.fullmatch(first)
    pack = open_pack(versioned[1] if versioned else first, folder, name_of)
    version = _version(pack, versioned[2] if versioned else None, as_of)
    chosen: dict[str, Modification] = {}
    settings: dict[str, str] = {}
    for part in rest:
        name, equals, value = (piece.strip() for piece in part.partition("="))
        if not equals or _names_a_file(part, folder):
            _choose(pack, pack.modification(part, folder, name_of), chosen, ())
        elif settings.setdefault(name, value) != value:
            raise CapcodeError(f"{name} is set twice in '{spec}'", "Keep one value.")
    return _assembled_once(pack, version, chosen, settings)


_MOST_KEPT = 32
_ASSEMBLED: dict[Hashable, RuleSet] = {}


def _assembled_once(
    pack: Pack, version: str, modifications: dict[str, Modification], settings: dict[str, str]
) -> RuleSet:
    """Reuse rules whose files have the same content as before, and so the same meaning."""
    sources = (*pack.sources, *(modification.source for modification in modifications.values()))
    paths = tuple(source.path and source.path.resolve() for source in sources)
    key = pack.folder, sources, paths, version, *modifications, *settings.items()
    if (rules := _ASSEMBLED.get(key)) is None:
        rules = assemble(pack, version, modifications, settings)
        if len(_ASSEMBLED) >= _MOST_KEPT:
            _ASSEMBLED.clear()
        if not rules.files:  # the key says nothing of the data that ship with the rules
            _ASSEMBLED[key] = rules
    return rules


def split_spec(spec: str, folder: Path) -> list[str]:
    """A + joins the parts, except within the path of a pack or file that exists."""
    pieces, parts = spec.split("+"), []
    while pieces:
        joins = ("+".join(pieces[:count]) for count in range(min(len(pieces), 20), 1, -1))
        part = next((text for text in joins if _names_a_file(text.strip(), folder)), pieces[0])
        parts.append(part.strip())
        del pieces[: part.count("+") + 1]
    return parts


def _names_a_file(part: str, folder: Path) -> str | None:
    """The path in it, if there is a modification or a pack there."""
    if part.lower().endswith((".yaml", ".yml")):
        return part if os.path.isfile(folder / part) else None
    path, _, version = part.rpartition("@")
    paths = (part, "" if "+" in version else path)
    return next((p for p in paths if p and os.path.isfile(folder / p / "pack.yaml")), None)


def assemble(
    pack: Pack, version: str, modifications: dict[str, Modification], settings: dict[str, str]
) -> RuleSet:
    """An empty version is the pack before any version has changed it."""
    draft = Draft(pack)
    for name in versions_of(pack)[: ["", *versions_of(pack)].index(version)]:
        place = pack.place.under("versions", name)
        draft.apply(pack.entry.versions[name], replace(place, origin=f"@{name}"))
    for modification in modifications.values():
        draft.modify(modification, required_by(modification, modifications))
    for name, value in settings.items():
        draft.set(name, value, f"{name}={value}", None)
    overlays = [*modifications, *(f"{name}={value}" for name, value in settings.items())]
    sources = (*pack.sources, *(modification.source for modification in modifications.values()))
    sources += tuple(file.source for file in draft.files.values())
    identity = "+".join([f"{pack.id}@{version}", *overlays])
    rules = RuleSet(
        pack=pack,
        id=identity,
        sha256=_digest(identity, sources),
        version=version,
        modifications=modifications,
        settings=settings,
        sources=sources,
        declared=draft.kinds,
        places=draft.places,
        files=draft.files,
        parameters=draft.parameters,
        rules=draft.rules,
    )
    # A bundled pack as it stands is checked by `rules test`, which spares every run the time.
    if modifications or settings or pack.folder.parent != BUNDLED:
        check_soundness(rules)
    return rules


def with_modification(rules: RuleSet, name: str) -> RuleSet:
    chosen = dict(rules.modifications)
    _choose(rules.pack, rules.pack.modification(name), chosen, ())
    return assemble(rules.pack, rules.version, chosen, dict(rules.settings))


def versions_of(pack: Pack) -> list[str]:
    """Oldest first."""
    return sorted(pack.entry.versions, key=lambda name: pack.entry.versions[name].starts)


def _version(pack: Pack, named: str | None, as_of: date | None) -> str:
    names = versions_of(pack)
    if named is not None and named not in names:
        raise CapcodeError(f"pack {pack.id} has no version {named}", suggest(named, names))
    if as_of is None:
        return named or names[-1]
    started = [name for name in names if pack.entry.versions[name].starts <= as_of]
    if not started:
        remedy = f"Its first version, {names[0]}, is from {pack.entry.versions[names[0]].starts}."
        raise CapcodeError(f"pack {pack.id} has no version as of {as_of}", remedy)
    if named not in (None, started[-1]):
        cause = f"version {named} is named, but as of {as_of} the version is {started[-1]}"
        raise CapcodeError(cause, "Give the version or the date, not both.")
    return started[-1]


def _choose(
    pack: Pack, modification: Modification, chosen: dict[str, Modification], path: tuple[str, ...]
) -> None:
    """Add a modification after those that it requires."""
    name, place = modification.entry.id, modification.place
    if name in path:
        cause = f"modifications require each other: {' -> '.join([*path, name])}"
        raise CapcodeError(cause, "Break the circle.", place.at("requires"))
    if name in chosen and chosen[name].source.sha256 != modification.source.sha256:
        cause = f"{chosen[name].place.file} is also called {name}"
        raise CapcodeError(cause, "Give each modification its own id.", place.at("id"))
    for required in modification.entry.requires:
        if required in chosen:
            continue
        if required not in (names := pack.modification_names()):
            remedy = f"{suggest(required, names)} A file of your own goes earlier in the SPEC."
            raise CapcodeError(f"unknown modification {required}", remedy, place.at("requires"))
        _choose(pack, pack.modification(required), chosen, (*path, name))
    chosen[name] = modification


def required_by(modification: Modification, chosen: dict[str, Modification]) -> set[str]:
    required = set(modification.entry.requires)
    for name in reversed(chosen):  # each stands after those that it requires
        if name in required:
            required.update(chosen[name].entry.requires)
    return required


def _digest(identity: str, sources: tuple[Input, ...]) -> str:
    return hashlib.sha256(" ".join([identity, *(s.sha256 for s in sources)]).encode()).hexdigest()
