"""The rule book as people read it. The page, the Markdown and the manual's list come from it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from capcode.authoring.sources.book import Amendment, Book, Effect, Entry, name_of
from capcode.authoring.sources.citing import clauses_of
from capcode.comparison.changes import cells_of
from capcode.errors import counted, some
from capcode.evaluation.tables import Tables
from capcode.inputs.accounting.account import Account
from capcode.reports.documents.blocks import (
    Block,
    Card,
    Cell,
    Document,
    Line,
    Mark,
    Notes,
    Number,
    Table,
    Tone,
    cards,
    table,
)
from capcode.reports.documents.common import provenance
from capcode.reports.documents.labels import Labels
from capcode.reports.documents.rule_words import (
    BASES,
    Statement,
    about_examples,
    examples_table,
    parameter_value,
    statements,
)
from capcode.rulebook.clauses import Clause, split_number
from capcode.rulebook.models import Basis, TableEntry
from capcode.rulebook.parameters import Parameter
from capcode.rulebook.rules import Rule
from capcode.rulebook.ruleset import RuleSet

_TONES: dict[Basis, Tone] = {
    "source": "good",
    "derived": "plain",
    "reported": "warn",
    "assumed": "bad",
}
TERMS = (
    "A term in [square brackets] is something that a record states, a parameter, or the result of "
    "another rule. Each rule is marked with its basis."
)
COVERAGE = (
    "A clause counts as covered if any rule cites any part of it, so read each text for the parts "
    "that no rule beside it takes in. A text is shown as it was given, with any tracked changes "
    "that its copy has flattened."
)
PARTLY = ", with an assumption"
KEY: dict[str, str] = {
    **{str(basis): meaning for basis, meaning in BASES.items()},
    f"…{PARTLY}": "Part of it is an interpretation, which its summary gives after “Assumed”.",
}
_STATES = {
    "changed": "These words have changed since the rules were last held to them.",
    "gone": "This clause was not found in the text, though it was once pinned.",
    "not found": "This clause was not found in the text.",
}


@dataclass(frozen=True)
class Link:
    anchor: str
    text: str


@dataclass(frozen=True)
class Item:
    """A rule, a parameter or a table, under the clause that it cites."""

    anchor: str
    what: str
    title: str
    citation: str
    basis: Mark | None
    summary: str
    statements: Sequence[Statement]
    examples: Table | None = None
    uses: Sequence[Link] = ()
    used_by: Sequence[Link] = ()
    values: Table | None = None
    """The factors, if it is a table."""
    about_examples: str = ""


@dataclass(frozen=True)
class Section:
    anchor: str
    title: str
    heading: str
    """The clause's own heading, if its text is given."""
    text: str | None
    warning: str
    items: Sequence[Item]
    changes: Sequence[Card]


