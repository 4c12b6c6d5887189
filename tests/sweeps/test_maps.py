"""Expected figures are worked by hand from the invented table."""

import csv
import json
from fractions import Fraction
from pathlib import Path

import pytest
from openpyxl import load_workbook

import capcode
from cases import SAMPLES, refusal, unit

SIZE, HOURS = "initial_capacity_total_mw=20:100:80", "max_on_time_total_h=1:2:0.5"
BATTERY = unit("other_storage", 50, "1.6", nominated_new_mw=25)
COMMAND = f"sweep {SAMPLES}/sem/passing.yaml --record GU_400102 --over {SIZE} --over {HOURS}"


def rows(record, over, **options):
    swept = capcode.sweep([record], over, tables="invented", **options)
    return swept.to_frame(exact=True)


def exact(text):
    return [Fraction(each) for each in text.split()]


def test_a_figure_by_size_and_duration():
    found = rows(BATTERY, [SIZE, HOURS], rules="sem")
    assert list(found.derated_total_mw) == exact("7.8 9.8 11.8 37 47 57")
    assert set(found.verdict) == {"pass"}


def test_a_nomination_does_not_hide_where_a_modification_bites():
    sides = {"from_rules": "sem+storage-round-down", "to_rules": "sem"}
    battery = BATTERY | {"nominated_new_mw": 19}  # 0.380 x 50
    found = rows(battery, [SIZE, HOURS], show="gross_derated_total_mw", **sides)
    assert list(found.change_gross_derated_total_mw) == exact("0 2 0 0 10 0")


def test_an_existing_unit_is_scaled_whole():
    hydro = unit("hydro", 50, initial_capacity_existing_mw=50, nominated_existing_mw=42)
    found = rows(hydro, SIZE, show=["initial_capacity_existing_mw", "gross_derated_total_mw"])
    assert list(found.initial_capacity_existing_mw) == [20, 100]
    assert list(found.gross_derated_total_mw) == [17, 83]
    assert set(found.verdict) == {"pass"}


def test_an_incomplete_point_keeps_its_figure():
    found = rows(unit("hydro", 50), [SIZE])
    assert list(found.derated_total_mw) == [17, 83]
    assert set(found.verdict) == {"incomplete"}


@pytest.mark.parametrize(
    ("over", "options", "said"),
    [
        ([], {}, "one range or two"),
        ([SIZE, HOURS, "dectol=0:1:1"], {}, "one range or two"),
        ([SIZE, SIZE], {}, "named twice"),
        ([SIZE], {"show": "derated_totl_mw"}, "derated_total_mw"),
        ([SIZE], {"rules": "sem", "to_rules": "sem"}, "one rule set"),
        (["initial_capacity_total_mw=1:100:1", "max_on_time_total_h=1:11:1"], {}, "1,000"),
    ],
)
def test_a_bad_sweep_is_refused(over, options, said):
    assert said in refusal(rows, BATTERY, over, **options)


def test_each_format(run):
    assert "57.000" in run(COMMAND).stdout
    for form in ("csv", "json", "xlsx", "html", "md"):
        run(f"{COMMAND} --to sem+storage-round-down -o map.{form}")
    listed = list(csv.DictReader(Path("map.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["change_derated_total_mw"]) for row in listed] == [0, -2, 0, 0, -10, 0]
    assert list(json.loads(Path("map.json").read_text())["rows"][0]) == list(listed[0])
    assert load_workbook("map.xlsx")["Figures"].max_row == 7
    page = Path("map.html").read_text()
    assert "<svg" in page
    assert "Initial Capacity (Total) (MW)" in page


def test_a_figure_that_is_not_a_number(run):
    over = "--over commissioned_mw=0:100:25 --show completion"
    run(f"sweep {SAMPLES}/sem/delivery.yaml {over} --to sem+mod-06-19 -o map.html")
    assert "<svg" in Path("map.html").read_text()


def test_a_nomination_just_over_its_band_fails_at_every_size():
    assert set(rows(BATTERY | {"nominated_new_mw": "25.001"}, [SIZE]).verdict) == {"fail"}


@pytest.mark.parametrize(("hold", "verdicts"), [(True, "pass fail"), (False, "pass pass")])
def test_both_forms_of_sweep_agree_once_hold_is_named(hold, verdicts):
    turbine = [unit("gas_turbine", 100, nominated_new_mw=89)]
    over = "initial_capacity_total_mw=100:200:100"
    listed = capcode.sweep(turbine, [over], tables="invented", hold=hold).to_frame()
    single = capcode.sweep(turbine, over, "sem", "sem", tables="invented", hold=hold)
    assert list(listed.verdict) == verdicts.split()
    assert len(single.flips) == len(set(verdicts.split())) - 1
