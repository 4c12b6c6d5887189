"""SARIF 2.1.0, for code scanning."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from capcode.errors import Location
from capcode.evaluation.verdicts import INPUT_TITLES
from capcode.reports.annotations import Annotation, annotations
from capcode.reports.blocks import Notes
from capcode.reports.documents import document_of
from capcode.reports.style import Style
from capcode.rulebook.rules import Rule
from capcode.version import __version__


def render(result: Any, style: Style) -> Iterator[str]:
    found, document = list(annotations(result)), document_of(result)
    sides = [result.before, result.after] if hasattr(result, "after") else [result]
    cited = {entry.rule for entry in found}
    rules = {
        name: {"id": name, "shortDescription": _message(title)}
        for name, title in INPUT_TITLES.items()
    }
    for side in sides:
        rules |= {
            r.id: _rule(r) for r in side.rules.rules.values() if r.role == "check" or r.id in cited
        }
    indexes = {name: index for index, name in enumerate(rules)}
    notifications = [
        {"level": notice.level, "message": _message(notice.message), **_locations(notice.location)}
        for notice in result.notices
    ]
    notes = (note for block in document.blocks if isinstance(block, Notes) for note in block.items)
    notifications += [{"level": "note", "message": _message(note)} for note in notes]
    heading = result.heading()
    run = {
        "tool": {
            "driver": {"name": "capcode", "version": __version__, "rules": list(rules.values())}
        },
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notifications}],
        "artifacts": [
            {"location": _artifact(i.file), "hashes": {"sha-256": i.sha256}} for i in result.inputs
        ],
        "results": [_result(entry, indexes[entry.rule]) for entry in found],
        "properties": {
            key: heading[key] for key in ("rules", "from", "to", "waivers") if key in heading
        },
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    yield json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=1) + "\n"


def _message(text: str) -> dict[str, str]:
    # In a SARIF message, brackets make a link and braces a placeholder.
    escaped = {"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"}
    return {"text": text.translate(str.maketrans(escaped))}


def _rule(rule: Rule) -> dict[str, Any]:
    return {
        "id": rule.id,
        "shortDescription": _message(f"{rule.citation}: {rule.title}"),
        "fullDescription": _message(rule.summary),
        "defaultConfiguration": {"level": "warning" if rule.is_warning else "error"},
        "properties": {"citation": rule.citation, "basis": rule.basis},
    }


def _artifact(file: str) -> dict[str, str]:
    return {
        "uri": Path(file).as_uri() if Path(file).is_absolute() else quote(file, errors="replace")
    }


def _locations(location: Location | None) -> dict[str, Any]:
    if location is None:
        return {}
    place = {
        "artifactLocation": _artifact(location.file),
        "region": {"startLine": location.line or 1},
    }
    return {"locations": [{"physicalLocation": place}]}


def _result(entry: Annotation, index: int) -> dict[str, Any]:
    result = {"ruleId": entry.rule, "ruleIndex": index, "level": entry.level}
    result |= {"message": _message(entry.text), **_locations(entry.location)}
    if entry.waiver:
        result["suppressions"] = [{"kind": "external", "justification": entry.waiver.reason}]
    return result
