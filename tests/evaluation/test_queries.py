"""A query bars a pass until the file is corrected or the finding is accepted."""

import csv
import io
import json
import re
import textwrap
from datetime import date
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import pytest

import capcode
from capcode import Waiver
from cases import SAMPLES, write, write_rows
from round_files import decision, letter, matters, outcomes, plan, published, rows, senders, turbine

FLAT = [{"technology_class": "gas_turbine", "factor": "0.9"}]
KW = turbine("GU_1", awarded_mw=90, commissioned_mw=20_000)
RULE = "commissioned-plausible"


def checked(*waivers, unit=KW, **options):
    return capcode.check([unit], tables=FLAT, waivers=waivers, **options)


def saved(unit=KW):
    write("f.csv", "technology_class,factor\ngas_turbine,0.9\n")
    write_rows("u.csv", [list(unit), list(unit.values())])
    return "check u.csv --tables f.csv"


def pasted(report, start):
    """The lines of a text report from `start` to the end of their indented block."""
    return textwrap.dedent(re.search(rf"(?m)^ {{8}}{re.escape(start)}.*\n( {{8}}.*\n)+", report)[0])


def delivery(sent, held=None, **files):
    rows("first/Alder.csv", [{"unit_id": "GU_1"} | sent])
    held = [held or turbine("GU_1", awarded_mw=90)]
    return plan("stage: delivery", "final: true", held=held, senders=senders(Alder="PT_A"), **files)


def test_a_query_leaves_its_record_incomplete():
    result = checked()
    assert [(f.rule, f.outcome) for _, f in result.findings()] == [(RULE, "query")]
    assert (result.verdict, result.summary()["queried"]) == ("incomplete", 1)
    assert checked(unit=KW | {"commissioned_mw": 200}).verdict == "pass"


@pytest.mark.parametrize(
    "form", ["text", "json", "markdown", "html", "csv", "sarif", "github", "junit"]
)
def test_every_format_calls_it_a_query(form, run):
    assert "query" in run(f"{saved()} --format {form}", 1).stdout.lower()


def test_a_workbook_has_the_query_and_its_acceptance(run):
    run(f"{saved()} -o report.xlsx", 1)
    head, finding = openpyxl.load_workbook("report.xlsx")["Findings"].values
    write("capcode.toml", finding[-1])
    assert finding[head.index("outcome")] == "query"
    run(saved())


def test_the_offered_waiver_answers_it_until_a_value_changes(run):
    write("capcode.toml", pasted(run(saved(), 1).stdout, "[[waivers]]"))
    assert run(saved()).stdout.splitlines()[-1].endswith(f"waiver of {RULE} for GU_1.")
    report = json.loads(run(f"{saved(KW | {'commissioned_mw': 30_000})} --format json", 1).stdout)
    assert [waiver["state"] for waiver in report["waivers"]] == ["lapsed"]


@pytest.mark.parametrize(
    ("values", "built", "verdict"),
    [
        ({"proportion_delivered": "89.9%"}, "89.9", "pass"),
        ({"commissioned_mw": 89.9}, "89900 kW", "pass"),
        ({"proportion_delivered": "89.9%"}, 0, "fail"),
        ({"commissioned_mw": 89.9}, 0, "fail"),
        ({"no_such_value": 1}, "89.9", "fail"),
    ],
)
def test_a_waiver_holds_only_for_the_values_that_it_states(values, built, verdict):
    waiver = Waiver("substantial-completion", "GU_1", "Agreed", values=values)
    assert checked(waiver, unit=KW | {"commissioned_mw": built}).verdict == verdict


def test_a_waiver_with_no_values_is_offered_some():
    waiver = Waiver("substantial-completion", "GU_1", "Agreed")
    [(_, finding)] = checked(waiver, unit=KW | {"commissioned_mw": 0}).findings()
    assert dict(finding.acceptance.values)["commissioned_mw"] == "0"


@pytest.mark.parametrize(("day", "verdict"), [("2027-01-31", "pass"), ("2027-02-01", "incomplete")])
def test_an_acceptance_expires_after_its_last_day(day, verdict):
    assert checked(Waiver(RULE, "GU_1", "Agreed", date(2027, 1, 31)), as_of=day).verdict == verdict


def test_only_a_query_can_be_waived_for_every_record():
    assert checked(Waiver(RULE, "*", "Agreed")).verdict == "pass"
    short = KW | {"commissioned_mw": 0}
    assert checked(Waiver("substantial-completion", "*", "Agreed"), unit=short).verdict == "fail"


