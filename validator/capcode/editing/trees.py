"""Writing values into YAML or JSON text, keeping its comments and layout."""

import json
import re
from collections.abc import Sequence
from typing import Any

import yaml

from capcode.editing.edits import Edit, by_hand, would_change
from capcode.editing.nodes import Node, json_maps, yaml_maps
from capcode.editing.spelling import Habits, spelt
from capcode.editing.text import Splice, TextFile
from capcode.errors import CapcodeError, Location
from capcode.files.reading import File
from capcode.files.trees import Map, read_tree
from capcode.language.values import Gap
from capcode.rulebook.fields import Style

_LINE_END = re.compile(r"\r|\n|\Z")
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_YAML_ANSWERS = ("true", "false", "yes", "no")
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
# YAML takes these for line breaks, or refuses them.
_NEEDS_ESCAPE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")


class TreeWriter:
    warnings: Sequence[str] = ()

    def __init__(self, file: File, comment: str) -> None:
        self._file, self._comment, self._source = file, comment, TextFile(file)
        self._text = text = self._source.text
        self._is_json = file.name.lower().endswith(".json")
        self._newline = "\r\n" if "\r\n" in text else "\n"
        try:
            self._maps = json_maps(text) if self._is_json else yaml_maps(text)
        except yaml.YAMLError:
            raise by_hand("capcode cannot write into this layout", file.location) from None
        values = () if self._is_json else (v for node in self._maps for v in node.plain_values())
        self._folded = [value for value in values if self._line_end(value.start) < value.end]
        """The values that run over several lines."""
        self._splices: dict[tuple[int, str], Splice] = {}
        """The changes to the text, by the number of the map and the key."""
        self._commented: dict[int, list[str]] = {}
        """The fields that are written within each line, by the end of the line."""

    def put(self, edit: Edit) -> Location:
        number, where = edit.origin.maps[edit.index], Location(self._file.name, edit.line)
        record = self._maps[number]
        key, old = _entry(record, edit)
        if record.shared or (old and old.shared):
            raise by_hand("other records share this through a YAML anchor", where)
        if old and old.text is None:
            raise by_hand(f"{edit.field} holds more than a plain value", where)
        value = self._value(edit, key, old)
        if old:
            self._splices[number, key] = (
                old.start,
                old.end,
                value if old.end > old.start else f" {value}",
            )
            self._comment_on(old.end, edit.field)
        else:
            self._splices[number, key] = self._new_entry(record, key, value, where)
        return where

    def written(self) -> bytes:
        splices = list(self._splices.values())
        for end, names in self._commented.items():
            comment = f"  # {', '.join(names)} {self._comment}"
            if not self._text[:end].endswith(comment):
                splices.append((end, end, comment))
        # At the end of a line, its value and its comment come before any new line.
        splices.sort(key=lambda splice: (splice[0], splice[2].startswith(self._newline)))
        file = self._source.spliced(splices)
        try:
            new = read_tree(file)
        except CapcodeError:
            raise by_hand("capcode cannot write into this layout", file.location) from None
        self._insist_same(read_tree(self._file), new)
        return file.data

    def _value(self, edit: Edit, key: str, old: Node | None) -> str:
        if isinstance(edit.value, Gap) and not edit.text:
            return "null"
        match, own = edit.vocabulary.match(key), old.text or "" if old else ""
        others = []
        if edit.declared.type != "number":  # a number's unit may depend on its own key
            nodes = (_entry(self._maps[number], edit)[1] for number in edit.origin.maps[:100])
            others = [node.text for node in nodes if node and node.text and node is not old]
        text = spelt(edit, Habits(own, others, Style(unit=match.unit if match else "")))
        was_quoted = bool(old and own and self._text[old.end - 1] in "\"'")
        if not (was_quoted and _NUMBER.fullmatch(own)) and self._needs_no_quotes(edit, text):
            return text
        return _NEEDS_ESCAPE.sub(
            lambda m: f"\\u{ord(m[0]):04x}", json.dumps(text, ensure_ascii=False)
        )

    def _needs_no_quotes(self, edit: Edit, text: str) -> bool:
        if edit.declared.type == "number":
            return bool(_NUMBER.fullmatch(text))
        if edit.declared.type == "boolean":
            return text in ("true", "false") if self._is_json else text.lower() in _YAML_ANSWERS
        return (
            edit.declared.type == "date" and not self._is_json and bool(_ISO_DATE.fullmatch(text))
        )

    def _new_entry(self, record: Node, name: str, value: str, where: Location) -> Splice:
        """A new key follows the last one that has a plain value, and is indented like it."""
        plain = [pair for pair in record.pairs() if pair[1].text is not None]
        if not plain:
            raise by_hand("capcode cannot write into this layout", where)
        key, last = plain[-1]
        line_start = max(self._text.rfind(mark, 0, key.start) for mark in "\r\n") + 1
        margin = self._text[line_start : key.start]
        entry = f"{json.dumps(name) if self._is_json else name}: {value}"
        if record.in_braces:
            self._comment_on(last.end, name)
            lead = ", " if margin.strip() else f",{self._newline}{margin}"
            return last.end, last.end, lead + entry
        end = self._line_end(last.end)
        return end, end, f"{self._newline}{' ' * len(margin)}{entry}  # {self._comment}"

    def _comment_on(self, position: int, name: str) -> None:
        end = self._line_end(position)
        # Where a long value runs on to the next line, a comment would become part of it.
        if not (self._is_json or any(node.start < end < node.end for node in self._folded)):
            self._commented.setdefault(end, []).append(name)

    def _line_end(self, start: int) -> int:
        return next(_LINE_END.finditer(self._text, start)).start()

    def _insist_same(self, old: Any, new: Any, line: int = 1) -> None:
        if isinstance(old, Map) and isinstance(new, Map):
            for key in old.keys() | new.keys():
                if (old.number, key) not in self._splices:
                    self._insist_same(old.get(key), new.get(key), old.lines.get(key, old.line))
        elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
            for pair in zip(old, new, strict=True):
                self._insist_same(pair[0], pair[1], line)
        elif old != new:
            raise would_change(Location(self._file.name, line))


def _entry(record: Node, edit: Edit) -> tuple[str, Node | None]:
    """The key under which a record has the field, and its value. A new key is the field's name."""
    for key, value in record.pairs():
        match = edit.vocabulary.match(key.text or "")
        if match and match.field == edit.field:
            return key.text or "", value
    return edit.field, None
