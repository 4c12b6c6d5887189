"""The result of a check: the one model from which every report is written."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, starmap
from typing import TYPE_CHECKING, Any, overload

from capcode.columns.bulk import samples
from capcode.errors import Location, Notice
from capcode.evaluation.acceptances import Lapse
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.members import UnmetGroup, unmet_groups
from capcode.evaluation.notes import notes_of
from capcode.evaluation.result import EvaluatedResult, ResultWithRecords, frame_of
from capcode.evaluation.tables import TableInfo
from capcode.evaluation.verdicts import Finding, JudgedKind, Verdict, judge
from capcode.files.reading import BUNDLED
from capcode.inputs.accounting.closed import NOTHING_READ, ClosedAccount
from capcode.inputs.settings.decisions import Decision, Waiver
from capcode.language.values import Gap, Known, Value, json_value, or_none
from capcode.rulebook.fields import blank
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    import pandas

    from capcode.evaluation.round_facts import RoundFacts

_OWN_COLUMNS = ("id", "kind", "verdict", "location", "file", "line", "findings")


@dataclass(frozen=True, slots=True)
class RecordResult:
    id: str
    kind: str
    verdict: Verdict
    location: Location
    figures: Mapping[str, Known | None]
    """The figures by name. One that does not apply or cannot be computed is None."""
    checks: Sequence[Finding]


class CheckResult(EvaluatedResult, ResultWithRecords):
    facts: "RoundFacts | None" = None
    """The grants, decisions and open matters, which only a round has."""

    def __init__(
        self,
        judged: Sequence[Mapping[str, JudgedKind]],
        account: ClosedAccount,
    ) -> None:
        """`judged` has the verdicts, by kind, for each group of files with its own rules."""
        self.sections = [kind for by_kind in judged for kind in by_kind.values()]
        self.evaluations = list(dict.fromkeys(kind.evaluation for kind in self.sections))
        super().__init__(self.evaluations[0], account)
        self.by_kind = judged[0]
        self.day = self.evaluation.case.day
        """The day by which acceptances expire."""

    @classmethod
    def of(cls, evaluation: Evaluation, account: ClosedAccount = NOTHING_READ) -> "CheckResult":
        """The check of one evaluation."""
        return cls([judge(evaluation)], account)

    @cached_property
    def lapses(self) -> Mapping[Decision, Lapse]:
        return {lapse.decision: lapse for judged in self.sections for lapse in judged.lapses()}

    @cached_property
    def waivers(self) -> Mapping[Waiver, str]:
        """Each waiver's state, which is applied, expired, lapsed or unused."""
        applied = {made for judged in self.sections for made in judged.decided.values()}

        def state(waiver: Waiver) -> str:
            if waiver in applied or waiver in self.account.waived:
                return "applied"
            if self.day and waiver.expires and waiver.expires < self.day:
                return "expired"
            return "lapsed" if waiver in self.lapses else "unused"

        return {waiver: state(waiver) for waiver in self.evaluation.case.waivers}

    def rests_on(self) -> list[str]:
        """Name each modification, parameter, waiver and unreal table that the result rests on."""
        said: list[str] = []
        for rules in self.rule_sets:
            said += (f"modification {name}" for name in rules.modifications)
            said += (f"parameter {name}={value}" for name, value in rules.settings.items())
            if rules.pack.folder.parent != BUNDLED:
                said.append(f"pack {rules.pack.id}, which is not bundled with capcode")
        said += (
            f"waiver of {w.subject}" for w, state in self.waivers.items() if state == "applied"
        )
        said += (f"{table.status} table {table.name}" for table in self.tables if table.is_unreal)
        return list(dict.fromkeys(said))

    @property
    def rule_sets(self) -> list[RuleSet]:
        return list({part.rules.sha256: part.rules for part in self.evaluations}.values())

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys(t for part in self.evaluations for t in part.tables.used()))

    @cached_property
    def notes(self) -> Sequence[Notice]:
        """What the rules remark on, without any effect on a verdict."""
        return [note for part in self.evaluations for note in notes_of(part)]

    @property
    def notices(self) -> Sequence[Notice]:
        return [*super().notices, *self.notes]

    @cached_property
    def counts(self) -> Mapping[str, int]:
        """How many records, groups included, have each verdict."""
        tally = Counter(dict.fromkeys(("pass", "fail", "incomplete"), 0))
        for judged in self.sections:
            tally.update(judged.verdicts)
        return dict(tally)

    @property
    def verdict(self) -> Verdict:
        if self.counts["fail"]:
            return "fail"
        unsure = self.counts["incomplete"] or self.account.blocking
        return "incomplete" if unsure else "pass"

    def sole_verdict(self) -> str | None:
        return self.verdict

    @property
    def verdicts(self) -> list[Verdict]:
        """Return each record's verdict, in the order of `records`, without building the records."""
        return list(chain.from_iterable(judged.verdicts for judged in self.sections))

    @property
    def warned(self) -> bool:
        """Whether there is a warning that is not waived, on a record or on the inputs."""
        on_records = any(judged.warned for judged in self.sections)
        return on_records or any(notice.level == "warning" for notice in self.notices)

    @property
    def records(self) -> Sequence[RecordResult]:
        """The records in file order, with the groups after them."""
        return _Records(self)

    def __getitem__(self, record_id: str) -> RecordResult:
        """The first record with this ID."""
        for judged, row in self.rows():
            if judged.id(row) == record_id:
                return record_of(judged, row)
        raise KeyError(record_id)

    def __repr__(self) -> str:
        return f"<CheckResult {self.verdict} under {self.rules.id}: {self.counts}>"

    def rows(self) -> Iterator[tuple[JudgedKind, int]]:
        for judged in self.sections:
            for row in range(len(judged.verdicts)):
                yield judged, row

    def troubled(self) -> list[tuple[JudgedKind, int]]:
        """List the failed records, then the incomplete ones, then those with warnings."""
        rows = [(judged, row) for judged in self.sections for row in judged.troubled()]
        order = ("fail", "incomplete", "pass")
        return sorted(rows, key=lambda at: order.index(at[0].verdicts[at[1]]))

    def findings(self) -> Iterator[tuple[str, Finding]]:
        """Yield each finding that needs attention, with its record's ID."""
        for judged, row in self.troubled():
            yield from ((judged.id(row), f) for f in judged.problems(row) if not f.follows)

    @cached_property
    def unmet_groups(self) -> Mapping[JudgedKind, Mapping[int, list[UnmetGroup]]]:
        return {judged: unmet_groups(judged, self.sections) for judged in self.sections}

    def sender_of(self, kind: str, row: int) -> str | None:
        """Who sent a record, which only a round knows."""
        return None

    def assumed_rules(self) -> list[Rule]:
        """The assumed rules that some figure or outcome rests on."""
        found: dict[str, Rule] = {}
        for part in self.evaluations:
            needed: set[str] = set()
            for judged in self.sections:
                if judged.evaluation is part:
                    for rule in (*judged.checks, *judged.figures):
                        applied = any(
                            v is not None and type(v) is not Gap for v in samples(part.result(rule))
                        )
                        if applied and not rule.is_warning:
                            needed |= {rule.id, *_called(part.rules, rule)}
            ordered = part.rules.ordered_for(part.case.method)
            found |= {r.id: r for r in ordered if r.id in needed and r.basis == "assumed"}
        return list(found.values())

    def assumed(self) -> list[str]:
        return [rule.id for rule in self.assumed_rules()]

    def summary(self) -> dict[str, Any]:
        by_kind = self.sections
        return {
            "records": sum(self.counts.values()),
            **self.counts,
            "queried": sum(len(judged.queried) for judged in by_kind),
            "warned": sum(len(judged.warned) for judged in by_kind),
            "unchecked": sum(len(judged.unchecked()) for judged in by_kind),
        }

    def heading(self) -> dict[str, Any]:
        waivers = [waiver.to_dict() | {"state": state} for waiver, state in self.waivers.items()]
        return self.provenance() | {
            "verdict": self.verdict,
            "summary": self.summary(),
            "assumed": self.assumed(),
            "waivers": waivers,
            "rests_on": self.rests_on(),
            "as_of": self.day and self.day.isoformat(),
            "rule_sets": [
                part.rules.to_dict() | {"files": part.case.files()} for part in self.evaluations
            ],
        }

    def record_dict(self, judged: JudgedKind, row: int) -> dict[str, Any]:
        record, types = record_of(judged, row), judged.types
        groups = self.unmet_groups[judged].get(row)
        return {
            "id": record.id,
            "kind": record.kind,
            "verdict": record.verdict,
            "location": record.location.to_dict(),
            "figures": {n: json_value(v, types[n].places) for n, v in record.figures.items()},
            "checks": [finding.to_dict() for finding in record.checks],
            **({"unmet_groups": [group.to_dict() for group in groups]} if groups else {}),
        }

    def record_dicts(self) -> Iterator[dict[str, Any]]:
        return starmap(self.record_dict, self.rows())

    def input_columns(self) -> dict[str, str]:
        """The fields that some record gives, each with a header that no other column has."""
        taken = {*_OWN_COLUMNS, *(name for judged in self.sections for name in judged.types)}
        return {
            name: f"input_{name}" if name in taken else name
            for j in self.sections
            for name in j.evaluation.rules.fields(j.kind)
            if any(
                type(v) is not Gap or not v.absent
                for v in samples(j.evaluation.values(j.kind, name))
            )
        }

    def to_frame(self, *, exact: bool = False, inputs: bool = False) -> "pandas.DataFrame":
        """A row for each record. Figures are floats, or fractions with `exact`.

        With `inputs`, the fields that were read stand before the figures.
        """
        columns = self.input_columns() if inputs else {}
        rows = (
            {"id": r.id, "kind": r.kind, "verdict": r.verdict, "location": str(r.location)}
            | {head: or_none(input_values(j, name, [row])[0]) for name, head in columns.items()}
            | dict(r.figures)
            | {"findings": "; ".join(f"{c.rule}: {c.message}" for c in r.checks if c.location)}
            for (j, row), r in zip(self.rows(), self.records, strict=True)
        )
        return frame_of(rows, exact=exact)


