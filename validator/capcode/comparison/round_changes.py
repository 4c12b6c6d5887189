"""What differs between two rounds beyond their checks: grants, totals, decisions and matters."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from capcode.comparison.record_changes import from_and_to
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.grants import Determined, Grants
from capcode.evaluation.round_facts import RoundFacts
from capcode.numeric.exact import Fraction

_NO_ROUND = RoundFacts(None, {}, (), ())
Key = tuple[str, str, str, int]


@dataclass(frozen=True)
class GrantChange:
    ends: tuple[Determined | None, Determined | None]

    @property
    def record(self) -> Determined:
        return next(end for end in reversed(self.ends) if end)


class RoundChanges:
    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        old, new = before.facts or _NO_ROUND, after.facts or _NO_ROUND
        self.sides = (old.grants, new.grants)
        was, now = map(_by_key, self.sides)
        pairs = ((was.get(key), now.get(key)) for key in {**now, **was})
        self.grants = [
            GrantChange(pair) for pair in pairs if _outcome(pair[0]) != _outcome(pair[1])
        ]
        self.decisions = {
            made: (old.decisions.get(made), new.decisions.get(made))
            for made in {**old.decisions, **new.decisions}
            if old.decisions.get(made) != new.decisions.get(made)
        }
        """The state on each side of every decision that differs, or None where it is not made."""
        earlier, later = ({(m.what, m.record, m.sender): m for m in f.open} for f in (old, new))
        self.opened = [matter for key, matter in later.items() if key not in earlier]
        self.settled = [matter for key, matter in earlier.items() if key not in later]

    @classmethod
    def between(cls, before: CheckResult, after: CheckResult) -> "RoundChanges | None":
        return cls(before, after) if before.facts or after.facts else None

    @property
    def differs(self) -> bool:
        return bool(self.grants or self.decisions or self.opened or self.settled)

    def totals(self) -> dict[str, tuple[Fraction | None, Fraction | None]]:
        old, new = (side.totals() if side else {} for side in self.sides)
        return {name: (old.get(name), new.get(name)) for name in {**new, **old}}

    def of_record(self, change: GrantChange) -> dict[str, Any]:
        old, new = (
            side.record_dict(end) if side else {"determination": None, "grants": {}}
            for side, end in zip(self.sides, change.ends, strict=True)
        )
        names = {**old["grants"], **new["grants"]}
        return {
            "determination": from_and_to([old["determination"], new["determination"]]),
            "grants": {n: from_and_to([old["grants"].get(n), new["grants"].get(n)]) for n in names},
        }

    def by_place(self) -> dict[tuple[int, str, int | None], dict[str, Any]]:
        """Give each change as JSON has it, by the side, kind and row of either of its ends."""
        return {
            (side, end.kind, end.row): self.of_record(change)
            for change in self.grants
            for side, end in enumerate(change.ends)
            if end
        }

    def to_dict(self) -> dict[str, Any]:
        old, new = (side.json_of(side.totals()) if side else {} for side in self.sides)
        return {
            "granted": {
                name: from_and_to([old.get(name), new.get(name)]) for name in self.totals()
            },
            "grants": [
                {"id": c.record.id, "kind": c.record.kind, "sender": c.record.sender}
                | self.of_record(c)
                for c in self.grants
            ],
            "decisions": [
                made.to_dict() | {"state": from_and_to(states)}
                for made, states in self.decisions.items()
            ],
            "opened": [matter.to_dict() for matter in self.opened],
            "settled": [matter.to_dict() for matter in self.settled],
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield a row for each thing that differs, for a flat table."""

        def row(name: str, kind: str, type_: str, what: str, ends: Any) -> dict[str, Any]:
            return {
                "id": name,
                "kind": kind,
                "type": type_,
                "name": what,
                **from_and_to(list(ends)),
            }

        for change in self.grants:
            said, record = self.of_record(change), change.record
            yield row(record.id, record.kind, "determination", "", said["determination"].values())
            for name, ends in said["grants"].items():
                if ends["from"] != ends["to"]:
                    values = (
                        end.grants[name].value if end and name in end.grants else None
                        for end in change.ends
                    )
                    yield row(record.id, record.kind, "grant", name, values)
        for name, totals in self.totals().items():
            if totals[0] != totals[1]:
                yield row("", "round", "total", name, totals)
        for made, states in self.decisions.items():
            shown = (state and f"{made} ({state})" for state in states)
            yield row(made.record, "round", "decision", made.rule, shown)
        for matters, ends in ((self.opened, (None, "open")), (self.settled, ("open", None))):
            yield from (
                row(m.record or m.sender or "", "round", "matter", m.what, ends) for m in matters
            )


def _by_key(grants: Grants | None) -> Mapping[Key, Determined]:
    if grants is None:
        return {}
    groups = (found for found in grants.by_place.values() if found.kind != grants.stage.kind)
    found, seen = {}, Counter[tuple[str, str, str]]()
    for record in (*grants.records, *groups):
        name = record.kind, record.id, record.sender.casefold()
        seen[name] += 1
        found[(*name, seen[name])] = record
    return found


def _outcome(record: Determined | None) -> object:
    return record and (record.determination, {n: g.value for n, g in record.grants.items()})
