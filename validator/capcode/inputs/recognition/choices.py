"""What the person running capcode has said about the inputs: `--column` and `--skip`."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from capcode.errors import CapcodeError, quoted, suggest
from capcode.files.cells import fold, tidy


@dataclass
class Choice:
    text: str
    field: str = ""
    """The field that a column holds, or empty text if the column is to be set aside."""
    default: bool = False
    """A project's default is meant for many runs, and need not apply to this one."""
    folder: Path = Path()
    used: bool = False
    understood: bool = False
    """Whether some reader has the field."""


def _key(header: str) -> str:
    return fold(header) or tidy(header)


class Choices:
    def __init__(self) -> None:
        self.columns: dict[str, Choice] = {}
        self.skips: list[Choice] = []
        self.layouts: list[Path] = []
        self.layouts_used: set[Path] = set()
        self.area: tuple[str, str] | None = None
        """The area of the first series that named one, and that series' file."""
        self.where: dict[str, list[str]] = {}
        """The values of the rows of a series or fleet to keep, by folded header."""
        self.where_used: set[str] = set()

    def keep_rows(self, where: Mapping[str, str | Sequence[str]]) -> None:
        for header, values in where.items():
            listed = [values] if isinstance(values, str) else values
            self.where.setdefault(fold(header), []).extend(tidy(str(value)) for value in listed)

    def add(
        self,
        columns: Mapping[str, str | None],
        skip: Iterable[str | os.PathLike[str]],
        project: Path | None = None,
    ) -> None:
        """A project's defaults come first, so that an argument can replace one."""
        default = project is not None
        for header, field in columns.items():
            choice = Choice(str(header), tidy(field or ""), default)
            other = self.columns.get(_key(choice.text))
            if other and other.default == default and other.field != choice.field:
                raise given_twice(choice.text)
            self.columns[_key(choice.text)] = choice
        self.skips += (Choice(os.fspath(name), "", default, project or Path()) for name in skip)

    def insist_understood(self, fields: Collection[str]) -> None:
        """Refuse a `--column` or `--where` that no reader could follow.

        Call it once all is read.
        """
        for choice in self.columns.values():
            if not choice.understood and (choice.used or not choice.default):
                cause = f"--column names the unknown field {choice.field}"
                raise CapcodeError(cause, suggest(choice.field, fields))
        if unmatched := sorted(self.where.keys() - self.where_used):
            cause = f"--where names {unmatched[0]}, and no file has that column"
            raise CapcodeError(cause, "Check its name.")

    def unused_layouts(self) -> list[Path]:
        return [path for path in self.layouts if path not in self.layouts_used]

    def unused_options(self) -> Iterator[tuple[str, str]]:
        """Yield each `--column` and `--skip` that was given for this run and matched nothing."""
        for option, made in (("column", self.columns.values()), ("skip", self.skips)):
            for choice in made:
                if not (choice.used or choice.default):
                    yield option, choice.text

    def column(self, header: str) -> Choice | None:
        return self.columns.get(_key(header)) if self.columns and header else None

    def skipping_file(self, path: Path, *, is_named: bool = False) -> Choice | None:
        """Find what skips a file. A project's default does not skip one that the command names."""
        skips = (choice for choice in self.skips if not (is_named and choice.default))
        return _use([choice for choice in skips if _names(choice, choice.text, path)])

    def skipping_sheet(self, path: Path, sheet: str) -> Choice | None:
        """`Old` is that sheet of any workbook, and `units.xlsx:Old` that of one."""

        def names(choice: Choice) -> bool:
            file, _, name = choice.text.rpartition(":")  # no sheet's name holds a colon
            return _like(sheet, name) and (not file or _names(choice, file, path))

        return _use(list(filter(names, self.skips)))


def unused_option(option: str, text: str) -> str:
    return f"--{option} {quoted(text)} matches nothing in the input"


def given_twice(header: str) -> CapcodeError:
    return CapcodeError(f"--column gives {quoted(header)} two meanings", "Keep one.")


def _use(matched: list[Choice]) -> Choice | None:
    for choice in matched:
        choice.used = True
    return matched[-1] if matched else None


def _like(name: str, pattern: str) -> bool:
    name, pattern = tidy(name).casefold(), tidy(pattern).casefold()
    return name == pattern or fnmatchcase(name, pattern)


def _names(choice: Choice, pattern: str, path: Path) -> bool:
    """Say whether a pattern names a file by its name, the end of its path or its whole path."""
    wanted = PurePath(pattern.replace("\\", "/"))
    ends = (PurePath(*path.parts[-count:]) for count in range(1, len(wanted.parts) + 1))
    if any(_like(end.as_posix(), wanted.as_posix()) for end in ends):
        return True
    return "\0" not in f"{pattern}{path}" and (choice.folder / wanted).resolve() == path.resolve()
