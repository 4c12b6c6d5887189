"""What a modification can do to the verdict and to each measure, class by class."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, get_args

from capcode.comparison.changes import Change
from capcode.comparison.measures import measures_of
from capcode.errors import Location
from capcode.evaluation.result import frame_of
from capcode.files.cells import fold_key
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.proof.claims import FAILS, PASSES, Subject
from capcode.proof.coverage import unasked
from capcode.proof.encoding.records import Fields
from capcode.proof.leads import find_leads
from capcode.proof.results import SECONDS, Proving, as_record, insist_on_time
from capcode.proof.search import Answer, Search, class_field

if TYPE_CHECKING:
    import pandas

Limit = Literal["unsettled", "alone", "unsupplied", "readable", "known"]
"""How far an answer holds, the narrowest first."""


@dataclass(frozen=True)
class Reach:
    """What can happen to the verdict or one measure, for one class."""

    measure: str
    choice: str | None
    rises: Answer
    falls: Answer
    applies: bool = True
    """Whether some record has this figure on both sides."""

    @property
    def outcome(self) -> str:
        if "unknown" in (self.rises, self.falls):
            return "unknown"
        if not self.applies:
            return "not applicable"
        moves = (self.rises != "none", self.falls != "none")
        return ("never changes", "can only fall", "can only rise", "can do either")[
            2 * moves[0] + moves[1]
        ]

    def examples(self) -> Iterator[tuple[str, Fields]]:
        ends = (("rises", self.rises), ("falls", self.falls))
        return ((way, answer) for way, answer in ends if not isinstance(answer, str))


class Reaches(Proving):
    """The answers to whether the verdict and each measure can rise or fall.

    A verdict rises from fail to incomplete to pass. A measure that does not apply counts as 0.
    """

    def __init__(self, subject: Subject, account: ClosedAccount, seconds: float = SECONDS) -> None:
        super().__init__(subject, (), account, None)
        insist_on_time(seconds)
        self.by, self._seconds, self._tried = class_field(subject), seconds, list[Fields]()
        kind, sides = subject.kind, subject.sides
        measures = measures_of(kind, *(side.rules for side in reversed(sides)))
        names = [m.name for m in measures if all(s.rules.column(kind, m.name) for s in sides)]
        choices: list[str | None] = [None]
        if self.by:
            choices = list(subject.fields[self.by].choices)
            if not subject.fields[self.by].required:
                choices.append(None)
        touched = [name for name in ["verdict", *names] if self._can_touch(name, self.changes)]
        self._leads = find_leads(subject, touched, self.by) if touched else {}
        self.reaches = [
            self._reach(name, choice) for name in ["verdict", *names] for choice in choices
        ]
        if not self.examples:
            self.gaps += unasked(self.changes, sides, names)

    @property
    def differs(self) -> bool:
        """It is false only if nothing can change, and the proof reached every change."""
        still = all(reach.outcome in ("never changes", "not applicable") for reach in self.reaches)
        return bool(self.gaps) or not still

    @property
    def examples(self) -> list[Fields]:
        found = (example for reach in self.reaches for _, example in reach.examples())
        return list({str(example): example for example in found}.values())

    def submission(self) -> dict[str, Any]:
        names = [
            n
            for n, f in self.subject.fields.items()
            if f.required and f.type == "text" and not f.choices
        ]
        numbered = (
            {**e, **dict.fromkeys(names, f"EXAMPLE_{at}")} for at, e in enumerate(self.examples, 1)
        )
        return {"units": [as_record(example) for example in numbered]}

    def rows(self) -> list[dict[str, Any]]:
        return [
            {"measure": r.measure, "class": r.choice, "outcome": r.outcome} for r in self.reaches
        ]

    def to_dict(self) -> dict[str, Any]:
        examples = ({way: as_record(e) for way, e in reach.examples()} for reach in self.reaches)
        listed = [
            row | {"limits": self.limits_of(row["measure"]), "examples": found}
            for row, found in zip(self.rows(), examples, strict=True)
        ]
        return self._heading() | {"results": listed}

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.rows())

    def _reach(self, measure: str, choice: str | None) -> Reach:
        if not self._can_touch(measure, self.changes):  # the solver has nothing to decide
            return Reach(measure, choice, "none", "none")
        fixed = {self.by: choice} if self.by else {}
        rises: Answer = "none"
        falls: Answer = "none"
        if not self._is_still(measure, fixed):
            rises = self._gain(measure, "before", "after", fixed)
            falls = self._gain(measure, "after", "before", fixed)
        if measure == "verdict" or (rises, falls) != ("none", "none"):
            return Reach(measure, choice, rises, falls)
        applies = self._find(f"before({measure}) == after({measure})", None, fixed) != "none"
        return Reach(measure, choice, rises, falls, applies)

    def limits_of(self, measure: str) -> list[Limit]:
        """Say how the changes that were not reached narrow an answer about this measure."""
        limits: set[Limit] = set()
        for gap in self.gaps:
            if gap.change.what == "field" and gap.change.one_sided:
                # A column that was ignored may now hold a value that cannot be read.
                limits |= {"readable"} if measure == "verdict" else set()
            elif gap.why in ("declaration", "overridden"):
                limits.add("unsettled")
            elif gap.why == "study":
                if self._can_touch(measure, [gap.change, Change("tables", "tables")]):
                    limits.add("unsettled")
            elif gap.why == "reference":
                lacking = [Change("reference", name) for name in gap.where]
                if all(self._can_touch(measure, these) for these in ([gap.change], lacking)):
                    limits.add("unsupplied")
            elif gap.why not in ("figures", "round") and self._can_touch(measure, [gap.change]):
                limits.add("alone")
        if self._can_touch(measure, self.changes):
            if self._sums_other_records(measure):
                limits.add("unsettled")
            if measure != "verdict":
                limits.add("known")
        return [limit for limit in get_args(Limit) if limit in limits]

    def _sums_other_records(self, measure: str) -> bool:
        """A proof has no other records, so it cannot speak of a sum over them, or of a whole
        that is made of them.
        """
        name = PASSES if measure == "verdict" else measure
        both = self.subject.statement(f"before({name}) == after({name})", Location(""))
        return bool(self.subject.other_kinds_in(both))

    def lacks_factors(self, reach: Reach) -> bool:
        """Say whether an answer holds only because the tables have nothing for its class."""
        keys = list(self.after.rules.pack.entry.table_keys)
        if reach.choice is None or keys[-1:] != [self.by] or any(reach.examples()):
            return False
        covered = {key[-1] for side in self.subject.sides for key in side.tables.curves}
        needs_them = self._can_touch(reach.measure, [Change("tables", "tables")])
        return needs_them and fold_key(reach.choice) not in covered

    def is_settled(self, reach: Reach) -> bool:
        if reach.outcome == "can do either":
            return True
        return reach.outcome != "unknown" and "unsettled" not in self.limits_of(reach.measure)

    def _can_touch(self, measure: str, changes: Sequence[Change]) -> bool:
        """Say whether one of these changes reaches it."""
        kind = self.subject.kind
        if measure == "verdict" and any(
            change.is_declaration or change.what == "reference" for change in changes
        ):
            return True
        for side in self.subject.sides:
            if measure == "verdict":
                asked = [*side.rules.figures(kind), *side.rules.checks(kind)]
            elif figure := side.rules.figure(kind, measure):
                asked = [figure]
            else:  # the measure is an input
                return any(change.is_declaration for change in changes)
            if any(change.reaches(rule, side) for change in changes for rule in asked):
                return True
        return False

    def _is_still(self, measure: str, fixed: Fields) -> bool:
        """Where no lead shows a change there is seldom one, and one question then settles it."""
        ends = ("before", "after")
        if any((measure, fixed.get(self.by or ""), end) in self._leads for end in ends):
            return False
        ways = [*_ways_to_gain(measure, *ends), *_ways_to_gain(measure, *reversed(ends))]
        return self._find(" or ".join(f"({way})" for way in ways), True, fixed) == "none"

    def _gain(self, measure: str, low: str, high: str, fixed: Fields) -> Answer:
        """Find a record that does better on the side `high` than on the side `low`."""
        answer: Answer = "none"
        leads = self._leads.get((measure, fixed.get(self.by or ""), high), [])
        for way in _ways_to_gain(measure, low, high):
            found = self._find(way, True, fixed, leads)
            if not isinstance(found, str):
                return found
            if found == "unknown":
                answer = found
        return answer

    def _find(
        self, test: str, wanted: bool | None, fixed: Fields, leads: Sequence[Fields] = ()
    ) -> Answer:
        conditions = [(self.subject.statement(test, Location("")), wanted)]
        found = Search(self.subject, conditions, time.monotonic() + self._seconds, fixed).run(
            [*self._tried, *leads]
        )
        if not isinstance(found, str) and found not in self._tried:
            self._tried.append(found)
        return found


def _ways_to_gain(measure: str, low: str, high: str) -> list[str]:
    """Write the conditions under which a record does better on the side `high`."""
    if measure == "verdict":
        return [
            f"{high}({PASSES}) and not {low}({PASSES})",
            f"{low}({FAILS}) and not {high}({FAILS})",
        ]
    more, less = (f"({end}({measure}) if given({end}({measure})) else 0)" for end in (high, low))
    return [f"{more} > {less}"]
