"""The sweep engine: it reads the ranges, picks the records, and checks them at each point."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from capcode import limits
from capcode.comparison.diff import unused_study_notices
from capcode.comparison.sides import Comparison
from capcode.errors import CapcodeError, Notice, suggest
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.language.values import exact_text
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet
from capcode.sweeps.ranges import Swept, values_from
from capcode.sweeps.scaled_inputs import ClearedInput, ScaledInput, cleared_inputs, scaled_inputs
from capcode.sweeps.setting import factor_between, with_values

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
        self,
        before: CheckResult,
        after: CheckResult,
        specs: Sequence[str],
        record: str | None,
        *,
        hold: bool,
    ) -> None:
        """With `hold`, other inputs stay as submitted. Without it, a record is scaled whole."""
        super().__init__(before, after)
        self.hold = hold
        self.axes = [self._axis(spec) for spec in specs]
        self.rows = [(j.kind, row) for j, row in after.rows() if record in (None, j.id(row))]
        if record is not None and not self.rows:
            ids = [judged.id(row) for judged, row in after.rows()][:50_000]
            raise CapcodeError(f"there is no record {record}", suggest(record, ids))
        self._followed = {
            axis.kind: [row for kind, row in self.rows if kind == axis.kind]
            for axis in self.axes
            if axis.kind
        }
        for axis in self.axes:
            if axis.kind and not self._followed[axis.kind]:
                raise CapcodeError(f"{record} has no field {axis.name}", f"Name a {axis.kind}.")
            pairing = self.pairings.get(axis.kind or "")
            if pairing and axis.kind in before.by_kind and not pairing.is_one_to_one:
                cause = "the two sides read different records from the files"
                raise CapcodeError(cause, "Sweep each side by itself, with --rules.")
        points = prod(len(axis.values) for axis in self.axes)
        limits.SWEEP_POINTS.enforce(points)
        limits.SWEEP_RESULTS.enforce(points * len(self.rows))
        self.scaled_inputs: list[ClearedInput | ScaledInput] = []
        if not hold:
            for kind, rows in self._followed.items():
                swept = [axis.name for axis in self.axes if axis.kind == kind]
                both_have = kind in before.by_kind and before.rules.fields(kind).keys() >= {*swept}
                submitted = (before if both_have else after).evaluation
                self.scaled_inputs += cleared_inputs(submitted, kind, swept, rows)
                self.scaled_inputs += scaled_inputs(submitted, kind, swept, rows)

    @property
    def remarks(self) -> Sequence[Notice]:
        ends = (self.check_after([axis.values[at] for axis in self.axes]) for at in (0, -1))
        idle = (notice for end in ends for notice in unused_study_notices(self.before, end))
        return [*super().remarks, *dict.fromkeys(idle)]

    def check_before(self, values: Sequence[Swept]) -> CheckResult:
        """The `from` side at the point that has these values on the axes."""
        if not self._followed:  # only parameters move, and they are set on the other side
            return self.before
        return self._check(self.before, self.before.rules, values)

    def check_after(self, values: Sequence[Swept]) -> CheckResult:
        rules = self.after.rules
        for axis, value in zip(self.axes, values, strict=True):
            if not axis.kind:
                rules = rules.with_setting(axis.name, exact_text(value))
        return self._check(self.after, rules, values)

    def earlier_row(self, kind: str, row: int) -> int | None:
        """Return a followed record's row on the `from` side, or None if that side lacks it."""
        return self.rows_of(kind, row)[0]

    def _check(self, side: CheckResult, rules: RuleSet, values: Sequence[Swept]) -> CheckResult:
        case, tables = side.evaluation.case, side.evaluation.tables

        def has(kind: str, name: str) -> bool:
            return kind in case.records and name in case.records[kind].columns

        for axis, value in zip(self.axes, values, strict=True):
            if axis.kind and has(axis.kind, axis.name):
                swept, own = (
                    each.records[axis.kind].fields[axis.name] for each in (self.case, case)
                )
                factor = factor_between(axis.name, swept.formula_type, own.formula_type)
                converted = value * factor if isinstance(value, Fraction) else value
                rows = self._followed[axis.kind]
                case = with_values(case, axis.kind, axis.name, dict.fromkeys(rows, converted))
        for scaled in self.scaled_inputs:
            if has(scaled.kind, scaled.name):
                case = scaled.moved(rules, case, tables)
        return CheckResult.of(Evaluation(rules, case, tables))

    def _axis(self, spec: str) -> Axis:
        parts = re.fullmatch(r"\s*([\w.]+)\s*=([^:]+):([^:]+):([^:]+)", spec)
        if parts is None:
            raise CapcodeError(f"the sweep '{spec}' cannot be read", "Write NAME=FROM:TO:STEP.")
        name = parts[1]
        kind, field = self._subject(name)
        label = self.after.rules.label(kind, name) if kind else name
        if (
            kind
            and kind in self.before.by_kind
            and self.before.rules.fields(kind).get(name, field) != field
        ):
            # A value that one side refuses is just where the sides may differ.
            field = Field(type=field.type, unit=field.unit)
        return Axis(name, kind, label, field.unit, values_from(name, field, *parts.groups()[1:]))

    def _subject(self, swept: str) -> tuple[str | None, Field]:
        parameters = {
            n: p for n, p in self.after.rules.parameters.items() if p.entry.type in _ORDERED
        }
        if parameter := parameters.get(swept.partition(".")[0]):
            return None, parameter.entry
        fields = {
            name: (kind, field)
            for kind in reversed(list(self.after.by_kind))
            for name, field in self.case.kinds[kind].fields.items()
            if field.type in _ORDERED and not self.case.engine  # a model reads its inputs once
        }
        if swept not in fields:
            cause = f"{swept} is not a parameter or field that can be swept"
            raise CapcodeError(cause, suggest(swept, [*parameters, *fields]))
        return fields[swept]
