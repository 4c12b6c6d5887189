import json
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import click

from capcode.api.request import Request
from capcode.api.rule_tests import RuleTests
from capcode.api.running.loop import rules_for
from capcode.authoring.new_pack import new_pack
from capcode.authoring.scaffold import scaffold
from capcode.authoring.sources.book import Book
from capcode.authoring.sources.pins import PINS, Pinning, pin_states, tested_rule_sets
from capcode.authoring.sources.texts import NO_TEXTS, read_texts
from capcode.cli import options
from capcode.cli.base import Group, warn_of_unused
from capcode.cli.output import Output, put
from capcode.cli.streams import say
from capcode.errors import CapcodeError
from capcode.files.reading import BUNDLED, IS_INSTALLED
from capcode.files.this_run import stop_counting
from capcode.files.writing.outputs import write_output
from capcode.proof.bundled_claims import CLAIM_SECONDS
from capcode.reports.documents.catalogue import list_rules, show
from capcode.reports.formats import PROSE, SUFFIXES

_SPEC = click.argument("spec", required=False)


def _texts(*, required: bool = False) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--text",
        "texts",
        multiple=True,
        required=required,
        metavar="DOCUMENT=FILE",
        callback=_files_by_document,
        help="The text of a cited document: plain, Markdown or PDF. It may be repeated.",
    )


def _files_by_document(
    _: click.Context, __: click.Parameter, given: tuple[str, ...]
) -> dict[str, Path]:
    found = {}
    for pair in given:
        document, equals, file = pair.partition("=")
        if not (document and equals and file) or document in found:
            raise click.BadParameter("Write DOCUMENT=FILE, once for each document.")
        found[document] = Path(file)
    return found


def _one(argument: str | None, option: str | None) -> str | None:
    if argument and option and argument != option:
        raise click.UsageError(
            "The rules are given twice, as an argument and with --rules. Keep one."
        )
    return argument or option


@click.group("rules", cls=Group)
def command() -> None:
    """List, show, review and test rules, or start a modification or a pack."""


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
    """Show a rule, a figure, a parameter, a modification, or all that cites a clause."""
    output.write(show(rules_for(Request.of(rules=rules, as_of=as_of, config=config)), name))


@command.command("book")
@_SPEC
@options.rules
@_texts()
@options.as_of
@options.config
@options.report(PROSE)
def book_command(
    spec: str | None,
    rules: str | None,
    texts: dict[str, Path],
    as_of: str | None,
    config: Path | None,
    output: Output,
) -> None:
    """Write the rules in words and in the order of the code, as one page to review."""
    chosen = rules_for(Request.of(rules=_one(spec, rules), as_of=as_of, config=config))
    named = output.format or (output.path and output.path.suffix.lower() in SUFFIXES)
    if not named and (output.path or not sys.stdout.isatty()):
        output = replace(output, format="html")
    output.write(Book(chosen, read_texts([chosen], texts)), whole=True)


@command.command("pin")
@_SPEC
@options.rules
@_texts(required=True)
@options.config
@options.report(PROSE)
def pin_command(
    spec: str | None, rules: str | None, texts: dict[str, Path], config: Path | None, output: Output
) -> None:
    """Store a hash of each cited clause in the pack, once its rules agree with the text."""
    chosen = rules_for(Request(rules=_one(spec, rules), config=config))
    if chosen.pack.folder.parent == BUNDLED and IS_INSTALLED:
        cause = f"{chosen.pack.id} is part of the installed capcode, and its pins would be lost"
        raise CapcodeError(cause, f"Copy the folder {chosen.pack.folder}, and pin the copy.")
    read = read_texts(tested_rule_sets(chosen), texts)
    result = Pinning(chosen, pin_states(chosen, read), read)
    stop_counting(pins := chosen.pack.path(PINS))
    put([result.content()], pins, force=True)
    output.write(result)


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
@click.option(
    "--prove",
    is_flag=True,
    help="Also prove the rules' claims, and look for gaps and overlaps among cases.",
)
@click.option(
    "--timeout",
    "seconds",
    default=CLAIM_SECONDS,
    type=click.FloatRange(0, min_open=True),
    show_default=True,
    metavar="SECONDS",
    help="With --prove: the time allowed for each question.",
)
@_texts()
@click.option("--strict", is_flag=True, help="Exit with 1 if a rule has no example.")
@options.config
@options.report(PROSE)
def test_command(
    spec: str | None,
    rules: str | None,
    mutate: bool,
    prove: bool,
    seconds: float,
    texts: dict[str, Path],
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
    chosen = rules_for(Request(rules=_one(spec, rules), config=config))
    result = RuleTests(
        chosen,
        mutate=mutate,
        prove=prove,
        seconds=seconds,
        min_caught=min_caught,
        strict=strict,
        texts=read_texts(tested_rule_sets(chosen), texts) if texts else NO_TEXTS,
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
    "replaced",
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
    replaced: tuple[str, ...],
    form: str,
    output: str | None,
) -> None:
    """Write a modification or a pack to start from, with examples that pass."""
    if pack:
        if rules or replaced or output == "-":
            raise click.UsageError(
                "--pack writes a new folder: leave out --rules, --replace and -o -."
            )
        folder, files = Path(output or name), new_pack(Path(name).name)
        write_output(folder, {file: text.encode() for file, text in files.items()})
        _say_written(Path(name).name, folder, folder / "pack.yaml", form)
        return
    named = Path(name if name.endswith((".yaml", ".yml")) else f"{name}.yaml")
    text = scaffold(rules_for(Request(rules=rules)), named.stem, list(replaced))
    path = options.destination(output or str(named))
    put([text.encode()], path, replacing=())
    if path:
        _say_written(named.stem, path, path, form)
    else:
        warn_of_unused("form", because="with --output -, which prints the modification itself")


def _say_written(name: str, path: Path, first: Path, form: str) -> None:
    if form == "json":
        click.echo(json.dumps({"format": 1, "id": name, "file": str(path)}))
    else:
        say(f"Wrote {path}. The first lines of {first.name} say how to test it and use it.")
