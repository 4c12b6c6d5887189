import json
from datetime import datetime, timedelta, timezone
from fractions import Fraction as F

import numpy as np
import pandas
import pytest

import capcode
from cases import SAMPLES, notices, refusal, write, write_rows

FLEET = [{"unit_id": f"U{n}", "capacity_mw": 100, "forced_outage_rate": 0.05} for n in range(12)]
DAY = [700] * 7 + [800, 850, 900] + [950] * 7 + [1000, 980, 900, 850, 800, 750, 700]


def hours(start, days, step=60):
    times = (
        datetime.fromisoformat(start) + timedelta(minutes=step * n)
        for n in range(days * 1440 // step)
    )
    return [[time, DAY[time.hour]] for time in times]


def adequacy(rows, head=("timestamp", "demand_mw"), **options):
    return capcode.adequacy(FLEET, write_rows("d.csv", [head, *rows] if head else rows), **options)


def lole(demand, units=((100, 0.05),) * 12):
    """Hours of lost load, by a plain convolution."""
    chances = np.array([1.0])
    for size, rate in units:
        chances = np.convolve(chances, [rate, *[0] * (size - 1), 1 - rate])
    return sum(chances[: int(np.ceil(value - 1e-9))].sum() for value in demand)


def test_days_are_local_days():
    local = hours("2023-01-09", 5)
    offset = [[time.replace(tzinfo=timezone(timedelta(hours=-5))), mw] for time, mw in local]
    utc = [[f"{time + timedelta(hours=5)}Z", mw] for time, mw in local]

    def factors(rows, **more):
        demand = write_rows("d.csv", [["timestamp", "demand_mw"], *rows])
        return capcode.derate(
            {"method": "pjm-elcc", "portfolios": FLEET, "demand": demand} | more
        ).factors

    assert factors(local) == factors(offset) == factors(utc, time_zone="America/New_York")


def test_a_spike_is_refused_kept_or_filled():
    rows = hours("2023-06-26", 3)
    rows[36][1] = 1900
    assert "1900 MW at 2023-06-27 12:00 (line 38)" in refusal(adequacy, rows)
    assert adequacy(rows, outliers="keep").peak_mw == 1900
    assert adequacy(rows, outliers="fill", fill_gaps=1).lole_h == pytest.approx(lole(DAY * 3))


def test_zeros_are_gaps_which_are_filled_only_when_asked():
    rows = [
        [time, 0 if time.day == 16 and time.hour < 3 else mw] for time, mw in hours("2024-01-15", 3)
    ]
    assert "--fill-gaps" in refusal(adequacy, rows)
    assert "--fill-gaps" in refusal(adequacy, rows, fill_gaps=2)
    assert adequacy(rows, fill_gaps=3).lole_h == pytest.approx(lole(DAY * 3))


def test_wind_is_never_read_as_demand():
    def feed(name, quantity, value):
        rows = hours("2021-01-04", 2, 15)
        return write_rows(
            name, [[f"{t:%d-%b-%Y %X}", quantity, "NI", value or mw] for t, mw in rows]
        )

    wind, demand = feed("w.csv", "WIND_ACTUAL", 300), feed("s.csv", "SYSTEM_DEMAND", None)
    assert "holds wind" in refusal(capcode.adequacy, FLEET, wind)
    net = capcode.adequacy(FLEET, [wind, demand], net_of_wind=True)
    assert net.lole_h == pytest.approx(lole([mw - 300 for mw in DAY * 2]))


def test_blank_ends_and_a_missing_leap_day_are_accepted():
    rows = [row for row in hours("2024-02-28", 4) if row[0].day != 29]
    result = adequacy([[time, "" if time.day == 2 else mw] for time, mw in rows])
    assert (result.days, "29 February" in notices(result)) == (2, True)


def test_a_change_of_step_and_a_time_column_are_named():
    assert "the step changes" in refusal(
        adequacy, hours("2024-01-10", 1) + hours("2024-01-11", 1, 30)
    )
    assert "looks like times" in refusal(adequacy, hours("2023-01-01", 730), ("zeit", "demand_mw"))


def test_a_repeat_is_averaged_only_when_clocks_go_back():
    def repeated(day):
        return [*hours(day, 1), [datetime.fromisoformat(f"{day} 01:00"), 720]]

    assert "averaged" in notices(adequacy(repeated("2023-10-29")))
    assert "given as both" in refusal(adequacy, repeated("2023-10-08"))
    assert "given as both" in refusal(
        adequacy, repeated("2023-10-29"), time_zone="America/New_York"
    )


def test_part_of_a_year_gets_no_verdict(run):
    adequacy(hours("2024-06-01", 3))
    write_rows("f.csv", [FLEET[0], *(unit.values() for unit in FLEET)])
    assert "No verdict: 3 days" in run("adequacy --units f.csv --demand d.csv").stdout


def test_elexons_total_load_and_a_layout_of_ones_own():
    head = ["PublishTime", "StartTime", "SettlementDate", "SettlementPeriod", "Quantity"]
    rows = [["x", "x", "2023-01-10", n + 1, DAY[n // 2]] for n in range(48)]
    assert adequacy(rows, head).peak_mw == 1000
    own = write("own.yaml", "title: Ours\ncolumns: {Zeit: timestamp, Last: demand_mw}\narea: Ort")
    rows = [
        [time, place, mw * size]
        for time, mw in hours("2024-01-10", 1)
        for place, size in (("N", 1), ("S", 2))
    ]
    assert "several areas" in refusal(adequacy, rows, ["Zeit", "Ort", "Last"], layouts=[own])
    result = adequacy(rows, ["Zeit", "Ort", "Last"], layouts=[own], where={"Ort": "N"})
    assert (result.peak_mw, "recognised as Ours" in notices(result)) == (1000, True)


def measured(days=40, start="2023-01-02"):
    """As `hours`, with no two readings alike."""
    return [[time, mw + n / 1000] for n, (time, mw) in enumerate(hours(start, days))]


@pytest.mark.parametrize(("value", "count"), [(1300, 1), (99_999, 9)])
def test_a_level_apart_from_all_others_is_refused(value, count):
    rows = measured()
    for row in rows[41 : 41 + count]:
        row[1] = value
    assert f"{value} MW at 2023-01-03 17:00 (line 43)" in refusal(adequacy, rows, peak_mw=1000)


@pytest.mark.parametrize(
    ("value", "count", "said"), [(9999, 200, "far from"), (-9999, 1, "far from"), (0, 100, "gap")]
)
def test_wind_is_screened(value, count, said):
    rows = [[*row, value if 50 <= n < 50 + count else n % 300] for n, row in enumerate(measured())]
    head = ("timestamp", "demand_mw", "wind_mw")
    assert said in refusal(adequacy, rows, head, net_of_wind=True)
    kept = adequacy(rows, head, net_of_wind=True, outliers="keep", peak_mw=rows[-7][1])
    assert kept.lole_h == pytest.approx(lole([row[1] - row[2] for row in rows]))


def test_a_year_that_is_not_given_is_not_made_up():
    result = adequacy(hours("2021-01-01", 365) + hours("2023-01-01", 365))
    assert (result.years, result.lole_h) == (2, pytest.approx(lole(DAY * 365)))
    assert "no demand from 2022-01-01 to 2022-12-31" in notices(result)


def test_files_of_two_areas_are_not_joined():
    files = [
        write_rows(
            f"{area}.csv", [[f"{t:%d-%b-%Y %X}", "SYSTEM_DEMAND", area, mw] for t, mw in rows]
        )
        for area, rows in (("NI", hours("2021-01-04", 1)), ("ROI", hours("2021-01-05", 1)))
    ]
    assert "this file is for ROI, and NI.csv for NI" in refusal(capcode.adequacy, FLEET, files)
    assert capcode.adequacy(FLEET, files, columns={"region": ""}).days == 2


def test_a_column_that_is_named_overrules_a_layout():
    head = ["SETTLEMENT_DATE", "SETTLEMENT_PERIOD", "ND", "TSD"]
    rows = [["2023-01-10", n + 1, DAY[n // 2], DAY[n // 2] + 50] for n in range(48)]
    assert adequacy(rows, head).peak_mw == 1000
    assert adequacy(rows, head, columns={"TSD": "demand_mw"}).peak_mw == 1050


def test_a_layout_of_ones_own_never_guesses():
    own = [write("own.yaml", "title: Ours\ncolumns: {Zeit: timestamp, Last*: demand_mw}")]
    rows, head = (
        [[t, mw + 9, mw] for t, mw in hours("2024-01-10", 1)],
        ["Zeit", "Last Plan", "Last"],
    )
    assert "could each be demand_mw" in refusal(adequacy, rows, head, layouts=own)
    assert adequacy(rows, head, layouts=own, columns={"Last": "demand_mw"}).peak_mw == 1000
    assert "fits none" in notices(adequacy(hours("2024-01-10", 1), layouts=own))
    write("own.yaml", f"{own[0].read_text()}\ntimestamp_format: '%d.%d'")
    assert "%d.%d" in refusal(adequacy, [["1.1", 5], ["2.1", 5]], ["Zeit", "Last"], layouts=own)


def test_rows_above_the_header_survive_a_choice_of_rows():
    units = [
        ["A", 1200, 0, "x"],
        [],
        ["unit_id", "capacity_mw", "forced_outage_rate", "kind"],
        ["B", 1200, 0, "x"],
    ]
    demand = write_rows("d.csv", [["timestamp", "demand_mw"], *hours("2024-01-10", 1)])
    result = capcode.adequacy(write_rows("f.csv", units), demand, where={"kind": "x"}, standard_h=1)
    assert [entry.location.line for entry in result.unread if entry.blocks] == [1]


def test_a_time_zone_says_what_it_did():
    rows, zone = hours("2024-01-10", 3), {"time_zone": "America/New_York"}
    assert "have no offset" in notices(adequacy(rows, **zone))
    assert (
        adequacy(rows, ("stamp_utc", "demand_mw"), columns={"stamp_utc": "timestamp"}, **zone).days
        == 2
    )
    spring = [[f"{time}Z", mw] for time, mw in hours("2024-03-09", 3)]
    assert adequacy(spring, fill_gaps=0, **zone).days == 2


def test_another_quantity_is_not_taken_for_demand():
    assert "no column" in refusal(adequacy, hours("2024-01-10", 1), ("timestamp", "solar_mw"))


def metered(metering):
    station = {"station_id": "T_A", "tec_mw": 100, "year": "2021/22"}
    return capcode.check(
        {
            "method": "cusc-metering",
            "units": [station],
            "metering": metering,
            "absent_is_zero": True,
        }
    ).records[0]


def test_b1610_is_in_mwh_and_a_sentinel_fails():
    rows = [
        {
            "bmUnit": "T_A",
            "settlementDate": "2021-12-01",
            "settlementPeriod": n + 1,
            "halfHourEndTime": "x",
            "quantity": 25,
        }
        for n in range(48)
    ]
    for file in (
        write("b.json", json.dumps({"data": rows})),
        write_rows("b.csv", [rows[0], *(r.values() for r in rows)]),
    ):
        assert (metered(file).verdict, metered(file).figures["annual_load_factor"]) == (
            "pass",
            F(1200, 876_000),
        )
    rows[5]["quantity"] = 99_999
    assert metered(write("b.json", json.dumps({"data": rows}))).verdict == "fail"


def test_quarter_hours_are_not_taken_for_half_hours():
    rows = [[time, 5] for time, _ in hours("2021-12-01", 1, 15)]
    assert "not half-hourly" in refusal(
        metered, write_rows("m.csv", [["timestamp", "net_mwh"], *rows])
    )


def limited(*later, skip=0, **more):
    head = [
        "Dataset",
        "TimeFrom",
        "TimeTo",
        "LevelFrom",
        "LevelTo",
        "NotificationSequence",
        "BmUnit",
    ]
    rows = [
        ["MELS", f"{t}Z", f"{t + timedelta(minutes=30)}Z", 100, 100, 1, "T_A"]
        for t, _ in hours("2021-12-01", 1, 30)
    ]
    late = ["MELS", "2021-12-01T17:10:00Z", "2021-12-01T17:30:00Z"]
    rows = [*([*late, level, level, number, "T_A"] for level, number in later), *rows[skip:]]
    site = {"unit_id": "T_A", "technology": "ocgt", "stor": False, "capacity_mw": 100}
    study = {"method": "gb-availability", "days": ["2021-12-01"], "units": [site]}
    return capcode.derate(study | {"output": write_rows("m.csv", [head, *rows])} | more)


def factor(result):
    (only,) = {row["factor"] for row in result.factors}
    return only


def test_export_limits_are_weighted_by_time():
    assert factor(limited((0, 2))) == F("0.9722")  # 20 of 720 minutes are lost


@pytest.mark.parametrize("level", [999, -999])
def test_a_limit_beyond_the_units_capacity(level):
    assert f"{level} at line 2" in refusal(limited, (level, 2))
    assert factor(limited((level, 2), outliers="fill")) == 1


def test_limits_that_disagree_or_are_missing_are_named():
    result = limited((0, 1))
    assert (factor(result), "repeats that disagree" in notices(result)) == (1, True)
    assert "has no limit for 6 periods" in json.dumps(limited(skip=20).to_dict())


def test_a_false_peak_does_not_pick_the_days():
    rows = [
        [time, 99_999 if n == 80 else mw + n]
        for n, (time, mw) in enumerate(hours("2021-12-01", 4, 30))
    ]
    demand = write_rows("d.csv", [["timestamp", "demand_mw"], *rows])
    assert "99999 MW at 2021-12-02 period 33 (line 82)" in refusal(limited, demand=demand)


@pytest.mark.parametrize(
    ("file", "options", "plain"),
    [
        (
            "pjm/data-miner-load.csv",
            {"where": {"load_area": "RTO"}},
            lambda f: f[f.load_area == "RTO"].mw,
        ),
        ("pjm/load-2016-2017.csv", {}, lambda f: f.PJME_MW),
        ("entsoe/finland-2019.csv", {}, lambda f: f.iloc[:, 2].dropna()),
    ],
)
def test_real_hourly_load(data, file, options, plain):
    demand = plain(pandas.read_csv(data / file))
    result = capcode.adequacy(FLEET, data / file, peak_mw=1100, **options)
    assert result.lole_h * result.years == pytest.approx(
        lole(demand * 1100 / demand.max()), rel=1e-3
    )


def test_northern_ireland(data):
    file = data / "sem/northern-ireland-2023-as-downloaded.csv"
    assert "3 readings" in refusal(capcode.adequacy, FLEET, file)
    result = capcode.adequacy(FLEET, file, outliers="fill", fill_gaps=24, peak_mw=1100)
    frame = pandas.read_csv(file, header=None).drop_duplicates()
    demand = frame[3][frame[0].str.contains("2023") & (frame[3] <= 1469)]
    assert result.lole_h == pytest.approx(lole(demand * 1100 / 1469) / 4, rel=0.01)


def test_the_rts_gmlc_fleet(data):
    frame = pandas.read_csv(data / "rts-gmlc/gen.csv")
    kinds = ["CT", "CC", "STEAM", "NUCLEAR"]
    thermal = frame[frame["Unit Type"].isin(kinds)]
    demand = write_rows("d.csv", [["timestamp", "demand_mw"], *hours("2024-01-10", 2)])
    result = capcode.adequacy(
        data / "rts-gmlc/gen.csv", demand, peak_mw=7500, where={"Unit Type": kinds}
    )
    units = list(zip(thermal["PMax MW"].astype(int), thermal["FOR"], strict=True))
    assert result.lole_h == pytest.approx(lole([mw * 7.5 for mw in DAY * 2], units))


def test_a_dask_cluster_gives_the_same_table():
    from distributed import Client

    study = SAMPLES / "sem/study/island.yaml"
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        assert (
            capcode.derate(study, executor=client.get_executor()).factors
            == capcode.derate(study).factors
        )
