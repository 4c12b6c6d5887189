import json

import click

from capcode.api.running.job import Job
from capcode.authoring.schemas import MODELS, schema, submission_schema
from capcode.cli import options
from capcode.cli.commands import Command
from capcode.cli.output import put


@click.command("schema", cls=Command)
@click.argument("name", type=click.Choice(["submission", *MODELS]))
@options.rules
@click.option(
    "--output", "-o", type=options.FILE, metavar="FILE", help="Write the schema to this file."
)
def command(name: str, rules: str | None, output: str | None) -> None:
    """Print the JSON Schema of a submission, a rule file, a study or a report."""
    found = submission_schema(Job(None).rules(rules)) if name == "submission" else schema(name)
    put([json.dumps(found, indent=2).encode() + b"\n"], options.destination(output))
