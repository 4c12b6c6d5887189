import csv
import os
import shlex
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import capcode
from cases import BAD, HEAD, SAMPLES, workbook, write_rows


@pytest.fixture
def page(browser, server):
    """It must ask nothing of any other host, and raise no error."""
    opened, complaints = browser.new_context(viewport={"width": 1280, "height": 860}).new_page(), []
    opened.on("pageerror", complaints.append)
    opened.on("dialog", complaints.append)
    opened.on(
        "request",
        lambda r: r.url.startswith((server.address, "data:", "blob:")) or complaints.append(r),
    )
    expect.set_options(timeout=15_000)
    opened.goto(server.address)
    yield opened
    opened.context.close()
    assert complaints == []


def settled(page, name):
    """Also sees that the view is accessible, and fits a phone."""
    expect(page.locator("#view")).to_have_attribute("aria-busy", "false")
    found = Axe().run(page).response["violations"]
    assert [
        (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
    ] == []
    for width in (390, 1280):
        page.set_viewport_size({"width": width, "height": 860})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if folder := os.environ.get("CAPCODE_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name}-{width}.png", full_page=name == "compare")


def verdict(page):
    return expect(page.locator("#view .verdict").first)


def saved(page, name):
    with page.expect_download() as caught:
        page.get_by_role("button", name=name).first.click()
    return Path(shutil.copy(caught.value.path(), caught.value.suggested_filename))


def test_check(page, run):
    settled(page, "welcome")
    assert saved(page, "template").suffix == ".xlsx"
    head = [*HEAD[:4], "<img src=x onerror=alert(1)>"]
    page.set_input_files("#files", write_rows("my units.csv", [head, ["<b>U</b>", *BAD[1:]]]))
    expect(page.get_by_role("alert")).to_contain_text("need tables of factors")
    settled(page, "error")
    page.check("#table-invented")
    verdict(page).to_contain_text("incomplete")
    page.get_by_label(head[4]).select_option("nominated_new_mw")
    verdict(page).to_contain_text("1 failed")
    expect(page.locator(".finding")).to_contain_text("<b>U</b>")
    settled(page, "assigned")
    command = shlex.split(page.locator(".command code").inner_text())
    assert "1 failed" in run(shlex.join(command[1:]), 1).stdout
    assert '"verdict": "fail"' in saved(page, "JSON").read_text()


def press(page, name, key="Enter"):
    for _ in range(120):
        page.keyboard.press("Tab")
        if (
            name
            in page.evaluate("(e => e.id + (e.ariaLabel ?? e.innerText))(document.activeElement)")[
                :60
            ]
        ):
            return page.keyboard.press(key)
    return pytest.fail(f"{name} cannot be reached")


def test_check_by_keyboard_alone(page):
    expect(page.locator(".samples")).to_be_visible()
    with page.expect_file_chooser() as chooser:
        press(page, "files", "Space")
    chooser.value.set_files(SAMPLES / "sem/failing.csv")
    expect(page.get_by_role("alert")).to_be_visible()
    press(page, "table-invented", "Space")
    verdict(page).to_contain_text("2 failed")
    settled(page, "check")
    press(page, "Open GU_400202")
    verdict(page).to_contain_text("GU_400202")
    settled(page, "record")
    press(page, "Use 25 MW")
    verdict(page).to_contain_text("pass")


def test_understand_and_mend(page):
    rows = [
        [*HEAD, "max_on_time_total_h", "Notes"],
        ["GU_400001", "BESS", 0, 50, 30, 1.6, "Keep me"],
    ]
    page.check("#table-invented")
    page.set_input_files("#files", workbook("u.xlsx", ("Units", rows)))
    page.get_by_role("button", name="Open GU_400001").click()
    expect(page.locator("#view")).to_contain_text("0.500 × 50 MW = 25.000 MW")
    page.select_option("#headroom", "nominated_new_mw")
    expect(page.locator("section:has(#headroom) li").last).to_contain_text("25")
    for text, said in (("soon", "Units] F2"), ("2", "29.000")):
        page.fill("#field-max_on_time_total_h", text)
        page.keyboard.press("Enter")
        expect(page.locator("#view")).to_contain_text(said)
    page.get_by_role("button", name="Use 29 MW").click()
    verdict(page).to_contain_text("pass")
    record = capcode.check(saved(page, "with your changes"), "sem", "invented")["GU_400001"]
    assert (record.verdict, record.figures["gross_derated_new_mw"]) == ("pass", 29)


def test_compare(page):
    page.check("#table-invented")
    page.set_input_files("#files", SAMPLES / "sem/fleet.csv")
    page.get_by_role("button", name="Compare", exact=True).click()
    expect(page.locator("#view")).to_contain_text("Compare two sets")
    settled(page, "compare-empty")
    page.check("[data-set='to.modifications'][value=storage-round-down]")
    verdict(page).to_contain_text("3 losers")
    expect(page.locator("#view ins").first).to_be_visible()
    page.get_by_role("button", name="Draw the map").click()
    expect(page.locator("#map svg").first).to_be_visible()
    settled(page, "compare")


def test_each_sample_opens(page):
    expect(page.locator(".samples")).to_be_visible()
    for number in range(page.locator(".samples button").count()):
        page.locator(".samples button").nth(number).click()
        verdict(page).to_be_visible()
        page.locator("[data-remove]").click()
        page.get_by_role("button", name="Check", exact=True).click()


def opened(page, file, unit):
    page.set_input_files("#files", file)
    page.check("#table-invented")
    page.locator("button.open", has_text=unit).first.click()
    expect(page.locator("#field-initial_capacity_total_mw")).to_be_visible()


def test_typing_on_while_an_answer_is_awaited(page):
    opened(page, write_rows("u.csv", [HEAD, BAD]), BAD[0])
    page.route("**/view/mend", lambda route: (page.wait_for_timeout(200), route.continue_()))
    for field, text in (
        ("initial_capacity_total_mw", "160.25"),
        ("initial_capacity_existing_mw", "12.125"),
        ("nominated_new_mw", "2.5"),
    ):
        page.locator(f"#field-{field}").select_text()
        page.keyboard.type(text, delay=120)
    with page.expect_download() as caught:
        page.get_by_role("button", name="with your changes").click(delay=600)
    (row,) = csv.DictReader(Path(caught.value.path()).read_text("utf-8").splitlines())
    assert {"160.25", "12.125", "2.5"} <= set(row.values())


def test_a_refused_value_leaves_its_box(page):
    header = "unit_id,technology_class,ICE,ICT,nominated_new_mw"
    rows = ['GU_1,gas_turbine,0,"55,5",1', 'GU_2,gas_turbine,0,"1,250",1']
    Path("u.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    opened(page, "u.csv", "GU_1")
    box = page.locator("[data-field=initial_capacity_total_mw]")
    before = box.input_value()
    box.fill("55")  # the file would lose its only sign of a decimal comma
    box.press("Enter")
    expect(page.locator("#problem")).to_contain_text("Nothing was written")
    expect(box).to_have_value(before)


def test_a_wrong_name_for_a_column_can_be_taken_back(page):
    page.set_input_files("#files", write_rows("u.csv", [[*HEAD, "Ours"], [*BAD, 1]]))
    page.check("#table-invented")
    page.locator("#column-1").select_option("unit_id")
    expect(page.get_by_role("alert")).to_contain_text("both hold")
    page.get_by_role("button", name="Forget this column").click()
    expect(page.get_by_role("alert")).to_have_count(0)
    verdict(page).to_contain_text("1 failed")


def test_a_changed_workbook_with_formulas_is_flagged(page):
    opened(page, workbook("u.xlsx", ("Units", [HEAD, BAD]), ("Sums", [["=Units!E2+1"]])), BAD[0])
    page.get_by_role("button", name="Use 89").click()
    expect(page.locator("#view")).to_contain_text("the saved value was dropped from 1 formula")


def test_a_units_command_sees_all_the_files(page, run):
    opened(page, [write_rows(f"{name}.csv", [HEAD, [*BAD[:4], 89]]) for name in "ab"], BAD[0])
    verdict(page).to_contain_text("fail")
    command = shlex.split(page.locator(".command code").inner_text())
    assert "FAIL" in run(shlex.join(command[1:])).stdout


def test_a_value_of_the_whole_unit_changes_for_each_tranche(page):
    opened(page, SAMPLES / "sem/tranches.yaml", "DSU_400401/B")
    page.fill("#field-commissioned_mw", "100")
    page.keyboard.press("Enter")
    verdict(page).to_contain_text("pass")


def test_a_file_that_is_dropped(page):
    text = write_rows("u.csv", [HEAD, BAD]).read_text("utf-8")
    make = "text => { const t = new DataTransfer(); t.items.add(new File([text], 'u.csv')); return t; }"
    page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(make, text)})
    page.check("#table-invented")
    verdict(page).to_contain_text("1 failed")
