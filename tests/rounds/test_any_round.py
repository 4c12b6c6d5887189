"""Random rounds, held to a calculation that shares no code with capcode. The factor is 0.9."""

import copy
import os
import random
import re
import shutil
from collections import Counter
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import pytest

import capcode
from cases import r3
from round_files import decision, letter, plan, registered, rows, senders, table, text_of, turbine

SEEDS = range(1000 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 12)
NAMES = {"Alder": "PT_A", "Birch": "PT_B", "Cedar": "PT_C"}
FACTOR = F(9, 10)


def unit_rows(chance, name, participant):
    more = {"cmu_id": chance.choice(["", "", f"C_{participant}"])}
    if chance.random() < 0.2:
        return [
            turbine(name, participant, 0, 50 * n, tranche_id=tranche, qualified_on=f"202{n}-01-01", tranche_initial_mw=50, **more)
            for n, tranche in enumerate("AB", 1)
        ]  # fmt: skip
    existing = chance.choice([0, 0, 40, 100])
    row = turbine(name, participant, existing, 100, **more)
    if existing < 100:
        row["nominated_new_mw"] = chance.choice([row["nominated_new_mw"]] * 4 + [999, ""])
    return [row]


def id_of(row):
    return "/".join(filter(None, (row["unit_id"], row.get("tranche_id"))))


def random_round(chance):
    first, second, register, made = {}, {}, [], []
    for number, (sender, participant) in enumerate(NAMES.items()):
        units = [
            unit_rows(chance, f"GU_{number}{n}", participant) for n in range(chance.randint(1, 4))
        ]
        register += (
            registered(unit[0]["unit_id"], participant, chance.choice([100, 100, 30]))
            for unit in units
            if chance.random() < (0.9 if unit[0]["ICE"] else 0.2)
        )
        if number and chance.random() < 0.4:  # a rival's ID, typed by mistake
            units.append([turbine("GU_00", participant)])
        first[sender] = [row for unit in units for row in unit]
        if chance.random() < 0.4:
            kept = [
                u if chance.random() < 0.7 else unit_rows(chance, u[0]["unit_id"], participant)
                for u in units[chance.randint(0, 1) :]
            ]
            if kept:
                second[sender] = [row for unit in kept for row in unit]
        for row in second.get(sender, first[sender]):
            for day in chance.sample(range(1, 28), chance.choice([0, 0, 1, 2])):
                rule, what = chance.choice(
                    [("feasibility", "accept"), ("feasibility", "reject"), ("registered-capacity", "accept"), ("", "reject"), ("", "withdraw"), ("", "accept")]
                )  # fmt: skip
                record = id_of(row) if rule else row["unit_id"]
                seen = chance.choice(["", "second"]) if sender in second else ""
                if all(
                    (d["record"], d["sender"], d["decided_on"][-2:])
                    != (record, sender, f"{day:02}")
                    for d in made
                ):
                    made.append(decision(record, rule, what, day, sender=sender, submission=seen))
        if chance.random() < 0.15:
            made.append(decision("*", "", chance.choice(["reject", "withdraw"]), 28, sender=sender))
    if chance.random() < 0.5:
        made.append(decision("*", "feasibility", "accept", 29))
    return {
        "first": first,
        "second": second,
        "register": register or [registered("GU_99", "PT_Z", 1)],
        "made": made,
    }


def run_round(world, top):
    for folder in ("first", "second"):
        for sender, records in world[folder].items():
            rows(f"{folder}/{sender}.csv", records, top)
    file = plan(
        top=top, senders=senders(**NAMES), registered=world["register"], decisions=world["made"]
    )
    return capcode.round(file, f"{top}-out").to_dict()


def standing(world, sender, row, rule):
    """The latest decision on a point, passing over acceptances that have lapsed."""
    earlier = [r for r in world["first"][sender] if id_of(r) == id_of(row)]
    changed = bool(earlier) and earlier != [row]
    names = (id_of(row),) if rule else (row["unit_id"], "*")
    own = (
        d
        for d in world["made"]
        if d.get("sender") == sender and d["rule"] == rule and d["record"] in names
    )
    valid = (
        d
        for d in own
        if not (d["decision"] == "accept" and changed and d["submission"] != "second")
    )
    return max(valid, key=lambda d: d["decided_on"], default={}).get("decision")


