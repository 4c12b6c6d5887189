"""Mutation testing for rules: would the examples notice if a formula were slightly wrong?"""

import ast
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import cast

from capcode.authoring.examples import Suite, is_own, run_examples
from capcode.errors import CapcodeError, Location
from capcode.language.syntax import Formula, Span
from capcode.language.values import display
from capcode.numeric.exact import Fraction
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

_OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Lt: (ast.LtE, ast.Gt), ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt), ast.GtE: (ast.Gt, ast.LtE),
    ast.Eq: (ast.NotEq,), ast.NotEq: (ast.Eq,), ast.In: (ast.NotIn,), ast.NotIn: (ast.In,),
    ast.Add: (ast.Sub,), ast.Sub: (ast.Add,), ast.Mult: (ast.Div,), ast.Div: (ast.Mult,),
    ast.And: (ast.Or,), ast.Or: (ast.And,),
}  # fmt: skip
_PAIRS = (("min", "max"), ("all", "any"), ("floor", "ceil"), ("column_below", "column_above"))
_FUNCTIONS = {**dict(_PAIRS), **{b: a for a, b in _PAIRS}, "sum": "max", "mean": "sum"}
_FUNCTIONS |= {"add_working_days": "add_days", "weekday": "day", "day": "weekday"}


@dataclass(frozen=True)
class Mutant:
    name: str
    location: Location
    change: str
    caught: bool


def mutants(suite: Suite) -> Iterator[Mutant]:
    """Yield every small change to the rules and parameters that the suite is for."""
    yield from _of_formulas(suite)
    yield from _of_parameters(suite)


def _of_formulas(suite: Suite) -> Iterator[Mutant]:
    rules, origin, own = suite
    for rule in own:
        users = [r for r in own if r is not rule and rule.id in rules.checked(r).needs.rules]
        for key, formula in rule.formulas.items():
            kept = bool(origin) and not _is_written_in(rule, key)
            if rule.is_judgement or "message" in key or kept:
                continue
            for text, change, span in _variants(formula):
                altered = replace(
                    rule, formulas={**rule.formulas, key: Formula(text, formula.location)}
                )
                changed = replace(rules, rules={**rules.rules, rule.id: altered})
                if _loads(changed, [altered, *users]):
                    caught = _caught(changed, [altered, *users])
                    case = formula.case_at(span)
                    yield Mutant(
                        rule.id, case.location if case else formula.location, change, caught
                    )


def _is_written_in(rule: Rule, key: str) -> bool:
    """A replacement keeps the formulas that it leaves out, and those are not its to test."""
    return rule.formulas[key].location.file == rule.place.file


def _of_parameters(suite: Suite) -> Iterator[Mutant]:
    rules, origin, own = suite
    for name, parameter in rules.parameters.items():
        users = [rule for rule in own if name in rules.checked(rule).needs.parameters]
        # A modification answers for each value that it sets, even if it has no example for it.
        if not is_own(parameter.origin, origin) or not (users or origin):
            continue
        values = {"": parameter.value, **parameter.values}
        location, choices = _where_set(suite, parameter)
        for choice, value in values.items():
            if isinstance(value, Fraction | date) and (choices is None or choice in choices):
                moved = _moved(value, whole=parameter.entry.whole)
                both = {**values, choice: moved}
                nudged = replace(parameter, value=both.pop(""), values=both)
                changed = replace(rules, parameters={**rules.parameters, name: nudged})
                change = f"{choice} {display(value)} -> {display(moved)}".strip()
                yield Mutant(name, location, change, _caught(changed, users))


def _where_set(suite: Suite, parameter: Parameter) -> tuple[Location, set[str] | None]:
    """Return where the suite gives a parameter its values, and for which choices if not all."""
    modification = suite.rules.modifications.get(suite.origin)
    if modification is None or parameter.name in modification.entry.parameters:
        return parameter.location, None
    own = [s for s in modification.entry.set if s.partition(".")[0] == parameter.name]
    return modification.place.at("set", own[0]), {setting.partition(".")[2] for setting in own}


def _moved(value: Fraction | date, *, whole: bool) -> Fraction | date:
    if isinstance(value, date):
        return value + timedelta(1)
    if whole:
        return value - 1 if value > 1 else value + 1
    return value * Fraction(9, 10) if value else Fraction(1, 10)


def _loads(rules: RuleSet, affected: list[Rule]) -> bool:
    """A change that mixes units is refused at load, so it says nothing about the examples."""
    try:
        return all(rules.checked(rule) for rule in affected)
    except CapcodeError:
        return False


def _caught(rules: RuleSet, affected: list[Rule]) -> bool:
    try:
        return any(not trial.passed for rule in affected for trial in run_examples(rules, rule))
    except CapcodeError:
        return True


def _variants(formula: Formula) -> Iterator[tuple[str, str, Span]]:
    """Yield the whole formula after each change, the part before and after, and its place."""
    tree = deepcopy(formula.parse())
    for node in ast.walk(tree):
        before = ast.unparse(node) if isinstance(node, ast.expr) else ""
        for holder, attribute, new in _edits(node):
            old = getattr(holder, attribute)
            setattr(holder, attribute, new)
            text, after = ast.unparse(tree), ast.unparse(node)
            setattr(holder, attribute, old)
            yield text, f"{before} -> {after}", formula.span(cast(ast.expr, node))


def _edits(node: ast.AST) -> Iterator[tuple[ast.AST, str, object]]:
    match node:
        case ast.Compare(ops=ops):
            for index, op in enumerate(ops):
                for other in _OPERATORS[type(op)]:
                    yield node, "ops", [*ops[:index], other(), *ops[index + 1 :]]
        case ast.BinOp(op=op) | ast.BoolOp(op=op):
            for other in _OPERATORS[type(op)]:
                yield node, "op", other()
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            yield node, "operand", ast.UnaryOp(ast.Not(), operand)
        case ast.Call(func=ast.Name(id=name) as function) if name in _FUNCTIONS:
            yield function, "id", _FUNCTIONS[name]
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            yield node, "value", number + 1 if isinstance(number, int) else number * 2
