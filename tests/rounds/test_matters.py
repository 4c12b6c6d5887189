"""Decisions, open matters, and what each letter may hold."""

import hashlib
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

import capcode
from cases import posix_only, refusal, workbook, write
from round_files import (
    HEAD,
    decision,
    letter,
    matters,
    outcomes,
    plan,
    published,
    registered,
    rows,
    senders,
    turbine,
)

BOTH = senders(Alder="PT_A", Birch="PT_B")
EXISTING = turbine("GU_1", existing=100)


def states(report):
    return [made["state"] for made in report["decisions"]]


@pytest.mark.parametrize(
    "made", [("GU_1", "feasibility", "reject"), ("GU_7", "", "reject"), ("GU_7", "", "withdraw")]
)
def test_a_rejection_that_misses_bars_a_pass(made):
    rows("first/Alder.csv", [EXISTING])
    report = published(decisions=[decision(*made)])
    assert (report["verdict"], matters(report)) == ("incomplete", [("decision", made[0], None)])
    assert letter("Alder").startswith("Draft")


def test_a_whole_rejection_and_its_reversal_on_review():
    rows("first/Alder.csv", [EXISTING])
    rejected = decision("GU_1", "", "reject")
    report = published(decisions=[rejected])
    assert (report["verdict"], outcomes(report)) == ("fail", {"GU_1": ("refused", 0, 0)})
    report = published(decisions=[decision("GU_1", "", "accept", 20), rejected])
    assert (outcomes(report), states(report)) == (
        {"GU_1": ("granted", 90, 0)},
        ["applied", "superseded"],
    )
    assert "Reason 12. This no longer stands." in letter("Alder")
    assert "Reason 20" in letter("Alder")


def test_a_later_rejection_reverses_an_acceptance():
    rows("first/Alder.csv", [EXISTING])
    made = [
        decision("GU_1", "registered-capacity", "accept"),
        decision("GU_1", "registered-capacity", "reject", 20),
    ]
    report = published(decisions=made, registered=[registered("GU_1", size=98)])
    assert (outcomes(report), report["open"]) == ({"GU_1": ("refused", 0, 0)}, [])


@pytest.mark.parametrize(("seen", "size"), [("", 0), ("first", 0), ("second", 360)])
def test_an_acceptance_lapses_when_its_record_changes(seen, size):
    rows("first/Alder.csv", [EXISTING])
    rows("second/Alder.csv", [turbine("GU_1", existing=400, total=400)])
    made = decision("GU_1", "registered-capacity", "accept", submission=seen)
    report = published(decisions=[made], registered=[registered("GU_1", size=98)])
    assert (outcomes(report)["GU_1"][1], states(report)) == (
        size,
        ["applied" if size else "lapsed"],
    )


def test_a_blanket_acceptance_covers_only_what_is_undecided_and_unchanged():
    rows("first/Alder.csv", [turbine("GU_1"), turbine("GU_2"), turbine("GU_3")])
    rows("second/Alder.csv", [turbine("GU_1"), turbine("GU_2"), turbine("GU_3", total=400)])
    made = [decision("GU_2", "feasibility", "reject"), decision("*", "feasibility", "accept", 20)]
    report = published(decisions=made)
    assert (outcomes(report)["GU_2"][0], matters(report, ())) == (
        "refused",
        [("judgement", "GU_3", "Alder")],
    )


def test_who_is_expected_to_apply():
    rows("first/Alder.csv", [EXISTING])
    register = [
        registered("GU_1"),
        registered("GU_2"),
        registered("GU_3", size=10),
        registered("GU_4", opted_out="yes"),
    ]
    awards = [{"unit_id": "CMU_1", "auction": "T-5", "awarded_mw": 1}]
    report = published(registered=register, earlier_award=awards, senders=BOTH)
    assert matters(report) == [("not-applied", "GU_2", "Alder"), ("not-applied", "CMU_1", None)]
    assert report["verdict"] == "pass"


def test_a_reply_that_drops_a_unit():
    rows("first/Alder.csv", [turbine("GU_1"), turbine("GU_2")])
    rows("second/Alder.csv", [turbine("GU_2")])
    assert matters(published()) == [("dropped", "GU_1", "Alder")]
    assert "Your earlier submission had GU_1" in letter("Alder")


