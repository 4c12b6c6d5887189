"""From an edit in the page to its result. Name a register and its factors to time those too."""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl
from playwright.sync_api import Page, sync_playwright

IDLE = "document.getElementById('view').ariaBusy === 'false'"


def seconds(page: Page, action) -> float:
    start = time.perf_counter()
    action()
    page.wait_for_function(f"() => {IDLE}", polling=5)
    return time.perf_counter() - start


def edits(page: Page, field: str) -> float:
    def edit(value: int) -> float:
        page.fill(f"#field-{field}", str(value))
        return seconds(page, lambda: page.keyboard.press("Enter"))

    return statistics.median(map(edit, range(20, 25)))


def measure(page: Page, folder: Path) -> None:
    book = openpyxl.Workbook()
    book.active.append(
        ["unit_id", "technology_class", "ICE", "ICT", "max_on_time_total_h", "nominated_new_mw"]
    )
    for number in range(500):
        book.active.append([f"GU_{400_000 + number}", "other_storage", 0, 10 + number % 90, 2, 5])
    book.save(folder / "units.xlsx")
    seconds(page, lambda: page.check("#table-invented"))
    seconds(page, lambda: page.set_input_files("#files", folder / "units.xlsx"))
    seconds(page, lambda: page.click(".finding button"))
    print(f"500 units: an edit takes {edits(page, 'nominated_new_mw'):.2f} s")
    if len(sys.argv) == 3:
        seconds(page, lambda: page.click("[data-remove]"))
        seconds(page, lambda: page.select_option("#pack", "gb-cm"))
        seconds(page, lambda: page.set_input_files("#files", sys.argv[1:]))
        page.click("#own-tables summary")
        shown = seconds(
            page, lambda: page.check(f"[data-set=tables][value='{Path(sys.argv[2]).name}']")
        )
        found = seconds(page, lambda: page.fill("#search", "FRASER"))
        opened = seconds(page, lambda: page.click("#records .open"))
        edited = edits(page, "connection_mw")
        times = {"check": shown, "search": found, "open": opened, "edit": edited}
        print("register:", ", ".join(f"{name} {spent:.2f} s" for name, spent in times.items()))


def main() -> None:
    command = [sys.executable, "-m", "capcode", "serve", "--no-browser"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
    ):
        try:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(server.stdout.readline())
            measure(page, Path(folder))
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
