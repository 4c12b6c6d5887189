"""The two sides of any comparison."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from capcode.comparison.record_changes import (
    from_and_to,
)
from capcode.comparison.totals import main_measure
from capcode.errors import Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import FORMAT
from capcode.evaluation.tables import TableInfo
from capcode.inputs.accounting.unread import Unread
from capcode.version import __version__

if TYPE_CHECKING:
    pass


class Comparison:
    """What every comparison of two results says about how it was made."""

    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        self.before, self.after = before, after
        self.inputs, self.case = after.inputs, after.evaluation.case
        self.measure = main_measure(after, before.rules)
        for kind, judgement in after.judgements.items():
            for name, new in judgement.types.items():
                if (old := before.judgements[kind].types.get(name)) and old.factor_to(new) != 1:
                    said = f"{name} is {old} before and {new} after, so its values do not compare"
                    self.case.log.warn(said)

    @property
    def notices(self) -> Sequence[Notice]:
        return self.case.log.all_notices()

    @property
    def unread(self) -> Sequence[Unread]:
        return self.case.log.unread

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys([*self.before.tables, *self.after.tables]))

    def provenance(self) -> dict[str, Any]:
        sides = [
            result.rules.to_dict()
            | {key: result.provenance()[key] for key in ("tables", "references")}
            for result in (self.before, self.after)
        ]
        return {
            "format": FORMAT,
            "capcode": __version__,
            **from_and_to(sides),
            "inputs": [entry.to_dict() for entry in self.inputs],
            "notices": [notice.to_dict() for notice in self.notices],
            "unread": [entry.to_dict() for entry in self.unread],
        }
