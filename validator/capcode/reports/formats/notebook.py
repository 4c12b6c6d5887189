"""The HTML that a notebook shows.

It has no script or style sheet that could upset the host page.
"""

from collections.abc import Iterator
from html import escape
from itertools import islice

from capcode.evaluation.result import Result
from capcode.files.writing.escaping import visible
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Cards, Notes, Number, Table

_SHOWN = 20


def fragment(result: Result) -> str:
    document = document_of(result)
    verdict = f": {document.verdict}" if document.verdict else ""
    parts = [_tag("h3", document.title + verdict), _tag("p", document.tally)]
    parts.append(_tag("p", document.subtitle))
    for block in (*document.blocks, Notes("Notices", document.notices)):
        if isinstance(block, Notes) and block.items:
            block = Table(block.title, [], ([note] for note in block.items), len(block.items))
        elif isinstance(block, Cards):
            rows = ((c.title, c.label, " ".join(ln.text for ln in c.lines)) for c in block.items)
            block = Table(block.title, ["record", "verdict", "details"], rows, block.count)
        if isinstance(block, Table) and block.count:
            parts += _table(block)
    # The classes keep a notebook from reading dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _tag(name: str, content: object) -> str:
    side = "right" if isinstance(content, Number) else "left"
    return f'<{name} style="text-align:{side}">{escape(visible(str(content)))}</{name}>'


def _table(block: Table) -> Iterator[str]:
    yield _tag("h4", block.title)
    yield f"<table><thead><tr>{''.join(_tag('th', c) for c in block.columns)}</tr></thead><tbody>"
    for row in islice(block.items, _SHOWN):
        yield f"<tr>{''.join(_tag('td', cell) for cell in row)}</tr>"
    yield "</tbody></table>"
    if block.count > _SHOWN:
        yield _tag("p", f"The first {_SHOWN} of {block.count:,} are shown.")
