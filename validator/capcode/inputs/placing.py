"""Where in its file a field of a record goes, whether or not the file has the field."""

from collections.abc import Sequence
from contextlib import suppress

from capcode.errors import Location
from capcode.files.cells import Cell, is_blank, tidy
from capcode.files.edits import Edit, by_hand
from capcode.files.reading import File, Log
from capcode.files.sheets import open_sheets
from capcode.inputs.choices import Choices
from capcode.inputs.records import Origin, Records
from capcode.inputs.vocabulary import Vocabulary
from capcode.language.units import scale
from capcode.numeric.exact import Fraction, decimal_text


class Placer:
    """Makes the edits for one file. Use one for all of them: it hands out the new columns."""

    def __init__(self, data: bytes, name: str, choices: Choices, note: str = Edit.note) -> None:
        self._file, self._choices, self._note = File(name, data, Log()), choices, note
        self._rows: dict[str | None, dict[int, Sequence[Cell]]] = {}
        self._added: dict[tuple[str | None, int], dict[str, int]] = {}
        self._vocabularies: dict[Records, Vocabulary] = {}

    def edit(self, records: Records, row: int, field: str, text: str) -> Edit:
        """A number in `text` is in the field's own unit."""
        row = records.lent.get((row, field), row)
        start, origin = [run for run in records.runs() if run[0] <= row][-1]
        line, declared = origin.lines[row - start] or 0, records.fields[field]
        if records not in self._vocabularies:
            self._vocabularies[records] = Vocabulary(records.fields, self._choices)
        vocabulary, numeric = self._vocabularies[records], declared.type == "number"
        header = vocabulary.match(origin.headers.get(field, field))
        unit = (header and header.unit) or declared.unit
        if unit != declared.unit and text[-1:].isdigit():
            text = _under(unit, text, declared.unit)
        if not origin.columns:
            position = origin.lines[: row - start].count(line), origin.lines.count(line)

            def field_of(key: str) -> str | None:
                return match.field if (match := vocabulary.match(key)) else None

            return Edit(
                field, text, line, numeric, position=position, field_of=field_of, note=self._note
            )
        if field in origin.columns:
            return Edit(field, text, line, numeric, origin.sheet, origin.columns[field], unit=unit)
        return Edit(field, text, line, numeric, origin.sheet, *self._new_column(origin, field))

    def _new_column(self, origin: Origin, field: str) -> tuple[int, int]:
        """The first free column, and the header's line."""
        self._rows = self._rows or {
            sheet.name: {n: row for rows in sheet.batches for n, row in zip(*rows, strict=True)}
            for sheet in open_sheets(self._file)
        }
        rows = self._rows[origin.sheet]
        for top in range((origin.lines[0] or 0) - 1, 0, -1):
            cells = dict(enumerate(rows.get(top, ())))
            if any(
                not is_blank(cell := cells.get(column, ""))
                and tidy(str(cell)) in tidy(origin.headers[name])
                for name, column in origin.columns.items()
            ):
                width = max(len(rows.get(line or 0, ())) for line in (top, *origin.lines))
                added = self._added.setdefault((origin.sheet, top), {})
                return added.setdefault(field, width + len(added)), top
        where = Location(origin.file, sheet=origin.sheet)
        raise by_hand(f"there is no header to add {field} to", where)


def _under(header_unit: str, text: str, unit: str) -> str:
    """A bare number where that is exact, so that the user's own sums take it in."""
    if unit and (factor := scale(header_unit, unit)):
        with suppress(ValueError, ZeroDivisionError):
            if Fraction(converted := decimal_text(value := Fraction(text) / factor)) == value:
                return converted
    return f"{text} {unit}".rstrip()
