"""The changes between two rule sets that a proof about one record cannot reach.

A proof is about one record that is submitted alone. Whatever a change may do to other kinds of
record, to groups, to a study or through missing reference data, it must name and not pass over.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from capcode.comparison.changes import Change, Side
from capcode.rulebook.ruleset import RuleSet
from capcode.rulebook.stages import choose_stage, expectation

Why = Literal["declaration", "study", "reference", "records", "figures", "overridden", "round"]


@dataclass(frozen=True)
class Unreached:
    change: Change
    why: Why
    where: tuple[str, ...] = ()
    """The methods, reference data or kinds of record on which it acts."""


def unreached(changes: Sequence[Change], sides: Sequence[Side]) -> list[Unreached]:
    found = []
    for change in changes:
        if change.is_declaration:
            found.append(Unreached(change, "declaration"))
        elif not _is_only_a_helper(change):
            beyond = _beyond_one_record(change, sides)
            found += (
                Unreached(change, why, tuple(where)) for why, where in beyond.items() if where
            )
            if any(_acts_in_rounds(change, side.rules) for side in sides):
                found.append(Unreached(change, "round"))
    return found


def _acts_in_rounds(change: Change, rules: RuleSet) -> bool:
    """Whether it is a parameter that says whom a round expects, or what a stage concerns."""
    terms = [expectation(rules, kind) for kind in rules.declared]
    for name in rules.declared[rules.subject(None)[0]].stages:
        if stage := choose_stage(rules, name):
            terms += [stage.concerns, *stage.counts_as.values()]
    parts = (part for term in terms if term for part in term.walk())
    named = {part.detail for part in parts if part.op == "parameter"}
    return change.what == "parameter" and change.name in named


def overridden(old: Side, new: Side) -> list[Unreached]:
    """List the reference data that the rules change, and that the run replaces on both sides."""
    files = [{n: f.source.sha256 for n, f in side.rules.files.items()} for side in (old, new)]
    supplied = old.tables.references.keys() & new.tables.references.keys()
    return [
        Unreached(Change("reference", name), "overridden")
        for name in {**files[0], **files[1]}
        if name in supplied and files[0].get(name) != files[1].get(name)
    ]


def unasked(
    changes: Sequence[Change], sides: Sequence[Side], measures: Collection[str]
) -> list[Unreached]:
    """List the changes that may move a figure while every verdict and measure stays as it was."""
    main, found = sides[0].rules.subject(None)[0], []
    for change in changes:
        rules = (rule for side in sides for rule in change.rules_reached(side))
        figures = [rule for rule in rules if rule.role == "figure" and rule.kind == main]
        # A measure that stops applying counts as 0, so a change to its `when` may go unseen.
        unseen = any(rule.name not in measures or "when" in rule.formulas for rule in figures)
        if unseen and not (change.is_declaration or _is_only_a_helper(change)):
            found.append(Unreached(change, "figures"))
    return found


def _is_only_a_helper(change: Change) -> bool:
    """A new parameter or function acts only through some rule that was changed to use it."""
    return change.one_sided and (change.slot is None or change.slot[0] == "function")


def _beyond_one_record(change: Change, sides: Sequence[Side]) -> dict[Why, dict[str, None]]:
    beyond: dict[Why, dict[str, None]] = {"study": {}, "reference": {}, "records": {}}
    for side in sides:
        rules, consulted = side.rules, side.references
        main = rules.subject(None)[0]
        derived = {study.method for study in side.tables.studies.values()}
        for rule in change.rules_reached(side):
            if method := rules.method_of(rule.kind):
                if method not in derived:
                    beyond["study"][method] = None
                continue
            needs = rules.checked(rule).needs
            for kind in sorted({rule.kind, *needs.kinds}):
                root = rules.root(kind)
                if rules.declared[root].reference:
                    if root not in consulted:
                        beyond["reference"][root] = None
                elif kind != main or main in needs.whole:
                    beyond["records"][kind] = None
    return beyond
