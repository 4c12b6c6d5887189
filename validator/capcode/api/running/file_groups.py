"""Sorting a job's files into groups that each have one set of rules and tables."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from capcode.api.arguments import as_list
from capcode.api.request import Request
from capcode.api.running.job import Job
from capcode.errors import CapcodeError, Location
from capcode.inputs.opening.sources import Heading, Source
from capcode.inputs.settings.project import Project
from capcode.rulebook.spec import split_spec

Key = Literal["rules", "tables"]


@dataclass(eq=False)
class FileGroup:
    sources: list[Source] = field(default_factory=list)
    named_by: dict[Key, Source] = field(default_factory=dict)
    """The file whose own `rules:` hold for the group, and the one whose `tables:` do."""

    @property
    def method(self) -> str | None:
        return self.sources[0].method if self.sources else None


def group_files(job: Job, request: Request) -> list[FileGroup]:
    """The groups, in the order of their first files. With no files there is one empty group."""
    _leave_out_data(job, [request, request.other_side] if request.other_side else [request])
    sources = job.files.sources
    if job.intake or not sources:
        return [FileGroup(sources)]
    keys: tuple[Key, ...] = ("rules", "tables")
    # A study is the analyst's own work, and says for itself what it is run under.
    project = Project() if sources[0].method else job.project
    open_keys = [key for key in keys if not (getattr(request, key) or said_by(project, key))]
    shared = {key: None if job.separately else _agreed(job, key) for key in open_keys}
    groups: dict[object, FileGroup] = {}
    for source in sources:
        namers = {
            key: source if said_by(source.heading(), key) else shared[key] for key in open_keys
        }
        meaning = tuple(_meaning(key, namers[key]) for key in open_keys)
        named_by = {key: namer for key, namer in namers.items() if namer}
        groups.setdefault(meaning, FileGroup(named_by=named_by)).sources.append(source)
    return list(groups.values())


def said_by(holder: Heading | Project, key: Key) -> str | list[str] | None:
    return holder.rules if key == "rules" else holder.tables


def _leave_out_data(job: Job, sides: Sequence[Request]) -> None:
    files, project = job.files, job.project
    references: list[object] = [
        project.folder / file for listed in project.references.values() for file in listed
    ]
    for side in sides:
        references += (item for items in side.references.values() for item in as_list(items))
    files.leave_out(references, "reference data")
    if job.intake:
        return
    files.leave_out((project.folder / name for name in project.tables or ()), "a table")
    tables: list[object] = [item for side in sides for item in side.tables]
    if not (project.tables or all(side.tables for side in sides)):
        tables += (s.folder / name for s in files.sources for name in s.heading().tables or ())
    files.leave_out(tables, "a table")


def _agreed(job: Job, key: Key) -> Source | None:
    """Files checked together must agree. Those that say nothing follow the others."""
    sources = job.files.sources
    naming = [source for source in sources if said_by(source.heading(), key)]
    for source in naming[1:]:
        if _meaning(key, source) != _meaning(key, naming[0]):
            cause = f"this file's {key} are not those of {naming[0].name}"
            remedy = f"Give the files the same {key}, or check each by itself."
            raise CapcodeError(cause, remedy, source.locate(key))
    if not naming:
        return None
    if len(naming) < len(sources):
        message = f"the {key} named here apply to the files that name none"
        job.account.note(message, Location(naming[0].name))
    return naming[0]


def _meaning(key: Key, source: Source | None) -> tuple[str, ...]:
    """Return what a file names. The same path means different files in two folders."""
    if source is None:
        return ()
    value, folder = said_by(source.heading(), key) or [], source.folder
    names = split_spec(value, folder) if isinstance(value, str) else value
    return tuple(
        os.path.realpath(folder / name) if os.path.exists(folder / name) else name for name in names
    )