@pytest.mark.parametrize("made", [{"record": "GU_1"}, {"record": "*", "sender": "Alder"}])
def test_a_withdrawal_by_letter(made):
    rows("first/Alder.csv", [EXISTING])
    write("r/second/Alder.txt", "We withdraw.")
    report = published(
        decisions=[decision("", "", "withdraw") | made], registered=[registered("GU_1")]
    )
    assert (report["verdict"], report["open"], outcomes(report)) == (
        "pass",
        [],
        {"GU_1": ("withdrawn", 0, 0)},
    )
    assert ("acknowledge" in letter("Alder"), "Send it again" in letter("Alder")) == (True, False)
    assert capcode.verify("out").differences == []


def test_ids_that_differ_only_in_punctuation():
    rows("first/Alder.csv", [turbine("GU-1")])
    assert matters(published(registered=[registered("GU_1", size=5)])) == [
        ("similar-id", "GU-1", "Alder")
    ]


def test_a_check_of_another_stage():
    rows("first/Alder.csv", [turbine("GU_1", commissioned_mw=40)])
    report = published()
    assert (matters(report), outcomes(report)) == (
        [("stage", "GU_1", "Alder")],
        {"GU_1": ("granted", 0, 90)},
    )
    assert "Substantial" not in letter("Alder")
    assert matters(published("stage: qualification")) == []


def test_a_folder_of_several_participants():
    rows("first/late/Birch.csv", [turbine("GU_2", "PT_B")])
    rows("first/late/Cedar.csv", [turbine("GU_3", "PT_C")])
    assert matters(published()) == [("participants", None, "late")]
    assert matters(published(senders=[*senders(late="PT_B"), *senders(late="PT_C")])) == []


def test_a_final_round_waits_for_its_matters(run):
    rows("first/Alder.csv", [EXISTING])
    listed = [{"sender": "Alder", "participant_id": "PT_A", "received_on": "2026-12-01"}]
    keys = ("closes: 2026-11-30", "final: true")
    said = run(f"round {plan(*keys, senders=listed)} -o out", 1)
    assert ("open, late: Alder" in said.stderr, Path("out").exists()) == (True, False)
    run("check r/round.yaml", 1)
    made = [decision("*", "late", "accept", sender="Alder")]
    run(f"round {plan(*keys, senders=listed, decisions=made)} -o out")
    assert not letter("Alder").startswith("Draft")


def test_a_skip_is_advised_by_its_whole_path_and_stays_open(run):
    for name, participant in (("Alder", "PT_A"), ("Birch", "PT_B")):
        rows(f"first/{name}/units.csv", [turbine(f"GU_{participant}", participant)])
    write("r/first/Alder/form.xlsx", "broken")
    workbook("r/first/Birch/form.xlsx", ("Units", [HEAD, list(turbine("GU_9", "PT_B").values())]))
    assert 'skip: ["first/Alder/form.xlsx"]' in run(f"round {plan()} -o out", 1).stderr
    assert matters(published("skip: [form.xlsx]")) == [
        ("unread", None, "Alder"),
        ("unread", None, "Birch"),
    ]


def test_a_claim_on_anothers_unit_fails_the_claimant_alone():
    rows("first/Alder.csv", [EXISTING | {"participant_id": ""}])
    rows("first/Birch.csv", [turbine("GU_1", "PT_B"), turbine("GU_2", "PT_A"), turbine("GU_3", "")])
    report = published(senders=BOTH, registered=[registered("GU_1"), registered("GU_3")])
    assert [r["determination"] for r in report["records"]] == ["granted", *["refused"] * 3]
    assert ("not-applied", "GU_3", "Alder") in matters(report)


@pytest.mark.parametrize("listed", [BOTH, []])
def test_no_letter_quotes_anothers_reference_rows(listed):
    rows(
        "first/Alder.csv",
        [turbine("GU_2", existing=999, total=999), turbine("gu_3"), turbine("GU_4")],
    )
    register = [registered(name, "PT_B", 412.5, "wind") for name in ("GU_2", "GU_3")]
    awards = [
        {"unit_id": name, "auction": "T-5", "awarded_mw": 23.456} for name in ("GU_2", "GU_4")
    ]
    published(senders=listed, registered=register, earlier_award=awards)
    secrets = ("412.5", "wind", "23.456", "875.644", "66.544", "PT_B", "registered.csv")
    assert [secret for secret in secrets if secret in letter("Alder")] == []


