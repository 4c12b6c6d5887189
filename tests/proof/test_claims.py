import json
import shutil
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest
import yaml

import capcode
from cases import SAMPLES, figure, refusal, rule, toy, write

NEVER_UP = "after(derated_total_mw) <= before(derated_total_mw)"
STILL_PASSES = "not before(passes) or after(passes)"
SAME = "after(derated_total_mw) == before(derated_total_mw)"


@pytest.fixture(params=["invented", "published"])
def tables(request):
    if request.param == "invented":
        return "invented"
    return request.getfixturevalue("data") / "sem/curves-2029-30.csv"


def prove(claim, change, tables, **more):
    return capcode.prove(claim, to_rules=f"sem+{change}", tables=tables, seconds=60, **more)


def redraft(formula, name="derated-total"):
    entry = {
        "id": "redraft",
        "title": "T",
        "status": "draft",
        "summary": "S",
        "cite": {"document": "cmc"},
    }
    return write(
        "m.yaml",
        json.dumps(
            entry
            | {"replace": [{"id": name, "basis": "derived", "summary": "S", "formula": formula}]}
        ),
    )


@pytest.mark.parametrize(
    ("change", "claim"),
    [
        ("storage-round-down", NEVER_UP),
        ("run-hour-scaling", NEVER_UP),
        ("storage-dectol", STILL_PASSES),
    ],
)
def test_proved(change, claim, tables):
    report = prove(claim, change, tables).to_dict()
    assert (report["outcome"], report["example"]) == ("proved", None)
    assert "tranches" in report["covers"]


def test_algebra_changes_nothing(tables):
    formula = "round((derating_factor_total + 1) * initial_capacity_total_mw - initial_capacity_total_mw, 3)"
    assert prove(SAME, redraft(formula), tables).outcome == "proved"


def test_the_alternative_is_never_below_cmp393():
    sides = {"from_rules": "gb-cusc+cmp393", "to_rules": "gb-cusc+cmp393-alternative-2"}
    assert (
        capcode.prove("after(annual_load_factor) >= before(annual_load_factor)", **sides).outcome
        == "proved"
    )
    assert (
        capcode.prove("after(annual_load_factor) == before(annual_load_factor)", **sides).outcome
        == "refuted"
    )


def checked(proof, change, tables):
    example = proof.to_dict()["example"]
    return [capcode.check([example], rules, tables) for rules in ("sem", f"sem+{change}")]


def test_rounding_to_nearest_can_raise(tables):
    ends = checked(
        prove(NEVER_UP, "storage-round-nearest", tables), "storage-round-nearest", tables
    )
    before, after = (end.records[0].figures["derated_total_mw"] for end in ends)
    assert after > before


def test_mod_06_19_can_fail_a_unit_that_passed(tables):
    ends = checked(prove(STILL_PASSES, "mod-06-19", tables), "mod-06-19", tables)
    assert ends[0].verdict == "pass" != ends[1].verdict


def test_a_window_too_narrow_for_a_search(tables):
    change = redraft(
        "round(product_total_mw, 3) + (0.001 if 37.123 < initial_capacity_total_mw < 37.124 else 0)"
    )
    assert not capcode.explore("sem", f"sem+{change}", tables=tables, cases=300).examples
    assert (
        F("37.123") < prove(SAME, change, tables).example["initial_capacity_total_mw"] < F("37.124")
    )


def test_assumptions_narrow_a_claim_and_must_be_met():
    change = "storage-round-nearest"
    assert (
        prove(SAME, change, "invented", assume="technology_class == 'gas_turbine'").outcome
        == "proved"
    )
    assert "no record" in refusal(
        prove, SAME, change, "invented", assume="initial_capacity_total_mw < 0"
    )
    between_steps = "0.5001 < before(derating_factor_total) < 0.5009"
    assert "no record" in refusal(prove, "false", change, "invented", assume=between_steps)


def test_what_has_no_translation_is_never_proved():
    rules = toy(figure("x", "like(id, 'A*B') and like(id, '*C')"))
    proof = capcode.prove("not x", rules)
    assert (proof.outcome, "like" in proof.reason) == ("unknown", True)


def test_a_text_that_a_function_reads_is_taken_from_the_packs_examples():
    harbour = str(SAMPLES / "harbour/code")
    proof = capcode.prove("year(long_stop_on) > 2040", harbour)
    assert (proof.outcome, proof.example["capacity_year"]) == ("refuted", "2029/30")
    same = "after(long_stop_on) == before(long_stop_on)"
    assert (
        capcode.prove(same, from_rules=harbour, to_rules=f"{harbour}+lower-cap").outcome == "proved"
    )


def changed(**keys):
    entry = {
        "id": "change",
        "title": "t",
        "status": "draft",
        "summary": "s",
        "cite": {"document": "doc"},
    }
    return str(write("change.yaml", json.dumps(entry | keys)))


def test_a_field_that_only_one_side_requires():
    before = toy(rule("c", require="true", message="m"))
    after = f"{before}+{changed(fields={'item': {'licence': {'type': 'text', 'required': True}}})}"
    proof = capcode.prove("before(passes) == after(passes)", from_rules=before, to_rules=after)
    assert (proof.outcome, "licence" in proof.example) == ("refuted", False)
    assert capcode.diff([{"id": "X"}], before, after).records[0].verdicts == ("pass", "incomplete")


