"""The private folder that holds what was uploaded, and the journal of the edits to it.

Both are on disk, so that they outlive a worker that is stopped.
"""

import hashlib
import shutil
from collections.abc import Sequence
from pathlib import Path

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted, some
from capcode.files.models import Model
from capcode.files.paths.round_folders import is_inside
from capcode.files.reading import BUNDLED

AUCTION = "_auction"
"""The folder, among the uploads, that has an auction's own rules and tables."""
SAMPLES = {
    "sem/failing.csv": ("Five units, three to mend", {"tables": ["invented"]}),
    "sem/delivery.yaml": (
        "Delivery, to compare under Mod_06_19",
        {"to": {"modifications": ["mod-06-19"]}},
    ),
    "sem/fleet.csv": (
        "Storage, to compare with hours rounded down",
        {"tables": ["invented"], "to": {"modifications": ["storage-round-down"]}},
    ),
    "gb-cm/components.yaml": ("GB Capacity Market components", {}),
    "de-stromvkg/bids.yaml": ("Two bids under Germany's Capacity Act", {}),
}
"""The samples that the page offers, each with what it shows and the choices that suit it."""


class WouldLoseEdits(CapcodeError):
    """The page asks before it goes on."""


class Change(Model):
    record: str
    what: str
    before: str = ""
    after: str = ""


class Step(Model):
    """One action on one file, which can be undone."""

    file: str
    before: str
    """The version that it replaced."""
    changes: list[Change]
    warnings: list[str] = []


class _Journal(Model):
    steps: list[Step] = []
    kept: dict[str, str] = {}
    """The version of each file that the user has a copy of, by uploading or downloading it."""
    samples: list[str] = []


class Uploads:
    def __init__(self, folder: Path) -> None:
        self.folder, self._private = folder, folder.with_name("journal")
        self._private.mkdir(exist_ok=True)

    def names(self) -> list[str]:
        found = (path.relative_to(self.folder) for path in self.folder.rglob("*") if path.is_file())
        return sorted(path.as_posix() for path in found if path.parts[0] != AUCTION)

    def path(self, name: str) -> Path:
        # matplotlib would take a file of that name for its settings.
        is_reserved = name == "matplotlibrc" or Path(name).parts[:1] == (AUCTION,)
        if not is_inside(name) or "\\" in name or not name.strip("./") or is_reserved:
            raise CapcodeError(f"a file cannot be called {quoted(name)}", "Rename it.")
        return self.folder / name

    def read(self, name: str) -> bytes:
        if name not in self.names():
            raise CapcodeError(f"{quoted(name)} is no longer here", "Load the page again.")
        return self.path(name).read_bytes()

    def version(self, name: str) -> str:
        return hashlib.sha256(self.read(name)).hexdigest()

    def versions(self) -> dict[str, str]:
        paths = ((name, self.folder / name) for name in self.names())
        return {name: hashlib.sha256(path.read_bytes()).hexdigest() for name, path in paths}

    @property
    def steps(self) -> Sequence[Step]:
        return self._journal().steps

    @property
    def samples(self) -> Sequence[str]:
        return self._journal().samples

    def unsaved(self) -> list[str]:
        """List the files with edits that have not been downloaded."""
        journal = self._journal()
        edited = dict.fromkeys(step.file for step in journal.steps)
        return [name for name in edited if journal.kept.get(name) != self.version(name)]

    def add(self, name: str, data: bytes, *, force: bool = False) -> None:
        """Take a file of the user's own. A sample never stays among those."""
        self.path(name)
        limits.ARCHIVE_FILES.enforce(len(self.names()) + 1, Location(name))
        limits.FILE_BYTES.enforce(len(data), Location(name))
        self._insist_nothing_is_lost([name, *self.samples], force=force)
        self._write(name, data)
        self._forget([name])
        self.remove(self.samples, force=True)
        self.note_kept(name)

    def add_sample(self, name: str, *, force: bool = False) -> None:
        if name not in SAMPLES:
            raise CapcodeError(f"there is no sample {quoted(name)}", "Choose one from the list.")
        if own := [each for each in self.names() if each not in self.samples]:
            raise CapcodeError("a sample cannot join your own files", f"Remove {some(own)} first.")
        self.remove(self.samples, force=force)
        shutil.copyfile(BUNDLED.parent / "samples" / name, self.folder / Path(name).name)
        self._save(samples=[Path(name).name])
        self.note_kept(Path(name).name)

    def remove(self, names: Sequence[str], *, force: bool = False) -> None:
        self._insist_nothing_is_lost(names, force=force)
        for path in (self.path(name) for name in names if name in self.names()):
            path.unlink()
            for parent in path.parents:
                within = parent != self.folder and parent.is_relative_to(self.folder)
                if within and not any(parent.iterdir()):
                    parent.rmdir()
        self._forget(names)

    def note_kept(self, name: str) -> None:
        self._save(kept=self._journal().kept | {name: self.version(name)})

    def edit(
        self, name: str, data: bytes, changes: Sequence[Change], warnings: Sequence[str] = ()
    ) -> None:
        if data == (earlier := self.read(name)):
            return
        step = Step(file=name, before=self.version(name), changes=[*changes], warnings=[*warnings])
        (self._private / step.before).write_bytes(earlier)
        self._save(steps=[*self.steps, step])
        self._write(name, data)

    def undo(self) -> None:
        *earlier, last = self.steps
        self._write(last.file, (self._private / last.before).read_bytes())
        self._save(steps=earlier)

    def _insist_nothing_is_lost(self, names: Sequence[str], *, force: bool) -> None:
        if not force and (lost := [name for name in self.unsaved() if name in names]):
            cause = f"your changes to {some(lost)} have not been downloaded"
            raise WouldLoseEdits(cause, "Do you want to discard them?")

    def _write(self, name: str, data: bytes) -> None:
        """Write it whole or not at all."""
        try:
            self._replace(self.path(name), data)
        except OSError as error:
            cause = f"it cannot be kept ({error.strerror})"
            raise CapcodeError(cause, "Rename it.", Location(name)) from None

    def _replace(self, path: Path, data: bytes) -> None:
        (draft := self._private / "draft").write_bytes(data)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(path)

    def _forget(self, names: Sequence[str]) -> None:
        self._save(
            steps=[step for step in self.steps if step.file not in names],
            samples=[name for name in self.samples if name not in names],
        )

    def _journal(self) -> _Journal:
        path = self._private / "journal.json"
        return _Journal.model_validate_json(path.read_bytes()) if path.exists() else _Journal()

    def _save(self, **parts: object) -> None:
        journal = self._journal().model_copy(update=parts)
        self._replace(self._private / "journal.json", journal.model_dump_json().encode())
