"""Example records on which two rule sets disagree."""

from capcode.errors import counted
from capcode.proof.explore import DIRECTIONS, Example, Exploration
from capcode.reports.documents.blocks import Card, Document, Line, Mark, cards, table
from capcode.reports.documents.common import caveats, heading, provenance, words
from capcode.reports.documents.diff import change_lines


def build(result: Exploration) -> Document:
    sides = (result.before.rules, result.after.rules)
    found = counted(len(result.examples), "example") if result.examples else "None"
    tally = f"{found} found in {result.cases:,} cases ({result.valid:,} valid, seed {result.seed})"
    outcomes = ([name.replace("_", " "), result.outcome(name)] for name in DIRECTIONS)
    return Document(
        "Search for disagreements",
        f"{sides[0].id} → {sides[1].id}",
        tally=f"{tally}. A search that finds none does not show that there are none.",
        blocks=[
            cards("Examples", (_card(result, example) for example in result.examples), whole=True),
            table("Directions", ["direction", "examples"], outcomes),
            caveats(result.tables),
        ],
        provenance=provenance(result.inputs, *sides),
    )


def _card(result: Exploration, example: Example) -> Card:
    good = example.direction in ("fail_to_pass", "figure_up")
    label = Mark(
        example.direction.replace("_to_", " → ").replace("_", " "), "good" if good else "bad"
    )
    rules, kind = result.after.rules, result.after.rules.subject(None)[0]
    lines = [
        Line(f"{heading(rules, kind, name)}: {words(rules, kind, name, value)}", depth=1)
        for name, value in example.fields.items()
    ]
    return Card(
        label,
        example.change.id,
        lines=[*lines, *change_lines(result.after.rules, example.change, result.before.rules)],
    )
