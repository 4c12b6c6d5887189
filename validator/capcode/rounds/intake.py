"""A round's senders, and the operator's own lists and wording, once its files are opened."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from capcode.errors import Location, Notice
from capcode.files.reading import Input, read_file
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.opening.sources import Source, open_source
from capcode.inputs.settings.decisions import Decision, read_decisions
from capcode.inputs.settings.letter_wording import read_wording
from capcode.inputs.settings.senders import Listed, read_senders, sender_key
from capcode.rounds.plan import Plan, Sender
from capcode.rounds.standing import Standing

Entry = TypeVar("Entry", Input, Notice, Unread)


@dataclass(eq=False)
class Intake:
    plan: Plan
    senders: list[Sender]
    """A record's scope is its sender's place in this list."""
    decisions: list[Decision] = field(default_factory=list)
    listed: Mapping[str, Listed] | None = None
    """The operator's list of senders, or None if the round has none."""
    wording: str | None = None
    standing: Standing = field(default_factory=Standing)
    files_with_records: set[str] = field(default_factory=set)
    own_doubt: Unread | None = None
    """What every letter says if one of the operator's own files was not read in full."""

    def __post_init__(self) -> None:
        self.log = self.plan.source.log
        entry, name_of = self.plan.entry, self.plan.folders.name_of
        self._owners = {name_of(p): s for s in self.senders for p in (*s.paths, *s.replaced)}
        if entry.decisions:
            self.decisions = read_decisions(self.open(entry.decisions))
        if entry.senders:
            self.listed = read_senders(self.open(entry.senders))
        if entry.letter:
            file = read_file(self.plan.folders.locate(entry.letter), self.log)
            self.wording = read_wording(file, entry.placeholders)
        for sender in self.senders:
            for path in sender.replaced:
                reason = f"replaced by the later submission {name_of(sender.paths[0])}"
                self.log.set_aside("file", Location(name_of(path)), reason)

    def open(self, name: str) -> Source:
        """Open one of the operator's own files."""
        return open_source(self.plan.folders.locate(name), self.log)

    def owner(self, file: str) -> Sender | None:
        """Whose file it is, by the name that reports give it."""
        parts = file.split("/")
        found = (self._owners.get("/".join(parts[:end])) for end in range(len(parts), 0, -1))
        return next(filter(None, found), None)

    def folder_of(self, file: str) -> int:
        """Return the place, in the round's list, of the folder that a sender's file is in."""
        folders = self.plan.folders
        names = [folders.name_of(folders.locate(name)) for name in self.plan.entry.submissions]
        return next((place for place, name in enumerate(names) if file.startswith(f"{name}/")), 0)

    def listing(self, sender: Sender) -> Listed | None:
        return (self.listed or {}).get(sender_key(sender.name))

    def folder_number(self, name: str | None) -> int | None:
        """Return the place of a folder in the round's list, if it is there."""
        folders = [_folder_key(listed) for listed in self.plan.entry.submissions]
        return folders.index(key) if name and (key := _folder_key(name)) in folders else None

    def scope_named(self, name: str) -> int | None:
        keys = [sender_key(sender.name) for sender in self.senders]
        return keys.index(sender_key(name)) if sender_key(name) in keys else None

    def overrule(self, source: Source) -> None:
        for key in ("rules", "tables"):
            if source.tree and key in source.tree:
                reason = f"its own {key} have no effect: the round's apply to every sender"
                self.log.set_aside("key", source.locate(key), reason, names=(key,))

    def find_active_senders(self, heard: Collection[int]) -> list[int]:
        """Settle who is owed a letter. A stray file with nothing like a record is no sender."""
        blocked = {self.owner(entry.location.file) for entry in self.log.blocking}
        own = {entry.file for entry in self.log.inputs if self.owner(entry.file) is None}
        self.own_doubt = self.log.doubt_for_senders(own, Location(self.plan.source.name))
        active = []
        for scope, sender in enumerate(self.senders):
            if scope in heard or sender in blocked:
                active.append(scope)
                self._weigh_empty_amendments(sender)
            elif len(sender.submissions) > 1 or any(map(_may_be_submission, sender.paths)):
                active.append(scope)
                name = self.plan.folders.name_of(sender.paths[0])
                self.log.weigh_empty_submission(Location(name))
        return active

    def _weigh_empty_amendments(self, sender: Sender) -> None:
        """A reply with no records, such as a withdrawal, must not go unseen."""
        said = {entry.location.file for entry in self.log.blocking} | self.files_with_records
        for number, paths in sender.submissions.items():
            if number > sender.base and not any(
                self.owner(file) is sender and self.folder_of(file) == number for file in said
            ):
                self.log.weigh_empty_submission(Location(self.plan.folders.name_of(paths[0])))

    def by_sender(self, entries: Sequence[Entry]) -> Mapping[Sender | None, list[Entry]]:
        found: dict[Sender | None, list[Entry]] = defaultdict(list)
        for entry in entries:
            at = entry if isinstance(entry, Input) else entry.location
            found[self.owner(at.file) if at else None].append(entry)
        return found


def _may_be_submission(path: Path) -> bool:
    """A scan or a photograph may be one, though nothing in it can be read."""
    return path.is_dir() or path.suffix.lower() not in ("", ".txt", ".md", ".log")


def _folder_key(name: str) -> str:
    return name.replace("\\", "/").removeprefix("./").rstrip("/").casefold()
