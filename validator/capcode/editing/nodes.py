"""The maps of a YAML or JSON text, with the place of each key and value in it."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field

import yaml

from capcode.files.trees import JSON_TOKEN


@dataclass(eq=False)
class Node:
    start: int
    end: int
    text: str | None = None
    """A plain value's text; None for a map, a list, an alias or a block of lines."""
    entries: list["Node"] = field(default_factory=list)
    """A list's values, or a map's keys and values in turn."""
    in_braces: bool = True
    shared: bool = False
    """Whether an alias uses it, or something that it stands in."""

    def pairs(self) -> list[tuple["Node", "Node"]]:
        return list(zip(self.entries[::2], self.entries[1::2], strict=True))

    def plain_values(self) -> Iterator["Node"]:
        """Yield the plain values that stand in this node, at any depth."""
        for entry in self.entries:
            if entry.text is None:
                yield from entry.plain_values()
            else:
                yield entry


def json_maps(text: str) -> list[Node]:
    """List the maps in the order in which they start, as `files/trees.py` numbers them."""
    maps, unclosed = [], [Node(0, 0)]
    for match in JSON_TOKEN.finditer(text):
        token, node = match[0], Node(*match.span())
        if token in ("]", "}"):
            unclosed.pop().end = match.end()
        elif token != "\n":
            unclosed[-1].entries.append(node)
            if token == "{":
                maps.append(node)
            if token in ("[", "{"):
                unclosed.append(node)
            else:
                node.text = json.loads(token) if token[0] == '"' else token
    return maps


def yaml_maps(text: str) -> list[Node]:
    maps, unclosed = [], [Node(0, 0)]
    anchors: dict[str | None, Node] = {}
    # The Python parser counts characters. The compiled one counts bytes in some versions.
    for event in yaml.parse(text, yaml.SafeLoader):
        assert event.start_mark and event.end_mark
        node = Node(event.start_mark.index, event.end_mark.index)
        if isinstance(event, yaml.CollectionEndEvent):
            unclosed.pop().end = node.end
        if not isinstance(event, yaml.NodeEvent):
            continue
        unclosed[-1].entries.append(node)
        if isinstance(event, yaml.AliasEvent):
            _mark_shared(anchors[event.anchor])
            continue
        anchors[event.anchor] = node
        if isinstance(event, yaml.ScalarEvent) and event.style not in ("|", ">"):
            node.text = event.value
        if isinstance(event, yaml.MappingStartEvent):
            maps.append(node)
        if isinstance(event, yaml.CollectionStartEvent):
            node.in_braces = bool(event.flow_style)
            unclosed.append(node)
    return maps


def _mark_shared(node: Node) -> None:
    if not node.shared:
        node.shared = True
        for entry in node.entries:
            _mark_shared(entry)
