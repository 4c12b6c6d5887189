"""A sweep of one range, shown as the outcome at each value and the places where verdicts flip."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode.comparison.diff import DiffResult
from capcode.comparison.measures import Measure, measures_in
from capcode.comparison.pairing import ABSENT
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.result import frame_of
from capcode.language.values import json_value
from capcode.numeric.exact import ZERO, Fraction
from capcode.sweeps.engine import Sweep
from capcode.sweeps.ranges import Swept

if TYPE_CHECKING:
    import pandas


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
    """The figures of each record that is followed, in the same order as the other lists."""
    total_mw: Fraction | None
    left_out: int
    flipped: int
    """How many verdicts differ between the sides, counting records that only one side has."""
    changed: int
    """How many records differ between the sides in anything that a diff reports."""

    @property
    def counts(self) -> dict[str, int]:
        tally = Counter(self.verdicts)
        return {verdict: tally[verdict] for verdict in ("pass", "fail", "incomplete")}


class SweepResult(Sweep):
    def __init__(
        self, before: CheckResult, after: CheckResult, spec: str, record: str | None, *, hold: bool
    ) -> None:
        super().__init__(before, after, [spec], record, hold=hold)
        (axis,) = self.axes
        self.name, self.unit, self._record = axis.name, axis.unit, record
        self.ids = [self.case.id(kind, row) for kind, row in self.rows]
        self.measures = {kind: measures_in(kind, after) for kind in after.by_kind}
        self.points = [self._point(value) for value in axis.values]
        self.flips = [
            Flip(name, (old.verdicts[index], new.verdicts[index]), (old.value, new.value))
            for old, new in zip(self.points, self.points[1:], strict=False)
            for index, name in enumerate(self.ids)
            if old.verdicts[index] != new.verdicts[index]
        ]

    @property
    def differs(self) -> bool:
        first = self.points[0]
        moved = any(point.changed or point.figures != first.figures for point in self.points)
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
            "sweep": self.axes[0].to_dict(),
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
        said: dict[str, Any] = {"flipped": point.flipped, "changed": point.changed}
        said |= {"total_mw": total, "left_out": point.left_out}
        return {"value": json_value(point.value), **point.counts, **said, "records": records}

    def _point(self, value: Swept) -> Point:
        before, after = self.check_before([value]), self.check_after([value])
        columns = {
            kind: {measure.name: measure.values(after.evaluation) for measure in measures}
            for kind, measures in self.measures.items()
        }
        return Point(
            value,
            [after.by_kind[kind].verdicts[row] for kind, row in self.rows],
            [self._earlier_verdict(before, kind, row) for kind, row in self.rows],
            [
                {name: values[row] for name, values in columns[kind].items()}
                for kind, row in self.rows
            ],
            *self._total(self.measure, after.evaluation),
            *self._differences(DiffResult(before, after)),
        )

    def _differences(self, diff: DiffResult) -> tuple[int, int]:
        """Count the followed records whose verdict differs, and those that differ at all."""
        pairs = []
        for kind, row in diff.changed:
            side, at = diff.place(kind, row)
            if self._record in (None, side.by_kind[kind].id(at)):
                pairs.append(diff.verdicts(kind, row))
        return sum(was != now for was, now in pairs), len(pairs)

    def _earlier_verdict(self, before: CheckResult, kind: str, row: int) -> str:
        earlier = self.earlier_row(kind, row)
        return ABSENT if earlier is None else before.by_kind[kind].verdicts[earlier]

    def _total(
        self, measure: Measure | None, evaluation: Evaluation
    ) -> tuple[Fraction | None, int]:
        if measure is None or measure.unit != "MW":
            return None, 0
        values, counted = measure.values(evaluation), set(measure.counted_rows(evaluation))
        found = [values[row] for kind, row in self.rows if kind == measure.kind and row in counted]
        known = [value for value in found if value is not None]
        return sum(known, ZERO) if known else None, len(found) - len(known)
