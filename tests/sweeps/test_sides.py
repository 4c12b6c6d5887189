"""Each side of a sweep is `check` of that point, under that side's own declarations."""

import shutil
from pathlib import Path

import pytest

import capcode
from cases import SAMPLES, unit, write

CAPPED = """\
id: capped
title: Capped
status: draft
summary: A field has a cap.
cite: {{document: cmc}}
fields:
  unit:
    {name}: {{unit: MW, minimum: 0, maximum: 150, {more}}}
"""
SIZE = "initial_capacity_total_mw"


def verdicts(swept):
    return [(point.before[0].verdict, point.after[0].verdict) for point in swept.points]


@pytest.mark.parametrize("is_later", [True, False])
@pytest.mark.parametrize("name", [SIZE, "nominated_new_mw"])
def test_a_point_outside_one_sides_range_fails_on_that_side(name, is_later):
    write("capped.yaml", CAPPED.format(name=name, more="label: Capped"))
    sides = ["sem", "sem+./capped.yaml"][:: 1 if is_later else -1]
    turbine = unit("gas_turbine", 100, nominated_new_mw=89)
    if name != SIZE:  # the nomination must still follow the size
        more = "suggest: new_nomination_max_mw, search: {of: new_nomination_max_mw, values: [1]}"
        write("capped.yaml", CAPPED.format(name=name, more=more))
    swept = capcode.sweep([turbine], [f"{SIZE}=100:200:100"], *sides, tables="invented")
    assert verdicts(swept) == [("pass", "pass"), ("pass", "fail")[:: 1 if is_later else -1]]


def harbour_in(folder, written):
    shutil.copytree(SAMPLES / "harbour/code", folder)
    pack = Path(folder, "pack.yaml")
    old = "capacity_mw: {unit: MW"
    assert old in pack.read_text()
    pack.write_text(pack.read_text().replace(old, f"capacity_mw: {{unit: {written}"))
    return f"./{folder}"


def test_a_swept_value_is_converted_to_each_sides_unit():
    quay = {"unit_id": "Q", "zone": "South", "finished_on": "2030-06-01", "capacity_mw": "50 MW"}
    sides, over = (harbour_in("mw", "MW"), harbour_in("kw", "kW")), "capacity_mw=40 MW:60 MW:20 MW"
    swept = capcode.sweep([quay], [over], *sides, show="charge_eur")
    charges = [[end[0].figures["charge_eur"] for end in (p.before, p.after)] for p in swept.points]
    assert charges == [[1_200_000] * 2, [1_800_000] * 2]  # €30 for each kW


def test_sides_that_differ_alike_at_every_value_still_differ():
    battery = unit("other_storage", 50, "1.6", nominated_new_mw=1)  # it fails on both sides
    swept = capcode.sweep(
        [battery],
        "run_hour_limit_h=100:200:100",
        "sem",
        "sem+storage-round-down",
        tables="invented",
    )
    assert ([(p.flipped, p.changed) for p in swept.points], swept.differs) == ([(0, 1)] * 2, True)


@pytest.mark.parametrize(
    "over", ["reference_threshold_mw=10:20:10", ["reference_threshold_mw=10:20:10"]]
)
def test_a_parameter_of_a_study_that_was_not_given_is_said_to_be_idle(over):
    swept = capcode.sweep([unit("gas_turbine", 100, nominated_new_mw=89)], over, tables="invented")
    assert "can act only through a study" in " ".join(map(str, swept.notices))


def test_a_claim_does_not_pass_on_a_range_that_the_proof_did_not_reach(run):
    write("capped.yaml", CAPPED.format(name=SIZE, more="label: Capped"))
    claim = "prove 'not before(passes) or after(passes)' --tables invented --from sem --to"
    assert "IN PART" in run(f"{claim} sem+./capped.yaml", 1).stdout


def test_an_input_that_follows_a_cleared_one_is_not_said_to_move():
    battery = unit("other_storage", 50, "2", nominated_new_mw=29, storage_mwh=100)
    battery |= {"max_on_time_existing_h": 2}
    swept = capcode.sweep([battery], ["storage_mwh=100:200:100"], tables="invented")
    followers = [each["name"] for each in swept.to_dict()["followers"]]
    assert "max_on_time_total_h" in followers
    assert "max_on_time_existing_h" not in followers
