"""The files that a path, a folder or a pattern stands for. None is passed over in silence."""

import glob
import os
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files.paths.clutter import is_lock
from capcode.files.paths.confinement import permitted
from capcode.files.reading import SHEET_SUFFIXES
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import Source, open_source

_MACHINERY = (".git", ".hg", ".svn", "__pycache__", "__MACOSX")


def is_pattern(name: str) -> bool:
    return bool(re.search(r"[*?[]", name)) and not os.path.lexists(name)


def files_of(
    item: str | os.PathLike[str], account: Account, suffixes: Collection[str]
) -> Iterator[Path]:
    """The files to try. One that was found, and not named, must have one of these endings."""
    permitted(item)
    if is_pattern(os.fspath(item)):
        matched = _matching(os.fspath(item))
        if not matched:
            cause = "no file matches this pattern"
            raise CapcodeError(cause, "Check the path.", Location(os.fspath(item)))
        # `a/**` matches a folder and also all that is in it.
        outermost = [path for path in matched if matched.isdisjoint(path.parents)]
        for path in in_order(outermost, account):
            yield from files_found(path, account, suffixes)
    elif os.path.isdir(item):
        yield from _found(Path(item), account, suffixes, set(), hidden=False)
    elif is_lock(Path(item)):  # a shell's *.xlsx names it
        account.pass_over_lock(Path(item))
    elif not _is_skipped(Path(item), account, is_named=True):
        yield Path(item)


def files_found(path: Path, account: Account, suffixes: Collection[str]) -> Iterator[Path]:
    """The same, for a file or folder that was found in a folder."""
    return _found(path, account, suffixes, set(), hidden=path.name.startswith("."))


def sources_of(item: object, account: Account) -> list[Source]:
    """Open data that are needed whole, such as demand. A file that cannot be opened is an error."""
    if not isinstance(item, str | os.PathLike):
        return [open_source(item, account)]
    files = list(files_of(item, account, SHEET_SUFFIXES))
    if not files and os.path.isdir(item):
        cause = "the folder holds no CSV file or workbook"
        raise CapcodeError(cause, "Check the path.", Location(Path(item).as_posix()))
    return [open_source(file, account) for file in files]


def folders_named(name: str, top: Path) -> Iterator[Path]:
    """The outermost ones, leaving out hidden folders and those that programs keep."""
    for folder, inside, files in os.walk(top):
        wanted = [] if "pyvenv.cfg" in files else sorted(inside)
        yield from (Path(folder, entry) for entry in wanted if entry.casefold() == name)
        inside[:] = [
            e for e in wanted if e[0] != "." and e.casefold() not in (name, "node_modules")
        ]


def in_order(paths: Iterable[Path], account: Account) -> list[Path]:
    """Sort paths the same way on every system. Windows would compare them without their case."""
    return sorted(paths, key=lambda path: account.as_sent(path).parts)


def _is_skipped(path: Path, account: Account, *, is_named: bool = False) -> bool:
    if choice := account.choices.skipping_file(account.as_sent(path), is_named=is_named):
        account.skip(choice, Location(account.name_of(path)), path)
    return choice is not None


def _matching(pattern: str) -> set[Path]:
    """An ending matches in either case: Windows saves both .csv and .CSV."""
    either = re.sub(
        r"(?<=\.)[A-Za-z]+$",
        lambda end: "".join(f"[{c.lower()}{c.upper()}]" for c in end[0]),
        pattern,
    )
    found = glob.glob(either, recursive=True, include_hidden=True)  # noqa: PTH207
    return {path for path in map(Path, found) if set(path.parts).isdisjoint(_MACHINERY)}


def _found(
    path: Path, account: Account, suffixes: Collection[str], seen: set[str], *, hidden: bool
) -> Iterator[Path]:
    if _is_skipped(path, account):
        return
    location = Location(account.name_of(path))
    if is_lock(path):
        account.pass_over_lock(path)
    elif account.folders and path in account.folders.links:
        account.weigh_link(location)
    elif not os.path.isdir(path):
        if hidden or path.name.startswith("~$") or path.suffix.lower() not in suffixes:
            account.leave_file(path)
        else:
            yield path
    elif path.name in _MACHINERY or os.path.isfile(path / "pyvenv.cfg"):
        account.set_aside("file", location, "this is a folder that a program keeps for itself")
    elif (real := os.path.realpath(path)) not in seen:  # a link may lead back up
        seen.add(real)
        try:
            inside = in_order(path.iterdir(), account)
        except OSError as error:
            account.weigh_unreadable_folder(location, error)
            return
        for entry in inside:
            unseen = hidden or entry.name.startswith(".")
            yield from _found(entry, account, suffixes, seen, hidden=unseen)
