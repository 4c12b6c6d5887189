"""Evaluation by columns gives the values, gaps and reasons that evaluation by rows gives."""

import random
import re
from fractions import Fraction as F

import pytest

import capcode
from both_ways import both_ways, spelt_out
from capcode.columns.bulk import bulk_of
from capcode.rulebook.packs import bundled_packs, open_pack
from capcode.rulebook.spec import load_rules
from cases import SAMPLES, figure, refusal, rule, toy, write, write_rows

ORDINARY = ["0", "1", "2", "3", "10", "0.5", "0.25", "2.5", "0.05", "1.005", "12.3445", "100"]
NEGATIVE = ["-1", "-0.5", "-2.5", "-0.0005", "-7"]
LONG = ["0.1234567890123456", "1234567.890123456", "0.000000000000001", "999999999999999"]
HUGE = ["9223372036854775807", "9223372036854775808", "4611686018427387904", "3037000500"]
HUGE += ["-9223372036854775808", "1152921504606846975", "123456789012345678901234567890"]

SHAPES = {
    "n": [
        *("({n} + {n})", "({n} - {n})", "({n} * {n})", "({n} / {n})", "(-{n})", "abs({n})"),
        *("min({n}, {n})", "max({n}, {n})", "min({n}, {n}, {n})", "clamp({n}, {n}, {n})"),
        *("round({n}, 0)", "round({n}, 3)", "round({n}, 12)", "floor({n})", "ceil({n})"),
        *("({n} if {t} else {n})", "({n} if {t} else unknown('no'))", "or_one({n})", "year({d})"),
        *("factor(curve({w}), size_mw, hours_h)", "factor(curve({w}), size_mw * {n})"),
        *("factor(curve('red'), size_mw, hours_h * {n})", "factor(curve({w}))"),
        *("sum({m} * b for i in box.members if {u})", "mean({m} for i in box.others)"),
        *("min({m} for i in box.members if {u})", "max({m} for i in every(item) if {u})"),
        *("only({m} for i in box.members)", "distinct({m} for i in box.members if {u})"),
        *("largest({m} for i in box.members, {n})", "count({m} for i in box.others if {u})"),
    ],
    "t": [
        *("({n} < {n})", "({n} <= {n} < {n})", "({n} == {n})", "({n} != {n})", "({n} >= {n})"),
        *("({t} and {t} and {t})", "({t} or {t})", "(not {t})", "({d} > {d})", "({w} == {w})"),
        *("all({u} for i in box.members)", "any({u} for i in box.others if {u})"),
    ],
    "m": ["({m} + a)", "({m} / {m})", "round({m}, 1)", "({m} if {u} else {m})"],
    "u": ["({m} > {m})", "({u} and {u})", "({m} == b)"],
    "d": ["add_days({d}, a + {n})", "max({d}, {d})"],
    "w": ["({w} if {t} else {w})"],
}
LEAVES = {
    "n": [
        *("a", "b", "a", "b", "0", "3", "0.001", "unlimited", "(size_mw / limit_mw)", "earlier"),
        *("box.total", "3037000499.5", "distinct(i.colour for i in box.members)"),
    ],
    "t": ["given(a)", "given(earlier)", "given(box.total)", "(colour in ['red'])", "true"],
    "m": ["i.a", "i.b", "i.earlier", "1"],
    "u": ["given(i.a)", "true", "(i.colour == colour)"],
    "d": ["date('2020-01-31')"],
    "w": ["colour", "box_id"],
}
SUPPORT = [
    figure("earlier", "a / b", when="given(b)"),
    figure("total", "sum(i.a for i in members)", **{"for": "box"}),
    rule("or-one", function="or_one", takes={"x": "number"}, formula="x if given(x) else 1"),
]
FACTORS = [
    ["technology_class", "size_up_to_mw", "hours", "factor"],
    *(["red", size, h, f"0.{h}{size}"] for size in (2, 10) for h in (1, 3, 7)),
    *(["green", size, "", f"0.{size}7"] for size in (1, 3, 100)),
    ["P", "", "", "0.123456789012345678901"],
]


def formula(pick, kind, depth):
    shapes = SHAPES[kind] if depth and pick.random() < 0.85 else LEAVES[kind]
    return re.sub(r"{(\w)}", lambda hole: formula(pick, hole[1], depth - 1), pick.choice(shapes))


def numbers(pick):
    """Most columns are tame, so that the column forms are reached as well as the ways out."""
    odd = [NEGATIVE, LONG, HUGE, ["", "", "x"]]
    return ORDINARY * 2 + [text for texts in odd if pick.random() < 0.5 for text in texts]


def results(check):
    part = check.evaluation
    rules = (rule for rule in part.rules.rules.values() if rule.kind in part.case.kinds)
    found = {rule.id: part.result(rule) for rule in rules if rule.role != "function"}
    return found, check.to_dict()


