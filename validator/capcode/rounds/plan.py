"""A round file: what it names, and who its senders are."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import cast
from unicodedata import normalize

from capcode.errors import CapcodeError, insist_known, quoted
from capcode.files.cells import tidy
from capcode.files.models import validate
from capcode.files.paths.clutter import is_lock, is_sent_by_no_one
from capcode.files.paths.round_folders import RoundFolders
from capcode.inputs.opening.folders import in_order
from capcode.inputs.opening.sources import Source
from capcode.inputs.settings.project import Project
from capcode.inputs.settings.round_file import RoundFile
from capcode.rulebook.fields import Field
from capcode.rulebook.packs import bundled_packs, default_pack
from capcode.rulebook.spec import split_spec

_LONGEST_NAME = 240  # bytes; a letter takes its sender's name, and an ending
_REVISION = re.compile(
    r"(?:[ _-]*\(\d+\)|[ _-]+(?:v|copy|final|rev[a-z]*|resub[a-z]*|updated)\W?\d*)+$"
)


@dataclass(eq=False)
class Sender:
    name: str
    submissions: dict[int, list[Path]] = field(default_factory=dict)
    """The files or folder of each submission, by the place of its folder in the round's list.

    There is none if the operator entered all the sender's records.
    """
    base: int = 0
    """The place of its latest whole submission. Any later ones amend it."""

    @property
    def latest(self) -> int:
        return max(self.submissions, default=0)

    @property
    def paths(self) -> list[Path]:
        """The files and folders that are in force, from the earliest to the latest."""
        standing = (paths for number, paths in self.submissions.items() if number >= self.base)
        return [path for paths in standing for path in paths]

    @property
    def earlier(self) -> dict[int, list[Path]]:
        return {number: paths for number, paths in self.submissions.items() if number < self.base}

    @property
    def replaced(self) -> list[Path]:
        return [path for paths in self.earlier.values() for path in paths]


class Plan:
    def __init__(self, source: Source, folders: RoundFolders, pack: Path | None = None) -> None:
        """`pack` stands in for the one that the file names."""
        self.source, self.folders, self._pack = source, folders, pack
        self.entry = validate(RoundFile, source.tree, source.name)
        self.as_of = self._date("as_of", self.entry.as_of)
        self.closes = self._date("closes", self.entry.closes) if self.entry.closes else None
        amendments = self.entry.amendments
        insist_known(amendments, self.entry.submissions, "folder", source.locate("amendments"))

    def _date(self, key: str, text: str) -> date:
        return cast(date, Field(type="date").require(key, text, self.source.locate(key)))

    def project(self) -> Project:
        """A round says everything for itself, so that no file beside it changes its result."""
        entry, locate = self.entry, self.folders.locate
        files = {n: [str(locate(f)) for f in names] for n, names in entry.references.items()}
        tables = [name if _is_bundled(name) else str(locate(name)) for name in entry.tables]
        return Project(
            self._spec(),
            tables,
            folder=self.folders.root,
            separately=True,
            columns=entry.columns,
            skip=entry.skip,
            references=files,
        )

    def senders(self, passed_over: list[Path], own: set[Path]) -> list[Sender]:
        """What is no one's is added to `passed_over`. `own` are the operator's files."""
        found: dict[str, Sender] = {}
        for number, name in enumerate(self.entry.submissions):
            sent: dict[str, Sender] = {}
            for path in self._inbox(name, number):
                if path in own:
                    continue
                if inside := in_order((f for f in own if f.is_relative_to(path)), self.source.log):
                    cause = (
                        f"{self.folders.name_of(inside[0])} is yours, and is in a sender's folder"
                    )
                    remedy = "Move it out, or what is said of it would go into that letter."
                    raise CapcodeError(cause, remedy, self.source.locate("submissions", number))
                named = self.folders.as_sent(path)
                called = tidy(normalize("NFC", named.name if path.is_dir() else named.stem))
                if not (is_sent_by_no_one(path) or self.source.log.choices.skipping_file(named)):
                    sender = sent.setdefault(
                        called.casefold(), Sender(called, {number: []}, number)
                    )
                    sender.submissions[number].append(path)
                    if sender.name != called:
                        self._warn(
                            f"{called} and {sender.name} were taken as one sender, with one letter"
                        )
                    continue
                passed_over.append(path)
                if called.casefold() in found:
                    self._warn(f"{named.name} is skipped, so it replaces nothing of {called}'s")
            for key, sender in sent.items():
                if key in found:
                    sender.submissions = found[key].submissions | sender.submissions
                    if name in self.entry.amendments:
                        sender.base = found[key].base
            for key in sorted(sent.keys() - found.keys()):
                if (other := _as_first_sent(key)) != key and other in (known := found | sent):
                    self._warn(
                        f"{sent[key].name} was taken as a sender apart from {known[other].name}; "
                        "a resubmission has the same name, in a later folder"
                    )
            found |= sent
        return [found[key] for key in sorted(found)]

    def links_out(self, sender: Sender, own: set[Path]) -> Iterator[Path]:
        """Yield the links that would bring in a file that is not this sender's."""
        inboxes = [self.folders.locate(name).resolve() for name in self.entry.submissions]
        for top in (*sender.paths, *sender.replaced):
            home = Path(os.path.realpath(top))
            # The operator may link to where a submission is kept, but not to another's.
            is_anothers = any(map(home.is_relative_to, inboxes)) or any(
                file.resolve().is_relative_to(home) for file in own
            )
            if top.is_symlink() and is_anothers:
                yield top
            else:
                links = (path for path in top.rglob("*") if path.is_symlink())
                yield from (p for p in links if not Path(os.path.realpath(p)).is_relative_to(home))

    def _warn(self, message: str) -> None:
        """Warn at the round file, so that the warning goes into no letter."""
        self.source.log.warn(message, self.source.locate("submissions"))

    def _inbox(self, name: str, number: int) -> list[Path]:
        folder, at = self.folders.locate(name), self.source.locate("submissions", number)
        for earlier in self.entry.submissions[:number]:
            if (other := self.folders.locate(earlier)) == folder:
                raise CapcodeError(f"{name} is listed twice", "Keep one.", at)
            if other.is_relative_to(folder) or folder.is_relative_to(other):
                cause = f"one of {earlier} and {name} is in the other, and would pass for a sender"
                raise CapcodeError(cause, "Put them side by side.", at)
        if not folder.is_dir():
            remedy = "List the folders that hold the senders' files, by their paths from this file."
            raise CapcodeError(f"there is no folder {name}", remedy, at)
        for path in folder.rglob("*"):
            if len(os.fsencode(path.name)) > _LONGEST_NAME or re.search(
                "[\ud800-\udfff]", path.name
            ):
                cause = (
                    f"the name {quoted(ascii(path.name)[1:-1])} in {name} is too long, or not UTF-8"
                )
                raise CapcodeError(cause, "Rename it, so that it can be archived.", at)
        return in_order((path for path in folder.iterdir() if not is_lock(path)), self.source.log)

    def _spec(self) -> str:
        first, *rest = split_spec(self.entry.rules or default_pack(), self.folders.root)
        versioned = re.fullmatch(r"(.+)(@[^/\\]*)", first)
        name, version = versioned.groups() if versioned else (first, "")
        if self._pack is not None:
            name = str(self._pack)
        elif name not in bundled_packs() and not _is_bundled(name):
            name = str(self.folders.locate(name))
        files = (
            str(self.folders.locate(p)) if p.lower().endswith((".yaml", ".yml")) else p
            for p in rest
        )
        return "+".join([name + version, *files])


def _as_first_sent(name: str) -> str:
    """Acme, for "Acme (1)" or "Acme v2"."""
    return _REVISION.sub("", name)


def _is_bundled(table: str) -> bool:
    return re.fullmatch(r"[\w-]+", table) is not None
