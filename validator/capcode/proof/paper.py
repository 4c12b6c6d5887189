"""A diff with its proof and its redline: all that an analyst sends about a modification."""

from collections.abc import Sequence
from typing import Any

from capcode.comparison.changes import Side, cells_of
from capcode.comparison.diff import DiffResult
from capcode.comparison.effects import CheckHalfway
from capcode.comparison.redline import Redline
from capcode.errors import CapcodeError
from capcode.evaluation.check_result import CheckResult
from capcode.inputs.accounting.closed import NOTHING_READ
from capcode.proof.claims import Subject
from capcode.proof.reaches import Reaches
from capcode.rulebook.packs import Modification


class Paper(DiffResult):
    def __init__(
        self, before: CheckResult, after: CheckResult, check: CheckHalfway, seconds: float
    ) -> None:
        if after.evaluation.case.method:
            remedy = "Name a submission, and give the study with --tables."
            raise CapcodeError("a proof is about submitted records, and this is a study", remedy)
        super().__init__(before, after, check)
        sides = [Side.of(end.evaluation) for end in self.ends]
        self.redline = Redline(sides[0], sides[1], NOTHING_READ)
        self.proof = Reaches(Subject(*sides), NOTHING_READ, seconds)

    @property
    def differs(self) -> bool:
        return super().differs or self.proof.differs

    @property
    def modifications(self) -> Sequence[Modification]:
        """The modifications that the later side has, and the earlier does not."""
        earlier = {each.source.sha256 for each in self.before.rules.modifications.values()}
        later = self.after.rules.modifications.values()
        return [each for each in later if each.source.sha256 not in earlier]

    @property
    def unmoved_studies(self) -> list[str]:
        """The studies that a change acts on, if the factors are the same on both sides."""
        old, new = sides = self.proof.subject.sides
        if cells_of(old.tables.curves) != cells_of(new.tables.curves):
            return []
        changed = {
            side.rules.method_of(rule.kind)
            for change in self.proof.changes
            for side in sides
            for rule in change.rules_reached(side)
        }
        studies = new.tables.studies.items()
        return [new.tables.named[at].name for at, study in studies if study.method in changed]

    def heading(self) -> dict[str, Any]:
        proof = self.proof.to_dict()
        keys = {"id", "title", "status", "summary"}
        return super().heading() | {
            "modifications": [each.entry.model_dump(include=keys) for each in self.modifications],
            "changes": [edit.to_dict() for edit in self.redline.edits],
            **{key: proof[key] for key in ("covers", "unreached", "results")},
        }
