from pathlib import Path
from typing import Any

import click

from capcode.cli import check
from capcode.cli.base import Command
from capcode.errors import CapcodeError
from capcode.inputs.opening.folders import folders_named

_FOLDER = "submissions"
_SETTINGS = ("capcode.toml", "pyproject.toml")


def _run(changed: tuple[str, ...], **choices: Any) -> None:
    paths = [Path(name) for name in changed]
    named = [path for path in paths if path.is_dir()]
    folders = named or list(folders_named(_FOLDER, Path()))
    elsewhere = [
        path
        for path in paths
        if not (path.is_dir() or _FOLDER in path.parts[:-1] or path.name in _SETTINGS)
    ]
    runs = [[folder] for folder in folders]
    if elsewhere:
        runs.append(elsewhere)
    if not runs:
        remedy = "Name the folder of submissions in the hook's `args:`, as in `args: [bids]`."
        raise CapcodeError(f"no folder called {_FOLDER} was found, so nothing was checked", remedy)
    failed = False
    for files in runs:
        try:
            click.get_current_context().invoke(check.command, files=tuple(files), **choices)
        except click.exceptions.Exit:
            failed = True
    if failed:
        raise click.exceptions.Exit(1)


command = Command(
    "hook",
    callback=_run,
    params=[
        click.Argument(["changed"], nargs=-1),
        *(param for param in check.command.params if isinstance(param, click.Option)),
    ],
    short_help="Check every submissions folder, for pre-commit.",
    help=f"""Check each folder called {_FOLDER} whole, as `capcode check` would.

    A folder among CHANGED is checked in their place, and a file from elsewhere as well.
    """,
)
