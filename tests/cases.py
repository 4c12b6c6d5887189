"""Small inputs that many tests build on."""

import csv
import io
import json
import sys
import sysconfig
import textwrap
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import capcode

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "samples"
# On the invented tables a new 100 MW gas turbine is de-rated at 0.89, and must nominate 89 MW.
HEAD = ["unit_id", "technology_class", "ICE", "ICT", "nominated_new_mw"]
GOOD = ["GU_1", "gas_turbine", 0, 100, 89]
BAD = ["GU_2", "gas_turbine", 0, 100, 500]
BIN = Path(sysconfig.get_path("scripts"))
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals or bash")

PACK = """\
id: toy
title: A pack for tests
documents: {doc: {short: Doc, title: A document, status: invented}}
versions: {one: {from: 2020-01-01}}
records:
  item:
    key: [id]
    fields:
      id: {type: text}
      size_mw: {unit: MW, unlimited: true}
      hours_h: {unit: h}
      a: {}
      b: {}
      colour: {type: text, choices: [red, green]}
      box_id: {type: text}
  box: {group: item, key: [box_id]}
parameters:
  limit_mw: {unit: MW, value: 10, minimum: 0, maximum: 100, cite: {document: doc}, basis: source}
  weekend: {type: text, value: [saturday, sunday], cite: {document: doc}, basis: source}
  holidays: {type: date, value: [2019-12-25, 2020-01-01, 2020-02-03], cite: {document: doc}, basis: source}
table_keys: {technology_class: {type: text}}
"""


def write(name, text):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).encode())
    return path


def workbook(path, *sheets, hidden=()):
    """Each sheet is a title and its rows. A cell given as a pair has a number format."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for line, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                value, code = value if isinstance(value, tuple) else (value, "General")
                sheet.cell(line, column, None if value == "" else value).number_format = code
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    book.save(path)
    return Path(path)


def write_rows(path, rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return write(path, text.getvalue().encode())


def blocking(result):
    return [(entry.what, entry.reason) for entry in result.unread if entry.blocks]


def rule(name, **keys):
    entry = {"id": name, "title": name, "cite": {"document": "doc"}, "basis": "source"}
    return entry | {"summary": "For a test.", "for": "item"} | keys


def figure(name, formula, **keys):
    return rule(name.replace("_", "-"), figure=name, formula=formula, **keys)


def toy(*rules):
    """Writes a pack with these rules, one to a line, and returns its SPEC."""
    write("toy/pack.yaml", PACK)
    write("toy/rules.yaml", "".join(f"- {json.dumps(entry)}\n" for entry in rules))
    return "./toy"


def evaluate(formula, **fields):
    return capcode.check([{"id": "X", **fields}], toy(figure("x", formula)))["X"]


def unit(technology_class, total, hours=None, **more):
    """A wholly new SEM unit."""
    fields = {"unit_id": "U", "technology_class": technology_class}
    fields |= {"initial_capacity_existing_mw": 0, "initial_capacity_total_mw": total}
    return fields | {"max_on_time_total_h": hours} | more


def sem(*units, rules="sem", tables="invented"):
    return capcode.check(list(units), rules, tables)


def outcomes(record):
    return {finding.rule: finding.outcome for finding in record.checks}


def problems(record):
    return " ".join(finding.message for finding in record.checks if finding.location)


def notices(result):
    return "\n".join(map(str, result.notices))


def refusal(work, *arguments, **options):
    """The message with which capcode refuses."""
    with pytest.raises(capcode.CapcodeError) as caught:
        work(*arguments, **options)
    assert caught.value.remedy
    return str(caught.value)


def r3(value):
    """Half up, for numbers that are not negative."""
    return Fraction(int(value * 1000 + Fraction(1, 2)), 1000)
