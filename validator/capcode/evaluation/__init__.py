"""Applies a rule set to records: figures, checks and verdicts."""
