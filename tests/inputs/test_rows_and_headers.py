"""Rows that were cut into the wrong cells, and units wherever a header puts them."""

from fractions import Fraction as F

import pytest

import capcode
from cases import BAD, GOOD, HEAD, blocking, notices, refusal, workbook, write, write_rows

HEADER = ",".join(HEAD)
DELIVERY = f"{HEADER},awarded_mw,commissioned_mw\n"
FLEET = "unit_id,capacity_mw,forced_outage_rate\nA,100,0.1\n"
HOURS = [f"2024-01-08 {hour:02}:00" for hour in range(24)]


def check(source, **options):
    return capcode.check(source, **{"tables": "invented"} | options)


def adequacy(header, rows, **options):
    demand = write("demand.csv", "\n".join([header, *rows]) + "\n")
    return capcode.adequacy(write("fleet.csv", FLEET), demand, standard_h=3, **options)


@pytest.mark.parametrize(
    "rows",
    [
        'GU_1,gas_turbine,0,100,89,"Oak\nGU_2,gas_turbine,0,100,500,Oak\nGU_3,gas_turbine,0,100,89,Oak"',
        'GU_1,gas_turbine,0,100,89,"Oak\r\nGU_2,gas_turbine,0,100,500,Oak"',
        '"GU_2,gas_turbine,0,100,500,Oak\nGU_1",gas_turbine,0,100,89,Oak',
    ],
)
def test_stray_quotes_cannot_swallow_a_unit(rows):
    result = check(write("u.csv", f"{HEADER},participant_id\n{rows}\n".encode()))
    assert result.verdict == result.records[0].verdict == "incomplete"
    (entry,) = result.unread
    assert (entry.blocks, entry.location.line) == (True, 2)


def test_nor_can_they_in_a_header_a_workbook_or_yaml():
    lost = "Oak\nGU_2,gas_turbine,0,100,500,Oak"
    assert check(write_rows("a.csv", [[*HEAD, lost], [*GOOD, "x"]])).verdict == "incomplete"
    assert (
        check(workbook("b.xlsx", ("U", [[*HEAD, "Notes"], [*GOOD, lost]]))).verdict == "incomplete"
    )
    unit = "- unit_id: GU_{}\n  technology_class: gas_turbine\n  ICE: 0\n  ICT: 100\n  nominated_new_mw: {}\n  participant_id: {}\n"
    text = "units:\n" + unit.format(1, 89, '"Oak') + unit.format(2, 500, 'Oak"')
    assert check(write("c.yaml", text)).verdict == "incomplete"


@pytest.mark.parametrize(
    "note", ["1 Quay St, Dublin, 2,\nIreland, by post, please", "Tested\nin 2025, at 100 MW"]
)
def test_a_note_of_several_lines_is_no_row(note):
    assert check(write_rows("a.csv", [[*HEAD, "Notes"], [*GOOD, note]])).verdict == "pass"
    assert check(write_rows("b.csv", [["Notes", *HEAD], [note, *GOOD]])).verdict == "pass"


@pytest.mark.parametrize(
    "rows",
    [
        ["GU_1,gas_turbine,0,100,89,89,100", "GU_2,gas_turbine,0,100,89,40"],
        [
            "GU_1,gas_turbine,0,100,89,89,100",
            "GU_2,gas_turbine,0,100,89,40",
            "GU_3,gas_turbine,0,100,89,40",
        ],
        ["GU_2,gas_turbine,0,100,89,40"],
        ["GU_1,gas_turbine,0,100,89,,", "GU_2,gas_turbine,0,100,89,"],
        ["GU_1,gas_turbine,0,100,89,,", "GU_2,gas_turbine,0,100,89,,100,"],
    ],
)
def test_a_row_of_the_wrong_length_bars_a_pass(rows):
    result = check(write("u.csv", DELIVERY + "\n".join(rows)))
    assert result.verdict == result["GU_2"].verdict == "incomplete"
    assert "cells in place of 7" in blocking(result)[0][1]


def test_the_whole_row_fails():
    assert check(write("u.csv", DELIVERY + "GU_2,gas_turbine,0,100,89,89,40")).verdict == "fail"


@pytest.mark.parametrize(
    "text",
    [
        DELIVERY
        + "GU_1,gas_turbine,0,100,89\nGU_2,gas_turbine,0,100,89\nGU_3,gas_turbine,0,100,89,89,100",
        f"{HEADER},Notes\nGU_1,gas_turbine,0,100,89\nGU_2,gas_turbine,0,100,89,new",
    ],
)
def test_empty_cells_that_are_plainly_left_off_are_harmless(text):
    result = check(write("u.csv", text))
    assert (result.verdict, result.warned) == ("pass", False)


def test_a_separator_at_the_end_of_every_row_is_nothing():
    assert (
        check(
            write("u.csv", f"{HEADER}\nGU_1,gas_turbine,0,100,89,\nGU_2,gas_turbine,0,100,89,\n")
        ).unread
        == []
    )


