"""Joins a study's files and a pack's rules to the numeric engine."""
