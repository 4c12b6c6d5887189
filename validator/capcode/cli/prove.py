from typing import Any

import click

from capcode.api.proofs import prove
from capcode.cli import options
from capcode.cli.base import Command
from capcode.cli.examples import save_examples
from capcode.cli.output import Output
from capcode.proof.results import SECONDS
from capcode.reports.formats import PROSE


@click.command("prove", cls=Command)
@click.argument("claim")
@options.rules
@options.spec("--from", "from_rules", help="The rules that before(x) means.")
@options.spec("--to", "to_rules", help="The rules that after(x) means.")
@click.option(
    "--assume",
    multiple=True,
    metavar="FORMULA",
    help="Keep to records of which this is true. May be repeated.",
)
@options.data_of_each_side
@options.as_of
@click.option(
    "--timeout",
    "seconds",
    default=SECONDS,
    type=click.FloatRange(0.1, 86_400),
    show_default=True,
    help="Seconds.",
)
@click.option("--save", type=options.FILE, metavar="FILE", help="Save the example as a submission.")
@options.reading
@options.report(PROSE)
def command(claim: str, save: str | None, output: Output, **choices: Any) -> None:
    """Decide CLAIM, a formula, for every possible record. Exits with 0 only if it is proved."""
    result = prove(claim, **choices)
    output.write(result)
    save_examples(result, options.destination(save), force=output.force)
    # A changed range, link or key can break the claim for the very records that it speaks of.
    redeclared = any(gap.why == "declaration" and not gap.change.one_sided for gap in result.gaps)
    if result.outcome != "proved" or redeclared:
        raise click.exceptions.Exit(1)
