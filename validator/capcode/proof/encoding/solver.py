"""Runs Z3 on a script, within a time limit."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, Literal

from capcode.errors import CapcodeError
from capcode.numeric.exact import Fraction
from capcode.proof.encoding.logic import Expr
from capcode.proof.encoding.records import Solution


def solve(script: str, seconds: float) -> Solution | Literal["none", "unknown"]:
    try:
        import z3
    except ImportError:
        raise CapcodeError("proofs need the Z3 solver", "Run: pip install 'capcode[all]'") from None
    context = z3.Context()  # its own, so that an answer does not depend on earlier ones
    solver = z3.SimpleSolver(ctx=context)
    solver.set(timeout=max(1, int(seconds * 1000)), ctrl_c=False)
    solver.from_string(script)
    if (answer := _interruptibly(solver)) != z3.sat:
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


def _interruptibly(solver: Any) -> Any:
    """Left to itself Z3 takes Ctrl-C as a reason to answer unknown, so it runs in a thread."""
    with ThreadPoolExecutor(1) as thread:
        answer = thread.submit(solver.check)
        try:
            while not answer.done():
                wait([answer], timeout=0.1)  # Windows delivers Ctrl-C only between waits
        finally:
            while not answer.done():
                solver.ctx.interrupt()
                wait([answer], timeout=0.01)
    return answer.result()
