"""Changes to anything but a formula. Every figure is worked by hand: a unit is paid 0.9 a MW."""

import copy
import json
import shutil
from fractions import Fraction as F
from pathlib import Path

import pytest
import yaml

import capcode
from altered_packs import ALTERATIONS, BASE, written
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from cases import SAMPLES, notices, write

STUDY = SAMPLES / "sem/study/consultation.yaml"
STORE = {"unit_id": "S", "technology_class": "pumped_hydro_storage", "max_on_time_total_h": 3}
STORE |= {"initial_capacity_existing_mw": 0, "initial_capacity_total_mw": 60}


def sides(model, key):
    altered = copy.deepcopy(BASE)
    ALTERATIONS[model][key](altered)
    return written("old", BASE), written("new", altered)


def changes(model, key, *units):
    named = [{"unit_id": f"U{number}"} | unit for number, unit in enumerate(units, 1)]
    return {r.id: r for r in capcode.diff(named, *sides(model, key), tables="t").records}


def modification(**keys):
    said = {"id": "m", "title": "M", "status": "draft", "summary": "s", "cite": {"document": "cmc"}}
    return f"sem+./{write('m.yaml', yaml.safe_dump(said | keys))}"


def replaced(name, **keys):
    return [{"id": name, "basis": "source", "summary": "s"} | keys]


def test_a_parameters_unit():
    paid = changes("ParameterEntry", "unit", {"mw": 100})["U1"].figures["paid_mw"]
    assert (paid.before, paid.after, paid.caused_by) == (90, F("0.108"), ["ceiling"])


@pytest.mark.parametrize(("formula", "after"), [("mw * 0.9", None), ("mw * 0.45", 45_000)])
def test_a_measure_in_another_unit_is_converted(formula, after):
    altered = copy.deepcopy(BASE)
    next(r for r in altered["rules"] if r["id"] == "paid").update(formula=formula, unit="kW")
    specs = written("old", BASE), written("new", altered)
    result = capcode.diff([{"unit_id": "A", "mw": 100}], *specs, tables="t")
    found = [
        (r.standing, r.figures["paid_mw"].before, r.figures["paid_mw"].after)
        for r in result.records
    ]
    assert found == ([("loser", 90_000, after)] if after else [])


def test_a_new_link():
    change = changes("Kind", "links", {"mw": 100, "owner": "Nobody"})["U1"]
    assert (change.verdicts, change.standing) == (("pass", "fail"), "loser")


def test_a_field_that_becomes_shared():
    units = {"mw": 50, "site_id": "S", "limit_mw": 40}, {"mw": 50, "site_id": "S"}
    paid = changes("Field", "shared_by", *units)["U2"].figures["paid_mw"]
    assert (paid.before, paid.after, paid.caused_by) == (45, 36, ["unit.limit_mw"])


def test_a_fields_range():
    change = changes("Field", "minimum", {"mw": 5})["U1"]
    assert (change.verdicts, change.standing, change.caused_by) == (
        ("pass", "fail"),
        "loser",
        ["unit.mw"],
    )
    (edit,) = capcode.diff(None, *sides("Field", "minimum")).edits
    assert list(edit.pairs()) == [("minimum", "0", "10")]


def test_a_groups_key():
    units = ({"mw": 80, "site_id": site, "owner": "X"} for site in ("S1", "S2"))
    assert {name: change.verdicts for name, change in changes("Kind", "key", *units).items()} == {
        "X": ("absent", "fail"),
        "S1": ("pass", "absent"),
        "S2": ("pass", "absent"),
    }


def test_money_is_totalled_and_written_as_money(run):
    write("u.csv", "unit_id,mw,colour\nA,100,red\nB,50,red\n")
    old = written("old", BASE)
    said = run(f"diff u.csv --tables t --from {old}+price=100000 --to {old}+price=50000").stdout
    assert "€13,500,000  €6,750,000  -€6,750,000" in said