def test_a_groups_waiver_lapses_when_a_member_changes():
    def cmu(cover, *waivers):
        row = {"cmu_id": "C", "technology_class": "ccgt", "cmu_category": "new_build_generating"}
        row |= {"connection_mw": 100, "stated_derated_mw": 90, "stated_credit_cover_gbp": cover}
        table = [{"technology_class": "ccgt", "factor": "0.9"}]
        return capcode.check([row], "gb-cm", table, waivers=waivers)

    [(_, finding)] = cmu(500_000).findings()
    assert cmu(500_000, finding.acceptance).verdict == "pass"
    assert cmu(1, finding.acceptance).verdict == "incomplete"


def test_a_query_holds_back_a_final_round_until_the_offered_row_is_pasted(run):
    file = delivery({"commissioned_mw": 20_000})
    result = capcode.round(file, "out")
    assert (result.is_held_back, result.granted) == (True, {"standing_new_mw": 0})
    assert matters(result.to_dict()) == [("query", "GU_1", "Alder")]
    offered = list(csv.DictReader(io.StringIO(pasted(run(f"check {file}", 1).stdout, "record,"))))
    answered = capcode.round(delivery({"commissioned_mw": 20_000}, decisions=offered), "out")
    assert (answered.verdict, answered.granted) == ("pass", {"standing_new_mw": 90})
    changed = capcode.round(delivery({"commissioned_mw": 30_000}, decisions=offered)).to_dict()
    assert [made["state"] for made in changed["decisions"]] == ["lapsed"]
    assert outcomes(changed) == {"GU_1": ("undetermined", None)}


@pytest.mark.parametrize(
    ("made", "expected"),
    [
        (decision("GU_1", RULE, "accept"), ("granted", 90)),
        (decision("GU_1", RULE, "reject"), ("refused", 0)),
        (decision("GU_1", RULE, "accept", expires="2027-01-30"), ("undetermined", None)),
        (decision("GU_1", "query", "accept"), ("undetermined", None)),
    ],
)
def test_what_a_decision_makes_of_a_query(made, expected):
    report = capcode.round(delivery({"commissioned_mw": 20_000}, decisions=[made])).to_dict()
    assert outcomes(report) == {"GU_1": expected}


def test_a_letter_asks_the_query_and_offers_no_acceptance():
    rows("first/Alder.csv", [turbine("GU_1", total=100_000)])
    published()
    assert "Query: Initial Capacity (Total) is 100000 MW" in letter("Alder")
    assert "capacity-plausible" not in letter("Alder")


def test_a_senders_word_never_changes_an_award():
    file = delivery({"commissioned_mw": 20, "withdrawn_awarded_mw": 72})
    report = capcode.round(file).to_dict()
    assert outcomes(report) == {"GU_1": ("undetermined", None)}


def test_a_stated_factor_is_queried_unless_it_is_the_operators():
    unit = turbine("GU_1", awarded_mw=90, max_on_time_total_h="unlimited")
    unit |= {"registered_gross_derating_factor": "0.95"}
    stated = checked(unit=unit | {"commissioned_mw": 100}, rules="sem+mod-06-19")
    assert [f.rule for _, f in stated.findings()] == ["registered-factor-agrees"]
    file = delivery({"commissioned_mw": 100}, unit)
    assert capcode.check(file, "sem+mod-06-19").verdict == "pass"


def test_a_held_file_with_no_rows_is_refused():
    file = delivery({"commissioned_mw": 100})
    write("r/held.csv", "unit_id,participant_id,awarded_mw\n")
    with pytest.raises(capcode.CapcodeError, match="no records"):
        capcode.round(file)


@pytest.mark.parametrize(("hours", "status", "filled"), [("30", 1, ""), ("30 min", 0, "9.24")])
def test_fill_writes_nothing_that_rests_on_a_query(hours, status, filled, run):
    head = "unit_id,technology_class,ICE,ICT,max_on_time_total_h,nominated_new_mw"
    write("u.csv", f"{head}\nGU_1,other_storage,0,40,{hours},\n")
    said = run("fill u.csv --tables 2018-19-t1 -o filled.csv", status).stderr
    assert Path("filled.csv").read_text().strip().rpartition(",")[2].rstrip("0") == filled
    assert ("query:" in said) == bool(status)


