"""What the person running capcode has said about the inputs: `--column` and `--skip`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from capcode.errors import CapcodeError, quoted
from capcode.files.cells import fold, tidy


@dataclass
class Choice:
    text: str
    field: str = ""
    """For a column, what it holds; empty if it is to be set aside."""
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
        """Of the first series that named one, and its file."""
        self.where: dict[str, list[str]] = {}
        """By folded header: the values of the rows of a series or fleet to keep."""
        self.where_used: set[str] = set()

    def keep_rows(self, where: Mapping[str, str | Sequence[str]]) -> None:
        for header, values in where.items():
            listed = [values] if isinstance(values, str) else values
            self.where.setdefault(fold(header), []).extend(tidy(str(value)) for value in listed)

    def add(
        self,
        columns: Mapping[str, str | None],
        skip: Iterable[str | PurePath],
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
        self.skips += (Choice(str(name), "", default, project or Path()) for name in skip)

    def column(self, header: str) -> Choice | None:
        return self.columns.get(_key(header)) if self.columns and header else None

    def skips_file(self, path: Path) -> bool:
        return _use([choice for choice in self.skips if _names(choice, choice.text, path)])

    def skips_sheet(self, path: Path, sheet: str) -> bool:
        """`Old` is that sheet of any workbook, and `units.xlsx:Old` that of one."""

        def names(choice: Choice) -> bool:
            file, _, name = choice.text.rpartition(":")  # no sheet's name holds a colon
            return _like(sheet, name) and (not file or _names(choice, file, path))

        return _use(list(filter(names, self.skips)))


def given_twice(header: str) -> CapcodeError:
    return CapcodeError(f"--column gives {quoted(header)} two meanings", "Keep one.")


def _use(matched: list[Choice]) -> bool:
    for choice in matched:
        choice.used = True
    return bool(matched)


def _like(name: str, pattern: str) -> bool:
    name, pattern = tidy(name).casefold(), tidy(pattern).casefold()
    return name == pattern or fnmatchcase(name, pattern)


def _names(choice: Choice, pattern: str, path: Path) -> bool:
    """By its name, by the end of its path, or by its whole path."""
    wanted = PurePath(pattern.replace("\\", "/"))
    ends = (PurePath(*path.parts[-count:]) for count in range(1, len(wanted.parts) + 1))
    if any(_like(end.as_posix(), wanted.as_posix()) for end in ends):
        return True
    return "\0" not in f"{pattern}{path}" and (choice.folder / wanted).resolve() == path.resolve()
