"""An edit is written in the cell's own unit, type, style and spelling, and harms nothing else."""

import json
import zipfile
from datetime import datetime, time
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import capcode
from capcode.api.mending import Entry, corrected
from cases import GOOD, HEAD, refusal, workbook, write, write_rows
from producers import converted, rewrite

BLANK = [GOOD[:4], ["GU_2", "gas_turbine", 0, 50]]  # 89 and 45 MW are to be nominated


def check(path):
    return capcode.check(path, tables="invented")


def mend(path, field, text, row=0):
    """As the page does it."""
    edited = corrected(check(path).evaluation, str(path), [Entry("unit", row, field, text)])
    Path(path).write_bytes(edited.data)
    return edited.warnings


def filled(path="u.xlsx"):
    result = capcode.fill(path, tables="invented")
    write(path, result.data)
    return result


def built(rows, change):
    """A workbook as Excel leaves it, which does not ask to be calculated again."""
    with xlsxwriter.Workbook("u.xlsx") as book:
        sheet = book.add_worksheet("Units")
        for line, row in enumerate(rows):
            sheet.write_row(line, 0, row)
        change(book, sheet)
    rewrite("u.xlsx", (b' fullCalcOnLoad="1"', b""))


def sheet(**options):
    return openpyxl.load_workbook("u.xlsx", **options).active


@pytest.mark.parametrize(
    ("field", "old", "typed", "new"),
    [
        ("awarded_mw", (50000, '0" kW"'), "60", (60000, '0" kW"')),
        ("awarded_mw", (5, "0.0"), "60000 kW", (60, "0.0")),
        ("awarded_mw", ("50000 kW", "General"), "60", ("60000 kW", "General")),
        ("max_on_time_total_h", (120, '0" min"'), "3 h", (180, '0" min"')),
        ("max_on_time_total_h", (2, "General"), "3 h", (3, "General")),
        ("max_on_time_total_h", (2, "General"), "20 min", ("20 min", "General")),
        ("max_on_time_total_h", (time(2), "h:mm"), "1.5", (time(1, 30), "h:mm")),
        ("max_on_time_total_h", (2, "General"), "unlimited", ("unlimited", "General")),
        ("registered_gross_derating_factor", (0.5, "0%"), "0.73", (0.73, "0%")),
        ("qualified_on", (datetime(2020, 1, 2), "dd/mm/yyyy"), "2027-03-04", (datetime(2027, 3, 4), "dd/mm/yyyy")),
        ("qualified_on", ("", "General"), "4 March 2027", (datetime(2027, 3, 4), "mm-dd-yy")),
        ("qualified_on", ("02.01.2020", "General"), "2027-03-04", ("04.03.2027", "General")),
        ("alternative_qualification", (True, "General"), "no", (False, "General")),
        ("alternative_qualification", ("Yes", "General"), "false", ("No", "General")),
        ("participant_id", ("Oak", "General"), "=1+1", ("=1+1", "General")),
        ("participant_id", (12, "General"), "007", ("007", "General")),
    ],
)  # fmt: skip
def test_a_workbooks_cell_keeps_its_unit_and_type(field, old, typed, new):
    mend(workbook("u.xlsx", ("U", [[*HEAD, field], [*GOOD, old]])), field, typed)
    cell = sheet()["F2"]
    assert (cell.value, cell.number_format, cell.data_type != "f") == (*new, True)


@pytest.mark.parametrize(
    ("header", "old", "typed", "new"),
    [
        ("awarded (kW)", "5", "1.5", "1500"),
        ("awarded_mw", "5000 kW", "1.5", "1500 kW"),
        ("max_on_time_total_h", "2:00", "1.5", "1:30"),
        ("qualified_on", "23/04/2019", "2027-03-14", "14/03/2027"),
        ("qualified_on", "23/04/2019", "2027-03-04", "2027-03-04"),
        ("alternative_qualification", "Y", "false", "N"),
    ],
)
def test_so_does_a_cell_of_text(header, old, typed, new):
    field = header.replace(" (kW)", "_mw")
    mend(write_rows("u.csv", [[*HEAD, header], [*GOOD, old]]), field, typed)
    assert Path("u.csv").read_text().splitlines()[1] == f"GU_1,gas_turbine,0,100,89,{new}"
    mend(
        write("u.json", json.dumps([dict(zip([*HEAD, header], [*GOOD, old], strict=True))])),
        field,
        typed,
    )
    assert json.loads(Path("u.json").read_text())[0][header] == new


