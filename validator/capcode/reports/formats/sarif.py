"""SARIF 2.1.0, for code scanning."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args
from urllib.parse import quote

from capcode.errors import Location, Notice
from capcode.evaluation.result import Result, ResultWithRecords
from capcode.evaluation.verdicts import INPUT_CITATION, INPUT_TITLES
from capcode.reports.by_result import document_of
from capcode.reports.documents.annotations import (
    Annotation,
    Level,
    annotations,
    from_root,
    other_remarks,
)
from capcode.reports.formats.style import Style
from capcode.rulebook.rules import Rule
from capcode.version import __version__

_MOST_RESULTS = 25_000


def render(result: Result, style: Style) -> Iterator[str]:
    assert isinstance(result, ResultWithRecords)  # no other result lists this format
    found, document = list(annotations(result)), document_of(result)
    remarks = other_remarks(result, document)
    if len(found) > _MOST_RESULTS:
        found.sort(key=lambda entry: get_args(Level).index(entry.level))
        said = f"{len(found) - _MOST_RESULTS:,} findings are left out, since GitHub accepts no more"
        remarks.insert(0, Notice(f"{said}. A JSON or CSV report has them all.", level="warning"))
        del found[_MOST_RESULTS:]
    cited = {entry.rule for entry in found}
    rules = {
        name: _described(name, title, f"{title}.", INPUT_CITATION)
        for name, title in INPUT_TITLES.items()
    }
    for side in result.rule_sets:
        checks = [r for r in side.rules.values() if not r.is_note]
        rules |= {r.id: _rule(r) for r in checks if r.role == "check" or r.id in cited}
    indexes = {name: index for index, name in enumerate(rules)}
    notifications = [
        {"level": notice.level, "message": _message(notice.message), **_locations(notice.location)}
        for notice in remarks
    ]
    seen = Counter[str]()
    heading = result.heading()
    run = {
        "tool": {
            "driver": {"name": "capcode", "version": __version__, "rules": list(rules.values())}
        },
        "invocations": [{"executionSuccessful": True, "toolExecutionNotifications": notifications}],
        "artifacts": [
            {"location": _artifact(i.file), "hashes": {"sha-256": i.sha256}} for i in result.inputs
        ],
        "results": [_result(entry, indexes[entry.rule], seen) for entry in found],
        "properties": {
            key: heading[key]
            for key in ("rules", "from", "to", "waivers", "as_of", "verdict", "unread", "rests_on")
            if key in heading
        },
    }
    schema = "https://json.schemastore.org/sarif-2.1.0.json"
    yield json.dumps({"$schema": schema, "version": "2.1.0", "runs": [run]}, indent=1) + "\n"


def _message(text: str) -> dict[str, str]:
    # In a SARIF message, brackets make a link and braces a placeholder.
    escaped = {"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"}
    return {"text": text.translate(str.maketrans(escaped))}


def _described(name: str, title: str, summary: str, source: str) -> dict[str, Any]:
    return {
        "id": name,
        "shortDescription": _message(title),
        "fullDescription": _message(summary),
        "help": _message(f"{summary} Source: {source}."),
    }


def _rule(rule: Rule) -> dict[str, Any]:
    title, source = f"{rule.citation}: {rule.title}", f"{rule.citation} ({rule.basis})"
    return _described(rule.id, title, rule.summary or rule.title, source) | {
        "defaultConfiguration": {"level": "warning" if rule.is_warning else "error"},
        "properties": {"citation": rule.citation, "basis": rule.basis},
    }


def _artifact(file: str) -> dict[str, str]:
    file = from_root(file)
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


def _result(entry: Annotation, index: int, seen: Counter[str]) -> dict[str, Any]:
    at = entry.location
    # No line and no message, so that an alert outlives a new row above it or a changed figure.
    identity = json.dumps([entry.rule, entry.record, at and from_root(at.file)])
    seen[identity] += 1
    fingerprint = f"{hashlib.sha256(identity.encode()).hexdigest()[:32]}:{seen[identity]}"
    waived = [{"kind": "external", "justification": entry.waiver.reason}] if entry.waiver else []
    return {
        "ruleId": entry.rule,
        "ruleIndex": index,
        "level": entry.level,
        "message": _message(entry.text),
        **_locations(at),
        "partialFingerprints": {"primaryLocationLineHash": fingerprint},
        "suppressions": waived,  # on every result or on none: SARIF 3.27.23
    }
