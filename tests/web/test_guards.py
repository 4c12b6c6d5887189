import json
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlsplit

import pytest

from cases import GOOD, HEAD, posix_only, write

UNITS = f"{','.join(HEAD)}\n{','.join(map(str, GOOD))}\n"


def test_only_its_own_address_is_answered(server):
    url = urlsplit(server.address)
    page = server.send("GET")
    assert (url.hostname, page.status) == ("127.0.0.1", 200)
    assert "default-src 'none'; script-src 'self'" in page.getheader("Content-Security-Policy")
    for path in ("/", "/wrong/", "/wrong/page.js", url.path[:-2] + "/", "//"):
        assert server.send("GET", path, whole=True).status == 403
    for headers in (
        {"Host": "other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "null"},
    ):
        assert server.send("POST", "view/check", "{}", headers).status == 403


def test_an_upload_stays_in_its_folder(server):
    for name in ("../x.csv", str(server.scratch / "x.csv"), "a/../../x.csv", "..\\x.csv", "", "."):
        assert server.upload(name, UNITS).status == 422
    assert not list(server.scratch.rglob("x.csv"))
    assert server.send("GET", "file?name=../../secret.csv").status == 422


def test_an_upload_can_name_only_other_uploads(server, tmp_path):
    table = "technology_class,factor\ngas_turbine,0.89\n"
    secret = str(write(tmp_path / "secret.csv", table))
    units = [dict(zip(HEAD, GOOD, strict=True))]
    for content in (
        {"tables": secret, "units": units},
        {"tables": "../../../secret.csv", "units": units},
        {"rules": str(tmp_path), "units": units},
        {"rules": f"sem+{tmp_path}/m.yaml", "units": units},
        {"method": "pjm-elcc", "portfolios": [secret], "demand": f"{tmp_path}/*"},
        {"round": "R", "as_of": "2027-01-15", "submissions": [str(tmp_path)]},
    ):
        server.upload("u.json", json.dumps(content))
        assert "not among the uploaded files" in server.view("check").text
    server.upload("u.json", json.dumps({"tables": "t.csv", "units": units}))
    assert "not among the uploaded files" in server.view("check", tables=[secret]).text
    server.upload("t.csv", table)
    assert "1 passed" in server.view("check").text


def test_an_upload_is_never_imported(server, tmp_path):
    for name in ("jinja2.py", "numpy.py", "capcode/__init__.py"):
        server.upload(name, f"open({str(tmp_path / 'ran')!r}, 'w')")
    server.send("POST", "cancel")
    assert server.view("choose").status == 200
    assert not (tmp_path / "ran").exists()


def test_the_limits_apply_and_a_bad_request_is_refused(server):
    server.upload("u.csv", ",".join([*HEAD, *map(str, range(1000))]) + "\n1\n")
    assert "limit of 1,000 columns" in server.view("check", tables=["invented"]).text
    assert server.send("POST", "view/check", "{").status == 400
    assert [server.view(name).status for name in ("_checked", "uploads")] == [404, 404]


def test_a_slow_job_can_be_cancelled(server):
    rows = "".join(f"GU_{n},gas_turbine,0,100,89\n" for n in range(400_000))
    server.upload("u.csv", UNITS + rows)
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(server.view, "check", tables=["invented"])
        while not slow.done():
            server.send("POST", "cancel")
            time.sleep(0.2)
    assert "The job was stopped" in slow.result().text
    server.upload("u.csv", UNITS)
    assert "1 passed" in server.view("check", tables=["invented"]).text


@posix_only
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_uploads_are_private_and_gone_when_it_stops(server, stop):
    server.upload("u.csv", UNITS)
    [folder] = server.scratch.iterdir()
    assert folder.stat().st_mode & 0o077 == 0
    server.process.send_signal(signal.Signals[stop])
    server.process.wait(20)
    assert not folder.exists()
