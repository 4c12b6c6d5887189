"""A report before it has a format. Text, Markdown, HTML and workbooks are all written from it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from capcode.language.values import display
from capcode.numeric.exact import Fraction, decimal_text

Tone = Literal["good", "bad", "warn", "plain"]

TONES: dict[str, Tone] = {
    "pass": "good", "winner": "good", "added": "good",
    "fail": "bad", "loser": "bad", "removed": "bad",
    "incomplete": "warn", "missing_input": "warn", "query": "warn", "warn": "warn",
    "changed": "warn",
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Number:
    value: Fraction | int | float
    places: int = 0
    signed: bool = False
    shown: Fraction | None = None
    """The value rounded to `places`, where people need no more. A workbook keeps `value`."""
    percent: bool = False
    """Whether `shown` is in hundredths."""
    currency: str = ""
    """The symbol or code that stands before a sum of money."""

    def __str__(self) -> str:
        if self.currency and self.shown is not None:
            whole, _, part = decimal_text(abs(self.shown), self.places).partition(".")
            text = f"{self.currency}{int(whole):,}" + (f".{part}" if part.strip("0") else "")
            if self.shown < 0:
                text = f"-{text}"
        elif self.shown is not None:
            text = decimal_text(self.shown, self.places)
            if self.percent:
                text += " points" if self.signed else "%"
        elif isinstance(self.value, Fraction):
            text = display(self.value, self.places)
        else:
            text = f"{self.value:,.{self.places}f}"
        return f"+{text}" if self.signed and self.value > 0 else text


@dataclass(frozen=True, slots=True)
class Mark:
    """A verdict or the like, which formats with colour show in colour."""

    text: str
    tone: Tone

    def __str__(self) -> str:
        return self.text


Cell: TypeAlias = str | Number | Mark


def mark(word: str) -> Mark:
    return Mark(word.replace("_", " "), TONES.get(word, "plain"))


def cell(value: Any, places: int = 0, *, signed: bool = False, none: str = "") -> Cell:
    if isinstance(value, Fraction):
        return Number(value, places, signed)
    return none if value is None else display(value)


class Line(NamedTuple):
    text: str
    style: Literal["text", "quiet", "code", "paste"] = "text"
    """Text to paste may have several lines, and is never folded."""
    depth: int = 0
    source: str = ""

    @property
    def parts(self) -> list[str]:
        """Its lines. A line break in any other text is the user's, and is shown as an escape."""
        return self.text.split("\n") if self.style == "paste" else [self.text]


@dataclass
class Card:
    """A finding, a step of a calculation, or a change."""

    label: Mark
    title: str
    place: str = ""
    lines: Sequence[Line] = ()
    pairs: Sequence[tuple[str, str | None, str | None]] = ()
    """What differs: its name, before and after."""


@dataclass
class Cards:
    title: str
    items: Iterable[Card]
    count: int
    whole: bool = False
    """Whether to show all of it even in a summary."""


@dataclass
class Table:
    title: str
    columns: Sequence[str]
    items: Iterable[Sequence[Cell]]
    count: int
    whole: bool = False
    records: bool = False
    """Whether it lists a check's records, which a page lets the reader search."""


@dataclass
class Notes:
    title: str
    items: Sequence[str]
    caution: bool = False
    prose: bool = False
    """Whether the items are paragraphs, and not a list."""


@dataclass
class Chart:
    title: str
    kind: Literal["bars", "lines", "steps", "heat"]
    series: dict[str, Sequence[tuple[Any, float]]]
    x_label: str
    y_label: str


Block: TypeAlias = Cards | Table | Notes | Chart


@dataclass
class Document:
    title: str
    subtitle: str = ""
    verdict: Mark | None = None
    tally: str = ""
    blocks: list[Block] = field(default_factory=list)
    notices: Sequence[str] = ()
    provenance: Sequence[tuple[str, str, str]] = ()
    """What was used: its role, its name and its SHA-256."""
    last_line: str = ""
    """What a pass rests on."""


def table(
    title: str, columns: Sequence[str], rows: Iterable[Sequence[Cell]], *, whole: bool = False
) -> Table:
    listed = list(rows)
    return Table(title, columns, listed, len(listed), whole)


def cards(title: str, items: Iterable[Card], *, whole: bool = False) -> Cards:
    listed = list(items)
    return Cards(title, listed, len(listed), whole)
