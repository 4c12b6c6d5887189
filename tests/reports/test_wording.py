"""Reports for people: labels, words, percentages, money, inputs and notebooks."""

from pathlib import Path

import pytest

import capcode
from capcode.language.rounding import rounded
from capcode.numeric.exact import Fraction, decimal_text

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.mark.parametrize(
    ("value", "read"),
    [("78.378", "78.4"), ("89.99", "89.99"), ("89.9996", "89.9996"), ("90.004", "90.004"),
     ("90", "90.0"), ("78.99", "79.0"), ("-2.05", "-2.1")],
)  # fmt: skip
def test_rounding_never_reaches_a_threshold(value, read):
    assert decimal_text(*rounded(Fraction(value), 1, [Fraction(90)])) == read


def test_a_near_miss_reads_as_one_in_message_and_table(tmp_path):
    path = tmp_path / "near.csv"
    path.write_text(
        "cmu_id,component_id,technology_class,connection_mw,physical_mw,obligation_mw\n"
        "A1,A1-1,ocgt,100,89.99,95\n"
    )
    page = capcode.check(path, rules="gb-cm", tables="invented")._repr_html_()
    assert "is 89.99% of the obligation" in page
    assert ">89.99%</td>" in page
    assert "1 incomplete; 1 capacity market unit: 0 passed, 1 failed" in page


def test_labels_a_band_of_one_value_and_inputs():
    result = capcode.check(SAMPLES / "sem/failing.csv", tables="invented")
    page = result._repr_html_()
    assert "De-Rated Capacity (Total) (MW)" in page
    assert "derated_total_mw" not in page
    assert "It must be 25.000 MW" in page
    assert "nominated_new_mw" not in result.to_frame()
    assert result.to_frame(inputs=True)["nominated_new_mw"][1] == 25.001