def test_a_measure_that_stops_applying_is_a_loss_and_refutes_a_claim():
    spec = modification(replace=replaced("derated-total", when="technology_class != 'dsu'"))
    result = capcode.diff(SAMPLES / "sem/fleet.csv", "sem", spec, tables="invented")
    assert result.counts["losers"] == 2
    # 30 MW at 0.63 and 10 MW at 0.9
    assert result.to_dict()["summary"]["totals"]["all"]["all"]["mw"]["change"] == "-27.900"
    claim = "after(derated_total_mw) >= before(derated_total_mw)"
    assert capcode.prove(claim, to_rules=spec, tables="invented").outcome == "refuted"
    guarded = f"not given(after(derated_total_mw)) or {claim}"
    assert capcode.prove(guarded, to_rules=spec, tables="invented").outcome == "proved"


def test_a_replaced_proportion_reaches_the_cmu():
    formula = "share_delivered(commissioned_mw * 1.01, 0, initial_capacity_total_mw)"
    spec = modification(replace=replaced("proportion-delivered", formula=formula))
    turbine = STORE | {"technology_class": "gas_turbine", "initial_capacity_total_mw": 100}
    turbine |= {"max_on_time_total_h": None, "nominated_new_mw": 89}
    for group in ("cmu_id", "aggregated_unit_id"):
        built = (("G1", 100), ("G2", 85))
        units = [
            turbine | {"unit_id": name, "commissioned_mw": mw, group: "C"} for name, mw in built
        ]
        result = capcode.check(units, spec, "invented")
        assert result.verdict == "pass"
        assert result["C"].figures["proportion_delivered"] == F("185.85") / 200
        assert "follow a modification" in notices(result)


def test_a_study_as_tables_carries_a_parameter_to_a_unit(run):
    result = capcode.diff([STORE], "sem", "sem+reference_threshold_mw=20", tables=STUDY)
    derated = result.records[0].figures["derated_total_mw"]
    assert (derated.before, derated.after) == (F("40.260"), F("41.940"))
    assert derated.caused_by == ["reference_threshold_mw"]
    swept = capcode.sweep([STORE], ["reference_threshold_mw=10:20:10"], tables=STUDY)
    assert list(swept.to_frame(exact=True).derated_total_mw) == [F("40.260"), F("41.940")]
    write("u.json", json.dumps([STORE]))
    assert "0.671" in run(f"explain u.json S derated_total_mw --tables {STUDY}").stdout


def test_a_change_to_a_study_that_is_not_given_is_said():
    spec = "sem+reference_threshold_mw=20"
    assert "only through a study" in notices(capcode.diff([STORE], "sem", spec, tables="invented"))


@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ({"set": {"reference_threshold_mw": 20}}, "reference_threshold_mw"),
        ({"remove": ["registered-capacity"]}, "registered-capacity"),
        ({"replace": replaced("cmu-delivers-together", formula="false")}, "cmu-delivers-together"),
        (
            {"fields": {"unit": {"run_hour_limit_h": {"unit": "h", "minimum": 9}}}},
            "unit.run_hour_limit_h",
        ),
    ],
)
def test_a_proof_names_what_it_did_not_reach(keys, name):
    result = capcode.reaches("sem", modification(**keys), tables="invented", seconds=0.01)
    assert (result.to_dict()["unreached"], result.differs) == ([name], True)
    for form in ("text", "markdown", "html", "csv"):
        said = b"".join(render(result, form, Style())).decode().replace("\\", "")
        assert name in said
        assert "Neither the verdict" not in said


def test_a_claim_that_is_proved_says_what_was_not_reached(run):
    old = written("old", BASE)
    claim = {
        "says": "No unit loses.",
        "formula": "after(paid_mw) >= before(paid_mw)",
        "tables": "t",
    }
    entry = {"id": "m", "title": "M", "status": "draft", "summary": "s", "claims": [claim]}
    write(
        "m.yaml", yaml.safe_dump(entry | {"cite": {"document": "code"}, "remove": ["site-limit"]})
    )
    said = run(f"rules test {old}+./m.yaml --prove").stdout
    assert "PROVED IN PART" in said
    assert "(site): site-limit" in " ".join(said.split())


