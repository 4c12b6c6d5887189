"""What the public functions take."""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import TYPE_CHECKING, Any, TypeAlias, Union, cast

from capcode.inputs.opening.sources import Heading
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
References: TypeAlias = Mapping[str, Inputs]
"""Reference data, by kind."""
Skips: TypeAlias = PathLike | Sequence[PathLike]
Progress: TypeAlias = Callable[[str, int, int | None], None]


def as_list(value: object) -> list[Any]:
    """Turn one input or several into a list. A list of records counts as one input."""
    if not isinstance(value, list | tuple):
        return [] if value is None else [value]
    records = all(isinstance(item, Mapping) and not _is_whole(item) for item in value)
    return [value] if value and records else list(value)


def _is_whole(item: Mapping[str, object]) -> bool:
    """The content of a file, rather than one record: it has a list, and no values of its own."""
    lists = [key for key, value in item.items() if isinstance(value, list | tuple)]
    return "units" in lists or (bool(lists) and not item.keys() - {*lists, *Heading.model_fields})


def as_day(as_of: date | str | None) -> date | None:
    return cast(date, Field(type="date").require("--as-of", str(as_of), None)) if as_of else None
