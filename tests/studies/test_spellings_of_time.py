"""Demand as publishers write it today, and as Excel saves it again."""

from datetime import datetime, timedelta

import pytest

import capcode
from cases import notices, refusal, write

START = datetime(2023, 2, 1)
# Only the 18:00 hour is above the one unit's 100 MW, so each day loses 1 + 23 x 0.1 hours.
LOAD = [(START + timedelta(hours=n), 110 if n % 24 == 18 else 90) for n in range(48)]


def adequacy(*files):
    fleet = write("fleet.csv", "unit_id,capacity_mw,forced_outage_rate\nA,100,0.1\n")
    return capcode.adequacy(fleet, list(files))


def demand(name, header, row, load=LOAD):
    return write(name, "\n".join([header, *(row(at, mw) for at, mw in load)]) + "\n")


def span(at, form):
    return f"{at:{form}} - {at + timedelta(hours=1):{form}}"


FORMS = {
    "MTU (CET/CEST),Area,Actual Total Load (MW),Day-ahead Total Load Forecast (MW)": lambda at, mw: f"{span(at, '%d/%m/%Y %H:%M')},BZN|XX,{mw},5",
    "MTU (UTC),Area,Actual Total Load (MW)": lambda at, mw: f"{span(at, '%d/%m/%Y %H:%M')},BZN|XX,{mw}",
    "MTU,AREA,Day ahead total load forecast (MW),Actual total load (MW)": lambda at, mw: f"{span(at, '%d/%m/%Y %H:%M:%S')},X,5,{mw}",
    "datetime_beginning_ept,load_area,mw": lambda at, mw: f"{at.month}/{at.day}/23 {at.hour}:00,Z,{mw}",
    "Date,Hour,Demand": lambda at, mw: f"{at:%Y-%m-%d},{at.hour + 1},{mw}",
    "Date,Hour beginning,Demand": lambda at, mw: f"{at:%Y-%m-%d},{at.hour},{mw}",
}  # fmt: skip


@pytest.mark.parametrize("header", FORMS)
def test_each_gives_the_same_two_days(header):
    result = adequacy(demand("d.csv", header, FORMS[header]))
    assert (result.days, result.lole_h) == (2, pytest.approx(2 * 3.3))


def test_day_and_month_are_never_swapped_against_the_layout():
    load = [(at + timedelta(days=12), mw) for at, mw in LOAD]
    file = demand(
        "d.csv",
        "datetime_beginning_ept,load_area,mw",
        lambda at, mw: f"{at:%d/%m/%y %H:%M},Z,{mw}",
        load,
    )
    assert "not a time as the layout has it" in refusal(adequacy, file)


def test_an_hour_outside_its_day_is_refused():
    file = write(
        "d.csv", "Date,Hour,Demand\n" + "".join(f"2023-10-29,{n},90\n" for n in range(1, 26))
    )
    assert "d.csv:26" in refusal(adequacy, file)


def test_a_notice_names_the_file_that_it_is_about():
    def row(at, mw):
        return f"{at},{mw}"

    second = [
        *LOAD[24:],
        LOAD[30],
        (START + timedelta(days=2), 90),
        (START + timedelta(days=2, hours=1), ""),
    ]
    files = (
        demand("a.csv", "timestamp,demand_mw", row, LOAD[:24]),
        demand("b.csv", "timestamp,demand_mw", row, second),
    )
    said = notices(adequacy(*files))
    for notice in ("1 row with no demand", "1 period left out", "demand_mw: 1 identical repeat"):
        assert f"b.csv: {notice}" in said
