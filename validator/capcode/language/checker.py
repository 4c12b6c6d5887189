"""Turns a formula into typed terms, refusing whatever is not part of the language."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from capcode import limits
from capcode.errors import CapcodeError, suggest
from capcode.language.functions import AGGREGATES, FUNCTIONS, Function
from capcode.language.syntax import Formula
from capcode.language.tree import Column, Definition, Op, Rows, Scope, Term
from capcode.language.types import BOOLEAN, LIST, LITERAL, TEXT, Type, multiply
from capcode.language.values import UNLIMITED
from capcode.numeric.exact import Fraction

_SYMBOLS: Mapping[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.And: "and", ast.Or: "or",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.In: "in", ast.NotIn: "not in",
}  # fmt: skip
_WORDS = {"true": (True, BOOLEAN), "false": (False, BOOLEAN), "unlimited": (UNLIMITED, LITERAL)}
_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
RESERVED = frozenset({*_WORDS, *FUNCTIONS, *AGGREGATES, "members", "others", "every"})


@dataclass
class _Size:
    """Shared with the functions that a formula calls, whose bodies count towards it."""

    terms: int = 0
    depth: int = 0


@dataclass
class Checker:
    scope: Scope
    kind: str
    formula: Formula
    arguments: Mapping[str, Type] = field(default_factory=dict)
    loop: tuple[str, str] | None = None
    """Inside an aggregate: its variable and the kind of record that it runs over."""
    calling: tuple[str, ...] = ()
    size: _Size = field(default_factory=_Size)

    def check(self, wanted: Type | None = None) -> Term:
        node = self.formula.parse()
        return self._expect(node, wanted) if wanted else self._term(node)

    def _error(self, node: ast.expr, cause: str, remedy: str) -> CapcodeError:
        return self.formula.error(self.formula.span(node), cause, remedy)

    def _make(self, node: ast.expr, op: Op, type_: Type, detail: object, *args: Term) -> Term:
        return Term(op, type_, self.formula.span(node), detail, args)

    def _term(self, node: ast.expr) -> Term:
        self.size.terms += 1
        self.size.depth += 1
        limits.FORMULA_TERMS.enforce(self.size.terms, self.formula.location)
        limits.FORMULA_DEPTH.enforce(self.size.depth, self.formula.location)
        term = self._dispatch(node)
        self.size.depth -= 1
        return term

    def _dispatch(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(value=bool() | str() | int() | float()):
                return self._constant(node)
            case ast.Name(id=name):
                return self._name(node, name)
            case ast.Attribute(value=ast.Name(id=owner), attr=name):
                return self._dotted(node, owner, name)
            case ast.Subscript(value=ast.Name(id=name), slice=choice):
                return self._by_choice(node, name, choice)
            case ast.List(elts=items) | ast.Tuple(elts=items):
                return self._list(node, items)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return self._make(node, "prefix", BOOLEAN, "not", self._expect(operand, BOOLEAN))
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                term = self._expect(operand, LITERAL)
                return self._make(node, "prefix", term.type, "-", term)
            case ast.BoolOp(op=op, values=values):
                terms = [self._expect(value, BOOLEAN) for value in values]
                symbols = [_SYMBOLS[type(op)]] * (len(terms) - 1)
                return self._make(node, "operator", BOOLEAN, symbols, *terms)
            case ast.BinOp(op=op) if type(op) in _SYMBOLS:
                return self._arithmetic(node, _SYMBOLS[type(op)])
            case ast.Compare(ops=ops) if all(type(op) in _SYMBOLS for op in ops):
                return self._comparison(node, [_SYMBOLS[type(op)] for op in ops])
            case ast.IfExp(test=test, body=body, orelse=otherwise):
                terms = [self._expect(test, BOOLEAN), self._term(body), self._term(otherwise)]
                return self._make(node, "if", self._common(node, terms[1:]), None, *terms)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(node, name)
        remedy = "Formulas have + - * /, comparisons, and, or, not, if-else, in, and functions."
        raise self._error(node, "this is not part of the formula language", remedy)

    def _expect(self, node: ast.expr, wanted: Type) -> Term:
        term = self._term(node)
        if term.type.merged(wanted) is None:
            needed = "a number" if wanted == LITERAL else wanted
            cause = f"{needed} is needed here, and this is {term.type}"
            raise self._error(node, cause, "Check the names and their units.")
        self._check_choices(wanted, term)
        return term

    def _common(self, node: ast.expr, terms: Sequence[Term]) -> Type:
        common = terms[0].type
        for term in terms[1:]:
            if (merged := common.merged(term.type)) is None:
                cause = f"this mixes {common} with {term.type}"
                raise self._error(node, cause, "Check the names and their units.")
            common = merged
        return common

    def _check_choices(self, wanted: Type, term: Term) -> None:
        """A misspelt class would otherwise just never match."""
        if wanted.choices and term.op == "constant":
            for word in sorted((term.type.choices or frozenset()) - wanted.choices):
                remedy = suggest(word, sorted(wanted.choices))
                raise self.formula.error(term.span, f"'{word}' is not one of the choices", remedy)

    def _constant(self, node: ast.Constant) -> Term:
        if isinstance(node.value, bool):
            return self._make(node, "constant", BOOLEAN, node.value)
        if isinstance(node.value, str):
            text = replace(TEXT, choices=frozenset([node.value]))
            return self._make(node, "constant", text, node.value)
        digits = self.formula.text[slice(*self.formula.span(node))]
        if not _NUMBER.fullmatch(digits):
            raise self._error(node, "this is not a plain number", "Write it in full, as in 0.001.")
        limits.DIGITS.enforce(len(digits), self.formula.location)
        return self._make(node, "constant", LITERAL, Fraction(digits))

    def _list(self, node: ast.expr, items: list[ast.expr]) -> Term:
        terms = [self._term(item) for item in items]
        if any(term.op != "constant" or term.type.base != "text" for term in terms):
            raise self._error(node, "a list holds quoted text only", "Write ['wind', 'solar'].")
        words = tuple(term.detail for term in terms)
        return self._make(node, "constant", replace(LIST, choices=frozenset(words)), words)

    def _name(self, node: ast.expr, name: str) -> Term:
        if name in _WORDS:
            value, type_ = _WORDS[name]
            return self._make(node, "constant", type_, value)
        if name in self.arguments:
            return self._make(node, "argument", self.arguments[name], name)
        if found := self.scope.column(self.kind, name):
            return self._make(node, "column", found, Column(self.kind, name))
        if parameter := self.scope.parameter(name):
            if parameter[1]:
                raise self._error(node, f"{name} varies by a choice", f"Write {name}[the field].")
            return self._make(node, "parameter", parameter[0], name)
        names = [*self.arguments, *self.scope.names(self.kind)]
        raise self._error(node, f"unknown name {name}", suggest(name, names))

    def _dotted(self, node: ast.expr, owner: str, name: str) -> Term:
        parents = self.scope.parents(self.kind)
        op: Op
        if self.loop and owner == self.loop[0]:
            op, kind, column = "member", self.loop[1], Column(self.loop[1], name)
        elif owner in parents:
            op, kind, column = "column", owner, Column(self.kind, name, owner)
        else:
            cause = f"{owner} is not a record that a {self.kind} belongs to"
            raise self._error(node, cause, suggest(owner, parents))
        if (found := self.scope.column(kind, name)) is None:
            cause = f"a {kind} has no field or figure {name}"
            raise self._error(node, cause, suggest(name, self.scope.names(kind)))
        return self._make(node, op, found, column)

    def _by_choice(self, node: ast.expr, name: str, choice: ast.expr) -> Term:
        parameter = self.scope.parameter(name)
        if parameter is None or parameter[1] is None:
            cause = f"{name} is not a parameter that varies by a choice"
            raise self._error(node, cause, suggest(name, self.scope.names(self.kind)))
        return self._make(node, "parameter", parameter[0], name, self._expect(choice, parameter[1]))

    def _arithmetic(self, node: ast.BinOp, symbol: str) -> Term:
        left, right = self._expect(node.left, LITERAL), self._expect(node.right, LITERAL)
        if symbol in "+-":
            result = self._common(node, [left, right])
        elif left.type.unit is None and right.type.unit is None:
            result = LITERAL
        else:
            power = 1 if symbol == "*" else -1
            result = Type("number", multiply(left.type.unit or (), right.type.unit or (), power))
        return self._make(node, "operator", result, [symbol], left, right)

    def _comparison(self, node: ast.Compare, symbols: list[str]) -> Term:
        terms = [self._term(part) for part in (node.left, *node.comparators)]
        for left, symbol, right in zip(terms, symbols, terms[1:], strict=False):
            if symbol.endswith("in"):
                if (left.type.base, right.type.base) != ("text", "list"):
                    remedy = "Write technology_class in ['wind', 'solar']."
                    raise self._error(node, "`in` looks for text in a list", remedy)
            elif self._common(node, [left, right]).base == "curve":
                raise self._error(node, "curves cannot be compared", "Compare their factors.")
            self._check_choices(left.type, right)
            if right.op != "constant":
                self._check_choices(right.type, left)
        return self._make(node, "operator", BOOLEAN, symbols, *terms)

    def _call(self, node: ast.Call, name: str) -> Term:
        match node.args:
            case [ast.GeneratorExp(elt=item, generators=[loop])] if name in AGGREGATES:
                return self._aggregate(node, name, item, loop)
            case [source] if name == "count":
                true = self._make(node, "constant", BOOLEAN, True)
                detail = (name, self._rows(source))
                return self._make(node, "aggregate", Type("number"), detail, true, true)
            case [ast.Name() | ast.Attribute() as subject] if name == "given":
                return self._make(node, "call", BOOLEAN, name, self._term(subject))
        if definition := self.scope.function(self.kind, name):
            return self._apply(node, name, definition)
        if name in FUNCTIONS and name != "given":
            return self._built_in(node, FUNCTIONS[name])
        if function := FUNCTIONS.get(name) or AGGREGATES.get(name):
            raise self._error(node, f"{name} is not called this way", f"Write {function.usage}.")
        names = [*FUNCTIONS, *AGGREGATES, *self.scope.names(self.kind)]
        raise self._error(node, f"unknown function {name}", suggest(name, names))

    def _built_in(self, node: ast.Call, function: Function) -> Term:
        if function.engine and function.engine != self.scope.engine(self.kind):
            cause = f"{function.name} needs the {function.engine} engine"
            raise self._error(node, cause, "Use it in the rules of a study on that engine.")
        takes = list(self.scope.table_keys() if function.name == "curve" else function.takes)
        takes += takes[-1:] * (len(node.args) - len(takes)) if function.repeats else []
        if not len(takes) - function.optional <= len(node.args) <= len(takes):
            cause = f"{function.name} takes {len(takes)} values here"
            raise self._error(node, cause, f"Write {function.usage}.")
        terms = [self._expect(a, t or LITERAL) for a, t in zip(node.args, takes, strict=False)]
        free = [term for term, wanted in zip(terms, takes, strict=False) if wanted is None]
        result = function.returns or self._common(node, free)
        if function.name == "round":
            if terms[1].op != "constant" or terms[1].detail not in range(13):
                cause = "the places must be a whole number from 0 to 12"
                raise self._error(node.args[1], cause, "Write round(x, 3).")
            terms[1] = replace(terms[1], detail=int(terms[1].detail))
            result = replace(result, places=terms[1].detail)
        return self._make(node, "call", result, function.name, *terms)

    def _apply(self, node: ast.Call, name: str, definition: Definition) -> Term:
        if name in self.calling:
            circle = " -> ".join([*self.calling, name])
            raise self._error(node, f"functions call each other: {circle}", "Break the circle.")
        if len(node.args) != len(definition.takes):
            cause = f"{name} takes {len(definition.takes)} values"
            raise self._error(node, cause, f"Write {name}({', '.join(definition.takes)}).")
        pairs = zip(node.args, definition.takes.values(), strict=True)
        terms = [self._expect(argument, wanted) for argument, wanted in pairs]
        inner = replace(
            self,
            formula=definition.formula,
            arguments=definition.takes,
            calling=(*self.calling, name),
            loop=self.loop and ("", self.loop[1]),
        )
        body = inner.check()
        return self._make(node, "apply", body.type, definition, *terms, body)

    def _aggregate(
        self, node: ast.Call, name: str, item: ast.expr, loop: ast.comprehension
    ) -> Term:
        function = AGGREGATES[name]
        if not isinstance(loop.target, ast.Name) or len(loop.ifs) > 1 or loop.is_async:
            remedy = "Write sum(u.size_mw for u in members if u.counted)."
            raise self._error(node, f"{name} is not called this way", remedy)
        rows = self._rows(loop.iter)
        inner = replace(self, loop=(loop.target.id, rows.kind))
        true = self._make(node, "constant", BOOLEAN, True)
        condition = inner._expect(loop.ifs[0], BOOLEAN) if loop.ifs else true
        if name == "count":
            value = true
        elif function.takes:
            value = inner._expect(item, function.takes[0] or LITERAL)
        else:
            value = inner._term(item)
        if value.type.base == "curve":
            raise self._error(item, "curves cannot be gathered", "Gather their factors.")
        result = function.returns or value.type
        return self._make(node, "aggregate", result, (name, rows), value, condition)

    def _rows(self, node: ast.expr) -> Rows:
        if self.loop:
            raise self._error(node, "one aggregate is inside another", "Make the inner a figure.")
        match node:
            case ast.Name(id="members") if kind := self.scope.member_kind(self.kind):
                return Rows("members", kind, self.kind)
            case ast.Attribute(value=ast.Name(id=group), attr="members" | "others" as how):
                if self.scope.member_kind(group) == self.kind:
                    return Rows("peers" if how == "members" else "others", self.kind, group)
            case ast.Call(func=ast.Name(id="every"), args=[ast.Name(id=name)]):
                if name not in (kinds := self.scope.kinds(self.kind)):
                    raise self._error(node, f"unknown kind of record {name}", suggest(name, kinds))
                return Rows("every", name)
        remedy = "Use members (in a group's rule), GROUP.members, GROUP.others or every(KIND)."
        raise self._error(node, "these are not records that the rule can run over", remedy)
