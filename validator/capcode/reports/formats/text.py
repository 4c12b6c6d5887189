"""The text format, for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import Any

import click

from capcode.evaluation.result import Result
from capcode.files.writing.escaping import log_safe, visible
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Card, Cards, Cell, Line, Mark, Notes, Number, Table
from capcode.reports.formats.style import Style

_COLOURS = {"good": "green", "bad": "red", "warn": "yellow", "plain": None}
_SHOWN = 20
_WIDEST_CELL = 60
_NARROWEST = 20


def render(result: Result, style: Style) -> Iterator[str]:
    document, page = document_of(result), _Page(style)
    lines = [page.paint(document.title, bold=True), *page.wrap(Line(document.subtitle, "quiet"), 0)]
    yield "".join(f"{line}\n" for line in lines)
    notices = [Notes("Notices", document.notices)] if style.notices else []
    for block in (*document.blocks, *notices):
        if isinstance(block, Cards | Table | Notes) and (body := list(page.block(block))):
            title = [page.paint(block.title, bold=True)] if block.title else []
            yield "".join(f"{line}\n" for line in ["", *title, *body])
    if document.tally:
        verdict = f"{page.label(document.verdict)}  " if document.verdict else ""
        fits = len(f"{document.verdict or ''}  {document.tally}") <= style.width
        parts = [document.tally] if fits else document.tally.split("; ")
        yield f"\n{verdict}" + ";\n".join(map(page.paint, parts)) + "\n"
    if document.last_line:
        yield page.paint(document.last_line) + "\n"


@dataclass
class _Page:
    style: Style

    def paint(self, text: str, **look: Any) -> str:
        text = log_safe(visible(text))
        return click.style(text, **look) if self.style.colour and any(look.values()) else text

    def label(self, label: Mark) -> str:
        return self.paint(label.text.upper(), fg=_COLOURS[label.tone], bold=True)

    def wrap(self, line: Line, indent: int) -> list[str]:
        margin = " " * (indent + 2 * line.depth)
        if line.style == "paste":
            return [self.paint(margin + text, fg="cyan") for text in line.parts]
        pieces = textwrap.wrap(
            visible(line.text),
            max(self.style.width, len(margin) + 40),
            initial_indent=margin,
            subsequent_indent=f"{margin}  " if line.style == "code" else margin,
            break_long_words=False,
            break_on_hyphens=False,
        )
        look = {"dim": line.style == "quiet", "fg": "cyan" if line.style == "code" else None}
        painted = [self.paint(piece, **look) for piece in pieces]
        if line.source and painted:
            source = self.paint(f"[{line.source}]", dim=True)
            if len(pieces[-1]) + len(line.source) + 4 <= self.style.width:
                painted[-1] += f"  {source}"
            else:
                painted.append(f"{margin}  {source}")
        return painted

    def block(self, block: Cards | Table | Notes) -> Iterator[str]:
        if isinstance(block, Notes):
            shown = block.items if self.style.everything else block.items[:_SHOWN]
            for note in shown:
                yield from self.wrap(Line(note), 2)
            yield from self._more(len(block.items) - len(shown))
            return
        most = block.count if block.whole or self.style.everything else min(block.count, _SHOWN)
        if isinstance(block, Table):
            yield from self._table(block.columns, list(islice(block.items, most)))
        else:
            for index, card in enumerate(islice(block.items, most)):
                if index and (card.lines or card.pairs):
                    yield ""
                yield from self._card(card)
        yield from self._more(block.count - most)

    def _more(self, count: int) -> Iterator[str]:
        if count:
            yield self.paint(f"  … and {count:,} more; --all shows them.", dim=True)

    def _card(self, card: Card) -> Iterator[str]:
        place = f"  {self.paint(card.place, dim=True)}" if card.place else ""
        yield f"  {self.label(card.label)}  {self.paint(card.title, bold=True)}{place}"
        for line in card.lines:
            yield from self.wrap(line, 4)
        for name, *sides in card.pairs:
            for sign, text, colour in zip("-+", sides, ("red", "green"), strict=True):
                plain = _Page(Style(width=self.style.width))
                wrapped = plain.wrap(Line(f"{sign} {name}: {text}", "code"), 4) if text else []
                yield from (self.paint(line, fg=colour) for line in wrapped)

    def _table(self, columns: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Iterator[str]:
        kept = [index for index in range(len(columns)) if any(row[index] != "" for row in rows)]
        texts = [[visible(str(row[index])) for row in rows] for index in kept]
        right = [any(isinstance(row[index], Number) for row in rows) for index in kept]
        widths = [max(map(len, column)) for column in texts]
        heads = [[visible(columns[index])] for index in kept]
        names, needed = [head[0] for head in heads], widths
        for least in (self.style.width, 14, 11, 8):
            heads = [_fold(n, max(w, least)) for n, w in zip(names, needed, strict=True)]
            widths = [max(w, *map(len, head)) for w, head in zip(needed, heads, strict=True)]
            if (over := sum(widths) + 2 * len(widths) - self.style.width) <= 0:
                break
        for index in sorted(range(len(kept)), key=lambda index: -widths[index]):
            if over > 0 and not right[index] and widths[index] > _NARROWEST:  # wrap long text
                pieces = (piece for text in texts[index] for piece in text.split())
                floor = max(_NARROWEST, *map(len, (*pieces, *heads[index])))
                cut = max(0, min(over, widths[index] - floor))
                widths[index], over = widths[index] - cut, over - cut

        def padded(cells: Sequence[str]) -> list[str]:
            fitted = [
                text.rjust(width)
                if to_right
                else text.ljust(min(width, _WIDEST_CELL) if over > 0 else width)
                for text, width, to_right in zip(cells, widths, right, strict=True)
            ]
            return [*fitted[:-1], fitted[-1].rstrip()]

        for cells in reversed(list(zip_longest(*map(reversed, heads), fillvalue=""))):
            yield self.paint(f"  {'  '.join(padded(cells))}".rstrip(), dim=True)
        for row, cells in zip(rows, zip(*texts, strict=True), strict=False):
            tones = [
                _COLOURS[c.tone] if isinstance(c := row[index], Mark) else None for index in kept
            ]
            folded = [
                textwrap.wrap(text, width, break_on_hyphens=False) if len(text) > width else [text]
                for text, width in zip(cells, widths, strict=True)
            ]
            for line in zip_longest(*folded, fillvalue=""):
                painted = (self.paint(t, fg=c) for t, c in zip(padded(line), tones, strict=True))
                yield f"  {'  '.join(painted)}".rstrip()


def _fold(heading: str, width: int) -> list[str]:
    """A long name over several lines, broken at its underscores and spaces."""
    lines = [""]
    for word in heading.replace("_", "_\0").replace(" ", " \0").split("\0"):
        if lines[-1] and len(lines[-1] + word.rstrip()) > width:
            lines.append("")
        lines[-1] += word
    return [line.rstrip() for line in lines]
