"""What a round grants. Every figure is worked by hand, at a factor of 0.9."""

import shutil
from fractions import Fraction as F

import pytest

import capcode
from cases import SAMPLES, refusal, write
from round_files import (
    decision,
    letter,
    matters,
    outcomes,
    plan,
    published,
    registered,
    rows,
    senders,
    table,
    text_of,
    turbine,
)

FEASIBLE = decision("*", "feasibility", "accept", submission="first")
A = {"tranche_id": "A", "qualified_on": "2025-01-01", "tranche_initial_mw": 50}
B = {"tranche_id": "B", "qualified_on": "2026-01-01", "tranche_initial_mw": 50}


def test_a_group_counts_only_what_its_members_are_granted():
    rows("first/Alder.csv", [turbine("GU_1", cmu_id="C"), turbine("GU_2", cmu_id="C")])
    report = published(decisions=[decision("GU_2", "feasibility", "reject")])
    assert outcomes(report, "cmu") == {"C": ("adjusted", 0, 90)}
    assert (
        "1 of 2 units qualifies, with 90.000 MW" in letter("Alder"),
        "180" in letter("Alder"),
    ) == (True, False)


def test_rejecting_an_uprate_leaves_the_existing_plant():
    rows("first/Alder.csv", [turbine("GU_1", existing=380, total=400)])
    report = published(decisions=[decision("GU_1", "feasibility", "reject")])
    assert outcomes(report) == {"GU_1": ("adjusted", 342, 0)}


def test_a_nomination_outside_its_band_qualifies_at_the_held_figure():
    rows(
        "first/Alder.csv",
        [turbine("GU_1", nominated_new_mw=95), turbine("GU_2", nominated_new_mw="")],
    )
    report = published()
    assert outcomes(report) == {"GU_1": ("adjusted", 0, 90), "GU_2": ("undetermined", 0, None)}
    assert (report["undetermined"], matters(report)) == (1, [("undetermined", "GU_2", "Alder")])


def test_a_unit_is_granted_by_its_latest_tranche_unless_an_earlier_one_is_rejected():
    rows("first/Alder.csv", [turbine("GU_1", total=50, **A), turbine("GU_1", **B)])
    assert outcomes(published()) == {"GU_1/A": (None,), "GU_1/B": ("granted", 0, 90)}
    assert [row["qualified_new_mw"] for row in table("out/qualified.csv")] == ["", "90.000"]
    report = published(decisions=[decision("GU_1/A", "feasibility", "reject")])
    assert outcomes(report)["GU_1/B"] == ("undetermined", 0, None)
    assert outcomes(published(decisions=[decision("GU_1", "", "reject")]))["GU_1/B"] == (
        "refused",
        0,
        0,
    )


def test_no_decision_makes_an_id_count_twice():
    rows(
        "first/Alder.csv", [turbine("GU_1"), turbine("GU_1"), turbine("GU_2"), turbine("GU_2", **B)]
    )
    accepted = [decision(name, "unique-id", "accept") for name in ("GU_1", "GU_2", "GU_2/B")]
    report = published(decisions=[*accepted, decision("*", "unique-id", "accept", sender="Alder")])
    assert report["granted"]["qualified_new_mw"] == "0.000"


def test_a_withdrawn_unit_leaves_its_reservoir_and_a_rejected_one_stays():
    write(
        "r/storage.csv",
        "technology_class,hours,factor\npumped_hydro_storage,2,0.5\npumped_hydro_storage,4,0.8\n",
    )
    shared = {"technology_class": "pumped_hydro_storage", "reservoir_id": "R", "reservoir_mwh": 400}
    rows("first/Alder.csv", [turbine(n, nominated_new_mw=50, **shared) for n in ("GU_1", "GU_2")])
    for made, size in (("reject", 50), ("withdraw", 80)):
        report = published("tables: [storage.csv]", decisions=[decision("GU_2", "", made)])
        assert outcomes(report)["GU_1"][2] == size


def test_a_registered_wind_farm_is_no_new_gas_turbine():
    rows("first/Alder.csv", [turbine("GU_1")])
    report = published(registered=[registered("GU_1", technology_class="wind")])
    assert (report["verdict"], outcomes(report)) == ("fail", {"GU_1": ("refused", 0, 0)})


