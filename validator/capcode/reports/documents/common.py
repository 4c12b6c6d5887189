"""Parts that several reports share."""

from collections.abc import Iterable, Sequence
from typing import Any

from capcode.errors import Notice, some
from capcode.evaluation.evaluator import Evaluation
from capcode.evaluation.tables import TableInfo
from capcode.files.reading import Input
from capcode.reports.documents.blocks import Notes
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet


def caveats(tables: Iterable[TableInfo], assumed: Sequence[Rule] = ()) -> Notes:
    notes = [
        f'Table "{table.name}" holds {table.status} factors, not for use in a real auction.'
        for table in dict.fromkeys(tables)
        if table.status in ("illustrative", "invented")
    ]
    if assumed:
        citations = some(dict.fromkeys(rule.citation for rule in assumed))
        notes.append(
            f"These results rest on assumed rules, reconstructed without their text: {citations}. "
            "Confirm them against the code in force; `capcode rules list` gives each rule's basis."
        )
    return Notes("Rests on", notes, caution=True)


def other_notices(result: Any) -> list[Notice]:
    """Those that do not only repeat the account of what was read."""
    listed = {entry.notice for entry in getattr(result, "unread", ())}
    return [notice for notice in getattr(result, "notices", ()) if notice not in listed]


def provenance(
    inputs: Iterable[Input], *sides: RuleSet, compared: bool = True
) -> list[tuple[str, str, str]]:
    roles = ["From", "To"] if len(sides) == 2 and compared else ["Rules"] * len(sides)
    rules = [(role, side.id, side.sha256) for role, side in zip(roles, sides, strict=False)]
    return [*rules, *(("Input", entry.file, entry.sha256) for entry in inputs)]


def subtitle(evaluation: Evaluation) -> str:
    rules, tables = evaluation.rules, evaluation.tables.used()
    supplied = (r for r in evaluation.case.references.values() if r.status == "supplied")
    consulted = "".join(f", {found.kind} from {found.name}" for found in supplied)
    named = ", ".join(table.name for table in tables)
    return f"rules {rules.id}" + (f", tables {named}" if named else "") + consulted


def kind_title(kind: str) -> str:
    return f"Figures by {kind.replace('_', ' ')}"
