"""A redline of two rule sets."""

from capcode.comparison.redline import Edit, Redline
from capcode.errors import counted, some
from capcode.reports.documents.blocks import Card, Document, Line, cards, mark
from capcode.reports.documents.common import provenance


def build(result: Redline) -> Document:
    sides = (result.before.rules, result.after.rules)
    return Document(
        "Redline of rule sets",
        f"{sides[0].id} → {sides[1].id}",
        tally=counted(len(result.edits), "difference") if result.edits else "No difference",
        blocks=[cards("Differences", map(_card, result.edits), whole=True)],
        provenance=provenance(result.inputs, *sides),
    )


def _card(edit: Edit) -> Card:
    lines = [Line(edit.title)] if edit.title else []
    for words, names in (("Figures", edit.figures), ("Checks", edit.checks)):
        lines += [Line(f"{words} that depend on it: {some(names, 16)}", "quiet")] if names else []
    citation = (edit.after or edit.before or {}).get("citation", "")
    whole = edit.action != "changed"
    pairs = [pair for pair in edit.pairs() if not (whole and pair[0] in ("citation", "title"))]
    return Card(mark(edit.action), f"{edit.what} {edit.name}", citation, lines, pairs)
