"""A round for its operator: what is open, what is granted, and then the check itself."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from capcode.errors import counted, some
from capcode.evaluation.grants import Grants
from capcode.evaluation.round_facts import Matter
from capcode.reports.documents import check
from capcode.reports.documents.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Line,
    Mark,
    Number,
    Table,
    cards,
    mark,
    table,
)
from capcode.reports.documents.check_grid import Rows, Write, check_grid
from capcode.reports.documents.common import kind_label, kind_noun
from capcode.reports.documents.rounds import grants as granted
from capcode.rounds.results import RoundResult

_RECORDS_NAMED = 200


def build(result: RoundResult) -> Document:
    document = check.build(result)
    document.title = result.title
    parts = [counted(len(result.senders), "sender"), document.tally]
    if result.grants:
        parts.insert(0, granted.headline(result.rules, result.grants, result.grants.records))
    if result.open:
        parts.append(counted(len(result.open), "open matter"))
    document.tally = "; ".join(parts)
    clashes = (
        [clash.id, kind_label(result.rules, clash.kind), ", ".join(clash.senders)]
        for clash in result.intake.standing.clashes
    )
    document.blocks[:0] = [
        cards("Open matters", matter_cards(result.open), whole=True),
        *(_grants(result, result.grants) if result.grants else ()),
        _senders(result),
        table("IDs that several senders use", ["ID", "kind", "senders"], clashes, whole=True),
        decisions_table(result),
    ]
    return document


def matter_cards(matters: Iterable[Matter]) -> Iterator[Card]:
    """Matters that say the same thing, as judgements do, share one card."""
    alike: dict[tuple[str, str], list[Matter]] = defaultdict(list)
    for matter in matters:
        alike[matter.what, matter.message].append(matter)
    for (what, message), found in alike.items():
        names = (" of ".join(filter(None, (m.record, m.sender))) or "The round" for m in found)
        at = found[0].location if len(found) == 1 and what != "unread" else None
        title = some(names, _RECORDS_NAMED)
        yield Card(Mark(what, "warn"), title, str(at) if at else "", [Line(message)])


def _grants(result: RoundResult, grants: Grants) -> Iterator[Block]:
    stage, rules = grants.stage, result.rules
    for by in rules.declared[stage.kind].totals_by[:1]:
        yield granted.totals_table(result.evaluation, grants, by)
    groups = (found for found in grants.by_place.values() if found.kind != stage.kind)
    rows: dict[str, list[list[Cell]]] = defaultdict(list)
    for record in (*grants.records, *groups):
        found = granted.determination_mark(stage, record.determination)
        rows[record.kind].append(
            [record.id, record.sender, found, *granted.grant_cells(stage, record)]
        )
    for kind, lines in rows.items():
        columns = [kind_noun(rules, kind), "sender", "result", *granted.grant_headings(stage)]
        yield table(f"Grants by {kind_noun(rules, kind)}", columns, lines)


def _senders(result: RoundResult) -> Table:
    verdicts = ("pass", "fail", "incomplete")
    rows: Iterable[list[Cell]] = (
        [
            sender.name,
            mark(sender.verdict) if sender.rows or sender.blocking else "withdrawn",
            *(Number(sender.counts[v]) if sender.counts[v] else "" for v in verdicts),
            Mark("draft", "warn") if sender.draft else "",
            ", ".join(entry.file for entry in sender.files),
        ]
        for sender in result.senders
    )
    return table("Senders", ["sender", "verdict", *verdicts, "letter", "files"], rows, whole=True)


def decisions_table(result: RoundResult) -> Table:
    rows: Iterable[list[Cell]] = (
        [
            Mark(state, "warn" if state in ("expired", "lapsed", "unmatched") else "plain"),
            " of ".join(filter(None, (made.record, made.sender))),
            made.rule,
            str(made),
        ]
        for made, state in result.decisions.items()
    )
    return table("Decisions", ["state", "record", "rule", "decision"], rows, whole=True)


def grant_columns(result: RoundResult) -> list[str]:
    return ["determination", *result.grants.stage.types] if result.grants else []


def grant_values(result: RoundResult, place: tuple[str, int] | None, write: Write) -> list[object]:
    """The cells under `grant_columns`, which are blank for what the stage does not determine."""
    record = result.determined(*place) if place else None
    if record is None or result.grants is None:
        return [write(None, 0)] * len(grant_columns(result))
    types = result.grants.stage.types
    return [
        record.determination,
        *(write(g.value, types[n].places) for n, g in record.grants.items()),
    ]


def grid(result: RoundResult, write: Write, *, inputs: bool = False) -> Rows:
    """A check's table, with the grants at the end of each row."""
    rows = check_grid(result, write, inputs=inputs)
    yield [*next(rows), *grant_columns(result)]
    places = [*(None for _ in result.account.blocking), *((j.kind, r) for j, r in result.rows())]
    for row, place in zip(rows, places, strict=True):
        yield [*row, *grant_values(result, place, write)]
