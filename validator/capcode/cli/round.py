import re

import click

from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.streams import say, show
from capcode.errors import counted
from capcode.reports import round_folder
from capcode.reports.by_result import document_of
from capcode.reports.documents.common import other_notices


@click.command("round", cls=Command)
@click.argument("file", metavar="ROUND.yaml", type=options.FILE)
@click.option(
    "--output", "-o", required=True, type=options.FILE, metavar="DIR", help="The folder to write."
)
def command(file: str, output: str) -> None:
    """Run a qualification round: results, a report, a letter for each sender, and an archive."""
    result = round_folder.round(file, output)
    notices = [*other_notices(result), *(entry.notice for entry in result.account.blocking)]
    for notice in notices:
        say(f"{notice.level}: {_as_keys(str(notice))}")
    show(f"{result.verdict.upper()}  {document_of(result).tally}")
    say(f"Wrote {output}, with {counted(len(result.senders), 'letter')}.")
    if result.verdict != "pass":
        raise click.exceptions.Exit(1)


def _as_keys(said: str) -> str:
    """Reword a message's options as keys, since the round file takes the place of options."""
    said = re.sub(r'--skip ("[^"]*")', r"`skip: [\1]` in the round file", said)
    said = re.sub(
        r'--column "([^"]*)=([^"=]*)"', r'`columns: {"\1": "\2"}` in the round file', said
    )
    return re.sub("with --column( HEADER=FIELD)?", "under `columns:` in the round file", said)