@pytest.mark.parametrize(("listed", "quoted"), [(BOTH, True), ([], False)])
def test_only_a_known_owner_is_told_its_registered_capacity(listed, quoted):
    rows("first/Alder.csv", [EXISTING])
    published(senders=listed, registered=[registered("GU_1", size=98.75)])
    assert ("98.75" in letter("Alder")) == quoted


@pytest.mark.parametrize(
    ("participant", "listed"), [("PT_B", BOTH), ("PT_B", []), ("", []), ("PT_A", BOTH)]
)
def test_no_letter_quotes_anothers_held_row(participant, listed):
    rows(
        "first/Birch.csv",
        [{"unit_id": "GU_1", "participant_id": participant, "commissioned_mw": 100}],
    )
    published(
        "stage: delivery", senders=listed, held=[turbine("GU_1", total=250, awarded_mw=123.456)]
    )
    assert [
        secret
        for secret in ("123.456", "250", "40%")
        if secret in letter("Birch").partition("SHA-256")[0]
    ] == []


def test_a_rejection_applies_and_keeps_its_reason_back_while_a_file_is_unread():
    write("r/first/Alder.xlsx", "broken")
    rows("first/Birch.csv", [turbine("GU_1", "PT_B")])
    report = published(decisions=[decision("GU_1", "feasibility", "reject")])
    assert (states(report), "Reason 12" in letter("Birch")) == (["applied"], False)
    assert outcomes(report) == {"GU_1": ("refused", 0, 0)}
    assert letter("Birch").startswith("Draft")
    assert "GU_1" not in letter("Alder")


def test_an_acceptance_waits_while_its_record_may_be_in_an_unread_file():
    write("r/first/Alder.xlsx", "broken")
    rows("first/Birch.csv", [turbine("GU_1", "PT_B")])
    report = published(decisions=[decision("GU_1", "feasibility", "accept")])
    assert (states(report), "Reason 12" in letter("Birch")) == (["unmatched"], False)


@posix_only
@pytest.mark.parametrize(
    ("link", "to"),
    [("Alder/b.csv", "../Birch.csv"), ("Alder/up", ".."), ("Alder.csv", "Birch.csv")],
)
def test_a_link_out_of_a_senders_folder_is_not_followed(link, to):
    rows("first/Alder/a.csv", [EXISTING])
    rows("first/Birch.csv", [turbine("GU_2", "PT_B")])
    Path("r/first", link).symlink_to(to)
    assert outcomes(published())["GU_2"][0] == "granted"
    assert ("GU_2" in letter("Alder"), capcode.verify("out").differences) == (False, [])


def test_the_operators_wording_stays_text():
    rows("first/Alder.csv", [EXISTING])
    write(
        "r/letter.md",
        "Dear {name},\n\n**{round}**, {date} <script>x</script> {{ 7*7 }}\n\n{results}\n",
    )
    listed = [{"sender": "Alder", "participant_id": "PT_A", "name": "<b>A</b> *Ltd* {reasons}"}]
    published("letter: letter.md", senders=listed)
    page = Path("out/letters/Alder.html").read_text("utf-8")
    assert ("<script>" in page, "<b>" in page, "<strong>Test</strong>" in page) == (
        False,
        False,
        True,
    )
    assert "Dear <b>A</b> *Ltd* {reasons}, Test , 31 January 2027" in letter("Alder")
    assert ("{{ 7*7 }}" in letter("Alder"), "factors.csv" in letter("Alder")) == (True, True)
    write("r/letter.md", "Dear\n{nmae}")
    assert "letter.md:2" in refusal(capcode.round, plan("letter: letter.md"))


def test_a_letter_leaves_out_our_own_guide_sheet(run):
    run("template sem -o form.xlsx")
    book = openpyxl.load_workbook("form.xlsx")
    book.worksheets[0].append(["GU_1", "PT_A", "gas turbine", 100, 0])
    Path("r/first").mkdir(parents=True)
    book.save("r/first/Alder.xlsx")
    report = published("tables: [invented]")
    assert "Guide" in json.dumps(report["unread"])
    assert "Guide" not in letter("Alder")


def test_one_round_does_not_replace_another():
    rows("first/Alder.csv", [EXISTING])
    published()
    assert "another round" in refusal(capcode.round, plan(title="Final"), "out")


