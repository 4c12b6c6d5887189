import json
import shutil
from itertools import combinations

import pytest

import capcode
from capcode.rulebook.packs import bundled_packs, open_pack
from capcode.rulebook.spec import load_rules
from cases import PACK, ROOT, figure, refusal, sem, toy, unit, write

DURATIONS = {"storage-round-nearest", "storage-round-down", "storage-adjusted-capacity"}


def modification(name, **keys):
    entry = {"id": name, "title": name, "status": "draft", "summary": "For a test."}
    write(f"{name}.yaml", json.dumps(entry | {"cite": {"document": "doc"}} | keys, indent=1))
    return f"./{name}.yaml"


def new_formula(formula):
    return [{"id": "x", "basis": "assumed", "summary": "Changed.", "formula": formula}]


def x_under(spec):
    return capcode.check([{"id": "X"}], spec)["X"].figures


@pytest.mark.parametrize("pair", list(combinations(open_pack("sem").modification_names(), 2)))
def test_sem_modifications_combine_unless_both_change_duration(pair):
    spec = "+".join(["sem", *pair])
    if set(pair) <= DURATIONS:
        assert f"{pair[0]} and {pair[1]} conflict: both change rule storage-duration" in refusal(
            load_rules, spec
        )
        return
    battery = unit("other_storage", 40, 1.6, nominated_new_mw=1, run_hour_limit_h=200)
    figures = [sem(battery, rules=f"sem+{a}+{b}")["U"].figures for a, b in (pair, pair[::-1])]
    assert figures[0] == figures[1]


def test_a_modification_adds_replaces_removes_and_sets():
    pack = toy(figure("x", "1"), figure("old", "2"), figure("most_mw", "limit_mw"))
    changes = {
        "add": [figure("y", "x + 1")],
        "replace": new_formula("5"),
        "remove": ["old"],
        "set": {"limit_mw": 20},
    }
    assert x_under(f"{pack}+{modification('m', **changes)}") == {"x": 5, "y": 6, "most_mw": 20}
    assert x_under(f"{pack}+./m.yaml+limit_mw=30000 kW")["most_mw"] == 30


def test_a_modification_may_change_what_it_requires_but_not_a_stranger():
    pack, first = toy(figure("x", "1")), modification("first", replace=new_formula("2"))
    rival = modification("rival", replace=new_formula("3"))
    child = modification("child", replace=new_formula("4"), requires=["first"])
    assert "first and rival conflict" in refusal(load_rules, f"{pack}+{first}+{rival}")
    assert x_under(f"{pack}+{first}+{child}") == {"x": 4}


def test_two_modifications_that_set_one_parameter_conflict():
    mods = [modification(name, set={"limit_mw": 5}) for name in ("one", "two")]
    assert "both change parameter limit_mw" in refusal(
        load_rules, "+".join([toy(figure("x", "1")), *mods])
    )


def test_removing_a_figure_that_is_still_used_is_refused():
    pack = toy(figure("x", "1"), figure("y", "x"))
    assert "unknown name x" in refusal(load_rules, f"{pack}+{modification('m', remove=['x'])}")


def test_a_modification_can_bring_its_own_field():
    mod = modification(
        "m", fields={"item": {"carbon": {"minimum": 0}}}, replace=new_formula("carbon * 2")
    )
    result = capcode.diff([{"id": "X", "carbon": 4}], toy(figure("x", "1")), f"./toy+{mod}")
    assert (result.records[0].figures["x"].after, result.notices) == (8, [])


@pytest.mark.parametrize(
    ("spec", "said"),
    [
        ("sme", "Choose from de-stromvkg, gb-cm"),
        ("sem+mod-06-91", "Did you mean mod-06-19?"),
        ("sem+dectoll=1", "Did you mean dectol?"),
        ("sem+dectol.dus=1", "unknown technology_class dus"),
        ("sem+dectol=2", "from 0 to 1"),
        ("sem+dectol=0+dectol=1", "set twice"),
        ("sem+run_hour_threshold_h=428", "unknown parameter"),
        ("sem@2019-06", "Did you mean 2019-05?"),
        ("sem+", "cannot be read"),
        ("sem+./absent.yaml", "no such file"),
    ],
)
def test_a_bad_spec_is_refused(spec, said):
    assert said in refusal(load_rules, spec)


