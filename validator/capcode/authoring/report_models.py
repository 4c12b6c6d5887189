"""The shape of each JSON report, from which its schema is generated."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, StringConstraints
from pydantic import Field as Key

from capcode.authoring.sources.pins import State
from capcode.evaluation.round_facts import What
from capcode.rulebook.models import Basis, Determination

Decimal = Annotated[str, StringConstraints(pattern=r"^-?[0-9]+(\.[0-9]+)?$")]
Figure = str | bool | list[str] | None
Verdict = Literal["pass", "fail", "incomplete"]
Outcome = Literal["pass", "fail", "query", "warn", "not_applicable", "missing_input"]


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
    status: Literal["published", "illustrative", "invented", "supplied", "derived"]


class Finding(_Part):
    rule: str
    outcome: Outcome
    citation: str
    basis: Basis
    message: str
    location: Location | None = None
    acceptance: dict[str, Any] | None = None
    """The `rule`, `record` and `values` of the acceptance that would answer it."""


class Record(_Part):
    id: str
    kind: str
    verdict: Verdict
    location: Location
    figures: dict[str, Figure]
    checks: list[Finding]
    unmet_groups: list[dict[str, str]] = []
    """The groups that do not pass, if the record itself does."""


class _Report(_Part):
    format: Literal[1]
    inputs: list[Input]
    notices: list[Notice]
    unread: list[Unread] = []


class _Run(_Report):
    rules: Rules
    tables: list[Table]
    references: list[dict[str, str]] = []


class _Checked(_Run):
    verdict: Verdict
    summary: dict[str, int]
    assumed: list[str]
    waivers: list[dict[str, Any]]
    rests_on: list[str] = []
    as_of: str | None = None
    rule_sets: list[Rules] = []


class CheckReport(_Checked):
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
    before: Verdict | Literal["absent"] = Key(alias="from")
    to: Verdict | Literal["absent"]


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


class Matter(_Part):
    what: What
    record: str | None
    sender: str | None
    message: str


class RoundRecord(_Part):
    id: str
    kind: str
    verdict: Verdict | None
    """It is null for a record that was withdrawn, and so not checked."""
    location: Location
    figures: dict[str, Figure]
    checks: list[Finding]
    sender: str
    determination: Determination | None = None
    grants: dict[str, Decimal | None] = {}


class RoundReport(_Checked):
    round: str
    stage: str | None = None
    granted: dict[str, Decimal] = {}
    undetermined: int = 0
    open: list[Matter] = []
    closed: list[Matter] = []
    records: list[RoundRecord]
    senders: list[dict[str, Any]]
    clashes: list[dict[str, Any]]
    decisions: list[dict[str, Any]]


class Edit(_Part):
    type: Literal["rule", "parameter", "field", "kind", "pack", "tables", "reference"]
    name: str
    change: Literal["added", "removed", "changed"]
    before: dict[str, str] | None = Key(alias="from")
    to: dict[str, str] | None
    affects: dict[str, list[str]]


class RedlineReport(DiffReport):
    changes: list[Edit]


class Example(RecordChange):
    direction: Literal["fail_to_pass", "pass_to_fail", "figure_up", "figure_down"]
    fields: dict[str, Figure]


class ExploreReport(_Part):
    format: Literal[1]
    before: Rules = Key(alias="from")
    to: Rules
    summary: dict[str, int | str]
    records: list[Example]


class Moved(_Part):
    before: Figure = Key(alias="from")
    to: Figure


class FileChange(_Part):
    id: str
    kind: str
    change: Literal["added", "withdrawn", "changed"]
    location: Location
    verdict: Moved
    inputs: dict[str, Moved]
    figures: dict[str, Moved]


class FilesDiffReport(_Part):
    format: Literal[1]
    before: Rules = Key(alias="from")
    to: Rules
    summary: dict[str, int]
    records: list[FileChange]


class MapReport(_Report):
    compared: bool
    over: list[dict[str, Any]]
    show: list[dict[str, str]]
    counts: dict[Verdict, int]
    rows: list[dict[str, Figure]]


class _Covered(_Part):
    covers: str
    unreached: list[str]


class ProofReport(_Report, _Covered):
    claim: str
    assumptions: list[str]
    outcome: Literal["proved", "refuted", "unknown"]
    reason: str | None
    example: dict[str, Figure] | None


class Reach(_Part):
    measure: str
    choice: str | None = Key(alias="class")
    outcome: Literal[
        "never changes", "can only rise", "can only fall", "can do either",
        "not applicable", "unknown",
    ]  # fmt: skip
    examples: dict[Literal["rises", "falls"], dict[str, Figure]]


class ReachesReport(_Report, _Covered):
    results: list[Reach]


class Proposal(_Part):
    id: str
    title: str
    status: str
    summary: str


class PaperReport(RedlineReport, _Covered):
    modifications: list[Proposal]
    results: list[Reach]


class VerifyReport(_Part):
    format: Literal[1]
    reproduced: bool
    differences: list[dict[str, Any]]


class Trial(_Part):
    location: Location
    expected: str
    got: str


class ClaimTrial(Trial):
    says: str
    unreached: list[str]


class Mutants(_Part):
    total: int
    caught: int
    survivors: list[dict[str, Any]]


class CaseFinding(_Part):
    rule: str
    what: Literal["gap", "overlap"]
    cases: list[int]
    settled: bool
    certain: bool
    example: dict[str, Figure] | None
    fails: bool


class PinState(_Part):
    document: str
    clause: str
    state: State
    rules: list[str]
    parameters: list[str]


class RuleTestsReport(_Part):
    format: Literal[1]
    rules: Rules
    examples: int
    failures: list[Trial]
    untested: list[str]
    claims: list[ClaimTrial] = []
    mutants: Mutants | None = None
    passed: bool | None = None
    cases: list[CaseFinding] = []
    clauses: list[PinState] = []


class PinsReport(_Part):
    format: Literal[1]
    rules: Rules
    clauses: list[PinState]


class BookClause(_Part):
    document: str
    clause: str | None
    rules: list[str]
    parameters: list[str]
    text: str | None
    state: State | None
    modifications: list[dict[str, str | bool]]


class BookReport(_Part):
    format: Literal[1]
    rules: Rules
    assumed: list[str]
    clauses: list[BookClause]
    uncovered: list[dict[str, str]]


class ListingReport(_Part):
    """The report of `rules list` or `rules show`."""

    format: Literal[1]
    rules: Rules
    entries: list[dict[str, str]]


REPORTS: dict[str, type[BaseModel]] = {
    "check-report": CheckReport,
    "round-report": RoundReport,
    "verify-report": VerifyReport,
    "explain-report": ExplainReport,
    "diff-report": DiffReport,
    "redline-report": RedlineReport,
    "files-diff-report": FilesDiffReport,
    "explore-report": ExploreReport,
    "paper-report": PaperReport,
    "sweep-report": SweepReport,
    "map-report": MapReport,
    "proof-report": ProofReport,
    "reaches-report": ReachesReport,
    "derate-report": DerateReport,
    "adequacy-report": AdequacyReport,
    "rule-tests-report": RuleTestsReport,
    "book-report": BookReport,
    "pins-report": PinsReport,
    "listing-report": ListingReport,
}
