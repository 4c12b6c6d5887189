"""No pack lets a doubt end in a pass."""

import random
from pathlib import Path

import pytest
import yaml

import capcode
from capcode.authoring.sources.pins import tested_rule_sets as rule_sets_of
from capcode.rulebook.spec import load_rules
from cases import SAMPLES, write, write_rows

PACKS = ["sem", "gb-cm", "pjm", "gb-cusc", "de-stromvkg"]
# Every check that can end in a warning, with the reason that no answer to it could change a result.
WARNINGS = {
    "sem/plain-id": "No figure is worked out from an ID, and one that misses its row in the register fails.",
    "sem/credit-capped": "It only explains a milestone that has already been missed.",
    "sem/on-time-total-stated": "It warns only for a class whose factor takes no account of the on-time.",
    "sem/on-time-existing-stated": "It warns only for a class whose factor takes no account of the on-time.",
    "gb-cm/derated-capacity": "It warns only of one kW on a component, where the CMU's total is right.",
    "gb-cm/unit-gaps": "It warns only where the study has itself said that a gap is zero.",
    "pjm/limited-product": "It concerns the price that is paid, which no rule works out.",
}  # fmt: skip


def test_only_the_warnings_that_can_change_nothing_remain():
    found = {
        f"{pack}/{rule.id}"
        for pack in PACKS
        for rules in rule_sets_of(load_rules(pack))
        for rule in rules.rules.values()
        if rule.entry.severity == "warning" or rule.entry.warn_when
    }
    assert found == set(WARNINGS)


def unmet(result):
    return {(f.rule, f.outcome) for _, f in result.findings() if f.outcome != "warn"}


def test_stated_emissions_must_fit_the_fuel():
    unit = {"unit_id": "U", "technology_class": "gas_turbine", "ICE": 0, "ICT": 100}
    unit |= {"nominated_new_mw": 89, "co2_g_per_kwh": 500, "fuel": "gas_oil", "net_efficiency": 0.3}
    result = capcode.check([unit], "sem+co2-limits", "invented")
    assert unmet(result) == {("emissions-agree", "query")}


def component(**more):
    row = {"cmu_id": "C", "component_id": "A", "technology_class": "ccgt", "connection_mw": "1.5"}
    return row | {"stated_derated_mw": "1.35", "cmu_category": "new_build_generating"} | more


def in_gb(*rows):
    return capcode.check(list(rows), "gb-cm", [{"technology_class": "ccgt", "factor": "0.9"}])


def test_a_component_that_is_listed_twice_does_not_make_up_the_minimum():
    small = component(connection_mw="0.6", stated_derated_mw="0.54")
    assert unmet(in_gb(small, small)) == {("component-listed-once", "query")}


def test_a_pound_is_not_enough_credit_cover():
    assert unmet(in_gb(component(stated_credit_cover_gbp=1))) == {("credit-cover", "query")}


@pytest.mark.parametrize(
    ("auction", "verdict", "rate"),
    [
        ("2017 T-4", "fail", 10_000),
        ("2023-24 (T-4) Four Year Ahead Capacity Auction", "fail", 10_000),
        ("2024-25 (T-4) Four Year Ahead Capacity Auction", "pass", 10_000),
        ("2030/31 T-4", "pass", 13_000),
        ("", "pass", 13_000),
    ],
)
def test_the_minimum_and_the_rates_follow_the_rows_auction(auction, verdict, rate):
    result = in_gb(component(auction=auction))
    assert (result.verdict, result["A"].figures["credit_cover_rate"]) == (verdict, rate)


def test_unlike_resources_with_no_location_are_queried():
    both = {"net_max_mw": 10, "unavailability_rate": 0, "bus": "B", "aggregate_id": "G"}
    both |= {"summer_test": "yes", "winter_test": "yes"}
    battery = {"resource_id": "A", "storage_mwh": 100, "category": "10h", "design": "Li-ion"}
    flywheel = {"resource_id": "B", "storage_mwh": 60, "category": "6h", "design": "Flywheel"}
    assert unmet(capcode.check([both | battery, both | flywheel], "pjm")) == {
        ("location-known", "query"),
        ("aggregate-one-design", "query"),
    }


def german_sample():
    return yaml.safe_load((SAMPLES / "de-stromvkg/bids.yaml").read_text("utf-8"))


