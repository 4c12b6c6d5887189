"""Rows, columns and cells are read by their shape, and a word alone decides nothing."""

from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import capcode
from cases import BAD, GOOD, HEAD, workbook, write, write_rows
from producers import converted
from round_files import matters, outcomes, published

SECOND = ["GU_2", *GOOD[1:]]
DEMAND = "hour,demand_mw\n" + "".join(f"{hour},150\n" for hour in range(1, 49))


def check(file, rules="sem", **options):
    return capcode.check(file, rules, "invented", **options)


def read(*rows, head=HEAD):
    """The verdict on a file with these rows, and the IDs of its records."""
    result = check(write_rows("u.csv", [head, *rows]))
    return result.verdict, [record.id for record in result.records]


def fleet(*rows, head=("unit_id", "capacity_mw", "forced_outage_rate"), **options):
    """The MW of a fleet, and whether something in its file bars a pass."""
    result = capcode.adequacy(write_rows("f.csv", [head, *rows]), write("d.csv", DEMAND), **options)
    return result.capacity_mw, any(entry.blocks for entry in result.unread)


@pytest.mark.parametrize(
    "row",
    [
        ["Source Energy", "dsu", "", "", ""],
        ["Birch", "Biomass", "TBC", "TBC", "TBC"],
        ["Note", "gas_turbine", 0, 100, 500],
        ["* GU_2", "gas_turbine", 0, 100, 500],
        ["Birch", "to be confirmed later", "", "", ""],
        ["Birch", "", "", "", ""],
        ["Birch Wood", "", "", "", ""],
    ],
)
@pytest.mark.parametrize("gap", [[], [[]]])
def test_a_row_that_looks_like_a_note_is_a_record(row, gap):
    verdict, ids = read(GOOD, *gap, row)
    assert (verdict != "pass", ids) == (True, ["GU_1", row[0]])


@pytest.mark.parametrize(
    "row",
    [
        ["Figures are provisional"],
        ["Quelle: eigene Angaben"],
        ["* see the covering letter"],
        ["Source:", "Our own records"],
        ["Note: these are provisional", "and may change"],
        ["-----"],
        ["Signed:", "J Smith", "", "Date:", "23/11/2026"],
        ["Note: GU_1 is new"],
    ],
)
def test_a_sentence_is_a_note(row):
    assert read(GOOD, row) == ("pass", ["GU_1"])


@pytest.mark.parametrize("label", ["Total", "Summe", "Iomlán", "合計", "Both units", ""])
def test_a_total_is_known_in_any_language(label):
    assert read(GOOD, SECOND, [label, "", 0, 200, 178]) == ("pass", ["GU_1", "GU_2"])


def test_subtotals_and_their_grand_total():
    steam = ["GU_3", "steam_turbine", 0, 200, 168]
    rows = [
        ["PT_1", *GOOD],
        ["PT_1", *SECOND],
        ["PT_1 Total", "", "", 0, 200, 178],
        ["PT_2", *steam],
    ]
    rows += [["PT_2 Total", "", "", 0, 200, 168], ["Grand Total", "", "", 0, 400, 346]]
    assert read(*rows, head=["Participant", *HEAD]) == ("pass", ["GU_1", "GU_2", "GU_3"])


@pytest.mark.parametrize(
    "row",
    [
        ["Total", "", 0, 300, 267],
        ["Total Energies", "", 0, 150, 133],
        ["Moneypoint", "gas_turbine", 0, 200, 178],
        ["GU_3", "", 0, 200, 178],
    ],
)
def test_a_row_that_could_be_either_bars_a_pass(row):
    assert read(GOOD, SECOND, row)[0] != "pass"


@pytest.mark.parametrize("names", [("G1", "G2", "G3"), ("Alder", "Birch", "Cedar")])
def test_units_of_50_50_and_100_mw_are_three_units(names):
    assert fleet(*zip(names, (50, 50, 100), [0.05] * 3, strict=True)) == (200, False)


@pytest.mark.parametrize("label", ["Summe", "合計"])
def test_a_fleets_total_is_no_unit(label):
    units = [[f"G{n}", 100, 0.05] for n in range(10)]
    assert fleet(*units, [label, 1000, 0.05]) == (1000, False)
    assert fleet([label, 1000, 0.05], *units)[1]


