"""The empty submissions that `capcode template` writes."""

import csv
import io
import json
import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from capcode.errors import CapcodeError, suggest
from capcode.files.cells import column_letters
from capcode.files.writing.escaping import visible
from capcode.inputs.recognition.vocabulary import Match, Vocabulary
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet

_ROWS = 1000
_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,6})?")
_COLOURS = ("1F6B4F", "8A4B12", "5B3F8C", "8C2F45")


Lists = Mapping[str, Mapping[str, Field]]
"""The fields of each kind of record, by the name of its list."""


def lists_of(rules: RuleSet, only: str | None = None, section: str | None = None) -> Lists:
    """The submitted kinds; or one kind, which may be reference data. Fields go by section."""
    kinds = [name for name in rules.subject(None) if not rules.declared[name].group]
    if only is not None and only not in kinds:
        raise CapcodeError(f"{rules.id} has no kind of record {only}", suggest(only, kinds))
    chosen = [only] if only else [name for name in kinds if rules.declared[name].submitted]
    lists = {
        n if rules.declared[n].reference else rules.list_key(n): rules.fields(n) for n in chosen
    }
    order = _sections(lists)
    if section is not None:
        wanted = [name for name in order if name.casefold() == section.casefold()]
        if not wanted:
            remedy = suggest(section, order) if order else "Leave out --section."
            raise CapcodeError(f"{rules.id} has no section {section}", remedy)
        order = wanted
    return {
        key: {n: f for part in ("", *order) for n, f in fields.items() if f.section == part}
        for key, fields in lists.items()
    }


def _sections(lists: Lists) -> list[str]:
    named = (field.section for fields in lists.values() for field in fields.values())
    return list(dict.fromkeys(filter(None, named)))


def _header_style(field: Field, sections: list[str]) -> dict[str, Any]:
    from openpyxl.styles import PatternFill

    from capcode.files.writing.workbooks import HEADER

    if not field.section:
        return dict(HEADER)
    colour = _COLOURS[sections.index(field.section) % len(_COLOURS)]
    return {**HEADER, "fill": PatternFill("solid", fgColor=colour)}


def accepts(field: Field) -> str:
    """What may be written in a field, in words."""
    if field.choices:
        return ", ".join(field.choices) + (", or any other" if field.open else "")
    if field.type != "number":
        return {"text": "text", "boolean": "yes or no", "date": "a date, as 2019-04-23"}[field.type]
    span = f" from {field.minimum}" if field.minimum else ""
    span += f" to {field.maximum}" if field.maximum else ""
    return f"{field.unit or 'a number'}{span}" + (", or unlimited" if field.unlimited else "")


def note(field: Field) -> str:
    said = " ".join(field.description.split())
    label = f"{field.label}. " if field.label and not said.startswith(field.label) else ""
    required = "Required. " if field.required else ""
    return " ".join(f"{label}{required}{said} Takes {accepts(field)}.".split())


def headers(fields: Mapping[str, Field]) -> dict[str, str]:
    """Give each field its label and unit, or its name if a reader would mistake the label."""
    vocabulary, found = Vocabulary(fields), {}
    for name, field in fields.items():
        label = f"{field.label} ({field.unit})" if field.unit else field.label
        found[name] = label if field.label and vocabulary.match(label) == Match(name) else name
    return found


def as_csv(lists: Lists) -> str:
    """A block for each kind: its rows go under its header."""
    return "\n".join(csv_line(headers(fields).values()) for fields in lists.values())


def csv_line(cells: Iterable[str]) -> str:
    csv.writer(line := io.StringIO(), lineterminator="\n").writerow(cells)
    return line.getvalue()


def as_json(rules: RuleSet, lists: Lists, schema: str) -> str:
    records = {key: [dict.fromkeys(fields)] for key, fields in lists.items()}
    return json.dumps({"$schema": schema, "rules": rules.id, **records}, indent=2) + "\n"


def as_yaml(rules: RuleSet, lists: Lists, schema: str) -> str:
    lines = [
        f"# yaml-language-server: $schema={schema}",
        "# For completion in an editor, keep that schema beside this file. To write it again:",
        f"#   capcode schema submission --rules {rules.pack.id}",
        f"rules: {json.dumps(rules.id)}",
    ]
    if rules.pack.entry.table_keys:
        lines.append("tables: # a file of factors, or the name of a bundled table")
    for key, fields in lists.items():
        lines += [f"{key}:", "  -"]
        section = ""
        for name, field in fields.items():
            if field.section != section:
                section = field.section
                lines += ["", f"    # ===== {' '.join(section.split())} ====="]
            margin = "    # "
            lines += textwrap.wrap(
                note(field), 100, initial_indent=margin, subsequent_indent=margin
            )
            lines.append(f"    {name}:")
    return "\n".join(lines) + "\n"


