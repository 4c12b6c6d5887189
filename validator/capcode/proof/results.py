"""What was proved of a claim, and of all that a modification can do."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal, get_args

from capcode.comparison.changes import Change, changes_between
from capcode.comparison.measures import measures_of
from capcode.comparison.record_changes import from_and_to
from capcode.errors import CapcodeError, Location, some
from capcode.evaluation.result import frame_of, made_by
from capcode.evaluation.tables import TableInfo
from capcode.files.cells import fold_key
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import json_value
from capcode.proof.claims import FAILS, PASSES, Statement, Subject
from capcode.proof.coverage import overridden, unasked, unreached
from capcode.proof.encoding.records import Fields
from capcode.proof.examples import ResultWithExamples
from capcode.proof.leads import find_leads
from capcode.proof.search import Answer, Search, class_field

if TYPE_CHECKING:
    import pandas

SECONDS = 10.0
Outcome = Literal["proved", "refuted", "unknown"]
Limit = Literal["unsettled", "alone", "unsupplied", "readable", "known"]
"""How far an answer holds, the narrowest first."""
_POLISH_SECONDS = 2


def as_record(example: Fields | None) -> dict[str, Any] | None:
    """Write an example as it would stand in a submission."""
    return None if example is None else {name: json_value(value) for name, value in example.items()}


class Proving(ResultWithExamples):
    """What a proof and the proofs of a diff share: their rules, and what they cover."""

    def __init__(
        self, subject: Subject, assume: Sequence[str], account: ClosedAccount, at: Location | None
    ) -> None:
        self.subject, self.account = subject, account
        self.before, self.after = subject.sides[0], subject.sides[-1]
        self.assumptions = [subject.statement(text, at or Location("--assume")) for text in assume]
        self._given: list[tuple[Statement, bool | None]] = [(a, True) for a in self.assumptions]
        self.changes = changes_between(self.before, self.after) if len(subject.sides) == 2 else []
        self.gaps = unreached(self.changes, subject.sides) + overridden(self.before, self.after)
        """Each change that the proof did not reach, once for each reason."""

    @property
    def unreached(self) -> list[str]:
        """The rules, parameters and declarations whose change the proof did not wholly reach."""
        return list(dict.fromkeys(gap.change.name for gap in self.gaps))

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys(t for side in self.subject.sides for t in side.tables.named))

    @property
    def covers(self) -> str:
        kind, rules = self.subject.kind, self.after.rules
        noun = (rules.declared[kind].label or kind.replace("_", " ")).lower()
        tables = (
            f", on the tables {some(PurePath(t.name).name for t in self.tables)}"
            if self.tables
            else ""
        )
        consulted = dict.fromkeys(
            PurePath(r.name).name for side in self.subject.sides for r in side.references.values()
        )
        data = f"the reference data {some(consulted)}" if consulted else "no reference data"
        assumed = " and ".join(f"({a.text})" for a in self.assumptions)
        where = f", where {assumed}" if assumed else ""
        nested = rules.declared[kind].nested
        kinds = self.subject.kinds.items()
        others = [n.replace("_", " ") for n, each in kinds if each.submitted and n != kind]
        alone = f"alone, with no {' or '.join(others)} beside it" if others else "alone"
        redeclared = any(change.what == "field" for change in self.changes)
        ranges = "the ranges that both sides accept" if redeclared else "their declared ranges"
        return (
            f"Every {noun} that is submitted {alone}, with its fields within {ranges}, "
            f"or blank if they may be, for which the figures in question can be worked out"
            f"{tables}, with {data}"
            f"{where}. Not covered: groups of more than one {noun}"
            f"{f', several {nested}' if nested else ''}, other submitted records, and decisions."
        )

    def _heading(self) -> dict[str, Any]:
        sides = [side.rules.to_dict() for side in self.subject.sides]
        return {
            **made_by(),
            **(from_and_to(sides) if len(sides) == 2 else {"rules": sides[0]}),
            **self.account_dict("tables", "inputs"),
            "assumptions": [assumption.text for assumption in self.assumptions],
            "covers": self.covers,
            "unreached": self.unreached,
            **self.account_dict("notices", "unread"),
        }

    def _valid(self, search: Search, found: Fields) -> Fields:
        """A record that passes on some side makes a better example, if one is soon found."""
        text = "before(passes) or after(passes)" if len(self.subject.sides) == 2 else "passes"
        conditions = [*search.conditions, (self.subject.statement(text, Location("")), True)]
        until = min(search.deadline, time.monotonic() + _POLISH_SECONDS)
        fixed = {n: v for n, v in found.items() if v != "EXAMPLE"}
        try:
            better = replace(search, conditions=conditions, deadline=until, fixed=fixed).run(
                [found]
            )
        except CapcodeError:  # a verdict may need tables that the claim does not
            return found
        return found if isinstance(better, str) else better


def _insist_on_time(seconds: float) -> None:
    if not seconds > 0:
        raise CapcodeError(f"{seconds} is no time limit", "Give a number of seconds.")


def _why_unknown(search: Search, seconds: float) -> str:
    if search.subject.clashes:
        return f"no value of {some(search.subject.clashes)} means the same to both sides"
    if time.monotonic() >= search.deadline - 0.05:
        return f"the solver did not settle it in {seconds:g} s"
    if search.guessed:
        return f"it may rest on what has no translation: {some(sorted(search.guessed))}"
    return "the solver's examples were not borne out, and may need numbers that cannot be written"


class Proof(Proving):
    def __init__(
        self,
        subject: Subject,
        claim: str,
        assume: Sequence[str],
        account: ClosedAccount,
        seconds: float = SECONDS,
        at: Location | None = None,
    ) -> None:
        super().__init__(subject, assume, account, at)
        _insist_on_time(seconds)
        self.claim = subject.claim(claim, at or Location("the claim"))
        self.outcome: Outcome = "unknown"
        self.example: Fields | None = None
        self.reason = ""
        """Why it is unknown."""
        search = Search(subject, [*self._given, (self.claim, False)], time.monotonic() + seconds)
        answer = search.run()
        if not isinstance(answer, str):
            self.outcome, self.example = "refuted", self._valid(search, answer)
        elif answer == "unknown":
            self.reason = _why_unknown(search, seconds)
        elif kinds := subject.other_kinds_in(self.claim):
            # With none of them a sum over them is 0, which would prove almost anything.
            self.reason = f"it rests on {some(kinds)} records, which a proof does not take in"
        else:
            self._confirm_it_says_something(
                replace(search, conditions=[*self._given, (self.claim, None)]), at
            )

    def _confirm_it_says_something(self, search: Search, at: Location | None) -> None:
        witness = search.run()
        if witness == "none":
            met = "meets the assumptions, and " if self.assumptions else ""
            cause = f"no record {met}has what the claim needs, so there is nothing to prove"
            raise CapcodeError(cause, "Loosen the assumptions, or name tables that cover it.", at)
        if witness == "unknown":
            self.reason = (
                "no record breaks it, but none was found that meets its assumptions either"
            )
        else:
            self.outcome = "proved"

    def __repr__(self) -> str:
        return f"<Proof {self.outcome}: {self.claim.text}>"

    @property
    def examples(self) -> list[Fields]:
        return [self.example] if self.example else []

    def submission(self) -> dict[str, Any]:
        return {"units": [as_record(example) for example in self.examples]}

    def to_dict(self) -> dict[str, Any]:
        said = {"claim": self.claim.text, "outcome": self.outcome, "reason": self.reason or None}
        return self._heading() | said | {"example": as_record(self.example)}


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
        _insist_on_time(seconds)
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
