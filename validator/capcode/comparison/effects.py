"""The part that each modification, setting or table plays in a diff that has several."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from capcode.comparison.changes import Side, references_that_differ, tables_differ
from capcode.comparison.measures import Measure
from capcode.comparison.pairing import ABSENT, Pairing, verdicts_of
from capcode.comparison.sides import Comparison
from capcode.evaluation.check_result import CheckResult
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.packs import Modification
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.spec import assemble, required_by

Amounts = Sequence[Fraction | None]


@dataclass(frozen=True)
class Halfway:
    """A check between the two sides. What it does not take from the later side is the earlier's."""

    rules: RuleSet
    later_tables: bool = False
    later_reference: str | None = None


CheckHalfway = Callable[[Halfway], CheckResult]


@dataclass(frozen=True)
class Effect:
    name: str
    deltas: Amounts
    """What this effect does to the measure of each record."""
    flips: int | None
    """The number of verdicts that it changes, or None for the interaction."""


def effects(compared: Comparison, measure: Measure, check: CheckHalfway) -> list[Effect]:
    """Work out the effect of each difference alone, then the remainder.

    A single difference has no effects.
    """
    before, after = compared.ends
    sides = Side.of(before.evaluation), Side.of(after.evaluation)
    steps = list(_steps(*sides))
    if len(steps) < 2 or _data_go_with_their_rules(*sides):
        return []
    results = {Halfway(before.rules): before}

    def read(point: Halfway) -> tuple[Amounts, Sequence[str]]:
        if point not in results:
            results[point] = check(point)
        return _in_pairs(compared, results[point], measure)

    found = []
    for name, start, end in steps:
        (old, was), (new, now) = read(start), read(end)
        found.append(Effect(name, _less(new, old), sum(map(str.__ne__, was, now))))
    rest = _less(_in_pairs(compared, after, measure)[0], _in_pairs(compared, before, measure)[0])
    for effect in found:
        rest = _less(rest, effect.deltas)
    return [*found, Effect("interaction", rest, None)]


def _data_go_with_their_rules(old: Side, new: Side) -> bool:
    """A file that is laid out for one side's rules cannot be tried under the other's."""
    return any(
        old.tables.references[name].name != new.tables.references[name].name
        and old.rules.declared[name] != new.rules.declared[name]
        for name in old.tables.references.keys() & new.tables.references.keys()
    )


def _in_pairs(
    compared: Comparison, result: CheckResult, measure: Measure
) -> tuple[Amounts, Sequence[str]]:
    """Return a check's amounts and verdicts, in the order of the comparison's own pairs."""
    kind = measure.kind
    amounts, verdicts = measure.amounts(result.evaluation), verdicts_of(result, kind)
    earlier, later = (Pairing.of(result, end, kind).rows[0] for end in compared.ends)
    rows = [
        earlier[old or 0] if new is None else later[new]
        for old, new in zip(*compared.pairings[kind].rows, strict=True)
    ]
    return (
        [ZERO if row is None else amounts[row] for row in rows],
        [ABSENT if row is None else verdicts[row] for row in rows],
    )


def _less(left: Amounts, right: Amounts) -> Amounts:
    return [None if a is None or b is None else a - b for a, b in zip(left, right, strict=True)]


def _is_only_a_heading(modification: Modification) -> bool:
    """Such a modification gives a title and summary to the changes that stand beside it."""
    heading = {"format", "id", "title", "status", "cite", "summary", "documents"}
    return modification.entry.model_fields_set <= heading


def _steps(old: Side, new: Side) -> Iterator[tuple[str, Halfway, Halfway]]:
    """Yield each step, measured from what the sides share or from the modifications it requires."""
    was, now = old.rules, new.rules

    def point(modifications: Mapping[str, Modification], settings: Mapping[str, str]) -> Halfway:
        declared = {
            *now.pack.parameters,
            *(p for m in modifications.values() for p in m.entry.parameters),
        }
        kept = {name: v for name, v in settings.items() if name.partition(".")[0] in declared}
        rules = assemble(now.pack, now.version, dict(modifications), kept)
        return Halfway(rules, later_tables=not old.tables.named)

    shared = {
        n: m
        for n, m in now.modifications.items()
        if n in was.modifications and was.modifications[n].source.sha256 == m.source.sha256
    }
    settings = {name: value for name, value in was.settings.items() if name in now.settings}
    base = point(shared, settings)
    if base.rules.sha256 != was.sha256:
        edited = was.pack.sources != now.pack.sources and was.id == base.rules.id
        name = "the edits to the pack" if edited else f"{was.id} to {base.rules.id}"
        yield name, Halfway(was), base
    else:
        base = Halfway(was)
    fresh = {name: value for name, value in now.settings.items() if settings.get(name) != value}
    own = {n: v for n, v in fresh.items() if n.partition(".")[0] not in base.rules.parameters}
    for name, modification in now.modifications.items():
        if name not in shared and not _is_only_a_heading(modification):
            needed = required_by(modification, dict(now.modifications)) | shared.keys()
            under = {n: m for n, m in now.modifications.items() if n in needed}
            start = base if len(under) == len(shared) else point(under, settings | own)
            yield name, start, point(under | {name: modification}, settings | own)
    for name, value in fresh.items():
        if name not in own:
            yield f"{name}={value}", base, point(shared, settings | {name: value})
    if tables_differ(old.tables, new.tables):
        yield "tables", base, replace(base, later_tables=True)
    for name in references_that_differ(Side(base.rules, old.tables), Side(base.rules, new.tables)):
        files = {
            side.tables.references[name].name
            for side in (old, new)
            if name in side.tables.references
        }
        # One file that the sides only declare differently is part of the change to the pack.
        if len(files) > 1 or name not in old.tables.references.keys() & new.tables.references:
            yield name, base, replace(base, later_reference=name)
