"""Two sets of files: what was added, withdrawn and changed, and to what effect."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from capcode.comparison.record_changes import from_and_to
from capcode.comparison.round_changes import RoundChanges
from capcode.comparison.sides import side_dict
from capcode.errors import CapcodeError, Location, Notice
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result, frame_of, made_by
from capcode.evaluation.tables import TableInfo
from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap, Known, json_value, or_none
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    import pandas

JudgedRow = tuple[JudgedKind, int]
_QUIET = ("pass", "not_applicable", None)


class Moved(NamedTuple):
    before: Known | None
    after: Known | None
    places: int = 0

    def to_dict(self) -> dict[str, Any]:
        return from_and_to([json_value(value, self.places) for value in self[:2]])


@dataclass(frozen=True)
class FileChange:
    id: str
    kind: str
    change: Literal["added", "withdrawn", "changed"]
    location: Location
    verdicts: tuple[str | None, str | None]
    inputs: Mapping[str, Moved]
    figures: Mapping[str, Moved]
    checks: Sequence[Mapping[str, Any]]
    granted: Mapping[str, Any] = field(default_factory=dict)
    """Its determination and grants on each side, as JSON has them, if those differ."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "kind": self.kind,
            "change": self.change,
            "location": self.location.to_dict(),
            "verdict": from_and_to(self.verdicts),
            "inputs": {name: moved.to_dict() for name, moved in self.inputs.items()},
            "figures": {name: moved.to_dict() for name, moved in self.figures.items()},
            "checks": list(self.checks),
            **self.granted,
        }


