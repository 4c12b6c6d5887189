"""Cutting a document's text into its clauses. One that cannot be found is never guessed."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import unescape

from capcode.errors import CapcodeError, Location
from capcode.rulebook.clauses import split_number

# A line at least this long that stops in mid-sentence was wrapped, so the next starts no clause.
WRAPPED_LINE = 50
_MARKS = re.compile(r"(?:\s|#|\*\*|__|\[bookmark: [^\]]*\])*")
_IN_CONTENTS = re.compile(r".*(?:\.\s?){4,}\s*[0-9]+\s*$")
_AFTER_NUMBER = r"(?:\.|:|\*\*)?(?=\s*$|\s+[^a-z\s])"
_HTML_TABLE = re.compile(r"<table\b.*?</table>", re.S)


@dataclass(frozen=True)
class Passage:
    name: str
    line: int
    heading: str
    """What follows its number on its first line."""
    text: str
    """Its own words from its number on, up to the next clause of any level."""


def passages(
    text: str, file: str, numbering: Sequence[str], headings: Mapping[str, str]
) -> dict[str, Passage]:
    """`numbering` has an example of each kind of number, and `headings` the parts with none."""
    lines = text.splitlines()
    starts = list(_starts(lines, numbering, headings))
    numbered = [start for start in starts if start[1] not in headings]
    if any(lines[place].startswith("#") for place, _, _ in numbered):
        # In Markdown only headings start clauses, unless the numbers that are cited are below them.
        deepest = max(
            name.count(".") for place, name, _ in numbered if lines[place].startswith("#")
        )
        starts = [
            (place, name, heading)
            for place, name, heading in starts
            if name in headings or lines[place].startswith("#") or name.count(".") > deepest
        ]
    found: dict[str, Passage] = {}
    ends = [*(place for place, _, _ in starts[1:]), len(lines)]
    for (place, name, heading), end in zip(starts, ends, strict=False):
        if name in found:
            cause = f"{name} stands twice; it also starts line {found[name].line}"
            remedy = (
                "Take out any list of contents. If one is a mere mention, join it to the line "
                "before it, or mark the real headings with #."
            )
            raise CapcodeError(cause, remedy, Location(file, place + 1))
        words = "\n".join([_unmarked(lines[place]), *lines[place + 1 : end]]).strip()
        found[name] = Passage(name, place + 1, heading, _HTML_TABLE.sub(_table_lines, words))
    return found


def _starts(
    lines: Sequence[str], numbering: Sequence[str], headings: Mapping[str, str]
) -> Iterator[tuple[int, str, str]]:
    patterns = dict(filter(None, map(_pattern, numbering)))
    after_a_start = False
    for place, raw in enumerate(lines):
        line, before = _unmarked(raw), lines[place - 1].rstrip() if place else ""
        is_wrapped = len(before) >= WRAPPED_LINE and (before[-1].islower() or before[-1] == ",")
        is_title = after_a_start and len(before) < 2 * WRAPPED_LINE and not before.endswith(",")
        start = None
        if raw.startswith("#") or not ((is_wrapped and not is_title) or _IN_CONTENTS.match(line)):
            start = _start_of(line, patterns, headings)
        # After a start, a line that ends in a word such as "paragraph" still runs on.
        after_a_start = start is not None and not line.split()[-1].islower()
        if start:
            yield place, *start


def _start_of(
    line: str, patterns: Mapping[re.Pattern[str], str], headings: Mapping[str, str]
) -> tuple[str, str] | None:
    for name, words in headings.items():
        if line.startswith(words):
            return name, line.removeprefix(name).strip(" ,")
    for pattern, word in patterns.items():
        if match := pattern.match(line):
            return f"{word} {match['number']}".strip(), line[match.end() :].strip(" \t*–—-")
    return None


def _pattern(example: str) -> tuple[re.Pattern[str], str] | None:
    if (parts := split_number(example)) is None:
        return None
    word, number = parts[:2]
    shape = r"[0-9]+"
    if number[0].isalpha():
        shape = r"[A-Z](?:\.[0-9]+)+"
    elif "." in number:
        shape = r"[0-9]+(?:\.[0-9]+)+"
    lead = rf"(?i:{re.escape(word)})\s*" if word else ""
    return re.compile(rf"{lead}(?P<number>{shape}[A-Za-z]{{0,2}}){_AFTER_NUMBER}"), word


def _unmarked(line: str) -> str:
    marks = _MARKS.match(line)
    return line[marks.end() if marks else 0 :].rstrip()


def _table_lines(table: re.Match[str]) -> str:
    """Markdown that was converted from a web page keeps its tables as HTML."""
    rows = re.split(r"</tr>", " ".join(table[0].split()))
    cells = (
        [re.sub(r"<[^<>]*>", " ", cell) for cell in re.split(r"</t[dh]>", row)] for row in rows
    )
    lines = (" | ".join(" ".join(cell.split()) for cell in row if cell.strip()) for row in cells)
    return unescape("\n".join(filter(None, lines)))