def expected_grants(world):
    latest = world["first"] | world["second"]
    register = {row["unit_id"]: row for row in world["register"]}
    staying = [
        (s, r)
        for s, sent in latest.items()
        for r in sent
        if standing(world, s, r, "") != "withdraw"
    ]

    def is_false(sender, row):
        return (
            row["unit_id"] in register
            and register[row["unit_id"]]["participant_id"] != NAMES[sender]
        )

    def withheld(sender, row):
        """Whether a failure takes away the existing capacity, and the new."""
        entry = register.get(row["unit_id"])
        rivals = {s for s, r in staying if r["unit_id"] == row["unit_id"] and not is_false(s, r)}
        too_large = entry and row["ICE"] > entry["registered_mw"]
        whole = (
            is_false(sender, row)
            or len(rivals) > 1
            or (row["ICE"] and not entry)
            or (too_large and standing(world, sender, row, "registered-capacity") != "accept")
            or standing(world, sender, row, "") == "reject"
        )
        infeasible = (
            row["ICE"] < row["ICT"] and standing(world, sender, row, "feasibility") == "reject"
        )
        return bool(whole), bool(whole or infeasible)

    def is_queried(row):
        entry = register.get(row["unit_id"])
        return bool(entry) and 2 * row["ICE"] < entry["registered_mw"]

    found = {}
    for sender, row in staying:
        if row.get("tranche_id") == "A":
            continue
        new = (
            None
            if row["nominated_new_mw"] == "" and row["ICE"] < row["ICT"]
            else FACTOR * (row["ICT"] - row["ICE"])
        )
        figures = [None, None] if is_queried(row) else [FACTOR * row["ICE"], new]
        for other in (
            r for s, r in staying if s == sender and r["unit_id"] == row["unit_id"] and r is not row
        ):
            figures = [
                None if lost or is_queried(other) else figure
                for figure, lost in zip(figures, withheld(sender, other), strict=True)
            ]
        found[sender, id_of(row)] = tuple(
            0 if lost else figure
            for figure, lost in zip(figures, withheld(sender, row), strict=True)
        )
    return found


def grants_in(report, kind="unit"):
    determined = (
        r
        for r in report["records"]
        if r["kind"] == kind and r["determination"] not in (None, "withdrawn")
    )
    return {
        (r["sender"], r["id"]): tuple(v and F(v) for v in r["grants"].values()) for r in determined
    }


def hold_every_file_to(total, report, folder):
    names = list(report["granted"])

    def added(records):
        return sum(F(str(record[name] or 0)) for record in records for name in names)

    def headline(text):
        found = re.search(r", with ([0-9.]+) MW", text)
        return F(found[1]) if found else 0

    book = openpyxl.load_workbook(f"{folder}/results.xlsx")
    units = [row[3 : 3 + len(names)] for row in list(book["Unit"].values)[1:]]
    totals = {
        "report": added([report["granted"]]),
        "senders": added(sender["granted"] for sender in report["senders"]),
        "letters": sum(headline(letter(sender["name"], folder)) for sender in report["senders"]),
        "results.csv": added(
            row for row in table(f"{folder}/results.csv") if row["kind"] == "unit"
        ),
        "qualified.csv": added(table(f"{folder}/qualified.csv")),
        "summary": headline(text_of(f"{folder}/summary.html")),
        "sheet": sum(
            F(str(cell)) for row in units for cell in row if isinstance(cell, int | float)
        ),
        "by class": sum(F(str(cell)) for cell in list(book["By Technology Class"].values)[-1][4:]),
    }
    assert totals == dict.fromkeys(totals, total)


