"""Grants in words, cells and totals. Every MW that a round's documents award comes through here."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from capcode.errors import counted
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.grants import Determined, Grants
from capcode.language.values import Gap
from capcode.numeric.exact import ZERO, Fraction, decimal_text
from capcode.reports.documents.blocks import Cell, Mark, Number, Table, Tone, table
from capcode.reports.documents.common import kind_noun, words
from capcode.rulebook.models import Determination
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.stages import Stage

NOT_KNOWN = "not yet known"
_TONES: dict[Determination, Tone] = {
    "granted": "good", "adjusted": "warn", "refused": "bad", "undetermined": "warn",
    "withdrawn": "plain",
}  # fmt: skip


def determination_mark(stage: Stage, determination: Determination) -> Mark:
    return Mark(stage.words(determination), _TONES[determination])


def grant_heading(stage: Stage, name: str) -> str:
    unit = stage.types[name].unit_name
    return f"{stage.label(name)} ({unit})" if unit else stage.label(name)


def grant_headings(stage: Stage) -> list[str]:
    return [grant_heading(stage, name) for name in stage.types]


def grant_cell(stage: Stage, name: str, value: Fraction | None, *, signed: bool = False) -> Cell:
    return NOT_KNOWN if value is None else Number(value, _places(stage, name), signed)


def grant_cells(stage: Stage, record: Determined) -> list[Cell]:
    return [grant_cell(stage, name, grant.value) for name, grant in record.grants.items()]


def total_cells(grants: Grants, records: Iterable[Determined]) -> list[Cell]:
    return [grant_cell(grants.stage, n, total) for n, total in grants.totals(records).items()]


def _places(stage: Stage, name: str) -> int:
    """Grants in one unit are written to the same places, so that they read as a column."""
    unit = stage.types[name].unit_name
    return max(type_.places for type_ in stage.types.values() if type_.unit_name == unit)


def _units(records: Iterable[Determined]) -> set[str]:
    """An ID that two senders use is still one unit."""
    return {record.unit for record in records}


def _having(records: Sequence[Determined], determination: Determination) -> int:
    found = _units(record for record in records if record.determination == determination)
    if determination == "withdrawn":
        found -= _units(record for record in records if record.determination != determination)
    return len(found)


def headline(rules: RuleSet, grants: Grants, records: Sequence[Determined]) -> str:
    """Sum up these records, as in "8 of 9 units qualify, with 19.470 MW"."""
    stage, noun = grants.stage, kind_noun(rules, grants.stage.kind)
    count, withdrawn = len(_units(records)), _having(records, "withdrawn")
    if not count:
        return f"No {noun} is determined"
    if all(record.determination == "withdrawn" for record in records):
        return f"{counted(count, noun)} withdrawn"
    granted = len(_units(record for record in records if record.has_grant))
    verb = stage.entry.verb[0 if 1 in (granted, count) else 1]
    parts = [f"{granted:,} of {counted(count, noun)} {verb}, with {amounts(grants, records)}"]
    if unknown := _having(records, "undetermined"):
        parts.append(f"{unknown:,} {'is' if unknown == 1 else 'are'} not yet determined")
    if withdrawn:
        parts.append(f"{withdrawn:,} {'is' if withdrawn == 1 else 'are'} withdrawn")
    return "; ".join(parts)


def amounts(grants: Grants, records: Sequence[Determined]) -> str:
    """Add up the grants that are in one unit, such as existing and new capacity."""
    stage, by_unit = grants.stage, dict[tuple[str, int], Fraction]()
    for name, total in grants.totals(records).items():
        key = stage.types[name].unit_name, _places(stage, name)
        by_unit[key] = by_unit.get(key, ZERO) + total
    said = (f"{decimal_text(total, places)} {unit}" for (unit, places), total in by_unit.items())
    return " and ".join(text.strip() for text in said)


def headline_tone(records: Sequence[Determined]) -> Tone:
    found = {record.determination for record in records}
    return _TONES[found.pop()] if len(found) == 1 else "warn"


def totals_table(evaluation: Evaluation, grants: Grants, by: str) -> Table:
    rules, stage = evaluation.rules, grants.stage
    groups: dict[str, list[Determined]] = defaultdict(list)
    values = evaluation.values(stage.kind, by)
    checked = [r for r in grants.records if r.row is not None and r.determination != "withdrawn"]
    homes: dict[str, str] = {}
    # Two senders may put one ID in different groups. It is counted once, where it has a grant.
    for record in sorted(checked, key=lambda record: not record.has_grant):
        value = values[record.row or 0]
        name = "Not stated" if type(value) is Gap else words(rules, stage.kind, by, value)
        if record.has_grant:
            homes[record.unit] = name
        groups[homes.setdefault(record.unit, name)].append(record)

    def line(name: str, records: Sequence[Determined]) -> list[Cell]:
        granted = _units(record for record in records if record.has_grant)
        counts = (len(_units(records)), len(granted), _having(records, "undetermined"))
        return [name, *map(Number, counts), *total_cells(grants, records)]

    lines = [line(name, groups[name]) for name in sorted(groups, key=str.casefold)]
    label = rules.label(stage.kind, by)
    columns = [label, "Considered", "With a grant", stage.words("undetermined")]
    rows = [*lines, line("All", checked)]
    return table(f"By {label}", [*columns, *grant_headings(stage)], rows, whole=True)
