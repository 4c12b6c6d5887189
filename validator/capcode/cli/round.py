import click

from capcode.cli import options
from capcode.cli.commands import Command
from capcode.cli.streams import say
from capcode.errors import counted
from capcode.reports import round_folder
from capcode.reports.documents import document_of
from capcode.reports.documents.common import other_notices


@click.command("round", cls=Command)
@click.argument("file", metavar="ROUND.yaml", type=options.FILE)
@click.option(
    "--output", "-o", required=True, type=options.FILE, metavar="DIR", help="The folder to write."
)
def command(file: str, output: str) -> None:
    """Run a qualification round: results, a report, a letter for each sender, and an archive."""
    result = round_folder.round(file, output)
    for notice in (*other_notices(result), *(e.notice for e in result.unread if e.blocks)):
        say(f"{notice.level}: {notice}")
    click.echo(f"{result.verdict.upper()}  {document_of(result).tally}")
    say(f"Wrote {output}, with {counted(len(result.senders), 'letter')}.")
    if result.verdict != "pass":
        raise click.exceptions.Exit(1)
