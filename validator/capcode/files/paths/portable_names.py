"""Names that files can have on Windows, macOS and Linux alike."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath
from unicodedata import normalize

_FORBIDDEN = re.compile(r'[<>:"/\\|?*\x00-\x1f]|[. ]$')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\.|$)")


def portable_paths(paths: Iterable[str]) -> dict[str, str]:
    """Give each relative path a name that every system can create and tell from the others."""
    found = {"": ""}
    taken: set[str] = set()
    steps = {str(step) for path in map(PurePosixPath, paths) for step in (path, *path.parents[:-1])}
    # Parents come first, and a name that needs no change keeps it.
    for path in sorted(steps, key=lambda path: (path.count("/"), _needs_escape(path), path)):
        parent, _, name = path.rpartition("/")
        wanted = PurePosixPath(found[parent], _escaped(name))
        chosen, number = wanted, 1
        while _as_compared(chosen) in taken:
            number += 1
            chosen = wanted.with_name(f"{wanted.stem}~{number}{wanted.suffix}")
        taken.add(_as_compared(chosen))
        found[path] = str(chosen)
    del found[""]
    return found


def _needs_escape(path: str) -> bool:
    name = path.rpartition("/")[2]
    return _escaped(name) != name


def _escaped(name: str) -> str:
    name = _FORBIDDEN.sub(lambda match: f"%{ord(match[0]):02X}", name)
    return f"_{name}" if _DEVICE.match(name) else name


def _as_compared(path: PurePosixPath) -> str:
    """Windows and macOS ignore case, and macOS how an accent is composed."""
    return normalize("NFC", str(path)).casefold()
