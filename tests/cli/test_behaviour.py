import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import capcode
from cases import BIN, SAMPLES, posix_only, unit, write

FAILING = f"{SAMPLES}/sem/failing.csv"
WAIVER = """
[[{}waivers]]
rule = "nomination-new"
record = "U"
reason = "Agreed by letter"
expires = {}
"""


def process(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.Popen([BIN / "capcode", *arguments], **options)


def one_unit(**more):
    return write("u.json", json.dumps([unit("hydro", 10, **{"nominated_new_mw": 8.6} | more)]))


@pytest.mark.parametrize(
    ("fields", "options", "status"),
    [
        ({}, "--strict", 0),
        ({"nominated_new_mw": 9}, "", 1),
        ({"nominated_new_mw": None}, "", 1),
        ({"unit_id": "odd id"}, "", 0),
        ({"unit_id": "odd id"}, "--strict", 1),
        ({"run_hour_limt_h": 1}, "", 1),
        ({"colour": "red"}, "", 0),
        ({"colour": "red"}, "--strict", 1),
        ({"notes": "Built in 2019"}, "--strict", 0),
        ({}, "--rules nothing", 2),
        ({}, "--format pdf", 2),
        ({}, "--as-of yesterday", 2),
    ],
)
def test_exit_status(fields, options, status, run):
    assert (
        run(f"check {one_unit(**fields)} --tables invented {options}", status).stdout == ""
    ) == (status == 2)


def test_notices_go_to_standard_error_and_into_json(run):
    result = run(f"check {one_unit(colour='red')} --tables invented --format json")
    assert 'unknown key "colour"' in result.stderr
    assert json.loads(result.stdout)["notices"][0]["level"] == "warning"


@pytest.mark.parametrize(
    ("file", "prefix", "head"),
    [("capcode.toml", "", ""), ("pyproject.toml", "tool.capcode.", "[tool.capcode]\n")],
)
def test_project_defaults_and_a_waiver(file, prefix, head, run, monkeypatch):
    write("factors.csv", "technology_class,factor\nhydro,0.5\n")
    write(
        file,
        head
        + 'rules = "sem+run-hour-scaling"\ntables = ["factors.csv"]\nstrict = true\n'
        + WAIVER.format(prefix, "2199-01-01"),
    )
    Path("inner").mkdir()
    monkeypatch.chdir("inner")
    report = json.loads(run(f"check {one_unit()} --format json").stdout)
    assert (report["rules"]["id"], report["waivers"][0]["state"]) == (
        "sem@2019-05+run-hour-scaling",
        "applied",
    )
    assert (
        json.loads(run("check u.json --rules sem --format json").stdout)["rules"]["id"]
        == "sem@2019-05"
    )
    for name in ("text", "markdown", "html", "csv", "sarif", "junit", "github"):
        assert "Agreed by letter" in run(f"check u.json --format {name}").stdout
    run(f"check {one_unit(unit_id='V')}", 1)
    run(f"check {one_unit(unit_id='odd id', nominated_new_mw=5)}", 1)
    run("check u.json --no-strict")
    assert "--tables" in run("check u.json --config none", 2).stderr


def test_an_expired_or_unused_waiver_shows_and_excuses_nothing(run):
    write(
        "capcode.toml",
        WAIVER.format("", "2020-01-01") + WAIVER.format("", "2199-01-01").replace('"U"', '"V"'),
    )
    output = run(f"check {one_unit(nominated_new_mw=9)} --tables invented", 1).stdout
    assert "expired" in output
    assert "unused" in output


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            WAIVER.format("", "2199-01-01").replace('reason = "Agreed by letter"', ""),
            "capcode.toml:2: reason is missing",
        ),
        ('\nrule = "sem"', "capcode.toml:2: unknown key rule\nDid you mean rules?"),
        ("rules = sem", "not valid TOML"),
    ],
)
def test_a_bad_project_file(text, said, run):
    write("capcode.toml", text)
    assert said in run(f"check {one_unit()}", 2).stderr


def test_a_report_never_replaces_an_input(run):
    before = one_unit().read_text()
    write("t.csv", "technology_class,factor\nhydro,0.86\n")
    run("rules new mine")
    Path("link.json").symlink_to("u.json")
    for target in ("u.json", "link.json", "t.csv", "mine.yaml"):
        assert (
            "is an input"
            in run(f"check u.json --tables t.csv --rules sem+./mine.yaml -o {target}", 2).stderr
        )
    assert Path("u.json").read_text() == before


def test_a_report_that_cannot_be_finished_leaves_the_old_one(scratch):
    write("report.json", "old")
    child = process(
        "check",
        FAILING,
        "--tables",
        "invented",
        "-o",
        "report.json",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)),
    )
    assert "cannot be written" in child.communicate()[1]
    assert (child.returncode, Path("report.json").read_text(), len(list(scratch.iterdir()))) == (
        2,
        "old",
        1,
    )


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_a_full_disk_ends_cleanly():
    with Path("/dev/full").open("w") as full:
        child = process("check", FAILING, "--tables", "invented", stdout=full)
        said = child.communicate()[1]
    assert (child.returncode, said.splitlines()[0], len(said.splitlines())) == (
        2,
        "error: No space left on device",
        2,
    )


def test_a_closed_pipe_ends_quietly():
    child = process("check", FAILING, "--tables", "invented")
    child.stdout.close()
    assert (child.stderr.read(), child.wait()) == ("", 141)


@posix_only
def test_ctrl_c_ends_cleanly():
    write("u.csv", "unit_id,ICT\n" + "".join(f"U{n},1\n" for n in range(2000)))
    child = process(
        "check",
        "u.csv",
        "--format",
        "json",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    child.stdout.readline()  # it is now waiting to write the rest
    child.send_signal(signal.SIGINT)
    assert (child.communicate()[1], child.returncode) == ("Interrupted.\n", 130)


@pytest.mark.parametrize(("no_colour", "coloured"), [("", True), ("1", False)])
def test_colour_in_a_terminal_obeys_no_color(no_colour, coloured):
    ours, theirs = os.openpty()
    child = process(
        "check",
        FAILING,
        "--tables",
        "invented",
        stdout=theirs,
        env=os.environ | {"NO_COLOR": no_colour, "TERM": "xterm"},
    )
    assert (b"\x1b[" in os.read(ours, 20)) == coloured
    child.kill()
    child.communicate()


def test_version_and_completion(run):
    assert run("--version").stdout == f"capcode, version {capcode.__version__}\n"
    asked = {
        "_CAPCODE_COMPLETE": "bash_complete",
        "COMP_WORDS": "capcode diff --to sem+mod",
        "COMP_CWORD": "3",
    }
    assert process(env=os.environ | asked).communicate()[0] == "plain,sem+mod-06-19\n"


def test_a_check_does_not_import_the_heavy_libraries():
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "capcode",
        "check",
        SAMPLES / "sem/passing.yaml",
    ]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    names = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "pydantic" in names
    assert not names & {"numpy", "pandas", "openpyxl", "jinja2", "matplotlib", "rich", "jsonschema"}
