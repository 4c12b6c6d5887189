"""Rewrites schemas/ and the generated parts of docs/ from the code and the rules."""

import json
import re
from collections import Counter
from pathlib import Path

from capcode import limits
from capcode.authoring.forms import accepts, lists_of
from capcode.authoring.schemas import MODELS, schema, submission_schema
from capcode.authoring.sources.book import Book
from capcode.language.functions import AGGREGATES, FUNCTIONS
from capcode.reports.documents.book import PARTLY, Contents
from capcode.reports.documents.rule_words import BASES
from capcode.rulebook.packs import bundled_packs
from capcode.rulebook.spec import load_rules

ROOT = Path(__file__).parents[1]
PART = re.compile(r"(<!-- generated: ([^>]+) -->\n).*?(<!-- end -->)", re.S)


def table(columns, rows):
    lines = [columns, ["---"] * len(columns), *rows]
    return "".join(f"| {' | '.join(' '.join(cell.split()) for cell in line)} |\n" for line in lines)


def fields(pack, kind=None):
    (listed, *_) = lists_of(load_rules(pack), kind).values()
    rows = (
        [
            f"`{name}`",
            accepts(field),
            "Required. " * field.required + field.description,
            "; ".join(dict.fromkeys(filter(None, [field.label, *field.aliases]))),
        ]
        for name, field in listed.items()
    )
    return table(["Field", "Takes", "Meaning", "Also headed"], rows)


def clauses(name):
    contents = Contents(Book(load_rules(name)))
    sources = (row[:3] for row in contents.documents().items)
    text = table(["Cited as", "Document", "Status"], sources)

    def counts(section):
        bases = Counter(i.basis.text.removesuffix(PARTLY) for i in section.items if i.basis)
        return [str(bases[basis] or "") for basis in BASES]

    rows = ([section.title, *counts(section)] for section in contents.sections)
    text += "\n" + table(["Clause", *(basis.capitalize() for basis in BASES)], rows)
    entries = [effect.modification.entry for effect in contents.book.effects]
    if rows := [[f"`{e.id}`", e.status, e.summary] for e in entries]:
        text += "\n" + table(["Modification", "Status", "What it does"], rows)
    return text


def functions(engine=None):
    listed = [f for f in FUNCTIONS.values() if f.engine == engine] + (
        [] if engine else [*AGGREGATES.values()]
    )
    return table(["Function", "Gives"], ([f"`{f.usage}`", f.meaning] for f in listed))


def limit_table():
    found = (limit for limit in vars(limits).values() if isinstance(limit, limits.Limit))
    return table(["At most", "Of"], ([f"{limit.most:,}", limit.what] for limit in found))


PARTS = {"fields": fields, "clauses": clauses, "functions": functions, "limits": limit_table}


def generated():
    """What each file should hold."""
    schemas = {name: schema(name) for name in MODELS}
    schemas |= {
        f"submission-{pack}": submission_schema(load_rules(pack)) for pack in bundled_packs()
    }
    for name, content in schemas.items():
        yield ROOT / f"schemas/{name}.schema.json", json.dumps(content, indent=2) + "\n"

    def part(match):
        name, *arguments = match[2].split()
        return match[1] + PARTS[name](*arguments) + match[3]

    for page in sorted(ROOT.glob("docs/*.md")):
        yield page, PART.sub(part, page.read_text("utf-8"))


if __name__ == "__main__":
    for path, text in generated():
        path.write_text(text, "utf-8")
