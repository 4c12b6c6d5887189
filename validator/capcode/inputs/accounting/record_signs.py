"""Signs that cells which were not read hold records, or a value that a rule could use.

A pass depends on these tests. Each compares the cells with what was read from the same file: its
headers, its IDs and the choices of its fields. docs/reading.md states them for users.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate, islice, zip_longest
from typing import NamedTuple

from capcode.errors import quoted
from capcode.files.cells import Cell, filled, fold, fold_key, is_blank, is_figure, tidy
from capcode.inputs.accounting.cell_signs import (
    fits_under,
    id_shape,
    labelled_values,
    looks_like_an_id,
    reads_as,
)
from capcode.inputs.recognition.blocks import TOTAL, Row
from capcode.inputs.recognition.headers import Header, labels_of
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Value
from capcode.numeric.exact import ZERO, Fraction

# A row has signs of a record: each figure is one, and so is a class or an ID-like word beside it.
SIGNS_OF_A_RECORD = 2
# A shorter ID, such as Q1, may be a quarter, so it needs as many figures as any row does.
SHORTEST_TELLING_ID = 3
# An ID that is a shorter number would match many an ordinary figure.
SHORTEST_NUMERIC_ID = 4
LONGEST_ID = 99
# A record that was moved sideways starts at one of the first few cells that are filled in.
STARTS_TRIED = 3
# A guide names at least this many fields of figures down its first column.
FIELDS_IN_A_GUIDE = 2

# These bound the work on a large sheet.
_IDS_SAMPLED = 2_000
_FORM_ROWS, _FORM_COLUMNS = 200, 20
_CHARACTERS_SEARCHED_FOR_IDS = 80
_WORD = re.compile(r"\w[\w./-]*\w")


class Sign(NamedTuple):
    line: int
    says: str
    """The end of a sentence that starts "Row 7"."""


@dataclass
class RecordSigns:
    """What was read from a file, against which the rest of it is held."""

    vocabularies: Sequence[Vocabulary]
    headers: Sequence[Header] = ()
    values: Mapping[str, Sequence[Value]] = field(default_factory=dict)
    """The values that were read, by field."""
    _near: dict[str, str | None] = field(default_factory=dict, init=False)

    def first_in(self, rows: Sequence[Row], *, apart: bool) -> Sign | None:
        """The first row that may hold input. `apart` is true for a whole sheet or file."""
        glossary = apart and self.is_glossary(rows)
        for row, below in zip(rows, [*rows[1:], Row(0, ())], strict=False):
            if says := self._sign_in_row(row.cells, below.cells, apart=apart, glossary=glossary):
                return Sign(row.line, says)
        return self._record_written_downwards(rows) if apart else None

    def is_record(self, row: Sequence[Cell]) -> bool:
        texts = labels_of(filled(row))
        figures = sum(map(is_figure, texts))
        has_class = any(map(self._is_choice, texts))
        like_our_ids = [text for text in texts if id_shape(text) in self._id_shapes]
        is_for_a_table = any(vocabulary.figures for vocabulary in self.vocabularies)
        if is_for_a_table and figures + has_class >= SIGNS_OF_A_RECORD:  # a table has no IDs
            return True
        if has_class:
            has_id = any(looks_like_an_id(text) and not self._is_choice(text) for text in texts)
            if like_our_ids or figures + has_id >= SIGNS_OF_A_RECORD:
                return True
        if like_our_ids:
            telling = any(len(text) >= SHORTEST_TELLING_ID for text in like_our_ids)
            if figures + telling >= SIGNS_OF_A_RECORD:
                return True
        return self._fits_a_header(row)

    def is_another_record(self, row: Sequence[Cell]) -> bool:
        """A stricter test, for the cells beside a record, which are usually about that record."""
        texts = labels_of(filled(row))
        has_class = any(map(self._is_choice, texts))
        has_new_id = any(map(self._is_new_id, texts))
        if not any(map(is_figure, texts)):
            return False
        if has_class and has_new_id:
            return True
        return (has_class or has_new_id) and self._fits_a_header(row)

    def is_glossary(self, rows: Sequence[Row]) -> bool:
        """A guide lists the fields down a column, with words about each."""
        filled_rows = (filled(row.cells) for row in rows[:_FORM_ROWS])
        firsts = [str(cells[0]) for cells in filled_rows if len(cells) > 1]
        named = 0
        for vocabulary in self.vocabularies:
            for match in filter(None, map(vocabulary.match, firsts)):
                named += vocabulary.fields[match.field].type == "number"
        return named >= FIELDS_IN_A_GUIDE

    def _sign_in_row(
        self, row: Sequence[Cell], below: Sequence[Cell], *, apart: bool, glossary: bool
    ) -> str | None:
        cells = filled(row)
        if cells and TOTAL.fullmatch(str(cells[0])[:30].strip()) and self._is_a_true_total(row):
            return None
        if self.is_record(row):
            return "looks like a record"
        # Among a sheet's own rows, a note may name a record as long as it gives no figure.
        if (apart or any(map(is_figure, cells))) and (name := next(self._known_ids(cells), None)):
            return f"names the record {quoted(tidy(name))}"
        for label, value in labelled_values(row, below):
            if name := self._field_given_by(label, value, glossary=glossary):
                return f"gives a value for {name}"
            if is_figure(value) and (name := self._lacking_field_near(label)):
                return f"may give a value for {name}"
        return None

    def _known_ids(self, cells: Sequence[Cell]) -> Iterator[str]:
        """The IDs that were read, as whole cells or, in a row with a figure, within a cell."""
        yield from (str(cell) for cell in cells if self._is_known_id(cell))
        if any(map(is_figure, cells)):
            for cell in cells[:_FORM_COLUMNS]:
                words = _WORD.findall(str(cell)[:_CHARACTERS_SEARCHED_FOR_IDS])
                yield from (word for word in words if id_shape(word) and self._is_known_id(word))

    def _record_written_downwards(self, rows: Sequence[Row]) -> Sign | None:
        """A form lists one record down a column."""
        corner = (row.cells[:_FORM_COLUMNS] for row in rows[:_FORM_ROWS])
        for column in zip_longest(*corner, fillvalue=""):
            if sum(map(is_figure, column)) < SIGNS_OF_A_RECORD:
                continue
            for row, text in zip(rows, labels_of(column), strict=False):
                if len(text) >= SHORTEST_TELLING_ID and self._is_new_id(text):
                    return Sign(row.line, "starts what looks like a record, written downwards")
        return None

    def _fits_a_header(self, row: Sequence[Cell]) -> bool:
        """Whether the row would be a record under a header that was read, if moved sideways."""
        starts = [at for at, cell in enumerate(row) if cell and not is_blank(cell)]
        if len(starts) < SIGNS_OF_A_RECORD:
            return False
        for header in self.headers:
            first = next(at for at, match in enumerate(header.matches) if match)
            shifts = {0, *(start - first for start in starts[:STARTS_TRIED])}
            if any(fits_under(header, row, shift) for shift in shifts):
                return True
        return False

    def _is_a_true_total(self, row: Sequence[Cell]) -> bool:
        """A station may be called Total. A real total is no whole record, or else is a sum."""
        if "aver" in str(filled(row)[0]).lower():
            return True
        for header in self.headers:
            if not fits_under(header, row, 0):
                continue
            for match, cell in zip(header.matches, row, strict=False):
                if match and (declared := header.vocabulary.fields[match.field]).unit:
                    value = declared.read_or_gap("", cell)
                    if isinstance(value, Fraction) and not self._is_sum_of_a_run(
                        match.field, value
                    ):
                        return False
        return True

    def _is_sum_of_a_run(self, name: str, value: Fraction) -> bool:
        known = (each for each in self.values.get(name, ()) if isinstance(each, Fraction))
        running = set(accumulate(known, initial=ZERO))
        return any(start + value in running for start in running)

    def _field_given_by(self, label: str, value: Cell, *, glossary: bool) -> str | None:
        """The field for which a label, and the cell beside or below it, give a value."""
        for vocabulary in self.vocabularies:
            match = vocabulary.match(label)
            if match is None or vocabulary.match(str(value)):
                continue
            if self._would_matter(vocabulary, match.field, value, glossary=glossary):
                return match.field
        return None

    def _would_matter(
        self, vocabulary: Vocabulary, name: str, value: Cell, *, glossary: bool
    ) -> bool:
        """A cover sheet may repeat a name or a class. A figure, or a new ID, is input."""
        declared = vocabulary.fields[name]
        if declared.type != "text":
            return reads_as(declared, value)
        if name in vocabulary.ids:
            is_code = looks_like_an_id(tidy(str(value)), or_a_figure=True)
            return is_code and not glossary and not self._is_known_id(value)
        if not self.headers or name in self._fields_read:
            return False
        if name in vocabulary.free_text:
            return name in vocabulary.grouping and not glossary
        return reads_as(declared, value)

    def _lacking_field_near(self, label: str) -> str | None:
        """Find a field of figures like the label, which the rules use and the file lacks."""
        if label not in self._near and len(self._near) < _FORM_ROWS and self.headers:
            likeliest = (
                name
                for vocabulary in self.vocabularies
                for name, _ in vocabulary.near(label)[:1]
                if name in vocabulary.used and vocabulary.fields[name].type == "number"
            )
            self._near[label] = next((n for n in likeliest if n not in self._fields_read), None)
        return self._near.get(label)

    def _is_choice(self, text: str) -> bool:
        return fold_key(text) in self._choices

    def _is_known_id(self, cell: Cell) -> bool:
        text = str(cell)
        return 0 < len(text) <= LONGEST_ID and fold(text) in self._ids

    def _is_new_id(self, text: str) -> bool:
        """Whether it has the shape of the IDs that were read, and is none of them."""
        return id_shape(text) in self._id_shapes and not self._is_known_id(text)

    @cached_property
    def _fields_read(self) -> set[str]:
        return {name for header in self.headers for name in header.fields}

    @cached_property
    def _id_columns(self) -> list[Sequence[Value]]:
        names = {name for vocabulary in self.vocabularies for name in vocabulary.ids}
        return [self.values.get(name, ()) for name in names]

    @cached_property
    def _ids(self) -> set[str]:
        ids = (value for column in self._id_columns for value in column if isinstance(value, str))
        return {
            fold(name) for name in ids if len(name) >= SHORTEST_NUMERIC_ID or not name.isdigit()
        }

    @cached_property
    def _id_shapes(self) -> set[str]:
        sample = (value for column in self._id_columns for value in islice(column, _IDS_SAMPLED))
        return {id_shape(value) for value in sample if isinstance(value, str)} - {""}

    @cached_property
    def _choices(self) -> set[str]:
        fields = (f for vocabulary in self.vocabularies for f in vocabulary.fields.values())
        spelt = (s for f in fields for name, more in f.choices.items() for s in (name, *more))
        return {fold_key(spelling) for spelling in spelt if not is_figure(spelling)}
