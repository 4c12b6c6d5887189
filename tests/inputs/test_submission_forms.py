import json
from datetime import date, time, timedelta
from fractions import Fraction as F

import openpyxl
import pandas
import pytest

import capcode
from capcode.files.cells import Unreadable
from capcode.rulebook.fields import Field
from cases import SAMPLES, notices, problems, refusal, unit, write

CLEAN = """\
unit_id,technology_class,initial_capacity_existing_mw,initial_capacity_total_mw,max_on_time_total_h,nominated_new_mw
007,dsu,0,35,3,25.55
Éire,other_storage,0,10.5,1.6,5.964
"""
HEADER, *ROWS = CLEAN.splitlines()
EXPECTED = [("007", "pass", F("0.730")), ("Éire", "pass", F("0.568"))]


def check(source):
    return capcode.check(source, tables="2018-19-t1")


def summary(source):
    return [(r.id, r.verdict, r.figures["derating_factor_total"]) for r in check(source).records]


FORMS = {
    "clean": CLEAN.encode(),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows-1252": CLEAN.encode("cp1252"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.replace("25.55", '"25,55"')
    .replace("10.5", '"10,5"')
    .replace("1.6", '"1,6"')
    .replace("5.964", '"5,964"'),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "titles": "Qualification, 2019\nPrepared for the T-4\n\n" + CLEAN,
    "empty rows and columns": "".join(f",{line},,\n,,,,\n" for line in CLEAN.splitlines()),
    "notes and totals": CLEAN
    + "Total,,0,45.5,,31.514\n\nNote: all figures in MW\nSource,our own records\n",
    "header again": "\n".join([HEADER, ROWS[0], HEADER, ROWS[1]]),
    "row of units": "\n".join([HEADER, ",,MW,MW,h,MW", *ROWS]),
    "the Code's words": """\
        Unit ID,TECHNOLOGY CLASS,Initial Capacity (Existing) MW,Initial  Capacity (Total),Initial Maximum On Time (Total),Nominated New (MW)
        007,Demand Side Unit,0,35 MW,3h,25.55
        Éire,Other Storage,0,10.5\u00a0MW,96 min,5964 kW
        """,
    "units in the header": """\
        unit_id,class,ICE,ICT (kW),Maximum On Time (Total) (min),nominated_new
        007,dsu,0,35 000,180,25.55
        Éire,battery,0,"10,500.0",96,5.964
        """,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_csv_gives_the_clean_result(form):
    result = check(path := write("units.csv", FORMS[form]))
    assert summary(path) == EXPECTED
    assert [notice for notice in result.notices if notice.level == "warning"] == []


def test_what_is_skipped_is_named():
    said = notices(check(write("units.csv", FORMS["notes and totals"])))
    assert 'units.csv:4: "Total" was taken as a total' in said
    assert 'units.csv:6: "Note: all figures in MW" was taken as a note' in said


def test_a_last_row_with_only_an_id_is_a_record():
    assert summary(write("units.csv", CLEAN + "GU_3\n"))[2] == ("GU_3", "incomplete", None)


def test_yaml_json_dicts_and_frames_agree():
    records = [dict(zip(HEADER.split(","), row.split(","), strict=True)) for row in ROWS]
    flow = "".join(
        f"- {{{', '.join(f'{k}: {v}' for k, v in record.items())}}}\n" for record in records
    )
    frame = pandas.read_csv(write("units.csv", CLEAN), dtype={"unit_id": str})
    sources = [
        write("u.yaml", "units:\n" + flow),
        write("u.json", json.dumps({"units": records}, indent="\t")),
    ]
    sources += [
        records,
        {"units": records},
        frame,
        frame.set_index("unit_id"),
        frame.astype({"nominated_new_mw": "float32"}),
    ]
    assert [summary(source) for source in sources] == [EXPECTED] * len(sources)


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (Field(), "73%", F("0.73")),
        (Field(), "1,250.5", F("1250.5")),
        (Field(), "1.250,5", F("1250.5")),
        (Field(), "1,250,000", 1_250_000),
        (Field(), "1\u202f250", 1250),
        (Field(), "0,730", F("0.73")),
        (Field(), "−5", -5),
        (Field(), "(5)", -5),
        (Field(), "2.5E-1", F(1, 4)),
        (Field(), "n/a", None),
        (Field(unit="h"), "1:36", F("1.6")),
        (Field(unit="h"), "1h 36min", F("1.6")),
        (Field(unit="h"), "20 minutes", F(1, 3)),
        (Field(type="boolean"), "Yes", True),
        (Field(type="boolean"), "N", False),
        *((Field(type="date"), text, date(2019, 4, 23)) for text in (
            "2019-04-23", "2019/4/23", "23/04/2019", "4/23/2019", "23.04.19", "23-APR-2019", "23-Apr-19",
            "23rd April 2019", "April 23, 2019", "Tuesday, 23 April 2019", "2019-04-23T10:00:00", "20190423",
        )),
    ],
)  # fmt: skip
def test_values_as_people_write_them(field, text, value):
    assert field.read(text) == value


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        (Field(), "1,250", "could be 1250 or 1.250; write 1250 or 1.2500"),
        (Field(), "1,25,0", "not a number"),
        (Field(), "12 34", "not a number"),
        (Field(unit="MW"), "35 MWh", "wrong unit"),
        (Field(unit="MW"), "73%", "wrong unit"),
        (Field(type="date"), "03/04/2019", "3 April or 4 March"),
        (Field(type="date"), "31/02/2019", "not a date"),
        (Field(type="text"), "7.22E+13", "format the column as text"),
        (Field(type="boolean"), "maybe", "neither yes nor no"),
    ],
)
def test_what_is_in_doubt_is_not_guessed(field, text, said):
    with pytest.raises(Unreadable, match=said):
        field.read(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            CLEAN.replace(",35,3,25.55", ',"1,250",3,25').replace("10.5,1.6,5.964", "10,3,7.510"),
            "could be 1250 or 1.250",
        ),
        (
            CLEAN.replace(",", ";")
            .replace(";35;3;25.55", ";1.250;3;25")
            .replace("10.5;1.6;5.964", "10;3;7510 kW"),
            "could be 1250 or 1.250",
        ),
        (CLEAN.replace(",35,", ",thirty,"), "is not a number"),
    ],
)
def test_an_unreadable_cell_fails_its_own_record_only(text, said):
    bad, good = check(write("units.csv", text)).records
    assert (bad.verdict, good.verdict, bad.checks[0].location.cell) == ("fail", "pass", "D2")
    assert said in problems(bad)