def test_a_fleets_doubtful_row_can_be_answered():
    rows = [["G1", 100, 0.05], ["G2", 100, 0.05], ["Hydro", 200, 0.05]]
    assert fleet(*rows) == (400, True)
    write(
        "c.toml", '[[waivers]]\nrule = "possible-total"\nrecord = "f.csv"\nreason = "A station"\n'
    )
    assert fleet(*rows, config="c.toml") == (400, False)


def test_a_fleet_may_count_its_units():
    head = ["unit_id", "capacity_mw", "forced_outage_rate", "count"]
    file = write_rows("f.csv", [head, ["G", 100, 0.1, 2]])
    result = capcode.adequacy(file, write("d.csv", DEMAND))
    assert (result.capacity_mw, result.lole_h) == (200, pytest.approx(48 * (1 - 0.9**2)))
    assert fleet(["G", 100, 0.1, 2], head=[*head[:3], "Sets"])[1]


def test_a_lost_cell_is_not_taken_for_one_that_was_left_off():
    head = [*HEAD, "awarded_mw", "commissioned_mw", "cmu_id"]
    assert read([*GOOD, 89, 100], [*SECOND, 89, 100], head=head)[0] == "pass"
    assert read([*GOOD, 89, 100], [*SECOND, 20], head=head)[0] == "incomplete"


@pytest.mark.parametrize(
    ("header", "cells", "verdict"),
    [
        ("Built MW", [20, 30], "incomplete"),
        ("Built", [20, "TBC"], "incomplete"),
        ("Autonomie (h)", [2, 2], "incomplete"),
        ("Built", ["40 MW tested", "40MW so far"], "incomplete"),
        ("Address", ["1 Quay Street", "2nd floor"], "pass"),
        ("Cost (€)", [20, 30], "pass"),
        ("Phone", ["+353 1 234 5678", "01 234 5678"], "pass"),
        ("Year built", [1999, 2029], "pass"),
        ("Capex EUR/kW", [700, 800], "pass"),
        ("Connection (kV)", [110, 220], "pass"),
        ("Site", ["North Wall", "Huntstown"], "pass"),
        ("Notes", ["Agreed by phone", "Built in 2026"], "pass"),
        ("Notes", ["Agreed by phone", 20], "incomplete"),
        ("Built (MW)", ["20*", "some 20 or so"], "incomplete"),
        ("Built", ["20 (tbc)", "~20"], "incomplete"),
        ("Built", ["", "only 20 MW"], "incomplete"),
        ("Built", ["", "Tested at 20 MW"], "incomplete"),
        ("ARHL", ["", "Up to 400"], "incomplete"),
        ("Project", ["Phase 2", "Site 4"], "pass"),
        ("rules", ["sem+run-hour-factors", ""], "incomplete"),
    ],
)
def test_an_unknown_column_bars_a_pass_if_it_could_be_a_blank_field(header, cells, verdict):
    rows = [[*GOOD, cells[0]], [*SECOND, cells[1]]]
    assert read(*rows, head=[*HEAD, header])[0] == verdict
    assert check("u.csv", columns={header: None}).verdict == "pass"


def test_a_column_of_row_numbers_is_harmless():
    assert read([1, *GOOD], [2, *SECOND], head=["No.", *HEAD])[0] == "pass"


def test_a_header_of_three_rows():
    top = [
        "Unit ID",
        "Technology Class",
        "Initial Capacity",
        "",
        "Nominated Gross De-Rated Capacity",
    ]
    rows = [["Our units"], top, ["", "", "Existing", "Total", "New"], ["", "", "MW", "kW", "MW"]]
    result = check(workbook("u.xlsx", ("Units", [*rows, ["GU_1", "Gas Turbine", 0, 100_000, 89]])))
    assert (result.verdict, result["GU_1"].figures["derated_total_mw"]) == ("pass", 89)


@pytest.mark.parametrize("name", ["u.csv", "u.xlsx"])
def test_a_form_that_runs_down_the_side(name):
    def form(*records, title="Application form"):
        rows = [[title], [], *zip(HEAD, *records, strict=True), [], ["Send this by Friday."]]
        return write_rows(name, rows) if name == "u.csv" else workbook(name, ("Form", rows))

    result = check(form(GOOD, BAD))
    assert [(record.id, record.verdict) for record in result.records] == [
        ("GU_1", "pass"),
        ("GU_2", "fail"),
    ]
    assert [finding.location.cell for _, finding in result.findings()] == ["C7"]
    assert check(form(GOOD)).verdict == "pass"
    assert check(form(GOOD, title="Figures in kW")).verdict == "incomplete"
    filled = capcode.fill(form(GOOD, [*SECOND[:4], ""]), "sem", "invented")
    assert [entry.location.cell for entry in filled.filled] == ["C7"]
    Path(name).write_bytes(filled.data)
    assert check(name).verdict == "pass"


