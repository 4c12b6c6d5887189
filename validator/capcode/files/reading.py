"""Reading a file's bytes, and working out how its text is encoded."""

import codecs
import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from capcode import limits
from capcode.errors import CapcodeError, Location, Notice, nearest
from capcode.files.paths.confinement import permitted
from capcode.files.this_run import read_once

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the packs; a checkout keeps them in rules/.
IS_INSTALLED = (_PACKAGE / "packs").is_dir()
BUNDLED = _PACKAGE / "packs" if IS_INSTALLED else _PACKAGE.parents[1] / "rules"
TREE_SUFFIXES = (".yaml", ".yml", ".json")
SHEET_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Input:
    """A file that a result was computed from."""

    file: str
    sha256: str
    path: Path | None = field(default=None, compare=False)

    def to_dict(self) -> dict[str, str]:
        return {"file": self.file, "sha256": self.sha256}


@dataclass
class Log:
    """The files read for a run, and what was noticed while reading them."""

    inputs: list[Input] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    name_of: Callable[[Path], str] = field(default_factory=lambda: Path.as_posix)
    """What reports call a file."""

    def note(self, message: str, location: Location | None = None) -> None:
        self.notice(Notice(message, location))

    def warn(self, message: str, location: Location | None = None) -> None:
        self.notice(Notice(message, location, "warning"))

    def query(self, code: str, message: str, location: Location, remedy: str = "") -> None:
        """Raise a doubt whose answer could change a result. A waiver names it by its code."""
        self.warn(message, location)

    def notice(self, notice: Notice) -> None:
        self.notices.append(notice)

    def record(self, name: str, data: bytes, path: Path | None = None) -> None:
        if (entry := Input(name, hashlib.sha256(data).hexdigest(), path)) not in self.inputs:
            self.inputs.append(entry)


@dataclass(frozen=True)
class File:
    name: str
    data: bytes
    log: Log

    @property
    def location(self) -> Location:
        return Location(self.name)

    def encoding(self, *, quiet: bool = False) -> str:
        head = self.data[:400]
        marked = next((name for mark, name in _MARKS if head.startswith(mark)), None)
        if marked is None and head.count(0) > len(head) // 4:
            marked = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        if marked is None and 0 in head:
            raise CapcodeError("this is not a text file", _RESAVE, self.location)
        for encoding in [marked] if marked else ["utf-8", "cp1252"]:
            if self._decodes(encoding):
                if encoding == "cp1252" and not quiet:
                    message = "not UTF-8, so read as Windows-1252; check any accented names"
                    self.log.note(message, self.location)
                return encoding
        raise CapcodeError("the text is in an unknown encoding", _RESAVE, self.location)

    def text(self) -> str:
        return self.data.decode(self.encoding())

    def _decodes(self, encoding: str) -> bool:
        if encoding == "utf-8" and self.data.isascii():
            return True
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            for start in range(0, len(self.data), 1 << 22):
                decoder.decode(self.data[start : start + (1 << 22)])
            decoder.decode(b"", final=True)
        except UnicodeError:
            return False
        return True


_RESAVE = "Save it again as UTF-8 text (in Excel, CSV UTF-8), or as .xlsx."


def read_file(path: Path, log: Log) -> File:
    """Read a whole file, and enter it in the log."""
    name = log.name_of(path)
    file = File(name, file_bytes(path, Location(name)), log)
    log.record(file.name, file.data, path)
    return file


def read_rule_file(path: Path, log: Log, name: str) -> File:
    """Read a rule file. Its hash leaves out the line ends, which a checkout on Windows changes."""
    name = log.name_of(Path(name))
    data = file_bytes(path, Location(name), BUNDLED)
    log.record(name, data.replace(b"\r\n", b"\n"), path)
    return File(name, data, log)


def size_limit(path: Path) -> limits.Limit:
    return limits.TREE_BYTES if path.suffix.lower() in TREE_SUFFIXES else limits.FILE_BYTES


def file_bytes(path: Path, location: Location, also: Path | None = None) -> bytes:
    permitted(path, also)
    try:
        if not path.exists():
            raise CapcodeError("there is no such file", _find_hint(path), location)
        if not path.is_file():
            raise CapcodeError("this is not an ordinary file", "Name a file.", location)
        size_limit(path).enforce(path.stat().st_size, location)
        data = read_once(path)
    except (OSError, ValueError) as error:
        cause = f"the file cannot be read ({getattr(error, 'strerror', None) or error})"
        raise CapcodeError(cause, "Close it elsewhere, or check its rights.", location) from None
    if not data or data.isspace():
        raise CapcodeError("the file is empty", "Check that it was saved.", location)
    return data


def _find_hint(path: Path) -> str:
    beside = [item.name for item in path.parent.iterdir()] if path.parent.is_dir() else []
    match = nearest(path.name, beside)
    return f"Did you mean {(path.parent / match).as_posix()}?" if match else "Check the path."
