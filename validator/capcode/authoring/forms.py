"""Empty submissions to fill in: `capcode template`."""

import json
import textwrap
from typing import Any

from capcode.inputs.sources import LIST_KEY
from capcode.rulebook.fields import Field
from capcode.rulebook.ruleset import RuleSet

_ROWS = 1000


def submission_fields(rules: RuleSet) -> dict[str, Field]:
    return dict(rules.fields(rules.subject(None)[0]))


def accepts(field: Field) -> str:
    """What may be written in a field, in words."""
    if field.choices:
        return ", ".join(field.choices) + (", or any other" if field.open else "")
    if field.type != "number":
        return {"text": "text", "boolean": "yes or no", "date": "a date, as 2019-04-23"}[field.type]
    span = f" from {field.minimum}" if field.minimum else ""
    span += f" to {field.maximum}" if field.maximum else ""
    return f"{field.unit or 'a number'}{span}" + (", or unlimited" if field.unlimited else "")


def _note(field: Field) -> str:
    said = " ".join(field.description.split())
    return f"{'Required. ' * field.required}{said} Takes {accepts(field)}.".strip()


def as_csv(rules: RuleSet) -> str:
    return ",".join(submission_fields(rules)) + "\n"


def as_json(rules: RuleSet, schema: str) -> str:
    record = dict.fromkeys(submission_fields(rules))
    return json.dumps({"$schema": schema, "rules": rules.id, LIST_KEY: [record]}, indent=2) + "\n"


def as_yaml(rules: RuleSet, schema: str) -> str:
    lines = [
        f"# yaml-language-server: $schema={schema}",
        "# For completion in an editor, keep that schema beside this file. To write it again:",
        f"#   capcode schema submission --rules {rules.pack.id}",
        f"rules: {json.dumps(rules.id)}",
        "tables: # a file of factors, or the name of a bundled table",
        f"{LIST_KEY}:",
        "  -",
    ]
    for name, field in submission_fields(rules).items():
        lines += textwrap.wrap(
            _note(field), 100, initial_indent="    # ", subsequent_indent="    # "
        )
        lines.append(f"    {name}:")
    return "\n".join(lines) + "\n"


def as_workbook(rules: RuleSet) -> bytes:
    from openpyxl import Workbook
    from openpyxl.comments import Comment
    from openpyxl.styles import Alignment
    from openpyxl.utils import get_column_letter

    from capcode.files.xlsx_writing import HEADER, saved, text_cell

    book = Workbook()
    sheet, guide = book.worksheets[0], book.create_sheet("Guide")
    sheet.title, sheet.freeze_panes, guide.freeze_panes = LIST_KEY, "B2", "A2"
    fields = submission_fields(rules)
    sheet.append([text_cell(sheet, name, **HEADER) for name in fields])
    guide.append(
        [text_cell(guide, name, **HEADER) for name in ("Column", "Takes", "Meaning", "Required")]
    )
    wrapped = Alignment(wrap_text=True, vertical="top")
    for index, (name, field) in enumerate(fields.items(), 1):
        letter = get_column_letter(index)
        sheet[f"{letter}1"].comment = Comment(_note(field), "capcode", height=150, width=320)
        column = sheet.column_dimensions[letter]
        column.width = max(len(name) + 3, 24 if field.choices else 14)
        # A column of text keeps the ID 007 from becoming the number 7.
        column.number_format = {"text": "@", "date": "yyyy-mm-dd"}.get(field.type, "General")
        if validation := _validation(field):
            validation.add(f"{letter}2:{letter}{_ROWS}")
            sheet.add_data_validation(validation)
        texts = (name, accepts(field), " ".join(field.description.split()), "yes" * field.required)
        guide.append([text_cell(guide, text, alignment=wrapped) for text in texts])
    for letter, width in zip("ABCD", (36, 40, 80, 10), strict=True):
        guide.column_dimensions[letter].width = width
    return saved(book)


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
