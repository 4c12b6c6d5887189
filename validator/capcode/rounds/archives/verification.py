"""What differs between an archive and its round, run again."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import PurePosixPath
from posixpath import basename
from typing import Any, NamedTuple

from capcode.evaluation.result import Result, made_by
from capcode.files.paths.clutter import has_lock_name
from capcode.inputs.accounting.closed import ClosedAccount

_DECISION = ("record", "rule", "decision", "reason", "decided_by", "decided_on", "sender")
# Wording, and whatever a later release adds, are not results.
_HEADING = {
    "round": (), "as_of": (), "verdict": (), "assumed": (),
    "summary": ("records", "pass", "fail", "incomplete", "warned", "unchecked"),
    "rules": ("id", "sha256"), "tables": ("name", "status"), "references": ("kind", "status"),
    "inputs": ("file", "sha256"), "unread": ("what", "location", "blocks"),
    "senders": ("name", "verdict", "files", "pass", "fail", "incomplete"),
    "clashes": ("kind", "id", "senders"), "decisions": (*_DECISION, "state"),
}  # fmt: skip
_RECORD = ("verdict", "location", "figures")


class Difference(NamedTuple):
    what: str
    archived: str
    now: str


@dataclass(frozen=True)
class Verification(Result):
    round: str
    made_by: str
    """The release of capcode that wrote the archive."""
    files: int
    records: int
    differences: Sequence[Difference]
    account: ClosedAccount

    @property
    def reproduced(self) -> bool:
        return not self.differences

    def to_dict(self) -> dict[str, Any]:
        return {
            **made_by(),
            "round": self.round,
            "made_by": self.made_by,
            "files": self.files,
            "records": self.records,
            **self.account_dict("inputs"),
            "reproduced": self.reproduced,
            "differences": [difference._asdict() for difference in self.differences],
        }


def file_differences(listed: Mapping[str, str], found: Mapping[str, str]) -> Iterator[Difference]:
    for name in sorted({*listed, *found}):
        if listed.get(name) != found.get(name):
            said = (
                f"SHA-256 {side[name]}" if name in side else "absent" for side in (listed, found)
            )
            yield Difference(f"file {name}", *said)


def result_differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Difference]:
    for key, parts in _HEADING.items():
        ends = [_only(side.get(key), parts) for side in (old, new)]
        if key == "unread":  # the first release listed the lock files of open workbooks
            ends = [[entry for entry in _listed(end) if not _is_lock(entry)] for end in ends]
        if key == "inputs":
            for entry in chain(*map(_listed, ends)):
                entry["file"] = basename(
                    str(entry["file"])
                )  # a pack's tables now stand in the archive
        yield from _compare(key, *ends)
    before, after = _records(old), _records(new)
    for name in dict.fromkeys([*before, *after]):
        if name in before and name in after:
            yield from _compare(name, before[name], after[name])
        else:
            yield Difference(name, *("present" if name in s else "absent" for s in (before, after)))


def _is_lock(unread: dict[str, Any]) -> bool:
    file = PurePosixPath(str(_get(unread["location"], "file")))
    return has_lock_name(file) and not unread["blocks"]


def _only(entries: Any, parts: Sequence[str]) -> Any:
    if parts and isinstance(entries, list):
        return [_only(entry, parts) for entry in entries]
    return {part: _get(entries, part) for part in parts} if parts else entries


def _get(entry: Any, key: str) -> Any:
    return entry.get(key) if isinstance(entry, dict) else None


def _listed(entries: Any) -> list[Any]:
    return entries if isinstance(entries, list) else []


def _records(report: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    found, seen = {}, Counter[str]()
    for record in _listed(report.get("records")):
        name = f"{_get(record, 'kind')} {_get(record, 'id')} of {_get(record, 'sender')}"
        seen[name] += 1
        checks = _listed(_get(record, "checks"))
        outcomes = map(_outcome, checks)
        entry = {key: _get(record, key) for key in _RECORD} | {"checks": set(outcomes)}
        found[f"{name} ({seen[name]})" if seen[name] > 1 else name] = entry
    return found


def _outcome(check: Any) -> str:
    rule, outcome, *cited = (_get(check, key) for key in ("rule", "outcome", "citation", "basis"))
    made = _get(check, "decision")
    decided = _only(made, _DECISION).values() if made else ()
    return f"{rule}: {outcome} ({', '.join(map(str, [*cited, *decided]))})"


def _compare(what: str, old: Any, new: Any) -> Iterator[Difference]:
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            yield from _compare(f"{what}, {key}", old.get(key), new.get(key))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True), 1):
            yield from _compare(f"{what} {number}", *pair)
    elif isinstance(old, set):
        yield Difference(what, "; ".join(sorted(old - new)), "; ".join(sorted(new - old)))
    else:
        yield Difference(
            what, *(v if isinstance(v, str) else json.dumps(v)[:200] for v in (old, new))
        )
