"""An edit reaches the record that was on show, and is never lost in silence."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from capcode.rulebook.spec import load_rules
from capcode.web.application import Application
from cases import BAD, HEAD, SAMPLES, workbook, write, write_rows
from pages import STORE, click, command, curves, drop, idle, saved, settled, type_in, verdict

ONE, TWO = ["GU_1", "BESS", 0, 50, 2, 7], ["GU_2", "BESS", 0, 100, 4, 28]


def opened(page, unit, *files):
    drop(page, *files)
    if "curves.csv" not in map(str, files):
        page.check("#table-invented")
    page.locator("button.open", has_text=unit).first.click()
    expect(page.locator("#field-initial_capacity_total_mw")).to_be_visible()


def cleared(page):
    page.once("dialog", lambda dialog: dialog.accept())
    while page.locator("[data-remove]").count():
        page.locator("[data-remove]").first.click()
        idle(page)


def test_an_edit_from_a_stale_tab_is_refused(open_page):
    page = open_page("server")
    opened(page, "GU_1", write_rows("bid.csv", [STORE, ONE, TWO]), curves())
    other = page.context.new_page()
    other.goto(page.url)
    drop(other, resorted := write_rows("sorted/bid.csv", [STORE, TWO, ONE]))
    type_in(page, "#field-initial_capacity_total_mw", "60")
    expect(page.get_by_role("alert")).to_contain_text("no longer as this page showed it")
    assert saved(page, "with any changes").read_bytes() == resorted.read_bytes()
    type_in(page, "#field-initial_capacity_total_mw", "60")
    assert "GU_1,BESS,0,60" in saved(page, "with any changes").read_text()


def test_edits_are_not_lost_unasked(page):
    bid, asked = write_rows("bid.csv", [STORE, ONE]), []
    opened(page, "GU_1", bid, curves())
    for field, text in (("initial_capacity_total_mw", "160.25"), ("nominated_new_mw", "2.5")):
        page.locator(f"#field-{field}").select_text()
        page.keyboard.type(text, delay=60)  # typing goes on while the last answer is awaited
    page.keyboard.press("Enter")
    idle(page)

    def decline(dialog):
        asked.append(dialog.message)
        dialog.dismiss()

    page.on("dialog", decline)
    drop(page, bid)
    click(page, "Remove bid.csv")
    assert ["changes to bid.csv have not been downloaded" in said for said in asked] == [True] * 2
    (row,) = csv.DictReader(saved(page, "with any changes").read_text("utf-8").splitlines())
    assert {"160.25", "2.5"} <= set(row.values())
    click(page, "Remove bid.csv")
    assert (len(asked), page.locator("[data-remove='bid.csv']").count()) == (2, 0)


def test_a_modification_that_the_file_names_outlasts_a_tick(page):
    unit = dict(zip(STORE, ["GU_1", "other_storage", 0, 100, 3, 21], strict=True))
    bid = write("bid.yaml", f"rules: sem+storage-round-down\ntables: curves.csv\nunits: [{unit}]")
    drop(page, bid, curves())
    page.locator("#rules-modifications summary").click()
    expect(
        page.locator("[data-set='rules.modifications'][value=storage-round-down]")
    ).to_be_checked()
    for _ in range(2):
        page.click("[data-set='rules.modifications'][value=dsu-six-hours-inclusive]")
        idle(page)
        verdict(page).to_contain_text("1 failed")

    cleared(page)
    page.select_option("#pack", "sem")
    members = [[f"DSU_{n}", "DSU", 0, 12, 2, "1.68", "CMU_1", 3] for n in (1, 2)]
    drop(page, write_rows("cmu.csv", [[*STORE, "cmu_id", "commissioned_mw"], *members]), curves())
    expect(page.locator("#records tr", has_text="DSU_1")).to_contain_text("but CMU_1 fails")
    click(page, "DSU_1")
    expect(page.locator("#view")).to_contain_text("judged with its capacity market unit, CMU_1")
    settled(page, "member")


def test_a_workbook_always_has_a_way_on(page, run):
    revenue = ("Revenue", [["Asset", "Capex EURm", "IRR"], ["GU_1", 31, 0.09]])
    factors = ("Curves", [["technology_class", "hours", "factor"], ["other_storage", 2, 0.14]])
    units = ("Units", [STORE, [*ONE[:5], "=D2*0.15"]])
    drop(page, workbook("bid.xlsx", units, revenue, factors, ("Sums", [["=Units!F2+1"]])))
    settled(page, "unread")
    click(page, "Set this sheet aside")
    click(page, "Open GU_1")
    type_in(page, "#field-nominated_new_mw", "7")
    expect(page.get_by_role("alert")).to_contain_text("=D2*0.15")
    settled(page, "formula")
    click(page, "replace the formula")
    expect(page.locator("#view")).to_contain_text("the saved value was dropped from 1 formula")
    mended = shutil.copy(saved(page, "with any changes"), ".")
    assert openpyxl.load_workbook(mended)["Units"]["F2"].value == 7
    click(page, "All results")
    expect(page.locator(".verdict strong")).to_have_text("pass")
    assert "PASS  1 unit" in run(command(page)).stdout


def test_refusals_and_shared_values(open_page, run, monkeypatch):
    page = open_page("server")
    rows = ['GU_1,gas_turbine,0,"55,5",1', 'GU_2,gas_turbine,0,"1,250",1']
    opened(page, "GU_1", write("u.csv", "\n".join([",".join(HEAD), *rows])))
    box = page.locator("[data-field=initial_capacity_total_mw]")
    before = box.input_value()
    type_in(page, "#field-initial_capacity_total_mw", "55")  # its only sign of a decimal comma
    expect(page.locator("#problem")).to_contain_text("Nothing was written")
    expect(box).to_have_value(before)

    cleared(page)
    opened(page, "DSU_400401/B", SAMPLES / "sem/tranches.yaml")
    type_in(page, "#field-commissioned_mw", "100")
    verdict(page).to_contain_text("pass")

    cleared(page)
    Path("pair").mkdir()
    monkeypatch.chdir("pair")
    opened(page, BAD[0], *(write_rows(f"{name}.csv", [HEAD, [*BAD[:4], 89]]) for name in "ab"))
    verdict(page).to_contain_text("fail")
    assert "FAIL" in run(command(page)).stdout

    cleared(page)
    drop(page, write_rows("ours.csv", [[*HEAD, "Ours"], [*BAD, 1]]))
    page.locator("#column-1").select_option("unit_id")
    expect(page.get_by_role("alert")).to_contain_text("both hold")
    click(page, "Forget this column")
    verdict(page).to_contain_text("1 failed")


def press(page, name, key="Enter"):
    for _ in range(120):
        page.keyboard.press("Tab")
        said = page.evaluate("(e => e.id + (e.ariaLabel ?? e.innerText))(document.activeElement)")
        if name in said[:60]:
            return page.keyboard.press(key)
    return pytest.fail(f"{name} cannot be reached")


def test_a_dropped_file_is_mended_by_keyboard_alone(open_page):
    page, text = open_page("server"), (SAMPLES / "sem/failing.csv").read_text("utf-8")
    make = "text => { const t = new DataTransfer(); t.items.add(new File([text], 'u.csv')); return t; }"
    page.dispatch_event("body", "drop", {"dataTransfer": page.evaluate_handle(make, text)})
    expect(page.get_by_role("alert")).to_be_visible()
    press(page, "table-invented", "Space")
    verdict(page).to_contain_text("2 failed")
    idle(page)
    press(page, "Open GU_400202")
    verdict(page).to_contain_text("GU_400202")
    press(page, "Use 25 MW")
    verdict(page).to_contain_text("pass")


def test_back_sends_a_value_that_is_still_being_typed(page):
    opened(page, "GU_1", write_rows("u.csv", [STORE, ONE]), curves())
    page.fill("#field-initial_capacity_total_mw", "44")
    page.go_back()
    verdict(page).to_contain_text("fail")
    page.go_forward()
    expect(page.locator("#field-initial_capacity_total_mw")).to_have_value("44")


def test_the_page_says_what_the_operator_will_not_know_and_spots_an_older_copy(page):
    rows = [[*STORE[:5], "Our bid"], ONE]
    drop(page, write_rows("u.csv", rows), curves())
    page.locator("#column-1").select_option("nominated_new_mw")
    expect(page.locator("#view")).to_contain_text('will not know what you have said of "Our bid"')
    advice = 'Head the column "Nominated Gross De-Rated Capacity (New) (MW)"'
    expect(page.locator("#view")).to_contain_text(advice)
    drop(page, write_rows("u (1).csv", rows))
    expect(page.locator("#view")).to_contain_text("If one is an older copy, remove it")


def test_an_unreadable_number_is_refused_with_advice_that_keeps_its_unit(page):
    opened(page, "GU_1", write_rows("u.csv", [STORE, ONE]), curves())
    box = page.locator("#field-initial_capacity_total_mw")
    before = box.input_value()
    type_in(page, "#field-initial_capacity_total_mw", "45,000 kW")
    expect(page.locator("body")).to_contain_text("45000 kW or 45.0000 kW")
    expect(box).to_have_value(before)


def test_a_second_download_of_an_application_can_still_grow(page):
    made = Application.new(load_rules("sem")).written().decode()
    drop(page, write("application (1).csv", made), curves())
    click(page, "Edit", exact=True)
    click(page, "Add a unit")
    verdict(page).to_contain_text("2 units")


def test_the_cursor_stays_with_its_unit_when_a_row_above_is_removed(page):
    made = Application.new(load_rules("sem"))
    made.add("unit")
    made.add("unit")
    drop(page, write("application.csv", made.written().decode()), curves())
    click(page, "Edit", exact=True)
    expect(page.locator(".grid tbody tr")).to_have_count(3)
    page.evaluate(
        """() => {
          document.querySelector("[data-edit=remove]").click();
          document.getElementById("cell-1-1-initial_capacity_total_mw").focus();
        }"""
    )
    expect(page.locator(".grid tbody tr")).to_have_count(2)
    expect(page.get_by_label("Initial Capacity (Total) (MW) of NEW_2")).to_be_focused()
