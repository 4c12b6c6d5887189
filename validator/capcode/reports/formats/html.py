"""One self-contained page. The verdict and findings need no script; a script adds the search."""

import base64
import hashlib
from collections.abc import Hashable, Iterator
from typing import Any

from markupsafe import Markup

from capcode.evaluation.check_result import CheckResult
from capcode.evaluation.verdicts import Judgement
from capcode.explanation.steps import applies, reading_order, worked
from capcode.files.writing.escaping import visible
from capcode.reports.documents import document_of
from capcode.reports.documents.blocks import Card, Line, Mark
from capcode.reports.documents.check import figure_cells, headline, record_card, troubled
from capcode.reports.documents.common import heading, kind_noun
from capcode.reports.documents.explanation import step_cards
from capcode.reports.formats.pages import asset, page
from capcode.reports.formats.style import Style

_WORKED = 60
"""Records whose calculations a page holds, those that need attention first."""
_WORKED_WITH_ALL = 400  # keeps a page within what can be sent by email
_LEFT_OUT = Card(
    Mark("not shown", "plain"),
    "Calculation",
    lines=[Line("To keep this page small, it is left to capcode explain, or to capcode serve.")],
)


def render(result: Any, style: Style) -> Iterator[str]:
    script = asset("records.js")
    yield page(
        "report.html",
        everything=style.everything,
        document=document_of(result),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        records=_records(result, style) if isinstance(result, CheckResult) else None,
    )


class _Pool(dict[Hashable, int]):
    """Each different thing once, by number. Records repeat one another a great deal."""

    def __missing__(self, item: Hashable) -> int:
        self[item] = number = len(self)
        return number


def _records(result: CheckResult, style: Style) -> dict[str, Any]:
    texts, lines, cards = _Pool(), _Pool(), _Pool()

    def number(card: Card) -> int:
        body = (lines[texts[ln.text], ln.style[0], ln.depth, texts[ln.source]] for ln in card.lines)
        return cards[texts[card.label.text], texts[card.label.tone], texts[card.title], *body]

    order = {judgement: reading_order(judgement) for judgement in result.sections}
    first = troubled(result)
    needing, budget = set(first), _WORKED_WITH_ALL if style.everything else _WORKED
    details: dict[tuple[Judgement, int], list[int]] = {}
    for judgement, row in dict.fromkeys([*first, *result.places()]):
        evaluation = judgement.evaluation
        rules = [rule for rule in order[judgement] if applies(evaluation, rule, row)]
        found = [record_card(judgement, row)] if (judgement, row) in needing else []
        if rules and budget > 0:
            found += step_cards(worked(evaluation, rules, row), judgement.id(row))
            budget -= 1
        elif rules:
            found.append(_LEFT_OUT)
        details[judgement, row] = [number(card) for card in found]
    kinds = []
    for judgement in result.sections:
        names, idle = headline(judgement), set(judgement.unchecked())
        rows = []
        for row, verdict in enumerate(judgement.verdicts):
            at = judgement.locate(row)
            state = (
                "nothing to check"
                if row in idle
                else "warning"
                if verdict == "pass" and (judgement, row) in needing
                else verdict
            )
            figures = [texts[str(cell)] for cell in figure_cells(judgement, names, row)]
            place = texts[f"{at.file} [{at.sheet}]" if at.sheet else at.file]
            rows.append(
                [
                    visible(judgement.id(row)),
                    texts[state],
                    place,
                    at.line,
                    details[judgement, row],
                    *figures,
                ]
            )
        under, kind = judgement.evaluation.rules, judgement.kind
        columns = [visible(heading(under, kind, name)) for name in names]
        kinds.append({"name": visible(kind_noun(under, kind)), "columns": columns, "rows": rows})
    return {
        "texts": [visible(str(t)) for t in texts],
        "lines": list(lines),
        "cards": list(cards),
        "kinds": kinds,
    }
