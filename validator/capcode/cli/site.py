from pathlib import Path

import click

from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.streams import say


@click.command("site", cls=Command)
@options.rules
@options.tables
@click.option("--title", metavar="TEXT", default="", help="The auction's name, to head the page.")
@click.option(
    "--output", "-o", required=True, metavar="DIR", help="The folder to write the site to."
)
def command(rules: str | None, tables: tuple[str, ...], title: str, output: str) -> None:
    """Write the page as static files, so that participants need install nothing."""
    from capcode.web.site.build import build_site

    size = build_site(rules, tables, title, Path(output), say)
    say(f"Wrote {output}, which is {size / 1e6:.1f} MB. Put it on any web server.")
