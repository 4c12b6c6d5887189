"""The two sides of any comparison of results."""

from collections.abc import Sequence
from typing import Any

from capcode.comparison.record_changes import from_and_to
from capcode.comparison.totals import main_measure
from capcode.errors import Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result, made_by
from capcode.evaluation.tables import TableInfo
from capcode.rulebook.ruleset import RuleSet


class Comparison(Result):
    """Two checks of the same records."""

    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        self.before, self.after, self.account = before, after, after.account
        self.case = after.evaluation.case
        self.measure = main_measure(after, before.rules)

    @property
    def remarks(self) -> Sequence[Notice]:
        found = list(self.after.remarks)
        for kind, judged in self.after.by_kind.items():
            for name, new in judged.types.items():
                if (old := self.before.by_kind[kind].types.get(name)) and old.factor_to(new) != 1:
                    said = f"{name} is {old} before and {new} after, so its values do not compare"
                    found.append(Notice(said, level="warning"))
        return found

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys([*self.before.tables, *self.after.tables]))

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.before.rules, self.after.rules]

    def provenance(self) -> dict[str, Any]:
        sides = [side_dict(side, "tables", "references") for side in (self.before, self.after)]
        return made_by() | from_and_to(sides) | self.account_dict("inputs", "notices", "unread")


def side_dict(side: CheckResult, *keys: str) -> dict[str, Any]:
    """A side's rules, with these keys of its own JSON heading."""
    heading = side.provenance()
    return side.rules.to_dict() | {key: heading[key] for key in keys}
