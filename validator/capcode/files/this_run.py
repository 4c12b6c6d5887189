"""The files that the present run has read, so that it reads each once and replaces none."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class _Run:
    inputs: set[str] = field(default_factory=set)
    """The real path of each input."""
    contents: dict[str, bytes] = field(default_factory=dict)
    has_sides: bool = False


_RUN: ContextVar[_Run | None] = ContextVar("run", default=None)


@contextmanager
def one_run(*, has_sides: bool = False) -> Iterator[None]:
    """Make all that is read inside count as one run, or as part of a run that has begun.

    With `has_sides`, even the largest files are held until the end, for the other side.
    """
    run = _RUN.get() or _Run()
    run.has_sides |= has_sides
    token = _RUN.set(run)
    try:
        yield
    finally:
        _RUN.reset(token)


def read_once(path: Path) -> bytes:
    """Return a file's bytes as they were when the run first read them."""
    run, real = _RUN.get() or _Run(), os.path.realpath(path)
    if real not in run.contents:
        run.contents[real] = path.read_bytes()
        run.inputs.add(real)
    return run.contents[real]


def count_as_input(path: Path) -> None:
    """Protect a file that the run rests on, and does not read through `read_once`."""
    (_RUN.get() or _Run()).inputs.add(os.path.realpath(path))


def stop_counting(path: Path) -> None:
    """Allow a file to be replaced, where bringing it up to date is the purpose of the run."""
    (_RUN.get() or _Run()).inputs.discard(os.path.realpath(path))


def let_go(path: Path) -> None:
    """Free the bytes of a large file that has been read to its end."""
    if (run := _RUN.get()) and not run.has_sides:
        run.contents.pop(os.path.realpath(path), None)


def inputs() -> list[Path]:
    return [Path(real) for real in (_RUN.get() or _Run()).inputs]
