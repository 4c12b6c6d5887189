"""Z3."""

from typing import Any, Literal

from capcode.errors import CapcodeError
from capcode.numeric.exact import Fraction
from capcode.proof.logic import Expr
from capcode.proof.records import Solution


def solve(script: str, seconds: float) -> Solution | Literal["none", "unknown"]:
    try:
        import z3
    except ImportError:
        raise CapcodeError("proofs need the Z3 solver", "Run: pip install 'capcode[all]'") from None
    context = z3.Context()  # its own, so that an answer does not depend on earlier ones
    solver = z3.SimpleSolver(ctx=context)
    solver.set(timeout=max(1, int(seconds * 1000)))
    solver.from_string(script)
    if (answer := solver.check()) != z3.sat:
        return "none" if answer == z3.unsat else "unknown"
    model = solver.model()
    values = {
        declared.name(): model[declared] for declared in model.decls() if not declared.arity()
    }

    def solution(name: Expr) -> Any:
        if not isinstance(name, str):
            return name
        if (value := values.get(name)) is None:  # any will do
            return Fraction(0)
        if z3.is_bool(value):
            return z3.is_true(value)
        value = value.approx(12) if z3.is_algebraic_value(value) else value
        return Fraction(value.numerator_as_long(), value.denominator_as_long())

    return solution
