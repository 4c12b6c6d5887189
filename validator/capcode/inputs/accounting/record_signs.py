"""Signs that cells which were not read hold records, or a value that a rule could use."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, islice, pairwise, zip_longest
from pathlib import Path

from capcode import limits
from capcode.errors import CapcodeError, Location, quoted
from capcode.files.cells import Broken, Cell, filled, fold, fold_key, is_blank, is_figure, tidy
from capcode.files.contents import loose_rows
from capcode.files.reading import File, Log, file_bytes
from capcode.inputs.recognition.blocks import TOTAL, Row
from capcode.inputs.recognition.headers import Header
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.values import Gap, Value
from capcode.numeric.exact import ZERO, Fraction
from capcode.rulebook.fields import Field

_LABELLED = re.compile(r"[-\s\"'{]*([^:=]{1,80}?)[\"']? ?[:=] ?[\"']?(.+?)[\"'},]*")
_CODE = re.compile(r"(?=.*[^\W\d_])(?=.*[0-9])[\w./-]{2,40}")
_WRAPPED = (".eml", ".msg", ".xml", ".fods", ".jsonl", ".rtf", ".slk", ".dif")
_WORD = re.compile(r"\w[\w./-]*\w")
_FORM_ROWS = 200
_DIGITS = re.compile("[0-9]+")


@dataclass
class Likeness:
    """What was read from a file, against which the rest of it is held."""

    vocabularies: Sequence[Vocabulary]
    headers: Sequence[Header] = ()
    values: Mapping[str, Sequence[Value]] = field(default_factory=dict)

    _near: dict[str, str | None] = field(default_factory=dict, init=False)

    def sign_in(self, rows: Sequence[Row], *, apart: bool) -> tuple[int, str] | None:
        """The first line that may hold input, and why. `apart` is for a whole sheet or file."""
        glossary = apart and self.is_glossary(rows)
        for row, below in zip(rows, [*rows[1:], Row(0, ())], strict=False):
            cells = filled(row.cells)
            if cells and TOTAL.fullmatch(str(cells[0])[:30].strip()) and self._adds_up(row.cells):
                continue
            if self.is_record(row.cells):
                return row.line, "looks like a record"
            ids = [cell for cell in cells if self._is_known_id(cell)]
            if any(map(is_figure, cells)):
                words = (word for cell in cells[:20] for word in _WORD.findall(str(cell)[:80]))
                ids += [word for word in words if _shape(word) and self._is_known_id(word)]
            if ids and (apart or any(map(is_figure, cells))):
                return row.line, f"names the record {quoted(tidy(str(ids[0])))}"
            for label, value in _pairs(row.cells, below.cells):
                if name := self._stated(label, value, glossary=glossary):
                    return row.line, f"gives a value for {name}"
                if is_figure(value) and (name := self._lacking_near(label)):
                    return row.line, f"may give a value for {name}"
        return self._standing_record(rows) if apart else None

    def _standing_record(self, rows: Sequence[Row]) -> tuple[int, str] | None:
        """A form lists one record down a column."""
        for column in zip_longest(*(row.cells[:20] for row in rows[:_FORM_ROWS]), fillvalue=""):
            for row, cell in zip(rows, column, strict=False):
                text = tidy(str(cell)[:300])
                new = len(text) > 2 and _shape(text) in self._shapes and not self._is_known_id(text)
                if new and sum(map(is_figure, column)) > 1:
                    return row.line, "starts what looks like a record, written downwards"
        return None

    def _lacking_near(self, label: str) -> str | None:
        """A figure that the rules use, that the file lacks, and that the label is like."""
        if label not in self._near and len(self._near) < _FORM_ROWS and self.headers:
            present = {name for header in self.headers for name in header.fields}
            found = (
                name
                for vocabulary in self.vocabularies
                for name, _ in vocabulary.near(label)[:1]
                if name in vocabulary.used and vocabulary.fields[name].type == "number"
            )
            self._near[label] = next((name for name in found if name not in present), None)
        return self._near.get(label)

    def is_record(self, row: Sequence[Cell], *, named: bool = False) -> bool:
        """With `named`, only if it has a class, or a new ID like those that were read."""
        texts = [tidy(str(cell)[:300]) for cell in filled(row)]
        figures = sum(map(is_figure, texts))
        alike = [text for text in texts if _shape(text) in self._shapes]
        if named:
            new = any(not self._is_known_id(text) for text in alike)
            classed = any(map(self._is_choice, texts))
            return bool(figures) and (new or classed) and (self._fits_any(row) or (new and classed))
        if (
            any(v.figures for v in self.vocabularies)
            and figures + any(map(self._is_choice, texts)) > 1
        ):
            return True
        if any(map(self._is_choice, texts)):
            coded = any(
                _CODE.fullmatch(t) and not is_figure(t) and not self._is_choice(t) for t in texts
            )
            if alike or figures + coded > 1:
                return True
        # Q1 may be a quarter and not a generator, so one figure beside it is not enough.
        enough = 1 if any(len(text) > 2 for text in alike) else 2
        return bool(alike and figures >= enough) or self._fits_any(row)

    @cached_property
    def _ids(self) -> set[str]:
        names = {name for vocabulary in self.vocabularies for name in vocabulary.ids}
        found = (value for name in names for value in self.values.get(name, ()))
        return {fold(v) for v in found if isinstance(v, str) and (len(v) > 3 or not v.isdigit())}

    @cached_property
    def _shapes(self) -> set[str]:
        names = {name for vocabulary in self.vocabularies for name in vocabulary.ids}
        found = (value for name in names for value in islice(self.values.get(name, ()), 2_000))
        return {_shape(value) for value in found if isinstance(value, str)} - {""}

    @cached_property
    def _choices(self) -> set[str]:
        fields = (f for vocabulary in self.vocabularies for f in vocabulary.fields.values())
        spelt = (s for f in fields for name, more in f.choices.items() for s in (name, *more))
        return {fold_key(spelling) for spelling in spelt if not is_figure(spelling)}

    def _is_choice(self, text: str) -> bool:
        return fold_key(text) in self._choices

    def _is_known_id(self, cell: Cell) -> bool:
        text = str(cell)
        return 0 < len(text) < 100 and fold(text) in self._ids

    def _fits_any(self, row: Sequence[Cell]) -> bool:
        starts = [at for at, cell in enumerate(row) if cell and not is_blank(cell)]
        return len(starts) > 1 and any(
            _fits(row, header, start - first)
            for header in self.headers
            for first in [next(at for at, match in enumerate(header.matches) if match)]
            for start in {first, *starts[:3]}
        )

    def _adds_up(self, row: Sequence[Cell]) -> bool:
        """A station may be called Total. A real total is no whole record, or else is a sum."""
        if "aver" in str(filled(row)[0]).lower():
            return True
        for header in (header for header in self.headers if _fits(row, header, 0)):
            for match, cell in zip(header.matches, row, strict=False):
                if match and header.vocabulary.fields[match.field].unit and not is_blank(cell):
                    value = header.vocabulary.fields[match.field].read_or_gap("", cell)
                    known = (v for v in self.values.get(match.field, ()) if type(v) is Fraction)
                    sums = set(accumulate(known, initial=ZERO))
                    if type(value) is Fraction and not any(s + value in sums for s in sums):
                        return False
        return True

    def _stated(self, label: str, value: Cell, *, glossary: bool) -> str | None:
        """The field for which a label, and the cell beside or below it, give a value."""
        for vocabulary in self.vocabularies:
            match = vocabulary.match(label)
            if match is None or vocabulary.match(str(value)):
                continue
            name, declared = match.field, vocabulary.fields[match.field]
            if declared.type != "text":
                if reads_as(declared, value):
                    return name
            elif name in vocabulary.ids:
                if _CODE.fullmatch(tidy(str(value))) and not (glossary or self._is_known_id(value)):
                    return name
            elif self.headers and all(name not in header.fields for header in self.headers):
                free = name in vocabulary.free_text
                if (
                    (name in vocabulary.grouping and not glossary)
                    if free
                    else reads_as(declared, value)
                ):
                    return name
        return None

    def is_glossary(self, rows: Sequence[Row]) -> bool:
        """A guide lists the fields down a column, with words about each."""
        firsts = [str(cells[0]) for row in rows[:200] if len(cells := filled(row.cells)) > 1]
        matches = ((v, v.match(text)) for v in self.vocabularies for text in firsts)
        return sum(m is not None and v.fields[m.field].type == "number" for v, m in matches) > 1


def sign_in_file(
    path: Path, vocabularies: Sequence[Vocabulary], *, prose: bool, harmless_if_opaque: bool
) -> str | None:
    """For a file that was not read. Of `prose`, which may quote examples, only the start counts."""
    try:
        rows = loose_rows(File(path.name, file_bytes(path, Location(path.name)), Log()))
    except CapcodeError as error:
        return None if "empty" in error.cause else error.cause
    if rows is None or path.suffix.lower() in _WRAPPED:
        return None if harmless_if_opaque else _opaque(path)
    numbered = [Row(line, cells) for line, cells in enumerate(rows, 1) if any(cells)]
    numbered = numbered[:2] if prose else numbered
    for row, below in pairwise(numbered):
        named = (sum(bool(v.match(str(cell))) for cell in row.cells) for v in vocabularies)
        if any(map(is_figure, below.cells)) and max(named, default=0) > 1:
            return f"its line {row.line} looks like a header"
    likeness = Likeness([replace(vocabulary, figures=()) for vocabulary in vocabularies])
    sign = None if prose else likeness.sign_in(numbered, apart=True)
    return sign and f"its line {sign[0]} {sign[1]}"


def _opaque(path: Path) -> str:
    if path.suffix.lower() != ".pdf":
        return "a file of this kind may hold records"
    return (
        "it may hold records: it is damaged or protected, has attachments, or is "
        + limits.DOCUMENT_PAGES.error().cause
    )


def reads_as(declared: Field, cell: Cell) -> bool:
    """Whether it could be meant as a value of the field, even a wrong one."""
    if isinstance(cell, Broken):
        return True
    if declared.type == "number" and is_figure(cell):
        return True
    return type(declared.read_or_gap("", cell)) is not Gap or (
        declared.type == "date" and is_date(cell)
    )


def is_date(cell: Cell) -> bool:
    return bool(re.match(r"\s*[0-9]{1,4}[-/.][0-9A-Za-z]{1,9}[-/.][0-9]{1,4}\b", str(cell)))


def _shape(text: str) -> str:
    return (
        _DIGITS.sub("9", text.casefold()) if _CODE.fullmatch(text) and not is_figure(text) else ""
    )


def _pairs(row: Sequence[Cell], below: Sequence[Cell]) -> Iterable[tuple[str, Cell]]:
    places = [at for at, cell in enumerate(row) if cell and not is_blank(cell)]
    for at, following in zip(places, [*places[1:], None], strict=False):
        if not isinstance(label := row[at], str) or len(label) > 300 or is_figure(label):
            continue
        if parts := _LABELLED.fullmatch(tidy(label)):
            yield parts[1], parts[2]
        if following is not None:
            yield label, row[following]
            # A form may have a description or a unit between the label and its value.
            yield from ((label, cell) for cell in row[following + 1 : at + 6] if is_figure(cell))
        if at < len(below) and not is_blank(below[at]):
            yield label, below[at]


def _fits(row: Sequence[Cell], header: Header, shift: int) -> bool:
    """Whether the row, moved left by `shift`, would be a record under the header."""
    vocabulary = header.vocabulary
    hits = misses = figures = 0
    coded = False
    for at, match in enumerate(header.matches, shift):
        if match is None:
            continue
        declared, cell = vocabulary.fields[match.field], row[at] if 0 <= at < len(row) else ""
        if is_blank(cell):
            if declared.required or declared.choices or match.field in vocabulary.ids[:1]:
                return False
        elif reads_as(declared, cell):
            hits += 1
            figures += declared.type == "number"
            coded |= match.field in vocabulary.ids and bool(_shape(tidy(str(cell))))
        else:
            misses += 1
    return (
        bool(figures)
        and hits >= min(3, max(len(header.fields), 2))
        and misses <= (coded and hits > 3)
    )
