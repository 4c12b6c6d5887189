"""The rule book, a clause at a time."""

from functools import lru_cache

from capcode.authoring.sources.book import Book
from capcode.authoring.sources.citing import clauses_of
from capcode.reports.documents.book import Contents, anchor_of, clause_anchor
from capcode.rulebook.ruleset import RuleSet
from capcode.web.choices import ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session


@lru_cache(maxsize=4)
def _book(rules: RuleSet) -> Book:
    return Book(rules, with_modifications=False)


def book(session: Session, request: ViewRequest) -> Reply:
    """`name` is the anchor of a clause, or of a rule or parameter that cites it."""
    whole = _book(session.rules(request.choices))
    contents, section = Contents(whole), None
    rule = whole.rules.rules.get(request.name.removeprefix("rule-"))
    first = clauses_of(rule, whole.documents)[:1] if rule else []
    for entry in sorted(whole.entries, key=lambda entry: entry.clause not in first):
        anchors = [clause_anchor(entry.clause), *map(anchor_of, entry.citing.rules.values())]
        if request.name in (*anchors, *map(anchor_of, entry.citing.parameters.values())):
            section = contents.section(entry)
            break
    return fragment(
        "rule_book.html",
        section=section,
        name=request.name,
        clauses=[(clause_anchor(e.clause), contents.title_of(e.clause)) for e in whole.entries],
        rules=whole.rules,
        tally=contents.tally,
    )
