import json
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import capcode
from cases import SAMPLES, refusal, sem, unit, write

DELIVERY, FLEET = SAMPLES / "sem/delivery.yaml", SAMPLES / "sem/fleet.csv"


def diff(units, after, before="sem", **more):
    return capcode.diff(units, before, after, **{"tables": "invented"} | more)


def by_id(result):
    return {record.id: record for record in result.records}


def test_mod_06_19_helps_a_part_cleared_unit_and_fails_a_short_one():
    report = capcode.diff(DELIVERY, "sem", "sem+mod-06-19").to_dict()
    cleared, short, _ = report["records"]
    assert cleared["verdict"] == {"from": "fail", "to": "pass"}
    assert cleared["figures"]["proportion_delivered"] == {
        "from": "0.6",
        "to": "1",
        "caused_by": ["proportion-delivered"],
    }
    assert short["verdict"] == {"from": "pass", "to": "fail"}
    totals = report["summary"]["totals"]
    assert totals["technology_class"]["gas_turbine"]["passing_mw"]["change"] == "89.000"
    assert totals["participant_id"]["PT_400002"]["passing_mw"]["change"] == "-37.000"


def test_causes_are_those_that_moved_that_record():
    changes = by_id(diff(FLEET, "sem+run-hour-scaling+storage-round-down+dsu_storage_below_h=7"))
    causes = {
        name: record.figures["derated_total_mw"].caused_by for name, record in changes.items()
    }
    assert causes == {
        "GU_400501": ["derating-factor"],
        "GU_400504": ["storage-duration"],
        "GU_400505": ["storage-duration"],
        "DSU_400506": ["derating-factor", "storage-duration"],
        "DSU_400507": ["dsu_storage_below_h"],
    }


def test_effects_alone_and_their_interaction():
    """0.63 interpolated, 0.58 rounded down; each halved by 170 run hours; on 30 MW."""
    (record,) = diff(
        [unit("dsu", 30, 2.5, run_hour_limit_h=170)], "sem+run-hour-scaling+storage-round-down"
    ).records
    assert record.effects == {
        "run-hour-scaling": F("-9.45"),
        "storage-round-down": F("-1.5"),
        "interaction": F("0.75"),
    }


def test_effects_when_one_modification_gives_way_to_another():
    (record,) = diff(
        [unit("dsu", 30, 2.5)], "sem+storage-round-nearest", "sem+storage-round-down"
    ).records
    assert list(record.effects.values()) == [F("1.5"), F("1.5"), 0]


def test_two_table_sets():
    result = diff(
        [unit("dsu", 35, 3)], "sem", tables=None, from_tables="invented", to_tables="2018-19-t1"
    )
    figure = result.records[0].figures["derating_factor_total"]
    assert (figure.before, figure.after, figure.caused_by) == (F("0.68"), F("0.73"), ["tables"])
    assert result.records[0].standing == "winner"


def test_incomplete_on_one_side_is_not_a_change_to_zero():
    units = [unit("other_storage", 50, 2, nominated_new_mw=29)]
    result = diff(units, "sem", tables=None, from_tables="invented", to_tables="2018-19-t1")
    (record,) = result.to_dict()["records"]
    assert (record["standing"], record["figures"]["derated_total_mw"]["to"]) == ("incomplete", None)
    assert record["figures"]["derated_total_mw"]["state"] == {
        "from": "known",
        "to": "missing_input",
    }
    total = result.totals["all"]["all"]
    assert (total.left_out, total.mw, result.counts["losers"]) == (1, [0, 0], 0)


def test_exit_code(run):
    run(f"diff {DELIVERY} --to sem+mod-06-19")
    run(f"diff {DELIVERY} --to sem+mod-06-19 --exit-code", 1)
    run(f"diff {DELIVERY} --to sem+run-hour-scaling --exit-code")


