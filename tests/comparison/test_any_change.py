"""However a pack is altered, a diff, its redline and its proof are held to two runs of `check`."""

import copy
import json
import os
import random
from collections import Counter
from fractions import Fraction as F

import pytest

import capcode
from altered_packs import ALTERATIONS, BASE, written
from capcode.authoring.schemas import schema
from capcode.rulebook.spec import load_rules
from cases import write_rows

EACH = {
    alter: f"{model}.{key}" for model, keys in ALTERATIONS.items() for key, alter in keys.items()
}
PAIRS = 1000 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 10
CELLS = {
    "mw": [0.5, 5, 40, 80, 80, 150, 200, ""],
    "limit_mw": ["", "", 30, "unlimited"],
    "colour": ["red", "green", ""],
    "site_id": ["S1", "S1", "S2", ""],
    "owner": ["X", "X", "Y", ""],
    "zone": ["N", "S", ""],
    "spare": ["", "", "", "word"],
}


def test_the_generator_can_alter_every_key_of_the_schema():
    models = {"PackFile": schema("pack")} | schema("pack")["$defs"] | schema("rules")["$defs"]
    keys = {name: set(model["properties"]) for name, model in models.items()}
    assert keys == {name: set(alterations) for name, alterations in ALTERATIONS.items()}


@pytest.mark.parametrize("alter", EACH, ids=EACH.values())
def test_one_alteration(alter, run):
    altered = copy.deepcopy(BASE)
    alter(altered)
    hold_to_check(written("new", altered), random.Random(EACH[alter]), run)


@pytest.mark.parametrize("seed", range(PAIRS))
def test_two_alterations(seed, run):
    chance = random.Random(seed)
    for attempt in range(20):
        altered = copy.deepcopy(BASE)
        try:
            for alter in chance.sample(list(EACH), 2):
                alter(altered)
            load_rules(spec := written(f"new{attempt}", altered))
        except (capcode.CapcodeError, StopIteration):  # the two do not go together
            continue
        hold_to_check(spec, chance, run)
        return
    pytest.fail("no two alterations went together")


def units(chance):
    cells = CELLS | ({"Export": ["", 20, 50]} if chance.random() < 0.5 else {})
    rows = [[f"U{n}", *(chance.choice(options) for options in cells.values())] for n in range(16)]
    return write_rows("u.csv", [["unit_id", *cells], *rows])


def hold_to_check(new, chance, run):
    specs = [written("old", BASE), new]
    chance.shuffle(specs)
    file = units(chance)
    checks = [capcode.check(file, spec, "t") for spec in specs]
    sides = [{(r.kind, r.id): r for r in result.records} for result in checks]
    in_later_units(sides[0], *(check.rules for check in checks))
    command = f"diff --from {specs[0]} --to {specs[1]} --tables t --exit-code --format json"

    moved = {key: found for key in sides[0] | sides[1] if (found := movement(sides, key))}
    result = capcode.diff(file, *specs, tables="t")
    changes = {(change.kind, change.id): change for change in result.records}
    assert moved.keys() <= changes.keys()
    for key, change in changes.items():
        assert change.verdicts == tuple(s[key].verdict if key in s else "absent" for s in sides)
        assert change.caused_by or "absent" in change.verdicts
        for name, figure in change.figures.items():
            assert [figure.before, figure.after] == [figure_of(s, key, name) for s in sides]
        assert moved.get(key, set()) - {"verdict"} <= change.figures.keys()
        assert key in moved or change.checks or change.figures
    hold_totals(result, specs, sides)

    unread = any(entry.blocks for check in checks for entry in check.unread)
    totals = (m["totals"]["all"]["all"] for m in result.to_dict()["summary"]["measures"])
    moves = any(F(total[key]["change"]) for total in totals for key in ("mw", "passing_mw"))
    run(f"{command} {file}", int(bool(changes) or unread or moves))
    if moved or checks[0].verdict != checks[1].verdict:
        assert json.loads(run(command, 1).stdout)["changes"]
        proof = json.loads(run(f"{command} --prove --timeout 1", 1).stdout)
        settled = {"never changes", "not applicable"}
        assert proof["unreached"] or {row["outcome"] for row in proof["results"]} - settled


def in_later_units(side, before, after):
    factors = {("MW", "kW"): 1000, ("kW", "MW"): F(1, 1000)}
    for record in side.values():
        for name, value in record.figures.items():
            if isinstance(value, F) and record.kind in after.declared:
                types = [rules.column(record.kind, name) for rules in (before, after)]
                units = tuple(type_ and type_.unit_name for type_ in types)
                record.figures[name] = value * factors.get(units, 1)


def figure_of(side, key, name):
    return side[key].figures.get(name) if key in side else None


def movement(sides, key):
    """Name the verdict and each figure of both sides that the two checks give differently."""
    if not all(key in side for side in sides):
        return {"verdict"}
    old, new = (side[key] for side in sides)
    names = {
        name for name in old.figures.keys() & new.figures if old.figures[name] != new.figures[name]
    }
    return names | ({"verdict"} if old.verdict != new.verdict else set())


def hold_totals(result, specs, sides):
    """A passing total is the sum over what passes in that side's own check."""
    declared = [load_rules(spec).declared["unit"] for spec in specs]
    reported = {m["name"]: m["totals"]["all"] for m in result.to_dict()["summary"]["measures"]}
    for name in {*declared[0].measures, *declared[1].measures}:
        passing, whole = Counter(), Counter()
        for end, side, kind in zip(("from", "to"), sides, declared, strict=True):
            for record in side.values():
                if record.kind == "unit" and record.figures.get(kind.totals_if) is not False:
                    whole[end] += record.figures.get(name) or 0
                    if record.verdict == "pass":
                        passing[end] += record.figures.get(name) or 0
        if name not in reported:  # it applies to nothing
            assert not any(whole.values())
            continue
        total = reported[name]["all"]
        for end in ("from", "to"):
            assert abs(F(total["passing_mw"][end]) - passing[end]) < F(1, 10**8)
            assert total["left_out"] or abs(F(total["mw"][end]) - whole[end]) < F(1, 10**8)


def test_a_participant_called_all_does_not_replace_the_total():
    units = [
        {"unit_id": name, "participant_id": name, "technology_class": "gas_turbine"}
        | {"initial_capacity_existing_mw": 0, "initial_capacity_total_mw": 100}
        for name in ("all", "other")
    ]
    compared = capcode.diff(units, "sem", "sem+mod-06-19", tables="invented")
    totals = compared.to_dict()["summary"]["measures"][0]["totals"]
    assert list(totals["participant_id"]) == ['"all"', "other"]
    assert F(totals["all"]["all"]["mw"]["from"]) == 2 * 89
