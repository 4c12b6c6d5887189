import csv
from fractions import Fraction as F
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcode
from cases import ROOT, outcomes, problems, r3, refusal, sem, unit, write

PUMPED = "pumped_hydro_storage"


def main_figures(record):
    return record.figures["derating_factor_total"], record.figures["derated_total_mw"]


@pytest.mark.parametrize(
    ("rules", "size", "minutes", "factor", "mw"),
    [
        ("sem", 40, 15, "0.106", "4.240"),
        ("sem", 100, 96, "0.479", "47.900"),
        ("sem+storage-round-nearest", 40, 15, "0.212", "8.480"),
        ("sem+storage-round-nearest", 100, 96, "0.463", "46.300"),
        ("sem+storage-round-down", 40, 15, "0.000", "0.000"),
        ("sem+storage-round-down", 100, 96, "0.463", "46.300"),
        ("sem+storage-adjusted-capacity", 40, 15, "0.227", "4.540"),
        ("sem+storage-adjusted-capacity", 100, 96, "0.561", "44.880"),
    ],
)
def test_the_consultations_examples(rules, size, minutes, factor, mw):
    battery = unit(PUMPED, size, f"{minutes} min", nominated_new_mw=mw)
    (record,) = sem(battery, rules=rules, tables="consultation-table-2").to_dict()["records"]
    figures = record["figures"]
    assert (figures["derating_factor_total"], figures["derated_total_mw"], record["verdict"]) == (
        factor,
        mw,
        "pass",
    )


def test_the_consultations_dsu():
    assert main_figures(sem(unit("dsu", 35, 3), tables="2018-19-t1")["U"]) == (
        F("0.730"),
        F("25.55"),
    )


@pytest.mark.parametrize(
    ("rules", "hours", "factor"),
    [("sem", 6, "0.9"), ("sem", "5.999", "0.84"), ("sem+dsu-six-hours-inclusive", 6, "0.84")],
)
def test_the_dsu_boundary(rules, hours, factor):
    assert main_figures(sem(unit("dsu", 10, hours), rules=rules)["U"])[0] == F(factor)


def test_170_run_hours_halve_the_factor():
    figures = sem(unit("gas_turbine", 10, run_hour_limit_h=170), rules="sem+run-hour-scaling")[
        "U"
    ].figures
    assert (figures["run_hour_scale"], figures["derating_factor_total"]) == (F(1, 2), F("0.46"))


def on_time(technology, hours):
    """Only a class that is de-rated by its duration states one."""
    return None if technology in ("gas_turbine", "wind") else hours


@pytest.mark.parametrize(
    ("rules", "technology", "nominated", "verdict"),
    [
        ("sem", "gas_turbine", "9.2", "pass"),
        ("sem", "gas_turbine", "9.201", "fail"),
        ("sem", "gas_turbine", "9.199", "fail"),
        ("sem+inctol=0.1", "gas_turbine", "10.12", "pass"),
        ("sem", "dsu", "0", "pass"),
        ("sem", "dsu", "6.001", "fail"),
        ("sem", "wind", "0.2", "pass"),
        ("sem", "other_storage", "3", "fail"),
        ("sem+storage-dectol", "other_storage", "3", "pass"),
        ("sem+storage-dectol+storage_dectol=0.4", "other_storage", "3", "fail"),
        ("sem+run-hour-dectol", "gas_turbine", "3", "pass"),
        ("sem", "gas_turbine", None, "incomplete"),
    ],
)
def test_nominations(rules, technology, nominated, verdict):
    fields = unit(technology, 10, on_time(technology, 2), run_hour_limit_h=900)
    assert sem(fields | {"nominated_new_mw": nominated}, rules=rules).verdict == verdict


def test_a_failed_nomination_says_what_would_be_accepted():
    message = problems(sem(unit("dsu", 10, 2, nominated_new_mw=7))["U"])
    assert "band is 0.000 to 6.000 MW, so the operators would set 6.000 MW" in message


def test_growing_into_a_lower_band_leaves_no_new_capacity():
    grown = unit(
        "gas_turbine",
        401,
        initial_capacity_existing_mw=400,
        nominated_existing_mw=348,
        nominated_new_mw=0,
    )
    record = sem(grown)["U"]
    assert (
        record.verdict,
        record.figures["derated_total_mw"],
        record.figures["gross_derated_total_mw"],
    ) == ("pass", F("344.86"), 348)


