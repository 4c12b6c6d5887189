"""A round file: what it names, and who its senders are."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import cast

from pydantic import Field as Key

from capcode.errors import CapcodeError
from capcode.files.models import Model, Scalar, Texts, Version, validate
from capcode.files.places import Places
from capcode.inputs.account import is_furniture
from capcode.inputs.project import Project
from capcode.inputs.sources import Source
from capcode.rulebook.fields import Field
from capcode.rulebook.packs import bundled_packs, default_pack
from capcode.rulebook.spec import split_spec


class RoundFile(Model):
    format: Version = 1
    round: Scalar
    as_of: Scalar
    """The date of the letters, which also picks the version of the rules."""
    operator: str = ""
    """Who signs the letters."""
    rules: str | None = None
    tables: Texts = []
    submissions: Texts = Key(min_length=1)
    references: dict[str, Texts] = Key({}, alias="with")
    decisions: str | None = None
    columns: dict[str, str] = {}
    skip: Texts = []


@dataclass(eq=False)
class Sender:
    name: str
    paths: list[Path]
    """The files or folder of its latest submission."""
    replaced: list[Path] = field(default_factory=list)


def is_round(source: Source) -> bool:
    return source.tree is not None and "round" in source.tree and "units" not in source.tree


class Plan:
    def __init__(self, source: Source, places: Places, pack: Path | None = None) -> None:
        """`pack` stands in for the one that the file names."""
        self.source, self.places, self._pack = source, places, pack
        self.entry = validate(RoundFile, source.tree, source.name)
        day = Field(type="date").require("as_of", self.entry.as_of, source.locate("as_of"))
        self.as_of = cast(date, day)

    def project(self) -> Project:
        """A round says everything for itself, so that no file beside it changes its result."""
        entry, locate = self.entry, self.places.locate
        files = {n: [str(locate(f)) for f in names] for n, names in entry.references.items()}
        tables = [name if _is_bundled(name) else str(locate(name)) for name in entry.tables]
        return Project(
            self._spec(),
            tables,
            folder=self.places.root,
            separately=True,
            columns=entry.columns,
            skip=entry.skip,
            references=files,
        )

    def senders(self, passed_over: list[Path], own: set[Path]) -> list[Sender]:
        """What is no one's is added to `passed_over`. `own` are the operator's files."""
        found: dict[str, Sender] = {}
        for number, name in enumerate(self.entry.submissions):
            sent: dict[str, Sender] = {}
            for path in self._inbox(name, number):
                if path in own:
                    continue
                if is_furniture(path) or self.source.log.choices.skips_file(path):
                    passed_over.append(path)
                    continue
                called = path.name if path.is_dir() else path.stem
                sent.setdefault(called.strip().casefold(), Sender(called.strip(), [])).paths.append(
                    path
                )
            for key, sender in sent.items():
                if key in found:
                    sender.replaced = [*found[key].replaced, *found[key].paths]
            found |= sent
        return [found[key] for key in sorted(found)]

    def _inbox(self, name: str, number: int) -> Iterator[Path]:
        folder, at = self.places.locate(name), self.source.locate("submissions", number)
        if folder in map(self.places.locate, self.entry.submissions[:number]):
            raise CapcodeError(f"{name} is listed twice", "Keep one.", at)
        if not folder.is_dir():
            remedy = "List the folders that hold the senders' files, by their paths from this file."
            raise CapcodeError(f"there is no folder {name}", remedy, at)
        return iter(sorted(folder.iterdir(), key=lambda path: path.name))

    def _spec(self) -> str:
        first, *rest = split_spec(self.entry.rules or default_pack(), self.places.root)
        versioned = re.fullmatch(r"(.+)(@[^/\\]*)", first)
        name, version = versioned.groups() if versioned else (first, "")
        if self._pack is not None:
            name = str(self._pack)
        elif name not in bundled_packs() and os.path.isdir(self.places.root / name):
            name = str(self.places.locate(name))
        files = (
            str(self.places.locate(p)) if p.lower().endswith((".yaml", ".yml")) else p for p in rest
        )
        return "+".join([name + version, *files])


def _is_bundled(table: str) -> bool:
    return re.fullmatch(r"[\w-]+", table) is not None
