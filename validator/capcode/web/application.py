"""An application that was made on the page: a CSV file with a block for each kind of record.

The page owns its layout, so rows can be added to it. Cells keep the text that was typed, unless
other cells could change its meaning.
"""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import count, groupby
from typing import cast

from capcode.authoring import forms
from capcode.editing.edits import same_value
from capcode.errors import CapcodeError, counted, quoted, some
from capcode.files.cells import is_figure
from capcode.files.dates import has_day_and_month_in_figures, order_shown_by
from capcode.files.numbers import Marks
from capcode.inputs.recognition.vocabulary import Vocabulary
from capcode.language.units import is_unit
from capcode.language.values import Known, Value, exact_text
from capcode.numeric.exact import Fraction
from capcode.rulebook.fields import Field, Style
from capcode.rulebook.ruleset import RuleSet
from capcode.web.uploads import Change

NAME = "application.csv"
NAMES = re.compile(r"application( ?\([0-9]+\))?\.csv")
"""A browser numbers each later download of the file."""
_NEW = "NEW_"
Row = dict[str, str]


@dataclass
class Application:
    rules: RuleSet
    rows: dict[str, list[Row]]
    """The rows of each submitted kind, by field."""
    changes: list[Change] = field(default_factory=list)

    @classmethod
    def new(cls, rules: RuleSet) -> "Application":
        kinds = (name for name in rules.subject(None) if rules.declared[name].submitted)
        made = cls(rules, {kind: [] for kind in kinds})
        for kind in made.rows:
            made.add(kind)
        return made

    @classmethod
    def read(cls, rules: RuleSet, data: bytes) -> "Application | None":
        """Return None unless every cell can be kept, as for a file that was made elsewhere."""
        found = cls.new(rules)
        found.changes.clear()
        try:
            lines = list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))
        except (UnicodeError, csv.Error):
            return None
        blocks = [list(block) for is_filled, block in groupby(lines, bool) if is_filled]
        if len(blocks) != len(found.rows):
            return None
        for kind, (header, *rows) in zip(list(found.rows), blocks, strict=True):
            known = {head: name for name, head in forms.headers(rules.fields(kind)).items()}
            is_plain = all(len(r) == len(header) and "\n" not in "".join(r) for r in rows)
            if not (is_plain and known.keys() >= {*header} and len({*header}) == len(header)):
                return None
            found.rows[kind] = [
                {known[head]: cell for head, cell in zip(header, row, strict=True) if cell}
                for row in rows
            ]
            cells = (cell for row in found.rows[kind] for cell in row.items())
            if any(_depends_on_others(rules.fields(kind)[name], text) for name, text in cells):
                return None
        return found if found._fits(lines) and not found.rows_like_headers() else None

    def rows_like_headers(self) -> list[str]:
        """Name the rows that a check would take for a header, and read the later rows by."""
        known = [Vocabulary(self.rules.fields(kind)) for kind in self.rows]
        return [
            self.id(kind, row)
            for kind, rows in self.rows.items()
            for row, values in enumerate(rows)
            if not any(map(is_figure, values.values()))
            and any(_is_header(vocabulary, values.values()) for vocabulary in known)
        ]

    def written(self) -> bytes:
        return "".join(map(forms.csv_line, self._lines())).encode()

    def line_of(self, kind: str, row: int) -> int:
        above = list(self.rows)[: list(self.rows).index(kind)]
        return sum(len(self.rows[each]) + 2 for each in above) + row + 2

    def id(self, kind: str, row: int) -> str:
        parts = (self.rows[kind][row].get(name) for name in self.rules.declared[kind].key)
        return "/".join(filter(None, parts))

    def add(self, kind: str) -> None:
        """Add a row with an ID to be typed over. It belongs to the last record that it links to."""
        declared, row = self.rules.declared[kind], Row()
        for link in (link for link in declared.links if self.rows.get(link)):
            last = self.rows[link][-1]
            row |= {name: last[name] for name in self.rules.declared[link].key if name in last}
        for name in declared.key:
            if name not in row and (declared.fields[name].required or name == declared.key[0]):
                taken = {each.get(name) for each in self.rows[kind]}
                lead = _NEW if declared.fields[name].type == "text" else ""
                row[name] = next(f"{lead}{n}" for n in count(1) if f"{lead}{n}" not in taken)
        self.rows[kind].append(row)
        self.changes.append(Change(record=self.id(kind, -1), what="Added"))

    def remove(self, kind: str, row: int) -> None:
        self.changes.append(Change(record=self.id(kind, row), what="Removed"))
        del self.rows[kind][row]

    def put(self, kind: str, row: int, name: str, text: str) -> None:
        self.paste(kind, row, [{name: text}])

    def _set(self, kind: str, row: int, name: str, text: str) -> None:
        values, text = self.rows[kind][row], " ".join(text.split())
        if text != (before := values.pop(name, "")):
            what = self.rules.label(kind, name)
            record = self.id(kind, row) or text or before
            self.changes.append(Change(record=record, what=what, before=before, after=text))
        if text:
            values[name] = text

    def paste(self, kind: str, first: int | None, rows: Sequence[Mapping[str, str]]) -> None:
        """Lay rows over those from `first` on, or add them, in place of any that is still empty."""
        rows = _settled(self.rules.fields(kind), rows)
        if first is None:
            rows = [values for values in rows if any(values.values())]
            first = len(self.rows[kind])
            while first and all(
                text.startswith(_NEW) for text in self.rows[kind][first - 1].values()
            ):
                first -= 1
        for row, values in enumerate(rows, first):
            if row == len(self.rows[kind]):
                self.add(kind)
            for name, text in values.items():
                self._set(kind, row, name, text)

    def workbook(self) -> bytes:
        rows = {self.rules.list_key(kind): self._for_a_workbook(kind) for kind in self.rows}
        return forms.as_workbook(forms.lists_of(self.rules), rows)

    def _for_a_workbook(self, kind: str) -> list[Row]:
        fields = self.rules.fields(kind)
        return [
            {n: _plain_text(fields[n].read_or_gap(n, text), text) for n, text in row.items()}
            for row in self.rows[kind]
        ]

    def _lines(self) -> Iterator[list[str]]:
        lists = forms.lists_of(self.rules).values()
        for place, (fields, rows) in enumerate(zip(lists, self.rows.values(), strict=True)):
            if place:
                yield []
            yield list(forms.headers(fields).values())
            yield from ([row.get(name, "") for name in fields] for row in rows)

    def _fits(self, lines: Sequence[object]) -> bool:
        """Its rows must stand on the lines that `line_of` gives."""
        return len(lines) == sum(len(rows) + 2 for rows in self.rows.values()) - 1


