"""Read back by other libraries, an edited file differs only in the edited cells, by their values."""

import csv
import io
import json
import random
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import yaml

import capcode
from capcode.api.mending import Entry, corrected
from cases import r3, write
from producers import all_converted, rewrite

NOTES = [
    "ok",
    "a, b; c",
    'said "yes"',
    "two\nlines",
    "é\u00a0€",
    "{x: [1]} # y",
    "=1+1",
    "<b>&amp;",
]
ICT, NEW, HOURS = "initial_capacity_total_mw", "nominated_new_mw", "max_on_time_total_h"


class Units:
    """New gas turbines of 60 to 100 MW, which the invented tables de-rate at 0.89."""

    def __init__(self, seed):
        self.chance = chance = random.Random(seed)
        self.kw = {name: chance.choice([1, 1000]) for name in (ICT, NEW)}
        self.heads = {
            "unit_id": "Unit ID",
            "technology_class": "Technology",
            "ICE": "ICE",
            HOURS: HOURS,
            "Notes": "Notes",
        }
        self.heads |= {
            name: name if self.kw[name] == 1 else name.replace("_mw", " (kW)") for name in self.kw
        }
        self.order = chance.sample(list(self.heads), len(self.heads))
        self.rows = []
        for number in range(chance.randint(1, 6)):
            size = chance.choice([60, 80, 100, F(125, 2)])
            row = {
                "unit_id": f"GU_{number}",
                "technology_class": "Gas Turbine",
                "ICE": 0,
                ICT: size,
                HOURS: 8,
            }
            self.rows.append(
                row | {NEW: chance.choice([None, None, 7]), "Notes": chance.choice(NOTES)}
            )
        if chance.random() < 0.3:
            self.order.remove(NEW)
            self.kw[NEW], self.heads[NEW] = 1, NEW
            self.rows = [row | {NEW: None} for row in self.rows]

    def cell(self, row, name):
        value = row[name]
        if isinstance(value, int | F):
            value *= self.kw.get(name, 1)
            return int(value) if value == int(value) else float(value)
        return value

    def grid(self):
        return [
            [self.heads[n] for n in self.order],
            *([self.cell(row, n) for n in self.order] for row in self.rows),
        ]

    def maps(self):
        return [
            {self.heads[n]: self.cell(row, n) for n in self.order if row[n] is not None}
            for row in self.rows
        ]

    def edit(self, path):
        """Fills the file or changes one value of it, and does the same to the rows."""
        if self.chance.random() < 0.5:
            result = capcode.fill(path, tables="invented")
            blank = [row for row in self.rows if row[NEW] is None]
            for row in blank:
                row[NEW] = r3(row[ICT] * F("0.89"))
            assert [(e.record, F(e.value)) for e in result.filled] == [
                (r["unit_id"], r[NEW]) for r in blank
            ]
            data = result.data
        else:
            index, name = (
                self.chance.randrange(len(self.rows)),
                self.chance.choice([ICT, NEW, HOURS]),
            )
            value = self.rows[index][name] = self.chance.choice([75, F("81.125"), F("99.5")])
            text = self.chance.choice(
                [str(float(value)), f"{float(value)} {'h' if name == HOURS else 'MW'}"]
            )
            evaluation = capcode.check(path, tables="invented").evaluation
            data = corrected(evaluation, str(path), [Entry("unit", index, name, text)]).data
        if NEW not in self.order and any(row[NEW] for row in self.rows):
            self.order.append(NEW)
        Path(path).write_bytes(data)


