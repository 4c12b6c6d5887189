"""Choosing and loading the rules, tables and reference data for a group of files."""

from collections.abc import Sequence

from capcode.api.arguments import as_list
from capcode.api.request import Request
from capcode.api.running.file_groups import FileGroup, Key, said_by
from capcode.api.running.job import Job
from capcode.comparison.changes import Side
from capcode.errors import CapcodeError, quoted, some, suggest
from capcode.evaluation.tables import Tables
from capcode.inputs.opening.folders import sources_of
from capcode.inputs.records.references import Reference, read_reference
from capcode.rulebook.packs import Pack, default_pack
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import load_rules


def choose_sides(job: Job, group: FileGroup, requests: Sequence[Request]) -> list[Side]:
    """A side for each request. What a second request leaves as it is, is loaded only once."""
    first = requests[0]
    rule_sets = [choose_rules(job, group, first.rules)]
    for request in requests[1:]:
        same = request.rules == first.rules
        rule_sets.append(rule_sets[0] if same else choose_rules(job, group, request.rules))
    tables = [_tables(job, group, rule_sets[0].pack, first)]
    for request, rules in zip(requests[1:], rule_sets[1:], strict=True):
        same = request.tables is first.tables and rules.pack is rule_sets[0].pack
        tables.append(tables[0] if same else _tables(job, group, rules.pack, request))
    references = [_references(job, group, first, rule_sets)]
    for request in requests[1:]:
        same = request.references is first.references
        references.append(references[0] if same else _references(job, group, request, rule_sets))
    _note_overridden(job, group, requests)
    return [
        Side(rules, factors.with_references(data))
        for rules, factors, data in zip(rule_sets, tables, references, strict=True)
    ]


def choose_rules(job: Job, group: FileGroup, spec: str | None) -> RuleSet:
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


def _tables(job: Job, group: FileGroup, pack: Pack, request: Request) -> Tables:
    if _makes_tables(group, pack):
        if request.tables:
            raise CapcodeError("a study makes tables and takes none", "Leave out the tables.")
        return Tables(pack)
    if request.tables:
        return Tables.load(pack, request.tables, job.account)
    if source := group.named_by.get("tables"):
        try:
            return Tables.load(pack, source.heading().tables or [], job.account, source.folder)
        except CapcodeError as error:
            raise error.at(source.locate("tables")) from None
    defaults = job.project.tables if pack.entry.table_keys else None
    return Tables.load(pack, defaults or [], job.account, job.project.folder)


def _references(
    job: Job, group: FileGroup, request: Request, rule_sets: Sequence[RuleSet]
) -> dict[str, Reference]:
    """The request's reference data, laid over the project's."""
    kinds = {n: kind for rules in rule_sets for n, kind in rules.declared.items() if kind.reference}
    rules, project = rule_sets[-1], job.project
    for name in request.references:
        if name not in kinds:
            raise CapcodeError(
                f"{rules.id} has no reference data called {name}", suggest(name, kinds)
            )
    named: dict[str, object] = {}
    if not _makes_tables(group, rules.pack):
        named = {n: [project.folder / f for f in files] for n, files in project.references.items()}
    found = {}
    for name, items in {**named, **request.references}.items():
        if name not in kinds:
            job.account.note(f"the project's reference data {name} are not used by {rules.id}")
            continue
        # An empty list is a register with no rows, and not an absent one.
        listed = [items] if isinstance(items, list | tuple) and not items else as_list(items)
        if sources := [source for item in listed for source in sources_of(item, job.account)]:
            found[name] = read_reference(name, kinds[name], sources, "supplied")
    return found


def _note_overridden(job: Job, group: FileGroup, requests: Sequence[Request]) -> None:
    given: dict[Key, Sequence[object]] = {}
    if len(requests) == 1:  # a comparison names other rules than the files' on purpose
        given["rules"] = as_list(requests[0].rules)
    if all(request.tables for request in requests):
        given["tables"] = requests[0].tables
    for key, names in given.items():
        for source in group.sources:
            own = as_list(said_by(source.heading(), key))
            if names and own and own != [name for name in names if isinstance(name, str)]:
                reason = f"its own {key}, {quoted(some(own))}, gave way to those of the run"
                job.account.set_aside("key", source.locate(key), reason, names=(key,))
