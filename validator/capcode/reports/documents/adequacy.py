"""The adequacy of one fleet."""

from capcode.reports.documents.blocks import Cell, Document, Number, table
from capcode.reports.documents.common import provenance
from capcode.rulebook.packs import convention
from capcode.studies.adequacy.result import AdequacyResult


def build(result: AdequacyResult) -> Document:
    rows: list[list[Cell]] = [
        ["Loss of load expectation", Number(result.lole_h, 5), "hours a year"],
        ["Days with loss of load", Number(result.lole_days, 5), "days a year"],
        ["Expected unserved energy", Number(result.eens_mwh, 1), "MWh a year"],
        [f"Surplus at {result.standard_h:g} hours a year", Number(result.surplus_mw, 2), "MW"],
    ]
    margin = f"{abs(result.surplus_mw):,.2f} MW"
    verdict = f"meets it with {margin} to spare" if result.surplus_mw >= 0 else f"{margin} short"
    if (result.surplus_mw >= 0) != (result.lole_h <= result.standard_h):
        side = "misses" if result.surplus_mw >= 0 else "meets"  # the surplus is read off a line
        verdict = f"{side} it by less than the model's step in MW"
    span = "1 year" if result.years == 1 else f"{result.years:.3g} years"
    tally = f"Against the {result.standard_h:g} h standard: {verdict}"
    if result.days < int(convention("whole_year_days")):
        span = "1 day" if result.days == 1 else f"{result.days:g} days"
        tally = f"No verdict: {span} of demand cannot be held to a standard for a year"
    return Document(
        "Adequacy",
        f"{result.capacity_mw:,.0f} MW of units, peak demand {result.peak_mw:,.0f} MW, "
        f"{span} in steps of {result.step_h * 60:g} minutes",
        tally=tally,
        blocks=[table("Figures", ["figure", "value", "unit"], rows)],
        provenance=provenance(result.inputs),
    )
