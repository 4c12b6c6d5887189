"""Whatever is given is read, or set aside with a reason."""

import json
import zipfile
from fractions import Fraction as F
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import capcode
from capcode.inputs.accounting.account import Account
from capcode.inputs.opening.sources import open_source
from cases import (
    BAD,
    GOOD,
    HEAD,
    SAMPLES,
    blocking,
    notices,
    problems,
    refusal,
    unit,
    workbook,
    write,
    write_rows,
)

FLEET = "unit_id,capacity_mw,forced_outage_rate\nG1,1000,0.05\nG2,1000,0.05\n"
DEMAND = "hour,demand_mw\n" + "".join(f"{hour},{900 + hour}\n" for hour in range(1, 25))


def check(source, rules=None, tables="invented", **options):
    return capcode.check(source, rules, tables, **options)


def verdicts(result):
    return {record.id: record.verdict for record in result.records}


@pytest.mark.parametrize("name", ["u.csv", "u.xlsx"])
def test_each_block_is_read_under_its_own_header(name):
    rows = [
        ["Generators"],
        HEAD,
        BAD,
        [],
        ["Storage"],
        ["max_on_time_total_h", *HEAD],
        [4, "B1", "battery", 0, 50, 37],
    ]
    result = check(workbook(name, ("Units", rows)) if "xlsx" in name else write_rows(name, rows))
    assert (verdicts(result), blocking(result)) == ({"GU_2": "fail", "B1": "pass"}, [])


def test_a_second_header_is_found_far_down_a_long_file():
    rows = [[f"A_{n}", *GOOD[1:]] for n in range(5998)]
    swapped = [HEAD[0], HEAD[1], "ICT", "ICE", HEAD[4]]
    result = check(write_rows("u.csv", [HEAD, *rows, swapped, ["B_1", "gas_turbine", 100, 0, 89]]))
    assert result.counts == {"pass": 5999, "fail": 0, "incomplete": 0}


def test_a_fleet_in_two_blocks_is_read_whole():
    more = "\nunit_id,capacity_mw,forced_outage_rate,technology\nG3,3000,0.05,gas\n"
    assert (
        capcode.adequacy(write("f.csv", FLEET + more), write("d.csv", DEMAND)).capacity_mw == 5000
    )


@pytest.mark.parametrize(
    ("rows", "hidden"),
    [([HEAD, BAD], ["More"]), ([BAD], []), ([["Unit Ref", "commissioned_mw"], ["GU_1", 10]], []),
     ([["Ref", "Built"], ["GU_1", "ten"]], []), ([["Run hours limit", 300]], [])],
)  # fmt: skip
def test_a_sheet_that_may_hold_input_bars_a_pass_until_it_is_skipped(rows, hidden, run):
    workbook("u.xlsx", ("Units", [HEAD, GOOD]), ("More", rows), hidden=hidden)
    report = json.loads(run("check u.xlsx --tables invented --format json", 1).stdout)
    (entry,) = report["unread"]
    assert (report["verdict"], entry["what"], entry["location"]["sheet"], entry["blocks"]) == (
        "incomplete",
        "sheet",
        "More",
        True,
    )
    for name in ("more", "u.xlsx:More"):
        assert "set aside by --skip" in run(f"check u.xlsx --tables invented --skip {name}").stdout


@pytest.mark.parametrize(
    "form", ["text", "markdown", "html", "csv", "sarif", "github", "junit", "xlsx"]
)
def test_every_format_says_what_bars_the_pass(form, run):
    workbook("u.xlsx", ("Units", [HEAD, GOOD]), ("More", [BAD]))
    run(f"check u.xlsx --tables invented --format {form} -o report", 1)
    data = (
        zipfile.ZipFile("report").read("xl/sharedStrings.xml")
        if form == "xlsx"
        else Path("report").read_bytes()
    )
    assert b"row 1 looks" in data


@pytest.mark.parametrize(
    "command",
    ["explain u.xlsx GU_1", "diff u.xlsx --to sem+dectol=0.1", "diff u.xlsx --sweep dectol=0:1:1"],
)
def test_other_commands_keep_the_account_too(command, run):
    workbook("u.xlsx", ("Units", [HEAD, GOOD]), ("More", [BAD]))
    assert "row 1 looks" in run(f"{command} --tables invented", 1).stdout
    run(f"{command} --tables invented --skip More")


def test_a_folder_passes_over_no_file():
    for name, row in {"a.csv": GOOD, "c.txt": BAD, "f.xls": ["GU_3", *BAD[1:]]}.items():
        write_rows(f"in/{name}", [HEAD, row])
    assert verdicts(check("in")) == {"GU_1": "pass", "GU_2": "fail", "GU_3": "fail"}


