"""Clauses whose words are not as they were pinned."""

from collections.abc import Iterator, Sequence

from capcode.authoring.sources.pins import Pinning, PinState, State
from capcode.errors import counted
from capcode.reports.documents.blocks import Card, Document, Line, Mark, cards
from capcode.reports.documents.common import provenance

_SAYS: dict[State, str] = {
    "changed": "Its words have changed since they were pinned.",
    "not pinned": "It has no pin, so it is not known whether its words have changed.",
    "gone": "It is pinned, and was not found in the text.",
    "not found": "It was not found in the text, so it cannot be pinned.",
}


def pin_cards(states: Sequence[PinState], *, advise: bool = True) -> Iterator[Card]:
    for each in states:
        if each.state == "same":
            continue
        lines = [Line(_SAYS[each.state])]
        citing = each.citing
        for noun, names in (
            ("Rules", [f"{rule.title} ({rule.id})" for rule in citing.rules.values()]),
            ("Parameters", citing.parameters),
            ("Tables", citing.tables),
        ):
            if names:
                lines.append(Line(f"{noun} that cite it: {'; '.join(names)}"))
        if advise and each.fails:
            lines.append(Line("Hold these to the text, and then run `rules pin`.", "quiet"))
        label = Mark(each.state, "bad" if advise and each.fails else "warn")
        yield Card(label, f"{each.clause.name} of {each.clause.document}", lines=lines)


def build(result: Pinning) -> Document:
    pinned = sum(state.sha256 is not None for state in result.states)
    noted = [state for state in result.states if state.state != "not pinned"]
    return Document(
        "Pins",
        f"rules {result.rules.id}",
        tally=f"Pinned {pinned:,} of {counted(len(result.states), 'cited clause')}",
        blocks=[cards("", pin_cards(noted, advise=False), whole=True)],
        provenance=provenance(result.inputs, result.rules),
    )
