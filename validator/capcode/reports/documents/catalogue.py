"""What a rule set holds: `rules list` and `rules show`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from capcode.authoring.sources.citing import citing, documents_of
from capcode.comparison.resolved import describe_rule
from capcode.errors import CapcodeError, some, suggest
from capcode.evaluation.result import FORMAT, Result
from capcode.inputs.accounting.closed import NOTHING_READ, ClosedAccount
from capcode.reports.documents.blocks import Card, Document, Line, Mark, Notes, cards, table
from capcode.reports.documents.rule_words import about_examples, statements
from capcode.rulebook.clauses import is_cited_by, references, split_number
from capcode.rulebook.models import Cite
from capcode.rulebook.packs import Modification, bundled_packs
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import versions_of


@dataclass(frozen=True)
class Listing(Result):
    document: Document
    data: dict[str, Any]
    account: ClosedAccount = NOTHING_READ

    def to_dict(self) -> dict[str, Any]:
        return self.data


def build(result: Listing) -> Document:
    return replace(result.document, blocks=list(result.document.blocks))


def _rule(rule: Rule) -> dict[str, str]:
    return {
        "id": rule.id,
        "for": rule.kind,
        "type": rule.role,
        "citation": rule.citation,
        "basis": rule.basis,
        "title": rule.title,
    }


def _parameter(parameter: Parameter) -> dict[str, str]:
    return {
        "name": parameter.name,
        "value": parameter.text(),
        "citation": parameter.citation,
        "basis": parameter.entry.basis,
    }


def _modification(modification: Modification) -> dict[str, str]:
    entry = modification.entry
    return {
        "id": entry.id,
        "title": entry.title,
        "citation": modification.place.citation(entry.cite),
        "status": entry.status,
    }


def _kind(rules: RuleSet, name: str) -> dict[str, str]:
    kind = rules.declared[name]
    source = f"a group of {kind.group}" if kind.group else f"submitted, as {rules.list_key(name)}"
    if kind.reference:
        shipped = rules.files.get(name)
        source = f"--with {name}=FILE" + (f", or else {shipped.source.file}" if shipped else "")
    return {
        "kind": name,
        "key": ", ".join(kind.key),
        "links": ", ".join(kind.links),
        "from": source,
    }


def list_rules(rules: RuleSet) -> Listing:
    pack = rules.pack
    versions = pack.entry.versions
    sections: dict[str, list[dict[str, str]]] = {
        "entries": [_rule(rule) for rule in rules.rules.values()],
        "records": [
            _kind(rules, name) for name in rules.subject(None) if not rules.declared[name].hidden
        ],
        "parameters": [_parameter(parameter) for parameter in rules.parameters.values()],
        "modifications": [
            _modification(pack.modification(name)) for name in pack.modification_names()
        ],
        "tables": [
            {"name": n, "status": t.status, "title": t.title} for n, t in pack.entry.tables.items()
        ],
        "methods": [
            {"method": name, "title": method.title} for name, method in pack.methods.items()
        ],
        "versions": [
            {"version": n, "from": str(versions[n].starts), "title": versions[n].title}
            for n in versions_of(pack)
        ],
    }
    document = Document(
        pack.entry.title, f"rules {rules.id}", tally=f"Bundled packs: {', '.join(bundled_packs())}"
    )
    document.blocks.append(
        Notes("", [" ".join(pack.entry.summary.split())] if pack.entry.summary else [])
    )
    for name, rows in sections.items():
        title = "Rules" if name == "entries" else name.capitalize()
        document.blocks.append(
            table(title, list(next(iter(rows), {})), ([*r.values()] for r in rows), whole=True)
        )
    return Listing(
        document, {"format": FORMAT, "rules": rules.to_dict(), **sections, "packs": bundled_packs()}
    )


def show(rules: RuleSet, name: str) -> Listing:
    """A rule by its id or its figure, a parameter, a modification, or all that cites a clause."""
    matches = [r for r in rules.rules.values() if r.id == name] or [
        r for r in rules.rules.values() if r.name == name
    ]
    entries = [_rule_entry(rules, rule) for rule in matches]
    if parameter := rules.parameters.get(name):
        entries.append(_parameter_entry(rules, parameter))
    if not entries and name in (*rules.modifications, *rules.pack.modification_names()):
        modification = rules.modifications.get(name) or rules.pack.modification(name)
        said = modification.entry
        parts = {
            "requires": said.requires,
            "replaces": [r.id for r in said.replace],
            "adds": [r.id for r in said.add],
            "removes": said.remove,
            "parameters": [*said.parameters, *said.set],
        }
        entries.append(
            _modification(modification)
            | {
                "summary": said.summary,
                **{k: ", ".join(v) for k, v in parts.items() if v},
                "file": modification.place.file,
            }
        )
    entries = entries or list(_citing(rules, name))
    if not entries and (above := [c.name for c in citing(rules) if c.name and c.takes_in(name)]):
        cause = f"no rule of {rules.id} cites {name} itself"
        raise CapcodeError(cause, f"Rules cite {above[0]}, of which it is a part. Name that.")
    if not entries:
        known = [
            *rules.rules,
            *(r.name for r in rules.rules.values()),
            *rules.parameters,
            *rules.pack.modification_names(),
            *(clause.name for clause in citing(rules) if clause.name),
        ]
        remedy = suggest(name, dict.fromkeys(known))
        if split_number(name):  # a clause with a like number is another clause, and no slip
            remedy = "`capcode rules book` lists the clauses that are cited, under their own names."
        raise CapcodeError(
            f"{rules.id} has nothing called {name}, and nothing that cites it", remedy
        )
    document = Document(
        name, f"rules {rules.id}", blocks=[cards("", map(_card, entries), whole=True)]
    )
    return Listing(document, {"format": FORMAT, "rules": rules.to_dict(), "entries": entries})


def _citing(rules: RuleSet, clause: str) -> Iterator[dict[str, str]]:
    documents = documents_of([rules])

    def names_it(cites: Iterable[Cite]) -> bool:
        found = (each for cite in cites for each in references(cite, documents))
        return any(
            is_cited_by(clause, each, documents[each.clause.document].short) for each in found
        )

    yield from (_rule_entry(rules, rule) for rule in rules.rules.values() if names_it(rule.cites))
    for parameter in rules.parameters.values():
        if names_it([parameter.entry.cite]):
            yield _parameter_entry(rules, parameter)


def _parameter_entry(rules: RuleSet, parameter: Parameter) -> dict[str, str]:
    entry = parameter.entry
    users = [r.id for r in rules.ordered if parameter.name in rules.checked(r).needs.parameters]
    span = some(entry.choices, 20)
    if entry.type == "number":
        span = f"{entry.minimum or 'any'} to {entry.maximum or 'any'}"
    return _parameter(parameter) | {
        "summary": entry.description,
        "range": span,
        "used by": ", ".join(users),
        "file": str(parameter.location),
    }


def _rule_entry(rules: RuleSet, rule: Rule) -> dict[str, str]:
    needs = rules.checked(rule).needs
    users = [
        other.id
        for other in rules.ordered
        if other is not rule and rule.id in rules.checked(other).needs.rules
    ]
    examples = {
        f"example {number}": f"{e.given or e.others or ''} gives {e.expect}".replace("'", "")
        for number, e in enumerate(rule.entry.examples, 1)
    }
    if caution := about_examples(rules, rule):
        examples = {"caution": caution} | examples
    related = {
        "reads": sorted({name for _, name in needs.fields} | needs.parameters),
        "used by": users,
    }
    listed = {key: ", ".join(names) for key, names in related.items() if names}
    return (
        _rule(rule)
        | {"summary": rule.summary}
        | {
            "in words": " ".join(
                f"{s.lead}: {s.words.removesuffix('.')}." for s in statements(rules, rule)
            )
        }
        | describe_rule(rule)
        | ({"assumes": " ".join(rule.entry.assumes.split())} if rule.entry.assumes else {})
        | listed
        | examples
        | {"file": str(rule.place.at())}
    )


def _card(entry: dict[str, str]) -> Card:
    rest = {
        k: " ".join(v.split())
        for k, v in entry.items()
        if k not in ("id", "name", "title", "type", "file")
    }
    lines = [
        Line(rest.pop("summary")),
        *(Line(f"{key}: {text}", depth=1) for key, text in rest.items()),
    ]
    label = Mark(entry.get("type", "modification" if "status" in entry else "parameter"), "plain")
    title = f"{entry['id']}: {entry['title']}" if "id" in entry else entry["name"]
    return Card(label, title, entry["file"], lines)
