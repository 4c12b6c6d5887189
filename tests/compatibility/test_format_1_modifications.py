"""Modifications that were copied from the bundled ones, and so lean on their rules and functions."""

from fractions import Fraction as F
from pathlib import Path

import capcode

HERE = Path(__file__).parent
SAVED = HERE / "format-1-modifications"


def test_a_copy_of_mod_06_19():
    rules = f"sem+{SAVED / 'mod-06-19.yaml'}"
    result = capcode.check(HERE / "format-1/tranches.yaml", rules)
    assert [record.figures["proportion_delivered"] for record in result.records] == [1, F(3, 4)]


def test_a_copy_of_the_cmp393_alternative():
    station = {"station_id": "S", "tec_mw": 100, "generation_mwh": 109_500}
    station |= {"demand_mwh": 182_500, "dispatchable_demand": True}
    result = capcode.check([station], f"gb-cusc+{SAVED / 'cmp393-alternative-2.yaml'}")
    assert result["S"].figures["annual_load_factor"] == F(-3, 136)
