"""Old workbooks, unusual packages, arrays, documents and oversized files."""

import zipfile
from fractions import Fraction as F

import pytest
import xlsxwriter
from matplotlib import rc_context
from matplotlib.figure import Figure

import capcode
from capcode import limits
from cases import (
    BAD,
    GOOD,
    HEAD,
    blocking,
    figure,
    problems,
    refusal,
    toy,
    workbook,
    write,
    write_rows,
)
from producers import pdf, rewrite, xls

ROUND = "{round: R, as_of: 2027-01-15, tables: invented, submissions: in}"


def check(source):
    return capcode.check(source, tables="invented")


@pytest.mark.parametrize("number", [100, 1, 0.5, 0.89, 86.25, 1234567, 86.003])
def test_excels_short_numbers_are_read_exactly(number):
    file = xls("u.xls", {0: HEAD, 1: [*GOOD[:3], number, 89]})
    assert check(file).evaluation.values("unit", "initial_capacity_total_mw") == [F(str(number))]


def test_a_unit_on_the_edge_of_a_band_in_an_xls_file_fails():
    """At 100.003 MW it would take the next band's factor, and pass."""
    table = xls(
        "t.xls",
        {
            0: ["technology_class", "size_up_to_mw", "factor"],
            1: ["gas_turbine", 100, 0.89],
            2: ["gas_turbine", "", 0.86],
        },
    )
    result = capcode.check(xls("u.xls", {0: HEAD, 1: [*GOOD[:4], 86.003]}), tables=table)
    assert (result.verdict, result["GU_1"].figures["derated_total_mw"]) == ("fail", 89)


@pytest.mark.parametrize(
    "rename",
    [
        lambda n: n.replace("/", "\\"),
        lambda n: n.replace("sharedStrings", "SharedStrings"),
        str.upper,
    ],
)
def test_parts_are_found_however_they_are_spelt(rename):
    with (
        zipfile.ZipFile(workbook("a.xlsx", ("U", [HEAD, GOOD[:4]]))) as old,
        zipfile.ZipFile("b.xlsx", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(rename(name), old.read(name))
    write("c.xlsx", capcode.fill("b.xlsx", tables="invented").data)
    assert check("c.xlsx").verdict == "pass"


def test_an_empty_style_is_the_plain_one():
    file = rewrite(workbook("u.xlsx", ("U", [HEAD, GOOD])), (b'<c r="D2"', b'<c s="" r="D2"'))
    assert check(file).verdict == "pass"


def test_a_web_page_with_the_ending_of_a_workbook_is_called_one():
    assert "a web page" in refusal(
        check, write("u.xls", "<html><table><tr><td>unit_id</td></tr></table>")
    )


@pytest.mark.parametrize("only_the_first", [False, True])
def test_no_cell_of_an_uncalculated_array_is_read(only_the_first):
    with xlsxwriter.Workbook("u.xlsx") as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([HEAD, GOOD, ["GU_2", *GOOD[1:]]]):
            sheet.write_row(line, 0, row)
        sheet.write_array_formula("C2:C3", "{=D2:D3/2}")
    if only_the_first:
        rewrite("u.xlsx", (b'<c r="C3"><v>0</v></c>', b""))
    for record in check("u.xlsx").records:
        assert "no saved value" in problems(record)


def test_units_in_a_pdf_with_an_embedded_font_bar_a_pass():
    write_rows("in/u.csv", [HEAD, GOOD])
    page = Figure()
    page.text(0.1, 0.5, ", ".join(map(str, BAD)))
    with rc_context({"pdf.fonttype": 42}):
        page.savefig("in/more.pdf")
    assert "looks like a record" in blocking(check("in"))[0][1]


def test_every_page_of_a_pdf_is_looked_at():
    write_rows("in/u.csv", [HEAD, GOOD])
    prose = [["Dear Sir or Madam"]] * 120
    pdf("in/annex.pdf", prose)
    assert check("in").verdict == "pass"
    pdf("in/annex.pdf", [*prose, [",".join(map(str, BAD))]])
    assert check("in").verdict == "incomplete"


def test_a_pdf_under_aes_is_never_opened(monkeypatch):
    """Whether pypdf could open it depends on what else is installed."""
    monkeypatch.setattr("pypdf.PdfReader._handle_encryption", lambda *_: None)
    write_rows("in/u.csv", [HEAD, GOOD])
    pdf("in/letter.pdf", [["Dear Sir or Madam"]], trailer="/Encrypt<</Filter/Standard/V 4>>")
    monkeypatch.setattr("pypdf.PdfReader.is_encrypted", False)
    assert "protected" in blocking(check("in"))[0][1]


def tall_xlsx(path):
    workbook(path, *((f"S{n}", [[1]]) for n in range(40)))
    rewrite(path, (b'<row r="1"', b'<row r="1048576"'), (b'<c r="A1"', b'<c r="A1048576"'))


def tall_xls(path):
    xls(path.replace("xlsx", "xls"), *[{65_535: [1]}] * 40)


def long_yaml(path):
    with write(path.replace("xlsx", "yaml"), "x").open("r+b") as file:
        file.truncate(limits.TREE_BYTES.most + 1)


@pytest.mark.parametrize("oversized", [tall_xlsx, tall_xls, long_yaml])
def test_an_oversized_file_stops_only_itself(oversized):
    write_rows("in/Oak.csv", [HEAD, GOOD])
    oversized("in/Elm.xlsx")
    result = capcode.round(write("r.yaml", ROUND), "out")
    assert [(s.name, s.verdict) for s in result.senders] == [("Elm", "incomplete"), ("Oak", "pass")]
    assert "over the limit" in blocking(result)[0][1]
    assert capcode.verify("out/archive.zip").reproduced


def test_one_senders_rows_do_not_count_against_another(monkeypatch):
    write("t.csv", "technology_class,factor\ngas_turbine,0.89\n")
    monkeypatch.setattr(limits, "ROWS", limits.Limit(3, "rows", "Split it."))
    for sender, count in (("Ash", 3), ("Elm", 4), ("Oak", 3)):
        write_rows(f"in/{sender}.csv", [HEAD, *([f"{sender}{n}", *GOOD[1:]] for n in range(count))])
    senders = capcode.round(write("r.yaml", ROUND.replace("invented", "t.csv"))).senders
    assert [sender.verdict for sender in senders] == ["pass", "incomplete", "pass"]


def test_nor_do_its_visits_to_other_records():
    toy(figure("x", "count(box.others)"))
    write_rows("in/Elm.csv", [["id", "box_id"], *([f"E{n}", "P"] for n in range(5000))])
    write_rows("in/Oak.csv", [["id", "box_id"], ["O1", "P"], ["O2", "P"]])
    result = capcode.round(
        write("r.yaml", "{round: R, as_of: 2027-01-15, rules: ./toy, submissions: in}")
    )
    assert [sender.verdict for sender in result.senders] == ["incomplete", "pass"]


@pytest.mark.parametrize(("code", "verdict"), [('0" kW"', "fail"), ("0.000", "pass")])
def test_a_conditional_format_that_adds_a_unit_is_not_passed_over(code, verdict):
    with xlsxwriter.Workbook("u.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEAD)
        sheet.write_row(1, 0, GOOD)
        sheet.conditional_format(
            "E2:E9", {"type": "no_blanks", "format": book.add_format({"num_format": code})}
        )
    assert check("u.xlsx").verdict == verdict
