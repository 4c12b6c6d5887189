"""A formula in words, for a reader who knows the code and not the formula language.

Each field, figure and parameter stands in square brackets under its label, since a label may
itself hold brackets or words such as "and".
"""

import ast
from dataclasses import dataclass, replace

from capcode.errors import Location
from capcode.language.functions import AGGREGATES
from capcode.language.syntax import Formula
from capcode.reports.documents.common import kind_noun
from capcode.reports.documents.labels import Labels
from capcode.rulebook.rules import BAND, split_message

_CONSTANTS = {"true": "yes", "false": "no", "unlimited": "unlimited"}
_SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "−", ast.Mult: "×", ast.Div: "÷"}
_COMPARISONS: dict[type, str] = {
    ast.Eq: "is", ast.NotEq: "is not", ast.Lt: "is less than", ast.LtE: "is at most",
    ast.Gt: "is more than", ast.GtE: "is at least", ast.In: "is one of",
    ast.NotIn: "is not one of",
}  # fmt: skip
_PHRASES = {
    "clamp": "{0}, held between {1} and {2}",
    "abs": "{0} without its sign",
    "round": "{0} rounded to {1} decimal places",
    "floor": "{0} rounded down",
    "ceil": "{0} rounded up",
    "given": "{0} is given",
    "like": "{0} fits the pattern {1}",
    "length": "the number of items in {0}",
    "by_duration": "{0} has columns of hours",
    "curve_class": "the class of {0}",
    "last_column": "the longest duration in {0}",
    "column_below": "the duration in {0} at or below {1}",
    "column_above": "the duration in {0} at or above {1}",
    "unknown": "unknown, because {0}",
    "date": "{0}",
    "make_date": "day {2} of month {1} of the year {0}",
    "add_months": "{1} months after {0}",
    "add_days": "{1} days after {0}",
    "days_between": "the days from {0} to {1}",
    "year": "the year of {0}",
    "month": "the month of {0}",
    "day": "the day of the month of {0}",
    "weekday": "the day of the week of {0}, with 1 for Monday",
    "add_working_days": "{1} working days after {0}",
    "first_year": "the first year of {0}",
    "year_in": "the first year in {0}",
}
_GATHERINGS = {
    "sum": "the sum of {item} over {rows}",
    "mean": "the mean of {item} over {rows}",
    "min": "the least of {item} over {rows}",
    "max": "the greatest of {item} over {rows}",
    "largest": "the value in place {place}, from the top, of {item} over {rows}",
    "only": "the one value of {item} over {rows}",
    "count": "the number of {rows}",
    "distinct": "the number of different values of {item} over {rows}",
    "all": "for all of {rows}, {item}",
    "any": "for at least one of {rows}, {item}",
    "listed": "the list of {item} over {rows}",
}
# A term is put in brackets when it stands within one that binds as tightly, or more so.
_CHOICE, _PHRASE, _OR, _AND, _TEST, _SUM, _PRODUCT, _ATOM = range(8)


def formula_in_words(labels: Labels, kind: str, text: str) -> str:
    formula = Formula.of(text, Location(""))
    return _Wording(labels, kind, formula).words(formula.parse())


def message_in_words(labels: Labels, kind: str, text: str) -> str:
    parts = split_message(Formula.of(text, Location("")))
    return "".join(
        part.replace(BAND, " to ")
        if isinstance(part, str)
        else formula_in_words(labels, kind, part.text)
        for part in parts
    )