def with_cell(position, *parts):
    book = openpyxl.Workbook()
    for row in ([*HEAD, "commissioned_mw", "Notes"], [*GOOD, 100, "None yet"]):
        book.active.append(row)
    book.active[position] = CellRichText(*parts)
    book.save("u.xlsx")
    return "u.xlsx"


RAISED, STRUCK = InlineFont(vertAlign="superscript"), InlineFont(strike=True)


@pytest.mark.parametrize("ending", ["xlsx", "xls"])
@pytest.mark.parametrize("parts", [("10", TextBlock(RAISED, "1")), (TextBlock(STRUCK, "1"), "20")])
def test_a_cell_with_a_raised_or_struck_part_is_refused(parts, ending):
    [(_, finding), *_] = check(converted(with_cell("F2", *parts), ending)).findings()
    assert (finding.rule, finding.location.cell) == ("readable-input", "F2")


@pytest.mark.parametrize(("position", "text"), [("D1", "ICT"), ("G2", "See the letter")])
def test_a_footnote_on_a_header_or_a_note_is_harmless(position, text):
    assert check(with_cell(position, text, TextBlock(RAISED, "1"))).verdict == "pass"


def test_a_struck_row_is_granted_nothing_until_it_is_answered():
    book = openpyxl.Workbook()
    for row in (HEAD, [*GOOD[:4], 90], [*SECOND[:4], 90]):
        book.active.append(row)
    for cell in book.active[3]:
        cell.font = Font(strike=True)
    Path("r/first").mkdir(parents=True)
    book.save("r/first/Alder.xlsx")
    report = published()
    assert outcomes(report) == {"GU_1": ("granted", 0, 90), "GU_2": ("undetermined", None, None)}
    assert matters(report) == [("query", "GU_2", "Alder")]


@pytest.mark.parametrize(("cell", "verdict"), [("E2", "incomplete"), ("F2", "pass")])
def test_a_formula_that_awaits_calculation_bars_a_pass_if_it_is_read(cell, verdict):
    with xlsxwriter.Workbook("u.xlsx") as book:  # it marks every workbook to be calculated again
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, [*HEAD, "Cost (€)"])
        sheet.write_row(1, 0, GOOD)
        sheet.write_formula(cell, "=D2*2", None, 89)
    assert check("u.xlsx").verdict == verdict


@pytest.mark.parametrize(
    ("written", "day"),
    [
        ("2019-07-04T00:00:00+01:00", date(2019, 7, 4)),
        ("2019-07-03T23:30:00-05:00", date(2019, 7, 3)),
        ("15/06/68", date(1968, 6, 15)),
        ("15/06/19", date(2019, 6, 15)),
        ("15/06/49", None),
    ],
)
def test_a_date_is_the_day_as_written(written, day):
    unit = {"unit_id": "U", "technology_class": "steam_turbine", "ICE": 200, "ICT": 200}
    unit |= {
        "nominated_existing_mw": 168,
        "capacity_year": "2029/30",
        "production_started_on": written,
    }
    result = check([unit | {"co2_g_per_kwh": 800, "co2_kg_per_kw_year": 400}], "sem+co2-limits")
    assert (
        f"{day or 'write the year in full'}"
        in next(result.findings())[1].message.partition("2025-07-01")[2 if day else 0]
    )


def test_a_decimal_comma_settles_a_point_in_a_file_with_semicolons():
    text = ";".join(HEAD) + "\nGU_1;gas_turbine;0;1.250;480,5\n"
    frame = check(write("u.csv", text)).to_frame(inputs=True)
    assert list(frame.loc[0, ["initial_capacity_total_mw", "nominated_new_mw"]]) == [1250, 480.5]


@pytest.mark.parametrize(
    ("prices", "is_refused"),
    [(["250.000", "150000.00"], True), (["250.000", "0.125"], False), (["250.50"], False)],
)
def test_money_with_three_places_needs_something_to_settle_it(prices, is_refused):
    rows = [["bid_id", "price_eur_per_mw_year"], *([f"B{n}", p] for n, p in enumerate(prices))]
    result = capcode.check(write_rows("b.csv", rows), "de-stromvkg", "annex-4")
    assert any(f.rule == "readable-input" for f in result["B0"].checks) == is_refused