def test_the_redline_gives_formulas_citations_and_dependents():
    changes = {
        c["name"]: c
        for c in capcode.diff(None, "sem", "sem+mod-06-19+inctol=0.1").to_dict()["changes"]
    }
    rule = changes["proportion-delivered"]
    assert (rule["from"]["citation"], rule["to"]["citation"]) == (
        "CMC G.3.1.4",
        "Mod_06_19v3 G.3.1.4",
    )
    assert "awarded_mw" in rule["to"]["formula"]
    assert {"completion", "cmu.proportion_delivered"} <= set(rule["affects"]["figures"])
    assert {"substantial-completion", "credit-capped"} <= set(rule["affects"]["checks"])
    assert "nomination-new" not in rule["affects"]["checks"]
    assert changes["derated-commissioned"]["change"] == "added"
    assert "nomination-new" in changes["inctol"]["affects"]["checks"]


specs = st.builds(
    lambda duration, others: "+".join(["sem", *duration, *others]),
    st.sampled_from([[], ["storage-round-nearest"], ["storage-adjusted-capacity"]]),
    st.lists(
        st.sampled_from(
            [
                "mod-06-19",
                "run-hour-scaling",
                "storage-dectol",
                "inctol=0.1",
                "dsu-six-hours-inclusive",
            ]
        ),
        unique=True,
    ),
)
maybe = st.none() | st.integers(0, 60)
fleets = st.lists(
    st.builds(
        unit,
        st.sampled_from(["dsu", "other_storage", "gas_turbine"]),
        st.integers(1, 60),
        st.sampled_from([None, 0.25, 1.6, 6]),
        nominated_new_mw=maybe, awarded_mw=maybe, commissioned_mw=maybe, run_hour_limit_h=maybe,
        commissioned_max_on_time_h=st.sampled_from([None, 1, 6]),
    ),
    min_size=1,
    max_size=5,
).map(lambda units: [fields | {"unit_id": f"U{n}"} for n, fields in enumerate(units)])  # fmt: skip


@given(fleets, specs)
def test_a_rule_set_does_not_differ_from_itself(units, spec):
    assert diff(units, spec, spec).records == []
    assert capcode.diff(None, spec, spec).edits == []


