"""The shape of each kind of file in a pack. `schemas/` is generated from these."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field as Key
from pydantic import RootModel, StringConstraints

from capcode.files.models import Model, Scalar, Texts, Version
from capcode.rulebook.fields import Field

LIST_KEY = "units"

Basis = Literal["source", "derived", "reported", "assumed"]
Determination = Literal["granted", "adjusted", "refused", "undetermined", "withdrawn"]
Name = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]{0,79}$")]
Id = Annotated[str, StringConstraints(pattern=r"^[a-z0-9][a-z0-9._-]{0,79}$")]
Given = dict[str, Scalar | list[Scalar] | None]
Settings = dict[str, Scalar | list[Scalar]]


class Document(Model):
    short: str
    title: str
    status: str
    numbering: Texts = []
    """An example of each way that a clause's number is written, such as "§ 1" or "A.1.1"."""
    headings: dict[str, str] = {}
    """The words that start each part that has no number, by the name that rules cite it under."""


class Cite(Model):
    document: str
    clause: Scalar | None = None


class Example(Model):
    """A worked case, run by `capcode rules test`."""

    note: str = ""
    given: Given = {}
    others: dict[str, list[Given]] = Key({}, alias="with")
    tables: Texts = []
    table: str | None = None
    set: Settings = {}
    engine: Settings = {}
    version: Scalar | None = None
    decided: Literal["accept", "reject"] | None = None
    """The decision on a judgement."""
    expect: Scalar | list[Scalar]


class ClaimEntry(Model):
    """A promise that the rules make, run by `capcode rules test --prove`."""

    says: str
    formula: str
    assume: Texts = []
    tables: Texts = []
    against: Id | None = None
    """The bundled modification that `before` means, in place of the pack without this one."""
    refuted_by: dict[str, Scalar] | None = None
    """A record that breaks the claim, if the claim is known to be false."""


class CaseEntry(Model):
    """A case has `if` and `then`. The last may have `otherwise` in their place."""

    test: Scalar | None = Key(None, alias="if")
    then: Scalar | None = None
    otherwise: Scalar | None = None
    cite: Cite | None = None


class Replacement(Model):
    """A new form of an existing rule. It keeps what it leaves out, bar `examples` and `assumes`."""

    id: Id
    title: str | None = None
    cite: Cite | None = None
    basis: Basis
    summary: str
    assumes: str = ""
    """The part of the rule that is an interpretation, if the rest has a firmer basis."""
    kind: Name | None = Key(None, alias="for")
    when: Scalar | None = None
    figure: Name | None = None
    function: Name | None = None
    takes: dict[Name, str] | None = None
    formula: Scalar | None = None
    cases: list[CaseEntry] | None = Key(None, min_length=1)
    """They stand in place of a formula. The first that holds is taken."""
    ordered: bool | None = None
    """Whether cases are meant to overlap, so that their order decides."""
    unit: str | None = None
    label: str | None = None
    percent: bool | None = None
    """Whether reports for people show the figure, a share of one, as a percentage."""
    judgement: bool | None = None
    require: Scalar | None = None
    message: str | None = None
    severity: Literal["error", "query", "warning", "note"] | None = None
    """A query bars a pass until it is answered. A note is no check, and is only reported."""
    unless_held: bool | None = None
    """Whether the check is left out where the operator's own rows give its `field`."""
    warn_when: Scalar | None = None
    warn_message: str | None = None
    field: Name | None = None
    withholds: list[Name] | None = None
    """The grants that a check takes away if it is not met. By default it takes them all."""
    stage: Id | None = None
    """The one stage on whose grants it bears. A figure of a stage bears on no verdict."""
    examples: list[Example] = []


class RuleEntry(Replacement):
    """A figure (`figure`, `formula`), a function (`function`, `takes`, `formula`) or a check."""

    title: str
    kind: Name = Key(alias="for")


class RuleFile(RootModel[list[RuleEntry]]):
    model_config = {"defer_build": True}


class ParameterEntry(Field):
    cite: Cite
    basis: Basis
    value: Scalar | list[Scalar]
    by: Name | None = None
    """A field with choices. `values` holds the choices that differ from `value`."""
    values: dict[str, Scalar] = {}


