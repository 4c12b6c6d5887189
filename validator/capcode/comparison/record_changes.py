"""How one record differs between the two sides of a diff."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, Literal

from capcode.errors import Location
from capcode.evaluation.links import LINKED
from capcode.evaluation.verdicts import READABLE
from capcode.language.values import Known, json_value
from capcode.numeric.exact import Fraction

Standing = Literal["winner", "loser", "neither", "incomplete"]


@dataclass(frozen=True, slots=True)
class FigureChange:
    before: Known | None
    after: Known | None
    caused_by: Sequence[str]
    states: tuple[str, str]
    """The state on each side: known, not_applicable, missing_input, or undefined where the
    side has no such figure.
    """
    places: tuple[int, int]

    @property
    def change(self) -> Fraction | None:
        if isinstance(self.before, Fraction) and isinstance(self.after, Fraction):
            return self.after - self.before
        return None

    def to_dict(self) -> dict[str, Any]:
        entry: dict[str, Any] = {
            "from": json_value(self.before, self.places[0]),
            "to": json_value(self.after, self.places[1]),
            "caused_by": list(self.caused_by),
        }
        if self.states != ("known", "known"):
            entry["state"] = from_and_to(self.states)
        return entry


@dataclass(frozen=True, slots=True)
class CheckChange:
    rule: str
    outcomes: tuple[str, str]
    citation: str
    message: str
    caused_by: Sequence[str]

    def to_dict(self) -> dict[str, Any]:
        said = {"citation": self.citation, "message": self.message}
        return {
            "rule": self.rule,
            **from_and_to(self.outcomes),
            **said,
            "caused_by": list(self.caused_by),
        }


@dataclass(frozen=True, slots=True)
class RecordChange:
    id: str
    kind: str
    location: Location
    verdicts: tuple[str, str]
    standing: Standing
    figures: Mapping[str, FigureChange]
    checks: Sequence[CheckChange]
    effects: Mapping[str, Fraction | None]

    @property
    def caused_by(self) -> list[str]:
        """The causes of change in the checks, and in the figures that both sides have."""
        shared = [f for f in self.figures.values() if "undefined" not in f.states]
        return sorted({*chain(*(f.caused_by for f in shared)), *self._causes_in_checks()})

    def _causes_in_checks(self) -> set[str]:
        """Where a value is refused on one side, a check that then lacks it is only an effect."""
        is_refused = any(check.rule in (READABLE, LINKED) for check in self.checks)
        counted = (c for c in self.checks if not (is_refused and "missing_input" in c.outcomes))
        causes = {cause for check in counted for cause in check.caused_by}
        return causes or {cause for check in self.checks for cause in check.caused_by}

    def moved_by(self, figure: str) -> Sequence[str]:
        """What moved one figure; if it stands still, what moved the checks, or else the rest."""
        if figure in self.figures:
            return self.figures[figure].caused_by
        return sorted(self._causes_in_checks()) or self.caused_by

    def to_dict(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "kind": self.kind,
            "location": self.location.to_dict(),
            "verdict": from_and_to(self.verdicts),
            "standing": self.standing,
            "figures": {name: figure.to_dict() for name, figure in self.figures.items()},
            "checks": [check.to_dict() for check in self.checks],
            "effects": {name: json_value(delta) for name, delta in self.effects.items()},
        }


def from_and_to(pair: Sequence[Any]) -> dict[str, Any]:
    return {"from": pair[0], "to": pair[1]}
