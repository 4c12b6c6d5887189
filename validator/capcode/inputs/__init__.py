"""Cells to typed records, tables and series, with an account of what was read."""
