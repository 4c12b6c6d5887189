"""What every sweep does: read its ranges, pick its records, and set a point's values."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from capcode import limits
from capcode.comparison.sides import Comparison
from capcode.errors import CapcodeError, suggest
from capcode.evaluation.case import Case
from capcode.evaluation.check_result import CheckResult
from capcode.explanation.variations import with_value
from capcode.language.values import exact_text
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet
from capcode.sweeps.ranges import Swept, values_from

_ORDERED = ("number", "date")


@dataclass(frozen=True)
class Axis:
    name: str
    kind: str | None
    """The kind of record that has the field, or None for a parameter."""
    label: str
    unit: str
    values: Sequence[Swept]

    def to_dict(self) -> dict[str, str]:
        return {"name": self.name, "unit": self.unit, "type": "field" if self.kind else "parameter"}


class Sweep(Comparison):
    """A parameter is set on the `to` side. A field is set on both, for every record followed."""

    def __init__(
        self, before: CheckResult, after: CheckResult, specs: Sequence[str], record: str | None
    ) -> None:
        super().__init__(before, after)
        self.axes = [self._axis(spec) for spec in specs]
        self.rows = [(j.kind, row) for j, row in after.places() if record in (None, j.id(row))]
        if record is not None and not self.rows:
            ids = [judgement.id(row) for judgement, row in after.places()][:50_000]
            raise CapcodeError(f"there is no record {record}", suggest(record, ids))
        self._followed = {
            axis.kind: [row for kind, row in self.rows if kind == axis.kind]
            for axis in self.axes
            if axis.kind
        }
        for axis in self.axes:
            if axis.kind and not self._followed[axis.kind]:
                raise CapcodeError(f"{record} has no field {axis.name}", f"Name a {axis.kind}.")
        points = prod(len(axis.values) for axis in self.axes)
        limits.SWEEP_POINTS.enforce(points)
        limits.SWEEP_RESULTS.enforce(points * len(self.rows))

    def _set(self, values: Sequence[Swept]) -> tuple[Case, RuleSet]:
        """The records, and the rules of the `to` side, with a value for each axis."""
        case, rules = self.case, self.after.rules
        for axis, value in zip(self.axes, values, strict=True):
            if axis.kind:
                case = with_value(case, axis.kind, axis.name, value, self._followed[axis.kind])
            else:
                rules = rules.with_setting(axis.name, exact_text(value))
        return case, rules

    def _axis(self, spec: str) -> Axis:
        parts = re.fullmatch(r"\s*([\w.]+)\s*=([^:]+):([^:]+):([^:]+)", spec)
        if parts is None:
            raise CapcodeError(f"the sweep '{spec}' cannot be read", "Write NAME=FROM:TO:STEP.")
        name = parts[1]
        kind, field = self._subject(name)
        label = self.after.rules.label(kind, name) if kind else name
        return Axis(name, kind, label, field.unit, values_from(name, field, *parts.groups()[1:]))

    def _subject(self, swept: str) -> tuple[str | None, Field]:
        parameters = {
            n: p for n, p in self.after.rules.parameters.items() if p.entry.type in _ORDERED
        }
        if parameter := parameters.get(swept.partition(".")[0]):
            return None, parameter.entry
        fields = {
            name: (kind, field)
            for kind in reversed(self.after.judgements)
            for name, field in self.case.kinds[kind].fields.items()
            if field.type in _ORDERED and not self.case.engine  # a model reads its inputs once
        }
        if swept not in fields:
            cause = f"{swept} is not a parameter or field that can be swept"
            raise CapcodeError(cause, suggest(swept, [*parameters, *fields]))
        return fields[swept]
