"""Choosing and loading the rules, tables and reference data for a group of files."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from capcode.api.arguments import Input, as_list
from capcode.api.request import Request
from capcode.api.running.file_groups import FileGroup, Key, said_by
from capcode.api.running.job import Job
from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, quoted, some, suggest
from capcode.evaluation.tables import Study, Tables
from capcode.files.cells import fold
from capcode.files.paths.confinement import permitted
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.references import Reference, read_reference
from capcode.inputs.tables.factors import Key as TableKey
from capcode.language.curves import Curve
from capcode.rulebook.models import Kind
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules, split_spec


def choose_side(job: Job, group: FileGroup, request: Request) -> Side:
    rules = choose_rules(job, group, request.rules)
    tables = _tables(job, group, rules, request)
    references = _references(job, group, request, rules)
    _set_aside_other_sides_columns(job, group, request, rules)
    _note_overridden(job, group, request)
    return Side(rules, tables.with_references(references))


def choose_rules(job: Job, group: FileGroup, spec: str | RuleSet | None) -> RuleSet:
    if isinstance(spec, RuleSet):
        return spec
    if spec is not None:
        return load_rules(spec, job.as_of)
    if source := group.named_by.get("rules"):
        own = source.heading().rules or ""
        with _quoting_no_other_folder(job, source, "rules", split_spec(own, source.folder)):
            return load_rules(own, job.as_of, source.folder)
    if group.method:
        return load_rules(default_pack(group.method, group.sources[0].locate("method")), job.as_of)
    project = job.project
    return load_rules(
        project.rules or default_pack(), job.as_of, project.folder, job.account.name_of
    )


@contextmanager
def _quoting_no_other_folder(
    job: Job, source: Source, key: Key, names: Sequence[str]
) -> Iterator[None]:
    """Load what a submission names. It may name any file, so none outside its folder is quoted."""
    account, home = job.account, source.folder.resolve()
    for name in names:
        permitted(source.folder / name)
    paths = (source.folder / name for name in names if os.path.exists(source.folder / name))
    outside = [path.name for path in paths if not path.resolve().is_relative_to(home)]
    is_private = bool(outside) and source.path is not None
    refusal = CapcodeError(
        f"{some(outside)}, which is outside this file's folder, cannot be used as its {key}",
        f"To see why, give it with --{key}.",
        source.locate(key),
    )
    entries, notices = len(account.unread), len(account.notices)
    try:
        yield
        if is_private and any(entry.blocks for entry in account.unread[entries:]):
            raise refusal
    except CapcodeError as error:
        raise (refusal if is_private else error.at(source.locate(key))) from None
    finally:
        if is_private:
            del account.unread[entries:], account.notices[notices:]


def _makes_tables(group: FileGroup, pack: Pack) -> bool:
    method = pack.methods.get(group.method or "")
    return bool(method and method.records)


def _tables(job: Job, group: FileGroup, rules: RuleSet, request: Request) -> Tables:
    pack = rules.pack

    def study_of(source: Source) -> tuple[Study, Mapping[TableKey, Curve]]:
        from capcode.api.running.studies import StudyAsTable

        study = StudyAsTable(job, source, rules, request)
        return study, study.curves(rules)

    def load(items: Sequence[Input], folder: Path = Path()) -> Tables:
        return Tables.load(pack, items, job.account, folder, study_of)

    if _makes_tables(group, pack):
        if request.tables:
            raise CapcodeError("a study makes tables and takes none", "Leave out the tables.")
        return Tables(pack)
    if request.tables:
        return load(request.tables)
    if source := group.named_by.get("tables"):
        own = source.heading().tables or []
        with _quoting_no_other_folder(job, source, "tables", own):
            return load(own, source.folder)
    defaults = job.project.tables if pack.entry.table_keys else None
    return load(defaults or [], job.project.folder)


def _other_sides_kinds(job: Job, group: FileGroup, request: Request) -> Mapping[str, Kind]:
    other = request.other_side
    return choose_rules(job, group, other.rules).declared if other else {}


def _set_aside_other_sides_columns(
    job: Job, group: FileGroup, request: Request, rules: RuleSet
) -> None:
    """A `--column` may name a field that only the other side of a comparison has."""
    if request.other_side and job.account.choices.columns:
        theirs = _field_names(_other_sides_kinds(job, group, request))
        only_theirs = theirs - _field_names(rules.declared)
        for choice in job.account.choices.columns.values():
            if fold(choice.field) in only_theirs and request.inputs:
                choice.field = ""


def _field_names(kinds: Mapping[str, Kind]) -> set[str]:
    fields = (item for kind in kinds.values() for item in kind.fields.items())
    return {fold(spelling) for name, field in fields for spelling in (name, *field.aliases)}


def _references(
    job: Job, group: FileGroup, request: Request, rules: RuleSet
) -> dict[str, Reference]:
    """The request's reference data, laid over the project's."""
    kinds, project = {name: rules.declared[name] for name in rules.references()}, job.project
    named: dict[str, object] = {}
    if not _makes_tables(group, rules.pack):
        named = {n: [project.folder / f for f in files] for n, files in project.references.items()}
    found = {}
    for name, items in {**named, **request.references}.items():
        if name not in kinds:
            theirs = _other_sides_kinds(job, group, request).get(name)
            if theirs and theirs.reference:
                continue
            if name in request.references:
                cause = f"{rules.id} has no reference data called {name}"
                raise CapcodeError(cause, suggest(name, kinds))
            job.account.note(f"the project's reference data {name} are not used by {rules.id}")
            continue
        # An empty list is a register with no rows, and not an absent one.
        listed = [items] if isinstance(items, list | tuple) and not items else as_list(items)
        if sources := [source for item in listed for source in sources_of(item, job.account)]:
            found[name] = read_reference(name, kinds[name], sources, "supplied")
            for modification in rules.modifications.values():
                if (kind := modification.entry.records.get(name)) and kind.file:
                    job.account.warn(
                        f"{found[name].name} is used as {name}, so the change that "
                        f"{modification.entry.id} makes to those data has no effect"
                    )
    return found


def _note_overridden(job: Job, group: FileGroup, request: Request) -> None:
    """Say where a file's own rules or tables gave way. A comparison names others on purpose."""
    other, given = request.other_side, dict[Key, Sequence[object]]()
    if not other:
        given["rules"] = as_list(request.rules)
    if not other or other.tables:
        given["tables"] = request.tables
    for key, asked in given.items():
        names = asked or ([] if key in group.named_by else as_list(said_by(job.project, key)))
        for source in group.sources:
            own = as_list(said_by(source.heading(), key))
            if names and own and own != [name for name in names if isinstance(name, str)]:
                whose = "the run" if asked or job.intake else "the project"
                reason = f"its own {key}, {quoted(some(own))}, gave way to those of {whose}"
                job.account.set_aside("key", source.locate(key), reason, names=(key,))
