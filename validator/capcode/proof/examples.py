"""Invented records: how a side evaluates them, and the results that can save them."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from capcode.comparison.changes import Side
from capcode.evaluation.case import Case
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.result import Result
from capcode.files.cells import Stored
from capcode.inputs.records.store import Origin, Records
from capcode.language.values import Gap, Value, exact_text
from capcode.proof.encoding.records import is_within
from capcode.rulebook.fields import Field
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


def invented(side: Side, columns: Mapping[str, Sequence[Value]]) -> Evaluation:
    """Evaluate invented records as this side would read them, within its own fields' ranges."""
    kinds = side.rules.subject_kinds(None)
    main = next(iter(kinds))
    fields = kinds[main].fields
    read = {
        name: [_as_read(name, fields[name], value) for value in column]
        for name, column in columns.items()
        if name in fields
    }
    size = len(next(iter(columns.values()), [None]))
    records = Records(fields)
    records.add(Origin("<example>", [None] * size), read, faulty=read)
    apart = {main: range(records.size)}  # each is a submission by itself
    return Evaluation(side.rules, Case(kinds, {main: records}, scopes=apart), side.tables)


def _as_read(name: str, field: Field, value: Value) -> Value:
    if isinstance(value, Gap):
        return value
    unlisted = field.choices and not field.open and value not in field.choices
    if is_within(field, value) and not unlisted:
        return value
    return field.read_or_gap(name, Stored(exact_text(value)))
