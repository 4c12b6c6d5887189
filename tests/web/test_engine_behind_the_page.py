"""What the page relies on, and every command shares."""

import zipfile

import openpyxl
import pytest

import capcode
from capcode.api.mending import Entry, corrected
from capcode.authoring import forms
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.rulebook.spec import load_rules
from capcode.web.application import Application, pasted_rows
from cases import refusal, workbook, write, write_rows
from pages import STORE, curves

FACTORS = ("Curves", [["technology_class", "hours", "factor"], ["other_storage", 2, 0.14]])
UNIT = ["GU_1", "BESS", 0, 50, 2, 7]


@pytest.mark.parametrize("form", ["text", "markdown", "html", "csv"])
def test_a_members_pass_names_its_failing_group_in_every_report(run, form):
    members = [[f"DSU_{n}", "DSU", 0, 12, 2, "1.68", "CMU_1", 3] for n in (1, 2)]
    units = write_rows("u.csv", [[*STORE, "cmu_id", "commissioned_mw"], *members])
    said = run(f"check {units} --tables {curves()} --format {form}", 1).stdout.replace("\\", "")
    assert ("CMU_1, which fails" if form == "csv" else "pass, but CMU_1 fails") in said
    assert "CMU_1, which fails" in run(f"explain {units} DSU_1 --tables curves.csv").stdout
    first = capcode.check(units, "sem", "curves.csv").to_dict()["records"][0]
    assert first["unmet_groups"] == [{"kind": "cmu", "id": "CMU_1", "verdict": "fail"}]


def test_one_workbook_may_hold_the_units_and_the_factors():
    both = workbook("bid.xlsx", ("Units", [STORE, UNIT]), FACTORS)
    assert capcode.check(both, "sem", both).verdict == "pass"
    more = workbook("more.xlsx", ("Units", [STORE, UNIT]), FACTORS, ("More", [["GU_2", *UNIT[1:]]]))
    assert capcode.check(more, "sem", more).verdict == "incomplete"


def test_a_replaced_formula_leaves_the_chain_of_calculation():
    path = workbook("bid.xlsx", ("Units", [STORE, [*UNIT[:5], "=D2*0.15"]]))
    with zipfile.ZipFile(path) as old:
        parts = {name: old.read(name) for name in old.namelist()}
    parts["xl/calcChain.xml"] = b'<calcChain><c r="F2" i="1"/></calcChain>'
    named = b'<Override PartName="/xl/calcChain.xml" ContentType="x"/></Types>'
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", named)
    with zipfile.ZipFile(path, "w") as new:
        for name, data in parts.items():
            new.writestr(name, data)
    evaluation = capcode.check(path, "sem", curves()).evaluation
    entries = [Entry("unit", 0, "nominated_new_mw", "7")]
    assert "holds a formula" in str(refusal(corrected, evaluation, "bid.xlsx", entries))
    path.write_bytes(corrected(evaluation, "bid.xlsx", entries, over_formulas=True).data)
    assert openpyxl.load_workbook(path)["Units"]["F2"].value == 7
    with zipfile.ZipFile(path) as edited:
        assert not any(b"calcChain" in n.encode() + edited.read(n) for n in edited.namelist())


def test_an_application_with_two_kinds_gives_one_result_as_csv_and_as_a_workbook():
    rules = load_rules("de-stromvkg")
    made = Application.new(rules)
    bid = "Bid price\tCommitment period\tStated reduction factor\n150000\t15\t0.85"
    plant = "Class\tNominal capacity (kW)\tInstalled capacity\nCCGT\t500000\t500"
    for kind, text in (("bid", bid), ("plant", plant)):
        made.paste(kind, None, pasted_rows(rules, kind, text, []))
    write("a.csv", made.written().decode())
    write("a.xlsx", "").write_bytes(made.workbook())
    assert Application.read(rules, made.written()).rows == made.rows
    for name in ("a.csv", "a.xlsx"):
        assert capcode.check(name, "de-stromvkg", "annex-4")["NEW_1"].figures["reduced_mw"] == 425
    assert capcode.check("a.csv", "de-stromvkg", "annex-4")["NEW_1/NEW_1"].location.line == 5
    assert made.line_of("plant", 0) == 5


@pytest.mark.parametrize(
    ("text", "said"),
    [("Unit\tICT\tColour\nU\t1\tred", "Colour"), ("1\t2\t3", "3 columns do not fit")],
)
def test_no_pasted_cell_is_dropped(text, said):
    assert said in str(refusal(pasted_rows, load_rules("sem"), "unit", text, STORE[:2]))


def pasted(text):
    rules = load_rules("sem")
    made = Application.new(rules)
    made.paste("unit", None, pasted_rows(rules, "unit", text, []))
    return made


def test_a_workbook_holds_the_values_that_the_other_cells_settled():
    made = pasted("Unit ID\tICT (kW)\tICE\tDate Qualified\nGU_1\t40,000\t1.5\t23/04/2019")
    write("a.xlsx", "").write_bytes(made.workbook())
    (row,) = list(openpyxl.load_workbook("a.xlsx")["units"].values)[1:]
    assert [cell for cell in row if cell is not None] == ["GU_1", 40, 1.5, "2019-04-23"]


