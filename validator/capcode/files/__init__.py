"""Bytes to located cells and trees. Nothing here knows a field."""
