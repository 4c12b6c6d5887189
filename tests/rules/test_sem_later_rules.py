from fractions import Fraction as F

import pytest

import capcode
from cases import outcomes, problems, sem, unit

REGISTER = [
    {"unit_id": "U", "participant_id": "P", "technology_class": "CCGT", "registered_mw": 100}
]


def existing(**more):
    fields = {"participant_id": "P", "initial_capacity_existing_mw": 100}
    return unit("OCGT", 100, nominated_existing_mw=89, **fields | more)


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        ({}, []),
        ({"unit_id": "V"}, ["in-register"]),
        ({"participant_id": "Q"}, ["registered-participant"]),
        ({"technology_class": "hydro"}, ["registered-class"]),
        ({"registered_mw": "99.999"}, ["registered-capacity"]),
    ],
)
def test_existing_capacity_is_held_against_the_register(change, failed):
    references = {"registered": [REGISTER[0] | change]}
    record = capcode.check([existing()], "sem", "invented", references=references)["U"]
    assert [rule for rule, outcome in outcomes(record).items() if outcome == "fail"] == failed


def test_earlier_awards_are_taken_off():
    awards = [
        {"unit_id": "U", "auction": a, "awarded_mw": mw} for a, mw in (("T-4", 60), ("T-2", 9))
    ]
    result = capcode.check([existing()], "sem", "invented", references={"earlier_award": awards})
    assert result["U"].figures["net_derated_total_mw"] == 20
    assert sem(existing())["U"].figures["net_derated_total_mw"] is None


@pytest.mark.parametrize(("efficiency", "verdict"), [("36.72%", "pass"), ("36.71%", "fail")])
def test_gas_at_the_co2_limit(efficiency, verdict):
    plant = unit("gas_turbine", 100, nominated_new_mw=89, fuel="natural_gas")
    assert sem(plant | {"net_efficiency": efficiency}, rules="sem+co2-limits").verdict == verdict


@pytest.mark.parametrize(
    ("started", "year", "annual", "verdict"),
    [
        ("2019-07-03", "2024/25", 351, "fail"),
        ("2019-07-03", "2024/25", 350, "pass"),
        ("2019-07-03", "2023/24", 351, "pass"),
        ("2019-07-04", "2023/24", 1, "fail"),
        (None, "2024/25", 1, "incomplete"),
    ],
)
def test_older_plant_fails_only_above_both_limits(started, year, annual, verdict):
    fields = {"production_started_on": started, "capacity_year": year, "co2_kg_per_kw_year": annual}
    assert (
        sem(existing(co2_g_per_kwh="551 g/kWh", **fields), rules="sem+co2-limits").verdict
        == verdict
    )


@pytest.mark.parametrize(("limit", "factor"), [(500, "0.125"), (1500, "0.383"), (1501, "0.89")])
def test_run_hour_factors(limit, factor):
    record = sem(unit("gas_turbine", 100, run_hour_limit_h=limit), rules="sem+run-hour-factors")[
        "U"
    ]
    assert record.figures["derating_factor_total"] == F(factor)


def test_a_store_stands_for_the_on_time():
    assert sem(unit("BESS", 20, storage_mwh=40))["U"].figures["derated_total_mw"] == F("11.8")
    assert sem(unit("BESS", 20, 4, storage_mwh=40, nominated_new_mw=15)).verdict == "fail"


def test_a_shorter_stated_on_time_is_used_in_place_of_the_reservoirs():
    fields = {"initial_capacity_existing_mw": 50, "max_on_time_existing_h": 2}
    fields |= {"reservoir_id": "R", "reservoir_mwh": 400, "nominated_existing_mw": "41.5"}
    record = sem(unit("pumped_hydro_storage", 100, 4, **fields))["U"]
    assert (record.verdict, record.figures["gross_derated_existing_mw"]) == ("fail", 28)
    assert outcomes(record)["reservoir-existing-on-time"] == "query"
    assert "28.000" in problems(record)
