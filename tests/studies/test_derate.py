import csv
import json
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction as F
from pathlib import Path

import pandas
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import capcode
from cases import ROOT, SAMPLES, notices, problems, r3, refusal, write

STUDY = SAMPLES / "sem/study"
STATION = {
    "id": "pumped",
    "technology_class": "pumped_hydro_storage",
    "count": 4,
    "unit_mw": 73,
    "storage_mwh": 1500,
}


def given_steps(**more):
    study = yaml.safe_load((STUDY / "consultation.yaml").read_text())
    return study | {"initial_factors": STUDY / "consultation-table-1.csv"} | more


def modelled(**more):
    study = {
        "method": "sem-marginal",
        "existing_storage": [STATION],
        "sizes_mw": [20],
        "hours": [1, 4],
    }
    study |= {"portfolios": STUDY / "island-fleet.csv", "demand": STUDY / "island-demand.csv"}
    return (
        study
        | {"classes": {"pumped_hydro_storage": {"forced_outage_rate": 0.06, "efficiency": 0.75}}}
        | more
    )


def column(rows, name="pumped_hydro_storage"):
    return [row["factor"] for row in rows if row["technology_class"] == name]


def test_the_consultations_sample_gives_all_of_table_2(run):
    """The bundled table is the consultation's own print of it."""
    printed = (ROOT / "rules/sem/tables/consultation-table-2.csv").read_text()
    assert run(f"derate {STUDY}/consultation.yaml --format csv").stdout == printed
    assert len(printed.splitlines()) == 51
    figures = capcode.derate(given_steps()).figures
    steps = [
        figures[name]
        for name in (
            "existing_storage_mw",
            "drf_existing",
            "reference_mw",
            "reference_hours",
            "drf_reference",
        )
    ]
    assert steps == [302, F(229, 302), 60, 5, F("0.684")]


def test_a_factor_above_one_is_capped_and_says_so(run):
    study = given_steps(
        surplus_change_mw=302, initial_factors=str(STUDY / "consultation-table-1.csv")
    )
    assert max(column(capcode.derate(study).factors)) == 1
    assert (
        "would be 1.017543…, and is capped at 1"
        in run(f"derate {write('s.json', json.dumps(study))}", 1).stdout
    )


def test_an_adjustment_below_one_is_queried():
    assert "expects it to be above 1" in problems(
        capcode.check(given_steps(surplus_change_mw=150))["study"]
    )


@pytest.mark.parametrize(("size", "counted_mw"), [("10", 302), ("9.999", 292)])
def test_the_threshold_is_inclusive(size, counted_mw):
    battery = {"id": "b", "technology_class": "other_storage", "unit_mw": size, "storage_mwh": 10}
    assert (
        capcode.derate(given_steps(existing_storage=[STATION, battery])).figures[
            "existing_storage_mw"
        ]
        == counted_mw
    )


def test_explain_diff_and_sweep_work_on_a_study():
    steps = capcode.explain(given_steps(), "pumped_hydro_storage/20/0.5").steps
    assert {step.name: step.value for step in steps}["adjustment_factor"] == F(229, 302) / F(
        "0.684"
    )
    # With the 1 MW battery: 303 MW, and 1512/303 h, where the 60 MW row is still 0.684 to 3 places.
    changed = capcode.diff(given_steps(), "sem", "sem+reference_threshold_mw=1").records
    cell = next(record for record in changed if record.id == "pumped_hydro_storage/20/5").figures[
        "final_factor"
    ]
    assert (cell.after, cell.caused_by) == (
        r3(F("0.696") * F(229, 303) / F("0.684")),
        ["reference_threshold_mw"],
    )
    swept = capcode.sweep(modelled(), "lole_standard_h=3:8:5", record="pumped_hydro_storage/20/1")
    direct = [
        column(capcode.derate(modelled(), f"sem+lole_standard_h={h}").factors)[0] for h in (3, 8)
    ]
    assert [point.figures[0]["final_factor"] for point in swept.points] == direct
    assert direct[0] != direct[1]


def test_the_2017_run(data):
    study = modelled(
        portfolios=data / "sem/invented-fleet.csv",
        demand=data / "sem/demand-2017.csv",
        peak_mw=7000,
    )
    result = capcode.derate(study | {"sizes_mw": [20, 100], "hours": [0.5, 1, 2, 4, 5]})
    expected = [0.202, 0.373, 0.584, 0.729, 0.757, 0.186, 0.339, 0.549, 0.696, 0.728]
    assert [float(factor) for factor in column(result.initial_factors)] == pytest.approx(
        expected, abs=0.005
    )
    assert float(result.figures["drf_existing"]) == pytest.approx(0.825, abs=0.005)
    assert float(result.figures["surplus_mw"]) == pytest.approx(1823.5, abs=0.1)


def test_pjm_elcc(data):
    study = {
        "method": "pjm-elcc",
        "portfolios": data / "rts79/units.csv",
        "demand": data / "rts79/demand.csv",
    }
    rows = capcode.derate(study).factors
    assert [float(row["factor"]) for row in rows[:3]] == pytest.approx(
        [0.410, 0.721, 0.949], abs=0.005
    )
    assert all(row["factor_by_hours"] < row["factor"] for row in rows)
    real = capcode.derate(study | {"demand": data / "pjm/load-2016-2017.csv", "peak_mw": 2850})
    battery = {"resource_id": "B", "net_max_mw": 500, "storage_mwh": 1000}
    value = capcode.check([battery], "pjm+procedure-2", real.to_frame())["B"].figures[
        "capacity_value_mw"
    ]
    assert value == 500 * real.factors[1]["factor"]


