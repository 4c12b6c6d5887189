"""Claims about every possible record, decided by a solver. Only `solver.py` imports it."""
