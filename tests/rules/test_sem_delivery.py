from fractions import Fraction as F

import pytest

import capcode
from cases import SAMPLES, outcomes, problems, sem, unit, write

AFTER = "sem+mod-06-19"
FLAT = [{"technology_class": "gas_turbine", "factor": 1}]


def proportions(result):
    return [r.figures["proportion_delivered"] for r in result.records if r.kind == "unit"]


@pytest.mark.parametrize("rules", ["sem", AFTER])
@pytest.mark.parametrize(
    ("share", "reached", "missed"),
    [(F(9, 10), "substantial", "minimum"), (F(1, 2), "minimum", "none")],
)
def test_a_milestone_is_met_exactly_and_missed_by_a_kw(rules, share, reached, missed):
    units = []
    for tenths in range(1001, 1301):
        existing, total = F("10.1"), F(tenths, 10)
        sizes = {
            "initial_capacity_existing_mw": existing,
            "awarded_mw": total,
            "awarded_existing_mw": existing,
        }
        sizes |= {"nominated_existing_mw": existing, "nominated_new_mw": total - existing}
        for less in (0, F(1, 1000)):
            built = existing + share * (total - existing) - less
            units.append(
                unit("gas_turbine", total, unit_id=f"U{len(units)}", commissioned_mw=built, **sizes)
            )
    result = sem(*units, rules=rules, tables=FLAT)
    assert [record.figures["completion"] for record in result.records] == [reached, missed] * 300
    assert result.verdicts == ["pass" if reached == "substantial" else "fail", "fail"] * 300


def built(**more):
    fields = {
        "nominated_new_mw": 29,
        "awarded_mw": 29,
        "commissioned_mw": 50,
        "commissioned_max_on_time_h": 2,
    }
    return unit("other_storage", 50, 2, **fields | more)


def test_the_lesser_factor_is_used():
    assert proportions(sem(built(commissioned_max_on_time_h=1), rules=AFTER)) == [
        F("0.38") / F("0.58")
    ]
    record = sem(built(commissioned_mw=40, commissioned_max_on_time_h=4), rules=AFTER)["U"]
    assert record.figures["proportion_delivered"] == F(4, 5)
    assert "A longer duration does not make up for fewer MW" in problems(record)


def test_a_registered_factor_stands_for_the_computed_one():
    record = sem(built(registered_gross_derating_factor="29%"), rules=AFTER)["U"]
    assert record.figures["derated_commissioned_mw"] == F("14.5")


def test_adjusted_capacity_carries_into_delivery():
    """1.5 h of 50 MW is 37.5 MW at the 2 h column."""
    record = sem(built(commissioned_max_on_time_h=1.5), rules=f"{AFTER}+storage-adjusted-capacity")[
        "U"
    ]
    assert record.figures["derated_commissioned_mw"] == F("37.5") * F("0.58")


def test_delivery_applies_only_to_new_capacity_that_is_commissioned():
    existing = built(
        initial_capacity_existing_mw=50,
        max_on_time_existing_h=2,
        nominated_existing_mw=29,
        nominated_new_mw=0,
    )
    for rules in ("sem", AFTER):
        for fields in (built(commissioned_mw=None), existing):
            assert (
                outcomes(sem(fields, rules=rules)["U"])["substantial-completion"]
                == "not_applicable"
            )


def test_a_missing_award_is_incomplete_and_nothing_built_fails():
    assert sem(built(awarded_mw=None), rules=AFTER).verdict == "incomplete"
    assert proportions(
        sem(built(commissioned_mw=0, commissioned_max_on_time_h=None), rules=AFTER)
    ) == [0]


@pytest.mark.parametrize(("technology", "outcome"), [("dsu", "fail"), ("gas_turbine", "warn")])
def test_on_time_must_be_stated(technology, outcome):
    assert outcomes(sem(unit(technology, 10), rules=AFTER)["U"])["on-time-total-stated"] == outcome


def tranche(name, own, existing, total, qualified, commissioned, **more):
    fields = {
        "tranche_id": name,
        "qualified_on": qualified,
        "commissioned_on": commissioned,
        "cmu_id": "CMU",
    }
    fields |= {
        "tranche_initial_mw": own,
        "tranche_awarded_mw": own,
        "commissioned_mw": 45,
        "awarded_mw": total,
    }
    fields |= {"initial_capacity_existing_mw": existing, "awarded_existing_mw": existing}
    fields |= {"nominated_existing_mw": existing, "nominated_new_mw": total - existing}
    return unit("gas_turbine", total, **fields | more)


A = tranche("A", 30, 0, 30, "2018-01-01", "2020-01-01")
B = tranche("B", 20, 0, 50, "2019-01-01", "2021-01-01")
LOST = {
    "withdrawn_initial_mw": 30,
    "withdrawn_awarded_mw": 30,
    "withdrawn_on": "2019-06-01",
    "commissioned_on": None,
}