@pytest.mark.parametrize(
    "source", [["Gas Turbine", "Demand Side Unit"], "=Lists!$A$1:$A$2", "=Classes"]
)
def test_a_class_is_spelt_as_its_drop_down_has_it(source):
    def add_list(book, units):
        book.add_worksheet("Lists").write_column(0, 0, ["Gas Turbine", "Demand Side Unit"])
        book.define_name("Classes", "=Lists!$A$1:$A$2")
        units.data_validation("B2:B9", {"validate": "list", "source": source})

    built([HEAD, GOOD], add_list)
    assert not mend("u.xlsx", "technology_class", "dsu")
    assert sheet()["B2"].value == "Demand Side Unit"
    assert "not in the drop-down" in mend("u.xlsx", "technology_class", "wind")[0]


def test_a_line_separator_in_json_does_not_move_an_edit():
    units = [
        dict(zip(HEAD, [f"GU_{n}", *GOOD[1:]], strict=True)) | {"notes": "a\u2028b"}
        for n in range(3)
    ]
    del units[2]["nominated_new_mw"]
    units[1]["nominated_new_mw"] = 88
    write("u.json", "[\n" + ",\n".join(json.dumps(u, ensure_ascii=False) for u in units) + "\n]")
    assert [entry.record for entry in filled("u.json").filled] == ["GU_2"]
    assert [u["nominated_new_mw"] for u in json.loads(Path("u.json").read_bytes())] == [89, 88, 89]


def test_an_array_formula_is_left_and_listed():
    def add_array(book, units):
        units.write_array_formula("E2:E3", '{=IF(D2:D3=100,89,"-")}', None, 89)
        units.write("E3", "-")

    built([HEAD, *BLANK], add_array)
    before, result = Path("u.xlsx").read_bytes(), filled()
    ((entry, reason),) = result.left
    assert (entry.record, entry.value, result.data) == ("GU_2", "45", before)
    assert "array formula in E2:E3" in reason


def test_no_pass_rests_on_a_value_that_the_edit_changed(run):
    def add_formulas(book, units):
        units.write_formula("C2", "=D2*0", None, 0)
        units.write_formula("F2", '=IF(E2="","-",E2)', None, "-")
        units.write_formula("G2", '=IF(F2="-","-",40)', None, "-")

    built([[*HEAD, "awarded_mw", "commissioned_mw"], BLANK[0]], add_formulas)
    assert "2 formulas" in run("fill u.xlsx --tables invented -o f.xlsx", 1).stderr
    assert check("f.xlsx").verdict != "pass"
    assert check("f.xlsx").evaluation.values("unit", "initial_capacity_existing_mw") == [0]
    assert openpyxl.load_workbook("f.xlsx").calculation.fullCalcOnLoad
    assert check(converted("f.xlsx", "xlsx"))["GU_1"].figures["completion"] == "none"


@pytest.mark.parametrize(
    ("formula", "dropped"),
    [
        ("=Units!E2", True), ("=SUM(Units!E:E)", True), ("=SUM(Units!2:2)", True), ("=Bid*2", True),
        ('=INDIRECT("Units!E2")', True), ("=SUM(OFFSET(Units!A1,1,4))", True), ("=MyMacro(1)", True),
        ("=SUM(Bids[nominated_new_mw])", True), ("=SUM(Bids)", True), ("=SUM(Units:Sums!E2)", True),
        ('=SUMIF(Units!D1:D2,">0",Units!E1)', True), ("=SUM(Units!D2:INDEX(Units!F:F,2))", True),
        ("=Units!D2", False), ("=E2", False), ("=SUM(Bids[ICT])", False), ("=Size*2", False), ('="Units!E2"', False),
    ],
)  # fmt: skip
def test_which_saved_values_are_dropped(formula, dropped):
    def add_formula(book, units):
        units.add_table("A1:E2", {"name": "Bids", "columns": [{"header": h} for h in HEAD]})
        book.define_name("Bid", "=Units!$E$2")
        book.define_name("Size", "=Units!$D$2")
        book.add_worksheet("Sums").write_formula("A1", formula, None, 7)

    built([HEAD, BLANK[0]], add_formula)
    filled()
    assert openpyxl.load_workbook("u.xlsx", data_only=True)["Sums"]["A1"].value == (
        None if dropped else 7
    )


