"""What differs between an archive and its round, run again."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path, PurePosixPath
from posixpath import basename
from typing import Any, NamedTuple
from unicodedata import normalize

from capcode.evaluation.result import Result, made_by
from capcode.files.paths.clutter import has_lock_name, is_clutter, is_lock
from capcode.files.reading import BUNDLED
from capcode.files.this_run import read_once
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.rounds.archives.archive import ARCHIVE, Manifest, digest, is_as_listed
from capcode.rulebook.packs import Pack, bundled_packs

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
# The first release wrote none of these, so they are compared only where an archive has them.
_SINCE_GRANTS = {
    "stage": (), "final": (), "granted": (), "undetermined": (),
    "open": ("what", "record", "sender"), "closed": ("what", "record", "sender"),
}  # fmt: skip
_OF_GRANTS = ("determination", "grants")
_FIGURE = re.compile(r"(?<![\w.])-?[0-9]+(?:[.,][0-9]+)*")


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
    sha256: str = ""
    """That of the archive."""
    rules: str = ""
    bundled_rules: bool = False
    """Whether the archive's pack is, file for file, the one of its name in this release."""
    published: int = 0
    """The number of files beside the archive that were held to it."""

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
            "published": self.published,
            "sha256": self.sha256,
            "rules": self.rules,
            "bundled_rules": self.bundled_rules,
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


def folder_differences(
    folder: Path, manifest: Manifest, again: Mapping[str, bytes]
) -> Iterator[Difference]:
    """Hold the files beside an archive to its manifest, and to those of `again`, written afresh."""
    contents = {
        name: read_once(path)
        for path in folder.rglob("*")
        if path.is_file() and not (is_clutter(path) or is_lock(path))
        if (name := normalize("NFC", path.relative_to(folder).as_posix())) != ARCHIVE
    }
    if not manifest.published:
        unknown = "cannot be confirmed; verify archive.zip alone, or run the round again"
        yield Difference(
            "the files beside the archive", f"not listed by capcode {manifest.capcode}", unknown
        )
        return
    listed = {normalize("NFC", name): sha256 for name, sha256 in manifest.published.items()}
    found = {
        name: listed[name] if is_as_listed(name, data, listed.get(name)) else digest(data)
        for name, data in contents.items()
    }
    for what, archived, now in file_differences(listed, found):
        yield Difference(f"published {what}", archived, now)
    for name, data in again.items():
        key = normalize("NFC", name)
        if listed.get(key) != digest(data) and listed.get(key) == found.get(key):
            yield Difference(f"published file {name}", "as it stands", "the round writes another")


def is_bundled(pack: Pack) -> bool:
    if pack.id not in bundled_packs():
        return False
    paths = (path for path in pack.folder.rglob("*") if path.is_file())
    own = {path.relative_to(pack.folder): path.read_bytes() for path in paths}
    theirs = {name: BUNDLED / pack.id / name for name in own}
    rule_files = {path.name for path in (BUNDLED / pack.id).glob("*.yaml")}
    return rule_files <= {name.as_posix() for name in own} and all(
        path.is_file() and path.read_bytes().splitlines() == own[name].splitlines()
        for name, path in theirs.items()
    )


def result_differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[Difference]:
    has_grants = "open" in old
    for key, parts in (_HEADING | _SINCE_GRANTS if has_grants else _HEADING).items():
        ends = [_only(side.get(key), parts) for side in (old, new)]
        if key == "unread":  # the first release listed the lock files of open workbooks
            ends = [[entry for entry in _listed(end) if not _is_lock(entry)] for end in ends]
        if key == "inputs":
            for entry in chain(*map(_listed, ends)):
                entry["file"] = basename(
                    str(entry["file"])
                )  # a pack's tables now stand in the archive
        yield from _compare(key, *ends)
    keys = (*_RECORD, *_OF_GRANTS) if has_grants else _RECORD
    before, after = _records(old, keys), _records(new, keys)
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


def _records(report: Mapping[str, Any], keys: Sequence[str]) -> dict[str, dict[str, Any]]:
    found, seen = {}, Counter[str]()
    for record in _listed(report.get("records")):
        name = f"{_get(record, 'kind')} {_get(record, 'id')} of {_get(record, 'sender')}"
        seen[name] += 1
        checks = _listed(_get(record, "checks"))
        outcomes = map(_outcome, checks)
        entry = {key: _get(record, key) for key in keys} | {"checks": set(outcomes)}
        found[f"{name} ({seen[name]})" if seen[name] > 1 else name] = entry
    return found


def _outcome(check: Any) -> str:
    rule, outcome, *cited = (_get(check, key) for key in ("rule", "outcome", "citation", "basis"))
    made = _get(check, "decision")
    decided = _only(made, _DECISION).values() if made else ()
    said = f"{rule}: {outcome} ({', '.join(map(str, [*cited, *decided]))})"
    # A message may be reworded, but its figures are results.
    figures = _FIGURE.findall(str(_get(check, "message"))) if _get(check, "location") else []
    return f"{said}, quoting {' and '.join(figures)}" if figures else said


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
