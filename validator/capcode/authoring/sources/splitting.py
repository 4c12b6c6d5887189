"""Cutting a document's text into its clauses. One that cannot be found is never guessed."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import unescape
from itertools import pairwise

from capcode.errors import CapcodeError, Location
from capcode.rulebook.clauses import order_of, split_number

# A line at least this long that stops in mid-sentence was wrapped, so the next may only run on.
WRAPPED_LINE = 50
_MARKS = re.compile(r"(?:\s|#|\*\*|__|\[bookmark: [^\]]*\])*")
_IN_CONTENTS = re.compile(r".*(?:\.\s?){4,}\s*[0-9]+\s*$")
_AFTER_NUMBER = r"(?:\.|:|\*\*)?(?=\s*$|\s+[^a-z\s])"
_LEADS_TO_A_NUMBER = re.compile(r"(?i)\b(paragraph|clause|section|rule|of|in|under|to|see)s?$")
Start = tuple[int, str, str]
"""The place of a clause's first line, its name and its heading."""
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
    text: str,
    file: str,
    numbering: Sequence[str],
    headings: Mapping[str, str],
    endings: Collection[str] = (),
) -> dict[str, Passage]:
    """`numbering` has an example of each kind of number, and `headings` the parts with none.

    A line that starts with one of `endings` ends a clause, and starts none.
    """
    lines = text.splitlines()
    starts = _without_steps(_starts(lines, numbering, headings), lines)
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
    stops = [at for at, line in enumerate(lines) if _unmarked(line).startswith(tuple(endings))]
    ends = sorted([*(place for place, _, _ in starts), *stops, len(lines)])
    for place, name, heading in starts:
        end = ends[bisect_right(ends, place)]
        if name in found:
            cause = f"{name} stands twice; it also starts line {found[name].line}"
            remedy = (
                "In a plain copy of the text, take out any list of contents. If one is a mere "
                "mention, join it to the line before it, or mark the real headings with #."
            )
            raise CapcodeError(cause, remedy, Location(file, place + 1))
        words = "\n".join([_unmarked(lines[place]), *lines[place + 1 : end]]).strip()
        found[name] = Passage(name, place + 1, heading, _HTML_TABLE.sub(_table_lines, words))
    return found


def _starts(
    lines: Sequence[str], numbering: Sequence[str], headings: Mapping[str, str]
) -> list[Start]:
    """A line that may only run on from the last starts a clause if nothing speaks against it."""
    candidates = list(_candidates(lines, numbering, headings))
    counts = Counter(name for (_, name, _), _ in candidates)
    numbered = [start for start, is_sure in candidates if is_sure and start[1] not in headings]

    def is_in_order(start: Start) -> bool:
        at = bisect_right(numbered, start)
        around = [*numbered[max(at - 1, 0) : at], start, *numbered[at : at + 1]]
        return all(order_of(one[1]) < order_of(other[1]) for one, other in pairwise(around))

    return [
        start
        for start, is_sure in candidates
        if is_sure or (counts[start[1]] == 1 and (start[1] in headings or is_in_order(start)))
    ]


def _without_steps(starts: Sequence[Start], lines: Sequence[str]) -> list[Start]:
    """Where chapters are numbered "4", a line that starts "4." is a step in a list."""
    whole = [start for start in starts if start[1].isdigit()]
    steps = {each for each in whole if _unmarked(lines[each[0]]).startswith(f"{each[1]}.")}
    return [start for start in starts if len(steps) == len(whole) or start not in steps]


def _candidates(
    lines: Sequence[str], numbering: Sequence[str], headings: Mapping[str, str]
) -> Iterator[tuple[Start, bool]]:
    """Yield each line that looks like a start, and whether the line before it surely ends."""
    patterns = dict(filter(None, map(_pattern, numbering)))
    after_a_start = False
    for place, raw in enumerate(lines):
        line, before = _unmarked(raw), lines[place - 1].rstrip() if place else ""
        is_wrapped = len(before) >= WRAPPED_LINE and (before[-1].islower() or before[-1] == ",")
        is_title = after_a_start and len(before) < 2 * WRAPPED_LINE and not before.endswith(",")
        is_sure, start = raw.startswith("#") or is_title or not is_wrapped, None
        if raw.startswith("#") or not _IN_CONTENTS.match(line):
            start = _start_of(line, patterns, headings)
        # After a start, a line that ends in a word such as "paragraph" still runs on.
        after_a_start = is_sure and start is not None and not line.split()[-1].islower()
        if start and (is_sure or not _LEADS_TO_A_NUMBER.search(before)):
            yield (place, *start), is_sure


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
    # An empty cell keeps its place, or the figures after it would stand under the wrong heading.
    filled = (row[:-1] for row in cells if "".join(row).strip())
    lines = (" | ".join(" ".join(cell.split()) for cell in row) for row in filled)
    return unescape("\n".join(lines))
