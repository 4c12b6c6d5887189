import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

from capcode.api.checks import check
from capcode.api.filling import fill
from capcode.errors import CapcodeError
from cases import write

# Wind at a factor of 0.25: 10 MW existing gives 2.5, and 30 MW in all leaves 5 for new.
HEAD = ["unit_id", "technology_class", "initial_capacity_total_mw", "initial_capacity_existing_mw"]
UNIT = dict(zip(HEAD, ["U1", "wind", 30, 10], strict=True))


def filled(path: Path, data: bytes) -> bytes:
    table = path.with_name("factors.csv")
    table.write_text("technology_class,factor\nwind,0.25\n")
    path.write_bytes(data)
    result = fill(path, "sem", table)
    assert [entry.value for entry in result.filled] == ["2.5", "5"]
    assert path.read_bytes() == data
    path.write_bytes(result.data)
    assert check(path, "sem", table).verdict == "pass"
    assert fill(path, "sem", table).data == result.data
    return result.data


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_csv_keeps_its_way_of_writing(tmp_path, encoding):
    head, row = ";".join(HEAD), '"Ú;1";wind;30,0;10'
    assert filled(tmp_path / "a.csv", f"{head}\r\n{row}\r\n".encode(encoding)) == (
        f"{head};nominated_existing_mw;nominated_new_mw\r\n{row};2,5;5\r\n".encode(encoding)
    )


def test_yaml_keeps_its_comments(tmp_path):
    lines = "".join(f"    {key}: {value} # mine\n" for key, value in UNIT.items())
    text = filled(tmp_path / "a.yaml", f"units:\n  -\n{lines}    nominated_existing_mw:\n".encode())
    assert lines.encode() in text
    assert text.count(b"filled by capcode") == 2


@pytest.mark.parametrize(("name", "indent"), [("a.json", None), ("a.json", "\t"), ("a.yaml", 2)])
def test_records_in_braces(tmp_path, name, indent):
    filled(tmp_path / name, json.dumps({"units": [UNIT]}, indent=indent).encode())


def test_a_workbook_keeps_its_other_parts(tmp_path):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*HEAD, "nominated_existing_mw"])
    book.active.append(list(UNIT.values()))
    book.active["E2"].number_format = "0.000"
    book.create_sheet("Notes")["A1"] = "=1+1"
    book.save(saved)
    data = io.BytesIO(filled(tmp_path / "a.xlsx", saved.getvalue()))
    old, new = zipfile.ZipFile(saved), zipfile.ZipFile(data)
    changed = {name for name in old.namelist() if old.read(name) != new.read(name)}
    assert changed == {"xl/styles.xml", "xl/worksheets/sheet1.xml"}
    cell = openpyxl.load_workbook(data).active["E2"]
    assert (cell.value, cell.number_format, cell.fill.fgColor.rgb) == (2.5, "0.000", "FFFFF2A8")


@pytest.mark.parametrize(
    ("unit", "code", "written"),
    [
        ("MW", '0.0 "MW"', (2.5, '0.0 "MW"')),
        ("MW", '0 "kW"', (2500, '0 "kW"')),
        ("MW", "0%", (2.5, "General")),
        ("MW", "yyyy-mm-dd", (2.5, "General")),
        ("MW", "0.0,", (2.5, "General")),
        ("kW", '0 "kW"', (2500, '0 "kW"')),
    ],
)
def test_a_cell_shows_the_value_that_was_meant(tmp_path, unit, code, written):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*HEAD, f"nominated_existing ({unit})"])
    book.active.append(list(UNIT.values()))
    book.active["E2"].number_format = code
    book.save(saved)
    data = io.BytesIO(filled(tmp_path / "a.xlsx", saved.getvalue()))
    cell = openpyxl.load_workbook(data).active["E2"]
    assert (cell.value, cell.number_format) == written


def test_other_formats_are_refused_by_name():
    with pytest.raises(CapcodeError, match="pdf"):
        fill(write("a.pdf", b"%PDF-1.4"))


def test_the_template_has_sections(run):
    assert "===== Delivery" in run("template sem").stdout
    assert "awarded_mw" not in run("template sem --section qualification").stdout
