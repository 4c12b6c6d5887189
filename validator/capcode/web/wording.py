"""Reports and errors reworded for someone who has no command line, and knows no field's name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from capcode.reports.documents.blocks import Block, Card, Cards, Document, Notes
from capcode.reports.documents.common import WHERE_TO_LOOK
from capcode.reports.documents.labels import Labels
from capcode.rulebook.ruleset import RuleSet

_QUOTED = r'"[^"]*"'
_REWORDINGS = [
    (re.escape(WHERE_TO_LOOK), ""),
    (r"Name them with --tables.*", "Drop your table of factors on this page, or tick one."),
    (r"by --(skip|column)", "by you"),
    (r" \(--with [^)]*\)", ""),
    (rf"--(skip|column) ({_QUOTED}) matches", r"Your choice for \2 matches"),
    (rf", or give --column {_QUOTED}", ", or say what it holds on this page"),
    (rf"(?: with|:) --(skip|column)( {_QUOTED}| HEADER=FIELD)?", " on this page"),
    (r"(?:^|(?<=\. ))[^.\"]*(?<!\S)(--[a-z]|`capcode )[^.]*\.", ""),
    ("`", ""),
]


class Wording:
    def __init__(self, sides: Sequence[RuleSet]) -> None:
        self.labels, self._kind = Labels(sides), sides[-1].subject(None)[0]

    def text(self, text: str, kind: str | None = None) -> str:
        for pattern, words in _REWORDINGS:
            text = re.sub(pattern, words, text)
        return self.labels.relabelled(kind or self._kind, text).strip()

    def card(self, card: Card) -> Card:
        lines = [line._replace(text=self.text(line.text)) for line in card.lines]
        return replace(card, lines=[line for line in lines if line.text])

    def document(self, document: Document) -> Document:
        blocks = list(map(self._block, document.blocks))
        return replace(document, blocks=blocks, notices=list(map(self.text, document.notices)))

    def _block(self, block: Block) -> Block:
        if isinstance(block, Cards):
            return replace(block, items=map(self.card, block.items))
        if isinstance(block, Notes):
            return replace(block, items=list(map(self.text, block.items)))
        return block
