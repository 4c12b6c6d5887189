"""The translation must admit whatever the evaluator gives, or something false could be proved."""

import json
import random
import re

import pytest

import capcode
from capcode.comparison.changes import Side
from capcode.errors import Location
from capcode.evaluation.tables import Tables
from capcode.inputs.accounting.account import Account
from capcode.language.values import UNLIMITED, Gap
from capcode.numeric.exact import Fraction as F
from capcode.proof.claims import Subject, verdict_of
from capcode.proof.encoding.logic import Precision
from capcode.proof.encoding.records import AnyRecord
from capcode.proof.encoding.solver import solve
from capcode.proof.encoding.symbols import Symbols
from capcode.proof.encoding.translation import Translation
from capcode.rulebook.spec import load_rules
from cases import figure, rule, toy, write

NUMBERS = [
    "({n} + {n})",
    "({n} - {n})",
    "({n} * {n})",
    "({n} / {n})",
    "(-{n})",
    "min({n}, {n})",
    "max({n}, {n}, {n})",
]
NUMBERS += [
    "clamp({n}, {n}, {n})",
    "abs({n})",
    "round({n}, 1)",
    "round({n}, 0)",
    "floor({n})",
    "ceil({n})",
]
NUMBERS += ["({n} if {t} else {n})", "({n} if {t} else unknown('no'))", "month({d})", "year({d})"]
NUMBERS += ["day({d})", "weekday({d})", "largest(i.a for i in box.members, {n})"]
TESTS = [
    "({n} < {n})",
    "({n} >= {n} > {n})",
    "({n} == {n})",
    "({t} and {t})",
    "({t} or {t})",
    "(not {t})",
    "({d} <= {d})",
]
DATES = [
    "add_days({d}, {n})",
    "add_months({d}, {n})",
    "make_date(2020, {n} + a, 30)",
    "max({d}, {d})",
    "add_working_days({d}, {n})",
]
LEAVES = {
    "n": [
        "a",
        "b",
        "a",
        "b",
        "0",
        "2",
        "0.25",
        "unlimited",
        "sum(i.a for i in box.members if i.b > 0)",
        "max(i.b for i in every(item))",
    ],
    "t": [
        "given(a)",
        "(colour == 'red')",
        "(colour in ['green'])",
        "(size_mw > limit_mw)",
        "(size_mw == unlimited)",
        "(box_id == id)",
    ],
    "d": ["date('2020-01-31')", "date('2019-12-31')"],
}


def formula(pick, kind, depth):
    shapes = (
        {"n": NUMBERS, "t": TESTS, "d": DATES}[kind]
        if depth and pick.random() < 0.8
        else LEAVES[kind]
    )
    return re.sub(r"{(\w)}", lambda hole: formula(pick, hole[1], depth - 1), pick.choice(shapes))


def item(pick):
    numbers = [None, F(0), F(1), F(2), F(-3), F("0.25"), F("-0.5"), F("2.5"), F(13)]
    fields = {
        "id": "X",
        "a": pick.choice(numbers),
        "b": pick.choice(numbers),
        "box_id": pick.choice([None, "X", "Y"]),
    }
    return fields | {
        "colour": pick.choice([None, "red", "green"]),
        "size_mw": pick.choice([None, F(10), UNLIMITED]),
    }


def sem_unit(pick):
    total = pick.choice([10, 20, 50, F("20.5")])
    existing, hours = pick.choice([0, 0, 10, total]), [None, F(2), F("0.3"), F(6), UNLIMITED]
    fields = {
        "unit_id": "GU_400001",
        "technology_class": pick.choice(["gas_turbine", "other_storage", "dsu", "wind"]),
    }
    fields |= {"initial_capacity_total_mw": F(total), "initial_capacity_existing_mw": F(existing)}
    fields |= {
        name: pick.choice(hours) for name in ("max_on_time_total_h", "max_on_time_existing_h")
    }
    for name in (
        "nominated_new_mw",
        "nominated_existing_mw",
        "awarded_mw",
        "awarded_existing_mw",
        "commissioned_mw",
    ):
        fields[name] = pick.choice([None, F(0), F(1), F(total)])
    return fields | {
        "alternative_qualification": pick.random() < 0.6,
        "cmu_id": pick.choice([None, None, "C"]),
    }


def side(spec, tables=()):
    rules = load_rules(spec)
    return Side(rules, Tables.load(rules.pack, tables, Account()))


