"""What a row under a header is, going by its shape: a record, a note, or a series' summary."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from capcode.files.cells import Broken, Cell, filled, is_blank, is_figure
from capcode.inputs.recognition.headers import Header, labels_of
from capcode.language.values import Gap
from capcode.rulebook.fields import Field

_NOT_MEANT = re.compile(
    r"(?i)(?<![a-z])(?<!not )"
    r"(?:withdrawn|cancell?ed|deleted?|superseded|duplicate(?! (?!of\b)[a-z])|do not use)(?![a-z])"
)
_DATE = re.compile(r"\s*[0-9]{1,4}[-/.][0-9A-Za-z]{1,9}[-/.][0-9]{1,4}\b")
_DIGIT = re.compile(r"\d")
_WORD = re.compile(r"[^\W\d_]{2,}")
_NUMBER = re.compile(r"(?<![\w./:-])[0-9][0-9.]*(?![\w/:-])")
_MARKER = re.compile(r"(?i)[^\w\s]+|[(\[]?\w[.)\]]|notes?|sources?|n\.?b\.?")
_SEPARATOR = re.compile(r"[\t|]|[,;](?=[^\s0-9])|(?<![0-9])[,;](?=[0-9])")
_MOST_CELLS_OF_A_NOTE = 3


class Row(NamedTuple):
    line: int
    cells: Sequence[Cell]


def says_not_meant(text: str) -> re.Match[str] | None:
    """Find the words by which people mark a row that they have not deleted."""
    return _NOT_MEANT.search(text[:300])


def is_date(cell: Cell) -> bool:
    return bool(_DATE.match(str(cell)))


def has_digit(cell: Cell) -> bool:
    return bool(_DIGIT.search(str(cell)))


def reads_as(declared: Field, cell: Cell) -> bool:
    """Return whether the cell could be meant as a value of the field, even a wrong one."""
    if isinstance(cell, Broken):
        return True
    if declared.type == "number" and is_figure(cell):
        return True
    if declared.type == "date" and is_date(cell):
        return True
    return not isinstance(declared.read_or_gap("", cell), Gap)


def is_sentence(text: str) -> bool:
    """Return whether text reads as prose or a rule, and not as a name or a row of values."""
    words = text.split()
    if not any(map(str.isalnum, text)):
        return True
    if len(words) < 2 and not text.endswith(":"):
        return False
    if len(_NUMBER.findall(text)) > len(_WORD.findall(text)):
        return False
    is_punctuated = not text[0].isalnum() or ": " in f"{text} " or text.endswith((".", "!", "?"))
    return is_punctuated or (len(words) > 2 and any(word[0].islower() for word in words))


def is_note(header: Header, row: Sequence[Cell]) -> bool:
    """Return whether a row is a lone sentence, or a label or a marker with its words beside it."""
    cells = filled(row)
    is_labelled = str(cells[0]).rstrip().endswith(":")
    if len(cells) > _MOST_CELLS_OF_A_NOTE and not is_labelled:
        return False
    if not all(map(str, cells)):  # an error shows no text
        return False
    first, *others = labels_of(cells)
    if not others:
        is_uncut = len(_SEPARATOR.findall(str(cells[0]))) > 1
        return (
            header.width > 1 and is_sentence(first) and not (is_uncut or _has_a_value(header, row))
        )
    if _has_a_value(header, row):
        return False
    if _MARKER.fullmatch(first):
        return is_sentence(" ".join(others))
    return ": " in f"{first} " or (is_sentence(first) and others[-1].endswith("."))


def _has_a_value(header: Header, row: Sequence[Cell]) -> bool:
    """Return whether some cell suits a field that does not take just any text."""
    vocabulary = header.vocabulary
    return any(
        match.field not in vocabulary.free_text and reads_as(vocabulary.fields[match.field], cell)
        for match, cell in zip(header.matches, row, strict=False)
        if match and not is_blank(cell)
    )


def time_columns(header: Header) -> list[int]:
    """List the columns that place a series' readings: its dates, or else its first field."""
    fields = {at: header.vocabulary.fields[m.field] for at, m in enumerate(header.matches) if m}
    dates = [at for at, declared in fields.items() if declared.type == "date"]
    return dates or (list(fields)[:1] if len(fields) > 1 else [])


def is_summary(header: Header, row: Sequence[Cell]) -> bool:
    """Return whether a series' row has a word in place of its time, as a total or a peak has."""
    times = [row[at] if at < len(row) else "" for at in time_columns(header)]
    return bool(times) and not any(map(has_digit, [*times, filled(row)[0]]))
