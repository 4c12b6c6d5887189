"""A round for its operator: a check, led by the senders, clashes and decisions."""

from collections.abc import Iterable

from capcode.errors import counted
from capcode.inputs.settings.decisions import Decision
from capcode.reports.documents import check
from capcode.reports.documents.blocks import Cell, Document, Mark, Number, Table, mark, table
from capcode.reports.documents.common import kind_label
from capcode.rounds.results import RoundResult


def build(result: RoundResult) -> Document:
    document = check.build(result)
    document.title = result.title
    document.tally = f"{counted(len(result.senders), 'sender')}; {document.tally}"
    verdicts = ("pass", "fail", "incomplete")
    senders: Iterable[list[Cell]] = (
        [
            sender.name,
            mark(sender.verdict),
            *(Number(sender.counts[v]) if sender.counts[v] else "" for v in verdicts),
            ", ".join(entry.file for entry in sender.files),
        ]
        for sender in result.senders
    )
    clashes = (
        [clash.id, kind_label(result.rules, clash.kind), ", ".join(clash.senders)]
        for clash in result.intake.clashes
    )
    document.blocks[:0] = [
        table("Senders", ["sender", "verdict", *verdicts, "files"], senders, whole=True),
        table("IDs that several senders use", ["ID", "kind", "senders"], clashes, whole=True),
        _decisions(result.decisions.items()),
    ]
    return document


def _decisions(states: Iterable[tuple[Decision, str]]) -> Table:
    rows: Iterable[list[Cell]] = (
        [Mark(state, "plain" if state == "applied" else "warn"), made.record, made.rule, str(made)]
        for made, state in states
    )
    return table("Decisions", ["state", "record", "rule", "decision"], rows, whole=True)
