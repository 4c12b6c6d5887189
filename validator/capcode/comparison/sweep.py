"""The outcome at each value of a parameter or an input field."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode import limits
from capcode.comparison.diff import Comparison
from capcode.comparison.ranges import Swept, values_from
from capcode.comparison.totals import Measure, measures_in
from capcode.errors import CapcodeError, suggest
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.results import CheckResult, frame_of
from capcode.explanation.variations import with_value
from capcode.language.values import exact_text, json_value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.fields import Field

if TYPE_CHECKING:
    import pandas


_ORDERED = ("number", "date")


@dataclass(frozen=True)
class Flip:
    id: str
    verdicts: tuple[str, str]
    between: tuple[Swept, Swept]


@dataclass(frozen=True)
class Point:
    value: Swept
    verdicts: Sequence[str]
    from_verdicts: Sequence[str]
    figures: Sequence[Mapping[str, Fraction | None]]
    """Each of these has an entry for every record that is followed."""
    total_mw: Fraction | None
    left_out: int

    @property
    def counts(self) -> dict[str, int]:
        tally = Counter(self.verdicts)
        return {verdict: tally[verdict] for verdict in ("pass", "fail", "incomplete")}

    @property
    def flipped(self) -> int:
        """Verdicts that differ from those of the `from` side."""
        return sum(map(str.__ne__, self.from_verdicts, self.verdicts))


class SweepResult(Comparison):
    """A parameter is set on the `to` side. A field is set on both, for every record followed."""

    def __init__(
        self, before: CheckResult, after: CheckResult, spec: str, record: str | None = None
    ):
        super().__init__(before, after)
        parts = re.fullmatch(r"\s*([\w.]+)\s*=([^:]+):([^:]+):([^:]+)", spec)
        if parts is None:
            raise CapcodeError(f"the sweep '{spec}' cannot be read", "Write NAME=FROM:TO:STEP.")
        self.name = parts[1]
        self._kind, field = self._subject()
        self.unit = field.unit
        values = values_from(self.name, field, *parts.groups()[1:])
        self.rows = [(j.kind, row) for j, row in after.places() if record in (None, j.id(row))]
        if record is not None and not self.rows:
            ids = [judgement.id(row) for judgement, row in after.places()][:50_000]
            raise CapcodeError(f"there is no record {record}", suggest(record, ids))
        if self._kind and not any(kind == self._kind for kind, _ in self.rows):
            raise CapcodeError(f"{record} has no field {self.name}", f"Name a {self._kind}.")
        limits.SWEEP_RESULTS.enforce(len(values) * len(self.rows))
        self.ids = [self.case.id(kind, row) for kind, row in self.rows]
        self.measures = {kind: measures_in(after, kind) for kind in after.judgements}
        self.points = [self._point(value) for value in values]
        self.flips = [
            Flip(name, (old.verdicts[index], new.verdicts[index]), (old.value, new.value))
            for old, new in zip(self.points, self.points[1:], strict=False)
            for index, name in enumerate(self.ids)
            if old.verdicts[index] != new.verdicts[index]
        ]

    @property
    def differs(self) -> bool:
        first = self.points[0]
        moved = any(point.flipped or point.figures != first.figures for point in self.points)
        return bool(self.flips) or moved

    def places(self, kind: str) -> dict[str, int]:
        return {measure.name: measure.places for measure in self.measures[kind]}

    def to_dict(self) -> dict[str, Any]:
        flips = [
            {
                "id": f.id,
                "from": f.verdicts[0],
                "to": f.verdicts[1],
                "between": [*map(json_value, f.between)],
            }
            for f in self.flips
        ]
        return self.provenance() | {
            "sweep": {
                "name": self.name,
                "unit": self.unit,
                "type": "field" if self._kind else "parameter",
            },
            "measure": self.measure.name if self.measure else None,
            "flips": flips,
            "points": [self._point_dict(point) for point in self.points],
        }

    def entries(self, point: Point) -> Iterator[dict[str, Any]]:
        for index, (kind, _) in enumerate(self.rows):
            said = {"from_verdict": point.from_verdicts[index], "verdict": point.verdicts[index]}
            yield {"id": self.ids[index], "kind": kind, **said, "figures": point.figures[index]}

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each value and record."""
        entries = ((point, entry) for point in self.points for entry in self.entries(point))
        rows = ({self.name: point.value} | e.pop("figures") | e for point, e in entries)
        return frame_of(rows, exact=exact)

    def _point_dict(self, point: Point) -> dict[str, Any]:
        records = list(self.entries(point))
        for entry in records:
            places = self.places(entry["kind"])
            entry["figures"] = {n: json_value(v, places[n]) for n, v in entry["figures"].items()}
        total = json_value(point.total_mw, self.measure.places if self.measure else 0)
        said = {"flipped": point.flipped, "total_mw": total, "left_out": point.left_out}
        return {"value": json_value(point.value), **point.counts, **said, "records": records}

    def _subject(self) -> tuple[str | None, Field]:
        """The kind of record that has the field, or None for a parameter."""
        parameters = {
            n: p for n, p in self.after.rules.parameters.items() if p.entry.type in _ORDERED
        }
        if parameter := parameters.get(self.name.partition(".")[0]):
            return None, parameter.entry
        fields = {
            name: (kind, field)
            for kind in reversed(self.after.judgements)
            for name, field in self.case.kinds[kind].fields.items()
            if field.type in _ORDERED and not self.case.engine  # a model reads its inputs once
        }
        if self.name not in fields:
            cause = f"{self.name} is not a parameter or field that can be swept"
            raise CapcodeError(cause, suggest(self.name, [*parameters, *fields]))
        return fields[self.name]

    def _point(self, value: Swept) -> Point:
        before, after = self.before, self.after
        if self._kind:
            rows = [row for kind, row in self.rows if kind == self._kind]
            case = with_value(self.case, self._kind, self.name, value, rows)
            before, after = (
                CheckResult(Evaluation(end.rules, case, end.evaluation.tables))
                for end in (before, after)
            )
        else:
            rules = after.rules.with_setting(self.name, exact_text(value))
            after = CheckResult(Evaluation(rules, self.case, after.evaluation.tables))
        columns = {
            kind: {measure.name: measure.values(after.evaluation) for measure in measures}
            for kind, measures in self.measures.items()
        }
        return Point(
            value,
            [after.judgements[kind].verdicts[row] for kind, row in self.rows],
            [before.judgements[kind].verdicts[row] for kind, row in self.rows],
            [
                {name: values[row] for name, values in columns[kind].items()}
                for kind, row in self.rows
            ],
            *self._total(self.measure, after.evaluation),
        )

    def _total(
        self, measure: Measure | None, evaluation: Evaluation
    ) -> tuple[Fraction | None, int]:
        if measure is None or measure.unit != "MW":
            return None, 0
        values, counted = measure.values(evaluation), set(measure.counted_rows(evaluation))
        found = [values[row] for kind, row in self.rows if kind == measure.kind and row in counted]
        known = [value for value in found if value is not None]
        return sum(known, ZERO) if known else None, len(found) - len(known)
