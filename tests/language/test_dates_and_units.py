from datetime import date, timedelta
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcode
from capcode.files.cells import Unreadable
from capcode.language import dates
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field
from cases import PACK, figure, problems, refusal, rule, toy, workbook, write

DAYS = st.dates(date(1900, 1, 1), date(2200, 12, 31))


def with_fields(*rules, **fields):
    spec = toy(*rules)
    fields = {"d": "type: date", "d2": "type: date", "year": "type: text"} | fields
    write(
        "toy/pack.yaml",
        PACK.replace(
            "      a: {}\n",
            "      a: {}\n" + "".join(f"      {n}: {{{f}}}\n" for n, f in fields.items()),
        ),
    )
    return spec


def value(formula, fields=None, unit=None, **record):
    spec = with_fields(figure("x", formula, **({"unit": unit} if unit else {})), **fields or {})
    return capcode.check([{"id": "X", **record}], spec)["X"]


def walk_months(day, months):
    """A day at a time: to the first of the month that is wanted, then on while it lasts."""
    at = day.replace(day=1)
    for _ in range(abs(months)):
        at = (at + timedelta(31 if months > 0 else -1)).replace(day=1)
    while at.day < day.day and (at + timedelta(1)).month == at.month:
        at += timedelta(1)
    return at


def day_number(day):
    """Fliegel and Van Flandern's Julian day."""
    shift = -((14 - day.month) // 12)
    year, month = day.year + 4800 + shift, day.month - 2 - 12 * shift
    return 1461 * year // 4 + 367 * month // 12 - 3 * ((year + 100) // 100) // 4 + day.day


@given(DAYS, st.integers(-120, 120), DAYS)
def test_date_arithmetic_agrees_with_counting(day, months, other):
    assert dates.add_months(day, Fraction(months)) == walk_months(day, months)
    apart = day_number(other) - day_number(day)
    assert (dates.days_between(day, other), dates.add_days(day, Fraction(apart))) == (apart, other)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("add_months(date('2019-08-31'), 6)", date(2020, 2, 29)),
        ("add_months(date('2020-08-31'), 6)", date(2021, 2, 28)),
        ("add_months(make_date(first_year(year), 10, 1), 18)", date(2031, 4, 1)),
        ("min(d, date('2019-07-04'), add_days(d, 1))", date(2019, 7, 4)),
        ("year(d) * 100 + month(d)", 202002),
        ("days_between(d, date('2020-03-01')) <= a", True),
        ("days_between(d, date('2020-03-01')) < hours_h", False),
    ],
)
def test_dates_in_formulas(formula, expected):
    assert value(formula, d="2020-02-28", year="2029/30", a=2, hours_h=47).figures["x"] == expected


@pytest.mark.parametrize(
    ("formula", "said"),
    [("make_date(2019, a, 30)", "no such date as 2019-02-30"), ("add_months(d, a / 4)", "whole numbers"),
     ("add_days(d, a * 10000000000000)", "beyond the calendar"), ("add_months(d, a * 100000)", "beyond the calendar"),
     ("first_year(year)", "not a year written as 2029/30"), ("add_days(d2, 1)", "d2 is not given")],
)  # fmt: skip
def test_a_date_that_cannot_be_made_leaves_its_record_incomplete(formula, said):
    record = value(formula, d="2020-02-28", a=2, year="2029/31")
    assert (record.verdict, said in problems(record)) == ("incomplete", True)


# In watts, seconds, grams and joules.
SIZES = [
    {"kW": 10**3, "MW": 10**6, "GW": 10**9},
    {"min": 60, "h": 3600, "days": 86_400},
    {"g": 1, "kg": 10**3, "t": 10**6},
    {"kWh": 36 * 10**5, "MWh": 36 * 10**8, "GJ": 10**9, "TJ": 10**12},
]
PAIRS = st.sampled_from(SIZES).flatmap(
    lambda sizes: st.tuples(*[st.sampled_from(list(sizes.items()))] * 2)
)
AMOUNTS = st.integers(1, 10**7).map(lambda n: F(n, 100))


@given(PAIRS, PAIRS, AMOUNTS, AMOUNTS)
def test_units_convert_and_cancel_as_they_do_in_base_units(top, bottom, rate, amount):
    (up, up_size), (other_up, other_up_size) = top
    (down, down_size), (other_down, other_down_size) = bottom
    fields = {"p": f"unit: {up}/{down}", "q": f"unit: {other_down}"}
    expected = rate * up_size / down_size * amount * other_down_size / other_up_size
    assert value("p * q", fields, other_up, p=rate, q=amount).figures["x"] == expected
    read = Field(unit=f"{other_up}/{other_down}").read(f"{float(rate):.2f} {up}/{down}".lower())
    assert read == rate * up_size / down_size * other_down_size / other_up_size


@pytest.mark.parametrize(
    ("formula", "p", "q", "expected"),
    [
        ("p * hours_h == q", "g/kWh", "kg/kW", True),
        ("p * 250 / q", "kW", "MW", 1),
        ("max(p, q)", "kW", "MW", 500),
        ("q + p", "kW", "MW", F("0.502")),
        ("p if a > 1 else q", "kW", "MW", 500),
        ("p * q", "EUR/kW", "MW", 1000),
        ("p * q * size_mw < 4", "EUR/GBP", "GBP/MW", True),
    ],
)
def test_units_meet_in_formulas(formula, p, q, expected):
    fields = {"p": f"unit: {p}", "q": f"unit: {q}"}
    assert value(formula, fields, p=2, q=0.5, hours_h=250, a=0, size_mw=3).figures["x"] == expected


