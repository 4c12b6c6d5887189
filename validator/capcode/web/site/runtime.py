"""Fetching Pyodide and the wheels, once. `runtime.json` pins each file by its SHA-256.

PyYAML and MarkupSafe publish no wheel for a browser, so only the Python of another is kept.
"""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

from capcode.errors import CapcodeError, Location

PINS: dict[str, dict[str, str]] = json.loads(
    (files(__package__) / "runtime.json").read_text("utf-8")
)


def cache_folder() -> Path:
    if own := os.environ.get("CAPCODE_CACHE"):
        return Path(own)
    top = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(top or Path.home() / ".cache") / "capcode"


def program(name: str) -> str:
    if (found := shutil.which(name)) is None:
        remedy = "Install Node.js 20 or later, which brings npm with it. Nothing was written."
        raise CapcodeError(f"building a site needs {name}, which was not found", remedy)
    return found


def fetched(say: Callable[[str], None]) -> dict[str, bytes]:
    """Return each pinned file by its name, from the cache where it is there."""
    npm, cache, found = program("npm"), cache_folder(), {}
    for tool, pins in PINS.items():
        for name, wanted in pins.items():
            if is_new := not (cache / name).is_file():
                say(f"Fetching {name}")
                data = _download(_npm(npm, name) if tool == "npm" else _pip(name), name)
            else:
                data = (cache / name).read_bytes()
            if hashlib.sha256(data).hexdigest() != wanted:
                remedy = "Check the registry that it came from." if is_new else "Delete it."
                where = Location(name if is_new else str(cache / name))
                cause = "this file does not have the hash that capcode pins"
                raise CapcodeError(cause, f"{remedy} Nothing was written.", where)
            if is_new:
                cache.mkdir(parents=True, exist_ok=True)
                (draft := cache / f"{name}.{os.getpid()}").write_bytes(data)
                draft.replace(cache / name)
            found[name] = data
    return found


def _npm(npm: str, name: str) -> list[str]:
    package, _, version = name.removesuffix(".tgz").rpartition("-")
    return [npm, "pack", "--ignore-scripts", f"{package}@{version}"]


def _pip(name: str) -> list[str]:
    package, version, python, _, platforms = name.removesuffix(".whl").split("-")
    wanted = ["--python-version", python[2:] if python.startswith("cp") else "314"]
    wanted += ["--platform", platforms.partition(".")[0], f"{package}=={version}"]
    return [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:", *wanted]


def _download(command: Sequence[str], name: str) -> bytes:
    with TemporaryDirectory() as scratch:
        done = subprocess.run(command, cwd=scratch, capture_output=True, check=False)
        if not (path := Path(scratch, name)).is_file():
            said = done.stderr.decode(errors="replace").strip().splitlines()[-3:]
            remedy = "Check that npm and pip can reach their registries. Nothing was written."
            raise CapcodeError(f"{name} could not be fetched", remedy, excerpt="\n".join(said))
        return path.read_bytes()
