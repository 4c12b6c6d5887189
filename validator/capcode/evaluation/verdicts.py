"""Turns the outcomes of rules into each record's findings and verdict."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

from capcode.columns.bulk import rows_where
from capcode.errors import Location, quoted
from capcode.evaluation.acceptances import Lapse
from capcode.evaluation.evaluator import UNMET, Evaluation, Outcome
from capcode.evaluation.links import LINKED, link_remarks
from capcode.inputs.records.from_sheets import UNREAD
from capcode.inputs.records.keys import ALIKE, PLACEHOLDER, SIMILAR
from capcode.inputs.records.scans import MAYBE_TOTAL, MERGED, STALE, STRUCK
from capcode.inputs.records.store import Remark
from capcode.inputs.settings.decisions import Decision, Waiver
from capcode.language.values import Gap, display
from capcode.rulebook.rules import Rule

Verdict = Literal["pass", "fail", "incomplete"]

# The engine's own findings, which concern the declared fields rather than a clause.
READABLE, REQUIRED = "readable-input", "required-input"
OWN_RECORD, OPERATORS_VALUE, REJECTED = "own-record", "operators-value", "rejected"
INPUT_TITLES = {
    READABLE: "Values can be read",
    REQUIRED: "Required fields are filled in",
    UNREAD: "Everything that may be input is read",
    LINKED: "Linked records are there, and pass",
    STRUCK: "No value is struck through",
    STALE: "Formulas have been calculated",
    MAYBE_TOTAL: "The row is a record, and not a total",
    ALIKE: "Keys are the same or clearly different",
    SIMILAR: "Keys differ by more than punctuation",
    PLACEHOLDER: "A group has a real ID",
    MERGED: "No amount is merged over several records",
    OWN_RECORD: "The record is its sender's",
    OPERATORS_VALUE: "It agrees with what the operator holds",
    REJECTED: "The operator has not rejected it",
}
INPUT_CITATION = "Submission format"
OPERATORS_RECORDS = "Operator's records"
_CITATIONS = {
    OWN_RECORD: OPERATORS_RECORDS,
    OPERATORS_VALUE: OPERATORS_RECORDS,
    REJECTED: "Operator's decision",
}


@dataclass(frozen=True, slots=True)
class Finding:
    """What one rule found on one record."""

    rule: str
    outcome: Outcome
    citation: str
    basis: str
    message: str
    location: Location | None = None
    """The value at issue. Only a finding that needs attention has one."""
    follows: bool = False
    """Whether it only follows from an earlier finding on the same record."""
    decision: Decision | None = None
    """The message ends with it, so that it shows wherever the finding does."""
    guarded: str = ""
    """The message for a reader who may not see the operator's data, if the engine's quotes them."""
    acceptance: Waiver | None = None
    """The acceptance that would answer it, for the values as they now are."""

    @property
    def waiver(self) -> Waiver | None:
        return self.decision if isinstance(self.decision, Waiver) else None

    @property
    def gravity(self) -> int:
        """Its place in a list that starts with the failures."""
        return UNMET.index(self.outcome) if self.outcome in UNMET else len(UNMET)

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "rule": self.rule,
            "outcome": self.outcome,
            "citation": self.citation,
            "basis": self.basis,
            "message": self.message,
        }
        if self.location:
            entry["location"] = self.location.to_dict()
        if self.decision:
            entry["waiver" if self.waiver else "decision"] = self.decision.to_dict()
        if offer := self.acceptance:
            entry["acceptance"] = {k: offer.to_dict()[k] for k in ("rule", "record", "values")}
        return entry


class JudgedKind:
    """The verdicts on all the records of one kind. Messages are written only when asked for."""

    def __init__(
        self,
        evaluation: Evaluation,
        kind: str,
        judged_kinds: dict[str, "JudgedKind"] | None = None,
    ) -> None:
        """`judged_kinds` is a cache, to which this adds itself and the kinds that it depends on."""
        self.evaluation = evaluation
        self.kind = kind
        self.checks = evaluation.rules.checks(kind)
        self.figures = evaluation.rules.figures(kind)
        rows = evaluation.acceptances.rows(kind)
        found = (((c.id, row), evaluation.decision(c, row)) for row in rows for c in self.checks)
        self.decided = {place: made for place, made in found if made}
        self.outcomes = [evaluation.outcomes(check) for check in self.checks]
        self._distinct_outcomes = [_distinct(outcomes) for outcomes in self.outcomes]
        self.types = {rule.name: evaluation.rules.checked(rule).body.type for rule in self.figures}
        self._records = evaluation.case.records.get(kind)
        self._excused = {at for at, made in self.decided.items() if made.decision == "accept"}
        self._quiet = [
            {
                "pass": Finding(c.id, "pass", c.citation, c.basis, c.title),
                "not_applicable": Finding(c.id, "not_applicable", c.citation, c.basis, c.title),
            }
            for c in self.checks
        ]
        self.verdicts: list[Verdict] = ["pass"] * evaluation.case.size(kind)
        self.warned: set[int] = set()
        self.queried: set[int] = set()
        self._incomplete_figures: list[tuple[Rule, Sequence[Any]]] = []
        others = {} if judged_kinds is None else judged_kinds

        def verdicts_of(other: str) -> list[Verdict]:
            return (others.get(other) or JudgedKind(evaluation, other, others)).verdicts

        self._remarks = dict(self._records.remarks) if self._records else {}
        for row, remark in link_remarks(evaluation.case, kind, verdicts_of):
            self._remarks[row] = [*self._remarks.get(row, ()), remark]
        for (of_kind, row), remarks in evaluation.case.remarks.items():
            if of_kind == kind:
                self._remarks[row] = [*self._remarks.get(row, ()), *remarks]
        self._accepted_remarks = self._decide_remarks()
        self._decide()
        others[kind] = self

    def id(self, row: int) -> str:
        return self.evaluation.case.id(self.kind, row)

    def locate(self, row: int) -> Location:
        return self.evaluation.case.locate(self.kind, row)

    def troubled(self) -> list[int]:
        """The rows with a finding that needs attention."""
        unsound = (row for row, verdict in enumerate(self.verdicts) if verdict != "pass")
        met = {c.id: found for c, found in zip(self.checks, self.outcomes, strict=True)}
        excused = (row for rule, row in self._excused if met[rule][row] != "pass")
        return sorted({*unsound, *self.warned, *excused, *self._accepted_remarks})

    def unchecked(self) -> list[int]:
        """The rows that pass only because no rule applies to them."""
        return [row for row in self.idle(range(len(self.verdicts))) if self.verdicts[row] == "pass"]

    def idle(self, rows: Sequence[int]) -> Sequence[int]:
        """Pick out the rows to which no rule applies."""
        if any("not_applicable" not in seen for seen in self._distinct_outcomes):
            return []
        for outcomes in self.outcomes:
            rows = [row for row in rows if outcomes[row] == "not_applicable"]
        if not self.checks:
            for figure in self.figures:
                values = self.evaluation.result(figure)
                rows = [row for row in rows if type(values[row]) is Gap]
        return rows

    def findings(self, row: int, checks: Iterable[int] | None = None) -> list[Finding]:
        """List a record's findings for every check, or for the checks at these positions."""
        reasons: set[str] = set()
        found = list(self._input_findings(row, reasons))
        for at in range(len(self.checks)) if checks is None else checks:
            check, outcomes, quiet = self.checks[at], self.outcomes[at], self._quiet[at]
            usual = None if (check.id, row) in self.decided else quiet.get(outcomes[row])
            found.append(usual or self._finding(check, row, outcomes[row], reasons))
        if self.verdicts[row] != "pass":
            for figure, values in self._incomplete_figures:
                value = values[row]
                if type(value) is Gap and not value.absent and value.reason not in reasons:
                    found.append(self._finding(figure, row, "missing_input", reasons))
        return found

    def finding(self, check: Rule, row: int) -> Finding:
        """Build the finding of a check that is not met."""
        return self._finding(check, row, self.evaluation.outcomes(check)[row], set())

    def problems(self, row: int) -> list[Finding]:
        return [finding for finding in self.findings(row, self._unmet) if finding.location]

    def problems_to_show(self, row: int) -> list[Finding]:
        """Leave out what repeats an earlier finding, but keep a warning if the record has any."""
        problems = self.problems(row)
        shown = [finding for finding in problems if not finding.follows]
        if not any(finding.outcome == "warn" for finding in shown):
            shown += [finding for finding in problems if finding.outcome == "warn"][:1]
        return shown

    def lapses(self) -> Iterator[Lapse]:
        """Yield the acceptances that are still needed, and no longer hold."""
        acceptances = self.evaluation.acceptances
        for row in acceptances.rows(self.kind):
            unmet = [finding.rule for finding in self.problems(row) if not finding.decision]
            for rule in (*unmet, *(check.id for check in self.checks if check.is_judgement)):
                yield from acceptances.lapses(self.kind, row, rule)

    def _decide_remarks(self) -> set[int]:
        """Note the decisions on the engine's own findings, and return the rows that they excuse."""
        acceptances, excused = self.evaluation.acceptances, set()
        for row in acceptances.rows(self.kind):
            for remark in self._remarks.get(row, ()):
                rule = "" if remark.rule == REJECTED else remark.rule
                made = acceptances.on(self.kind, row, rule)
                if made and (remark.acceptable or remark.rule == REJECTED):
                    self.decided[remark.rule, row] = made
                    if made.decision == "accept":
                        excused.add(row)
        return excused

    def _is_accepted(self, remark: Remark, row: int) -> bool:
        made = self.decided.get((remark.rule, row))
        return remark.acceptable and made is not None and made.decision == "accept"

    def _decide(self) -> None:
        evaluation, verdicts = self.evaluation, self.verdicts
        required = [evaluation.values(self.kind, name) for name in self._required()]
        for values in required:
            for row in rows_where(values, _is_gap):
                verdicts[row] = "incomplete"
        for figure in self.figures:
            values = evaluation.result(figure)
            if figure.bears_on_verdict and (rows := rows_where(values, _is_unknown)):
                self._incomplete_figures.append((figure, values))
                for row in rows:
                    verdicts[row] = "incomplete"
        distinct_outcomes = self._distinct_outcomes
        marked = list(zip(self.checks, self.outcomes, distinct_outcomes, strict=True))
        self._unmet = [
            at for at, seen in enumerate(distinct_outcomes) if seen - {"pass", "not_applicable"}
        ]
        for _, outcomes, seen in marked:
            if "missing_input" in seen:
                for row in _rows_with(outcomes, "missing_input"):
                    verdicts[row] = "incomplete"
        for check, outcomes, seen in marked:
            waived = {row for rule, row in self._excused if rule == check.id}
            if "fail" in seen:
                for row in self._rows_failing(check, outcomes):
                    if row not in waived:
                        verdicts[row] = "fail"
            if "query" in seen:
                self.queried.update(set(_rows_with(outcomes, "query")) - waived)
            if "warn" in seen:
                self.warned.update(set(_rows_with(outcomes, "warn")) - waived)
        for row, remarks in self._remarks.items():
            if standing := {r.outcome for r in remarks if not self._is_accepted(r, row)}:
                failed = verdicts[row] == "fail" or "fail" in standing
                verdicts[row] = "fail" if failed else "incomplete"
                if "query" in standing:
                    self.queried.add(row)
        for row in self.queried:
            if verdicts[row] == "pass":
                verdicts[row] = "incomplete"
        if self._records:
            for row in self._records.faults:
                verdicts[row] = "fail"

    def _rows_failing(self, check: Rule, outcomes: list[Outcome]) -> list[int]:
        unmet = rows_where(self.evaluation.result(check), lambda met: met is False)
        return [row for row in unmet if outcomes[row] == "fail"]

    def _required(self) -> list[str]:
        """List the required fields of this side alone, since a compared record has both
        sides' fields.
        """
        read, own = self._records.fields if self._records else {}, self.evaluation.rules.fields
        return [name for name, field in own(self.kind).items() if field.required and name in read]

    def _input_findings(self, row: int, reasons: set[str]) -> Iterator[Finding]:
        if self.verdicts[row] == "pass" and row not in self._accepted_remarks:
            return
        case, records = self.evaluation.case, self._records
        blanks = [records.columns[name][row] for name in self._required()] if records else []
        for gap in (*(records.faults.get(row, ()) if records else ()), *blanks):
            if type(gap) is Gap and gap.reason not in reasons:
                reasons.add(gap.reason)
                rule = REQUIRED if gap.absent else READABLE
                outcome: Outcome = "missing_input" if gap.absent else "fail"
                reason = self._as_headed(gap.reason, gap, row)
                message = _sentence(f"{reason}; fill it in" if gap.absent else reason)
                location = case.locate(self.kind, row, gap.field)
                yield Finding(rule, outcome, INPUT_CITATION, "derived", message, location)
        for remark in self._remarks.get(row, ()):
            reasons.add(remark.message)
            yield self._remark_finding(remark, row)

    def _remark_finding(self, remark: Remark, row: int) -> Finding:
        made = self.decided.get((remark.rule, row))
        ending = f" {made}" if made else ""
        outcome: Outcome = "warn" if self._is_accepted(remark, row) else remark.outcome
        return Finding(
            remark.rule,
            outcome,
            _CITATIONS.get(remark.rule, INPUT_CITATION),
            "derived",
            remark.message + ending,
            self.evaluation.case.locate(self.kind, row, remark.field),
            decision=made,
            guarded=remark.guarded and remark.guarded + ending,
            acceptance=self._offer(remark.rule, row, outcome) if remark.acceptable else None,
        )

    def _offer(self, rule: str, row: int, outcome: Outcome) -> Waiver | None:
        """Offer an acceptance for a query, or in place of one that has lapsed or is open-ended."""
        acceptances, made = self.evaluation.acceptances, self.decided.get((rule, row))
        if made:
            is_wanted = isinstance(made, Waiver) and not made.values and made.record == self.id(row)
        else:
            has_lapsed = outcome == "fail" and bool(acceptances.lapses(self.kind, row, rule))
            is_wanted = outcome == "query" or has_lapsed
        if not is_wanted:
            return None
        values = acceptances.values_behind(self.kind, row, self.evaluation.rules.rules.get(rule))
        if made:
            return Waiver(rule, made.record, made.reason, made.expires, values)
        return Waiver(rule, self.id(row), "Checked, and right as it stands", None, values)

    def _finding(self, rule: Rule, row: int, outcome: Outcome, reasons: set[str]) -> Finding:
        value = self.evaluation.result(rule)[row]
        follows = False
        if type(value) is Gap:
            follows = value.reason in reasons
            reasons.add(value.reason)
            field, message = self._explain_gap(rule, value, row)
        else:
            field, message = self._subject(rule), self.evaluation.message(rule, row)
        made = self.decided.get((rule.id, row))
        location = self.evaluation.case.locate(self.kind, row, field)
        if outcome == "pass":
            return Finding(rule.id, outcome, rule.citation, rule.basis, message, decision=made)
        outcome = "warn" if (rule.id, row) in self._excused else outcome
        offer = self._offer(rule.id, row, outcome)
        said = (rule.citation, rule.basis, message, location)
        return Finding(rule.id, outcome, *said, follows, made, acceptance=offer)

    def _explain_gap(self, rule: Rule, gap: Gap, row: int) -> tuple[str | None, str]:
        own = self._records.columns.get(gap.field or "") if self._records else None
        here = own is not None and type(own[row]) is Gap
        reason = f"{gap.field} cannot be read" if gap.cause == "unreadable" else gap.reason
        reason = self._as_headed(reason, gap, row) if here else reason
        if gap.field and not here:
            reason += " on a related record"
        if here and gap.cause == "missing":
            reason += f". Fill it in{self._suggestion(gap.field or '', row)}"
        what = "checked" if rule.role == "check" else f"worked out ({rule.label})"
        return gap.field if here else None, _sentence(f"Cannot be {what}: {reason}")

    def _as_headed(self, reason: str, gap: Gap, row: int) -> str:
        """Reword a reason so that it calls the field what the user's file calls it."""
        header = self._records.header(row, gap.field) if self._records and gap.field else None
        if not header or header == gap.field:
            return reason
        return reason.replace(gap.field or "", quoted(header), 1)

    def _suggestion(self, name: str, row: int) -> str:
        rules = self.evaluation.rules
        declared = rules.fields(self.kind).get(name)
        if not (
            declared and declared.suggest and (type_ := rules.column(self.kind, declared.suggest))
        ):
            return ""
        value = self.evaluation.values(self.kind, declared.suggest)[row]
        amount = f"{display(value, type_.places)} {declared.unit}".rstrip()
        if declared.suggest_least:
            least = self.evaluation.values(self.kind, declared.suggest_least)[row]
            if type(least) is not Gap and least != value:
                amount = f"from {display(least, type_.places)} to {amount}"
        return "" if type(value) is Gap else f": {amount} would be accepted"

    def _subject(self, check: Rule) -> str | None:
        """The field that a check points at: the one it names, or the first that it reads."""
        if check.entry.field:
            return check.entry.field
        fields = self.evaluation.rules.fields(self.kind)
        body = self.evaluation.rules.checked(check).body
        read = (t.detail.name for t in body.walk() if t.op == "column" and not t.detail.via)
        return next((name for name in read if name in fields), None)