def test_a_proof_and_a_diff_mean_the_same_by_a_verdict():
    masked = copy.deepcopy(BASE)
    masked["pack"]["records"]["unit"]["fields"]["site_id"]["required"] = True
    masked["rules"][-1]["require"] = "sum(u.mw for u in members) >= 9"
    stricter = copy.deepcopy(masked)
    next(rule for rule in stricter["rules"] if rule["id"] == "positive")["require"] = "mw > 2"
    specs = written("old", masked), written("new", stricter)
    flipped = capcode.diff([{"unit_id": "A", "mw": 1.5, "site_id": "S"}], *specs, tables="t")
    assert flipped.records[0].verdicts == ("pass", "fail")
    rows = capcode.reaches(*specs, tables="t").rows()
    assert {row["outcome"] for row in rows if row["measure"] == "verdict"} == {"can only fall"}


def test_a_pack_against_itself_never_changes():
    result = capcode.reaches(written("old", BASE), written("new", BASE), tables="t")
    assert {row["outcome"] for row in result.rows()} == {"never changes"}
    assert (result.unreached, result.differs) == ([], False)


def test_mutants_of_a_modification_are_of_what_it_changes(run):
    old = written("old", BASE)
    entry = {
        "id": "m",
        "title": "M",
        "status": "draft",
        "summary": "s",
        "cite": {"document": "code"},
    }
    write(
        "m.yaml",
        yaml.safe_dump(
            entry | {"set": {"ceiling": 50}, "replace": replaced("half", when="mw > 3")}
        ),
    )
    report = json.loads(run(f"rules test {old}+./m.yaml --mutate --format json", 1).stdout)
    assert sorted(mutant["change"] for mutant in report["mutants"]["survivors"]) == [
        "3 -> 4",
        "50 -> 45",
        "mw > 3 -> mw < 3",
        "mw > 3 -> mw >= 3",
    ]


def test_a_column_or_register_may_be_for_one_side_only():
    old, new = sides("Kind", "fields")
    units = [{"unit_id": "A", "mw": 5, "Sent out": 40}]
    result = capcode.diff(units, old, new, tables="t", columns={"Sent out": "export"})
    assert result.records[0].verdicts == ("pass", "fail")
    firms = {"firm": [{"owner": "X"}]}
    assert not capcode.diff(
        units, *sides("Kind", "reference"), tables="t", references=firms
    ).differs


def test_a_lower_cap_on_offers_is_not_proved_harmless(run):
    code = SAMPLES / "harbour/code"
    proof = capcode.reaches(str(code), f"{code}+lower-cap")
    assert proof.unreached == ["cap"]
    said = run(f"diff --prove --from {code} --to {code}+lower-cap --exit-code", 1)
    assert "never changes, if submitted alone" in said.stdout


def test_a_claim_about_a_sum_of_offers_is_not_proved_by_having_none():
    proof = capcode.prove("offered_mw == 0", str(SAMPLES / "harbour/code"))
    assert (proof.outcome, "offer records" in proof.reason) == ("unknown", True)


def test_a_check_against_the_register_is_reached_only_with_a_register():
    Path("m.yaml").write_text(
        "{id: m, title: M, status: draft, summary: M., cite: {document: cmc}, remove: [registered-class]}"
    )
    Path("register.csv").write_text(
        "unit_id,participant_id,technology_class,registered_mw\nGU_1,PT_1,wind,50\n"
    )
    sides = {"from_rules": "sem", "to_rules": "sem+./m.yaml", "tables": "invented"}
    claim = "before(passes) == after(passes)"
    assert capcode.prove(claim, **sides).unreached == ["registered-class"]
    given = capcode.prove(claim, **sides, references={"registered": "register.csv"})
    assert given.outcome == "refuted"


def altered(*alterations):
    source = copy.deepcopy(BASE)
    for alter in alterations:
        alter(source)
    return written("old", BASE), written("new", source)


@pytest.mark.parametrize("key", [("Kind", "key"), ("Field", "maximum"), ("Field", "unit")])
def test_no_cell_of_a_proof_rules_out_what_a_declaration_may_do(key, run):
    old, new = altered(ALTERATIONS[key[0]][key[1]])
    said = run(f"diff --prove --from {old} --to {new} --tables t --timeout 1").stdout
    assert ("never changes" in said, "can only" in said) == (False, False)


def test_one_number_in_two_units_is_not_one_record():
    old, new = altered(ALTERATIONS["Field"]["unit"])
    claim = "after(paid_mw) <= before(paid_mw)"
    assert capcode.prove(claim, from_rules=old, to_rules=new, tables="t").outcome == "unknown"


