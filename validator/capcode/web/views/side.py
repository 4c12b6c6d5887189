"""The lists from which files, rules and tables are chosen, and the preview of a table."""

import json
from contextlib import suppress
from functools import cache
from typing import Any

from capcode.errors import CapcodeError
from capcode.evaluation.tables import Tables
from capcode.files.reading import SHEET_SUFFIXES
from capcode.inputs.accounting.account import Account
from capcode.language.curves import Curve
from capcode.language.values import display
from capcode.reports.documents.blocks import Cell, Document, Number, Table
from capcode.reports.documents.labels import Labels
from capcode.rulebook.models import ModificationFile
from capcode.rulebook.packs import Pack, bundled_packs, pack_title
from capcode.rulebook.spec import versions_of
from capcode.web.choices import Choices, Rules, Target, ViewRequest
from capcode.web.pages import Reply, fragment
from capcode.web.session import Session


def choose(session: Session, request: ViewRequest) -> Reply:
    choices, auction = request.choices, session.auction
    pack, before = session.chosen_rules(choices)
    rules, roles = session.rules(choices), session.roles(choices)
    packs = {name: pack_title(name) for name in bundled_packs()}
    if auction.is_set and auction.choices.pack not in packs:
        packs = {auction.choices.pack: auction.title} | packs
    own = [*auction.choices.tables, *(n for n in roles if roles[n] in ("table", "both"))]
    own = [
        name
        for name in dict.fromkeys([*own, *choices.tables])
        if name not in rules.pack.entry.tables
    ]
    sides = {"rules": before, "to": choices.to or before}
    fields = {n: rules.label(k, n) for k in rules.subject(None) for n in rules.fields(k)}
    return fragment(
        "choose.html",
        choices=choices,
        auction=auction,
        roles=roles,
        unsaved=session.uploads.unsaved(),
        undo=Target(version=session.whole_version()) if session.uploads.steps else None,
        packs=packs,
        pack=rules.pack,
        holding={"pack": pack, "rules": before.model_dump()},
        sides={key: _lists(session, choices, pack, side) for key, side in sides.items()},
        own_tables=own,
        other_sheets=[n for n in roles if n.lower().endswith(SHEET_SUFFIXES) and n not in own],
        is_real=lambda name: session.is_real(choices, name),
        references={
            kind: rules.declared[kind].description or Labels([rules]).kind(kind)
            for kind in rules.references()
        },
        fields=fields,
        said=session.wording(choices).text,
    )


def _lists(session: Session, choices: Choices, name: str, chosen: Rules) -> dict[str, Any]:
    rules = session.rules(choices)
    with suppress(CapcodeError):  # the result says what is wrong, and the lists must stay
        rules = session.load(chosen.model_copy(update={"parameters": {}}).spec(name))
    pack, labels = rules.pack, Labels([rules])
    modifications = dict(_modifications(pack))
    uploaded = (f"./{n}" for n, role in session.roles(choices).items() if role == "modification")
    for key in (*uploaded, *session.auction.choices.rules.modifications, *chosen.modifications):
        with suppress(CapcodeError):
            modifications[key] = modifications.get(key) or pack.modification(key).entry
    studied = {name for method in pack.methods.values() for name in method.parameters}
    return {
        "chosen": chosen,
        "versions": {version: pack.entry.versions[version] for version in versions_of(pack)},
        "modifications": modifications,
        "parameters": [
            (parameter, labels.of(name))
            for name, parameter in rules.parameters.items()
            if name not in studied and parameter.type.base != "list"
        ],
    }


@cache
def _modifications(pack: Pack) -> dict[str, ModificationFile]:
    found = {}
    for name in pack.modification_names():
        with suppress(CapcodeError):
            found[name] = pack.modification(name).entry
    return found


def adopt(session: Session, request: ViewRequest) -> Reply:
    """Choose the tables that have just arrived, unless real ones are chosen or named already."""
    choices = request.choices
    roles = session.roles(choices)
    arrived = [name for name in request.names if roles.get(name) in ("table", "both")]
    kept = [name for name in choices.tables if session.is_real(choices, name)]
    is_settled = any(heading.tables for heading in session.headings().values())
    if arrived and not (is_settled or kept):
        choices = choices.model_copy(update={"tables": arrived})
    tables_only = arrived and not session.files(choices)
    answer = {"choices": choices.model_dump(), "preview": arrived[0] if tables_only else None}
    return Reply(json.dumps(answer).encode())


def table(session: Session, request: ViewRequest) -> Reply:
    rules, name = session.rules(request.choices), request.name
    tables, labels = Tables.load(rules.pack, [name], account := Account()), Labels([rules])
    is_both = session.roles(request.choices).get(name) == "both"
    unread = (entry for entry in account.unread if not (is_both and entry.what == "sheet"))
    notices = [*account.notices, *(e.notice for e in unread if e.blocks or e.level)]
    document = Document(
        "",
        blocks=[_curve(labels, curve) for curve in tables.curves.values()],
        notices=list(map(str, notices)),
    )
    return fragment(
        "table.html",
        name=name,
        info=tables.named[0],
        is_used=name in request.choices.tables,
        has_files=bool(session.files(request.choices)),
        document=session.wording(request.choices).document(document),
    )


def _curve(labels: Labels, curve: Curve) -> Table:
    grid = curve.grid
    columns = [f"{display(hours)} h" for hours in grid.hours.edges] or ["Factor"]
    rows: list[list[Cell]] = [
        [curve.band_label(band), *(Number(factor, 3) for factor in factors)]
        for band, factors in enumerate(grid.factors)
    ]
    title = ", ".join(map(labels.choice, curve.label.split(", ")))
    return Table(title[:1].upper() + title[1:], ["Size", *columns], rows, len(rows), whole=True)
