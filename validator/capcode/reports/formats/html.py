"""One self-contained page. The verdict and findings need no script; a script adds the search."""

import base64
import hashlib
from collections.abc import Hashable, Iterator
from importlib.resources import files
from itertools import islice
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from capcode.evaluation.results import CheckResult
from capcode.evaluation.verdicts import Judgement
from capcode.explanation.steps import applies, reading_order, worked
from capcode.files.escaping import visible
from capcode.reports.documents import document_of
from capcode.reports.documents.blocks import Card, Cards, Chart, Mark, Notes, Number, Table
from capcode.reports.documents.check import figure_cells, headline, record_card, troubled
from capcode.reports.documents.common import heading, kind_noun
from capcode.reports.documents.explanation import step_cards
from capcode.reports.formats.style import Style
from capcode.version import __version__

_SHOWN = 200
_STEPS = 60_000  # keeps a page within what can be sent by email


def render(result: Any, style: Style) -> Iterator[str]:
    environment = Environment(
        loader=PackageLoader("capcode.reports.formats"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else visible(str(value)),
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["heading"] = _heading
    kinds = (Cards, Table, Notes, Chart, Number, Mark)
    environment.tests |= {kind.__name__: lambda v, kind=kind: isinstance(v, kind) for kind in kinds}
    folder = files("capcode.reports.formats") / "templates"
    script = (folder / "records.js").read_text("utf-8")
    document = document_of(result)

    def shown(block: Cards | Table) -> list[Any]:
        return list(islice(block.items, None if block.whole or style.everything else _SHOWN))

    yield environment.get_template("report.html").render(
        document=document,
        shown=shown,
        svg=_svg,
        version=__version__,
        css=Markup((folder / "report.css").read_text("utf-8")),
        script=Markup(script),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        records=_records(result) if isinstance(result, CheckResult) else None,
    )


def _heading(name: str) -> str:
    """A figure's name in words, with its unit in brackets."""
    if not (name.isidentifier() and name.islower()):
        return name  # it may hold a user's ID
    stem, _, unit = name.rpartition("_")
    units = {"mw": "MW", "mwh": "MWh", "h": "h"}
    return (f"{stem} ({units[unit]})" if stem and unit in units else name).replace("_", " ")


def _svg(chart: Chart) -> Markup:
    from capcode.reports.formats.charts import image  # matplotlib is slow to import

    text = image([chart], "svg", titled=False).decode()
    return Markup(text[text.index("<svg") :])


class _Pool(dict[Hashable, int]):
    """Each different thing once, by number. Records repeat one another a great deal."""

    def __missing__(self, item: Hashable) -> int:
        self[item] = number = len(self)
        return number


def _records(result: CheckResult) -> dict[str, Any]:
    texts, lines, cards = _Pool(), _Pool(), _Pool()

    def number(card: Card) -> int:
        body = (lines[texts[ln.text], ln.style[0], ln.depth, texts[ln.source]] for ln in card.lines)
        return cards[texts[card.label.text], texts[card.label.tone], texts[card.title], *body]

    order = {judgement: reading_order(judgement) for judgement in result.sections}
    first = troubled(result)
    needing, budget = set(first), _STEPS
    details: dict[tuple[Judgement, int], list[int] | None] = {}
    for judgement, row in dict.fromkeys([*first, *result.places()]):
        evaluation = judgement.evaluation
        rules = [rule for rule in order[judgement] if applies(evaluation, rule, row)]
        if rules and budget <= 0:
            details[judgement, row] = None
            continue
        steps = worked(evaluation, rules, row)
        budget -= len(steps)
        found = [record_card(judgement, row)] if (judgement, row) in needing else []
        found += step_cards(steps, judgement.id(row))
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
