"""Turns a formula into typed terms, refusing whatever is not part of the language."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from capcode import limits
from capcode.errors import CapcodeError, suggest
from capcode.language.functions import AGGREGATES, FUNCTIONS, Function
from capcode.language.hints import dotted_remedy, excel_function, mismatch_remedy
from capcode.language.syntax import Formula
from capcode.language.tree import Column, Definition, Op, Rows, Scope, Term, in_unit_of
from capcode.language.types import BOOLEAN, CURVE, DATE, LIST, LITERAL, NUMBER, TEXT, Type
from capcode.language.units import multiply
from capcode.language.values import UNLIMITED, Unknown
from capcode.numeric.exact import ONE, Fraction

_SYMBOLS: Mapping[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.And: "and", ast.Or: "or",
    ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
    ast.In: "in", ast.NotIn: "not in",
}  # fmt: skip
_WORDS = {"true": (True, BOOLEAN), "false": (False, BOOLEAN), "unlimited": (UNLIMITED, LITERAL)}
_NUMBER = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
# A pack may use the name of any other function, so that a new one cannot break it.
RESERVED = frozenset({*_WORDS, *AGGREGATES, "given", "members", "others", "every"} - {"largest"})
_OF_ONE_LOOP = AGGREGATES.keys() - {"largest"}
_ORDERED = ("min", "max", "clamp")


@dataclass
class _Size:
    """The size of a formula so far, including the bodies of the functions that it calls."""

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
        try:
            node = self.formula.parse()
            return self._expect(node, wanted) if wanted else self._term(node)
        except CapcodeError as error:
            raise self.formula.with_hint(error) from None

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
            case ast.Attribute(value=ast.Attribute(attr=middle), attr=name):
                remedy = f"Give the linked record a figure that is {middle}.{name}, and use that."
                raise self._error(node, "a formula follows one link at a time", remedy)
            case ast.Subscript(slice=ast.Slice()):
                remedy = "Write first_year(x) for the 2029 of 2029/30, or like(x, 'GU*') to test."
                raise self._error(node, "text cannot be cut up", remedy)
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
                condition = self._expect(test, BOOLEAN)
                type_, terms = self._common(node, [self._term(body), self._term(otherwise)])
                return self._make(node, "if", type_, None, condition, *terms)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self._call(node, name)
        remedy = "Formulas have + - * /, comparisons, and, or, not, if-else, in, and functions."
        raise self._error(node, "this is not part of the formula language", remedy)

    def _expect(self, node: ast.expr, wanted: Type) -> Term:
        term = self._term(node)
        if term.type.factor_to(wanted) is None:
            needed = "a number" if wanted == LITERAL else wanted
            cause = f"{needed} is needed here, and this is {term.type}"
            raise self._error(node, cause, mismatch_remedy(wanted, term))
        self._check_choices(wanted, term)
        return in_unit_of(term, wanted)

    def _common(self, node: ast.expr, terms: Sequence[Term]) -> tuple[Type, list[Term]]:
        """The type that they share, and each in its unit."""
        common = terms[0].type
        for term in terms[1:]:
            if (merged := common.merged(term.type)) is None:
                cause = f"this mixes {common} with {term.type}"
                misfit, other = (
                    (terms[0], term.type) if term.type.base == "date" else (term, common)
                )
                raise self._error(node, cause, mismatch_remedy(other, misfit))
            common = merged
        return common, [in_unit_of(term, common) for term in terms]

    def _check_choices(self, wanted: Type, term: Term) -> None:
        """Refuse a misspelt choice, which would otherwise just never match."""
        if not wanted.choices or term.op != "constant":
            return
        if unknown := (term.type.choices or frozenset()) - wanted.choices:
            word = min(unknown)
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
            raise self._error(node, cause, dotted_remedy(self.scope, self.kind, owner, name))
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
        terms = [self._term(node.left), self._term(node.right)]
        if dated := sum(term.type.base == "date" for term in terms):
            remedy = "Write add_days(d, n) or add_months(d, n); n may be below zero."
            if dated == 2:
                texts = (self.formula.text[slice(*term.span)] for term in reversed(terms))
                remedy = f"Write days_between({', '.join(texts)})."
            raise self._error(node, f"dates take no {symbol}", remedy)
        for part, term in zip((node.left, node.right), terms, strict=True):
            if term.type.base != "number":
                cause = f"a number is needed here, and this is {term.type}"
                raise self._error(part, cause, mismatch_remedy(LITERAL, term))
        left, right = (term.type for term in terms)
        factor = ONE
        if symbol in "+-":
            result, terms = self._common(node, terms)
        elif left.unit is None and right.unit is None:
            result = LITERAL
        else:
            unit, factor = multiply(left.unit or (), right.unit or (), 1 if symbol == "*" else -1)
            counts = all(type_.or_plain or not type_.unit for type_ in (left, right))
            result = Type("number", unit, or_plain=counts and bool(unit))
        term = self._make(node, "operator", result, [symbol], *terms)
        return term if factor == 1 else self._make(node, "convert", result, factor, term)

    def _comparison(self, node: ast.Compare, symbols: list[str]) -> Term:
        terms = [self._term(part) for part in (node.left, *node.comparators)]
        for left, symbol, right in zip(terms, symbols, terms[1:], strict=False):
            if symbol.endswith("in"):
                if (left.type.base, right.type.base) != ("text", "list"):
                    remedy = "Write technology_class in ['wind', 'solar']."
                    raise self._error(node, "`in` looks for text in a list", remedy)
            elif self._common(node, [left, right])[0].base == "curve":
                raise self._error(node, "curves cannot be compared", "Compare their factors.")
            self._check_choices(left.type, right)
            if right.op != "constant":
                self._check_choices(right.type, left)
        if terms[0].type.base == "number":
            terms = self._common(node, terms)[1]
        return self._make(node, "operator", BOOLEAN, symbols, *terms)

    def _call(self, node: ast.Call, name: str) -> Term:
        match node.args:
            case [ast.GeneratorExp(elt=item, generators=[loop]), place] if name == "largest":
                found = self._aggregate(node, name, item, loop)
                if found.type.base not in ("number", "date"):
                    cause = f"largest takes numbers or dates, and this is {found.type}"
                    raise self._error(item, cause, "Use max, or count.")
                return replace(found, args=(*found.args, self._expect(place, NUMBER)))
            case [ast.GeneratorExp(elt=item, generators=[loop])] if name in _OF_ONE_LOOP:
                return self._aggregate(node, name, item, loop)
            case [source] if name == "count":
                true = self._make(node, "constant", BOOLEAN, True)
                detail = (name, self._rows(source))
                return self._make(node, "aggregate", Type("number"), detail, true, true)
            case [ast.Name() | ast.Attribute() as subject] if name == "given":
                return self._make(node, "call", BOOLEAN, name, self._term(subject))
        if definition := self.scope.function(self.kind, name):
            return self._apply(node, name, definition)
        if name == "supplied":
            return self._supplied(node)
        if name in FUNCTIONS and name != "given":
            return self._built_in(node, FUNCTIONS[name])
        if function := FUNCTIONS.get(name) or AGGREGATES.get(name):
            raise self._error(node, f"{name} is not called this way", f"Write {function.usage}.")
        names = [*FUNCTIONS, *AGGREGATES, *self.scope.names(self.kind)]
        raise self._error(
            node, f"unknown function {name}", excel_function(name) or suggest(name, names)
        )

    def _supplied(self, node: ast.Call) -> Term:
        kinds = self.scope.references()
        match node.args:
            case [ast.Name(id=name) as subject] if name in kinds:
                kind = self._make(subject, "constant", TEXT, name)
                return self._make(node, "call", BOOLEAN, "supplied", kind)
        remedy = (
            f"Write supplied(KIND), with a kind that has `reference: true`. {suggest('', kinds)}"
        )
        raise self._error(node, "supplied takes a kind of reference data", remedy)

    def _curve(self, node: ast.Call) -> Term:
        keys = self.scope.table_keys()
        if not 0 < len(node.args) <= len(keys):
            raise self._error(
                node, f"curve takes {len(keys)} values here", "Write curve(key, ...)."
            )
        names, terms = list(keys), []
        for name in names[: -len(node.args)]:
            own = self.scope.column(self.kind, name) and Column(self.kind, name)
            terms.append(self._make(node, "column" if own else "constant", keys[name], own or ""))
        pairs = zip(node.args, names[len(terms) :], strict=True)
        terms += (self._expect(argument, keys[name]) for argument, name in pairs)
        return self._make(node, "call", CURVE, "curve", *terms)

    def _number(self, node: ast.expr) -> Term:
        return self._expect(node, LITERAL)

    def _built_in(self, node: ast.Call, function: Function) -> Term:
        if function.engine and function.engine != self.scope.engine(self.kind):
            cause = f"{function.name} needs the {function.engine} engine"
            raise self._error(node, cause, "Use it in the rules of a study on that engine.")
        if function.name == "curve":
            return self._curve(node)
        takes = list(function.takes)
        takes += takes[-1:] * (len(node.args) - len(takes)) if function.repeats else []
        if not len(takes) - function.optional <= len(node.args) <= len(takes):
            cause = f"{function.name} takes {len(takes)} values here"
            remedy = (
                f"Write {function.usage}." if function.name != "date" else excel_function("date")
            )
            raise self._error(node, cause, remedy or "")
        loose = self._term if function.name in _ORDERED else self._number
        pairs = zip(node.args, takes, strict=False)
        terms = [self._expect(a, wanted) if wanted else loose(a) for a, wanted in pairs]
        terms += (self._declared_list(node, function, name) for name in function.parameters)
        if (result := function.returns) is None:
            free = takes.count(None)  # they come first
            result, terms[:free] = self._common(node, terms[:free])
            if result.base not in ("number", "date"):
                cause = f"{function.name} takes numbers or dates, and this is {result}"
                raise self._error(node, cause, mismatch_remedy(LITERAL, terms[0]))
        elif function.run and result == DATE and all(term.op == "constant" for term in terms):
            try:
                return self._make(node, "constant", DATE, function.run(*(t.detail for t in terms)))
            except Unknown as stop:
                raise self._error(node, stop.gap.reason, "Write date('2019-07-04').") from None
        if function.name == "round":
            if terms[1].op != "constant" or terms[1].detail not in range(13):
                cause = "the places must be a whole number from 0 to 12"
                raise self._error(node.args[1], cause, "Write round(x, 3).")
            terms[1] = replace(terms[1], detail=int(terms[1].detail))
            result = replace(result, places=terms[1].detail)
        return self._make(node, "call", result, function.name, *terms)

    def _declared_list(self, node: ast.Call, function: Function, name: str) -> Term:
        found = self.scope.parameter(name)
        if found is None or found[0].base != "list" or found[1]:
            cause = f"{function.name} needs the parameter {name}, which is a list"
            remedy = (
                "Declare `weekend: {type: text, value: [saturday, sunday]}` and "
                "`holidays: {type: date, value: [2027-01-01]}`, each with its citation and basis."
            )
            raise self._error(node, cause, remedy)
        return self._make(node, "parameter", found[0], name)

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
                return Rows("every", name, self.kind)
            case ast.Call(
                func=ast.Attribute(ast.Name(id=owner), "linked"), args=[ast.Name(id=name)]
            ):
                if name == self.kind and name in self.scope.children(owner):
                    return Rows("peers", name, owner)
            case ast.Call(func=ast.Name(id="linked"), args=[ast.Name(id=name)]):
                if name not in (kinds := self.scope.children(self.kind)):
                    remedy = f"Give {name} `links: [{self.kind}]`. {suggest(name, kinds)}"
                    if name == self.kind:
                        remedy = f"For those that share a linked record, write KIND.linked({name})."
                    raise self._error(node, f"no {name} links to a {self.kind}", remedy)
                return Rows("linked", name, self.kind)
        remedy = (
            "Use members (of a group), GROUP.members, GROUP.others, linked(KIND) or every(KIND)."
        )
        raise self._error(node, "these are not records that the rule can run over", remedy)
