"""A rule, a parameter and an example in the words of the code, for the rule book."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from capcode.errors import some
from capcode.language.values import Known, display
from capcode.numeric.exact import Fraction
from capcode.reports.documents.blocks import Table, table
from capcode.reports.documents.common import kind_noun
from capcode.reports.documents.formula_words import formula_in_words, message_in_words
from capcode.reports.documents.labels import Labels
from capcode.rulebook.models import Basis, Example, Given
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

BASES: dict[Basis, str] = {
    "source": "It was read in the document.",
    "derived": "It follows from the document's definitions.",
    "reported": "It is known only second-hand.",
    "assumed": "It is a reading or a reconstruction, and must be confirmed against the code.",
}
_OUTCOMES = {
    "pass": "met", "fail": "not met", "query": "a query", "warn": "a warning", "note": "a note",
    "not_applicable": "does not apply", "missing_input": "cannot be worked out",
    "true": "yes", "false": "no",
}  # fmt: skip
_ASIDES = ("With", "Note")
_COLUMNS_OF_EXAMPLES = 6  # with more inputs than this, they share one column


class Statement(NamedTuple):
    lead: str
    words: str
    citation: str = ""


def statements(rules: RuleSet, rule: Rule) -> Iterator[Statement]:
    """Say what a rule does: when it applies, what it gives or requires, and what follows."""
    labels, entry = Labels([rules]), rule.entry

    def words(text: str) -> str:
        return formula_in_words(labels, rule.kind, text)

    noun = kind_noun(rules, rule.kind)
    when = rule.formulas.get("when")
    yield Statement(
        "Applies to", f"each {noun} for which {words(when.text)}" if when else f"each {noun}"
    )
    if entry.takes:
        yield Statement(
            "Is given", "; ".join(f"[{labels.term(rule.kind, n)}]" for n in entry.takes)
        )
    formula = rule.formula
    if rule.is_judgement:
        yield Statement("Requires", "a decision by the operator; no formula settles it")
    elif rule.role == "check":
        yield Statement("Requires", words(formula.text))
    elif not formula.cases:
        yield Statement("Is", words(formula.text))
    for case in formula.cases:
        result = words(formula.text[slice(*case.result)])
        if case.test is None:
            yield Statement("Otherwise", result, case.citation)
        else:
            test = words(formula.text[slice(*case.test)])
            yield Statement("If", f"{test}, it is {result}", case.citation)
    if entry.ordered:
        yield Statement("Order", "where two cases hold, the first is taken")
    if rule.role == "check":
        yield from _consequences(rules, rule)
    elif (type_ := rules.checked(rule).body.type).unit_name:
        yield Statement("In", type_.unit_name)


def _consequences(rules: RuleSet, rule: Rule) -> Iterator[Statement]:
    labels, entry = Labels([rules]), rule.entry
    follows = "there is a note" if rule.is_note else "there is a warning"
    if rule.is_query:
        follows = f"there is a query, and the {kind_noun(rules, rule.kind)} waits for its answer"
    elif not rule.is_warning:
        follows = f"the {kind_noun(rules, rule.kind)} fails"
    if entry.unless_held:
        follows += ", unless the value comes from the operator's own rows"
    if lenient := rule.formulas.get("warn_when"):
        follows += (
            f", but there is only a warning if {formula_in_words(labels, rule.kind, lenient.text)}"
        )
    stages = rules.declared[rules.subject(None)[0]].stages.values()
    if entry.withholds is not None:
        names = {name: text for stage in stages for name, text in stage.labels.items()}
        lost = (names.get(name, name.replace("_", " ")) for name in entry.withholds)
        follows += f"; in a round it withholds {some(lost) or 'nothing'}"
    yield Statement("If not met", follows)
    if "message" in rule.formulas:
        yield Statement("Says", message_in_words(labels, rule.kind, rule.formulas["message"].text))


def parameter_value(rules: RuleSet, parameter: Parameter) -> str:
    def text(value: Known) -> str:
        if isinstance(value, tuple):
            return ", ".join(map(Labels([rules]).choice, value)) or "none"
        whole = isinstance(value, Fraction) and value.denominator == 1 and abs(value) >= 10_000
        return (
            f"{f'{int(str(value)):,}' if whole else display(value)} {parameter.entry.unit}".strip()
        )

    others = (f"{text(value)} for {rules.words(c)}" for c, value in parameter.values.items())
    return "; ".join([text(parameter.value), *others])


def examples_table(rules: RuleSet, rule: Rule) -> Table:
    labels, examples = Labels([rules]), rule.entry.examples
    inputs = [_inputs(labels, rule, example) for example in examples]
    columns = list(dict.fromkeys(name for given in inputs for name in given))
    results = [_result(rules, rule, example) for example in examples]
    if len(columns) > _COLUMNS_OF_EXAMPLES:
        rows = ([_joined(given), result] for given, result in zip(inputs, results, strict=True))
        return table("Examples", ["Given", "Result"], rows, whole=True)
    cells = (
        [*(given.get(name, "blank" if name not in _ASIDES else "") for name in columns), result]
        for given, result in zip(inputs, results, strict=True)
    )
    return table("Examples", [*columns, "Result"], cells, whole=True)


def _inputs(labels: Labels, rule: Rule, example: Example) -> dict[str, str]:
    rules = labels.sides[0]
    found = _values(labels, rule.kind, example.given)
    beside = []
    for kind, rows in example.others.items():
        noun = kind_noun(rules, kind)
        other = "another" if kind == rule.kind else "one"
        beside += [f"{other} {noun} ({_joined(_values(labels, kind, row))})" for row in rows]
        if not rows:
            beside.append(f"no {noun} records")
    beside += (f"the table “{name}”" for name in example.tables)
    if example.table:
        beside.append("a table of its own")
    beside += (f"{labels.of(name)} set to {_text(labels, v)}" for name, v in example.set.items())
    beside += (f"the model giving {_text(labels, value)}" for value in example.engine.values())
    if example.version:
        beside.append(f"version {example.version}")
    if example.decided:
        beside.append(f"a decision to {example.decided}")
    asides = dict(zip(_ASIDES, ("; ".join(beside), example.note), strict=True))
    return found | {name: text for name, text in asides.items() if text}


def _values(labels: Labels, kind: str, given: Given) -> dict[str, str]:
    found = {}
    for name, value in given.items():
        owner, _, column = name.rpartition(".")
        rules, label = labels.sides[0], labels.term(owner or kind, column)
        if owner:
            label += f" of its {kind_noun(rules, owner)}"
        type_ = rules.column(owner or kind, column)
        text = _text(labels, value)
        found[label] = (
            f"{text} {type_.unit_name}".strip() if type_ and text[-1:].isdigit() else text
        )
    return found


def _result(rules: RuleSet, rule: Rule, example: Example) -> str:
    text = _text(Labels([rules]), example.expect)
    unit = rules.checked(rule).body.type.unit_name
    return f"{text} {unit}".strip() if text[-1:].isdigit() else text


def _text(labels: Labels, value: str | Sequence[str] | None) -> str:
    if value is None:
        return "blank"
    if isinstance(value, str):
        return _OUTCOMES.get(value) or labels.choice(value)
    return ", ".join(map(labels.choice, value)) or "none"


def _joined(values: Mapping[str, str]) -> str:
    return "; ".join(f"{name}: {text}" for name, text in values.items()) or "nothing given"


def about_examples(rules: RuleSet, rule: Rule) -> str:
    """An example holds in the rules that it was written for, which these may have changed."""
    needs = rules.checked(rule).needs
    origins = {rules.rules[name].place.origin for name in needs.rules}
    origins |= {rules.parameters[name].origin for name in needs.parameters}
    later = [
        f"“{rules.modifications[name].entry.title}”" if name in rules.modifications else name
        for name in sorted(origins - {rule.place.origin})
        if name and not name.startswith("@")
    ]
    if not (later and rule.entry.examples):
        return ""
    return f"Its examples were written without {some(later)}, which may change their results."
