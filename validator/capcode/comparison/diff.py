"""Two rule sets on the same records: who gains, who loses, by how much, and why."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import compress, count
from typing import TYPE_CHECKING, Any

from capcode.comparison.attribution import Attribution, Slot, differs, results_of
from capcode.comparison.record_changes import (
    CheckChange,
    FigureChange,
    RecordChange,
    Standing,
)
from capcode.comparison.sides import Comparison
from capcode.comparison.totals import Effect, Total, effects, measures_in, totals
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.links import LINKED
from capcode.evaluation.result import ResultWithRecords, frame_of
from capcode.language.values import Gap, json_value
from capcode.numeric.exact import ZERO, Fraction

if TYPE_CHECKING:
    import pandas

_QUIET = ("pass", "not_applicable")


class DiffResult(Comparison, ResultWithRecords):
    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        super().__init__(before, after)
        self._ends = (before.evaluation, after.evaluation)
        self._attribution = Attribution(*self._ends)
        self._slots = {kind: self._slots_of(kind) for kind in after.by_kind}
        self._measures = {
            kind: [
                (m.sign, m.values(before.evaluation), m.values(after.evaluation))
                for m in measures_in(after, kind, before.rules)
            ]
            for kind in after.by_kind
        }
        self._moved = {kind: self._moved_rows(kind) for kind in after.by_kind}
        self.changed = [(kind, row) for kind in after.by_kind for row in self._changed_rows(kind)]

    def __repr__(self) -> str:
        sides = f"{self.before.rules.id} to {self.after.rules.id}"
        return f"<DiffResult {sides}: {len(self.changed)} changed>"

    @property
    def differs(self) -> bool:
        return bool(self.changed)

    @cached_property
    def records(self) -> list[RecordChange]:
        """The records that changed, in file order."""
        return [self.record(kind, row) for kind, row in self.changed]

    @cached_property
    def effects(self) -> list[Effect]:
        return (
            effects(self.before, self.after, self.measure) if self.measure and self.changed else []
        )

    @cached_property
    def totals(self) -> dict[str, dict[str, Total]]:
        """The totals of `all`, and by each field that the pack totals by.

        Only MW and money add up.
        """
        if self.measure is None or not self.measure.adds_up:
            return {}
        fields = self.after.rules.declared[self.measure.kind].totals_by
        return {
            by or "all": totals(self.before, self.after, self.measure, by) for by in (None, *fields)
        }

    def effect_total(self, effect: Effect) -> Fraction | None:
        """Add up an effect over the records for which every effect is known."""
        if self.measure is None or not self.measure.adds_up:
            return None
        rows = self.measure.counted_rows(self.after.evaluation)
        known = [row for row in rows if self.effects[-1].deltas[row] is not None]
        return sum((effect.deltas[row] or ZERO for row in known), ZERO)

    def verdicts(self, kind: str, row: int) -> tuple[str, str]:
        return self.before.by_kind[kind].verdicts[row], self.after.by_kind[kind].verdicts[row]

    def standing(self, kind: str, row: int) -> Standing:
        """Rank a record by the first measure, then by its verdict, then by the other measures."""
        was, now = self.verdicts(kind, row)
        pairs = [(old[row], new[row])[::sign] for sign, old, new in self._measures[kind]]
        if (was == "incomplete") != (now == "incomplete") or any(
            (old is None) != (new is None) for old, new in pairs[:1]
        ):
            return "incomplete"
        moves = [
            0 if old is None or new is None else (new > old) - (new < old) for old, new in pairs
        ]
        moves.insert(1, (now == "pass") - (was == "pass"))
        move = next(filter(None, moves), 0)
        return "winner" if move > 0 else "loser" if move < 0 else "neither"

    def moved_figures(self, kind: str, row: int) -> list[str]:
        return [
            slot[2]
            for slot, rows in self._moved[kind].items()
            if slot[0] == "figure" and row in rows
        ]

    def checks_differ(self, kind: str, row: int) -> bool:
        return any(slot[0] == "check" and row in rows for slot, rows in self._moved[kind].items())

    def record(self, kind: str, row: int) -> RecordChange:
        figures, checks = {}, []
        for slot, old, new in self._slots[kind]:
            if slot[0] == "check":
                outcomes = (old[row] if old else _QUIET[1], new[row] if new else _QUIET[1])
                if _outcomes_differ(*outcomes):
                    checks.append(self._check(slot, row, outcomes))
            elif differs(*(side[row] if side else _UNDEFINED for side in (old, new))):
                figures[slot[2]] = self._figure(slot, row, old, new)
        checks += self._link_changes(kind, row)
        measured = self.measure is not None and self.measure.kind == kind
        return RecordChange(
            self.case.id(kind, row),
            kind,
            self.case.locate(kind, row),
            self.verdicts(kind, row),
            self.standing(kind, row),
            figures,
            checks,
            {effect.name: effect.deltas[row] for effect in self.effects if measured},
        )

    @cached_property
    def counts(self) -> dict[str, Any]:
        """Winners and losers are counted among the records that are measured, not their groups."""
        counted = self.measure.kind if self.measure else None
        standings = Counter(
            self.standing(k, row) for k, row in self.changed if counted in (k, None)
        )
        pairs = (self.verdicts(kind, row) for kind, row in self.changed)
        flips = Counter(f"{was}_to_{now}" for was, now in pairs if was != now)
        return {
            "records": len(self.after.records),
            "changed": len(self.changed),
            "flips": dict(sorted(flips.items())),
            "winners": standings["winner"],
            "losers": standings["loser"],
            "incomplete": standings["incomplete"],
        }

    def heading(self) -> dict[str, Any]:
        places = self.measure.places if self.measure else 0
        summary = self.counts | {
            "measure": self.measure.name if self.measure else None,
            "unit": self.measure.unit if self.measure else None,
            "totals": {
                by: {name: total.to_dict(places) for name, total in groups.items()}
                for by, groups in self.totals.items()
            },
            "effects": [
                {"name": e.name, "mw": json_value(self.effect_total(e), places), "flips": e.flips}
                for e in self.effects
            ],
        }
        return self.provenance() | {"summary": summary}

    def record_dicts(self) -> Iterator[dict[str, Any]]:
        return (self.record(kind, row).to_dict() for kind, row in self.changed)

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each changed figure, and one for a record with none."""
        rows: list[dict[str, Any]] = []
        for record in self.records:
            was, now = record.verdicts
            start = {"id": record.id, "kind": record.kind, "from_verdict": was, "to_verdict": now}
            start |= {"standing": record.standing, "caused_by": ", ".join(record.caused_by)}
            rows += [
                start
                | {
                    "figure": name,
                    "from": f.before,
                    "to": f.after,
                    "change": f.change,
                    "caused_by": ", ".join(f.caused_by),
                }
                for name, f in record.figures.items()
            ] or [dict(start)]
        return frame_of(rows, exact=exact)

    def _slots_of(self, kind: str) -> list[tuple[Slot, Any, Any]]:
        rules = (rule for end in self._ends for rule in end.rules.ordered if not rule.is_note)
        slots = dict.fromkeys(r.slot for r in rules if r.kind == kind and r.role != "function")
        old, new = self._ends
        return [(slot, results_of(old, slot), results_of(new, slot)) for slot in slots]

    def _moved_rows(self, kind: str) -> dict[Slot, set[int]]:
        """A figure that only one side has does not by itself make a record changed."""
        quiet = [_QUIET[1]] * self.case.size(kind)
        moved = {}
        for slot, old, new in self._slots[kind]:
            if old is not new and (slot[0] == "check" or (old and new)):
                test = _outcomes_differ if slot[0] == "check" else differs
                moved[slot] = set(compress(count(), map(test, old or quiet, new or quiet)))
        return {slot: rows for slot, rows in moved.items() if rows}

    def _changed_rows(self, kind: str) -> list[int]:
        was, now = (result.by_kind[kind].verdicts for result in (self.before, self.after))
        return sorted(
            set(compress(count(), map(str.__ne__, was, now))).union(*self._moved[kind].values())
        )

    def _figure(self, slot: Slot, row: int, old: Any, new: Any) -> FigureChange:
        values, states, places = [], [], []
        for column, result in ((old, self.before), (new, self.after)):
            value: Any = column[row] if column else None
            gap = type(value) is Gap
            values.append(None if gap else value)
            state = ("not_applicable" if value.absent else "missing_input") if gap else "known"
            states.append(state if column else "undefined")
            places.append(result.by_kind[slot[1]].types[slot[2]].places if column else 0)
        causes = self._attribution.causes(slot, row)
        return FigureChange(
            values[0], values[1], causes, (states[0], states[1]), (places[0], places[1])
        )

    def _link_changes(self, kind: str, row: int) -> list[CheckChange]:
        """A record that follows its linked record does so for that one's reasons."""
        if not self.case.kinds[kind].links:
            return []
        found = [
            next((f for f in end.by_kind[kind].problems(row) if f.rule == LINKED), None)
            for end in (self.before, self.after)
        ]
        was, now = (finding.outcome if finding else "pass" for finding in found)
        if was == now or (finding := found[1] or found[0]) is None:
            return []
        parents = [p for p in self.case.kinds[kind].links if p in self.after.by_kind]
        places = [(parent, self.case.owners(kind, parent)[row]) for parent in parents]
        checks = (
            check for place in places if place[1] >= 0 for check in self.record(*place).checks
        )
        figures = (self.record(*place).caused_by for place in places if place[1] >= 0)
        causes = sorted({c for check in checks for c in check.caused_by} or set().union(*figures))
        return [CheckChange(LINKED, (was, now), finding.citation, finding.message, causes)]

    def _check(self, slot: Slot, row: int, outcomes: tuple[str, str]) -> CheckChange:
        troubled = self.before if outcomes[1] in _QUIET else self.after
        finding = troubled.by_kind[slot[1]].finding(troubled.rules.slots[slot], row)
        causes = self._attribution.causes(slot, row)
        return CheckChange(slot[2], outcomes, finding.citation, finding.message, causes)


_UNDEFINED = Gap("not_applicable", "this side has no such figure")


def _outcomes_differ(was: str, now: str) -> bool:
    return was != now and not (was in _QUIET and now in _QUIET)
