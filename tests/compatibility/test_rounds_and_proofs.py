"""Rounds, archives, linked records, claims and layouts, as first released. Never edited."""

import inspect
import json
from datetime import date
from pathlib import Path

import pytest

import capcode
from capcode.cli import cli

HERE = Path(__file__).parent
INTERFACE = json.loads((HERE / "interface-2.json").read_text())


@pytest.fixture(autouse=True)
def among_the_files(scratch, monkeypatch):
    monkeypatch.chdir(HERE / "rounds-and-proofs")


def test_a_round_opens_whole():
    result = capcode.round(file="round.yaml")
    assert [result[unit].verdict for unit in ("QUAY", "MOLE", "OLD_MILL")] == [
        "pass",
        "fail",
        "fail",
    ]
    assert result["MOLE"].figures["long_stop_on"] == date(2031, 4, 1)
    assert result["MOLE/1"].figures["price"] == 114_000  # £95 a kW, at €1.20
    assert list(result.decisions.values()) == ["applied", "applied"]
    assert ([sender.name for sender in result.senders], list(result.unread)) == (["quay"], [])


def test_an_archive_is_reproduced():
    found = capcode.verify(archive="archive.zip")
    assert (found.reproduced, list(found.differences)) == (True, [])


def test_a_saved_pack_keeps_its_examples_and_claims(run):
    assert "0 failed; 1 of 1 claim as expected" in run("rules test ./code+lower-cap --prove").stdout


def test_a_modification_replaces_reference_data():
    lower = capcode.check("in/quay.yaml", "./code+lower-cap")
    assert (lower["QUAY/1"].verdict, lower["QUAY/2"].verdict) == ("pass", "fail")


def test_a_layout_and_a_studys_choices():
    found = capcode.adequacy(
        "fleet.csv", "load.csv", layouts=["layout.yaml"], where={"Ort": "Nord"}, fill_gaps=2
    )
    assert found.lole_h == pytest.approx(24 * (1 - 0.9**2))
    assert len(capcode.derate("study.yaml").factors) == 6


@pytest.mark.parametrize("name", INTERFACE["functions"])
def test_arguments_remain(name):
    now = inspect.signature(getattr(capcode, name)).parameters
    positional, keywords = INTERFACE["functions"][name]
    assert (list(now)[: len(positional)], set(keywords) - set(now)) == (positional, set())


@pytest.mark.parametrize("path", INTERFACE["flags"])
def test_flags_remain(path):
    command = cli
    for word in path.split():
        command = command.get_command(None, word)
    assert set(INTERFACE["flags"][path]) <= {f for option in command.params for f in option.opts}


def keys_in(node, path=""):
    if isinstance(node, dict):
        for key, value in node.items():
            yield f"{path}/{key}"
            yield from keys_in(value, f"{path}/{key}")
    for item in node if isinstance(node, list) else ():
        yield from keys_in(item, path)


@pytest.mark.parametrize("command", INTERFACE["json"])
def test_json_keys_remain(command, run):
    status, keys = INTERFACE["json"][command]
    assert set(keys) <= set(keys_in(json.loads(run(f"{command} --format json", status).stdout)))