@pytest.mark.parametrize(
    ("technology", "gross"), [("gas_turbine", "9.2"), ("dsu", "1"), ("wind", "1")]
)
def test_alternative_qualification(technology, gross):
    fields = unit(technology, 10, on_time(technology, 2), nominated_new_mw=1)
    record = sem(fields | {"alternative_qualification": "yes"})["U"]
    assert (record.verdict, record.figures["gross_derated_new_mw"]) == ("pass", F(gross))


def test_a_shared_reservoir_gives_its_energy_over_the_summed_capacity():
    units = [unit(PUMPED, 75, unit_id=name, reservoir_id="R", reservoir_mwh=450) for name in "AB"]
    result = sem(*units, tables="consultation-table-2")
    assert (result["R"].figures["total_h"], main_figures(result["A"])[0]) == (3, F("0.661"))
    units[1]["reservoir_mwh"] = 225
    assert outcomes(sem(*units)["A"])["reservoir-one-size"] == "fail"


def test_generators_are_derated_one_by_one_and_summed():
    units = [
        unit(
            "gas_turbine",
            10,
            unit_id=n,
            aggregated_unit_id="AGU",
            cmu_id="CMU",
            nominated_new_mw=9.2,
        )
        for n in "ABC"
    ]
    result = sem(*units)
    assert (
        result["AGU"].figures["derated_total_mw"]
        == result["CMU"].figures["gross_derated_total_mw"]
        == F("27.6")
    )
    units[0]["nominated_new_mw"] = None
    assert sem(*units)["CMU"].figures["gross_derated_total_mw"] is None


@pytest.mark.parametrize(
    ("change", "rule", "verdict"),
    [
        ({"unit_id": "OK"}, "unique-id", "fail"),
        ({"initial_capacity_existing_mw": 11}, "existing-within-total", "fail"),
        ({"initial_capacity_total_mw": 0}, "total-above-zero", "fail"),
        ({"nominated_new_mw": -1}, "readable-input", "fail"),
        ({"technology_class": "gas turbin"}, "readable-input", "fail"),
        ({"registered_gross_derating_factor": 73}, "registered-factor-range", "fail"),
        ({"unit_id": None}, "required-input", "incomplete"),
        ({"unit_id": "Unit one"}, "plain-id", "pass"),
    ],
)
def test_consistency(change, rule, verdict):
    good = unit("gas_turbine", 10, unit_id="OK", nominated_new_mw=9.2)
    record = sem(good, good | {"unit_id": "U"} | change).records[1]
    assert record.verdict == verdict
    assert outcomes(record)[rule] in ("fail", "missing_input", "warn")


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        (unit("other_storage", 41, 2), "above the top band (40 MW)"),
        (unit("hydro", 5), "no factor for hydro"),
    ],
)
def test_what_the_tables_do_not_cover_is_incomplete(fields, reason):
    record = sem(fields | {"nominated_new_mw": 1}, tables="2018-19-t1")["U"]
    assert (record.verdict, record.figures["derated_total_mw"]) == ("incomplete", None)
    assert reason in problems(record)


def test_no_table_is_applied_unasked():
    message = refusal(capcode.check, [unit("hydro", 5)])
    assert "--tables" in message
    assert "consultation-table-2 (illustrative)" in message


def test_a_later_table_replaces_a_class_and_says_so():
    result = sem(unit("dsu", 35, 3), tables=["invented", "2018-19-t1"])
    assert main_figures(result["U"])[0] == F("0.730")
    assert "replaces the curves of invented for other_storage" in result.notices[0].message
    assert [table.status for table in result.tables] == ["published"]


