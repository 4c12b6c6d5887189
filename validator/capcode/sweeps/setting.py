"""Setting an input at a point of a sweep, as if that side had read the value from a file."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace

from capcode.errors import CapcodeError
from capcode.evaluation.case import Case
from capcode.language.types import Type
from capcode.language.values import Gap, Value
from capcode.numeric.exact import ONE, Fraction


def with_values(case: Case, kind: str, name: str, values: Mapping[int, Value]) -> Case:
    """Set a field on some rows. A number outside the field's range fails its row."""
    records = copy(case.records[kind])
    field, column = records.fields[name], list(records.columns[name])
    records.faults = dict(records.faults)
    for given_row, given in values.items():
        value = field.number_or_gap(name, given) if isinstance(given, Fraction) else given
        for row in case.sharing(kind, name, given_row):
            column[row] = value
            faults = [fault for fault in records.faults.pop(row, ()) if fault.field != name]
            if type(value) is Gap and not value.absent:
                faults.append(value)
            if faults:
                records.faults[row] = faults
    records.columns = records.columns | {name: column}
    return replace(case, records={**case.records, kind: records})


def factor_between(name: str, source: Type, target: Type) -> Fraction:
    """Return what turns one side's number into the other's, since their units may differ."""
    factor = source.factor_to(target) if source.base == "number" else ONE
    if factor is None or source.base != target.base:
        cause = f"the two sides hold {name} in forms that do not convert"
        raise CapcodeError(cause, "Sweep each side by itself, with --rules.")
    return factor
