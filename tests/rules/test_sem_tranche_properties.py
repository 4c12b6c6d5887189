"""Tranches and CMUs on made-up histories, against a calculation that pours MW into them in turn."""

from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcode
from cases import outcomes, sem, unit

BEFORE, AFTER = "sem", "sem+mod-06-19"
FLAT = [{"technology_class": "gas_turbine", "factor": 1}]
both = pytest.mark.parametrize("rules", [BEFORE, AFTER])


@dataclass
class Tranche:
    name: str
    own: int
    qualified: int
    built: int | None
    lost: int
    lost_on: int

    def built_by(self, day):
        return self.built is not None and self.built <= day


@st.composite
def histories(draw, *, losses=True, most=4):
    """In order of qualification. Qualifying, losing and building never share a day."""
    tranches, day = [], 0
    for name in "ABCD"[: draw(st.integers(1, most))]:
        day += 3 * draw(st.integers(0, 3))
        own, wait = draw(st.integers(2, 60)), draw(st.none() | st.integers(0, 6))
        lost = draw(st.integers(0, own - 1)) if losses and draw(st.booleans()) else 0
        lost_on = day + 1 + 3 * draw(st.integers(0, 6 if wait is None else wait))
        built = None if wait is None else day + 2 + 3 * wait
        tranches.append(Tranche(name, own, day, built, lost, lost_on))
    return draw(st.sampled_from([0, 25])), tranches


def on(day):
    return None if day is None else date(2018, 1, 1) + timedelta(day)


def rows(history, commissioned, **more):
    base, tranches = history
    for place, one in enumerate(tranches):
        existing, waiting = base, 0
        for earlier in tranches[:place]:
            left = earlier.own - (earlier.lost if earlier.lost_on < one.qualified else 0)
            existing += left if earlier.built_by(one.qualified) else 0
            waiting += 0 if earlier.built_by(one.qualified) else left
        total = existing + waiting + one.own
        fields = {"tranche_id": one.name, "commissioned_mw": commissioned}
        fields |= {"qualified_on": on(one.qualified), "commissioned_on": on(one.built)}
        fields |= {"initial_capacity_existing_mw": existing, "awarded_existing_mw": existing}
        fields |= {"nominated_existing_mw": existing, "nominated_new_mw": total - existing}
        fields |= {
            "awarded_mw": total,
            "tranche_initial_mw": one.own,
            "tranche_awarded_mw": one.own,
        }
        if one.lost:
            fields |= {"withdrawn_initial_mw": one.lost, "withdrawn_awarded_mw": one.lost}
            fields |= {"withdrawn_on": on(one.lost_on)}
        yield unit("gas_turbine", total, **fields | more)


def poured(history, commissioned, rules):
    base, tranches = history
    left, shares = commissioned - base, {}
    for one in sorted(tranches, key=lambda t: (t.built is None, t.built or 0)):
        owed = one.own if rules == BEFORE else one.own - one.lost
        shares[one.name] = F(min(max(left, 0), owed), owed)
        left -= one.own - one.lost
    return shares


def shares(units, rules):
    result = sem(*units, rules=rules, tables=FLAT)
    for record in result.records:
        assert outcomes(record)["tranches-add-up"] in ("pass", "not_applicable")
    return {r.id.partition("/")[2]: r.figures["proportion_delivered"] for r in result.records}


built_mw = st.integers(0, 200)


@both
@given(history=histories(), commissioned=built_mw, order=st.randoms(use_true_random=False))
def test_shares_are_as_poured_in_any_order_of_rows(rules, history, commissioned, order):
    units = list(rows(history, commissioned))
    order.shuffle(units)
    assert shares(units, rules) == poured(history, commissioned, rules)


@both
@given(history=histories(), commissioned=built_mw)
def test_no_mw_delivers_two_tranches(rules, history, commissioned):
    base, tranches = history
    found = shares(rows(history, commissioned), rules)
    standing = {one.name: one.own - one.lost for one in tranches}
    owed = {one.name: one.own for one in tranches} if rules == BEFORE else standing
    used = sum(min(found[name] * owed[name], standing[name]) for name in found)
    assert used <= max(0, commissioned - base)


@given(history=histories())
def test_building_all_that_qualified_completes_every_tranche(history):
    everything = history[0] + sum(one.own for one in history[1])
    assert set(shares(rows(history, everything), BEFORE).values()) == {1}


@both
@given(history=histories(most=1), commissioned=built_mw, unqualified=st.integers(0, 20))
def test_one_tranche_needs_no_name(rules, history, commissioned, unqualified):
    [row] = rows(history, commissioned, unqualified_mw=unqualified)
    named, plain = (
        sem(fields, rules=rules, tables=FLAT).records[0]
        for fields in (row, row | {"tranche_id": None})
    )
    assert named.verdict == plain.verdict
    assert named.figures["proportion_delivered"] == plain.figures["proportion_delivered"]
    assert plain.figures["proportion_delivered"] == poured(history, commissioned, rules)["A"]


@both
@given(history=histories(losses=False), place=st.integers(0, 3), slip=st.integers(1, 9))
def test_a_row_that_does_not_add_up_fails_the_whole_unit(rules, history, place, slip):
    units = list(rows(history, 500))
    row = units[place % len(units)]
    row["tranche_initial_mw"] += slip
    row["tranche_awarded_mw"] += slip
    assert set(sem(*units, rules=rules, tables=FLAT).verdicts) == {"fail"}


members = st.tuples(st.integers(0, 30), st.integers(0, 30), st.integers(0, 70))


@both
@pytest.mark.parametrize("group", ["cmu_id", "aggregated_unit_id"])
@given(sizes=st.lists(members.filter(lambda m: m[0] + m[1]), min_size=1, max_size=4))
def test_a_group_delivers_the_sum_of_its_members_with_new_capacity(rules, group, sizes):
    units = []
    for place, (existing, new, built) in enumerate(sizes):
        fields = {"unit_id": f"U{place}", group: "G", "commissioned_mw": built}
        fields |= {"initial_capacity_existing_mw": existing, "awarded_existing_mw": existing}
        fields |= {"nominated_existing_mw": existing, "nominated_new_mw": new}
        units.append(unit("gas_turbine", existing + new, awarded_mw=existing + new, **fields))
    growing = [size for size in sizes if size[1]]
    existing, new, built = (sum(size[part] for size in growing) for part in range(3))
    share = F(min(max(built - existing, 0), new), new) if growing else None
    queries = ("commissioned-plausible", "cmu-surplus", "aggregated-surplus")
    answered = [capcode.Waiver(rule, "*", "The surplus is real") for rule in queries]
    for order in (units, units[::-1]):
        result = capcode.check(order, rules, FLAT, waivers=answered)
        assert result["G"].figures["proportion_delivered"] == share
        assert result.verdict == ("fail" if growing and share < F(9, 10) else "pass")
        if len(growing) > 1:
            assert {r.verdict for r in result.records if r.kind == "unit"} == {"pass"}