def test_totals_that_count_other_rows_are_a_difference(run):
    old, new = altered(ALTERATIONS["Kind"]["totals_if"])
    write("u.csv", "unit_id,mw\nA,10\nB,100\n")
    said = run(f"diff u.csv --from {old} --to {new} --tables t --exit-code", 1).stdout
    assert ("but the totals do" in said, "-9" in said) == (True, True)


def test_reference_data_with_another_key():
    def rekey(source):
        cap = source["pack"]["records"]["cap"]
        cap["key"], cap["fields"]["owner"] = ["zone", "owner"], {"type": "text"}

    old, new = altered(rekey)
    write("new/caps.csv", "zone,owner,most\nN,X,30\n")
    write("u.csv", "unit_id,mw,zone,owner\nA,50,N,X\n")
    [record] = capcode.diff("u.csv", old, new, tables="t").records
    assert (record.verdicts, "cap" in record.caused_by) == (("pass", "fail"), True)


def test_a_range_may_widen_to_take_in_a_value_that_a_search_tries():
    new, old = altered(ALTERATIONS["Field"]["maximum"])
    text = Path(new, "pack.yaml").read_text()
    write(
        f"{new}/pack.yaml",
        text.replace("minimum: 0", "minimum: 0\n        search: {values: [100]}"),
    )
    proof = capcode.prove("after(paid_mw) < 1", from_rules=old, to_rules=new, tables="t")
    assert proof.outcome == "refuted"


def test_reference_data_that_cancel_a_modification_are_warned_of():
    code = SAMPLES / "harbour/code"
    result = capcode.diff(
        SAMPLES / "harbour/units.yaml",
        to_rules=f"{code}+lower-cap",
        references={"cap": code / "tables/caps.csv"},
    )
    assert any("lower-cap makes to those data has no" in n.message for n in result.notices)


def test_a_heading_over_an_edited_pack_is_given_no_effect_of_its_own(run):
    old, new = altered(ALTERATIONS["ParameterEntry"]["value"])
    write("note.yaml", "{id: note, title: T, status: draft, summary: S., cite: {document: code}}")
    write("u.csv", "unit_id,mw\nA,100\n")
    paper = capcode.paper("u.csv", old, f"{new}+./note.yaml", tables="t", seconds=0.1)
    assert paper.effects == []
    assert "in the folder new" in b"".join(render(paper, "markdown", Style())).decode()


def test_an_example_shows_every_field_that_it_needs():
    old, new = altered(ALTERATIONS["RuleEntry"]["require"])
    for pack, test in ((old, "true"), (new, "not given(site_id)")):
        text = Path(pack, "rules.yaml").read_text()
        write(f"{pack}/rules.yaml", text.replace("mw > 1\n", f"'{test}'\n"))
    said = b"".join(render(capcode.reaches(old, new, tables="t"), "text", Style())).decode()
    assert "Site id: EXAMPLE" in " ".join(said.split())


def test_a_proof_claims_nothing_of_a_class_with_no_factors(run):
    study = SAMPLES / "sem/study/consultation.yaml"
    write("capcode.toml", '[[waivers]]\nrule = "factor-capped"\nrecord = "*"\nreason = "Meant"\n')
    said = run(f"diff --prove --to sem+factor_cap=0.7 --tables {study} --timeout 0.01 --format csv")
    rows = [line for line in said.stdout.splitlines() if line.startswith("derated_total_mw,other")]
    assert [row.endswith("no factors for this class") for row in rows] == [True]
    assert not any("pumped" in line and "no factors" in line for line in said.stdout.splitlines())


def test_a_proof_claims_nothing_of_a_study_that_it_was_not_given(run):
    said = run("diff --prove --to sem+reference_threshold_mw=20 --tables invented").stdout
    assert " ".join(said.split()).count("not proved") >= 3  # the verdict and both kinds of MW


def test_a_proof_names_reference_data_that_were_overridden():
    code = SAMPLES / "harbour/code"
    same = {"cap": code / "tables/caps.csv"}
    assert capcode.reaches(str(code), f"{code}+lower-cap", references=same).unreached == ["cap"]