@pytest.mark.parametrize("seed", SEEDS)
def test_qualification(seed):
    chance = random.Random(seed)
    world = random_round(chance)
    report, expected = run_round(world, "r"), expected_grants(world)
    assert grants_in(report) == expected
    hold_every_file_to(sum(v or 0 for pair in expected.values() for v in pair), report, "r-out")
    counted = Counter(name.partition("/")[0] for (_, name), pair in expected.items() if any(pair))
    assert set(counted.values()) <= {1}
    latest = {
        (s, id_of(r)): r for s, sent in (world["first"] | world["second"]).items() for r in sent
    }
    for (sender, name), pair in grants_in(report, "cmu").items():
        members = [
            found
            for key, found in expected.items()
            if (key[0], latest[key].get("cmu_id")) == (sender, name)
        ]
        assert pair == tuple(
            None if None in column else sum(column) for column in zip(*members, strict=True)
        )

    if expected:
        sender, name = chance.choice(sorted(expected))
        harsher = copy.deepcopy(world)
        harsher["made"].append(
            decision(
                name, chance.choice(["", "feasibility"]), "reject", 30, sender=sender, submission=""
            )
        )
        for key, pair in grants_in(run_round(harsher, "harsher")).items():
            assert all(
                (now or 0) <= (was or 0) for was, now in zip(expected[key], pair, strict=True)
            )


@pytest.mark.parametrize("seed", SEEDS)
def test_one_participants_files_change_no_others_letter(seed):
    chance = random.Random(seed)
    world, other = random_round(chance), random_round(chance)
    changed = copy.deepcopy(world)
    for each in (world, other, changed):  # so that nobody clashes with Cedar
        for folder in ("first", "second"):
            if "Cedar" in each[folder]:
                each[folder]["Cedar"] = [
                    r for r in each[folder]["Cedar"] if r["unit_id"] != "GU_00"
                ] or [turbine("GU_29", "PT_C")]
    changed["first"]["Cedar"] = other["first"]["Cedar"]
    changed["register"] = [
        *(row for row in other["register"] if row["participant_id"] == "PT_C"),
        *(row for row in world["register"] if row["participant_id"] != "PT_C"),
        registered("GU_28", "PT_C"),
    ]
    run_round(world, "r")
    run_round(changed, "changed")
    if chance.random() < 0.5 and "Cedar" not in changed["second"]:
        shutil.rmtree("changed-out")
        Path("changed/first/Cedar.csv").write_bytes(b"\0\1broken")
        capcode.round("changed/round.yaml", "changed-out")
    for name in ("Alder", "Birch"):
        assert letter(name, "r-out").removeprefix("Draft ") == letter(
            name, "changed-out"
        ).removeprefix("Draft ")


@pytest.mark.parametrize("seed", SEEDS)
def test_delivery(seed):
    chance = random.Random(seed)
    held, sent, made, built = [], [], [], {}
    for number in range(6):
        name, size = f"GU_{number}", chance.choice([20, 50, 100])
        held.append(
            turbine(
                name,
                total=size,
                awarded_mw=chance.choice([size * 0.9, 7.125]),
                cmu_id=chance.choice(["", "C", "D"]),
            )
        )
        built[name] = chance.choice(
            [None, *(size * share // 100 for share in (0, 40, 50, 70, 90, 100, 120))]
        )
        if built[name] is not None or chance.random() < 0.5 or not sent:
            sent.append(
                {"unit_id": name, "commissioned_mw": "" if built[name] is None else built[name]}
            )
        if chance.random() < 0.2:
            made.append(decision(name, "", chance.choice(["reject", "withdraw"])))
            built[name] = 0
    made.append(decision("*", "cmu-surplus", "accept"))
    rows("first/Alder.csv", sent)
    file = plan("stage: delivery", held=held, senders=senders(Alder="PT_A"), decisions=made)
    report, expected = capcode.round(file, "out").to_dict(), {}
    for row in held:
        name = row["unit_id"]
        group = [
            other
            for other in held
            if other is row or (row["cmu_id"] and other["cmu_id"] == row["cmu_id"])
        ]
        sizes = [built[other["unit_id"]] for other in group]
        if any(d["record"] == name for d in made):
            expected[name] = 0
        elif any(each["unit_id"] == name for each in sent):
            share = None if None in sizes else F(sum(sizes), sum(other["ICT"] for other in group))
            award = F(str(row["awarded_mw"]))
            expected[name] = share and (
                award if share >= F(9, 10) else r3(award * share) if share >= F(1, 2) else 0
            )
    units = (record for record in report["records"] if record["kind"] == "unit")
    assert {
        r["id"]: r["grants"]["standing_new_mw"] and F(r["grants"]["standing_new_mw"]) for r in units
    } == expected
    hold_every_file_to(sum(value or 0 for value in expected.values()), report, "out")
