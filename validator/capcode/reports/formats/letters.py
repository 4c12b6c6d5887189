"""A letter as a page: the operator's wording, with the results and reasons set into it."""

import re
from functools import cache

from markdown_it import MarkdownIt
from markupsafe import Markup, escape

from capcode.files.writing.escaping import visible
from capcode.inputs.settings.letter_wording import PLACEHOLDER, SECTIONS
from capcode.reports.documents.blocks import Document
from capcode.reports.documents.rounds.letter import Letter
from capcode.reports.formats.templating import page

_SECTION = re.compile(rf"\{{({'|'.join(SECTIONS)})\}}")


def letter_page(letter: Letter) -> bytes:
    pieces = _SECTION.split(letter.wording)
    parts: list[Markup | Document] = [
        letter.sections[piece] if place % 2 else _prose(piece, letter.values)
        for place, piece in enumerate(pieces)
    ]
    # Wording that leaves out a section must not hide it from the sender.
    parts += (letter.sections[name] for name in SECTIONS if name not in pieces[1::2])
    text = page(
        "letter.html", everything=True, letter=letter, document=letter.document, parts=parts
    )
    return text.encode(errors="backslashreplace")


def _prose(markdown: str, values: dict[str, str]) -> Markup:
    """The values go in last, so that nothing in them is taken for markup."""
    html = _markdown().render(markdown)
    return Markup(
        PLACEHOLDER.sub(lambda match: escape(visible(values.get(match[1], match[0]))), html)
    )


@cache
def _markdown() -> MarkdownIt:
    made = MarkdownIt("commonmark", {"html": False, "breaks": True})
    return made.disable(["image", "link", "autolink", "reference"])
