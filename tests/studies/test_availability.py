import json
from datetime import date, timedelta
from fractions import Fraction as F

import pandas
import pytest

import capcode
from cases import SAMPLES, notices, problems, refusal, write

STUDY = SAMPLES / "gb-cm/study"
EMBEDDED = "gb-cm+embedded-2022"
DECEMBER = "+winter_months=december"
HEADER = "unit_id,settlement_date,settlement_period,output_mw\n"


def factors(result):
    return {row["technology_class"]: row["factor"] for row in result.factors}


def figures(result, kind):
    return {record.id: record.figures for record in result.checked.records if record.kind == kind}


def warnings(result):
    return notices(result) + " ".join(problems(record) for record in result.checked.records)


def gas(name="A", **more):
    return {"unit_id": name, "technology": "reciprocating_gas", "stor": "no"} | more


def study(output, units=None, header=HEADER, **more):
    write("output.csv", header + "\n".join(output))
    listed = {"method": "gb-availability", "rules": EMBEDDED, "days": ["2021-12-01", "2021-12-02"]}
    return capcode.derate(
        listed | {"units": units or [gas(capacity_mw=10)], "output": "output.csv"} | more
    )


def evening(day, mw, name="A"):
    return [f"{name},{day},{period},{mw}" for period in range(35, 39)]


def test_the_annex_example_and_its_use_in_a_check(run):
    assert factors(capcode.derate(STUDY / "annex.yaml"))["reciprocating_engines"] == F("0.7222")
    run(f"derate {STUDY}/annex.yaml --output factors.csv")
    row = {
        "Auction Name": "T-4",
        "CMU ID": "C",
        "Generating Technology Class": "Reciprocating engines",
    }
    row |= {"Connection / DSR Capacity": 10, "De-Rated Capacity": 7.222}
    assert capcode.check([row], "gb-cm", "factors.csv").verdict == "pass"


@pytest.mark.parametrize(
    ("rules", "engines", "waste"),
    [
        ("gb-cm", "0.9286", "0.8929"),  # OCGT-1 is out on 1 of 14 days; BIO-1 half out on 3
        (EMBEDDED, "0.75", "1"),  # GAS-1 runs on 3 of the 4 days
        ("gb-cm+stor-available", "0.8333", "1"),  # (15 + 10) / 30
        ("gb-cm+gas-and-diesel", "0.5357", "1"),  # (15 + 3.75) / 35
        ("gb-cm+high-price-days", "1", "0.5"),
    ],
)
def test_each_modification_on_the_sample_winter(rules, engines, waste):
    found = factors(capcode.derate(STUDY / "winter.yaml", rules + DECEMBER))
    assert (found["reciprocating_engines"], found["energy_from_waste"]) == (F(engines), F(waste))
    assert found["ocgt"] == F("0.9286")


def test_diff_and_explain_work_on_it():
    changes = capcode.diff(
        STUDY / "winter.yaml", EMBEDDED + DECEMBER, "gb-cm+gas-and-diesel" + DECEMBER
    ).records
    assert changes[-1].id == "reciprocating_engines"
    assert changes[-1].figures["derating_factor"].caused_by == ["engine_technologies"]
    steps = capcode.explain(STUDY / "annex.yaml", "A/2021/22", "mean_available_mw").steps
    assert steps[-1].value == F(200, 3)


def test_a_study_lists_the_units_with_a_contract():
    rows = evening("2021-12-01", 5) + evening("2021-12-02", 0)
    more = {"units": [gas(capacity_mw=10, stor=None)], "rules": "gb-cm+stor-available"}
    assert factors(study(rows, **more))["reciprocating_gas"] == F(1, 2)
    assert factors(study(rows, units_with={"stor": ["A"]}, **more))["reciprocating_gas"] == 1


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ({"store": ["A"]}, "store is not a yes-or-no field"),
        ({"metered": ["A"]}, "metered is not a yes-or-no field"),
        ({"stor": ["B"]}, "B is not among the units"),
        ({"stor": ["A"]}, "its own row says no"),
    ],
)
def test_a_list_of_units_must_fit_the_units(listed, cause):
    assert cause in refusal(study, evening("2021-12-01", 5), units_with=listed)


def test_only_the_last_winters_are_averaged():
    days = [f"{year}-12-01" for year in range(2018, 2022)]
    rows = [row for day, mw in zip(days, (0, 5, 5, 0), strict=True) for row in evening(day, mw)]
    result = study(rows, days=days)
    assert factors(result)["reciprocating_gas"] == F("0.6667")
    assert "rests on" not in warnings(result)
    assert "rests on 1 of the 3 winters" in warnings(study(evening("2021-12-01", 5)))


def test_a_gap_is_not_zero_unless_the_study_says_so():
    rows = evening("2021-12-01", 5) + evening("2021-12-02", 0)[:3]
    assert factors(study(rows))["reciprocating_gas"] == 1
    assert "A is known on only 1 of the 2 days" in warnings(study(rows))
    assert factors(study(rows, absent_is_zero=True))["reciprocating_gas"] == F(1, 2)


def test_repeats_that_disagree_are_named_and_left_out():
    rows = evening("2021-12-01", 5) * 2 + evening("2021-12-02", 0) + ["A,2021-12-02,36,9"]
    result = study(rows, absent_is_zero=True)
    assert factors(result)["reciprocating_gas"] == 1
    assert "1 period left out for repeats that disagree: A 2021-12-02 period 36" in warnings(result)
    assert "4 identical repeats" in warnings(result)