def test_a_message_stays_true_when_a_fields_unit_changes():
    def with_message(source):
        check = next(rule for rule in source["rules"] if rule["id"] == "positive")
        check |= {
            "require": "limit_mw > mw",
            "message": "Its limit is {limit_mw} MW, or {limit_mw * 1000} W.",
        }

    _, new = altered(with_message, ALTERATIONS["Field"]["unit"])
    record = capcode.check([{"unit_id": "A", "mw": 5, "limit_mw": 50}], new, "t")["A"]
    assert "Its limit is 0.05 MW, or 50000 W." in [finding.message for finding in record.checks]


def test_a_sum_over_other_records_is_never_said_to_be_unchanged(run):
    change = {
        "id": "m",
        "title": "M",
        "status": "draft",
        "summary": "s",
        "cite": {"document": "code"},
    }
    write(
        "m.yaml", yaml.safe_dump(change | {"replace": replaced("offered", when="zone == 'South'")})
    )
    code = SAMPLES / "harbour/code"
    said = run(f"diff --prove --from {code} --to {code}+./m.yaml --format csv").stdout
    assert [row.rpartition(",")[2] for row in said.splitlines() if "offered_mw" in row] == [
        "not proved"
    ]


def test_a_paper_says_when_its_study_bypasses_the_change(run):
    units = write("units.json", json.dumps({"units": [STORE]}))
    command = f"diff {units} --tables {STUDY} --prove --timeout 0.01 --format markdown --to sem+"
    assert "derives the same factors on both sides" in run(f"{command}lole_standard_h=3").stdout
    assert "derives the same factors" not in run(f"{command}factor_cap=0.5").stdout


def test_each_side_reads_only_the_reference_file_that_is_laid_out_for_it():
    by_owner = copy.deepcopy(BASE)
    by_owner["pack"]["records"]["cap"]["key"] = ["owner"]
    by_owner["pack"]["records"]["cap"]["fields"] = {
        "owner": {"type": "text"},
        "most": {"unit": "MW"},
    }
    del by_owner["pack"]["records"]["cap"]["file"]
    result = capcode.diff(
        [{"unit_id": "A", "mw": 50, "zone": "N", "owner": "X"}],
        written("old", BASE),
        written("new", by_owner),
        tables="t",
        from_references={"cap": write("zones.csv", "zone,most\nN,60\n")},
        to_references={"cap": write("owners.csv", "owner,most\nX,40\n")},
    )
    assert [record.verdicts for record in result.records] == [("pass", "fail")]


def test_a_modification_that_both_sides_have_is_not_the_proposal(run):
    shutil.copytree(SAMPLES / "harbour/code", "edited")
    write(
        "edited/pack.yaml", Path("edited/pack.yaml").read_text().replace("value: 18", "value: 24")
    )
    sides = f"--from {SAMPLES}/harbour/code+lower-cap --to ./edited+lower-cap"
    command = f"diff {SAMPLES}/harbour/units.yaml {sides} --prove --timeout 0.01 --format json"
    report = json.loads(run(command).stdout)
    assert report["modifications"] == []
    assert "effects" not in report


def test_a_parameter_that_acts_only_in_a_round_is_not_proved_idle():
    found = capcode.reaches("sem", "sem+de_minimis_mw=50", tables="invented")
    assert (list(found.unreached), found.differs) == (["de_minimis_mw"], True)


def test_a_rule_that_only_lacks_a_refused_value_is_not_blamed():
    write(
        "m.yaml",
        """\
id: m
title: M
status: draft
summary: A cap on size, and a limit that spares small plant.
cite: {document: code, clause: "6"}
fields: {unit: {capacity_mw: {unit: MW, minimum: 0, maximum: 100}}}
replace:
  - {id: emission-limit, basis: source, summary: Only above 10 MW., when: capacity_mw > 10}
""",
    )
    large = {"unit_id": "D", "zone": "South", "capacity_year": "2029/30", "capacity_mw": 120}
    large |= {"finished_on": "2030-06-01", "co2": 400, "deposit_eur": 9_000_000}
    code = SAMPLES / "harbour/code"
    [record] = capcode.diff([large], str(code), f"{code}+./m.yaml").records
    assert record.caused_by == record.moved_by("offered_mw") == ["unit.capacity_mw"]
