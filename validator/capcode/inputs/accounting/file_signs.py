"""Signs that a file which was not read, such as a letter or a backup, holds records."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from capcode import limits
from capcode.errors import CapcodeError, Location
from capcode.files.cells import is_figure
from capcode.files.contents import loose_rows
from capcode.files.paths.clutter import is_clutter, is_read_me
from capcode.files.reading import File, Log, file_bytes
from capcode.inputs.accounting.record_signs import RecordSigns
from capcode.inputs.recognition.rows import Row
from capcode.inputs.recognition.vocabulary import Vocabulary

# A line that names this many fields, above a line with a figure, is taken for a header.
FIELDS_IN_A_HEADER = 2
# A README may quote examples, so it counts only if it starts with a header and a record.
LINES_OF_A_README = 2
# These are text, and may hold a workbook or records in an encoding of their own.
_WRAPPERS = (".eml", ".msg", ".xml", ".fods", ".jsonl", ".rtf", ".slk", ".dif")


def sign_in_file(path: Path, vocabularies: Sequence[Vocabulary]) -> str | None:
    """Why the file may hold records, or None if nothing suggests that it does."""
    try:
        lines = loose_rows(File(path.name, file_bytes(path, Location(path.name)), Log()))
    except CapcodeError as error:
        return None if "empty" in error.cause else error.cause
    if lines is None or path.suffix.lower() in _WRAPPERS:
        return None if is_clutter(path) else _why_opaque(path)
    rows = [Row(line, cells) for line, cells in enumerate(lines, 1) if any(cells)]
    if is_read_me(path):
        return _header_among(rows[:LINES_OF_A_README], vocabularies)
    if found := _header_among(rows, vocabularies):
        return found
    sign = RecordSigns(_without_table_signs(vocabularies)).first_in(rows, apart=True)
    return f"its line {sign.line} {sign.says}" if sign else None


def _without_table_signs(vocabularies: Sequence[Vocabulary]) -> list[Vocabulary]:
    """Two figures are enough to look like a row of a table, and most sentences have two."""
    return [replace(vocabulary, figures=()) for vocabulary in vocabularies]


def _header_among(rows: Sequence[Row], vocabularies: Sequence[Vocabulary]) -> str | None:
    for row, below in pairwise(rows):
        named = (sum(bool(known.match(str(cell))) for cell in row.cells) for known in vocabularies)
        if any(map(is_figure, below.cells)) and max(named, default=0) >= FIELDS_IN_A_HEADER:
            return f"its line {row.line} looks like a header"
    return None


def _why_opaque(path: Path) -> str:
    if path.suffix.lower() != ".pdf":
        return "a file of this kind may hold records"
    too_long = limits.DOCUMENT_PAGES.error().cause
    return f"it may hold records: it is damaged or protected, has attachments, or is {too_long}"
