"""The German pack. Every figure is worked by hand from the Act."""

import csv
import json
from fractions import Fraction as F

import pytest

import capcode
from cases import ROOT, SAMPLES, write, write_rows

BID = {"bid_id": "B", "price_eur_per_mw_year": 150_000, "term_years": 15, "stated_factor": "0.85"}
BID |= {"stated_reduced_mw": 425, "security_eur": 15_555_000}
GAS = {"plant_id": "P", "technology_class": "ccgt", "co2_g_per_kwh": 340, "control_area": "TenneT"}
GAS |= {"nominal_mw": 500, "installed_mw": 500, "connection_mw": 500}
STORE = GAS | {"technology_class": "battery", "duration_h": 10, "storage_mwh": 5000}
FIGURES = ("reduced_mw", "bid_security_eur", "completion_security_eur", "minimum_investment_eur")


def files(bids, plants, folder="."):
    def rows(name, records):
        head = list(dict.fromkeys(key for record in records for key in record))
        lines = ([record.get(key, "") for key in head] for record in records)
        return write_rows(f"{folder}/{name}.csv", [head, *lines])

    return [rows("bids", bids), rows("plants", [{"bid_id": "B"} | plant for plant in plants])]


def checked(bid, *plants):
    """The questions that a test leaves blank are taken as answered from the documents."""
    answered = [capcode.Waiver("unanswered-grounds", "*", "The documents were read")]
    return capcode.check(files([BID | bid], plants), "de-stromvkg", "annex-4", waivers=answered)


def failed(result):
    return {f.rule for record in result.records for f in record.checks if f.outcome == "fail"}


def test_the_two_sample_bids():
    result = capcode.check(SAMPLES / "de-stromvkg/bids.yaml")
    assert [
        [result[name].figures[figure] for figure in FIGURES] for name in ("GAS-1", "POOL-1")
    ] == [
        [425, 15_555_000, 95_625_000, 183_175_000],
        [91, 3_330_600, 20_475_000, 39_221_000],
    ]
    assert (result.verdict, result["POOL-1"].figures["reduction_factor"]) == ("pass", F(91, 150))


STORED = {"stated_factor": "0.58", "stated_reduced_mw": 290}
SECOND = GAS | {"plant_id": "Q", "nominal_mw": 0, "installed_mw": 1}
GROUNDS = [
    ("(1)(1)", "fee", {"fee_paid": "no"}, [GAS]),
    ("(1)(1)", "security-lodged", {"security_eur": "15554999.99"}, [GAS]),
    ("(1)(2)", "price-cap", {"price_eur_per_mw_year": 244_001}, [GAS]),
    ("(1)(3)", "minimum-capacity", {"stated_reduced_mw": "0.85"}, [GAS | {"nominal_mw": 1}]),
    ("(1)(4)", "nominal-within-installed", {}, [GAS | {"installed_mw": 499}]),
    ("(1)(4)", "nominal-within-declared", STORED, [STORE | {"declared_nominal_mw": 499}]),
    ("(1)(5)", "least-duration", {}, [STORE | {"duration_h": 9}]),
    ("(1)(6)", "stated-factor", {"stated_factor": "0.851"}, [GAS]),
    ("(1)(7)", "connection", {}, [GAS | {"connection_mw": 499}]),
    ("(1)(8)", "unconditional", {"conditional": "yes"}, [GAS]),
    ("(1)(9)", "form", {"in_prescribed_form": "no"}, [GAS]),
    ("(1)(11)", "no-double-support", {}, [GAS | {"other_support": "yes"}]),
    ("(1)(12)", "hydrogen-plan", {}, [GAS | {"hydrogen_concept": "no"}]),
    ("(1)(13)", "not-abroad", {}, [GAS | {"abroad": "yes"}]),
    ("(1)(14)", "one-control-area", {}, [GAS, SECOND | {"control_area": "Amprion"}]),
    ("(1)(15)", "particulars", {"particulars_complete": "no"}, [GAS]),
    ("(3)(1)", "site", {}, [GAS | {"site_admissible": "no"}]),
    ("(3)(2)", "pool-of-one-class", {}, [GAS, SECOND | {"technology_class": "other_gas"}]),
    ("(3)(3)", "particulars", {"particulars_complete": "no"}, [GAS]),
    ("(4)(1)", "origin", {}, [GAS | {"origin_stated": "no"}]),
    ("(4)(2)", "comparable-project", {"comparable_project": "no"}, [GAS]),
]