def is_as(s, symbol, value, type_):
    if type(value) is Gap:
        return symbol.blank if value.absent else s.every(s.no(symbol.blank), symbol.unknown)
    return s.every(s.no(s.fails(symbol)), s.equal(symbol, s.of(value, type_)))


def admits(under, example, precision, *, wrongly=False):
    """The inputs are held by constraints, and not put in as constants, so that nothing is folded."""
    subject, s = Subject(under), Symbols()
    record = AnyRecord(s, subject.fields, {n: None for n in subject.fields if n not in example})
    translation, [evaluation] = Translation(subject.sides[0], record), subject.evaluations(example)
    agreed = [s.compare("=", translation.passes(), verdict_of(evaluation) == "pass")]
    agreed.append(s.compare("=", translation.fails(), verdict_of(evaluation) == "fail"))
    for each in under.rules.figures(subject.kind):
        symbol, type_ = translation._figure(each), under.rules.checked(each).body.type
        agreed.append(is_as(s, symbol, evaluation.result(each)[0], type_))
    for name, value in example.items():
        symbol, type_ = record.field(name), subject.fields[name].formula_type
        s.require(symbol.blank if value is None else is_as(s, symbol, value, type_))
    record.close()
    answer = solve(s.script(s.no(s.every(*agreed)) if wrongly else s.every(*agreed), precision), 2)
    return None if answer == "unknown" else answer != "none"


def random_pack(seed):
    pick = random.Random(seed)
    figures = [
        figure(f"x{n}", formula(pick, kind, 3), when=formula(pick, "t", 1))
        for n, kind in enumerate("nntd")
    ]
    check = rule("c", require=formula(pick, "t", 2), message="No", warn_when=formula(pick, "t", 1))
    try:
        return pick, side(toy(*figures, check))
    except capcode.CapcodeError:  # such as a date that is known not to exist
        return random_pack(seed + 1000)


@pytest.mark.parametrize("seed", range(25))
def test_random_formulas_admit_the_evaluators_values_and_no_others(seed):
    pick, under = random_pack(seed)
    for precision in Precision:
        # Whole numbers can take the solver too long; the looser precisions must be settled.
        assert admits(under, item(pick), precision) in (
            True,
            None if precision is Precision.EXACT else True,
        )
    assert not admits(under, item(pick), Precision.EXACT, wrongly=True)


@pytest.mark.parametrize("seed", range(25))
def test_no_random_record_breaks_what_is_proved(seed):
    pick = random.Random(seed)
    rules, claim = toy(figure("y", "1")), f"{formula(pick, 't', 2)} or {formula(pick, 't', 2)}"
    subject = Subject(side(rules))
    try:
        outcome = capcode.prove(claim, rules, seconds=0.5).outcome
    except capcode.CapcodeError as error:
        outcome = error.cause
    statement = subject.statement(claim, Location(""))
    found = {subject.truths([statement], item(pick))[0] for _ in range(60)}
    assert False not in found or outcome in ("refuted", "unknown")


SWAPS = [
    (" > ", " >= "),
    (" < ", " > "),
    ("min(", "max("),
    ("max(", "min("),
    (" - ", " + "),
    (" and ", " or "),
    (", 3)", ", 2)"),
]


def mutant(pick):
    rules = load_rules("sem+mod-06-19")
    options = [
        (each.id, each.formula.text.replace(old, new, 1))
        for each in rules.rules.values()
        for old, new in SWAPS
        if each.kind == "unit" and each.role != "check" and old in each.formula.text
    ]
    name, text = pick.choice(options)
    entry = {
        "id": "mutant",
        "title": "T",
        "status": "draft",
        "summary": "S",
        "cite": {"document": "cmc"},
    }
    entry |= {
        "requires": ["mod-06-19"],
        "replace": [{"id": name, "basis": "derived", "summary": "S", "formula": text}],
    }
    return f"sem+{write('mutant.yaml', json.dumps(entry))}"


@pytest.mark.parametrize("seed", range(12))
def test_mutants_of_the_bundled_rules(seed):
    pick = random.Random(seed)
    spec = mutant(pick)
    under = side(spec, ["invented"])
    for _ in range(2):
        assert admits(under, sem_unit(pick), Precision.NONLINEAR)
    claim = "after(gross_derated_total_mw) == before(gross_derated_total_mw)"
    proof = capcode.prove(
        claim, from_rules="sem+mod-06-19", to_rules=spec, tables="invented", seconds=2
    )
    found = {proof.subject.truths([proof.claim], sem_unit(pick))[0] for _ in range(40)}
    assert False not in found or proof.outcome != "proved"
