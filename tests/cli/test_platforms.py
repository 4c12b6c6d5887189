"""Behaviours of Windows and macOS, each patched in on whatever system runs the tests."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

import capcode
from capcode.cli import derate, main, streams
from capcode.files.paths.portable_names import portable_paths
from capcode.proof.encoding.solver import solve
from capcode.web import choices
from cases import BAD, BIN, GOOD, HEAD, refusal, workbook, write, write_rows

ROUND = "{round: R, as_of: 2027-01-15, tables: invented, submissions: in}"
WINDOWS = SimpleNamespace(platform="win32")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can create these names")


def archived():
    with zipfile.ZipFile("out/archive.zip") as archive:
        return archive.namelist()


def test_the_lock_of_an_open_workbook_is_never_opened(monkeypatch):
    workbook("in/Oak.xlsx", ("U", [HEAD, GOOD]))
    workbook("in/Elm/u.xlsx", ("U", [HEAD, ["GU_2", *GOOD[1:]]]))
    capcode.round(write("r.yaml", ROUND), "closed")
    for name in ("in/~$Oak.xlsx", "in/Elm/~$u.xlsx"):
        write(name, b"\x05Admin" + bytes(159))
    opened = Path.open

    def refuse_locks(path, *arguments, **options):
        assert not path.name.startswith("~$")
        return opened(path, *arguments, **options)

    monkeypatch.setattr(Path, "open", refuse_locks)
    assert capcode.round("r.yaml", "out").verdict == "pass"
    assert Path("out/archive.zip").read_bytes() == Path("closed/archive.zip").read_bytes()
    assert capcode.check("in", tables="invented").verdict == "pass"


def test_files_are_read_in_one_order(monkeypatch):
    write_rows("in/Oak/Units.csv", [HEAD, GOOD])
    write_rows("in/Oak/extra.csv", [HEAD, BAD])
    monkeypatch.setattr(
        Path, "__lt__", lambda one, other: PureWindowsPath(one) < PureWindowsPath(other)
    )
    for source in (write("r.yaml", ROUND), "in/Oak/*.csv"):
        assert [record.id for record in capcode.check(source, tables="invented").records] == [
            "GU_1",
            "GU_2",
        ]


def test_a_round_is_run_again_over_a_systems_clutter():
    write_rows("in/Oak.csv", [HEAD, GOOD])
    capcode.round(write("r.yaml", ROUND), "out")
    write("out/.DS_Store", "x"), write("out/letters/Thumbs.db", "x")
    assert capcode.round("r.yaml", "out").verdict == "pass"
    write("out/~$results.xlsx", bytes(165))
    assert "Close it in Excel" in refusal(capcode.round, "r.yaml", "out")


def test_a_pattern_reaches_capcode_unexpanded(monkeypatch, capsys):
    for name, row in (("old1", BAD), ("old2", BAD), ("units", GOOD)):
        write_rows(f"{name}.csv", [HEAD, row])
    monkeypatch.setattr("click.core.os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(sys, "argv", "capcode check . --skip old* --tables invented".split())  # noqa: SIM905
    with pytest.raises(SystemExit) as ended:
        main()
    assert ended.value.code == 0, capsys.readouterr()


def test_no_output_is_made_in_an_owner_only_folder(run, monkeypatch):
    monkeypatch.delattr(tempfile, "mkdtemp")
    write_rows("in/Oak.csv", [HEAD, GOOD])
    run(f"round {write('r.yaml', ROUND)} --output out")
    run("check r.yaml --output report.json")
    assert sorted(path.name for path in Path().iterdir()) == ["in", "out", "r.yaml", "report.json"]


@pytest.mark.parametrize("obeys", [0, 1])
def test_a_windows_console_gets_colour_only_if_it_obeys_the_codes(monkeypatch, obeys):
    asked = []
    kernel = SimpleNamespace(
        GetStdHandle=abs,
        GetConsoleMode=lambda *_: 1,
        SetConsoleMode=lambda _, mode: asked.append(mode) or obeys,
    )
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setattr(streams, "sys", WINDOWS)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert (streams.takes_colour(), asked) == (bool(obeys), [4])


def test_fill_writes_any_name_to_a_cp1252_pipe():
    write_rows("u.csv", [HEAD, ["Łódź_1", *GOOD[1:4], ""]])
    command = [BIN / "capcode", "fill", "u.csv", "--tables", "invented", "-o", "f.csv"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert (done.returncode, "Łódź_1" in done.stdout.decode()) == (0, True)


@on_linux
def test_names_that_windows_cannot_create_are_stored_under_others():
    names = ["Aux.csv", "A: B?.csv", "Oak./u.csv", "Oak./U.csv", "Oak./old?.csv"]
    for number, name in enumerate(names):
        write_rows(f"in/{name}", [HEAD, [f"GU_{number}", *GOOD[1:]]])
    write("r.yaml", ROUND.replace("}", ", skip: ['old[?].csv']}"))
    for _ in range(2):
        result = capcode.round("r.yaml", "out")
    assert [sender.name for sender in result.senders] == ["A: B?", "Aux", "Oak."]
    assert sorted(path.name for path in Path("out/letters").iterdir()) == [
        "A%3A B%3F.html",
        "Oak..html",
        "_Aux.html",
    ]
    assert {name for name in archived() if name.startswith("inputs/in/")} == {
        f"inputs/in/{name}"
        for name in (
            "_Aux.csv",
            "A%3A B%3F.csv",
            "Oak%2E/U.csv",
            "Oak%2E/u~2.csv",
            "Oak%2E/old%3F.csv",
        )
    }
    assert capcode.verify("out/archive.zip").differences == []


def test_a_name_that_needs_no_change_keeps_it():
    assert portable_paths(["Aux", "_Aux"]) == {"_Aux": "_Aux", "Aux": "_Aux~2"}


def test_windows_is_asked_for_no_more_processes_than_it_allows(monkeypatch):
    asked = []
    monkeypatch.setattr(derate, "sys", WINDOWS)
    monkeypatch.setattr(
        derate, "ProcessPoolExecutor", lambda jobs, **_: asked.append(jobs) or ThreadPoolExecutor(1)
    )
    with derate._workers(62):
        assert asked == [61]


def test_the_pages_command_is_quoted_for_windows(monkeypatch):
    monkeypatch.setattr(choices, "sys", WINDOWS)
    command = choices.Choices(tables=["a&b.csv"]).command("check", ["my units.csv"])
    assert command == 'capcode check "my units.csv" --tables "a&b.csv"'


def test_ctrl_c_stops_a_proof(request):
    """No solver settles Fermat's theorem for cubes, so only the interrupt can end this in time."""
    script = "".join(f"(declare-const {v} Int)(assert (> {v} 0))" for v in "xyz")
    # A shell starts a background job with Ctrl-C ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, earlier))
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        solve(script + "(assert (= (+ (* x x x) (* y y y)) (* z z z)))", 60)