@pytest.mark.parametrize(("ground", "rule", "bid", "plants"), GROUNDS)
def test_each_ground_excludes_the_bid(ground, rule, bid, plants):
    result = checked(bid, *plants)
    assert (result["B"].verdict, failed(result) - {"linked-record"}) == ("fail", {rule})
    findings = (f for record in result.records for f in record.checks if f.rule == rule)
    assert f"§ 49{ground}" in next(findings).citation


def test_two_bids_for_one_plant_are_both_excluded():
    both = files([BID, BID | {"bid_id": "C"}], [GAS, GAS | {"bid_id": "C"}])
    result = capcode.check(both, "de-stromvkg", "annex-4")
    assert (result["B"].verdict, result["C"].verdict) == ("fail", "fail")


def test_two_bidders_for_one_plant_are_both_excluded():
    for name in "BC":
        files([BID | {"bid_id": name}], [GAS | {"bid_id": name}], f"inbox/{name}")
    plan = (
        "round: R\nas_of: 2027-01-22\nrules: de-stromvkg\ntables: [annex-4]\nsubmissions: [inbox]"
    )
    report = capcode.round(write("r.yaml", plan), "out").to_dict()
    assert report["granted"] == {"admitted_mw": "0.000"}


def test_the_sample_round_excludes_a_bid_on_the_regulators_opinion():
    report = capcode.round(SAMPLES / "de-stromvkg/round/round.yaml", "out").to_dict()
    bids = {r["id"]: r["determination"] for r in report["records"] if r["kind"] == "bid"}
    assert [name for name in bids if bids[name] == "granted"] == ["AHORN-1", "BUCHE-1"]
    assert (bids["EICHE-2"], report["granted"]) == ("refused", {"admitted_mw": "516.000"})


def test_a_pool_makes_up_for_a_plant_that_is_too_small_or_too_short():
    partly_bid = STORE | {"nominal_mw": "1.4", "installed_mw": 2}  # 0.812 MW, and 70% for 10 h
    partly_bid |= {"storage_mwh": 14, "connection_mw": 2}
    alone = {"stated_factor": "0.58", "stated_reduced_mw": "0.812", "security_eur": 60_000}
    assert failed(checked(alone, partly_bid)) == {"minimum-capacity", "endurance"}
    other = STORE | {
        "plant_id": "Q",
        "nominal_mw": 1,
        "installed_mw": 1,
        "connection_mw": 1,
        "storage_mwh": 10,
    }
    assert checked(alone | {"stated_reduced_mw": "1.392"}, partly_bid, other).verdict == "pass"


@pytest.mark.parametrize(
    ("plants", "verdict"),
    [
        ([STORE | {"duration_h": 25, "storage_mwh": 12_500}], "incomplete"),
        ([STORE | {"duration_h": "10.5"}], "fail"),
        ([GAS | {"co2_g_per_kwh": ""}], "incomplete"),
        ([GAS | {"bid_id": "other"}], "fail"),
    ],
)
def test_no_bid_passes_on_a_plant_that_cannot_be_judged(plants, verdict):
    assert checked({}, *plants)["B"].verdict == verdict


def test_the_overlaps_of_the_penalty_are_found_with_no_claim(run):
    report = json.loads(run("rules test de-stromvkg --prove --format json").stdout)
    assert [each["example"] for each in report["cases"]] == [
        {"months_late": str(months)} for months in (2, 4, 6, 8, 10)
    ]


def test_the_table_is_annex_4(data):
    def factors(path, column):
        with path.open(encoding="utf-8") as file:
            return [(row["hours"], F(row[column])) for row in csv.DictReader(file)]

    bundled = factors(ROOT / "rules/de-stromvkg/tables/annex-4.csv", "factor")
    assert bundled == factors(data / "de/annex-4.csv", "reduction_factor")


def test_a_plant_cannot_run_long_enough_through_a_small_connection():
    narrow = GAS | {"nominal_mw": 50, "connection_mw": 50}
    assert failed(checked({"stated_reduced_mw": "42.5"}, narrow)) == {"endurance"}


def test_an_answer_about_the_bidder_excludes_all_its_bids():
    own = BID | {"participant_id": "X"}
    bids = [own | {"auctions_with_lost_awards": 2}, own | {"bid_id": "C"}]
    both = files(bids, [GAS, GAS | {"bid_id": "C", "plant_id": "Q"}])
    assert capcode.check(both, "de-stromvkg", "annex-4")["C"].verdict == "fail"


def test_nothing_is_proved_of_a_bid_without_its_plants(run):
    assert capcode.prove("not passes", rules="de-stromvkg", tables="annex-4").outcome == "unknown"
    said = run(
        "diff --prove --from de-stromvkg --to de-stromvkg+price_cap=1 --tables annex-4 --format csv"
    )
    assert said.stdout.splitlines()[1].endswith("not proved")
