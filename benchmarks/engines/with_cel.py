"""One checked expression, compiled once. Its numbers are doubles."""

from cel_expr_python import cel
from cel_expr_python.ext import ext_bindings, ext_math

from engines.common import CHECKS, NUMBERS, nested_look_up, read


def prepare():
    variables = dict.fromkeys(NUMBERS, cel.Type.DOUBLE)
    extensions = [ext_math.ExtMath(), ext_bindings.ExtBindings()]
    program = cel.NewEnv(variables=variables, extensions=extensions).compile(
        f"cel.bind(derating, math.round({nested_look_up()} * 1000.0) / 1000.0, "
        f"cel.bind(derated, math.round(derating * total * 1000.0) / 1000.0, {' && '.join(CHECKS)}))"
    )

    def run(path):
        units = ({name: float(row[name]) for name in NUMBERS} for row in read(path))
        return [program.eval(data=unit).value() for unit in units]

    return run