def test_the_german_sample_is_a_complete_bid():
    result = capcode.check(SAMPLES / "de-stromvkg/bids.yaml")
    assert (result.verdict, result.warned) == ("pass", False)


@pytest.mark.parametrize(
    ("bid", "plant", "expected"),
    [
        ({}, {"storage_mwh": 999}, ("duration-within-energy", "fail")),
        ({}, {"storage_mwh": None}, ("duration-within-energy", "missing_input")),
        ({}, {"control_area": "Elia"}, ("german-control-area", "fail")),
        ({}, {"origin_admissible": "nein"}, ("origin-admissible", "fail")),
        ({}, {"origin_admissible": None}, ("unanswered-grounds", "query")),
        ({"participant_id": None}, {}, ("unanswered-grounds", "query")),
        ({"climate_pledge": None}, {}, ("unanswered-grounds", "query")),
        ({"price_eur_per_mw_year": "250.000"}, {}, ("readable-input", "fail")),
    ],
)
def test_a_german_bid_does_not_pass(bid, plant, expected):
    sample = german_sample()
    sample["bids"][1] |= bid
    sample["bids"][1]["plants"][0] |= plant
    result = capcode.check(sample)
    assert expected in unmet(result)
    assert result["POOL-1"].verdict != "pass"


def test_a_german_bidder_may_answer_in_german():
    sample = german_sample()
    sample["bids"][0] |= {"fee_paid": "Ja", "conditional": "nein"}
    assert capcode.check(sample).verdict == "pass"


def test_fill_does_not_say_that_a_security_was_lodged(run):
    text = (SAMPLES / "de-stromvkg/bids.yaml").read_text("utf-8")
    write("bids.yaml", text.replace("    security_eur: 15555000\n", ""))
    run("fill bids.yaml -o filled.yaml", 1)
    assert "15555000" not in Path("filled.yaml").read_text("utf-8")


def german_files(bid, plant):
    """The sample's gas bid, changed, beside a sound one."""
    sound = german_sample()["bids"][0]
    [sound_plant] = sound.pop("plants")
    bids = [sound | {"bid_id": "B0"}, sound | {"bid_id": "B1"} | bid]
    plants = [{"bid_id": f"B{n}"} | sound_plant | {"plant_id": f"P{n}"} for n in (0, 1)]
    return [bids, [plants[0], plants[1] | plant]]


def beside_a_sound_one(sound, key, **changes):
    return [[sound | {key: "X_0"}, sound | {key: "X_1"} | changes]]