@pytest.mark.parametrize(
    ("name", "content"),
    [("b.xlsx", b"PK\x03\x04 cut short"), ("b.yaml", "units: ["), ("b.csv", ""), ("b.zip", b"\x1f\x8b\x08\x00"),
     ("b.csv", ",".join(HEAD) + '\nGU_5,hydro,0,1,1\nGU_6,"open\n'), ("b.json", '{"format": 2, "units": []}'),
     ("study.yaml", "method: sem-marginal")],
)  # fmt: skip
def test_a_damaged_file_does_not_stop_the_others(name, content):
    write_rows("in/a.csv", [HEAD, GOOD])
    write(f"in/{name}", content)
    result = check("in")
    assert (result.verdict, verdicts(result)) == ("incomplete", {"GU_1": "pass"})
    assert [entry.location.file for entry in result.unread if entry.blocks] == [f"in/{name}"]
    assert check("in", skip=name).verdict == "pass"


def test_links_are_followed_once_and_a_broken_one_is_named():
    write_rows("elsewhere/b.csv", [HEAD, BAD])
    write_rows("in/a.csv", [HEAD, GOOD])
    Path("in/linked").symlink_to("../elsewhere")
    Path("in/loop").symlink_to(".")
    Path("in/gone.csv").symlink_to("absent.csv")
    result = check("in")
    assert (result.verdicts, blocking(result)) == (
        ["pass", "fail"],
        [("file", "not read: there is no such file")],
    )


@pytest.mark.parametrize(
    ("text", "verdict"),
    [("Please find our 2 units attached.", "pass"), ("GU_2 gas_turbine 0 100 500", "incomplete")],
)
def test_a_document_is_looked_into(text, verdict):
    write_rows("in/a.csv", [HEAD, GOOD])
    figure = Figure()
    figure.text(0.1, 0.5, text)
    figure.savefig("in/letter.pdf")
    assert check("in").verdict == verdict


def test_nothing_enters_a_closed_account():
    account = Account()
    account.close()
    with pytest.raises(RuntimeError, match="closed"):
        account.weigh_unchecked_file("u.csv")


def test_a_source_that_no_reader_answers_for_blocks():
    account = Account()
    open_source(write_rows("u.csv", [HEAD, GOOD]), account)
    account.finish_reading()
    assert account.close().blocking


@pytest.mark.parametrize(
    "header",
    [
        "comissioned_mw",
        "Commissioned (MWh)",
        "MW commissioned to date",
        "GGC",
        "Capacity at commissioning",
        "Comm. Cap. (MW)",
        "commissioned_mv",
        "",
    ],
)
def test_a_column_near_a_missing_field_leaves_its_records_incomplete(header):
    result = check(
        write_rows(
            "u.csv", [[*HEAD, header, "Notes"], [*GOOD, 10, ""], ["GU_3", *GOOD[1:], "", ""]]
        )
    )
    assert (verdicts(result), [what for what, _ in blocking(result)]) == (
        {"GU_1": "incomplete", "GU_3": "pass"},
        ["column"],
    )


def test_one_records_key_does_not_excuse_anothers_slip():
    good = unit("gas_turbine", 100, nominated_new_mw=89)
    result = check([good | {"commissioned_mw": 100}, good | {"unit_id": "V", "comissioned_mw": 10}])
    assert verdicts(result) == {"U": "pass", "V": "incomplete"}


@pytest.mark.parametrize(
    "extra",
    [
        {"rule": "sem+mod-06-19"},
        {"commissioned_mw": 10},
        {"late": [dict(zip(HEAD, BAD, strict=True))]},
    ],
)
def test_a_key_beside_the_records(extra):
    assert [
        what
        for what, _ in blocking(check({"units": [dict(zip(HEAD, GOOD, strict=True))], **extra}))
    ] == ["key"]


def test_a_run_in_which_no_check_applied_is_incomplete(run):
    write("idle.csv", "cmu_id,component_id\nX,c1\n")
    write("good.csv", "cmu_id,technology_class,connection_mw,stated_derated_mw\nY,ccgt,10,9\n")
    assert "no check applied" in run("check idle.csv --rules gb-cm --tables invented", 1).stdout
    run("check idle.csv good.csv --rules gb-cm --tables invented --separately", 1)
    run("check good.csv --rules gb-cm --tables invented")


def test_a_year_under_a_bare_header_is_queried():
    result = check(write_rows("u.csv", [[*HEAD, "Commissioned"], [*GOOD, 2021]]))
    assert [(f.rule, f.outcome) for _, f in result.findings()] == [
        ("commissioned-plausible", "query")
    ]


