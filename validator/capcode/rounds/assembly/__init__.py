"""Putting a round's records together from what was sent and what the operator knows."""
