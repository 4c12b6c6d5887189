"""Signs that cells outside any block hold a record, or a value that a rule could use.

Each compares the cells with what was read from the same file: its headers, its IDs and the
choices of its fields. docs/reading.md states them for users.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, zip_longest
from typing import NamedTuple

from capcode.errors import quoted
from capcode.files.cells import Cell, filled, fold, fold_key, is_blank, is_figure, tidy
from capcode.files.contents import loose_cells
from capcode.inputs.recognition.headers import Header, labels_of
from capcode.inputs.recognition.rows import Row, reads_as, says_not_meant
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Value

_CODE = re.compile(r"(?=.*[^\W\d_])(?=.*[0-9])[\w./-]{3,40}")
_LABEL_AND_VALUE = re.compile(r"[-\s\"'{]*([^:=]{1,80}?)[\"']? ?[:=] ?[\"']?(.+?)[\"'},]*")
# These bound the work on a large sheet.
_IDS_SAMPLED, _FORM_ROWS, _FORM_COLUMNS = 2_000, 200, 20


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

    def first_in(self, rows: Sequence[Row], *, apart: bool) -> Sign | None:
        """Find the first row that may hold input. `apart` is true for a whole sheet or file."""
        is_guide = apart and self.is_guide(rows)
        for (line, cells), below in zip(rows, [*rows[1:], Row(0, ())], strict=False):
            texts = labels_of(filled(cells))
            if self.is_record(cells) or (len(texts) == 1 and self.is_record(loose_cells(texts[0]))):
                return Sign(line, "looks like a record")
            # Among a sheet's own rows, a note may name a record as long as it gives no figure.
            if any(map(is_figure, texts)):
                texts += (word for text in texts[:_FORM_COLUMNS] for word in text.split()[:12])
            elif not apart:
                texts = []
            if known := next((text for text in texts if fold(text) in self._ids), None):
                return Sign(line, f"names the record {quoted(known)}")
            for label, value in _labelled_values(cells, below.cells):
                if name := self._field_given_by(label, value, is_guide=is_guide):
                    return Sign(line, f"gives a value for {name}")
        corner = (row.cells[:_FORM_COLUMNS] for row in rows[:_FORM_ROWS] if apart)
        for column in zip_longest(*corner, fillvalue=""):
            classes = sum(fold_key(text) in self._choices for text in labels_of(filled(column)))
            if sum(map(is_figure, column)) > 1 and (classes == 1 or self.is_new_record(column)):
                return Sign(rows[0].line, "starts a column that looks like a record")
        return None

    def is_record(self, row: Sequence[Cell]) -> bool:
        """Return whether cells have a class or an ID with figures, or have a record's pattern."""
        texts = labels_of(filled(row))
        figures = sum(map(is_figure, texts))
        has_class = any(fold_key(text) in self._choices for text in texts)
        has_code = any(_shape(text) and fold_key(text) not in self._choices for text in texts)
        has_id = any(_shape(text) in self._id_shapes for text in texts)
        if any(vocabulary.figures for vocabulary in self.vocabularies):  # a table has no IDs
            return figures + has_class > 1
        if (has_id and (has_class or figures)) or (has_class and figures + has_code > 1):
            return True
        pattern = "".join("f" if is_figure(text) else "w" for text in texts[:_FORM_ROWS])
        return figures > 1 and any(_fits(header, pattern) for header in self.headers)

    def starts_with_an_id(self, row: Sequence[Cell]) -> bool:
        """Return whether a note is about a record, as "GU_4 - withdrawn" is."""
        word = str(filled(row)[0]).split()[:1]
        shape = _shape(word[0].rstrip(":,.")) if word else ""
        return shape in self._id_shapes if self._id_shapes else "_" in shape

    def withdraws_records(self, row: Sequence[Cell]) -> bool:
        """Return whether a title such as "Withdrawn units", or a note that names one, does so."""
        words = (text := " ".join(labels_of(filled(row)))).split()
        found = says_not_meant(text)
        is_title = found is not None and found.start() == 0 and not text.endswith(".")
        return is_title or (found is not None and any(fold(word) in self._ids for word in words))

    def is_new_record(self, row: Sequence[Cell]) -> bool:
        """A stricter test, for cells that are usually about some record that was read."""
        texts = labels_of(filled(row))
        is_new = any(_shape(t) in self._id_shapes and fold(t) not in self._ids for t in texts)
        has_class = any(fold_key(text) in self._choices for text in texts)
        return is_new and sum(map(is_figure, texts)) + has_class > 1

    def is_guide(self, rows: Sequence[Row]) -> bool:
        """Return whether the rows list fields of figures down a column, with words about each."""
        filled_rows = (filled(row.cells) for row in rows[:_FORM_ROWS])
        firsts = [str(cells[0]) for cells in filled_rows if len(cells) > 1]
        named = (
            vocabulary.fields[match.field]
            for vocabulary in self.vocabularies
            for match in filter(None, map(vocabulary.match, firsts))
        )
        return sum(declared.type == "number" for declared in named) > 1

    def _field_given_by(self, label: str, value: Cell, *, is_guide: bool) -> str | None:
        """Find the field that a label and a value give. A cover sheet may repeat a name."""
        for vocabulary in self.vocabularies:
            name = match.field if (match := vocabulary.match(label)) else None
            if name is None and self.headers and is_figure(value):
                likeliest = (near.field for near in vocabulary.near(label)[:1])
                name = next((n for n in likeliest if self._is_lacking(vocabulary, n)), None)
            if name is None or vocabulary.match(str(value)):
                continue
            declared = vocabulary.fields[name]
            if declared.type != "text":
                is_given = reads_as(declared, value)
            elif name in vocabulary.ids:
                is_code = _CODE.fullmatch(tidy(str(value))) and fold(value) not in self._ids
                is_given = bool(is_code) and not is_guide
            elif name in vocabulary.free_text:
                is_given = name in vocabulary.grouping and self._is_lacking(vocabulary, name)
                is_given &= bool(match) and not is_guide
            else:
                is_given = self._is_lacking(vocabulary, name) and reads_as(declared, value)
            if is_given:
                return name
        return None

    def _is_lacking(self, vocabulary: Vocabulary, name: str) -> bool:
        is_read = any(name in header.fields for header in self.headers)
        return bool(self.headers) and name in vocabulary.used and not is_read

    @cached_property
    def _id_values(self) -> list[str]:
        names = {name for vocabulary in self.vocabularies for name in vocabulary.ids}
        return [v for name in names for v in self.values.get(name, ()) if isinstance(v, str)]

    @cached_property
    def _ids(self) -> set[str]:
        """A short number would match many an ordinary figure."""
        return {fold(name) for name in self._id_values if len(name) > 3 or not name.isdigit()}

    @cached_property
    def _id_shapes(self) -> set[str]:
        return set(map(_shape, islice(self._id_values, _IDS_SAMPLED))) - {""}

    @cached_property
    def _choices(self) -> set[str]:
        fields = (f for vocabulary in self.vocabularies for f in vocabulary.fields.values())
        spelt = (s for f in fields for name, more in f.choices.items() for s in (name, *more))
        return {fold_key(spelling) for spelling in spelt if not is_figure(spelling)}


