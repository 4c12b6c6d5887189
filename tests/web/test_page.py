"""Whole journeys, in Chromium, on the server's transport and on the browser's."""

import json
import shutil
import zipfile

from playwright.sync_api import expect

import capcode
from cases import SAMPLES, workbook, write, write_rows
from pages import STORE, click, command, curves, drop, idle, saved, settled, type_in, verdict


def test_check_understand_and_mend(page, run):
    settled(page, "welcome")
    assert saved(page, "template").suffix == ".xlsx"
    head = [*STORE[:5], "<img src=x onerror=alert(1)>", "Notes"]
    units = workbook(
        "my units.xlsx", ("Units", [head, ["<b>U</b>", "BESS", 0, 50, 1.6, 30, "Keep"]])
    )
    drop(page, units)
    expect(page.get_by_role("alert")).to_contain_text("need tables of factors")
    settled(page, "error")
    page.check("#table-invented")
    verdict(page).to_contain_text("incomplete")
    settled(page, "unknown-column")
    page.get_by_label(head[5]).select_option("nominated_new_mw")
    verdict(page).to_contain_text("1 failed")
    expect(page.locator(".finding")).to_contain_text("<b>U</b>")
    settled(page, "check")
    assert "1 failed" in run(command(page), 1).stdout
    assert '"verdict": "fail"' in saved(page, "JSON").read_text()
    assert saved(page, "Excel").stat().st_size > 5_000

    page.get_by_role("link", name="CMC E.8.2").first.click()
    expect(page.locator(".cited")).to_contain_text("The new nomination is within its band")
    settled(page, "clause")
    page.go_back()
    click(page, "Open <b>U</b>")
    expect(page.locator("#view")).to_contain_text("0.500 × 50 MW = 25.000 MW")
    page.select_option("#headroom", "nominated_new_mw")
    expect(page.locator("section:has(#headroom) li").last).to_contain_text("25")
    settled(page, "record")
    for text, said in (("soon", "is not a number"), ("2", "29.000")):
        type_in(page, "#field-max_on_time_total_h", text)
        expect(page.locator("body")).to_contain_text(said)
    type_in(page, "#field-unit_id", "GU_400001")
    click(page, "Use 29 MW")
    verdict(page).to_contain_text("pass")
    mended = saved(page, "with any changes")
    record = capcode.check(mended, "sem", "invented", columns={head[5]: STORE[5]})["GU_400001"]
    assert (record.verdict, record.figures["gross_derated_new_mw"]) == ("pass", 29)
    page.go_back()
    verdict(page).to_contain_text("1 passed")