@pytest.mark.parametrize(
    "rows",
    ['gas_turbine,0.89,100,"a\ngas_turbine,0.5,200,b"', "gas_turbine,0.89,100,a\ngas_turbine,0.5,"],
)
def test_the_same_holds_for_a_table(rows):
    table = write("t.csv", f"technology_class,factor,size_up_to_mw,Notes\n{rows}\n")
    result = check(write_rows("u.csv", [HEAD, GOOD]), tables=table)
    assert (result.verdict, [e.location.file for e in result.unread if e.blocks]) == (
        "incomplete",
        ["t.csv"],
    )


def test_and_for_a_register():
    rows = 'GU_7,gas_turbine,5,"Oak\nGU_8,gas_turbine,9,Oak"\n'
    register = write("r.csv", "unit_id,technology_class,registered_mw,participant_id\n" + rows)
    assert (
        check(write_rows("u.csv", [HEAD, GOOD]), references={"registered": register}).verdict
        == "incomplete"
    )


def test_a_swallowed_rejection_leaves_no_letter_that_says_pass():
    write_rows("in/Oak.csv", [HEAD, GOOD])
    rows = 'GU_9,feasibility,accept,Panel,2027-01-10,"Fine\nGU_1,feasibility,reject,Panel,2027-01-10,No grid"\n'
    write("d.csv", "record,rule,decision,decided_by,decided_on,reason\n" + rows)
    result = capcode.round(
        write(
            "r.yaml",
            "{round: R, as_of: 2027-01-15, tables: invented, submissions: in, decisions: d.csv}",
        )
    )
    assert result.verdict == result.senders[0].verdict == "incomplete"


def test_and_for_a_series():
    rows = [f"{hour},50,{n}" for n, hour in enumerate(HOURS)]
    assert not blocking(adequacy("timestamp,demand_mw,wind_mw", rows))
    assert blocking(
        adequacy("timestamp,demand_mw,wind_mw", [*rows[:5], f"{HOURS[5]},45", *rows[6:]])
    )
    noted = [f"{hour},50,ok" for hour in HOURS]
    noted[3:5] = [f'{HOURS[3]},50,"ok', f'{HOURS[4]},99,ok"']
    assert blocking(adequacy("timestamp,demand_mw,Notes", noted, fill_gaps=1))


@pytest.mark.parametrize(
    "header", ["Load (kW) actual", "kW load", "Load_kW_actual", "Load [in kW], metered"]
)
@pytest.mark.parametrize("named", [False, True])
def test_a_unit_is_found_anywhere_in_a_header(header, named):
    columns = {header: "demand_mw"} if named else None
    assert (
        adequacy(f'timestamp,"{header}"', [f"{h},50000" for h in HOURS], columns=columns).peak_mw
        == 50
    )


@pytest.mark.parametrize("header", ["Load (MWh) actual", "MWh load", "Load (kW) or MW"])
@pytest.mark.parametrize("named", [False, True])
def test_a_unit_that_does_not_suit_is_refused(header, named):
    columns = {header: "demand_mw"} if named else None
    assert "demand.csv" in refusal(
        adequacy, f"timestamp,{header}", [f"{h},50" for h in HOURS], columns=columns
    )


def test_a_layout_keeps_the_headers_unit():
    rows = [f"{hour},0.05,All" for hour in HOURS]
    assert adequacy("DATE & TIME,ACTUAL DEMAND (GW),REGION", rows).peak_mw == 50


def test_a_submissions_column_keeps_its_unit():
    file = write_rows("u.csv", [[*HEAD[:4], "Bid (kW) final"], [*GOOD[:4], 89]])
    result = check(file, columns={"Bid (kW) final": "nominated_new_mw"})
    assert result.evaluation.values("unit", "nominated_new_mw") == [F(89, 1000)]


@pytest.mark.parametrize(
    ("title", "verdict"),
    [
        ("Figures in kW", "incomplete"),
        ("Capacities in kilowatts", "incomplete"),
        ("Figures in MW", "pass"),
        ("Prices in EUR per kW", "pass"),
        ("Rounded to the nearest kW", "pass"),
        ("Units over 500 kW", "pass"),
    ],
)
def test_a_unit_in_a_title_is_not_passed_over(title, verdict):
    assert check(write_rows("u.csv", [[title], HEAD, GOOD])).verdict == verdict
    assert check(write_rows("u.csv", [HEAD, GOOD, [], [f"Note: {title}"]])).verdict == verdict


@pytest.mark.parametrize(("unit", "verdict"), [("kW", "incomplete"), ("MW", "pass")])
def test_a_column_of_units_is_not_passed_over(unit, verdict):
    file = write_rows("u.csv", [[*HEAD, "Measured in"], [*GOOD, unit]])
    assert check(file).verdict == verdict
    assert check(file, columns={"Measured in": None}).verdict == "pass"


