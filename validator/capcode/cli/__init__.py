"""The command line. Each command is a module, imported only when it is run."""

import atexit
import gc
import os
import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from typing import Any

import click

from capcode.api.running.garbage_collection import rare_collection
from capcode.cli.base import Group
from capcode.cli.streams import say
from capcode.errors import CapcodeError
from capcode.files.this_run import one_run
from capcode.version import __version__

_SECTIONS = {
    "For participants": ("template", "check", "explain", "fill", "serve", "hook"),
    "For system operators": ("site", "round", "verify"),
    "For analysts": ("diff", "sweep", "prove", "derate", "adequacy"),
    "For authors of rules": ("rules", "schema"),
}
COMMANDS = tuple(name for names in _SECTIONS.values() for name in names)


class _Commands(Group):
    def sections(self, ctx: click.Context) -> Mapping[str, Sequence[str]]:
        return _SECTIONS

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"capcode.cli.{cmd_name}").command if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        """Every way of ending badly, with no traceback. Status 1 is kept for a verdict."""
        try:
            with one_run():
                return super().invoke(ctx)
        except CapcodeError as error:
            say(f"error: {error}")
            status = 2
        except KeyboardInterrupt:
            say("Interrupted.")
            status = 130
        except BrokenPipeError:
            status = 141
        except OSError as error:
            say(f"error: {error.strerror or error}\nCheck the path, and that the disk has room.")
            status = 2
        except MemoryError:
            say("error: there is not enough memory\nSplit the input into smaller files.")
            status = 2
        except (click.ClickException, click.exceptions.Exit):
            raise
        except Exception as error:
            if os.environ.get("CAPCODE_DEBUG"):
                raise
            say(f"error: a fault in capcode ({error!r})")
            say("Please report it; CAPCODE_DEBUG=1 shows where.")
            status = 2
        _drop_unwritten_output()
        raise click.exceptions.Exit(status)


def _drop_unwritten_output() -> None:
    """Discard output that could not be written, or Python tries again as it exits and complains."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="capcode")
def cli() -> None:
    """Check capacity-market submissions against versioned rules, with citations.

    Exit status: 0 all passed; 1 a record failed or is incomplete; 2 the files, rules or options are
    unusable.
    """


def main() -> None:
    # Nothing here uses BLAS, whose idle threads would each reserve memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # or it searches every package
    if sys.stdout is None:  # it is closed, so writing to it must fail like any other write
        sys.stdout = os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    atexit.register(gc.freeze)  # skips a last collection, which would free nothing
    with rare_collection():
        # capcode expands its own patterns. On Windows, click would expand `--skip old*` too.
        cli(prog_name="capcode", windows_expand_args=False)