def _is_header(vocabulary: Vocabulary, cells: Iterable[str]) -> bool:
    return sum(bool(vocabulary.match(cell)) for cell in cells) >= 2


def _depends_on_others(field: Field, text: str) -> bool:
    """Whether other cells may decide how it is read, as with 1,250 and 01/02/2030."""
    if field.type == "date":
        return has_day_and_month_in_figures(text)
    return field.type == "number" and "," in text


def _settled(fields: Mapping[str, Field], rows: Sequence[Mapping[str, str]]) -> list[Row]:
    """Write plainly each value that these cells settle, so that no later edit can change it."""

    def texts(wanted: str) -> list[str]:
        return [text for row in rows for name, text in row.items() if fields[name].type == wanted]

    style = Style(Marks.shown_by(texts("number"), ","), order_shown_by(texts("date")))

    def settled(name: str, text: str) -> str:
        field = fields[name]
        value = field.read_or_gap(name, text, style)
        if not _depends_on_others(field, text) and same_value(value, field.read_or_gap(name, text)):
            return text
        if (plain := _plain_text(value, text)) == text:
            cause = f"nothing was changed, because {quoted(text)} could be misread"
            form = "as in 2030-01-31" if field.type == "date" else "with no commas, as in 1250.5"
            raise CapcodeError(cause, f"Write {field.label or name} {form}.")
        return plain

    return [{name: settled(name, text) for name, text in row.items()} for row in rows]


def _plain_text(value: Value, typed: str) -> str:
    """Return a number or a date in its plain form, and anything else as it was typed."""
    is_plain = isinstance(value, Fraction) and Fraction(exact_text(value)) == value
    return exact_text(cast(Known, value)) if is_plain or isinstance(value, date) else typed


def pasted_rows(rules: RuleSet, kind: str, text: str, names: Sequence[str]) -> list[Row]:
    """Read cells that were copied from a spreadsheet. Without a header they run across `names`."""
    # An empty line is an empty cell of a single column.
    lines = [line or [""] for line in csv.reader(io.StringIO(text, newline=""), delimiter="\t")]
    vocabulary, units = Vocabulary(rules.fields(kind)), dict[str, str]()
    matches = [vocabulary.match(cell) for cell in (lines[0] if lines else ())]
    if sum(map(bool, matches)) >= min(2, len(matches)) > 0 and len(lines) > 1:
        header = lines.pop(0)
        if unknown := [quoted(h) for h, match in zip(header, matches, strict=True) if not match]:
            cause = f"nothing was pasted, because these columns are not known: {some(unknown)}"
            raise CapcodeError(cause, "Copy without them, or head them as the grid does.")
        names = [match.field for match in matches if match]
        units = {match.field: match.unit for match in matches if match and match.unit}
        if len({*names}) < len(names):
            raise CapcodeError(
                "nothing was pasted, because two columns are alike", "Leave one out."
            )
    for line in lines:
        cells = [cell for cell in map(str.strip, line) if cell]
        if _is_header(vocabulary, cells):
            cause = "nothing was pasted, because a header stands below the first row"
            raise CapcodeError(cause, "Copy one header row, and only the rows beneath it.")
        if cells and all(is_unit(cell.strip("()[]")) for cell in cells):
            cause = f"nothing was pasted, because there is a row of units: {some(cells)}"
            raise CapcodeError(cause, "Put each unit in its header instead, as in ICT (kW).")
    if (widest := max(map(len, lines), default=0)) > len(names):
        cause = f"nothing was pasted, because {counted(widest, 'column')} do not fit here"
        raise CapcodeError(cause, "Copy the header row too, or start further to the left.")
    return [
        {
            name: f"{cell} {units[name]}" if name in units and cell[-1:].isdigit() else cell
            for name, cell in zip(names, map(str.strip, line), strict=False)
        }
        for line in lines
    ]
