"""The adequacy of one fleet against demand."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from capcode.evaluation.result import FORMAT, Result, frame_of
from capcode.inputs.accounting.closed import ClosedAccount

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class AdequacyResult(Result):
    """The first four figures are for one year."""

    lole_h: float
    lole_days: float
    eens_mwh: float
    surplus_mw: float
    standard_h: float
    capacity_mw: float
    peak_mw: float
    years: float
    step_h: float
    days: float
    """The number of days of demand."""
    account: ClosedAccount

    def figures(self) -> dict[str, float]:
        numbers = vars(self).items()
        return {name: float(f"{v:.10g}") for name, v in numbers if isinstance(v, int | float)}

    def to_dict(self) -> dict[str, Any]:
        heading = self.account_dict("inputs", "notices", "unread")
        return {"format": FORMAT, **self.figures(), **heading}

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of([self.figures()])
