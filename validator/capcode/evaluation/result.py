"""The base of every result: what it was made from, and its forms as JSON and as a frame."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from capcode.errors import Notice
from capcode.evaluation import notebooks
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import TableInfo
from capcode.files.reading import Input
from capcode.inputs.accounting.closed import ClosedAccount
from capcode.inputs.accounting.unread import Unread, with_unread
from capcode.inputs.records.references import Reference
from capcode.numeric.exact import Fraction
from capcode.rulebook.ruleset import RuleSet
from capcode.version import __version__

if TYPE_CHECKING:
    import pandas

    from capcode.evaluation.verdicts import Finding

FORMAT = 1


class Result(ABC):
    account: ClosedAccount

    @property
    def inputs(self) -> Sequence[Input]:
        return list(self.account.inputs)

    @property
    def unread(self) -> Sequence[Unread]:
        return list(self.account.unread)

    @property
    def remarks(self) -> Sequence[Notice]:
        """What came to light in working out the result, after the files were read."""
        return ()

    @property
    def notices(self) -> Sequence[Notice]:
        """Everything that the reader should know, including what was set aside."""
        return with_unread([*self.account.notices, *self.remarks], self.account.unread)

    @property
    def tables(self) -> Sequence[TableInfo]:
        """The tables of factors that the result rests on."""
        return ()

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return ()

    def sole_verdict(self) -> str | None:
        """Return the one verdict that sums the result up, if it has one."""
        return None

    def findings_behind(self) -> Iterable[tuple[str, "Finding"]]:
        """The findings, each with its record's ID, on the figures that the result hands on."""
        return ()

    @abstractmethod
    def to_dict(self) -> dict[str, Any]:
        """The JSON report."""

    def account_dict(self, *keys: str) -> dict[str, Any]:
        """Return these parts of the JSON heading, in this order."""
        parts: dict[str, Sequence[Input | TableInfo | Notice | Unread]] = {
            "inputs": self.inputs,
            "tables": self.tables,
            "notices": self.notices,
            "unread": self.unread,
        }
        return {key: [entry.to_dict() for entry in parts[key]] for key in keys}

    def _repr_html_(self) -> str | None:
        return notebooks.html_of(self)


class ResultWithRecords(Result):
    """A result whose JSON may be too long to hold whole, and so is written a record at a time."""

    @abstractmethod
    def heading(self) -> dict[str, Any]:
        """The JSON report without its records."""

    @abstractmethod
    def record_dicts(self) -> Iterator[dict[str, Any]]: ...

    def to_dict(self) -> dict[str, Any]:
        return self.heading() | {"records": list(self.record_dicts())}


class EvaluatedResult(Result):
    """A result of applying one rule set to records."""

    def __init__(self, evaluation: Evaluation, account: ClosedAccount) -> None:
        self.evaluation, self.rules, self.account = evaluation, evaluation.rules, account

    @property
    def remarks(self) -> Sequence[Notice]:
        engine = self.evaluation.case.engine
        return engine.notices if engine else ()

    @property
    def tables(self) -> Sequence[TableInfo]:
        return self.evaluation.tables.used()

    @property
    def rule_sets(self) -> Sequence[RuleSet]:
        return [self.rules]

    @property
    def references(self) -> Sequence[Reference]:
        return list(self.evaluation.case.references.values())

    def provenance(self) -> dict[str, Any]:
        return {
            **made_by(),
            "rules": self.rules.to_dict(),
            **self.account_dict("inputs", "tables"),
            "references": [found.to_dict() for found in self.references],
            **self.account_dict("notices", "unread"),
        }


def made_by() -> dict[str, Any]:
    """The keys with which a JSON report starts."""
    return {"format": FORMAT, "capcode": __version__}


def frame_of(rows: Iterable[Mapping[str, Any]], *, exact: bool = False) -> "pandas.DataFrame":
    import pandas

    def plain(value: Any) -> Any:
        return float(value) if isinstance(value, Fraction) and not exact else value

    return pandas.DataFrame([{name: plain(value) for name, value in row.items()} for row in rows])