def test_many_unknown_columns_are_one_line():
    result = check(
        write_rows("u.csv", [[*HEAD, *(f"Extra {n}" for n in range(70))], [*GOOD, *["x"] * 70]])
    )
    assert (result.verdict, len(result.notices), len(result.unread[0].names)) == ("pass", 1, 70)


def test_a_station_called_total_is_not_taken_for_a_sum():
    head = "station_id,tec_mw,generation_mwh\nA,100,1000\nB,50,2000\n"
    assert capcode.check(write("u.csv", head + "Total,150,3000\n"), "gb-cusc").verdict == "pass"
    assert capcode.check(write("u.csv", head + "Total,10,77\n"), "gb-cusc").verdict == "incomplete"


def test_a_decimal_comma_cannot_slide_into_the_notes():
    text = ",".join([*HEAD, "Notes"]) + "\nGU_1,gas_turbine,0,100,89,5,\n"
    assert check(write("u.csv", text)).verdicts == ["incomplete"]


@pytest.mark.parametrize(("one", "other"), [("gu_1", "GU_1"), ("GU 1", "GU1")])
@pytest.mark.parametrize("field", ["unit_id", "cmu_id"])
def test_keys_that_differ_in_case_or_spacing_fail_on_both_records(field, one, other):
    units = [
        unit("hydro", 10, nominated_new_mw=8.6, unit_id=f"U{n}") | {field: key}
        for n, key in enumerate((one, other))
    ]
    found = [[c.rule for c in r.checks if c.outcome == "fail"] for r in check(units).records[:2]]
    assert found == [["distinct-keys"]] * 2


def test_keys_that_really_differ_do_not():
    units = [
        unit("hydro", 10, nominated_new_mw=8.6, unit_id=name)
        for name in ("G1_11", "G11_1", "G111", "G11")
    ]
    assert check(units).verdict == "pass"


@pytest.mark.parametrize(
    ("location", "year", "verdict"),
    [
        ("SMITH", "2017/18", "fail"),
        ("Smith", "2017/2018", "fail"),
        ("Smith", "", "incomplete"),
        ("Smith", "2018/19", "pass"),
    ],
)
def test_a_spelling_cannot_hide_two_categories_at_one_location(location, year, verdict):
    rows = [
        [
            "resource_id",
            "net_max_mw",
            "storage_mwh",
            "category",
            "unavailability_rate",
            "summer_test",
            "winter_test",
            "location",
            "delivery_year",
        ],
        ["A", 10, 60, "6h", 0, "yes", "yes", "Smith", "2017/18"],
        ["B", 10, 60, "10h", 0, "yes", "yes", location, year],
    ]
    assert capcode.check(write_rows("u.csv", rows), "pjm").verdicts == [verdict] * 2


@pytest.mark.parametrize("technology", ["other_storage", "dsu"])
def test_a_storage_table_needs_hours(technology):
    table = write("t.csv", "technology_class,factor\nother_storage,0.9\n")
    record = check([unit(technology, 50, 0.25, nominated_new_mw=45)], tables=table)["U"]
    assert (record.verdict, "no columns of hours" in problems(record)) == ("incomplete", True)


def test_an_unread_column_of_a_table_is_named_and_can_be_assigned():
    units = [unit("gas_turbine", 20, nominated_new_mw=16)]
    table = write("t.csv", "class,upto,factor\nGas Turbine,10,0.9\nGas Turbine,,0.8\n")
    assert 'not read: "upto"' in refusal(check, units, tables=table)
    assert check(units, tables=table, columns={"upto": "size_up_to_mw"}).verdict == "pass"
    assert (
        check(units, tables=write("t.csv", "class,upto,factor\nGas Turbine,10,0.8\n")).verdict
        == "incomplete"
    )


def test_a_json_file_gets_advice_about_json():
    said = refusal(check, write("u.json", '{"AAA": [{"CMU ID": "A"}]}'), "gb-cm")
    assert ('"AAA"' in said, "array of objects" in said, "dash" in said) == (True, True, False)


def test_a_column_is_assigned_in_its_own_unit_by_option_project_or_argument(run):
    write_rows("u.csv", [[*HEAD, "Built (kW)"], [*GOOD, 10_000]])
    assert check("u.csv", columns={"built kw": "commissioned_mw"})["GU_1"].figures[
        "proportion_delivered"
    ] == F("0.1")
    run("check u.csv --tables invented --column 'Built (kW)=commissioned_mw'", 1)
    write(
        "capcode.toml",
        'tables = ["invented"]\nskip = ["old"]\n[columns]\n"Built (kW)" = "commissioned_mw"\n',
    )
    write_rows("old/u.csv", [HEAD, BAD])
    assert "GU_2" not in run("check .", 1).stdout
    run("check . --strict --column 'Built (kW)='")


