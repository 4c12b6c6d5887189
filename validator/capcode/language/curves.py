"""A class's part of a table of factors, as formulas see it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from capcode.errors import Location
from capcode.language.values import UNLIMITED, display, known, undefined
from capcode.numeric.curves import FactorGrid
from capcode.numeric.exact import Fraction


@dataclass(frozen=True, eq=False)
class Curve:
    label: str
    key: str
    """The last of its keys: the class that it is for."""
    table: str
    grid: FactorGrid
    sources: Mapping[tuple[int, Fraction | None], Location]
    """The location that each factor was read from, by band and hours."""

    def __str__(self) -> str:
        return f"the {self.label} curve"

    def no_band(self, size: Any) -> Exception:
        if size is None:
            return undefined(f"{self} varies by size, and the rule gives none")
        top = display(self.grid.sizes.edges[-1])
        return undefined(
            f"{display(size)} MW is above the top band ({top} MW) of {self} in {self.table}"
        )

    def at(self, band: int, hours: Fraction | None) -> Fraction:
        """The factor in one cell."""
        return self.grid.factors[band][0 if hours is None else self.grid.hours.edges.index(hours)]

    def band_label(self, band: int) -> str:
        edges = self.grid.sizes.edges
        above = f"over {display(edges[band - 1])}" if band else ""
        up_to = f"up to {display(edges[band])}" if band < len(edges) else ""
        return f"{above} {up_to}".strip() + " MW" if edges else "any size"

    def beyond(self, hours: Any) -> Exception:
        last = display(self.grid.hours.edges[-1])
        return undefined(
            f"a duration of {display(hours)} h is outside the columns (0 to {last} h) "
            f"of {self} in {self.table}"
        )


def _columns(curve: Curve) -> tuple[Fraction, ...]:
    if not (edges := curve.grid.hours.edges):
        raise undefined(f"{curve} in {curve.table} has no columns of hours")
    return edges


def factor(curve: Curve, size: Any = None, hours: Any = None) -> Fraction:
    grid = curve.grid
    band = 0
    if grid.sizes.edges and (
        size is None or (band := grid.sizes.at_or_above(size)) == len(grid.factors)
    ):
        raise curve.no_band(size)
    if not grid.by_duration:
        return grid.factors[band][0]
    if hours is None:
        raise undefined(f"{curve} varies by duration, and the rule gives none")
    if hours is UNLIMITED or (found := grid.interpolate(band, hours)) is None:
        raise curve.beyond(hours)
    return found


def by_duration(curve: Curve) -> bool:
    return curve.grid.by_duration


def curve_class(curve: Curve) -> str:
    known(curve)
    return curve.key


def last_column(curve: Curve) -> Fraction:
    return _columns(curve)[-1]


def column_below(curve: Curve, hours: Any) -> Fraction:
    columns = _columns(curve)
    if hours < 0:
        raise curve.beyond(hours)
    return columns[curve.grid.hours.at_or_below(min(hours, columns[-1]))]


def column_above(curve: Curve, hours: Any) -> Fraction:
    columns = _columns(curve)
    return columns[curve.grid.hours.at_or_above(min(hours, columns[-1]))]
