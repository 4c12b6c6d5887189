"""Ways to drive the page, and what must hold of every state of it."""

import os
import re
import shlex
import shutil
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from capcode.rulebook.spec import load_rules
from cases import write

CURVES = "technology_class,size_up_to_mw,hours,factor\n"
CURVES += "other_storage,,2,0.14\nother_storage,,4,0.28\n"
STORE = ["unit_id", "technology_class", "ICE", "ICT", "max_on_time_total_h", "nominated_new_mw"]


def curves():
    return write("curves.csv", CURVES)


def idle(page):
    expect(page.locator("#view")).to_have_attribute("aria-busy", "false")


def settled(page, name):
    """Also see that the view is accessible, fits a phone, and names no flag or raw field."""
    idle(page)
    rules, said = load_rules("sem"), page.inner_text("body")
    raw = {*rules.fields("unit"), *(figure.name for figure in rules.figures("unit"))}
    assert {word for word in re.findall(r"(?<![\w\"])\w+_\w+", said) if word in raw} == set()
    assert re.findall(r"--[a-z]+", said) == []
    found = Axe().run(page).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []
    for width in (390, 1280):
        page.set_viewport_size({"width": width, "height": 860})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        if folder := os.environ.get("CAPCODE_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{name}-{width}.png")


def verdict(page):
    return expect(page.locator("#view .verdict").first)


def click(page, name, **options):
    page.get_by_role("button", name=name, **options).first.click()
    idle(page)


def drop(page, *files):
    page.set_input_files("#files", files)
    expect(page.locator(".files").first).to_contain_text(Path(files[-1]).name)
    idle(page)


def type_in(page, selector, text):
    page.fill(selector, text)
    page.press(selector, "Enter")
    idle(page)


def saved(page, name):
    with page.expect_download() as caught:
        page.get_by_role("button", name=name).first.click()
    Path("downloads").mkdir(exist_ok=True)
    idle(page)
    return Path(
        shutil.copy(caught.value.path(), Path("downloads", caught.value.suggested_filename))
    )


def command(page):
    return shlex.join(shlex.split(page.locator(".command code").text_content())[1:])
