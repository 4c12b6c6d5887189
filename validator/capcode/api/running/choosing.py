"""Choosing and loading the rules, tables and reference data for a group of files."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from capcode.api.arguments import Input, as_list
from capcode.api.request import Request
from capcode.api.running.file_groups import FileGroup, Key, said_by
from capcode.api.running.job import Job
from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, quoted, some, suggest
from capcode.evaluation.tables import Study, Tables
from capcode.files.cells import fold
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.opening.sources import Source
from capcode.inputs.records.references import Reference, read_reference
from capcode.inputs.tables.factors import Key as TableKey
from capcode.language.curves import Curve
from capcode.rulebook.models import Kind
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules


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
        try:
            return load_rules(source.heading().rules or "", job.as_of, source.folder)
        except CapcodeError as error:
            raise error.at(source.locate("rules")) from None
    if group.method:
        return load_rules(default_pack(group.method, group.sources[0].locate("method")), job.as_of)
    project = job.project
    return load_rules(
        project.rules or default_pack(), job.as_of, project.folder, job.account.name_of
    )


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
        try:
            return load(source.heading().tables or [], source.folder)
        except CapcodeError as error:
            raise error.at(source.locate("tables")) from None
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
    given: dict[Key, Sequence[object]] = {}
    other = request.other_side
    if not other:  # a comparison names other rules than the files' on purpose
        given["rules"] = as_list(request.rules)
    if not other or other.tables:
        given["tables"] = request.tables
    for key, names in given.items():
        for source in group.sources:
            own = as_list(said_by(source.heading(), key))
            if names and own and own != [name for name in names if isinstance(name, str)]:
                reason = f"its own {key}, {quoted(some(own))}, gave way to those of the run"
                job.account.set_aside("key", source.locate(key), reason, names=(key,))
