"""Copies of a case with one field changed, for sweeps and for headroom."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace

from capcode.errors import CapcodeError, suggest
from capcode.evaluation.case import NOWHERE, Case
from capcode.evaluation.tables import Tables
from capcode.inputs.records import Origin, Records
from capcode.language.values import Value
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet


def number_field(case: Case, kind: str, name: str) -> Field:
    fields = case.kinds[kind].fields
    numbers = [name for name, field in fields.items() if field.type == "number"]
    if name not in numbers:
        raise CapcodeError(f"{name} is not a number field of a {kind}", suggest(name, numbers))
    return fields[name]


def with_value(case: Case, kind: str, name: str, value: Value, rows: Iterable[int]) -> Case:
    records = copy(case.records[kind])
    column = list(records.columns[name])
    records.faults = dict(records.faults)
    for row in rows:
        column[row] = value
        if left := [fault for fault in records.faults.pop(row, ()) if fault.field != name]:
            records.faults[row] = left
    records.columns = records.columns | {name: column}
    return replace(case, records={**case.records, kind: records})


def related(case: Case, row: int, groups: Iterable[str]) -> list[int]:
    """A submission's row first, then every row that reaches it through these groups."""
    direct = [group for group in groups if case.kinds[group].group == case.main]
    rows, seen = [row], set()
    for current in rows:
        for group in direct:
            owner = case.owners(case.main, group)[current]
            if owner != NOWHERE and (group, owner) not in seen:
                seen.add((group, owner))
                rows += set(case.members(group)[owner]).difference(rows)
    return rows


def copies(case: Case, rows: Sequence[int], name: str, values: Sequence[Fraction]) -> Case:
    """These rows once for each value, in scopes of their own, with the first row's field set."""
    source = case.records[case.main]
    columns = {
        n: [column[row] for row in rows] * len(values) for n, column in source.columns.items()
    }
    columns[name][:: len(rows)] = values
    records = Records(source.fields)
    records.add(Origin("<headroom>", [None] * len(columns[name])), columns)
    scopes = [scope for scope in range(len(values)) for _ in rows]
    return Case(case.kinds, {case.main: records}, scopes=scopes)


def edges(rules: RuleSet, tables: Tables, unit: str) -> set[Fraction]:
    """Where a result is likely to step or turn: table edges, and thresholds in this unit."""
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
