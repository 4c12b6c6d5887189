from collections import Counter
from fractions import Fraction as F

import pytest

import capcode
from cases import SAMPLES, notices, outcomes, problems, refusal, write


def component(**more):
    return {
        "cmu_id": "C",
        "technology_class": "ocgt",
        "connection_mw": 10,
        "stated_derated_mw": 9.5,
    } | more


def test_the_register(data):
    result = capcode.check(
        data / "gb/register-components.csv", "gb-cm", data / "gb/register-factors.csv"
    )
    rows = [record for record in result.records if record.kind == "component"]
    found = Counter(outcomes(record)["derated-capacity"] for record in rows)
    assert (len(rows), rows[0].id, result.notices) == (26_771, "000001", [])
    assert (found["pass"], found["warn"], found["fail"]) == (3_765, 14, 7)
    fraser = next(record for record in rows if record.id == "FRASER")
    assert (fraser.verdict, fraser.figures["derated_mw"]) == ("fail", F("16.659"))


@pytest.mark.parametrize(
    ("rules", "as_of", "verdict"),
    [
        ("gb-cm@2014", None, "fail"),
        ("gb-cm", None, "pass"),
        ("gb-cm", "2020-07-03", "fail"),
        ("gb-cm", "4 July 2020", "pass"),
    ],
)
def test_minimum_capacity_by_version_or_date(rules, as_of, verdict):
    small = component(connection_mw=1, stated_derated_mw=0.95)
    assert capcode.check([small], rules, "invented", as_of=as_of).verdict == verdict


def test_a_date_must_fit_the_version():
    assert "not both" in refusal(capcode.check, [component()], "gb-cm@2014", as_of="2021-01-01")
    assert "no version as of" in refusal(capcode.check, [component()], "gb-cm", as_of="2001-01-01")


@pytest.mark.parametrize(("physical", "verdict"), [("9", "pass"), ("8.999", "fail")])
def test_gb_substantial_completion(physical, verdict):
    fields = component(physical_mw=physical, obligation_mw=9.5)
    assert capcode.check([fields], "gb-cm", "invented").verdict == verdict


def test_a_kw_out_is_a_warning_only_where_the_total_is_right():
    assert (
        outcomes(capcode.check(SAMPLES / "gb-cm/components.yaml")["CED-2"])["derated-capacity"]
        == "warn"
    )
    assert (
        capcode.check([component(stated_derated_mw=9.499)], "gb-cm", "invented").verdict == "fail"
    )


def test_the_pjm_examples():
    result = capcode.check(SAMPLES / "pjm/resources.yaml")
    assert [record.figures["capacity_value_mw"] for record in result.records] == [
        10,
        10,
        6,
        8,
        F("4.8"),
    ]
    assert [outcomes(r)["limited-product"] for r in result.records] == [
        "pass",
        "warn",
        "pass",
        "warn",
        "pass",
    ]
    assert (result.verdict, result.records[4].figures["ucap_mw"]) == ("pass", F("4.56"))


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, set()),
        ({"category": "6h"}, {"one-category-a-location"}),
        ({"category": "6h", "delivery_year": "2018/19"}, set()),
        ({"resource_id": "A"}, {"one-choice-a-year"}),
        ({"bus": "2"}, {"aggregate-one-bus"}),
        ({"design": "Flow"}, set()),
        ({"storage_mwh": 90, "offered_mw": 9}, {"aggregate-equal-values"}),
        ({"winter_test": "no"}, {"winter-test"}),
        ({"offered_mw": 10.001}, {"offer-within-ucap"}),
    ],
)
def test_pjm_rules(change, failed):
    first = {
        "resource_id": "A",
        "net_max_mw": 10,
        "storage_mwh": 100,
        "category": "10h",
        "unavailability_rate": 0,
    }
    first |= {
        "location": "L",
        "bus": "1",
        "design": "Li-ion",
        "aggregate_id": "G",
        "delivery_year": "2017/18",
    }
    first |= {"summer_test": "yes", "winter_test": "yes"}
    result = capcode.check([first, first | {"resource_id": "B"} | change], "pjm")
    assert {
        c.rule for record in result.records for c in record.checks if c.outcome == "fail"
    } == failed


def test_procedure_2_interpolates_and_stops_at_its_table():
    result = capcode.diff(
        SAMPLES / "pjm/batteries.csv", "pjm", "pjm+procedure-2", tables="illustration"
    )
    changes = {record.id: record for record in result.records}
    assert changes["BAT-1/2017/18"].figures["capacity_value_mw"].after == F("5.2")
    assert changes["BAT-3/2017/18"].figures["capacity_value_mw"].after == F("5.7")
    assert changes["BAT-4/2017/18"].verdicts == ("pass", "incomplete")


@pytest.mark.parametrize(
    ("rules", "percentages"),
    [
        ("gb-cusc", [12.5, 12.5, 40]),
        ("gb-cusc+cmp393", [-2.03, -8.33, 40]),
        ("gb-cusc+cmp393-alternative-2", [-2.03, -2.21, 40]),
    ],
)
def test_cmp393(rules, percentages):
    records = capcode.check(SAMPLES / "gb-cusc/stations.yaml", rules).records
    assert [round(float(r.figures["annual_load_factor"]) * 100, 2) for r in records] == percentages


def test_cmp393_from_metering():
    result = capcode.check(SAMPLES / "gb-cusc/metered.yaml", "gb-cusc+cmp393")
    assert result.records[0].figures["annual_load_factor"] == F(-1, 12)
    assert "11,680 periods with no reading taken as zero" in notices(result)


def metered(metering, **more):
    station = {"station_id": "S", "tec_mw": 100, "dispatchable_demand": "yes"}
    return {"method": "cusc-metering", "units": [station], "metering": str(metering)} | more


def test_gaps_in_metering_leave_the_station_incomplete():
    record = capcode.check(metered(SAMPLES / "gb-cusc/metered-battery.csv"))["S"]
    assert record.verdict == "incomplete"
    assert (
        "lacks 11,680 periods of the year from 2022-04-01, the first being 2022-04-01 period 11"
        in problems(record)
    )


def test_metering_in_mw_is_halved():
    write(
        "m.csv", "settlement_date,settlement_period,generation_mw,demand_mw\n2022-06-01,1,876,438\n"
    )
    result = capcode.check(metered("m.csv", absent_is_zero=True), "gb-cusc+cmp393")
    assert result["S"].figures["annual_load_factor"] == F(219, 876_000)


@pytest.mark.parametrize(
    ("sample", "before", "after", "changed"),
    [
        ("gb-cm/components.yaml", "gb-cm@2014", "gb-cm@2020", ["BIR002"]),
        ("gb-cusc/stations.yaml", "gb-cusc", "gb-cusc+cmp393", ["EXAMPLE-A", "EXAMPLE-B"]),
        ("gb-cusc/stations.yaml", "gb-cusc+cmp393", "gb-cusc+cmp393-alternative-2", ["EXAMPLE-B"]),
    ],
)
def test_diff_shows_each_change_on_its_sample(sample, before, after, changed):
    assert [
        record.id for record in capcode.diff(SAMPLES / sample, before, after).records
    ] == changed
