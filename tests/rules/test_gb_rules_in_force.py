import csv
from collections import Counter
from fractions import Fraction as F

import pytest

import capcode
from cases import blocking, outcomes, write

FACTORS = [
    {"technology_class": "Hydro", "factor": "0.9"},
    {"technology_class": "DSR", "factor": "0.8"},
]


def check(rows, **options):
    return capcode.check(rows, "gb-cm", FACTORS, **options)


def hydro(name, mw, **more):
    fields = {"cmu_id": "C", "component_id": name, "technology_class": "Hydro", "connection_mw": mw}
    return fields | {"stated_derated_mw": F(mw) * F("0.9")} | more


def test_the_cmu_register(data):
    path = data / "gb/cmu-register-2029-30.csv"
    result = capcode.check(path, "gb-cm", data / "gb/register-factors.csv", as_of="2025-09-30")
    found = Counter((c.rule, c.outcome) for record in result.records for c in record.checks)
    assert (result.verdict, found["derated-capacity", "pass"]) == ("pass", 59)
    assert (found["credit-cover", "pass"], found["credit-cover", "query"]) == (29, 0)
    assert result["EVZE49"].figures["credit_cover_gbp"] == 36_980


def test_the_register_of_components_has_few_queries(data):
    result = capcode.check(
        data / "gb/register-components.csv", "gb-cm", data / "gb/register-factors.csv"
    )
    queries = Counter(f.rule for _, f in result.findings() if f.outcome == "query")
    assert queries.keys() == {"component-listed-once", "similar-keys"}
    assert queries.total() < len(result.records) / 200


def test_the_cmu_register_with_every_column(data):
    path = data / "gb/cmu-register-2026-all-columns.csv"
    result = capcode.check(path, "gb-cm", data / "gb/register-factors.csv")
    assert (blocking(result), len(result.records)) == ([], 20)
    assert [(finding.rule, finding.outcome) for _, finding in result.findings()] == [
        ("minimum-capacity", "fail"),
        ("proven-dsr-stated", "query"),
        ("credit-cover", "query"),
    ]
    assert set(outcomes(result["LYNMTH"]).values()) == {"not_applicable"}


def test_every_refurbishing_row_of_the_register_agrees(data):
    result = capcode.check(
        data / "gb/register-components.csv", "gb-cm", data / "gb/register-factors.csv"
    )
    found = Counter(outcomes(r).get("refurbishing-capacity") for r in result.records)
    assert (found["pass"], found["fail"]) == (50, 0)


@pytest.mark.parametrize(
    ("fields", "before", "after"),
    [
        ({"cmu_category": "Unproven DSR CMU", "obligation_years": 1}, 5_000, 6_500),
        ({"cmu_category": "Unproven DSR CMU", "obligation_years": 3}, 10_000, 13_000),
        ({"cmu_category": "New Build Generating CMU"}, 10_000, 13_000),
        ({"cmu_category": "New Build Generating CMU", "milestone_missed": "yes"}, 15_000, 19_500),
    ],
)
def test_credit_cover_rises_on_17_july_2026(fields, before, after):
    for day, rate in (("2026-07-16", before), ("2026-07-17", after)):
        record = check([hydro("A", 10, **fields)], as_of=day)["A"]
        assert record.figures["credit_cover_gbp"] == 9 * rate


@pytest.mark.parametrize(
    ("size", "fields", "verdict"),
    [
        ("24.999", [{"owner": "X"}, {"owner": "Y"}], "pass"),
        (25, [{"owner": "X"}, {"owner": "Y"}], "fail"),
        (25, [{"owner": "X"}, {}], "incomplete"),
        (1, [{"unit_type": "transmission"}, {"unit_type": "CMRS distribution"}], "fail"),
        (25, [{"trading_unit": "none", "boundary_point": p, "bm_unit": p} for p in "PQ"], "pass"),
        (26, [{"trading_unit": "none", "boundary_point": p, "bm_unit": p} for p in "PQ"], "fail"),
        (26, [{"bm_unit": "B"}, {"bm_unit": "B"}], "pass"),
        (25, [{"technology_class": "DSR", "site_id": site} for site in "ST"], "pass"),
        (26, [{"technology_class": "DSR", "site_id": site} for site in "ST"], "fail"),
    ],
)
def test_which_units_may_form_a_cmu(size, fields, verdict):
    rows = [hydro(name, size, **own) for name, own in zip("AB", fields, strict=True)]
    assert check(rows)["C"].verdict == verdict


