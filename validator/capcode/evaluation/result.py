"""What every result shares: how it was made, and its form as a frame or in a notebook."""

from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any

from capcode.errors import Notice
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import TableInfo
from capcode.files.reading import Input
from capcode.inputs.accounting.unread import Unread, with_unread
from capcode.inputs.records.references import Reference
from capcode.numeric.exact import Fraction
from capcode.version import __version__

if TYPE_CHECKING:
    import pandas

FORMAT = 1


class Run:
    """What every result says about how it was made."""

    def __init__(self, evaluation: Evaluation) -> None:
        self.evaluation = evaluation
        self.rules = evaluation.rules

    @property
    def inputs(self) -> Sequence[Input]:
        return self.evaluation.case.log.inputs

    @property
    def notices(self) -> Sequence[Notice]:
        """Those about what was set aside are among them."""
        return with_unread(self.evaluation.case.log.notices, self.unread)

    @property
    def unread(self) -> Sequence[Unread]:
        return self.evaluation.case.log.unread

    @property
    def tables(self) -> Sequence[TableInfo]:
        """The tables in which something was looked up."""
        return self.evaluation.tables.used()

    @property
    def references(self) -> Sequence[Reference]:
        return list(self.evaluation.case.references.values())

    def provenance(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "capcode": __version__,
            "rules": self.rules.to_dict(),
            "inputs": [entry.to_dict() for entry in self.inputs],
            "tables": [table.to_dict() for table in self.tables],
            "references": [found.to_dict() for found in self.references],
            "notices": [notice.to_dict() for notice in self.notices],
            "unread": [entry.to_dict() for entry in self.unread],
        }


def notebook_html(result: object) -> str:
    """Reports are a layer above, so they are loaded only when a notebook asks."""
    return str(import_module("capcode.reports.formats.notebook").fragment(result))


def frame_of(rows: Iterable[Mapping[str, Any]], *, exact: bool = False) -> "pandas.DataFrame":
    import pandas

    def plain(value: Any) -> Any:
        return float(value) if isinstance(value, Fraction) and not exact else value

    return pandas.DataFrame([{name: plain(value) for name, value in row.items()} for row in rows])
