"""What was proved of a claim, and what every proof says of its own reach."""

import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any, Literal

from capcode.comparison.changes import changes_between
from capcode.comparison.record_changes import from_and_to
from capcode.errors import CapcodeError, Location, some
from capcode.evaluation.result import made_by
from capcode.evaluation.tables import TableInfo
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import json_value
from capcode.proof.claims import Statement, Subject
from capcode.proof.coverage import overridden, unreached
from capcode.proof.encoding.records import Fields
from capcode.proof.examples import ResultWithExamples
from capcode.proof.search import Search

if TYPE_CHECKING:
    pass

SECONDS = 10.0
Outcome = Literal["proved", "refuted", "unknown"]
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


def insist_on_time(seconds: float) -> None:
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
        insist_on_time(seconds)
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
