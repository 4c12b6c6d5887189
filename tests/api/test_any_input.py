"""Whatever a file holds, the outcome is a result or a located error, never a traceback."""

import csv
import io
import json
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import capcode
from capcode.api.rule_tests import RuleTests
from capcode.reports.formats.style import Style
from capcode.reports.rendering import render
from capcode.rulebook.spec import load_rules
from cases import ROOT, SAMPLES, figure, rule, toy, unit, write

PIECES = [
    *",;\t\n\"'{}[]:-#&*%.|/\\ 0", "", "\r", "\0", "\u00a0", "é", "²", "٣", "\ufeff", "1e400", "-1", "1,250", "9" * 70,
    "null", "nan", "unlimited", "Total", "yes", "2019-02-30", "24:00", "0001-01-01", "35 MW", "=A1", "<<", "? ", "---\n",
]  # fmt: skip
CHARACTERS = st.characters(exclude_categories=["Cs"])
noise = st.sampled_from(PIECES) | st.text(CHARACTERS, max_size=4)


@st.composite
def damaged(draw, text):
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(text)))
        text = (
            text[:start] + draw(noise) + text[start + draw(st.sampled_from([0, 0, 1, 3, 12, 80])) :]
        )
    return text.encode(
        draw(st.sampled_from(["utf-8", "utf-8", "utf-8", "utf-16", "cp1252"])), "replace"
    )


@st.composite
def reshaped(draw, tree):
    """The same tree, with some part replaced or left out."""
    if isinstance(tree, dict | list) and tree and draw(st.integers(0, 7)):
        key = draw(st.sampled_from(list(tree) if isinstance(tree, dict) else range(len(tree))))
        tree = tree.copy()
        if draw(st.integers(0, 5)):
            tree[key] = draw(reshaped(tree[key]))
        else:
            del tree[key]
        return tree
    return draw(
        noise
        | st.sampled_from(
            [None, [], {}, [[]], [None], {"a": None}, ["unit"], "unit", "id", 0, 10**6, "x" * 300]
        )
    )


def settles(work, formats=("text", "json"), *, located=True):
    try:
        result = work()
        return all(b"".join(render(result, name, Style())) for name in formats)
    except capcode.CapcodeError as error:
        assert error.remedy
        return error.location is not None or not located or "tables" in str(error)


def text_of(name):
    return (SAMPLES / name).read_text("utf-8")


def tree_of(path):
    return json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8")), default=str))


TOKENS = "a b size_mw hours_h colour id limit_mw box box.members i i.a for in if else and or not 0 1 0.5 unlimited true 'red' [ ] ( ) , + - * / < == >= min( round( sum( given( count( factor( curve( like( only( . x"


@given(
    st.lists(st.sampled_from(TOKENS.split()), max_size=9).map(" ".join)
    | st.text(CHARACTERS, max_size=20)
)
def test_any_formula(formula):
    items = [
        {"id": "X", "a": 0, "size_mw": "unlimited", "colour": "red", "box_id": "P"},
        {"id": "Y"},
    ]
    for entry in (figure("x", formula), rule("c", require="false", message=f"{{{formula}}}")):
        assert settles(lambda entry=entry: capcode.check(items, toy(entry)))
        assert settles(lambda: capcode.explain(items, "X", rules="./toy"))


SUBMISSIONS = {
    "u.csv": text_of("sem/failing.csv"),
    "u.yaml": text_of("sem/tranches.yaml"),
    "u.json": json.dumps(tree_of(SAMPLES / "sem/passing.yaml"), indent=1),
}


@pytest.mark.parametrize("name", SUBMISSIONS)
@given(data=st.data())
def test_any_submission(name, data):
    path = write(name, data.draw(damaged(SUBMISSIONS[name])))
    assert settles(
        lambda: capcode.check(path, "sem+mod-06-19", "invented"),
        ("text", "json", "csv", "junit", "sarif"),
    )


@given(reshaped(tree_of(SAMPLES / "sem/tranches.yaml")))
def test_any_shape_of_submission(tree):
    assert settles(lambda: capcode.check(write("u.json", json.dumps(tree))))


@given(st.data())
def test_any_workbook(data):
    book, saved, broken = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in csv.reader(SUBMISSIONS["u.csv"].splitlines()):
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as source, zipfile.ZipFile(broken, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, data.draw(damaged(part.decode())) if "sheet1" in name else part)
    assert settles(lambda: capcode.check(write("u.xlsx", broken.getvalue()), tables="invented"))


LONG = "technology_class,size_up_to_mw,hours,factor\nother_storage,10,1,0.4\nother_storage,10,2,0.6\nwind,,,0.1\n"
PRINTED = "Other Storage\nSize\tHours\n\t0.5\t1.0\t6.0 or greater\n1 -> 10\t0.2\t0.4\t0.8\n>10\t0.1\t0.3\t0.7\n"


