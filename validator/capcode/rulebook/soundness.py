"""What is checked when a rule set is loaded, so that nothing in it can surprise a run."""

import keyword
from graphlib import CycleError, TopologicalSorter

from capcode import limits
from capcode.errors import CapcodeError, Location, insist_known
from capcode.language.checker import RESERVED, Checker
from capcode.rulebook.rules import Place, Rule, split_message
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.stages import check_stages


def check_soundness(rules: RuleSet) -> None:
    limits.RULES.enforce(len(rules.rules), rules.pack.place.at())
    for name in sorted(rules.declared, key=lambda name: not rules.declared[name].group):
        _check_kind(rules, name, rules.places[name])
    _check_links(rules)
    _check_names(rules)
    for rule in rules.rules.values():
        rules.checked(rule)
        _check_messages(rules, rule)
    _check_parameters(rules)
    _check_references(rules)
    check_stages(rules)


def _check_kind(rules: RuleSet, name: str, place: Place) -> None:
    kind = rules.declared[name]
    together = rules.kinds(name)
    if kind.group:
        earlier = together[: together.index(name)]
        insist_known([kind.group], earlier, "earlier kind of record", place.at("group"))
        insist_known(kind.key, rules.fields(kind.group), "field", place.at("key"))
        if kind.fields or kind.links or kind.single:
            cause = f"{name} is a group, so it has no fields or links of its own"
            raise CapcodeError(cause, "Declare them on its members.", place.at())
    else:
        insist_known(kind.key, kind.fields, "field", place.at("key"))
        if rules.method_of(name) is None and kind.single:
            raise CapcodeError("only a study has a single record", "Give it a `key:`.", place.at())
    if kind.reference and (kind.group or kind.listed or rules.method_of(name)):
        cause = f"{name} is reference data, so it is no group, list or part of a study"
        raise CapcodeError(cause, "Give it `key:` and `fields:` alone.", place.at())
    if kind.file and not kind.reference:
        raise CapcodeError(
            "only reference data come from a file", "Add `reference: true`.", place.at("file")
        )
    if not rules.declared[together[0]].submitted:
        raise CapcodeError("no kind of record is submitted", "Add one with `fields:`.", place.at())
    if not kind.key and not kind.single:
        raise CapcodeError(f"{name} has no key", "Add `key: [its_id_field]`.", place.at())
    linkable = [
        other for other in together if other != name and rules.declared[other].group != name
    ]
    insist_known(kind.links, linkable, "kind of record", place.at("links"))
    if kind.part_of:
        wholes = [link for link in kind.links if rules.declared[link].submitted and kind.submitted]
        insist_known([kind.part_of], wholes, "linked kind of submitted record", place.at("part_of"))
    for link in kind.links:
        for key in rules.declared[link].key:
            theirs, own = rules.declared[rules.root(link)].fields.get(key), kind.fields.get(key)
            if own is None or (theirs and own.formula_type.factor_to(theirs.formula_type) != 1):
                cause = f"{name} links to {link}, so it needs the field {key}, of the same type"
                raise CapcodeError(cause, f"Declare {key} as {link} does.", place.at("links"))


def _check_links(rules: RuleSet) -> None:
    limits.KINDS.enforce(len(rules.declared), rules.pack.place.at())
    submitted = [name for name in rules.subject(None) if rules.declared[name].submitted]
    try:
        TopologicalSorter({name: rules.awaits(name) for name in submitted}).prepare()
    except CycleError as error:
        cause = f"submitted records link in a circle: {' -> '.join(error.args[1])}"
        remedy = "Link one way, and use linked(KIND) for the other."
        raise CapcodeError(cause, remedy, rules.places[error.args[1][0]].at("links")) from None
    lists = [rules.list_key(name) for name in submitted]
    for name, key in zip(submitted, lists, strict=True):
        if lists.count(key) > 1 or key in ("format", "rules", "tables", "method"):
            cause = f"{name} cannot be listed under `{key}:`, which is taken"
            raise CapcodeError(cause, "Give it another `list:`.", rules.places[name].at())


