import json
import sys

import click

from capcode.authoring import forms
from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.output import put
from capcode.cli.streams import say
from capcode.rulebook.spec import load_rules

_FORMS = ("text", "yaml", "json", "csv", "xlsx")


@click.command("template", cls=Command)
@click.argument("pack")
@click.option(
    "--format",
    "form",
    type=click.Choice(_FORMS),
    help="By default YAML, or what the ending of --output implies.",
)
@click.option(
    "--output",
    "-o",
    type=options.FILE,
    metavar="FILE",
    help="Write to this file. YAML and JSON get their schema beside it.",
)
@click.option(
    "--kind", metavar="KIND", help="Only this kind of record, which may be reference data."
)
@click.option("--section", metavar="NAME", help="Only this section, such as qualification.")
def command(
    pack: str, kind: str | None, section: str | None, form: str | None, output: str | None
) -> None:
    """Write an empty submission: a workbook with drop-downs, a CSV, or YAML."""
    rules, path = load_rules(pack), options.destination(output)
    form = form or (path.suffix.lower().lstrip(".") if path else "yaml")
    lists = forms.lists_of(rules, kind, section)
    if kind in rules.references() and form not in ("csv", "xlsx"):
        raise click.UsageError("A form for reference data is a .csv or .xlsx file.")
    schema = f"{rules.pack.id}.schema.json"
    if form == "xlsx":
        if path is None and sys.stdout.isatty():
            raise click.UsageError("A workbook needs --output FILE.xlsx.")
        put([forms.as_workbook(lists)], path, replacing=())
    elif form == "csv":
        put([forms.as_csv(lists).encode()], path, replacing=())
    else:
        write = forms.as_json if form == "json" else forms.as_yaml
        put([write(rules, lists, schema).encode()], path, replacing=())
        if path:
            from capcode.authoring.schemas import submission_schema

            put([json.dumps(submission_schema(rules), indent=2).encode()], path.with_name(schema))
    if path:
        say(f"Wrote {path}.")