@settings(max_examples=settings().max_examples // 10)  # each example runs many checks
@given(fleets, specs, specs)
def test_swapping_the_sides_mirrors_the_result_and_each_side_is_a_check(units, one, other):
    forth, back = by_id(diff(units, other, one)), by_id(diff(units, one, other))
    assert forth.keys() == back.keys()
    checked = sem(*units, rules=other)
    opposite = {"winner": "loser", "loser": "winner"}
    for name, record in forth.items():
        mirror = back[name]
        assert (record.verdicts[::-1], opposite.get(record.standing, record.standing)) == (
            mirror.verdicts,
            mirror.standing,
        )
        figures = {n: (f.after, f.before, f.caused_by) for n, f in record.figures.items()}
        assert figures == {n: (f.before, f.after, f.caused_by) for n, f in mirror.figures.items()}
        assert all(figure.caused_by for figure in record.figures.values())
        alone = checked[name]
        assert alone.verdict == record.verdicts[1]
        assert all(alone.figures.get(n) == figure.after for n, figure in record.figures.items())


def test_explore_finds_both_kinds_unaided_and_saves_them(run):
    report = json.loads(
        run("diff --from sem --to sem+mod-06-19 --explore --save found.yaml --format json").stdout
    )
    found = {record["direction"]: record["fields"] for record in reversed(report["records"])}
    helped, hurt = found["fail_to_pass"], found["pass_to_fail"]
    assert F(helped["awarded_mw"]) < F(helped["nominated_new_mw"])
    assert F(hurt["commissioned_max_on_time_h"]) < F(hurt["max_on_time_total_h"])
    saved = capcode.diff("found.yaml", "sem", "sem+mod-06-19").to_dict()["records"]
    assert [r["verdict"] for r in saved] == [r["verdict"] for r in report["records"]]


def test_explore_is_seeded_and_never_claims_equivalence(run):
    command = "diff --to sem+dsu-six-hours-inclusive --tables invented --explore --cases 1500 --format json"
    assert run(command).stdout == run(command).stdout
    assert {
        r["fields"]["max_on_time_total_h"] for r in json.loads(run(command).stdout)["records"]
    } == {"6"}
    assert "none found in 200 cases" in run("diff --to sem --explore --cases 200").stdout


@pytest.mark.parametrize(
    ("before", "after", "tables", "direction"),
    [
        ("gb-cm@2014", "gb-cm@2020", "invented", "fail_to_pass"),
        ("pjm", "pjm+procedure-2", "illustration", "figure_up"),
        ("gb-cusc+cmp393", "gb-cusc+cmp393-alternative-2", None, "figure_up"),
    ],
)
def test_explore_works_on_every_pack(before, after, tables, direction):
    result = capcode.explore(before, after, tables=tables, cases=400)
    assert direction in {example.direction for example in result.examples}


def test_a_sweep_of_a_parameter_says_where_verdicts_flip():
    result = capcode.sweep(
        FLEET, "run_hour_threshold_h=100:600:100", "sem", "sem+run-hour-scaling", tables="invented"
    )
    assert {flip.id: flip.between for flip in result.flips} == {
        "GU_400501": (100, 200),
        "DSU_400506": (300, 400),
        "GU_400502": (400, 500),
    }
    assert [point.figures[0]["derated_total_mw"] for point in result.points][:2] == [89, F("75.7")]


def test_a_sweep_of_a_field_moves_both_sides():
    result = capcode.sweep(
        DELIVERY, "commissioned_mw=50:100:2", "sem", "sem+mod-06-19", record="GU_400301"
    )
    assert [flip.between for flip in result.flips] == [(52, 54)]
    assert [point.value for point in result.points if point.flipped] == list(range(54, 90, 2))


@pytest.mark.parametrize(
    ("over", "said"),
    [
        ("dectol=0:2:1", "from 0 to 1"),
        ("dektol=0:1:1", "Did you mean dectol?"),
        ("dectol=0:1:0", "does not lead"),
        ("dectol", "NAME=FROM:TO:STEP"),
    ],
)
def test_a_bad_sweep_is_refused(over, said):
    assert said in refusal(capcode.sweep, DELIVERY, over)


def headroom(units, field, rule, rules="sem", tables="invented"):
    (found,) = capcode.explain(units, "U", rule, rules, tables, headroom=field).headroom
    return found


def test_headroom_gives_the_least_to_commission():
    fields = unit("wind", 48, nominated_new_mw=1, commissioned_mw=20)
    assert headroom([fields], "commissioned_mw", "substantial-completion").nearest == F("43.2")
    assert headroom(
        [fields | {"commissioned_mw": 48}], "commissioned_mw", "substantial-completion"
    ).nearest == F("43.199")


def test_headroom_is_not_fooled_by_a_band_edge():
    """Above 10 MW the factor halves, so 9 de-rated MW are there at 9 to 10 MW and from 18."""
    table = write("t.csv", "technology_class,size_up_to_mw,factor\nwind,10,1\nwind,,0.5\n")
    found = headroom(
        [unit("wind", 12, nominated_new_mw=9)],
        "initial_capacity_total_mw",
        "nomination-new",
        tables=table,
    )
    assert (found.below, found.above, found.nearest) == (10, F("17.999"), 10)


def test_headroom_finds_a_single_accepted_value_far_away_and_follows_groups():
    far = headroom(
        [unit("gas_turbine", 391, nominated_new_mw=1)], "nominated_new_mw", "nomination-new"
    )
    assert far.nearest == F("340.17")
    lake = [
        unit("pumped_hydro_storage", 10, unit_id=name, reservoir_id="R", nominated_new_mw=5.8)
        for name in "UV"
    ]
    lake[0]["reservoir_mwh"] = 45
    assert headroom(lake, "reservoir_mwh", "nomination-new").nearest == F("40.099")
