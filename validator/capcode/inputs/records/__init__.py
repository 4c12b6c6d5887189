"""Typed records from the blocks of a sheet or the maps of a tree."""
