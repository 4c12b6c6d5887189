"""The docs' commands are run.

A fence with a file name is saved, `sh` is run (`# exit N` is its status), `python` is executed, and
each line of `text` must be in the output of the commands before it.
"""

import re
from pathlib import Path

import pytest

from cases import ROOT, SAMPLES, write

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]


def fences(page):
    return re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


@pytest.mark.parametrize("page", [p for p in PAGES if fences(p)], ids=lambda page: page.name)
def test_a_pages_commands_do_what_it_says(page, run):
    Path("samples").symlink_to(SAMPLES)
    output = ""
    for language, name, body in fences(page):
        if name:
            write(name, body)
        elif language == "python":
            exec(body, {})
        elif language == "text":
            for line in body.splitlines():
                assert line.strip("…") in output
        elif language == "sh":
            commands = (
                re.fullmatch(r"\S*capcode (.*?)(?: +# exit (\d))?", line)
                for line in body.splitlines()
            )
            output = "".join(run(command[1], int(command[2] or 0)).stdout for command in commands)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [
                heading.lower().replace("`", "").replace(" ", "-") for heading in headings
            ]


def test_the_readme_quotes_its_rule_truly_and_lists_every_page():
    [rule] = [body for language, _, body in fences(ROOT / "README.md") if language == "yaml"]
    pack = (ROOT / "rules/sem/0-consistency.yaml").read_text("utf-8").splitlines()
    assert set(rule.splitlines()) <= set(pack)
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in ROOT.glob("docs/*.md") if f"docs/{page.name}" not in readme] == []