def test_derate_shows_its_queries_and_its_table_bars_a_pass(run):
    study = SAMPLES / "gb-cm/study/winter.yaml"
    said = run(f"derate {study} -o factors.csv", 1).stderr
    assert "enough-winters" in said
    assert "column" not in said  # demand and prices share a file, and both are read
    write(
        "capcode.toml", '[[waivers]]\nrule = "enough-winters"\nrecord = "*"\nreason = "A trial"\n'
    )
    run(f"derate {study} -o factors.csv")
    row = {"cmu_id": "C", "technology_class": "ocgt", "connection_mw": 0, "stated_derated_mw": 0}
    rules = "gb-cm+embedded-2022+winter_months=december"
    unread = capcode.check([row], rules, study).unread
    assert any(entry.blocks and "enough-winters" in entry.reason for entry in unread)


def test_a_proof_knows_that_a_query_is_neither_a_pass_nor_a_failure():
    large = "initial_capacity_total_mw > 900 and technology_class == 'gas_turbine'"

    def outcome(claim):
        return capcode.prove(claim, "sem", tables=FLAT, assume=[large]).outcome

    assert outcome("not passes") == "proved"
    assert outcome("verdict_is_fail") == "refuted"


def test_a_diff_shows_a_warning_that_becomes_a_query():
    change = """
        id: stricter
        title: Stricter
        summary: An odd ID is queried.
        status: proposal
        cite: {document: cmc}
        replace: [{id: plain-id, basis: assumed, summary: It is queried., severity: query}]
    """
    write("stricter.yaml", change)
    [record] = capcode.diff([turbine("GU 1")], "sem", "sem+./stricter.yaml", tables=FLAT).records
    assert (record.verdicts, record.checks[0].outcomes) == (
        ("pass", "incomplete"),
        ("warn", "query"),
    )


@pytest.mark.parametrize("form", ["text", "markdown", "github"])
def test_the_last_line_says_what_a_pass_rests_on(form, run):
    saved(turbine("GU_1") | {"nominated_new_mw": 89})
    options = "--rules sem+storage-dectol+inctol.gas_turbine=1 --tables invented"
    last = run(f"check u.csv {options} --format {form}").stdout.splitlines()[-1].replace("\\", "")
    assert last == (
        "This pass rests on: modification storage-dectol; parameter inctol.gas_turbine=1; "
        "invented table invented."
    )


@pytest.mark.parametrize("form", ["json", "html", "csv", "sarif", "junit"])
def test_the_other_formats_say_it_too(form, run):
    saved(turbine("GU_1") | {"nominated_new_mw": 89})
    assert "invented table invented" in run(f"check u.csv --tables invented --format {form}").output


def test_half_an_hour_of_a_named_store_gives_the_lower_figure():
    unit = {"unit_id": "U", "technology_class": "other_storage", "ICE": 0, "ICT": 40}
    unit |= {"reservoir_mwh": 20, "nominated_new_mw": "9.24"}
    unnamed = capcode.check(
        [unit | {"max_on_time_total_h": 6, "nominated_new_mw": "34.72"}], tables="2018-19-t1"
    )
    named = capcode.check([unit | {"reservoir_id": "R"}], tables="2018-19-t1")
    assert (unnamed.verdict, named.verdict) == ("incomplete", "pass")
    assert named["U"].figures["derated_total_mw"] == F("9.24")


def test_the_waiver_in_a_page_keeps_its_lines(run):
    assert "[[waivers]]<br>rule = " in run(f"{saved()} --format html", 1).stdout


def test_a_submission_that_was_received_and_not_saved_is_an_open_matter():
    rows("first/Alder.csv", [turbine("GU_1")])
    listed = [each | {"received_on": "2026-11-01"} for each in senders(Alder="PT_A", Birch="PT_B")]
    early = [decision("GU_1", "feasibility", "reject", decided_on="2026-01-13")]
    assert matters(published(senders=listed, decisions=early)) == [
        ("not-applied", None, "Birch"),
        ("decision", "GU_1", None),
    ]


def test_an_award_that_leaves_out_its_existing_part_is_queried():
    unit = turbine("GU_1", existing=50, awarded_mw=45, awarded_existing_mw=0, commissioned_mw=50)
    result = checked(unit=unit, rules="sem+mod-06-19")
    assert [f.rule for _, f in result.findings() if f.outcome == "query"] == [
        "award-fills-existing-first"
    ]


def test_a_round_that_is_dated_before_it_closes_has_an_open_matter():
    rows("first/Alder.csv", [turbine("GU_1")])
    listed = [each | {"received_on": "2026-11-01"} for each in senders(Alder="PT_A")]
    assert matters(published("closes: 2099-11-30", senders=listed)) == [("late", None, None)]
