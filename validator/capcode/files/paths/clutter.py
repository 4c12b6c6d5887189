"""Files that a system or a program leaves in a folder, and that nobody sent."""

import os
from pathlib import Path, PurePath

CLUTTER = (".ds_store", "thumbs.db", "desktop.ini", ".gitkeep")
_OFFICE_ENDINGS = (".xls", ".xlt", ".doc", ".ppt")
_LARGEST_LOCK = 512  # bytes; Office writes about 165, and no workbook is this small


def has_lock_name(path: PurePath) -> bool:
    return path.name.startswith(("~$", ".~lock."))


def is_lock(path: Path) -> bool:
    """Whether it marks a document as open. Windows lets no other program read such a file."""
    if not has_lock_name(path):
        return False
    for_office = path.suffix.lower().startswith(_OFFICE_ENDINGS) or path.name.endswith("#")
    if not (for_office or os.path.exists(path.parent / path.name[2:])):
        return False
    try:
        return path.is_file() and path.stat().st_size <= _LARGEST_LOCK
    except OSError:  # even its size may be withheld
        return True


def is_clutter(path: Path) -> bool:
    return path.name.lower() in CLUTTER or path.name.startswith("._")


def is_read_me(path: PurePath) -> bool:
    """Whether it is a README, a licence or the like, which may quote examples of records."""
    named = path.name.lower().startswith(("readme", "licen", "notice", "changelog"))
    return named and path.suffix.lower() in ("", ".md", ".rst", ".txt")


def is_sent_by_no_one(path: Path) -> bool:
    """Whether it is something that any folder may hold."""
    name = path.name.lower()
    if name in (*CLUTTER, "__macosx") or name.startswith((".", "~$")):
        return True
    return is_read_me(path) and path.is_file()
