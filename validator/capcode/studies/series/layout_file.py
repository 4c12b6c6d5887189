"""What a layout file may say, and whether a header fits it."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path
from zoneinfo import ZoneInfo

from capcode.errors import CapcodeError, Location, quoted
from capcode.files.cells import Cell, tidy
from capcode.files.models import Model, Version, validate
from capcode.files.reading import BUNDLED, Log, read_rule_file
from capcode.files.trees import read_tree

Line = tuple[int, Sequence[Cell]]


class Layout(Model):
    format: Version = 1
    title: str
    columns: dict[str, str]
    """The field that each header holds. A file must have them all; `*` stands for any text."""
    optional: dict[str, str] = {}
    also: list[str] = []
    without: list[str] = []
    header: list[str] = []
    """Names for the columns of a file that has no header."""
    must: dict[str, str] = {}
    """What these columns say on every row."""
    area: str | None = None
    """The column that names it; or one of `columns`, if that header does."""
    time_zone: str | None = None
    timestamp_format: str | None = None
    caution: str = ""
    """A warning, for when no rows were picked with --where."""


def read_layout(path: Path, log: Log) -> Layout:
    file = read_rule_file(path, log, path.as_posix())
    layout = validate(Layout, read_tree(file), file.name)
    if layout.time_zone:
        zone_named(layout.time_zone, file.location)
    return layout


def zone_named(name: str, at: Location | None = None) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise CapcodeError(
            f"unknown time zone {quoted(name)}", "Write one such as Europe/Dublin.", at
        ) from None


@cache
def bundled_layouts() -> list[Layout]:
    paths = sorted(BUNDLED.glob("layouts/*.yaml"), key=lambda path: path.name)
    return [read_layout(path, Log()) for path in paths]


def columns_matching(labels: Sequence[str], name: str) -> list[int]:
    pattern = name.casefold().replace("[", "[[]")
    return [at for at, label in enumerate(labels) if fnmatchcase(label.casefold(), pattern)]


def column_matching(labels: Sequence[str], name: str) -> int | None:
    return next(iter(columns_matching(labels, name)), None)


def fits(layout: Layout, labels: Sequence[str], first: Sequence[Cell] | None) -> bool:
    needed = [*layout.columns, *layout.also, *layout.must]
    if any(column_matching(labels, n) is None for n in needed) or any(
        column_matching(labels, n) is not None for n in layout.without
    ):
        return False
    return first is None or all(
        text_at(first, column_matching(labels, n)) == said for n, said in layout.must.items()
    )


def text_at(cells: Sequence[Cell], at: int | None) -> str:
    return tidy(str(cells[at])) if at is not None and at < len(cells) else ""
