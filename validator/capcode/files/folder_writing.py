"""Writing a folder whole, or not at all."""

import tempfile
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from capcode.errors import CapcodeError, Location


def write_folder(
    files: Mapping[str, Iterable[bytes]], folder: Path, earlier_files: Collection[str] = ()
) -> None:
    """It takes the place of a folder that holds nothing but `earlier_files`."""
    folder = folder.resolve() if folder.is_symlink() else folder
    try:
        inside = (path for path in folder.rglob("*") if not path.is_dir())
        foreign = [p for p in inside if p.relative_to(folder).as_posix() not in earlier_files]
        if folder.is_file() or foreign:
            cause = "this already exists" + (f", and holds {foreign[0].name}" if foreign else "")
            raise CapcodeError(cause, "Choose another name.", Location(str(folder)))
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".capcode-", dir=folder.parent) as scratch:
            draft, earlier = Path(scratch, "draft"), Path(scratch, "earlier")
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
