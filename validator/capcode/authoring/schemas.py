"""JSON Schemas for the files that capcode reads and writes. `schemas/` holds their output."""

from typing import Any

from pydantic import TypeAdapter

from capcode.authoring.forms import note
from capcode.authoring.report_models import REPORTS
from capcode.authoring.sources.pins import PinsFile
from capcode.inputs.opening.sources import Heading
from capcode.inputs.settings.project import ProjectFile
from capcode.inputs.settings.round_file import RoundFile
from capcode.rulebook.fields import Field
from capcode.rulebook.models import (
    MethodFile,
    ModificationFile,
    PackFile,
    RuleFile,
)
from capcode.rulebook.ruleset import RuleSet
from capcode.studies.files import AdequacyStudy, AvailabilityStudy, MeteringStudy
from capcode.studies.series.layout_file import Layout

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}

MODELS: dict[str, Any] = {
    "pack": PackFile,
    "rules": RuleFile,
    "modification": ModificationFile,
    "method": MethodFile,
    "study": AdequacyStudy | AvailabilityStudy | MeteringStudy,
    "pins": PinsFile,
    "project": ProjectFile,
    "round": RoundFile,
    "layout": Layout,
    **REPORTS,
}


def schema(name: str) -> dict[str, Any]:
    return _DIALECT | TypeAdapter(MODELS[name]).json_schema()


def submission_schema(rules: RuleSet) -> dict[str, Any]:
    """Build the schema under each field's own name, since an editor need not offer aliases."""
    kinds = [name for name in rules.subject(None) if rules.declared[name].submitted]
    names = {kind: "record" if kind == kinds[0] else kind for kind in kinds}
    lists, definitions = {}, {}
    for kind in kinds:
        fields = {name: _property(field) for name, field in rules.fields(kind).items()}
        inner = {rules.list_key(child): child for child in rules.children(kind) if child in kinds}
        if nested := rules.declared[kind].nested:
            inner[nested] = kind
        for key, child in inner.items():
            fields[key] = {"type": "array", "items": {"$ref": f"#/$defs/{names[child]}"}}
        definitions[names[kind]] = {
            "type": "object",
            "properties": fields,
            "additionalProperties": False,
        }
        required = [name for name, field in rules.fields(kind).items() if field.required]
        items = {"$ref": f"#/$defs/{names[kind]}", "required": required}
        lists[rules.list_key(kind)] = {
            "type": "array",
            "minItems": int(kind == kinds[0]),
            "items": items,
        }
    return _DIALECT | {
        "title": f"A submission for pack {rules.pack.id}",
        "type": "object",
        "properties": Heading.model_json_schema()["properties"] | lists,
        "patternProperties": {"^(\\$|x-)": {}},
        "additionalProperties": False,
        "anyOf": [{"required": [key]} for key in lists],
        "$defs": definitions,
    }


def _property(field: Field) -> dict[str, Any]:
    entry: dict[str, Any] = {"title": field.label} if field.label else {}
    entry["description"] = note(field)
    if field.choices and not field.open:
        spellings = [spelling for name, more in field.choices.items() for spelling in (name, *more)]
        return entry | {"enum": [*spellings, None]}
    own = {"number": ["number"], "text": ["number"], "boolean": ["boolean"], "date": []}[field.type]
    bounds = zip(("minimum", "maximum"), field.bounds, strict=True)
    return (
        entry
        | {"type": [*own, "string", "null"]}
        | {k: float(v) for k, v in bounds if v is not None}
    )
