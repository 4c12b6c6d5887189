"""A round's archive: every input, the rules, and the result. The same round, the same bytes."""

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.models import Model, Version, validate
from capcode.files.paths.clutter import is_lock
from capcode.files.paths.portable_names import portable_paths
from capcode.files.paths.round_folders import HOME, RoundFolders, is_inside
from capcode.files.reading import File, Log, size_limit
from capcode.files.sheets import open_sheets
from capcode.files.this_run import read_once
from capcode.rounds.results import RoundResult
from capcode.version import __version__

ARCHIVE = "archive.zip"
MANIFEST, RESULT, RULES = "manifest.json", "report.json", "rules"
_RARE = ("stored_as", "oversized", "links")  # keys of the manifest that are left out when empty
_REMEDY = "Use the archive.zip that `capcode round` wrote, as it wrote it."


class Manifest(Model):
    format: Version = 1
    capcode: str
    round: str
    """The round file's name, among the inputs."""
    places: dict[str, str]
    """The place in the archive of each folder that is outside the round's own."""
    folders: list[str]
    files: dict[str, str]
    """The SHA-256 of each file."""
    stored_as: dict[str, str] = {}
    """The name in the archive of each file whose own name some system cannot create."""
    oversized: list[str] = []
    """The files that were refused for their size, and so are left out."""
    links: list[str] = []
    """The links that were not followed. Each is stored as an empty file."""
    published: dict[str, str] = {}
    """The SHA-256 of each file that was written beside the archive, or of a workbook's cells."""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _lasting_digest(name: str, data: bytes) -> str:
    """Hash a workbook by its cells, since its bytes depend on the library that wrote it."""
    if not name.endswith(".xlsx"):
        return digest(data)
    sheets = open_sheets(File(name, data, Log()))
    rows = (
        (s.name, n, *map(str, r))
        for s in sheets
        for b in s.batches
        for n, r in zip(*b, strict=True)
    )
    return digest(json.dumps(list(rows)).encode())


def is_as_listed(name: str, data: bytes, listed: str | None) -> bool:
    """Return whether a published file is the one that a manifest lists."""
    with suppress(CapcodeError):  # it is no longer a workbook
        return listed == digest(data) or listed == _lasting_digest(name, data)
    return False


def published_by(archive: Path) -> Mapping[str, str]:
    """Return what an archive lists of the files beside it, or nothing if it cannot be read."""
    try:
        with zipfile.ZipFile(archive) as opened, opened.open(MANIFEST) as manifest:
            return Manifest.model_validate_json(manifest.read(limits.TREE_BYTES.most)).published
    except (OSError, KeyError, ValueError, zipfile.BadZipFile):
        return {}