@pytest.mark.parametrize(("hours", "outcome"), [(24, "pass"), (30, "query")])
def test_a_battery_that_lasts_for_days_is_queried(hours, outcome):
    battery = turbine("GU_1", technology_class="other_storage", max_on_time_total_h=hours)
    checks = capcode.check([battery], tables="invented")["GU_1"].checks
    assert next(c.outcome for c in checks if c.rule == "on-time-plausible") == outcome


def test_a_fixed_value_fills_a_blank_and_fails_another():
    write(
        "r/by-auction.csv",
        "auction,technology_class,factor\nOld,gas_turbine,0.92\nNew,gas_turbine,0.8\n",
    )
    rows("first/Alder.csv", [turbine("GU_1", auction="Old", nominated_new_mw=92)])
    rows("first/Birch.csv", [turbine("GU_2", "PT_B", nominated_new_mw=80)])
    keys = ("tables: [by-auction.csv]", "fixed: {auction: New}")
    assert outcomes(published(*keys)) == {"GU_1": ("refused", 0, 0), "GU_2": ("granted", 0, 80)}
    report = published(*keys, decisions=[decision("GU_1", "operators-value", "accept")])
    assert outcomes(report)["GU_1"] == ("adjusted", 0, 80)
    assert "Did you mean auction" in refusal(capcode.round, plan("fixed: {aution: New}"))


def test_an_entered_record_joins_its_participants_letter():
    rows("first/Alder.csv", [turbine("GU_1")])
    entered = [turbine("GU_2"), turbine("GU_3", "PT_C")]
    report = published(entered=entered, senders=senders(Alder="PT_A", Cedar="PT_C"))
    assert [(s["name"], s["granted"]["qualified_new_mw"]) for s in report["senders"]] == [
        ("Alder", "180.000"),
        ("Cedar", "90.000"),
    ]
    assert ("We entered GU_2 on your behalf" in letter("Alder"), "GU_3" in letter("Alder")) == (
        True,
        False,
    )
    assert "whose record" in refusal(capcode.round, plan(entered=[turbine("GU_2", "")]))


def delivery(held, *sent, **files):
    rows("first/Alder.csv", sent)
    return published("stage: delivery", held=held, senders=senders(Alder="PT_A"), **files)


def built(name, size, **more):
    return {"unit_id": name, "commissioned_mw": size} | more


@pytest.mark.parametrize(
    ("size", "outcome"),
    [(90, ("granted", 89)), (70, ("adjusted", F("62.3"))), (40, ("refused", 0)), ("n/a", ("undetermined", None))],
)  # fmt: skip
def test_what_stands_of_an_award(size, outcome):
    held = [turbine("GU_1", awarded_mw=89), turbine("GU_2", awarded_mw=0)]
    report = delivery(held, built("GU_1", size, participant_id="PT_A"), built("GU_2", 0))
    assert outcomes(report) == {"GU_1": outcome, "GU_2": (None,)}


def test_a_sender_cannot_restate_its_size_or_invent_an_award():
    held = [turbine("GU_1", awarded_mw=90), turbine("GU_2", awarded_mw=90)]
    small, unheld = (
        turbine(n, total=40, awarded_mw=36, commissioned_mw=40) for n in ("GU_1", "GU_9")
    )
    report = delivery(held, small, unheld)
    assert outcomes(report) == {"GU_1": ("refused", 0), "GU_9": ("refused", 0)}
    assert report["records"][0]["figures"]["proportion_delivered"] == "0.4"
    assert matters(report) == [("not-applied", "GU_2", "Alder")]


def test_a_sender_cannot_regroup_its_units_or_fill_in_a_blank_award():
    held = [
        turbine(name, awarded_mw=award, cmu_id="")
        for name, award in (("GU_1", 90), ("GU_2", 90), ("GU_3", ""))
    ]
    sent = [
        built("GU_1", 120, cmu_id="C"),
        built("GU_2", 60, cmu_id="C"),
        built("GU_3", 100, awarded_mw=90),
    ]
    assert delivery(held, *sent)["granted"] == {"standing_new_mw": "0.000"}