def input_values(judged: JudgedKind, name: str, rows: Sequence[int]) -> list[Value]:
    """Blank for a kind of record that has no such field."""
    if name not in judged.evaluation.rules.fields(judged.kind):
        return [blank(name)] * len(rows)
    return [shown_value(judged, name, row) for row in rows]


def shown_value(judged: JudgedKind, name: str, row: int) -> Value:
    """Return a field or a figure. A field that only the stage filled in is shown as blank."""
    evaluation, kind = judged.evaluation, judged.kind
    is_counted = name in evaluation.case.counted_as.get((kind, row), ())
    if is_counted and name in evaluation.rules.fields(kind):
        return blank(name)
    return evaluation.values(kind, name)[row]


def record_of(judged: JudgedKind, row: int) -> RecordResult:
    evaluation = judged.evaluation
    return RecordResult(
        judged.id(row),
        judged.kind,
        judged.verdicts[row],
        judged.locate(row),
        {rule.name: or_none(evaluation.result(rule)[row]) for rule in judged.figures},
        judged.findings(row),
    )


def _called(rules: RuleSet, rule: Rule) -> set[str]:
    needs = rules.checked(rule).needs.rules
    return {name for name in needs if rules.rules[name].role == "function"}


class _Records(Sequence[RecordResult]):
    """Built on demand: a large result stays in columns."""

    def __init__(self, result: CheckResult) -> None:
        self._result = result

    def __len__(self) -> int:
        return sum(self._result.counts.values())

    def __iter__(self) -> Iterator[RecordResult]:
        return starmap(record_of, self._result.rows())

    @overload
    def __getitem__(self, index: int) -> RecordResult: ...

    @overload
    def __getitem__(self, index: slice) -> list[RecordResult]: ...

    def __getitem__(self, index: int | slice) -> RecordResult | list[RecordResult]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        row = range(len(self))[index]
        for judged in self._result.sections:
            if row < len(judged.verdicts):
                return record_of(judged, row)
            row -= len(judged.verdicts)
        raise IndexError(index)