def test_a_shared_formula_depends_on_its_own_row():
    built([[*HEAD, "Twice"], [*GOOD, 178], [*BLANK[1], "", 777]], lambda *_: None)
    first = b'<f t="shared" ref="F2:F3" si="0">E2*2</f><v>178</v>'
    rewrite("u.xlsx", (b"<v>178</v>", first), (b"<v>777</v>", b'<f t="shared" si="0"/><v>0</v>'))
    filled()
    assert [cell.value for cell in sheet(data_only=True)["F"]] == ["Twice", 178, None]


def add_table(book, units):
    units.add_table("A1:D3", {"name": "Bids", "columns": [{"header": h} for h in HEAD[:4]]})


def test_a_table_grows():
    built([HEAD[:4], *BLANK], add_table)
    filled()
    table = sheet().tables["Bids"]
    assert (table.ref, table.autoFilter.ref, table.column_names) == ("A1:E3", "A1:E3", HEAD)
    assert check(converted("u.xlsx", "xlsx")).verdict == "pass"


def test_a_table_with_no_room_to_grow_is_left():
    built([[*HEAD[:4], "Notes"], *BLANK], add_table)
    assert [reason for _, reason in filled().left] == [
        "the table Bids cannot take another column here. Enter it by hand"
    ] * 2


def test_a_filter_grows_too():
    built([HEAD[:4], *BLANK], lambda book, units: units.autofilter("A1:D3"))
    filled()
    assert sheet().auto_filter.ref == "A1:E3"


def test_an_empty_cell_keeps_its_columns_style():
    def protect(book, units):
        units.set_column("E:E", 15, book.add_format({"locked": False, "num_format": "0.000"}))
        units.protect()

    built([HEAD, BLANK[0]], protect)
    filled()
    assert (sheet()["E2"].protection.locked, sheet()["E2"].number_format) == (False, "0.000")


def test_a_hidden_column_is_shown():
    built(
        [HEAD[:4], BLANK[0]],
        lambda book, units: units.set_column("E:XFD", None, None, {"hidden": True}),
    )
    assert "was hidden" in filled().warnings[0]
    columns = sheet().column_dimensions
    assert (columns["E"].hidden, columns["E"].width > 5, columns["F"].hidden) == (False, True, True)


def test_a_broken_signature_is_said(run):
    with zipfile.ZipFile(workbook("u.xlsx", ("U", [HEAD, BLANK[0]])), "a") as archive:
        archive.writestr("_xmlsignatures/sig1.xml", "<Signature/>")
    assert "signature no longer holds" in run("fill u.xlsx --tables invented -o f.xlsx").stderr


def test_a_header_of_two_rows_or_one_that_repeats_gains_the_column_throughout():
    top, units = ["Unit ID", "Technology", "ICE", "ICT"], ["", "", "kW", "kW"]
    write_rows("a.csv", [top, units, ["GU_1", "gas_turbine", 0, 100_000]])
    write_rows("b.csv", [top, BLANK[0], top, BLANK[1]])
    for name in ("a.csv", "b.csv"):
        filled(name)
        assert check(name).verdict == "pass"


def test_nothing_is_written_that_changes_how_another_cell_is_read():
    write_rows("u.csv", [[*HEAD, "run_hour_limit_h"], [*GOOD, "1,500"]])
    assert "u.csv:2 (cell F2): nothing was written" in refusal(
        mend, "u.csv", "nominated_new_mw", "88.5"
    )


def test_a_row_in_doubt_is_not_padded_into_a_pass():
    write("u.csv", ",".join(HEAD) + "\nGU_1,gas_turbine,0,100,89\nGU_2,gas_turbine,0,100\n")
    assert [entry.record for entry, _ in filled("u.csv").left] == ["GU_2"]


@pytest.mark.parametrize("name", ["u.csv", "u.xlsx", "u.json"])
def test_a_writers_own_mistake_is_caught(name, monkeypatch):
    write_rows("u.csv", [HEAD, [*BLANK[0], ""]])
    workbook("u.xlsx", ("U", [HEAD, (*BLANK[0], ("", "@"))]))
    write("u.json", json.dumps([dict(zip(HEAD, BLANK[0], strict=False))]))
    monkeypatch.setattr("capcode.editing.spelling._numbers", lambda *_: iter(["98"]))
    monkeypatch.setattr("capcode.editing.edits.Edit.is_met_by", lambda *_: True)
    assert "read back as another (98)" in refusal(filled, name)