def test_a_diff_of_rounds_shows_a_changed_decision(run):
    rows("first/Alder.csv", [turbine("GU_1")])
    published(decisions=[decision("GU_1", "feasibility", "reject")])
    later = plan(decisions=[decision("GU_1", "feasibility", "reject", 14)])
    for earlier in ("out", "out/archive.zip"):
        said = run(f"diff --from-files {earlier} --to-files {later} --exit-code", 1).stdout
        assert ("Reason 14" in said, "1 changed" in said) == (True, True)
    later = plan(decisions=[decision("GU_1", "feasibility", "accept", 14)])
    report = capcode.diff(from_files="out", to_files=later).to_dict()
    change = {"from": "0.000", "to": "90.000"}
    assert (
        report["granted"]["qualified_new_mw"]
        == report["records"][0]["grants"]["qualified_new_mw"]
        == change
    )


def forged(change):
    """Change the archive in `out`, and bring its hashes up to date as a forger would."""
    with zipfile.ZipFile("out/archive.zip") as archive:
        content = {name: archive.read(name) for name in archive.namelist()}
    for name, data in change(content).items():
        old, new = (
            hashlib.sha256(each).hexdigest().encode()
            for each in (content.get(name) or Path("out", name).read_bytes(), data)
        )
        content = {key: value.replace(old, new) for key, value in content.items()}
        if name in content:
            content[name] = data
        else:
            write(f"out/{name}", data)
    manifest = json.loads(content["manifest.json"])
    manifest["files"] = {
        name: hashlib.sha256(content[name]).hexdigest() for name in manifest["files"]
    }
    with zipfile.ZipFile("out/archive.zip", "w") as archive:
        for name, data in (content | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, data)


@pytest.fixture
def refused():
    rows("first/Alder.csv", [EXISTING])
    published(registered=[registered("GU_1", size=98)])


@pytest.mark.parametrize(
    "name", ["letters/Alder.html", "results.xlsx", "summary.html", "letters/New.html"]
)
def test_verify_holds_every_published_file(refused, name, run):
    said = run("verify out").stdout
    assert hashlib.sha256(Path("out/archive.zip").read_bytes()).hexdigest() in said
    assert "bundled with this release" in said
    write(f"out/{name}", "edited")
    assert name in run("verify out", 1).stdout


def test_verify_sees_through_refreshed_hashes(refused):
    edited = Path("out/letters/Alder.html").read_bytes().replace(b"Not qualified", b"Qualified")
    forged(lambda content: {"letters/Alder.html": edited})
    assert [d.what for d in capcode.verify("out").differences] == [
        "published file letters/Alder.html"
    ]
    forged(
        lambda content: {
            "inputs/registered.csv": content["inputs/registered.csv"].replace(b"98", b"60")
        }
    )
    assert any("quoting 100 and 60" in d.now for d in capcode.verify("out/archive.zip").differences)


def test_verify_says_when_the_rules_are_not_the_bundled_ones(refused, run):
    forged(lambda content: {"rules/pack.yaml": content["rules/pack.yaml"] + b"# changed\n"})
    assert not capcode.verify("out/archive.zip").bundled_rules
    assert "are not the bundled ones" in run("verify out/archive.zip", 1).stdout


def test_a_blanket_acceptance_is_said_only_of_the_records_that_it_applies_to():
    rows("first/Alder.csv", [EXISTING, turbine("GU_2")])
    published(decisions=[decision("*", "feasibility", "accept")])
    assert "Decisions GU_2, on" in letter("Alder")


def test_an_amendment_replaces_only_its_own_records():
    rows("first/Alder.csv", [turbine("GU_1"), turbine("GU_2", nominated_new_mw="")])
    rows("second/Alder.csv", [turbine("GU_2", total=200)])
    report = published("amendments: [second]", decisions=[decision("*", "feasibility", "accept")])
    assert outcomes(report) == {"GU_1": ("granted", 0, 90), "GU_2": ("granted", 0, 180)}
    assert matters(report, ()) == [("judgement", "GU_2", "Alder")]
    assert capcode.verify("out").differences == []
    assert "unknown folder" in refusal(capcode.round, plan("amendments: [third]"))


def test_an_amendment_with_no_records_is_not_passed_over():
    rows("first/Alder.csv", [EXISTING])
    write("r/second/Alder.txt", "We withdraw.")
    assert matters(published("amendments: [second]")) == [("unread", None, "Alder")]


