"""The short calculation: the steps that were asked for, and those that really fed them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from capcode.explanation.substitution import Part, Remark, clause, equation, substitute
from capcode.explanation.trace import Step, with_unit
from capcode.language.values import Gap


@dataclass
class Entry:
    title: str
    clause: str
    outcome: str | None = None
    lines: list[Remark] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        lines = [{"text": line.text, "source": line.source} for line in self.lines]
        return vars(self) | {"lines": lines}


def calculation(steps: Sequence[Step], record: str) -> list[Entry]:
    sheet = _Sheet(steps, record)
    leading = [step for step in steps if step.leads]
    passed = [step for step in leading if step.outcome == "pass" and len(leading) > 1]
    for step in leading:
        if step.outcome != "pass" or not passed:
            sheet.add(step)
    return sheet.entries + [Entry(step.rule.title, clause(step.rule), "pass") for step in passed]


class _Sheet:
    def __init__(self, steps: Sequence[Step], record: str) -> None:
        self.steps = {(step.rule.id, step.row): step for step in steps}
        self.record = record
        self.entries: list[Entry] = []
        self.done: dict[tuple[str, int], str] = {}
        """The label that each step is shown under."""
        self.said: set[Remark] = set()

    def add(self, step: Step) -> None:
        if (step.rule.id, step.row) in self.done:
            return
        self.done[step.rule.id, step.row] = step.rule.label
        part, worked = substitute(step), step
        # A figure that only hands on another takes over its working.
        while (source := self._handed_on(step, part)) is not None:
            self.done[source.rule.id, source.row] = step.rule.label
            part, worked = substitute(source), source
        for used, row in part.uses:
            if (used.id, row) in self.steps:
                self.add(self.steps[used.id, row])
        lines: list[Remark] = []
        for remark in part.remarks:
            # A formula in words is always followed by its numbers.
            if remark not in self.said or (lines and lines[-1].style == "quiet"):
                lines.append(remark)
        self.said.update(lines)
        if type(step.value) is Gap:
            lines.append(Remark(f"Cannot be worked out: {step.value.reason}"))
        elif not part.is_value:
            if part.words != part.text:
                lines.append(Remark(part.words, style="quiet"))
            result = with_unit(step.value, step.type)
            lines.append(
                Remark(equation(part, result), clause(worked.rule, worked.citation), "code")
            )
        elif not lines and not part.fixed:
            shown = (self.done.get((used.id, row), used.label) for used, row in part.uses)
            lines.append(Remark(f"As {next(shown, part.words)}, above", style="quiet"))
        if step.outcome and step.value is None:
            lines = [Remark(d.text) for d in step.details if d.topic == "condition"]
        own = step.record in (self.record, step.rule.kind)
        owner = "" if own else f"{step.rule.kind.replace('_', ' ')} {step.record}: "
        title = step.rule.title if step.outcome else f"{step.rule.label} = {step.result}"
        cited = clause(step.rule, step.citation)
        self.entries.append(Entry(owner + title, cited, step.outcome, lines))

    def _handed_on(self, step: Step, part: Part) -> Step | None:
        same = part.is_value or type(step.value) is Gap
        if step.outcome or not same or part.remarks or len(part.uses) != 1:
            return None
        key = part.uses[0][0].id, part.uses[0][1]
        source = self.steps.get(key)
        if source is None or source.leads or key in self.done or source.record != step.record:
            return None
        return source