class Contents:
    def __init__(self, book: Book) -> None:
        self.book, self.rules, self.labels = book, book.rules, Labels([book.rules])
        self._users: dict[str, list[Rule]] = defaultdict(list)
        for rule in self.rules.rules.values():
            for used in self._used_by(rule):
                self._users[anchor_of(used)].append(rule)
        self._anchored: set[str] = set()

    @cached_property
    def sections(self) -> list[Section]:
        return [self.section(entry) for entry in self.book.entries]

    @property
    def tally(self) -> str:
        bases = Counter(rule.basis for rule in self.rules.rules.values())
        named = sum(bool(entry.clause.name) for entry in self.book.entries)
        parts = ", ".join(f"{bases[basis]:,} {basis}" for basis in BASES if bases[basis])
        said = f"{counted(bases.total(), 'rule')} on {counted(named, 'clause')}: {parts}"
        states = Counter(entry.state for entry in self.book.entries)
        if lost := states["gone"] + states["not found"]:
            said += f"; {counted(lost, 'cited clause')} not found in the text"
        if states["changed"]:
            said += f"; the words of {counted(states['changed'], 'clause')} have changed"
        if self.book.texts.by_document:
            numbered = [clause for clause, _ in self.book.uncovered if split_number(clause.name)]
            twinned = sum(bool(self._twins(clause)) for clause in numbered)
            said += f"; {counted(len(numbered) - twinned, 'clause')} not covered"
            if twinned:
                said += f", and {twinned:,} more cited only as another document's"
            if parts_left := len(self.book.uncovered) - len(numbered):
                said += f"; {counted(parts_left, 'part')} with no number not covered"
        return said

    def to_confirm(self) -> list[tuple[Link, str, Mark, str]]:
        """List what is assumed, wholly and then in part, and last what is only reported."""
        found: dict[str, tuple[Link, str, Mark, str]] = {}
        for basis in ("assumed", PARTLY, "reported"):
            for item in (item for section in self.sections for item in section.items):
                if item.anchor and item.basis and item.basis.text.endswith(basis):
                    link = Link(item.anchor, item.title)
                    found.setdefault(item.anchor, (link, item.citation, item.basis, item.summary))
        return list(found.values())

    def documents(self) -> Table:
        given, cited = self.book.texts.by_document, {e.clause.document for e in self.book.entries}
        rows = (
            [
                d.short,
                " ".join(d.title.split()),
                d.status,
                "given" if name in given else "not given",
            ]
            for name, d in self.book.documents.items()
            if name in cited
        )
        return table("Documents", ["Cited as", "Document", "Status", "Text"], rows, whole=True)

    def modifications(self) -> Table:
        def touched(effect: Effect) -> str:
            ends = (end for each in effect.amendments for end in (each.before, each.after) if end)
            clauses = (c for end in ends for c in clauses_of(end, self.book.documents))
            return "; ".join(dict.fromkeys(map(self.title_of, clauses)))

        rows = (
            [
                effect.modification.entry.title,
                effect.modification.entry.status,
                "applied" if effect.applied else "not applied",
                " ".join(effect.modification.entry.summary.split()),
                touched(effect),
            ]
            for effect in self.book.effects
        )
        columns = ["Modification", "Status", "In this book", "Summary", "Clauses"]
        return table("Modifications", columns, rows, whole=True)

    def uncovered(self) -> list[tuple[str, str, str]]:
        """List the title, the heading and the text of each clause that nothing cites."""
        found = []
        for clause, passage in self.book.uncovered:
            heading = _short(passage.heading)
            if twins := self._twins(clause):
                heading += f" (Rules cite {some(map(self.title_of, twins))}, under that number.)"
            cited = (entry.clause for entry in self.book.entries)
            if any(c.document == clause.document and clause.takes_in(c.name) for c in cited):
                heading += " (Only its opening words are meant. Rules cite clauses under it.)"
            found.append((self.title_of(clause), heading, passage.text))
        return found

    def _twins(self, clause: Clause) -> list[Clause]:
        """A proposal reprints the clauses of its code, under the same numbers."""
        if clause.name.replace(".", "").isdigit():
            return []
        others = (e.clause for e in self.book.entries if e.clause.document != clause.document)
        return [other for other in others if other.name and other.takes_in(clause.name)]

    def title_of(self, clause: Clause) -> str:
        short = self.book.documents[clause.document].short
        return f"{short} {clause.name}" if clause.name else f"{short}, with no clause named"

    def section(self, entry: Entry) -> Section:
        clause, citing = entry.clause, entry.citing
        passage = self.book.texts.by_document.get(clause.document, {}).get(clause.name)
        items = [self._rule(rule) for rule in citing.rules.values()]
        items += map(self._parameter, citing.parameters.values())
        items += (self._table(*named) for named in citing.tables.items())
        changes = [self._change(*pair) for pair in self.book.amendments_of(clause)]
        return Section(
            clause_anchor(clause),
            self.title_of(clause),
            _short(passage.heading) if passage else "",
            entry.text,
            _STATES.get(entry.state or "", ""),
            items,
            changes,
        )

    def _first_anchor(self, cited: Rule | Parameter) -> str:
        """What cites several clauses stands under each, and a link leads to the first."""
        if (anchor := anchor_of(cited)) in self._anchored:
            return ""
        self._anchored.add(anchor)
        return anchor

    def _rule(self, rule: Rule) -> Item:
        what = {"check": "check", "figure": "figure", "function": "definition"}[rule.role]
        said = list(statements(self.rules, rule))
        if rule.role == "figure" and rule.label != rule.title:
            said.insert(0, Statement("Is called", f"[{rule.label}]"))
        return Item(
            self._first_anchor(rule),
            "judgement" if rule.is_judgement else what,
            rule.title,
            rule.citation,
            Mark(rule.basis + PARTLY, "warn")
            if rule.entry.assumes
            else Mark(rule.basis, _TONES[rule.basis]),
            rule.summary,
            said,
            examples_table(self.rules, rule),
            [self._link(used) for used in self._used_by(rule)],
            [self._link(user) for user in self._users[anchor_of(rule)]],
            about_examples=about_examples(self.rules, rule),
        )

    def _table(self, name: str, entry: TableEntry) -> Item:
        values = factors_table(self.labels, Tables.load(self.rules.pack, [name], Account()))
        summary = f"Its name is “{name}”, and it is {entry.status}."
        return Item("", "table", entry.title, "", None, summary, (), values=values)

    def _parameter(self, parameter: Parameter) -> Item:
        basis = parameter.entry.basis
        value = parameter_value(self.rules, parameter)
        if "=" in parameter.origin:
            value += ", as set for this book"
        return Item(
            self._first_anchor(parameter),
            "parameter",
            self.labels.term("", parameter.name),
            parameter.citation,
            Mark(basis, _TONES[basis]),
            " ".join(parameter.entry.description.split()),
            [Statement("Is", value)],
            used_by=[self._link(user) for user in self._users[anchor_of(parameter)]],
        )

    def _link(self, cited: Rule | Parameter) -> Link:
        if isinstance(cited, Rule):
            return Link(anchor_of(cited), cited.title)
        value = _short(parameter_value(self.rules, cited))
        return Link(anchor_of(cited), f"{self.labels.term('', cited.name)} ({value})")

    def _used_by(self, rule: Rule) -> list[Rule | Parameter]:
        """List the rules and parameters that a rule names in its own formulas."""
        checked = self.rules.checked(rule)
        waiting = [term for term in (checked.warn_when, checked.body, checked.when) if term]
        found: dict[Rule | Parameter, None] = {}
        while waiting:
            term = waiting.pop()
            # The last part of a call is the called function's own body.
            waiting += reversed(term.args[:-1] if term.op == "apply" else term.args)
            if term.op == "parameter":
                found[self.rules.parameters[term.detail]] = None
            found |= dict.fromkeys(self.rules.named_in([term]))
        return list(found)

    def _change(self, effect: Effect, amendment: Amendment[Any]) -> Card:
        ends = zip(effect.sides, (amendment.before, amendment.after), strict=True)
        old, new = (_worded(rules, cited) for rules, cited in ends)
        pairs = [(lead, old.get(lead), new.get(lead)) for lead in {**old, **new}]
        subject, entry = amendment.subject, effect.modification.entry
        title = (
            subject.title
            if isinstance(subject, Rule)
            else Labels(effect.sides).term("", subject.name)
        )
        state = "which is applied in this book" if effect.applied else "which is not applied here"
        lines = [Line(f"By “{entry.title}”, {state}.", "quiet")]
        if effect.applied and amendment.before is None:
            pairs = []  # it stands in full above
        return Card(mark_of(amendment), title, "", lines, [p for p in pairs if p[1] != p[2]])


