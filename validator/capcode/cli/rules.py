import json
from pathlib import Path

import click

from capcode.api.request import Request
from capcode.api.rule_tests import RuleTests
from capcode.api.running.loop import rules_for
from capcode.authoring.new_pack import new_pack
from capcode.authoring.scaffold import scaffold
from capcode.cli import options
from capcode.cli.base import Group, warn_of_unused
from capcode.cli.output import Output, put, refuse_existing
from capcode.cli.streams import say
from capcode.files.writing.drafts import write_folder
from capcode.proof.bundled_claims import CLAIM_SECONDS
from capcode.reports.documents.catalogue import list_rules, show
from capcode.reports.formats import PROSE

_SPEC = click.argument("spec", required=False)


def _one(argument: str | None, option: str | None) -> str | None:
    if argument and option and argument != option:
        raise click.UsageError(
            "The rules are given twice, as an argument and with --rules. Keep one."
        )
    return argument or option


@click.group("rules", cls=Group)
def command() -> None:
    """List, show and test rules, or start a modification or a pack."""


@command.command("list")
@_SPEC
@options.rules
@options.as_of
@options.config
@options.report(PROSE)
def list_command(
    spec: str | None, rules: str | None, as_of: str | None, config: Path | None, output: Output
) -> None:
    """List a pack's rules, parameters, modifications and tables."""
    output.write(
        list_rules(rules_for(Request.of(rules=_one(spec, rules), as_of=as_of, config=config)))
    )


@command.command("show")
@click.argument("name")
@options.rules
@options.as_of
@options.config
@options.report(PROSE)
def show_command(
    name: str, rules: str | None, as_of: str | None, config: Path | None, output: Output
) -> None:
    """Show a rule, a figure, a parameter or a modification."""
    output.write(show(rules_for(Request.of(rules=rules, as_of=as_of, config=config)), name))


@command.command("test")
@_SPEC
@options.rules
@click.option(
    "--mutate",
    is_flag=True,
    help="Also make small changes to the rules, which the examples should catch.",
)
@click.option(
    "--min-caught",
    default=95.0,
    show_default=True,
    metavar="PERCENT",
    help="With --mutate: exit with 1 below this.",
)
@click.option("--prove", is_flag=True, help="Also prove the claims that the rules make.")
@click.option(
    "--timeout",
    "seconds",
    default=CLAIM_SECONDS,
    type=click.FloatRange(0, min_open=True),
    show_default=True,
    metavar="SECONDS",
    help="With --prove: the time allowed for each claim.",
)
@click.option("--strict", is_flag=True, help="Exit with 1 if a rule has no example.")
@options.config
@options.report(PROSE)
def test_command(
    spec: str | None,
    rules: str | None,
    mutate: bool,
    prove: bool,
    seconds: float,
    min_caught: float,
    strict: bool,
    config: Path | None,
    output: Output,
) -> None:
    """Run the examples in the rule files. A bare pack is tested with all its modifications."""
    if not mutate:
        warn_of_unused("min_caught", because="without --mutate")
    if not prove:
        warn_of_unused("seconds", because="without --prove")
    result = RuleTests(
        rules_for(Request(rules=_one(spec, rules), config=config)),
        mutate=mutate,
        prove=prove,
        seconds=seconds,
        min_caught=min_caught,
        strict=strict,
    )
    output.write(result)
    if not result.passed:
        raise click.exceptions.Exit(1)


@command.command("new")
@click.argument("name")
@click.option("--pack", is_flag=True, help="Start a pack, in a folder called NAME.")
@options.rules
@click.option(
    "--replace",
    multiple=True,
    metavar="RULE",
    help="Start from a copy of this rule and its examples.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json"]),
    default="text",
    help="How to say what was written.",
)
@click.option(
    "--output",
    "-o",
    type=options.FILE,
    metavar="FILE",
    help="By default NAME.yaml; - for standard output.",
)
def new_command(
    name: str,
    pack: bool,
    rules: str | None,
    replace: tuple[str, ...],
    form: str,
    output: str | None,
) -> None:
    """Write a modification or a pack to start from, with examples that pass."""
    if pack:
        if rules or replace or output == "-":
            raise click.UsageError(
                "--pack writes a new folder: leave out --rules, --replace and -o -."
            )
        folder, files = Path(output or name), new_pack(Path(name).name)
        write_folder({file: [text.encode()] for file, text in files.items()}, folder)
        _say_written(Path(name).name, folder, folder / "pack.yaml", form)
        return
    named = Path(name if name.endswith((".yaml", ".yml")) else f"{name}.yaml")
    text = scaffold(rules_for(Request(rules=rules)), named.stem, list(replace))
    path = options.destination(output or str(named))
    refuse_existing(path)
    put([text.encode()], path)
    if path:
        _say_written(named.stem, path, path, form)
    else:
        warn_of_unused("form", because="with --output -, which prints the modification itself")


def _say_written(name: str, path: Path, first: Path, form: str) -> None:
    if form == "json":
        click.echo(json.dumps({"format": 1, "id": name, "file": str(path)}))
    else:
        say(f"Wrote {path}. The first lines of {first.name} say how to test it and use it.")
