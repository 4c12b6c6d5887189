"""Applies a rule set to records: figures, checks, verdicts and traces."""
