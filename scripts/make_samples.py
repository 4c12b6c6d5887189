"""Writes the invented time series in samples/. Run it from the repository's root."""

import math
import random
from datetime import date, datetime, timedelta
from pathlib import Path

SAMPLES = Path("samples")


def write(name, header, rows):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    (SAMPLES / name).write_text("\n".join(lines) + "\n")


def daily_shape(hour):
    """A night valley, a working day and an evening peak."""
    working = 1 / (1 + math.exp(-(hour - 7.5) * 1.5)) - 1 / (1 + math.exp(-(hour - 22) * 1.2))
    return 0.58 + 0.28 * working + 0.14 * math.exp(-(((hour - 18) / 1.5) ** 2))


def island():
    chance = random.Random(1)
    rows = []
    for day in range(365):
        start = datetime(2030, 1, 1) + timedelta(days=day)
        level = 0.87 + 0.11 * math.cos(2 * math.pi * (day - 10) / 365) + 0.04 * chance.random()
        level *= 0.9 if start.weekday() > 4 else 1
        for period in range(48):
            moment = start + timedelta(minutes=30 * period)
            rows.append((f"{moment:%Y-%m-%d %H:%M}", round(3000 * level * daily_shape(period / 2))))
    write("sem/study/island-demand.csv", "Invented demand\ntimestamp,demand_mw", rows)
    sizes = [(300, 0.06)] * 4 + [(200, 0.05)] * 6 + [(100, 0.05)] * 10 + [(50, 0.04)] * 10
    units = [(f"G{number:02}", *unit) for number, unit in enumerate(sizes, 1)]
    header = "An invented fleet\nunit_id,capacity_mw,forced_outage_rate"
    write("sem/study/island-fleet.csv", header, units)


def annex():
    outputs = {
        "A": [(0, 0, 0, 0), (100, 102, 100, 100), (50, 75, 50, 0)],
        "B": [(20, 20, 0, 0), (20, 20, 20, 20), (0, 10, 0, 0)],
    }
    rows = [
        (unit, date(2021, 12, day), period, mw)
        for unit, days in outputs.items()
        for day, readings in enumerate(days, 1)
        for period, mw in enumerate(readings, 35)
    ]
    write(
        "gb-cm/study/annex-output.csv", "unit_id,settlement_date,settlement_period,output_mw", rows
    )


def december():
    demand_days, price_days = (6, 7, 14, 15), (7, 8, 9, 21)
    system, output = [], []
    for day in range(1, 32):
        for period in range(1, 49):
            when, evening = (date(2021, 12, day), period), 35 <= period <= 38
            demand = (46000 if day in demand_days else 40000 + 20 * day) * daily_shape(period / 2)
            price = (900 if day in price_days else 150 + day) if evening else 90
            system.append((*when, round(demand), price))
            output += [
                ("OCGT-1", *when, "", 0 if day == 14 else 100),
                ("BIO-1", *when, "", 150 if day in (6, 7, 22) else 300),
                ("GAS-1", *when, 20 * (evening and day != 15), ""),
                ("GAS-2", *when, 0, ""),
                ("DIESEL-1", *when, 15 * (evening and day in price_days), ""),
                ("WASTE-1", *when, 0 if day in (8, 9) else 30, ""),
            ]
    times = "settlement_date,settlement_period"
    write("gb-cm/study/winter-system.csv", f"Invented\n{times},demand_mw,price", system)
    write("gb-cm/study/winter-output.csv", f"Invented\nunit_id,{times},output_mw,mel_mw", output)


def battery():
    """Example B of CMP393 Alternative 2: 300 MWh out and 500 MWh in, every day."""
    days = [date(2022, 4, 1) + timedelta(days=day) for day in range(365)]
    day_plan = [(period, -50) for period in range(1, 11)] + [
        (period, 50) for period in range(35, 41)
    ]
    rows = [(day, period, mwh) for day in days for period, mwh in day_plan]
    header = "Invented; idle periods are left out\nsettlement_date,settlement_period,net_mwh"
    write("gb-cusc/metered-battery.csv", header, rows)


if __name__ == "__main__":
    for make in (island, annex, december, battery):
        make()
