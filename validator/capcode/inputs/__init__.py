"""Cells to records and tables, with an account of everything that was given."""