class FilesDiff(Result):
    def __init__(self, before: CheckResult, after: CheckResult) -> None:
        if before.rules.pack.id != after.rules.pack.id:
            cause = f"one side is under {before.rules.id}, and the other under {after.rules.id}"
            raise CapcodeError(cause, "Choose one pack for both with --from.")
        self.before, self.after = before, after
        self.account = before.account.joined_with(after.account)
        pairs = list(_pairs(before, after))
        self.round = RoundChanges.between(before, after)
        """The changes of grants, decisions and open matters, if either side is a round."""
        self._granted = self.round.by_place() if self.round else {}
        found_changes = (
            _change(*pair, self._senders(*pair), self._grants(*pair)) for pair in pairs
        )
        self.records = list(filter(None, found_changes))
        """The records that differ, in the order of the later files, and then the withdrawn ones."""
        main = after.evaluation.case.main
        found = Counter(record.change for record in self.records if record.kind == main)
        self.counts = {word: found[word] for word in ("added", "withdrawn", "changed")}
        units = sum(_kind(old, new) == main for old, new in pairs)
        self.counts["unchanged"] = units - found.total()

    @property
    def notices(self) -> Sequence[Notice]:
        return list(dict.fromkeys([*self.before.notices, *self.after.notices]))

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys([*self.before.tables, *self.after.tables]))

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [*self.before.rule_sets, *self.after.rule_sets]

    def _senders(self, old: JudgedRow | None, new: JudgedRow | None) -> dict[str, Moved]:
        """Compare the senders, since between two rounds a record's sender counts as an input."""
        was = self.before.sender_of(old[0].kind, old[1]) if old else None
        now = self.after.sender_of(new[0].kind, new[1]) if new else None
        if was is None or now is None or was.casefold() == now.casefold():
            return {}
        return {"sender": Moved(was, now)}

    def _grants(self, *places: JudgedRow | None) -> Mapping[str, Any]:
        keys = ((side, place[0].kind, place[1]) for side, place in enumerate(places) if place)
        return next(filter(None, map(self._granted.get, keys)), {})

    def __repr__(self) -> str:
        return f"<FilesDiff {self.counts}>"

    @property
    def differs(self) -> bool:
        return bool(self.records or (self.round and self.round.differs))

    def to_dict(self) -> dict[str, Any]:
        keys = ("inputs", "tables", "references")
        return {
            **made_by(),
            **from_and_to([side_dict(side, *keys) for side in (self.before, self.after)]),
            **self.account_dict("notices", "unread"),
            "summary": self.counts,
            **(self.round.to_dict() if self.round else {}),
            "records": [record.to_dict() for record in self.records],
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield a row for each input, figure and check that differs."""
        for record in self.records:
            start = {"id": record.id, "kind": record.kind, "change": record.change}
            start |= {
                "from_verdict": record.verdicts[0] or "",
                "to_verdict": record.verdicts[1] or "",
            }
            for what, moves in (("input", record.inputs), ("figure", record.figures)):
                for name, moved in moves.items():
                    yield start | {"type": what, "name": name, **from_and_to(moved)}
            for check in record.checks:
                ends = from_and_to([check["from"], check["to"]])
                yield start | {"type": "check", "name": check["rule"], **ends}
        if self.round:
            start = {"change": "changed", "from_verdict": "", "to_verdict": ""}
            yield from (start | row for row in self.round.rows())

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        return frame_of(self.rows(), exact=exact)


def _kind(old: JudgedRow | None, new: JudgedRow | None) -> str:
    return next(place[0].kind for place in (new, old) if place)


def _pairs(
    before: CheckResult, after: CheckResult
) -> Iterator[tuple[JudgedRow | None, JudgedRow | None]]:
    """Pair the records. One whose ID repeats is paired first with the same sender's."""
    waiting: dict[tuple[str, str], list[JudgedRow]] = {}
    for judged, row in before.rows():
        waiting.setdefault((judged.kind, judged.id(row)), []).append((judged, row))
    paired: dict[JudgedRow, JudgedRow] = {}
    for alike in (True, False):
        for new in after.rows():
            if new not in paired:
                options = waiting.get((new[0].kind, new[0].id(new[1])), [])
                old = next((o for o in options if not alike or _stem(o) == _stem(new)), None)
                if old:
                    options.remove(old)
                    paired[new] = old
    yield from ((paired.get(new), new) for new in after.rows())
    yield from ((old, None) for left in waiting.values() for old in left)


def _stem(place: JudgedRow) -> str:
    return place[0].locate(place[1]).file.rpartition("/")[2].rpartition(".")[0].casefold()


def _change(
    old: JudgedRow | None,
    new: JudgedRow | None,
    sender: dict[str, Moved],
    granted: Mapping[str, Any],
) -> FileChange | None:
    judged, row = next(place for place in (new, old) if place)
    was, now = (place[0].verdicts[place[1]] if place else None for place in (old, new))
    places = {name: type_.places for name, type_ in judged.types.items()}
    inputs = sender | _moved(_inputs(old), _inputs(new), {})
    figures = _moved(_figures(old), _figures(new), places)
    earlier, later = ({f.rule: f for f in p[0].findings(p[1])} if p else {} for p in (old, new))
    checks = []
    for rule, finding in (earlier | later).items():
        ends = [side[rule].outcome if rule in side else None for side in (earlier, later)]
        made = [side[rule].decision if rule in side else None for side in (earlier, later)]
        if made[0] != made[1] or (ends[0] != ends[1] and not all(end in _QUIET for end in ends)):
            said: dict[str, Any] = {"citation": finding.citation, "message": finding.message}
            if made[0] != made[1]:
                said["decision"] = from_and_to([d.to_dict() if d else None for d in made])
            checks.append({"rule": rule, **from_and_to(ends), **said})
    if old and new and was == now and not (inputs or figures or checks or granted):
        return None
    return FileChange(
        judged.id(row),
        judged.kind,
        "changed" if old and new else "added" if new else "withdrawn",
        judged.locate(row),
        (was, now),
        inputs,
        figures,
        checks,
        granted,
    )


def _inputs(place: JudgedRow | None) -> dict[str, Known | None]:
    if not place or not (records := place[0].evaluation.case.records.get(place[0].kind)):
        return {}
    values = {name: column[place[1]] for name, column in records.columns.items()}
    return {
        n: "unreadable" if type(v) is Gap and not v.absent else or_none(v)
        for n, v in values.items()
    }


def _figures(place: JudgedRow | None) -> dict[str, Known | None]:
    rules = place[0].figures if place else ()
    return {
        rule.name: or_none(place[0].evaluation.result(rule)[place[1]]) for rule in rules if place
    }


def _moved(
    old: Mapping[str, Known | None], new: Mapping[str, Known | None], places: Mapping[str, int]
) -> dict[str, Moved]:
    names = (name for name in {**old, **new} if old.get(name) != new.get(name))
    return {name: Moved(old.get(name), new.get(name), places.get(name, 0)) for name in names}
