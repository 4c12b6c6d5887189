"""Cases, working days and the n-th largest, in every command that meets a formula."""

import json
from datetime import date, timedelta
from fractions import Fraction as F

import numpy
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import capcode
from capcode.language import dates
from cases import evaluate, figure, refusal, toy, write

BANDS = [
    {"if": "0 < a <= 2", "then": "1 / 12", "cite": {"document": "doc", "clause": "3(1)"}},
    {"if": "2 < a <= 4", "then": "1 / 8", "cite": {"document": "doc", "clause": "3(2)"}},
]
REST = {"otherwise": 0}


def banded(*cases, **keys):
    return toy(figure("x", None, cases=list(cases), **keys))


def found(run, spec, status):
    report = json.loads(run(f"rules test {spec} --prove --format json", status).stdout)
    return [(each["what"], each["cases"], each["example"]) for each in report["cases"]]


@pytest.mark.parametrize(("a", "share"), [(0, 0), (2, F(1, 12)), ("2.5", F(1, 8)), (5, 0)])
def test_the_first_case_that_holds_is_taken(a, share):
    assert capcode.check([{"id": "X", "a": a}], banded(*BANDS, REST))["X"].figures["x"] == share


@pytest.mark.parametrize(("record", "cases"), [({"a": 5}, BANDS), ({}, [*BANDS, REST])])
def test_a_gap_or_a_blank_never_falls_through(record, cases):
    assert capcode.check([{"id": "X"} | record], banded(*cases))["X"].verdict == "incomplete"


def test_explain_cites_the_case_that_was_taken(run):
    units = write("u.csv", "id,a\nX,3\n")
    said = run(f"explain {units} X x --rules {banded(*BANDS, REST)}").stdout
    assert "Doc 3(2)" in said
    assert "Doc 3(1)" not in said


@pytest.mark.parametrize(
    ("cases", "keys", "said"),
    [
        ([REST, BANDS[0]], {}, "wrong keys"),
        ([{"if": "a > 1"}], {}, "wrong keys"),
        ([{"if": "a + 1", "then": 1}], {}, "true or false"),
        ([BANDS[0], {"otherwise": "'text'"}], {}, "text"),
        ([{"if": "a > 1) or (b", "then": 1}], {}, "bracket"),
        (BANDS, {"formula": "a"}, "a formula and cases"),
    ],
)
def test_broken_cases_are_refused_with_their_line(cases, keys, said):
    spec = toy(figure("x", None, cases=cases) | keys)
    error = str(refusal(capcode.check, [{"id": "X"}], spec))
    assert said in error
    assert "rules.yaml:1" in error


def test_a_gap_is_found_with_no_claim(run):
    cases = [{"if": "a < 2", "then": 1}, {"if": "a > 2", "then": 2}]
    assert found(run, banded(*cases, ordered=True), 1) == [("gap", [], {"a": "2"})]
    assert found(run, banded(*cases, when="a != 2"), 0) == []


@pytest.mark.parametrize(("ordered", "status"), [(False, 1), (True, 0)])
@pytest.mark.parametrize("results", [(1, 2), ("'low'", "'high'"), (1, "unknown('none')")])
def test_an_overlap_fails_unless_the_rule_is_ordered(run, results, ordered, status):
    cases = [{"if": "a <= 2", "then": results[0]}, {"if": "a >= 2", "then": results[1]}]
    assert found(run, banded(*cases, ordered=ordered), status) == [("overlap", [1, 2], {"a": "2"})]


def test_cases_that_agree_where_they_meet_do_not_overlap(run):
    assert found(run, banded({"if": "a <= 2", "then": "a"}, {"if": "a >= 2", "then": 2}), 0) == []


def test_a_gap_that_needs_several_records_is_not_missed(run):
    spec = toy(figure("x", None, cases=[{"if": "count(members) < 2", "then": 1}], **{"for": "box"}))
    assert [what for what, _, _ in found(run, spec, 1)] == ["gap"]
    assert "may never arise" in " ".join(run(f"rules test {spec} --prove", 1).stdout.split())


def test_a_diff_and_a_proof_see_a_changed_case():
    spec, cases = banded(*BANDS, REST), [BANDS[0], BANDS[1] | {"then": "1 / 4"}, REST]
    change = {
        "id": "m",
        "title": "M",
        "status": "draft",
        "summary": "s",
        "cite": {"document": "doc"},
    }
    change["replace"] = [{"id": "x", "basis": "source", "summary": "s", "cases": cases}]
    after = f"{spec}+./{write('m.yaml', yaml.safe_dump(change))}"
    [record] = capcode.diff([{"id": "X", "a": 3}, {"id": "Y", "a": 1}], spec, after).records
    assert (record.id, record.figures["x"].after) == ("X", F(1, 4))
    assert (
        capcode.prove("after(x) >= before(x)", from_rules=spec, to_rules=after).outcome == "proved"
    )
    assert (
        capcode.prove("after(x) == before(x)", from_rules=spec, to_rules=after).outcome == "refuted"
    )


def test_each_case_is_mutated(run):
    spec = banded(*BANDS, REST, examples=[{"given": {"a": 1}, "expect": "1/12"}])
    said = run(f"rules test {spec} --mutate", 1).stdout
    assert "1 / 8 -> " in said
    assert "1 / 12 -> " not in said


@given(
    st.dates(date(2026, 4, 1), date(2026, 9, 30)),
    st.integers(-40, 40).filter(bool),
    st.sets(st.dates(date(2026, 1, 1), date(2026, 12, 31)), min_size=1, max_size=30),
    st.sampled_from([("sunday",), ("saturday", "sunday"), ("friday",)]),
)
def test_working_days_agree_with_numpy(day, count, holidays, weekend):
    week = [name not in weekend for name in dates.WEEKDAYS]
    roll = "backward" if count > 0 else "forward"
    listed = tuple(map(str, holidays))
    expected = numpy.busday_offset(day, count, roll, week, list(holidays))
    assert dates.add_working_days(day, F(count), weekend, listed) == expected.item()


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("weekday(date('2026-12-27'))", 7),
        ("day(date('2020-02-29'))", 29),
        ("add_working_days(date('2020-01-31'), 1)", date(2020, 1, 31) + timedelta(4)),
    ],
)
def test_days_in_formulas(formula, expected):
    assert evaluate(formula).figures["x"] == expected


def test_working_days_are_unknown_beyond_the_listed_holidays():
    record = evaluate("add_working_days(date('2020-12-30'), a)", a=2)
    assert record.verdict == "incomplete"
    assert "no holidays for 2021" in record.checks[0].message


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=6), st.integers(0, 7))
def test_largest_agrees_with_sorting(values, place):
    spec = toy(figure("x", f"largest(i.a for i in every(item), {place} + b)"))
    items = [{"id": f"X{row}", "a": value, "b": 0} for row, value in enumerate(values)]
    record = capcode.check(items, spec)["X0"]
    if 1 <= place <= len(values):
        assert record.figures["x"] == sorted(values)[-place]
    else:
        assert record.verdict == "incomplete"


def test_largest_is_unknown_if_any_value_is_blank(run):
    spec = toy(figure("x", "largest(i.a for i in every(item), 2)"))
    assert (
        capcode.check([{"id": "X", "a": 1}, {"id": "Y", "a": 2}, {"id": "Z"}], spec)["X"].verdict
        == "incomplete"
    )
    units = write("u.csv", "id,a\nX,3\nY,7\n")
    assert "= 3" in run(f"explain {units} X x --rules {spec}").stdout
