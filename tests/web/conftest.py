import http.client
import json
import os
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import quote, urlsplit

import pytest
from filelock import FileLock
from playwright.sync_api import expect

from cases import BIN


@dataclass
class Server:
    address: str
    process: subprocess.Popen
    scratch: Path

    def send(self, method, path="", body=None, headers=None, *, whole=False):
        url = urlsplit(self.address)
        connection = http.client.HTTPConnection(url.hostname, url.port, timeout=60)
        connection.request(method, path if whole else url.path + path, body, headers or {})
        response = connection.getresponse()
        response.text = response.read().decode(errors="replace")
        connection.close()
        return response

    def upload(self, name, data):
        return self.send("PUT", f"file?name={quote(name)}", data)

    def view(self, name, **choices):
        return self.send("POST", f"view/{name}", json.dumps({"choices": choices}))


@contextmanager
def serving(scratch, *options):
    scratch.mkdir()
    command = [BIN / "capcode", "serve", "--no-browser", *options]
    env = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        try:
            yield Server(process.stdout.readline().strip(), process, scratch)
        finally:
            process.terminate()


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path / "private") as started:
        yield started


class PlainServer(SimpleHTTPRequestHandler):
    """It knows only the commonest types, as many servers do."""

    def guess_type(self, path):
        types = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
        return types.get(Path(path).suffix, "application/octet-stream")

    def log_message(self, *_):
        self.server.asked.append((self.command, self.path))


@contextmanager
def hosting(folder, *options):
    """Build a site, and serve it from a subfolder."""
    if not shutil.which("npm"):
        pytest.skip("npm is not on the PATH")
    command = [BIN / "capcode", "site", *options, "--output", folder / "auctions/one"]
    with FileLock(Path(tempfile.gettempdir(), "capcode-tests-site.lock")):  # compile only once
        subprocess.run(command, check=True)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainServer, directory=folder)) as host:
        host.asked, host.address = [], f"http://127.0.0.1:{host.server_port}/auctions/one/"
        Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            host.shutdown()


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    with hosting(tmp_path_factory.mktemp("site")) as host:
        yield host


@pytest.fixture(params=["server", "site"])
def transport(request):
    return request.param


@pytest.fixture
def open_page(browser, request, tmp_path):
    """Open the page on a transport. It must ask nothing of any other host, and raise no error."""
    complaints = []
    with ExitStack() as stack:

        def opened(transport, *options):
            if transport == "server":
                host = stack.enter_context(serving(tmp_path / "private", *options))
            elif options:
                host = stack.enter_context(hosting(tmp_path / "www", *options))
            else:
                host = request.getfixturevalue("site")
            context = stack.enter_context(
                browser.new_context(viewport={"width": 1280, "height": 860})
            )
            allowed = (host.address, "data:", "blob:")
            context.on("request", lambda r: r.url.startswith(allowed) or complaints.append(r.url))
            page = context.new_page()
            page.on("pageerror", complaints.append)
            page.goto(host.address)
            expect(page.locator("#choices select").first).to_be_attached()
            if transport == "site":  # once it has loaded, it asks for nothing at all
                loaded = len(host.asked)
                stack.callback(lambda: complaints.extend(host.asked[loaded:]))
            return page

        expect.set_options(timeout=30_000)
        yield opened
    assert complaints == []


@pytest.fixture
def page(open_page, transport):
    return open_page(transport)
