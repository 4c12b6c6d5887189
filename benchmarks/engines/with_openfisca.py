"""Vectorised formulas over one simulation, loaded with pandas. Its numbers are float32."""

import numpy as np
import pandas
from openfisca_core.entities import build_entity
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

from engines.common import NUMBERS, bands

YEAR = "2020"
UNIT = build_entity(key="unit", plural="units", label="Unit", is_person=True)
TABLE = np.array(list(bands().values()), float)
TOPS = np.array(list(bands()), float)


def round3(values):
    return np.floor(values * 1000 + 0.5) / 1000


def derating(unit, period):
    columns, factors = TABLE[0, :, 0], TABLE[:, :, 1]
    held = np.minimum(unit("hours", period), 12)
    band = np.searchsorted(TOPS, unit("total", period))
    right = np.maximum(np.searchsorted(columns, held), 1)
    share = (held - columns[right - 1]) / (columns[right] - columns[right - 1])
    low = factors[band, right - 1]
    return round3(low + (factors[band, right] - low) * share)


def derated(unit, period):
    return round3(unit("derating", period) * unit("total", period))


def passes(unit, period):
    existing, total, hours, nominated, commissioned = (unit(name, period) for name in NUMBERS)
    top = unit("derated", period)
    sized = (existing >= 0) & (existing <= total) & (total > 0) & (hours > 0)
    in_band = (unit("derating", period) <= 1) & (nominated <= top) & (nominated >= 0.5 * top)
    return sized & in_band & (commissioned - existing >= 0.9 * (total - existing))


def prepare():
    system = TaxBenefitSystem([UNIT])
    formulas = {formula.__name__: {"formula": formula} for formula in (derating, derated, passes)}
    for name in (*NUMBERS, *formulas):
        kind = bool if name == "passes" else float
        declared = {"value_type": kind, "entity": UNIT, "definition_period": DateUnit.YEAR}
        system.add_variable(type(name, (Variable,), declared | formulas.get(name, {})))

    def run(path):
        frame = pandas.read_csv(path)
        simulation = SimulationBuilder().build_default_simulation(system, len(frame))
        for name in NUMBERS:
            simulation.set_input(name, YEAR, frame[name].to_numpy())
        return simulation.calculate("passes", YEAR).tolist()

    return run