def insist_same(work):
    (columns, report), (rows, expected) = both_ways(lambda: results(work()))
    assert any(map(bulk_of, columns.values())) and not any(map(bulk_of, rows.values()))
    for name, values in rows.items():
        assert spelt_out(columns[name]) == spelt_out(values), name
    assert report == expected


@pytest.mark.parametrize("seed", range(30))
def test_random_formulas(seed):
    pick = random.Random(seed)
    pools = [numbers(pick), numbers(pick), [*numbers(pick), "unlimited"], numbers(pick)]
    pools += [["red", "red", "green", ""], ["", "P", "Q", *map(str, range(8))]]
    rows = [[f"X{n}", *map(pick.choice, pools)] for n in range(50)]
    write_rows("items.csv", [["id", "a", "b", "size_mw", "hours_h", "colour", "box_id"], *rows])
    made = [figure(f"n{n}", formula(pick, "n", 3), when=formula(pick, "t", 1)) for n in range(5)]
    made += [figure(f"x{n}", formula(pick, "n", n % 3 + 1)) for n in range(12)]
    made += [rule(f"t{n}", require=formula(pick, "t", 3), message="{a} {x1}") for n in range(5)]
    pack, tables = toy(*SUPPORT, *made), write_rows("factors.csv", FACTORS)
    insist_same(lambda: capcode.check("items.csv", pack, tables))


def test_figures_that_pass_64_bits_are_exact():
    write("items.csv", "id,a,b\nA,3037000500,3037000500\nB,2,0.5\nC,-0.0005,1\n")
    pack = toy(figure("x", "a * b * b + 0.5"), figure("y", "round(a, 3)"))
    found, _ = both_ways(lambda: capcode.check("items.csv", pack))
    assert [r.figures["x"] for r in found.records] == [3037000500**3 + F(1, 2), 1, F("0.4995")]
    assert found["C"].figures["y"] == F("-0.001")


def test_a_limit_is_an_error_either_way():
    write("items.csv", "id,a\nA,123456789012345\nB,2\n")
    squares = [figure(f"x{n + 1}", f"x{n} * x{n}") for n in range(8)]
    pack = toy(figure("x0", "a"), *squares)
    by_columns, by_rows = both_ways(lambda: refusal(capcode.check, "items.csv", pack))
    assert by_columns == by_rows and "bits in the exact result" in by_rows


def cell(pick, name, field, count):
    if field.choices:
        return pick.choice(list(field.choices))
    if field.type == "number":
        usual = pick.choice([*ORDINARY, "20", "50", "0.9", "4"] * 8 + NEGATIVE + LONG + HUGE)
        return "unlimited" if field.unlimited and pick.random() < 0.1 else usual
    if field.type == "text":
        years = ["2029/30", "2030/31"]
        return (
            pick.choice(years) if re.search("year|auction", name) else f"K{pick.randrange(count)}"
        )
    return pick.choice(["yes", "no"] if field.type == "boolean" else ["2026-09-01", "2027-03-31"])


def random_file(pick, name, fields, count):
    blanks = {
        name: pick.choice([0, 0, 0.1, 0.6, 1]) * (not f.required) for name, f in fields.items()
    }
    rows = (
        ["" if pick.random() < blanks[n] else cell(pick, n, f, count) for n, f in fields.items()]
        for _ in range(count)
    )
    return write_rows(f"{name}.csv", [list(fields), *rows])


def factors_for(pack):
    if "technology_class" not in pack.entry.table_keys:
        return [SAMPLES / "gb-cusc/tariffs.csv"] if pack.entry.table_keys else None
    return list(pack.entry.tables)[::-1] or None


SPECS = [
    f"{name}{more}"
    for name in bundled_packs()
    for more in ["", "", *(f"+{each}" for each in open_pack(name).modification_names())]
]


@pytest.mark.parametrize(("seed", "spec"), list(enumerate([*SPECS, str(SAMPLES / "harbour/code")])))
def test_every_bundled_pack(seed, spec):
    pick, rules = random.Random(seed), load_rules(spec)
    kinds = {n: k for n, k in rules.subject_kinds(None).items() if not k.group and not k.file}
    files = [random_file(pick, n, kind.fields, 60) for n, kind in kinds.items() if kind.submitted]
    supplied = {}
    for name, kind in kinds.items():
        if kind.reference and seed % 2:
            keyed = {n: f for n, f in kind.fields.items() if n in kind.key}
            values = {"number": "10", "boolean": "no", "date": "2026-01-01"}
            row = [
                next(iter(f.choices), None) or values.get(f.type, "K1")
                for f in kind.fields.values()
            ]
            supplied[name] = write_rows(f"{name}.csv", [list(kind.fields), row]) if keyed else None
    tables = factors_for(rules.pack)
    insist_same(lambda: capcode.check(files, spec, tables, references=supplied))
