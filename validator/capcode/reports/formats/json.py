"""The JSON format, for programs. The same input gives the same bytes."""

import json
from collections.abc import Iterator

from capcode.evaluation.result import Result, ResultWithRecords
from capcode.reports.formats.style import Style


def render(result: Result, style: Style) -> Iterator[str]:
    if not isinstance(result, ResultWithRecords):
        yield json.dumps(result.to_dict(), indent=2) + "\n"
        return
    # A record to a line, so that a large report is never in memory whole, and diffs well.
    yield json.dumps(result.heading(), indent=2).removesuffix("\n}") + ',\n  "records": ['
    for index, record in enumerate(result.record_dicts()):
        yield f"{',' if index else ''}\n    {json.dumps(record)}"
    yield "\n  ]\n}\n"
