"""Writing values into YAML or JSON text, keeping its comments and layout."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import yaml

from capcode.errors import Location
from capcode.files.edits import Edit, by_hand
from capcode.files.reading import File
from capcode.files.trees import read_tree

_END = re.compile(r"\r|\n|\Z")


def edited_tree(file: File, text: str, edits: Sequence[Edit]) -> str:
    read_tree(file)  # for its limits and its messages
    is_json = file.name.lower().endswith(".json")
    try:
        root = yaml.compose(text.replace("\t", " ") if is_json else text, yaml.SafeLoader)
    except yaml.YAMLError:
        raise by_hand("capcode cannot write into this layout", file.location) from None
    uses: Counter[int] = Counter()
    records: dict[int, list[Any]] = {}
    _gather(root, uses, records)
    newline = "\r\n" if "\r\n" in text else "\n"
    changes: list[tuple[int, int, str]] = []
    notes: dict[int, dict[str, list[str]]] = {}
    for edit in {(e.line, e.position, e.field): e for e in edits}.values():
        where = Location(file.name, edit.line)
        record = _record(records.get(edit.line, []), edit, where)
        value = json.dumps(edit.text, ensure_ascii=False) if edit.text else "null"
        value = edit.text if edit.is_number else value
        old = next((v for k, v in record.value if edit.field_of(k.value) == edit.field), None)
        if uses[id(record)] > 1 or uses[id(old)] > 1:
            raise by_hand("other records share this through a YAML anchor", where)
        if old is not None:
            if not isinstance(old, yaml.ScalarNode) or old.style in ("|", ">"):
                raise by_hand(f"{edit.field} holds more than a plain value", where)
            start, end = _span(old)
            changes.append((start, end, " " * (start == end) + value))
        else:
            key, last = next((p for p in record.value[::-1] if _is_plain(p[1], uses)), (None, None))
            if key is None:
                raise by_hand("capcode cannot write into this layout", where)
            end = _span(last)[1]
            lead = newline + " " * key.start_mark.column
            if record.flow_style:
                margin = text[key.start_mark.index - key.start_mark.column : key.start_mark.index]
                lead = ", " if margin.strip() else f",{newline}{margin}"
            else:
                end = _line_end(text, end)
            entry = f"{lead}{json.dumps(edit.field) if is_json else edit.field}: {value}"
            changes.append((end, end, entry + f"  # {edit.note}" * (not record.flow_style)))
            if not record.flow_style:
                continue
        if not is_json:
            notes.setdefault(_line_end(text, end), {}).setdefault(edit.note, []).append(edit.field)
    for end, said in notes.items():
        comment = "; ".join(f"{', '.join(names)} {note}" for note, names in said.items())
        if not text[:end].endswith(f"# {comment}"):
            changes.append((end, end, f"  # {comment}"))
    pieces, done = [], 0
    # At the end of a line, its value and its comment come before any new line.
    for start, end, new in sorted(changes, key=lambda c: (c[0], c[2].startswith(newline))):
        pieces += [text[done:start], new]
        done = end
    return "".join(pieces) + text[done:]


def _gather(node: Any, uses: Counter[int], records: dict[int, list[Any]]) -> None:
    uses[id(node)] += 1
    if uses[id(node)] > 1 or isinstance(node, yaml.ScalarNode):
        return
    for child in node.value:
        if isinstance(child, yaml.MappingNode):
            records.setdefault(child.start_mark.line + 1, []).append(child)
        _gather(child[1] if isinstance(child, tuple) else child, uses, records)


def _record(found: list[Any], edit: Edit, where: Location) -> Any:
    index, count = edit.position
    if len(found) != count:  # a record with parts is not a row itself
        found = [r for r in found if not any(isinstance(v, yaml.SequenceNode) for _, v in r.value)]
    if len(found) != count:
        raise by_hand("this record cannot be told from the others on its line", where)
    return found[index]


def _is_plain(node: Any, uses: Counter[int]) -> bool:
    return isinstance(node, yaml.ScalarNode) and node.style not in ("|", ">") and uses[id(node)] < 2


def _span(node: Any) -> tuple[int, int]:
    return node.start_mark.index, node.end_mark.index


def _line_end(text: str, start: int) -> int:
    return next(_END.finditer(text, start)).start()
