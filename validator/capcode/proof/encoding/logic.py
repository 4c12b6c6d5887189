"""Formulas of real arithmetic, as SMT-LIB text.

What is known is worked out here, and what is written twice gets one name. So whatever two rule
sets share is the same formula on both sides, and costs the solver nothing.
"""

import math
import operator
from collections.abc import Callable, Iterator
from enum import IntEnum
from itertools import combinations, permutations
from typing import Any, Literal, TypeAlias

from capcode.numeric.exact import ONE, ZERO, Fraction, round_half_up

Expr: TypeAlias = bool | Fraction | str
"""A constant, or the name of a formula."""
Sort = Literal["Real", "Bool"]
_COMPARE: dict[str, Callable[[Any, Any], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
}


class Precision(IntEnum):
    """How closely products are modelled.

    Each level admits every real record, so a proof holds at any. Only the last admits no other.
    """

    LINEAR = 0
    """A product of unknowns is any number that keeps to the order of products."""
    NONLINEAR = 1
    """Products are exact. A rounding is any number within half a step that keeps to their order."""
    EXACT = 2


def text(value: Expr) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    top, bottom = value.as_integer_ratio()
    size = f"{abs(top)}.0" if bottom == 1 else f"(/ {abs(top)}.0 {bottom}.0)"
    return f"(- {size})" if top < 0 else size


class Logic:
    def __init__(self) -> None:
        self._lines: list[str] = []
        self._names: dict[object, str] = {}
        self._products: list[tuple[Expr, Expr, str]] = []
        self._roundings: list[tuple[Expr, int | None, str]] = []
        self._whole: list[str] = []

    def free(self, sort: Sort, *key: object) -> str:
        """An unknown. The same key gives the same one."""
        if (sort, key) not in self._names:
            self._names[sort, key] = name = f"v{len(self._names)}"
            self._lines.append(f"(declare-const {name} {sort})")
        return self._names[sort, key]

    def peek(self, sort: Sort, *key: object) -> str | None:
        return self._names.get((sort, key))

    def require(self, fact: Expr) -> None:
        if fact is not True:
            self._lines.append(f"(assert {text(fact)})")

    def function(self, key: object, body: Callable[[], str]) -> str:
        """Define a function of the two reals `x` and `y`."""
        if key not in self._names:
            self._names[key] = name = f"f{len(self._names)}"
            self._lines.append(f"(define-fun {name} ((x Real) (y Real)) Real {body()})")
        return self._names[key]

    def apply(self, sort: Sort, symbol: str, *parts: Expr) -> str:
        body = f"({symbol} {' '.join(map(text, parts))})"
        if body not in self._names:
            self._names[body] = name = f"e{len(self._names)}"
            self._lines.append(f"(define-fun {name} () {sort} {body})")
        return self._names[body]

    def every(self, *tests: Expr) -> Expr:
        return self._join("and", tests, neutral=True)

    def either(self, *tests: Expr) -> Expr:
        return self._join("or", tests, neutral=False)

    def _join(self, symbol: str, tests: tuple[Expr, ...], *, neutral: bool) -> Expr:
        left: dict[Expr, None] = {}
        for test in tests:
            if test is True or test is False:
                if test is not neutral:
                    return test
            else:
                left[test] = None
        if len(left) < 2:
            return next(iter(left), neutral)
        return self.apply("Bool", symbol, *left)

    def no(self, test: Expr) -> Expr:
        return not test if isinstance(test, bool) else self.apply("Bool", "not", test)

    def pick(self, sort: Sort, test: Expr, then: Expr, otherwise: Expr) -> Expr:
        if isinstance(test, bool) or then == otherwise:
            return then if test else otherwise
        return self.apply(sort, "ite", test, then, otherwise)

    def compare(self, symbol: str, left: Expr, right: Expr) -> Expr:
        """`<`, `<=` or `=`."""
        if not isinstance(left, str) and not isinstance(right, str):
            return _COMPARE[symbol](left, right)
        return symbol != "<" if left == right else self.apply("Bool", symbol, left, right)

    def add(self, left: Expr, right: Expr) -> Expr:
        if isinstance(left, Fraction) and isinstance(right, Fraction):
            return left + right
        return right if left == 0 else left if right == 0 else self.apply("Real", "+", left, right)

    def subtract(self, left: Expr, right: Expr) -> Expr:
        return ZERO if left == right else self.add(left, self.multiply(-ONE, right))

    def multiply(self, left: Expr, right: Expr) -> Expr:
        left, right = sorted((left, right), key=lambda part: (isinstance(part, str), str(part)))
        if isinstance(left, Fraction):
            if isinstance(right, Fraction):
                return left * right
            return (
                ZERO if left == 0 else right if left == 1 else self.apply("Real", "*", left, right)
            )
        known = len(self._names)
        product = self.free("Real", "*", left, right)
        if len(self._names) > known:
            self._products.append((left, right, product))
        return product

    def divide(self, top: Expr, bottom: Expr) -> Expr:
        """Divide. Where the divisor is 0, the result may be any number."""
        if isinstance(bottom, Fraction):
            return self.multiply(top, 1 / bottom) if bottom else ZERO
        quotient = self.free("Real", "/", top, bottom)
        undone = self.compare("=", self.multiply(quotient, bottom), top)
        self.require(self.either(self.compare("=", bottom, ZERO), undone))
        return quotient

    def round(self, value: Expr, places: int | None) -> Expr:
        """Round with ties away from zero, or down to a whole number if there are no places."""
        if isinstance(value, Fraction):
            return Fraction(math.floor(value)) if places is None else round_half_up(value, places)
        known = len(self._names)
        rounded = self.free("Real", "round", value, places)
        if len(self._names) > known:
            self._roundings.append((value, places, rounded))
        return rounded

    def whole(self, name: str) -> None:
        self._whole.append(name)

    def script(self, goal: Expr, precision: Precision) -> str:
        facts = [text(goal), *self._rounding_facts(precision), *self._product_facts(precision)]
        return "\n".join([*self._lines, *(f"(assert {fact})" for fact in facts)])

    def _rounding_facts(self, precision: Precision) -> Iterator[str]:
        for value, places, r in self._roundings:
            x, half = text(value), text(Fraction(1, 2 * 10 ** (places or 0)))
            if places is None:
                yield f"(and (<= {r} {x}) (< {x} (+ {r} 1.0)))"
            else:
                low, high = f"(- {r} {half})", f"(+ {r} {half})"
                down = f"(and (< {low} {x}) (<= {x} {high}))"
                yield f"(ite (< {x} 0.0) {down} (and (<= {low} {x}) (< {x} {high})))"
            yield from (_same_side(x, r, fixed) for fixed in ("0.0", "1.0"))
            if precision is Precision.EXACT:
                yield f"(is_int (* {10 ** (places or 0)}.0 {r}))"
        for (value, places, r), (other, its_places, s) in permutations(self._roundings, 2):
            if places == its_places:
                yield f"(=> (<= {text(value)} {text(other)}) (<= {r} {s}))"
            if (its_places or 0) <= (places or 0):  # what is already rounded stays where it is
                yield _same_side(text(value), r, s)
        if precision is Precision.EXACT:
            yield from (f"(is_int {name})" for name in self._whole)

    def _product_facts(self, precision: Precision) -> Iterator[str]:
        products = [(text(a), text(b), p) for a, b, p in self._products]
        for a, b, p in products:
            if precision is not Precision.LINEAR:
                yield f"(= {p} (* {a} {b}))"
            for one, other in ((a, b), (b, a)):
                yield _keeps_order(other, one, "0.0", p, "0.0")
                yield _keeps_order(other, one, "1.0", p, other)
        for (a, b, p), (c, d, q) in combinations(products, 2):
            for one, shared, another, its_shared in (
                (a, b, c, d),
                (a, b, d, c),
                (b, a, c, d),
                (b, a, d, c),
            ):
                yield f"(=> (= {shared} {its_shared}) {_keeps_order(shared, one, another, p, q)})"


def _same_side(value: str, rounded: str, fixed: str) -> str:
    below, above = (
        f"(=> ({sign} {value} {fixed}) ({sign} {rounded} {fixed}))" for sign in ("<=", ">=")
    )
    return f"(and {below} {above})"


def _keeps_order(factor: str, a: str, b: str, p: str, q: str) -> str:
    """State that p and q keep the order of a and b, where p = a x factor and q = b x factor."""
    kept = f"(and (= (< {a} {b}) (< {p} {q})) (= (> {a} {b}) (> {p} {q})))"
    turned = f"(and (= (< {a} {b}) (> {p} {q})) (= (> {a} {b}) (< {p} {q})))"
    return f"(ite (> {factor} 0.0) {kept} (ite (< {factor} 0.0) {turned} (= {p} {q})))"
