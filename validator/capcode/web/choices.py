"""What the page has chosen, as the arguments of a function and as a command."""

import os
import re
import shlex
import sys
from itertools import compress
from pathlib import Path
from typing import Any

from capcode.files.models import Model
from capcode.rulebook.spec import split_spec

ON_WINDOWS = "CAPCODE_ON_WINDOWS"
"""A browser sets this variable, since its Python does not know the system that it runs on."""


class Rules(Model):
    version: str = ""
    modifications: list[str] = []
    parameters: dict[str, str] = {}

    @classmethod
    def of(cls, spec: str, folder: Path = Path()) -> tuple[str, "Rules"]:
        """Take a SPEC apart. Its paths, which are from `folder`, become paths from the uploads."""

        def rebased(part: str) -> str:
            path = os.path.normpath(folder / part)
            return f"./{Path(path).as_posix()}" if os.path.exists(path) else part

        first, *rest = split_spec(spec, folder)
        pack, _, version = first.partition("@")
        is_setting = ["=" in part and not os.path.exists(folder / part) for part in rest]
        settings = (part.partition("=") for part in compress(rest, is_setting))
        return rebased(pack), cls(
            version=version,
            modifications=[
                rebased(p) for p, sets in zip(rest, is_setting, strict=True) if not sets
            ],
            parameters={name.strip(): value for name, _, value in settings},
        )

    def spec(self, pack: str) -> str:
        settings = (
            f"{name}={value.strip()}" for name, value in self.parameters.items() if value.strip()
        )
        base = f"{pack}@{self.version}" if self.version else pack
        return "+".join([base, *self.modifications, *settings])


class Choices(Model):
    pack: str = ""
    """The chosen pack, or empty text to leave the rules to the files."""
    rules: Rules = Rules()
    to: Rules | None = None
    """The rules after, in a comparison. None means that they are as before."""
    tables: list[str] = []
    references: dict[str, str] = {}
    columns: dict[str, str] = {}
    """The field of each header, or `-` to set the column aside."""
    skip: list[str] = []

    @property
    def spec(self) -> str | None:
        return self.rules.spec(self.pack) if self.pack else None

    def options(self) -> dict[str, Any]:
        return {
            "tables": self.tables,
            "references": {kind: file for kind, file in self.references.items() if file},
            "columns": {
                head: "" if field == "-" else field for head, field in self.columns.items() if field
            },
            "skip": self.skip,
        }

    def command(self, name: str, files: list[str], *more: str) -> str:
        options = self.options()
        words = [
            "capcode",
            name,
            *(f"./{file}" if file[0] == "-" else file for file in files),
            *more,
        ]
        flagged = [("--tables", table) for table in self.tables]
        flagged += [("--with", f"{kind}={file}") for kind, file in options["references"].items()]
        flagged += [("--column", f"{head}={field}") for head, field in options["columns"].items()]
        flagged += [("--skip", part) for part in self.skip]
        return _command_line([*words, *(word for pair in flagged for word in pair)])

    def rules_option(self, flag: str = "--rules") -> list[str]:
        return [flag, self.spec] if self.spec else []


def _command_line(words: list[str]) -> str:
    """Quoted for this machine's shell. Windows takes single quotes as part of a name."""
    if sys.platform != "win32" and not os.environ.get(ON_WINDOWS):
        return shlex.join(words)
    return " ".join(
        word if re.fullmatch(r"[\w+./:=-]+", word) else '"' + word.replace('"', '""') + '"'
        for word in words
    )


class Target(Model):
    """The record that an edit is for, as the page showed it."""

    file: str = ""
    version: str = ""
    kind: str = ""
    row: int = 0
    record: str = ""
    section: int = 0


class Axis(Model):
    field: str = ""
    start: str = ""
    stop: str = ""
    step: str = ""
    """Empty text leaves it to the page."""


class ViewRequest(Model):
    """The choices, and whatever the view at hand needs."""

    choices: Choices = Choices()
    target: Target = Target()
    search: str = ""
    start: int = 0
    field: str = ""
    text: str = ""
    over_formula: bool = False
    headroom: str = ""
    part: str = ""
    """The section of the fields that a grid shows."""
    name: str = ""
    """A table, a rule or a clause."""
    names: list[str] = []
    """The files that have just arrived, or the fields that pasted cells run across."""
    axes: list[Axis] = []
    figure: str = ""
    price: str = ""
    format: str = ""
    then: str = ""
    """The view to answer with after an edit."""