def _check_names(rules: RuleSet) -> None:
    taken = {
        (kind, name): what
        for kind in rules.declared
        for what, names in (("a field", rules.fields(kind)), ("a parameter", rules.parameters))
        for name in names
    }
    for kind, place in rules.places.items():
        if both := rules.fields(kind).keys() & rules.parameters:
            raise CapcodeError(f"{min(both)} is a field and a parameter", "Rename one.", place.at())
    for rule in rules.rules.values():
        insist_known([rule.kind], rules.declared, "kind of record", rule.place.at("for"))
        if rule.role == "check" and rules.declared[rules.root(rule.kind)].reference:
            cause = f"{rule.kind} is reference data, which get no verdict"
            raise CapcodeError(cause, "Check the records that link to it.", rule.place.at("for"))
        if rule.role == "check":
            continue
        reserved = rule.name in RESERVED or keyword.iskeyword(rule.name)
        if owner := "a word of the language" if reserved else taken.get((rule.kind, rule.name)):
            cause = f"{rule.name} is already {owner}"
            remedy = "Choose another name. A modification changes a rule under `replace:`."
            raise CapcodeError(cause, remedy, rule.place.at(rule.role))
        taken[rule.kind, rule.name] = f"defined by rule {rule.id}"


def _check_messages(rules: RuleSet, rule: Rule) -> None:
    for key in ("message", "warn_message"):
        if key in rule.formulas:
            for part in split_message(rule.formulas[key]):
                if not isinstance(part, str):
                    Checker(rules, rule.kind, part).check()
    if rule.entry.field:
        insist_known([rule.entry.field], rules.fields(rule.kind), "field", rule.place.at("field"))


def _check_parameters(rules: RuleSet) -> None:
    fields = {
        name: f for kind in reversed(list(rules.declared)) for name, f in rules.fields(kind).items()
    }
    for parameter in rules.parameters.values():
        if parameter.entry.by or parameter.values:
            by = parameter.entry.by or "(none)"
            insist_known([by], fields, "`by:` field", parameter.location)
            insist_known(parameter.values, fields[by].choices, by, parameter.location)


def _check_suggestion(
    rules: RuleSet, kind: str, field: str, known: list[str], at: Location
) -> None:
    declared = rules.fields(kind)[field]
    for figure in filter(None, (declared.suggest, declared.suggest_least)):
        insist_known([figure], known, "figure", at)
        found = rules.column(kind, figure)
        if found and found.factor_to(declared.formula_type) != 1:
            cause = f"{field} is {declared.formula_type}, and {figure} is {found}"
            raise CapcodeError(cause, "Suggest a figure in the same unit.", at)


def _check_references(rules: RuleSet) -> None:
    """Names in the pack's own declarations. An overlay may remove a figure that they list."""
    pack = rules.pack

    def columns(kind: str) -> list[str]:
        return [*rules.names(kind), *(rule.name for rule in pack.rules if rule.kind == kind)]

    for name, kind in rules.declared.items():
        place = rules.places[name]
        for key in ("headline", "measures", "costs", "totals_by"):
            insist_known(getattr(kind, key), columns(name), "field or figure", place.at(key))
        insist_known(filter(None, [kind.totals_if]), columns(name), "figure", place.at("totals_if"))
        for field, declared in kind.fields.items():
            groups = [group for group, other in rules.declared.items() if other.group == name]
            insist_known(
                filter(None, [declared.shared_by]), groups, "group", place.at("fields", field)
            )
            if declared.suggest:
                _check_suggestion(rules, name, field, columns(name), place.at("fields", field))
            alternatives = filter(None, [declared.in_place_of])
            insist_known(alternatives, kind.fields, "field", place.at("fields", field))
            if declared.search and declared.search.of:
                at = place.at("fields", field)
                insist_known([declared.search.of], columns(name), "field or figure", at)
    for name, table in pack.entry.tables.items():
        pack.path(table.file)
        if table.cite:
            pack.place.under("tables", name).citation(table.cite)
    for name, method in pack.methods.items():
        if output := method.output:
            at = Location(f"{pack.label}/studies/{name}/method.yaml")
            insist_known([output.kind], method.records, "kind of record", at)
            named = [*output.columns.values(), *output.beside, *filter(None, [output.initial])]
            insist_known(named, columns(output.kind), "field or figure", at)
            insist_known(["factor"], output.columns, "output column", at)
