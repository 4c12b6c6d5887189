"""Grants, cases, pins, published rounds and the interface, as 0.2.0 released them. Never edited."""

import inspect
import json
from datetime import date
from pathlib import Path

import openpyxl
import pytest

import capcode
from capcode.cli import cli

HERE = Path(__file__).parent
INTERFACE = json.loads((HERE / "interface-3.json").read_text())


@pytest.fixture(autouse=True)
def among_the_files(scratch, monkeypatch):
    monkeypatch.chdir(HERE / "release-0.2")


def test_a_round_with_senders_amendments_and_a_review_opens_whole():
    result = capcode.round(file="round.yaml")
    # Nine tenths of Q1's 10, M1's 40 and M3's 100 MW, and half of Q2's amended 20 MW.
    assert (result.stage, result.granted) == ("qualification", {"qualified_mw": 9 + 36 + 90 + 10})
    assert (list(result.open), result.is_held_back) == ([], False)
    assert result["Q3"].verdict == "fail"
    assert result["Q1"].figures["answer_on"] == date(2027, 1, 4)  # past a holiday and a weekend


def test_its_qualified_units_are_held_at_delivery():
    result = capcode.round(file="delivery.yaml")
    assert (result.stage, result.granted) == ("delivery", {"standing_mw": 7})


@pytest.mark.parametrize("published", ["results", "results/archive.zip"])
def test_its_results_are_reproduced(published):
    found = capcode.verify(archive=published)
    assert (found.reproduced, list(found.differences)) == (True, [])


def test_cases_and_pins_hold(run, scratch):
    assert " 0 failed" in run("rules test ./code --prove --text code=code.txt").stdout
    amended = scratch / "amended.txt"
    amended.write_text(Path("code.txt").read_text().replace("1 MW", "2 MW"))
    said = run(f"rules test ./code --text 'code={amended}'", 1).stdout
    assert "least-size" in said


def test_a_paper_compares_a_saved_modification():
    found = capcode.paper(submission="first", from_rules="./code", to_rules="./code+./quarter.yaml")
    [change] = (record.figures["derated_mw"] for record in found.records)
    assert (change.before, change.after, found.proof.differs) == (15, 7.5, True)


def test_a_filled_template_is_read_whole(scratch):
    book = openpyxl.load_workbook("template.xlsx")
    unit = {
        "Candidate Unit": "GU_1",
        "Technology Class": "gas_turbine",
        "Initial Capacity (Existing) (MW)": 0,
        "Initial Capacity (Total) (MW)": 100,
        "Nominated Gross De-Rated Capacity (New) (MW)": 89,
    }
    for cell in book["units"][1]:
        book["units"].cell(2, cell.column, unit.get(cell.value))
    book.save(scratch / "filled.xlsx")
    result = capcode.check(scratch / "filled.xlsx", "sem", "invented")
    assert (result.verdict, result.warned) == ("pass", False)


def test_names_remain():
    assert [name for name in INTERFACE["names"] if not hasattr(capcode, name)] == []


@pytest.mark.parametrize("name", INTERFACE["functions"])
def test_arguments_remain(name):
    now = list(inspect.signature(getattr(capcode, name)).parameters)
    positional, keywords = INTERFACE["functions"][name]
    assert now[: len(positional)] == positional
    assert set(keywords) <= set(now)


@pytest.mark.parametrize("path", INTERFACE["flags"])
def test_flags_remain(path):
    command = cli
    for word in path.split():
        command = command.get_command(None, word)
    now = {flag for option in command.params for flag in (*option.opts, *option.secondary_opts)}
    assert set(INTERFACE["flags"][path]) <= now


def has_path(node, keys):
    if not keys:
        return True
    if isinstance(node, list):
        return any(has_path(item, keys) for item in node)
    return isinstance(node, dict) and keys[0] in node and has_path(node[keys[0]], keys[1:])


@pytest.mark.parametrize("command", INTERFACE["json"])
def test_json_keys_remain(command, run):
    status, paths = INTERFACE["json"][command]
    report = json.loads(run(f"{command} --format json", status).stdout)
    assert [path for path in paths if not has_path(report, path.split("/")[1:])] == []
