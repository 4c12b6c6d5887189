"""Records from YAML, JSON or Python dicts."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted, some
from capcode.files.cells import Broken, Cell, is_blank, to_cell
from capcode.files.trees import Map, is_aliased, line_of
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.accounting.unknown_columns import Doubt, UnknownColumn
from capcode.inputs.opening.sources import Heading, Source
from capcode.inputs.recognition.headers import Header
from capcode.inputs.recognition.rows import Row
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.inputs.records.columns import Columns
from capcode.inputs.records.from_sheets import mark_doubt
from capcode.inputs.records.store import Origin, Records
from capcode.language.values import Gap, Value
from capcode.rulebook.fields import Field

Entry = Mapping[Any, Any]
_ABOUT_THE_RULES = re.compile(r"(?i)mod(ification)?s?|param(eter)?s?|set(tings)?|variants?")
_KEY_IN_TEXT = re.compile(r"\b(\w{1,80})['\"]?:")


@dataclass(eq=False)
class Listed:
    """A kind of record, and where a file may list it."""

    keys: Sequence[str]
    records: Records
    vocabulary: Vocabulary
    nested: str | None = None
    """A list in which a record may hold its parts, each of which becomes a row."""
    parents: list[tuple["Listed", Sequence[str]]] = field(default_factory=list)
    """Kinds within whose records it may be listed too, each with the key that they lend it."""


def read_tree_records(
    source: Source, lists: Sequence[Listed], known: Collection[str] = (), *, or_none: bool = False
) -> None:
    """`known` names other keys of the file that the caller answers for."""
    found = {listed: _listed_in(source, listed) for listed in lists}
    said = [key for listed in lists for key in listed.keys]
    if not any(found.values()) and not (or_none and any(key in source.tree for key in said)):
        raise _no_records(source, source.tree, next((k for k in said if k in source.tree), said[0]))
    vocabularies = [listed.vocabulary for listed in lists]
    signs = RecordSigns(vocabularies, [], {})
    headers, values = list[Header](), dict[str, list[Value]]()
    for listed, entries in found.items():
        inner = {
            key for child in lists for p, _ in child.parents if p is listed for key in child.keys
        }
        maps = [part for entry in entries for part in _parts(source, entry, listed.nested)]
        read = _read_maps(source, maps, listed, inner, vocabularies)
        headers += read.headers
        for name, column in read.values.items():
            values.setdefault(name, []).extend(column)
    _settle(source, [*said, *known], replace(signs, headers=headers, values=values))


def _listed_in(source: Source, listed: Listed) -> list[Entry]:
    found = [entry for key in listed.keys for entry in _maps(source, source.tree, key)]
    for parent, key in listed.parents:
        for outer in _listed_in(source, parent):
            lent = [n for n in outer if (m := parent.vocabulary.match(str(n))) and m.field in key]
            for entry in (entry for name in listed.keys for entry in _maps(source, outer, name)):
                found.append(_within(source, outer, lent, entry, listed, parent))
    return found


def _within(
    source: Source, outer: Entry, lent: list[Any], entry: Entry, listed: Listed, parent: Listed
) -> Entry:
    """A record listed inside another takes its key from that one."""
    own = {m.field: entry[n] for n in entry if (m := listed.vocabulary.match(str(n)))}
    keys = {m.field: outer[n] for n in lent if (m := parent.vocabulary.match(str(n)))}
    for name in keys:
        if str(own.get(name, keys[name])) != str(keys[name]):
            cause = f"this record has {name} {own[name]}, and is listed under {keys[name]}"
            location = Location(source.name, line_of(entry, ()))
            raise CapcodeError(cause, f"Move it, or leave out its {name}.", location)
    return _merged({name: value for name, value in keys.items() if name not in own}, outer, entry)


def _merged(inherited: Entry, outer: Entry, entry: Entry) -> Entry:
    if not isinstance(entry, Map):
        return {**inherited, **entry}
    merged = Map({**inherited, **entry})
    lines = outer.lines | entry.lines if isinstance(outer, Map) else entry.lines
    merged.line, merged.lines = entry.line, {name: lines.get(name, entry.line) for name in merged}
    merged.number = entry.number
    return merged


def _read_maps(
    source: Source,
    maps: Sequence[Entry],
    listed: Listed,
    inner: Collection[str],
    vocabularies: Sequence[Vocabulary],
) -> RecordSigns:
    """`inner` names the lists of other kinds that a record may hold."""
    records, vocabulary = listed.records, listed.vocabulary
    cells: dict[str, list[Cell]] = {}
    field_lines: list[dict[str, int]] = []
    headers: dict[str, str] = {}
    unknown: dict[str, dict[int, Any]] = {}
    for row, entry in enumerate(maps):
        field_lines.append({})
        for name, value in entry.items():
            line = entry.lines[name] if isinstance(entry, Map) else row + 1
            if name in inner:
                continue
            if (match := vocabulary.match(str(name))) is None:
                _refuse_misparsed_key(str(name), value, Location(source.name, line))
                unknown.setdefault(str(name), {})[row] = line, value
                continue
            cell = to_cell(value)
            if match.field in field_lines[row]:
                cell = Broken("it is given twice, under two names; keep one")
            elif match.unit and str(cell)[-1:].isdigit():
                cell = f"{cell} {match.unit}"
            if match.field not in cells:
                cells[match.field], headers[match.field] = [""] * len(maps), str(name)
            cells[match.field][row] = cell
            field_lines[row][match.field] = line
    lines = [entry.line if isinstance(entry, Map) else row + 1 for row, entry in enumerate(maps)]
    columns = Columns(records.fields, {}, None, points_only=False)
    for name, column in cells.items():
        columns.extend(name, column)
    start, values = records.size, columns.values()
    numbers = [entry.number for entry in maps if isinstance(entry, Map)]
    origin = Origin(source.name, lines, field_lines=field_lines, headers=headers, maps=numbers)
    records.add(origin, values, columns.faulty)
    for row, entry in enumerate(maps):
        for name in _keys_that_swallow(entry, vocabulary):
            records.misaligned.add(start + row)
            source.log.weigh_swallowing_key(name, Location(source.name, line_of(entry, (name,))))
    signs = RecordSigns(vocabularies, [Header.of(list(cells), vocabulary)] if cells else [], values)

    def lacking(name: str, rows: Collection[int]) -> list[int]:
        return [row for row in rows if type(records.columns[name][start + row]) is Gap]

    unknowns, doubts = _unknown_keys(source, unknown, signs, vocabulary)
    # Each record has its own keys, so one record's key says nothing of what another lacks.
    doubts += source.log.weigh_unknown_columns(
        "key", unknowns, RecordSigns(vocabularies), vocabulary, lacking
    )
    for doubt in doubts:
        mark_doubt(records, doubt, (start + row for row in doubt.rows))
    return signs


def _keys_that_swallow(entry: Entry, vocabulary: Vocabulary) -> Iterator[str]:
    """Find the keys whose text holds other keys, after a stray quote or too deep an indent."""
    for name, value in entry.items():
        if isinstance(value, str) and ":" in value:
            keys = [key for key in _KEY_IN_TEXT.findall(value) if vocabulary.match(key)]
            if len(set(keys)) > 1 or any("_" in key for key in keys):
                yield str(name)


def _unknown_keys(
    source: Source,
    unknown: Mapping[str, Mapping[int, tuple[int, Any]]],
    signs: RecordSigns,
    vocabulary: Vocabulary,
) -> tuple[list[UnknownColumn], list[Doubt]]:
    """The unknown keys that hold plain values, and those with records or fields under them."""
    unknowns, doubts = [], []
    for name, found in unknown.items():
        location = Location(source.name, next(iter(found.values()))[0])
        cells = {row: c for row, (_, value) in found.items() if not is_blank(c := to_cell(value))}
        key = UnknownColumn(name, location, cells)
        deep = {row: pair for row, pair in found.items() if isinstance(cells.get(row), Broken)}
        rows = [row for line, value in deep.values() for row in _rows(value, line)]
        if not vocabulary.is_set_aside(name) and source.log.weigh_tree(name, location, rows, signs):
            doubts.append(Doubt(key, [], list(deep)))
        else:
            unknowns.append(key)
    return unknowns, doubts


def _settle(source: Source, lists: Collection[str], signs: RecordSigns) -> None:
    """Account for the keys that stand beside the lists of records."""
    account, known = source.log, [*lists, *Heading.model_fields]
    names = Vocabulary(dict.fromkeys(known, Field(type="text")), account.choices, used=known)
    unknowns = []
    for key, value in source.tree.items():
        label, location = str(key), source.locate(key)
        if key in known or label == "$schema":
            continue
        rows = list(_rows({label: value}, location.line or 1))
        free = label.startswith(("x-", "$"))
        if free and (is_aliased(value) or not signs.first_in(rows, apart=True)):
            account.set_aside(
                "key", location, f"key {quoted(label)} is free for the file's own use"
            )
        elif _ABOUT_THE_RULES.fullmatch(label) and value and not names.is_set_aside(label):
            remedy = "Name them under `rules:`, as in `sem+run-hour-factors+inctol=0.1`."
            account.bar("key", location, f"unknown key {quoted(label)} was not read", remedy)
        elif names.is_set_aside(label) or not account.weigh_tree(label, location, rows, signs):
            names.match(label)
            unknowns.append(
                UnknownColumn(label, location, {} if value is None else {0: str(value)[:300]})
            )
    account.weigh_unknown_columns(
        "key",
        unknowns,
        RecordSigns([]),
        names,
        lambda name, _: [] if source.tree.get(name) else [0],
    )
    account.answer_for(source)


def _rows(node: Any, line: int, depth: int = 0) -> Iterator[Row]:
    """A tree as rows of a name and its value, or of a list's values."""
    limits.NESTING.enforce(depth)
    if isinstance(node, Mapping):
        plain = [to_cell(v) for v in node.values() if not isinstance(v, Mapping | list | tuple)]
        yield Row(line, plain if len(plain) > 2 else [])
        for key, value in node.items():
            at = line_of(node, (key,)) or line
            deep = isinstance(value, Mapping | list | tuple) or "\n" in str(value)
            yield Row(at, [str(key)] if deep else [str(key), to_cell(value)])
            if deep:
                yield from _rows(value, at, depth + 1)
    elif isinstance(node, list | tuple):
        yield Row(line, [to_cell(v) for v in node if not isinstance(v, Mapping | list | tuple)])
        for index, value in enumerate(node):
            yield from _rows(value, line_of(node, (index,)) or line, depth + 1)
    elif isinstance(node, str):
        yield from (Row(line, text.split(",")) for text in node.splitlines())


