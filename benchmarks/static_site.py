"""How soon the static site gives its first verdict, and how soon it answers an edit."""

import functools
import http.server
import shutil
import statistics
import subprocess
import tarfile
import tempfile
import threading
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from capcode.web.site.runtime import PINS, cache_folder
from measure import show

UNITS, ROUNDS = 150, 5
BARE_PAGE = """<script>
new Worker("bare.js", {type: "module"}).onmessage = () => (document.title = "ready");
</script>"""
BARE_WORKER = """import { loadPyodide } from "./package/pyodide.mjs";
postMessage((await loadPyodide()).runPython("1 + 1"));"""


class Quiet(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


def write_units(path):
    head = "unit_id,technology_class,ICE,ICT,max_on_time_total_h,nominated_new_mw\n"
    path.write_text(head + "".join(f"GU_{n},other_storage,0,50,2,29\n" for n in range(UNITS)))
    return path


def bare_start(browser, address):
    with browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        page.goto(f"{address}/bare.html")
        page.wait_for_function("document.title === 'ready'", polling=20)
        return time.perf_counter() - start


def until_settled(page):
    expect(page.locator("#view[aria-busy=false] .verdict").first).to_be_visible(timeout=60_000)


def timed_edit(page, selector, text):
    """Time it in the page, from the key to the new view."""
    page.fill(selector, text)
    return page.evaluate(
        """selector => new Promise((done) => {
          const start = performance.now(), view = document.getElementById("view");
          const drawn = new MutationObserver(() => done((performance.now() - start) / 1000));
          drawn.observe(view, {childList: true});
          const enter = new KeyboardEvent("keydown", {key: "Enter", bubbles: true});
          document.querySelector(selector).dispatchEvent(enter);
        })""",
        selector,
    )


def site_costs(browser, address, units):
    with browser.new_context() as context:
        page, start = context.new_page(), time.perf_counter()
        page.goto(f"{address}/site/")
        page.set_input_files("#files", units)
        page.wait_for_selector("#view .verdict", timeout=60_000)
        first = time.perf_counter() - start
        until_settled(page)
        page.click("[data-view=grid]")
        cell = "#cell-1-3-nominated_new_mw"
        in_grid = statistics.median(timed_edit(page, cell, f"2{n}") for n in range(ROUNDS))
        page.locator(".grid [data-open]").first.click()
        box = "#field-nominated_new_mw"
        in_record = statistics.median(timed_edit(page, box, f"2{n}") for n in range(ROUNDS))
        return first, in_grid, in_record


def main(folder):
    command = ["capcode", "site", "--rules", "sem", "--tables", "invented", "-o", folder / "site"]
    subprocess.run(command, check=True)
    with tarfile.open(cache_folder() / next(iter(PINS["npm"]))) as archive:
        archive.extractall(folder, filter="data")
    (folder / "bare.html").write_text(BARE_PAGE)
    (folder / "bare.js").write_text(BARE_WORKER)
    handler = functools.partial(Quiet, directory=folder)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address, units = f"http://127.0.0.1:{server.server_port}", write_units(folder / "units.csv")
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=quiet)
        runs = [
            (bare_start(browser, address), *site_costs(browser, address, units))
            for _ in range(ROUNDS)
        ]
    bare, first, in_grid, in_record = map(statistics.median, zip(*runs, strict=True))
    size = sum(path.stat().st_size for path in (folder / "site").rglob("*") if path.is_file())
    rows = [
        ["Size of the site", f"{size / 1e6:.1f} MB"],
        ["Pyodide alone, to its first answer", f"{bare:.2f} s"],
        [f"The site, to its verdict on {UNITS} units", f"{first:.2f} s ({first / bare:.2f} times)"],
        ["An edit in the grid", f"{in_grid:.2f} s"],
        ["An edit in one unit's view", f"{in_record:.2f} s"],
    ]
    show(["Measure", "Result"], rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
