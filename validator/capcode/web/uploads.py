"""The private folder that holds what was uploaded."""

import shutil
from collections.abc import AsyncIterator
from pathlib import Path

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.paths.round_folders import is_inside
from capcode.files.reading import BUNDLED

SAMPLES = {
    "sem/failing.csv": ("Five units, three to mend", {"tables": ["invented"]}),
    "sem/delivery.yaml": (
        "Delivery, to compare under Mod_06_19",
        {"pack": "sem", "to": {"modifications": ["mod-06-19"]}},
    ),
    "sem/fleet.csv": (
        "Storage, to compare with hours rounded down",
        {"pack": "sem", "tables": ["invented"], "to": {"modifications": ["storage-round-down"]}},
    ),
    "gb-cm/components.yaml": ("GB Capacity Market components", {}),
}
"""The samples that the page offers, each with what it shows and the choices that suit it."""


class Uploads:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def names(self) -> list[str]:
        found = (path for path in self.folder.rglob("*") if path.is_file())
        return sorted(path.relative_to(self.folder).as_posix() for path in found)

    def stamp(self) -> tuple[object, ...]:
        """Return a value that changes when any file does."""
        states = ((name, (self.folder / name).stat()) for name in self.names())
        return tuple(
            (name, state.st_size, state.st_mtime_ns, state.st_ino) for name, state in states
        )

    def path(self, name: str) -> Path:
        # matplotlib would take a file of that name for its settings.
        if not is_inside(name) or "\\" in name or not name.strip("./") or name == "matplotlibrc":
            raise CapcodeError(f"a file cannot be called {quoted(name)}", "Rename it.")
        return self.folder / name

    async def receive(self, name: str, pieces: AsyncIterator[bytes]) -> None:
        """Whole or not at all."""
        target, at = self.path(name), Location(name)
        draft, size = self.folder.with_name(f"draft-{id(pieces)}"), 0
        limits.ARCHIVE_FILES.enforce(len(self.names()) + 1, at)
        try:
            with draft.open("wb") as stream:
                async for piece in pieces:
                    limits.FILE_BYTES.enforce(size := size + len(piece), at)
                    stream.write(piece)
            target.parent.mkdir(parents=True, exist_ok=True)
            draft.replace(target)
        except OSError as error:
            raise CapcodeError(f"it cannot be kept ({error.strerror})", "Rename it.", at) from None
        finally:
            draft.unlink(missing_ok=True)

    def add_sample(self, name: str) -> None:
        if name not in SAMPLES:
            raise CapcodeError(f"there is no sample {quoted(name)}", "Choose one from the list.")
        shutil.copyfile(BUNDLED.parent / "samples" / name, self.folder / Path(name).name)

    def remove(self, name: str) -> None:
        path = self.path(name)
        path.unlink(missing_ok=True)
        for parent in path.parents:
            within = parent != self.folder and parent.is_relative_to(self.folder)
            if within and parent.is_dir() and not any(parent.iterdir()):
                parent.rmdir()