class StageEntry(Model):
    """A stage of a round, such as qualification, and what it grants to each record."""

    grants: dict[Name, Name] = Key(min_length=1)
    """The figure that gives each grant."""
    concerns: Scalar | None = None
    """A test. A record for which it is false is neither expected nor determined."""
    requires: list[Name] = []
    """The fields without which a grant is not known."""
    reported: list[Name] = []
    """The other fields that are a sender's to state, where the operator holds the record."""
    each_row: bool = False
    """Whether each row of an ID has its own grant. Otherwise `totals_if` picks one row."""
    counts_as: dict[Name, Scalar] = {}
    """Formulas for a withdrawn or rejected record, which then stays in its groups.

    One for a field fills it in if it is blank, and one for a figure replaces it.
    """
    labels: dict[Name, str] = {}
    words: dict[Determination, str] = {}
    verb: list[str] = Key(["has a grant", "have a grant"], min_length=2, max_length=2)
    """What one record with a grant does, and what several do, as in "8 of 9 units qualify"."""
    shows: list[Name] = []
    """The fields and figures that a letter gives beside the grants."""
    hands_over: list[Name] = []
    """The figures that `qualified.csv` passes on to a later stage."""


class Kind(Model):
    """A kind of record: submitted, reference data, or a group of another kind."""

    label: str = ""
    description: str = ""
    key: list[Name] = []
    fields: dict[Name, Field] = {}
    group: Name | None = None
    links: list[Name] = []
    part_of: Name | None = None
    """The linked kind that fails if one of these does. Otherwise a record fails with its link."""
    listed: Name | None = Key(None, alias="list")
    """The key that lists them in YAML or JSON."""
    reference: bool = False
    file: str | None = None
    """Reference data that come with the rules."""
    single: bool = False
    hidden: bool = False
    exclusive: bool | None = None
    """Whether its ID belongs to one sender of a round. By default, only the main kind's does."""
    nested: Name | None = None
    headline: list[Name] = []
    measures: list[Name] = []
    costs: list[Name] = []
    """The measures of which less is better."""
    extras: list[str] = []
    """Columns that a published file carries, and that no rule needs."""
    totals_by: list[Name] = []
    totals_if: Name | None = None
    stages: dict[Id, StageEntry] = {}
    """The stages of a round. The first is the default."""
    expected: Scalar | None = None
    """A test of a row of reference data. A round asks after a row for which it holds."""
    expected_at: list[Id] = []
    """The stages at which it asks. By default it asks at every one."""

    @property
    def submitted(self) -> bool:
        return not (self.group or self.reference)


def list_key(name: str, kind: Kind, *, main: bool) -> str:
    return kind.listed or (LIST_KEY if main else f"{name}s")


class Changes(Model):
    records: dict[Name, Kind] = {}
    """New kinds; for one that exists, more fields and links, or another file."""
    set: Settings = {}
    add: list[RuleEntry] = []
    replace: list[Replacement] = []
    remove: list[Id] = []


class PackVersion(Changes):
    starts: date = Key(alias="from")
    title: str = ""


class TableEntry(Model):
    file: str
    title: str
    status: Literal["published", "illustrative", "invented"]
    cite: Cite | None = None


class PackFile(Model):
    format: Version = 1
    id: Id
    title: str
    summary: str = ""
    documents: dict[str, Document]
    claims: list[ClaimEntry] = []
    versions: dict[Id, PackVersion] = Key(min_length=1)
    records: dict[Name, Kind] = Key(min_length=1)
    parameters: dict[Name, ParameterEntry] = {}
    table_keys: dict[Name, Field] = {}
    table_extras: list[str] = []
    tables: dict[Id, TableEntry] = {}


class ModificationFile(Changes):
    format: Version = 1
    id: Id
    title: str
    status: str
    cite: Cite
    summary: str
    requires: list[Id] = []
    claims: list[ClaimEntry] = []
    documents: dict[str, Document] = {}
    parameters: dict[Name, ParameterEntry] = {}
    fields: dict[Name, dict[Name, Field]] = {}
    headline: dict[Name, list[Name]] = {}


class Output(Model):
    """Which kind of record gives the rows of a study's table, and its name for each column."""

    kind: Name
    columns: dict[Name, Name]
    initial: Name | None = None
    beside: list[Name] = []


class MethodFile(Model):
    format: Version = 1
    title: str
    summary: str
    engine: Literal["adequacy", "availability", "metering"]
    options: dict[Name, Texts] = {}
    parameters: dict[Name, ParameterEntry] = {}
    records: dict[Name, Kind] = {}
    output: Output | None = None
