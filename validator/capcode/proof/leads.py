"""Random records on which two rule sets differ, for a proof to try before it asks the solver.

The solver is quick to show that no example exists, and slow to find one. A lead is only a
candidate: the search confirms it like any other example, and nothing is proved from a lack of them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from capcode.errors import CapcodeError
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap
from capcode.numeric.exact import Fraction
from capcode.proof.claims import Subject
from capcode.proof.encoding.records import Fields
from capcode.proof.examples import invented
from capcode.proof.guesses import Guesses, awkwardness

_RECORDS, _KEPT = 1_000, 3
_RANKS = {"fail": Fraction(0), "incomplete": Fraction(1), "pass": Fraction(2)}

Leads = dict[tuple[str, Any, str], list[Fields]]
"""The plainest records by measure, class, and the side on which they do better."""


def find_leads(subject: Subject, measures: Sequence[str], by: str | None) -> Leads:
    found: Leads = defaultdict(list)
    guesses = Guesses(subject.sides[0], subject.sides[-1], seed=0)
    if guesses.searched and not subject.clashes:
        with suppress(CapcodeError):  # the search meets any such error again, and reports it
            for key, record in _differences(subject, guesses, measures, by):
                if len(found[key]) < _KEPT:
                    found[key].append(record)
    return found


def _differences(
    subject: Subject, guesses: Guesses, measures: Sequence[str], by: str | None
) -> Iterator[tuple[tuple[str, Any, str], Fields]]:
    columns, departures = guesses.make(_RECORDS)
    ends = [invented(side, columns) for side in subject.sides]
    for measure in measures:
        before, after = (_scores(end, subject.kind, measure) for end in ends)
        rows = [
            row
            for row, (old, new) in enumerate(zip(before, after, strict=True))
            if type(old) is type(new) is Fraction and old != new
        ]
        for row in sorted(rows, key=lambda row: (len(departures[row]), awkwardness(columns, row))):
            record: Any = {
                name: columns[name][row]
                for name in guesses.searched
                if type(columns[name][row]) is not Gap
            }
            better = "after" if after[row] > before[row] else "before"
            yield (measure, record.get(by), better), record


def _scores(end: Evaluation, kind: str, measure: str) -> Sequence[Any]:
    if measure == "verdict":
        return [_RANKS[verdict] for verdict in JudgedKind(end, kind).verdicts]
    return end.values(kind, measure)