def test_mwh_in_the_half_hour_are_doubled():
    result = study(evening("2021-12-01", 5), [gas()], HEADER.replace("output_mw", "Quantity (MWh)"))
    assert figures(result, "unit_winter")["A/2021/22"]["capacity_mw"] == 10


def test_a_peaker_drops_out_and_is_asked_for_its_capacity():
    result = study(evening("2021-12-01", 5), [gas()], absent_is_zero=True)
    assert result.factors == []
    assert "State its capacity_mw" in warnings(result)


def test_a_study_with_no_factors_does_not_succeed(run):
    write("output.csv", HEADER + "\n".join(evening("2021-12-01", 5)))
    listed = {"method": "gb-availability", "rules": EMBEDDED, "days": ["2021-12-01"]}
    listed |= {"units": [gas()], "output": "output.csv", "absent_is_zero": True}
    write("study.json", json.dumps(listed))
    assert "the study gives no factors" in run("derate study.json", 1).output


def test_mpans_stay_text_and_a_mangled_one_is_named():
    units = [gas("0012345678901", capacity_mw=10), gas("7.22E+13")]
    result = study(
        evening("2021-12-01", 5, "0012345678901") + evening("2021-12-01", 5, "7.22E+13"), units
    )
    assert list(figures(result, "site")) == ["0012345678901"]
    assert (
        '4 rows left out: "7.22E+13" is an ID that a spreadsheet turned into a number'
        in warnings(result)
    )
    assert 'left out: unit_id: "7.22E+13"' in warnings(result)


def test_days_have_46_48_or_50_periods():
    rows = [
        f"A,{day},{period},1" for day in ("2021-10-31", "2022-03-27") for period in range(1, 51)
    ]
    result = study(
        rows, [gas()], days=["2021-10-31"], rules=f"{EMBEDDED}+winter_months=october,march"
    )
    assert "4 rows left out for a period that the day does not have" in warnings(result)
    assert f"no output_mw for {62 * 48 - 96} of the {62 * 48} periods" in warnings(result)


def test_part_of_a_winter_is_left_out_and_named():
    days = [date(2021, 11, 1) + timedelta(days=n) for n in range(61)]
    rows = [
        f"{day},{period},{30000 + n},A" for n, day in enumerate(days) for period in range(1, 49)
    ]
    write(
        "demand.csv",
        "SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,FORECAST_ACTUAL_INDICATOR\n"
        + "\n".join([*rows, "2022-01-01,1,0,F"]),
    )
    result = study(evening("2021-12-31", 5), days=[], demand="demand.csv")
    assert result.factors == []
    assert "on 59 of the 120 days of winter 2021/22, so the winter is left out" in warnings(result)
    assert "1 forecast row left out" in warnings(result)


def real(rules=EMBEDDED, **files):
    return capcode.derate({"method": "gb-availability", "rules": rules, "units": [gas()]} | files)


def test_real_demand_selects_10_12_and_11_days(data):
    result = real(demand=data / "gb/demand")
    counts = {
        name: winter["day_count"]
        for name, winter in figures(result, "winter").items()
        if winter["day_count"]
    }
    assert counts == {"2021/22": 10, "2022/23": 12, "2023/24": 11}
    assert "forecast rows left out" in warnings(result)


def test_real_prices_select_high_price_days(data):
    frame = pandas.read_csv(data / "gb/system-prices.csv")
    peaks = (
        frame.groupby(pandas.to_datetime(frame["Settlement Date"], dayfirst=True))
        .max()
        .iloc[:, 3]["2021-11":"2022-02"]
    )
    top = peaks[peaks >= peaks.quantile(0.9)].index
    expected = tuple(f"{day:%Y-%m-%d}" for day in top if day.month != 11 and day.weekday() < 5)
    winters = figures(real("gb-cm+high-price-days", prices=data / "gb/system-prices.csv"), "winter")
    assert winters["2021/22"]["selected_days"] == expected != ()
    assert winters["2022/23"]["selected_days"] is None


def test_b1610_as_published(data):
    units = [gas(name, capacity_mw=100) for name in ("T_DDGNO-1", "SHRSO-1", "T_BRBEO-1")]
    result = real(
        units=units,
        output=data / "gb/b1610",
        days=["2019-03-30", "2019-03-31", "2019-04-01"],
        absent_is_zero=True,
    )
    assert figures(result, "technology")["reciprocating_gas"]["sites_matched"] == 3
    assert [u["days_known"] for u in figures(result, "unit_winter").values()] == [3, 3, 3]
    assert "does not have" not in warnings(result)


def test_an_embedded_capacity_register_as_published(data):
    register = data / "gb/embedded-capacity-register.csv"
    frame = pandas.read_csv(register, dtype=str, encoding="utf-8-sig")
    frame = frame.drop_duplicates([frame.columns[index] for index in (0, 17, 18, 22)])
    frame = frame[
        frame.iloc[:, 0].str.isdigit().fillna(False) & ~frame.iloc[:, 0].duplicated(keep=False)
    ]
    engines = frame[
        (frame["Energy Source 1"] == "Fossil - Gas")
        & frame["Energy Conversion Technology 1"].str.startswith("Engine")
    ]
    result = study(evening("2021-12-01", 5, engines.iloc[0, 0]), register)
    matched = figures(result, "technology")["reciprocating_gas"]
    assert (matched["sites"], matched["sites_matched"], matched["matched_mw"]) == (
        len(engines),
        1,
        F(engines.iloc[0, 22]),
    )
    assert "676 rows left out for having no unit ID" in warnings(result)