@pytest.mark.parametrize(
    ("old", "new", "line", "said"),
    [
        ("  formula:", "  formla:", 8, "Did you mean formula?"),
        ("source", "sourced", 4, "'source'"),
        ("document: doc", "document: dco", 3, "unknown document dco"),
        ("for: item", "for: iten", 6, "Did you mean item?"),
        ("figure: x", "figure: a", 7, "already a field"),
        ("  basis: source\n", "", 1, "basis is missing"),
        ("title: X", "title: X\n  title: Y", 3, "given twice"),
        ("figure: x", "figure: x\n  message: Hello", 8, "does not belong in a figure"),
    ],
)
def test_a_broken_rule_file_is_refused_with_its_line(old, new, line, said):
    text = "- id: x\n  title: X\n  cite: {document: doc}\n  basis: source\n  summary: S\n  for: item\n  figure: x\n  formula: 1\n"
    write("toy/pack.yaml", PACK)
    write("toy/x.yaml", text.replace(old, new))
    message = refusal(load_rules, "./toy")
    assert message.startswith(f"toy/x.yaml:{line}: ")
    assert said in message


def test_a_clause_number_stays_text():
    write("toy/pack.yaml", PACK)
    write(
        "toy/x.yaml",
        "- {id: x, title: NO, cite: {document: doc, clause: 4.10}, basis: source, summary: S, for: item, figure: x, formula: 1}",
    )
    rule = load_rules("./toy").rules["x"]
    assert (rule.citation, rule.title) == ("Doc 4.10", "NO")


def test_a_later_format_asks_for_an_upgrade():
    write("toy/pack.yaml", "format: 2\n" + PACK)
    assert "Upgrade capcode" in refusal(load_rules, "./toy")


def test_the_hash_follows_the_text_and_the_settings():
    hashes = [
        load_rules(toy(figure("x", formula)) + more).sha256
        for formula, more in (("1", ""), ("1", ""), ("2", ""), ("1", "+limit_mw=1"))
    ]
    assert hashes[0] == hashes[1]
    assert len(set(hashes)) == 3


@pytest.mark.parametrize("pack", bundled_packs())
def test_bundled_examples_pass_and_catch_their_mutants(pack, run):
    report = json.loads(run(f"rules test {pack} --mutate --strict --format json").stdout)
    assert (report["failures"], report["untested"]) == ([], [])
    assert report["mutants"]["caught"] >= 0.95 * report["mutants"]["total"] > 0


def test_rules_test_reports_wrong_examples_and_rules_without_any(run):
    toy(figure("x", "a * 2", examples=[{"given": {"a": 2}, "expect": 5}]), figure("bare", "1"))
    output = run("rules test ./toy", 1).stdout
    assert "Expected 5, and got 4." in output
    assert "NO EXAMPLE  bare  toy/rules.yaml:2" in output


def test_mutation_finds_a_boundary_that_no_example_tests(run):
    toy(figure("x", "a >= b", examples=[{"given": {"a": 2, "b": 1}, "expect": True}]))
    assert "a >= b -> a > b" in run("rules test ./toy --mutate", 1).stdout


@pytest.mark.parametrize("pack", bundled_packs())
def test_a_scaffold_passes_its_own_test(pack, run):
    run(f"rules new my-idea --rules {pack}")
    assert "my-idea" in run(f"diff --from {pack} --to {pack}+./my-idea.yaml").stdout
    assert (
        json.loads(run(f"rules test {pack}+./my-idea.yaml --strict --format json").stdout)[
            "failures"
        ]
        == []
    )
    assert "already exists" in run(f"rules new my-idea --rules {pack}", 2).stderr


def test_any_rule_can_be_copied_into_a_scaffold(run):
    copies = " ".join(f"--replace {name}" for name in load_rules("sem").rules)
    run(f"rules new copy {copies}")
    assert "0 failed" in run("rules test sem+./copy.yaml").stdout


@pytest.mark.parametrize("name", bundled_packs())
def test_every_version_of_a_bundled_pack_is_sound(name):
    """Loading one does not check it, so a copy of it is loaded, which does."""
    copy = shutil.copytree(ROOT / "rules" / name, "copy")
    for version in load_rules(name).pack.entry.versions:
        assert (
            load_rules(f"./{copy}@{version}").rules.keys()
            == load_rules(f"{name}@{version}").rules.keys()
        )
