"""Writing an output, whole or not at all, and over nothing that would be missed."""

import codecs
import os
import re
import secrets
import shutil
import zipfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files import this_run
from capcode.files.paths.clutter import is_clutter, is_lock

Content = Iterable[bytes] | Mapping[str, bytes]
"""The pieces of one file, or the files of a folder by their names."""

_FORCE = "Choose another name, or replace it with --force."
_OTHER_NAME = "Choose another name."
_DATA_SUFFIXES = (".csv", ".tsv", ".yaml", ".yml", ".json")
_FEWEST_WORDS_OF_DATA = 5
_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# Any program that saves a workbook replaces these, and a template has only the second.
_OF_OWN_REPORT = (b">capcode</cp:lastModifiedBy>", b">1980-01-01T00:00:00Z</dcterms:modified>")


def write_output(
    path: Path,
    content: Content,
    *,
    replacing: Collection[str] | None = None,
    force: bool = False,
    for_excel: bool = False,
) -> None:
    """Write a file or a folder.

    `replacing` names the only files that it may take the place of. Without it, a file may replace
    any file, and a folder none. With `for_excel`, text that is not ASCII gets a byte-order mark.
    """
    try:
        if (
            not isinstance(content, Mapping)
            and path.exists()
            and not (path.is_file() or path.is_dir())
        ):
            with path.open("wb") as stream:  # a pipe or a device cannot be replaced
                stream.writelines(content)
            return
        is_folder = isinstance(content, Mapping)
        raise_if_in_the_way(path, replacing, is_folder=is_folder, force=force)
        target = path.resolve()
        if is_folder:
            target.parent.mkdir(parents=True, exist_ok=True)
        # It is not made by `tempfile`, whose owner-only rights Windows would pass on to the draft.
        scratch = target.parent / f".capcode-{secrets.token_hex(6)}"
        scratch.mkdir()
        try:
            _draft(scratch / "draft", content, for_excel=for_excel)
            if not (force or is_folder) and _is_another_kind_of_data(target, scratch / "draft"):
                cause = "this file holds data of another kind, and would be overwritten"
                raise CapcodeError(cause, _FORCE, Location(str(path)))
            _swap(scratch / "draft", target, scratch / "earlier")
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = f"this cannot be written ({error.strerror})"
        remedy = "Check that the folder exists, the disk has room, and no file is open in Excel."
        raise CapcodeError(cause, remedy, Location(str(path))) from None


def raise_if_in_the_way(
    path: Path, replacing: Collection[str] | None, *, is_folder: bool, force: bool = False
) -> None:
    """Refuse an output that would take the place of an input, or of someone's work."""
    if not path.exists():
        return
    if path.is_dir() != is_folder:
        cause = f"this already exists, and is a {'folder' if path.is_dir() else 'file'}"
        raise CapcodeError(cause, _OTHER_NAME, Location(str(path)))
    read = {_identity(each) for each in this_run.inputs() if each.is_file()}
    for file in sorted(path.rglob("*"), key=lambda p: p.parts) if is_folder else [path]:
        name, at = file.relative_to(path if is_folder else path.parent), Location(str(file))
        if is_folder and is_lock(file):
            cause = f"a file in it is open in another program, as {file.name} shows"
            remedy = f"Close it in Excel. If it is closed already, delete {file.name}."
            raise CapcodeError(cause, remedy, Location(str(path)))
        if not file.is_file() or (is_folder and is_clutter(file)):
            continue
        if _identity(file) in read:
            cause = "this file is an input, and would be overwritten"
            raise CapcodeError(cause, "Choose another name for the output.", at)
        if (is_folder or replacing is not None) and name.as_posix() not in (replacing or ()):
            cause = f"this already exists, and holds {file.name}" if is_folder else ""
            raise CapcodeError(
                cause or "this file already exists", _OTHER_NAME, Location(str(path))
            )
        if not file.stat().st_mode & 0o222 or not os.access(file, os.W_OK):
            raise CapcodeError("this file is read-only", _OTHER_NAME, at)
        if not force and not is_folder and is_anothers_workbook(file):
            cause = "this workbook or archive is not as capcode wrote it, and would be overwritten"
            raise CapcodeError(cause, _FORCE, at)


def _identity(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_dev, status.st_ino


def is_anothers_workbook(path: Path) -> bool:
    """Return whether a file is a workbook or an archive, and not a report as capcode wrote it."""
    with path.open("rb") as stream:
        if stream.read(4) not in _WORKBOOK_STARTS:
            return False
    try:
        with zipfile.ZipFile(path) as book, book.open("docProps/core.xml") as part:
            properties = part.read(10_000)
    except (zipfile.BadZipFile, KeyError):
        return True
    return not all(mark in properties for mark in _OF_OWN_REPORT)


def _is_another_kind_of_data(path: Path, draft: Path) -> bool:
    """Return whether a file may be a submission or a table, and is no earlier copy of the draft.

    An earlier copy starts with the same words, which are its first headers or keys.
    """
    if not path.is_file() or path.suffix.lower() not in _DATA_SUFFIXES:
        return False
    with path.open("rb") as old, draft.open("rb") as new:
        theirs, ours = (
            re.findall(rb"\w+", stream.read(1000).replace(b"\0", b"")) for stream in (old, new)
        )
    return len(theirs) > _FEWEST_WORDS_OF_DATA and theirs[:3] != ours[:3]


def _draft(path: Path, content: Content, *, for_excel: bool) -> None:
    if isinstance(content, Mapping):
        for name, data in content.items():
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            with (path / name).open("xb") as stream:
                stream.write(data)
        return
    is_ascii = True
    with path.open("xb") as stream:
        for piece in content:
            is_ascii = is_ascii and piece.isascii()
            stream.write(piece)
    if for_excel and not is_ascii:  # without the mark, Excel reads UTF-8 as the local code page
        path.write_bytes(codecs.BOM_UTF8 + path.read_bytes())


def _swap(draft: Path, target: Path, earlier: Path) -> None:
    if target.is_file():
        shutil.copymode(target, draft)
    elif target.exists():
        target.rename(earlier)
    try:
        draft.replace(target)
    except BaseException:
        if earlier.exists():
            earlier.rename(target)
        raise
