from typing import Any

import click

from capcode.api.studies import adequacy
from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.output import Output
from capcode.reports.formats import TABULAR


def _where(
    context: click.Context, option: click.Parameter, said: tuple[str, ...]
) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for column, equals, value in (text.partition("=") for text in said):
        if not (column and equals):
            raise click.BadParameter("write COLUMN=VALUE.")
        found.setdefault(column, []).append(value)
    return found


@click.command("adequacy", cls=Command)
@click.option(
    "--units",
    required=True,
    type=options.FILE,
    metavar="FILE",
    help="unit_id, capacity_mw, forced_outage_rate.",
)
@click.option(
    "--demand",
    required=True,
    multiple=True,
    type=options.FILE,
    metavar="FILE",
    help="timestamp, demand_mw. May be repeated.",
)
@click.option("--peak-mw", metavar="N", help="Scale demand to this peak.")
@click.option(
    "--standard-h", metavar="N", help="The LOLE, in hours a year, at which surplus is found."
)
@click.option("--net-of-wind", is_flag=True, help="Take the demand file's wind_mw off demand.")
@click.option(
    "--scheduled-outages", type=options.FILE, metavar="FILE", help="unit_id, first_day, last_day."
)
@click.option(
    "--demand-uncertainty", metavar="SHARE", help="Standard deviation of the forecast, as in 2%."
)
@click.option(
    "--where",
    multiple=True,
    callback=_where,
    metavar="COLUMN=VALUE",
    help="Keep only these rows, such as one area's.",
)
@click.option(
    "--layout",
    "layouts",
    multiple=True,
    type=options.FILE,
    metavar="FILE",
    help="A publisher's layout of your own.",
)
@click.option("--time-zone", metavar="ZONE", help="Whose days they are, as in Europe/Dublin.")
@click.option("--fill-gaps", metavar="HOURS", help="Interpolate gaps of up to this length.")
@click.option(
    "--outliers",
    type=click.Choice(["refuse", "keep", "fill"]),
    default="refuse",
    show_default=True,
    help="What to do with spikes and zeros.",
)
@options.reading
@options.report(TABULAR)
def command(output: Output, **choices: Any) -> None:
    """Compute loss of load, unserved energy and surplus for a fleet."""
    result = adequacy(**choices)
    output.write(result)
    if result.account.blocking:
        raise click.exceptions.Exit(1)
