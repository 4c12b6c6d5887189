"""The documents of a round: its report, its letters, and what it publishes."""