def test_a_stray_comma_cannot_shift_a_row_silently():
    bad, _ = check(write("units.csv", CLEAN.replace("25.55", "25,55"))).records
    assert "beyond the header" in problems(bad)
    assert "a comma has cut" in refusal(check, write("u.yaml", "units: [{unit_id: A, ICT: 1,250}]"))


@pytest.mark.parametrize(
    ("other", "settled"), [("13/04/2020", date(2019, 4, 3)), ("04/13/2020", date(2019, 3, 4))]
)
def test_a_date_beside_it_settles_the_order(other, settled):
    result = check(write("u.csv", f"unit_id,qualified_on,commissioned_on\nU,03/04/2019,{other}\n"))
    assert result.evaluation.values("unit", "qualified_on") == [settled]


def test_fractions_under_a_percent_header_are_queried():
    text = "unit_id,Gross De-Rating Factor (%)\nU,{}\n"
    assert "could be 0.73% or a fraction" in problems(check(write("u.csv", text.format(0.73)))["U"])
    result = check(write("u.csv", text.format(73)))
    assert result.evaluation.values("unit", "registered_gross_derating_factor") == [F("0.73")]


def test_unknown_columns_and_keys_are_reported_with_a_suggestion():
    result = check(write("units.csv", CLEAN.replace("nominated_new_mw", "nominatd_new_mw")))
    assert (
        'units.csv:1 (cell F1): unknown column "nominatd_new_mw" was not read; did you mean nominated_new_mw?'
        in notices(result)
    )
    said = notices(check(write("u.yaml", "table: x\nunits:\n- unit_id: A\n  run_hour_limt_h: 5\n")))
    assert "u.yaml:1: " in said
    assert "u.yaml:4: " in said
    assert "did you mean run_hour_limit_h?" in said


