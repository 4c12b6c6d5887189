"""The result of a study: a table of factors, with the figures and findings behind it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from capcode.errors import CapcodeError, Notice, some
from capcode.evaluation.check_result import CheckResult, record_of
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.result import EvaluatedResult, frame_of
from capcode.evaluation.verdicts import Finding, Verdict
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.language.values import Known, json_value, or_none

if TYPE_CHECKING:
    import pandas

COLUMNS = ("technology_class", "size_up_to_mw", "hours", "factor")
Row = Mapping[str, Known | None]


class DerateResult(EvaluatedResult):
    columns = COLUMNS

    def __init__(self, evaluation: Evaluation, account: ClosedAccount) -> None:
        super().__init__(evaluation, account)
        case = evaluation.case
        self.method = case.method or ""
        method = self.rules.pack.methods[self.method]
        if method.output is None:
            raise CapcodeError(
                f"method {self.method} gives no table", "Run it with `capcode check`."
            )
        self.title, self.output = method.title, method.output
        self.checked = CheckResult.of(evaluation, account)
        self._refuse_unsound()
        single = next((kind for kind in case.reported() if case.kinds[kind].single), None)
        self.figures: Row = record_of(self.checked.by_kind[single], 0).figures if single else {}
        self._figure_types = self.checked.by_kind[single].types if single else {}
        self.factors = self._table(self.output.columns["factor"], self.output.beside)
        self.initial_factors = self._table(self.output.initial) if self.output.initial else []

    @property
    def remarks(self) -> Sequence[Notice]:
        if self.factors:
            return super().remarks
        warnings = [finding.message for _, finding in self.findings_behind()]
        message = f"the study gives no factors. {some(warnings, 2)}".strip()
        return [*super().remarks, Notice(message, level="warning")]

    @property
    def verdict(self) -> Verdict:
        """`incomplete` if there are no factors, or an answer to some query could change them."""
        return self.checked.verdict if self.factors else "incomplete"

    def sole_verdict(self) -> str | None:
        return None if self.verdict == "pass" else self.verdict

    def findings_behind(self) -> Iterator[tuple[str, Finding]]:
        return self.checked.findings()

    def places(self, column: str) -> int:
        name = self.output.columns.get(column, column)
        type_ = self.rules.column(self.output.kind, name)
        return type_.places if type_ else 0

    def table_rows(self, rows: Sequence[Row]) -> list[dict[str, Any]]:
        return [{name: json_value(v, self.places(name)) for name, v in row.items()} for row in rows]

    def to_dict(self) -> dict[str, Any]:
        types = self._figure_types
        return self.provenance() | {
            "method": self.method,
            "verdict": self.verdict,
            "assumed": self.checked.assumed(),
            "figures": {n: json_value(v, types[n].places) for n, v in self.figures.items()},
            "initial_factors": self.table_rows(self.initial_factors),
            "factors": self.table_rows(self.factors),
            "records": list(self.checked.record_dicts()),
        }

    def to_frame(self, *, exact: bool = False) -> "pandas.DataFrame":
        """The long form that `check` takes as tables."""
        return frame_of(
            ({name: row[name] for name in COLUMNS} for row in self.factors), exact=exact
        )

    def _table(self, factor: str, beside: Sequence[str] = ()) -> list[Row]:
        kind = self.output.kind
        names = {**self.output.columns, "factor": factor, **{name: name for name in beside}}
        columns = {column: self.evaluation.values(kind, name) for column, name in names.items()}
        rows = [
            dict.fromkeys(COLUMNS)
            | {name: or_none(values[row]) for name, values in columns.items()}
            for row in range(self.evaluation.case.size(kind))
        ]
        return [row for row in rows if row["factor"] is not None]

    def _refuse_unsound(self) -> None:
        """Part of a table would be taken for the whole, so there is none unless all is well."""
        remedy = "No table was made. `capcode check` on the study lists every finding."
        unsound = (
            pair for pair in self.findings_behind() if pair[1].outcome in ("fail", "missing_input")
        )
        if first := min(unsound, key=lambda pair: pair[1].gravity, default=None):
            name, finding = first
            cause = f"{name}: {finding.message} ({finding.citation})"
            raise CapcodeError(cause, remedy, finding.location)
