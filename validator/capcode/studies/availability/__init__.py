"""Availability at times of peak, from half-hourly meter data."""
