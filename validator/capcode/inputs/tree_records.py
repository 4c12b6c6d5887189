"""Records from YAML, JSON or Python dicts."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted, some
from capcode.files.cells import Broken, Cell, is_blank, to_cell
from capcode.files.trees import Map, is_aliased, line_of
from capcode.inputs.blocks import Row
from capcode.inputs.columns import Columns
from capcode.inputs.headers import Header
from capcode.inputs.likeness import Likeness
from capcode.inputs.records import Origin, Records
from capcode.inputs.sheet_records import mark_doubt
from capcode.inputs.sources import Heading, Source
from capcode.inputs.strays import Doubt, Stray
from capcode.inputs.vocabulary import Vocabulary
from capcode.language.values import Gap
from capcode.rulebook.fields import Field

Entry = Mapping[Any, Any]


def read_list(
    source: Source, key: str, records: Records, vocabulary: Vocabulary, nested: str | None = None
) -> Likeness:
    """`nested` names a list in which a record may hold its parts."""
    maps = _entries(source, key, nested)
    cells: dict[str, list[Cell]] = {}
    field_lines: list[dict[str, int]] = []
    headers: dict[str, str] = {}
    unknown: dict[str, dict[int, Any]] = {}
    for row, entry in enumerate(maps):
        field_lines.append({})
        for name, value in entry.items():
            line = entry.lines[name] if isinstance(entry, Map) else row + 1
            if (match := vocabulary.match(str(name))) is None:
                _refuse_split_number(str(name), value, Location(source.name, line))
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
    lines = [getattr(entry, "line", row + 1) for row, entry in enumerate(maps)]
    columns = Columns(records.fields, {}, None, points_only=False)
    for name, column in cells.items():
        columns.extend(name, column)
    start, values = records.size, columns.values()
    origin = Origin(source.name, lines, field_lines=field_lines, headers=headers)
    records.add(origin, values, columns.faulty)
    likeness = Likeness([vocabulary], [Header.of(list(cells), vocabulary)] if cells else [], values)

    def lacking(name: str, rows: Collection[int]) -> list[int]:
        return [row for row in rows if type(records.columns[name][start + row]) is Gap]

    strays, doubts = _strays(source, unknown, likeness, vocabulary, nested)
    # Each record has its own keys, so one record's key says nothing of what another lacks.
    doubts += source.log.weigh_strays("key", strays, Likeness([vocabulary]), vocabulary, lacking)
    for doubt in doubts:
        mark_doubt(records, doubt, (start + row for row in doubt.rows))
    return likeness


def _strays(
    source: Source,
    unknown: Mapping[str, Mapping[int, tuple[int, Any]]],
    likeness: Likeness,
    vocabulary: Vocabulary,
    nested: str | None,
) -> tuple[list[Stray], list[Doubt]]:
    """The unknown keys that hold plain values, and those with records or fields under them."""
    strays, doubts = [], []
    for name, found in unknown.items():
        location = Location(source.name, next(iter(found.values()))[0])
        cells = {row: c for row, (_, value) in found.items() if not is_blank(c := to_cell(value))}
        stray = Stray(name, location, cells)
        deep = {row: pair for row, pair in found.items() if isinstance(cells.get(row), Broken)}
        rows = [row for line, value in deep.values() for row in _rows(value, line)]
        if not vocabulary.is_set_aside(name) and source.log.weigh_tree(
            name, location, rows, likeness
        ):
            doubts.append(Doubt(stray, "", list(deep)))
        else:
            strays.append(stray)
    return strays, doubts


def settle_tree(source: Source, lists: Collection[str], likeness: Likeness) -> None:
    """Account for the keys that stand beside the lists of records."""
    account, known = source.log, [*lists, *Heading.model_fields]
    names = Vocabulary(dict.fromkeys(known, Field(type="text")), account.choices, used=known)
    strays = []
    for key, value in source.tree.items():
        label, location = str(key), source.locate(key)
        if key in known or label == "$schema":
            continue
        rows = list(_rows({label: value}, location.line or 1))
        free = label.startswith(("x-", "$"))
        if free and (is_aliased(value) or not likeness.sign_in(rows, apart=True)):
            account.set_aside(
                "key", location, f"key {quoted(label)} is free for the file's own use"
            )
        elif names.is_set_aside(label) or not account.weigh_tree(label, location, rows, likeness):
            names.match(label)
            strays.append(Stray(label, location, {} if value is None else {0: str(value)[:300]}))
    account.weigh_strays(
        "key", strays, Likeness([]), names, lambda name, _: [0] * (not source.tree.get(name))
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
            yield from _rows(value, at, depth + 1) if deep else ()
    elif isinstance(node, list | tuple):
        yield Row(line, [to_cell(v) for v in node if not isinstance(v, Mapping | list | tuple)])
        for index, value in enumerate(node):
            yield from _rows(value, line_of(node, (index,)) or line, depth + 1)
    elif isinstance(node, str):
        yield from (Row(line, text.split(",")) for text in node.splitlines())


def _entries(source: Source, key: str, nested: str | None) -> list[Entry]:
    """The maps listed under `key`, with one for each nested part."""
    found = []
    for entry in _maps(source, source.tree, key):
        if nested is None or nested not in entry:
            found.append(entry)
            continue
        for part in _maps(source, entry, nested):
            merged = Map({name: entry[name] for name in entry if name != nested} | dict(part))
            merged.line = getattr(part, "line", len(found) + 1)
            lines = getattr(entry, "lines", {}) | getattr(part, "lines", {})
            merged.lines = {name: lines.get(name, merged.line) for name in merged}
            found.append(merged)
    return found


def _maps(source: Source, holder: Entry, key: str) -> Sequence[Entry]:
    listed, location = holder.get(key), Location(source.name, line_of(holder, (key,)))
    where, remedy = (
        f"`{key}:`",
        f"Under `{key}:`, start each record with a dash and give it `name: value` lines.",
    )
    if source.name.lower().endswith(".json"):
        where = f'"{key}"'
        remedy = (
            f'Give the records as one array of objects: [{{...}}, {{...}}], alone or as "{key}".'
        )
    if not isinstance(listed, list | tuple) or not listed:
        others = [quoted(str(name)) for name in holder if name != key]
        found = f"The keys found are {some(others)}. " if others and listed is None else ""
        raise CapcodeError(f"there are no records under {where}", found + remedy, location)
    for index, entry in enumerate(listed):
        if not isinstance(entry, Mapping):
            place = Location(source.name, line_of(listed, (index,)))
            raise CapcodeError(f"entry {index + 1} of {key} is not a record", remedy, place)
    return listed


def _refuse_split_number(key: str, value: object, location: Location) -> None:
    """In {size: 1,250} YAML sees the value 1 and a key 250."""
    if value is None and key[:1].isdigit():
        cause = f"a comma has cut {quoted(key)} off the number before it"
        raise CapcodeError(cause, "Write numbers with no comma, as in 1250.5.", location)
