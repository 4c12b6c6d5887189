"""The base of the results that come with invented records, which can be saved as a submission."""

from abc import abstractmethod
from collections.abc import Sequence
from typing import Any

from capcode.comparison.changes import Side
from capcode.evaluation.result import Result
from capcode.rulebook.ruleset import RuleSet


class ResultWithExamples(Result):
    before: Side
    after: Side

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.before.rules, self.after.rules]

    @abstractmethod
    def submission(self) -> dict[str, Any]:
        """The examples, as the content of a YAML or JSON submission."""
