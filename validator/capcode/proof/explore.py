"""A seeded, bounded search for small example records on which two rule sets disagree."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode import limits
from capcode.comparison.changes import Side, insist_on_one_subject, merged_kinds
from capcode.comparison.diff import DiffResult
from capcode.comparison.record_changes import RecordChange
from capcode.errors import CapcodeError, Notice, some
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import FORMAT, frame_of
from capcode.evaluation.tables import TableInfo
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import Gap, Known, json_value
from capcode.proof.examples import ResultWithExamples, invented
from capcode.proof.guesses import Columns, Guesses, awkwardness

if TYPE_CHECKING:
    import pandas

CASES = 5_000
DIRECTIONS = ("fail_to_pass", "pass_to_fail", "figure_up", "figure_down")
_PER_DIRECTION = 3


@dataclass(frozen=True)
class Example:
    direction: str
    fields: Mapping[str, Known]
    change: RecordChange

    def record(self) -> dict[str, Any]:
        """The record as it would stand in a submission."""
        return {name: json_value(value) for name, value in self.fields.items()}


class Exploration(ResultWithExamples):
    def __init__(
        self,
        before: Side,
        after: Side,
        account: ClosedAccount,
        seed: int,
        cases: int,
    ) -> None:
        limits.EXPLORE_CASES.enforce(cases)
        self.before, self.after, self.seed, self.cases = before, after, seed, cases
        self.account = account
        insist_on_one_subject(before.rules, after.rules)
        kinds = merged_kinds(*(side.rules.subject_kinds(None) for side in (before, after)))
        self._kinds, self._guesses = kinds, Guesses(before, after, seed)
        self._main, self._kind = next(iter(kinds.items()))
        if not self._guesses.searched:
            remedy = "Give its fields `search: {values: [...]}` in pack.yaml."
            raise CapcodeError(f"pack {after.rules.pack.id} declares nothing to search", remedy)
        columns, departures = self._guesses.make(cases)
        compared = self._compare(columns)
        directions = self._directions(compared)
        self.valid = sum(direction is not None for direction in directions)
        self._tables = compared.tables
        self._warnings = [Notice(said, level="warning") for said in self._shortcomings(compared)]
        self.examples: list[Example] = []
        for wanted in DIRECTIONS:
            rows = [row for row, direction in enumerate(directions) if direction == wanted]
            rows.sort(key=lambda row: (len(departures[row]), awkwardness(columns, row), row))
            chosen: list[frozenset[str]] = []
            for row in rows:
                # An example that only adds oddities to an earlier one teaches nothing new.
                if len(chosen) < _PER_DIRECTION and not any(d <= departures[row] for d in chosen):
                    chosen.append(departures[row])
                    self.examples.append(self._simplest(columns, row, wanted))

    @property
    def tables(self) -> Sequence[TableInfo]:
        return self._tables

    @property
    def remarks(self) -> Sequence[Notice]:
        return self._warnings

    @property
    def differs(self) -> bool:
        return bool(self.examples)

    def submission(self) -> dict[str, Any]:
        return {"units": [example.record() for example in self.examples]}

    def outcome(self, direction: str) -> str:
        found = sum(example.direction == direction for example in self.examples)
        return f"{found} shown" if found else f"none found in {self.cases:,} cases"

    def to_dict(self) -> dict[str, Any]:
        searched = {"seed": self.seed, "cases": self.cases, "valid_cases": self.valid}
        return {
            "format": FORMAT,
            "from": self.before.rules.to_dict(),
            "to": self.after.rules.to_dict(),
            **self.account_dict("tables", "notices", "unread"),
            "summary": searched | {name: self.outcome(name) for name in DIRECTIONS},
            "records": [
                e.change.to_dict() | {"direction": e.direction, "fields": e.record()}
                for e in self.examples
            ],
        }

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        return frame_of(
            ({"direction": e.direction, **e.fields} for e in self.examples), exact=exact
        )

    def _shortcomings(self, compared: DiffResult) -> Iterator[str]:
        others = [
            name for name, kind in self._kinds.items() if kind.submitted and name != self._main
        ]
        if others:
            yield f"the search makes a {self._main} alone, and no {some(others)}"
        if not self.valid:
            first = compared.after.by_kind[self._main].problems(0)
            why = f" The first: {first[0].message}" if first else ""
            yield f"no case was valid; give each field that the rules need a `search`.{why}"

    def _compare(self, columns: Columns) -> DiffResult:
        before, after = (CheckResult.of(invented(s, columns)) for s in (self.before, self.after))
        return DiffResult(before, after)

    def _directions(self, compared: DiffResult) -> list[str | None]:
        """Give each record a direction, empty text if the sides agree, or None if it is not valid.

        A valid record is complete on both sides, and passes, with its groups, on at least one.
        """
        case, found = compared.case, list[str | None]()
        groups = [kind for kind in compared.after.by_kind if case.kinds[kind].group == self._main]
        for row in range(case.size(self._main)):
            owners = [(group, case.owners(self._main, group)[row]) for group in groups]
            places = [(self._main, row), *((kind, at) for kind, at in owners if at >= 0)]
            was, now = map(set, zip(*(compared.verdicts(*place) for place in places), strict=True))
            if "incomplete" in was | now or ("fail" in was and "fail" in now):
                found.append(None)
            elif "fail" in was | now:
                found.append("fail_to_pass" if "fail" in was else "pass_to_fail")
            else:
                moves = {"winner": "figure_up", "loser": "figure_down"}
                found.append(moves.get(compared.standing(self._main, row), ""))
        return found

    def _simplest(self, columns: Columns, row: int, direction: str) -> Example:
        """The record with every field dropped that the disagreement does not need."""
        record = {n: [c[row]] for n, c in columns.items() if type(c[row]) is not Gap}
        record |= self._guesses.names([len(self.examples) + 1])
        warned = self._compare(record).after.summary()["warned"]
        for name in [name for name in reversed(record) if name in self._guesses.searched]:
            shorter = {key: value for key, value in record.items() if key != name}
            trial = self._compare(shorter)
            if self._directions(trial) == [direction] and trial.after.summary()["warned"] <= warned:
                record = shorter
        confirmed = self._compare(record)
        fields: dict[str, Any] = {n: record[n][0] for n in self._kind.fields if n in record}
        flipped = [place for place in confirmed.changed if len({*confirmed.verdicts(*place)}) > 1]
        return Example(direction, fields, confirmed.record(*(flipped or confirmed.changed)[0]))