@pytest.mark.parametrize(
    ("title", "header"), [("Figures in kW", "demand_mw"), ("Figures in MWh", "demand")]
)
def test_nor_is_one_over_a_series(title, header):
    assert blocking(adequacy(f"{title}\ntimestamp,{header}", [f"{h},50" for h in HOURS]))


@pytest.mark.parametrize(("rate", "blocks"), [("0.5", True), ("0.5%", False)])
def test_nor_a_title_that_says_per_cent(rate, blocks):
    fleet = write(
        "f.csv", f"Outage rates in %\nunit_id,capacity_mw,forced_outage_rate\nA,100,{rate}\n"
    )
    demand = write_rows("d.csv", [["timestamp", "demand_mw"], *([hour, 50] for hour in HOURS)])
    assert bool(blocking(capcode.adequacy(fleet, demand))) == blocks


@pytest.mark.parametrize("mark", ["\t", " ", "|", ";"])
def test_a_row_with_another_separator_is_no_note(mark):
    assert check(write_rows("u.csv", [HEAD, GOOD, [mark.join(map(str, BAD))]])).verdict != "pass"


@pytest.mark.parametrize(
    "row",
    [
        f"{name},feasibility,reject,No grid,Panel,2027-01-10"
        for name in ("GU 1", "GU_01", '"GU_1, GU_3"')
    ],
)
def test_a_rejection_that_may_be_for_a_submitted_unit_bars_a_pass(row):
    write_rows("in/Oak.csv", [HEAD, GOOD])
    write(
        "d.csv",
        f"record,rule,decision,reason,decided_by,decided_on\nGU_8,feasibility,accept,Fine,Panel,2027-01-10\n{row}\n",
    )
    assert (
        check(
            write("r.yaml", "{round: R, as_of: 2027-01-15, submissions: in, decisions: d.csv}")
        ).verdict
        == "incomplete"
    )


def test_a_printed_table_in_kilowatts_is_refused():
    table = write("other_storage.csv", "Size (kW),1,2\n10000,0.3,0.5\n")
    assert "another unit than MW" in refusal(check, write_rows("u.csv", [HEAD, BAD]), tables=table)


def test_a_title_that_names_two_classes_is_told_how_to_name_one():
    rows = "Size (MW),2,4\n0 < IC ≤ 10,0.14,0.28\n"
    title = "Curves for Other Storage and DSUs\n"
    unit = write("u.csv", f"{HEADER},max_on_time_total_h\nB,other_storage,0,10,1.4,2\n")
    said = refusal(check, unit, tables=write("t.csv", title + rows))
    assert "names dsu and other_storage" in said
    assert "Add a row above it" in said
    assert check(unit, tables=write("t.csv", f"other_storage\n{title}{rows}")).verdict == "pass"


def test_a_decimal_point_elsewhere_settles_a_comma():
    text = f'{HEADER},run_hour_limit_h\nA,gas_turbine,0,50.5,44.945,"1,500"\n'
    assert check(write("u.csv", text)).evaluation.values("unit", "run_hour_limit_h") == [1500]
    assert (
        check(write("u.csv", text.replace("50.5", "50"))).records[0].checks[0].rule
        == "readable-input"
    )


def test_and_does_so_from_the_last_row_of_a_long_series():
    rows = [f'{hour},"1,000"' for hour in range(1, 2400)]
    assert adequacy("hour,demand_mw", [*rows, "2400,999.5"]).peak_mw == 1000
    assert "could be 1000 or 1.000" in refusal(adequacy, "hour,demand_mw", [*rows, "2400,999"])


def test_durations_outside_the_columns_are_named_and_pass(run):
    write("t.csv", "technology_class,hours,factor\nother_storage,2,0.2\nother_storage,4,0.3\n")
    rows = [["LONG", 8, 30], ["SHORT", 1, 10], ["WITHIN", 3, 25]]
    write_rows(
        "u.csv",
        [
            ["unit_id", "max_on_time_total_h", "nominated_new_mw", *HEAD[1:4]],
            *([*r, "other_storage", 0, 100] for r in rows),
        ],
    )
    said = notices(check("u.csv", tables="t.csv"))
    assert ("LONG: " in said, "SHORT: " in said, "WITHIN" in said) == (True, True, False)
    assert "outside the columns" in run("check u.csv --tables t.csv --strict").stdout


def test_a_decision_with_another_separator_is_not_taken_for_a_sentence():
    write_rows("in/Oak.csv", [HEAD, GOOD])
    head = "record,rule,decision,reason,decided_by,decided_on\nGU_1,feasibility,accept,Fine,Panel,2027-01-09\n"
    write("d.csv", head + "GU_1\tfeasibility\treject\tNo grid at all here\tPanel\t2027-01-10\n")
    plan = "round: R\nas_of: 2027-01-31\ntables: invented\nsubmissions: [in]\ndecisions: d.csv\n"
    with pytest.raises(capcode.CapcodeError, match="decision is not given"):
        capcode.check(write("round.yaml", plan))