def test_the_real_2029_30_curves(data):
    path = data / "sem/curves-2029-30.csv"
    with path.open() as file:
        cells = {tuple(row[:3]): F(row[3]) for row in list(csv.reader(file))[1:]}
    between = r3((cells["other_storage", "20", "2"] + cells["other_storage", "20", "4"]) / 2)
    expected = [
        cells["gas_turbine", "", ""],
        cells["gas_turbine", "20", ""],
        between,
        cells["wind", "", ""],
    ]
    rows = zip(
        ("gas_turbine", "gas_turbine", "other_storage", "wind"),
        (800, F("10.5"), 20, 90),
        expected,
        strict=True,
    )
    lines = [
        f"U{n},{name},0,{float(mw)},{on_time(name, 3) or ''},{float(r3(mw * factor))}"
        for n, (name, mw, factor) in enumerate(rows)
    ]
    header = "unit_id,technology_class,ICE,ICT,max_on_time_total_h,nominated_new_mw"
    result = capcode.check(write("units.csv", "\n".join([header, *lines])), tables=path)
    assert [main_figures(record)[0] for record in result.records] == expected
    assert result.verdict == "pass"


with (ROOT / "rules/sem/tables/invented.csv").open() as table:
    TABLE = list(csv.DictReader(table))


def plain_factor(technology, size, hours):
    curve = "other_storage" if technology == "dsu" and hours < 6 else technology
    rows = [row for row in TABLE if row["technology_class"] == curve]
    band = next(
        r["size_up_to_mw"] for r in rows if not r["size_up_to_mw"] or size <= F(r["size_up_to_mw"])
    )
    rows = [row for row in rows if row["size_up_to_mw"] == band]
    if not rows[0]["hours"]:
        return F(rows[0]["factor"])
    points = [(0, 0), *((F(row["hours"]), F(row["factor"])) for row in rows)]
    for (h0, f0), (h1, f1) in pairwise(points):
        if hours <= h1:
            return r3(((h1 - hours) * f0 + (hours - h0) * f1) / (h1 - h0))
    return points[-1][1]


def thousandths(most):
    return st.integers(0, most * 1000).map(lambda n: F(n, 1000)) | st.integers(0, most).map(F)


@given(
    st.sampled_from(["gas_turbine", "other_storage", PUMPED, "dsu", "wind"]),
    thousandths(250), thousandths(250), thousandths(14), thousandths(200), thousandths(200),
    st.sampled_from([F(0), F("0.05")]),
)  # fmt: skip
def test_qualification_agrees_with_a_plain_calculation(
    technology, existing, new, hours, first, second, inctol
):
    total = existing + new or F(1)
    down = 1 if technology in ("dsu", "wind") else 0

    def held(value, size):
        product = plain_factor(technology, size, hours) * size
        return min(max(value, r3(product * (1 - down))), r3(product * (1 + inctol)))

    gross_existing = held(first, existing)
    gross_new = (
        max(0, held(gross_existing + second, total) - gross_existing) if total > existing else 0
    )
    fields = unit(
        technology,
        total,
        on_time(technology, hours),
        initial_capacity_existing_mw=existing,
        max_on_time_existing_h=hours,
    )
    asked, right = (
        sem(
            fields | {"nominated_existing_mw": one, "nominated_new_mw": other},
            rules=f"sem+inctol={float(inctol)}",
        )["U"]
        for one, other in ((first, second), (gross_existing, gross_new))
    )
    assert (asked.figures["gross_derated_existing_mw"], asked.figures["gross_derated_new_mw"]) == (
        gross_existing,
        gross_new,
    )
    assert asked.figures["gross_derating_factor"] == r3((gross_existing + gross_new) / total)
    assert (asked.verdict == "pass") == ((first, second) == (gross_existing, gross_new))
    assert right.verdict == "pass"


def test_a_large_file_gives_each_unit_what_it_gets_alone():
    """Rules that meet only blanks are worked out once, so the odd unit must not be missed."""
    plain = [unit("gas_turbine", 100, unit_id=f"GU_{n}", nominated_new_mw=89) for n in range(300)]
    for odd in ({"commissioned_mw": 10}, {"reservoir_mwh": 5}, {"cmu_id": "C", "awarded_mw": 500}):
        units = [*plain[:150], plain[150] | odd, *plain[151:]]
        together = sem(*units).records
        for row in (0, 150):
            alone = sem(units[row]).records[0]
            assert (together[row].figures, outcomes(together[row])) == (
                alone.figures,
                outcomes(alone),
            )
