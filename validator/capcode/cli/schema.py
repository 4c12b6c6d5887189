import json

import click

from capcode.api.request import Request
from capcode.api.running.loop import rules_for
from capcode.authoring.schemas import MODELS, schema, submission_schema
from capcode.cli import options
from capcode.cli.base import Command, warn_of_unused
from capcode.cli.output import put


@click.command("schema", cls=Command)
@click.argument("name", type=click.Choice(["submission", *MODELS]))
@options.rules
@click.option(
    "--output", "-o", type=options.FILE, metavar="FILE", help="Write the schema to this file."
)
def command(name: str, rules: str | None, output: str | None) -> None:
    """Print the JSON Schema of a submission, a rule file, a study or a report."""
    if name != "submission":
        warn_of_unused("rules", because="on any schema but that of a submission")
    found = (
        submission_schema(rules_for(Request(rules=rules))) if name == "submission" else schema(name)
    )
    put([json.dumps(found, indent=2).encode() + b"\n"], options.destination(output))
