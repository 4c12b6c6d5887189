"""A sender's letter. It is built from that sender's part of the result, and from nothing else."""

import re
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from capcode.errors import counted
from capcode.evaluation.verdicts import JudgedKind
from capcode.language.values import Gap
from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import Document, Notes, Table, cards, mark, table
from capcode.reports.documents.check import figure_cells, record_card
from capcode.reports.documents.common import caveats, heading, kind_label, kind_noun, provenance
from capcode.rounds.results import RoundResult, SenderResult

# A sender has no command line, so the parts of a remedy that name an option are left out.
_OPTIONS = re.compile(r"(?:, or |, naming |\. Or |\. (?=--))[^.]*?--.*", re.S)
_ENDS = {"pass": "passed", "fail": "failed", "incomplete": "could not be checked in full"}


@dataclass(frozen=True)
class Letter:
    to: str
    operator: str
    day: date
    opening: str
    document: Document


def letters(result: RoundResult) -> list[Letter]:
    troubled = {judged: set(judged.troubled()) for judged in result.sections}
    return [_letter(result, sender, troubled) for sender in result.senders]


def _letter(
    result: RoundResult, sender: SenderResult, troubled: dict[JudgedKind, set[int]]
) -> Letter:
    noun = kind_noun(result.rules, result.evaluation.case.main)
    ends = ", ".join(f"{n:,} {words}" for v, words in _ENDS.items() if (n := sender.counts[v]))
    document = Document(
        result.title,
        verdict=mark(sender.verdict),
        tally=f"{counted(sender.counts.total(), noun)}: {ends}" if ends else "",
        notices=[str(notice) for notice in sender.notices],
        provenance=provenance(sender.files, result.rules),
    )
    for judged, places in groupby(sender.rows, lambda place: place[0]):
        document.blocks.append(_results(judged, [row for _, row in places]))
    reasons = (record_card(j, row) for j, row in sender.rows if row in troubled[j])
    accepted = [
        f"{j.id(row)}, {j.evaluation.rules.rules[rule].title}. {made}"
        for j, row in sender.rows
        for (rule, at), made in j.decided.items()
        if at == row and made.decision == "accept" and j.evaluation.rules.rules[rule].is_judgement
    ]
    document.blocks += [cards("Reasons", reasons, whole=True), Notes("Decisions", accepted)]
    document.blocks.append(caveats(result.evaluation.tables.named))
    add_account(document, [replace(e, remedy=_OPTIONS.sub(".", e.remedy)) for e in sender.unread])
    opening = f"We have checked your submission under the rules {result.rules.id}."
    if not sender.rows:
        opening = "Your submission could not be read, so nothing in it has been checked."
    plan = result.intake.plan
    return Letter(sender.name, plan.entry.operator, plan.as_of, opening, document)


def _results(judged: JudgedKind, rows: list[int]) -> Table:
    """Tabulate a sender's results. Its own records pick the columns, so they reveal no other's."""
    evaluation, kind, rules = judged.evaluation, judged.kind, judged.evaluation.rules
    names = [
        name
        for name in rules.declared[kind].headline or judged.types
        if rules.column(kind, name)
        and any(type(evaluation.values(kind, name)[r]) is not Gap for r in rows)
    ]
    label = kind_label(rules, kind)
    cells = (
        [judged.id(r), mark(judged.verdicts[r]), *figure_cells(judged, names, r)] for r in rows
    )
    columns = [label, "Result", *(heading(rules, kind, name) for name in names)]
    return table(f"Results by {kind_noun(rules, kind)}", columns, cells, whole=True)
