"""What follows from a round's verdicts: each record's grants, and its determination."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from capcode.errors import some
from capcode.evaluation.case import NOWHERE
from capcode.evaluation.evaluator import Outcome
from capcode.evaluation.verdicts import INPUT_TITLES, JudgedKind
from capcode.language.values import Gap, Value, json_value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.models import Determination
from capcode.rulebook.stages import Stage

_UNMET = {"fail": "is not met", "query": "has an open query", "missing_input": "cannot be made"}


class Grant(NamedTuple):
    value: Fraction | None
    """None means that it is not known."""
    why: str = ""
    """Why it is not simply its figure."""
    is_queried: bool = False
    """Whether it is open queries alone that keep it from being known."""


@dataclass(frozen=True)
class Determined:
    kind: str
    id: str
    sender: str
    row: int | None
    """None for a record that was withdrawn, and so was not checked."""
    determination: Determination
    grants: Mapping[str, Grant]
    unit: str = ""
    """The part of its ID that all the rows of one unit share."""

    @property
    def has_grant(self) -> bool:
        return any(grant.value for grant in self.grants.values())


class _Unmet(NamedTuple):
    """A check of the stage that a record, or one of its groups, does not meet."""

    outcome: Outcome
    withholds: Sequence[str]
    said: str


class Grants:
    def __init__(
        self,
        stage: Stage,
        by_kind: Mapping[str, JudgedKind],
        sender_of: Callable[[str, int], str],
        withdrawn: Iterable[tuple[str, str]] = (),
    ) -> None:
        """`withdrawn` has the ID and sender of each record that was taken out of the check."""
        self.stage, self._by_kind, self._sender_of = stage, by_kind, sender_of
        self._evaluation = next(iter(by_kind.values())).evaluation
        self._case = self._evaluation.case
        self._unmet_by_place: dict[tuple[str, int], list[_Unmet]] = {}
        self.by_place: dict[tuple[str, int], Determined] = {}
        """The records and groups that the stage determines, by kind and row."""
        size = self._case.size(stage.kind)
        self._concerned: Sequence[Value] = [True] * size
        if stage.concerns:
            self._concerned = self._evaluation.formula(stage.kind, stage.concerns)
        for rows in self._units():
            self._determine_unit(rows)
        self.records = sorted(self.by_place.values(), key=lambda found: found.row or 0)
        """The records of the main kind. Every total is a sum over these."""
        nothing = dict.fromkeys(stage.types, Grant(ZERO, "it is withdrawn"))
        self.records += (
            Determined(stage.kind, name, sender, None, "withdrawn", nothing, name.partition("/")[0])
            for name, sender in withdrawn
        )
        for kind in by_kind:
            if kind != stage.kind and self._case.root(kind) == stage.kind:
                for row in range(self._case.size(kind)):
                    self._determine_group(kind, row)

    def totals(self, records: Iterable[Determined] | None = None) -> dict[str, Fraction]:
        """Add up the grants that are known, of these records or of all."""
        counted = list(self.records if records is None else records)
        return {
            name: sum((record.grants[name].value or ZERO for record in counted), ZERO)
            for name in self.stage.types
        }

    def json_of(self, values: Mapping[str, Fraction | None]) -> dict[str, Any]:
        types = self.stage.types
        return {name: json_value(value, types[name].places) for name, value in values.items()}

    def record_dict(self, found: Determined | None) -> dict[str, Any]:
        values = {name: grant.value for name, grant in found.grants.items()} if found else {}
        return {"determination": found and found.determination, "grants": self.json_of(values)}

    def _units(self) -> Iterable[list[int]]:
        """Group the rows that have one sender and one first key, as a unit's tranches do."""
        kind, units = self.stage.kind, defaultdict[object, list[int]](list)
        for row, key in enumerate(self._case.keys(kind, self._case.kinds[kind].key[:1])):
            units[row if key[0] is None else key].append(row)
        return units.values()

    def _determine_unit(self, rows: list[int]) -> None:
        kind = self.stage.kind
        flag = self._case.kinds[kind].totals_if
        granted, others, is_clear = rows, [], True
        if flag and not self.stage.entry.each_row and self._evaluation.rules.column(kind, flag):
            flags = self._evaluation.values(kind, flag)
            granted = [row for row in rows if flags[row] is True]
            is_clear = bool(granted) and all(type(flags[row]) is bool for row in rows)
            # If no row is known to stand for the unit, the last does, so that it is not lost.
            granted = granted or rows[-1:]
            others = [row for row in rows if row not in granted]
        ids = [self._case.id(kind, row) for row in granted]
        for row, name in zip(granted, ids, strict=True):
            if self._concerned[row] is False:
                continue
            doubt = ""
            if ids.count(name) > 1 or (flag and not self.stage.entry.each_row and len(ids) > 1):
                doubt = "more than one row stands for it"
            elif others and not is_clear:
                doubt = "it is not known which of its rows stands for it"
            self._determine_row(row, others, doubt)

    def _determine_row(self, row: int, other_rows: Sequence[int], doubt: str) -> None:
        kind = self.stage.kind
        made = self._evaluation.acceptances.on(kind, row, "")
        withdrawn = made is not None and made.decision == "withdraw"
        unmet = list(self._unmet_with_groups(kind, row))
        of_others = [
            _Unmet(
                "query" if each.outcome == "query" else "missing_input",
                each.withholds,
                f"on its row {self._case.id(kind, other)}, {each.said}",
            )
            for other in other_rows
            for each in self._unmet(kind, other)
            if each.outcome in ("fail", "query")
        ]
        if doubt:
            of_others.append(_Unmet("missing_input", list(self.stage.types), doubt))
        grants = {
            name: Grant(ZERO, "it is withdrawn")
            if withdrawn
            else self._grant(name, row, [*unmet, *of_others])
            for name in self.stage.types
        }
        determination = "withdrawn" if withdrawn else _determination(grants, all_met=not unmet)
        first_key = self._case.field(kind, self._case.kinds[kind].key[0])[row]
        name = self._case.id(kind, row)
        self.by_place[kind, row] = Determined(
            kind,
            name,
            self._sender_of(kind, row),
            row,
            determination,
            grants,
            first_key if isinstance(first_key, str) else name,
        )

    def _grant(self, name: str, row: int, unmet: Sequence[_Unmet]) -> Grant:
        kind, values = self.stage.kind, self._evaluation.values
        against = [each for each in unmet if name in each.withholds]
        if failed := [each.said for each in against if each.outcome == "fail"]:
            return Grant(ZERO, "; ".join(dict.fromkeys(failed)))
        if against:
            why = "; ".join(dict.fromkeys(each.said for each in against))
            return Grant(None, why, all(each.outcome == "query" for each in against))
        needed = [self._concerned[row], *(values(kind, f)[row] for f in self.stage.entry.requires)]
        figure = values(kind, self.stage.entry.grants[name])[row]
        for value in (*needed, figure):
            if type(value) is Gap:
                return Grant(None, value.reason)
        return Grant(figure) if isinstance(figure, Fraction) else Grant(None, "it is unlimited")

    def _determine_group(self, kind: str, row: int) -> None:
        places = ((self.stage.kind, member) for member in self._case.rows_within(kind, row))
        members = [self.by_place[place] for place in places if place in self.by_place]
        if not members:
            return
        grants = {}
        for name in self.stage.types:
            unknown = [member.id for member in members if member.grants[name].value is None]
            grants[name] = (
                Grant(None, f"it is not known for {some(unknown)}")
                if unknown
                else Grant(self.totals(members)[name])
            )
        found = {member.determination for member in members}
        determination: Determination = "withdrawn"
        if found != {"withdrawn"}:
            determination = _determination(grants, all_met=found == {"granted"})
        name, sender = self._case.id(kind, row), self._sender_of(kind, row)
        self.by_place[kind, row] = Determined(kind, name, sender, row, determination, grants)

    def _unmet_with_groups(self, kind: str, row: int) -> Iterator[_Unmet]:
        yield from self._unmet(kind, row)
        for name, group in self._case.kinds.items():
            if group.group == kind and (owner := self._case.owners(kind, name)[row]) != NOWHERE:
                for each in self._unmet_with_groups(name, owner):
                    yield each._replace(said=f"for {self._case.id(name, owner)}, {each.said}")

    def _unmet(self, kind: str, row: int) -> list[_Unmet]:
        judged = self._by_kind.get(kind)
        if judged is None or judged.verdicts[row] == "pass":
            return []
        if (kind, row) not in self._unmet_by_place:
            self._unmet_by_place[kind, row] = list(self._find_unmet(judged, row))
        return self._unmet_by_place[kind, row]

    def _find_unmet(self, judged: JudgedKind, row: int) -> Iterator[_Unmet]:
        for finding in judged.problems(row):
            rule = self._evaluation.rules.rules.get(finding.rule)
            if rule and (rule.role != "check" or not self.stage.takes_in(rule)):
                continue
            if state := _UNMET.get(finding.outcome):
                title = rule.title if rule else INPUT_TITLES[finding.rule]
                withheld = list(self.stage.withheld_by(rule))
                yield _Unmet(finding.outcome, withheld, f"the check “{title}” {state}")


def _determination(grants: Mapping[str, Grant], *, all_met: bool) -> Determination:
    values = [grant.value for grant in grants.values()]
    if None in values:
        return "undetermined"
    if not any(values):
        return "refused"
    return "granted" if all_met else "adjusted"