@dataclass(frozen=True)
class _Wording:
    labels: Labels
    kind: str
    formula: Formula
    loop: tuple[str, str] = ("", "")
    """Inside an aggregate, its variable and the kind of record that it runs over."""

    def words(self, node: ast.expr, within: int = -1) -> str:
        text, binding = self._term(node)
        return f"({text})" if binding <= within else text

    def _term(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Constant(value=str() as text):
                return f"“{self.labels.choice(text)}”", _ATOM
            case ast.Name(id=name):
                return _CONSTANTS.get(name) or f"[{self.labels.term(self.kind, name)}]", _ATOM
            case ast.Attribute(value=ast.Name(id=owner), attr=name):
                whose, kind = ("that", self.loop[1]) if owner == self.loop[0] else ("its", owner)
                return f"{whose} {self._noun(kind)}’s [{self.labels.term(kind, name)}]", _ATOM
            case ast.Subscript(value=parameter, slice=choice):
                return f"{self.words(parameter)} for {self.words(choice, _PRODUCT)}", _PHRASE
            case ast.List(elts=items) | ast.Tuple(elts=items):
                return ", ".join(map(self.words, items)), _ATOM
            case ast.UnaryOp(op=ast.Not(), operand=ast.Call(ast.Name("given"), [subject])):
                return f"{self.words(subject)} is not given", _TEST
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return f"not {self.words(operand, _PRODUCT)}", _TEST
            case ast.UnaryOp(operand=operand):
                return f"−{self.words(operand, _PRODUCT)}", _PRODUCT
            case ast.BoolOp(op=op, values=values):
                joiner, binding = (" and ", _AND) if isinstance(op, ast.And) else (" or ", _OR)
                return joiner.join(self.words(value, _AND) for value in values), binding
            case ast.BinOp(left=left, op=op, right=right):
                binding = _SUM if isinstance(op, ast.Add | ast.Sub) else _PRODUCT
                parts = self.words(left, binding - 1), _SIGNS[type(op)], self.words(right, binding)
                return " ".join(parts), binding
            case ast.Compare(low, [ast.Lt() | ast.LtE() as one, other], [middle, high]):
                lower = "more than" if isinstance(one, ast.Lt) else "at least"
                ends = (self.words(term, _TEST) for term in (middle, low, high))
                return f"{{}} is {lower} {{}} and {_COMPARISONS[type(other)]} {{}}".format(
                    *ends
                ), _AND
            case ast.Compare(left=left, ops=ops, comparators=rest):
                terms = [self.words(term, _TEST) for term in (left, *rest)]
                tests = zip(terms, ops, terms[1:], strict=False)
                said = [f"{one} {_COMPARISONS[type(op)]} {other}" for one, op, other in tests]
                return " and ".join(said), _TEST if len(said) == 1 else _AND
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                first = f"if {self.words(test, _CHOICE)}, then {self.words(body, _CHOICE)}"
                return f"{first}; otherwise {self.words(otherwise)}", _CHOICE
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return self._call(name, arguments)
        return self.formula.text[slice(*self.formula.span(node))], _ATOM

    def _call(self, name: str, arguments: list[ast.expr]) -> tuple[str, int]:
        match arguments:
            case [ast.GeneratorExp(elt=item, generators=[loop]), *rest] if name in AGGREGATES:
                kind, rows = self._rows(loop.iter)
                inner = replace(self, loop=(ast.unparse(loop.target), kind))
                for condition in loop.ifs:
                    rows = f"({rows} for which {inner.words(condition, _CHOICE)})"
                place = "".join(self.words(each, _PRODUCT) for each in rest)
                parts = {"item": inner.words(item, _PRODUCT), "rows": rows, "place": place}
                return _GATHERINGS[name].format(**parts), _PHRASE
            case [source] if name == "count":
                return f"the number of {self._rows(source)[1]}", _PHRASE
            case [ast.Name(id=kind)] if name == "supplied":
                return f"reference data are supplied for “{self.labels.of(kind)}”", _TEST
        apart = "; ".join(self.words(argument, _CHOICE) for argument in arguments)
        if rule := self.labels.function(self.kind, name):
            given = "; ".join(
                f"[{self.labels.term(self.kind, taken)}] as {self.words(argument, _CHOICE)}"
                for taken, argument in zip(rule.entry.takes or (), arguments, strict=False)
            )
            return (f"[{rule.title}] (with {given})" if given else f"[{rule.title}]"), _ATOM
        if name in ("min", "max"):
            return f"the {'least' if name == 'min' else 'greatest'} of ({apart})", _ATOM
        terms = [self.words(argument, _PRODUCT) for argument in arguments]
        if name == "curve":
            return f"the table for ({apart})", _ATOM
        if name == "factor":
            return " at ".join([f"the factor in {terms[0]}", *terms[1:]]), _PHRASE
        if name in _PHRASES:
            binding = {"given": _TEST, "date": _ATOM}.get(name, _PHRASE)
            return _PHRASES[name].format(*terms), binding
        return f"{name.replace('_', ' ')} ({apart})", _ATOM

    def _rows(self, node: ast.expr) -> tuple[str, str]:
        """Return the kind of the records that an aggregate runs over, and words for them."""
        match node:
            case ast.Attribute(value=ast.Name(id=group), attr=how):
                other = "other " if how == "others" else ""
                return self.kind, f"the {other}members of its {self._noun(group)}"
            case ast.Call(func=ast.Name(id="every"), args=[ast.Name(id=kind)]):
                return kind, f"all {self._noun(kind)} records"
            case ast.Call(func=ast.Attribute(ast.Name(id=owner)), args=[ast.Name(id=kind)]):
                return kind, f"the {self._noun(kind)} records of its {self._noun(owner)}"
            case ast.Call(args=[ast.Name(id=kind)]):
                return kind, f"its {self._noun(kind)} records"
        return self.labels.having(self.kind).member_kind(self.kind) or self.kind, "its members"

    def _noun(self, kind: str) -> str:
        return kind_noun(self.labels.having(kind), kind)
