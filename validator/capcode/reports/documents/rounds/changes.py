"""The part of a diff that only rounds have: changed grants, totals, decisions and matters."""

from collections.abc import Iterator

from capcode.comparison.round_changes import RoundChanges
from capcode.errors import counted
from capcode.evaluation.grants import Determined
from capcode.reports.documents.blocks import Block, Cell, cards, table
from capcode.reports.documents.rounds import grants as granted
from capcode.reports.documents.rounds.report import matter_cards
from capcode.rulebook.stages import Stage


def tally(changes: RoundChanges | None) -> list[str]:
    if changes is None:
        return []
    counts = {
        "grant": sum(change.record.unit != "" for change in changes.grants),
        "decision": len(changes.decisions),
        "open matter": len(changes.opened) + len(changes.settled),
    }
    return [f"{counted(count, noun)} changed" for noun, count in counts.items() if count]


def blocks(changes: RoundChanges | None) -> Iterator[Block]:
    if changes is None:
        return
    stages = {name: side.stage for side in changes.sides if side for name in side.stage.types}
    totals: list[list[Cell]] = [
        [
            granted.grant_heading(stages[name], name),
            *("" if end is None else granted.grant_cell(stages[name], name, end) for end in ends),
            ""
            if ends[0] is None or ends[1] is None
            else granted.grant_cell(stages[name], name, ends[1] - ends[0], signed=True),
        ]
        for name, ends in changes.totals().items()
    ]
    yield table("Granted in all", ["grant", "from", "to", "change"], totals, whole=True)
    rows = (
        [
            change.record.id,
            change.record.sender,
            " → ".join(
                side.stage.words(end.determination) if side and end else "none"
                for side, end in zip(changes.sides, change.ends, strict=True)
            ),
            *(_moved(stage, name, change.ends) for name, stage in stages.items()),
        ]
        for change in changes.grants
    )
    headings = (granted.grant_heading(stage, name) for name, stage in stages.items())
    yield table("Grants that change", ["record", "sender", "result", *headings], rows)
    decisions = (
        [made.subject, str(made), " → ".join(state or "none" for state in states)]
        for made, states in changes.decisions.items()
    )
    yield table("Decisions that change", ["on", "decision", "state"], decisions)
    yield cards("Matters that are newly open", matter_cards(changes.opened))
    yield cards("Matters that are no longer open", matter_cards(changes.settled))


def _moved(stage: Stage, name: str, ends: tuple[Determined | None, Determined | None]) -> str:
    old, new = (
        str(granted.grant_cell(stage, name, end.grants[name].value))
        if end and name in end.grants
        else "none"
        for end in ends
    )
    return old if old == new else f"{old} → {new}"