def test_a_cmu_waits_for_a_silent_member_and_counts_a_withdrawn_one_as_unbuilt():
    held = [
        turbine("GU_1", awarded_mw=90, cmu_id="C"),
        turbine("GU_2", existing=30, total=55, awarded_mw=49.5, awarded_existing_mw=27, cmu_id="C"),
    ]
    assert outcomes(delivery(held, built("GU_1", 100))) == {"GU_1": ("undetermined", None)}
    report = delivery(held, built("GU_1", 100), decisions=[decision("GU_2", "", "withdraw")])
    # 100 of 125 new MW stand, and the existing plant of GU_2 is not held against them.
    assert (outcomes(report), report["open"]) == (
        {"GU_1": ("adjusted", 72), "GU_2": ("withdrawn", 0)},
        [],
    )


def test_a_record_does_not_pass_off_what_it_is_counted_as_for_what_it_reported():
    held = [turbine(name, awarded_mw=90) for name in ("GU_1", "GU_2", "GU_3")]
    ended = [decision("GU_1", "", "withdraw"), decision("GU_2", "", "reject")]
    delivery(held, built("GU_1", 100), built("GU_3", 40), decisions=ended)
    found = {row["id"]: row for row in table("out/results.csv")}
    assert {name: row["commissioned_mw"] for name, row in found.items()} == {
        "GU_1": "100",
        "GU_2": "",
        "GU_3": "40",
    }
    said = {name for name, row in found.items() if "not on what was reported" in row["findings"]}
    assert said == {"GU_1", "GU_2"}
    assert "All 2 0 0" in text_of("out/summary.html")  # the withdrawn unit is not considered


def test_the_summary_counts_an_id_of_two_senders_in_one_class():
    rows("first/Alder.csv", [turbine("GU_1")])
    rows("first/Birch.csv", [turbine("GU_1", "PT_B", technology_class="wind")])
    published()
    said = text_of("out/summary.html")
    assert "gas turbine 1 0 0" in said
    assert "wind" not in said
    assert "An ID that two senders used is counted once." in said


def test_a_final_round_that_waits_is_not_said_to_have_unread_input(run):
    rows("first/Alder.csv", [turbine("GU_1")])  # its feasibility is not decided
    said = " ".join(run(f"check {plan('final: true')}", 1).stdout.split())
    assert "held back by its open matters" in said
    assert "of the input not read" not in said


def test_a_letter_says_when_a_members_surplus_carries_the_others():
    held = [turbine(name, awarded_mw=90, cmu_id="C") for name in ("GU_1", "GU_2")]
    delivery(held, built("GU_1", 190), built("GU_2", 0))
    assert "delivered 95% only because one of them reports more than it owed" in letter("Alder")


def test_a_unit_commissioned_after_the_date_of_the_round_is_undetermined():
    held = [turbine(name, awarded_mw=90) for name in ("GU_1", "GU_2", "GU_3")]
    days = {"GU_1": "2027-01-31", "GU_2": "2027-02-01", "GU_3": "2027-02-01"}
    sent = [built(name, 100, commissioned_on=day) for name, day in days.items()]
    report = delivery(held, *sent, decisions=[decision("GU_3", "operators-value", "accept")])
    assert outcomes(report) == {
        "GU_1": ("granted", 90),
        "GU_2": ("undetermined", None),
        "GU_3": ("granted", 90),
    }


def test_an_award_of_new_capacity_that_was_refused_does_not_stand():
    grants = {"GU_1": 0, "GU_2": 90, "GU_3": ""}
    held = [turbine(name, awarded_mw=90, qualified_new_mw=mw) for name, mw in grants.items()]
    report = delivery(held, *(built(name, 100) for name in grants))
    assert outcomes(report) == {
        "GU_1": ("undetermined", None),
        "GU_2": ("granted", 90),
        "GU_3": ("granted", 90),
    }
    assert matters(report) == [("undetermined", "GU_1", "Alder")]
    assert "more new capacity is awarded than qualified" in letter("Alder")


