"""A round's archive, and holding a round to it."""