def _is_gap(value: object) -> bool:
    return type(value) is Gap


def _is_unknown(value: object) -> bool:
    """Whether a figure applies and has no value."""
    return type(value) is Gap and not value.absent


def _distinct(outcomes: list[Outcome]) -> set[Outcome]:
    """Most checks have one outcome throughout, and counting finds that sooner than a set does."""
    is_one = outcomes and outcomes.count(outcomes[0]) == len(outcomes)
    return {outcomes[0]} if is_one else set(outcomes)


def _rows_with(outcomes: list[Outcome], wanted: Outcome) -> list[int]:
    rows = [-1]
    with suppress(ValueError):
        while True:
            rows.append(outcomes.index(wanted, rows[-1] + 1))
    return rows[1:]


def _sentence(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."


def judge(evaluation: Evaluation) -> dict[str, JudgedKind]:
    """The verdicts on each kind of record that is reported."""
    made: dict[str, JudgedKind] = {}
    return {
        kind: made.get(kind) or JudgedKind(evaluation, kind, made)
        for kind in evaluation.case.reported()
    }


def unchecked_files(by_kind: Mapping[str, JudgedKind]) -> list[str]:
    """The files in which no rule applied to any record. Files checked together count as one."""
    kinds = list(by_kind.values())
    case = kinds[0].evaluation.case
    if case.method:
        return []
    checked: set[int] = set()
    # Rules that have no checks at all are there for their figures.
    for judged in [judged for judged in kinds if judged.checks] or kinds:
        rows = range(len(judged.verdicts))
        idle = set(judged.idle(rows))
        if case.scopes:
            checked.update(case.scope(judged.kind, row) for row in rows if row not in idle)
        elif len(idle) < len(rows):
            return []
    return case.files(without=checked)
