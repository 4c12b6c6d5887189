"""What a cell or a row looks like by itself: an ID, a date, a field's value, or a record."""

import re
from collections.abc import Iterator, Sequence

from capcode.files.cells import Broken, Cell, is_blank, is_figure, tidy
from capcode.inputs.recognition.headers import Header
from capcode.language.values import Gap
from capcode.rulebook.fields import Field

# A row fits a header if this many of its cells suit their fields, or all do under a narrow one.
SUITING_CELLS, FEWEST_SUITING_CELLS = 3, 2
# A form may have a description or a unit between a label and its value.
CELLS_AFTER_A_LABEL = 5
LONGEST_LABEL = 300

_LETTERS_AND_DIGITS = re.compile(r"(?=.*[^\W\d_])(?=.*[0-9])[\w./-]{2,40}")
_DIGITS = re.compile("[0-9]+")
_DATE = re.compile(r"\s*[0-9]{1,4}[-/.][0-9A-Za-z]{1,9}[-/.][0-9]{1,4}\b")
_LABEL_AND_VALUE = re.compile(r"[-\s\"'{]*([^:=]{1,80}?)[\"']? ?[:=] ?[\"']?(.+?)[\"'},]*")


def looks_like_an_id(text: str, *, or_a_figure: bool = False) -> bool:
    """Whether it is one word of letters and digits. 100MW is a figure, unless `or_a_figure`."""
    return bool(_LETTERS_AND_DIGITS.fullmatch(text)) and (or_a_figure or not is_figure(text))


def id_shape(text: str) -> str:
    """What IDs of one series share, such as `gu_9`. It is empty for text that is no ID."""
    return _DIGITS.sub("9", text.casefold()) if looks_like_an_id(text) else ""


def is_date(cell: Cell) -> bool:
    return bool(_DATE.match(str(cell)))


def reads_as(declared: Field, cell: Cell) -> bool:
    """Whether the cell could be meant as a value of the field, even a wrong one."""
    if isinstance(cell, Broken):
        return True
    if declared.type == "number" and is_figure(cell):
        return True
    if declared.type == "date" and is_date(cell):
        return True
    return not isinstance(declared.read_or_gap("", cell), Gap)


def labelled_values(row: Sequence[Cell], below: Sequence[Cell]) -> Iterator[tuple[str, Cell]]:
    """Pair each text of a row, as a label, with each cell that might be its value."""
    columns = [at for at, cell in enumerate(row) if cell and not is_blank(cell)]
    for at, following in zip(columns, [*columns[1:], None], strict=False):
        label = row[at]
        if not isinstance(label, str) or len(label) > LONGEST_LABEL or is_figure(label):
            continue
        if parts := _LABEL_AND_VALUE.fullmatch(tidy(label)):
            yield parts[1], parts[2]
        if following is not None:
            yield label, row[following]
            further = row[following + 1 : at + 1 + CELLS_AFTER_A_LABEL]
            yield from ((label, cell) for cell in further if is_figure(cell))
        if at < len(below) and not is_blank(below[at]):
            yield label, below[at]


def fits_under(header: Header, row: Sequence[Cell], shift: int) -> bool:
    """Whether the row, moved left by `shift`, would be a record under the header."""
    vocabulary = header.vocabulary
    suiting = unsuited = 0
    has_figure = has_id = False
    for at, match in enumerate(header.matches, shift):
        if match is None:
            continue
        declared = vocabulary.fields[match.field]
        cell = row[at] if 0 <= at < len(row) else ""
        if is_blank(cell):
            if declared.required or declared.choices or match.field in vocabulary.ids[:1]:
                return False
        elif reads_as(declared, cell):
            suiting += 1
            has_figure |= declared.type == "number"
            has_id |= match.field in vocabulary.ids and looks_like_an_id(tidy(str(cell)))
        else:
            unsuited += 1
    needed = min(SUITING_CELLS, max(len(header.fields), FEWEST_SUITING_CELLS))
    # A row with an ID and cells to spare is a record even with one mistake in it.
    forgiven = 1 if has_id and suiting > SUITING_CELLS else 0
    return has_figure and suiting >= needed and unsuited <= forgiven
