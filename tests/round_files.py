"""Small rounds for the tests to build on, and ways to read what a round writes."""

import csv
import html
import re
from fractions import Fraction
from pathlib import Path

import capcode
from cases import write, write_rows

HEAD = ["unit_id", "participant_id", "technology_class", "ICE", "ICT"]
HEAD += ["nominated_existing_mw", "nominated_new_mw"]
DECISION = [
    "record",
    "rule",
    "decision",
    "reason",
    "decided_by",
    "decided_on",
    "sender",
    "submission",
]


def turbine(name, participant="PT_A", existing=0, total=100, **more):
    """A gas turbine that nominates what it should on `factors.csv`, which has 0.9 for any size."""
    row = {"unit_id": name, "participant_id": participant, "technology_class": "gas_turbine"}
    row |= {"ICE": existing, "ICT": total, "nominated_existing_mw": existing * 9 / 10 or ""}
    return row | {"nominated_new_mw": (total - existing) * 9 / 10 or ""} | more


def rows(path, records, top="r"):
    head = list(dict.fromkeys(key for record in records for key in record))
    return write_rows(f"{top}/{path}", [head, *([r.get(key, "") for key in head] for r in records)])


def decision(record, rule, made, day=12, **more):
    said = {"record": record, "rule": rule, "decision": made, "reason": f"Reason {day}"}
    return said | {"decided_by": "Panel", "decided_on": f"2027-01-{day:02}"} | more


def registered(name, participant="PT_A", size=100, technology_class="gas_turbine", **more):
    said = {"unit_id": name, "participant_id": participant, "technology_class": technology_class}
    return said | {"registered_mw": size} | more


def plan(*lines, top="r", title="Test", name="round.yaml", **files):
    """Write a round file. Each keyword is one of the operator's files, as a list of rows."""
    write(f"{top}/factors.csv", "technology_class,factor\ngas_turbine,0.9\nwind,0.1\n")
    folders = [folder for folder in ("first", "second") if Path(top, folder).is_dir()]
    said = [f"round: {title}", "as_of: 2027-01-31", f"submissions: [{', '.join(folders)}]", *lines]
    if not any(line.startswith("tables") for line in lines):
        said.append("tables: [factors.csv]")
    references = []
    for key, records in files.items():
        if records:
            rows(f"{key}.csv", records, top)
            is_reference = key in ("registered", "earlier_award")
            (references if is_reference else said).append(f"{key}: {key}.csv")
    said.append(f"with: {{{', '.join(references)}}}")
    return write(f"{top}/{name}", "\n".join(said) + "\n")


def senders(**participants):
    return [{"sender": name, "participant_id": each} for name, each in participants.items()]


def published(*lines, **files):
    return capcode.round(plan(*lines, **files), "out").to_dict()


def outcomes(report, kind="unit"):
    """Each record's determination and grants, by its ID."""
    return {
        r["id"]: (r["determination"], *(v and Fraction(v) for v in r["grants"].values()))
        for r in report["records"]
        if r["kind"] == kind
    }


def matters(report, but=("judgement",)):
    return [(m["what"], m["record"], m["sender"]) for m in report["open"] if m["what"] not in but]


def text_of(path):
    page = Path(path).read_text("utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def letter(name, folder="out"):
    return text_of(f"{folder}/letters/{name}.html")


def table(path):
    return list(csv.DictReader(Path(path).read_text("utf-8-sig").splitlines()))
