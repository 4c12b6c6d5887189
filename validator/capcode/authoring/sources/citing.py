"""What cites each clause."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from capcode.rulebook.clauses import Clause, references
from capcode.rulebook.models import Document, TableEntry
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet


@dataclass
class Citing:
    rules: dict[str, Rule] = field(default_factory=dict)
    parameters: dict[str, Parameter] = field(default_factory=dict)
    tables: dict[str, TableEntry] = field(default_factory=dict)


def documents_of(rule_sets: Iterable[RuleSet]) -> dict[str, Document]:
    found: dict[str, Document] = {}
    for rules in rule_sets:
        found |= rules.pack.entry.documents
        for modification in rules.modifications.values():
            found |= modification.entry.documents
    return found


def clauses_of(cited: Rule | Parameter, documents: dict[str, Document]) -> list[Clause]:
    cites = cited.cites if isinstance(cited, Rule) else [cited.entry.cite]
    return list(
        dict.fromkeys(each.clause for cite in cites for each in references(cite, documents))
    )


def citing(*rule_sets: RuleSet) -> dict[Clause, Citing]:
    documents = documents_of(rule_sets)
    found: dict[Clause, Citing] = defaultdict(Citing)
    for rules in rule_sets:
        for rule in rules.rules.values():
            for clause in clauses_of(rule, documents):
                found[clause].rules.setdefault(rule.id, rule)
        for parameter in rules.parameters.values():
            for clause in clauses_of(parameter, documents):
                found[clause].parameters.setdefault(parameter.name, parameter)
        for name, table in rules.pack.entry.tables.items():
            if table.cite:
                for each in references(table.cite, documents):
                    found[each.clause].tables[name] = table
    return dict(found)