@pytest.mark.parametrize(
    ("unit", "text", "expected"),
    [("EUR/MW", "€120,000", 120_000), ("EUR/MW", "€ 95.50/kW", 95_500), ("EUR", "120,000.50 EUR", F("120000.5")),
     ("GBP/MW", "£5000.00 /MW", 5000), ("GBP/kW", "-£2.476", F("-2.476")), ("g/kWh", "600 g/kWh", 600),
     ("kg/kW/yr", "0.35 t per kW per yr", 350), ("starts", "3 starts", 3), ("EUR", "(€5)", -5)],
)  # fmt: skip
def test_a_cell_may_carry_its_unit(unit, text, expected):
    assert Field(unit=unit).read(text) == expected


@pytest.mark.parametrize(
    ("unit", "text", "said"),
    [
        ("EUR", "£95", "never converted"),
        ("EUR/MW", "95 GBP/MW", "never converted"),
        ("EUR", "€120.000", "could be"),
        ("EUR/MW", "€5/MWh", "wrong unit"),
        ("MW", "€5", "wrong unit"),
    ],
)
def test_money_is_not_guessed(unit, text, said):
    with pytest.raises(Unreadable, match=said):
        Field(unit=unit).read(text)


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [("Price (EUR)", "95", 95), ("Price (€/kW)", "€95", 95_000), ("price_eur_per_kw", "95", 95_000), ("Price €", "95", 95),
     ("Price (£)", "95", None), ("Price£", "95", None), ("Price in GBP", "95", None), ("Price (€/kW)", "£95", None),
     ("Price", (95, "[$£-809]#,##0"), None), ("Price", (-95, '"€"#,##0;-"€"#,##0'), -95), ("Price", (95, "#,##0\\ [$€-407]"), 95)],
)  # fmt: skip
def test_a_header_or_a_format_may_carry_the_currency(header, cell, expected):
    spec = with_fields(figure("x", "price"), price="unit: EUR/MW")
    record = capcode.check(workbook("u.xlsx", ("Units", [["id", header], ["X", cell]])), spec)["X"]
    assert record.figures["x"] == expected
    assert expected or (str(record.checks[0].location), "never converted" in problems(record)) == (
        "u.xlsx [Units] B2",
        True,
    )


@pytest.mark.parametrize(
    ("formula", "remedy"),
    [
        ("d < 2019-07-04", "Write date('2019-07-04')."),
        ("d < 2019-10-14", "Write date('2019-10-14')."),
        ("d < 4/7/2019", "Write date('2019-07-04')"),
        ("d < '2019-07-04'", "Write date('2019-07-04')."),
        ("'2019-07-04' > d", "Write date('2019-07-04')."),
        ("d < date('2019-02-30')", "no such date as 2019-02-30"),
        ("d < date(2019, 7, 4)", "make_date"),
        ("d2 - d > 30", "Write days_between(d, d2)."),
        ("d + 30 > d2", "add_days(d, n)"),
        ("d + 18 months > d2", "add_months(d, 18)"),
        ("d.year > 2019", "Write year(d)"),
        ("year[0:4] == '2029'", "first_year(x)"),
        ("year > 2029", "first_year(x)"),
        ("a = 1", "Write ==."),
        ("a <> 1", "Write !=."),
        ("=a > 1", "does not start with ="),
        ("IF(a > 1, true, false)", "a if test else b"),
        ("if(a > 1, true, false)", "a if test else b"),
        ("if a > 1 then true else false", "a if test else b"),
        ("a >= 90%", "Write 0.9."),
        ("a >= 12.5% * b", "Write 0.125."),
        ("MAX(a, b) > 1", "Write max(...)"),
        ("a > 1 AND b > 1", "Write and."),
        ("AND(a > 1, b > 1)", "Write a and b"),
        ("ISBLANK(a)", "not given(x)"),
        ("edate(d, 3) > d2", "add_months(d, n)"),
        ("a is None", "given(x)"),
        ("size_mw <= 100 MW", "Write it bare"),
        ("eur <= €100", "Write it bare"),
        ("eur <= 120,000", "Write 120000."),
        ("a ≤ 1", "Write <=."),
        ("a ^ 2 > 1", "x * x"),
        ("eur < gbp", "multiply by a parameter in EUR/GBP"),
    ],
)
def test_errors_teach(formula, remedy):
    spec = with_fields(rule("r", require=formula, message="No."), eur="unit: EUR", gbp="unit: GBP")
    said = refusal(capcode.check, [{"id": "X"}], spec)
    assert (remedy in said, said.startswith("toy/rules.yaml:1: "), "octal" in said) == (
        True,
        True,
        False,
    ), said


def test_a_pack_may_keep_a_name_that_a_later_function_takes():
    own = rule("f", function="year", takes={"n": "number"}, formula="n + 1")
    assert (
        capcode.check([{"id": "X"}], toy(own, figure("date", "year(1)")))["X"].figures["date"] == 2
    )
