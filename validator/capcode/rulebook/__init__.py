"""Loads packs, applies versions and modifications, and checks the result before use."""