def test_symbols_in_a_windows_file():
    text = ",".join([*HEAD, "notes"]) + "\nGU_1,gas_turbine,0,100,89,£££ ••• «€»\n"
    assert check(write("u.csv", text.encode("cp1252"))).verdict == "pass"


def hours(start, count, minutes=60):
    return [start + timedelta(minutes=minutes * n) for n in range(count)]


def loss_of_load(rows, **options):
    units = write_rows("f.csv", [["unit_id", "capacity_mw", "forced_outage_rate"], ["G", 200, 0.1]])
    return capcode.adequacy(
        units, write_rows("d.csv", [["timestamp", "demand_mw"], *rows]), **options
    )


def test_a_repeated_hour_may_be_marked():
    rows = [[f"{time:%Y-%m-%d %H:%M}", 150] for time in hours(datetime(2030, 11, 2), 72)]
    rows.insert(26, ["2030-11-03 01:00 DST", 140])
    assert loss_of_load(rows, time_zone="America/Chicago").lole_h == pytest.approx(7.2)


def test_blank_rows_between_the_readings_are_no_gaps():
    times = hours(datetime(2030, 1, 1), 192, 15)
    rows = [[f"{time:%Y-%m-%d %H:%M}", "" if time.minute % 30 else 150] for time in times]
    assert loss_of_load([*rows, ["Summe", 14_400]]).lole_h == pytest.approx(4.8)


@pytest.mark.parametrize(
    ("hour", "options", "is_barred"),
    [(3, {}, False), (18, {}, True), (18, {"fill_gaps": 1}, False)],
)
def test_a_gap_is_queried_if_it_may_hide_a_peak(hour, options, is_barred):
    rows = [
        [f"{t:%Y-%m-%d %H:%M}", 100 + 5 * min(t.hour, 18)] for t in hours(datetime(2030, 1, 1), 480)
    ]
    rows[48 + hour][1] = ""
    assert any(entry.blocks for entry in loss_of_load(rows, **options).unread) == is_barred


def test_a_record_may_have_a_key_called_units():
    assert check([dict(zip(HEAD, GOOD, strict=True)) | {"units": "MW"}]).verdicts == ["pass"]


def test_a_list_of_rules_gets_a_clear_error():
    with pytest.raises(capcode.CapcodeError, match="as one text"):
        check([dict(zip(HEAD, GOOD, strict=True))], ["sem", "mod-06-19"])


@pytest.mark.parametrize("note", ["GU_1 - withdrawn", "GU_4 is rejected, as it has no connection."])
def test_a_note_that_starts_with_an_id_bars_a_pass(note):
    assert read(GOOD, [note]) == ("incomplete", ["GU_1"])
    assert (
        check(write_rows("t.csv", [[note.replace("GU_", "Form ")], HEAD, GOOD])).verdict == "pass"
    )


@pytest.mark.parametrize("label", ["Coal total", "Kohle"])
def test_a_subtotal_above_its_units_is_queried(label):
    rows = [["W1", 70, 0.05], [label, 600, 0.05], ["C1", 300, 0.05], ["C2", 300, 0.05]]
    assert fleet(*rows)[1]


def test_a_unit_of_a_fleet_in_kw_is_queried():
    assert fleet(["G1", 100, 0.05], ["G2", 5_000, 0.05], peak_mw=3_000)[1]


@pytest.mark.parametrize(
    ("cells", "verdict"), [("D2:D3", "incomplete"), ("B2:B3", "pass"), ("C2:C3", "pass")]
)
def test_an_amount_that_is_merged_over_two_units_is_queried(cells, verdict):
    book = openpyxl.load_workbook(workbook("u.xlsx", ("Units", [HEAD, GOOD, SECOND])))
    book.active.merge_cells(cells)
    book.save("u.xlsx")
    assert check("u.xlsx").verdicts == [verdict] * 2


@pytest.mark.parametrize(
    ("field", "one", "other", "verdict"),
    [
        ("location", "St. Marys", "St Marys", "incomplete"),
        ("resource_id", "P-100", "P100", "incomplete"),
        ("location", "01", "1", "incomplete"),
        ("location", "Lough Dán", "Lough Dan", "incomplete"),
        ("resource_id", "P10", "P100", "pass"),
        ("delivery_year", "17/18", "DY 2017/18", "incomplete"),
        ("delivery_year", "2017", "2017/18", "incomplete"),
        ("delivery_year", "2017/18", "2018/19", "pass"),
        ("resource_id", "P1.11", "P11.1", "pass"),
    ],
)
def test_keys_that_differ_only_in_how_they_are_written_are_queried(field, one, other, verdict):
    both = {"net_max_mw": 10, "storage_mwh": 100, "category": "10h", "unavailability_rate": 0}
    both |= {"summer_test": "yes", "winter_test": "yes"}
    rows = [both | {"resource_id": "A", field: one}, both | {"resource_id": "B", field: other}]
    rows = [{"location": "West"} | row for row in rows]
    assert capcode.check(rows, "pjm").verdicts == [verdict] * 2


