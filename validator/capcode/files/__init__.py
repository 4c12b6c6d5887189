"""Bytes to located cells: text, workbooks, and YAML and JSON trees. Nothing here knows a field."""
