"""The result of a check: the one model from which every report is written."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import starmap
from typing import TYPE_CHECKING, Any, overload

from capcode.errors import Location, Notice, nearest
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.notes import notes_of
from capcode.evaluation.result import Run, frame_of, notebook_html
from capcode.evaluation.tables import TableInfo
from capcode.evaluation.verdicts import Finding, Judgement, Verdict
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.waivers import Waiver, WaiverState
from capcode.language.values import Gap, Known, Value, json_value, or_none
from capcode.rulebook.fields import blank
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

if TYPE_CHECKING:
    import pandas

_OWN_COLUMNS = ("id", "kind", "verdict", "location", "file", "line", "findings")
_NOTHING_CHECKED = "it was read, but no check applied to any of its records"
_CHECK_SOMETHING = "See that it has the columns that the rules need."


@dataclass(frozen=True, slots=True)
class RecordResult:
    id: str
    kind: str
    verdict: Verdict
    location: Location
    figures: Mapping[str, Known | None]
    """None where a figure does not apply or cannot be computed."""
    checks: Sequence[Finding]


class CheckResult(Run):
    def __init__(
        self,
        evaluation: Evaluation,
        waivers: Sequence[Waiver] = (),
        as_of: date | None = None,
        others: Sequence[Evaluation] = (),
    ) -> None:
        """`others` are for files that are under other rules or tables than the first."""
        super().__init__(evaluation)
        self.evaluations = [evaluation, *others]
        self.day = as_of or (date.today() if waivers else None)
        """The day by which waivers expire."""
        today = self.day or date.min
        self.sections: list[Judgement] = []
        for part in self.evaluations:
            made: dict[str, Judgement] = {}
            for kind in part.case.reported():
                self.sections.append(made.get(kind) or Judgement(part, kind, waivers, today, made))
        self.judgements = {j.kind: j for j in self.sections if j.evaluation is evaluation}
        self.waivers: dict[Waiver, WaiverState] = {
            waiver: "expired" if waiver.expires < today else "unused" for waiver in waivers
        }
        for judgement in self.sections:
            self.waivers |= judgement.waiver_states
        known = {name for rules in self.rule_sets for name in rules.rules}
        for waiver in (waiver for waiver in waivers if waiver.rule not in known):
            match = nearest(waiver.rule, sorted(known))
            hint = f"; did you mean {match}?" if match else ""
            evaluation.case.log.note(f"a waiver names the unknown rule {waiver.rule}{hint}")

    @property
    def rule_sets(self) -> list[RuleSet]:
        return list({part.rules.sha256: part.rules for part in self.evaluations}.values())

    @property
    def tables(self) -> Sequence[TableInfo]:
        return list(dict.fromkeys(t for part in self.evaluations for t in part.tables.used()))

    @cached_property
    def unread(self) -> Sequence[Unread]:
        """With the files that were read, and in which nothing was checked."""
        idle = [
            Unread("file", Location(file), _NOTHING_CHECKED, blocks=True, remedy=_CHECK_SOMETHING)
            for part in self.evaluations
            for file in _unchecked_files([j for j in self.sections if j.evaluation is part])
        ]
        return [*super().unread, *idle]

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
        for judgement in self.sections:
            tally.update(judgement.verdicts)
        return dict(tally)

    @property
    def verdict(self) -> Verdict:
        if self.counts["fail"]:
            return "fail"
        unsure = self.counts["incomplete"] or any(entry.blocks for entry in self.unread)
        return "incomplete" if unsure else "pass"

    @property
    def verdicts(self) -> list[Verdict]:
        """Each record's, in the order of `records`, without the cost of building them."""
        return [verdict for judgement in self.sections for verdict in judgement.verdicts]

    @property
    def warned(self) -> bool:
        """Whether there is a warning that is not waived, on a record or on the inputs."""
        on_records = any(judgement.warned for judgement in self.sections)
        return on_records or any(notice.level == "warning" for notice in self.notices)

    @property
    def records(self) -> Sequence[RecordResult]:
        """In file order, with groups after them."""
        return _Records(self)

    def __getitem__(self, record_id: str) -> RecordResult:
        """The first record with this ID."""
        for judgement, row in self.places():
            if judgement.id(row) == record_id:
                return record_of(judgement, row)
        raise KeyError(record_id)

    def __repr__(self) -> str:
        return f"<CheckResult {self.verdict} under {self.rules.id}: {self.counts}>"

    def _repr_html_(self) -> str:
        return notebook_html(self)

    def places(self) -> Iterator[tuple[Judgement, int]]:
        for judgement in self.sections:
            for row in range(len(judgement.verdicts)):
                yield judgement, row

    def assumed_rules(self) -> list[Rule]:
        """Those that some figure or outcome rests on."""
        found: dict[str, Rule] = {}
        for part in self.evaluations:
            needed: set[str] = set()
            for judgement in (j for j in self.sections if j.evaluation is part):
                for rule in (*judgement.checks, *judgement.figures):
                    applied = any(v is not None and type(v) is not Gap for v in part.result(rule))
                    if applied and not rule.is_warning:
                        needed |= {rule.id, *_called(part.rules, rule)}
            found |= {
                r.id: r for r in part.rules.ordered if r.id in needed and r.basis == "assumed"
            }
        return list(found.values())

    def assumed(self) -> list[str]:
        return [rule.id for rule in self.assumed_rules()]

    def summary(self) -> dict[str, Any]:
        judgements = self.sections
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
            "as_of": self.day and self.day.isoformat(),
            "rule_sets": [
                part.rules.to_dict() | {"files": part.case.files()} for part in self.evaluations
            ],
        }

    def record_dict(self, judgement: Judgement, row: int) -> dict[str, Any]:
        record, types = record_of(judgement, row), judgement.types
        return {
            "id": record.id,
            "kind": record.kind,
            "verdict": record.verdict,
            "location": record.location.to_dict(),
            "figures": {n: json_value(v, types[n].places) for n, v in record.figures.items()},
            "checks": [finding.to_dict() for finding in record.checks],
        }

    def record_dicts(self) -> Iterator[dict[str, Any]]:
        return starmap(self.record_dict, self.places())

    def to_dict(self) -> dict[str, Any]:
        return self.heading() | {"records": list(self.record_dicts())}

    def input_columns(self) -> dict[str, str]:
        """The fields that some record gives, each with a header that no other column has."""
        taken = {*_OWN_COLUMNS, *(name for judgement in self.sections for name in judgement.types)}
        return {
            name: f"input_{name}" if name in taken else name
            for j in self.sections
            for name in j.evaluation.rules.fields(j.kind)
            if any(type(v) is not Gap or not v.absent for v in j.evaluation.values(j.kind, name))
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
            for (j, row), r in zip(self.places(), self.records, strict=True)
        )
        return frame_of(rows, exact=exact)


