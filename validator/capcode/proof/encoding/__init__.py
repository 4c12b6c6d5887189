"""Rules as formulas for the solver. Only `solver.py` imports Z3."""
