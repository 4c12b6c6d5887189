import json
from pathlib import Path

import pytest

from cases import SAMPLES, unit, write

FAILING = f"check {SAMPLES}/sem/failing.csv --tables invented"


@pytest.fixture
def report(browser, run):
    """Opens a command's page. It must load nothing else, and raise no error."""
    complaints = []

    def open_page(command, status=1, **context):
        run(f"{command} --output report.html", status)
        page, address = (
            browser.new_context(offline=True, **context).new_page(),
            Path("report.html").resolve().as_uri(),
        )
        for event in ("pageerror", "console", "dialog"):
            page.on(event, lambda complaint: complaints.append(complaint))
        page.on("request", lambda request: request.url == address or complaints.append(request))
        page.goto(address)
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert complaints == []


def listed(page):
    return page.locator("#listing button").all_inner_texts()


def test_the_verdict_failures_and_hashes_need_no_script(report):
    text = report(FAILING, java_script_enabled=False).inner_text("body")
    assert (
        text.index("FAIL") < text.index("operators would set 25.000 MW") < text.index("DSU_400204")
    )
    assert text.count("SHA-256") == 3
    assert "Search" not in text


def test_search_filter_and_open_by_keyboard(report):
    page = report(FAILING)
    page.get_by_label("Verdict").select_option("fail")
    assert listed(page) == ["GU_400202", "GU_400205"]
    page.focus("#search")
    page.keyboard.type("must be 25.000")
    assert listed(page) == ["GU_400202"]
    for _ in range(5):
        if not page.evaluate("document.activeElement.matches('.open')"):
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    working = page.inner_text(".working")
    assert "0.380 + (0.580 − 0.380) × 0.6 = 0.500" in working
    assert "CMC C.1.1.2(g)" in working
    page.keyboard.press("Enter")
    assert page.locator(".working").count() == 0


def test_it_fits_a_phone_and_prints_without_its_controls(report):
    page = report(FAILING, viewport={"width": 360, "height": 700})
    page.click("#listing button")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.emulate_media(media="print")
    assert not page.is_visible("#search")
    assert page.is_visible(".working")


def test_an_id_is_shown_and_never_run(report):
    name = "</script><img src=x onerror=alert(1)>"
    write("u.json", json.dumps([unit("hydro", 5, unit_id=name)]))
    page = report("check u.json --tables invented")
    page.click("#listing button")
    assert (listed(page), page.locator("img").count()) == ([name], 0)


def test_a_diff_has_both_sides_and_charts(report):
    fleet = f"diff {SAMPLES}/sem/fleet.csv --tables invented --to sem+run-hour-scaling"
    page = report(fleet, 0)
    assert "89.000\t44.500\t-44.500" in page.inner_text("main")
    assert "GU_400501" in page.locator("figure svg").text_content()
    assert (
        report(f"{fleet} --sweep run_hour_threshold_h=100:600:50", 0).locator("figure svg").count()
        == 2
    )
    before, after = (
        report("diff --to sem+storage-round-down", 0).locator(tag).last.bounding_box()
        for tag in ("del", "ins")
    )
    assert (before["y"], before["x"] < after["x"]) == (after["y"], True)


def test_the_whole_register_can_be_searched(report, data):
    page = report(
        f"check {data}/gb/register-components.csv --rules gb-cm --tables {data}/gb/register-factors.csv"
    )
    assert len(listed(page)) == 100
    page.fill("#search", "fraser")
    assert "2 of 26,771 match" in page.inner_text("#count")
    page.click("#listing button")
    assert "45 MW × 0.3702" in page.inner_text(".working")
