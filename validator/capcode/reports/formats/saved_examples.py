"""The examples of a search, as a submission."""

import json
import os
from collections.abc import Iterable
from pathlib import Path

import yaml

from capcode.comparison.explore import Exploration
from capcode.errors import CapcodeError
from capcode.reports.formats import render
from capcode.reports.formats.style import Style


def saved_examples(result: Exploration, path: Path) -> Iterable[bytes]:
    suffix = path.suffix.lower()
    if suffix == ".csv":
        return render(result, "csv", Style())
    if suffix not in (".yaml", ".yml", ".json"):
        raise CapcodeError(f"examples cannot be saved as {path.name}", "Use .yaml, .json or .csv.")
    tables = [
        Path(os.path.relpath(table.name, path.parent)).as_posix()
        if table.status == "supplied"
        else table.name
        for table in result.after.tables.named
    ]
    submission = ({"tables": tables} if tables else {}) | result.submission()
    if suffix == ".json":
        return [json.dumps(submission, indent=2).encode() + b"\n"]
    heading = "# Invented units, found by capcode diff --explore.\n"
    return [(heading + yaml.safe_dump(submission, sort_keys=False)).encode()]