def test_choices_that_cannot_be_followed_are_not_passed_over(run):
    write_rows("u.csv", [[*HEAD, "Built"], [*GOOD, 10]])
    command = "check u.csv --tables invented"
    assert (
        "Did you mean commissioned_mw?" in run(f"{command} --column Built=commisioned_mw", 2).stderr
    )
    assert "two meanings" in run(f"{command} --column Built=GCC --column built=", 2).stderr
    assert "HEADER=FIELD" in run(f"{command} --column Built", 2).stderr
    assert run(f"{command} --column Bilt=GCC --skip Old", 1).stderr.count("matches nothing") == 2
    assert "nothing to check" in run(f"{command} --skip u.csv", 2).stderr


def test_fleets_and_series_take_the_same_options(run):
    write(
        "f.csv",
        FLEET.replace("capacity_mw,forced_outage_rate", "PMax,Odds").replace("unit_id", "Plant"),
    )
    write("d.csv", DEMAND.replace("\n", ",0\n").replace("demand_mw,0", "Actual,Forecast"))
    said = run("adequacy --units f.csv --demand d.csv", 2).stderr
    assert all(text in said for text in ('"PMax"', "capacity_mw", "--column"))
    assert "--rules" not in said
    columns = "--column Plant=unit_id --column PMax=capacity_mw --column Odds=forced_outage_rate"
    assert (
        '"Actual", "Forecast"' in run(f"adequacy --units f.csv --demand d.csv {columns}", 2).stderr
    )
    shown = run(f"adequacy --units f.csv --demand d.csv {columns} --column Actual=demand_mw").stdout
    assert "2,000 MW of units, peak demand 924 MW" in shown


def test_a_fleet_with_an_unread_sheet_is_incomplete(run):
    workbook(
        "f.xlsx", ("A", [line.split(",") for line in FLEET.split()]), ("B", [["G3", 1000, 0.05]])
    )
    write("d.csv", DEMAND)
    assert "INCOMPLETE" in run("adequacy --units f.xlsx --demand d.csv", 1).stdout
    run("adequacy --units f.xlsx --demand d.csv --skip B")


def test_rules_that_an_argument_overrides_are_named():
    assert "gave way" in notices(capcode.check(SAMPLES / "sem/tranches.yaml", "sem"))


@pytest.mark.parametrize(
    "rows",
    [
        [["Field", "Unit", "Value"], ["Grid Code Commissioned Capacity", "MW", 10]],
        [["GU_1 as tested", 10]],
        [["Certificate"], ["Commissioned capacity as tested", 10]],
        [["Reference", "GU_2"], ["Plant", "Jet"], ["Before", 0], ["After", 100], ["Bid", 500]],
    ],
)
def test_a_form_on_another_sheet_bars_a_pass(rows):
    assert (
        check(workbook("u.xlsx", ("Units", [HEAD, GOOD]), ("Form", rows))).verdict == "incomplete"
    )


@pytest.mark.parametrize(
    ("name", "mw", "fleet"),
    [("Fleet total", 2000, 2000), ("All units", 2000, 2000), ("Total Energies", 700, 2700)],
)
def test_a_row_is_a_total_if_it_adds_up(name, mw, fleet):
    assert (
        capcode.adequacy(
            write("f.csv", f"{FLEET}{name},{mw},0.05\n"), write("d.csv", DEMAND)
        ).capacity_mw
        == fleet
    )


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ([["Prepared by:", "J Smith"], ["Date:", "01/03/2026"]], "pass"),
        ([["Notes:"], ["1.", "All values in MW"], ["*", "These figures are provisional"]], "pass"),
        ([["Name", "Position", "Signature"]], "fail"),
        ([["Moor", "gas turbin"]], "fail"),
        ([["GU_2", "nuclear"]], "fail"),
    ],
)
def test_what_stands_apart_below_the_records(rows, verdict):
    assert check(write_rows("u.csv", [HEAD, GOOD, [], *rows])).verdict == verdict


@pytest.mark.parametrize(("merge", "verdict"), [("<<: *d, ", "pass"), ("", "incomplete")])
def test_an_anchor_is_free_only_if_it_is_used(merge, verdict):
    record = ", ".join(f"{key}: {value}" for key, value in zip(HEAD, GOOD, strict=True))
    assert (
        check(write("u.yaml", f"x-built: &d {{GCC: 100}}\nunits: [{{{merge}{record}}}]")).verdict
        == verdict
    )
