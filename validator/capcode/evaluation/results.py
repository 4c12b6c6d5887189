"""The result of a check: the one model from which every report is written."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from capcode.errors import Location, Notice, nearest
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import TableInfo
from capcode.evaluation.verdicts import Finding, Judgement, Verdict
from capcode.evaluation.waivers import Waiver, WaiverState
from capcode.files.reading import Input
from capcode.language.types import Type
from capcode.language.values import Gap, Known, json_value, or_none
from capcode.numeric.exact import Fraction

if TYPE_CHECKING:
    import pandas

FORMAT = 1


@dataclass(frozen=True, slots=True)
class RecordResult:
    id: str
    kind: str
    verdict: Verdict
    location: Location
    figures: Mapping[str, Known | None]
    """None where a figure does not apply or cannot be computed."""
    checks: Sequence[Finding]


class Run:
    """What every result says about how it was made."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.rules = evaluation.rules

    @property
    def inputs(self) -> Sequence[Input]:
        return self.evaluation.case.log.inputs

    @property
    def notices(self) -> Sequence[Notice]:
        return list(dict.fromkeys(self.evaluation.case.log.notices))

    @property
    def tables(self) -> Sequence[TableInfo]:
        """The tables in which something was looked up."""
        return self.evaluation.tables.used()

    def provenance(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "rules": self.rules.to_dict(),
            "inputs": [entry.to_dict() for entry in self.inputs],
            "tables": [table.to_dict() for table in self.tables],
            "notices": [notice.to_dict() for notice in self.notices],
        }


