from pathlib import Path

import click

from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.streams import say, show
from capcode.errors import counted
from capcode.reports import round_folder
from capcode.reports.by_result import document_of
from capcode.reports.documents.common import other_notices
from capcode.reports.documents.rounds.report import matter_cards
from capcode.rounds.archives.archive import ARCHIVE, digest
from capcode.rounds.closing import as_keys


@click.command("round", cls=Command)
@click.argument("file", metavar="ROUND.yaml", type=options.FILE)
@click.option(
    "--output", "-o", required=True, type=options.FILE, metavar="DIR", help="The folder to write."
)
@click.option(
    "--force", is_flag=True, help="Replace results that were edited after an earlier run."
)
def command(file: str, output: str, force: bool) -> None:
    """Run a round: results, a report, a letter for each sender, and an archive."""
    result = round_folder.round(file, output, force=force)
    said = {matter.location for matter in result.open}
    notices = [*other_notices(result), *(entry.notice for entry in result.account.blocking)]
    for notice in notices:
        if notice.location is None or notice.location not in said:
            say(f"{notice.level}: {as_keys(str(notice))}")
    for card in matter_cards(result.open):
        place = f" ({card.place})" if card.place else ""
        say(f"open, {card.label}: {card.title}{place}: {card.lines[0].text}")
    document = document_of(result)
    show(f"{result.verdict.upper()}  {document.tally}")
    if document.last_line:
        show(document.last_line)
    if result.is_held_back:
        say("Nothing is written, since the round is final and a matter is open.")
    else:
        drafts = sum(sender.draft for sender in result.senders)
        marked = f", {drafts:,} marked Draft" if drafts else ""
        say(f"Wrote {output}, with {counted(len(result.senders), 'letter')}{marked}.")
        say(f"The archive's SHA-256 is {digest(Path(output, ARCHIVE).read_bytes())}.")
    if result.verdict != "pass":
        raise click.exceptions.Exit(1)
