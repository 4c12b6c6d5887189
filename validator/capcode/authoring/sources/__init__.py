"""Holding rules to the texts that they cite: splitting a text, pinning it, and the rule book."""
