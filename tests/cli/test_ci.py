"""In CI no file is skipped, and no verdict depends on a neighbour or on the clock."""

import hashlib
import json
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
import yaml

import capcode
from cases import BAD, GOOD, HEAD, ROOT, figure, refusal, toy, write, write_rows

LOOSE = "rules: sem+dectol=0.2\nunits:\n- " + json.dumps(
    dict(zip(HEAD, ["GU_7", *GOOD[1:4], 80], strict=True))
)
WAIVER = 'tables = ["invented"]\n[[waivers]]\nrule = "nomination-new"\nrecord = "GU_2"\nreason = "Agreed"\nexpires = 2021-06-30\n'


def test_a_pattern_reaches_any_depth_and_must_match(run):
    for number, name in enumerate(["top.csv", "a/ok.CSV", "b/2025/deep.csv"]):
        write_rows(f"submissions/{name}", [HEAD, [f"GU_{number}", *BAD[1:]]])
    for pattern in ("submissions/**/*.csv", "submissions/**"):
        assert "3 units: 0 passed, 3 failed" in run(f"check {pattern} --tables invented", 1).stdout
    assert "no file matches" in run("check submissions 'old/*.csv' --tables invented", 2).stderr


@pytest.mark.parametrize(
    "command", ["check submissions --separately", "check submissions", "hook submissions/a.yaml"]
)
def test_the_projects_rules_hold_for_a_file_that_names_its_own(command, run):
    write("capcode.toml", 'rules = "sem"\ntables = ["invented"]\n')
    write("submissions/a.yaml", LOOSE)
    write_rows("submissions/b.csv", [HEAD, [*GOOD[:4], 80]])
    report = json.loads(run(f"{command} --format json", 1).stdout)
    assert {r["id"]: r["verdict"] for r in report["records"]} == {"GU_7": "fail", "GU_1": "fail"}
    assert [each["id"] for each in report["rule_sets"]] == ["sem@2019-05"]
    assert "gave way to those of the project" in report["unread"][0]["reason"]


def test_a_file_checked_separately_does_not_borrow_its_neighbours_rules(run):
    write("submissions/a.yaml", LOOSE)
    write_rows("submissions/b.csv", [HEAD, [*GOOD[:4], 80]])
    command = "check submissions --separately --tables invented"
    report = json.loads(run(f"{command} --format json", 1).stdout)
    assert {r["id"]: r["verdict"] for r in report["records"]} == {"GU_7": "pass", "GU_1": "fail"}
    assert [(s["id"], s["files"]) for s in report["rule_sets"]] == [
        ("sem@2019-05+dectol=0.2", ["submissions/a.yaml"]),
        ("sem@2019-05", ["submissions/b.csv"]),
    ]
    for form in ("text", "html", "csv", "sarif", "junit", "markdown"):
        assert "GU_1" in run(f"{command} --format {form}", 1).stdout.replace("\\", "")


def test_files_that_are_checked_together_cannot_name_different_rules():
    write("in/a.yaml", LOOSE)
    write("in/b.yaml", LOOSE.replace("0.2", "0.3").replace("GU_7", "GU_8"))
    assert "rules are not those of" in refusal(capcode.check, "in", None, "invented")


def test_apart_a_file_whose_rules_cannot_run_stops_only_itself():
    write("in/a.yaml", "tables: invented\n" + LOOSE)
    write_rows("in/b.csv", [HEAD, GOOD])
    result = capcode.check("in", separately=True)
    assert (result.verdict, result.verdicts, "none are named" in result.unread[0].reason) == (
        "incomplete",
        ["pass"],
        True,
    )


def test_the_hook_agrees_with_a_check_of_the_folder(run):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert (hook["entry"], hook["always_run"]) == ("capcode hook", True)
    write(
        "submissions/units.yaml",
        "tables: factors.csv\nunits:\n- " + json.dumps(dict(zip(HEAD, GOOD, strict=True))),
    )
    for factor, status in ((0.89, 0), (0.5, 1)):
        write("submissions/factors.csv", f"technology_class,factor\ngas_turbine,{factor}\n")
        for changed in ("", "submissions/factors.csv", "submissions/units.yaml capcode.toml"):
            assert run(f"hook {changed}", status).stdout == run("check submissions", status).stdout
    write_rows("team/submissions/more.CSV", [HEAD, BAD])
    write_rows("bids/u.csv", [HEAD, GOOD])
    assert "GU_2" in run("hook --tables invented", 1).stdout
    run("hook --tables invented bids")


def junit_names(run):
    report = ElementTree.fromstring(
        run("check a.csv b.csv --separately --tables invented --format junit", 1).stdout
    )
    return [test.get("name") for test in report.iter("testcase")]


def test_junit_names_are_unique_and_survive_a_new_row(run):
    write_rows("a.csv", [HEAD, BAD])
    write_rows("b.csv", [HEAD, BAD, BAD])
    before = junit_names(run)
    write_rows("a.csv", [HEAD, GOOD, BAD])
    assert len(set(before)) == 3
    assert junit_names(run)[1:] == before


