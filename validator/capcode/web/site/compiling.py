"""The engine, compiled for the browser's Python. It is kept in the cache until a source changes."""

import hashlib
import io
import os
import subprocess
import tarfile
import zipfile
from collections.abc import Callable, Collection, Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from capcode.errors import CapcodeError
from capcode.files.reading import BUNDLED
from capcode.web.site.runtime import cache_folder, program
from capcode.web.uploads import SAMPLES

_PACKAGE = Path(__file__).resolve().parents[2]
_PACKAGES = "engine/site-packages"
# Many servers do not know that .mjs is JavaScript.
_RUNTIME = {
    "pyodide.mjs": "pyodide.js",
    "pyodide.asm.mjs": "pyodide.asm.js",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "pyodide-lock.json": "pyodide-lock.json",
}
_COMPILED = ("stdlib.zip", "engine.zip")


def runtime_files(downloads: Mapping[str, bytes], say: Callable[[str], None]) -> dict[str, bytes]:
    sources = dict(_sources(downloads))
    kept = {name: cache_folder() / f"{digest(sources)}-{name}" for name in _COMPILED}
    if not all(path.is_file() for path in kept.values()):
        say("Compiling the engine for the browser")
        for name, data in _compiled(sources).items():
            for old in cache_folder().glob(f"*-{name}"):
                old.unlink(missing_ok=True)
            (draft := kept[name].with_suffix(f".{os.getpid()}")).write_bytes(data)
            draft.replace(kept[name])
    found = {new: sources[f"pyodide/{old}"] for old, new in _RUNTIME.items()}
    return found | {name: path.read_bytes() for name, path in kept.items()}


def digest(parts: Mapping[str, bytes]) -> str:
    each = (f"{name} {hashlib.sha256(data).hexdigest()}" for name, data in parts.items())
    return hashlib.sha256("\n".join(each).encode()).hexdigest()[:12]


def _sources(downloads: Mapping[str, bytes]) -> Iterator[tuple[str, bytes]]:
    for name, data in downloads.items():
        yield from _of_pyodide(data) if name.endswith(".tgz") else _of_wheel(data)
    own = f"{_PACKAGES}/capcode"
    yield from _files_under(_PACKAGE, own, but={"cli", "packs", "samples", "static"})
    yield from _files_under(BUNDLED, f"{own}/packs")
    for name in SAMPLES:
        yield f"{own}/samples/{name}", (BUNDLED.parent / "samples" / name).read_bytes()
    for name in ("compile.mjs", "compile.py"):
        yield name, (files(__package__) / name).read_bytes()


def _of_pyodide(data: bytes) -> Iterator[tuple[str, bytes]]:
    with tarfile.open(fileobj=io.BytesIO(data)) as archive:
        for member in archive:
            name, stream = member.name.removeprefix("package/"), archive.extractfile(member)
            if stream and name in (*_RUNTIME, "python_stdlib.zip"):
                yield f"pyodide/{name}", stream.read()


def _of_wheel(data: bytes) -> Iterator[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(data)) as wheel:
        for part in wheel.namelist():
            if not part.endswith(("/", ".pyi", ".c", "-linux-gnu.so")):
                yield f"{_PACKAGES}/{part}", wheel.read(part)


def _files_under(top: Path, name: str, but: Collection[str] = ()) -> Iterator[tuple[str, bytes]]:
    for path in sorted(top.rglob("*")):
        parts = path.relative_to(top).parts
        if path.is_file() and {"__pycache__", *but}.isdisjoint(parts):
            yield "/".join([name, *parts]), path.read_bytes()


def _compiled(sources: Mapping[str, bytes]) -> dict[str, bytes]:
    """Only the browser's own Python can write its bytecode, so Node runs that here."""
    with TemporaryDirectory() as scratch:
        for name, data in sources.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_bytes(data)
        command = [program("node"), "compile.mjs"]
        done = subprocess.run(command, cwd=scratch, capture_output=True, check=False)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().splitlines()[-8:]
            remedy = "See that Node.js is version 20 or later. Nothing was written."
            excerpt = "\n".join(line[:200] for line in said)
            raise CapcodeError("the engine could not be compiled", remedy, excerpt=excerpt)
        return {name: Path(scratch, name).read_bytes() for name in _COMPILED}
