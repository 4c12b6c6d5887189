"""Two rule sets on the same records: who gains, who loses, by how much, and why."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import compress, count
from typing import TYPE_CHECKING, Any

from capcode.columns.bulk import rows_unlike
from capcode.comparison.attribution import Attribution, Slot, differs, results_of
from capcode.comparison.changes import changes_to_unused_studies
from capcode.comparison.effects import CheckHalfway, Effect, effects
from capcode.comparison.measures import Measure, converted, measures_in
from capcode.comparison.pairing import ABSENT, verdicts_of
from capcode.comparison.record_changes import (
    CheckChange,
    FigureChange,
    RecordChange,
    Standing,
)
from capcode.comparison.round_changes import RoundChanges
from capcode.comparison.sides import Comparison
from capcode.comparison.totals import Totals, totals_of
from capcode.errors import Notice, some
from capcode.evaluation.case import NOWHERE
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.links import LINKED
from capcode.evaluation.result import ResultWithRecords, frame_of
from capcode.evaluation.verdicts import INPUT_TITLES, Finding
from capcode.language.types import Type
from capcode.language.values import Gap, json_value
from capcode.numeric.exact import ZERO, Fraction

if TYPE_CHECKING:
    import pandas

_QUIET = ("pass", "not_applicable")
_SOUND = ("pass", ABSENT)


class DiffResult(Comparison, ResultWithRecords):
    def __init__(
        self, before: CheckResult, after: CheckResult, check: CheckHalfway | None = None
    ) -> None:
        """`check` runs the checks between the sides, without which there are no `effects`."""
        super().__init__(before, after)
        self._attribution = Attribution(self)
        self.effects: list[Effect] = []
        self.round = RoundChanges.between(before, after)
        """The changes of grants, decisions and open matters, if the input is a round."""
        self._verdicts = {
            kind: [
                pairing.aligned(side, verdicts_of(end, kind), ABSENT)
                for side, end in enumerate(self.ends)
            ]
            for kind, pairing in self.pairings.items()
        }
        self._slots = {kind: self._slots_of(kind) for kind in self.pairings}
        self._measures = {kind: measures_in(kind, after, before) for kind in self.pairings}
        self._amounts = {m: self._amounts_of(m) for found in self._measures.values() for m in found}
        self._moved = {kind: self._moved_rows(kind) for kind in self.pairings}
        self._misread = {kind: self._misread_rows(kind) for kind in self.pairings}
        self.changed = [(kind, row) for kind in self.pairings for row in self._changed_rows(kind)]
        if check and self.measure and self.changed:
            self.effects = effects(self, self.measure, check)

    def __repr__(self) -> str:
        sides = f"{self.before.rules.id} to {self.after.rules.id}"
        return f"<DiffResult {sides}: {len(self.changed)} changed>"

    @property
    def differs(self) -> bool:
        barred = [bool(end.account.blocking) for end in self.ends]
        moved = self.changed or self.incomparable or self.totals_move
        return bool(moved or (self.round and self.round.differs)) or barred[0] != barred[1]

    @property
    def totals_move(self) -> bool:
        """A total can move with no record changed, if the sides count different rows."""
        counted_by = [
            {name: kind.totals_if for name, kind in rules.declared.items()}
            for rules in self.rule_sets
        ]
        if not self.changed and counted_by[0] == counted_by[1]:
            return False
        return any(t.moves for totals in self.all_totals.values() for t in totals["all"].values())

    @cached_property
    def records(self) -> list[RecordChange]:
        """The records that changed, in file order."""
        return [self.record(kind, row) for kind, row in self.changed]

    @property
    def remarks(self) -> Sequence[Notice]:
        found = list(super().remarks)
        slots = (entry for entries in self._slots.values() for entry in entries)
        lone = [
            slot[2]
            for slot, old, new in slots
            if slot[0] == "figure" and not (old and new)
            if any(type(value) is not Gap for value in old or new)
        ]
        if lone and not self.changed:
            found.append(Notice(f"only one side works out {some(lone)}"))
        return [*found, *unused_study_notices(*self.ends)]

    @cached_property
    def all_totals(self) -> dict[Measure, Totals]:
        """The totals of the main measure, and of every other that adds up and applies."""
        found = (measure for measures in self._measures.values() for measure in measures)
        return {
            measure: totals_of(self, measure)
            for measure in found
            if measure.adds_up
            if measure == self.measure or any(measure.applies(end.evaluation) for end in self.ends)
        }

    @property
    def totals(self) -> Totals:
        """The totals of the main measure."""
        return self.all_totals.get(self.measure, {}) if self.measure else {}

    def effect_total(self, effect: Effect) -> Fraction | None:
        """Add up an effect over the records for which every effect is known."""
        if self.measure is None or not self.measure.adds_up:
            return None
        rows = self.measure.counted_rows(self.after.evaluation)
        known = [row for row in rows if self.effects[-1].deltas[row] is not None]
        return sum((effect.deltas[row] or ZERO for row in known), ZERO)

    def verdicts(self, kind: str, row: int) -> tuple[str, str]:
        was, now = self._verdicts[kind]
        return was[row], now[row]

    def amounts(self, measure: Measure, row: int) -> tuple[Fraction | None, Fraction | None]:
        """Return a record's measure on each side: 0 if it does not apply, and None if unknown."""
        old, new = self._amounts[measure]
        return old[row], new[row]

    def deciding_measure(self, kind: str, row: int) -> Measure | None:
        """Return the first measure that moves the way that the record's standing says."""
        direction = {"winner": 1, "loser": -1}.get(self.standing(kind, row), 0)
        for measure in self._measures[kind]:
            old, new = self.amounts(measure, row)
            if old is not None and new is not None and (new - old) * measure.sign * direction > 0:
                return measure
        return None

    def standing(self, kind: str, row: int) -> Standing:
        """Rank a record by the first measure, then by its verdict, then by the other measures."""
        was, now = self.verdicts(kind, row)
        by_verdict = (now in _SOUND) - (was in _SOUND)
        moves, unknown_on_one_side = [], []
        for measure in self._measures[kind]:
            old, new = self.amounts(measure, row)
            rise = 0 if old is None or new is None else (new > old) - (new < old)
            moves.append(rise * measure.sign)
            unknown_on_one_side.append((old is None) != (new is None))
        if (was == "incomplete") != (now == "incomplete"):
            return "incomplete"
        if any(unknown_on_one_side[:1]) and not by_verdict:
            return "incomplete"
        moves.insert(1, by_verdict)
        move = next(filter(None, moves), 0)
        return "winner" if move > 0 else "loser" if move < 0 else "neither"

    def moved_figures(self, kind: str, row: int) -> list[str]:
        return [
            slot[2]
            for slot, rows in self._moved[kind].items()
            if slot[0] == "figure" and row in rows
        ]

    def checks_differ(self, kind: str, row: int) -> bool:
        moved = (rows for slot, rows in self._moved[kind].items() if slot[0] == "check")
        return row in self._misread[kind] or any(row in rows for rows in moved)

    def record(self, kind: str, row: int) -> RecordChange:
        figures, checks = {}, []
        for slot, old, new in self._slots[kind]:
            if row not in self._moved[kind].get(slot, ()) and old and new:
                continue
            if slot[0] == "check":
                outcomes = (old[row] if old else _QUIET[1], new[row] if new else _QUIET[1])
                if _outcomes_differ(*outcomes):
                    checks.append(self._check(slot, row, outcomes))
            elif differs(*(side[row] if side else _UNDEFINED for side in (old, new))):
                figures[slot[2]] = self._figure(slot, row, old, new)
        checks[:0] = self._input_changes(kind, row)  # these are the cause of the others
        end, at = self.place(kind, row)
        measured = self.measure is not None and self.measure.kind == kind
        return RecordChange(
            end.by_kind[kind].id(at),
            kind,
            end.by_kind[kind].locate(at),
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
            "records": sum(map(len, self.pairings.values())),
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
            "totals": _totals_dict(self.totals, places),
            "measures": [
                {"kind": m.kind, "name": m.name, "unit": m.unit}
                | {"totals": _totals_dict(totals, m.places)}
                for m, totals in self.all_totals.items()
            ],
            "effects": [
                {"name": e.name, "mw": json_value(self.effect_total(e), places), "flips": e.flips}
                for e in self.effects
            ],
        }
        of_round = self.round.to_dict() if self.round else {}
        return self.provenance() | {"summary": summary} | of_round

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

    def _amounts_of(self, measure: Measure) -> list[Sequence[Fraction | None]]:
        pairing = self.pairings[measure.kind]
        return [
            pairing.aligned(side, measure.amounts(end.evaluation), ZERO)
            for side, end in enumerate(self.ends)
        ]

    def _slots_of(self, kind: str) -> list[tuple[Slot, Sequence[Any], Sequence[Any]]]:
        """List each figure and check with its results, which are empty on a side that lacks it."""

        def column(side: int, slot: Slot) -> Sequence[Any]:
            end = self.ends[side]
            found = results_of(end.evaluation, slot) if kind in end.by_kind else None
            if found and slot[0] == "figure" and (later := self._later_type(slot)):
                found = converted(found, end.by_kind[kind].types[slot[2]], later)
            missing = _QUIET[1] if slot[0] == "check" else _UNDEFINED
            return self.pairings[kind].aligned(side, found, missing) if found else ()

        rules = (rule for end in self.ends for rule in end.rules.ordered if not rule.is_note)
        slots = dict.fromkeys(r.slot for r in rules if r.kind == kind and r.role != "function")
        return [(slot, column(0, slot), column(1, slot)) for slot in slots]

    def _later_type(self, slot: Slot) -> Type | None:
        judged = self.after.by_kind.get(slot[1])
        return judged.types.get(slot[2]) if judged else None

    def _moved_rows(self, kind: str) -> dict[Slot, set[int]]:
        """Find the rows that differ in each figure and check.

        A figure that only one side has does not make a record changed, unless it is a measure.
        """
        measures = {measure.name for measure in self._measures[kind]}
        size, moved = len(self.pairings[kind]), {}
        for slot, old, new in self._slots[kind]:
            if slot[0] == "check":
                quiet = [_QUIET[1]] * size
                found = rows_unlike(old or quiet, new or quiet, _outcomes_differ)
            elif (old and new) or slot[2] in measures:
                undefined = [_UNDEFINED] * size
                found = rows_unlike(old or undefined, new or undefined, differs)
            else:
                continue
            if rows := set(found):
                moved[slot] = rows
        return moved

    def _misread_rows(self, kind: str) -> set[int]:
        """Find the rows that have a fault of reading or linking on one side only."""
        declared = [end.evaluation.case.kinds for end in self.ends]
        if declared[0] == declared[1] and self.before.account.unread == self.after.account.unread:
            return set()
        pairs = enumerate(zip(*self._verdicts[kind], strict=True))
        troubled = (row for row, verdicts in pairs if verdicts != ("pass", "pass"))
        return {row for row in troubled if self._input_changes(kind, row)}

    def _changed_rows(self, kind: str) -> list[int]:
        flipped = compress(count(), map(str.__ne__, *self._verdicts[kind]))
        return sorted(self._misread[kind].union(flipped, *self._moved[kind].values()))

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

    def _input_changes(self, kind: str, row: int) -> list[CheckChange]:
        """List the changes in the engine's own findings, about reading and links."""
        found: list[dict[str, Finding]] = [{}, {}]
        for side, at in enumerate(self.rows_of(kind, row)):
            if at is not None and self._verdicts[kind][side][row] != "pass":
                problems = self.ends[side].by_kind[kind].problems(at)
                found[side] = {f.rule: f for f in reversed(problems) if f.rule in INPUT_TITLES}
        changes = []
        for rule, finding in (found[0] | found[1]).items():
            was, now = (side[rule].outcome if rule in side else "pass" for side in found)
            if was != now:
                causes = self._causes_in_linked(kind, row) if rule == LINKED else []
                causes = causes or self._attribution.declared_causes(kind, row)
                changes.append(
                    CheckChange(rule, (was, now), finding.citation, finding.message, causes)
                )
        return changes

    def _causes_in_linked(self, kind: str, row: int) -> list[str]:
        """A record that follows its linked record does so for that one's reasons."""
        if (at := self.rows_of(kind, row)[1]) is None:
            return []
        kinds = self.case.kinds
        parents = [
            p for p in kinds[kind].links if p in self.after.by_kind and p != kinds[kind].part_of
        ]
        owners = [(parent, self.case.owners(kind, parent)[at]) for parent in parents]
        parts = (name for name in self.after.by_kind if kinds[name].part_of == kind)
        owners += ((part, each) for part in parts for each in self.case.members(kind, part)[at])
        linked = [self.record(parent, owner) for parent, owner in owners if owner != NOWHERE]
        of_checks = {c for record in linked for check in record.checks for c in check.caused_by}
        return sorted(of_checks or {c for record in linked for c in record.caused_by})

    def _check(self, slot: Slot, row: int, outcomes: tuple[str, str]) -> CheckChange:
        side = 0 if outcomes[1] in _QUIET else 1
        troubled, at = self.ends[side], self.rows_of(slot[1], row)[side] or 0
        finding = troubled.by_kind[slot[1]].finding(troubled.rules.slots[slot], at)
        causes = self._attribution.causes(slot, row)
        return CheckChange(slot[2], outcomes, finding.citation, finding.message, causes)


def _totals_dict(totals: Totals, places: int) -> dict[str, Any]:
    return {
        by: {name: total.to_dict(places) for name, total in groups.items()}
        for by, groups in totals.items()
    }


_UNDEFINED = Gap("not_applicable", "this side has no such figure")


def _outcomes_differ(was: str, now: str) -> bool:
    return was != now and not (was in _QUIET and now in _QUIET)


def unused_study_notices(before: CheckResult, after: CheckResult) -> list[Notice]:
    idle = changes_to_unused_studies(before.evaluation, after.evaluation)
    said = f"{some(idle)} can act only through a study; give the study as the tables"
    return [Notice(said)] if idle else []
