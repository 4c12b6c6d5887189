import re

import pytest

import capcode
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from cases import SAMPLES

SIDES = (SAMPLES / "sem/fleet.csv", "sem", "sem+run-hour-scaling")


@pytest.fixture(scope="module")
def paper():
    return capcode.paper(*SIDES, tables="invented", seconds=0.01)


@pytest.mark.parametrize("form", ["markdown", "html"])
def test_a_paper_has_every_part_and_no_raw_name(form, paper):
    said = b"".join(render(paper, form, Style())).decode().replace("\\", "")
    body = said.partition("</style>")[2] or said
    parts = [
        "Scale the factor of units with limited run hours",
        "Of 7 units examined, none gains and 2 lose",
        # 100 MW from 0.89 to 0.445, and 30 MW from 0.63 to 0.463
        "De-Rated Capacity (Total) falls by 49.510 MW in all",
        "Status: put out for consultation.",
        "Winners and losers",
        "totalled by Technology Class",
        "What can and cannot happen to any unit",
        "What the proof did not reach",
        "Redline",
        "What this rests on",
    ]
    assert sorted(parts, key=body.index) == parts
    words = re.sub(r"<svg.*?</svg>|<[^>]*>|\S*/\S*", " ", body, flags=re.S)
    assert re.findall(r"\b[a-z]+_[a-z_]+\b", words) == []


def test_a_papers_figures_are_those_of_the_diff(paper):
    report, plain = paper.to_dict(), capcode.diff(*SIDES, tables="invented").to_dict()
    assert (report["summary"], report["records"]) == (plain["summary"], plain["records"])
    assert report["modifications"][0]["id"] == "run-hour-scaling"


@pytest.mark.parametrize("form", ["text", "csv", "xlsx", "sarif", "github"])
def test_a_paper_has_the_formats_of_a_diff(form, paper):
    written = b"".join(render(paper, form, Style()))
    assert b"GU_400501" in written or written.startswith(b"PK")
