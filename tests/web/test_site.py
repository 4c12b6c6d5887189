"""Building a site, and what it does where it cannot run."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import expect

from capcode.web.auction import auction_files
from capcode.web.site.runtime import PINS
from cases import SAMPLES, posix_only, write
from pages import drop, verdict


def test_without_npm_nothing_is_written(run, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "needs npm" in run("site --output site", 2).stderr
    assert not Path("site").exists()


@posix_only
def test_a_download_that_fails_its_hash_is_refused(run, monkeypatch, tmp_path):
    name = next(iter(PINS["npm"]))
    write("bin/npm", f"#!/bin/sh\necho other > {name}\n").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("CAPCODE_CACHE", str(tmp_path / "cache"))
    assert "does not have the hash" in run("site --output site", 2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["bin"]


def test_a_folder_with_other_files_is_not_replaced(run):
    write("site/notes.txt", "Mine")
    assert "holds notes.txt" in run("site --output site", 2).stderr


def test_only_what_the_rules_name_is_published():
    shutil.copytree(SAMPLES / "harbour/code", "code")
    write("code/tables/register.csv", "unit_id,registered_mw\nQUAY,45\n")
    names = {Path(name).name for name in auction_files("./code+lower-cap", [])}
    assert {"pack.yaml", "caps.csv", "lower-caps.csv"} <= names
    assert "register.csv" not in names


def test_a_site_runs_a_pack_of_the_operators_own(open_page):
    page = open_page("site", "--rules", f"{SAMPLES}/harbour/code+lower-cap", "--title", "A <b>")
    expect(page.locator(".title")).to_have_text("A <b>")
    drop(page, SAMPLES / "harbour/units.yaml")
    expect(page.locator("#view")).to_contain_text("harbour@2026+lower-cap")
    verdict(page).to_contain_text("fail")
    assert sum(path.stat().st_size for path in Path("www").rglob("*")) < 30_000_000


def test_an_old_browser_and_a_broken_download_are_said_plainly(browser, site):
    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script("delete WebAssembly.Tag")
        page.goto(site.address)
        expect(page.get_by_role("alert")).to_contain_text("too old")
    with browser.new_context() as context:
        held = []
        context.route("**/engine.zip", lambda route: held.append(route))
        (page := context.new_page()).goto(site.address)
        expect(page.get_by_role("progressbar")).not_to_have_attribute("value", "0")
        if folder := os.environ.get("CAPCODE_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/loading-1280.png")
        held[0].fulfill(status=404)
        expect(page.get_by_role("alert")).to_contain_text("could not be loaded")
