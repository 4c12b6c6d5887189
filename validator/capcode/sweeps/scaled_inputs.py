"""Inputs that keep their share of a swept one, so that a record stays whole at each point."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.language.types import Type
from capcode.language.values import Gap
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import blank
from capcode.rulebook.ruleset import RuleSet
from capcode.sweeps.setting import factor_between, with_values


@dataclass(frozen=True)
class ScaledInput:
    kind: str
    name: str
    of: str
    """The field or figure of which it is a share."""
    shares: Mapping[int, Fraction]

    types: tuple[Type, Type]
    """The types of the part and the whole, on the side where the shares were measured."""

    def moved(self, rules: RuleSet, case: Case, tables: Tables) -> Case:
        type_ = rules.column(self.kind, self.of)
        if type_ is None:
            return case
        own = case.records[self.kind].fields[self.name].formula_type
        factor = factor_between(self.name, self.types[0], own)
        factor *= factor_between(self.of, type_, self.types[1])
        bases = Evaluation(rules, case, tables).values(self.kind, self.of)
        places = type_.places if rules.figure(self.kind, self.of) else 0
        values = {
            row: _part(share * factor, base, places)
            for row, share in self.shares.items()
            if isinstance(base := bases[row], Fraction)
        }
        return with_values(case, self.kind, self.name, values)


@dataclass(frozen=True)
class ClearedInput:
    """An input that says the same as a swept one in another way, and so would contradict it."""

    kind: str
    name: str
    of: str
    """The swept field."""
    rows: Sequence[int]

    def moved(self, rules: RuleSet, case: Case, tables: Tables) -> Case:
        return with_values(case, self.kind, self.name, dict.fromkeys(self.rows, blank(self.name)))


def cleared_inputs(
    submitted: Evaluation, kind: str, swept: Sequence[str], rows: Sequence[int]
) -> Iterator[ClearedInput]:
    for name, field in submitted.case.kinds[kind].fields.items():
        if field.in_place_of and (name in swept) != (field.in_place_of in swept):
            kept, other = (name, field.in_place_of) if name in swept else (field.in_place_of, name)
            values = submitted.values(kind, other)
            if stated := [row for row in rows if type(values[row]) is not Gap]:
                yield ClearedInput(kind, other, kept, stated)


def _part(share: Fraction, whole: Fraction, places: int) -> Fraction:
    """Work out a share to the places of the whole, unless that would mend a near miss."""
    rounded = round(share * whole, places)
    return rounded if places and rounded != whole else share * whole


def scaled_inputs(
    submitted: Evaluation, kind: str, swept: Sequence[str], rows: Sequence[int]
) -> Iterator[ScaledInput]:
    """Yield the inputs that `search.of` ties to the swept field, then the suggested shares
    of a figure.
    """
    rules, case = submitted.rules, submitted.case
    rows = sorted({other for n in swept for row in rows for other in case.sharing(kind, n, row)})
    tied = [
        (name, field.search.of, field)
        for name, field in case.kinds[kind].fields.items()
        if field.search and field.search.of and name not in swept
    ]
    cleared = {each.name for each in cleared_inputs(submitted, kind, swept, rows)}
    moving = set(swept)
    for name, of, field in sorted(tied, key=lambda each: bool(rules.figure(kind, each[1]))):
        if figure := rules.figure(kind, of):
            needs = {n for owner, n in rules.checked(figure).needs.fields if owner == kind}
            if not field.suggest or not needs & (moving | cleared):
                continue
        elif of not in moving:
            continue
        parts, wholes = submitted.values(kind, name), submitted.values(kind, of)
        shares = {
            row: part / whole
            for row in rows
            if isinstance(part := parts[row], Fraction) and part
            if isinstance(whole := wholes[row], Fraction) and whole
        }
        if shares and (whole_type := rules.column(kind, of)):
            moving.add(name)
            yield ScaledInput(kind, name, of, shares, (field.formula_type, whole_type))
