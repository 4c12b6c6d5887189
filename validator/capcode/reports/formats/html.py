"""The HTML format: one self-contained page, which needs a script only for its search."""

import base64
import hashlib
from collections.abc import Hashable, Iterator
from typing import Any

from markupsafe import Markup

from capcode.authoring.sources.book import Book
from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.result import Result
from capcode.evaluation.verdicts import JudgedKind
from capcode.explanation.steps import applies, reading_order, worked
from capcode.files.writing.escaping import visible
from capcode.reports.by_result import document_of
from capcode.reports.documents.blocks import Card, Line, Mark
from capcode.reports.documents.book import COVERAGE, KEY, TERMS, Contents
from capcode.reports.documents.check import figure_cells, headline, record_card
from capcode.reports.documents.common import heading, kind_noun
from capcode.reports.documents.explanation import step_cards
from capcode.reports.formats.style import Style
from capcode.reports.formats.templating import asset, page

_WORKED = 60
"""Records whose calculations a page holds, those that need attention first."""
_WORKED_WITH_ALL = 400  # keeps a page within what can be sent by email
_STYLES = {"text": "t", "quiet": "q", "code": "c", "paste": "c"}
_LEFT_OUT = Card(
    Mark("not shown", "plain"),
    "Calculation",
    lines=[Line("To keep this page small, it is left to capcode explain, or to capcode serve.")],
)


def render(result: Result, style: Style) -> Iterator[str]:
    if isinstance(result, Book):
        yield page(
            "book.html",
            everything=True,
            document=document_of(result),
            contents=Contents(result),
            terms=TERMS,
            coverage=COVERAGE,
            summary=" ".join(result.rules.pack.entry.summary.split()),
            bases=KEY,
            has_texts=bool(result.texts.by_document),
            own_css=Markup(asset("book.css")),
            **_script("book.js"),
        )
        return
    yield page(
        "report.html",
        everything=style.everything,
        document=document_of(result),
        records=_records(result, style) if isinstance(result, CheckResult) else None,
        **_script("records.js"),
    )


def _script(name: str) -> dict[str, str]:
    script = asset(name)
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return {"script": Markup(script), "script_hash": digest}


class _Pool(dict[Hashable, int]):
    """A store that numbers each different thing once, since records repeat one another a lot."""

    def __missing__(self, item: Hashable) -> int:
        self[item] = number = len(self)
        return number


def _records(result: CheckResult, style: Style) -> dict[str, Any]:
    texts, lines, cards = _Pool(), _Pool(), _Pool()

    def number(card: Card) -> int:
        body = (
            lines[texts[part], _STYLES[line.style], line.depth, texts[line.source]]
            for line in card.lines
            for part in line.parts
        )
        return cards[texts[card.label.text], texts[card.label.tone], texts[card.title], *body]

    order = {judged: reading_order(judged) for judged in result.sections}
    first = result.troubled()
    needing, budget = set(first), _WORKED_WITH_ALL if style.everything else _WORKED
    details: dict[tuple[JudgedKind, int], list[int]] = {}
    for judged, row in dict.fromkeys([*first, *result.rows()]):
        evaluation = judged.evaluation
        rules = [rule for rule in order[judged] if applies(evaluation, rule, row)]
        found = (
            [record_card(judged, row, in_round=result.facts is not None)]
            if (judged, row) in needing
            else []
        )
        if rules and budget > 0:
            found += step_cards(worked(evaluation, rules, row), judged.id(row))
            budget -= 1
        elif rules:
            found.append(_LEFT_OUT)
        details[judged, row] = [number(card) for card in found]
    kinds = []
    for judged in result.sections:
        names, idle = headline(judged), set(judged.unchecked())
        rows = []
        for row, verdict in enumerate(judged.verdicts):
            at = judged.locate(row)
            state = (
                "nothing to check"
                if row in idle
                else "warning"
                if verdict == "pass" and (judged, row) in needing
                else verdict
            )
            figures = [texts[str(cell)] for cell in figure_cells(judged, names, row)]
            place = texts[f"{at.file} [{at.sheet}]" if at.sheet else at.file]
            rows.append(
                [
                    visible(judged.id(row)),
                    texts[state],
                    place,
                    at.line,
                    details[judged, row],
                    *figures,
                ]
            )
        under, kind = judged.evaluation.rules, judged.kind
        columns = [visible(heading(under, kind, name)) for name in names]
        kinds.append({"name": visible(kind_noun(under, kind)), "columns": columns, "rows": rows})
    return {
        "texts": [visible(str(t)) for t in texts],
        "lines": list(lines),
        "cards": list(cards),
        "kinds": kinds,
    }
