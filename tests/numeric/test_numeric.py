from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import plain_model
from capcode.numeric.adequacy import Timeline
from capcode.numeric.capacity_value import System
from capcode.numeric.outages import Supply, Unit
from capcode.numeric.storage import Dispatcher, Scenario, Station, with_stations
from cases import SAMPLES

tenths = st.integers(1, 500).map(lambda n: n / 10)
units = st.builds(
    lambda size, rate, share, partial: Unit(size, ((size, rate), (round(size * share, 1), partial))),
    tenths, st.sampled_from([0, 0.1, 0.5]), st.sampled_from([0.2, 0.5]), st.sampled_from([0, 0.2]),
)  # fmt: skip


@given(st.lists(units, min_size=1, max_size=4), tenths)
def test_convolution_agrees_with_listing_every_state(fleet, demand):
    states = [
        [
            (u.capacity_mw, 1 - sum(p for _, p in u.outages)),
            *((u.capacity_mw - mw, p) for mw, p in u.outages),
        ]
        for u in fleet
    ]
    short = [
        (round(demand - sum(mw for mw, _ in s), 6), np.prod([p for _, p in s]))
        for s in product(*states)
    ]
    supply, at = Supply.of(fleet), np.array([demand])
    assert supply.shortfall_chance(at)[0] == pytest.approx(sum(p for mw, p in short if mw > 0))
    assert supply.shortfall_mw(at)[0] == pytest.approx(
        sum(mw * p for mw, p in short if mw > 0), abs=1e-9
    )


def test_demand_that_is_exactly_met_is_no_loss():
    supply = Supply.of([Unit(100, ((100, 0.1),))])
    assert supply.shortfall_chance(np.array([100, 100 + 1e-12, 100.001])) == pytest.approx(
        [0.1, 0.1, 1]
    )


days = arrays(float, (3, 12), elements=st.integers(0, 400).map(float))
efficiencies = st.sampled_from([0.5, 0.75, 1])


@given(days, tenths, st.integers(0, 900), efficiencies, st.sampled_from([0.5, 2]))
def test_dispatch_keeps_within_power_and_energy(demand, power, energy, efficiency, step_h):
    after = Dispatcher(demand, power, efficiency, step_h).dispatch(energy)
    given_out, taken_in = (
        np.clip(sign * (demand - after), 0, None).sum(axis=1) * step_h for sign in (1, -1)
    )
    assert np.abs(after - demand).max() <= power + 1e-9
    assert given_out.max() <= energy + 1e-6
    assert given_out == pytest.approx(taken_in * efficiency, abs=1e-5)
    assert after == pytest.approx(
        plain_model.dispatch(demand, power, energy, efficiency, step_h), abs=1e-5
    )


def test_a_day_worked_by_hand():
    """30 MWh: the top period gives its 20 MW, the next 10; 60 MWh refills the lowest three."""
    demand = np.array([[10.0, 20, 30, 100, 150, 200]])
    assert Dispatcher(demand, 20, 0.5, 1).dispatch(30)[0] == pytest.approx(
        [30, 40, 50, 100, 140, 180]
    )


@pytest.mark.parametrize("size", [1, 10, 20, 500])
@pytest.mark.parametrize(("copies", "scale"), [(1, 1), (2, 2.3)])
def test_storage_factors_agree_with_the_plain_model(size, copies, scale):
    folder = SAMPLES / "sem/study"
    fleet = [
        (int(mw), rate)
        for mw, rate in np.loadtxt(
            folder / "island-fleet.csv", delimiter=",", skiprows=2, usecols=(1, 2)
        )
    ] * copies
    demand = np.loadtxt(folder / "island-demand.csv", delimiter=",", skiprows=2, usecols=1)
    demand = demand.reshape(-1, 48)[::4] * scale
    station = Station(4, 73, 1500, 0.06, 0.75)
    supply = Supply.of([Unit(mw, ((mw, rate),)) for mw, rate in fleet])
    scenarios = with_stations([Scenario(demand, 1)], [station], 0.5)
    system = System.of([[supply]], scenarios, Timeline(0.5, 1, np.zeros(len(demand), int)), 8)
    risk, mixture = plain_model.risk_by_mw(fleet), plain_model.with_station(demand, *station, 0.5)
    plain = [
        plain_model.storage_factor(risk, mixture, size, hours, 0.06, 0.75, 0.5, 8)
        for hours in (0.5, 2, 10)
    ]
    assert np.divide(system.storage_gains(size, [0.5, 2, 10], 0.06, 0.75), size) == pytest.approx(
        plain, abs=0.002
    )
    assert system.unit_gain(size, 0) == pytest.approx(size)
    assert system.surplus == pytest.approx(plain_model.surplus(risk, mixture, 0.5, 8), abs=0.001)
