"""Tools for those who write rules: examples, mutants, scaffolds, blank forms and schemas."""