def _parts(source: Source, entry: Entry, nested: str | None) -> list[Entry]:
    if nested is None or nested not in entry:
        return [entry]
    if not (parts := _maps(source, entry, nested)):
        raise _no_records(source, entry, nested)
    shared = {name: entry[name] for name in entry if name != nested}
    return [_merged(shared, entry, part) for part in parts]


def _maps(source: Source, holder: Entry, key: str) -> Sequence[Entry]:
    if (listed := holder.get(key)) is None:
        return ()
    if not isinstance(listed, list | tuple):
        raise _no_records(source, holder, key)
    for index, entry in enumerate(listed):
        if not isinstance(entry, Mapping):
            place = Location(source.name, line_of(listed, (index,)))
            remedy = _no_records(source, holder, key).remedy
            raise CapcodeError(f"entry {index + 1} of {key} is not a record", remedy, place)
    return listed


def _no_records(source: Source, holder: Entry, key: str) -> CapcodeError:
    where = f"`{key}:`"
    remedy = f"Under `{key}:`, start each record with a dash and give it `name: value` lines."
    if source.name.lower().endswith(".json"):
        where = f'"{key}"'
        remedy = f"Give them as one array of objects, [{{...}}, {{...}}], alone or as {where}."
    others = [quoted(str(name)) for name in holder] if key not in holder else []
    found = f"The keys found are {some(others)}. " if others else ""
    location = Location(source.name, line_of(holder, (key,)))
    return CapcodeError(f"there are no records under {where}", found + remedy, location)


def _refuse_misparsed_key(key: str, value: object, location: Location) -> None:
    """Refuse a key with no value that YAML made of a slip, as in {size: 1,250} or {size:20}."""
    if value is None and re.search(r"[:=]|\s[0-9]", key):
        cause = f"{quoted(key)} was taken as a name with no value"
        raise CapcodeError(
            cause, "Put a colon and a space between the name and the value.", location
        )
    if value is None and key[:1].isdigit():
        cause = f"a comma has cut {quoted(key)} off the number before it"
        raise CapcodeError(cause, "Write numbers with no comma, as in 1250.5.", location)
