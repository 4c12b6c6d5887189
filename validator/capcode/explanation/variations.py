"""Copies of a case with one field changed, for sweeps and for headroom."""

from collections.abc import Collection, Mapping, Sequence

from capcode.errors import CapcodeError, suggest
from capcode.evaluation.case import NOWHERE, Case
from capcode.evaluation.tables import Tables
from capcode.inputs.records.store import Origin, Records
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet

Rows = Mapping[str, Sequence[int]]


def number_field(case: Case, kind: str, name: str) -> Field:
    fields = case.kinds[kind].fields
    numbers = [name for name, field in fields.items() if field.type == "number"]
    if name not in numbers:
        raise CapcodeError(f"{name} is not a number field of a {kind}", suggest(name, numbers))
    return fields[name]


def related(
    case: Case, kind: str, row: int, reached: Collection[str], whole: Collection[str]
) -> Rows:
    """A submitted row first, then all that is tied to it within the kinds that the rules reach.

    Of the kinds in `whole`, the rules run over every record.
    """
    submitted = [name for name in case.kinds if not case.is_reference(name)]
    kinds = {kind, *(name for name in submitted if name in reached)}
    kinds |= {case.root(name) for name in kinds}
    ties = [
        (child, parent)
        for child in kinds
        for parent in kinds
        if parent in case.kinds[child].links or case.kinds[parent].group == child
    ]
    scope = case.scope(kind, row)
    waiting = [(kind, row)]
    for name in kinds.intersection(whole):
        waiting += ((name, r) for r in range(case.size(name)) if case.scope(name, r) == scope)
    seen = dict.fromkeys(waiting)
    for name, at in waiting:
        near = [(p, case.owners(c, p)[at]) for c, p in ties if c == name]
        near += [(c, r) for c, p in ties if p == name for r in case.members(p, c)[at]]
        fresh = [
            place for place in dict.fromkeys(near) if place[1] != NOWHERE and place not in seen
        ]
        seen |= dict.fromkeys(fresh)
        waiting += fresh
    return {name: [r for k, r in seen if k == name] for name in kinds if not case.kinds[name].group}


def copies(case: Case, rows: Rows, kind: str, name: str, values: Sequence[Fraction]) -> Case:
    """Copy these rows for each value, in scopes of their own, and set the first row's field."""
    records, scopes = {}, {}
    for each, chosen in rows.items():
        source = case.records[each].columns
        columns = {n: [c[row] for row in chosen] * len(values) for n, c in source.items()}
        if each == kind:
            shared = case.sharing(kind, name, chosen[0])
            for at, row in enumerate(chosen):
                if row in shared:
                    columns[name][at :: len(chosen)] = values
        records[each] = Records(case.records[each].fields)
        records[each].add(Origin("<headroom>", [None] * (len(chosen) * len(values))), columns)
        scopes[each] = [scope for scope in range(len(values)) for _ in chosen]
    return Case(case.kinds, records, scopes=scopes)


def edges(rules: RuleSet, tables: Tables, unit: str) -> set[Fraction]:
    """List the table edges and the thresholds in this unit, where a result may step or turn."""
    grids = [curve.grid for curve in tables.curves.values()]
    axes = {"MW": [grid.sizes for grid in grids], "h": [grid.hours for grid in grids]}
    found = {edge for axis in axes.get(unit, ()) for edge in axis.edges}
    used = {
        name
        for rule in rules.rules.values()
        if rules.method_of(rule.kind) is None
        for name in rules.checked(rule).needs.parameters
    }
    values = (
        rules.parameters[name].value for name in used if rules.parameters[name].entry.unit == unit
    )
    return found | {value for value in values if isinstance(value, Fraction)}
