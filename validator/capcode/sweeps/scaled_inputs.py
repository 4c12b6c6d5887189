"""Inputs that keep their share of a swept one, so that a record stays whole at each point."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import Tables
from capcode.explanation.variations import with_value
from capcode.language.values import Gap
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.fields import blank
from capcode.rulebook.ruleset import RuleSet


@dataclass(frozen=True)
class ScaledInput:
    kind: str
    name: str
    of: str
    """The field or figure of which it is a share."""
    shares: Mapping[int, Fraction]

    def moved(self, rules: RuleSet, case: Case, tables: Tables) -> Case:
        type_ = rules.column(self.kind, self.of)
        if type_ is None:
            return case
        bases = Evaluation(rules, case, tables).values(self.kind, self.of)
        places = type_.places if rules.figure(self.kind, self.of) else 0
        values = {
            row: _part(share, base, places)
            for row, share in self.shares.items()
            if isinstance(base := bases[row], Fraction)
        }
        case = with_value(case, self.kind, self.name, ZERO, values)
        column = case.records[self.kind].columns[self.name]
        for row, value in values.items():
            for shared in case.sharing(self.kind, self.name, row):
                column[shared] = value
        return case


@dataclass(frozen=True)
class ClearedInput:
    """An input that says the same as a swept one in another way, and so would contradict it."""

    kind: str
    name: str
    of: str
    """The swept field."""
    rows: Sequence[int]

    def moved(self, rules: RuleSet, case: Case, tables: Tables) -> Case:
        return with_value(case, self.kind, self.name, blank(self.name), self.rows)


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
    moving = {*swept, *(each.name for each in cleared_inputs(submitted, kind, swept, rows))}
    for name, of, field in sorted(tied, key=lambda each: bool(rules.figure(kind, each[1]))):
        if figure := rules.figure(kind, of):
            needs = {n for owner, n in rules.checked(figure).needs.fields if owner == kind}
            if not field.suggest or not needs & moving:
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
        if shares:
            moving.add(name)
            yield ScaledInput(kind, name, of, shares)
