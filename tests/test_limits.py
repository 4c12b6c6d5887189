"""Each limit refuses clearly, in a process with capped memory and time."""

import json
import subprocess
import zipfile

import openpyxl
import pytest

from capcode import limits
from cases import BIN, PACK, SAMPLES, figure, rule, toy, workbook, write
from producers import pdf, rewrite

STUDY = SAMPLES / "sem/study"
resource = pytest.importorskip("resource", reason="Windows cannot cap a process")
MODEL = {
    "method": "sem-marginal",
    "portfolios": str(STUDY / "island-fleet.csv"),
    "demand": str(STUDY / "island-demand.csv"),
    "sizes_mw": [10],
    "hours": [1],
}
FLEET = "unit_id,capacity_mw,forced_outage_rate\n"


def sparse(name, size):
    with write(name, "x").open("r+b") as file:
        file.truncate(size + 1)
    return f"check {name}"


def zip_bomb():
    with (
        zipfile.ZipFile("u.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("a", "w") as part,
    ):
        for _ in range(501):
            part.write(bytes(10**6))
    return "check u.xlsx"


def wide_sheet():
    book = openpyxl.Workbook()
    for row in range(1, 3200):
        book.active.cell(row, 16_384).number_format = "0.0"
    book.save("u.xlsx")
    return "check u.xlsx"


def submission(name, text):
    return f"check {write(name, text)} --tables invented"


def alias_bomb():
    levels = (f"x-{n}: &l{n} [{', '.join([f'*l{n - 1}'] * 9)}]" for n in range(1, 12))
    return submission("u.yaml", "\n".join(["x-0: &l0 [a]", *levels]))


def with_rules(*rules, rows="X,3,P\n"):
    return f"check {write('u.csv', 'id,a,box_id' + chr(10) + rows)} --rules {toy(*rules)}"


def doubling_functions():
    calls = (
        rule(f"f{n}", function=f"f{n}", formula=f"f{n - 1}() + f{n - 1}()") for n in range(1, 20)
    )
    return with_rules(rule("f0", function="f0", formula="a"), *calls)


def chain(length, formula):
    return with_rules(
        figure("x0", "a"), *(figure(f"x{n}", formula.format(f"x{n - 1}")) for n in range(1, length))
    )


def many_kinds():
    command = with_rules(figure("x", "a"))
    kinds = "".join(f"  k{n}: {{group: item, key: [id]}}\n" for n in range(100))
    write("toy/pack.yaml", PACK.replace("parameters:", kinds + "parameters:"))
    return command


def many_offers():
    write(
        "u.csv",
        "unit_id,zone\nU,South\n\nunit_id,step,quantity_mw\n"
        + "".join(f"U,{n},1\n" for n in range(1, 9000)),
    )
    return f"check u.csv --rules {SAMPLES}/harbour/code"


def study(**more):
    return f"derate {write('s.json', json.dumps(MODEL | more))}"


def batteries(count):
    return [
        {"id": n, "technology_class": "other_storage", "unit_mw": 10, "storage_mwh": 10}
        for n in range(count)
    ]


def adequacy(units=FLEET + "A,10,0.1", demand="hour,demand_mw\n1,5\n2,5"):
    return f"adequacy --units {write('f.csv', units)} --demand {write('d.csv', demand)}"


def meter_years():
    rows = "".join(f"U{n},{year}-01-01,1,1\n" for n in range(50) for year in (1921, 2121))
    write("m.csv", "unit_id,settlement_date,settlement_period,output_mw\n" + rows)
    units = [{"unit_id": f"U{n}"} for n in range(50)]
    return f"derate {write('s.json', json.dumps({'method': 'gb-availability', 'units': units, 'output': 'm.csv'}))}"


def archive(count, claimed_size):
    with zipfile.ZipFile("a.zip", "w") as made:
        for number in range(count):
            made.writestr(str(number), b"")
        made.filelist[0].file_size = claimed_size
    return "verify a.zip"


def tall_sheets():
    workbook("u.xlsx", *((f"S{n}", [[1]]) for n in range(3)))
    rewrite("u.xlsx", (b'r="A1"', b'r="A1048576"'))
    return "check u.xlsx"


def long_pdf():
    write("in/u.csv", "unit_id,ICT\nU,1\n")
    pdf("in/annex.pdf", [[]] * 1001)
    return "check in --tables invented"


def left_out_of_an_archive():
    manifest = {"capcode": "0", "round": "r", "places": {}, "folders": [], "files": {}}
    with zipfile.ZipFile("a.zip", "w") as made:
        made.writestr("manifest.json", json.dumps(manifest | {"oversized": list(range(21))}))
    return "verify a.zip"


CASES = {
    "WORKBOOK_ROWS": tall_sheets,
    "DOCUMENT_PAGES": long_pdf,
    "OVERSIZED_FILES": left_out_of_an_archive,
    "FILE_BYTES": lambda: sparse("u.csv", limits.FILE_BYTES.most),
    "TREE_BYTES": lambda: sparse("u.yaml", limits.TREE_BYTES.most),
    "WORKBOOK_BYTES": zip_bomb,
    "WORKBOOK_CELLS": wide_sheet,
    "ROWS": lambda: submission("u.csv", b"unit_id\n" + b"U1\n" * 2_000_001),
    "SERIES_ROWS": lambda: adequacy(demand="hour,demand_mw\n1,5\n2,5\n99999999999,5"),
    "COLUMNS": lambda: submission("u.csv", "unit_id" + ",x" * 1000),
    "NESTING": lambda: submission("u.yaml", "[" * 1_000_000),
    "NESTING in JSON": lambda: submission("u.json", "[" * 1_000_000),
    "ALIAS_VALUES": alias_bomb,
    "DIGITS": lambda: submission("u.csv", "unit_id,ICT\nU," + "9" * 100_000),
    "DIGITS in JSON": lambda: submission(
        "u.json", '[{"unit_id": "U", "ICT": ' + "9" * 1_000_000 + "}]"
    ),
    "EXPONENT": lambda: submission("u.yaml", "units: [{unit_id: U, ICT: 1e999999999}]"),
    "FORMULA_CHARACTERS": lambda: with_rules(figure("x", "a + " * 600 + "a")),
    "CASES": lambda: with_rules(figure("x", None, cases=[{"if": "a > 1", "then": 1}] * 31)),
    "FORMULA_DEPTH": lambda: with_rules(figure("x", "-" * 1900 + "a")),
    "FORMULA_TERMS": doubling_functions,
    "RESULT_BITS": lambda: chain(60, "{0} * {0}"),
    "RESULT_BITS in a sum": lambda: with_rules(
        figure("x", "sum(1 / i.a for i in members)", **{"for": "box"}),
        rows="".join(f"X,{10**9 + n},P\n" for n in range(50_000)),
    ),
    "UNIT_POWER": lambda: with_rules(figure("x", " * ".join(["hours_h"] * 13))),
    "KINDS": many_kinds,
    "VISITS through links": many_offers,
    "RULES": lambda: with_rules(*(figure(f"x{n}", "a") for n in range(2001))),
    "CHAIN": lambda: chain(500, "{}"),
    "VISITS": lambda: with_rules(figure("x", "count(box.others)"), rows="X,1,P\n" * 100_000),
    "SWEEP_POINTS": lambda: f"diff {SAMPLES}/sem/passing.yaml --sweep dectol=0:1:1e-30",
    "SWEEP_RESULTS": lambda: (
        with_rules(figure("x", "a"), rows="X,1,\n" * 6000)
        .replace("check", "diff")
        .replace("--rules", "--from")
        + " --sweep a=1:1000:1"
    ),
    "EXPLORE_CASES": lambda: "diff --to sem --explore --cases 1000000000",
    "SYSTEM_MW": lambda: adequacy(FLEET + "A,1e12,0.1"),
    "FLEET_UNITS": lambda: adequacy(FLEET + "".join(f"U{n},1,0.1\n" for n in range(10_001))),
    "PORTFOLIOS": lambda: study(
        portfolios=None, draw_portfolios={"fleet": MODEL["portfolios"], "count": 10**9}
    ),
    "STUDY_CELLS": lambda: study(sizes_mw=list(range(1, 3000)), hours=list(range(1, 3000))),
    "STORAGE_STATES": lambda: study(existing_storage=batteries(60)),
    "STUDY_PERIODS": lambda: study(existing_storage=batteries(10), demand_uncertainty=0.02),
    "STUDY_WORK": lambda: study(existing_storage=batteries(10), sizes_mw=list(range(1, 9000))),
    "METER_SLOTS": meter_years,
    "ARCHIVE_FILES": lambda: archive(50_001, 0),
    "ARCHIVE_BYTES": lambda: archive(1, 2_000_000_001),
}


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


@pytest.mark.parametrize("name", CASES)
def test_a_limit_is_enforced(name):
    limit = getattr(limits, name.split()[0])
    done = subprocess.run(
        [BIN / "capcode", *CASES[name]().split()],
        capture_output=True,
        text=True,
        preexec_fn=cap,
        check=False,
    )
    assert limit.error().cause in " ".join((done.stdout + done.stderr).split())
    # A number that is too long fails its own record, and a PDF bars a pass. Anything else stops the run.
    assert done.returncode == (
        1 if limit in (limits.DIGITS, limits.EXPONENT, limits.DOCUMENT_PAGES) else 2
    )


def test_every_limit_has_a_case():
    declared = {name for name, value in vars(limits).items() if isinstance(value, limits.Limit)}
    assert declared == {name.split()[0] for name in CASES}
