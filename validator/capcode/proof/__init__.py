"""Claims about every possible record, decided by a solver."""
