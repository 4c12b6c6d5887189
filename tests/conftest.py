import os
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from capcode.cli import cli
from cases import ROOT

# Seeded and quick. HYPOTHESIS_PROFILE=long is the fuzz run.
SHARED = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **SHARED)
settings.register_profile("long", max_examples=int(os.environ.get("FUZZ_EXAMPLES", 5000)), **SHARED)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
os.environ["CAPCODE_DEBUG"] = "1"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Each test works in an empty folder of its own."""
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def data():
    """Published files that may not be redistributed."""
    folder = Path(os.environ.get("CAPCODE_TEST_DATA", ROOT.parent / "shared/data"))
    if "CAPCODE_TEST_DATA" in os.environ and not folder.is_dir():
        pytest.fail(f"CAPCODE_TEST_DATA names {folder}, which is not a folder")
    if not folder.is_dir():
        pytest.skip("the published data are not here; set CAPCODE_TEST_DATA")
    return folder


@pytest.fixture
def sources(data):
    """The legal texts, which stand beside the published data."""
    if not (folder := data.parent / "sources").is_dir():
        pytest.skip("the legal texts are not beside the published data")
    return folder


@pytest.fixture
def run():
    """Runs a command line in this process, and insists on its exit status."""

    def invoke(command, status=0):
        result = CliRunner().invoke(cli, shlex.split(command), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return invoke


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome")
    if not (chromium := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        yield playwright.chromium.launch(executable_path=chromium, args=quiet)
