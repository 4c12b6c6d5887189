"""Keeping a process to one folder, for files that a stranger may have written."""

import os
from pathlib import Path

from capcode.errors import CapcodeError, quoted

_folder: Path | None = None


def confine(folder: Path) -> None:
    """Allow reading only within this folder, for the rest of this process."""
    global _folder
    _folder = folder.resolve()


def permitted(path: str | os.PathLike[str], also: Path | None = None) -> None:
    """Call it before asking the disk anything, so that a refusal says nothing of what is there."""
    if _folder is None:
        return
    whole = Path(os.path.normpath(_folder / path))
    if not any(whole.is_relative_to(top) for top in (_folder, also) if top) or ".." in _climbs(
        path
    ):
        cause = f"{quoted(os.fspath(path))} is not among the uploaded files"
        raise CapcodeError(cause, "Upload it too, and name it by its path among them.")


def _climbs(path: str | os.PathLike[str]) -> tuple[str, ...]:
    """What is left of a pattern after its first wildcard, which may match no folder at all."""
    parts = Path(path).parts
    return parts[next((at for at, part in enumerate(parts) if "*" in part), len(parts)) :]