def test_sides_that_read_a_field_differently():
    harbour = SAMPLES / "harbour/code"
    shutil.copytree(harbour, "other")
    text, sides = (
        (harbour / "pack.yaml").read_text("utf-8"),
        {"from_rules": str(harbour), "to_rules": "./other"},
    )
    write("other/pack.yaml", text.replace("minimum: 0, label: Capacity", "maximum: 9"))
    proof = capcode.prove("before(passes) == after(passes)", **sides)
    assert proof.unreached == ["unit.capacity_mw"]


def test_a_blank_class_and_a_measure_that_stops_applying():
    before = toy(figure("x", "1"))
    pack = yaml.safe_load(Path("toy/pack.yaml").read_text("utf-8"))
    fields = {"id": {"type": "text"}, "kind": {"type": "text", "choices": ["a"]}}
    item = {"key": ["id"], "fields": fields, "measures": ["x"], "totals_by": ["kind"]}
    write("toy/pack.yaml", yaml.safe_dump(pack | {"records": {"item": item}}))
    gone = changed(replace=[{"id": "x", "basis": "source", "summary": "s", "when": "given(kind)"}])
    rows = capcode.reaches(before, f"{before}+{gone}").rows()
    assert [(r["class"], r["outcome"]) for r in rows if r["measure"] == "x"] == [
        ("a", "never changes"),
        (None, "can only fall"),
    ]


def test_only_values_that_can_be_read_are_covered(run):
    harbour = str(SAMPLES / "harbour/code")
    assert capcode.prove("finished_on > date('1899-12-31')", harbour).outcome == "proved"
    assert capcode.prove("capacity_year != 'n/a'", harbour).outcome == "proved"
    run(f"prove 'capacity_mw < 5' --rules {harbour} --assume passes --save found.yaml", 1)
    assert capcode.check("found.yaml").verdict == "pass"


def test_only_an_irrational_example_is_unknown():
    assert capcode.prove("a * a != 2", toy(figure("y", "1")), seconds=2).outcome == "unknown"


@pytest.mark.parametrize(
    ("claim", "outcome"),
    [
        ("size_mw < unlimited", "refuted"),
        ("given(a)", "refuted"),
        ("b / b == 1", "proved"),
        ("passes or not given(a) or a < 0 or not given(b) or b == 0", "proved"),
        ("passes or not given(a) or a < 0 or not given(b)", "refuted"),
        ("colour == 'red' or colour == 'green'", "proved"),
        ("add_days(date('2020-01-01'), a) != date('2020-03-01')", "refuted"),
        ("days_between(date('2020-01-01'), add_days(date('2020-01-01'), a)) == a", "proved"),
        ("add_months(date('2019-08-31'), a) != date('2020-02-29')", "refuted"),
    ],
)
def test_blanks_unlimited_choices_dates_and_division(claim, outcome):
    rules = toy(figure("x", "a / b"), rule("sign", require="a >= 0", message="No"))
    assert capcode.prove(claim, rules).outcome == outcome


def test_reference_data_are_covered():
    tariffs = {"tariff": SAMPLES / "gb-cusc/tariffs.csv"}
    claim = "after(wider_charge_gbp) <= before(wider_charge_gbp)"
    sides = {"from_rules": "gb-cusc", "to_rules": "gb-cusc+cmp393", "references": tariffs}
    assert capcode.prove(claim, **sides).example["zone"] == "South"
    assert capcode.prove(claim, assume="zone == 'North'", **sides).outcome == "proved"


def test_the_command(run):
    run(f"prove '{NEVER_UP}' --to sem+storage-round-down --tables invented")
    said = run(
        f"prove '{NEVER_UP}' --to sem+storage-round-nearest --tables invented --save e.yaml", 1
    )
    assert all(word in said.stdout for word in ("REFUTED", "Before, under", "After, under"))
    assert capcode.diff("e.yaml", "sem", "sem+storage-round-nearest").counts["winners"] == 1
    assert (
        "before(derated_total_mw)"
        in run("prove 'derated_total_mw > 0' --to sem --tables invented", 2).stderr
    )


def test_what_a_modification_can_do(run):
    report = json.loads(run("diff --prove --from gb-cusc --to gb-cusc+cmp393 --format json").stdout)
    found = {row["measure"]: row for row in report["results"]}
    assert found["annual_load_factor"]["outcome"] == "can only fall"
    assert list(found["annual_load_factor"]["examples"]) == ["falls"]
    assert found["wider_charge_gbp"]["outcome"] == "not applicable"


@pytest.mark.parametrize("pack", ["sem", "gb-cusc", "pjm"])
def test_the_bundled_claims(run, pack):
    assert json.loads(run(f"rules test {pack} --prove --format json").stdout)["claims"]


@pytest.mark.parametrize(
    "claim", [{"formula": "a > 0"}, {"formula": "a > 0", "refuted_by": {"a": 1}}]
)
def test_a_false_promise_fails(run, claim):
    rules = toy(figure("y", "1"))
    with open("toy/pack.yaml", "a", encoding="utf-8") as file:  # noqa: PTH123
        file.write(f"claims: [{json.dumps({'says': 'So', **claim})}]\n")
    assert "It should be" in run(f"rules test {rules} --prove", 1).stdout


def test_other_commands_load_nothing_of_the_solver():
    code = "import sys, capcode.cli as c\nfor n in c.COMMANDS: c.cli.get_command(None, n)\nsys.exit('z3' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
