"""A formula with its values put in, and without the parts that did not affect the result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple

from capcode.errors import some
from capcode.explanation.trace import Step, case_taken, with_unit
from capcode.language.curves import Curve
from capcode.language.functions import FUNCTIONS
from capcode.language.tree import Term
from capcode.language.values import Gap, display
from capcode.numeric.exact import Fraction
from capcode.rulebook.rules import Rule

_SIGNS = {"*": "×", "-": "−", "/": "÷", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _CALL, _VALUE = range(7)
_RANKS = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}


class Remark(NamedTuple):
    """A line of a calculation, with the cell or clause that it comes from."""

    text: str
    source: str = ""
    style: Literal["text", "quiet", "code"] = "text"


@dataclass(frozen=True)
class Part:
    """A term in numbers and in words. What it rests on goes when the term is left out."""

    text: str
    words: str
    rank: int = _VALUE
    remarks: tuple[Remark, ...] = ()
    uses: tuple[tuple[Rule, int], ...] = ()
    fixed: bool = False
    """Whether it is a constant or a limit of the table, rather than something of the record's."""

    @property
    def is_value(self) -> bool:
        return self.rank == _VALUE

    def after(self, parts: Iterable["Part"]) -> "Part":
        every = [*parts, self]
        return replace(
            self,
            remarks=tuple(dict.fromkeys(r for part in every for r in part.remarks)),
            uses=tuple(dict.fromkeys(use for part in every for use in part.uses)),
        )

    def within(self, rank: int) -> "Part":
        if self.rank > rank:
            return self
        return replace(self, text=f"({self.text})", words=f"({self.words})")


def clause(rule: Rule, citation: str = "") -> str:
    """`citation` is that of the case that was taken, if it has one."""
    return (citation or rule.citation) + (", assumed" if rule.basis == "assumed" else "")


def substitute(step: Step) -> Part:
    body = step.evaluation.rules.checked(step.rule).body
    return _Substitution(step, step.rule, {}).part(body)


