import csv
import io
import json
import re
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import openpyxl
import pytest
from markdown_it import MarkdownIt

from capcode.reports.formats import ALL, LOCATED, PROSE, TABULAR
from cases import SAMPLES, unit, write

FAILING = f"check {SAMPLES}/sem/failing.csv --tables invented"
FLEET = (
    f"diff {SAMPLES}/sem/fleet.csv --tables invented --to sem+run-hour-scaling+storage-round-down"
)
COMMANDS = {
    FAILING: ALL,
    FLEET: LOCATED,
    f"{FLEET} --sweep run_hour_threshold_h=100:300:100": TABULAR,
    "diff --to sem+mod-06-19": TABULAR,
    "diff --to sem+mod-06-19 --explore --cases 300": TABULAR,
    f"explain {SAMPLES}/sem/tranches.yaml DSU_400401/B": PROSE,
    f"derate {SAMPLES}/sem/study/consultation.yaml": TABULAR,
    f"derate {SAMPLES}/gb-cm/study/annex.yaml": TABULAR,
    f"adequacy --units {SAMPLES}/sem/study/island-fleet.csv --demand {SAMPLES}/sem/study/island-demand.csv": TABULAR,
    "rules list": PROSE,
    "rules show mod-06-19": PROSE,
    "rules show proportion_delivered": PROSE,
    "rules show dectol": PROSE,
    "rules test gb-cusc": PROSE,
}


@pytest.mark.parametrize(
    ("command", "name"), [(c, n) for c, names in COMMANDS.items() for n in names]
)
def test_the_same_input_gives_the_same_bytes(command, name, run):
    status = int(command == FAILING)
    run(f"{command} --format {name} --output report", status)
    first = Path("report").read_bytes()
    run(f"{command} --format {name} --output report", status)
    assert first == Path("report").read_bytes() != b""


def test_the_text_report_leads_with_cited_failures_and_ends_with_a_tally(run):
    lines = run(FAILING, 1).stdout.splitlines()
    text = " ".join(" ".join(lines).split())
    assert (lines[4], lines[-1]) == (
        "  FAIL  GU_400202",
        "FAIL  5 units: 2 passed, 2 failed, 1 incomplete",
    )
    assert "would set 25.000 MW. CMC E.8.2 (assumed rule) · nomination-new" in text
    assert "failing.csv:4 (cell H4)" in text
    assert "holds invented factors" in text
    assert "rest on assumed rules" in text


def test_a_long_report_is_summarised_unless_all_is_asked_for(run):
    write(
        "u.json",
        json.dumps([unit("hydro", 5, unit_id=f"U{n}", nominated_new_mw=1) for n in range(30)]),
    )
    short, whole = (
        run(f"check u.json --tables invented {more}", 1).stdout for more in ("", "--all")
    )
    assert (short.count("  FAIL  U"), whole.count("  FAIL  U")) == (20, 30)
    assert "and 10 more; --all shows them" in short


def test_explain_can_be_followed_by_hand(run):
    write("u.json", json.dumps([unit("pumped_hydro_storage", 100, "96 min")]))
    text = " ".join(
        run(
            "explain u.json U derated_total_mw --tables consultation-table-2 --trace"
        ).stdout.split()
    )
    for said in (
        "over 80 up to 100 MW, 1.5 h: 0.463 [rules/sem/tables/consultation-table-2.csv:44 (cell D44)]",
        "0.463 + (0.545 - 0.463) * (1.6 - 1.5) / (2 - 1.5) = 0.4794",
        "Rounding 0.4794 to 3 places, half up: 0.479",
        "= 0.479 * 100",
        "derated_total_mw = 47.900 MW",
        "CMC E.8.2.6(e) (source)",
        "holds illustrative factors",
    ):
        assert said in text


def test_sarif_is_valid_and_names_clauses(run, data):
    schema = json.loads((data / "formats/sarif-schema-2.1.0.json").read_text())
    for command, status in ((FLEET, 0), (FAILING, 1)):
        report = json.loads(run(f"{command} --format sarif", status).stdout)
        jsonschema.validate(report, schema)
    (sarif,) = report["runs"]
    first = sarif["results"][0]
    assert (first["ruleId"], first["locations"][0]["physicalLocation"]["region"]) == (
        "nomination-new",
        {"startLine": 4},
    )
    assert (
        sarif["tool"]["driver"]["rules"][first["ruleIndex"]]["properties"]["citation"]
        == "CMC E.8.2"
    )


