"""A sender's letter. It is built from that sender's part of the result, and from nothing else."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from pathlib import PurePosixPath

from capcode.errors import counted, some
from capcode.evaluation.grants import Determined, Grants
from capcode.evaluation.verdicts import INPUT_TITLES, REJECTED, Finding, JudgedKind
from capcode.inputs.accounting.unread import Unread
from capcode.inputs.settings.decisions import EVERY_RECORD, Decision
from capcode.language.values import Gap
from capcode.reports.documents.account import add_account
from capcode.reports.documents.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Line,
    Mark,
    Notes,
    Table,
    Tone,
    cards,
    mark,
    table,
)
from capcode.reports.documents.check import figure_cells, lead
from capcode.reports.documents.common import caveats, heading, kind_label, kind_noun, provenance
from capcode.reports.documents.labels import Labels
from capcode.reports.documents.rounds import grants as granted
from capcode.rounds.assembly.ownership import exclusive_kinds
from capcode.rounds.results import RoundResult, SenderResult
from capcode.rounds.standing import Target

# A sender has no command line, so the parts of a remedy that name an option are left out.
_OPTIONS = re.compile(r"(?:, or |, naming |\. Or |\. (?=--))[^.]*?--.*", re.S)
_ENDS = {"pass": "passed", "fail": "failed", "incomplete": "could not be checked in full"}
_NOT_READ = "Your submission could not be read, so nothing in it has been checked."
_REVIEW = "If you disagree with this result, you may ask us to review it."


@dataclass(frozen=True)
class Letter:
    sender: str
    address: str
    day: date
    draft: bool
    tone: Tone
    wording: str
    """Markdown, with placeholders."""
    values: dict[str, str]
    """The text of each placeholder that does not stand for a section."""
    sections: dict[str, Document]
    document: Document
    """The heading, the cautions and the sources."""


def letters(result: RoundResult) -> list[Letter]:
    troubled = {judged: set(judged.troubled()) for judged in result.sections}
    decided = {
        (Target.at(result.evaluation.case, judged.kind, row), rule)
        for judged in result.sections
        for rule, row in judged.decided
    }
    return [_Writer(result, sender, troubled, decided).letter() for sender in result.senders]


@dataclass(frozen=True)
class _Writer:
    result: RoundResult
    sender: SenderResult
    troubled: dict[JudgedKind, set[int]]
    decided: set[tuple[Target, str]]
    """Each record and rule on which a decision takes effect."""

    def letter(self) -> Letter:
        result, sender, plan = self.result, self.sender, self.result.intake.plan
        listing = result.intake.listing(result.intake.senders[sender.scope])
        document, tone = self._heading()
        values = plan.entry.placeholders | {
            "name": (listing and listing.name) or sender.name,
            "round": result.title,
            "date": f"{plan.as_of.day} {plan.as_of:%B %Y}",
            "opening": self._opening(),
        }
        sections = {
            "results": Document("", blocks=list(self._results())),
            "reasons": self._reasons(),
        }
        if sender.blocking:
            count = f"{counted(len(sender.blocking), 'part')} of the input not read or not checked"
            document.tally = f"{document.tally}; {count}" if document.tally else count
        return Letter(
            sender.name,
            listing.address if listing else "",
            plan.as_of,
            sender.draft,
            tone,
            result.intake.wording or self._default_wording(values),
            values,
            sections,
            document,
        )

    def _heading(self) -> tuple[Document, Tone]:
        result, sender = self.result, self.sender
        document = Document(
            result.title,
            blocks=[caveats(result.evaluation.tables.named)],
            provenance=provenance(sender.files, result.rules),
        )
        if result.grants:
            document.tally = granted.headline(result.rules, result.grants, sender.determined)
            tone = granted.headline_tone(sender.determined)
            return document, "warn" if sender.blocking and tone == "good" else tone
        noun = kind_noun(result.rules, result.evaluation.case.main)
        ends = ", ".join(f"{n:,} {words}" for v, words in _ENDS.items() if (n := sender.counts[v]))
        document.tally = f"{counted(sender.counts.total(), noun)}: {ends}" if ends else ""
        has_left = not sender.rows and not sender.blocking
        document.verdict = mark("withdrawn" if has_left else sender.verdict)
        return document, document.verdict.tone

    def _opening(self) -> str:
        result = self.result
        if not self.sender.rows:
            return _NOT_READ if self.sender.blocking else "We acknowledge your withdrawal."
        if not result.grants:
            return f"We have checked your submission under the rules {result.rules.id}."
        return f"This letter gives your results in {result.title}."

    def _default_wording(self, values: dict[str, str]) -> str:
        parts = ["{opening}", "{results}", "{reasons}"]
        if self.result.grants:
            parts.insert(0, "Dear {name},")
        if self.result.grants or values["review"]:
            parts += ["## Right of review", "{review}" if values["review"] else _REVIEW]
        if values["contact"]:
            parts.append("Please address any question to {contact}.")
        if values["operator"]:
            parts.append("Yours faithfully,\n{operator}")
        return "\n\n".join(parts)

    def _results(self) -> Iterator[Block]:
        result = self.result
        by_kind = {
            judged: [row for _, row in places]
            for judged, places in groupby(self.sender.rows, lambda place: place[0])
        }
        if result.grants is None:
            yield from (self._verdicts_table(judged, rows) for judged, rows in by_kind.items())
        else:
            yield self._grants_table(result.grants)
            for judged, rows in by_kind.items():
                if judged.kind in exclusive_kinds(judged.evaluation.case)[1:]:
                    yield self._groups_table(result.grants, judged, rows)
        yield Notes("", list(self._notes_on_results()), prose=True)

    def _shown(self, judged: JudgedKind, names: list[str], rows: list[int]) -> list[str]:
        """Its own records pick the columns, so that they reveal nothing of another's."""
        evaluation, kind = judged.evaluation, judged.kind
        return [
            name
            for name in names
            if evaluation.rules.column(kind, name)
            and any(self._cell(judged, name, row) != "" for row in rows)
            and any(type(evaluation.values(kind, name)[row]) is not Gap for row in rows)
        ]

    def _cell(self, judged: JudgedKind, name: str, row: int | None) -> Cell:
        if row is None or not self.result.discretion.may_show(judged.kind, row, name):
            return ""
        return "" if self._is_assumed(judged, name, row) else figure_cells(judged, [name], row)[0]

    def _is_ended(self, kind: str, row: int) -> bool:
        made = self.result.evaluation.acceptances.on(kind, row, "")
        return made is not None and made.decision != "accept"

    def _is_assumed(self, judged: JudgedKind, name: str, row: int) -> bool:
        """Say whether a value rests on what a withdrawn or rejected record is only counted as."""
        grants, rules = self.result.grants, self.result.rules
        if grants is None or not self._is_ended(judged.kind, row):
            return False
        figure = rules.figure(judged.kind, name)
        read = {field for _, field in rules.checked(figure).needs.fields} if figure else {name}
        return not read.isdisjoint(grants.stage.counts_as)

    def _verdicts_table(self, judged: JudgedKind, rows: list[int]) -> Table:
        kind, rules = judged.kind, self.result.rules
        names = self._shown(judged, list(rules.declared[kind].headline or judged.types), rows)
        cells = (
            [judged.id(r), mark(judged.verdicts[r]), *(self._cell(judged, n, r) for n in names)]
            for r in rows
        )
        columns = [kind_label(rules, kind), "Result", *(heading(rules, kind, n) for n in names)]
        return table(f"Results by {kind_noun(rules, kind)}", columns, cells, whole=True)

    def _grants_table(self, grants: Grants) -> Table:
        stage, rules, records = grants.stage, self.result.rules, self.sender.determined
        judged = self.result.sections[0]
        rows = [record.row for record in records if record.row is not None]
        names = self._shown(judged, stage.entry.shows, rows)
        lines = [
            [
                record.id,
                *(self._cell(judged, name, record.row) for name in names),
                granted.determination_mark(stage, record.determination),
                *granted.grant_cells(stage, record),
            ]
            for record in records
        ]
        if len(lines) > 1:
            lines.append(["Total", *[""] * (len(names) + 1), *granted.total_cells(grants, records)])
        columns = [kind_label(rules, stage.kind), *(heading(rules, stage.kind, n) for n in names)]
        columns += ["Result", *granted.grant_headings(stage)]
        return table(f"Results by {kind_noun(rules, stage.kind)}", columns, lines, whole=True)

    def _groups_table(self, grants: Grants, judged: JudgedKind, rows: list[int]) -> Table:
        stage, rules = grants.stage, self.result.rules
        lines = (
            [
                group.id,
                granted.determination_mark(stage, group.determination),
                *granted.grant_cells(stage, group),
            ]
            for group in filter(None, (self.result.determined(judged.kind, row) for row in rows))
        )
        columns = [kind_label(rules, judged.kind), "Result", *granted.grant_headings(stage)]
        title = f"The same results, by {kind_noun(rules, judged.kind)}"
        return table(title, columns, lines, whole=True)

    def _notes_on_results(self) -> Iterator[str]:
        result, standing, scope = self.result, self.result.intake.standing, self.sender.scope
        if dropped := [target.id for target in standing.dropped if target.scope == scope]:
            yield (
                f"Your earlier submission had {_listed(dropped)}, and your latest does not. "
                "A later submission replaces the earlier one whole, so what it left out is not "
                "considered."
            )
        if entered := [target.id for target in standing.entered if target.scope == scope]:
            yield f"We entered {_listed(entered)} on your behalf."
        if result.grants is None:
            return
        main = ((j, row) for j, row in self.sender.rows if j.kind == result.grants.stage.kind)
        if others := [j.id(row) for j, row in main if result.determined(j.kind, row) is None]:
            if result.grants.stage.concerns:
                yield f"This stage does not concern {_listed(others)}."
            else:
                yield f"A unit has one result, on its latest row, which takes in {_listed(others)}."
        if self.sender.rows:
            tables = [f"“{PurePosixPath(t.name).name}”" for t in result.evaluation.tables.named]
            used = f", with the factors in {_listed(tables)}" if tables else ""
            yield f"We applied the rules {result.rules.id}{used}."

    def _reasons(self) -> Document:
        found = filter(None, (self._card(judged, row) for judged, row in self.sender.rows))
        document = Document(
            "",
            blocks=[
                cards("Reasons", found, whole=True),
                Notes("Decisions", list(self._decisions())),
            ],
            notices=[str(notice) for notice in self.sender.notices],
        )
        # A title row, or the guide in our own template, is nothing to the sender.
        told = (entry for entry in self.sender.unread if entry.blocks or entry.level)
        add_account(document, [_without_options(entry) for entry in told])
        return document

    def _card(self, judged: JudgedKind, row: int) -> Card | None:
        result, kind = self.result, judged.kind
        record = result.determined(kind, row)
        if record and record.determination == "withdrawn":
            return None
        stage = result.grants.stage if result.grants else None
        if stage and stage.concerns and kind == stage.kind and record is None:
            return None
        findings = result.discretion.findings(judged, row) if row in self.troubled[judged] else []
        if stage and stage.counts_as and self._is_ended(kind, row):
            findings = [finding for finding in findings if finding.rule == REJECTED]
        findings = sorted(filter(self._is_of_stage, findings), key=lambda f: f.gravity)
        lines = [line for finding in findings for line in self._lines(kind, finding)]
        if record and kind == judged.evaluation.case.main:
            lines += self._unexplained(record, findings)
        if not lines:
            return None
        is_main = kind == judged.evaluation.case.main
        title = judged.id(row) if is_main else f"{judged.id(row)} ({kind_noun(result.rules, kind)})"
        return Card(self._label(judged, row, findings), title, lines=lines)

    def _is_of_stage(self, finding: Finding) -> bool:
        rule, grants = self.result.rules.rules.get(finding.rule), self.result.grants
        return rule is None or grants is None or grants.stage.takes_in(rule)

    def _label(self, judged: JudgedKind, row: int, findings: list[Finding]) -> Mark:
        grants = self.result.grants
        if grants and (record := self.result.determined(judged.kind, row)):
            return granted.determination_mark(grants.stage, record.determination)
        if grants:
            return Mark("note", "plain")
        if judged.verdicts[row] != "pass":
            return mark(judged.verdicts[row])
        return Mark("accepted" if all(f.decision for f in findings) else "warning", "warn")

    def _message(self, finding: Finding) -> str:
        if (made := finding.decision) is None:
            return finding.message
        return finding.message.replace(str(made), self._decision(made))

    def _decision(self, made: Decision) -> str:
        """Word a decision. Its reason is kept back while it may be meant for another sender."""
        if made in self.result.intake.standing.placement.in_doubt:
            return f"{made.made}. The reason will be given in the final letter."
        return str(made)

    def _lines(self, kind: str, finding: Finding) -> Iterator[Line]:
        message = Labels([self.result.rules]).relabelled(kind, self._message(finding))
        yield Line(lead(finding) + message)
        rule = self.result.rules.rules.get(finding.rule)
        if finding.decision and finding.outcome == "warn" and rule and rule.entry.withholds == []:
            yield Line("That decision does not change the quantity above.")
        at, intake = finding.location, self.result.intake
        is_own = at is not None and intake.owner(at.file) is intake.senders[self.sender.scope]
        basis = " (assumed rule)" if finding.basis == "assumed" else ""
        yield Line(f"{finding.citation}{basis}", "quiet", 1, str(at) if is_own else "")

    def _unexplained(self, record: Determined, findings: list[Finding]) -> list[Line]:
        """Say why a grant is withheld or unknown, where none of the record's own findings does."""
        if any(finding.outcome != "warn" for finding in findings):
            return []
        labels = Labels([self.result.rules])
        reasons = dict.fromkeys(grant.why for grant in record.grants.values() if grant.why)
        said = (labels.relabelled(record.kind, why) for why in reasons)
        return [Line(f"{text[0].upper()}{text[1:]}.") for text in said]

    def _decisions(self) -> Iterator[str]:
        """List the decisions that no reason shows, and those that a later one has replaced."""
        result, placement = self.result, self.result.intake.standing.placement
        shown: dict[tuple[Decision, str], list[str]] = defaultdict(list)
        for target, by_rule in placement.standing.items():
            if target.scope != self.sender.scope:
                continue
            for made in by_rule.values():
                rule = result.rules.rules.get(made.rule)
                is_judgement = rule is not None and rule.is_judgement
                is_a_reason = made.decision == "reject" or (made.rule and not is_judgement)
                applies = not made.rule or (target, made.rule) in self.decided
                if result.decisions[made] == "applied" and applies and not is_a_reason:
                    shown[made, ""].append(target.id)
            for made in placement.also_in_force.get(target, ()):
                if made.decision != "accept":
                    shown[made, ""].append(target.id)
            for made in placement.superseded.get(target, ()):
                if made.record != EVERY_RECORD or made.decision != "accept":
                    shown[made, " This no longer stands."].append(target.id)
        whole = placement.whole_withdrawals.get(self.sender.scope)
        if whole and (whole, "") not in shown:
            shown[whole, ""].append("Your whole submission")
        for (made, ending), names in shown.items():
            rule = result.rules.rules.get(made.rule)
            about = rule.title if rule else INPUT_TITLES.get(made.rule)
            point = f", on “{about}”" if about else ""
            yield f"{_listed(names)}{point}. {self._decision(made)}{ending}"


def _without_options(entry: Unread) -> Unread:
    reason = re.sub("by --(skip|column)", "by us", entry.reason)
    return replace(entry, reason=reason, remedy=_OPTIONS.sub(".", entry.remedy))


def _listed(names: list[str]) -> str:
    return some(names, len(names))
