"""What the public functions take."""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, TypeAlias, Union, cast

from capcode.rulebook.fields import Field

if TYPE_CHECKING:
    import pandas

PathLike: TypeAlias = str | os.PathLike[str]
Record: TypeAlias = Mapping[str, object]
Input: TypeAlias = Union[PathLike, Record, Sequence[Record], "pandas.DataFrame"]
"""A file or folder, the content of a YAML file, a list of records, or a DataFrame."""
Inputs: TypeAlias = Union[Input, Sequence[Input]]  # noqa: UP007
Columns: TypeAlias = Mapping[str, str | None]
"""What each header holds; None sets its column aside."""
Skips: TypeAlias = PathLike | Sequence[PathLike]
Progress: TypeAlias = Callable[[str, int, int | None], None]


def as_list(value: object) -> list[Any]:
    """One input or several. A list of records is one."""
    if not isinstance(value, list | tuple):
        return [] if value is None else [value]
    records = all(isinstance(item, Mapping) and "units" not in item for item in value)
    return [value] if value and records else list(value)


def as_day(as_of: date | str | None) -> date | None:
    return cast(date, Field(type="date").require("--as-of", str(as_of), None)) if as_of else None
