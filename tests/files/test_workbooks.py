"""Workbooks are read as Excel shows them."""

import zipfile
from datetime import date
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

import capcode
from cases import BAD, GOOD, HEAD, notices, problems, refusal, workbook, write_rows
from producers import converted, rewrite


def check(source):
    return capcode.check(source, tables="invented")


@pytest.mark.parametrize(
    ("field", "number", "code", "value"),
    [
        ("max_on_time_total_h", 30, '0" min"', F(1, 2)),
        ("max_on_time_total_h", 30, r"0\ \m\i\n", F(1, 2)),
        ("max_on_time_total_h", 2.5, 'General" hrs"', F(5, 2)),
        ("max_on_time_total_h", 1.25, "[h]:mm", 30),
        ("awarded_mw", 1500, '#,##0" kW";[Red]-#,##0" kW"', F(3, 2)),
        ("awarded_mw", 2, '[<1]0" kW";0.0" GW"', 2000),
        ("awarded_mw", 100, "#,##0.0_%", 100),
        ("awarded_mw", 100, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', 100),
        ("awarded_mw", 1234.5, "0.00E+00", F("1234.5")),
        ("registered_gross_derating_factor", 0.73, "0.0%", F("0.73")),
        ("registered_gross_derating_factor", 73, '0"%"', F("0.73")),
        ("qualified_on", 43578, "dd/mm/yyyy", date(2019, 4, 23)),
        ("cmu_id", 7, '"CMU_"000', "CMU_007"),
    ],
)
def test_a_number_means_what_its_format_shows(field, number, code, value):
    result = check(workbook("u.xlsx", ("Units", [["unit_id", field], ["A", (number, code)]])))
    assert result.evaluation.values("unit", field) == [value]


def test_thirty_minutes_are_not_thirty_hours():
    rows = [[*HEAD, "max_on_time_total_h"], ["B", "battery", 0, 50, 43.5, (30, '0" min"')]]
    record = check(workbook("u.xlsx", ("Units", rows)))["B"]
    assert (record.verdict, record.figures["derated_total_mw"]) == ("fail", 11)


@pytest.mark.parametrize(
    ("code", "said"),
    [("0.0,", "shows it as 100"), ('0" MWh"', "wrong unit"), ('0" units"', "not a number")],
)
def test_a_format_that_puts_the_value_in_doubt(code, said):
    rows = [HEAD, ["A", "gas_turbine", 0, (100_000, code), 89]]
    assert said in problems(check(workbook("u.xlsx", ("Units", rows)))["A"])


@pytest.mark.parametrize(
    ("saved", "flag", "verdict", "said"),
    [
        (b"0", b"1", "fail", "no saved value"),
        (b"0", b"0", "pass", ""),
        (b"5", b"1", "fail", "may be out of date"),
    ],
)
def test_a_formula_that_was_never_calculated_is_not_zero(saved, flag, verdict, said):
    rows = [[*HEAD, "nominated_existing_mw"], ["A", "gas_turbine", 100, 100, "=D2*0.5", 89]]
    path = rewrite(
        workbook("u.xlsx", ("Units", rows)),
        *(
            (b"</f>" + empty, b"</f><v>" + saved + b"</v>")
            for empty in (b"<v />", b"<v></v>", b"<v/>")
        ),
        (b'fullCalcOnLoad="1"', b'fullCalcOnLoad="' + flag + b'"'),
    )
    result = check(path)
    assert (result.verdict, said in problems(result["A"]) + notices(result)) == (verdict, True)


def test_escapes_are_decoded_on_reading_and_made_on_writing(run):
    rows = [
        [*HEAD[:4], "Nominated_x000D_\nNew (MW)"],
        GOOD,
        ["GU_1_x000D_\n", *GOOD[1:]],
        ["A_x005F_x0041_", *GOOD[1:]],
    ]
    result = check(workbook("u.xlsx", ("Units", rows)))
    assert [(r.id, r.verdict) for r in result.records] == [
        ("GU_1", "fail"),
        ("GU_1", "fail"),
        ("A_x0041_", "pass"),
    ]
    run("check u.xlsx --tables invented -o report.xlsx", 1)
    with zipfile.ZipFile("report.xlsx") as report:
        assert any(b"A_x005F_x0041_" in report.read(name) for name in report.namelist())


def test_strict_open_xml():
    strict = b"http://purl.oclc.org/ooxml/"
    path = rewrite(
        workbook("u.xlsx", ("Units", [HEAD, GOOD, BAD])),
        (b"http://schemas.openxmlformats.org/spreadsheetml/2006/", strict + b"spreadsheetml/"),
        (b"http://schemas.openxmlformats.org/officeDocument/2006/", strict + b"officeDocument/"),
    )
    assert check(path).verdicts == ["pass", "fail"]


def test_entities_are_never_expanded():
    path = rewrite(
        workbook("u.xlsx", ("Units", [HEAD, GOOD])),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
    )
    assert "not a readable .xlsx" in refusal(check, path)


@pytest.mark.parametrize("ending", ["xlsx", "xls"])
def test_hidden_and_struck_rows_are_read_and_named_and_an_error_is_no_blank(ending):
    rows = [
        [*HEAD, "commissioned_mw"],
        GOOD,
        BAD,
        ["GU_3", *GOOD[1:], "=1/0"],
        ["GU_4", "gas_turbine", 0, (100_000, '0" kW"'), 89],
    ]
    book = openpyxl.load_workbook(workbook("u.xlsx", ("Units", rows)))
    book.active.row_dimensions[3].hidden = book.active.column_dimensions["C"].hidden = True
    book.active["A5"].font = Font(strike=True)
    book.save("u.xlsx")
    result = check(converted("u.xlsx", ending))
    assert (result.verdicts, "#DIV/0!" in problems(result["GU_3"])) == (
        ["pass", "fail", "fail", "incomplete"],
        True,
    )
    for what, where in {"hidden rows": 3, "hidden columns": "C"}.items():
        assert f"{what} were read like any other: {where}" in notices(result)
    assert [(f.rule, f.outcome, f.location.cell) for _, f in result.findings()][-1] == (
        "struck-through",
        "query",
        "A5",
    )


def test_forms_whose_readers_lose_errors_are_refused_by_name():
    with zipfile.ZipFile("u.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", "")
    assert "binary .xlsb" in refusal(check, "u.xlsb")
    assert "OpenDocument .ods" in refusal(
        check, converted(workbook("u.xlsx", ("Units", [HEAD, GOOD])), "ods")
    )


@pytest.mark.parametrize(("name", "start"), [("Éire", b"\xef\xbb\xbfid,"), ("Eire", b"id,")])
def test_a_csv_file_is_marked_as_utf_8_where_excel_needs_it(name, start, run):
    write_rows("u.csv", [HEAD, [name, *GOOD[1:]]])
    run("check u.csv --tables invented -o report.csv")
    assert Path("report.csv").read_bytes().startswith(start)
    assert run("check u.csv --tables invented --format csv").stdout_bytes.startswith(b"id,")