def test_other_storage_takes_the_fleets_rate_and_only_storage_is_adjusted():
    result = capcode.derate(
        modelled(classes=modelled()["classes"] | {"gas_turbine": {"forced_outage_rate": 0.05}})
    )
    fleet = list(csv.DictReader((STUDY / "island-fleet.csv").read_text().splitlines()[1:]))
    rate = sum(F(u["capacity_mw"]) * F(u["forced_outage_rate"]) for u in fleet) / sum(
        F(u["capacity_mw"]) for u in fleet
    )
    assert f"other_storage has a forced outage rate of {float(rate):.4f}" in notices(result)
    assert column(result.factors, "gas_turbine") == column(result.initial_factors, "gas_turbine")
    adjusted = [
        r3(f * result.figures["adjustment_factor"])
        for f in column(result.initial_factors, "other_storage")
    ]
    assert column(result.factors, "other_storage") == adjusted


def test_portfolios_are_averaged():
    fewer = write(
        "fewer.csv", "\n".join((STUDY / "island-fleet.csv").read_text().splitlines()[:-8])
    )
    each = [[STUDY / "island-fleet.csv"], [fewer], [STUDY / "island-fleet.csv", fewer]]
    one, other, both = (
        capcode.derate(modelled(portfolios=files)).figures["surplus_mw"] for files in each
    )
    assert one - other > 300
    assert abs(both - (one + other) / 2) <= F(1, 1000)


def test_drawn_portfolios_are_seeded_and_just_adequate():
    def surplus(seed):
        draw = {"fleet": STUDY / "island-fleet.csv", "count": 2, "seed": seed}
        return capcode.derate(modelled(portfolios=None, draw_portfolios=draw)).figures["surplus_mw"]

    assert surplus(1) == surplus(1) != surplus(2)
    assert 0 <= surplus(1) < 300  # the largest unit


def test_any_executor_gives_the_same_table_and_progress_is_told(run):
    told = []
    with ThreadPoolExecutor(2) as pool:
        shared = capcode.derate(
            STUDY / "island.yaml", executor=pool, progress=lambda *said: told.append(said)
        )
    assert ("Adding storage units", 8, 8) in told
    assert (
        json.loads(run(f"derate {STUDY}/island.yaml --jobs 2 --format json").stdout)["factors"]
        == shared.to_dict()["factors"]
    )


def test_the_sample_runs_from_model_to_verdicts(run):
    run(f"derate {STUDY}/island.yaml --output tables.csv --plot curves.svg")
    assert capcode.check(STUDY / "island-units.csv", tables="tables.csv").verdicts == [
        "pass",
        "pass",
        "fail",
    ]
    assert "After existing storage" in Path("curves.svg").read_text()


@given(
    st.lists(st.integers(100, 900), min_size=24, max_size=24),
    st.integers(1, 400),
    st.sampled_from([0.3, 0.75, 1]),
)
def test_factors_do_not_fall_with_duration(shape, size, efficiency):
    demand = pandas.DataFrame(
        {"hour": range(24 * 7), "demand_mw": [mw + 9 * day for day in range(7) for mw in shape]}
    )
    fleet = [
        {"unit_id": n, "capacity_mw": 60 + 7 * n, "forced_outage_rate": 0.1} for n in range(12)
    ]
    study = {
        "method": "pjm-elcc",
        "portfolios": fleet,
        "demand": demand,
        "sizes_mw": [size],
        "hours": [1, 2, 4, 8, 16],
    }
    rows = capcode.derate(study | {"classes": {"storage": {"efficiency": efficiency}}}).factors
    for name in ("factor", "factor_by_hours"):
        factors = [row[name] for row in rows]
        assert factors == sorted(factors)
        assert 0 <= factors[0] <= factors[-1] <= 1


HOURLY = pandas.DataFrame({"hour": range(8760), "demand_mw": 2000})


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"classes": {"pumped_hydro_storage": {"forced_outage_rate": 6}}}, "for 6%, write 0.06"),
        (
            {"existing_storage": [STATION | {"unit_mw": 9}]},
            "No existing storage unit is of 10 MW or more",
        ),
        ({"existing_storage": None}, "No existing storage unit is of 10 MW or more"),
        ({"demand": HOURLY, "hours": [0.5]}, "steps of 1 h cannot value storage of 0.5 h"),
        ({"classes": {}}, "pumped has no forced_outage_rate"),
        ({"clases": {}}, "Did you mean classes?"),
        ({"method": "sem-marginl"}, "Did you mean sem-marginal?"),
        ({"surplus_change_mw": 229}, "goes with initial_factors"),
        ({"demand": None}, "Give demand"),
    ],
)
def test_a_bad_study_gives_no_table(change, said):
    assert said in refusal(capcode.derate, modelled(**change))


def test_storage_worth_more_than_its_size_fails():
    assert capcode.derate(given_steps(surplus_change_mw=302)).figures["drf_existing"] == 1
    assert "more than its size" in refusal(capcode.derate, given_steps(surplus_change_mw=303))


def test_a_dsu_with_no_outage_rate_takes_the_fleets():
    rows = [f"U{n},100,{rate}\n" for n, rate in enumerate([0.1, 0.06] * 10)]
    write("fleet.csv", "unit_id,capacity_mw,forced_outage_rate\n" + "".join(rows))
    study = modelled(portfolios="fleet.csv", peak_mw=1800)
    factors = [
        column(capcode.derate(study | {"classes": study["classes"] | {"dsu": own}}).factors, "dsu")
        for own in ({}, {"forced_outage_rate": 0.08})
    ]
    assert factors[0] == factors[1] != []