@given(damaged(LONG) | damaged(PRINTED) | damaged(PRINTED.replace("\t", " ")))
def test_any_table(content):
    assert settles(
        lambda: capcode.explain(
            [unit("other_storage", 5, 1.5)], "U", tables=write("t.csv", content)
        )
    )


FLEET = "unit_id,capacity_mw,forced_outage_rate\nA,60,0.1\nB,40.5,0.2\n"
DEMAND = "timestamp,demand_mw\n" + "".join(
    f"2021-01-13 {hour:02}:00,{50 + hour}\n" for hour in range(24)
)
HOURS = "hour,demand_mw\n" + "".join(f"{hour + 1},{50 + hour}\n" for hour in range(24))


@given(
    st.tuples(damaged(FLEET), st.just(DEMAND))
    | st.tuples(st.just(FLEET), damaged(DEMAND) | damaged(HOURS))
)
def test_any_fleet_or_demand(contents):
    assert settles(
        lambda: capcode.adequacy(write("f.csv", contents[0]), write("d.csv", contents[1]))
    )


ANNEX = tree_of(SAMPLES / "gb-cm/study/annex.yaml") | {"output": "m.csv"}
METER = text_of("gb-cm/study/annex-output.csv")


@given(damaged(METER))
def test_any_meter_data(content):
    write("m.csv", content)
    assert settles(lambda: capcode.derate(ANNEX))
    assert settles(
        lambda: capcode.check(
            {"method": "cusc-metering", "units": [{"station_id": "A"}], "metering": "m.csv"}
        )
    )


MODELLED = tree_of(SAMPLES / "sem/study/island.yaml") | {
    "demand": "d.csv",
    "sizes_mw": [5],
    "hours": [1],
    "peak_mw": 900,
}
MODELLED["draw_portfolios"] = {"fleet": str(SAMPLES / "sem/study/island-fleet.csv"), "count": 1}
GIVEN = tree_of(SAMPLES / "sem/study/consultation.yaml") | {
    "initial_factors": str(SAMPLES / "sem/study/consultation-table-1.csv")
}


@given(reshaped(ANNEX) | reshaped(MODELLED) | reshaped(GIVEN))
def test_any_study(tree):
    write("m.csv", METER)
    write("d.csv", DEMAND)
    assert settles(lambda: capcode.derate(write("s.json", json.dumps(tree))))


PJM = {
    path.relative_to(ROOT / "rules/pjm").as_posix(): tree_of(path)
    for path in sorted(ROOT.glob("rules/pjm/**/*.yaml"))
}


@given(
    st.sampled_from(list(PJM)).flatmap(lambda name: st.tuples(st.just(name), reshaped(PJM[name])))
)
def test_any_pack(change):
    shutil.copytree(ROOT / "rules/pjm", "pack", dirs_exist_ok=True)
    write(f"pack/{change[0]}", json.dumps(change[1]))
    sides = "./pack", "./pack+procedure-2"
    study = {
        "method": "pjm-elcc",
        "portfolios": write("f.csv", FLEET),
        "demand": write("d.csv", DEMAND),
        "hours": [1],
    }
    for work in (
        lambda: capcode.diff(SAMPLES / "pjm/batteries.csv", *sides, tables="illustration"),
        lambda: capcode.explore(*sides, tables="illustration", cases=10),
        lambda: capcode.derate(study, "./pack"),
        lambda: RuleTests(load_rules("./pack")),
    ):
        assert settles(work, located=False)


amounts = st.none() | st.integers(0, 99_999).map(lambda n: n / 1000)
shared = st.sampled_from([None, "X1", "X2"])
units = st.builds(
    unit, st.sampled_from(["dsu", "pumped_hydro_storage", "hydro"]), amounts, amounts,
    nominated_new_mw=amounts, commissioned_mw=amounts, cmu_id=shared, reservoir_id=shared,
    reservoir_mwh=st.sampled_from([None, 300]),
)  # fmt: skip


@settings(max_examples=settings().max_examples // 3)
@given(st.lists(units, min_size=1, max_size=6), st.randoms())
def test_the_same_records_in_any_format_or_order_give_the_same_figures(drawn, chance):
    records = [fields | {"unit_id": f"00{n}"} for n, fields in enumerate(drawn)]

    def figures(source):
        return {
            (r.kind, r.id): (r.verdict, r.figures)
            for r in capcode.check(source, tables="invented").records
        }

    expected = figures(records)
    chance.shuffle(records)
    names = chance.sample(list(records[0]), len(records[0]))
    rows = [names, *([record[name] for name in names] for record in records)]
    with Path("u.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("u.xlsx")
    write("u.json", json.dumps({"units": records}))
    write("u.yaml", yaml.safe_dump({"units": records}))
    for name in ("u.csv", "u.xlsx", "u.json", "u.yaml"):
        assert figures(name) == expected
