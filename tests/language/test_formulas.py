from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcode
from capcode.numeric.exact import Fraction, decimal_text, short_text
from cases import evaluate, figure, problems, refusal, rule, toy


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0.1 + 0.2 == 0.3", True),
        ("1 / 3 * 3", 1),
        ("round(0.0005, 3)", F("0.001")),
        ("round(-0.0005, 3)", F("-0.001")),
        ("round(2.5, 0)", 3),
        ("round(0.751 + 0.137 * 1.5 / 3, 3)", F("0.820")),
        ("clamp(7, 1, 5) + abs(-2) + floor(1.9) + ceil(1.1)", 10),
        ("min(3, 1, 2) + max(1, 2)", 3),
        ("1 < 2 < 2", False),
        ("'a' if colour in ['red'] else 'b'", "a"),
        ("size_mw > 1000000 and min(size_mw, limit_mw) == 10", True),
        ("like(id, '[A-Z]')", True),
    ],
)
def test_formulas_are_exact(formula, expected):
    assert evaluate(formula, colour="Red", size_mw="unlimited").figures["x"] == expected


@pytest.mark.parametrize(
    "formula",
    [
        "a",
        "a * 0",
        "0 - a",
        "a == a",
        "not a > 1",
        "max(a, 1)",
        "min(1, 2, a)",
        "round(a, 1)",
        "1 if a > 0 else 1",
        "colour in ['red']",
    ],
)
def test_a_blank_is_never_zero_or_false(formula):
    record = evaluate(formula)
    assert (record.figures["x"], record.verdict) == (None, "incomplete")
    assert "is not given" in problems(record)


def test_an_unreadable_value_is_not_taken_as_left_out():
    assert evaluate("1 if given(a) else 2").figures["x"] == 2
    assert evaluate("1 if given(a) else 2", a="ten").figures["x"] is None


@pytest.mark.parametrize(
    ("formula", "reason"), [("1 / a", "divides by zero"), ("size_mw * 2", "unlimited")]
)
def test_undefined_arithmetic_leaves_the_record_incomplete(formula, reason):
    record = evaluate(formula, a=0, size_mw="unlimited")
    assert record.verdict == "incomplete"
    assert reason in problems(record)


@pytest.mark.parametrize(
    ("formula", "said"),
    [
        ("sise_mw", "Did you mean size_mw?"),
        ("rond(a, 1)", "Did you mean round?"),
        ("size_mw + hours_h", "mixes a number in MW with a number in h"),
        ("size_mw * hours_h > limit_mw", "mixes a number in MWh with a number in MW"),
        ("colour == 'gren'", "Did you mean green?"),
        ("a + colour", "a number is needed"),
        ("1 if a else 2", "true or false is needed"),
        ("a +", "cannot be read"),
        ("round(a, b)", "whole number from 0 to 12"),
        ("x + 1", "x -> x"),
        ("box.nothing", "no field or figure nothing"),
        ("sum(count(box.members) for i in box.members)", "inside another"),
        ("unit_gain('a', 1, 1, 1)", "needs the adequacy engine"),
    ],
)
def test_a_broken_formula_is_refused_at_load_with_its_line(formula, said):
    message = refusal(capcode.check, [{"id": "X"}], toy(figure("ok", "1"), figure("x", formula)))
    assert message.startswith("toy/rules.yaml:2: ")
    assert said in message


def test_the_error_underlines_the_name():
    assert "    a + bb\n        ^^\n" in refusal(evaluate, "a + bb")


def test_rules_span_groups():
    pack = toy(
        figure("total_mw", "sum(i.size_mw for i in members)", **{"for": "box"}),
        figure("share", "size_mw / box.total_mw", when="given(box_id)"),
        figure(
            "larger", "count(i for i in box.others if i.size_mw > size_mw)", when="given(box_id)"
        ),
    )
    items = [
        {"id": n, "size_mw": mw, "box_id": box}
        for n, mw, box in [("A", 1, "P"), ("B", 3, "P"), ("C", 5, None)]
    ]
    result = capcode.check(items, pack)
    assert result["A"].figures == {"share": F(1, 4), "larger": 1}
    assert result["C"].figures == {"share": None, "larger": None}
    assert [(record.id, record.kind) for record in result.records][-1] == ("P", "box")


def test_a_warning_does_not_change_the_verdict():
    pack = toy(
        rule(
            "small",
            require="a < 1",
            message="{a} is {'big' if a > 5 else 'large'}.",
            severity="warning",
        )
    )
    result = capcode.check([{"id": "X", "a": 9}], pack)
    assert (result.verdict, result.warned, problems(result["X"])) == ("pass", True, "9 is big.")


def expressions():
    """Pairs of a formula, and the same sum done by Python on fractions."""
    leaves = st.sampled_from(
        [(n, lambda v, n=n: v[n]) for n in "ab"]
        + [(t, lambda v, t=t: F(t)) for t in ("0", "3", "0.1")]
    )
    forms = {
        "({} + {})": lambda x, y: x + y,
        "({} - {})": lambda x, y: x - y,
        "({} * {})": lambda x, y: x * y,
        "({} / {})": lambda x, y: x / y,
        "min({}, {})": min,
        "max({}, {})": max,
        "(1 if {} <= {} else 2)": lambda x, y: F(1 if x <= y else 2),
        "round(abs({} - {}), 2)": lambda x, y: F(int(abs(x - y) * 100 + F(1, 2)), 100),
    }

    def join(form, left, right):
        return form.format(left[0], right[0]), lambda v: forms[form](left[1](v), right[1](v))

    return st.recursive(
        leaves,
        lambda inner: st.builds(join, st.sampled_from(list(forms)), inner, inner),
        max_leaves=12,
    )


@given(expressions(), st.decimals(-100, 100, places=3), st.decimals(-100, 100, places=3))
def test_any_formula_agrees_with_fractions(expression, a, b):
    formula, calculate = expression
    try:
        expected = calculate({"a": F(a), "b": F(b)})
    except ZeroDivisionError:
        expected = None
    assert evaluate(formula, a=a, b=b).figures["x"] == expected
    (step,) = capcode.explain([{"id": "X", "a": a, "b": b}], "X", "x", "./toy").steps
    assert step.value == expected if expected is not None else step.result == "unknown"


@pytest.mark.parametrize(
    ("value", "places", "exact", "short"),
    [
        ("73/100", 3, "0.730", "0.730"),
        ("-1/8", 0, "-0.125", "-0.125"),
        ("0.899996", 3, "0.899996", "0.899996"),
        ("2/3", 0, "0.666666667", "0.666666…"),
        ("26999999999999/30000000000000", 0, "0.89999999999997", "0.899999…"),
        ("27000000000001/30000000000000", 0, "0.90000000000003", "0.90000000000003…"),
    ],
)
def test_no_display_makes_a_near_miss_look_round(value, places, exact, short):
    assert (decimal_text(Fraction(value), places), short_text(Fraction(value), places)) == (
        exact,
        short,
    )