@pytest.mark.parametrize("rules", ["sem", AFTER])
@pytest.mark.parametrize(
    ("tranches", "expected"),
    [
        ([A, B], [1, F(3, 4)]),
        ([B, A], [F(3, 4), 1]),
        ([A, tranche("B", 20, 30, 50, "2020-06-01", "2021-01-01")], [1, F(3, 4)]),
        ([A | {"unqualified_mw": 5}, B | {"unqualified_mw": 5}], [1, F(1, 2)]),
        ([A | LOST | {"commissioned_mw": 15}, B | {"commissioned_mw": 15}], [None, F(3, 4)]),
    ],
)
def test_tranches(rules, tranches, expected):
    result = sem(*tranches, rules=rules, tables=FLAT)
    assert proportions(result) == expected
    assert result["CMU"].figures["derated_total_mw"] == 50


def test_tranches_out_of_order_are_pointed_out():
    result = sem(A | {"commissioned_on": None}, B, tables=FLAT)
    assert outcomes(result["U/B"])["tranches-in-order"] == "query"


def test_nested_tranches_are_the_same_as_rows():
    flat = write(
        "tranches.csv",
        """\
        unit_id,class,ICE,max_on_time_total_h,GCC,commissioned_max_on_time_h,tranche,qualified_on,commissioned_on,ICT,nominated_new_mw,awarded_mw,tranche_awarded_mw
        DSU_400401,dsu,0,8,90,8,A,1 Nov 2018,1 Jun 2021,60,30,30,30
        DSU_400401,dsu,0,8,90,8,B,1 Nov 2019,1 Jun 2022,100,50,50,20
        """,
    )
    nested, rows = (
        capcode.check(SAMPLES / "sem/tranches.yaml"),
        capcode.check(flat, AFTER, "invented"),
    )
    assert proportions(nested) == [1, F(3, 4)]
    assert [r.figures for r in nested.records] == [r.figures for r in rows.records]


both = pytest.mark.parametrize("rules", ["sem", AFTER])


def member(name, commissioned, **more):
    fields = {"unit_id": name, "cmu_id": "C", "nominated_new_mw": "9.2", "awarded_mw": "9.2"}
    return unit("gas_turbine", 10, "unlimited", commissioned_mw=commissioned, **fields | more)


@both
def test_the_cmu_delivers_and_not_its_members(rules):
    result = sem(member("G1", 10), member("G2", "8.5"), rules=rules)
    assert (result.verdict, proportions(result)) == ("pass", [1, F("0.85")])
    assert result["C"].figures["proportion_delivered"] == F("0.925")
    assert result["C"].figures["completion"] == "substantial"


@both
def test_a_cmu_with_a_member_that_states_nothing_is_incomplete(rules):
    assert sem(member("G1", 20), member("G2", None), rules=rules)["C"].verdict == "incomplete"


@both
def test_commissioned_capacity_on_one_row_holds_for_all(rules):
    rows = A | {"commissioned_mw": 30}, B | {"commissioned_mw": None}
    result = sem(*(row | {"cmu_id": None} for row in rows), rules=rules, tables=FLAT)
    assert (proportions(result), result.verdicts) == ([1, 0], ["pass", "fail"])


@both
@pytest.mark.parametrize(
    "rows",
    [
        [A | {"tranche_initial_mw": 3, "tranche_awarded_mw": 3}, B],
        [A | {"commissioned_on": "2018-06-01"}, B],
        [A | {"commissioned_on": B["qualified_on"]}, B],
        [B],
    ],
)
def test_rows_that_contradict_each_other_fail(rules, rows):
    result = sem(*(row | {"commissioned_mw": 50} for row in rows), rules=rules, tables=FLAT)
    units = [record for record in result.records if record.kind == "unit"]
    assert {outcomes(record)["tranches-add-up"] for record in units} == {"fail"}


@both
@pytest.mark.parametrize(
    ("built_on", "commissioned", "expected"), [("2021-01-01", 20, [0, 1]), (None, 30, [1, 0])]
)
def test_capacity_goes_to_the_tranche_that_was_built(rules, built_on, commissioned, expected):
    rows = A | {"commissioned_on": None}, B | {"commissioned_on": built_on}
    rows = [row | {"commissioned_mw": commissioned} for row in rows]
    assert proportions(sem(*rows, rules=rules, tables=FLAT)) == expected


def test_each_tranche_takes_its_own_auctions_tables():
    tables = [FLAT[0] | {"auction": a, "factor": f} for a, f in (("2018", "0.95"), ("2019", "0.8"))]
    first = {"auction": "2018", "nominated_new_mw": "28.5", "awarded_mw": "28.5"}
    second = {"auction": "2019", "nominated_new_mw": 40, "awarded_mw": 40, "commissioned_on": None}
    rows = A | first | {"tranche_awarded_mw": "28.5"}, B | second | {"tranche_awarded_mw": "11.5"}
    result = sem(*(row | {"commissioned_mw": 30} for row in rows), rules=AFTER, tables=tables)
    assert proportions(result) == [1, 0]


