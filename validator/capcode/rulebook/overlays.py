"""Laying versions, modifications and settings over a pack. Two that collide are refused."""

from collections.abc import Collection, Sequence
from pathlib import Path

from capcode.errors import CapcodeError, Location, suggest
from capcode.rulebook.fields import Field
from capcode.rulebook.models import Changes, Kind
from capcode.rulebook.packs import Modification, Pack, Shipped
from capcode.rulebook.parameters import Parameter, set_parameter
from capcode.rulebook.rules import Place, Rule, build_rule

_OTHER_UNIT = "Rename it. To change its type or unit, compare the pack with an edited copy."


class Draft:
    """A rule set while it is being put together."""

    def __init__(self, pack: Pack) -> None:
        self.pack = pack
        self.kinds: dict[str, Kind] = {}
        self.places: dict[str, Place] = {}
        self.files: dict[str, Shipped] = {}
        for name, kind in pack.kinds.items():
            self._declare_kind(name, kind, pack.kind_places[name], [pack.folder])
        self.parameters = dict(pack.parameters)
        self.rules: dict[str, Rule] = {}
        self._changed_by: dict[str, str] = {}
        for rule in pack.rules:
            self._add(rule)

    def modify(self, modification: Modification, builds_on: Collection[str]) -> None:
        """`builds_on` names the modifications whose changes this one may change again."""
        entry, place = modification.entry, modification.place
        touched = {
            **{f"rule {rule.id}": place.at("add", i) for i, rule in enumerate(entry.add)},
            **{f"rule {rule.id}": place.at("replace", i) for i, rule in enumerate(entry.replace)},
            **{f"rule {name}": place.at("remove", i) for i, name in enumerate(entry.remove)},
            **{f"parameter {name}": place.at("set", name) for name in entry.set},
            **{f"parameter {name}": place.at("parameters", name) for name in entry.parameters},
            **{
                f"the reference data {name}": place.at("records", name)
                for name, kind in entry.records.items()
                if kind.file
            },
        }
        for what, location in touched.items():
            other = self._changed_by.get(what)
            if other is not None and other not in builds_on:
                cause = f"{other} and {entry.id} conflict: both change {what}"
                remedy = f"Apply one at a time, or have {entry.id} say `requires: [{other}]`."
                raise CapcodeError(cause, remedy, location)
            self._changed_by[what] = entry.id
        self.apply(entry, place, modification)

    def apply(self, changes: Changes, place: Place, by: Modification | None = None) -> None:
        cite = by.entry.cite if by else None
        for name, kind in changes.records.items():
            folders = by.folders if by else [self.pack.folder]
            self._declare_kind(name, kind, place.under("records", name), folders)
        if by:
            self._declare(by)
        for index, name in enumerate(changes.remove):
            del self.rules[self._existing(name, place.at("remove", index)).id]
        for index, entry in enumerate(changes.replace):
            here = place.under("replace", index)
            old = self._existing(entry.id, here.at())
            if old.place.origin == place.origin:
                raise CapcodeError(f"{entry.id} is replaced twice", "Keep one.", here.at())
            self.rules[entry.id] = build_rule(entry, here, cite, old)
        for index, entry in enumerate(changes.add):
            self._add(build_rule(entry, place.under("add", index), cite))
        for setting, text in changes.set.items():
            self.set(setting, text, place.origin, place.at("set", setting))

    def set(self, setting: str, text: str | list[str], origin: str, at: Location | None) -> None:
        parameter = set_parameter(self.parameters, setting, text, origin, at)
        self.parameters[parameter.name] = parameter

    def _declare_kind(self, name: str, kind: Kind, place: Place, folders: Sequence[Path]) -> None:
        self.kinds[name] = _extended(self.kinds[name], kind, place) if name in self.kinds else kind
        self.places.setdefault(name, place)
        if kind.file:
            top = self.pack.label if folders[0] == self.pack.folder else folders[0].as_posix()
            self.files[name] = Shipped.find(kind.file, folders, top, place)

    def _declare(self, modification: Modification) -> None:
        entry, place = modification.entry, modification.place
        for name, parameter in entry.parameters.items():
            here = place.under("parameters", name)
            if name in self.parameters:
                cause = f"there is already a parameter {name}"
                raise CapcodeError(cause, "Change its value under `set:`.", here.at())
            self.parameters[name] = Parameter.declare(name, parameter, here)
        for name, fields in entry.fields.items():
            readable = [name for name, kind in self.kinds.items() if kind.fields]
            if name not in readable:
                cause = f"{name} is not a kind of record that has fields"
                raise CapcodeError(cause, suggest(name, readable), place.at("fields", name))
            kind = self.kinds[name]
            # A later release of the pack may have come to declare the same field.
            for field in kind.fields.keys() & fields:
                if not _alike(kind.fields[field], fields[field]):
                    location = place.at("fields", name, field)
                    cause = f"there is already a field {field}, with another type or unit"
                    raise CapcodeError(cause, _OTHER_UNIT, location)
            self.kinds[name] = kind.model_copy(update={"fields": kind.fields | fields})
        for name, figures in entry.headline.items():
            if name not in self.kinds:
                cause, at = f"unknown kind of record {name}", place.at("headline", name)
                raise CapcodeError(cause, suggest(name, self.kinds), at)
            shown = list(dict.fromkeys([*self.kinds[name].headline, *figures]))
            self.kinds[name] = self.kinds[name].model_copy(update={"headline": shown})

    def _existing(self, name: str, location: Location) -> Rule:
        if name not in self.rules:
            raise CapcodeError(f"there is no rule {name}", suggest(name, self.rules), location)
        return self.rules[name]

    def _add(self, rule: Rule) -> None:
        if other := self.rules.get(rule.id):
            cause = f"there is already a rule {rule.id}, at {other.place.at()}"
            remedy = "Choose another id. A modification changes a rule under `replace:`."
            raise CapcodeError(cause, remedy, rule.place.at())
        self.rules[rule.id] = rule


def _alike(one: Field, other: Field) -> bool:
    return one.formula_type.factor_to(other.formula_type) == 1


def _extended(kind: Kind, more: Kind, place: Place) -> Kind:
    """What is said again must be the same, so that no rule's input changes under it."""
    changed: dict[str, object] = {
        "fields": kind.fields | more.fields,
        "file": more.file or kind.file,
    }
    for name in more.fields:
        if kind.fields.get(name, more.fields[name]) != more.fields[name]:
            remedy = "Rename it. To change its range, declare it under the top-level `fields:`."
            raise CapcodeError(f"there is already a field {name}", remedy, place.at("fields", name))
    for key in sorted(more.model_fields_set - changed.keys()):
        if key in ("links", "headline", "measures", "costs", "extras", "totals_by"):
            changed[key] = list(dict.fromkeys([*getattr(kind, key), *getattr(more, key)]))
        elif key == "stages":
            changed[key] = kind.stages | more.stages
        elif key in ("expected", "expected_at"):
            changed[key] = getattr(more, key)
        elif getattr(more, key) != getattr(kind, key):
            remedy = "A kind that exists can be given more fields and links, or another file."
            raise CapcodeError(f"`{key}` cannot be changed", remedy, place.at(key))
    return kind.model_copy(update=changed)
