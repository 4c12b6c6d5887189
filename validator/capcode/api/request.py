"""What a command is asked to do with which files. Every run starts from one of these."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from capcode.api.arguments import (
    Columns,
    Input,
    Inputs,
    PathLike,
    Progress,
    References,
    Skips,
    as_day,
    as_list,
)
from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.files.paths.round_folders import RoundFolders
from capcode.inputs.settings.decisions import Waiver
from capcode.rulebook.packs import Pack
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Archived(NamedTuple):
    """The places where an unpacked archive has its round's folders and its pack."""

    folders: RoundFolders
    pack: Path


@dataclass(frozen=True, eq=False)
class Request:
    """What a caller asks for.

    Its rules and tables win over the project's defaults, which win over a file's own.
    """

    inputs: Sequence[Input] = ()
    rules: str | RuleSet | None = None
    tables: Sequence[Input] = ()
    references: References = field(default_factory=dict)
    as_of: date | None = None
    separately: bool = False
    waivers: Sequence[Waiver] = ()
    columns: Mapping[str, str | None] = field(default_factory=dict)
    skip: Sequence[PathLike] = ()
    config: Path | None = None
    progress: Progress | None = None
    executor: "Executor | None" = None
    archived: Archived | None = None
    other_side: "Request | None" = None
    """The request that this one is compared with, whose options may name what this one lacks."""
    loaded_studies: list[tuple[Pack, str, Case]] = field(default_factory=list)
    """The studies that either side has loaded, so that a model's slow work is done only once."""

    @classmethod
    def of(
        cls,
        inputs: Inputs | None = None,
        rules: str | None = None,
        tables: Inputs | None = None,
        *,
        references: References | None = None,
        as_of: date | str | None = None,
        separately: bool = False,
        waivers: Sequence[Waiver] = (),
        columns: Columns | None = None,
        skip: Skips = (),
        config: PathLike | None = None,
        progress: Progress | None = None,
        executor: "Executor | None" = None,
    ) -> "Request":
        """A request from the looser forms that the public functions take."""
        if not isinstance(rules, str | os.PathLike | None):
            cause = f"the rules are given as a {type(rules).__name__}"
            raise CapcodeError(cause, 'Give them as one text, such as "sem+mod-06-19".')
        return cls(
            inputs=as_list(inputs),
            rules=rules and os.fspath(rules),
            tables=as_list(tables),
            references=dict(references or {}),
            as_of=as_day(as_of),
            separately=separately,
            waivers=waivers,
            columns=dict(columns or {}),
            skip=as_list(skip),
            config=None if config is None else Path(config),
            progress=progress,
            executor=executor,
        )
