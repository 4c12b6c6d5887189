"""The Markdown format, for a pull request."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from capcode.evaluation.result import Result
from capcode.files.writing.escaping import markdown_text, visible
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Card, Cards, Cell, Document, Mark, Notes, Number, Table
from capcode.reports.formats.style import Style

_SHOWN = (50, 20, 8, 3, 1, 0)
_MOST = 65_000  # a comment on a pull request holds 65,536 characters
_LONGEST = 2_000


def render(result: Result, style: Style) -> Iterator[str]:
    document = document_of(result)
    blocks = [*document.blocks, Notes("Notices", document.notices)]
    listed = [block for block in blocks if isinstance(block, Cards | Table | Notes)]
    if style.everything:
        yield _page(document, listed, None)
        return
    for block in listed:  # so that the items can be gone through more than once
        if not isinstance(block, Notes):
            kept: Any = list(islice(block.items, None if block.whole else _SHOWN[0]))
            block.items = kept
    pages = (_page(document, listed, most) for most in _SHOWN)
    yield next((page for page in pages if len(page.encode()) < _MOST), "") or _page(document, [], 0)


def _page(document: Document, blocks: Sequence[Cards | Table | Notes], most: int | None) -> str:
    """`most` is how many of each list to show."""
    verdict = f": {document.verdict}" if document.verdict else ""
    lines = [f"## {markdown_text(document.title[:_LONGEST])}{verdict}"]
    for text in filter(None, (document.tally, document.subtitle)):
        lines += ["", markdown_text(text[0].upper() + text[1:_LONGEST])]
    for block in blocks:
        if body := list(_block_lines(block, most)):
            lines += [
                "",
                *([f"### {markdown_text(block.title)}", ""] if block.title else []),
                *body,
            ]
    if blocks and (rows := document.provenance):
        used = Table("", ["", "name", "SHA-256"], rows, len(rows))
        lines += ["", "<details><summary>Rules and inputs</summary>", ""]
        lines += [*_block_lines(used, most), "", "</details>"]
    if document.last_line:
        lines += ["", markdown_text(document.last_line[:_LONGEST])]
    return "".join(f"{line}\n" for line in lines)


def _block_lines(block: Cards | Table | Notes, most: int | None) -> Iterator[str]:
    count = len(block.items) if isinstance(block, Notes) else block.count
    whole = most is None or (most == _SHOWN[0] and not isinstance(block, Notes) and block.whole)
    shown = count if whole else min(count, most or 0)
    if isinstance(block, Notes) and block.prose:
        for number, note in enumerate(block.items[:shown]):
            if number:
                yield ""
            yield markdown_text(note)
    elif isinstance(block, Notes):
        yield from (f"- {markdown_text(note)}" for note in block.items[:shown])
    elif isinstance(block, Table):
        yield from table_lines(block.columns, list(islice(block.items, shown)))
    else:
        for card in islice(block.items, shown):
            yield from _card(card)
    if shown < count:
        yield f"\n… and {count - shown:,} more; `--all` shows them."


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


def _fence(text: str) -> str:
    return "`" * (1 + max(map(len, re.findall("`+", text)), default=0))


def _code(text: str) -> str:
    fence = _fence(text)
    return f"{fence} {visible(text)} {fence}" if len(fence) > 1 else f"`{visible(text)}`"


def _card(card: Card) -> Iterator[str]:
    place = f" ({markdown_text(card.place)})" if card.place else ""
    yield f"- **{markdown_text(card.label.text)}** {markdown_text(card.title)}{place}"
    level = 0
    for line in card.lines:
        if line.style == "paste":
            fence = "`" * max(3, len(_fence(line.text)))
            pasted = (fence, *map(visible, line.parts), fence)
            yield from (f"{'  ' * (level + 1)}{text}" for text in pasted)
            continue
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
