import json
from pathlib import Path

import pytest

import capcode
from capcode.reports.documents.explanation import calculation_cards

SAMPLES = Path(__file__).parents[2] / "samples"
UNITS = (
    "unit_id,technology_class,initial_capacity_existing_mw,initial_capacity_total_mw,"
    "max_on_time_total_h,nominated_new_mw\nU,other_storage,0,50,1.6,26\nV,other_storage,0,50,,25\n"
)


@pytest.fixture
def explain(run):
    Path("u.csv").write_text(UNITS)
    return lambda words: run(f"explain u.csv {words} --tables invented").stdout


def test_a_figure_is_worked_in_25_lines(explain):
    text = explain("U derated_total_mw")
    assert len(text.splitlines()) <= 25
    for said in (
        "50 MW  [u.csv:2 (cell D2)]",
        "over 20 up to 50 MW  [CMC C.1.1.2(g)]",
        "At 1 h: 0.380  [rules/sem/tables/invented.csv:",
        "At 2 h: 0.580  [rules/sem/tables/invented.csv:",
        "0.380 + (0.580 − 0.380) × 0.6 = 0.500  [CMC C.1.1.2(g)]",
        "0.500 × 50 MW = 25.000 MW  [CMC E.7.8.2]",
    ):
        assert said in text
    assert "rounded" not in text
    assert "_mw" not in text


def test_a_blank_input_is_named(explain):
    assert "Cannot be worked out" in explain("V derated_total_mw")


def test_json_has_both_forms(explain):
    report = json.loads(explain("U derated_total_mw --format json"))
    assert report["steps"][-1]["formula"] == "round(product_total_mw, 3)"
    assert report["worked"][-1]["lines"][-1]["text"] == "0.500 × 50 MW = 25.000 MW"


def test_only_checks_that_need_attention_are_worked():
    result = capcode.explain(SAMPLES / "sem/delivery.yaml", "GU_400301")
    cards = calculation_cards(result.evaluation, "unit", 0)
    worked = {(card.label.text, bool(card.lines)) for card in cards}
    assert {("fail", True), ("pass", False)} <= worked
    assert ("pass", True) not in worked