TURBINE = {
    "unit_id": "",
    "technology_class": "gas_turbine",
    "ICE": 0,
    "ICT": 100,
    "nominated_new_mw": 89,
}
BATTERY = TURBINE | {
    "technology_class": "other_storage",
    "ICT": 40,
    "max_on_time_total_h": 6,
    "nominated_new_mw": 34.72,
}
DSU = BATTERY | {
    "technology_class": "dsu",
    "ICT": 35,
    "max_on_time_total_h": 3,
    "nominated_new_mw": 25,
}
BUILT = TURBINE | {"awarded_mw": 89, "commissioned_mw": 100}
EMITS = TURBINE | {"co2_g_per_kwh": 400}
GB = {
    "cmu_id": "",
    "technology_class": "ocgt",
    "connection_mw": 48,
    "stated_derated_mw": 45.6,
    "physical_mw": 48,
    "obligation_mw": 45.6,
}
PJM = {
    "resource_id": "",
    "net_max_mw": 10,
    "storage_mwh": 100,
    "category": "10h",
    "unavailability_rate": 0,
    "offered_mw": 10,
    "summer_test": "yes",
    "winter_test": "yes",
}
CUSC = {"station_id": "", "tec_mw": 100, "generation_mwh": 109_500}
# Rules, tables, and files of which one record does not pass. Last come the slips that leave a
# plausible submission which really meets the rules: a field, and what it is multiplied by.
FAILING = [
    ("sem", "invented", beside_a_sound_one(TURBINE, "unit_id", nominated_new_mw=95), []),
    ("sem", "2018-19-t1", beside_a_sound_one(BATTERY, "unit_id", max_on_time_total_h=0.5), []),
    ("sem", "2018-19-t1", beside_a_sound_one(DSU, "unit_id", nominated_new_mw=30), [("nominated_new_mw", "/")]),
    ("sem", "invented", beside_a_sound_one(BUILT, "unit_id", commissioned_mw=20), []),
    ("sem+co2-limits", "invented", beside_a_sound_one(EMITS, "unit_id", co2_g_per_kwh=889), []),
    ("gb-cm", "invented", beside_a_sound_one(GB, "cmu_id", physical_mw=20), [("obligation_mw", "/")]),
    ("gb-cm", "invented", [[{"cmu_id": "X_1", "component_id": "A", "technology_class": "ocgt", "connection_mw": 0.6, "stated_derated_mw": 0.57}]], []),
    ("pjm", None, beside_a_sound_one(PJM, "resource_id", storage_mwh=48), [("offered_mw", "/")]),
    ("gb-cusc", None, beside_a_sound_one(CUSC, "station_id", generation_mwh=900_000), [("generation_mwh", "/"), ("tec_mw", "*")]),
    ("de-stromvkg", "annex-4", german_files({"price_eur_per_mw_year": 250_000}, {}), []),
    ("de-stromvkg", "annex-4", german_files({"security_eur": 1_000_000}, {}), []),
    ("de-stromvkg", "annex-4", german_files({"inertia_mws": 1000}, {}), []),
    ("de-stromvkg", "annex-4", german_files({}, {"co2_g_per_kwh": 600}), []),
    ("de-stromvkg", "annex-4", german_files({}, {"connection_mw": 50}), []),
]  # fmt: skip
NOTE_LIKE = ["Source Energy", "Total", "Note 1", "* Birch", "Sum Power", "See note below.", "NB"]
OTHER_HEADERS = ["Figure", "Value", "Amount as agreed", "Column1", "Wert", ""]


def slip(chance, grid, harmless):
    """Make one honest slip in the last row of a file, or in its header, and say what it was."""
    head, row = grid[0], grid[-1]
    figures = [at for at, cell in enumerate(row) if type(cell) in (int, float) and cell]
    at, kind = (
        chance.choice(figures),
        chance.choice(["unit", "unit", "cell", "header", "row", "id"]),
    )
    if kind == "unit":
        how, size = chance.choice("*/"), 60 if head[at].endswith("_h") else 1000
        if (head[at], how) not in harmless:
            row[at] = f"{row[at] * size if how == '*' else row[at] / size:.6f}"
    elif kind == "cell":
        del row[chance.randrange(len(row))]
    elif kind == "header":
        head[at] = chance.choice(OTHER_HEADERS)
    elif kind == "row":
        grid.append(list(row))
    else:
        row[0] = chance.choice(NOTE_LIKE)
    return kind, head, row


@pytest.mark.parametrize(("rules", "tables", "files", "harmless"), FAILING)
def test_one_honest_slip_never_makes_a_failing_submission_pass(rules, tables, files, harmless):
    def verdict(grids):
        paths = [write_rows(f"{number}.csv", grid) for number, grid in enumerate(grids)]
        try:
            return capcode.check(paths, rules, tables).verdict
        except capcode.CapcodeError:
            return "refused"

    def grids():
        return [[list(rows[0]), *(list(row.values()) for row in rows)] for rows in files]

    if len(files[0]) > 1:
        assert verdict([grid[:2] for grid in grids()]) == "pass"
    assert verdict(grids()) in ("fail", "incomplete")
    for seed in range(60):
        chance, slipped = random.Random(seed), grids()
        made = slip(chance, chance.choice(slipped), harmless)
        assert verdict(slipped) != "pass", made


def test_a_repeated_row_with_no_id_does_not_make_up_the_minimum():
    small = component(component_id="", connection_mw="0.6", stated_derated_mw="0.54")
    assert unmet(in_gb(small, small)) == {("unnamed-component-listed-once", "query")}


def test_an_earlier_award_in_kw_is_queried():
    awards = [{"unit_id": "U", "auction": "T-4", "awarded_mw": 30_000}]
    result = capcode.check(
        [TURBINE | {"unit_id": "U"}], tables="invented", references={"earlier_award": awards}
    )
    assert unmet(result) == {("earlier-awards-plausible", "query")}
