"""Whether any record meets some conditions: a confirmed example, or a proof that none does.

The solver sees rounding and products loosely, so its solutions may be spurious. They serve as
hints: inputs are pinned to round values near them, one at a time, until the rest is exact.
"""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from capcode.files.cells import Stored
from capcode.language.values import Gap, Known
from capcode.numeric.exact import Fraction, round_half_up
from capcode.proof.claims import Statement, Subject
from capcode.proof.encoding.logic import Precision
from capcode.proof.encoding.records import AnyRecord, Fields, is_within
from capcode.proof.encoding.solver import solve
from capcode.proof.encoding.symbols import Symbols

Answer = Fields | Literal["none", "unknown"]
_EXACT_SECONDS = 0.1
_PLACES = 12


@dataclass
class Search:
    subject: Subject
    conditions: Sequence[tuple[Statement, bool | None]]
    """The statements, and whether each must be true or false.

    With None it need only have an answer.
    """
    deadline: float
    fixed: Fields = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)
    """What had no translation."""

    def run(self, tried: Sequence[Fields] = ()) -> Answer:
        """`tried` are records that served another search."""
        if self.subject.clashes:
            return "unknown"
        for earlier in tried:
            if self._confirmed(example := {**earlier, **self.fixed}):
                return self._tidied(example)
        cases = list(self._cases())
        # The quick ways go first, on every case, so that a hard one does not hide an easy example.
        for precision, share in (
            (Precision.LINEAR, 0.7),
            (Precision.NONLINEAR, 0.5),
            (Precision.EXACT, 1),
        ):
            end, hints = self._part(self.deadline, share), []
            for case in list(cases):
                hint = self._solve(case, precision, self._part(end, 0.4) - time.monotonic())
                if hint == "none":
                    cases.remove(case)
                elif not isinstance(hint, str):
                    hints.append((case, hint))
                    if precision is Precision.LINEAR and (
                        found := self._plain(case, self._part(end, 0.1))
                    ):
                        return self._tidied(found)
            for left, (case, hint) in zip(range(len(hints), 0, -1), hints, strict=True):
                if found := self._descend(case, hint, self._part(end, max(1 / left, 0.4))):
                    return self._tidied(found)
        return "unknown" if cases else "none"

    @staticmethod
    def _part(end: float, share: float) -> float:
        """Return the moment when that share of the time until `end` will have gone."""
        return time.monotonic() + (end - time.monotonic()) * share

    def _cases(self) -> Iterator[Fields]:
        """Yield a case for each class, since the class picks the curves and parameters."""
        name = class_field(self.subject)
        if name is None or name in self.fixed:
            yield self.fixed
            return
        declared = self.subject.fields[name]
        for choice in declared.choices:
            yield {**self.fixed, name: choice}
        if not declared.required:
            yield {**self.fixed, name: None}

    def _solve(self, fixed: Fields, precision: Precision, seconds: float) -> Answer:
        if seconds <= 0:
            return "unknown"
        s = Symbols()
        record = AnyRecord(s, self.subject.fields, fixed)
        found = self.subject.translated([statement for statement, _ in self.conditions], record)
        goals = [s.no(s.fails(*found))]
        for symbol, (_, wanted) in zip(found, self.conditions, strict=True):
            truth = symbol.value if isinstance(symbol.value, bool | str) else False
            goals.append(wanted is None or (truth if wanted else s.no(truth)))
        record.close()
        self.guessed |= s.guessed
        if (goal := s.every(*goals)) is False:
            return "none"
        solution = solve(s.script(goal, precision), seconds)
        return solution if isinstance(solution, str) else record.example(solution)

    def _plain(self, case: Fields, until: float) -> Fields | None:
        """A record with only the fields that the pack would search is found soonest."""
        unusual = [n for n, f in self.subject.fields.items() if not (f.search or f.required)]
        start = dict.fromkeys(unusual) | {**case}
        hint = self._hint(start, until)
        return hint and self._descend(start, hint, until)

    def _hint(self, fixed: Fields, until: float) -> Fields | None:
        """Look for an example with two numbers pinned, which leaves little that is not linear."""
        pinned = sum(isinstance(value, Fraction) for value in fixed.values())
        for precision in (Precision.EXACT, Precision.LINEAR)[pinned < 2 :]:
            seconds = _EXACT_SECONDS if precision is Precision.EXACT else until - time.monotonic()
            if (answer := self._solve(fixed, precision, seconds)) != "unknown":
                return None if isinstance(answer, str) else answer
        return None

    def _descend(
        self, fixed: Fields, hint: Fields, until: float, retries: int = 2
    ) -> Fields | None:
        free = [n for n in self.subject.fields if n not in fixed and hint.get(n) is not None]
        measured = [n for n in free if self.subject.fields[n].type in ("number", "date")]
        # The solver cannot spell a text that a function would take, such as 2029/30.
        spelt = [n for n in free if self.guessed and n in self.subject.spellings]
        if not (name := next(iter([*spelt, *measured]), None)):
            return hint if self._confirmed(hint) else None
        for value in self._candidates(name, hint[name]):
            if time.monotonic() > until or retries < 0:
                break
            pinned = {**fixed, name: value}
            closer = self._hint(pinned, until)
            if closer and (found := self._descend(pinned, closer, until, retries // 2)):
                return found
            retries -= bool(closer)  # a dead end is nearly always the fault of an early choice
        return hint if self._confirmed(hint) else None

    def _candidates(self, name: str, near: Known | None) -> list[Known | None]:
        """Blank, then the pack's plain values, then ever closer to the hint."""
        declared = self.subject.fields[name]
        found: list[Known | None] = [None]
        if declared.type == "number" and declared.search and not declared.search.of:
            # One side's plain value may be outside the other side's range.
            plain = (declared.read_or_gap(name, Stored(t)) for t in declared.search.values[:2] if t)
            found += (value for value in plain if not isinstance(value, Gap))
        if isinstance(near, str):
            found += self.subject.spellings.get(name, ())
        if isinstance(near, Fraction):
            for places in (-1, 0, 1, 2, 3, 4, 6):
                step = Fraction(10) ** -places
                found += [math.ceil(near / step) * step, math.floor(near / step) * step]
            near = round_half_up(near, _PLACES)
        return [value for value in dict.fromkeys([*found, near]) if is_within(declared, value)]

    def _confirmed(self, example: Fields) -> bool:
        named, fields = self.subject.named(example), self.subject.fields
        numbers = [value for value in named.values() if isinstance(value, Fraction)]
        if not all(is_within(fields[name], value) for name, value in named.items()) or any(
            10**_PLACES % number.denominator for number in numbers
        ):
            return False
        truths = self.subject.truths([statement for statement, _ in self.conditions], named)
        pairs = zip(truths, self.conditions, strict=True)
        return all(truth is not None and wanted in (None, truth) for truth, (_, wanted) in pairs)

    def _tidied(self, example: Fields) -> Fields:
        for name in [
            n for n in self.subject.fields if example.get(n) is not None and n not in self.fixed
        ]:
            value = example[name]
            options = self._candidates(name, None if isinstance(value, str) else value)
            if isinstance(value, str) and not self.subject.fields[name].choices:
                options.append("EXAMPLE")
            for option in options[: options.index(value)] if value in options else options:
                if self._confirmed(simpler := {**example, name: option}):
                    example = simpler
                    break
        named = self.subject.named(example)
        return {name: named[name] for name in self.subject.fields if name in named}


def class_field(subject: Subject) -> str | None:
    """The closed choice that the pack's tables, or else its totals, go by."""
    rules = subject.sides[-1].rules
    names = [*reversed(rules.pack.entry.table_keys), *subject.kinds[subject.kind].totals_by]
    return next(
        (n for n in names if n in subject.fields and subject.fields[n].formula_type.choices), None
    )