def test_an_application_from_nothing_on_an_auctions_page(open_page, transport):
    page = open_page(transport, "--rules", "sem+storage-round-down", "--tables", curves())
    settled(page, "auction")
    click(page, "Make one on this page")
    settled(page, "grid-new")
    for field, text in zip(STORE, ["GU_1", "Battery"], strict=False):
        type_in(page, f"#cell-1-0-{field}", text)
    paste = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
    }"""
    page.locator("#cell-1-0-initial_capacity_total_mw").evaluate(paste, "100\t0\t3\r\n")
    expect(page.locator("#cell-1-0-max_on_time_total_h")).to_have_value("3")
    page.get_by_text("Paste rows from Excel").click()
    rows = "Unit\tClass\tICE\tICT (kW)\tMaximum On Time (Total)\nGU_2\tBESS\t0\t50000\t4"
    page.fill("#paste-1", rows)
    click(page, "Add these rows")
    click(page, "Add a unit")
    verdict(page).to_contain_text("3 units")
    expect(page.locator("#cell-1-2-unit_id")).to_be_focused()
    click(page, "Undo")
    click(page, "Fill in all blanks")
    verdict(page).to_contain_text("2 units: 2 passed")
    expect(page.locator("#cell-1-0-nominated_new_mw")).to_have_value("14")  # 3 h counts as 2 h
    type_in(page, "#cell-1-1-initial_capacity_total_mw", "25")
    page.get_by_text("What has changed").click()
    expect(page.locator("#changes tbody tr").first).to_contain_text("50000 kw")
    settled(page, "grid")
    click(page, "Correct 1 value")
    result = capcode.check(saved(page, "Download as Excel"), "sem+storage-round-down", "curves.csv")
    assert (result.verdict, result["GU_2"].figures["gross_derated_new_mw"]) == ("pass", 7)

    click(page, "Sizing")
    for box, text in {"from-1": "50", "to-1": "100", "from-2": "2", "to-2": "4"}.items():
        page.fill(f"#{box}", text)
    type_in(page, "#price", "€50,000")
    expect(page.locator(".heat tbody td").first).to_have_text("7.000€350,000")
    expect(page.locator(".heat tbody td").last).to_have_text("28.000€1,400,000")
    settled(page, "sizing")
    page.fill("#step-1", "50")
    type_in(page, "#step-2", "40 min")
    expect(page.locator(".heat tbody td")).to_have_count(2 * 4)
    expect(page.locator(".heat tbody th").last).to_have_text("4")

    page.get_by_text("The same, as a command").click()
    with zipfile.ZipFile(saved(page, "Download that folder")) as folder:
        write("downloaded.csv", folder.read("_auction/curves.csv"))
    stored = (
        capcode.check(SAMPLES / "sem/storage.csv", "sem", f)
        for f in ("downloaded.csv", "curves.csv")
    )
    downloaded, named = ([record.figures for record in result.records] for result in stored)
    assert downloaded == named

    click(page, "View curves.csv")
    expect(page.locator("#view table")).to_contain_text("0.280")
    settled(page, "table")
    click(page, "Results", exact=True)
    page.locator("#rules-modifications summary").click()
    page.uncheck("[data-set='rules.modifications'][value=storage-round-down]")
    expect(page.locator(".strays")).to_contain_text("not the operator’s verdict")
    settled(page, "not-the-auctions")
    click(page, "Use the auction’s")
    verdict(page).to_contain_text("2 passed")


def test_compare_and_the_samples(page, run):
    click(page, "Compare", exact=True)
    settled(page, "compare-empty")
    click(page, "Rules", exact=True)
    settled(page, "book")
    click(page, "Results", exact=True)
    for number in range(page.locator(".samples button").count()):
        page.locator(".samples button").nth(number).click()
        verdict(page).to_be_visible()
        page.locator("[data-remove]").click()
        click(page, "Results", exact=True)
    click(page, "Storage, to compare")
    verdict(page).to_contain_text("3 losers")
    expect(page.locator("#view ins").first).to_be_visible()
    settled(page, "compare")
    shutil.copy(SAMPLES / "sem/fleet.csv", ".")
    assert "3 losers" in run(command(page)).stdout
    assert "3 losers" in saved(page, "Page").read_text("utf-8")
    click(page, "See where it bites")
    expect(page.locator("#map figcaption")).to_contain_text("Change in")

    # Neither the sample nor its invented factors stay among the user's own.
    click(page, "Results", exact=True)
    drop(page, write_rows("bid.csv", [STORE, ["GU_1", "BESS", 0, 50, 2, 7]]), curves())
    verdict(page).to_contain_text("1 unit: 1 passed")
    assert command(page) == "check bid.csv --tables curves.csv"
    page.check("#table-invented")
    expect(page.locator("#own-table-1")).not_to_be_checked()


def submissions():
    for path in sorted(SAMPLES.glob("[!r]*/*")):
        text = path.read_text("utf-8") if path.suffix in (".csv", ".yaml", ".json") else ""
        if path.is_file() and "method:" not in text and ("_id" in text or path.suffix == ".xlsx"):
            yield path


def test_every_sample_submission_gets_the_commands_report(page, run):
    compared = 0
    for path in submissions():
        pack = path.parent.name
        if pack == "harbour":  # its rules are a folder, which it names by path
            shutil.copytree(path.parent / "code", "code", dirs_exist_ok=True)
            page.set_input_files("#folder", "code")
            idle(page)
        drop(page, shutil.copy(path, "."))
        if path.suffix != ".yaml" and pack in ("sem", "gb-cm", "gb-cusc", "pjm"):
            page.select_option("#pack", pack)
            idle(page)
            if page.locator("#table-invented").count():
                page.check("#table-invented")
                idle(page)
        if not page.locator("#problem .problem").count():
            shown = json.loads(saved(page, "JSON").read_text("utf-8"))
            status = int(shown["verdict"] != "pass")
            assert json.loads(run(f"{command(page)} --format json", status).stdout) == shown
            compared += 1
        else:
            print("NOT COMPARED", path, page.inner_text("#problem"))
        while page.locator("[data-remove]").count():
            page.locator("[data-remove]").first.click()
            idle(page)
        page.select_option("#pack", "")
        idle(page)
    assert compared == len(list(submissions()))
