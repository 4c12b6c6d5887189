"""The working of one rule for one record, as it would be set out by hand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from capcode.errors import Location, some
from capcode.evaluation.evaluator import Evaluation
from capcode.language.curves import Curve
from capcode.language.functions import FUNCTIONS
from capcode.language.syntax import Branch, Formula
from capcode.language.tree import Term
from capcode.language.types import Type
from capcode.language.values import Gap, display, json_value, or_none
from capcode.rulebook.rules import Rule

# These stay written out in the working; any other call is replaced by its value.
_SHOWN = frozenset({"min", "max", "clamp", "abs", "round", "floor", "ceil"})

Topic = Literal["condition", "input", "parameter", "rounding", "table", "members", "engine", "note"]


@dataclass(frozen=True)
class Detail:
    topic: Topic
    text: str
    source: str = ""
    """The file and line or cell, or the citation, that it comes from."""


@dataclass
class Step:
    rule: Rule
    record: str
    name: str
    formula: str
    working: str
    value: Any
    body: Term = field(repr=False, compare=False)
    evaluation: Evaluation = field(repr=False, compare=False)
    row: int
    seen: dict[Term, list[Any]] = field(repr=False, compare=False)
    """The value of each term that was evaluated."""
    details: list[Detail] = field(default_factory=list)
    calls: list["Step"] = field(default_factory=list)
    uses: list[tuple[Rule, int]] = field(default_factory=list)
    """The figures that it read, each with its row."""
    outcome: str | None = None
    leads: bool = False
    """Whether the short calculation sets out to reach it."""

    @property
    def type(self) -> Type:
        return self.body.type

    @property
    def result(self) -> str:
        return self.outcome or with_unit(self.value, self.type)

    @property
    def citation(self) -> str:
        return citation_of(self.rule, self.seen, self.body)

    def to_dict(self) -> dict[str, Any]:
        value = self.value.label if isinstance(self.value, Curve) else or_none(self.value)
        return {
            "rule": self.rule.id,
            "title": self.rule.title,
            "citation": self.citation,
            "basis": self.rule.basis,
            "location": self.rule.formula.location.to_dict(),
            "record": self.record,
            "name": self.name,
            "label": self.rule.label,
            "formula": self.formula,
            "working": self.working,
            "value": json_value(value, self.type.places),
            "unit": self.type.unit_name,
            "outcome": self.outcome,
            "details": [vars(detail) for detail in self.details],
            "calls": [call.to_dict() for call in self.calls],
        }


def case_taken(rule: Rule, seen: Mapping[Term, list[Any]], body: Term) -> Branch | None:
    """Follow the tests of a rule's cases to the one that was taken, if one was."""
    for case in rule.formula.cases:
        if case.test is None:
            return case
        while body.op == "convert":
            body = body.args[0]
        held = seen.get(body.args[0], [None])[0] if body.op == "if" else None
        if held is not False:
            return case if held is True else None
        body = body.args[2]
    return None


def citation_of(rule: Rule, seen: Mapping[Term, list[Any]], body: Term) -> str:
    case = case_taken(rule, seen, body)
    return (case and case.citation) or rule.citation


def with_unit(value: Any, type_: Type) -> str:
    text = display(value, type_.places)
    return (
        f"{text} {type_.unit_name}".rstrip()
        if type_.base == "number" and text[-1:] in "0123456789…"
        else text
    )


def trace(evaluation: Evaluation, rule: Rule, row: int) -> Step:
    return _Tracer(evaluation, rule, row).step


