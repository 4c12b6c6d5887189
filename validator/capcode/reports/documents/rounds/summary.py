"""A round's summary for publication. It names no participant and no unit."""

from pathlib import PurePosixPath

from capcode.errors import counted
from capcode.evaluation.grants import Grants
from capcode.reports.documents.blocks import Document, Mark, Notes, table
from capcode.reports.documents.common import caveats, provenance
from capcode.reports.documents.rounds import grants as granted
from capcode.rounds.results import RoundResult


def build(result: RoundResult, grants: Grants) -> Document:
    plan, rules, kind = result.intake.plan, result.rules, grants.stage.kind
    day = f"{plan.as_of.day} {plan.as_of:%B %Y}"
    document = Document(
        result.title,
        ", ".join(filter(None, ["Summary of results", plan.entry.operator, day])),
        Mark("Draft", "warn") if result.open else None,
        granted.headline(rules, grants, grants.records),
        provenance=provenance((), rules),
    )
    # Only a closed choice, such as a class, is sure to hold no sender's own text.
    types = {name: rules.column(kind, name) for name in rules.declared[kind].totals_by}
    classes = [name for name, type_ in types.items() if type_ and type_.choices]
    document.blocks += [granted.totals_table(result.evaluation, grants, by) for by in classes]
    if not classes:
        totals = [granted.total_cells(grants, grants.records)]
        document.blocks.append(table("Totals", granted.grant_headings(grants.stage), totals))
    named = result.evaluation.tables.named
    notes = ["The totals leave out whatever is not yet determined, or is withdrawn."]
    uses = {(record.unit, record.sender) for record in grants.records}
    if len({unit for unit, _ in uses}) < len(uses):
        notes.append("An ID that two senders used is counted once.")
    if silent := len(result.intake.standing.silent):
        notes.append(f"They also leave out {counted(silent, 'record')} for which nothing was sent.")
    if named:
        names = (f"“{PurePosixPath(each.name).name}”" for each in named)
        notes.append(f"The factors are those in {', '.join(names)}.")
    document.blocks += [Notes("", notes, prose=True), caveats(named)]
    return document