@dataclass
class _Substitution:
    step: Step
    rule: Rule
    arguments: Mapping[str, Part]

    def value(self, term: Term) -> Any:
        return self.step.seen.get(term, [None])[0]

    def reached(self, term: Term) -> bool:
        return term in self.step.seen or any(map(self.reached, term.args))

    def shown(self, term: Term) -> str:
        value = term.detail if term.op == "constant" else self.value(term)
        if isinstance(value, Curve):
            return value.label
        if isinstance(value, bool):
            return "yes" if value else "no"
        return some(value, 6) or "none" if isinstance(value, tuple) else with_unit(value, term.type)

    def part(self, term: Term) -> Part:
        text = self.shown(term)
        if term.op == "constant":
            return Part(text, text, fixed=True)
        if not self.reached(term):
            return Part("…", "…")
        match term.op:
            case "column":
                return self._column(term)
            case "argument":
                return self.arguments[term.detail]
            case "parameter":
                parameter = self.step.evaluation.rules.parameters[term.detail]
                name = getattr(parameter.entry, "title", "") or _spaced(parameter.name)
                choice = "".join(f" for {self.shown(key)}" for key in term.args)
                source = parameter.citation
                if parameter.entry.basis == "assumed":
                    source += ", assumed"
                source += f", set by {parameter.origin}" if parameter.origin else ""
                found = Part(
                    text, name, remarks=(Remark(f"{_capital(name)}{choice}: {text}", source),)
                )
                return found.after(map(self.part, term.args))
            case "convert":
                inner = self.part(term.args[0])
                if inner.is_value and term in self.step.seen:
                    return replace(inner, text=f"{text} ({inner.text})")
                return inner
            case "prefix":
                inner = self.part(term.args[0]).within(_PRODUCT)
                sign = "not " if term.detail == "not" else _SIGNS.get(term.detail, term.detail)
                rank = _VALUE if inner.fixed else _CALL
                return replace(inner, text=sign + inner.text, words=sign + inner.words, rank=rank)
            case "operator":
                return self._operator(term)
            case "if":
                return self._branch(term)
            case "apply":
                return self._function(term)
            case "aggregate":
                return self._aggregate(term)
            case _:
                return self._call(term)

    def _column(self, term: Term) -> Part:
        case, rules = self.step.evaluation.case, self.step.evaluation.rules
        kind, name, via = term.detail
        row = case.owners(kind, via)[self.step.row] if via else self.step.row
        label, value = _spaced(rules.label(via or kind, name)), self.shown(term)
        found = Part(f"{label} ({value})" if term.type.base == "boolean" else value, label)
        if row < 0:
            gap = self.value(term)
            said = f"{label}: {gap.reason if isinstance(gap, Gap) else value}"
            return replace(found, remarks=(Remark(said),))
        if figure := rules.figure(via or kind, name):
            return replace(found, uses=((figure, row),))
        if value == "blank" and name in rules.table_keys():
            return found
        if via and not case.kinds[via].group:
            label += f" of {_spaced(via)} {case.id(via, row)}"
        source = "" if value == "blank" else str(case.locate(via or kind, row, name))
        return replace(found, remarks=(Remark(f"{label}: {value}", source),))

    def _operator(self, term: Term) -> Part:
        rank = _RANKS.get(term.detail[0], _COMPARISON)
        terms = list(zip(("", *term.detail), term.args, strict=True))
        if rank in (_OR, _AND):
            terms = [(sign, t) for sign, t in terms if self.reached(t)]
            if self.value(term) is (rank == _OR):  # the last one tried settled it
                terms = terms[-1:]
        elif rank == _SUM:
            kept = [(sign, t) for sign, t in terms if not _equal(self.value(t), Fraction(0))]
            if kept:
                terms = [terms[0], *kept] if kept[0][0] == "-" else kept
        parts = [self.part(t) for _, t in terms]
        if rank == _PRODUCT and "/" not in term.detail:
            kept_parts = [part for part in parts if not (part.fixed and part.text == "1")]
            parts = kept_parts or parts
            terms = terms[: len(parts)]
        if len(parts) == 1:
            return parts[0]
        text = words = ""
        for index, ((sign, _), part) in enumerate(zip(terms, parts, strict=True)):
            if index and rank >= _SUM and part.is_value and part.text.startswith("-"):
                part = replace(part, text=f"({part.text})")
            part = part.within(rank if index or rank == _COMPARISON else rank - 1)
            joint = f" {_SIGNS.get(sign, sign)} " if index else ""
            text, words = text + joint + part.text, words + joint + part.words
        return Part(text, words, rank).after(parts)

    def _branch(self, term: Term) -> Part:
        """The test is given only where the branch alone would not show why it was taken."""
        truth = self.value(term.args[0])
        test = self.part(term.args[0])
        if not isinstance(truth, bool):
            return Part("unknown", "unknown").after([test])
        taken = self.part(term.args[1 if truth else 2])
        threshold = any(
            t.op == "parameter" and isinstance(self.value(t), Fraction) for t in term.args[0].walk()
        )
        case = self.rule.formula.case_at(term.args[0].span)
        cited = case.citation if case and truth else ""
        if not (taken.fixed or threshold or cited):
            return taken
        values = "" if test.is_value or test.text == test.words else f" ({test.text})"
        said = Remark(f"{test.words}? {'Yes' if truth else 'No'}{values}", clause(self.rule, cited))
        return replace(taken, fixed=False).after([test, Part("", "", remarks=(said,))])

    def _function(self, term: Term) -> Part:
        rule = self.step.evaluation.rules.rules[term.detail.rule]
        given = [self._settled(argument, self.part(argument)) for argument in term.args[:-1]]
        if not self.reached(term.args[-1]):
            return Part("unknown", rule.label).after(given)
        inner = _Substitution(self.step, rule, dict(zip(term.detail.takes, given, strict=True)))
        body = inner.part(term.args[-1])
        case = case_taken(rule, self.step.seen, term.args[-1])
        if case and case.citation and case.test is None:
            otherwise = Remark(f"{rule.label}: no other case holds", clause(rule, case.citation))
            body = replace(body, remarks=(*body.remarks, otherwise))
        if body.is_value:
            return body
        if body.words != body.text and term in self.step.seen:
            said = Remark(f"{rule.label}: {body.words}", style="quiet")
            body = Part(body.text, body.words, body.rank, (said,)).after([body])
        return replace(inner._settled(term, body), words=rule.label)

    def _settled(self, term: Term, part: Part) -> Part:
        """Worked out on a line of its own, so that only its value is carried forward."""
        if part.is_value:
            return part
        if term not in self.step.seen:
            return Part("unknown", part.words).after([part])
        line = Remark(equation(part, self.shown(term)), clause(self.rule), "code")
        words = part.within(_PRODUCT).words
        return Part(self.shown(term), words, remarks=(line,)).after([part])

    def _call(self, term: Term) -> Part:
        name, value, text = term.detail, self.value(term), self.shown(term)
        parts = [self.part(argument) for argument in term.args]
        if name == "given":
            said = f"{parts[0].words} is given"
            return Part(f"{said} ({text})", said).after(parts if value is None else ())
        if name == "factor" and isinstance(value, Fraction):
            settled = [self._settled(*pair) for pair in zip(term.args, parts, strict=True)]
            lines = self._look_up(*map(self.value, term.args))
            return Part(display(value, 3), self.rule.label, remarks=tuple(lines)).after(settled)
        if name in ("round", "floor", "ceil", "abs", "clamp"):
            if _equal(value, self.value(term.args[0])):
                return parts[0]
            if name == "round":
                exact = self._settled(term.args[0], parts[0])
                said = f"{exact.text} rounded to {parts[1].text} places"
                return Part(said, said, _COMPARISON).after([exact])
        if name in ("min", "max"):
            pairs = zip(term.args, parts, strict=True)
            live = [(t, part) for t, part in pairs if not part.fixed]
            if len(live) == 1 and _equal(value, self.value(live[0][0])):
                return live[0][1]
        if name == "curve":
            return Part(text, "the curve").after(parts)
        if value is not None and term.args and isinstance(self.value(term.args[0]), Curve):
            return Part(text, f"{_spaced(name)} of the curve", fixed=True)
        if FUNCTIONS[name].engine:
            inputs = ", ".join(part.text for part in parts)
            line = Remark(f"{_spaced(name)} ({inputs}): {text}", "from the model")
            return Part(text, _spaced(name), remarks=(line,)).after(parts)
        written = parts[: len(parts) - len(FUNCTIONS[name].parameters)]
        texts, words = (", ".join(getattr(p, key) for p in written) for key in ("text", "words"))
        return Part(f"{_spaced(name)}({texts})", f"{_spaced(name)}({words})", _CALL).after(parts)

    def _look_up(self, curve: Curve, size: Any = None, hours: Any = None) -> Sequence[Remark]:
        grid, cited = curve.grid, clause(self.rule)
        band = grid.sizes.at_or_above(size) if grid.sizes.edges else 0
        where = f"Table: {curve.label}, {curve.band_label(band)}"
        if not grid.by_duration:
            factor = display(grid.factors[band][0], 3)
            return [
                Remark(where, cited),
                Remark(f"Factor: {factor}", str(curve.sources[band, None])),
            ]
        columns = sorted({grid.hours.at_or_below(hours), grid.hours.at_or_above(hours)})
        points = [(grid.hours.edges[c], display(grid.factors[band][c], 3)) for c in columns]
        lines = [Remark(where, cited)]
        for at, factor in points:
            source = curve.sources.get((band, at), "no storage, no factor")
            lines.append(Remark(f"At {display(at)} h: {factor}", str(source)))
        if len(points) == 2:
            (h0, f0), (h1, f1) = points
            share = display((hours - h0) / (h1 - h0))
            line = f"{f0} + ({f1} − {f0}) × {share} = {display(grid.interpolate(band, hours), 3)}"
            way = f"{display(hours)} h is {share} of the way"
            lines.append(Remark(f"{way}: {line}", cited, "code"))
        return lines

    def _aggregate(self, term: Term) -> Part:
        case, rules = self.step.evaluation.case, self.step.evaluation.rules
        (name, rows), item = term.detail, term.args[0]
        read = list(dict.fromkeys(t.detail for t in item.walk() if t.op == "member"))
        labels = [_spaced(rules.label(c.via or c.kind, c.name)) for c in read]
        about = f"{name} of {_spaced(rows.kind)} records"
        if labels and name != "count":
            about = (
                f"{name} of {labels[0]}" if item.op == "member" else f"{about}, by {some(labels)}"
            )
        if name == "largest":
            about += f", at place {self.shown(term.args[2])}"
        found = self.step.seen.get(item, [])
        each = [
            case.id(rows.kind, row)
            if name == "count"
            else f"{with_unit(value, item.type)} ({case.id(rows.kind, row)})"
            for row, value in found
        ]
        listed = " + ".join(each) if name == "sum" and len(each) <= 12 else some(each, 12)
        source = clause(self.rule)
        if found and read and not rules.figure(read[0].kind, read[0].name) and not read[0].via:
            source = some((case.locate(rows.kind, row, read[0].name) for row, _ in found), 2)
        text = self.shown(term)
        said = f"{_capital(about)}: {listed or 'none'} {'=' if name == 'sum' else '→'} {text}"
        return Part(text, about, remarks=(Remark(said, source, "code"),))


def equation(part: Part, result: str) -> str:
    if result in ("true", "false", "yes", "no"):
        return f"{part.text}? {'Yes' if result in ('true', 'yes') else 'No'}"
    return f"{part.text}: {result}" if part.rank <= _COMPARISON else f"{part.text} = {result}"


def _equal(first: Any, second: Any) -> bool:
    return isinstance(first, Fraction) and isinstance(second, Fraction) and first == second


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _spaced(name: str) -> str:
    return name.replace("_", " ")
