"""What the page has chosen, as the arguments of a function and as a command."""

import re
import shlex
import sys
from typing import Any

from capcode.files.models import Model


class Rules(Model):
    version: str = ""
    modifications: list[str] = []
    parameters: dict[str, str] = {}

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
    to: Rules = Rules()
    tables: list[str] = []
    references: dict[str, str] = {}
    columns: dict[str, str] = {}
    """The field of each header, or `-` to set the column aside."""

    def files(self, uploads: list[str]) -> list[str]:
        """The submissions: each file or folder that was not chosen as something else."""
        others = {
            *self.tables,
            *self.references.values(),
            *self.rules.modifications,
            *self.to.modifications,
        }
        tops = {name.partition("/")[0] for name in uploads if name not in others}
        return sorted(tops)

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
        return _command_line([*words, *(word for pair in flagged for word in pair)])

    def rules_option(self, flag: str = "--rules") -> list[str]:
        return [flag, self.spec] if self.spec else []


def _command_line(words: list[str]) -> str:
    """Quoted for this machine's shell. Windows takes single quotes as part of a name."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(
        word if re.fullmatch(r"[\w+./:=-]+", word) else '"' + word.replace('"', '""') + '"'
        for word in words
    )


class ViewRequest(Model):
    """The choices, and whatever the view at hand needs."""

    choices: Choices = Choices()
    search: str = ""
    start: int = 0
    section: int = 0
    row: int = 0
    field: str = ""
    text: str = ""
    headroom: str = ""
    record: str = ""
    over: list[str] = []
    format: str = ""
