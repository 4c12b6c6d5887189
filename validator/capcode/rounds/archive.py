"""A round's archive: every input, the rules, and the result. The same round, the same bytes."""

import hashlib
import io
import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.models import Model, Version, validate
from capcode.files.places import HOME, is_inside
from capcode.rounds.results import RoundResult
from capcode.version import __version__

MANIFEST, RESULT, RULES = "manifest.json", "report.json", "rules"
_REMEDY = "Use the archive.zip that `capcode round` wrote, as it wrote it."


class Manifest(Model):
    format: Version = 1
    capcode: str
    round: str
    """The round file's name, among the inputs."""
    places: dict[str, str]
    """Where each folder outside the round's own was put."""
    folders: list[str]
    files: dict[str, str]
    """Each file's SHA-256."""


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def archive_of(result: RoundResult, report: bytes) -> bytes:
    places, pack = result.intake.plan.places, result.rules.pack.folder
    read = {e.path: e.sha256 for e in (*result.inputs, *result.rules.sources) if e.path}
    files, folders = {RESULT: report}, set()
    for path in {*read, *_sent(result)}:
        within = (
            path in read
            and path.is_relative_to(pack)
            and not result.intake.owner(places.name_of(path))
        )
        name = f"{RULES}/{path.relative_to(pack).as_posix()}" if within else places.shelf(path)
        if path.is_dir():
            folders.add(name)
            continue
        data = path.read_bytes() if path.is_file() else b""
        files[name] = (
            data.replace(b"\r\n", b"\n") if within and read[path] != digest(data) else data
        )
        if read.get(path) not in (None, digest(data), digest(data.replace(b"\r\n", b"\n"))):
            cause = "this file changed while the round was running"
            raise CapcodeError(cause, "Run it again.", Location(places.name_of(path)))
    manifest = Manifest(
        capcode=__version__,
        round=result.intake.plan.source.name,
        places={name: places.shelf(folder) for name, folder in places.outside.items()},
        folders=sorted(folders),
        files={name: digest(files[name]) for name in sorted(files)},
    )
    files[MANIFEST] = (json.dumps(manifest.model_dump(), indent=2) + "\n").encode()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name in sorted(files):
            # Not compressed, since builds of zlib differ in their output.
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, files[name])
    return stream.getvalue()


def _sent(result: RoundResult) -> Iterator[Path]:
    """All that stands in the folders, whether it was read, replaced or set aside."""
    plan = result.intake.plan
    for folder in map(plan.places.locate, plan.entry.submissions):
        yield folder
        for top in folder.iterdir():
            yield from (top, *top.rglob("*"))


def unpack(path: Path, folder: Path) -> tuple[Manifest, dict[str, str]]:
    """Into an empty folder. Also gives the SHA-256 of each file that the archive really has."""
    at = Location(path.as_posix())
    try:
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.is_dir()]
            limits.ARCHIVE_FILES.enforce(len(entries), at)
            limits.ARCHIVE_BYTES.enforce(sum(entry.file_size for entry in entries), at)
            found = {}
            for entry in entries:
                target = _within(folder, entry.filename, at)
                target.parent.mkdir(parents=True, exist_ok=True)
                with target.open("xb") as stream:  # a name that repeats is refused
                    stream.write(data := archive.read(entry))
                found[entry.filename] = digest(data)
        if found.pop(MANIFEST, None) is None:
            raise CapcodeError(f"this archive has no {MANIFEST}", _REMEDY, at)
        manifest = validate(Manifest, read_json(folder / MANIFEST, at), f"{at}/{MANIFEST}")
        limits.ARCHIVE_FILES.enforce(len(manifest.folders), at)
        for name in (*manifest.places.values(), *manifest.files, f"{HOME}/{manifest.round}"):
            _within(folder, name, at)
        for name in manifest.folders:
            _within(folder, name, at).mkdir(parents=True, exist_ok=True)
    except CapcodeError:
        raise
    except Exception as error:  # zipfile and its codecs have a dozen ways to refuse
        reason = getattr(error, "strerror", None) or error
        raise CapcodeError(f"this archive cannot be read ({reason})", _REMEDY, at) from None
    return manifest, found


def read_json(path: Path, at: Location) -> dict[str, Any]:
    try:
        found = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError):
        found = None
    if not isinstance(found, dict):
        raise CapcodeError(f"its {path.name} is missing or cannot be read", _REMEDY, at)
    return found


def _within(folder: Path, name: str, at: Location) -> Path:
    if not is_inside(name):
        raise CapcodeError(f"the path {quoted(name)} leads out of the archive", _REMEDY, at)
    return folder / name