def input_values(judgement: Judgement, name: str, rows: Sequence[int]) -> list[Value]:
    """Blank for a kind of record that has no such field."""
    if name not in judgement.evaluation.rules.fields(judgement.kind):
        return [blank(name)] * len(rows)
    values = judgement.evaluation.values(judgement.kind, name)
    return [values[row] for row in rows]


def record_of(judgement: Judgement, row: int) -> RecordResult:
    evaluation = judgement.evaluation
    return RecordResult(
        judgement.id(row),
        judgement.kind,
        judgement.verdicts[row],
        judgement.locate(row),
        {rule.name: or_none(evaluation.result(rule)[row]) for rule in judgement.figures},
        judgement.findings(row),
    )


def _called(rules: RuleSet, rule: Rule) -> set[str]:
    needs = rules.checked(rule).needs.rules
    return {name for name in needs if rules.rules[name].role == "function"}


def _unchecked_files(sections: Sequence[Judgement]) -> list[str]:
    """Files checked together count as one. Rules that have no checks are for their figures."""
    case = sections[0].evaluation.case
    sections = [judgement for judgement in sections if judgement.checks] or sections
    checked: set[int] = set()
    for judgement in sections if case.method is None else ():
        rows = range(len(judgement.verdicts))
        idle = set(judgement.idle(list(rows)))
        checked.update(case.scope(judgement.kind, row) for row in rows if row not in idle)
    return [] if case.method else case.files(without=checked)


class _Records(Sequence[RecordResult]):
    """Built on demand: a large result stays in columns."""

    def __init__(self, result: CheckResult) -> None:
        self._result = result

    def __len__(self) -> int:
        return sum(self._result.counts.values())

    def __iter__(self) -> Iterator[RecordResult]:
        return starmap(record_of, self._result.places())

    @overload
    def __getitem__(self, index: int) -> RecordResult: ...

    @overload
    def __getitem__(self, index: slice) -> list[RecordResult]: ...

    def __getitem__(self, index: int | slice) -> RecordResult | list[RecordResult]:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        row = range(len(self))[index]
        for judgement in self._result.sections:
            if row < len(judgement.verdicts):
                return record_of(judgement, row)
            row -= len(judgement.verdicts)
        raise IndexError(index)