class CheckResult(Run):
    def __init__(
        self, evaluation: Evaluation, waivers: Sequence[Waiver] = (), today: date | None = None
    ) -> None:
        super().__init__(evaluation)
        today = today or date.today()
        kinds = evaluation.case.reported()
        self.judgements = {kind: Judgement(evaluation, kind, waivers, today) for kind in kinds}
        self.waivers: dict[Waiver, WaiverState] = {
            waiver: "expired" if waiver.expires < today else "unused" for waiver in waivers
        }
        for judgement in self.judgements.values():
            self.waivers |= judgement.waiver_states
        for waiver in (waiver for waiver in waivers if waiver.rule not in self.rules.rules):
            match = nearest(waiver.rule, self.rules.rules)
            hint = f"; did you mean {match}?" if match else ""
            evaluation.case.log.note(f"a waiver names the unknown rule {waiver.rule}{hint}")
        self.types: dict[str, dict[str, Type]] = {
            kind: {rule.name: self.rules.checked(rule).body.type for rule in judgement.figures}
            for kind, judgement in self.judgements.items()
        }

    @cached_property
    def counts(self) -> Mapping[str, int]:
        """How many records, groups included, have each verdict."""
        tally = Counter(dict.fromkeys(("pass", "fail", "incomplete"), 0))
        for judgement in self.judgements.values():
            tally.update(judgement.verdicts)
        return dict(tally)

    @property
    def verdict(self) -> Verdict:
        if self.counts["fail"]:
            return "fail"
        return "incomplete" if self.counts["incomplete"] else "pass"

    @property
    def verdicts(self) -> list[Verdict]:
        """Each record's, in the order of `records`, without the cost of building them."""
        return [verdict for judgement in self.judgements.values() for verdict in judgement.verdicts]

    @property
    def warned(self) -> bool:
        """Whether there is a warning that is not waived, on a record or on the inputs."""
        on_records = any(judgement.warned for judgement in self.judgements.values())
        return on_records or any(notice.level == "warning" for notice in self.notices)

    @property
    def records(self) -> Sequence[RecordResult]:
        """In file order, with groups after them."""
        return _Records(self)

    def __getitem__(self, record_id: str) -> RecordResult:
        """The first record with this ID."""
        case = self.evaluation.case
        for kind, row in self.rows():
            if case.id(kind, row) == record_id:
                return self.record(kind, row)
        raise KeyError(record_id)

    def __repr__(self) -> str:
        return f"<CheckResult {self.verdict} under {self.rules.id}: {self.counts}>"

    def rows(self) -> Iterator[tuple[str, int]]:
        for kind, judgement in self.judgements.items():
            for row in range(len(judgement.verdicts)):
                yield kind, row

    def record(self, kind: str, row: int) -> RecordResult:
        judgement, evaluation = self.judgements[kind], self.evaluation
        figures = {rule.name: or_none(evaluation.result(rule)[row]) for rule in judgement.figures}
        return RecordResult(
            evaluation.case.id(kind, row),
            kind,
            judgement.verdicts[row],
            evaluation.case.locate(kind, row),
            figures,
            judgement.findings(row),
        )

    def assumed(self) -> list[str]:
        """The ids of the assumed rules that some figure or outcome rests on."""
        needed: set[str] = set()
        for judgement in self.judgements.values():
            for rule in (*judgement.checks, *judgement.figures):
                results = self.evaluation.result(rule)
                applied = any(value is not None and type(value) is not Gap for value in results)
                if applied and not rule.is_warning:
                    needed |= {rule.id, *self._called(rule.id)}
        return [r.id for r in self.rules.ordered if r.id in needed and r.basis == "assumed"]

    def _called(self, rule: str) -> set[str]:
        needs = self.rules.checked(self.rules.rules[rule]).needs.rules
        return {name for name in needs if self.rules.rules[name].role == "function"}

    def summary(self) -> dict[str, Any]:
        judgements = self.judgements.values()
        return {
            "records": sum(self.counts.values()),
            **self.counts,
            "warned": sum(len(judgement.warned) for judgement in judgements),
            "unchecked": sum(len(judgement.unchecked()) for judgement in judgements),
        }

    def heading(self) -> dict[str, Any]:
        """The JSON report without its records."""
        waivers = [waiver.to_dict() | {"state": state} for waiver, state in self.waivers.items()]
        return self.provenance() | {
            "verdict": self.verdict,
            "summary": self.summary(),
            "assumed": self.assumed(),
            "waivers": waivers,
        }

    def record_dict(self, record: RecordResult) -> dict[str, Any]:
        types = self.types[record.kind]
        return {
            "id": record.id,
            "kind": record.kind,
            "verdict": record.verdict,
            "location": record.location.to_dict(),
            "figures": {n: json_value(v, types[n].places) for n, v in record.figures.items()},
            "checks": [finding.to_dict() for finding in record.checks],
        }

    def record_dicts(self) -> Iterator[dict[str, Any]]:
        return map(self.record_dict, self.records)

    def to_dict(self) -> dict[str, Any]:
        return self.heading() | {"records": list(self.record_dicts())}

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """A row for each record. Figures are floats, or fractions with `exact`."""
        rows = (
            {"id": r.id, "kind": r.kind, "verdict": r.verdict, "location": str(r.location)}
            | dict(r.figures)
            | {"findings": "; ".join(f"{c.rule}: {c.message}" for c in r.checks if c.location)}
            for r in self.records
        )
        return frame_of(rows, exact=exact)


def frame_of(rows: Iterable[Mapping[str, Any]], *, exact: bool = False) -> "pandas.DataFrame":
    import pandas

    def plain(value: Any) -> Any:
        return float(value) if isinstance(value, Fraction) and not exact else value

    return pandas.DataFrame([{name: plain(value) for name, value in row.items()} for row in rows])


class _Records(Sequence[RecordResult]):
    """Built on demand: a large result stays in columns."""

    def __init__(self, result: CheckResult) -> None:
        self._result = result

    def __len__(self) -> int:
        return sum(self._result.counts.values())

    def __iter__(self) -> Iterator[RecordResult]:
        return (self._result.record(kind, row) for kind, row in self._result.rows())

    @overload
    def __getitem__(self, index: int) -> RecordResult: ...

    @overload
    def __getitem__(self, index: slice) -> list[RecordResult]: ...

    def __getitem__(self, index: int | slice) -> RecordResult | list[RecordResult]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        row = range(len(self))[index]
        for kind, judgement in self._result.judgements.items():
            if row < len(judgement.verdicts):
                return self._result.record(kind, row)
            row -= len(judgement.verdicts)
        raise IndexError(index)
