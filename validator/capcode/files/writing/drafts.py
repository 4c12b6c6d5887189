"""Writing a file or a folder whole, or not at all."""

import secrets
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from capcode.errors import CapcodeError, Location
from capcode.files.paths.clutter import is_clutter, is_lock


@contextmanager
def drafts_beside(path: Path) -> Iterator[Path]:
    """A folder for drafts of `path`, which is removed afterwards.

    It is not made by `tempfile`, whose owner-only rights Windows would pass on to the drafts.
    """
    folder = path.parent / f".capcode-{secrets.token_hex(6)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def write_folder(
    files: Mapping[str, Iterable[bytes]], folder: Path, earlier_files: Collection[str] = ()
) -> None:
    """The new folder takes the place of one that holds nothing but `earlier_files`."""
    folder = folder.resolve() if folder.is_symlink() else folder
    try:
        refuse_to_replace(folder, earlier_files)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with drafts_beside(folder) as scratch:
            draft, earlier = scratch / "draft", scratch / "earlier"
            for name, pieces in files.items():
                (draft / name).parent.mkdir(parents=True, exist_ok=True)
                with (draft / name).open("xb") as stream:
                    stream.writelines(pieces)
            if folder.exists():
                folder.rename(earlier)
            try:
                draft.rename(folder)
            except BaseException:
                if earlier.exists():
                    earlier.rename(folder)
                raise
    except OSError as error:
        remedy = "Check that the disk has room, and that no file in it is open in Excel."
        cause = f"the folder cannot be written ({error.strerror})"
        raise CapcodeError(cause, remedy, Location(str(folder))) from None


def refuse_to_replace(folder: Path, earlier_files: Collection[str]) -> None:
    location = Location(str(folder))
    if folder.is_file():
        raise CapcodeError("this already exists", "Choose another name.", location)
    for path in sorted(folder.rglob("*"), key=lambda path: path.parts):
        if is_lock(path):
            cause = f"a file in it is open in another program, as {path.name} shows"
            remedy = f"Close it in Excel. If it is closed already, delete {path.name}."
            raise CapcodeError(cause, remedy, location)
        known = path.relative_to(folder).as_posix() in earlier_files
        if not (known or path.is_dir() or is_clutter(path)):
            cause = f"this already exists, and holds {path.name}"
            raise CapcodeError(cause, "Choose another name.", location)