def test_junit_has_a_test_for_each_record(run):
    suite = ElementTree.fromstring(run(f"{FAILING} --format junit", 1).stdout_bytes).find(
        "testsuite"
    )
    assert [[child.tag for child in case] for case in suite.iter("testcase")] == [
        [],
        ["failure"],
        ["error"],
        [],
        ["failure"],
    ]
    assert [suite.get(name) for name in ("tests", "failures", "errors")] == ["5", "2", "1"]


def test_a_workbook_has_numbers_and_source_cells(run):
    run(f"{FAILING} --output r.xlsx", 1)
    book = openpyxl.load_workbook("r.xlsx")
    assert book.sheetnames[:3] == ["Summary", "Findings", "Figures"]
    finding, figures = (
        dict(zip(*list(book[name].iter_rows())[:2], strict=True))
        for name in ("Findings", "Figures")
    )
    assert {head.value: cell.value for head, cell in finding.items()}["cell"] == "H4"
    factor = {head.value: cell for head, cell in figures.items()}["De-Rating Factor (Total)"]
    assert (factor.value, factor.number_format) == (0.89, "0.000")


def test_csv_has_exact_figures_and_blanks_for_unknown_ones(run):
    rows = list(csv.DictReader(io.StringIO(run(f"{FAILING} --format csv", 1).stdout)))
    assert [row["derated_total_mw"] for row in rows] == ["89.000", "25.000", "", "23.800", "4.000"]


HOSTILE = [
    "=cmd|' /C calc'!A0",
    "<img src=x onerror=alert(1)></script>",
    "[click](http://x.example) | **b** @someone",
    "::error::forged %0A::add-mask::x",
    "\x1b[2J\x07\u202egnp.exe",
    "{0.__class__} {{7*7}} $x^2$",
]


@pytest.fixture(params=["check u.json", "diff u.json --to sem+storage-round-down"])
def hostile(request, run):
    """Reports on units whose IDs would act, if a format let them."""
    units = [
        unit("other_storage", 10, 1.5, unit_id=name, participant_id=name, nominated_new_mw=4)
        for name in HOSTILE
    ]
    write("u.json", json.dumps(units))
    return lambda name: run(
        f"{request.param} --tables invented --format {name}", int("check" in request.param)
    )


def test_text_stays_text_in_a_terminal_and_a_ci_log(hostile):
    output = hostile("text").stdout
    assert not re.search("[\x1b\x07\u202e]", output)
    assert not any(line.lstrip().startswith("::") for line in output.splitlines())
    commands = [line for line in hostile("github").stdout.splitlines() if line.startswith("::")]
    assert any("forged %250A" in line for line in commands)
    assert all(
        re.match(r"::(error|warning|notice) (file=u\.json,line=1,)?title=[^:,]+::", line)
        for line in commands
    )


def test_text_stays_text_in_markdown(hostile):
    page = MarkdownIt("commonmark").enable("table").render(hostile("markdown").stdout)
    assert not re.search("<img|<a |<strong>b<|[ >]@someone", page)
    assert "[click](http://x.example) | **b**" in page


def test_text_stays_text_in_spreadsheets(hostile):
    cells = [cell for row in csv.reader(io.StringIO(hostile("csv").stdout)) for cell in row]
    assert "'" + HOSTILE[0] in cells
    assert not any(cell.startswith(("=", "@")) for cell in cells)
    book = openpyxl.load_workbook(io.BytesIO(hostile("xlsx").stdout_bytes))
    found = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not any(cell.data_type == "f" for cell in found)
    assert HOSTILE[0] in [cell.value for cell in found]


def test_text_stays_text_in_a_page(hostile):
    page = hostile("html").stdout
    assert "<img" not in page
    assert page.count("</script>") == page.count("<script")
    assert "&lt;img src=x" in page


def test_a_record_that_is_counted_as_warned_shows_a_warning(run):
    units = write("u.csv", "resource_id,net_max_mw,storage_mwh,category\nA,10,60,weekly\n")
    said = " ".join(run(f"check {units} --rules pjm", 1).stdout.split())
    assert "1 with warnings" in said
    assert "Warning: " in said
