"""A GB availability study of 350 invented units over three winters of half hours."""

import random
from datetime import date, timedelta

UNITS = 350
TECHNOLOGIES = ("reciprocating_gas", "reciprocating_diesel", "energy_from_waste")
STUDY = """\
method: gb-availability
rules: gb-cm+embedded-2022
units: units.csv
output: output.csv
demand: demand.csv
"""


def write_study(folder):
    chance = random.Random(0)
    days = [
        date(year, 11, 1) + timedelta(days=n) for year in (2020, 2021, 2022) for n in range(120)
    ]
    times = [f"{day},{period}" for day in days for period in range(1, 49)]
    mpans = [str(1_000_000_000_000 + 7919 * number) for number in range(UNITS)]
    units = (f"{mpan},{chance.choice(TECHNOLOGIES)},no\n" for mpan in mpans)
    (folder / "units.csv").write_text("unit_id,technology,stor\n" + "".join(units))
    demand = (f"{when},{chance.randint(25_000, 45_000)}\n" for when in times)
    (folder / "demand.csv").write_text("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND\n" + "".join(demand))
    with (folder / "output.csv").open("w") as file:
        file.write("unit_id,settlement_date,settlement_period,output_mw\n")
        for mpan in mpans:
            file.writelines(
                f"{mpan},{when},{max(0, chance.uniform(-20, 20)):.3f}\n" for when in times
            )
    (folder / "study.yaml").write_text(STUDY)
    return str(folder / "study.yaml")