@pytest.mark.parametrize("whole", ["*", "C1"])
@pytest.mark.parametrize("blanket", ["reject", "withdraw"])
def test_reversing_a_blanket_decision_revives_no_unit_that_was_ended_by_itself(whole, blanket):
    rows("first/Alder.csv", [turbine(f"GU_{n}", existing=100, cmu_id="C1") for n in (1, 2, 3)])
    made = [decision("GU_1", "", "withdraw", 5), decision("GU_3", "", "reject", 6)]
    made += [decision(whole, "", blanket, 14, sender="Alder")]
    assert outcomes(published(decisions=made))["GU_1"] == ("withdrawn", 0, 0)
    assert "no longer stands" not in letter("Alder")
    report = published(decisions=[*made, decision(whole, "", "accept", 20, sender="Alder")])
    assert outcomes(report) == {
        "GU_1": ("withdrawn", 0, 0),
        "GU_2": ("granted", 90, 0),
        "GU_3": ("refused", 0, 0),
    }
    assert states(report) == ["applied", "applied", "superseded", "applied"]
    assert "Your whole submission" not in letter("Alder")


def test_one_unit_can_be_let_back_in_after_its_sender_was_rejected():
    rows("first/Alder.csv", [EXISTING, turbine("GU_2", existing=100)])
    made = [decision("*", "", "reject", sender="Alder"), decision("GU_2", "", "accept", 20)]
    found = outcomes(published(decisions=made))
    assert found == {"GU_1": ("refused", 0, 0), "GU_2": ("granted", 90, 0)}


@pytest.mark.parametrize("sender", ["Alder", "Birch"])
@pytest.mark.parametrize("record", ["*", "GU_2"])
def test_an_acceptance_does_not_reach_a_unit_that_came_after_its_folder(record, sender):
    rows("first/Alder.csv", [turbine("GU_1")])
    rows(f"second/{sender}.csv", [turbine("GU_2", total=400)])
    early = published(decisions=[decision(record, "feasibility", "accept", submission="first")])
    assert ("judgement", "GU_2", sender) in matters(early, but=())
    late = published(decisions=[decision(record, "feasibility", "accept", submission="second")])
    assert ("judgement", "GU_2", sender) not in matters(late, but=())


def test_a_blanket_acceptance_with_no_folder_does_not_reach_what_a_resubmission_adds():
    rows("first/Alder.csv", [turbine("GU_1")])
    rows("second/Alder.csv", [turbine("GU_1"), turbine("GU_2", total=400)])
    report = published(decisions=[decision("*", "feasibility", "accept")])
    assert matters(report, but=()) == [("judgement", "GU_2", "Alder")]


@pytest.mark.parametrize(
    ("reply", "said"),
    [
        (turbine("GU_10", existing=100, cmu_id="C1"), "replaces no earlier record"),
        (EXISTING, "leaves out what was given before: Capacity Market Unit"),
    ],
)
def test_an_amendment_that_does_more_than_correct_is_an_open_matter(reply, said):
    rows("first/Alder.csv", [turbine("GU_1", existing=100, cmu_id="C1")])
    rows("second/Alder.csv", [reply])
    report = published("amendments: [second]")
    assert matters(report) == [("amended", reply["unit_id"], "Alder")]
    assert said in report["open"][0]["message"]
    closing = [decision(reply["unit_id"], "amended", "accept")]
    assert published("amendments: [second]", decisions=closing)["open"] == []


def test_tranche_awards_beyond_the_size_of_the_unit_stand_for_nothing_yet():
    first = {"tranche_id": "A", "qualified_on": "2025-11-01", "tranche_initial_mw": 60}
    second = {"tranche_id": "B", "qualified_on": "2026-11-01", "tranche_initial_mw": 40}
    built = [{"unit_id": "GU_1", "tranche_id": name, "commissioned_mw": 100} for name in "AB"]
    rows("first/Alder.csv", built)

    def standing(award):
        held = [turbine("GU_1", total=60, tranche_awarded_mw=54, **first)]
        rows("held.csv", [*held, turbine("GU_1", tranche_awarded_mw=award, **second)])
        return list(outcomes(published("stage: delivery", "held: [held.csv]")).values())

    assert standing(36) == [("granted", 54), ("granted", 36)]
    assert standing(90) == [("undetermined", None)] * 2