@pytest.mark.parametrize("is_listed", [True, False])
def test_a_rival_learns_no_date_or_grant_from_a_held_row(is_listed):
    held = [turbine("GU_1", awarded_mw=90, qualified_new_mw="77.7", commissioned_on="2033-03-17")]
    rows("first/Birch.csv", [built("GU_1", 100, participant_id="PT_B")])
    listed = {"senders": senders(Alder="PT_A", Birch="PT_B")} if is_listed else {}
    published("stage: delivery", held=held, **listed)
    assert [word for word in ("2033", "77.7", "than qualified") if word in letter("Birch")] == []


def test_a_letter_quotes_no_held_date_unless_the_owner_is_known():
    held = [turbine("GU_1", awarded_mw=90, commissioned_on="2033-03-17")]
    rows("first/Birch.csv", [built("GU_1", 100)])
    published("stage: delivery", held=held)
    assert "2033" not in letter("Birch")


def test_rejecting_one_folder_does_not_refuse_the_whole_sender():
    rows("first/Alder.csv", [turbine("GU_1")])
    report = published(decisions=[decision("*", "", "reject", sender="Alder", submission="first")])
    assert [what for what, *_ in matters(report)] == ["decision"]
    assert outcomes(report)["GU_1"][0] != "refused"


def test_each_tranche_stands_on_its_own_award():
    held = [
        turbine("GU_1", total=50, tranche_awarded_mw=45, **A),
        turbine("GU_1", tranche_awarded_mw=45, **B),
    ]
    report = delivery(held, built("GU_1", 80, tranche_id="A"), built("GU_1", "", tranche_id="B"))
    assert outcomes(report) == {"GU_1/A": ("granted", 45), "GU_1/B": ("adjusted", 27)}
    assert "1 of 1 unit keeps Awarded New Capacity, with 72.000 MW" in letter("Alder")


def test_what_qualified_is_held_a_year_later():
    battery = {
        "technology_class": "other_storage",
        "total": 20,
        "nominated_new_mw": 1,
        "max_on_time_total_h": "100 min",
    }
    rows("first/Alder.csv", [turbine("GU_1", **battery), turbine("GU_2", "PT_A", 0, 0)])
    published("tables: [invented]")
    [row] = table("out/qualified.csv")
    shutil.rmtree("out")
    rows("first/Alder.csv", [turbine("GU_1", commissioned_mw=20, **battery)])
    report = published("tables: [invented]", "stage: delivery", held=[row | {"awarded_mw": 10}])
    assert (outcomes(report), report["notices"]) == ({"GU_1": ("granted", 10)}, [])


def test_a_value_that_the_held_rows_lack_waits_for_the_operator():
    rows("first/Alder.csv", [built("GU_1", 100, awarded_mw=90)])
    report = published("stage: delivery", held=[turbine("GU_1")])
    assert (outcomes(report), matters(report)) == (
        {"GU_1": ("undetermined", None)},
        [("query", "GU_1", "Alder")],
    )
    accepted = [decision("GU_1", "operators-value", "accept")]
    report = published("stage: delivery", held=[turbine("GU_1")], decisions=accepted)
    assert outcomes(report) == {"GU_1": ("granted", 90)}


def test_explain_works_a_grant_through(run):
    rows("first/Alder.csv", [turbine("GU_1", cmu_id="C"), turbine("GU_2"), turbine("GU_3")])
    file = plan(
        decisions=[decision("GU_1", "feasibility", "reject"), decision("GU_3", "", "withdraw")]
    )
    said = " ".join(run(f"explain {file} GU_1 qualified_new_mw").stdout.split())
    assert "is 90.000, but the check “The new capacity is feasible” is not met" in said
    assert "sum of 0.000 for GU_1" in run(f"explain {file} C").stdout
    assert capcode.explain(file, "GU_2").to_dict()["grants"]["qualified_new_mw"] == "90.000"
    assert "Reason 12" in refusal(capcode.explain, file, "GU_3")