@pytest.mark.parametrize("seed", range(40))
def test_csv(seed):
    units = Units(seed)
    separator, encoding = (
        units.chance.choice(",;\t"),
        units.chance.choice(["utf-8", "utf-8-sig", "utf-16"]),
    )
    form = {"delimiter": separator, "lineterminator": units.chance.choice(["\n", "\r\n"])}
    title = [["Our units"], []] if seed % 2 else []
    text, mark = io.StringIO(), "," if separator == ";" else "."
    rows = [
        [str(c).replace(".", mark) if isinstance(c, float) else c for c in row]
        for row in units.grid()
    ]
    csv.writer(
        text, quoting=units.chance.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL]), **form
    ).writerows(title + rows)
    write("u.csv", text.getvalue().encode(encoding))
    for _ in range(3):
        units.edit("u.csv")
        found = list(
            csv.reader(io.StringIO(Path("u.csv").read_bytes().decode(encoding), newline=""), **form)
        )
        typed = [
            [float(c.replace(mark, ".")) if c[:1].isdigit() else c or None for c in row]
            for row in found
        ]
        assert typed == title + units.grid()


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.parametrize("ending", ["json", "yaml"])
def test_yaml_and_json(ending, seed):
    units = Units(seed)
    units.rows[0]["Notes"] += units.chance.choice(["", "\u2028", "\x85", "😀"])
    if ending == "json":
        text = json.dumps(
            {"units": units.maps()},
            indent=units.chance.choice([None, 2, "\t"]),
            ensure_ascii=seed % 2,
        )
    else:
        flow = units.chance.choice([None, False, True])
        text = "# ours\n" + yaml.safe_dump(
            {"units": units.maps()},
            default_flow_style=flow,
            sort_keys=False,
            allow_unicode=seed % 2,
            width=units.chance.choice([40, 999]),
        )
    load = json.loads if ending == "json" else yaml.safe_load
    path = write(f"u.{ending}", text.replace("\n", units.chance.choice(["\n", "\r\n"])).encode())
    for row, read in zip(units.rows, load(path.read_bytes())["units"], strict=True):
        row["Notes"] = read["Notes"]
    for _ in range(3):
        before = load(path.read_bytes())["units"]
        units.edit(path)
        expected = units.maps()
        for row, old, new in zip(units.rows, before, expected, strict=True):
            if (
                units.heads[NEW] not in old and row[NEW] is not None
            ):  # a new key is the field's name
                del new[units.heads[NEW]]
                new[NEW] = float(row[NEW])
        assert load(path.read_bytes())["units"] == expected


def edited_workbook(seed):
    """Its second sheet has formulas with their true values. Gives each one's value after the edit."""
    units, path = Units(seed), f"u{seed}.xlsx"
    top, left = units.chance.randint(0, 2), units.chance.randint(0, 2)
    in_format = units.kw[ICT] == 1 and units.chance.random() < 0.5
    units.kw[ICT] *= 1000 if in_format else 1

    def sums():
        grid = units.grid()[1:]
        totals = [
            sum(c for c in column if isinstance(c, int | float))
            for column in zip(*grid, strict=True)
        ]
        totals += [0] * (8 - len(totals))
        return [*totals, totals[0] + totals[-2] + sum(totals)]

    with xlsxwriter.Workbook(path, {"strings_to_formulas": False}) as book:
        sheet, others, kw = (
            book.add_worksheet("Our units"),
            book.add_worksheet("Sums"),
            book.add_format({"num_format": '0" kW"', "bold": True}),
        )
        if units.chance.random() < 0.5:
            sheet.add_table(
                top,
                left,
                top + len(units.rows),
                left + len(units.order) - 1,
                {"columns": [{"header": h} for h in units.grid()[0]]},
            )
        for line, row in enumerate(units.grid(), top):
            for name, (column, value) in zip(units.order, enumerate(row, left), strict=True):
                sheet.write(line, column, value, kw if in_format and name == ICT else None)
        formulas = [f"=SUM('Our units'!{c}:{c})" for c in "ABCDEFGHIJ"[left : left + 8]] + [
            "=A1+A7+SUM(A1:A8)"
        ]
        for line, (formula, value) in enumerate(zip(formulas, sums(), strict=True)):
            others.write_formula(line, 0, formula, None, value)
    rewrite(path, (b' fullCalcOnLoad="1"', b""))
    looks = [
        (c.coordinate, c.number_format, c.font.b)
        for row in openpyxl.load_workbook(path).active
        for c in row
        if c.value is not None
    ]
    units.edit(path)
    book = openpyxl.load_workbook(path)
    assert [
        list(row) for row in book.active.iter_rows(top + 1, None, left + 1, values_only=True)
    ] == units.grid()
    assert [
        (at, book.active[at].number_format, book.active[at].font.b) for at, *_ in looks
    ] == looks
    assert [cell.value for cell in book["Sums"]["A"]] == formulas
    for table in book.active.tables.values():
        assert table.column_names == units.grid()[0]
    return path, sums()


def saved_sums(path):
    return [cell.value for cell in openpyxl.load_workbook(path, data_only=True)["Sums"]["A"]]


@pytest.mark.parametrize("seed", range(40))
def test_a_workbook_keeps_no_saved_value_that_is_untrue(seed):
    path, sums = edited_workbook(seed)
    saved = saved_sums(path)
    assert all(
        value is None or value == pytest.approx(true)
        for value, true in zip(saved, sums, strict=True)
    )
    assert saved.count(None) <= 2  # the edited column's sum, and the sum of sums


def test_recalculated_by_libreoffice():
    paths, sums = zip(*map(edited_workbook, range(100, 112)), strict=True)
    for path, again, true in zip(paths, all_converted(paths, "xlsx"), sums, strict=True):
        assert saved_sums(again) == pytest.approx(true)
        ours, theirs = (capcode.check(file, tables="invented").records for file in (path, again))
        assert [(r.verdict, r.figures) for r in ours] == [(r.verdict, r.figures) for r in theirs]
