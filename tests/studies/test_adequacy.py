import random
from datetime import datetime, timedelta

import pandas
import pytest

import capcode
from cases import notices, refusal, write

UNITS = "unit_id,capacity_mw,forced_outage_rate\nA,100,0.1\nB,100,0.1\n"


def demand(days=365, minutes=60, level=lambda moment: 150 if moment.hour == 18 else 50):
    moments = (
        datetime(2021, 1, 1) + timedelta(minutes=minutes * n) for n in range(days * 1440 // minutes)
    )
    return [f"{moment:%Y-%m-%d %H:%M},{level(moment)}" for moment in moments]


def adequacy(rows, units=UNITS, header="timestamp,demand_mw", **options):
    return capcode.adequacy(
        write("units.csv", units), write("demand.csv", "\n".join([header, *rows])), **options
    )


# One unit out, or both, loses the peak hour (0.19); both out loses the other 23 (0.01).
BY_HAND = pytest.approx(
    (365 * (0.19 + 23 * 0.01), 365 * 0.19, 365 * (0.18 * 50 + 0.01 * 150 + 23 * 0.5))
)


def risk(result):
    return result.lole_h, result.lole_days, result.eens_mwh


@pytest.mark.parametrize(("days", "minutes"), [(365, 60), (365, 30), (365, 15), (730, 60)])
def test_any_step_and_number_of_years_gives_figures_for_one_year(days, minutes):
    assert risk(adequacy(demand(days, minutes))) == BY_HAND


def test_order_repeats_and_headers_do_not_matter():
    rows = demand()
    mixed = rows + rows[:50]
    random.Random(0).shuffle(mixed)
    result = adequacy(mixed, header="Datetime,PJME_MW")
    assert risk(result) == BY_HAND
    assert "50 identical repeats" in notices(result)
    assert risk(adequacy(rows[1:], header=rows[0])) == BY_HAND
    assert risk(adequacy([row + "000" for row in rows], header="timestamp,Demand (kW)")) == BY_HAND
    assert (
        risk(adequacy([row.replace(",", ";") + ",0" for row in rows], header="timestamp;demand_mw"))
        == BY_HAND
    )


def test_frames_serve_as_files():
    adequacy(demand())
    frames = (
        pandas.read_csv("units.csv"),
        pandas.read_csv("demand.csv", parse_dates=["timestamp"], index_col="timestamp"),
    )
    assert risk(capcode.adequacy(*frames)) == BY_HAND


def test_wind_scaling_partial_outages_and_scheduled_outages():
    windy = [f"{row},{60 if ' 18:' in row else 0}" for row in demand()]
    assert adequacy(
        windy, header="timestamp,demand_mw,wind_mw", net_of_wind=True
    ).lole_h == pytest.approx(87.6)
    assert adequacy(demand(), peak_mw=90).lole_h == pytest.approx(87.6)
    partial = "unit_id,capacity_mw,forced_outage_rate,partial_outage_mw,partial_outage_rate\nA,200,0.01,60.5,0.18\n"
    assert adequacy(demand(), partial).lole_h == pytest.approx(365 * 0.42)
    outages = write("out.csv", "unit_id,first_day,last_day\nA,2021-03-01,2021-03-10\n")
    assert adequacy(demand(), scheduled_outages=outages).lole_h == pytest.approx(
        355 * 0.42 + 10 * (1 + 2.3)
    )


def test_a_short_gap_is_filled_and_named():
    rows = demand()
    result = adequacy(rows[:2] + rows[3:])
    assert risk(result) == BY_HAND
    assert "1 period in 1 short gap interpolated, from 2021-01-01 02:00" in notices(result)


@pytest.mark.parametrize(
    ("rows", "units", "said"),
    [
        (
            demand(),
            UNITS.replace("0.1", "6"),
            "units.csv:2 (cell C2): forced_outage_rate: 6 is out of range\nGive a value from 0 to 1 (for 6%, write 0.06)",
        ),
        (demand(), UNITS.replace("100", "100000"), "If the fleet is in kW"),
        (demand(), UNITS.replace("B", "A"), "A is listed twice"),
        (
            demand()[:100] + demand()[110:],
            UNITS,
            "the longest runs from 2021-01-05 04:00 to 2021-01-05 13:00",
        ),
        ([*demand(), "2021-01-01 00:00,51"], UNITS, "given as both 50 and 51"),
        ([*demand(), "2021-01-01 00:20,51"], UNITS, "off the 60-minute step"),
        ([*demand(), "2021-01-01 00:00,high"], UNITS, "demand.csv:8762 (cell B8762)"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_input_names_its_cause(rows, units, said):
    assert said in refusal(adequacy, rows, units)


def test_part_of_a_year_is_pointed_out():
    assert "covers 30 days, not whole years" in notices(adequacy(demand(30)))


def test_rts_79(data):
    files = data / "rts79/units.csv", data / "rts79/demand.csv"
    result = capcode.adequacy(*files)
    assert (round(result.lole_h, 5), round(result.lole_days, 5), round(result.eens_mwh)) == (
        9.39418,
        1.36886,
        1176,
    )
    assert round(result.surplus_mw, 2) == -22.15


def test_forecast_uncertainty_is_a_seven_step_normal():
    """With 20%, the peak passes 200 MW at +2 and +3 deviations, and is under 100 at -2 and -3."""
    tail = 0.0668072  # of a normal distribution, beyond 1.5 deviations
    expected = 365 * (tail * 1 + (1 - 2 * tail) * 0.19 + tail * 0.01)
    assert adequacy(demand(), demand_uncertainty="20%").lole_days == pytest.approx(expected)


def test_eirgrid_demand_as_downloaded(data):
    fleet = data / "sem/invented-fleet.csv"
    raw, clean = (
        capcode.adequacy(fleet, data / f"sem/{name}.csv", peak_mw=8500)
        for name in ("demand-2019-as-downloaded", "demand-2019")
    )
    assert (raw.years, raw.step_h) == (1, 0.25)
    assert raw.lole_h == pytest.approx(clean.lole_h, rel=0.01)  # the clean file has half-hour means
    assert "968 identical repeats" in notices(raw)


def test_pjm_load_as_published(data):
    frame = pandas.read_csv(
        data / "pjm/load-2016-2017.csv", parse_dates=["Datetime"], index_col="Datetime"
    )
    tidy = frame.resample("h").mean().interpolate().rename(columns={"PJME_MW": "demand_mw"})
    raw, clean = (
        capcode.adequacy(data / "rts79/units.csv", load, peak_mw=2850)
        for load in (data / "pjm/load-2016-2017.csv", tidy)
    )
    assert (raw.years, risk(raw)) == (2, pytest.approx(risk(clean)))


def test_neso_demand_by_settlement_period(data):
    result = capcode.adequacy(
        data / "sem/invented-fleet.csv", data / "gb/demand/demanddata_2022.csv", peak_mw=8000
    )
    assert (result.years, result.step_h) == (1, 0.5)
    (notice,) = result.notices
    assert "recognised as NESO" in notice.message