@both
def test_unqualified_capacity_is_not_used_on_one_tranche(rules):
    fields = {"nominated_new_mw": 89, "awarded_mw": 89, "commissioned_mw": 95, "unqualified_mw": 10}
    record = sem(unit("gas_turbine", 100, "unlimited", **fields), rules=rules)["U"]
    assert record.figures["proportion_delivered"] == F("0.95")
    assert outcomes(record)["unqualified-used"] == "query"


@both
@pytest.mark.parametrize(
    ("fields", "rule", "outcome"),
    [
        ({"awarded_mw": 500}, "award-within-qualified", "query"),
        ({"awarded_mw": 89}, "award-within-qualified", "pass"),
        ({"awarded_mw": 89, "awarded_existing_mw": 89}, "awarded-existing-exists", "fail"),
        ({"awarded_mw": 89, "commissioned_mw": 201}, "commissioned-plausible", "query"),
    ],
)
def test_an_award_is_compared_with_what_qualified(rules, fields, rule, outcome):
    plant = unit("gas_turbine", 100, "unlimited", nominated_new_mw=89, **fields)
    assert outcomes(sem(plant, rules=rules)["U"])[rule] == outcome


def test_a_new_award_is_owed_whatever_the_initial_capacity():
    fields = {"initial_capacity_existing_mw": 100, "nominated_existing_mw": 89}
    fields |= {"awarded_mw": 120, "awarded_existing_mw": 89, "commissioned_mw": 50}
    assert proportions(sem(unit("gas_turbine", 100, **fields), rules=AFTER)) == [0]


def longer(**more):
    fields = {"initial_capacity_existing_mw": 20, "max_on_time_existing_h": 2}
    fields |= {"nominated_existing_mw": "11.8", "nominated_new_mw": "3.2"}
    return unit("other_storage", 20, 4, **fields | more)


def test_added_hours_qualify_as_new_capacity():
    assert sem(longer()).verdict == "pass"
    assert sem(longer(nominated_new_mw="3.201")).verdict == "fail"
    assert sem(longer(nominated_new_mw=None))["U"].figures["gross_derated_new_mw"] == 0
    shorter = longer(max_on_time_total_h=1, nominated_new_mw=None)
    assert outcomes(sem(shorter)["U"])["on-time-not-shortened"] == "query"


@pytest.mark.parametrize(("hours", "share"), [(2, 0), (4, 1)])
def test_added_hours_are_delivered_only_when_built(hours, share):
    plant = longer(awarded_mw=15, awarded_existing_mw="11.8", commissioned_mw=20)
    plant |= {"commissioned_max_on_time_h": hours}
    assert proportions(sem(plant, rules=AFTER)) == [share]
    assert sem(plant).verdict == "incomplete"


def test_the_cap_is_mentioned_only_where_it_decides_a_milestone():
    plant = unit("gas_turbine", 500, "unlimited", nominated_new_mw=430, awarded_mw=430)
    record = sem(plant | {"commissioned_mw": 100}, rules=AFTER)["U"]
    assert (record.verdict, outcomes(record)["credit-capped"]) == ("fail", "pass")


def test_a_unit_wide_field_is_varied_on_all_its_rows():
    rows = [row | {"cmu_id": None} for row in (A, B)]
    explained = capcode.explain(rows, "U/B", None, "sem", FLAT, headroom="commissioned_mw")
    assert {room.rule.id: room.above for room in explained.headroom}["substantial-completion"] == 48
    swept = capcode.sweep(rows, "commissioned_mw=46:50:2", "sem", AFTER, tables=FLAT, record="U/B")
    assert [flip.between for flip in swept.flips] == [(46, 48)]


def test_a_change_is_blamed_only_on_what_moved_that_figure():
    battery = unit("other_storage", 50, "1.6", nominated_new_mw=25)
    to = "sem+storage-round-down+storage-dectol"
    [record] = capcode.diff([battery], "sem", to, tables="invented").to_dict()["records"]
    causes = {name: figure["caused_by"] for name, figure in record["figures"].items()}
    assert causes["derated_total_mw"] == ["storage-duration"]
    assert "class-dectol" in causes["new_nomination_min_mw"]


def test_a_group_named_on_one_tranche_holds_for_the_unit():
    result = sem(A, B | {"cmu_id": None}, tables=FLAT)
    assert result["CMU"].figures["derated_total_mw"] == 50
    split = sem(A, B | {"cmu_id": "OTHER"}, tables=FLAT)
    assert outcomes(split["U/A"])["tranches-of-one-unit"] == "fail"
