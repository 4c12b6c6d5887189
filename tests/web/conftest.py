import http.client
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest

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


@pytest.fixture
def server(tmp_path):
    (scratch := tmp_path / "private").mkdir()
    command, env = [BIN / "capcode", "serve", "--no-browser"], os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as process:
        yield Server(process.stdout.readline().strip(), process, scratch)
        process.terminate()
