"""JSON Schemas for the files that capcode reads and writes. `schemas/` holds their output."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, StringConstraints, TypeAdapter
from pydantic import Field as Key

from capcode.authoring.forms import note
from capcode.inputs.opening.sources import Heading
from capcode.inputs.settings.project import ProjectFile
from capcode.inputs.settings.round_file import RoundFile
from capcode.rulebook.fields import Field
from capcode.rulebook.models import (
    Basis,
    MethodFile,
    ModificationFile,
    PackFile,
    RuleFile,
)
from capcode.rulebook.ruleset import RuleSet
from capcode.studies.files import AdequacyStudy, AvailabilityStudy, MeteringStudy
from capcode.studies.series.layout_file import Layout

_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}

Decimal = Annotated[str, StringConstraints(pattern=r"^-?[0-9]+(\.[0-9]+)?$")]
Figure = str | bool | list[str] | None
Verdict = Literal["pass", "fail", "incomplete"]
Outcome = Literal["pass", "fail", "warn", "not_applicable", "missing_input"]


class _Part(BaseModel):
    """A later release may add keys."""

    model_config = ConfigDict(extra="allow")


class Location(_Part):
    file: str
    line: int | None = None
    sheet: str | None = None
    cell: str | None = None


class Rules(_Part):
    id: str
    sha256: Annotated[str, StringConstraints(pattern="^[0-9a-f]{64}$")]


class Input(_Part):
    file: str
    sha256: str


class Notice(_Part):
    level: Literal["note", "warning"]
    message: str
    location: Location | None


class Unread(_Part):
    what: Literal["file", "sheet", "rows", "column", "key"]
    location: Location
    reason: str
    blocks: bool
    remedy: str = ""
    names: list[str] = []


class Table(_Part):
    name: str
    status: Literal["published", "illustrative", "invented", "supplied"]


class Finding(_Part):
    rule: str
    outcome: Outcome
    citation: str
    basis: Basis
    message: str
    location: Location | None = None


class Record(_Part):
    id: str
    kind: str
    verdict: Verdict
    location: Location
    figures: dict[str, Figure]
    checks: list[Finding]


class _Report(_Part):
    format: Literal[1]
    inputs: list[Input]
    notices: list[Notice]
    unread: list[Unread] = []


class _Run(_Report):
    rules: Rules
    tables: list[Table]
    references: list[dict[str, str]] = []


class CheckReport(_Run):
    verdict: Verdict
    summary: dict[str, int]
    assumed: list[str]
    waivers: list[dict[str, str]]
    as_of: str | None = None
    rule_sets: list[Rules] = []
    records: list[Record]


class Step(_Part):
    rule: str
    citation: str
    basis: Basis
    name: str
    formula: str
    working: str
    value: Figure
    details: list[dict[str, str]]
    calls: list["Step"]


class ExplainReport(_Run):
    id: str
    verdict: Verdict
    steps: list[Step]
    headroom: list[dict[str, Any]]


class VerdictChange(_Part):
    before: Verdict = Key(alias="from")
    to: Verdict


class FigureChange(_Part):
    before: Figure = Key(alias="from")
    to: Figure
    caused_by: list[str]


class RecordChange(_Part):
    id: str
    verdict: VerdictChange
    standing: Literal["winner", "loser", "neither", "incomplete"]
    figures: dict[str, FigureChange]


class DiffReport(_Part):
    """A diff of records, a redline (with `changes`), or a search."""

    format: Literal[1]
    before: Rules = Key(alias="from")
    to: Rules
    summary: dict[str, Any]
    records: list[RecordChange]
    unread: list[Unread] = []


class SweepReport(_Report):
    sweep: dict[str, str]
    flips: list[VerdictChange]
    points: list[dict[str, Any]]


class Factor(_Part):
    technology_class: str
    size_up_to_mw: Decimal | None
    hours: Decimal | None
    factor: Decimal


class DerateReport(_Run):
    figures: dict[str, Figure]
    initial_factors: list[Factor]
    factors: list[Factor]
    records: list[Record]


class AdequacyReport(_Report):
    lole_h: float
    lole_days: float
    eens_mwh: float
    surplus_mw: float


MODELS: dict[str, Any] = {
    "pack": PackFile,
    "rules": RuleFile,
    "modification": ModificationFile,
    "method": MethodFile,
    "study": AdequacyStudy | AvailabilityStudy | MeteringStudy,
    "project": ProjectFile,
    "round": RoundFile,
    "layout": Layout,
    "check-report": CheckReport,
    "explain-report": ExplainReport,
    "diff-report": DiffReport,
    "sweep-report": SweepReport,
    "derate-report": DerateReport,
    "adequacy-report": AdequacyReport,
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