def _shape(text: str) -> str:
    """Return what IDs of one series share, such as `gu_9`. It is empty for text that is no code."""
    is_code = _CODE.fullmatch(text) and not is_figure(text)
    return re.sub("[0-9]+", "9", text.casefold()) if is_code else ""


def _fits(header: Header, pattern: str) -> bool:
    """Return whether words and figures in this order could be a record under the header."""
    vocabulary, cells = header.vocabulary, iter(pattern)
    cell = next(cells, "")
    for match in filter(None, header.matches):
        declared = vocabulary.fields[match.field]
        if cell == ("f" if declared.type == "number" else "w"):
            cell = next(cells, "")
        elif declared.required or declared.choices or match.field in vocabulary.ids[:1]:
            return False
    return "f" not in cell + "".join(cells)


def _labelled_values(row: Sequence[Cell], below: Sequence[Cell]) -> Iterator[tuple[str, Cell]]:
    """Pair each text of a row, as a label, with each cell that might be its value."""
    for at, label in enumerate(row):
        if isinstance(label, str) and 0 < len(label := tidy(label)) < 300 and not is_figure(label):
            if parts := _LABEL_AND_VALUE.fullmatch(label):
                yield parts[1], parts[2]
            # A form may have a description or a unit between a label and its value.
            beside = filled(row[at + 1 : at + _FORM_COLUMNS])
            values = (*beside[:1], *filter(is_figure, beside[1:5]), *below[at : at + 1])
            yield from ((label, value) for value in values if not is_blank(value))