def test_a_modification_of_what_a_check_withholds_is_a_difference(run):
    rows("first/Alder.csv", [turbine("GU_1", nominated_new_mw=95)])
    strict = "[{id: nomination-new, basis: assumed, summary: S., withholds: [qualified_new_mw]}]"
    write(
        "m.yaml",
        f"{{id: m, title: M, status: draft, summary: S., cite: {{document: cmc}}, replace: {strict}}}",
    )
    report = capcode.diff(plan(), to_rules="sem+./m.yaml").to_dict()
    assert report["granted"]["qualified_new_mw"] == {"from": "90.000", "to": "0.000"}
    for form in ("text", "csv"):
        assert "90" in run(f"diff {plan()} --to sem+./m.yaml --exit-code --format {form}", 1).stdout


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("withholds: [qualified_new_mw]", "withholds: [new_mw]", "unknown grant new_mw"),
        ("stage: qualification", "stage: qualify", "unknown stage qualify"),
        ("concerns: awarded_new_mw > 0", "concerns: awarded_new_mw", "is needed here"),
        ("standing_new_mw: award_standing_mw", "standing_new_mw: completion", "cannot be added up"),
    ],
)
def test_a_bad_stage_is_refused(old, new, said):
    shutil.copytree(SAMPLES.parent / "rules/sem", "mine")
    for name in ("pack.yaml", "e-8-1-register.yaml"):
        write(
            f"mine/{name}",
            (SAMPLES.parent / "rules/sem" / name).read_bytes().replace(old.encode(), new.encode()),
        )
    assert said in refusal(capcode.check, [turbine("GU_1")], "./mine", "invented")


def test_the_sample_round_from_inbox_to_delivery():
    top = SAMPLES / "round"
    final = capcode.round(top / "final.yaml", "final")
    assert (final.open, sum(final.granted.values())) == ([], F("1143.7"))
    held = [
        {key: row[key] for key in row if key != "awarded_mw"} for row in table(top / "held.csv")
    ]
    assert held == table("final/qualified.csv")
    assert "Alder" not in text_of("final/summary.html")
    # 45 and two of 9.2 in full, 70% of 25, and nothing of 168.
    assert capcode.round(top / "delivery.yaml").granted == {"standing_new_mw": F("80.9")}


@pytest.mark.parametrize("sent", [[], [built("GU_3", 0)], [built("GU_3", 200)]])
def test_a_member_with_no_award_neither_helps_nor_harms(sent):
    held = [
        turbine(f"GU_{n}", awarded_mw=award, cmu_id="C") for n, award in ((1, 90), (2, 90), (3, 0))
    ]
    report = delivery(held, built("GU_1", 100), built("GU_2", 60), *sent)
    assert report["granted"] == {"standing_new_mw": "144.000"}  # 80% of 180


def test_a_cmus_proportion_holds_for_each_tranche_of_its_members():
    held = [
        turbine("GU_1", total=50 * n, tranche_awarded_mw=45, cmu_id="C", **t)
        for n, t in ((1, A), (2, B))
    ]
    sent = [built("GU_1", 100, tranche_id=name) for name in "AB"]
    report = delivery(
        [*held, turbine("GU_2", total=25, awarded_mw=20, cmu_id="C")], *sent, built("GU_2", 0)
    )
    assert report["granted"] == {"standing_new_mw": "88.000"}  # 80% of 110


def test_a_letter_states_no_figure_that_a_rejected_unit_is_only_counted_as():
    held = [
        turbine("GU_1", awarded_mw=90),
        turbine("GU_2", awarded_mw=0),
        turbine("GU_3", "PT_B", awarded_mw=9),
    ]
    rows("first/Birch.csv", [built("GU_3", 100)])
    listed, made = (
        senders(Alder="PT_A", Birch="PT_B"),
        [decision("*", "", "reject", sender="Alder")],
    )
    published("stage: delivery", held=held, senders=listed, decisions=made)
    assert [word for word in ("ommissioned", "0%", "GU_2") if word in letter("Alder")] == []


def test_an_acceptance_that_moves_no_mw_says_so():
    made = [decision("GU_1", "substantial-completion", "accept")]
    report = delivery([turbine("GU_1", awarded_mw=90)], built("GU_1", 40), decisions=made)
    assert "changes no grant" in report["notices"][0]["message"]
    assert "does not change the quantity" in letter("Alder")


def test_a_mistyped_id_that_is_withdrawn_is_no_further_unit():
    rows("first/Alder.csv", [turbine("GU_1")])
    rows("first/Birch.csv", [turbine("GU_1", "PT_B")])
    published(decisions=[decision("GU_1", "", "withdraw", sender="Birch")])
    assert "1 of 1 unit qualifies, with 90.000 MW By" in text_of("out/summary.html")
