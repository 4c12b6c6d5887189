"""YAML and JSON as maps, lists and text, with the line of every entry.

Scalars stay text: a loader would turn clause 4.10 into 4.1, the ID 007 into 7 and NO into false.
"""

import json
import re
from dataclasses import dataclass
from typing import Any

import yaml

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.files.reading import File

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
JSON_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[\[\]{}\n]|[^\s,:\[\]{}]+')


class Map(dict[str, Any]):
    __slots__ = ("aliased", "line", "lines", "number")
    aliased: bool
    line: int
    lines: dict[str, int]
    number: int
    """How many maps start before it in the file. Lines cannot tell maps apart."""


class Seq(list[Any]):
    __slots__ = ("aliased", "line", "lines")
    aliased: bool
    line: int
    lines: list[int]


def line_of(tree: Any, path: tuple[str | int, ...]) -> int | None:
    """The line of the entry at `path`, or of the nearest one above it that exists."""
    line = tree.line if isinstance(tree, Map | Seq) else None
    for step in path:
        steps = tree if isinstance(tree, Map) else range(len(tree)) if isinstance(tree, Seq) else ()
        if step in steps:
            tree, line = _step(tree, step)
    return line


def is_aliased(node: Any) -> bool:
    """Whether it, or all that it holds, is used elsewhere through a YAML anchor."""
    if not isinstance(node, Map | Seq) or not node:
        return False
    return node.aliased or all(map(is_aliased, node.values() if isinstance(node, Map) else node))


def _step(tree: Any, step: str | int) -> tuple[Any, int]:
    return tree[step], tree.lines[step]


@dataclass
class _Open:
    node: Map | Seq
    anchor: str | None
    size: int = 1
    height: int = 1
    key: tuple[str, int] | None = None


class _Builder:
    def __init__(self, file: str) -> None:
        self.file = file
        self.root: Any = None
        self._open: list[_Open] = []
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._repeated = 0
        self._maps = 0

    def start(self, node: Map | Seq, line: int, anchor: str | None = None) -> None:
        limits.NESTING.enforce(len(self._open) + 1, Location(self.file, line))
        node.line, node.aliased = line, False
        if isinstance(node, Map):
            node.lines, node.number = {}, self._maps
            self._maps += 1
        else:
            node.lines = []
        self._open.append(_Open(node, anchor))

    def end(self) -> None:
        done = self._open.pop()
        if isinstance(done.node, Map) and "<<" in done.node:
            self._merge(done.node)
        self.add(done.node, done.node.line, done.anchor, done.size, done.height)

    def alias(self, anchor: str, line: int) -> None:
        location = Location(self.file, line)
        if anchor not in self._anchors:
            raise CapcodeError(f"*{anchor} names no anchor", "Put text in quotes.", location)
        value, size, height = self._anchors[anchor]
        if isinstance(value, Map | Seq):
            value.aliased = True
        self._repeated += size
        limits.ALIAS_VALUES.enforce(self._repeated, location)
        limits.NESTING.enforce(len(self._open) + height, location)
        self.add(value, line, None, size, height)

    def add(
        self, value: Any, line: int, anchor: str | None = None, size: int = 1, height: int = 0
    ) -> None:
        if anchor:
            self._anchors[anchor] = (value, size, height)
        if not self._open:
            self.root = value
            return
        top = self._open[-1]
        top.size += size
        top.height = max(top.height, height + 1)
        if isinstance(top.node, Seq):
            top.node.append(value)
            top.node.lines.append(line)
        elif top.key is not None:
            top.node[top.key[0]], top.node.lines[top.key[0]] = value, top.key[1]
            top.key = None
        elif not isinstance(value, str):
            remedy = "Write `name: value`, and put text that starts with { or [ in quotes."
            raise CapcodeError("a key is not plain text", remedy, Location(self.file, line))
        elif value in top.node:
            cause = f"{value} is given twice; it is also on line {top.node.lines[value]}"
            raise CapcodeError(cause, "Keep one of them.", Location(self.file, line))
        else:
            top.key = (value, line)

    def _merge(self, node: Map) -> None:
        merged, line = node.pop("<<"), node.lines.pop("<<")
        for source in merged if isinstance(merged, Seq) else [merged]:
            if not isinstance(source, Map):
                location = Location(self.file, line)
                raise CapcodeError("<< can only merge a map", "Write <<: *anchor.", location)
            for key in [key for key in source if key not in node]:
                node[key], node.lines[key] = source[key], source.lines[key]


def read_tree(file: File) -> Any:
    builder = _Builder(file.name)
    read = _read_json if file.name.lower().endswith(".json") else _read_yaml
    read(file.text(), builder)
    if builder.root is None:
        raise CapcodeError("the file holds no data", "Check that it was saved.", file.location)
    return builder.root


def _read_yaml(text: str, builder: _Builder) -> None:
    try:
        for event in yaml.parse(text, _LOADER):
            line = event.start_mark.line + 1 if event.start_mark else 1
            if isinstance(event, yaml.ScalarEvent):
                blank = not event.style and event.value in _NULLS
                builder.add(None if blank else event.value, line, event.anchor)
            elif isinstance(event, yaml.CollectionStartEvent):
                is_map = isinstance(event, yaml.MappingStartEvent)
                builder.start(Map() if is_map else Seq(), line, event.anchor)
            elif isinstance(event, yaml.CollectionEndEvent):
                builder.end()
            elif isinstance(event, yaml.AliasEvent):
                builder.alias(str(event.anchor), line)
            elif isinstance(event, yaml.DocumentStartEvent) and builder.root is not None:
                location = Location(builder.file, line)
                remedy = "Remove the `---`, or give each part a file."
                raise CapcodeError("a second YAML document starts here", remedy, location)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or getattr(error, "reason", "unreadable text")
        if "nesting depth" in str(problem):  # libyaml looks ahead, and may get there first
            raise limits.NESTING.error(Location(builder.file)) from None
        raise CapcodeError(
            f"this is not valid YAML: {problem}",
            "Use plain spaces, not tabs or no-break spaces, and quote text that holds a colon.",
            Location(builder.file, mark.line + 1 if mark else None),
        ) from None


def _read_json(text: str, builder: _Builder) -> None:
    try:
        json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        cause = f"this is not valid JSON: {error.msg.lower()}"
        remedy = "Look for a missing or extra comma, quote or bracket."
        raise CapcodeError(cause, remedy, Location(builder.file, error.lineno)) from None
    except RecursionError:
        raise limits.NESTING.error(Location(builder.file)) from None
    line = 1
    for match in JSON_TOKEN.finditer(text):  # the json module keeps no positions
        token = match.group()
        if token == "\n":
            line += 1
        elif token in "[{":
            builder.start(Seq() if token == "[" else Map(), line)
        elif token in "]}":
            builder.end()
        elif token[0] == '"':
            builder.add(json.loads(token).encode(errors="replace").decode(), line)
        else:
            builder.add(None if token == "null" else token, line)
