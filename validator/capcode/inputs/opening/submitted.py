"""The files that are given as submissions. One that cannot be used does not stop the others."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files.reading import SHEET_SUFFIXES, TREE_SUFFIXES
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.folders import files_found, files_of, is_pattern
from capcode.inputs.opening.sources import Source, open_source

_TRIED = (*SHEET_SUFFIXES, *TREE_SUFFIXES, ".txt")


@dataclass
class SubmittedFiles:
    account: Account
    sources: list[Source] = field(default_factory=list)
    failures: list[CapcodeError] = field(default_factory=list)
    """The reason for each file that could not be used."""
    _seen: set[str] = field(default_factory=set)

    def open(self, item: object) -> None:
        """Open a file, a folder, a pattern, or data that are already in memory."""
        if not isinstance(item, str | os.PathLike):
            self.sources.append(open_source(item, self.account))
            return
        for path in files_of(item, self.account, _TRIED):
            if "\0" in str(path) or not (is_pattern(os.fspath(item)) or os.path.lexists(item)):
                open_source(path, self.account)  # raises: a wrong name is a fault in the command
            self._open_file(path)

    def open_for_sender(self, paths: Iterable[Path], scope: int) -> Iterator[Source]:
        self._seen = set()  # one sender's file may be a link to another's
        for top in paths:
            for file in files_found(top, self.account, _TRIED):
                if source := self._open_file(file):
                    source.scope = scope
                    yield source

    def give_up(self, source: Source, error: CapcodeError) -> None:
        if source.path is None:
            raise error
        self.account.answer_for(source)
        self.account.leave_file(source.path, error)
        self.failures.append(error)

    def leave_out(self, items: Iterable[object], what: str) -> None:
        """A table or a register may stand in the folder of the submissions that use it."""
        named = (os.fspath(item) for item in items if isinstance(item, str | os.PathLike))
        paths = {os.path.realpath(name) for name in named if "\0" not in name}
        found = [s for s in self.sources if s.path and os.path.realpath(s.path) in paths]
        if len(found) == len(self.sources):
            return
        for source in found:
            self.sources.remove(source)
            self.account.answer_for(source)
            reason = f"not checked as a submission: it is named as {what}"
            self.account.set_aside("file", Location(source.name), reason)

    def _open_file(self, path: Path) -> Source | None:
        if (real := os.path.realpath(path)) in self._seen:
            return None
        self._seen.add(real)
        source = Source(self.account.name_of(path), path.parent, self.account, path=path)
        try:
            source = open_source(path, self.account)
            source.heading()
        except CapcodeError as error:
            self.give_up(source, error)
            return None
        self.sources.append(source)
        return source