def test_lines_are_counted_through_cells_that_hold_line_breaks():
    text = 'unit_id,participant_id\nA,"one\ntwo"\nB,three\n'
    assert [record.location.line for record in check(write("units.csv", text)).records] == [2, 4]


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("u.csv", "", "the file is empty"),
        ("u.csv", HEADER, "no records"),
        ("u.csv", "a,b\n1,2\n", "no header row"),
        ("u.csv", CLEAN + 'X,"dsu\n', "u.csv:4: "),
        ("u.csv", CLEAN.replace("ology_class", "ology_class,Class"), "both hold technology_class"),
        ("u.csv", CLEAN.encode() + b"\x81\x8d", "unknown encoding"),
        ("u.csv", b"\x89PNG\x00\x01" * 9, "not a text file"),
        ("u.yaml", "units: []", "no records"),
        ("u.yaml", "# nothing", "holds no data"),
        ("u.yaml", "units:\n- a: [\n", "not valid YAML"),
        ("u.yaml", "units:\n- unit_id: A\n  unit_id: B\n", "u.yaml:3: unit_id is given twice"),
        ("u.yaml", "units: [{unit_id: A}]\n---\nunits: [{unit_id: B}]", "second YAML document"),
        ("u.json", '{"units": [\n{"unit_id": "A",}]}', "u.json:2: this is not valid JSON"),
        ("u.xlsx", "not a workbook", "not a readable .xlsx"),
        ("u.xls", b"\xd0\xcf\x11\xe0" + bytes(99), "old .xls"),
    ],
)
def test_an_unusable_file_is_status_2(name, text, said, run):
    write(name, text)
    result = run(f"check {name} --tables invented", 2)
    assert said in result.stderr
    assert result.stdout == ""


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets:
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def test_a_workbook_as_people_lay_it_out():
    header = [
        ["Qualification"],
        [],
        [
            "Unit ID",
            "Class",
            "Initial Capacity (MW)",
            None,
            "Maximum On Time (Total)",
            "Nominated New (MW)",
            "Gross De-Rating Factor",
        ],
        [None, None, "Existing", "Total"],
    ]
    book = workbook(
        ("Cover", [["Participant", "PT_1"]]),
        ("DSUs", [*header, [7, "Demand Side Unit", 0, 35, time(3), 25.549999999999997, 0.73]]),
        (
            "Storage",
            [HEADER.split(","), ["Éire", "Other Storage", 0, 10.5, timedelta(minutes=96), 5.964]],
        ),
        ("Old", [HEADER.split(","), ["GONE", "dsu"]]),
    )
    sheet = book["DSUs"]
    for cells in ("C3:D3", "A3:A4", "B3:B4"):
        sheet.merge_cells(cells)
    sheet["A5"].number_format, sheet["G5"].number_format = "000", "0%"
    book["Old"].sheet_state = "hidden"
    book.save("units.xlsx")
    assert summary("units.xlsx") == EXPECTED
    assert "[Cover]: this sheet has no header row" in notices(check("units.xlsx"))
    assert "[Old]: this sheet is hidden" in notices(check("units.xlsx"))


@pytest.mark.parametrize(
    ("value", "said"), [("#DIV/0!", "the cell shows #DIV/0!"), ("=5*7", "no saved value")]
)
def test_a_workbook_cell_with_no_usable_value(value, said):
    workbook(("Units", [HEADER.split(","), ["A", "dsu", 0, value, 3, 1]])).save("units.xlsx")
    record = check("units.xlsx")["A"]
    assert (record.verdict, str(record.checks[0].location)) == ("fail", "units.xlsx [Units] D2")
    assert said in problems(record)


def test_a_value_merged_down_stands_for_each_row():
    book = workbook(("Units", [["unit_id", "cmu_id"], ["A", "C1"], ["B", None]]))
    book["Units"].merge_cells("B2:B3")
    book.save("units.xlsx")
    assert check("units.xlsx").evaluation.case.members("cmu") == [[0, 1]]


def test_a_folder_is_one_submission_without_its_tables():
    write("in/a.csv", CLEAN)
    write(
        "in/sub/b.yaml",
        "tables: ../t.csv\nunits:\n- "
        + json.dumps(unit("dsu", 35, 3, unit_id="007", nominated_new_mw=1)),
    )
    write("in/t.csv", "technology_class,hours,factor\nother_storage,3,0.73\n")
    write("in/~$a.xlsx", "lock")
    assert [r.verdict for r in capcode.check("in").records if r.id == "007"] == ["fail", "fail"]
    apart = capcode.check("in", tables="in/t.csv", separately=True)
    assert [r.verdict for r in apart.records if r.id == "007"] == ["pass", "pass"]


def test_files_that_name_different_rules_are_not_mixed():
    files = [SAMPLES / "sem/passing.yaml", SAMPLES / "sem/tranches.yaml"]
    assert "rules are not those of" in refusal(capcode.check, files)
    assert capcode.check(files, "sem").rules.id == "sem@2019-05"