def test_a_message_never_rounds_a_share_across_a_milestone():
    unit = turbine("GU_1", awarded_mw=90, commissioned_mw="49.97")
    rows("first/Alder.csv", [unit])
    assert outcomes(published("stage: delivery")) == {"GU_1": ("refused", 0)}
    assert "49.97% of the new capacity" in letter("Alder")


def test_a_review_reverses_a_judgement_on_all_of_a_senders_records():
    rows("first/Alder.csv", [turbine("GU_1"), turbine("GU_2")])
    made = [decision("GU_2", "feasibility", "reject", 2)]
    made += [decision("*", "feasibility", "reject", 3, sender="Alder")]
    review = decision("*", "feasibility", "accept", 20, sender="Alder")
    report = published(decisions=[*made, review])
    assert outcomes(report) == {"GU_1": ("granted", 0, 90), "GU_2": ("refused", 0, 0)}
    assert states(report) == ["applied", "superseded", "applied"]
    for_the_rest = decision("*", "feasibility", "accept", 20)
    assert outcomes(published(decisions=[*made, for_the_rest]))["GU_1"] == ("refused", 0, 0)


def test_a_unit_that_comes_back_in_tranches_is_not_dropped():
    rows("first/Alder.csv", [turbine("GU_1")])
    rows("second/Alder.csv", [turbine("GU_1", tranche_id="A", qualified_on="2026-11-01")])
    assert matters(published()) == []


def test_a_decision_with_the_wrong_sender_marks_the_right_senders_letter():
    rows("first/Alder.csv", [EXISTING])
    rows("first/Birch.csv", [turbine("GU_2", "PT_B", existing=100)])
    published(decisions=[decision("GU_1", "", "reject", sender="Birch")])
    assert letter("Alder").startswith("Draft")


@pytest.mark.parametrize("lines", [[], ["amendments: [second]"]])
def test_a_unit_that_leaves_a_rejected_cmu_is_an_open_matter(lines):
    members = [turbine(name, existing=100, cmu_id="C1") for name in ("GU_1", "GU_2")]
    rows("first/Alder.csv", members)
    rows("second/Alder.csv", [members[0] | {"cmu_id": "C2"}, members[1]])
    assert matters(published(*lines)) == []
    report = published(*lines, decisions=[decision("C1", "", "reject")])
    assert matters(report) == [("amended", "GU_1", "Alder")]


def test_a_clash_holds_back_a_final_round():
    rows("first/Alder.csv", [turbine("GU_1", existing=100, cmu_id="C1")])
    rows("first/Birch.csv", [turbine("GU_2", "PT_B", existing=100, cmu_id="C1")])
    assert matters(published(senders=BOTH)) == [("clash", "C1", None)]
    assert capcode.round(plan("final: true", senders=BOTH), "final").is_held_back


def test_no_proportion_is_stated_for_a_cmu_with_a_silent_member():
    held = [turbine(f"GU_{n}", awarded_mw=90, cmu_id="C1") for n in (1, 2, 3)]
    rows("held.csv", held)
    rows("first/Alder.csv", [{"unit_id": f"GU_{n}", "commissioned_mw": 63} for n in (1, 2)])
    published("stage: delivery", "held: [held.csv]")
    assert "63.0%" not in letter("Alder")
    assert "milestone reached" not in letter("Alder")


@pytest.mark.parametrize(("seen", "left_open"), [("second", 2), ("", 2), ("third", 0)])
def test_closing_a_matter_for_all_does_not_close_what_came_later(seen, left_open):
    for count, folder in enumerate(("third", "second", "first"), 1):
        rows(f"{folder}/Alder.csv", [turbine(f"GU_{n}") for n in range(count)])
    closed = [decision("*", "dropped", "accept", sender="Alder", submission=seen)]
    file = plan(decisions=closed)
    write(file, file.read_text().replace("first, second", "first, second, third"))
    found = matters(capcode.round(file).to_dict())
    assert sum(what == "dropped" for what, _, _ in found) == left_open


@pytest.mark.parametrize(
    "folders", ["in/2026-11-28, in/2026-11-20", "v10, v9", "resubmitted, first"]
)
def test_folders_that_are_listed_newest_first_are_refused(folders):
    file = write("round.yaml", f"round: R\nas_of: 2027-01-31\nsubmissions: [{folders}]\n")
    with pytest.raises(capcode.CapcodeError, match="oldest folder first"):
        capcode.round(file)
