"""Translates a rule set's terms for one record that is submitted alone, as the evaluator would."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from capcode.comparison.changes import Side
from capcode.language.tree import Column, Rows, Term
from capcode.language.types import BOOLEAN, CURVE, Type
from capcode.language.values import Gap
from capcode.numeric.exact import ONE, ZERO
from capcode.proof.encoding import builtins
from capcode.proof.encoding.logic import Expr
from capcode.proof.encoding.records import AnyRecord
from capcode.proof.encoding.symbols import Symbol
from capcode.rulebook.rules import Rule

Arguments = Mapping[str, Symbol]
_BLANK, _UNKNOWN = Gap("blank", ""), Gap("missing", "")
_MOST_RANKED = 40  # the formula for an n-th largest grows with the square of the items


class Translation:
    """The record is the only member of each group whose key it fills in."""

    def __init__(self, side: Side, record: AnyRecord) -> None:
        self.side, self.rules, self.record, self.s = side, side.rules, record, record.symbols
        self.kind, self.references = side.rules.subject(None)[0], side.references
        self._figures: dict[str, Symbol] = {}

    def passes(self) -> Expr:
        """Whether the record's own verdict is a pass. Its groups have verdicts of their own."""
        s, fields = self.s, self.rules.fields(self.kind)
        # Where the other side does not require it, a field may be blank.
        optional = (n for n, f in self.record.declared.items() if not f.required)
        filled = [
            s.no(self.record.field(n).blank) for n in optional if n in fields and fields[n].required
        ]
        figures = (rule for rule in self.rules.figures(self.kind) if rule.bears_on_verdict)
        known = [s.no(self._figure(rule).unknown) for rule in figures]
        met = [s.holds(self._outcome(check)) for check in self.rules.checks(self.kind)]
        return s.every(*filled, *known, *met, self._links_hold())

    def fails(self) -> Expr:
        """Whether the record's own verdict is a fail, as against incomplete."""
        s = self.s
        outcomes = (self._outcome(c) for c in self.rules.checks(self.kind) if not c.is_query)
        broken = [s.every(s.no(s.fails(outcome)), s.no(_truth(outcome))) for outcome in outcomes]
        return s.either(*broken, s.no(self._links_hold()))

    def _links_hold(self) -> Expr:
        """A key that misses its row by case alone fails, as does a link to nothing."""
        s, held = self.s, []

        def harmless(kind: str) -> Expr:
            found = self.references.get(self.rules.root(kind))
            keys = tuple(found.content) if found else None
            return s.holds(s.guess("a key with no row", BOOLEAN, kind, keys))

        for kind in self.rules.declared[self.kind].links:
            if self.rules.root(kind) in self.references or not self._is_reference(kind):
                rows = self._matches(kind, self.rules.declared[kind].key)
                held.append(s.either(*(test for test, _ in rows), harmless(kind)))
        for name in self.references:
            if any(map(self._is_own, self.rules.declared[name].links)):
                held.append(harmless(name))
        return s.every(*held)

    def term(self, term: Term, arguments: Arguments, row: int | None = None) -> Symbol:
        """`row` is the row of reference data that an aggregate has reached."""
        s, type_ = self.s, term.type

        def part(index: int) -> Symbol:
            return self.term(term.args[index], arguments, row)

        match term.op:
            case "constant":
                return s.of(term.detail, type_)
            case "argument":
                return arguments[term.detail]
            case "column":
                return self._column(term.detail, type_)
            case "member":
                kind, name, _ = term.detail
                return self._own(kind, name) if row is None else self._cell(kind, name, row, type_)
            case "parameter":
                value = self.rules.parameters[term.detail].bound()
                if not term.args:
                    return s.of(value, type_)
                key = part(0)
                listed = [(s.equal(key, s.of(c, type_)), s.of(v, type_)) for c, v in value.items()]
                return s.stopping(s.first(type_, listed, s.of(value.default, type_)), s.fails(key))
            case "convert":
                return replace(inner := part(0), value=s.multiply(inner.value, term.detail))
            case "prefix" if term.detail == "not":
                return Symbol(s.no(_truth(inner := part(0))), s.fails(inner))
            case "prefix":
                return Symbol(s.multiply(-ONE, (inner := part(0)).value), s.fails_as_number(inner))
            case "if":
                return self._branch(type_, part(0), lambda: part(1), lambda: part(2))
            case "operator":
                return self._operator(term, part)
            case "aggregate":
                return self._aggregate(term, arguments)
            case "apply":
                given = [part(index) for index in range(len(term.args) - 1)]
                passed = dict(zip(term.detail.takes, given, strict=True))
                return s.stopping(self.term(term.args[-1], passed, row), *(p.stops for p in given))
            case "call" if term.detail == "supplied":
                return Symbol(term.args[0].detail in self.references)
            case "call" if term.detail == "curve":
                return self._curve([part(index) for index in range(len(term.args))])
        return builtins.call(s, term, [part(index) for index in range(len(term.args))])

    def _branch(self, type_: Type, test: Symbol, then: Any, otherwise: Any) -> Symbol:
        """A branch that cannot be taken is never translated."""
        s, truth = self.s, _truth(test)
        if (fails := s.fails(test)) is True:
            return s.nothing(type_, stops=True)
        if isinstance(truth, bool):
            return s.stopping((then if truth else otherwise)(), fails)
        return s.stopping(s.choose(type_, truth, then(), otherwise()), fails)

    def _operator(self, term: Term, part: Any, at: int = 0) -> Symbol:
        s, symbols = self.s, term.detail
        if symbols[0] in ("and", "or"):
            if at == len(symbols):
                last: Symbol = part(at)
                return replace(last, value=_truth(last))
            ends = [lambda: self._operator(term, part, at + 1), lambda: Symbol(symbols[0] == "or")]
            return self._branch(BOOLEAN, part(at), *(ends if symbols[0] == "and" else ends[::-1]))
        left, right = part(at), part(at + 1)
        if term.type.base != "boolean":
            run = {"+": s.add, "-": s.subtract, "*": s.multiply, "/": s.divide}[symbols[0]]
            by_zero = symbols[0] == "/" and s.compare("=", right.value, ZERO)
            return Symbol(
                run(left.value, right.value), s.either(s.fails_as_number(left, right), by_zero)
            )
        test = self._comparison(symbols[at], term.args[at].type, left, right)
        if at + 1 == len(symbols):
            return test
        return self._branch(
            BOOLEAN, test, lambda: self._operator(term, part, at + 1), lambda: Symbol(False)
        )

    def _comparison(self, symbol: str, type_: Type, left: Symbol, right: Symbol) -> Symbol:
        s = self.s
        if symbol in ("in", "not in"):
            found = self._contains(left, right)
            return found if symbol == "in" else replace(found, value=s.no(found.value))
        if symbol in ("==", "!="):
            test = s.equal(left, right)
        elif type_.base in ("number", "date"):
            test = s.less(*((left, right) if symbol in ("<", ">=") else (right, left)))
        else:
            return s.guess(f"the order of {type_}", BOOLEAN, symbol, left, right)
        return Symbol(s.no(test) if symbol in ("!=", ">=", "<=") else test, s.fails(left, right))

    def _contains(self, word: Symbol, words: Symbol) -> Symbol:
        s = self.s
        if words.options is None:
            return s.guess("a list of open text", BOOLEAN, word, words)

        def among(items: tuple[str, ...]) -> Symbol:
            found = s.either(*(s.compare("=", word.value, s.code(item)) for item in items))
            return Symbol(found, bool(items) and s.fails(word))

        return s.stopping(s.tabulated(BOOLEAN, among, [s.cases(words)]), word.stops, s.fails(words))

    def _curve(self, keys: list[Symbol]) -> Symbol:
        s, cases, stops = self.s, [], []
        for at, key in enumerate(keys):
            found = s.cases(key)
            if key.options is None:
                known = {parts[at] for parts in self.side.tables.curves} | {""}
                folded = self.record.folded(key)
                found = [
                    (s.compare("=", folded, s.code(k)), k)
                    for k in sorted(k for k in known if k is not None)
                ]
                found.append((s.no(s.either(*(test for test, _ in found))), "no such key"))
            optional = at == 0 and len(keys) > 1
            if optional:
                found = [
                    (key.blank, ""),
                    *((s.every(s.no(key.blank), test), k) for test, k in found),
                ]
            cases.append([case for case in found if case[0] is not False])
            stops.append(s.either(key.stops, key.unknown) if optional else s.fails(key))
        return s.stopping(s.tabulated(CURVE, self.side.tables.curve, cases), *stops)

    def _outcome(self, check: Rule) -> Symbol:
        """Whether a check is met, or does not apply."""
        if check.is_warning or check.is_judgement:
            return Symbol(True)
        s, checked = self.s, self.rules.checked(check)
        when = self.term(checked.when, {}) if checked.when else Symbol(True)

        def met() -> Symbol:
            body = self.term(checked.body, {})
            lenient = checked.warn_when is not None and s.holds(self.term(checked.warn_when, {}))
            return Symbol(s.either(_truth(body), lenient), s.fails(body))

        return self._branch(BOOLEAN, when, met, lambda: Symbol(True))

    def _figure(self, rule: Rule) -> Symbol:
        if rule.id not in self._figures:
            s, checked = self.s, self.rules.checked(rule)
            type_ = checked.body.type
            when = self.term(checked.when, {}) if checked.when else Symbol(True)
            found = self._branch(
                type_,
                when,
                lambda: s.settled(self.term(checked.body, {})),
                lambda: s.of(_BLANK, type_),
            )
            absent = s.every(s.no(found.stops), found.blank)
            unknown = s.either(found.stops, found.unknown)
            self._figures[rule.id] = replace(found, stops=False, blank=absent, unknown=unknown)
        return self._figures[rule.id]

    def _is_own(self, kind: str) -> bool:
        return self.rules.root(kind) == self.kind

    def _is_reference(self, kind: str) -> bool:
        return self.rules.declared[self.rules.root(kind)].reference

    def _exists(self, kind: str) -> Expr:
        declared = self.rules.declared[kind]
        if declared.group is None:
            return True
        named = declared.single or self.s.no(self.record.field(declared.key[0]).blank)
        return self.s.every(named, self._exists(declared.group))

    def _own(self, kind: str, name: str) -> Symbol:
        figure = self.rules.figure(kind, name)
        return self._figure(figure) if figure else self.record.field(name)

    def _column(self, column: Column, type_: Type) -> Symbol:
        s, (kind, name, via) = self.s, column
        if via is None:
            return self._own(kind, name)
        if self._is_own(via):
            there = Symbol(self._exists(via))
            return self._branch(
                type_, there, lambda: self._own(via, name), lambda: s.of(_BLANK, type_)
            )
        if self._is_reference(via) and self.rules.root(via) not in self.references:
            return s.of(_UNKNOWN, type_)
        if via not in self.references:
            return s.guess(f"the linked {via}", type_, column, self, anything=True)
        key = self.rules.declared[via].key
        first, *others = (self.record.field(part).blank for part in key)
        half_known = s.every(s.no(first), s.either(*others))
        rowless = s.choose(type_, half_known, s.of(_UNKNOWN, type_), s.of(_BLANK, type_))
        return s.first(
            type_,
            ((t, self._cell(via, name, row, type_)) for t, row in self._matches(via, key)),
            rowless,
        )

    def _cell(self, kind: str, name: str, row: int, type_: Type) -> Symbol:
        if name not in (columns := self.references[kind].records.columns):
            return self.s.guess(f"the figures of {kind}", type_, name, row, self, anything=True)
        return self.s.of(columns[name][row], type_)

    def _matches(self, kind: str, key: list[str]) -> Iterator[tuple[Expr, int]]:
        """The rows of reference data, each with whether it has the record's key."""
        if kind not in self.references:
            return
        s = self.s
        for row in range(self.references[kind].records.size):
            tests = [s.no(self.record.field(key[0]).blank)]
            for name in key:
                ours = self.record.field(name)
                theirs = self._cell(kind, name, row, self.record.declared[name].formula_type)
                alike = s.every(s.no(ours.blank), s.equal(ours, theirs))
                tests.append(ours.blank if theirs.blank else alike)
            yield s.every(*tests), row

    def _aggregate(self, term: Term, arguments: Arguments) -> Symbol:
        s, (name, rows) = self.s, term.detail
        if (members := self._members(rows)) is None:
            return s.guess(
                f"{name} over {rows.kind}",
                term.type,
                term,
                self,
                *arguments.values(),
                anything=True,
            )
        items: list[tuple[Expr, Symbol]] = []
        stops = [self._cannot_gather(rows)]
        for there, row in members:
            if there is False:
                continue
            condition = self.term(term.args[1], arguments, row)
            stops.append(s.every(there, s.fails(condition)))
            if (kept := s.every(there, _truth(condition))) is not False:
                items.append((kept, self.term(term.args[0], arguments, row)))
        key = (term, self, *arguments.values())
        if name == "largest":
            if len(items) > _MOST_RANKED:
                return s.guess(f"largest of over {_MOST_RANKED}", term.type, key, anything=True)
            place = self.term(term.args[2], arguments)
            return s.stopping(builtins.largest(s, term.type, items, place), *stops)
        return s.stopping(builtins.aggregate(s, name, term.type, items, key), *stops)

    def _members(self, rows: Rows) -> list[tuple[Expr, int | None]] | None:
        if self._is_own(rows.kind):
            if rows.how in ("peers", "others") and not self._is_own(rows.group):
                return None
            return [] if rows.how == "others" else [(self._exists(rows.kind), None)]
        if rows.kind not in self.references:
            return None if self.rules.root(rows.kind) in self.references else []
        if rows.how == "linked":
            return list(self._matches(rows.kind, self.rules.declared[rows.group].key))
        return [(True, row) for row in range(self.references[rows.kind].records.size)]

    def _cannot_gather(self, rows: Rows) -> Expr:
        if self._is_reference(rows.kind):
            return self.rules.root(rows.kind) not in self.references
        return rows.how in ("peers", "others") and self.s.no(self._exists(rows.group))


def _truth(test: Symbol) -> Expr:
    """A term that never has a value is written as a number."""
    return test.value if isinstance(test.value, bool | str) else False
