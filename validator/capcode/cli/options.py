"""Options that several commands share."""

from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import Any

import click

from capcode.cli.output import Output

Command = Callable[..., None]
FILE = click.Path(readable=False)  # the readers say what is wrong with a path


def _complete_spec(context: click.Context, option: click.Parameter, typed: str) -> list[str]:
    from capcode.rulebook.packs import bundled_packs, open_pack

    done, plus, last = typed.rpartition("+")
    pack = done.partition("+")[0].partition("@")[0]
    names = bundled_packs()
    if plus:
        names = open_pack(pack).modification_names() if pack in names else []
    return [done + plus + name for name in names if name.startswith(last)]


def spec(*names: str, help: str) -> Callable[[Command], Command]:
    return click.option(*names, metavar="SPEC", shell_complete=_complete_spec, help=help)


def tables_option(name: str, help: str) -> Callable[[Command], Command]:
    return click.option(name, multiple=True, type=FILE, metavar="FILE|NAME", help=help)


rules = spec(
    "--rules", help="PACK[@VERSION][+MODIFICATION][+PARAMETER=VALUE]..., as in sem+mod-06-19."
)
tables = tables_option(
    "--tables", "De-rating factors: a file, a bundled table or a study. May be repeated."
)
as_of = click.option(
    "--as-of",
    metavar="DATE",
    help="The date that picks the version of the rules, and by which waivers expire.",
)


def _columns(
    context: click.Context, option: click.Parameter, said: Sequence[str]
) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in said:
        header, equals, field = (part.strip() for part in text.rpartition("="))
        if not (header and equals):
            raise click.BadParameter("write HEADER=FIELD, or HEADER= to set the column aside.")
        if columns.setdefault(header, field) != field:
            raise click.BadParameter(f"{header} is given two meanings. Keep one.")
    return columns


def _references(
    context: click.Context, option: click.Parameter, said: Sequence[str]
) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for kind, equals, file in (text.partition("=") for text in said):
        if not (kind and equals and file):
            raise click.BadParameter("write KIND=FILE; `capcode rules list` names the kinds.")
        found.setdefault(kind.strip(), []).append(file)
    return found


def references_option(flag: str, name: str, help: str) -> Callable[[Command], Command]:
    return click.option(
        flag, name, multiple=True, callback=_references, metavar="KIND=FILE", help=help
    )


references = references_option(
    "--with", "references", "Reference data, such as a register. May be repeated."
)


def data_of_each_side(command: Command) -> Command:
    """Adds --tables and --with, for both sides of a comparison and for each."""
    for option in (
        references_option("--to-with", "to_references", "Reference data for the side after."),
        references_option("--from-with", "from_references", "Reference data for the side before."),
        references,
        tables_option("--to-tables", "Tables for the side after, laid over --tables."),
        tables_option("--from-tables", "Tables for the side before, laid over --tables."),
        tables,
    ):
        command = option(command)
    return command


def reading(command: Command) -> Command:
    """Adds --column, --skip and --config, which every command that reads data has."""
    column = click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="HEADER=FIELD",
        help="Say what a column or key holds; HEADER= sets it aside. May be repeated.",
    )
    skip = click.option(
        "--skip",
        multiple=True,
        metavar="NAME",
        help="Set aside a file, folder or sheet, by name or pattern. May be repeated.",
    )
    return column(skip(config(command)))


def _find_config(context: click.Context, option: click.Parameter, value: str | None) -> Path | None:
    from capcode.inputs.settings.project import find_project

    return find_project() if value is None else None if value == "none" else Path(value)


config = click.option(
    "--config",
    type=FILE,
    callback=_find_config,
    metavar="FILE|none",
    help="Project defaults and waivers. By default, the nearest capcode.toml or [tool.capcode].",
)


def report(formats: Sequence[str]) -> Callable[[Command], Command]:
    """Adds --format, --output and --all, and hands them over as one `output`."""

    def decorate(command: Command) -> Command:
        @click.option(
            "--format",
            "form",
            type=click.Choice(formats),
            help="By default text, or what the ending of --output implies.",
        )
        @click.option(
            "--output",
            "-o",
            "path",
            type=FILE,
            metavar="FILE",
            help="Write the report to this file.",
        )
        @click.option("--all", "everything", is_flag=True, help="Show long lists whole.")
        @click.option(
            "--force", is_flag=True, help="Replace a workbook or data that capcode did not write."
        )
        @wraps(command)
        def run(
            form: str | None, path: str | None, everything: bool, force: bool, **others: Any
        ) -> None:
            inputs = others.pop("with_inputs", False)
            command(output=Output(form, destination(path), everything, inputs, force), **others)

        help = "In CSV or a workbook, put the fields that were read beside the figures."
        inputs = click.option("--inputs", "with_inputs", is_flag=True, help=help)
        return inputs(run) if "junit" in formats else run  # only a check has that format

    return decorate


def destination(path: str | None) -> Path | None:
    return None if path in (None, "-") else Path(str(path))


def hold(*, by_default: bool) -> Callable[[Command], Command]:
    return click.option(
        "--hold/--no-hold",
        default=by_default,
        show_default=True,
        help="Hold every other input as submitted, or scale the record whole as a size is swept.",
    )
