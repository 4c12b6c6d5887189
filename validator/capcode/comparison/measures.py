"""The figures by which records win or lose."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import dropwhile

from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.language.types import Type
from capcode.language.units import CURRENCIES
from capcode.language.values import Gap, Value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.ruleset import RuleSet

_AMOUNTS = {*CURRENCIES, "W", "kW", "MW", "GW", "Wh", "kWh", "MWh", "GWh", "kg", "t"}
_PERIODS = {"", "day", "week", "month", "yr", "year"}
_NO_SUCH_FIGURE = Gap("not_applicable", "this side has no such figure")


@dataclass(frozen=True)
class Measure:
    kind: str
    name: str
    type: Type
    """The type that it is compared in. A side that has another unit is converted."""
    sign: int = 1
    """It is -1 for a cost, of which less is better."""

    @property
    def unit(self) -> str:
        return self.type.unit_name

    @property
    def places(self) -> int:
        return self.type.places

    @property
    def adds_up(self) -> bool:
        """Power, energy, mass and money do, also by the year. A share or a price does not."""
        amount, _, period = self.unit.partition("/")
        return amount in _AMOUNTS and period in _PERIODS

    def applies(self, evaluation: Evaluation) -> bool:
        return any(type(value) is not Gap or not value.absent for value in self._of(evaluation))

    def values(self, evaluation: Evaluation) -> list[Fraction | None]:
        """List each record's value, or None where it is unknown or does not apply."""
        return [value if isinstance(value, Fraction) else None for value in self._of(evaluation)]

    def amounts(self, evaluation: Evaluation) -> list[Fraction | None]:
        """List what each record gets: nothing where it does not apply, and None if unknown."""
        return [_amount(value) for value in self._of(evaluation)]

    def counted_rows(self, evaluation: Evaluation) -> list[int]:
        """List the rows that go into totals."""
        if self.kind not in evaluation.case.kinds:
            return []
        rows = range(evaluation.case.size(self.kind))
        flag = evaluation.rules.declared[self.kind].totals_if
        if flag is None or evaluation.rules.column(self.kind, flag) is None:
            return list(rows)
        return [row for row, v in enumerate(evaluation.values(self.kind, flag)) if v is not False]

    def _of(self, evaluation: Evaluation) -> list[Value]:
        if self.kind not in evaluation.case.kinds:
            return []
        if (own := evaluation.rules.column(self.kind, self.name)) is None:
            return [_NO_SUCH_FIGURE] * evaluation.case.size(self.kind)
        return list(converted(evaluation.values(self.kind, self.name), own, self.type))


def converted(values: Sequence[Value], source: Type, target: Type) -> Sequence[Value]:
    """Put numbers in another unit of the same quantity. Any others stay as they are."""
    factor = source.factor_to(target)
    if factor is None or factor == 1:
        return values
    return [value * factor if isinstance(value, Fraction) else value for value in values]


def _amount(value: Value) -> Fraction | None:
    if isinstance(value, Fraction):
        return value
    return ZERO if type(value) is Gap and value.absent else None


def measures_of(kind: str, *sides: RuleSet) -> list[Measure]:
    """List the measures of any side, with those that every side can work out first."""
    having = [side for side in sides if kind in side.declared]
    shared, others = [], []
    for name in dict.fromkeys(n for side in having for n in side.declared[kind].measures):
        types = [type_ for side in having if (type_ := side.column(kind, name))]
        if not types or any(t.base != "number" or t.factor_to(types[0]) is None for t in types):
            continue
        sign = -1 if any(name in side.declared[kind].costs for side in having) else 1
        measure = Measure(kind, name, types[0], sign)
        if len(types) == len(having):
            shared.append(measure)
        else:
            others.append(measure)
    return shared + others


def measures_in(kind: str, *results: CheckResult) -> list[Measure]:
    """List the measures, leaving out leading ones that apply to no record, such as a charge."""

    def is_idle(measure: Measure) -> bool:
        return not any(measure.applies(result.evaluation) for result in results)

    found = measures_of(kind, *(result.rules for result in results))
    return list(dropwhile(is_idle, found)) or found


def main_measure(result: CheckResult, *others: CheckResult) -> Measure | None:
    method = result.rules.pack.methods.get(result.evaluation.case.method or "")
    kinds = [method.output.kind] if method and method.output else list(result.by_kind)
    found = (m for k in kinds if k in result.by_kind for m in measures_in(k, result, *others))
    return next(found, None)