def factors_table(labels: Labels, tables: Tables) -> Table:
    rows: Iterator[list[Cell]] = (
        [labels.choice(curve), band, "" if hours is None else Number(hours), Number(factor)]
        for (curve, band, hours), factor in cells_of(tables.curves).items()
    )
    return table("Factors", ["Class", "Size", "Hours", "Factor"], rows, whole=True)


def mark_of(amendment: Amendment[Any]) -> Mark:
    words = {"adds": "added", "removes": "removed", "changes": "changed"}
    return Mark(words[amendment.action], "warn")


def anchor_of(cited: Rule | Parameter) -> str:
    return f"{'rule' if isinstance(cited, Rule) else 'parameter'}-{name_of(cited)}"


def clause_anchor(clause: Clause) -> str:
    name = "".join(c if c.isalnum() or c == "." else "-" for c in clause.name).strip("-")
    return f"clause-{clause.document}-{name}".rstrip("-")


def _worded(rules: RuleSet, cited: Rule | Parameter | None) -> dict[str, str]:
    if cited is None:
        return {}
    if isinstance(cited, Parameter):
        return {"Is": parameter_value(rules, cited)}
    said: dict[str, str] = {"Cites": cited.citation, "Basis": cited.basis, "Summary": cited.summary}
    for lead, words, _ in statements(rules, cited):
        said[lead] = f"{said[lead]}; or if {words}" if lead in said else words
    return said


