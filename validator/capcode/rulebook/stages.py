"""The stages of a round, with their formulas checked."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from capcode.errors import CapcodeError, Location, insist_known, suggest
from capcode.language.checker import Checker
from capcode.language.syntax import Formula
from capcode.language.tree import Term
from capcode.language.types import BOOLEAN, Type
from capcode.rulebook.models import Determination, StageEntry
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    kind: str
    entry: StageEntry
    types: Mapping[str, Type]
    """The type of each grant."""
    concerns: Term | None
    counts_as: Mapping[str, Term]

    def takes_in(self, check: Rule) -> bool:
        return check.entry.stage in (None, self.name)

    def withheld_by(self, check: Rule | None) -> Collection[str]:
        """List the grants that a check withholds. The engine's own findings withhold them all."""
        if check is None or check.entry.withholds is None:
            return self.types.keys()
        return [name for name in check.entry.withholds if name in self.types]

    def label(self, grant: str) -> str:
        bare = grant.removesuffix(f"_{self.types[grant].unit_name.lower()}")
        return self.entry.labels.get(grant) or bare.replace("_", " ").capitalize()

    def words(self, determination: Determination) -> str:
        return self.entry.words.get(determination) or determination.capitalize()


def choose_stage(rules: RuleSet, name: str | None, at: Location | None = None) -> Stage | None:
    """Return the stage of this name, or the default. A pack with no stages has neither."""
    kind = rules.subject(None)[0]
    stages = rules.declared[kind].stages
    if name is not None and name not in stages:
        remedy = suggest(name, stages) if stages else "These rules have no stages: leave it out."
        raise CapcodeError(f"{rules.id} has no stage {name}", remedy, at)
    if not stages:
        return None
    name = name or next(iter(stages))
    entry, place = stages[name], rules.places[kind].under("stages", name)

    def type_of(column: str, key: str) -> Type:
        if (found := rules.column(kind, column)) is None:
            cause = f"the stage {name} needs {column}, which a {kind} does not have"
            raise CapcodeError(cause, suggest(column, rules.names(kind)), place.at(key))
        return found

    def checked(text: str, wanted: Type, *path: str) -> Term:
        return Checker(rules, kind, Formula.of(text, place.at(*path))).check(wanted)

    types = {grant: type_of(figure, "grants") for grant, figure in entry.grants.items()}
    for grant, type_ in types.items():
        if type_.base != "number":
            cause = f"the grant {grant} is {type_}, and cannot be added up"
            raise CapcodeError(cause, "Name a figure that is a number.", place.at("grants"))
    insist_known([*entry.requires, *entry.reported], rules.fields(kind), "field", place.at())
    insist_known(entry.labels, types, "grant", place.at("labels"))
    for key in ("shows", "hands_over"):
        for column in getattr(entry, key):
            type_of(column, key)
    concerns = checked(entry.concerns, BOOLEAN, "concerns") if entry.concerns else None
    counts_as = {
        column: checked(text, type_of(column, "counts_as"), "counts_as", column)
        for column, text in entry.counts_as.items()
    }
    return Stage(name, kind, entry, types, concerns, counts_as)


def expectation(rules: RuleSet, kind: str) -> Term | None:
    """Return the test of whether a round asks after a row of this reference data."""
    if (text := rules.declared[kind].expected) is None:
        return None
    return Checker(rules, kind, Formula.of(text, rules.places[kind].at("expected"))).check(BOOLEAN)


def check_stages(rules: RuleSet) -> None:
    main = rules.subject(None)[0]
    stages = rules.declared[main].stages
    for name, kind in rules.declared.items():
        place = rules.places[name]
        if kind.stages and name != main:
            cause = f"only the main kind of record, {main}, has stages"
            raise CapcodeError(cause, "A group's grants are its members'.", place.at("stages"))
        if kind.expected is not None and not (kind.reference and rules.matched_by(name)):
            cause = f"only reference data that are linked to a {main} can be expected"
            raise CapcodeError(cause, "Remove `expected:`.", place.at("expected"))
        insist_known(kind.expected_at, stages, "stage", place.at("expected_at"))
        expectation(rules, name)
    grants = [grant for entry in stages.values() for grant in entry.grants]
    for rule in rules.rules.values():
        insist_known(filter(None, [rule.entry.stage]), stages, "stage", rule.place.at("stage"))
        insist_known(rule.entry.withholds or (), grants, "grant", rule.place.at("withholds"))
    # A modification may remove a figure of a stage, and still serve every command but `round`.
    if not rules.modifications:
        for name in stages:
            choose_stage(rules, name)