@pytest.mark.parametrize("slip", ["commissioned_mw:20", "commissioned_mw=20", "commissioned_mw 20"])
def test_a_value_that_yaml_takes_for_part_of_its_name_is_refused(slip):
    with pytest.raises(capcode.CapcodeError, match="a colon and a space"):
        check(write("u.yaml", f"units: [{{unit_id: GU_1, ICT: 100, {slip}}}]"))


@pytest.mark.parametrize(
    ("cell", "verdict"),
    [("No", "fail"), ("TBC", "incomplete"), ("ditto", "incomplete"), ("N", "incomplete")],
)
def test_a_placeholder_does_not_let_one_unit_deliver_for_another(cell, verdict):
    large, small = [*GOOD, 100, cell], ["GU_2", "hydro", 0, 10, 8.6, 0, cell]
    assert read(large, small, head=[*HEAD, "commissioned_mw", "AGU"])[0] == verdict


@pytest.mark.parametrize(
    ("name", "cover", "verdict"),
    [
        ("Units", "All capacities are in kW", "incomplete"),
        ("Units (kW)", "Our application", "incomplete"),
        ("Units (MW)", "All capacities are in MW", "pass"),
        ("Units", "Prices are in €/kW", "pass"),
    ],
)
def test_a_unit_may_be_named_on_a_cover_or_a_tab(name, cover, verdict):
    sheets = ("Cover", [[cover]]), (name, [HEAD, GOOD])
    assert check(workbook("u.xlsx", *sheets)).verdict == verdict


def test_a_table_that_holds_two_years_is_not_merged():
    rows = [
        ["gas_turbine", size, 0.89, year]
        for size, year in ((50, "2029/30"), (200, "2029/30"), (120, "2030/31"))
    ]
    table = write_rows(
        "t.csv", [["technology_class", "size_up_to_mw", "factor", "Capacity Year"], *rows]
    )
    assert capcode.check(write_rows("u.csv", [HEAD, GOOD]), tables=table).verdict == "incomplete"


def test_the_lower_ends_of_bands_are_not_read_as_their_tops():
    table = write_rows("t.csv", [["Minimum size (MW)", "Gas Turbine"], [1, 0.92], [11, 0.9]])
    with pytest.raises(capcode.CapcodeError, match="bottoms of their bands"):
        capcode.check(write_rows("u.csv", [HEAD, GOOD]), tables=table)


def test_a_total_must_add_up_in_every_column():
    rows = [[*GOOD, 100], [*SECOND, ""], ["Both", "", 0, 200, 178, 120]]
    assert read(*rows, head=[*HEAD, "commissioned_mw"]) == ("incomplete", ["GU_1", "GU_2"])


def test_a_note_beside_a_record_may_name_its_unit():
    assert read([*GOOD, "Sizes are in kW"], head=[*HEAD, "Notes"])[0] == "incomplete"


@pytest.mark.parametrize("top", [[], [["Field", "Value", "Unit"]]])
def test_a_form_may_have_a_column_of_units(top):
    form = zip(
        HEAD, ["GU_1", "Gas Turbine", 0, 100_000, 89], ["", "", "MW", "kW", "MW"], strict=True
    )
    result = check(write_rows("u.csv", [*top, *form]))
    assert (result.verdicts, result["GU_1"].figures["derated_total_mw"]) == (["pass"], 89)
    assert result.verdict == "pass"


def test_a_unit_in_a_form_of_its_own_words_is_not_passed_over():
    other = [["Name", "Ballymore"], ["Type", "Gas Turbine"], ["Size", 50], ["Offer", 49]]
    assert check(workbook("u.xlsx", ("One", [HEAD, GOOD]), ("Two", other))).verdict == "incomplete"


def test_an_availability_in_place_of_an_outage_rate_is_queried():
    assert fleet(["G1", 100, 0.05], ["G2", 100, 0.95])[1]