def test_a_repeat_and_too_much_physical_capacity_are_queried():
    result = check([hydro("A", "0.6"), hydro("A", "0.6")])
    assert outcomes(result.records[0])["component-listed-once"] == "query"
    record = check([hydro("A", 10, physical_mw=100, obligation_mw=90)])["A"]
    assert outcomes(record)["physical-within-connection"] == "query"


def test_a_refurbishing_unit_counts_once():
    rows = [
        hydro("A", "0.6", pre_refurbishing_mw="0.54"),
        hydro("B", "0.6", post_refurbishing_mw=1),
    ]
    result = check([row | {"stated_derated_mw": None} for row in rows])
    assert result.verdicts == ["pass", "fail", "fail"]
    assert (result["C"].verdict, result["C"].figures["total_connection_mw"]) == ("fail", F("0.6"))


def test_the_components_file_as_headed_in_2026():
    head = "_id,Auction Name,Application ID,CMU ID,Component ID,Generating Technology Class"
    text = f"{head},Connection or DSR Capacity,De Rated Capacity\n1,T-4,A-1,C,G1,Hydro,10.0,9.0\n"
    assert check(write("c.csv", text)).verdict == "pass"


def test_the_published_tariff_examples(data):
    path = data / "gb/wider-tariffs-2026-27.csv"
    stations, expected = [], []
    with path.open(encoding="utf-8") as file:
        for zone in csv.DictReader(file):
            for column in list(zone)[-3:]:
                name, percent = column.split("_alf")
                fields = {"station_id": f"S{len(stations)}", "zone": zone["zone"], "tec_mw": 100}
                stations.append(
                    fields | {"charging_class": name, "generation_mwh": 8760 * int(percent)}
                )
                expected.append(F(zone[column]))
    result = capcode.check(stations, "gb-cusc", references={"tariff": path})
    found = [record.figures["wider_tariff_gbp_per_kw"] for record in result.records]
    assert (result.verdict, len(found)) == ("pass", 81)
    assert max(abs(a - b) for a, b in zip(found, expected, strict=True)) <= F("0.000001")


TARIFF = [
    {"zone": 1, "peak": 3, "year_round_shared": 20, "year_round_not_shared": 4, "adjustment": -2}
]
STORE = {"station_id": "S", "tec_mw": 100, "generation_mwh": 109_500, "demand_mwh": 182_500}
STORE |= {"dispatchable_demand": "yes", "zone": 1, "charging_class": "Conventional Carbon"}


def test_cmp393_in_pounds():
    # The load factor goes from 1/8 to -1/12, on £24 a kW.
    result = capcode.diff([STORE], "gb-cusc", "gb-cusc+cmp393", references={"tariff": TARIFF})
    [record] = result.to_dict()["records"]
    moved = record["figures"]["wider_charge_gbp"]
    assert (moved["from"], moved["to"], record["standing"]) == ("400000", "-100000", "winner")


def test_a_zone_that_the_tariffs_lack_is_incomplete():
    result = capcode.check([STORE | {"zone": 2}], "gb-cusc", references={"tariff": TARIFF})
    assert result.verdict == "incomplete"


@pytest.mark.parametrize("rules", ["gb-cusc+cmp393", "gb-cusc+cmp393-alternative-2"])
def test_without_demand_the_question_need_not_be_answered(rules):
    record = capcode.check([STORE | {"demand_mwh": 0, "dispatchable_demand": None}], rules)["S"]
    assert (record.verdict, record.figures["annual_load_factor"]) == ("pass", F(1, 8))


@pytest.mark.parametrize(("stated", "outcome"), [(4, "pass"), (3.5, "incomplete"), (3.4, "fail")])
def test_a_lower_proven_dsr_capacity_is_queried(stated, outcome):
    row = {"CMU ID": "D1", "CMU Technology": "DSR", "Connection or DSR Capacity": 5}
    row |= {"Proven DSR Capacity": 3.5, "De Rated Capacity": stated}
    result = capcode.check([row], "gb-cm", [{"technology_class": "DSR", "factor": 0.8}])
    assert result.records[0].verdict == outcome
