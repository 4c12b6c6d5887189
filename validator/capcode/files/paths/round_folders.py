"""Names for files that do not depend on where a run was started, or on which machine."""

import os
import posixpath
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath

from capcode.errors import CapcodeError, quoted
from capcode.files.paths.confinement import permitted

HOME = "inputs"


def is_inside(name: str) -> bool:
    """Whether a path stays within the folder that it is taken from, on any system."""
    path = PureWindowsPath(name)
    return not (path.anchor or ".." in path.parts or "\0" in name)


class RoundFolders:
    """A round's own folder, and any others that its paths lead out to."""

    def __init__(
        self,
        root: Path,
        sealed: Mapping[str, Path] | None = None,
        stored: Mapping[Path, Path] | None = None,
    ) -> None:
        """If `sealed` is given, no folder can be added to those that it names.

        `stored` says where an unpacked archive has each path that had to take another name.
        """
        self._stored = dict(stored or {})
        self._sent = {now: sent for sent, now in self._stored.items()}
        self.root = Path(os.path.realpath(root))
        self.outside = dict(sealed or {})
        """The other folders, by the name that leads to each."""
        self.sealed = sealed is not None
        self.links: set[Path] = set()
        """The links that lead out of a sender's folder, and so are not followed."""

    def locate(self, name: str) -> Path:
        path = self._locate(name)
        return self._stored.get(path, path)

    def as_sent(self, path: Path) -> Path:
        return self._sent.get(path, path)

    def _locate(self, name: str) -> Path:
        tidy = posixpath.normpath(name.replace("\\", "/"))
        permitted(self.root / tidy)
        if is_inside(tidy):
            return self.root / tidy
        parent, last = posixpath.split(tidy)
        if not is_inside(last) or "\0" in name or (self.sealed and parent not in self.outside):
            raise CapcodeError(f"the path {quoted(name)} leads nowhere", "Name a file or folder.")
        if parent not in self.outside:
            self.outside[parent] = Path(os.path.realpath(self.root / parent))
        return self.outside[parent] / last

    def name_of(self, path: Path) -> str:
        path = self.as_sent(path)
        for name, folder in {"": self.root, **self.outside}.items():
            if path.is_relative_to(folder):
                return posixpath.join(name, path.relative_to(folder).as_posix())
        return path.as_posix()

    def shelf(self, path: Path) -> str:
        """Say where a path stands in a copy that has all the folders side by side."""
        for number, folder in enumerate([self.root, *self.outside.values()]):
            if path.is_relative_to(folder):
                top = f"elsewhere/{number}" if number else HOME
                return posixpath.normpath(f"{top}/{path.relative_to(folder).as_posix()}")
        raise CapcodeError(f"{path} is in none of the round's folders", "Move it into one.")
