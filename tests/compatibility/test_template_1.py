"""A workbook from the template of 0.1.0, whose headers are the fields' names."""

from pathlib import Path

import openpyxl

import capcode


def test_a_filled_template_is_read_whole():
    book = openpyxl.load_workbook(Path(__file__).with_name("template-1") / "sem.xlsx")
    unit = {"unit_id": "GU_1", "technology_class": "gas_turbine", "nominated_new_mw": 89}
    unit |= {"initial_capacity_existing_mw": 0, "initial_capacity_total_mw": 100}
    for cell in book["units"][1]:
        book["units"].cell(2, cell.column, unit.get(cell.value))
    book.save("filled.xlsx")
    result = capcode.check("filled.xlsx", "sem", "invented")
    assert (result.verdict, result.warned) == ("pass", False)
