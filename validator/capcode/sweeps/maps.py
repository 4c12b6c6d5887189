"""Maps any figures at each point of one or two ranges, under one rule set or between two."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import TYPE_CHECKING, Any

from capcode.comparison.measures import converted, measures_in
from capcode.comparison.pairing import ABSENT
from capcode.errors import CapcodeError, suggest
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import frame_of
from capcode.language.types import Type
from capcode.language.values import json_value, or_none
from capcode.numeric.exact import Fraction
from capcode.sweeps.engine import Sweep
from capcode.sweeps.ranges import Swept

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Shown:
    kind: str
    name: str
    label: str
    unit: str
    places: int
    subtracts: bool
    """Whether it is a number, in units that convert between the sides."""
    type: Type


@dataclass(frozen=True, slots=True)
class Reading:
    """One record on one side. A figure that is unknown or does not apply is None."""

    verdict: str
    figures: Mapping[str, Any]


@dataclass(frozen=True)
class MapPoint:
    values: tuple[Swept, ...]
    before: Sequence[Reading]
    after: Sequence[Reading]
    """The reading of each record that is followed, in the same order as `before`."""

    def change(self, index: int, figure: Shown) -> Fraction | None:
        old, new = (end[index].figures[figure.name] for end in (self.before, self.after))
        return new - old if figure.subtracts and old is not None and new is not None else None

    def bites(self, index: int, figure: Shown) -> bool:
        old, new = self.before[index], self.after[index]
        return old.verdict != new.verdict or old.figures[figure.name] != new.figures[figure.name]


class SweepMap(Sweep):
    def __init__(
        self,
        before: CheckResult,
        after: CheckResult,
        over: Sequence[str],
        show: Sequence[str] = (),
        record: str | None = None,
        *,
        compared: bool,
        hold: bool,
    ) -> None:
        if len(over) not in (1, 2):
            cause = f"a sweep has one range or two, and this has {len(over)}"
            raise CapcodeError(cause, "Give NAME=FROM:TO:STEP once or twice.")
        super().__init__(before, after, over, record, hold=hold)
        self.compared = compared
        names = [axis.name for axis in self.axes]
        for name in names:
            if [*names, *show].count(name) > 1:
                raise CapcodeError(
                    f"{name} is named twice", "Sweep it once, and show something else."
                )
        self.shown = self._named(show) if show else self._measures()
        kinds = {figure.kind for figure in self.shown}
        self.rows = [(kind, row) for kind, row in self.rows if kind in kinds]
        self.ids = [self.case.id(kind, row) for kind, row in self.rows]
        self.failures = Counter[tuple[str, str]]()
        """How often each check fails on the `to` side, by its ID and title."""
        self.first_failures: dict[str, str] = {}
        """The message of each check where it first fails, by its ID."""
        self.points = [self._point(at) for at in product(*(axis.values for axis in self.axes))]
        if not show:
            self.shown = [max(self.shown, key=self._interest)]
            self._keep(self.shown[0].kind)

    def __repr__(self) -> str:
        names = " by ".join(axis.name for axis in self.axes)
        return f"<SweepMap {names}: {len(self.points)} points>"

    @property
    def counts(self) -> dict[str, int]:
        """The number of each verdict on the `to` side, over every record at every point."""
        tally = Counter(reading.verdict for point in self.points for reading in point.after)
        return {verdict: tally[verdict] for verdict in ("pass", "fail", "incomplete")}

    def indexes(self, figure: Shown) -> list[int]:
        return [index for index, (kind, _) in enumerate(self.rows) if kind == figure.kind]

    def moves(self, index: int, figure: Shown) -> bool:
        return len({point.after[index].figures[figure.name] for point in self.points}) > 1

    def columns(self) -> list[str]:
        names = dict.fromkeys(figure.name for figure in self.shown)
        sides = ("from_", "", "change_") if self.compared else ("",)
        return [
            *("id", "kind"),
            *(axis.name for axis in self.axes),
            *(f"{side}verdict" for side in sides[:2]),
            *(side + name for name in names for side in sides),
        ]

    def entries(self) -> Iterator[dict[str, tuple[Any, int]]]:
        """Yield each record's values at each point, by column, with the places that they
        are shown to.
        """
        columns = self.columns()
        for index, (kind, _) in enumerate(self.rows):
            for point in self.points:
                old, new = point.before[index], point.after[index]
                said: dict[str, Any] = {"id": self.ids[index], "kind": kind}
                said |= {"from_verdict": old.verdict, "verdict": new.verdict}
                said |= zip((axis.name for axis in self.axes), point.values, strict=True)
                found = {name: (value, 0) for name, value in said.items()}
                for f in self.shown:
                    if f.kind == kind:
                        found[f"from_{f.name}"] = old.figures[f.name], f.places
                        found[f"change_{f.name}"] = point.change(index, f), f.places
                        found[f.name] = new.figures[f.name], f.places
                yield {name: found.get(name, (None, 0)) for name in columns}

    def to_dict(self) -> dict[str, Any]:
        return self.provenance() | {
            "compared": self.compared,
            "over": [a.to_dict() | {"values": [*map(json_value, a.values)]} for a in self.axes],
            "show": [
                {"kind": f.kind, "name": f.name, "label": f.label, "unit": f.unit}
                for f in self.shown
            ],
            "followers": [{"kind": f.kind, "name": f.name, "of": f.of} for f in self.scaled_inputs],
            "counts": self.counts,
            "rows": [{n: json_value(*v) for n, v in entry.items()} for entry in self.entries()],
        }

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each record and point."""
        return frame_of(({n: v for n, (v, _) in e.items()} for e in self.entries()), exact=exact)

    def _figure(self, kind: str, name: str) -> Shown | None:
        sides = [end.rules for end in (self.after, self.before)]
        known = [
            (rules, type_)
            for rules in sides
            if kind in rules.declared and (type_ := rules.column(kind, name))
        ]
        if not known:
            return None
        (rules, new), (_, old) = known[0], known[-1]
        subtracts = new.base == old.base == "number" and old.factor_to(new) is not None
        unit = new.unit_name if new.base == "number" else ""
        return Shown(kind, name, rules.label(kind, name), unit, new.places, subtracts, new)

    def _kinds(self) -> list[str]:
        return list(dict.fromkeys([*self._followed, *(kind for kind, _ in self.rows)]))

    def _named(self, show: Sequence[str]) -> list[Shown]:
        shown, kinds = [], self._kinds()
        for name in dict.fromkeys(show):
            found = [figure for kind in kinds if (figure := self._figure(kind, name))]
            if not found:
                names = [rule.name for kind in kinds for rule in self.after.rules.figures(kind)]
                raise CapcodeError(f"{name} is not a figure of these records", suggest(name, names))
            shown += found
        return shown

    def _measures(self) -> list[Shown]:
        kinds = self._kinds()
        if self.measure and self.measure.kind in kinds and not self._followed:
            kinds.sort(key=self.measure.kind.__ne__)
        swept = [axis.name for axis in self.axes]
        measures = (m for kind in kinds for m in measures_in(kind, self.after))
        found = [f for m in measures if m.name not in swept and (f := self._figure(m.kind, m.name))]
        if not found:
            raise CapcodeError("these records have no main figure", "Name one with --show FIGURE.")
        return found

    def _interest(self, figure: Shown) -> tuple[bool, bool]:
        indexes = self.indexes(figure)
        changes = any(point.change(index, figure) for point in self.points for index in indexes)
        return changes, any(self.moves(index, figure) for index in indexes)

    def _keep(self, kind: str) -> None:
        kept = [index for index, row in enumerate(self.rows) if row[0] == kind]
        self.rows, self.ids = [self.rows[i] for i in kept], [self.ids[i] for i in kept]
        self.points = [
            MapPoint(p.values, [p.before[i] for i in kept], [p.after[i] for i in kept])
            for p in self.points
        ]

    def _point(self, values: tuple[Swept, ...]) -> MapPoint:
        checked = self.check_after(values)
        self._note_failures(checked)
        after = self._read(checked, self.rows)
        if not self.compared:
            return MapPoint(values, after, after)
        earlier = [(kind, self.earlier_row(kind, row)) for kind, row in self.rows]
        return MapPoint(values, self._read(self.check_before(values), earlier), after)

    def _note_failures(self, result: CheckResult) -> None:
        for kind, row in self.rows:
            judged = result.by_kind[kind]
            if judged.verdicts[row] == "fail":
                for check, outcomes in zip(judged.checks, judged.outcomes, strict=True):
                    if outcomes[row] == "fail":
                        self.failures[check.id, check.title] += 1
                        if check.id not in self.first_failures:
                            self.first_failures[check.id] = judged.finding(check, row).message

    def _read(self, result: CheckResult, rows: Sequence[tuple[str, int | None]]) -> list[Reading]:
        columns = {
            figure: converted(result.evaluation.values(figure.kind, figure.name), own, figure.type)
            for figure in self.shown
            if figure.kind in result.by_kind
            if (own := result.rules.column(figure.kind, figure.name))
        }
        readings = []
        for kind, row in rows:
            figures = {
                f.name: or_none(columns[f][row]) if f in columns and row is not None else None
                for f in self.shown
                if f.kind == kind
            }
            verdict = ABSENT if row is None else result.by_kind[kind].verdicts[row]
            readings.append(Reading(verdict, figures))
        return readings
