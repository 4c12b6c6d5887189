"""Rewrites schemas/ and the generated parts of docs/ from the code and the rules."""

import json
import re
from pathlib import Path

from capcode import limits
from capcode.authoring.forms import accepts, lists_of
from capcode.authoring.schemas import MODELS, schema, submission_schema
from capcode.language.functions import AGGREGATES, FUNCTIONS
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
            "; ".join(field.aliases),
        ]
        for name, field in listed.items()
    )
    return table(["Field", "Takes", "Meaning", "Also headed"], rows)


def rule_table(rules):
    rows = ([f"`{r.id}`", r.citation, r.basis, f"{r.title}. {r.summary}"] for r in rules)
    return table(["Rule", "Clause", "Basis", "What it does"], rows)


def parameter_table(parameters):
    rows = [
        [f"`{p.name}`", p.text(), p.citation, p.entry.basis, p.entry.description]
        for p in parameters
    ]
    return "\n" + table(["Parameter", "Value", "Clause", "Basis", "Meaning"], rows) if rows else ""


def clauses(name):
    base = load_rules(name)
    pack = base.pack
    sources = ([d.short, d.title, d.status] for d in pack.entry.documents.values())
    text = (
        table(["Cited as", "Document", "Status"], sources) + "\n" + rule_table(base.rules.values())
    )
    text += parameter_table(base.parameters.values())
    for modification in pack.modification_names():
        modified = load_rules(f"{name}+{modification}")
        entry = modified.modifications[modification].entry
        text += f"\n### `{modification}`: {entry.title}\n\n"
        text += f"{' '.join(entry.summary.split())} Status: {entry.status}.\n"
        if own := [rule for rule in modified.rules.values() if rule.place.origin == modification]:
            text += "\n" + rule_table(own)
        text += parameter_table(p for p in modified.parameters.values() if p.origin == modification)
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
