"""Yearly totals for a submission, from half-hourly meter data."""
