"""Locations, notices and errors: how capcode says that something is wrong, and where."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True, slots=True)
class Location:
    """A place in a file. Sheets and delimited files also have a cell, such as `C4`."""

    file: str
    line: int | None = None
    cell: str | None = None
    sheet: str | None = None

    def __str__(self) -> str:
        if self.sheet is not None:
            where = self.cell or (f"row {self.line}" if self.line else "")
            return f"{self.file} [{self.sheet}] {where}".rstrip()
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place} (cell {self.cell})" if self.cell else place

    def to_dict(self) -> dict[str, str | int]:
        parts = {"file": self.file, "line": self.line, "sheet": self.sheet, "cell": self.cell}
        return {key: part for key, part in parts.items() if part is not None}


@dataclass(frozen=True, slots=True)
class Notice:
    """Something about the inputs that the reader of a report should know."""

    message: str
    location: Location | None = None
    level: Literal["note", "warning"] = "note"

    def __str__(self) -> str:
        return f"{self.location}: {self.message}" if self.location else self.message

    def to_dict(self) -> dict[str, object]:
        location = self.location.to_dict() if self.location else None
        return {"level": self.level, "message": self.message, "location": location}


class CapcodeError(Exception):
    """The files, rules or options are unusable. The command line exits with status 2."""

    def __init__(
        self, cause: str, remedy: str = "", location: Location | None = None, excerpt: str = ""
    ) -> None:
        super().__init__(cause, remedy, location, excerpt)
        self.cause = cause
        self.remedy = remedy
        self.location = location
        self.excerpt = excerpt

    def at(self, location: Location) -> "CapcodeError":
        """The same error, placed here unless it has a place of its own."""
        return CapcodeError(self.cause, self.remedy, self.location or location, self.excerpt)

    def __str__(self) -> str:
        head = f"{self.location}: {self.cause}" if self.location else self.cause
        return "\n".join(part for part in (head, self.excerpt, self.remedy) if part)


def nearest(word: str, known: Iterable[str], cutoff: float = 0.7) -> str | None:
    """The known name that `word` is most likely a misspelling of."""
    import difflib

    by_folded = {name.casefold(): name for name in known}
    matches = difflib.get_close_matches(word[:200].casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None


def suggest(word: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the near miss, or else the choices."""
    names = list(known)
    if match := nearest(word, names):
        return f"Did you mean {match}?"
    return f"Choose from {some(names, 14)}." if names else "There are none to choose from."


def some(items: Iterable[object], most: int = 5, between: str = ", ") -> str:
    """The first few items, and how many more there are."""
    names = [str(item) for item in items]
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return between.join(names[:most]) + rest


def counted(number: int, noun: str) -> str:
    if number == 1:
        return f"1 {noun}"
    if noun.endswith(("gy", "ry")):
        return f"{number:,} {noun[:-1]}ies"
    return f"{number:,} {noun}es" if noun.endswith("s") else f"{number:,} {noun}s"


def quoted(text: str) -> str:
    """A user's text, short enough for a message."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def insist_known(names: Iterable[str], known: Collection[str], what: str, at: Location) -> None:
    for name in names:
        if name not in known:
            raise CapcodeError(f"unknown {what} {name}", suggest(name, known), at)


def whole_quoted(text: str) -> str:
    """Quote text that the reader is to copy, and that so may not be cut short."""
    return f'"{text}"'
