"""Run under Pyodide as a site is built. It does once what every browser would otherwise do."""

import importlib.util
import marshal
import shutil
import sys
import zipfile
from pathlib import Path

_BUILD, _ENGINE = Path("/build"), Path("/engine")


def main() -> None:
    sys.dont_write_bytecode = True
    shutil.copytree(_BUILD / "engine", _ENGINE)
    sys.path.insert(0, str(_ENGINE / "site-packages"))
    from capcode.web import browser

    browser.prepare(_ENGINE)
    with zipfile.ZipFile(_BUILD / "pyodide/python_stdlib.zip") as library:
        parts = (name for name in library.namelist() if not name.endswith("/"))
        _pack("stdlib.zip", {name: library.read(name) for name in parts})
    paths = sorted(path for path in _ENGINE.rglob("*") if path.is_file())
    _pack("engine.zip", {str(path.relative_to(_ENGINE)): path.read_bytes() for path in paths})


def _pack(name: str, parts: dict[str, bytes]) -> None:
    with zipfile.ZipFile(_BUILD / name, "w") as archive:
        for part, data in parts.items():
            if part.endswith(".py"):
                code = compile(data, part, "exec", dont_inherit=True)
                part, data = (
                    f"{part}c",
                    importlib.util.MAGIC_NUMBER + bytes(12) + marshal.dumps(code),
                )
            archive.writestr(zipfile.ZipInfo(part), data, zipfile.ZIP_DEFLATED)
