"""For a pull request."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from capcode.reports.blocks import Card, Cards, Cell, Mark, Notes, Number, Table
from capcode.reports.documents import document_of
from capcode.reports.escaping import markdown_text, visible
from capcode.reports.style import Style

_SHOWN = 50  # a comment on a pull request holds 65,536 characters


def render(result: Any, style: Style) -> Iterator[str]:
    document = document_of(result)
    verdict = f": {document.verdict}" if document.verdict else ""
    yield f"## {markdown_text(document.title)}{verdict}\n"
    for text in filter(None, (document.tally, document.subtitle)):
        yield f"\n{markdown_text(text[0].upper() + text[1:])}\n"
    for block in (*document.blocks, Notes("Notices", document.notices)):
        if isinstance(block, Cards | Table | Notes) and (body := list(block_lines(block, style))):
            yield f"\n### {markdown_text(block.title)}\n\n" if block.title else "\n"
            yield "".join(f"{line}\n" for line in body)
    if document.provenance:
        yield "\n<details><summary>Rules and inputs</summary>\n\n"
        yield "".join(
            f"{line}\n" for line in table_lines(["", "name", "SHA-256"], document.provenance)
        )
        yield "\n</details>\n"


def block_lines(block: Cards | Table | Notes, style: Style) -> Iterator[str]:
    if isinstance(block, Notes):
        yield from (f"- {markdown_text(note)}" for note in block.items)
        return
    most = block.count if block.whole or style.everything else min(block.count, _SHOWN)
    if isinstance(block, Table):
        yield from table_lines(block.columns, list(islice(block.items, most)))
    else:
        for card in islice(block.items, most):
            yield from _card(card)
    if most < block.count:
        yield f"\n… and {block.count - most:,} more; `--all` shows them."


def table_lines(columns: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Iterator[str]:
    if rows:
        right = [
            any(isinstance(row[index], Number) for row in rows) for index in range(len(columns))
        ]
        yield f"| {' | '.join(map(markdown_text, columns))} |"
        yield f"|{'|'.join('---:' if to_right else '---' for to_right in right)}|"
    for row in rows:
        yield f"| {' | '.join(map(_cell, row))} |"


def _cell(cell: Cell) -> str:
    text = markdown_text(str(cell))
    return f"**{text}**" if isinstance(cell, Mark) and cell.tone in ("bad", "warn") else text


def _code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {visible(text)} {fence}" if len(fence) > 1 else f"`{visible(text)}`"


def _card(card: Card) -> Iterator[str]:
    place = f" ({markdown_text(card.place)})" if card.place else ""
    yield f"- **{markdown_text(card.label.text)}** {markdown_text(card.title)}{place}"
    level = 0
    for line in card.lines:
        level = min(level + 1, line.depth + 1)
        text = _code(line.text) if line.style == "code" else markdown_text(line.text)
        yield f"{'  ' * level}- {text}" + (
            f" ({markdown_text(line.source)})" if line.source else ""
        )
    if card.pairs:
        yield "  ```diff"
        for name, *sides in card.pairs:
            yield from (
                f"  {sign} {visible(f'{name}: {text}')}"
                for sign, text in zip("-+", sides, strict=True)
                if text
            )
        yield "  ```"
