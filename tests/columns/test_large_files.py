"""A large file gives the same reports, byte for byte, with columns turned off."""

import csv
import io
import random
import subprocess
import sys

import pytest

import capcode
from both_ways import both_ways, spelt_out
from capcode.columns import bulk, splitting
from capcode.files import sheets
from capcode.files.reading import File, Log
from cases import SAMPLES, write

HEAD = (
    "unit_id,technology_class,ICE,ICT (kW),max_on_time_total_h,nominated_new_mw,"
    "alternative_qualification,reservoir_id,reservoir_mwh,cmu_id,commissioned_mw,Notes"
)
ODD = ["", "-", "n/a", "1e2", "+5", "5.", ".5", "-0", "007", "1.2.3", "5 MW", "--1", "-3", "1-"]
ODD += ["0.1234567890123456", "12345678901234567890", "\t4", "4 ", "٣", "unlimited", "2:30"]


def sem_lines(pick, count, odd=0.01):
    def number(usual):
        return pick.choice(ODD) if pick.random() < odd else str(usual)

    for n in range(count):
        kind, mw = (
            pick.choice(["gas_turbine", "BESS", "Pumped Hydro Storage"]),
            pick.randint(1, 900),
        )
        store = [f"R{n // 9}", number(2000)] if kind[0] == "P" else ["", ""]
        hours = number(pick.randint(25, 800) / 100) if kind == "BESS" else ""
        figures = [number(0), number(mw * 100), hours, number(round(mw * 0.089, 3))]
        cmu, built = pick.choice(["", f"C{n // 6}"]), pick.choice(["", "", number(mw / 10)])
        note = pick.choice(["", "", "Éire"])
        yield ",".join(
            [f"GU_{n}", kind, *figures, pick.choice(["yes", "no"]), *store, cmu, built, note]
        )


@pytest.mark.parametrize(
    ("command", "status"),
    [
        ("check u.csv --format csv --inputs", 1),
        ("check u.csv --format json", 1),
        ("check u.csv v.csv", 1),
        ("diff u.csv --to sem+storage-round-down --format csv", 0),
        ("explain u.csv GU_2001", 0),
    ],
)
def test_reports_are_the_same(run, command, status):
    lines = list(sem_lines(random.Random(1), 2 * bulk.FEWEST_ROWS + 200))
    write("u.csv", "\r\n".join([HEAD, *lines[: bulk.FEWEST_ROWS + 100], ""]).encode("utf-8-sig"))
    write(
        "v.csv",
        "\n".join(["Our units", "", HEAD, *lines[bulk.FEWEST_ROWS + 100 :]]).encode(
            "cp1252", "replace"
        ),
    )
    by_columns, by_rows = both_ways(
        lambda: run(f"{command} --tables invented", status).output, bulk.FEWEST_ROWS
    )
    assert by_columns == by_rows


def test_a_large_file_is_read_and_evaluated_by_columns_unasked():
    write("u.csv", "\n".join([HEAD, *sem_lines(random.Random(2), bulk.FEWEST_ROWS + 1)]).encode())
    part = capcode.check("u.csv", tables="invented").evaluation
    for name in ("initial_capacity_total_mw", "derated_total_mw"):
        assert bulk.bulk_of(part.values("unit", name))


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(sheets, "BATCH", 7)
    monkeypatch.setattr(splitting, "_BYTES_AT_ONCE", 900)


def damaged(pick, lines):
    """Spoil a few lines in the ways that cutting at commas could get wrong."""
    faults = [
        lambda line: "",
        lambda line: line + ",",
        lambda line: line.rpartition(",")[0],
        lambda line: line.replace(",", ", ", 1),
        lambda line: " " + line,
        lambda line: line.replace("GU", "G\x0cU\x85\u2028"),
        lambda line: line + "\r",
        lambda line: HEAD,
        lambda line: "Total,,0,500" + "," * 8,
        lambda line: "," * 11,
    ]
    return [pick.choice(faults)(line) if pick.random() < 0.04 else line for line in lines]


@pytest.mark.parametrize("seed", range(25))
def test_cells_and_the_account_are_the_same(seed, small_batches):
    pick = random.Random(seed)
    end, lines = pick.choice(["\n", "\r\n"]), damaged(pick, sem_lines(pick, 70, odd=0.1))
    text = end.join([HEAD, *lines]) + pick.choice(["", end, end * 2])
    write("u.csv", text.encode())

    def work():
        (sheet,) = sheets.open_sheets(File("u.csv", text.encode(), Log()))
        cells = [(n, list(row)) for rows in sheet.batches for n, row in zip(*rows, strict=True)]
        result = capcode.check("u.csv", tables="invented")
        columns = result.evaluation.case.records["unit"].columns
        return (
            cells,
            {name: spelt_out(values) for name, values in columns.items()},
            result.to_dict(),
        )

    by_columns, by_rows = both_ways(work)
    rows = csv.reader(io.StringIO(text, newline=""), skipinitialspace=True)
    assert by_columns[0] == list(enumerate(rows, 1))
    assert by_columns == by_rows


def test_filling_a_large_file_changes_its_columns():
    lines = (f"GU_{n},gas_turbine,0,{n % 90 + 10}," for n in range(300))
    write("u.csv", "\n".join(["unit_id,technology_class,ICE,ICT,nominated_new_mw", *lines]))
    by_columns, by_rows = both_ways(lambda: capcode.fill("u.csv", tables="invented").data)
    assert by_columns == by_rows and b"GU_290,gas_turbine,0,30,27\n" in by_columns


@pytest.mark.parametrize("seed", range(4))
def test_meter_data_are_the_same(seed, small_batches):
    pick, folder = random.Random(seed), SAMPLES / "gb-cm/study"
    for name in ("winter.yaml", "winter-system.csv"):
        write(name, (folder / name).read_bytes())
    head, *lines = (folder / "winter-output.csv").read_text().splitlines()
    for at in pick.sample(range(len(lines)), 20):
        lines[at] = (
            f"{lines[at].rpartition(',')[0]},{pick.choice(['', '-0.5', '1e0', '0.1234567890123456'])}"
        )
    write("winter-output.csv", "\n".join([head, *lines, *pick.sample(lines, 3)]))
    by_columns, by_rows = both_ways(lambda: capcode.derate("winter.yaml").to_dict())
    assert by_columns == by_rows


def test_plain_decimals_become_the_doubles_that_float_gives():
    pick = random.Random(0)
    digits = (str(pick.randrange(10**15)).zfill(15) for _ in range(3000))
    texts = [f"{pick.choice(['', '-'])}{d[: (at := pick.randint(1, 14))]}.{d[at:]}" for d in digits]
    data = "".join(f"x,{text}\n" for text in texts).encode()
    (lines,) = splitting.batches(data, 0, "utf-8", len(texts), 100)
    assert lines.columns()[1].floats().tolist() == list(map(float, texts))


def test_a_small_check_loads_neither_numpy_nor_pandas():
    script = (
        "import atexit, sys; from capcode.cli import main;"
        "atexit.register(lambda: print('loaded', {'numpy', 'pandas'} & {*sys.modules})); main()"
    )
    command = ["check", SAMPLES / "sem/failing.csv", "--tables", "invented"]
    done = subprocess.run([sys.executable, "-c", script, *command], capture_output=True, text=True)
    assert "FAIL" in done.stdout and done.stdout.endswith("loaded set()\n")