@pytest.mark.parametrize(
    "more",
    [
        "  notes: |\n    Tested in May\n    commissioned_mw: 40\n",
        "modifications: [run-hour-factors]\n",
    ],
)
def test_input_that_yaml_would_pass_over_bars_a_pass(more):
    unit = "".join(f"  {name}: {value}\n" for name, value in zip(HEAD, GOOD, strict=True))
    assert check(write("u.yaml", f"units:\n-\n{unit}")).verdict == "pass"
    assert check(write("u.yaml", f"units:\n-\n{unit}{more}")).verdict == "incomplete"


def test_a_unit_that_lost_its_class_is_not_taken_for_a_total():
    gas = [[name, "gas_turbine", 0, 50, 45] for name in ("GT1", "GT2")]
    assert read(*gas, ["ST", "", 0, 100, 90]) == ("incomplete", ["GT1", "GT2", "ST"])


@pytest.mark.parametrize(
    "ids", [("GU_001", "GU_01"), ("7", "7.0"), ("S01", "S1"), ("G1001", "G1OO1")]
)
def test_ids_that_differ_in_spare_zeros_are_queried(ids):
    assert read(*([name, *GOOD[1:]] for name in ids)) == ("incomplete", list(ids))


def test_ids_with_other_zeros_stay_apart():
    ids = ["GU_101", "GU_11", "GU_110", "GU_1.01", "GU_1.1"]
    assert read(*([name, *GOOD[1:]] for name in ids)) == ("pass", ids)


def test_a_title_that_gives_figures_in_thousands_bars_a_pass():
    assert read(HEAD, GOOD, head=["Figures in thousands", "", "", "", ""])[0] == "incomplete"


@pytest.mark.parametrize("header", ["Revised ICT", "ICT (corrected)"])
def test_a_column_that_revises_a_field_bars_a_pass(header):
    assert read([*GOOD, "see email"], head=[*HEAD, header])[0] == "incomplete"


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        (["Total MW:", 267], "incomplete"),
        (["Total: 3 units 267 MW", ""], "incomplete"),
        (["Total nominated:", "267 MW"], "incomplete"),
        (["Total MW:", 178], "pass"),
        (["Total: 2 units 200 MW", ""], "pass"),
        (["Total cost:", 267], "pass"),
    ],
)
def test_a_total_in_a_note_must_be_the_sum_of_a_column(note, verdict):
    note = [*note, "", "", ""]
    assert read(GOOD, SECOND, note)[0] == verdict
    assert read(HEAD, GOOD, SECOND, head=note)[0] == verdict


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("GU_1 (2)", "incomplete"),
        ("GU_1 old", "incomplete"),
        ("e.g. GU_123", "incomplete"),
        ("GU_1_v2", "incomplete"),
        ("GU_2 - DO NOT USE", "incomplete"),
        ("#GU_2", "incomplete"),
        ("GU_EXAMPLE", "incomplete"),
        ("#2", "pass"),
        ("Aghada (2)", "pass"),
    ],
)
def test_a_row_that_may_be_a_copy_or_an_example_is_queried(name, verdict):
    assert read(GOOD, [name, *GOOD[1:]])[0] == verdict


@pytest.mark.parametrize(
    ("header", "kept", "marked"),
    [
        ("Status", "Not withdrawn", "WITHDRAWN 12/03"),
        ("Notes", "Replaces a withdrawn unit", "Duplicate of GU_1"),
        ("Notes", "Duplicate fuel supply", "Duplicate"),
        ("Withdrawn?", "No", "Yes"),
        ("Include?", "Yes", "No"),
    ],
)
def test_a_row_that_is_marked_as_withdrawn_does_not_pass(header, kept, marked):
    rows = [[*HEAD, header], [*GOOD, kept], [*SECOND, marked]]
    assert check(write_rows("u.csv", rows)).verdicts == ["pass", "incomplete"]


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        ("Note: GU_2 was withdrawn on 12 March.", "incomplete"),
        ("Note: withdrawn units are not listed here.", "pass"),
    ],
)
def test_a_note_that_withdraws_a_record_bars_a_pass(note, verdict):
    assert read(GOOD, SECOND, [note, "", "", "", ""])[0] == verdict


def test_records_under_a_name_or_title_that_withdraws_them_do_not_pass():
    book = workbook("u.xlsx", ("Units", [HEAD, GOOD]), ("Superseded", [HEAD, SECOND]))
    assert check(book).verdict == "incomplete"
    title = ["Withdrawn units - do not use", "", "", "", ""]
    assert read(GOOD, [""] * 5, title, HEAD, SECOND)[0] == "incomplete"
