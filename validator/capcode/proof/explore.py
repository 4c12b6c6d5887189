"""A seeded, bounded search for small example records on which two rule sets disagree."""

import random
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
from capcode.explanation.variations import edges
from capcode.files.cells import Stored, fold_key
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import Gap, Known, Value, json_value
from capcode.numeric.exact import Fraction, decimal_text, round_half_up
from capcode.proof.examples import ResultWithExamples, invented
from capcode.rulebook.fields import Field, blank

if TYPE_CHECKING:
    import pandas

CASES = 5_000
DIRECTIONS = ("fail_to_pass", "pass_to_fail", "figure_up", "figure_down")
_PER_DIRECTION = 3
_PLAIN_CHANCE = 0.6
Columns = dict[str, list[Value]]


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
        self._kinds, self._random = kinds, random.Random(seed)
        self._main, self._kind = next(iter(kinds.items()))
        self._searched = {name: field for name, field in self._kind.fields.items() if field.search}
        if not self._searched:
            remedy = "Give its fields `search: {values: [...]}` in pack.yaml."
            raise CapcodeError(f"pack {after.rules.pack.id} declares nothing to search", remedy)
        columns, departures = self._generate()
        compared = self._compare(columns)
        directions = self._directions(compared)
        self.valid = sum(direction is not None for direction in directions)
        self._tables = compared.tables
        self._warnings = [Notice(said, level="warning") for said in self._shortcomings(compared)]
        self.examples: list[Example] = []
        for wanted in DIRECTIONS:
            rows = [row for row, direction in enumerate(directions) if direction == wanted]
            rows.sort(key=lambda row: (len(departures[row]), _awkwardness(columns, row), row))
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

    def _pick(self, options: Sequence[Any]) -> Any:
        return options[int(self._random.random() * len(options))]

    def _generate(self) -> tuple[Columns, list[frozenset[str]]]:
        """The records, and for each the fields in which it departs from the plain case."""
        columns = self._names(range(1, self.cases + 1))
        departures: list[set[str]] = [set() for _ in range(self.cases)]
        followed = [self._pick((self.before, self.after)) for _ in departures]
        for name, field in sorted(
            self._searched.items(), key=lambda item: bool(item[1].search and item[1].search.of)
        ):
            options, free = self._options(name, field)
            base = field.search.of if field.search else None
            bases = {
                id(side): invented(side, columns).values(self._main, base)
                for side in (self.before, self.after)
                if base and side.rules.column(self._main, base)
            }
            column: list[Value] = []
            for row, side in enumerate(followed):
                plain = not free and self._random.random() < _PLAIN_CHANCE
                value = options[0] if plain else self._pick(options)
                if not free and value != options[0]:
                    departures[row].add(name)
                if base and value is not None:
                    whole = bases[id(side)][row] if id(side) in bases else None
                    value = round_half_up(whole * value, 3) if isinstance(whole, Fraction) else None
                column.append(blank(name) if value is None else value)
            columns[name] = column
        return columns, [frozenset(names) for names in departures]

    def _names(self, numbers: Sequence[int]) -> Columns:
        named = {self._kind.key[0], *(n for n, f in self._kind.fields.items() if f.required)}
        wanted = [
            name for name in self._kind.fields if name in named and name not in self._searched
        ]
        return {name: [f"EXAMPLE_{number}" for number in numbers] for name in wanted}

    def _options(self, name: str, field: Field) -> tuple[list[Any], bool]:
        """The values to try, and whether none of them is plainer than the others."""
        assert field.search
        if not field.search.values:
            known = {key[-1] for side in (self.before, self.after) for key in side.tables.curves}
            return [c for c in field.choices for _ in range(4 if fold_key(c) in known else 1)] or [
                None
            ], True
        reader = Field() if field.search.of else field
        options = [t and reader.require(name, Stored(t), None) for t in field.search.values]
        if field.search.edges:
            sides = (self.before, self.after)
            marks = sorted(
                {m for s in sides for m in edges(s.rules, s.tables, field.unit) if m > 0}
            )
            options = options * max(1, len(marks) // len(options)) + marks
        return options, field.search.edges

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
        record |= self._names([len(self.examples) + 1])
        warned = self._compare(record).after.summary()["warned"]
        for name in [name for name in reversed(record) if name in self._searched]:
            shorter = {key: value for key, value in record.items() if key != name}
            trial = self._compare(shorter)
            if self._directions(trial) == [direction] and trial.after.summary()["warned"] <= warned:
                record = shorter
        confirmed = self._compare(record)
        fields: dict[str, Any] = {n: record[n][0] for n in self._kind.fields if n in record}
        flipped = [place for place in confirmed.changed if len({*confirmed.verdicts(*place)}) > 1]
        return Example(direction, fields, confirmed.record(*(flipped or confirmed.changed)[0]))


def _awkwardness(columns: Columns, row: int) -> float:
    """Short, small numbers are easier to follow."""
    values = (column[row] for column in columns.values())
    return sum(len(decimal_text(value)) for value in values if isinstance(value, Fraction))
