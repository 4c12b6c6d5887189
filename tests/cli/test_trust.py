"""A submission does not choose its own judge, and no output destroys or gives away anything."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

import capcode
from capcode.reports.formats import sarif
from capcode.web.auction import auction_files
from cases import BAD, GOOD, HEAD, ROOT, posix_only, workbook, write, write_rows
from round_files import plan, rows, turbine

UNIT = "units: [{unit_id: GU_1, technology_class: gas_turbine, ICE: 0, ICT: 100, nominated_new_mw: %s}]\n"
CHECK = "check u.csv --tables invented"


@pytest.mark.parametrize(
    ("own", "nominated"), [("rules: sem+inctol.gas_turbine=1", 160), ("tables: invented", 89)]
)
def test_the_command_comes_first_then_the_project_then_the_file(own, nominated, run):
    write("f.csv", "technology_class,factor\ngas_turbine,0.8\n")
    write("submissions/bid.yaml", f"{own}\n" + UNIT % nominated)
    write("capcode.toml", 'rules = "sem"\ntables = ["f.csv"]\n')
    assert "gave way to those of the project" in " ".join(
        run("check submissions", 1).stdout.split()
    )
    key, value = own.split(": ")
    run(f"check submissions --{key} {value}")
    write("capcode.toml", 'rules = "sem"\n' if key == "tables" else 'tables = ["f.csv"]\n')
    assert value.removeprefix("sem+") in run("check submissions").stdout.splitlines()[-1]


def test_a_project_does_not_skip_a_file_that_the_command_names(run):
    write_rows("in/a.csv", [HEAD, GOOD])
    write_rows("in/b.csv", [HEAD, BAD])
    write("capcode.toml", 'skip = ["b.csv"]\ntables = ["invented"]\n')
    run("check in/a.csv in/b.csv", 1)
    assert "set aside by `skip` in the project's defaults" in run("check in").stdout


@pytest.mark.parametrize(
    ("key", "name", "text"),
    [
        ("tables", "x.csv", "technology_class,factor\nSECRET,0.9\n"),
        ("tables", "x.csv", "SECRET title\ntechnology_class,factor,SECRET\ngas_turbine,0.5,word\n"),
        ("rules", "x.yaml", "SECRET: 1\n"),
    ],
)
def test_nothing_is_quoted_from_a_file_outside_a_submissions_folder(key, name, text):
    write(f"private/{name}", text)
    path = f"{'sem+' * (key == 'rules')}../../private/{name}"
    write("inbox/Acme/bid.yaml", f"{key}: {path}\n" + UNIT % 89)
    try:
        said = json.dumps(capcode.check("inbox/Acme").to_dict())
    except capcode.CapcodeError as error:
        said = str(error)
    assert name in said
    assert "SECRET" not in said


def test_only_a_workbook_that_capcode_wrote_is_replaced_unasked(run):
    write_rows("u.csv", [HEAD, GOOD])
    theirs = Path(workbook("u.xlsx", ("Units", [HEAD, GOOD]))).read_bytes()
    assert "--force" in run(f"{CHECK} -o u.xlsx", 2).stderr
    assert Path("u.xlsx").read_bytes() == theirs
    run(f"{CHECK} -o u.xlsx --force")
    run(f"{CHECK} -o u.xlsx")
    worked_on = openpyxl.load_workbook("u.xlsx")
    worked_on.active["H1"] = "My note"
    worked_on.save("u.xlsx")
    run(f"{CHECK} -o u.xlsx", 2)
    run("template sem -o form.xlsx")
    run(f"{CHECK} -o form.xlsx", 2)


def test_a_read_only_file_is_not_replaced_even_by_force(run):
    write_rows("u.csv", [HEAD, GOOD])
    write("report.txt", "Keep").chmod(0o444)
    assert "read-only" in run(f"{CHECK} -o report.txt --force", 2).stderr
    assert Path("report.txt").read_text() == "Keep"


@pytest.fixture
def finished_round(run):
    rows("first/Alder.csv", [turbine("GU_1")])
    write("r/letter.md", "Dear {name}")
    run(f"round {plan('letter: letter.md')} -o out")
    shutil.copy("out/archive.zip", "a.zip")
    shutil.copy("out/archive.zip", "b.zip")


@pytest.mark.parametrize(
    "command",
    [
        "diff --from-files a.zip --to-files b.zip -o a.zip",
        "diff --from-files out --to-files b.zip -o out/report.html",
        "verify out -o out/report.html",
        "verify a.zip -o a.zip",
        "check r/round.yaml -o r/letter.md",
        "check r/round.yaml -o r/factors.csv",
        "check r/first --tables invented --config capcode.toml -o capcode.toml",
    ],
)
def test_no_input_is_replaced_even_by_force(command, finished_round, run):
    write("capcode.toml", "strict = false\n")
    path = Path(command.split()[-1])
    before = path.read_bytes()
    assert "is an input" in run(f"{command} --force", 2).stderr
    assert path.read_bytes() == before


def test_a_round_does_not_undo_an_edit_to_its_results(finished_round, run):
    run("round r/round.yaml -o out")
    edited = write(
        "out/qualified.csv", Path("out/qualified.csv").read_text() + "GU_9\n"
    ).read_text()
    assert "qualified.csv" in run("round r/round.yaml -o out", 2).stderr
    assert Path("out/qualified.csv").read_text() == edited
    run("round r/round.yaml -o out --force")
    run("verify out")


def test_a_rounds_archive_does_not_depend_on_how_its_workbook_is_packed(
    finished_round, run, monkeypatch
):
    monkeypatch.setattr("xlsxwriter.workbook.ZIP_DEFLATED", zipfile.ZIP_STORED)
    run("round r/round.yaml -o again")
    assert Path("again/results.xlsx").read_bytes() != Path("out/results.xlsx").read_bytes()
    assert Path("again/archive.zip").read_bytes() == Path("a.zip").read_bytes()


def test_a_diff_reads_each_file_once(monkeypatch):
    reads, read = Counter(), Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda path: reads.update([path.name]) or read(path))
    write("f.csv", "technology_class,factor\ngas_turbine,0.9\n")
    capcode.diff(write_rows("u.csv", [HEAD, GOOD]), "sem", "sem+mod-06-19", tables="f.csv")
    assert (reads["u.csv"], reads["f.csv"]) == (1, 1)


@posix_only
@pytest.mark.parametrize("shell", ["ulimit -f 8; {} > r.csv", "{} >&-"])
def test_a_report_that_cannot_be_written_whole_is_an_error(shell):
    write_rows("u.csv", [HEAD, *([f"GU_{n}", *GOOD[1:]] for n in range(300))])
    command = shell.format(f"{sys.executable} -B -m capcode {CHECK} --format csv")
    done = subprocess.run(
        ["bash", "-c", command],
        env=os.environ | {"PYTHONUNBUFFERED": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)


def test_a_sarif_report_keeps_the_gravest_findings_within_githubs_limit(run, monkeypatch):
    monkeypatch.setattr(sarif, "_MOST_RESULTS", 2)
    write_rows("u.csv", [HEAD, ["GU 1", *GOOD[1:]], ["GU 2", *BAD[1:]], ["GU 3", *BAD[1:]]])
    [said] = json.loads(run(f"{CHECK} --format sarif", 1).stdout)["runs"]
    assert [each["level"] for each in said["results"]] == ["error", "error"]
    assert "3 findings are left out" in json.dumps(said["invocations"])


def test_a_site_has_only_the_factors_that_were_read():
    table = [
        ["SECRET title"],
        ["technology_class", "factor", "Notes"],
        ["Gas Turbine", 0.9, "SECRET"],
    ]
    workbook("factors.xlsx", ("Factors", table), ("Draft", [["SECRET"]]), hidden=["Draft"])
    files = auction_files("sem", ["factors.xlsx"], public=True)
    [table] = [data for name, data in files.items() if not name.endswith(".json")]
    assert table == b"auction,technology_class,size_up_to_mw,hours,factor\n,gas_turbine,,,0.9\n"


def test_a_site_has_only_the_modifications_and_tables_that_are_named():
    shutil.copytree(ROOT / "rules/sem", "own")
    files = auction_files("./own+storage-round-down", ["invented"], public=True)
    extras = {Path(name).name for name in files if "/modifications/" in name or "/tables/" in name}
    assert extras == {"storage-round-down.yaml", "invented.csv"}
    for name, data in files.items():
        write(f"site/{name}", data)
    [pack] = {path.parent for path in Path("site").rglob("pack.yaml")}
    unit = write_rows("u.csv", [HEAD, GOOD])
    assert capcode.check(unit, f"./{pack}+storage-round-down", "invented").verdict == "pass"


@pytest.mark.parametrize("name", ["other.csv", "other.json"])
def test_another_submission_is_not_replaced_by_a_report_unasked(name, run):
    write_rows("u.csv", [HEAD, GOOD])
    write_rows("other.csv", [HEAD, BAD])
    write("other.json", json.dumps({"format": 1, "units": [dict(zip(HEAD, BAD, strict=True))]}))
    assert "--force" in run(f"{CHECK} -o {name}", 2).stderr
    assert "500" in Path(name).read_text()
    run(f"{CHECK} -o {name} --force")
    run(f"{CHECK} -o {name}")
