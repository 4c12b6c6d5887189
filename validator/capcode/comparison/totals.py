"""MW totals on each side of a diff, and the part that each modification plays in them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import dropwhile
from typing import Any

from capcode.comparison.changes import Side, references_that_differ, tables_differ
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.language.units import CURRENCIES
from capcode.language.values import Gap, display, json_value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.packs import Modification
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import assemble, required_by


@dataclass(frozen=True)
class Measure:
    """The figure by which records win or lose."""

    kind: str
    name: str
    unit: str
    places: int
    sign: int = 1
    """-1 for a cost, of which less is better."""

    @property
    def adds_up(self) -> bool:
        return self.unit == "MW" or self.unit in CURRENCIES

    def applies(self, evaluation: Evaluation) -> bool:
        found = evaluation.values(self.kind, self.name)
        return any(type(value) is not Gap or not value.absent for value in found)

    def values(self, evaluation: Evaluation) -> list[Fraction | None]:
        found = evaluation.values(self.kind, self.name)
        return [value if isinstance(value, Fraction) else None for value in found]

    def counted_rows(self, evaluation: Evaluation) -> list[int]:
        """List the rows that go into totals."""
        rows = range(evaluation.case.size(self.kind))
        flag = evaluation.rules.declared[self.kind].totals_if
        if flag is None or evaluation.rules.column(self.kind, flag) is None:
            return list(rows)
        return [row for row, v in enumerate(evaluation.values(self.kind, flag)) if v is not False]


def measures_of(kind: str, *sides: RuleSet) -> list[Measure]:
    return [
        Measure(
            kind,
            name,
            type_.unit_name,
            type_.places,
            -1 if name in sides[0].declared[kind].costs else 1,
        )
        for name in sides[0].declared[kind].measures
        if (type_ := sides[0].column(kind, name)) and type_.base == "number"
        if all((other := side.column(kind, name)) and other.factor_to(type_) == 1 for side in sides)
    ]


def measures_in(result: CheckResult, kind: str, *others: RuleSet) -> list[Measure]:
    """List the measures, leaving out a leading one, such as a charge, that needs data which
    this run does not have.
    """
    found = measures_of(kind, result.rules, *others)
    return list(dropwhile(lambda measure: not measure.applies(result.evaluation), found)) or found


def main_measure(result: CheckResult, *others: RuleSet) -> Measure | None:
    method = result.rules.pack.methods.get(result.evaluation.case.method or "")
    kinds = [method.output.kind] if method and method.output else list(result.by_kind)
    found = (m for k in kinds if k in result.by_kind for m in measures_in(result, k, *others))
    return next(found, None)


@dataclass
class Total:
    """A total, in pairs of before and after. A record unknown on either side is in neither sum."""

    records: int = 0
    left_out: int = 0
    mw: list[Fraction] = field(default_factory=lambda: [ZERO, ZERO])
    passing_mw: list[Fraction] = field(default_factory=lambda: [ZERO, ZERO])

    def to_dict(self, places: int) -> dict[str, Any]:
        def pair(ends: list[Fraction]) -> dict[str, Any]:
            values = {"from": ends[0], "to": ends[1], "change": ends[1] - ends[0]}
            return {key: json_value(value, places) for key, value in values.items()}

        counts = {"records": self.records, "left_out": self.left_out}
        return counts | {"mw": pair(self.mw), "passing_mw": pair(self.passing_mw)}


def totals(
    before: CheckResult, after: CheckResult, measure: Measure, by: str | None
) -> dict[str, Total]:
    ends = [
        (measure.values(r.evaluation), r.by_kind[measure.kind].verdicts) for r in (before, after)
    ]
    groups = after.evaluation.values(measure.kind, by) if by else None
    found: dict[str, Total] = {}
    for row in measure.counted_rows(after.evaluation):
        name = "all" if groups is None else display(groups[row])
        total = found.get(name) or found.setdefault(name, Total())
        total.records += 1
        if ends[0][0][row] is None or ends[1][0][row] is None:
            total.left_out += 1
            continue
        for side, (values, verdicts) in enumerate(ends):
            total.mw[side] += values[row] or ZERO
            if verdicts[row] == "pass":
                total.passing_mw[side] += values[row] or ZERO
    return dict(sorted(found.items()))


@dataclass(frozen=True)
class Effect:
    name: str
    deltas: Sequence[Fraction | None]
    """What this effect does to the measure of each record."""
    flips: int | None
    """How many verdicts it changes; None for the interaction."""


def effects(before: CheckResult, after: CheckResult, measure: Measure) -> list[Effect]:
    """Work out the effect of each difference alone, then the remainder.

    A single difference has no effects.
    """
    sides = [Side(result.rules, result.evaluation.tables) for result in (before, after)]
    steps = list(_steps(*sides))
    if len(steps) < 2:
        return []
    results = {id(side): result for side, result in zip(sides, (before, after), strict=True)}

    def run(side: Side) -> tuple[list[Fraction | None], Sequence[str]]:
        if id(side) not in results:
            evaluation = Evaluation(side.rules, before.evaluation.case, side.tables)
            results[id(side)] = CheckResult.of(evaluation)
        result = results[id(side)]
        known = result.rules.column(measure.kind, measure.name)
        verdicts = result.by_kind[measure.kind].verdicts
        return measure.values(result.evaluation) if known else [None] * len(verdicts), verdicts

    found = []
    for name, start, end in steps:
        (old, was), (new, now) = run(start), run(end)
        found.append(Effect(name, _less(new, old), sum(map(str.__ne__, was, now))))
    rest = _less(run(sides[1])[0], run(sides[0])[0])
    for effect in found:
        rest = _less(rest, effect.deltas)
    return [*found, Effect("interaction", rest, None)]


def _less(
    left: Sequence[Fraction | None], right: Sequence[Fraction | None]
) -> list[Fraction | None]:
    return [None if a is None or b is None else a - b for a, b in zip(left, right, strict=True)]


def _steps(old: Side, new: Side) -> Iterator[tuple[str, Side, Side]]:
    """Yield each step, measured from what the sides share or from the modifications it requires."""
    was, now = old.rules, new.rules
    tables = (old.tables if old.tables.named else new.tables).with_references(old.tables.references)

    def side(modifications: Mapping[str, Modification], settings: Mapping[str, str]) -> Side:
        declared = {
            *now.pack.parameters,
            *(p for m in modifications.values() for p in m.entry.parameters),
        }
        kept = {name: v for name, v in settings.items() if name.partition(".")[0] in declared}
        rules = assemble(now.pack, now.version, dict(modifications), kept)
        return Side(rules.with_kinds(now.declared), tables)

    shared = {
        n: m
        for n, m in now.modifications.items()
        if n in was.modifications and was.modifications[n].source == m.source
    }
    settings = {name: value for name, value in was.settings.items() if name in now.settings}
    base = side(shared, settings)
    if base.rules.sha256 != was.sha256:
        yield f"{was.id} to {base.rules.id}", old, base
    else:
        base = old
    fresh = {name: value for name, value in now.settings.items() if settings.get(name) != value}
    own = {n: v for n, v in fresh.items() if n.partition(".")[0] not in base.rules.parameters}
    for name, modification in now.modifications.items():
        if name not in shared:
            needed = required_by(modification, dict(now.modifications)) | shared.keys()
            under = {n: m for n, m in now.modifications.items() if n in needed}
            start = base if len(under) == len(shared) else side(under, settings | own)
            yield name, start, side(under | {name: modification}, settings | own)
    for name, value in fresh.items():
        if name not in own:
            yield f"{name}={value}", base, side(shared, settings | {name: value})
    if tables_differ(old.tables, new.tables):
        yield "tables", base, Side(base.rules, new.tables.with_references(tables.references))
    for name in references_that_differ(base, Side(base.rules, new.tables)):
        kept = {kind: found for kind, found in tables.references.items() if kind != name}
        kept |= {kind: found for kind, found in new.tables.references.items() if kind == name}
        yield name, base, Side(base.rules, tables.with_references(kept))
