"""The formats, each a module with `render(result, style)`, and the helpers that they share."""

SUFFIXES = {
    ".json": "json", ".md": "markdown", ".html": "html", ".htm": "html", ".csv": "csv",
    ".xlsx": "xlsx", ".sarif": "sarif", ".xml": "junit",
}  # fmt: skip

PROSE = ("text", "json", "markdown", "html")
TABULAR = (*PROSE, "csv", "xlsx")
LOCATED = (*TABULAR, "sarif", "github")
ALL = (*LOCATED, "junit")
SHORTENED = ("text", "markdown", "html")
"""The formats that cut a long list short, unless `--all` is given."""
