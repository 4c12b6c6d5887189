"""The clauses that a citation names, and the order in which a code has them."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from capcode.rulebook.models import Cite, Document

NUMBER = r"(?:[A-Z]\.)?[0-9]+(?:\.[0-9]+)*[A-Za-z]{0,2}"
_NUMBERED = re.compile(rf"(?P<word>.*?) ?(?<![\w.])(?P<number>{NUMBER})(?![\w])(?P<rest>.*)")
_SEPARATOR = re.compile(r",? and |[,;] ")
_PLURALS = {"§§": "§", "regs": "reg.", "regs.": "reg.", "Articles": "Article", "on": ""}


class Clause(NamedTuple):
    """A numbered section of a document, or a named part. Its paragraphs are within it."""

    document: str
    name: str
    """It is empty for a citation of the document as a whole."""

    def takes_in(self, other: str) -> bool:
        return other == self.name or other.startswith(f"{self.name}.")


class Reference(NamedTuple):
    clause: Clause
    written: str
    """The clause with any paragraph, as in "§ 22(2)"."""


def split_number(text: str) -> tuple[str, str, str] | None:
    """Split "§ 22(2)" into its word, its number and the rest."""
    found = _NUMBERED.fullmatch(text.strip())
    return (found["word"].strip(), found["number"], found["rest"]) if found else None


def references(cite: Cite, documents: Mapping[str, Document]) -> list[Reference]:
    """List what a citation names. A bare number takes the word of the number before it."""
    document = documents.get(cite.document)
    examples = filter(None, map(split_number, document.numbering if document else ()))
    word, found = next((example[0] for example in examples), ""), []
    for piece in _SEPARATOR.split(" ".join((cite.clause or "").split())):
        named = next(
            (n for n in (document.headings if document else ()) if piece.startswith(n)), None
        )
        parts = split_number(piece)
        if named or parts is None:
            found.append(Reference(Clause(cite.document, named or piece), piece))
            continue
        own, number, rest = parts
        if own:
            word = _PLURALS.get(own, own)
        name = number if number[0].isalpha() else f"{word} {number}".strip()
        found.append(Reference(Clause(cite.document, name), name + rest))
    return found


def order_of(name: str) -> tuple[object, ...]:
    """Numbered clauses come first, by their numbers, and a document's general citation last."""
    if (parts := split_number(name)) is None:
        return 2 if name else 3, name
    steps = re.findall(r"[0-9]+|[A-Za-z]+", parts[1])
    numbered = [(0, int(step), "") if step.isdigit() else (-1, 0, step) for step in steps]
    return int(parts[0][:1].isupper()), parts[0], numbered


def is_cited_by(wanted: str, reference: Reference, short: str) -> bool:
    """Say whether a reference is to a clause as someone typed it, or to a part of that clause."""

    def tidy(text: str) -> str:
        return text.replace(" ", "").casefold()

    wanted, written = tidy(wanted).removeprefix(tidy(short)), reference.written
    spellings = [written]
    if parts := split_number(written):
        spellings.append(parts[1] + parts[2])
    ends = (text[len(wanted) :] for text in map(tidy, spellings) if text.startswith(wanted))
    return bool(wanted) and (
        wanted == tidy(reference.clause.name) or any(end[:1] in ("", "(", ".") for end in ends)
    )
