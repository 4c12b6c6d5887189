from pathlib import Path

import pytest

import capcode
from capcode.rulebook.spec import load_rules
from cases import PACK, evaluate, figure, problems, refusal, rule, toy, write

ESCAPES = [
    "__import__('os').system('touch escaped')",
    "open('escaped', 'w')",
    "eval('1')",
    "a.__class__",
    "box.__class__",
    "'x'.format(a)",
    "().__class__.__base__",
    "(lambda: 1)()",
    "[i for i in members]",
    "sum(i.__dict__ for i in box.members)",
    "f'{a}'",
    "(v := 1)",
    "9 ** 9 ** 9",
    "1 << 99999",
    "'x' * 999999999",
    "min(*['a'])",
    "min(a, b, key=a)",
    "id[0]",
    "1e999999999",
    "b'x'",
    "None",
    "type(a)",
    "watch",
    "n0",
]


@pytest.mark.parametrize("formula", ESCAPES)
def test_neither_a_formula_nor_a_message_reaches_python(formula):
    assert "toy/rules.yaml:1" in refusal(evaluate, formula, a=1)
    if "{" not in formula:
        assert "toy/rules.yaml:1" in refusal(
            load_rules, toy(rule("c", require="false", message=f"{{{formula}}}"))
        )
    assert not Path("escaped").exists()


def test_text_in_a_formula_or_a_record_is_only_ever_text():
    attack = "') or __import__('os').system('touch escaped') or ('{a}"
    assert evaluate(f'"{attack}"').figures["x"] == attack
    result = capcode.check(
        [{"id": "{a.__class__} %s"}], toy(rule("c", require="false", message="{id}"))
    )
    assert problems(result.records[0]) == "{a.__class__} %s"
    assert not Path("escaped").exists()


def test_yaml_tags_build_nothing():
    write("u.yaml", "units:\n- unit_id: !!python/object/apply:os.system ['touch escaped']\n")
    assert capcode.check("u.yaml").verdict == "fail"
    assert not Path("escaped").exists()


@pytest.mark.parametrize("file", ["../secret.csv", "{scratch}/secret.csv", "link.csv"])
def test_a_packs_tables_stay_inside_it(file, scratch):
    write("secret.csv", "technology_class,factor\nx,1\n")
    write(
        "toy/pack.yaml",
        PACK
        + f"tables: {{t: {{file: {file.format(scratch=scratch)}, title: T, status: invented}}}}\n",
    )
    Path("toy/link.csv").symlink_to("../secret.csv")
    assert "outside the pack's folder" in refusal(load_rules, "./toy")


@pytest.mark.parametrize(
    ("link", "spec"), [("more.yaml", "./toy"), ("modifications/m.yaml", "./toy+m")]
)
def test_a_packs_links_stay_inside_it(link, spec, scratch):
    toy(figure("x", "1"))
    write("secret.yaml", "password: swordfish")
    Path("toy/modifications").mkdir()
    Path("toy", link).symlink_to(scratch / "secret.yaml")
    assert "outside the pack's folder" in refusal(load_rules, spec)


def test_neither_an_example_nor_a_requirement_can_name_a_file(run):
    write("secret.csv", "technology_class,factor\nx,1\n")
    toy(figure("x", "1", examples=[{"tables": "secret.csv", "expect": 1}]))
    assert "has no table secret.csv" in run("rules test ./toy", 2).stderr
    write(
        "m.yaml",
        "{id: m, title: M, status: s, summary: s, cite: {document: doc}, requires: [other.yaml]}",
    )
    write("other.yaml", "{id: other, title: M, status: s, summary: s, cite: {document: doc}}")
    assert "unknown modification other.yaml" in refusal(load_rules, "./toy+./m.yaml")