def as_workbook(lists: Lists, rows: Mapping[str, Sequence[Mapping[str, str]]] = {}) -> bytes:
    """A sheet for each kind, with any `rows` of that list, and a guide to them all."""
    from openpyxl import Workbook
    from openpyxl.styles import Alignment

    from capcode.files.writing.workbooks import HEADER, saved, text_cell

    book = Workbook()
    book.remove(book.worksheets[0])
    sections = _sections(lists)
    for key, fields in lists.items():
        _add_sheet(sheet := book.create_sheet(key[:31]), fields, sections)
        for row in rows.get(key, ()):
            sheet.append([_cell(sheet, field, row.get(name, "")) for name, field in fields.items()])
    guide = book.create_sheet("Guide")
    guide.freeze_panes = "A2"
    heads = ["Column", "Takes", "Meaning", "Required", "Sheet"]
    if sections:
        heads.append("Section")
    guide.append([text_cell(guide, name, **HEADER) for name in heads])
    wrapped = Alignment(wrap_text=True, vertical="top")
    for key, fields in lists.items():
        for header, field in zip(headers(fields).values(), fields.values(), strict=True):
            meaning = note(field).rpartition("Takes ")[0].replace("Required. ", "").strip()
            texts = (header, accepts(field), meaning, "yes" if field.required else "", key)
            cells = [text_cell(guide, text, alignment=wrapped) for text in texts]
            if field.section:
                cells.append(text_cell(guide, field.section, **_header_style(field, sections)))
            guide.append(cells)
    for letter, width in zip("ABCDEF", (36, 40, 80, 10, 14, 16), strict=True):
        guide.column_dimensions[letter].width = width
    return saved(book)


def is_number(field: Field, text: str) -> bool:
    """Whether a workbook gets this text as a number, which a double must then hold exactly."""
    return field.type == "number" and bool(_PLAIN_NUMBER.fullmatch(text))


def _cell(sheet: Any, field: Field, text: str) -> Any:
    from capcode.files.writing.workbooks import text_cell

    if is_number(field, text):
        return float(text) if "." in text else int(text)
    return text_cell(sheet, text) if text else None


def _add_sheet(sheet: Any, fields: Mapping[str, Field], sections: list[str]) -> None:
    from openpyxl.comments import Comment

    from capcode.files.writing.workbooks import text_cell

    sheet.freeze_panes = "B2"
    heads = headers(fields)
    sheet.append(
        [text_cell(sheet, heads[n], **_header_style(f, sections)) for n, f in fields.items()]
    )
    for index, (name, field) in enumerate(fields.items()):
        letter = column_letters(index)
        sheet[f"{letter}1"].comment = Comment(
            visible(f"{field.section}: {note(field)}" if field.section else note(field)),
            "capcode",
            height=150,
            width=320,
        )
        column = sheet.column_dimensions[letter]
        column.width = max(len(heads[name]) + 3, 24 if field.choices else 14)
        # A column of text keeps the ID 007 from becoming the number 7.
        column.number_format = {"text": "@", "date": "yyyy-mm-dd"}.get(field.type, "General")
        if validation := _validation(field):
            validation.add(f"{letter}2:{letter}{_ROWS}")
            sheet.add_data_validation(validation)


def _validation(field: Field) -> Any:
    from openpyxl.worksheet.datavalidation import DataValidation

    options = ["yes", "no"] if field.type == "boolean" else list(field.choices)
    listed = ",".join(options)
    # A warning, not a bar: capcode also reads "96 min" and "Demand Side Unit".
    said: dict[str, Any] = {
        "allow_blank": True,
        "errorStyle": "warning",
        "error": f"This column takes {accepts(field)}."[:250],
    }
    if options and len(listed) < 250 and '"' not in listed:
        return DataValidation("list", f'"{listed}"', showErrorMessage=not field.open, **said)
    low, high = field.bounds
    if field.type != "number" or field.unlimited or low is None:
        return None
    top = float(10**12 if high is None else high)
    return DataValidation(
        "decimal", float(low), top, showErrorMessage=True, operator="between", **said
    )
