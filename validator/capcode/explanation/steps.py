"""A worked calculation for one record."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from capcode.errors import CapcodeError, some, suggest
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.grants import Grants
from capcode.evaluation.members import unmet_groups
from capcode.evaluation.result import EvaluatedResult, frame_of
from capcode.evaluation.verdicts import JudgedKind
from capcode.explanation.calculation import calculation
from capcode.explanation.headroom import Headroom, find_headroom
from capcode.explanation.trace import Step, trace
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import Gap
from capcode.rulebook.rules import Rule

if TYPE_CHECKING:
    import pandas


class Explanation(EvaluatedResult):
    def __init__(
        self,
        judged: JudgedKind,
        row: int,
        account: ClosedAccount,
        target: str | None = None,
        *,
        headroom: str | None = None,
        trace: bool = False,
        grants: Grants | None = None,
    ) -> None:
        evaluation = judged.evaluation
        self.grants = grants
        self.determined = grants.by_place.get((judged.kind, row)) if grants else None
        """What a round grants the record, if its stage determines it."""
        if grants and target and target in grants.stage.types:
            is_group = judged.kind != grants.stage.kind
            target = None if is_group else grants.stage.entry.grants[target]
        super().__init__(evaluation, account)
        self.id, self.kind, self.target, self.trace = judged.id(row), judged.kind, target, trace
        self.location = evaluation.case.locate(self.kind, row)
        self.verdict = judged.verdicts[row]
        self.findings = judged.problems(row)
        case = evaluation.case
        kinds = (kind for kind in case.reported() if case.kinds[kind].group == self.kind)
        groups = (JudgedKind(evaluation, kind) for kind in kinds)
        self.unmet_groups = unmet_groups(judged, groups).get(row, [])
        wanted = reading_order(judged)
        if target is not None:
            names = [name for rule in wanted for name in dict.fromkeys((rule.name, rule.id))]
            wanted = [rule for rule in wanted if target in (rule.id, rule.name)][:1]
            if not wanted:
                cause = f"a {self.kind} has no figure or rule {target}"
                raise CapcodeError(cause, suggest(target, names))
        shown = [rule for rule in wanted if target or applies(evaluation, rule, row)]
        self.steps = worked(evaluation, shown, row)
        self.not_applicable = [rule.id for rule in wanted if rule not in shown]
        self.headroom: Sequence[Headroom] = ()
        if headroom is not None:
            named = [rule for rule in wanted if rule.role == "check"]
            self.headroom = find_headroom(evaluation, row, headroom, named or judged.checks)

    def sole_verdict(self) -> str | None:
        return self.verdict

    def to_dict(self) -> dict[str, Any]:
        of_round = {}
        if self.grants:
            found = self.determined.grants if self.determined else {}
            withheld = {name: grant.why for name, grant in found.items() if grant.why}
            of_round = self.grants.record_dict(self.determined) | {"withheld": withheld}
        return self.provenance() | {
            **of_round,
            "id": self.id,
            "kind": self.kind,
            "location": self.location.to_dict(),
            "verdict": self.verdict,
            "findings": [finding.to_dict() for finding in self.findings],
            "steps": [step.to_dict() for step in self.steps],
            "worked": [entry.to_dict() for entry in calculation(self.steps, self.id)],
            "not_applicable": self.not_applicable,
            "headroom": [headroom.to_dict() for headroom in self.headroom],
        }

    def to_frame(self) -> "pandas.DataFrame":
        """A row for each step."""
        keys = ("record", "name", "value", "unit", "formula", "working", "citation", "basis")
        return frame_of({key: step.to_dict()[key] for key in keys} for step in self.steps)


def reading_order(judged: JudgedKind) -> list[Rule]:
    """The pack's main figures first, each bringing in those that it needs; the checks last."""
    main = judged.evaluation.rules.declared[judged.kind].headline
    return [*sorted(judged.figures, key=lambda rule: rule.name not in main), *judged.checks]


def applies(evaluation: Evaluation, rule: Rule, row: int) -> bool:
    value = evaluation.result(rule)[row]
    return value is not None and not (type(value) is Gap and value.absent)


def worked(evaluation: Evaluation, rules: Sequence[Rule], row: int) -> list[Step]:
    """The steps of these rules, each after the figures that it really read."""
    steps: dict[tuple[str, int], Step] = {}

    def visit(rule: Rule, row: int) -> None:
        if (rule.id, row) not in steps:
            step = trace(evaluation, rule, row)
            for used, its_row in step.uses:
                if applies(evaluation, used, its_row):
                    visit(used, its_row)
            steps[rule.id, row] = step

    for rule in rules:
        visit(rule, row)
    main = [r for r in rules if r.name in evaluation.rules.declared[r.kind].headline]
    for rule in rules:
        steps[rule.id, row].leads = not main or rule in main or rule.role == "check"
    return list(steps.values())


def find_record(
    evaluation: Evaluation, record: str, target: str | None, line: int | None
) -> tuple[JudgedKind, int]:
    """Find a record.

    Where its ID repeats, take the first that does not pass, since that is the one in question.
    """
    case = evaluation.case
    ids = [(case.id(k, row), k, row) for k in case.reported() for row in range(case.size(k))]
    found = [(kind, row) for name, kind, row in ids if name == record]
    if not found:
        names = [name for name, _, _ in ids]
        parts = [name for name in names if name.startswith(f"{record}/")]
        remedy = f"Name one of {some(parts)}." if parts else suggest(record, names[:50_000])
        raise CapcodeError(f"there is no record {record}", remedy)
    lines = [case.locate(kind, row).line for kind, row in found]
    if line is not None:
        found = [place for place, at in zip(found, lines, strict=True) if at == line]
        if not found:
            raise CapcodeError(f"{record} is not on line {line}", f"It is on {some(lines)}.")
    owners = {r.kind for r in evaluation.rules.rules.values() if target in (r.id, r.name)}
    found = [place for place in found if place[0] in owners] or found
    by_kind = {kind: JudgedKind(evaluation, kind) for kind, _ in found}
    kind, row = min(found, key=lambda place: by_kind[place[0]].verdicts[place[1]] == "pass")
    if line is None and len(set(lines)) > 1:
        case.log.note(f"{record} is on lines {some(dict.fromkeys(lines))}; choose with --line")
    return by_kind[kind], row