class _Tracer:
    def __init__(self, evaluation: Evaluation, rule: Rule, row: int) -> None:
        self.evaluation, self.row = evaluation, row
        self.case, self.rules = evaluation.case, evaluation.rules
        self.seen: dict[Term, list[Any]] = {}
        self.uses: list[tuple[Rule, int]] = []
        self.record = self.case.id(rule.kind, row)
        checked = self.rules.checked(rule)
        (value,) = evaluation.run(rule, checked.watched, [row], self._watch)
        self.step = step = self._step(rule, rule.name, checked.body, rule.formula, value)
        if checked.when:
            outer = self._step(rule, "", checked.when, rule.formulas["when"], None)
            applies = self._condition(checked.when, rule.formulas["when"], "Applies when")
            step.details = list(dict.fromkeys([applies, *outer.details, *step.details]))
        if type(value) is Gap and not value.absent:
            step.details.append(Detail("note", f"Cannot be worked out: {value.reason}"))
        if rule.role == "check":
            step.outcome = evaluation.outcomes(rule)[row]
            if value is False:
                step.details.append(Detail("note", evaluation.message(rule, row)))
        step.uses = self.uses

    def _watch(self, term: Term, value: Any) -> Any:
        self.seen.setdefault(term, []).append(value)
        return value

    def _shown(self, term: Term) -> str:
        value = self.seen[term][0]
        if isinstance(value, Curve):
            return f"<{value.label} curve>"
        text = display(value, term.type.places)
        if isinstance(value, tuple):
            return f"[{some(value, 6)}]"
        return f"'{text}'" if isinstance(value, str) else text

    def _step(self, rule: Rule, name: str, body: Term, formula: Formula, value: Any) -> Step:
        working = self._working(body, formula) if self._reached(body) else ""
        run = self.evaluation, self.row, self.seen
        step = Step(rule, self.record, name, formula.text, working, value, body, *run)
        self._visit(body, formula, step)
        step.details = list(dict.fromkeys(step.details))
        return step

    def _reached(self, term: Term) -> bool:
        return term in self.seen or any(map(self._reached, term.args))

    def _working(self, term: Term, formula: Formula) -> str:
        """The formula's own text, with values for names and only the branch that was taken."""
        start, end = term.span
        if term.op == "if" and (test := self._truth(term.args[0])) is not None:
            return self._working(term.args[1 if test else 2], formula)
        if term.op == "convert":
            inner = self._working(term.args[0], formula)
            whole = term.args[0].op in ("operator", "if")
            scaled = f"{f'({inner})' if whole else inner} * {display(term.detail)}"
            return scaled if term.span == (0, len(formula.text)) else f"({scaled})"
        if term.op == "constant" or (term.op == "call" and term.detail == "given"):
            return formula.text[start:end]
        spelt_out = term.op in ("operator", "prefix", "if") or (
            term.op == "call" and term.detail in _SHOWN
        )
        if not spelt_out:
            return self._shown(term) if term in self.seen else formula.text[start:end]
        pieces = []
        for part in sorted(term.args, key=lambda part: part.span):
            pieces += [formula.text[start : part.span[0]], self._working(part, formula)]
            start = part.span[1]
        return "".join([*pieces, formula.text[start:end]])

    def _truth(self, test: Term) -> bool | None:
        value = self.seen.get(test, [None])[0]
        return value if isinstance(value, bool) else None

    def _condition(self, test: Term, formula: Formula, lead: str) -> Detail:
        text, working = formula.text[slice(*test.span)], self._working(test, formula)
        answer = {True: "yes", False: "no", None: "unknown"}[self._truth(test)]
        values = f" ({working})" if working not in (text, "true", "false") else ""
        return Detail("condition", f"{lead} {text}: {answer}{values}")

    def _visit(self, term: Term, formula: Formula, step: Step) -> None:
        if term.op == "aggregate":
            step.details += self._members(term, formula) if term in self.seen else ()
            return
        for part in term.args[:-1] if term.op == "apply" else term.args:
            self._visit(part, formula, step)
            if term.op == "if" and part is term.args[0] and self._reached(part):
                case = formula.case_at(part.span)
                cited = case.citation if case else ""
                step.details.append(replace(self._condition(part, formula, "If"), source=cited))
        if term.op == "apply" and self._reached(term.args[-1]):
            self._call(term, step)
        elif term in self.seen:
            step.details += self._details(term)

    def _call(self, term: Term, step: Step) -> None:
        rule = self.rules.rules[term.detail.rule]
        name = f"{rule.name}({', '.join(map(self._shown, term.args[:-1]))})"
        if all(call.name != name for call in step.calls):
            value = self.seen.get(term, [None])[0]
            step.calls.append(self._step(rule, name, term.args[-1], rule.formula, value))

    def _details(self, term: Term) -> Iterator[Detail]:
        value = with_unit(self.seen[term][0], term.type)
        if term.op == "column":
            kind, name, via = term.detail
            row = self.case.owners(kind, via)[self.row] if via else self.row
            if row < 0:
                if via and self.case.is_reference(via):
                    yield Detail("note", f"No {via}: {self.seen[term][0].reason}")
                return
            if figure := self.rules.figure(via or kind, name):
                self.uses.append((figure, row))
            else:
                source = str(self.case.locate(via or kind, row, name))
                name = f"{via}.{name}" if via and not self.case.kinds[via].group else name
                if value == "blank" and name in self.rules.table_keys():
                    return
                yield Detail("input", f"{name} = {value}", "" if value == "blank" else source)
        elif term.op == "convert" and term.args[0].op != "operator":
            yield Detail(
                "note", f"{with_unit(self.seen[term.args[0]][0], term.args[0].type)} is {value}"
            )
        elif term.op == "parameter":
            parameter = self.rules.parameters[term.detail]
            choice = "".join(f"[{self._shown(part)}]" for part in term.args)
            set_by = f", set by {parameter.origin}" if parameter.origin else ""
            source = f"{parameter.citation}, {parameter.entry.basis}{set_by}"
            yield Detail("parameter", f"{parameter.name}{choice} = {value}", source)
        elif term.op == "call" and term.detail == "round":
            places = term.args[1].detail
            text = f"{self._shown(term.args[0])} to {places} places, half up: {self._shown(term)}"
            yield Detail("rounding", text)
        elif term.op == "call" and term.detail == "factor":
            yield from _look_up(*(self.seen[part][0] for part in term.args))
        elif term.op == "call" and FUNCTIONS[term.detail].engine:
            arguments = ", ".join(map(self._shown, term.args))
            yield Detail("engine", f"{term.detail}({arguments}) = {value}", "from the model")

    def _members(self, term: Term, formula: Formula) -> Sequence[Detail]:
        name, rows = term.detail
        item = term.args[0]
        parts = [
            self.case.id(rows.kind, row)
            + ("" if name == "count" else f" {with_unit(v, item.type)}")
            for row, v in self.seen.get(item, [])
        ]
        text = formula.text[slice(*term.span)]
        said = f"{text} = {self._shown(term)}, from {some(parts, 20) or 'none'}"
        if not self.case.is_reference(rows.kind):
            return [Detail("members", said)]
        read = next((t.detail.name for t in item.walk() if t.op == "member"), None)
        cells = (self.case.locate(rows.kind, row, read) for row, _ in self.seen.get(item, []))
        return [Detail("members", said, some(cells, 3))]


def _look_up(curve: Curve, size: Any = None, hours: Any = None) -> Iterator[Detail]:
    grid = curve.grid
    band = grid.sizes.at_or_above(size) if grid.sizes.edges else 0
    where = f"{curve.label}, {curve.band_label(band)}"
    if not grid.by_duration:
        text = f"{where}: {display(grid.factors[band][0], 3)}"
        yield Detail("table", text, str(curve.sources[band, None]))
        return
    columns = sorted({grid.hours.at_or_below(hours), grid.hours.at_or_above(hours)})
    points = [(grid.hours.edges[column], grid.factors[band][column]) for column in columns]
    for at, factor in points:
        source: Location | str = curve.sources.get((band, at), "no storage, no factor")
        yield Detail("table", f"{where}, {display(at)} h: {display(factor, 3)}", str(source))
    if len(points) == 2:
        (h0, f0), (h1, f1) = ((display(at), display(factor, 3)) for at, factor in points)
        line = f"{f0} + ({f1} - {f0}) * ({display(hours)} - {h0}) / ({h1} - {h0})"
        yield Detail("table", f"between them: {line} = {display(grid.interpolate(band, hours))}")
