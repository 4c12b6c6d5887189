import webbrowser
from contextlib import suppress

import click

from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.streams import say
from capcode.errors import CapcodeError


@click.command("serve", cls=Command)
@click.option("--port", type=click.IntRange(0, 65_535), default=0, help="By default, any free one.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@options.rules
@options.tables
def command(port: int, no_browser: bool, rules: str | None, tables: tuple[str, ...]) -> None:
    """Check, mend and compare submissions in a page on this machine."""
    try:
        from capcode.web.auction import auction_files
        from capcode.web.server import serve
    except ModuleNotFoundError as error:
        raise CapcodeError(
            f"the page needs {error.name}", "Run: pip install 'capcode[all]'"
        ) from None

    def announce(address: str) -> None:
        click.echo(address)
        say("Keep this address to yourself. Ctrl+C stops the page, and deletes what was uploaded.")
        if not no_browser:
            webbrowser.open(address)

    with suppress(KeyboardInterrupt):
        serve(port, announce, auction_files(rules, tables))
