"""Files and programs written for format 1. Nothing in this folder is ever edited."""

import inspect
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from fractions import Fraction as F
from pathlib import Path

import pytest

import capcode
from capcode.cli import cli

HERE = Path(__file__).parent
INTERFACE = json.loads((HERE / "interface-1.json").read_text())


@pytest.fixture(autouse=True)
def among_the_files(scratch, monkeypatch):
    monkeypatch.chdir(HERE / "format-1")


@pytest.mark.parametrize(
    ("file", "rules", "tables", "record", "figure", "value"),
    [
        ("passing.yaml", None, None, "CMU_LAKE", "gross_derated_total_mw", "112.5"),
        ("failing.csv", None, "invented", "GU_400202", "gross_derated_new_mw", "25"),
        ("dsu.json", None, None, "007", "derating_factor_total", "0.730"),
        (
            "dsu.xlsx",
            "sem@2019-05+./my-scaling.yaml",
            "other_storage.tsv",
            "007",
            "derating_factor_total",
            "0.365",
        ),
        ("tranches.yaml", None, None, "DSU_400401/B", "proportion_delivered", "0.75"),
        ("components.yaml", "gb-cm@2014", None, "ASH-GT1", "derated_mw", "45.6"),
        ("resources.yaml", "./pack", None, "EX3-10H/2017/18", "capacity_value_mw", "4.8"),
        ("stations.yaml", "gb-cusc+cmp393", None, "EXAMPLE-B", "annual_load_factor", "-1/12"),
        ("metered.yaml", None, None, "S", "annual_load_factor", "0.1"),
        ("consultation.yaml", None, None, "pumped_hydro_storage/20/0.5", "final_factor", "0.227"),
        ("annex.yaml", None, None, "reciprocating_engines", "derating_factor", "0.7222"),
    ],
)
def test_files_open_whole(file, rules, tables, record, figure, value):
    result = capcode.check(file, rules=rules, tables=tables)
    assert result[record].figures[figure] == F(value)
    assert [notice for notice in result.notices if notice.level == "warning"] == []


def test_a_saved_pack_passes_its_own_examples(run):
    assert " 0 failed" in run("rules test ./pack").stdout


def test_a_program():
    waiver = capcode.Waiver(
        rule="existing-within-total", record="GU_400205", reason="Agreed", expires=date.max
    )
    checked = capcode.check(
        submission="failing.csv", config="project.toml", waivers=[waiver], as_of="2020-01-01"
    )
    assert (checked.verdict, checked.counts["incomplete"], checked.warned) == (
        "incomplete",
        1,
        False,
    )
    assert (checked.records[0].location.line, checked.records[0].checks[0].outcome) == (3, "pass")
    assert checked.to_frame(exact=True)["derated_total_mw"][0] == 89

    explained = capcode.explain(
        "delivery.yaml",
        record="GU_400301",
        target="substantial-completion",
        headroom="commissioned_mw",
    )
    assert (explained.verdict, explained.steps[-1].outcome, explained.headroom[0].nearest) == (
        "fail",
        "fail",
        90,
    )

    sides = {"from_rules": "sem", "to_rules": "sem+mod-06-19"}
    change = capcode.diff("delivery.yaml", **sides).records[0]
    figure = change.figures["proportion_delivered"]
    assert (change.standing, figure.before, figure.after, figure.caused_by) == (
        "winner",
        F("0.6"),
        1,
        ["proportion-delivered"],
    )
    assert capcode.diff(**sides).differs
    assert capcode.sweep(
        "delivery.yaml", over="commissioned_mw=50:60:10", record="GU_400301", **sides
    ).flips[0].between == (50, 60)
    assert capcode.explore(**sides, seed=0, cases=2000).submission()["units"]

    with ThreadPoolExecutor(1) as pool:
        assert (
            capcode.derate(study="modelled.yaml", rules="./pack", executor=pool).factors[0][
                "factor"
            ]
            == 1
        )
    assert capcode.adequacy(
        units="fleet.csv", demand="demand.csv", standard_h=8
    ).lole_h == pytest.approx(0.42)
    with pytest.raises(capcode.CapcodeError) as caught:
        capcode.check("absent.csv")
    assert (caught.value.location.file, bool(caught.value.cause), bool(caught.value.remedy)) == (
        "absent.csv",
        True,
        True,
    )


@pytest.mark.parametrize("name", INTERFACE["functions"])
def test_arguments_keep_their_names_and_places(name):
    now = inspect.signature(getattr(capcode, name)).parameters.values()
    positional, keywords = INTERFACE["functions"][name]
    assert [p.name for p in now if p.kind == p.POSITIONAL_OR_KEYWORD][
        : len(positional)
    ] == positional
    assert set(keywords) <= {p.name for p in now}


@pytest.mark.parametrize("path", INTERFACE["flags"])
def test_flags_remain(path):
    command = cli
    for word in path.split():
        command = command.get_command(None, word)
    assert set(INTERFACE["flags"][path]) <= {
        flag for option in command.params for flag in option.opts
    }


def key_paths(node, path=""):
    if isinstance(node, list):
        return set().union(*(key_paths(item, path) for item in node))
    if isinstance(node, dict):
        return set().union(
            *({f"{path}/{key}"} | key_paths(node[key], f"{path}/{key}") for key in node)
        )
    return set()


@pytest.mark.parametrize("command", INTERFACE["json"])
def test_json_keys_remain(command, run):
    assert set(INTERFACE["json"][command]) <= key_paths(
        json.loads(run(f"{command} --format json").stdout)
    )