def archive_of(result: RoundResult, published: Mapping[str, bytes]) -> bytes:
    round_folders, pack = result.intake.plan.folders, result.rules.pack.folder
    read = {e.path: e.sha256 for e in (*result.inputs, *result.rules.sources) if e.path}
    files, folders, oversized = {RESULT: published[RESULT]}, set(), []
    for path in {*read, *_sent(result)}:
        within = (
            path in read
            and path.is_relative_to(pack)
            and not result.intake.owner(round_folders.name_of(path))
        )
        name = (
            f"{RULES}/{path.relative_to(pack).as_posix()}" if within else round_folders.shelf(path)
        )
        if path in round_folders.links:
            files[name] = b""
            continue
        if path.is_dir():
            folders.add(name)
            continue
        if path.is_file() and path.stat().st_size > size_limit(path).most:
            oversized.append(name)
            continue
        data = read_once(path) if path.is_file() else b""
        files[name] = (
            data.replace(b"\r\n", b"\n") if within and read[path] != digest(data) else data
        )
    portable = portable_paths([*files, *folders, *oversized])
    manifest = Manifest(
        capcode=__version__,
        round=result.intake.plan.source.name,
        places={
            name: round_folders.shelf(folder) for name, folder in round_folders.outside.items()
        },
        folders=sorted(folders),
        files={name: digest(files[name]) for name in sorted(files)},
        stored_as={name: portable[name] for name in sorted(files) if portable[name] != name},
        oversized=sorted(oversized),
        links=sorted(map(round_folders.shelf, round_folders.links)),
        published={name: _lasting_digest(name, published[name]) for name in sorted(published)},
    )
    said = manifest.model_dump(exclude={key for key in _RARE if not getattr(manifest, key)})
    files[MANIFEST] = (json.dumps(said, indent=2) + "\n").encode()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in sorted(files):
            # Not compressed, since builds of zlib differ in their output.
            entry = zipfile.ZipInfo(portable.get(name, name), (1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, files[name])
    return stream.getvalue()


def _sent(result: RoundResult) -> Iterator[Path]:
    """Yield every file in the folders, whether it was read, replaced or set aside."""
    plan = result.intake.plan
    for folder in map(plan.folders.locate, plan.entry.submissions):
        yield folder
        for top in folder.iterdir():
            inside = () if top in plan.folders.links else top.rglob("*")
            yield from (path for path in (top, *inside) if not is_lock(path))


class Unpacked(NamedTuple):
    manifest: Manifest
    digests: dict[str, str]
    """The SHA-256 of each file that the archive really has."""
    round_folders: RoundFolders


def unpack(path: Path, folder: Path) -> Unpacked:
    """Unpack an archive into an empty folder, under names that this system can create."""
    at = Location(path.as_posix())
    try:
        with zipfile.ZipFile(path) as archive:
            return _unpack(archive, folder, at)
    except CapcodeError:
        raise
    except Exception as error:  # zipfile and its codecs have a dozen ways to refuse
        reason = getattr(error, "strerror", None) or error
        raise CapcodeError(f"this archive cannot be read ({reason})", _REMEDY, at) from None


def _unpack(archive: zipfile.ZipFile, folder: Path, at: Location) -> Unpacked:
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    limits.ARCHIVE_FILES.enforce(len(entries), at)
    limits.ARCHIVE_BYTES.enforce(sum(entry.file_size for entry in entries), at)
    _refuse_escapes((entry.filename for entry in entries), at)
    if MANIFEST not in archive.namelist():
        raise CapcodeError(f"this archive has no {MANIFEST}", _REMEDY, at)
    (folder / MANIFEST).write_bytes(archive.read(MANIFEST))
    manifest = validate(Manifest, read_json(folder / MANIFEST, at), f"{at}/{MANIFEST}")
    (folder / MANIFEST).unlink()
    limits.ARCHIVE_FILES.enforce(len(manifest.folders), at)
    limits.OVERSIZED_FILES.enforce(len(manifest.oversized), at)
    sent_as = {stored: name for name, stored in manifest.stored_as.items()}
    names = [sent_as.get(entry.filename, entry.filename) for entry in entries]
    named = [*names, *manifest.folders, *manifest.oversized]
    _refuse_escapes([*named, *manifest.places.values(), *manifest.files, *manifest.published], at)
    _refuse_escapes([f"{HOME}/{manifest.round}"], at)
    stored = {folder / name: folder / safe for name, safe in portable_paths(named).items()}

    def create(name: str) -> BinaryIO:
        target = stored[folder / name]
        target.parent.mkdir(parents=True, exist_ok=True)
        return target.open("xb")  # a name that repeats is refused

    digests = {}
    for name, entry in zip(names, entries, strict=True):
        with create(name) as stream:
            stream.write(data := archive.read(entry))
        digests[name] = digest(data)
    del digests[MANIFEST]
    for name in manifest.folders:
        stored[folder / name].mkdir(parents=True, exist_ok=True)
    for name in manifest.oversized:
        with create(name) as stream:  # a file of nothing but its size is refused as that one was
            stream.truncate(size_limit(Path(name)).most + 1)
    outside = {name: folder / shelf for name, shelf in manifest.places.items()}
    folders = RoundFolders(folder / HOME, outside, stored)
    folders.links = {stored[path] for name in manifest.links if (path := folder / name) in stored}
    return Unpacked(manifest, digests, folders)


def archive_in(path: Path) -> Path | None:
    """Return the archive that a path is, or that a folder of results holds, if there is one."""
    if os.path.isdir(path):
        return path / ARCHIVE if all(os.path.isfile(path / n) for n in (ARCHIVE, RESULT)) else None
    if path.suffix.lower() != ".zip" or not os.path.isfile(path):
        return None
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return path if MANIFEST in archive.namelist() else None
    return None


def read_json(path: Path, at: Location) -> dict[str, Any]:
    try:
        found = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise CapcodeError(f"its {path.name} is missing or cannot be read", _REMEDY, at)
    return found


def _refuse_escapes(names: Iterable[str], at: Location) -> None:
    for name in names:
        if not is_inside(name):
            raise CapcodeError(f"the path {quoted(name)} leads out of the archive", _REMEDY, at)
