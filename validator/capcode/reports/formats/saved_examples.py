"""The examples of a search or a proof, as a submission."""

import json
import os
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import yaml

from capcode.errors import CapcodeError
from capcode.files.reading import BUNDLED
from capcode.proof.examples import ResultWithExamples
from capcode.reports.formats import csv
from capcode.rulebook.packs import default_pack


def saved_examples(result: ResultWithExamples, path: Path) -> Iterable[bytes]:
    suffix = path.suffix.lower()
    if suffix == ".csv":
        units = result.submission()["units"]
        names = list(dict.fromkeys(name for unit in units for name in unit))
        # These are made up here, so a number below zero needs no guard against a formula.
        rows = (
            [
                str(unit.get(n, "")).lower() if isinstance(unit.get(n), bool) else unit.get(n, "")
                for n in names
            ]
            for unit in units
        )
        return (text.encode() for text in csv.lines(chain([names], rows)))
    if suffix not in (".yaml", ".yml", ".json"):
        raise CapcodeError(f"examples cannot be saved as {path.name}", "Use .yaml, .json or .csv.")
    tables = [
        Path(os.path.relpath(table.name, path.parent)).as_posix()
        if table.status == "supplied"
        else table.name
        for table in result.after.tables.named
    ]
    submission = ({"tables": tables} if tables else {}) | result.submission()
    if (pack := result.after.rules.pack).id != default_pack():
        own = Path(os.path.relpath(pack.folder, path.parent)).as_posix()
        submission = {
            "rules": pack.id if pack.folder.parent == BUNDLED else f"./{own}"
        } | submission
    if suffix == ".json":
        return [json.dumps(submission, indent=2).encode() + b"\n"]
    heading = "# Invented units, found by capcode.\n"
    return [(heading + yaml.safe_dump(submission, sort_keys=False)).encode()]
