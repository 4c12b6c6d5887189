"""A project's defaults and waivers, from capcode.toml or [tool.capcode] in pyproject.toml."""

import re
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field as Key
from pydantic import StringConstraints

from capcode.errors import CapcodeError, Location
from capcode.files.models import Model, Texts, validate
from capcode.files.reading import Log, read_file
from capcode.inputs.settings.decisions import Waiver

_Filled = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class WaiverEntry(Model):
    rule: _Filled
    record: _Filled
    reason: _Filled
    expires: date | None = None
    values: dict[str, str | bool | int | float | date] = {}


class ProjectFile(Model):
    rules: str | None = None
    tables: Texts | None = None
    strict: bool = False
    separately: bool = False
    columns: dict[str, str] = {}
    skip: Texts = []
    references: dict[str, Texts] = Key({}, alias="with")
    waivers: list[WaiverEntry] = []


@dataclass(frozen=True)
class Project:
    rules: str | None = None
    tables: list[str] | None = None
    strict: bool = False
    waivers: list[Waiver] = field(default_factory=list)
    folder: Path = Path()
    separately: bool = False
    columns: dict[str, str] = field(default_factory=dict)
    skip: list[str] = field(default_factory=list)
    references: dict[str, list[str]] = field(default_factory=dict)


def find_project() -> Path | None:
    """The nearest one at or above the working folder, within its repository."""
    for depth, folder in enumerate((Path.cwd(), *Path.cwd().parents)):
        relative = Path(*[".."] * depth)
        if (folder / "capcode.toml").is_file():
            return relative / "capcode.toml"
        pyproject = folder / "pyproject.toml"
        if pyproject.is_file() and re.search(
            rb"(?m)^\s*\[+tool\.capcode\b", pyproject.read_bytes()
        ):
            return relative / "pyproject.toml"
        if (folder / ".git").exists():
            break
    return None


def read_project(path: Path | None, log: Log) -> Project:
    if path is None:
        return Project()
    import tomllib

    file = read_file(path, log)
    text = file.text()
    try:
        table: Any = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        remedy = 'Write each setting as name = "value".'
        raise CapcodeError(f"this is not valid TOML: {error}", remedy, file.location) from None
    if path.name == "pyproject.toml":
        table = table.get("tool", {}).get("capcode", {})
    try:
        entry = validate(ProjectFile, table, file.name)
    except CapcodeError as error:  # tomllib keeps no lines, so look for the key that is named
        names = "|".join(re.findall(r"\w+", error.cause.removeprefix("unknown key "))[:1])
        pattern = r"\[\[.*waivers" if error.cause.endswith("missing") else rf"^\s*{names}\s*="
        lines = [n for n, line in enumerate(text.splitlines(), 1) if re.search(pattern, line)]
        location = Location(file.name, lines[0] if len(lines) == 1 else None)
        remedy = re.sub(r"`(\w+): \.\.\.`", r"`\1 = ...`", error.remedy)
        raise CapcodeError(error.cause, remedy, location) from None
    waivers = [Waiver(**vars(waiver)) for waiver in entry.waivers]
    return Project(
        entry.rules,
        entry.tables,
        entry.strict,
        waivers,
        path.parent,
        entry.separately,
        entry.columns,
        entry.skip,
        entry.references,
    )