@pytest.mark.parametrize(
    ("head", "text"),
    [("ICT (kW)", "12,500"), ("Date Qualified", "01/02/2030"), ("ICT", "2,5 kg")],
)
def test_a_value_that_a_later_cell_could_change_is_refused(head, text):
    assert "could be misread" in str(refusal(pasted, f"Unit ID\t{head}\nGU_1\t{text}"))


def test_typing_a_decimal_comma_changes_no_other_cell():
    made = pasted("Unit ID\tICT (kW)\tICE\nGU_1\t12,500\t1.250\nGU_2\t0.5\t0")
    made.put("unit", 0, "max_on_time_total_h", "2,5")
    made.put("unit", 0, "technology_class", "dsu")
    write("a.csv", made.written().decode())
    frame = capcode.check("a.csv", "sem", "invented").evaluation
    names = "initial_capacity_total_mw", "initial_capacity_existing_mw", "max_on_time_total_h"
    assert [frame.values("unit", name)[0] for name in names] == [12.5, 1.25, 2.5]


@pytest.mark.parametrize(
    ("head", "name", "better"),
    [
        ("Site load (kW)", "initial_capacity_total_mw", "Initial Capacity (Total) (kW)"),
        ("Site kW at peak", "initial_capacity_total_mw", "Initial Capacity (Total) (kW)"),
        ("Site load", "initial_capacity_total_mw", "Initial Capacity (Total) (MW)"),
        ("Duration (min)", "max_on_time_total_h", "Initial Maximum On Time (Total) (min)"),
        ("Our name", "unit_id", "Candidate Unit"),
    ],
)
def test_the_header_that_is_advised_keeps_the_unit(head, name, better):
    vocabulary = Vocabulary(load_rules("sem").fields("unit"))
    assert vocabulary.better_header(head, name) == better
    assert vocabulary.match(better) == vocabulary.as_field(head, name)


def test_the_commands_advice_to_rename_keeps_the_unit(run):
    units = write_rows("u.csv", [[*STORE[:5], "Nominated neww (kW)"], UNIT])
    said = " ".join(run(f"check {units} --tables {curves()}", 1).stdout.split())
    assert "Rename it, keeping its unit" in said


@pytest.mark.parametrize("hours", ["2", ""])
def test_a_map_over_hours_leaves_out_the_store(hours):
    rows = [[*STORE, "storage_mwh"], ["GU_1", "other_storage", 0, 50, hours, 29, 100]]
    over, show = ["max_on_time_total_h=1:3:1"], "derated_total_mw"
    found = capcode.sweep(write_rows("u.csv", rows), over, tables="invented", show=show)
    for point in found.points:
        alone = [STORE, ["GU_1", "other_storage", 0, 50, point.values[0], 29]]
        checked = capcode.check(write_rows("alone.csv", alone), "sem", "invented")["GU_1"]
        assert point.after[0].figures[show] == checked.figures[show]
    assert found.counts["pass"] == len({p.after[0].figures[show] for p in found.points}) == 3


def test_a_refusal_names_every_formula_that_agreeing_would_replace():
    rows = [[f"GU_{n}", *UNIT[1:5], f"=D{n}*0.15"] for n in (2, 3)]
    evaluation = capcode.check(
        workbook("b.xlsx", ("Units", [STORE, *rows])), "sem", curves()
    ).evaluation
    entries = [Entry("unit", row, "nominated_new_mw", "7") for row in (0, 1)]
    said = refusal(corrected, evaluation, "b.xlsx", entries)
    assert all(part in str(said) for part in ("2 of the cells", "[Units] F2", "[Units] F3"))


def test_a_map_says_why_its_points_fail(run):
    units = write_rows("u.csv", [[*STORE, "storage_mwh"], [*UNIT, 100]])
    said = run(
        f"sweep {units} --tables {curves()} --over max_on_time_total_h=1:3:1 --show derated_total_mw --hold"
    )
    text = " ".join(said.stdout.split())
    assert '"The store and the on-time agree" fails 2 times' in text
    assert "100 MWh at 50 MW is 2 h, and 1 h is stated" in text


def test_the_label_of_every_field_is_read_as_that_field():
    for pack in ("sem", "gb-cm", "de-stromvkg"):
        for fields in forms.lists_of(load_rules(pack)).values():
            raw = [n for n, head in forms.headers(fields).items() if head == n and fields[n].label]
            assert raw == []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Our bids\t\t\nUnit ID\tICT\tICE\nGU_7\t50\t0", "a header stands below the first row"),
        ("Unit ID\tICT\tICE\n\tkW\t(kW)\nGU_7\t500\t0", "there is a row of units: kW, (kW)"),
    ],
)
def test_a_paste_that_would_be_misplaced_or_misread_is_refused(text, said):
    names = ["unit_id", "participant_id", "technology_class"]
    assert said in str(refusal(pasted_rows, load_rules("sem"), "unit", text, names))


def test_a_typed_row_cannot_become_a_header():
    made = pasted("Unit ID\tParticipant\nGU_1\tICT")
    assert made.rows_like_headers() == []
    made.put("unit", 0, "unit_id", "Unit ID")
    assert made.rows_like_headers() == ["Unit ID"]
    assert Application.read(made.rules, made.written()) is None


def test_an_empty_cell_of_a_pasted_column_clears_its_row():
    rows = pasted_rows(load_rules("sem"), "unit", "A\r\n\r\nB\r\n\r\n", ["cmu_id"])
    assert [row["cmu_id"] for row in rows] == ["A", "", "B", ""]
