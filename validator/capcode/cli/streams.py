"""The terminal: lines of output, notices and progress."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from capcode.files.writing.escaping import log_safe, visible

_QUIET_SECONDS = 2
_STD_OUTPUT_HANDLE, _VIRTUAL_TERMINAL_PROCESSING = -11, 4  # as Windows numbers them


def say(text: str) -> None:
    with suppress(OSError):
        click.echo("\n".join(log_safe(visible(line)) for line in text.split("\n")), err=True)


def show(line: str) -> None:
    """A line of standard output. It is UTF-8 like every report, whatever the code page."""
    write_out([log_safe(visible(line)).encode() + b"\n"])


def write_out(pieces: Iterable[bytes]) -> None:
    """Write all of each piece. An unbuffered stream may take only part, and raise nothing."""
    for piece in pieces:
        rest = memoryview(piece)
        while rest:
            rest = rest[sys.stdout.buffer.write(rest) or 0 :]
    sys.stdout.buffer.flush()


def takes_colour() -> bool:
    """Whether the terminal on standard output shows colour codes as colours."""
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    if sys.platform != "win32":
        return True
    return _turn_on_colour_codes()


def _turn_on_colour_codes() -> bool:
    """A Windows console prints them raw until it is asked to obey them."""
    import ctypes

    if (windows := getattr(ctypes, "windll", None)) is None:
        return False
    kernel, mode = windows.kernel32, ctypes.c_ulong()
    console = kernel.GetStdHandle(_STD_OUTPUT_HANDLE)
    if not kernel.GetConsoleMode(console, ctypes.byref(mode)):
        return False
    return bool(kernel.SetConsoleMode(console, mode.value | _VIRTUAL_TERMINAL_PROCESSING))


@contextmanager
def progress() -> Iterator[Callable[[str, int, int | None], None]]:
    """A bar in a terminal; elsewhere a line every few seconds. A quick run shows nothing."""
    last, bar = time.monotonic(), None
    tasks: dict[str, Any] = {}

    def report(what: str, done: int, total: int | None) -> None:
        nonlocal last, bar
        if bar is None and time.monotonic() - last < _QUIET_SECONDS:
            return
        if not sys.stderr.isatty():
            last = time.monotonic()
            say(f"{what}: {done:,}" + (f" of {total:,}" if total else " rows"))
            return
        if bar is None:
            bar = _bar()
        if what not in tasks:
            tasks[what] = bar.add_task(visible(what), total=total)
        bar.update(tasks[what], completed=done)

    try:
        yield report
    finally:
        if bar is not None:
            bar.stop()


def _bar() -> Any:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    name, count = TextColumn("{task.description}", markup=False), TextColumn("{task.completed:,}")
    bar = Progress(
        name, BarColumn(), count, TimeElapsedColumn(), console=Console(stderr=True), transient=True
    )
    bar.start()
    return bar
