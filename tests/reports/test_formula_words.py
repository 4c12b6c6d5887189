import re

import pytest

from capcode.reports.documents.formula_words import formula_in_words, message_in_words
from capcode.reports.documents.labels import Labels
from capcode.rulebook.spec import load_rules
from cases import SAMPLES

HARBOUR = Labels([load_rules(str(SAMPLES / "harbour/code"))])


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("1 - (2 - 3) - 4", "1 − (2 − 3) − 4"),
        ("(1 + 2) * 3 / (4 * 5)", "(1 + 2) × 3 ÷ (4 × 5)"),
        ("true and (false or true)", "yes and (no or yes)"),
        ("true and false or true", "(yes and no) or yes"),
        ("not (1 < 2 <= 3)", "not (2 is more than 1 and is at most 3)"),
        ("1 + (2 if true else 3)", "1 + (if yes, then 2; otherwise 3)"),
        ("round(1 / 3, 2) * 2", "((1 ÷ 3) rounded to 2 decimal places) × 2"),
        ("sum(o.quantity_mw for o in linked(offer))", "the sum of that offer’s [Quantity] over its offer records"),
    ],
)  # fmt: skip
def test_words_keep_the_order_of_operations(formula, words):
    assert formula_in_words(HARBOUR, "unit", formula) == words


@pytest.mark.parametrize("spec", ["sem+mod-06-19+co2-limits", "gb-cm", "pjm", "gb-cusc+cmp393"])
def test_no_bundled_rule_shows_a_raw_name(spec):
    rules = load_rules(spec)
    for rule in rules.ordered:
        for key, formula in rule.formulas.items():
            worded = message_in_words if key.endswith("message") else formula_in_words
            said = worded(Labels([rules]), rule.kind, formula.text)
            terms = "".join(re.findall(r"\[(.*?)\]", re.sub("“.*?”", "", said)))
            assert "_" not in terms, said