def test_a_waiver_expires_by_the_date_given(run):
    write("capcode.toml", WAIVER)
    write_rows("u.csv", [HEAD, BAD])
    assert "as of 2021-06-30" in run("check u.csv --as-of 2021-06-30").stdout
    assert (
        json.loads(run("check u.csv --as-of 2021-07-01 --format json", 1).stdout)["as_of"]
        == "2021-07-01"
    )
    run("check u.csv", 1)


def test_sarif_suits_code_scanning(run, monkeypatch):
    write(".git/HEAD", "ref")
    write("capcode.toml", WAIVER)
    write_rows("team/u.csv", [HEAD, BAD, ["GU_3", *BAD[1:]], ["GU_4", "hydro", "x"]])
    monkeypatch.chdir("team")

    def sarif():
        return json.loads(run("check u.csv --as-of 2021-01-01 --format sarif", 1).stdout)["runs"][0]

    first = sarif()
    assert all(
        rule["help"]["text"] and rule["fullDescription"]["text"]
        for rule in first["tool"]["driver"]["rules"]
    )
    waived = [(r["level"], r["message"]["text"][:4]) for r in first["results"] if r["suppressions"]]
    assert waived == [("note", "GU_2")]
    assert {
        r["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] for r in first["results"]
    } == {"team/u.csv"}
    write_rows("u.csv", [HEAD, GOOD, BAD, ["GU_3", *BAD[1:4], 501], ["GU_4", "hydro", "x"]])
    prints = [
        [str(r["partialFingerprints"]) for r in report["results"]] for report in (first, sarif())
    ]
    assert (prints[0], len(set(prints[0]))) == (prints[1], len(prints[0]))


def test_annotations_beyond_githubs_ten_are_counted_and_logged(run):
    write_rows("u.csv", [HEAD, *([f"GU_{n}", *BAD[1:]] for n in range(25))])
    text = run("check u.csv --tables invented --format github", 1).stdout
    errors = re.findall("(?m)^::error.*", text)
    assert (len(errors), "16 more are left out" in errors[-1], "GU_24" in text) == (10, True, True)


@pytest.mark.parametrize(("row", "status"), [(GOOD, 0), (BAD, 1)])
def test_markdown_fits_a_comment(row, status, run):
    for number in range(200):
        write_rows(
            f"in/{'long_' * 40}{number}.csv",
            [[*HEAD, "Colour"], [f"{'G_' * 300}{number}", *row[1:], "red"]],
        )
    text = run("check in --tables invented --format markdown", status).stdout
    assert (len(text) < 65_536, "200 units" in text, "more; `--all`" in text) == (True, True, True)


def test_a_path_may_hold_the_signs_of_a_spec():
    toy(figure("x", "limit_mw"))
    shutil.copytree("toy", "c++/a+b@2")
    write(
        "x=y+z/m.yaml",
        "{id: m, title: M, status: draft, summary: M, cite: {document: doc}, set: {limit_mw: 7}}",
    )
    assert capcode.check([{"id": "A"}], "./c++/a+b@2@one+x=y+z/m.yaml")["A"].figures["x"] == 7
    assert capcode.check([{"id": "A"}], "./c++/a+b@2+limit_mw=5")["A"].figures["x"] == 5


@pytest.mark.parametrize(
    "command",
    ["check u.csv --rules sem --rules pjm", "check u.csv -o a.json --output b.html", "check u.csv --strict --no-strict",
     "diff --to sem --to=pjm", "rules list sem --rules pjm", "rules test --rules sem --rules pjm", "adequacy --units a --units b --demand d"],
)  # fmt: skip
def test_a_repeated_option_is_never_dropped(command, run):
    assert "Keep one" in run(command, 2).stderr


def test_an_option_repeated_alike_is_harmless(run):
    write_rows("u.csv", [HEAD, GOOD])
    assert (
        "PASS"
        in run(
            "check u.csv --tables invented --rules sem --rules sem --separately --separately"
        ).stdout
    )


def test_line_ends_change_an_inputs_hash_and_not_the_rules():
    spec = toy(figure("x", "a"))
    before = capcode.check(write("u.csv", b"id,a\r\nA,1\r\n"), spec).to_dict()
    for file in Path("toy").iterdir():
        file.write_bytes(file.read_bytes().replace(b"\n", b"\r\n"))
    assert capcode.check("u.csv", spec).to_dict()["rules"] == before["rules"]
    assert before["inputs"][0]["sha256"] == hashlib.sha256(Path("u.csv").read_bytes()).hexdigest()


def test_a_hook_that_finds_nothing_to_check_fails(run):
    write_rows("bids/u.csv", [HEAD, BAD])
    assert "nothing was checked" in run("hook --tables invented", 2).stderr


def test_a_pass_that_strict_fails_says_so(run):
    write_rows("submissions/u.csv", [[*HEAD, "Site"], [*GOOD, "North"]])
    write("capcode.toml", 'tables = "invented"\nstrict = true\n')
    assert "`strict` is set" in run("hook", 1).stderr