def _short(heading: str) -> str:
    """Cut short a long list, or the first sentence that stands for a missing title."""
    return heading if len(heading) <= 100 else f"{heading[:90].rpartition(' ')[0]}…"


def build(result: Book) -> Document:
    contents = Contents(result)
    rules = result.rules
    confirm: Iterator[list[Any]] = (
        [link.text, citation, basis, summary]
        for link, citation, basis, summary in contents.to_confirm()
    )
    uncovered = ([title, heading] for title, heading, _ in contents.uncovered())
    return Document(
        f"Rule book: {rules.pack.entry.title}",
        f"rules {rules.id}",
        tally=contents.tally,
        blocks=[
            Notes("", _how_to_read(rules), prose=True),
            table(
                "To be confirmed", ["Rule", "Clause", "Basis", "What it does"], confirm, whole=True
            ),
            contents.documents(),
            contents.modifications(),
            *(block for section in contents.sections for block in _blocks(section)),
            table("Clauses that no rule cites", ["Clause", "Heading"], uncovered, whole=True),
        ],
        provenance=provenance(result.inputs, rules),
    )


def _how_to_read(rules: RuleSet) -> list[str]:
    summary = " ".join(rules.pack.entry.summary.split())
    bases = (f"“{basis}”: {meaning}" for basis, meaning in KEY.items())
    return [*filter(None, [summary]), TERMS, *bases, COVERAGE]


def _blocks(section: Section) -> Iterator[Block]:
    paragraphs = [line.expandtabs(1) for line in (section.text or "").splitlines() if line.strip()]
    said = [*filter(None, [section.warning]), *paragraphs]
    yield Notes(section.title, said or [f"{counted(len(section.items), 'entry')}."], prose=True)
    for item in section.items:
        lines = [Line(item.summary)] if item.summary else []
        lines += (Line(f"{s.lead}: {s.words}", source=s.citation) for s in item.statements)
        if item.about_examples:
            lines.append(Line(item.about_examples))
        for lead, links in (("Uses", item.uses), ("Used by", item.used_by)):
            if links:
                lines.append(Line(f"{lead}: {'; '.join(link.text for link in links)}", "quiet"))
        label = item.basis or Mark(item.what, "plain")
        yield cards(
            "", [Card(label, f"{item.title} ({item.what})", item.citation, lines)], whole=True
        )
        for listed in filter(None, (item.examples, item.values)):
            yield table("", listed.columns, listed.items, whole=True)
    yield cards("", section.changes, whole=True)
